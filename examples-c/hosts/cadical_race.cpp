// CaDiCaL with the adapter, against CaDiCaL with hand-written clauses.
#include "cadical_puzzle.hpp"

int main(int argc, char **argv) { return race_puzzles(Race("CaDiCaL", argc, argv), {100, 40000, 200}, solve); }
