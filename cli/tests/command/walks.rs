//! What the tests of `path` and `tour` share: every walk of a small graph, and comparing each mode with them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, arcs};

/// Has loops, parallel and opposite arcs, and a cycle of negative cost.
pub const TANGLE: &str = "from,to,cost,minutes\n\
    a,b,3,1\nc,b,-4,2\nb,c,1,5\na,b,2,4\nc,c,-1,1\nc,d,6,1\nd,a,2,2\nb,d,0,3\nd,e,5,1\ne,a,-2,6\na,a,7,0\nc,e,1,1\n";

/// An arc the way it is used.
#[derive(Clone, Copy)]
struct Step {
    id: usize,
    from: &'static str,
    to: &'static str,
    cost: i64,
    minutes: i64,
}

#[derive(Clone)]
pub struct Walk {
    pub nodes: Vec<&'static str>,
    steps: Vec<Step>,
}

impl Walk {
    pub fn start(&self) -> &'static str {
        self.nodes[0]
    }

    pub fn end(&self) -> &'static str {
        self.nodes[self.steps.len()]
    }

    pub fn joins(&self, start: &str, end: &str) -> bool {
        (self.start(), self.end()) == (start, end)
    }

    pub fn visits(&self, node: &str) -> bool {
        self.nodes.contains(&node)
    }

    /// Whether `first` comes before `second`, or one of them is missing.
    pub fn orders(&self, first: &str, second: &str) -> bool {
        let place = |node| self.nodes.iter().position(|&other| other == node);
        place(first).zip(place(second)).is_none_or(|(first, second)| first < second)
    }

    pub fn has(&self, id: usize) -> bool {
        self.ids().contains(&id)
    }

    pub fn arcs(&self) -> usize {
        self.steps.len()
    }

    pub fn cost(&self) -> i64 {
        self.steps.iter().map(|step| step.cost).sum()
    }

    pub fn minutes(&self) -> i64 {
        self.steps.iter().map(|step| step.minutes).sum()
    }

    fn ids(&self) -> BTreeSet<usize> {
        self.steps.iter().map(|step| step.id).collect()
    }

    fn then(&self, step: Step) -> Self {
        Self { nodes: [&self.nodes[..], &[step.to]].concat(), steps: [&self.steps[..], &[step]].concat() }
    }

    fn is_printed_in(&self, answer: &Value) -> bool {
        self.steps.iter().map(|step| (step.id, step.from, step.to)).eq(arcs(answer))
    }
}

/// An edge list with the columns `from,to,cost,minutes`.
pub struct Map {
    pub folder: Folder,
    directed: bool,
    nodes: Vec<&'static str>,
    steps: Vec<Step>,
}

impl Map {
    /// The graph as it is written, and with `--undirected`.
    pub fn both_ways(text: &'static str) -> [Self; 2] {
        [true, false].map(|directed| Self::new(text, directed))
    }

    pub fn new(text: &'static str, directed: bool) -> Self {
        let (mut nodes, mut steps) = (Vec::new(), Vec::new());
        for (id, row) in (1..).zip(text.lines().filter(|line| !line.starts_with('#')).skip(1)) {
            let row: Vec<_> = row.split(',').collect();
            let [cost, minutes] = [row[2], row[3]].map(|cell| cell.parse().unwrap());
            let step = Step { id, from: row[0], to: row[1], cost, minutes };
            steps.push(step);
            steps.extend((!directed).then_some(Step { from: step.to, to: step.from, ..step }));
            for node in [step.from, step.to] {
                nodes.extend((!nodes.contains(&node)).then_some(node));
            }
        }
        Self { folder: Folder::new(text), directed, nodes, steps }
    }

    pub fn with(self, name: &str, content: &str) -> Self {
        Self { folder: self.folder.with(name, content), ..self }
    }

    /// Each way to add an unused arc to a walk.
    fn longer(&self, walk: &Walk) -> Vec<Walk> {
        let next = self.steps.iter().filter(|step| step.from == walk.end() && !walk.has(step.id));
        next.map(|&step| walk.then(step)).collect()
    }

    /// Every path, those of one node included.
    fn paths(&self) -> Vec<Walk> {
        let mut open: Vec<_> =
            self.nodes.iter().map(|&node| Walk { nodes: vec![node], steps: Vec::new() }).collect();
        let mut paths = Vec::new();
        while let Some(path) = open.pop() {
            open.extend(self.longer(&path).into_iter().filter(|longer| !path.visits(longer.end())));
            paths.push(path);
        }
        paths
    }

