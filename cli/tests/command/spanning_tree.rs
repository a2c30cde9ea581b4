//! `secateur spanning-tree`, against enumeration, counting formulas and cases small enough to see through.

use serde_json::{Value, json};

use crate::support::{Folder, VALLEY, arcs, complete, ids, without_stats};

/// Ends, cost and risk. There are parallel edges, a loop, ties and a negative cost.
const EDGES: [(usize, usize, i64, i64); 11] = [
    (0, 1, 1, 9),
    (0, 2, 1, 7),
    (3, 0, 2, 8),
    (0, 4, -2, 6),
    (1, 2, 5, 1),
    (2, 3, 4, 3),
    (3, 4, 7, 0),
    (1, 0, 3, 2),
    (2, 2, -9, 0),
    (4, 1, 6, 4),
    (1, 3, 9, 1),
];
const NODES: usize = 5;

const METHODS: [&str; 4] = ["fastest", "CDS", "CPS", "CPD"];

fn network() -> Folder {
    let rows = EDGES.map(|(u, v, cost, risk)| format!("n{u},n{v},{cost},{risk}\n"));
    Folder::new(format!("from,to,cost,risk\n{}", rows.concat()))
}

/// Rising numbers of edges, from 1.
#[derive(PartialEq)]
struct Tree(Vec<usize>);

impl Tree {
    fn all() -> impl Iterator<Item = Self> {
        let subset = |bits: u32| Self((1..=EDGES.len()).filter(|id| bits >> (id - 1) & 1 == 1).collect());
        (0..1 << EDGES.len()).map(subset).filter(Self::spans)
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize, i64, i64)> {
        self.0.iter().map(|id| EDGES[id - 1])
    }

    fn spans(&self) -> bool {
        let mut parts: [usize; NODES] = std::array::from_fn(|node| node);
        for (u, v, ..) in self.edges() {
            parts = parts.map(|part| if part == parts[u] { parts[v] } else { part });
        }
        self.0.len() == NODES - 1 && parts == [parts[0]; NODES]
    }

    fn has(&self, id: usize) -> bool {
        self.0.contains(&id)
    }

    fn cost(&self) -> i64 {
        self.edges().map(|edge| edge.2).sum()
    }

    fn risk(&self) -> i64 {
        self.edges().map(|edge| edge.3).sum()
    }

    fn degree(&self, node: usize) -> usize {
        self.edges().filter(|&(u, v, ..)| u == node || v == node).count()
    }

    fn max_degree(&self) -> usize {
        (0..NODES).map(|node| self.degree(node)).max().unwrap()
    }
}

fn numbers(answer: &Value, key: &str) -> Vec<usize> {
    serde_json::from_value(answer[key].clone()).unwrap()
}

/// Asserts that every mode agrees with the trees of the network that `keeps` admits. The filter need only be
/// exact without degree limits and `--limit`.
#[track_caller]
fn has_trees(folder: &Folder, flags: &str, keeps: impl Fn(&Tree) -> bool) {
    let (line, trees) = (format!("spanning-tree g {flags}"), Tree::all().filter(keeps).collect::<Vec<_>>());
    let is_exact = !flags.contains("degree") && !flags.contains("--limit");
    let least = trees.iter().map(Tree::cost).min();
    assert_eq!(folder.count(&line), trees.len(), "{line}");

    for mode in ["", "--minimize"] {
        let best = folder.json(&format!("{line} {mode}"));
        let Some(least) = least else {
            assert_eq!(without_stats(best), json!({"status": "infeasible"}), "{line} {mode}");
            continue;
        };
        let tree = Tree(ids(&best));
        assert!(trees.contains(&tree) && tree.cost() == least, "{line} {mode}: {best}");
        assert!(
            best["status"] == "optimal" && best["objective"] == least && best["bound"] == least,
            "{best}"
        );
    }

    let filtered = folder.json(&format!("{line} --filter"));
    let Some(least) = least else {
        return assert!(!is_exact || filtered["status"] == "infeasible", "{line}: {filtered}");
    };
    assert_eq!(filtered["status"], "filtered", "{line}");
    for (key, chosen) in [("required_arcs", true), ("forbidden_arcs", false)] {
        let settled: Vec<_> =
            (1..=EDGES.len()).filter(|&id| trees.iter().all(|tree| tree.has(id) == chosen)).collect();
        let found = numbers(&filtered, key);
        assert!(found.iter().all(|id| settled.contains(id)), "{line}: {filtered}");
        assert!(!is_exact || found == settled, "{line}: {filtered}");
    }
    let [low, high] = [0, 1].map(|end| filtered["bounds"]["cost"][end].as_i64().unwrap());
    assert!(trees.iter().all(|tree| (low..=high).contains(&tree.cost())), "{line}: {filtered}");
    assert!(!is_exact || low == least, "{line}: {filtered}");
    assert_eq!(filtered["required_nodes"], json!(["n0", "n1", "n2", "n3", "n4"]));
}

