//! Building the libraries, and compiling and running programs against them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

pub const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// A path from the root of the workspace.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Runs a command that must succeed, and returns what it prints.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

/// Builds the libraries, which `cargo test` does not, and returns their folder. The target folder is not
/// the outer cargo's, whose lock may be held.
fn build(name: &str, options: &[&str]) -> PathBuf {
    let target = Path::new(SCRATCH).join(name);
    run(Command::new(env!("CARGO"))
        .current_dir(source(""))
        .args(["build", "--locked", "--package", "secateur-capi", "--target", env!("TARGET"), "--target-dir"])
        .arg(&target)
        .args(
            ["panic='abort'", "incremental=false", "lto=false"]
                .map(|it| format!("--config=profile.dev.{it}")),
        )
        .args(options));
    target.join(env!("TARGET"))
}

/// The library as it ships takes minutes to optimise, so it is tested only when `SECATEUR_RELEASE` is set. That is a build of
/// the whole workspace, which turns on `libc/std`.
static HOSTED: LazyLock<PathBuf> = LazyLock::new(|| {
    if env::var_os("SECATEUR_RELEASE").is_none() {
        return build("hosted", &["--config=profile.dev.debug-assertions=false", "--features=libc/std"])
            .join("debug");
    }
    run(Command::new(env!("CARGO")).current_dir(source("")).args(["build", "--release", "--locked"]));
    Path::new(SCRATCH).with_file_name("release")
});

/// The static library, as `make` gives it.
static ARCHIVE: LazyLock<PathBuf> = LazyLock::new(|| {
    let archive = Path::new(SCRATCH).join("lib/libsecateur.a");
    run(Command::new(source("packaging/archive")).arg(HOSTED.join("libsecateur.a")).arg(&archive));
    archive
});

/// This one has the core's debug assertions and overflow checks.
pub static FREESTANDING: LazyLock<PathBuf> =
    LazyLock::new(|| build("freestanding", &["--no-default-features"]).join("debug"));

/// The compiler for C or for C++. It finds the header, and allows no warning.
pub fn compiler(cpp: bool) -> Command {
    let mut build = cc::Build::new();
    build.target(env!("TARGET")).host(env!("TARGET")).opt_level(1).debug(false).cargo_metadata(false);
    let mut command = build.cpp(cpp).get_compiler().to_command();
    command
        .arg(if cpp { "-std=c++17" } else { "-std=c99" })
        .args(["-Wall", "-Wextra", "-Werror", "-pedantic"])
        .arg(concat!("-DVERSION=\"", env!("CARGO_PKG_VERSION"), "\""))
        .arg("-I")
        .arg(source("include"));
    command
}

#[derive(Clone, Copy, Debug)]
pub enum Library {
    Static,
    Shared,
    /// Shared, and without the feature `hosted`.
    Freestanding,
}

impl Library {
    pub fn path(self) -> PathBuf {
        match self {
            Self::Static => ARCHIVE.clone(),
            Self::Shared => HOSTED.join("libsecateur.so"),
            Self::Freestanding => FREESTANDING.join("libsecateur.so"),
        }
    }

    /// Compiles a C or C++ file, and links it with this library.
    pub fn link(self, file: &Path, options: &[&str]) -> Program {
        let cpp = file.extension().is_some_and(|extension| extension == "cpp");
        let [folder, name] = [file.parent().unwrap(), file].map(|path| path.file_stem().unwrap().display());
        let programs = Path::new(SCRATCH).join("programs");
        fs::create_dir_all(&programs).unwrap();
        let path = programs.join(format!("{folder}-{name}-{self:?}{}", options.concat()));
        run(compiler(cpp).args([file, &self.path()]).args(options).arg("-o").arg(&path));
        Program { path, library: self }
    }
}

pub struct Program {
    pub path: PathBuf,
    library: Library,
}

impl Program {
    pub fn run(&self) -> String {
        self.run_with(&[])
    }

    pub fn run_with(&self, arguments: &[&str]) -> String {
        self.run_by(Command::new(&self.path).args(arguments))
    }

    /// Runs it under Valgrind, if that is installed.
    pub fn run_checked(&self, arguments: &[&str]) -> String {
        if Command::new("valgrind").arg("--version").output().is_err() {
            return self.run_with(arguments);
        }
        let options = ["--quiet", "--error-exitcode=1", "--leak-check=full", "--errors-for-leak-kinds=all"];
        self.run_by(Command::new("valgrind").args(options).arg(&self.path).args(arguments))
    }

    /// Cargo's own search path may lead to another build of the library, so it is replaced.
    fn run_by(&self, command: &mut Command) -> String {
        run(command.env("LD_LIBRARY_PATH", self.library.path().parent().unwrap()))
    }
}

/// The names that `nm` lists, without their versions. Weak references, which need not be met, are left out.
pub fn symbols(file: &Path, options: &[&str]) -> BTreeSet<String> {
    let listing = run(Command::new("nm").arg("--portability").args(options).arg(file));
    let symbol = |line: &str| {
        let (name, rest) = line.split_once(' ')?;
        (!rest.starts_with('w')).then(|| name.split('@').next().unwrap().to_owned())
    };
    listing.lines().filter_map(symbol).collect()
}
