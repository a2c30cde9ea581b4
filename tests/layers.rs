//! Imports run one way, as docs/architecture.md has them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The folders of `src`. Each may use those before it.
const LAYERS: [&str; 14] = [
    "arena",
    "graph",
    "simplex",
    "store",
    "rows",
    "local_search",
    "engine",
    "structure",
    "separators",
    "propagators",
    "relaxation",
    "search",
    "presolve",
    "solver",
];

/// The one import that may close a cycle. A weight carries the hook to the shapes without looking inside, and the
/// bound behind it reads the weights, so the two types have to name each other.
const HOOK: (&str, &str) = ("structure::sums", "relaxation::lagrangian::Hook");

/// The folders in which, at any depth, no sibling modules use one another in a cycle.
const WITHOUT_CYCLES: [&str; 3] = ["src/graph", "capi/src", "cli/src"];

/// The modules of a folder, each with the siblings that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// A folder and all that lie below it.
fn folders(folder: PathBuf) -> Vec<PathBuf> {
    entries(&folder).filter(|path| path.is_dir()).flat_map(folders).chain([folder]).collect()
}

/// The path of a file's or folder's module, from the root of its crate.
fn module_of(path: &Path) -> String {
    let src = path.ancestors().find(|folder| folder.ends_with("src")).unwrap();
    let file = path.strip_prefix(src).unwrap().with_extension("");
    let names = file.iter().map(|name| name.to_str().unwrap());
    Vec::from_iter(names.filter(|name| !["mod", "lib", "main"].contains(name))).join("::")
}

/// The modules in a file or folder, each with its text.
fn modules(path: PathBuf) -> Vec<(String, String)> {
    if path.is_dir() {
        return entries(&path).flat_map(modules).collect();
    }
    vec![(module_of(&path), fs::read_to_string(&path).unwrap())]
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
    let start = ["\nmod tests {", "\nmod testing {"].iter().filter_map(|line| code.find(line)).min();
    let (above, tests) = code.split_at(start.unwrap_or(code.len()));
    let mut paths = Vec::new();
    for (mut code, inner) in [(above, None), (tests, Some("tests"))] {
        while let Some(start) = ["crate::", "super::"].iter().filter_map(|word| code.find(word)).min() {
            code =
                read_paths(&code[start..], module.split_terminator("::").chain(inner).collect(), &mut paths);
        }
    }
    paths
}

/// The way down from a module to `path`, if that lies below it.
fn below<'p>(module: &str, path: &'p str) -> Option<&'p str> {
    if module.is_empty() { Some(path) } else { path.strip_prefix(module)?.strip_prefix("::") }
}

fn first_name(path: &str) -> &str {
    path.split("::").next().unwrap()
}

fn uses(folder: &Path) -> Uses {
    let parent = module_of(folder);
    let (own, children): (Vec<_>, _) = modules(folder.into()).into_iter().partition(|it| it.0 == parent);
    // What the parent imports, its children can name by way of it.
    let mut passed_on = Vec::new();
    for start in ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use "] {
        own[0].1.split(start).skip(1).for_each(|path| _ = read_paths(path, Vec::new(), &mut passed_on));
    }
    let mut uses = Uses::new();
    for (module, text) in children {
        let user = first_name(below(&parent, &module).unwrap());
        for import in imports(&module, &text).iter().filter(|import| (&module[..], &import[..]) != HOOK) {
            assert!(*import != parent || user == "tests", "{module} hides which of its siblings it uses");
            let Some(name) = below(&parent, import).map(first_name) else { continue };
            let origin = passed_on.iter().find(|path| path.ends_with(&format!("::{name}")));
            let used = origin.map_or(name, |path| first_name(path));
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
    for folder in entries(&source("src")).filter(|path| !path.ends_with("lib.rs")) {
        let place = LAYERS.iter().position(|layer| folder.ends_with(layer)).expect("a known layer");
        // The last layer may use all, and so also what the root exports.
        for (module, text) in modules(folder).into_iter().filter(|_| place + 1 < LAYERS.len()) {
            for import in imports(&module, &text) {
                let is_allowed =
                    LAYERS[..=place].contains(&first_name(&import)) || (&*module, &*import) == HOOK;
                assert!(is_allowed, "{module} uses crate::{import}");
            }
        }
    }
}

#[test]
fn what_a_parent_passes_on_is_traced_to_its_module() {
    assert!(uses(&source("src/graph"))["components"].contains("digraph"));
    assert!(uses(&source("cli/src/read"))["format"].contains("flags"));
    assert!(uses(&source("cli/src"))["commands"].contains("args"));
}

#[test]
fn sibling_modules_form_no_cycle() {
    let folders = WITHOUT_CYCLES.map(source).into_iter().flat_map(folders);
    let cycles = Vec::from_iter(folders.filter_map(|folder| Some((cycle(uses(&folder))?, folder))));
    assert_eq!(cycles, []);
}
