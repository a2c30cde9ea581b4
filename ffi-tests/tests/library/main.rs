//! The libraries as a C program meets them. The assertions are in the harnesses, in `ffi-tests/c`.
#![cfg(target_os = "linux")]

mod cpp;
mod described;
mod kinds;
mod linking;
mod manual;
mod reserve;
mod sequences;
mod symbols;
mod timetable;
mod tools;
mod wind_farm;

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use tools::Library::{Freestanding, Shared, Static};
use tools::source;

fn harness(name: &str) -> PathBuf {
    source("ffi-tests/c").join(name)
}

fn passes(name: &str) {
    for library in [Static, Shared] {
        library.link(&harness(name), &[]).run();
    }
}

#[test]
fn the_search_finds_known_answers() {
    passes("search.c");
}

#[test]
fn paths_and_orders_have_known_answers() {
    passes("paths.c");
    Freestanding.link(&harness("paths.c"), &[]).run();
}

#[test]
fn spanning_trees_have_known_answers() {
    passes("spanning_tree.c");
    Freestanding.link(&harness("spanning_tree.c"), &[]).run();
}

#[test]
fn descriptions_and_named_constraints_have_known_answers() {
    passes("descriptions.c");
    Freestanding.link(&harness("descriptions.c"), &[]).run();
}

#[test]
fn distinct_values_colourings_and_timetables_have_known_answers() {
    passes("timetables.c");
    Freestanding.link(&harness("timetables.c"), &[]).run();
}

#[test]
fn a_host_reads_deductions_and_reasons() {
    passes("host.c");
}

#[test]
fn a_switch_rules_its_scope_and_a_copy_outlives_its_source() {
    Static.link(&harness("switch_and_copy.c"), &[]).run_checked(&[]);
}

#[test]
fn parts_cover_a_search_and_cores_hold_a_clash() {
    passes("parts_and_cores.c");
}

#[test]
fn hints_callbacks_and_stateless_calls_have_known_answers() {
    passes("embedding.c");
    Freestanding.link(&harness("embedding.c"), &[]).run();
}

#[test]
fn a_solver_in_a_buffer_never_allocates() {
    passes("no_malloc.c");
}

#[test]
fn a_buffer_of_any_size_gives_the_answer_or_runs_out() {
    passes("buffers.c");
}

#[test]
fn every_function_that_builds_is_in_a_buffer_of_any_size() {
    let header = fs::read_to_string(source("include/secateur.h")).unwrap().replace("\n * ", " ");
    let models = fs::read_to_string(harness("buffers.h")).unwrap();
    let builders = header.split("/**").filter_map(|item| {
        let (doc, declaration) = item.split_once("*/\nsecateur_status ")?;
        doc.contains("before sealing").then_some(declaration.split_once('(')?.0)
    });
    let (covered, missing): (Vec<_>, Vec<_>) =
        builders.partition(|name| models.contains(&format!("{name}(")));
    assert!(covered.len() > 50, "{covered:?}");
    assert!(missing.is_empty(), "buffers.h has no model for {missing:?}");
}

#[test]
fn an_allocator_gets_every_block_back() {
    passes("allocator.c");
}

#[test]
fn outputs_need_not_be_initialised() {
    Static.link(&harness("uninitialised.c"), &[]).run_checked(&[]);
}

#[test]
fn misuse_is_refused_and_changes_nothing() {
    passes("misuse.c");
}

#[test]
fn the_freestanding_library_solves_in_a_buffer() {
    Freestanding.link(&harness("buffers.c"), &[]).run();
}

