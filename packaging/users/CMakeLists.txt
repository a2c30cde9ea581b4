cmake_minimum_required(VERSION 3.13)
project(first C CXX)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Werror)

find_package(secateur 0.1 REQUIRED)

add_executable(first first.c)
target_link_libraries(first PRIVATE secateur::secateur)

add_executable(first_cpp first.cpp)
target_link_libraries(first_cpp PRIVATE secateur::static)