    /// Every cycle, from the earliest node of the file that it holds.
    fn cycles(&self) -> Vec<Walk> {
        let earliest = |walk: &Walk| self.nodes.iter().find(|node| walk.visits(node)).copied();
        let walks = self.paths().into_iter().flat_map(|path| self.longer(&path));
        walks.filter(|walk| walk.start() == walk.end() && earliest(walk) == Some(walk.start())).collect()
    }

    /// Asserts that every mode finds the paths for which `holds` is true, and no others. Returns whether
    /// `--filter` settled all that they have in common.
    #[track_caller]
    pub fn has_paths(&self, flags: &str, holds: impl Fn(&Walk) -> bool) -> bool {
        self.agrees("path", flags, &self.paths().into_iter().filter(holds).collect::<Vec<_>>())
    }

    /// The same for cycles.
    #[track_caller]
    pub fn has_tours(&self, flags: &str, holds: impl Fn(&Walk) -> bool) -> bool {
        self.agrees("tour", flags, &self.cycles().into_iter().filter(holds).collect::<Vec<_>>())
    }

    #[track_caller]
    fn agrees(&self, command: &str, flags: &str, walks: &[Walk]) -> bool {
        let line = format!("{command} g {flags} {}", if self.directed { "" } else { "--undirected" });
        let distinct: BTreeSet<_> = walks.iter().map(Walk::ids).collect();
        assert_eq!(self.folder.count(&line), distinct.len(), "{line}");

        let [any, best, dearest, filtered] =
            ["--any", "", "--maximize", "--filter"].map(|mode| self.folder.json(&format!("{line} {mode}")));
        let Some(least) = walks.iter().map(Walk::cost).min() else {
            assert_eq!([&any["status"], &best["status"]], ["infeasible"; 2], "{line}");
            return filtered["status"] == "infeasible";
        };
        for (answer, status) in [(&any, "feasible"), (&best, "optimal"), (&dearest, "optimal")] {
            let cost = walks.iter().find(|walk| walk.is_printed_in(answer)).map(Walk::cost);
            assert!(cost.is_some(), "{line}: {answer} is no solution, or is out of order");
            assert_eq!((&answer["status"], answer["objective"].as_i64()), (&json!(status), cost), "{line}");
        }
        assert_eq!([&best["objective"], &best["bound"]], [least; 2], "{line}");
        let most = walks.iter().map(Walk::cost).max().unwrap();
        assert_eq!([&dearest["objective"], &dearest["bound"]], [most; 2], "{line}");

        assert_eq!(filtered["status"], "filtered", "{line}");
        let [low, high] = [0, 1].map(|end| filtered["bounds"]["cost"][end].as_i64().unwrap());
        assert!(walks.iter().all(|walk| (low..=high).contains(&walk.cost())), "{line}: {filtered}");
        let mut is_exact = true;
        for (kind, used) in [("required", true), ("forbidden", false)] {
            let ids = 1..=self.steps.last().unwrap().id;
            let ids = ids.filter(|&id| walks.iter().all(|walk| walk.has(id) == used));
            let nodes = self.nodes.iter().filter(|node| walks.iter().all(|walk| walk.visits(node) == used));
            let settled: [Vec<_>; 2] =
                [ids.map(|id| json!(id)).collect(), nodes.map(|node| json!(node)).collect()];
            for (things, settled) in ["arcs", "nodes"].into_iter().zip(settled) {
                let shown = filtered[format!("{kind}_{things}")].as_array().unwrap();
                assert!(shown.iter().all(|item| settled.contains(item)), "{line}: {filtered}");
                is_exact &= *shown == settled;
            }
        }
        is_exact
    }
}

/// An HCP file of the complete graph on five nodes, with `fixed` as its fixed edges.
pub fn hcp(fixed: &str) -> String {
    let edges: String = (1..=5).flat_map(|u| (u + 1..=5).map(move |v| format!("{u} {v}\n"))).collect();
    format!(
        "NAME: five\nTYPE: HCP\nDIMENSION: 5\nEDGE_DATA_FORMAT: EDGE_LIST\n\
         EDGE_DATA_SECTION\n{edges}-1\nFIXED_EDGES_SECTION\n{fixed}\n-1\nEOF\n"
    )
}
