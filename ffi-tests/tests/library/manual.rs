//! Each sample of C, C++, CMake, MiniZinc or Rust in the manual is taken from a program that the checks run.

use std::fs;

use crate::tools::Library::Static;
use crate::tools::source;

/// A language, and the programs that its samples come from.
const PROGRAMS: [(&str, &[&str]); 5] = [
    ("c", &["examples-c/ring.c", "ffi-tests/c/manual.c"]),
    (
        "cpp",
        &["examples-c/first.cpp", "examples-c/hosts/cadical_check.cpp", "examples-c/hosts/gecode_check.cpp"],
    ),
    ("minizinc", &["samples/tour.mzn"]),
    ("cmake", &["packaging/users/CMakeLists.txt"]),
    (
        "rust",
        &[
            "src/propagators/graphs/connectivity/mod.rs",
            "src/presolve/integers.rs",
            "src/search/heuristics/distinct_values.rs",
            "src/solver/connectivity.rs",
            "tests/constraints/harness/mod.rs",
            "tests/constraints/switches.rs",
        ],
    ),
];

/// These are no programs, or are run from the page by the tests of the command, a binding or `check/manual.py`.
const ELSEWHERE: [&str; 8] = ["text", "mermaid", "csv", "console", "sh", "js", "python", "pycon"];

fn unindented(text: &str) -> String {
    text.lines().flat_map(|line| ["\n", line.trim()]).chain(["\n"]).collect()
}

#[test]
fn every_paragraph_of_a_sample_stands_in_a_program() {
    let pages = fs::read_dir(source("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|end| end == "md"));
    let mut samples = 0;
    for page in pages.chain([source("README.md")]) {
        for block in fs::read_to_string(&page).unwrap().split("```").skip(1).step_by(2) {
            let (language, code) = block.split_once('\n').unwrap();
            let Some((_, programs)) = PROGRAMS.iter().find(|known| known.0 == language) else {
                assert!(ELSEWHERE.contains(&language), "{page:?}: nothing runs a block of `{language}`");
                continue;
            };
            let programs: String =
                programs.iter().map(|name| unindented(&fs::read_to_string(source(name)).unwrap())).collect();
            for paragraph in code.split("\n\n") {
                assert!(programs.contains(&unindented(paragraph)), "{page:?}: no program has\n{paragraph}");
            }
            samples += 1;
        }
    }
    assert!(samples > 0);
}

#[test]
fn the_c_samples_do_what_the_manual_says() {
    Static.link(&source("ffi-tests/c/manual.c"), &[]).run_checked(&[]);
}