/// Each optimum is the only one. The first table is all that holds in every solution.
const KNOWN_OUTPUTS: [(&str, &str); 4] = [
    ("ring.c", "the shortest tour is 14 km\n"),
    (
        "multi_path.c",
        "\
before any search:
        1>2 1>3 2>3 3>4 3>5 3>6 6>5 5>7
1 to 7    ?   ?   ?   0   ?   ?   ?   1   needs nodes 1 3 5 7
2 to 4    0   0   1   1   0   0   0   0   needs nodes 2 3 4
1 to 4    ?   ?   ?   1   0   0   0   0   needs nodes 1 3 4
network   ?   ?   1   1   ?   ?   ?   1   needs nodes 1 2 3 4 5 7

the cheapest solution:
1 to 7  1>2 2>3 3>6 6>5 5>7
2 to 4  2>3 3>4
1 to 4  1>2 2>3 3>4
network 1>2 2>3 3>4 3>6 6>5 5>7
",
    ),
    (
        "deliveries.c",
        "\
van 1: bakery 8:13, clinic 8:38, school 9:00, 10 crates
van 2: library 8:21, hotel 8:45, garage 9:13, 9 crates
van 3: market 8:17, museum 8:34, inn 9:06, 9 crates
230 minutes of driving
",
    ),
    (
        "pickups.c",
        " 8:13 pick up at bakery
 8:40 pick up at library
 8:58 deliver to garage
 9:18 pick up at museum
 9:33 pick up at market
 9:51 deliver to inn
10:11 pick up at clinic
10:26 deliver to school
10:53 deliver to hotel
11:06 deliver to theatre
168 minutes of driving
168 in a buffer
",
    ),
];

/// Checks what an example prints, without the library.
type Check = fn(&str);

const CHECKS: [(&str, Check); 4] = [
    ("described.c", described::check),
    ("reserve.c", reserve::check),
    ("timetable.c", timetable::check),
    ("wind_farm.c", wind_farm::check),
];

#[test]
fn the_examples_run_clean() {
    let files = fs::read_dir(source("examples-c")).unwrap().map(|entry| entry.unwrap().path());
    let examples: Vec<_> = files.filter(|file| file.extension().is_some_and(|end| end == "c")).collect();
    let mut checked = KNOWN_OUTPUTS.iter().map(|known| known.0).chain(CHECKS.map(|check| check.0));
    assert!(checked.all(|name| examples.iter().any(|example| example.ends_with(name))));
    for example in examples {
        let printed = Static.link(&example, &[]).run_checked(&[]);
        assert!(!printed.is_empty(), "{example:?} prints nothing");
        assert_eq!(Shared.link(&example, &[]).run(), printed);
        if let Some((_, known)) = KNOWN_OUTPUTS.iter().find(|(name, _)| example.ends_with(name)) {
            assert_eq!(printed, *known);
        }
        CHECKS.iter().filter(|(name, _)| example.ends_with(name)).for_each(|(_, check)| check(&printed));
    }
}

#[test]
fn the_benchmark_of_decisions_dives_in_each_model() {
    let table = Static.link(&source("bench/dive.c"), &[]).run_with(&["side=20", "milliseconds=0"]);
    let deductions =
        table.lines().skip(2).map(|row| row.rsplit("| ").next()?.trim_end_matches(" |").split_once("; "));
    // The same seed on the same size makes the same decisions.
    assert_eq!(deductions.flatten().filter(|(small, large)| small == large).count(), 11, "{table}");
}

/// The functions that the header declares and does not define.
fn declared() -> BTreeSet<String> {
    let header = fs::read_to_string(source("include/secateur.h")).unwrap();
    let lines = header.lines().filter(|line| line.starts_with("secateur_") || line.starts_with("const "));
    lines.filter_map(|line| Some(line.split_once('(')?.0.rsplit([' ', '*']).next()?.to_owned())).collect()
}

#[test]
fn every_function_is_misused() {
    let files = fs::read_dir(harness("")).unwrap().map(|entry| entry.unwrap());
    let files = files.filter(|file| file.file_name().to_string_lossy().starts_with("misuse"));
    let misuse: String = files.map(|file| fs::read_to_string(file.path()).unwrap()).collect();
    let missing: Vec<_> =
        declared().into_iter().filter(|name| !misuse.contains(&format!("{name}("))).collect();
    assert_eq!(
        missing,
        ["secateur_version"],
        "only a function without arguments may be left out of misuse.c"
    );
}
