//! `secateur tour`, against enumeration, counting formulas and cases small enough to see through.

use crate::support::{Folder, VALLEY, arcs, complete, ids};
use crate::walks::{Map, TANGLE, hcp};

#[test]
fn a_tour_holds_every_node_that_is_not_avoided() {
    for map in Map::both_ways(TANGLE) {
        map.has_tours("", |tour| tour.arcs() == 5);
        for node in ["a", "b", "c", "d", "e"] {
            map.has_tours(&format!("--avoid {node}"), |tour| tour.arcs() == 4 && !tour.visits(node));
        }
        map.has_tours("--avoid a,b,d,e", |tour| tour.nodes == ["c", "c"]);
        map.has_tours("--avoid a,c,d,e", |_| false);
        map.has_tours("--avoid a,b,c,d,e", |_| false);
    }
}

#[test]
fn via_makes_the_other_nodes_optional() {
    for map in Map::both_ways(TANGLE) {
        for node in ["a", "b", "c", "d", "e"] {
            map.has_tours(&format!("--via {node}"), |tour| tour.visits(node));
        }
        map.has_tours("--via b,e", |tour| tour.visits("b") && tour.visits("e"));
        map.has_tours("--via c --avoid a", |tour| tour.visits("c") && !tour.visits("a"));
        map.has_tours("--via c --avoid c", |_| false);
    }
}

#[test]
fn shared_flags_narrow_the_tours() {
    for map in Map::both_ways(VALLEY) {
        map.has_tours("--max-cost 25", |tour| tour.arcs() == 5 && tour.cost() <= 25);
        map.has_tours("--limit minutes=..17", |tour| tour.arcs() == 5 && tour.minutes() <= 17);
        map.has_tours("--via depot --limit minutes=10..18", |tour| {
            tour.visits("depot") && (10..=18).contains(&tour.minutes())
        });
        map.has_tours("--via mine --require-arcs 7 --forbid-arcs 12", |tour| {
            tour.visits("mine") && tour.has(7) && !tour.has(12)
        });
        map.has_tours("--require-arcs 1,3", |_| false);
    }
}

#[test]
fn a_complete_graph_has_the_known_counts() {
    let folder = Folder::new(complete(6));
    assert_eq!(folder.count("tour g"), 120 / 2);
    assert_eq!(folder.count("tour g --avoid 1"), 24 / 2);
    assert_eq!(folder.count("tour g --via 1"), (20 + 60 + 120 + 120) / 2);
}

#[test]
fn the_petersen_graph_has_a_tour_only_without_a_node() {
    let edges = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
    let folder = Folder::new(edges.map(|(u, v)| format!("{u},{v}\n")).collect::<String>());
    assert_eq!(folder.json("tour g --undirected")["status"], "infeasible");
    // It has 20 cycles of nine nodes, and all ten nodes are alike.
    assert_eq!(folder.count("tour g --undirected --avoid 0"), 2);
}

#[test]
fn one_node_needs_a_loop_and_two_need_two_arcs() {
    assert_eq!(Folder::new(complete(1)).count("tour g"), 0);
    assert_eq!(arcs(&Folder::new("p edge 1 1\ne 1 1\n").json("tour g")), [(1, "1", "1")]);
    assert_eq!(Folder::new(complete(2)).count("tour g"), 0);
    assert_eq!(Folder::new("p edge 2 3\ne 1 2\ne 2 1\ne 1 2\n").count("tour g"), 3);
}

#[test]
fn edges_are_printed_from_the_earliest_node_by_its_lower_arc() {
    let folder = Folder::new("p edge 4 4\ne 3 4\ne 4 2\ne 2 3\ne 1 2\n");
    assert_eq!(arcs(&folder.json("tour g --via 4")), [(2, "2", "4"), (1, "4", "3"), (3, "3", "2")]);
}

#[test]
fn the_shortest_tour_of_a_rectangle_is_its_outline() {
    let folder = Folder::new(
        "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\nEOF\n",
    );
    let best = folder.json("tour g --minimize");
    assert_eq!(best["objective"], 14);
    assert_eq!(ids(&best), [2, 4, 5, 3]);
}

#[test]
fn fixed_edges_are_on_the_tour() {
    // Each of the 12 tours has half of the edges.
    let folder = Folder::new(hcp("4 2"));
    assert_eq!(folder.count("tour g"), 6);
    assert_eq!(folder.json("tour g --filter")["required_arcs"], serde_json::json!([6]));
    assert_eq!(folder.count("tour g --forbid-arcs 6"), 0);
    assert_eq!(folder.count("tour g --avoid 2"), 0);
    assert_eq!(ids(&Folder::new(hcp("1 3\n3 5\n2 5\n2 4")).json("tour g")), [2, 9, 7, 6, 3]);
    assert_eq!(Folder::new(hcp("1 2\n2 3\n3 1")).count("tour g"), 0);
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new(VALLEY);
    folder.refuses("tour", &["<FILE>"]);
    for (flags, parts) in [
        ("--via moon", &["--via", "moon"][..]),
        ("--avoid moon", &["--avoid", "moon"]),
        ("--via @missing", &["missing"]),
        ("--from depot", &["--from"]),
        ("--all-nodes", &["--all-nodes"]),
        ("--before g", &["--before"]),
        ("--filter --minimize", &["cannot be used with"]),
    ] {
        folder.refuses(&format!("tour g {flags}"), parts);
    }
}

#[test]
fn an_empty_list_of_stops_is_not_taken_for_every_node() {
    Folder::new(VALLEY).with("stops", "#").refuses("tour g --via @stops", &["--via", "empty"]);
}
