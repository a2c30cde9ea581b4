//! A program holds the filters of the constraints that it posts, and no others.

use std::path::Path;
use std::process::Command;

use crate::tools::Library::Static;
use crate::tools::{SCRATCH, compiler, run};
use crate::{declared, harness};

/// Modules of `src/filters` that are large, or that belong to one constraint, and the functions that may link each.
const OWNERS: &[(&str, &str)] = &[
    ("cost::bound", "weight spanning_tree"),
    ("cost::trees::Trees", "tree spanning_tree"),
    ("cost::walks::Covers", "circuit path paths"),
    ("cost::walks::Fleet", "routes"),
    ("spanning", "spanning_tree"),
    ("tree::dominance", "tree"),
    ("tree::proposal", "tree spanning_tree"),
    ("circuit::reach", "circuit path paths routes"),
    ("circuit::distances", "path paths"),
    ("negotiation", "paths"),
    ("order::precedences", "precedences"),
    ("order::lineage", "ancestor incomparable"),
    ("order::accumulate", "accumulate"),
    ("order::loads", "subtree_loads"),
    ("steiner", "connected strongly_connected reachable steiner_tree characteristic characteristic_bounds"),
    ("characteristics::proposal", "characteristic characteristic_bounds"),
    ("characteristics::sinks", "characteristic characteristic_bounds common"),
    ("characteristics::nodes", "characteristic characteristic_bounds group"),
    ("lookup", "element"),
    ("permutation", "inverse cycle"),
    ("alldifferent", "alldifferent"),
    ("cardinality", "alldifferent cardinality timetable"),
];

/// The symbols of a program that posts nothing, but keeps one more function.
fn linked(object: &Path, function: &str) -> String {
    let program = object.with_extension("linked");
    let options = format!("-Wl,--gc-sections,--strip-debug,--undefined={function}");
    run(compiler(false).arg(object).arg(Static.path()).arg(options).arg("-o").arg(&program));
    run(Command::new("nm").arg("--demangle").arg(&program))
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
            if symbols.contains(&format!("filters::{module}")) != is_owner {
                faults.push(format!("{function} {} {module}", if is_owner { "lacks" } else { "links" }));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