#[test]
fn every_mode_agrees_with_enumeration() {
    has_trees(&network(), "", |_| true);
}

#[test]
fn max_cost_is_filtered_exactly() {
    let folder = network();
    for most in -1..=12 {
        has_trees(&folder, &format!("--max-cost {most}"), |tree| tree.cost() <= most);
    }
}

#[test]
fn max_degree_limits_every_node() {
    let folder = network();
    for most in [0, 1, 2, 3, 4, 1 << 31] {
        has_trees(&folder, &format!("--max-degree {most}"), |tree| tree.max_degree() <= most);
    }
    has_trees(&folder, "--max-degree 99999999999", |_| true);
    has_trees(&folder, "--max-degree 2 --max-cost 12", |tree| tree.max_degree() <= 2 && tree.cost() <= 12);
}

#[test]
fn degrees_narrow_the_nodes_that_they_list() {
    let folder = network().with("leaf", "n0 1 1\n").with("hub", "node,min,max\nn1,3,4\nn0,0,2\n");
    has_trees(&folder, "--degrees leaf", |tree| tree.degree(0) == 1);
    has_trees(&folder, "--degrees leaf --max-degree 2", |tree| tree.degree(0) == 1 && tree.max_degree() <= 2);
    has_trees(&folder, "--degrees hub", |tree| tree.degree(1) >= 3 && tree.degree(0) <= 2);
    has_trees(&folder, "--degrees hub --max-degree 3", |tree| tree.degree(1) == 3 && tree.degree(0) <= 2);
    has_trees(&folder, "--degrees hub --max-degree 2", |_| false);
}

#[test]
fn limits_bound_a_column() {
    let folder = network();
    has_trees(&folder, "--limit risk=..15", |tree| tree.risk() <= 15);
    has_trees(&folder, "--limit risk=..3", |_| false);
    has_trees(&folder, "--limit risk=9,20..22", |tree| matches!(tree.risk(), 9 | 20..=22));
    has_trees(&folder, "--limit cost=10..", |tree| tree.cost() >= 10);
    has_trees(&folder, "--limit risk=..20 --limit risk=14.. --max-degree 2 --max-cost 15", |tree| {
        (14..=20).contains(&tree.risk()) && tree.max_degree() <= 2 && tree.cost() <= 15
    });
}

#[test]
fn arcs_can_be_required_and_forbidden() {
    let folder = network();
    has_trees(&folder, "--require-arcs 7,11", |tree| tree.has(7) && tree.has(11));
    has_trees(&folder, "--forbid-arcs 4,7", |tree| !tree.has(4) && !tree.has(7));
    has_trees(&folder, "--require-arcs 5 --forbid-arcs 1 --max-cost 9", |tree| {
        tree.has(5) && !tree.has(1) && tree.cost() <= 9
    });
    // A loop, parallel edges, a triangle, and all edges at a node.
    for flags in ["--require-arcs 9", "--require-arcs 1,8", "--require-arcs 1,2,5", "--forbid-arcs 4,7,10"] {
        has_trees(&folder, flags, |_| false);
    }
}

#[test]
fn every_method_gives_the_same_answers() {
    let folder = network();
    for method in METHODS.into_iter().chain(["cds", "2"]) {
        let set = format!("--set spanning.method={method}");
        has_trees(&folder, &format!("{set} --max-degree 2"), |tree| tree.max_degree() <= 2);
        has_trees(&folder, &format!("{set} --limit risk=..18 --max-degree 3 --max-cost 14"), |tree| {
            tree.risk() <= 18 && tree.max_degree() <= 3 && tree.cost() <= 14
        });
    }
}

#[test]
fn a_complete_graph_has_the_known_counts() {
    let folder = Folder::new(complete(6));
    assert_eq!(folder.count("spanning-tree g"), 6 * 6 * 6 * 6);
    assert_eq!(folder.count("spanning-tree g --max-degree 2"), 720 / 2);
}

