//! What holds between the characteristics of any graph without isolated nodes.
//!
//! Each invariant is easier to meet as each of its characteristics moves one way. So a search by halves finds the
//! bound that it gives one of them, with the others at their loosest. A characteristic that is not in use may have
//! any value that the size of the graph allows.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::graph::NONE;
use crate::store::{Fact, GraphVar, Step, Store, View};
use crate::structure::{ALL, Characteristic, Counts};
use Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};

/// The graphs for which an invariant holds.
#[derive(Clone, Copy)]
enum Graphs {
    All,
    Directed,
    /// Those without parallel arcs.
    Simple,
    SimpleDirected,
    Equivalences,
}

struct Invariant {
    graphs: Graphs,
    /// The characteristics that had better be small, and those that had better be large.
    small: &'static [Characteristic],
    large: &'static [Characteristic],
    /// It takes the characteristics in their order.
    holds: fn([i64; 6]) -> bool,
}

const fn invariant(
    graphs: Graphs,
    small: &'static [Characteristic],
    large: &'static [Characteristic],
    holds: fn([i64; 6]) -> bool,
) -> Invariant {
    Invariant { graphs, small, large, holds }
}

const INVARIANTS: [Invariant; 16] = [
    invariant(Graphs::All, &[Components], &[Nodes], |[_, n, c, ..]| c <= n),
    invariant(Graphs::All, &[Components], &[Arcs], |[a, _, c, ..]| c <= a),
    invariant(Graphs::All, &[Nodes], &[Arcs, Components], |[a, n, c, ..]| n <= a + c),
    invariant(Graphs::All, &[Nodes], &[Arcs], |[a, n, ..]| n <= 2 * a),
    invariant(Graphs::Directed, &[Components], &[StrongComponents], |[_, _, c, s, ..]| c <= s),
    invariant(Graphs::Directed, &[StrongComponents], &[Nodes], |[_, n, _, s, ..]| s <= n),
    invariant(Graphs::Directed, &[Sinks, Sources], &[StrongComponents], |[.., s, i, o]| i + o <= s),
    invariant(Graphs::Directed, &[Sinks, Sources, Components], &[Nodes], |[_, n, c, _, i, o]| {
        i.max(o) + c <= n
    }),
    invariant(Graphs::Directed, &[Nodes], &[Arcs, Sinks], |[a, n, _, _, i, _]| n <= a + i),
    invariant(Graphs::Directed, &[Nodes], &[Arcs, Sources], |[a, n, .., o]| n <= a + o),
    invariant(Graphs::Simple, &[Arcs, Components], &[Nodes], |[a, n, c, ..]| {
        a < (n - c.min(n) + 1).pow(2) + c.min(n)
    }),
    invariant(Graphs::SimpleDirected, &[Arcs, Sinks, Sources], &[Nodes], |[a, n, _, _, i, o]| {
        a <= (n - i).max(0) * (n - o).max(0)
    }),
    invariant(Graphs::SimpleDirected, &[Arcs, StrongComponents], &[Nodes], |[a, n, _, s, ..]| {
        2 * a <= 2 * n * (n - s.min(n) + 1) + s.min(n) * (s.min(n) - 1)
    }),
    invariant(Graphs::Equivalences, &[StrongComponents], &[Components], |[_, _, c, s, ..]| s <= c),
    invariant(Graphs::Equivalences, &[Nodes], &[Arcs, StrongComponents], |[a, n, _, s, ..]| n * n <= s * a),
    invariant(Graphs::Equivalences, &[Sinks, Sources], &[], |[.., i, o]| i + o == 0),
];

struct Invariants<'a> {
    graph: GraphVar<'a>,
    counts: Counts,
    is_equivalence: bool,
    /// Found at the first run.
    is_simple: Option<bool>,
}

/// With `is_equivalence`, the chosen arcs are those of an equivalence relation on all nodes.
pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, counts: Counts, is_equivalence: bool) {
    into.add(Tier::Cheap, Invariants { graph, counts, is_equivalence, is_simple: None })
        .watch_each(counts.into_iter().flatten().map(Subject::Integer), Delivery::Wake)
        .bound_changes(ALL.len() * graph.nodes as usize)
        .scratch(|carver| carver.filled(graph.nodes as usize, NONE));
}

