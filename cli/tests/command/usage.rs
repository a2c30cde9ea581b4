//! Help, bad flags, and output that cannot be written.

use std::io;

use crate::alldiff::TALKS;
use crate::formats::CVRP;
use crate::jobs::SHOPS;
use crate::steiner::STAR;
use crate::support::{Folder, Run, VALLEY, complete};
use crate::timetable::{AWAY, SCHOOL};
use crate::walks::hcp;

pub const SUBCOMMANDS: [&str; 9] =
    ["tree", "path", "tour", "routes", "spanning-tree", "steiner", "subgraph", "alldiff", "timetable"];

#[test]
fn help_has_examples_and_exit_statuses() {
    let folder = Folder::new("");
    let overview = folder.text("--help");
    assert!(overview.contains("Examples:"), "{overview}");
    for name in SUBCOMMANDS {
        assert!(overview.contains(&format!("\n  {name} ")), "{overview}");
        let help = folder.text(&format!("{name} --help"));
        let (_, examples) = help.split_once("Examples:").expect("examples");
        assert!(
            examples.contains(&format!("secateur {name} ")) && examples.contains("Exit status"),
            "{help}"
        );
    }
}

#[test]
fn the_examples_in_the_help_run() {
    let network =
        "from,to,cost,risk\na,hub,1,30\nb,hub,2,9\nc,hub,3,5\na,b,1,20\nb,c,1,8\nc,a,1,7\nb,a,1,25\n";
    let folder = Folder::new("").with("network.csv", network).with("graph.col", complete(4));
    let folder = folder.with("roads.csv", VALLEY).with("graph.hcp", hcp("1 2")).with("graph.stp", STAR);
    let folder = folder.with("talks.csv", TALKS).with("school.csv", SCHOOL).with("away.csv", AWAY);
    let folder = folder.with("city.vrp", CVRP);
    let folder = folder.with("towns.csv", include_str!("../../../samples/towns.csv"));
    let folder = folder.with("shops.csv", SHOPS);
    let folder = folder.with("orders.csv", "node,demand\nmill,30\nmine,20\n");
    let help = SUBCOMMANDS.map(|name| folder.text(&format!("{name} --help"))).concat();
    let examples: Vec<_> = help.lines().filter_map(|line| line.trim().strip_prefix("secateur ")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_ne!(folder.json(example)["status"], "infeasible", "{example}");
    }
}

#[test]
fn the_version_is_the_packages() {
    assert_eq!(Folder::new("").text("--version"), concat!("secateur ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new(VALLEY);
    folder.refuses("tree", &["<FILE>"]);
    for (flags, cause) in [
        ("--count --minimize", "cannot be used with"),
        ("--filter --count", "cannot be used with"),
        ("--roots depot --any-root", "cannot be used with"),
        ("--trees 4..1", "reversed"),
        ("--children few", "`few`"),
        ("--limit minutes", "fuel=..40"),
        ("--max-cost 1.x", "--max-cost"),
        ("--time-limit -1", "seconds"),
        ("--memory lots", "64K"),
        ("--seed x", "whole number"),
        ("--format xml", "dimacs"),
        ("--set budget.failures", "budget.failures=1000"),
        ("--set colour=1", "--set colour: unknown key"),
        ("--set search.proposals=2", "0 or 1"),
    ] {
        folder.refuses(&format!("tree g {flags}"), &[cause]);
    }
}

#[test]
fn a_mode_that_a_subcommand_lacks_is_refused_and_not_in_its_help() {
    let folder = Folder::new(TALKS).with("school", SCHOOL);
    for (line, flag) in
        [("alldiff g", "--minimize"), ("timetable school", "--count"), ("timetable school", "--filter")]
    {
        folder.refuses(&format!("{line} {flag}"), &[flag, "leave it out"]);
        assert!(!folder.text(&format!("{line} --help")).contains(flag), "{line} {flag}");
    }
}

#[test]
fn bad_flags_of_a_timetable_are_refused() {
    for (flags, cause) in [
        ("--rooms 0", "a whole number from 1"),
        ("--hours -1", "a whole number from 0"),
        ("--format edges", "matrix"),
        ("--csv -", "name a file"),
    ] {
        Folder::new(SCHOOL).refuses(&format!("timetable g {flags}"), &[cause]);
    }
}

#[test]
fn a_closed_pipe_ends_with_status_1_and_no_message() {
    // More than a pipe holds, in case a process that another test is starting still has the reading end.
    let folder = Folder::new("p sp 20000 0\n");
    for line in ["tree g --any-root", "tree g --any-root --json"] {
        let (_, writer) = io::pipe().unwrap();
        let run = Run::finish(folder.command(line).stdout(writer).spawn().unwrap());
        assert_eq!((run.exit, run.stderr.as_str()), (1, ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_ends_with_status_1_and_a_message() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let folder = Folder::new(VALLEY);
    let run = Run::finish(folder.command("tree g --roots depot").stdout(full).spawn().unwrap());
    assert!(run.exit == 1 && run.stderr.contains("could not be written"), "{run:?}");
}
