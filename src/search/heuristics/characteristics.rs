//! Builds a graph with the wanted characteristics, by adding arcs in random order.
//!
//! It starts with a maximum matching. The first sweeps after that take only arcs that bring the counts closer to their
//! ranges, and the later ones also those that do no harm. Each try weighs the counts anew. Where strong components are
//! counted it closes no cycle, so that there are as many as nodes.

use crate::arena::{Carver, Stack};
use crate::engine::{Context, Heuristic, Installer};
use crate::graph::NONE;
use crate::graph::matching::Matching;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::propagators::graphs::characteristics::pairing::pair_off;
use crate::store::{GraphVar, Store};
use crate::structure::{ALL, Characteristic, Counts};

/// Which arcs a sweep takes, besides those that gain.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sweep {
    /// It looks at the matching alone.
    Matched,
    /// It looks at those between required nodes alone, and takes any that joins two pieces and does no harm.
    Required,
    Gaining,
    Joining,
    Harmless,
    /// Any that joins two pieces.
    Bold,
}

const SWEEPS: [Sweep; 7] = {
    use Sweep::*;
    [Matched, Required, Gaining, Joining, Harmless, Bold, Harmless]
};
/// Arcs are shuffled among so many, which fit in the cache.
const SHUFFLED: usize = 1 << 12;

struct Characteristics<'a> {
    graph: GraphVar<'a>,
    counts: Counts,
    tries: u32,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, counts: Counts) {
    if !into.uses.heuristics {
        return;
    }
    into.heuristic(Characteristics { graph, counts, tries: 0 })
        .scratch(|carver| Growing::new(carver, &graph));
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
    matching: Matching<'s>,
    mates: &'s mut [u32],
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
            matching: Matching::new(carver, nodes, arcs),
            mates: carver.filled(nodes, NONE),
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

    /// Takes in what is chosen, and pairs off the required nodes without an arc or, with `is_wide`, all without.
    fn begin(&mut self, store: &mut Store, graph: &GraphVar, is_wide: bool) -> Stoppable {
        for node in graph.chosen_nodes(store) {
            self.nodes[node as usize].is_required = true;
            self.tally[ALL.len()] += 1;
        }
        graph.chosen_arcs(store).for_each(|arc| self.take(graph.ends(arc)));
        self.open.extend((0..graph.arcs).filter(|&arc| store.is_open(graph.arc(arc))));
        let is_single = |node: u32| {
            let Node { is_required, has_exit, has_entry } = self.nodes[node as usize];
            (is_required || is_wide) && !has_exit && !has_entry
        };
        pair_off(&mut self.matching, (store, graph), is_single, self.mates, &store.stop)?;
        store.work += 2 * u64::from(graph.nodes + graph.arcs) + self.matching.work();
        Ok(())
    }

    /// Whether a sweep takes an arc that brings the tally so much closer.
    fn likes(&self, sweep: Sweep, ends: [u32; 2], gain: i64) -> bool {
        match sweep {
            Sweep::Matched | Sweep::Gaining => gain > 0,
            Sweep::Required | Sweep::Joining => gain > 0 || gain == 0 && self.joins(ends),
            Sweep::Harmless => gain >= 0,
            Sweep::Bold => gain > 0 || self.joins(ends),
        }
    }

    /// Goes through the open arcs until `distance` is 0, and drops those that can never `fit`.
    fn sweep(
        &mut self,
        graph: &GraphVar,
        sweep: Sweep,
        distance: impl Fn(Tally) -> i64,
        fits: impl Fn(&Self, [u32; 2], Tally) -> bool,
        stop: &Stop,
    ) -> Stoppable {
        let (mut kept, mut before) = (0, distance(self.tally));
        for place in 0..self.open.len() {
            let (arc, ends) = (self.open[place], graph.ends(self.open[place]));
            stop.poll(1)?;
            let is_seen = match sweep {
                _ if before == 0 => break,
                Sweep::Matched => self.mates[ends[0] as usize] == ends[1] && self.joins(ends),
                Sweep::Required => ends.iter().all(|&end| self.nodes[end as usize].is_required),
                _ => true,
            };
            match is_seen.then(|| self.with(ends)) {
                Some(tally) if !fits(self, ends, tally) => {}
                Some(tally) if self.likes(sweep, ends, before - distance(tally)) => {
                    self.take(ends);
                    self.taken.push(arc);
                    before = distance(tally);
                }
                _ => (self.open[kept], kept) = (arc, kept + 1),
            }
        }
        self.open.truncate(kept);
        Ok(())
    }
}

impl Heuristic for Characteristics<'_> {
    fn run(&mut self, store: &mut Store, Context { scratch, random, .. }: &mut Context, _: u64) -> Stoppable {
        let (graph, mut growing) = (&self.graph, Growing::new(scratch, &self.graph));
        let tries = self.tries.wrapping_add(1);
        growing.begin(store, graph, tries.is_multiple_of(2))?;
        let turn = random.below(growing.open.len() as u32);
        growing.open.rotate_left(turn as usize);
        growing.open.chunks_mut(SHUFFLED).for_each(|arcs| random.shuffle(arcs));

        // The passes that narrow the integers may still be waiting, so their bounds can be anything.
        let near = |bound: i64| bound.clamp(-1, u32::MAX.into());
        let range = |count: Option<_>| {
            count.map_or((0, i64::MAX), |count| (near(store.min(count)), near(store.max(count))))
        };
        let ranges = self.counts.map(|count| (range(count), 1 + i64::from(random.below(3))));
        let distance = |tally: Tally| {
            let off = |(&((low, high), weight), count): (&((i64, i64), i64), i64)| {
                weight * (count.clamp(low, high) - count).abs()
            };
            ranges.iter().zip(tally).map(off).sum::<i64>() + 4 * tally[ALL.len()]
        };
        let is_forest = self.counts[Characteristic::StrongComponents as usize].is_some();
        // Arcs and nodes never fall again.
        let fits = |growing: &Growing, ends: [u32; 2], tally: Tally| {
            (0..=Characteristic::Nodes as usize).all(|place| tally[place] <= ranges[place].0.1)
                && (!is_forest || ends[0] == ends[1] || growing.joins(ends))
        };
        for sweep in SWEEPS {
            store.work += 8 * growing.open.len() as u64;
            growing.sweep(graph, sweep, distance, fits, &store.stop)?;
        }
        self.tries = tries;
        if distance(growing.tally) == 0 {
            graph.choose_only(store, growing.taken.iter().copied());
        }
        Ok(())
    }
}
