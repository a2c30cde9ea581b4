//! What the files of benchmarks ask for, beside their graphs.

use serde_json::json;

use crate::support::{Folder, arcs, ids};

pub const CVRP: &str = "TYPE: CVRP\nDIMENSION: 4\nCAPACITY: 10\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n\
    1 0 0\n2 4 3\n3 0 3\n4 4 0\nDEMAND_SECTION\n1 0\n2 5\n3 5\n4 5\nDEPOT_SECTION\n1\n-1\nEOF\n";

/// A star around node 1, with dear edges between its tips.
fn stp(sections: &str) -> Folder {
    let graph = "Nodes 4\nEdges 5\nE 1 2 1\nE 1 3 1\nE 1 4 1\nE 2 3 5\nE 3 4 5";
    Folder::new(format!("SECTION Graph\n{graph}\nEND\nSECTION Terminals\n{sections}\nEND\nEOF\n"))
}

#[test]
fn flags_replace_the_terms_of_a_fleet() {
    let folder = Folder::new(CVRP).with("one", CVRP.replace("CAPACITY", "VEHICLES: 1\nCAPACITY"));
    let folder = folder.with("short", CVRP.replace("CAPACITY", "DISTANCE: 13\nSERVICE_TIME: 1\nCAPACITY"));
    let cost = |line| folder.json(line)["objective"].as_i64();
    assert_eq!(["routes g", "routes g --capacity 15", "routes short"].map(cost), [18, 14, 24].map(Some));
    assert_eq!(["routes one", "routes one --vehicles 2"].map(cost), [None, Some(18)]);
    Folder::new(CVRP.replace("CVRP", "VRPTW")).refuses("routes g", &["there is no TIME_WINDOW_SECTION"]);
    folder.refuses("tour g", &["capacity", "--without demands"]);
    assert_eq!(cost("tour g --without demands"), Some(14));
}

#[test]
fn solomon_has_windows_and_tenths() {
    let head = "T\nVEHICLE\nNUMBER CAPACITY\n2 30\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME";
    let answer =
        Folder::new(format!("{head}\n0 0 0 0 0 99 0\n1 3 4 10 0 6 2\n2 1 2 15 11 50 2\n")).json("routes g");
    assert_eq!((&answer["objective"], &answer["routes"]), (&json!(10), &json!([["0", "1", "2"]])));
    assert_eq!(answer["times"], json!({"1": 5, "2": 11}));
}

#[test]
fn orienteering_seeks_the_highest_score() {
    let file = CVRP.replace("CVRP", "OP").replace("CAPACITY", "COST_LIMIT");
    let folder = Folder::new(file.replace("DEMAND_SECTION\n1 0\n2 5", "NODE_SCORE_SECTION\n1 1\n2 7"));
    let score = |flags: &str| folder.json(&format!("tour g {flags}"))["objective"].as_i64().unwrap();
    assert_eq!(
        ["", "--maximize", "--max-cost 5", "--max-cost 12", "--max-cost 14"].map(score),
        [8, 8, 1, 13, 18]
    );
    assert!(folder.text("tour g").starts_with("optimal: prizes 8, 2 arcs\n"));
    folder.refuses("spanning-tree g", &["--without prizes"]);
}

#[test]
fn a_steiner_tree_obeys_what_is_said_of_nodes() {
    let cost =
        |sections: &str, flags: &str| stp(sections).json(&format!("steiner g {flags}"))["objective"].clone();
    let tips = "T 2\nT 3\nT 4\nEND\nSECTION";
    let degrees = format!("{tips} MaximumDegrees\nMD 2\nMD 3\nMD 3\nMD 3");
    assert_eq!([cost(&degrees, ""), cost(&degrees, "--without degrees")], [7, 3]);
    assert_eq!(stp("T 2").json("subgraph g")["ignored_columns"], json!(["terminals"]));
    assert_eq!(stp(&degrees).json("spanning-tree g")["objective"], 7);
    assert_eq!(cost(&format!("{tips} NodeWeights\nNW 8\nNW 0.5\nNW 0\nNW 0"), ""), 10.5);
    assert_eq!([cost("TP 2 1.5\nTP 3 4", ""), cost("TP 2 3\nTP 3 4", "")], [json!(1.5), json!(2)]);
    assert_eq!(cost("RootP 4\nTP 2 1.5", ""), 1.5);
}

#[test]
fn the_heaviest_piece_has_weights_of_either_sign() {
    let graph = "SECTION Graph\nNodes 4\nEdges 3\nE 1 2\nE 2 3\nE 3 4\nEND";
    let folder = Folder::new(format!("{graph}\nSECTION Terminals\nT 1 4\nT 2 -2.5\nT 3 3\nT 4 -1\nEND\n"));
    let answer = folder.json("steiner g");
    assert_eq!([&answer["objective"], &answer["bound"]], [4.5; 2]);
    assert_eq!(answer["nodes"], json!(["1", "2", "3"]));
}

#[test]
fn arcs_lead_away_from_the_root() {
    let file = "SECTION Graph\nNodes 3\nArcs 3\nA 1 2 10\nA 2 1 1\nA 2 3 4\nEND\nSECTION Terminals\nRoot 1\nT 3\nEND\n";
    let folder = Folder::new(file).with("rootless", file.replace("Root", "T"));
    assert_eq!(arcs(&folder.json("steiner g")), [(1, "1", "2"), (3, "2", "3")]);
    assert_eq!(
        [ids(&folder.json("steiner g --undirected")), ids(&folder.json("steiner g --root 2"))],
        [[2, 3]; 2]
    );
    folder.refuses("steiner rootless", &["--root", "--undirected"]);
    folder.refuses("spanning-tree g", &["--undirected"]);
}

#[test]
fn an_edge_that_is_listed_both_ways_is_one() {
    let folder = Folder::new("p edge 3 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 1 3\ne 3 1\n");
    let counts =
        ["spanning-tree g", "spanning-tree g --forbid-arcs 2", "tour g --via 1", "routes g --depot 1"];
    assert_eq!(counts.map(|line| folder.count(line)), [3, 1, 1, 3]);
    assert_eq!(folder.json("spanning-tree g --filter --require-arcs 4")["required_arcs"], json!([3]));
}

#[test]
fn only_a_path_obeys_precedences() {
    let head = "TYPE: SOP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX";
    let folder = Folder::new(format!("{head}\nEDGE_WEIGHT_SECTION\n0 4\n-1 0\nEOF\n"));
    folder.refuses("tree g --any-root", &["--without precedences"]);
    assert_eq!(folder.json("tree g --roots 2 --without precedences")["objective"], 4);
}
