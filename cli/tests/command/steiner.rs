//! `secateur steiner`.

use serde_json::json;

use crate::support::{Folder, VALLEY, ids};

/// Three terminals that are 5 apart, and 3 each from the fourth node.
pub const STAR: &str = "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 4\nEdges 5\n\
    E 1 2 5\nE 2 3 5\nE 1 4 3\nE 2 4 3\nE 3 4 3\nEND\nSECTION Terminals\nTerminals 3\nT 1\nT 2\nT 3\nEND\nEOF\n";

#[test]
fn the_files_terminals_are_joined_at_least_cost() {
    let answer = Folder::new(STAR).json("steiner g");
    assert_eq!(
        [&answer["status"], &answer["objective"], &answer["bound"]],
        [&json!("optimal"), &json!(9), &json!(9)]
    );
    assert_eq!(ids(&answer), [3, 4, 5]);
}

#[test]
fn via_replaces_the_terminals_and_avoid_removes_a_node() {
    let folder = Folder::new(STAR);
    assert_eq!(ids(&folder.json("steiner g --via 1,2")), [1]);
    assert_eq!(ids(&folder.json("steiner g --avoid 4")), [1, 2]);
    assert_eq!(folder.json("steiner g --avoid 1")["status"], "infeasible");
}

#[test]
fn a_leaf_need_not_be_a_terminal() {
    let folder = Folder::new("from,to,weight\na,b,2\nb,c,-3\nc,d,1\n");
    assert_eq!(folder.count("steiner g --via a"), 4);
    assert_eq!(ids(&folder.json("steiner g --via a")), [1, 2]);
    assert_eq!(ids(&folder.json("steiner g --via a --forbid-arcs 2")), [0; 0]);
    assert_eq!(folder.count("steiner g --via a --max-cost 0"), 3);
}

#[test]
fn filtering_removes_what_is_too_dear() {
    let answer = Folder::new(STAR).json("steiner g --max-cost 9 --filter");
    assert_eq!((&answer["required_arcs"], &answer["bounds"]), (&json!([3, 4, 5]), &json!({"cost": [9, 9]})));
}

#[test]
fn a_limit_on_another_column_holds() {
    let answer = Folder::new(VALLEY).json("steiner g --via depot,mine --limit minutes=..7");
    assert_eq!(answer["objective"], 11);
}

#[test]
fn a_tree_without_terminals_is_refused() {
    let folder = Folder::new(VALLEY).with("none", "#");
    folder.refuses("steiner g", &["no terminal", "--via"]);
    folder.refuses("steiner g --via @none", &["--via", "empty"]);
}
