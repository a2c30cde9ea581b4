//! `secateur path`, against enumeration, counting formulas and cases small enough to see through.

use crate::support::{Folder, VALLEY, arcs, complete, ids};
use crate::walks::{Map, TANGLE, Walk, hcp};

/// Node 4 precedes node 2. That leaves 1 3 4 2 5 at cost 20, 1 4 2 3 5 at 16, and 1 4 3 2 5 at 25.
/// Without that, 1 2 3 4 5 would cost 4.
const SOP: &str = "NAME: five\nTYPE: SOP\nDIMENSION: 5\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
    EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n5\n\
    0 1 6 2 1000000\n-1 0 1 -1 8\n-1 6 0 1 8\n-1 5 9 0 1\n-1 -1 -1 -1 0\nEOF\n";

#[test]
fn each_pair_of_ends_has_its_paths() {
    for map in Map::both_ways(TANGLE) {
        for from in ["a", "b", "c", "d", "e"] {
            for to in ["a", "b", "c", "d", "e"] {
                map.has_paths(&format!("--from {from} --to {to}"), |path| path.joins(from, to));
            }
        }
    }
}

#[test]
fn flags_narrow_the_paths() {
    for map in Map::both_ways(VALLEY) {
        let map = map.with("stops", "farm\ndock\n");
        let check = |flags: &str, holds: fn(&Walk) -> bool| {
            let flags = format!("--from depot --to mine {flags}");
            map.has_paths(&flags, |path| path.joins("depot", "mine") && holds(path));
        };
        check("--via mill", |path| path.visits("mill"));
        for flags in ["--via farm,dock", "--via dock --via farm", "--via @stops"] {
            check(flags, |path| path.visits("farm") && path.visits("dock"));
        }
        check("--via depot,mine", |_| true);
        check("--avoid @stops", |path| !path.visits("farm") && !path.visits("dock"));
        check("--via farm --avoid mill", |path| path.visits("farm") && !path.visits("mill"));
        check("--require-arcs 7 --forbid-arcs 2", |path| path.has(7) && !path.has(2));
        check("--max-cost 13", |path| path.cost() <= 13);
        check("--limit minutes=..5", |path| path.minutes() <= 5);
        check("--limit minutes=9..", |path| path.minutes() >= 9);
        check("--limit minutes=5,15..16", |path| matches!(path.minutes(), 5 | 15..=16));
        check("--limit minutes=..9 --limit cost=13..", |path| path.minutes() <= 9 && path.cost() >= 13);
        for flags in ["--avoid depot", "--avoid mine", "--via farm --avoid farm", "--limit minutes=..4"] {
            check(flags, |_| false);
        }
    }
}

#[test]
fn a_negative_cycle_loses_no_path() {
    for map in Map::both_ways(TANGLE) {
        for most in -3..=6 {
            let flags = format!("--from a --to e --max-cost {most} --limit minutes=..9");
            map.has_paths(&flags, |path| path.joins("a", "e") && path.cost() <= most && path.minutes() <= 9);
        }
    }
}

#[test]
fn all_nodes_lets_either_end_be_free() {
    for map in Map::both_ways(TANGLE) {
        map.has_paths("--all-nodes", |path| path.arcs() == 4);
        map.has_paths("--all-nodes --from c", |path| path.arcs() == 4 && path.start() == "c");
        map.has_paths("--all-nodes --from a --to e", |path| path.arcs() == 4 && path.joins("a", "e"));
        map.has_paths("--all-nodes --from a --to a", |_| false);
        for to in ["a", "e"] {
            map.has_paths(&format!("--all-nodes --to {to}"), |path| path.arcs() == 4 && path.end() == to);
        }
    }
}

#[test]
fn all_nodes_means_those_not_avoided() {
    for map in Map::both_ways(TANGLE) {
        map.has_paths("--all-nodes --avoid a", |path| path.arcs() == 3 && !path.visits("a"));
        map.has_paths("--all-nodes --avoid a,b,d,e", |path| path.nodes == ["c"]);
        map.has_paths("--all-nodes --avoid a,b,c,d,e", |_| false);
        map.has_paths("--all-nodes --avoid a --via a", |_| false);
    }
}

#[test]
fn before_binds_pairs_that_are_both_on_the_path() {
    for pairs in [
        &[("farm", "mill")][..],
        &[("dock", "farm"), ("farm", "mill")],
        &[("mill", "farm"), ("farm", "dock"), ("dock", "mill")],
        &[("farm", "mill"), ("mill", "farm")],
        &[("mill", "depot")],
        &[("mine", "dock")],
        &[("farm", "farm")],
    ] {
        let rows: String = pairs.iter().map(|(a, b)| format!("{a},{b}\n")).collect();
        let ordered = |path: &Walk| pairs.iter().all(|(a, b)| path.orders(a, b));
        for map in Map::both_ways(VALLEY) {
            let map = map.with("order", &rows);
            map.has_paths("--from depot --to mine --before order", |path| {
                path.joins("depot", "mine") && ordered(path)
            });
            map.has_paths("--from depot --all-nodes --before order", |path| {
                path.start() == "depot" && path.arcs() == 4 && ordered(path)
            });
        }
    }
}

