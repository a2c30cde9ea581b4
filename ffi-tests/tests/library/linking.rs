//! A program holds the filters of the constraints that it posts, and no others.

use std::path::Path;
use std::process::Command;

use crate::tools::Library::Static;
use crate::tools::{SCRATCH, compiler, run};
use crate::{declared, harness};

/// Parts of the core that are large, or that belong to one constraint, and the functions that may link each.
const OWNERS: &[(&str, &str)] = &[
    ("filters::cost::round", "weight spanning_tree"),
    ("filters::cost::trees::Trees", "tree spanning_tree"),
    ("filters::cost::walks::Covers", "circuit path paths"),
    ("filters::cost::walks::Fleet", "routes"),
    ("filters::spanning", "spanning_tree"),
    ("filters::tree::dominance", "tree"),
    ("filters::tree::proposal", "tree spanning_tree"),
    ("filters::circuit::reach", "circuit path paths routes"),
    ("filters::circuit::distances", "path paths"),
    ("filters::negotiation", "paths"),
    ("filters::order::precedences", "precedences"),
    ("filters::order::lineage", "ancestor incomparable"),
    ("filters::order::accumulate", "accumulate"),
    ("filters::order::loads", "subtree_loads"),
    (
        "filters::steiner",
        "connected strongly_connected reachable steiner_tree characteristic characteristic_bounds",
    ),
    ("filters::characteristics::proposal", "characteristic characteristic_bounds"),
    ("filters::characteristics::sinks", "characteristic characteristic_bounds common"),
    ("filters::characteristics::nodes", "characteristic characteristic_bounds group"),
    ("filters::lookup", "element"),
    ("filters::alldifferent", "alldifferent"),
    ("filters::cardinality", "alldifferent cardinality timetable inverse cycle"),
    ("engine::switched::Switched", "only_if copy"),
];

/// The symbols of a program that posts nothing, but keeps one more function.
fn linked(object: &Path, function: &str) -> String {
    let program = object.with_extension("linked");
    let options = format!("-Wl,--gc-sections,--strip-debug,--undefined={function}");
    run(compiler(false).arg(object).arg(Static.path()).arg(options).arg("-o").arg(&program));
    // The compiler merges closures that have the same code, under the name of any of them.
    let symbols = run(Command::new("nm").arg("--demangle").arg(&program));
    symbols.lines().filter(|line| !line.contains("{{closure}}")).collect()
}

#[test]
fn each_function_links_only_its_own_filters() {
    let object = Path::new(SCRATCH).join("booleans_only.o");
    run(compiler(false).arg("-c").arg(harness("booleans_only.c")).arg("-o").arg(&object));
    let mut faults = Vec::new();
    // The size query knows every constraint.
    for function in declared().iter().filter(|&function| function != "secateur_buffer_size") {
        let symbols = linked(&object, function);
        for (module, owners) in OWNERS {
            let is_owner = owners.split(' ').any(|owner| *function == format!("secateur_{owner}"));
            if symbols.contains(&format!("secateur::{module}")) != is_owner {
                faults.push(format!("{function} {} {module}", if is_owner { "lacks" } else { "links" }));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
