//! What the libraries give to a program and take from it. They leave the rest of it alone.

use std::path::Path;
use std::process::Command;

use crate::tools::Library::{Freestanding, Shared, Static};
use crate::tools::{SCRATCH, run, source, symbols};
use crate::{declared, harness};

fn dynamic_section(library: &Path) -> String {
    run(Command::new("readelf").env("LC_ALL", "C").arg("--dynamic").arg(library))
}

#[test]
fn the_libraries_export_the_header_and_no_more() {
    assert!(declared().iter().all(|name| name.starts_with("secateur_")));
    assert_eq!(symbols(&Shared.path(), &["--dynamic", "--defined-only"]), declared());
    assert_eq!(symbols(&Static.path(), &["--extern-only", "--defined-only"]), declared());
}

#[test]
fn the_libraries_take_little_from_libc() {
    let hosted = ["malloc", "free", "clock_gettime"];
    for (library, table, more) in [
        (Static, "--extern-only", &hosted[..]),
        (Shared, "--dynamic", &hosted),
        (Freestanding, "--dynamic", &[]),
    ] {
        let mut imports = symbols(&library.path(), &[table, "--undefined-only"]);
        assert!(imports.contains("abort"));
        // The compiler writes `bcmp` for a `memcmp` that is tested for equality, where libc has both.
        let always = ["memcpy", "memmove", "memset", "memcmp", "bcmp", "strlen", "abort"];
        imports.retain(|name| !always.contains(&name.as_str()) && !more.contains(&name.as_str()));
        assert!(imports.is_empty(), "the {library:?} library imports {imports:?}");
    }
}

#[test]
fn a_shared_library_names_itself_and_libc() {
    for library in [Shared, Freestanding] {
        let dynamic = dynamic_section(&library.path());
        assert!(dynamic.contains("soname: [libsecateur.so]"), "{dynamic}");
        assert!(dynamic.contains("Shared library: [libc.so"), "{dynamic}");
    }
}

#[test]
fn a_host_keeps_its_maths() {
    for library in [Static, Shared] {
        library.link(&harness("maths.c"), &["-lm"]).run();
    }
}

#[test]
fn a_rust_host_catches_its_panics() {
    let std = run(Command::new("rustc").args(["--print", "target-libdir"]));
    for (library, kind) in [(Static, "static"), (Shared, "dylib")] {
        let folder = library.path().parent().unwrap().display().to_string();
        for prefers_dynamic in ["yes", "no"] {
            let program = Path::new(SCRATCH).join(format!("rust-host-{kind}-{prefers_dynamic}"));
            run(Command::new("rustc")
                .args(["--edition=2024", "-Dwarnings", &format!("-Cprefer-dynamic={prefers_dynamic}")])
                .args([format!("-L{folder}"), format!("-l{kind}=secateur")])
                .arg(source("ffi-tests/rust/host.rs"))
                .arg("-o")
                .arg(&program));
            let search_path = format!("{folder}:{}", std.trim());
            assert_eq!(run(Command::new(program).env("LD_LIBRARY_PATH", search_path)), "caught\n");
        }
    }
}