#[test]
fn filtering_is_exact_where_only_loops_are_cycles() {
    let acyclic = "from,to,cost,minutes\n\
        s,a,1,1\ns,b,2,1\na,c,3,1\nb,c,1,1\nc,c,0,1\nc,d,2,1\nc,d,4,1\na,d,9,1\nd,t,1,1\nb,x,1,1\n";
    let map = Map::new(acyclic, true);
    let exact = |flags: &str, holds: fn(&Walk) -> bool| {
        let line = format!("--from s --to t {flags}");
        assert!(map.has_paths(&line, |path| path.joins("s", "t") && holds(path)), "{flags}");
    };
    exact("", |_| true);
    exact("--via b", |path| path.visits("b"));
    exact("--avoid c", |path| !path.visits("c"));
    exact("--require-arcs 6", |path| path.has(6));
    exact("--forbid-arcs 8", |path| !path.has(8));
    exact("--via a,b", |_| false);
    exact("--all-nodes", |_| false);
}

#[test]
fn filtering_uses_shortest_distances() {
    let folder = Folder::new(VALLEY);
    let answer = folder.json("path g --from depot --to mine --filter");
    assert_eq!(answer["bounds"]["cost"][0], 12);
    // The quickest way by the dock takes 2 + 4 + 3 minutes.
    let answer = folder.json("path g --from depot --to mine --limit minutes=..8 --filter");
    assert_eq!(answer["forbidden_nodes"], serde_json::json!(["dock"]));
}

#[test]
fn a_complete_graph_has_the_known_counts() {
    let folder = Folder::new(complete(6)).with("order", "2,3\n3,4\n");
    assert_eq!(folder.count("path g --from 1 --to 6"), 1 + 4 + 12 + 24 + 24);
    assert_eq!(folder.count("path g --all-nodes"), 720 / 2);
    assert_eq!(folder.count("path g --all-nodes --to 3"), 120);
    assert_eq!(folder.count("path g --all-nodes --from 6 --to 3"), 24);
    assert_eq!(folder.count("path g --all-nodes --from 1 --before order"), 120 / 6);
    assert_eq!(Folder::new(complete(1)).count("path g --all-nodes"), 1);
}

#[test]
fn edges_are_printed_in_order_and_the_way_they_are_walked() {
    let folder = Folder::new("p edge 4 3\ne 3 4 7\ne 2 1 5\ne 3 2 6\n");
    assert_eq!(
        folder.text("path g --from 1 --to 4"),
        "optimal: cost 18, 3 arcs\n  1 -> 2  (arc 2, weight 5)\n  2 -> 3  (arc 3, weight 6)\n  \
         3 -> 4  (arc 1, weight 7)\n"
    );
    let back = folder.json("path g --all-nodes --to 1");
    assert_eq!(arcs(&back), [(1, "4", "3"), (3, "3", "2"), (2, "2", "1")]);
    assert_eq!(folder.text("path g --from 2 --to 2"), "optimal: cost 0, 0 arcs\n");
}

#[test]
fn an_sop_file_gives_the_ends_the_nodes_and_the_order() {
    let folder = Folder::new(SOP).with("order", "3,2\n");
    assert_eq!(folder.count("path g"), 3);
    let best = folder.json("path g --minimize");
    assert_eq!(best["objective"], 16);
    assert_eq!(arcs(&best), [(3, "1", "4"), (10, "4", "2"), (5, "2", "3"), (9, "3", "5")]);
    assert_eq!(folder.count("path g --before order"), 2);
    assert_eq!(folder.json("path g --before order --minimize")["objective"], 20);
    assert_eq!(folder.count("path g --avoid 4"), 2);
    assert_eq!(ids(&folder.json("path g --from 4 --avoid 1 --minimize")), [10, 5, 9]);
}

#[test]
fn fixed_edges_are_on_the_path() {
    // With its two nodes as one, there are 4! / 2 paths, and the edge lies either way in each.
    assert_eq!(Folder::new(hcp("4 2")).count("path g --all-nodes"), 24);
    assert_eq!(ids(&Folder::new(hcp("4 2")).json("path g --from 2 --to 4")), [6]);
    let folder = Folder::new(SOP.replace("EOF", "FIXED_EDGES_SECTION\n4 3\n-1\nEOF"));
    assert_eq!(folder.count("path g"), 1);
    assert_eq!(folder.json("path g --minimize")["objective"], 25);
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new(VALLEY).with("order", "mill,farm\n").with("typo", "mill,farm\nmill,moon\n");
    for (flags, parts) in [
        ("", &["--from", "--to", "--all-nodes"][..]),
        ("--from depot", &["--to"]),
        ("--to mine --via farm", &["--from"]),
        ("--from moon --to mine", &["--from", "moon"]),
        ("--from depot --to moon", &["--to", "moon"]),
        ("--all-nodes --via moon", &["--via", "moon"]),
        ("--all-nodes --avoid mill,moon", &["--avoid", "moon"]),
        ("--all-nodes --to mine --before order", &["--before", "--from"]),
        ("--all-nodes --from depot --before typo", &["typo:2", "moon"]),
        ("--all-nodes --from depot --before missing", &["missing"]),
        ("--all-nodes --limit fuel=..9", &["fuel"]),
        ("--all-nodes --require-arcs 15", &["--require-arcs", "15"]),
        ("--all-nodes --count --minimize", &["cannot be used with"]),
    ] {
        folder.refuses(&format!("path g {flags}"), parts);
    }
}