#[test]
fn each_arc_of_a_directed_file_is_an_edge() {
    // No node can be reached from all others, and the first two arcs are parallel edges.
    let folder = Folder::new("p sp 4 4\na 1 2 5\na 2 1 3\na 2 3 1\na 2 4 1\n");
    assert_eq!(folder.count("spanning-tree g"), 2);
    assert_eq!(folder.count("spanning-tree g --undirected"), 2);
    assert_eq!(arcs(&folder.json("spanning-tree g")), [(2, "2", "1"), (3, "2", "3"), (4, "2", "4")]);
}

#[test]
fn one_node_has_the_empty_tree() {
    for file in ["p edge 1 0\n", "p edge 1 1\ne 1 1 -4\n"] {
        let folder = Folder::new(file);
        for line in ["spanning-tree g", "spanning-tree g --max-degree 0"] {
            let empty = json!({"status": "optimal", "objective": 0, "bound": 0, "arcs": []});
            assert_eq!(without_stats(folder.json(line)), empty);
            assert_eq!(folder.count(line), 1);
        }
        assert_eq!(folder.count("spanning-tree g --max-cost -1"), 0);
    }
}

#[test]
fn a_disconnected_graph_has_no_tree() {
    for file in ["p edge 2 0\n", "p edge 4 3\ne 1 2\ne 2 3\ne 3 1\n", "a,b\nb,a\nc,d\nd,c\n"] {
        let folder = Folder::new(file);
        for mode in ["", "--minimize", "--count", "--filter"] {
            assert_eq!(folder.json(&format!("spanning-tree g {mode}"))["status"], "infeasible", "{file}");
        }
    }
}

#[test]
fn a_stopped_run_prints_its_best_tree_the_bound_and_the_gap() {
    // A subset-sum problem: each leaf has a free and a costly edge to the hub. The costs are even and the
    // target is odd, so no tree meets the bound.
    let mut state = 1u64;
    let costs = [(); 60].map(|()| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        2 * (state >> 24)
    });
    let rows = costs.iter().enumerate().map(|(leaf, cost)| format!("n{leaf},hub,0\nn{leaf},hub,{cost}\n"));
    let (folder, target) = (Folder::new(rows.collect::<String>()), (costs.iter().sum::<u64>() / 2) | 1);
    let line = format!("spanning-tree g --limit weight={target}.. --set budget.failures=500");

    let answer = folder.json(&line);
    assert_eq!((&answer["status"], &answer["limit"]), (&json!("feasible"), &json!("budget")));
    let ids = ids(&answer);
    assert!(ids.iter().map(|id| (id - 1) / 2).eq(0..costs.len()), "one edge a leaf: {ids:?}");
    let cost: u64 = ids.iter().filter(|&id| id % 2 == 0).map(|id| costs[id / 2 - 1]).sum();
    let bound = answer["bound"].as_u64().unwrap();
    assert!(answer["objective"] == cost && cost > target && bound < cost, "{answer}");

    let (text, gap) = (folder.text(&line), ((cost - bound) * 10_000).div_ceil(cost));
    let gap = format!("{}.{:02}%", gap / 100, gap % 100);
    assert_eq!(
        text.lines().next().unwrap(),
        format!("feasible: cost {cost}, 60 arcs, lower bound {bound}, gap {gap}, stopped by the budget")
    );
    assert_eq!(text.matches("(arc ").count(), costs.len());
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new(VALLEY).with("stranger", "moon 1 2\n").with("reversed", "mill 1 2\nfarm 3 1\n");
    folder.refuses("spanning-tree", &["<FILE>"]);
    for (flags, parts) in [
        ("--max-degree -1", &["--max-degree", "whole number"][..]),
        ("--max-degree 1..3", &["--max-degree", "whole number"]),
        ("--degrees missing", &["missing"]),
        ("--degrees stranger", &["stranger", "moon"]),
        ("--degrees reversed", &["reversed", "2"]),
        ("--limit fuel=..9", &["fuel"]),
        ("--require-arcs 15", &["--require-arcs", "15"]),
        ("--roots depot", &["--roots"]),
        ("--via depot", &["--via"]),
        ("--count --minimize", &["cannot be used with"]),
        ("--set spanning.method=best", &METHODS),
        ("--set spanning.method=4", &["spanning.method", "CDS"]),
        ("--set seed=CDS", &["whole number"]),
    ] {
        folder.refuses(&format!("spanning-tree g {flags}"), parts);
    }
}
