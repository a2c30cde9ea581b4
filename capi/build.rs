//! Names the shared library, so that a program records that name and not the path it was linked from.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libsecateur.dylib");
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        // Cargo writes no file of another name, so only the library that `make` links has a version.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libsecateur.so");
    }
}
