//! A program holds the propagators of the constraints that it posts, and no others.

use std::path::Path;
use std::process::Command;

use crate::tools::{FREESTANDING, SCRATCH, compiler, run};
use crate::{declared, harness};

/// Parts of the core that are large, or that belong to one constraint, and the functions that may link each.
const OWNERS: &[(&str, &str)] = &[
    ("relaxation::lagrangian::round", "weight linear spanning_tree"),
    ("relaxation::lagrangian::shapes::trees::Trees", "tree spanning_tree"),
    ("relaxation::lagrangian::shapes::walks::Covers", "circuit path paths"),
    ("relaxation::lagrangian::shapes::walks::Fleet", "routes"),
    ("propagators::graphs::spanning", "spanning_tree"),
    ("propagators::graphs::tree::dominance", "tree"),
    ("search::heuristics::forest", "tree spanning_tree"),
    ("propagators::graphs::circuit::reach", "circuit path paths routes"),
    ("relaxation::program::node", "weight linear spanning_tree"),
    ("graph::q_routes", "accumulate"),
    ("separators::walks", "circuit path paths routes"),
    ("separators::connection", "connected strongly_connected reachable steiner_tree spanning_tree"),
    ("relaxation::shortest_paths", "path paths"),
    ("graph::labelling", "circuit path paths routes"),
    ("search::heuristics::negotiation", "paths"),
    ("propagators::graphs::order::precedences", "precedences"),
    ("propagators::graphs::order::lineage", "ancestor incomparable"),
    ("propagators::graphs::order::accumulate", "accumulate"),
    ("propagators::graphs::order::loads", "subtree_loads"),
    (
        "relaxation::steiner",
        "connected strongly_connected reachable steiner_tree characteristic characteristic_bounds",
    ),
    ("search::heuristics::characteristics", "characteristic characteristic_bounds"),
    ("propagators::graphs::characteristics::sinks", "characteristic characteristic_bounds common"),
    ("propagators::graphs::characteristics::nodes", "characteristic characteristic_bounds group"),
    ("propagators::integers::element", "element"),
    ("propagators::integers::alldifferent", "alldifferent"),
    ("propagators::integers::cardinality", "alldifferent cardinality timetable inverse cycle"),
    ("search::points::pricing", ""),
    ("engine::switched::Switched", "only_if copy"),
];

/// The symbols of a program that posts nothing, but keeps one more function. A build that is optimised further would merge
/// functions that have the same code, under the name of any of them.
fn linked(object: &Path, function: &str) -> String {
    let program = object.with_extension("linked");
    let options = format!("-Wl,--gc-sections,--strip-debug,--undefined={function}");
    run(compiler(false)
        .arg(object)
        .arg(FREESTANDING.join("libsecateur.a"))
        .arg(options)
        .arg("-o")
        .arg(&program));
    run(Command::new("nm").arg("--demangle").arg(&program))
}

#[test]
fn each_function_links_only_its_own_propagators() {
    let object = Path::new(SCRATCH).join("booleans_only.o");
    run(compiler(false).arg("-c").arg(harness("booleans_only.c")).arg("-o").arg(&object));
    let mut faults = Vec::new();
    // The size query knows every constraint, and a trip through points asks it for the size of its proof.
    let knowing = ["secateur_buffer_size", "secateur_tour", "secateur_open_tour"];
    for function in declared().iter().filter(|function| !knowing.contains(&function.as_str())) {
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
