//! Proposes a graph with the wanted characteristics, by adding arcs in random order.
//!
//! The first sweeps take only arcs that bring the counts closer to their ranges, and the later ones also those that do
//! no harm. Where strong components are counted it closes no cycle, so that there are as many as nodes.

use super::{ALL, Characteristic, Counts};
use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Filter, Installer, Request, Tier};
use crate::graph::union_find::UnionFind;
use crate::store::{GraphVar, Store};

/// The least gain for which each sweep takes an arc.
const SWEEPS: [i64; 7] = [2, 1, 1, 0, 1, -1, 0];

struct Proposal<'a> {
    graph: GraphVar<'a>,
    counts: Counts,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, counts: Counts) {
    into.add(Tier::Cheap, Proposal { graph, counts })
        .watch_graph(&graph, 0, Delivery::Wake)
        .scratch(|carver| Growing::new(carver, &graph))
        .guides();
}

#[derive(Clone, Copy, Default)]
struct Node {
    is_required: bool,
    has_exit: bool,
    has_entry: bool,
}

/// The characteristics in their order, and then the required nodes without an arc.
type Tally = [i64; 7];

struct Growing<'s> {
    nodes: &'s mut [Node],
    pieces: UnionFind<'s>,
    open: Stack<'s, u32>,
    taken: Stack<'s, u32>,
    tally: Tally,
}

impl Node {
    /// What it adds to the tally, as if it were a component.
    fn tally(self) -> Tally {
        let is_in = self.has_exit || self.has_entry;
        let (is_sink, is_source) = (is_in && !self.has_exit, is_in && !self.has_entry);
        [false, is_in, is_in, is_in, is_sink, is_source, self.is_required && !is_in].map(i64::from)
    }
}

impl<'s> Growing<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let (nodes, arcs) = (graph.nodes as usize, graph.arcs as usize);
        Self {
            nodes: carver.filled(nodes, Node::default()),
            pieces: UnionFind::new(carver, nodes),
            open: carver.stack(arcs),
            taken: carver.stack(arcs),
            tally: [0; 7],
        }
    }

    fn joins(&self, [tail, head]: [u32; 2]) -> bool {
        self.pieces.leader(tail) != self.pieces.leader(head)
    }

    /// The tally with one more arc.
    fn with(&self, [tail, head]: [u32; 2]) -> Tally {
        let mut tally = self.tally;
        for end in [tail].into_iter().chain((head != tail).then_some(head)) {
            let old = self.nodes[end as usize];
            let new = Node {
                has_exit: old.has_exit || end == tail,
                has_entry: old.has_entry || end == head,
                ..old
            };
            (0..tally.len()).for_each(|place| tally[place] += new.tally()[place] - old.tally()[place]);
        }
        tally[Characteristic::Arcs as usize] += 1;
        tally[Characteristic::Components as usize] -= i64::from(self.joins([tail, head]));
        tally
    }

    fn take(&mut self, [tail, head]: [u32; 2]) {
        self.tally = self.with([tail, head]);
        self.nodes[tail as usize].has_exit = true;
        self.nodes[head as usize].has_entry = true;
        self.pieces.join(tail, head);
    }
}

impl Filter for Proposal<'_> {
    fn propose(&mut self, store: &mut Store, scratch: &mut Carver, request: &mut Request, _: u64) {
        let (graph, mut growing) = (&self.graph, Growing::new(scratch, &self.graph));
        // The passes that narrow the integers may still be waiting, so their bounds can be anything.
        let near = |bound: i64| bound.clamp(-1, u32::MAX.into());
        let ranges = self.counts.map(|count| {
            count.map_or((0, i64::MAX), |count| (near(store.min(count)), near(store.max(count))))
        });
        let distance = |tally: Tally| {
            let off =
                ranges.iter().zip(tally).map(|(&(low, high), count)| (low - count).max(count - high).max(0));
            off.sum::<i64>() + 2 * tally[ALL.len()]
        };
        // These two never fall again.
        let fits =
            |tally: Tally| (0..=Characteristic::Nodes as usize).all(|place| tally[place] <= ranges[place].1);
        let is_forest = self.counts[Characteristic::StrongComponents as usize].is_some();
        for node in graph.chosen_nodes(store) {
            growing.nodes[node as usize].is_required = true;
            growing.tally[ALL.len()] += 1;
        }
        graph.chosen_arcs(store).for_each(|arc| growing.take(graph.ends(arc)));
        growing.open.extend((0..graph.arcs).filter(|&arc| store.is_open(graph.arc(arc))));
        request.random.shuffle(&mut growing.open);
        for least_gain in SWEEPS {
            let mut kept = 0;
            for place in 0..growing.open.len() {
                let (arc, before) = (growing.open[place], distance(growing.tally));
                if before == 0 {
                    break;
                }
                let (ends, tally) = (graph.ends(arc), growing.with(graph.ends(arc)));
                store.work += 8;
                if !fits(tally) || is_forest && ends[0] != ends[1] && !growing.joins(ends) {
                    continue;
                }
                if before - distance(tally) >= least_gain {
                    growing.take(ends);
                    growing.taken.push(arc);
                } else {
                    growing.open[kept] = arc;
                    kept += 1;
                }
            }
            growing.open.truncate(kept);
        }
        store.work += u64::from(graph.nodes + graph.arcs);
        if distance(growing.tally) == 0 {
            graph.choose_only(store, growing.taken.iter().copied());
        }
    }
}
