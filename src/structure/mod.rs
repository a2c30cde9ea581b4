//! The records that constraints read of each other at sealing, by graph.
//!
//! They are plain data. Each implements [`Constraint`] beside its propagators, so reading one takes no import of those.

mod cost;
pub mod domain;
mod limits;
mod measures;
mod resources;
mod shapes;
mod span;
mod sums;
pub mod total;
pub mod walk;

pub use cost::{ArcCosts, Cost, Source};
pub use limits::{Allowed, Degree, Limits, Tally};
pub use measures::{ALL, Characteristic, Counts, Measure, MeasurePropagators, Origin};
pub use resources::{Accumulate, Growth, Loads};
pub use shapes::{Circuit, CircuitPropagators, Precedences, Shape, Tree, TreePropagators, Visit};
pub use span::Span;
pub use sums::{Equation, Linear, MOST_UNASKED, WEIGHT_LIMIT, Weights};

use core::ops::Range;

use crate::engine::Installer;
use crate::store::{Graph, GraphVar, Past, Run};
use walk::Walk;

/// A graph with what has been posted on it that other constraints can use.
#[derive(Clone, Copy)]
pub struct Posted<'a> {
    pub var: GraphVar<'a>,
    /// The newest record of each chain.
    pub limits: Option<&'a Limits<'a>>,
    pub weights: Option<&'a Weights<'a>>,
    /// The linear sums that have more terms on this graph's arcs than on any other's.
    pub linears: Option<&'a Linear<'a>>,
    /// Those outside all sections that are on its nodes, and on no graph's arcs.
    pub node_linears: Option<&'a Linear<'a>>,
    pub precedences: Option<&'a Precedences<'a>>,
    pub resources: Option<&'a Accumulate<'a>>,
    pub loads: Option<&'a Loads<'a>>,
    pub measures: Option<&'a Measure<'a>>,
    pub origin: Origin,
    /// The shape posted last.
    pub shape: Option<Shape<'a>>,
    /// For an undirected graph, the directed one that tells which way its shape uses each edge.
    pub orientation: Option<Graph>,
    /// For such a graph, the undirected one.
    pub undirected: Option<Graph>,
    /// For a path in a network, that network, whose adjacency it shares.
    pub network: Option<Graph>,
}

impl<'a> Posted<'a> {
    pub fn bare(var: GraphVar<'a>) -> Self {
        Self {
            var,
            limits: None,
            weights: None,
            linears: None,
            node_linears: None,
            precedences: None,
            resources: None,
            loads: None,
            measures: None,
            origin: Origin::Free,
            shape: None,
            orientation: None,
            undirected: None,
            network: None,
        }
    }

    /// The edges that it orients, if it does.
    pub fn edges(&self, graphs: Graphs<'_, 'a>) -> Run {
        self.undirected.map_or(Run::default(), |graph| graphs(graph).var.arc_runs[0])
    }

    pub fn with_undirected(self, graphs: Graphs<'_, 'a>) -> Oriented<'a> {
        [Some(self), self.undirected.map(graphs)]
    }

    pub fn all_limits(&self) -> impl Iterator<Item = &'a Limits<'a>> + use<'a> {
        core::iter::successors(self.limits, |limits| limits.older)
    }

    /// A sum on its arcs that may define an objective, so that a relaxation pays even without weights.
    pub fn defining_linear(&self, into: &Installer) -> Option<&'a Linear<'a>> {
        let linear = self.all_linears().find(|linear| linear.bound.is_some() && !linear.integers.is_empty());
        linear.filter(|_| into.uses.objectives)
    }

    /// The graph of its shape, unless that is a tree.
    pub fn walk(&self) -> Option<Walk<'a>> {
        if let Some(Shape::Circuit(circuit)) = self.shape { Some(circuit.walk()) } else { None }
    }

    pub fn all_linears(&self) -> impl Iterator<Item = &'a Linear<'a>> + Clone + use<'a> {
        core::iter::successors(self.linears, |linear| linear.older)
    }

    pub fn all_node_linears(&self) -> impl Iterator<Item = &'a Linear<'a>> + use<'a> {
        core::iter::successors(self.node_linears, |linear| linear.older)
    }

    pub fn all_precedences(&self) -> impl Iterator<Item = &'a Precedences<'a>> + use<'a> {
        core::iter::successors(self.precedences, |precedences| precedences.older)
    }

    pub fn all_resources(&self) -> impl Iterator<Item = &'a Accumulate<'a>> + use<'a> {
        core::iter::successors(self.resources, |resource| resource.older)
    }

    pub fn all_loads(&self) -> impl Iterator<Item = &'a Loads<'a>> + use<'a> {
        core::iter::successors(self.loads, |loads| loads.older)
    }

    pub fn all_weights(&self) -> impl Iterator<Item = &'a Weights<'a>> + Clone + use<'a> {
        core::iter::successors(self.weights, |weights| weights.older)
    }
}

/// A graph, and the undirected one that it orients, if it does.
pub type Oriented<'a> = [Option<Posted<'a>>; 2];

/// Looks a graph up in the finished model.
pub type Graphs<'g, 'a> = &'g dyn Fn(Graph) -> Posted<'a>;

/// The finished model, as a search may read it.
pub trait Structure<'a> {
    /// Their numbers have no gap.
    fn posted(&self, graph: u32) -> Option<&Posted<'a>>;

    /// Shows the equations among some constraints that always hold, each with its constraint's number.
    fn equations(&self, among: Range<usize>, show: &mut dyn FnMut(usize, &Equation));

    /// Shows all equations, with those of each section whose switch is true in a view.
    fn equations_under(&self, view: &Past, show: &mut dyn FnMut(&Equation));

    /// Whether it has one graph, one [`Role::Shape`], no switch and no [`Role::Side`].
    fn is_one_shape(&self) -> bool;
}

impl<'a> dyn Structure<'a> + '_ {
    pub fn all_posted(&self) -> impl Iterator<Item = &Posted<'a>> + Clone {
        (0..).map_while(|graph| self.posted(graph))
    }
}

/// What a constraint is to a method that solves one connected graph by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Shape,
    /// It comes with the graph or its shape, or is a sum.
    Own,
    Side,
}

pub trait Constraint<'a>: Sync {
    /// Installs the propagators. What it takes may depend on counts, but not on the contents of arrays.
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>);

    /// Shows presolve the linear constraint that it is, if it is one.
    fn as_equation(&self, _graphs: Graphs<'_, 'a>, _show: &mut dyn FnMut(&Equation)) {}

    fn role(&self) -> Role {
        Role::Side
    }

    /// Whether a section's switch rules it. One that also holds for variables at rest may say no, and then constraints
    /// outside can rely on it.
    fn is_switched(&self) -> bool {
        true
    }
}

/// The item, if there is just one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
