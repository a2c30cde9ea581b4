//! Tours and paths through many points, which have no edge for each pair unless a flag needs those.

use serde_json::Value;

use crate::support::{Folder, arcs};

const BUDGET: &str = "--set budget.work=20000000";

fn place(node: usize) -> [usize; 2] {
    [node * node % 10_007, node * node * node % 9973]
}

fn tsplib(count: usize) -> Folder {
    let rows: String =
        (1..=count).map(|node| format!("{node} {} {}\n", place(node)[0], place(node)[1])).collect();
    Folder::new(format!(
        "TYPE: TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}EOF\n"
    ))
}

/// The nodes in order, once the arcs' numbers, weights and total have been checked.
fn order(answer: &Value, count: usize) -> Vec<usize> {
    let (mut nodes, mut total) = (Vec::new(), 0);
    for ((id, from, to), arc) in arcs(answer).into_iter().zip(answer["arcs"].as_array().unwrap()) {
        let [from, to] = [from, to].map(|name| name.parse::<usize>().unwrap());
        let [x, y] = [0, 1].map(|axis| place(from)[axis].abs_diff(place(to)[axis]) as f64);
        let before: usize = (1..from.min(to)).map(|tail| count - tail).sum();
        assert_eq!((id, &arc["weight"]), (before + from.abs_diff(to), &(x.hypot(y).round() as u64).into()));
        assert_eq!(nodes.pop().unwrap_or(from), from);
        nodes.extend([from, to]);
        total += arc["weight"].as_u64().unwrap();
    }
    assert_eq!(answer["objective"], total);
    nodes
}

fn sorted(nodes: &[usize]) -> Vec<usize> {
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    nodes
}

#[test]
fn many_points_get_a_tour_or_a_path_near_its_bound() {
    let folder = tsplib(1200);
    let answer = folder.json(&format!("tour g --avoid 1,7 {BUDGET} --draw tour.svg"));
    let nodes = order(&answer, 1200);
    assert_eq!((nodes[0], nodes[1198]), (2, 2));
    assert!(sorted(&nodes[1..]).into_iter().eq((2..=1200).filter(|&node| node != 7)));
    let [bound, cost] = ["bound", "objective"].map(|key| answer[key].as_u64().unwrap());
    assert!(bound <= cost && cost < bound + bound / 33 && answer["limit"] == "budget");
    assert!(answer["stats"]["arena_bytes"].as_u64().unwrap() < 4 << 20);
    assert!(folder.read("tour.svg").contains("</svg>"));

    let nodes = order(&folder.json(&format!("path g --all-nodes --from 9 --to 4 {BUDGET}")), 1200);
    assert_eq!((nodes[0], nodes[1199]), (9, 4));
    assert!(sorted(&nodes).into_iter().eq(1..=1200));

    assert_eq!(folder.json("tour g --max-cost 1000")["status"], "infeasible");
    let answer = folder.json(&format!("tour g --any --max-cost {}", cost + cost / 10));
    assert!(answer["status"] == "feasible" && answer["objective"].as_u64().unwrap() <= cost + cost / 10);
}

#[test]
fn a_flag_that_needs_all_pairs_gets_them_or_is_named() {
    let answer = tsplib(1001).json("tour g --any --require-arcs 1001");
    assert!(order(&answer, 1001).windows(2).any(|leg| sorted(leg) == [2, 3]));

    let folder = tsplib(23_000);
    assert_eq!(arcs(&folder.json("tour g --any")).len(), 23_000);
    folder.refuses("tour g --forbid-arcs 5", &["--forbid-arcs needs an edge for each pair", "limit of"]);
    folder.refuses("tour g --via 1,2,3", &["--via needs an edge for each pair"]);
    folder.refuses("spanning-tree g", &["the complete graph on 23000 nodes is too large"]);
}

#[test]
fn a_large_table_of_places_is_measured_on_the_globe() {
    let rows: String = (0..1440).map(|row| format!("p{row},0,{}\n", (row * 7 % 1440) as f64 / 4.0)).collect();
    let answer = Folder::new(format!("name,lat,lon\n{rows}")).json(&format!("tour g {BUDGET}"));
    assert!((answer["objective"].as_f64().unwrap() - 40_030.2).abs() < 1.0, "{}", answer["objective"]);
    assert_eq!(answer["precision"], 0.001);
}
