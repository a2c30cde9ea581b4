//! The characteristics of a graph that integers are tied to.

use super::Posted;
use super::total::Total;
use crate::engine::Installer;
use crate::store::{Graph, GraphVar, Integer};

/// A count of the graph that the chosen arcs and their ends form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Characteristic {
    /// Its arcs: NARC.
    Arcs,
    /// Its nodes: NVERTEX.
    Nodes,
    /// Its connected components, with direction ignored: NCC.
    Components,
    /// Its strongly connected components: NSCC.
    StrongComponents,
    /// Its nodes with no arc out, and so no loop: NSINK.
    Sinks,
    /// Its nodes with no arc in, and so no loop: NSOURCE.
    Sources,
}

pub const ALL: [Characteristic; 6] = {
    use Characteristic::*;
    [Arcs, Nodes, Components, StrongComponents, Sinks, Sources]
};

/// The integer of each characteristic that is in use.
pub type Counts = [Option<Integer>; ALL.len()];

impl Characteristic {
    pub(crate) fn most(self, graph: &GraphVar) -> u32 {
        if self == Self::Arcs { graph.arcs } else { graph.nodes }
    }

    pub(crate) fn needs_direction(self) -> bool {
        matches!(self, Self::StrongComponents | Self::Sinks | Self::Sources)
    }
}

/// What is known of how a graph's arcs come to be chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Free,
    /// They are all ordered pairs, and free.
    Clique,
    /// Some follow from other variables, so that guessing them is of no use.
    Conditions,
    /// They are all ordered pairs, and tell which variables are equal.
    Equivalence,
}

impl Origin {
    pub fn is_free(self) -> bool {
        matches!(self, Self::Free | Self::Clique)
    }
}

/// An integer that equals a characteristic. A graph has one such record for each at most.
pub struct Measure<'a> {
    pub graph: Graph,
    pub characteristic: Characteristic,
    pub count: Integer,
    pub propagators: MeasurePropagators,
    pub older: Option<&'a Measure<'a>>,
}

impl Measure<'_> {
    /// The newest record installs what they share, so that its heuristic is the first to run.
    pub fn is_newest(&self, posted: &Posted) -> bool {
        posted.measures.is_none_or(|newest| newest.characteristic == self.characteristic)
    }

    pub fn counts(newest: Option<&Self>) -> Counts {
        let mut counts = [None; ALL.len()];
        let all = core::iter::successors(newest, |measure| measure.older);
        all.for_each(|measure| counts[measure.characteristic as usize] = Some(measure.count));
        counts
    }
}

/// Pointers, so that a named constraint links only the characteristics that describe it.
#[derive(Clone, Copy)]
pub struct MeasurePropagators {
    pub rules: for<'a> fn(&mut Installer<'_, 'a>, GraphVar<'a>, Total),
    pub strategies: Option<Strategies>,
}

type Strategies = for<'a> fn(&mut Installer<'_, 'a>, Posted<'a>, &Measure);
