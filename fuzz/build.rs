//! Compiles the harness that turns bytes into C calls.

fn main() {
    println!("cargo::rerun-if-changed=../ffi-tests/c");
    let mut build = cc::Build::new();
    build
        .file("../ffi-tests/c/sequences.c")
        .include("../include")
        .define("FUZZING", None)
        .define("FREESTANDING", None);
    build.warnings_into_errors(true).compile("sequences");
}
