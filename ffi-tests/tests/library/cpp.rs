//! The C++ header. The assertions are in the harnesses, in `ffi-tests/cpp`.

use std::fs;

use crate::declared;
use crate::tools::Library::{Shared, Static};
use crate::tools::source;

#[test]
fn the_c_header_serves_cpp() {
    Shared.link(&source("ffi-tests/cpp/c_header.cpp"), &[]).run();
}

#[test]
fn each_constraint_has_its_known_count() {
    Static.link(&source("ffi-tests/cpp/constraints.cpp"), &["-O0", "-fno-exceptions", "-fno-rtti"]).run();
}

#[test]
fn a_solver_is_driven_with_exceptions_and_without() {
    let driving = source("ffi-tests/cpp/driving.cpp");
    Static.link(&driving, &["-O0"]).run_checked(&[]);
    Shared.link(&driving, &["-O0", "-fno-exceptions", "-fno-rtti"]).run();
}

#[test]
fn the_example_prints_what_its_c_twin_does() {
    let [c, cpp] = [("first.c", "-O0"), ("first.cpp", "-O2")]
        .map(|(name, level)| Shared.link(&source("examples-c").join(name), &[level]).run());
    assert_eq!(c, cpp);
}

#[test]
fn it_has_every_function_and_constant() {
    let [c, cpp] =
        ["include/secateur.h", "include/secateur.hpp"].map(|name| fs::read_to_string(source(name)));
    let (c, cpp) = (c.unwrap(), cpp.unwrap());
    let code = cpp.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words: Vec<_> =
        code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
    let constants = c.lines().filter_map(|line| Some(line.strip_prefix("#define ")?.split_once(' ')?.0));
    let mut names: Vec<_> = declared().into_iter().chain(constants.map(String::from)).collect();
    // These serve C++ as they are.
    names.retain(|name| !name.starts_with("SECATEUR_FIRST_") && !name.starts_with("SECATEUR_VERSION"));
    names.retain(|name| !words.contains(&name.as_str()));
    assert!(names.is_empty(), "secateur.hpp lacks {names:?}");
}
