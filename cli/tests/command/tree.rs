//! `secateur tree`, against enumeration, counting formulas and cases small enough to see through.

use serde_json::json;

use crate::support::{Folder, VALLEY, arcs, complete, ids, without_stats};

const SITES: [&str; 5] = ["depot", "mill", "farm", "mine", "dock"];

#[derive(Clone, Copy)]
struct Road {
    id: usize,
    from: &'static str,
    to: &'static str,
    cost: i64,
    minutes: i64,
}

/// One road out of each site.
#[derive(Clone, Default)]
struct Forest(Vec<Road>);

impl Forest {
    /// Every forest of the sample whose roots are among `roots`, which come in node order.
    fn all(roots: &[&'static str]) -> Vec<Self> {
        let rows = VALLEY.lines().skip(2).map(|line| line.split(',').collect::<Vec<_>>());
        let loops = roots.iter().map(|&root| vec![root, root, "0", "0"]);
        let road = |(id, row): (usize, Vec<&'static str>)| {
            let [cost, minutes] = [row[2], row[3]].map(|cell| cell.parse().unwrap());
            Road { id, from: row[0], to: row[1], cost, minutes }
        };
        let roads: Vec<_> = (1..).zip(rows.chain(loops)).map(road).collect();
        let mut choices = vec![Self::default()];
        for site in SITES {
            let mut longer = Vec::new();
            for &road in roads.iter().filter(|road| road.from == site) {
                longer.extend(choices.iter().map(|choice| Self([&choice.0[..], &[road]].concat())));
            }
            choices = longer;
        }
        choices.retain(|choice| SITES.iter().all(|site| choice.reaches_a_root(site)));
        choices
    }

    fn reaches_a_root(&self, site: &str) -> bool {
        let parent = |site: &str| self.0.iter().find(|road| road.from == site).unwrap().to;
        let top = SITES.iter().fold(site, |site, _| parent(site));
        parent(top) == top
    }

    fn ids(&self) -> Vec<usize> {
        let mut ids: Vec<_> = self.0.iter().map(|road| road.id).collect();
        ids.sort_unstable();
        ids
    }

    fn has(&self, id: usize) -> bool {
        self.ids().contains(&id)
    }

    fn cost(&self) -> i64 {
        self.0.iter().map(|road| road.cost).sum()
    }

    fn minutes(&self) -> i64 {
        self.0.iter().map(|road| road.minutes).sum()
    }

    fn trees(&self) -> usize {
        self.0.iter().filter(|road| road.from == road.to).count()
    }

    fn children(&self, site: &str) -> usize {
        self.0.iter().filter(|road| road.to == site && road.from != site).count()
    }
}

/// Asserts that every mode finds the forests of the sample for which `holds` is true, and no others.
#[track_caller]
fn agrees(roots: &[&'static str], flags: &str, holds: impl Fn(&Forest) -> bool) {
    let folder = Folder::new(VALLEY).with("degrees", "farm 1 3\ndepot 0 1\n").with("list", "4\n9\n");
    let named = if roots == SITES { "--any-root".into() } else { format!("--roots {}", roots.join(",")) };
    let line = format!("tree g {named} {flags}");
    let forests: Vec<_> = Forest::all(roots).into_iter().filter(holds).collect();
    let least = forests.iter().map(Forest::cost).min().expect("a case with solutions");
    assert_eq!(folder.count(&line), forests.len(), "{line}");

    let [any, best, dearest] = ["--any", "", "--maximize"].map(|mode| folder.json(&format!("{line} {mode}")));
    for (answer, status) in [(&any, "feasible"), (&best, "optimal"), (&dearest, "optimal")] {
        let forest = forests.iter().find(|forest| forest.ids() == ids(answer));
        assert_eq!(answer["objective"], forest.expect("a solution").cost(), "{line}");
        assert_eq!(answer["status"], status, "{line}");
    }
    assert_eq!([&best["objective"], &best["bound"]], [least; 2], "{line}");
    let most = forests.iter().map(Forest::cost).max().unwrap();
    assert_eq!([&dearest["objective"], &dearest["bound"]], [most; 2], "{line}");

    let filtered = folder.json(&format!("{line} --filter"));
    let numbers = |key: &str| serde_json::from_value::<Vec<usize>>(filtered[key].clone()).unwrap();
    let bounds = |key: &str| serde_json::from_value::<[i64; 2]>(filtered["bounds"][key].clone()).unwrap();
    for forest in &forests {
        assert!(numbers("required_arcs").into_iter().all(|id| forest.has(id)), "{line}");
        assert!(!numbers("forbidden_arcs").into_iter().any(|id| forest.has(id)), "{line}");
        for ([low, high], value) in
            [(bounds("cost"), forest.cost()), (bounds("trees"), forest.trees() as i64)]
        {
            assert!((low..=high).contains(&value), "{line}");
        }
    }
}

#[test]
fn roots() {
    agrees(&["depot"], "", |_| true);
    agrees(&["mill", "dock"], "", |_| true);
    agrees(&SITES, "", |_| true);
}

#[test]
fn trees() {
    agrees(&SITES, "--trees 2", |forest| forest.trees() == 2);
    agrees(&SITES, "--trees ..2", |forest| forest.trees() <= 2);
    agrees(&SITES, "--trees 4..", |forest| forest.trees() >= 4);
    agrees(&SITES, "--trees 1,3..4", |forest| [1, 3, 4].contains(&forest.trees()));
}

#[test]
fn children() {
    let each =
        |forest: &Forest, allowed: &[usize]| SITES.iter().all(|s| allowed.contains(&forest.children(s)));
    agrees(&["depot"], "--children ..1", |forest| each(forest, &[0, 1]));
    agrees(&SITES, "--children 0,2", |forest| each(forest, &[0, 2]));
}

#[test]
fn degrees_narrow_children() {
    let listed = |forest: &Forest| forest.children("farm") >= 1 && forest.children("depot") <= 1;
    agrees(&SITES, "--degrees degrees", listed);
    agrees(&SITES, "--degrees degrees --children ..1", |forest| {
        listed(forest) && SITES.iter().all(|site| forest.children(site) <= 1)
    });
}

#[test]
fn required_and_forbidden_arcs() {
    agrees(&["depot"], "--require-arcs 5,11", |forest| forest.has(5) && forest.has(11));
    agrees(&["depot"], "--forbid-arcs @list", |forest| !forest.has(4) && !forest.has(9));
    agrees(&SITES, "--require-arcs 17 --forbid-arcs 15 --forbid-arcs 16", |forest| {
        forest.has(17) && !forest.has(15) && !forest.has(16)
    });
}

#[test]
fn cost_and_column_limits() {
    agrees(&["depot"], "--max-cost 17", |forest| forest.cost() <= 17);
    agrees(&["depot"], "--limit minutes=..13", |forest| forest.minutes() <= 13);
    agrees(&["depot"], "--limit minutes=..12,20.. --limit cost=18..", |forest| {
        !(13..20).contains(&forest.minutes()) && forest.cost() >= 18
    });
}

#[test]
fn filtering_a_directed_graph_is_exact() {
    let mut forests = Forest::all(&["depot", "dock"]);
    forests.retain(|forest| !forest.has(12) && !forest.has(13));
    let in_all =
        |chosen| (1..=16).filter(|&id| forests.iter().all(|f| f.has(id) == chosen)).collect::<Vec<_>>();
    let answer = Folder::new(VALLEY).json("tree g --roots depot,dock --forbid-arcs 12,13 --filter");
    assert_eq!(answer["status"], "filtered");
    assert_eq!(answer["required_arcs"], json!(in_all(true)));
    assert_eq!(answer["forbidden_arcs"], json!(in_all(false)));
    assert_eq!(answer["required_nodes"], json!(SITES));
    assert_eq!(answer["forbidden_nodes"], json!([]));
    assert_eq!(answer["bounds"]["trees"], json!([1, 2]));
}

#[test]
fn counts_on_a_complete_graph_follow_the_formulas() {
    let folder = Folder::new(complete(6));
    // Cayley: n^(n-2) trees, (n+1)^(n-1) rooted forests, and k n^(n-k-1) forests on k given roots.
    assert_eq!(folder.count("tree g --roots 1"), 1296);
    assert_eq!(folder.count("tree g --any-root"), 16807);
    assert_eq!(folder.count("tree g --roots 1,2 --trees 2"), 432);
    // A chain is an order of the other five nodes.
    assert_eq!(folder.count("tree g --roots 1 --children ..1"), 120);
}

#[test]
fn the_loops_of_the_file_are_the_default_roots() {
    let folder = Folder::new("a,a,5\nb,b,-2\na,b,1\nb,a,1\n");
    assert_eq!(folder.count("tree g"), 3);
    assert_eq!(ids(&folder.json("tree g --minimize")), [2, 3]);
    // Naming `a` bars the loop at `b`, and adds no free loop at `a`.
    let named = folder.json("tree g --roots a --minimize");
    assert_eq!((ids(&named), &named["objective"]), (vec![1, 4], &json!(6)));
    assert_eq!(folder.count("tree g --max-cost -1"), 1);
    assert_eq!(folder.count("tree g --max-cost -2"), 0);
}

#[test]
fn added_loops_are_numbered_in_node_order() {
    let answer = Folder::new("x,y,1\ny,z,1\n").json("tree g --roots z,y,x --trees 3");
    assert_eq!(arcs(&answer), [(3, "x", "x"), (4, "y", "y"), (5, "z", "z")]);
}

#[test]
fn a_graph_without_a_root_gets_a_hint() {
    let run = Folder::new(VALLEY).run("tree g");
    assert_eq!(
        (run.exit, run.stdout.as_str()),
        (0, "infeasible: there is no solution\nweights: cost; ignored: minutes\n")
    );
    assert!(run.stderr.contains("--roots") && run.stderr.contains("--any-root"), "{run:?}");
}

#[test]
fn undirected_edges_point_to_the_root() {
    let folder = Folder::new("a,b,1\nb,c,1\nd,c,1\nb,e,1\ny,x,1\n");
    assert_eq!(folder.count("tree g --roots d,y"), 0);
    assert_eq!(
        arcs(&folder.json("tree g --roots d,y --undirected")),
        [
            (1, "a", "b"),
            (2, "b", "c"),
            (3, "c", "d"),
            (4, "e", "b"),
            (5, "x", "y"),
            (6, "d", "d"),
            (7, "y", "y")
        ]
    );
}

#[test]
fn parallel_and_opposite_arcs_are_different_edges() {
    let folder = Folder::new("a,b,1\na,b,1\nb,a,1\n");
    assert_eq!(folder.count("tree g --roots b"), 2);
    assert_eq!(folder.count("tree g --roots b --undirected"), 3);
}

#[test]
fn contradictions_are_answers() {
    let folder = Folder::new(VALLEY).with("degrees", "farm 2 3\n");
    for flags in [
        "--require-arcs 4 --forbid-arcs 4",
        "--require-arcs 4,8",
        "--trees 2",
        "--trees 99",
        "--children -1",
        "--children ..1 --degrees degrees",
        "--limit minutes=1000..",
    ] {
        let line = format!("tree g --roots depot {flags}");
        assert_eq!(folder.count(&line), 0, "{line}");
        for mode in ["", "--minimize", "--filter"] {
            let answer = without_stats(folder.json(&format!("{line} {mode}")));
            assert_eq!(answer, json!({"status": "infeasible"}), "{line} {mode}");
        }
    }
}

/// Only `b` has a choice. Both its arcs lead to `a`, so the arc from `a` to `b` would close a cycle.
const FORK: &str = "a,r,4\nb,a,2\nb,a,3\na,b,1\n";

#[test]
fn text_of_each_mode() {
    let folder = Folder::new(FORK);
    let arcs = "  a -> r  (arc 1, weight 4)\n  b -> a  (arc 2, weight 2)\n  r -> r  (arc 5, weight 0)\n";
    assert_eq!(folder.text("tree g --roots r --minimize"), format!("optimal: cost 6, 3 arcs\n{arcs}"));
    assert_eq!(
        folder.text("tree g --roots r --forbid-arcs 3 --any"),
        format!("feasible: cost 6, 3 arcs\n{arcs}")
    );
    assert_eq!(folder.text("tree g --roots r --count"), "feasible: 2 solutions\n");
    assert_eq!(folder.text("tree g --roots r --count --max-cost 6"), "feasible: 1 solution\n");
    assert_eq!(folder.text("tree g --roots r --count --max-cost 5"), "infeasible: 0 solutions\n");
    assert_eq!(
        folder.text("tree g --roots r --filter --forbid-arcs 2"),
        "filtered: 0 open arcs\n  required arcs: 1, 3, 5\n  forbidden arcs: 2, 4\n  required nodes: a, r, b\n  \
         forbidden nodes: none\n  cost: 7..7\n  trees: 1..1\n"
    );
}

#[test]
fn json_of_each_mode() {
    let folder = Folder::new(FORK);
    let answer = |flags| without_stats(folder.json(&format!("tree g --roots r {flags}")));
    let arcs = json!([
        {"id": 1, "from": "a", "to": "r", "weight": 4},
        {"id": 2, "from": "b", "to": "a", "weight": 2},
        {"id": 5, "from": "r", "to": "r", "weight": 0},
    ]);
    assert_eq!(answer("--forbid-arcs 3 --any"), json!({"status": "feasible", "objective": 6, "arcs": arcs}));
    assert_eq!(answer("--minimize"), json!({"status": "optimal", "objective": 6, "bound": 6, "arcs": arcs}));
    assert_eq!(answer("--count"), json!({"status": "feasible", "solutions": 2}));
    assert_eq!(
        answer("--filter --forbid-arcs 2"),
        json!({
            "status": "filtered",
            "required_arcs": [1, 3, 5],
            "forbidden_arcs": [2, 4],
            "required_nodes": ["a", "r", "b"],
            "forbidden_nodes": [],
            "bounds": {"cost": [7, 7], "trees": [1, 1]},
        })
    );
}

#[test]
fn stats_show_that_filtering_does_not_search() {
    let stats = &Folder::new(FORK).json("tree g --roots r --filter")["stats"];
    assert_eq!([&stats["decisions"], &stats["failures"]], [0, 0]);
    assert!(stats["arena_bytes"].as_u64() > Some(0), "{stats}");
    assert!(["seconds", "read_seconds"].iter().all(|key| stats[key].as_f64() >= Some(0.0)), "{stats}");
}

#[test]
fn the_seed_decides_the_solution() {
    let folder = Folder::new(complete(30));
    let solve = |flags: &str| ids(&folder.json(&format!("tree g --roots 1 --children ..2 --any {flags}")));
    assert_eq!(solve("--seed 7"), solve("--seed 7"));
    assert_eq!(solve("--seed 7"), solve("--set seed=7"));
    assert_eq!(solve(""), solve("--seed 0"));
    assert!((1..=5).any(|seed| solve(&format!("--seed -{seed}")) != solve("")));
}

#[test]
fn search_without_proposals_finds_the_same() {
    agrees(&["depot"], "--set search.proposals=0", |_| true);
}

/// The bytes depend on counts alone and grow in step with them, so this holds for a million arcs too.
#[test]
fn filtering_a_large_graph_takes_at_most_80_bytes_an_arc() {
    let (nodes, arcs) = (14_000, 70_000);
    let weight = |arc: i64| arc % 9 - 2;
    for is_weighted in [false, true] {
        // Node 0 has only an arc in, so that one arc is required. The others lie on a ring, with chords.
        let row = |arc: i64| {
            let tail = 1 + arc % (nodes - 1);
            let head = if arc == 0 { 0 } else { 1 + (tail + (arc / (nodes - 1)).pow(3)) % (nodes - 1) };
            if is_weighted { format!("{tail},{head},{}\n", weight(arc)) } else { format!("{tail},{head}\n") }
        };
        let header = if is_weighted { "from,to,weight\n" } else { "from,to\n" };
        let folder = Folder::new(header.to_owned() + &(0..arcs).map(row).collect::<String>());
        for flags in ["--roots 0", "--roots 0 --undirected --children ..4", "--any-root"] {
            let answer = folder.json(&format!("tree g --filter {flags}"));
            let bytes = answer["stats"]["arena_bytes"].as_i64().unwrap();
            assert!(answer["status"] == "filtered" && bytes <= 80 * arcs, "{flags}: {bytes}");
            if is_weighted && flags == "--roots 0" {
                // A limit, however loose, has the solver keep the weight.
                let limited = folder.json(&format!("tree g --filter {flags} --max-cost 9999999"));
                assert_eq!(without_stats(answer), without_stats(limited));
            }
        }
    }
}
