//! What connectivity, characteristics and compared ends take.

use super::plan::{DOMAIN, Extent, GRAPH, INTEGER, Plan, add};
use crate::engine::{Installer, Needs};
use crate::presolve::characteristics::install_shared;
use crate::propagators::graphs::connectivity::{
    Acyclic, Connected, Reachable, SteinerTree, StronglyConnected,
};
use crate::propagators::integers::comparison::{ComparedEnds, Comparison, Relation};
use crate::search::heuristics::characteristics::install as install_proposal;
use crate::structure::domain::Domain;
use crate::structure::{ALL, Characteristic, Constraint, Counts, Measure, MeasurePropagators, Posted};

/// The key of each characteristic, in their order.
const KEYS: [&str; ALL.len()] = ["narc", "nvertex", "ncc", "nscc", "nsink", "nsource"];

/// Installs the propagators of one characteristic, without those that it shares with others.
pub fn install_own<'a>(characteristic: Characteristic, posted: Posted<'a>, into: &mut Installer<'_, 'a>) {
    const fn measure(characteristic: Characteristic) -> Measure<'static> {
        Measure {
            graph: GRAPH,
            characteristic,
            count: INTEGER,
            propagators: MeasurePropagators::of(characteristic),
            older: None,
        }
    }
    let newer = match characteristic {
        Characteristic::Arcs => &const { measure(Characteristic::Nodes) },
        _ => &const { measure(Characteristic::Arcs) },
    };
    measure(characteristic).install(&|_| Posted { measures: Some(newer), ..posted }, into);
}

/// Installs the propagators that the characteristics in use share.
pub fn install_common<'a>(in_use: [bool; ALL.len()], posted: Posted<'a>, into: &mut Installer<'_, 'a>) {
    let counts: Counts = in_use.map(|is_used| is_used.then_some(INTEGER));
    install_shared(into, &|_| posted, (posted.var, posted.origin), counts);
    if posted.origin.is_free() {
        install_proposal(into, posted.var, counts);
    }
}

impl Plan<'_> {
    pub fn connectivity(&mut self, extent: Extent) {
        let count = self.count;
        self.post(extent, count("connected"), |_| Connected(GRAPH));
        self.post(extent, count("strongly_connected"), |_| StronglyConnected(GRAPH));
        self.post(extent, count("reachable"), |_| Reachable { graph: GRAPH, root: 0 });
        self.post(extent, count("acyclic"), Acyclic);
        self.post(extent, count("steiner_tree"), |_| SteinerTree(GRAPH));
        // The bound of each of these watches every weight of its graph. The sample has one.
        for key in ["connected", "strongly_connected", "reachable", "steiner_tree", "ncc", "nscc"] {
            self.watch(count("weight").saturating_sub(1), count(key), false);
        }
    }

    /// Counts the descriptions on so many graphs. Their arcs are taken to be free, which takes the most.
    pub fn descriptions(&mut self, extent: Extent, graphs: usize) {
        let (count, calls) = (self.count, KEYS.map(self.count));
        for (characteristic, calls) in ALL.into_iter().zip(calls) {
            self.record::<Measure>(calls.min(graphs));
            self.install(extent, calls.min(graphs), |posted, into| install_own(characteristic, posted, into));
            // A call may compare its integer with one of its own.
            add(&mut self.census.integers, 1, calls.min(graphs));
            self.comparisons(calls);
        }
        let measured = calls.into_iter().fold(0, usize::saturating_add).min(graphs);
        self.install(extent, measured, |posted, into| {
            install_common(calls.map(|calls| calls > 0), posted, into)
        });
        self.compared_ends(extent, count("compare_ends"));

        // `element` watches each value twice, and marks it.
        let lookups = usize::from(count("element") > 0);
        self.watch(count("passed_values"), 1 + lookups, true);
        self.census.needs.add(Needs { bytes: count("passed_values"), ..Needs::default() }, lookups);
    }

    pub fn comparisons(&mut self, times: usize) {
        self.post([0, 0], times, |_| Comparison { left: DOMAIN, relation: Relation::Equal, right: DOMAIN });
    }

    pub fn compared_ends(&mut self, extent: Extent, times: usize) {
        self.post(extent, times, |graph| ComparedEnds { graph, integers: &[], relation: Relation::Equal });
        self.table::<Domain>(extent[0], times);
        self.watch(extent[0], times, false);
    }
}
