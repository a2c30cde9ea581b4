//! `secateur subgraph`.

use serde_json::json;

use crate::support::{Folder, complete, ids};

const CYCLE: &str = "from,to,weight\na,b,1\nb,c,2\nc,a,3\nc,d,-4\n";

#[test]
fn every_set_of_arcs_counts_once() {
    let folder = Folder::new(CYCLE);
    assert_eq!(folder.count("subgraph g"), 16);
    assert_eq!(folder.count("subgraph g --via d"), 8);
    assert_eq!(folder.count("subgraph g --avoid c"), 2);
    assert_eq!(folder.count("subgraph g --narc 0,2..3"), 11);
    assert_eq!(folder.count("subgraph g --narc -3..-1"), 0);
}

#[test]
fn connected_graphs_on_five_nodes_are_728() {
    assert_eq!(Folder::new(complete(5)).count("subgraph g --ncc 1 --nvertex 5"), 728);
}

#[test]
fn each_directed_count_is_honoured() {
    let folder = Folder::new(CYCLE);
    assert_eq!(ids(&folder.json("subgraph g --nscc 1")), [1, 2, 3]);
    assert_eq!(ids(&folder.json("subgraph g --nsink 1 --nsource 0")), [1, 2, 3, 4]);
    assert_eq!(ids(&folder.json("subgraph g --ncc 1 --via b --minimize")), [2, 4]);
}

#[test]
fn filtering_bounds_every_count_that_the_graph_has() {
    let folder = Folder::new(CYCLE);
    let answer = folder.json("subgraph g --undirected --via a,b,c,d --filter");
    assert_eq!(answer["required_arcs"], json!([4]));
    assert_eq!(answer["bounds"], json!({"cost": [-4, 2], "narc": [2, 4], "nvertex": [4, 4], "ncc": [1, 2]}));
    let bounds = &folder.json("subgraph g --require-arcs 1,2,3 --filter")["bounds"];
    assert_eq!(
        [&bounds["nscc"], &bounds["nsink"], &bounds["nsource"]],
        [&json!([1, 2]), &json!([0, 1]), &json!([0, 0])]
    );
}

#[test]
fn a_direction_is_needed_where_it_is_counted() {
    for flag in ["--nscc", "--nsink", "--nsource"] {
        Folder::new(complete(3)).refuses(&format!("subgraph g {flag} 1"), &[flag, "directed"]);
    }
}
