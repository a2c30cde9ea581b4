//! Imports run one way, as docs/architecture.md has them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each folder of `src`, and the others that it may use.
const LAYERS: [(&str, &[&str]); 9] = [
    ("arena", &[]),
    ("graph", &["arena"]),
    ("store", &["arena", "graph"]),
    ("engine", &["arena", "graph", "store"]),
    ("structure", &["arena", "graph", "store", "engine", "relaxation"]),
    ("propagators", &["arena", "graph", "store", "engine", "structure", "relaxation", "search"]),
    ("relaxation", &["arena", "graph", "store", "engine", "structure", "propagators"]),
    ("search", &["arena", "graph", "store", "engine", "structure", "propagators", "relaxation"]),
    ("solver", &["arena", "graph", "store", "engine", "structure", "propagators", "relaxation", "search"]),
];

/// The one import that may close a cycle. A weight carries the hook to the shapes without looking inside, and the
/// bound behind it reads the weights, so the two types have to name each other.
const HOOK: (&str, &str) = ("structure::sums", "relaxation::lagrangian::Hook");

/// The modules of a folder, each with the siblings that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The modules in a file or folder, each with its path from the root and its text.
fn modules(path: PathBuf) -> Vec<(String, String)> {
    if path.is_dir() {
        return entries(&path).flat_map(modules).collect();
    }
    let file = path.strip_prefix(src()).unwrap().with_extension("");
    let names = file.iter().map(|name| name.to_str().unwrap()).filter(|&name| name != "mod");
    vec![(Vec::from_iter(names).join("::"), fs::read_to_string(&path).unwrap())]
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Reads the path that `text` starts with, relative to `base`. A group in braces gives several. Returns the rest.
fn read_paths<'t>(text: &'t str, mut base: Vec<&'t str>, paths: &mut Vec<String>) -> &'t str {
    if let Some(mut group) = text.strip_prefix('{') {
        while !group.trim_start().starts_with('}') {
            let rest = read_paths(group.trim_start(), base.clone(), paths);
            group = rest.trim_start_matches(|c| c != ',' && c != '}').trim_start_matches(',');
        }
        return &group.trim_start()[1..];
    }
    let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
    match name {
        "crate" => base.clear(),
        "super" => _ = base.pop(),
        "self" | "" => {}
        _ => base.push(name),
    }
    match rest.strip_prefix("::") {
        Some(rest) => read_paths(rest, base, paths),
        None => {
            paths.push(base.join("::"));
            rest
        }
    }
}

/// All that a module names by way of `crate` or `super`, from the root. A glob counts as the module before it.
fn imports(module: &str, text: &str) -> Vec<String> {
    let code = Vec::from_iter(text.lines().filter(|line| !line.trim_start().starts_with("//"))).join("\n");
    // The tests at the end of a file lie one deeper.
    let (above, tests) = code.split_once("\nmod tests {").unwrap_or((&code, ""));
    let mut paths = Vec::new();
    for (mut code, inner) in [(above, None), (tests, Some("tests"))] {
        while let Some(start) = ["crate::", "super::"].iter().filter_map(|word| code.find(word)).min() {
            code = read_paths(&code[start..], module.split("::").chain(inner).collect(), &mut paths);
        }
    }
    paths
}

fn uses(folder: &str) -> Uses {
    let (mut exported, root) = (Vec::new(), fs::read_to_string(src().join(folder).join("mod.rs")).unwrap());
    root.split("\npub use ").skip(1).for_each(|path| _ = read_paths(path, Vec::new(), &mut exported));
    let mut uses = Uses::new();
    for (module, text) in modules(src().join(folder)) {
        let Some(user) = module.split("::").nth(1) else { continue };
        for import in imports(&module, &text).iter().filter(|import| (&module[..], &import[..]) != HOOK) {
            assert_ne!(import, folder, "{module} hides which of its siblings it uses");
            let Some(path) = import.strip_prefix(&format!("{folder}::")) else { continue };
            let name = path.split("::").next().unwrap();
            let origin = exported.iter().find(|path| path.ends_with(&format!("::{name}")));
            let used = origin.map_or(name, |path| path.split("::").next().unwrap());
            uses.entry(user.into()).or_default().extend((used != user).then(|| used.into()));
        }
    }
    uses
}

/// Some modules of which each uses the next, and the last is the first again.
fn cycle(mut uses: Uses) -> Option<Vec<String>> {
    while let Some(leaf) = uses.keys().find(|&user| uses[user].iter().all(|used| !uses.contains_key(used))) {
        uses.remove(&leaf.clone());
    }
    // Each that is left uses another such, so a walk must come round.
    let mut walk = vec![uses.keys().next()?.clone()];
    loop {
        let next = uses[walk.last()?].iter().find(|&used| uses.contains_key(used))?;
        let start = walk.iter().position(|module| module == next);
        walk.push(next.clone());
        if let Some(start) = start {
            return Some(walk.split_off(start));
        }
    }
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let text = "use crate::store::Fact;\n// crate::solver\nuse super::super::search;\nuse super::{\n    x::{self, Y as Z},\n    \
                w,\n};\npub(crate) fn f() { super::g::<u8>() }\nuse crate::*;\nmod tests {\nuse super::*;";
    let seen = ["store::Fact", "search", "a::x", "a::x::Y", "a::w", "a::g", "", "a::b"];
    assert_eq!(imports("a::b", text), seen);
}

#[test]
fn a_cycle_is_named_without_what_leads_to_it() {
    let uses = |pairs: &[(&str, &str)]| {
        Uses::from_iter(pairs.iter().map(|&(user, used)| (user.into(), [used.into(), "leaf".into()].into())))
    };
    assert_eq!(cycle(uses(&[("a", "b"), ("b", "c"), ("c", "d")])), None);
    assert_eq!(cycle(uses(&[("a", "b"), ("b", "c"), ("c", "d"), ("d", "b")])).unwrap(), ["b", "c", "d", "b"]);
}

#[test]
fn each_layer_uses_only_those_below() {
    for folder in entries(&src()).filter(|path| !path.ends_with("lib.rs")) {
        let &(name, below) = LAYERS.iter().find(|layer| folder.ends_with(layer.0)).expect("a known layer");
        // The last layer may use all, and so also what the root exports.
        for (module, text) in modules(folder).into_iter().filter(|_| name != "solver") {
            for import in imports(&module, &text) {
                let layer = import.split("::").next().unwrap();
                assert!(layer == name || below.contains(&layer), "{module} uses crate::{import}");
            }
        }
    }
}

#[test]
fn sibling_algorithms_form_no_cycle() {
    let uses = uses("graph");
    assert!(uses["components"].contains("digraph"), "what mod.rs exports is traced to its module");
    assert_eq!(cycle(uses), None);
}
