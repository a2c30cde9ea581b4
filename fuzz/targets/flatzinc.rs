//! Any bytes as FlatZinc. What is accepted goes through the presolve too.
#![no_main]
#![allow(dead_code)]

#[path = "../../minizinc/src/functions.rs"]
mod functions;
#[path = "../../minizinc/src/model.rs"]
mod model;
#[path = "../../minizinc/src/presolve/mod.rs"]
mod presolve;
#[path = "../../minizinc/src/read/mod.rs"]
mod read;
#[path = "../../minizinc/src/set.rs"]
mod set;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    if let Ok(model) = read::read(file.path()) {
        presolve::presolve(model);
    }
});