fn is_simple(graph: &GraphVar, last_tails: &mut [u32]) -> bool {
    let mut is_new = |tail, head: u32| core::mem::replace(&mut last_tails[head as usize], tail) != tail;
    (0..graph.nodes).all(|tail| graph.leaving(tail).iter().all(|link| is_new(tail, link.node)))
}

impl Invariant {
    /// Narrows ranges that are not empty. Gives `None` if no values are left, and else whether any has changed.
    fn narrow(&self, ranges: &mut [[i64; 2]; 6]) -> Option<bool> {
        let mut loosest = ranges.map(|[low, _]| low);
        self.large.iter().for_each(|&large| loosest[large as usize] = ranges[large as usize][1]);
        if !(self.holds)(loosest) {
            return None;
        }
        let mut has_changed = false;
        let tightest =
            self.small.iter().map(|&small| (small, 1)).chain(self.large.iter().map(|&large| (large, 0)));
        for (characteristic, end) in tightest {
            let (place, mut values) = (characteristic as usize, loosest);
            let mut holds_at = |value| {
                values[place] = value;
                (self.holds)(values)
            };
            let (mut good, mut bad) = (loosest[place], ranges[place][end]);
            if holds_at(bad) {
                continue;
            }
            while good.abs_diff(bad) > 1 {
                let middle = (good + bad) / 2;
                *if holds_at(middle) { &mut good } else { &mut bad } = middle;
            }
            (ranges[place][end], has_changed) = (good, true);
        }
        Some(has_changed)
    }
}

impl Invariants<'_> {
    /// The ranges that the size of the graph allows.
    fn widest(&self) -> [[i64; 2]; 6] {
        let mut ranges = ALL.map(|characteristic| [0, characteristic.most(&self.graph).into()]);
        ranges[Nodes as usize][0] = if self.is_equivalence { self.graph.nodes.into() } else { 0 };
        ranges
    }

    /// Narrows ranges by all invariants, to their fixpoint. Gives `None` if no values are left.
    fn narrow(&self, mut ranges: [[i64; 2]; 6], work: &mut u64) -> Option<[[i64; 2]; 6]> {
        let (is_directed, is_simple) = (self.graph.directed, self.is_simple == Some(true));
        let applies = |invariant: &&Invariant| match invariant.graphs {
            Graphs::All => true,
            Graphs::Directed => is_directed,
            Graphs::Simple => is_simple,
            Graphs::SimpleDirected => is_simple && is_directed,
            Graphs::Equivalences => self.is_equivalence,
        };
        let mut has_changed = ranges.iter().all(|[low, high]| low <= high).then_some(true)?;
        while core::mem::take(&mut has_changed) {
            *work += INVARIANTS.len() as u64;
            for invariant in INVARIANTS.iter().filter(applies) {
                has_changed |= invariant.narrow(&mut ranges)?;
            }
        }
        Some(ranges)
    }
}

impl Propagator for Invariants<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.graph;
        self.is_simple.get_or_insert_with(|| is_simple(graph, scratch.filled(graph.nodes as usize, NONE)));
        let mut ranges = self.widest();
        for (range, count) in ranges.iter_mut().zip(self.counts) {
            if let Some(count) = count {
                store.confine(count, range[0], range[1])?;
                *range = [store.min(count), store.max(count)];
            }
        }
        let Some(ranges) = self.narrow(ranges, &mut store.work) else { return store.fail() };
        let mut narrowed =
            self.counts.into_iter().zip(ranges).filter_map(|(count, range)| Some((count?, range)));
        narrowed.try_for_each(|(count, [low, high])| store.confine(count, low, high))
    }

    /// The bounds leave no values. Each in turn is left out, if the others still leave none.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let counts = || (0..).zip(self.counts).filter_map(|(place, count)| Some((place, count?)));
        let widest = self.widest();
        let mut ranges = widest;
        for (place, count) in counts() {
            ranges[place] = [why.min(count).max(widest[place][0]), why.max(count).min(widest[place][1])];
        }
        let is_refuted = |ranges| self.narrow(ranges, &mut 0).is_none();
        is_refuted(ranges).then_some(())?;
        for (place, count) in counts() {
            let [low, high] = ranges[place];
            for (end, fact) in [(0, Fact::AtLeast(count, low)), (1, Fact::AtMost(count, high))] {
                let mut wider = ranges;
                wider[place][end] = widest[place][end];
                if wider == ranges || why.is_free(fact) {
                    continue;
                }
                if is_refuted(wider) { ranges = wider } else { why.cite(fact) }
            }
        }
        Some(())
    }
}
