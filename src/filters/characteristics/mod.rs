//! Counts of the graph that the chosen arcs and their ends form, after Beldiceanu, Petit and Rochart (2005).
//!
//! Each has a lower and an upper bound, and rules that prune where one is tight. They assume that no chosen node is
//! left without an arc, which `normal` sees to.

mod invariants;
mod nodes;
mod normal;
mod pairing;
mod proposal;
mod sinks;

pub use proposal::install as install_proposal;

use super::connectivity::{cuts, cycles, strong};
use super::steiner::{self, Span};
use super::sum::{self, Total};
use super::{Constraint, Graphs, Posted};
use crate::engine::Installer;
use crate::store::{Graph, GraphVar, Integer};
use pairing::Extreme;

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
    pub filters: Filters,
    pub older: Option<&'a Measure<'a>>,
}

impl Measure<'_> {
    /// The newest record installs what they share, so that its proposal is the first to be asked for.
    fn is_newest(&self, posted: &Posted) -> bool {
        posted.measures.is_none_or(|newest| newest.characteristic == self.characteristic)
    }

    pub fn counts(newest: Option<&Self>) -> Counts {
        let mut counts = [None; ALL.len()];
        let all = core::iter::successors(newest, |measure| measure.older);
        all.for_each(|measure| counts[measure.characteristic as usize] = Some(measure.count));
        counts
    }
}

impl<'a> Constraint<'a> for Measure<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        (self.filters.rules)(into, posted.var, Total::Equal(self.count));
        if let Some(guides) = self.filters.guides.filter(|_| posted.origin.is_free()) {
            guides(into, posted, self);
        }
        if self.is_newest(&posted) {
            install_shared(into, graphs, (posted.var, posted.origin), Measure::counts(posted.measures));
        }
    }
}

/// Pointers, so that a named constraint links only the characteristics that describe it.
#[derive(Clone, Copy)]
pub struct Filters {
    rules: for<'a> fn(&mut Installer<'_, 'a>, GraphVar<'a>, Total),
    guides: Option<Guides>,
}

type Guides = for<'a> fn(&mut Installer<'_, 'a>, Posted<'a>, &Measure);

impl Filters {
    /// For a graph whose arcs follow from other variables. Inlining leaves one arm for a constant.
    #[inline(always)]
    pub const fn derived(characteristic: Characteristic) -> Self {
        let rules: for<'a> fn(&mut Installer<'_, 'a>, GraphVar<'a>, Total) = match characteristic {
            Characteristic::Arcs => |into, graph, count| {
                sum::install(into, sum::Arcs(graph, &[1]), &[], count);
                pairing::install(into, graph, count, Extreme::FewestArcs);
            },
            Characteristic::Nodes => |into, graph, count| {
                sum::install(into, sum::Nodes(graph), &[], count);
                nodes::install_fewest(into, graph, count);
            },
            Characteristic::Components => |into, graph, count| {
                cuts::install(into, graph, count);
                pairing::install(into, graph, count, Extreme::MostComponents);
            },
            Characteristic::StrongComponents => |into, graph, count| {
                strong::install(into, graph, count, false);
                cycles::install(into, graph, count);
            },
            Characteristic::Sinks => |into, graph, count| sinks::install(into, graph, count, false),
            Characteristic::Sources => |into, graph, count| sinks::install(into, graph, count, true),
        };
        Self { rules, guides: None }
    }

    /// For any graph.
    pub const fn of(characteristic: Characteristic) -> Self {
        Self { guides: Some(install_guides), ..Self::derived(characteristic) }
    }
}

fn install_guides<'a>(into: &mut Installer<'_, 'a>, posted: Posted<'a>, measure: &Measure) {
    let count = Total::Equal(measure.count);
    match measure.characteristic {
        Characteristic::Components => steiner::install(into, posted, Span::Connected, count),
        Characteristic::StrongComponents => steiner::install(into, posted, Span::Strong, count),
        _ => {}
    }
    if measure.is_newest(&posted) {
        install_proposal(into, posted.var, Measure::counts(posted.measures));
    }
}

/// Installs what a graph needs once, however many of its characteristics are in use.
pub fn install_shared<'a>(
    into: &mut Installer<'_, 'a>,
    graphs: Graphs<'_, 'a>,
    (graph, origin): (GraphVar<'a>, Origin),
    counts: Counts,
) {
    normal::install(into, graph, graphs);
    if counts.iter().flatten().count() > 1 {
        invariants::install(into, graph, counts, origin == Origin::Equivalence);
    }
}
