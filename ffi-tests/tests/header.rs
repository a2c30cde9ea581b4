//! The committed header is the one that the sources give, and the layers of the other languages follow from it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The workspace's version, for the preprocessor.
fn version_macros() -> String {
    let parts =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")];
    let [major, minor, patch] = parts.map(|part| part.parse::<u32>().unwrap());
    format!(
        "
/**
 * The version of this header. secateur_version() gives that of the library which is running.
 */
#define SECATEUR_VERSION \"{}\"
#define SECATEUR_VERSION_MAJOR {major}
#define SECATEUR_VERSION_MINOR {minor}
#define SECATEUR_VERSION_PATCH {patch}

/**
 * The version as one number, for comparisons: 1000000 * major + 1000 * minor + patch.
 */
#define SECATEUR_VERSION_NUMBER {}",
        env!("CARGO_PKG_VERSION"),
        1_000_000 * major + 1000 * minor + patch,
    )
}

#[test]
fn the_header_and_its_layers_are_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let config = cbindgen::Config::from_file(root.join("capi/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_after_include(version_macros());
    let mut generated = Vec::new();
    builder.with_src(root.join("capi/src/lib.rs")).generate().unwrap().write(&mut generated);

    let path = root.join("include/secateur.h");
    let updates = env::var_os("SECATEUR_UPDATE_HEADER").is_some();
    if updates {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read(&path).is_ok_and(|committed| committed == generated),
        "stale: include/secateur.h. Run `make generate`."
    );

    let mut generator = Command::new("python3");
    generator.arg(root.join("bindings/generate")).args((!updates).then_some("--check"));
    let output = generator.output().expect("python3 runs the generator of the bindings");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
