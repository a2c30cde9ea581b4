//! The characteristics of a graph.

use super::connectivity::install_steiner;
use crate::engine::Installer;
use crate::propagators::graphs::characteristics::pairing::{self, Extreme};
use crate::propagators::graphs::characteristics::{invariants, nodes, normal, sinks};
use crate::propagators::graphs::connectivity::{cuts, cycles, strong};
use crate::propagators::integers::linear;
use crate::search::heuristics::characteristics;
use crate::store::GraphVar;
use crate::structure::total::Total;
use crate::structure::{
    Characteristic, Constraint, Graphs, Measure, MeasurePropagators, Origin, Posted, Span,
};

impl<'a> Constraint<'a> for Measure<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        (self.propagators.rules)(into, posted.var, Total::Equal(self.count));
        if let Some(strategies) = self.propagators.strategies.filter(|_| posted.origin.is_free()) {
            strategies(into, posted, self);
        }
        if self.is_newest(&posted) {
            install_shared(into, graphs, posted);
        }
    }
}

impl MeasurePropagators {
    /// For a graph whose arcs follow from other variables. Inlining leaves one arm for a constant.
    #[inline(always)]
    pub const fn derived(characteristic: Characteristic) -> Self {
        let rules: for<'a> fn(&mut Installer<'_, 'a>, GraphVar<'a>, Total) = match characteristic {
            Characteristic::Arcs => |into, graph, count| {
                linear::install(into, linear::Arcs(graph, &[1]), &[], count);
                pairing::install(into, graph, count, Extreme::FewestArcs);
            },
            Characteristic::Nodes => |into, graph, count| {
                linear::install(into, linear::Nodes(graph), &[], count);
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
        Self { rules, strategies: None }
    }

    /// For any graph.
    pub const fn of(characteristic: Characteristic) -> Self {
        Self { strategies: Some(install_strategies), ..Self::derived(characteristic) }
    }
}

fn install_strategies<'a>(into: &mut Installer<'_, 'a>, posted: Posted<'a>, measure: &Measure) {
    let count = Total::Equal(measure.count);
    match measure.characteristic {
        Characteristic::Components => install_steiner(into, posted, Span::Connected, count),
        Characteristic::StrongComponents => install_steiner(into, posted, Span::Strong, count),
        _ => {}
    }
    if measure.is_newest(&posted) {
        characteristics::install(into, posted.var, Measure::counts(posted.measures));
    }
}

/// Installs what a graph needs once, however many of its characteristics are in use.
fn install_shared<'a>(into: &mut Installer<'_, 'a>, graphs: Graphs<'_, 'a>, posted: Posted<'a>) {
    normal::install(into, posted.var, graphs);
    let counts = Measure::counts(posted.measures);
    if counts.iter().flatten().count() > 1 {
        invariants::install(into, posted.var, counts, posted.origin == Origin::Equivalence);
    }
}
