//! Imports run one way, as docs/architecture.md has them.

use std::fs;
use std::path::{Path, PathBuf};

/// Each folder of `src`, and the others that it may use.
const LAYERS: [(&str, &[&str]); 7] = [
    ("arena", &[]),
    ("graph", &["arena"]),
    ("store", &["arena", "graph"]),
    ("engine", &["arena", "graph", "store"]),
    ("filters", &["arena", "graph", "store", "engine"]),
    ("search", &["arena", "graph", "store", "engine"]),
    ("solver", &["arena", "graph", "store", "engine", "filters", "search"]),
];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(&path).flat_map(sources).collect() } else { vec![path] }
}

/// What a module `depth` below the root names there. A group in braces, or a glob, gives an empty name.
fn imports(text: &str, depth: usize) -> Vec<&str> {
    let climb = "super::".repeat(depth);
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    // The tests at the end of a file lie one deeper.
    let above_tests = code.clone().take_while(|line| !line.starts_with("mod tests {"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let climbs = above_tests.flat_map(|line| line.split(&climb).skip(1));
    paths
        .chain(climbs)
        .map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
        .collect()
}

#[test]
fn both_ways_to_the_root_are_seen() {
    let text = "use crate::store::Fact;\n// crate::solver\nuse super::super::search;\nuse super::x;\nuse crate::{a, b};";
    assert_eq!(imports(text, 2), ["store", "", "search"]);
}

#[test]
fn each_layer_uses_only_those_below() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for folder in entries(&src).filter(|path| !path.ends_with("lib.rs")) {
        let &(name, below) = LAYERS.iter().find(|layer| folder.ends_with(layer.0)).expect("a known layer");
        // The last layer may use all, and so also what the root exports.
        for file in sources(folder).into_iter().filter(|_| name != "solver") {
            let depth =
                file.strip_prefix(&src).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
            for import in imports(&fs::read_to_string(&file).unwrap(), depth) {
                assert!(import == name || below.contains(&import), "{} uses crate::{import}", file.display());
            }
        }
    }
}
