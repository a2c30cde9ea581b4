//! The header keeps all that it has ever declared. `ffi-tests/promised.txt` lists that, and only grows.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A declaration on one line, without the names of its parameters.
fn plain(declaration: &str) -> String {
    let line = declaration.split_whitespace().collect::<Vec<_>>().join(" ");
    let Some((head, list)) = line.strip_suffix(')').and_then(|line| line.rsplit_once('(')) else {
        return line;
    };
    let types =
        list.split(", ").map(|one| if one == "void" { one } else { one.trim_end_matches(is_word).trim() });
    format!("{head}({})", types.collect::<Vec<_>>().join(", "))
}

/// The constants, types and functions of a header, and the keys that its comments name.
fn promises(header: &str) -> BTreeSet<String> {
    let (mut promises, mut code) = (BTreeSet::new(), String::new());
    for (comment, rest) in header.split("/*").filter_map(|piece| piece.split_once("*/")) {
        let is_key = |word: &&str| word.len() > 2 && word.splitn(2, '.').flat_map(str::chars).all(is_word);
        promises.extend(comment.split('"').skip(1).step_by(2).filter(is_key).map(|key| format!("key {key}")));
        code += rest;
    }
    let (mut declaration, mut depth) = (String::new(), 0);
    for line in code.lines().filter(|line| !line.contains("extern \"C\"")) {
        if line.starts_with('#') {
            // The version's value is no promise.
            let is_version = line.starts_with("#define SECATEUR_VERSION");
            let line = line.rsplit_once(' ').filter(|_| is_version).map_or(line, |(name, _)| name);
            promises.extend(line.starts_with("#define").then(|| line.to_owned()));
            continue;
        }
        declaration = declaration + line + " ";
        depth = depth + line.matches('{').count() - line.matches('}').count();
        if depth == 0 && line.ends_with([';', '}']) {
            // The body of an inline function is no promise.
            let end = if line.ends_with('}') { declaration.find('{') } else { declaration.rfind(';') };
            promises.insert(plain(&declaration[..end.unwrap()]));
            declaration.clear();
        }
    }
    promises
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[test]
fn nothing_is_removed_or_changed() {
    let (header, listed) = (read("../include/secateur.h"), read("promised.txt"));
    let now = promises(&header);
    // The header gives such a key by a rule.
    let names_a_function = |line: &str| {
        line.strip_prefix("key ").is_some_and(|key| header.contains(&format!(" secateur_{key}(")))
    };
    let broken: Vec<_> =
        listed.lines().filter(|&line| !now.contains(line) && !names_a_function(line)).collect();
    assert!(broken.is_empty(), "programs rely on these, so keep them and add new ones: {broken:#?}");

    let new: String = now
        .iter()
        .filter(|new| !listed.lines().any(|old| old == *new))
        .map(|new| format!("{new}\n"))
        .collect();
    assert!(
        new.is_empty(),
        "if these are to be promised for good, add them to ffi-tests/promised.txt:\n{new}"
    );
}

#[test]
fn each_kind_of_change_is_seen() {
    let header = read("../include/secateur.h");
    let lost =
        |old: &str, new: &str| promises(&header).difference(&promises(&header.replace(old, new))).count();
    assert_eq!(lost("SECATEUR_STOPPED 4", "SECATEUR_STOPPED 5"), 1);
    assert_eq!(lost("secateur_status secateur_push(", "secateur_status secateur_open("), 1);
    assert_eq!(lost("uint64_t milliseconds", "uint32_t milliseconds"), 1);
    assert_eq!(lost("const char *secateur_version", "char *secateur_version"), 1);
    assert_eq!(lost("uint32_t parent;", "uint32_t parent, child;"), 1);
    assert_eq!(lost("typedef int32_t secateur_literal", "typedef int64_t secateur_literal"), 1);
    assert_eq!(lost("(*secateur_stop_callback)(void *context", "(*secateur_stop_callback)(int context"), 1);
    assert_eq!(lost("secateur_fact_at_most(secateur_integer_id", "secateur_fact_at_most(int"), 1);
    assert_eq!(lost("\"reserve.learning_bytes\"", "\"reserve.learnt\""), 1);
    assert_eq!(lost("uint64_t milliseconds", "uint64_t ms"), 0);
}
