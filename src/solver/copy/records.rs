//! How each record is copied. It takes no more memory than posting it did, and shares what that shared.

use super::Copier;
use crate::propagators::custom::{Branching, Custom};
use crate::propagators::graphs::connectivity::{
    Acyclic, Connected, Reachable, SteinerTree, StronglyConnected,
};
use crate::propagators::graphs::ends::Ends;
use crate::propagators::graphs::order::accumulate::Accumulate;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::order::loads::Loads;
use crate::propagators::graphs::sharing::{Orientation, Sharing, UNLIMITED};
use crate::propagators::graphs::spanning::SpanningTree;
use crate::propagators::integers::alldifferent::AllDifferent;
use crate::propagators::integers::cardinality::Cardinality;
use crate::propagators::integers::comparison::{ComparedEnds, Comparison};
use crate::propagators::integers::element::Lookup;
use crate::search::branching::smallest_domain::Smallest;
use crate::search::heuristics::negotiation::Negotiation;
use crate::solver::error::{ErrorKind, Result};
use crate::solver::model::{Model, keep};
use crate::store::{Graph, GraphVar};
use crate::structure::domain::Domain;
use crate::structure::walk::Kind;
use crate::structure::{
    Allowed, Circuit, Constraint, Limits, Linear, Measure, Posted, Precedences, Shape, Tree, Weights,
};

/// A constraint as a model keeps it.
pub trait Record<'a>: Constraint<'a> {
    /// Posts the same in a copy that has all its variables, and all records before it.
    fn copy(&self, to: &mut Copier<'_>) -> Result;

    /// Asked of all records before any is copied.
    fn check_copy(&self) -> Result {
        Ok(())
    }
}

/// A callback's state is the caller's, and a copy would share it.
macro_rules! callbacks {
    ($($record:ty),*) => {$(
        impl<'a, F> Record<'a> for $record where Self: Constraint<'a> {
            fn copy(&self, _: &mut Copier<'_>) -> Result {
                self.check_copy()
            }

            fn check_copy(&self) -> Result {
                Err(ErrorKind::BadArgument.because("callbacks cannot be copied: copy first, and add them to each solver"))
            }
        }
    )*};
}

callbacks!(Custom<'a, F>, Branching<F>);

fn domain<'b>(model: &Model<'b>, source: &Domain) -> Domain<'b> {
    // One that was made outside its integer's section has no literals.
    let values =
        if source.values.is_empty() { &[] } else { model.integers[source.integer.0 as usize].values };
    Domain { integer: source.integer, values }
}

impl<'b> Copier<'b> {
    /// Each graph has a run of arcs of its own, and a later graph a later one.
    fn handle(&self, var: &GraphVar) -> Graph {
        let (mut low, mut high) = (0, self.model.graphs.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            let is_before = self.model.graphs[middle].var.arc_runs[0].id < var.arc_runs[0].id;
            if is_before { low = middle + 1 } else { high = middle }
        }
        Graph(low as u32)
    }

    fn posted(&self, graph: Graph) -> &Posted<'b> {
        &self.model.graphs[graph.0 as usize]
    }

    fn var(&self, var: &GraphVar) -> GraphVar<'b> {
        self.posted(self.handle(var)).var
    }

    fn domain(&self, source: &Domain) -> Domain<'b> {
        domain(&self.model, source)
    }

    fn domains(&mut self, sources: &[Domain]) -> Result<&'b [Domain<'b>]> {
        Ok(keep(&mut self.arena, sources.iter().map(|source| domain(&self.model, source)))?)
    }

    fn post<C: Record<'b> + 'b>(&mut self, record: C) -> Result<&'b C> {
        self.model.post(&mut self.arena, record)
    }
}

/// Copies records that no other refers to. Each entry makes the new record from the old one.
macro_rules! plain {
    (|$old:ident, $to:ident| $($record:ty => $new:expr,)*) => {$(
        impl<'a> Record<'a> for $record {
            fn copy(&self, $to: &mut Copier<'_>) -> Result {
                let $old = self;
                let new = $new;
                $to.post(new).map(drop)
            }
        }
    )*};
}

plain! { |old, to|
    Ends<'a> => Ends(to.var(&old.0)),
    Domain<'a> => to.domain(old),
    SpanningTree => SpanningTree(old.0),
    Connected => Connected(old.0),
    StronglyConnected => StronglyConnected(old.0),
    Reachable => Reachable { ..*old },
    SteinerTree => SteinerTree(old.0),
    Acyclic<'a> => Acyclic(to.var(&old.0)),
    Orientation<'a> => Orientation { edges: old.edges, directed: to.var(&old.directed) },
    AllDifferent<'a> => AllDifferent { integers: to.slice(old.integers)?, has_literals: old.has_literals },
    Smallest<'a> => Smallest { domains: to.domains(old.domains)?, count: old.count },
    Cardinality<'a> => Cardinality {
        sizes: old.sizes,
        rows: to.slice(old.rows)?,
        choices: to.slice(old.choices)?,
        most: old.most,
    },
    Comparison<'a> => Comparison {
        left: to.domain(&old.left),
        relation: old.relation,
        right: to.domain(&old.right),
    },
    ComparedEnds<'a> => ComparedEnds {
        graph: to.var(&old.graph),
        integers: to.domains(old.integers)?,
        relation: old.relation,
    },
    Lookup<'a> => Lookup {
        index: to.domain(&old.index),
        table: to.domains(old.table)?,
        value: to.domain(&old.value),
        matches: to.var(&old.matches),
    },
    Lineage<'a> => Lineage {
        graph: to.var(&old.graph),
        upper: old.upper,
        lower: old.lower,
        is_ancestor: old.is_ancestor,
    },
    Loads<'a> => Loads {
        graph: to.var(&old.graph),
        demands: to.slice(old.demands)?,
        loads: to.slice(old.loads)?,
    },
    Accumulate<'a> => Accumulate {
        graph: to.var(&old.graph),
        walk: to.posted(to.handle(&old.graph)).walk(),
        growth: old.growth,
        amounts: to.slice(old.amounts)?,
        period: old.period,
        quantities: to.slice(old.quantities)?,
    },
    Sharing<'a> => {
        to.capacities = if old.capacities == UNLIMITED { UNLIMITED } else { to.slice(old.capacities)? };
        Sharing { whole: old.whole, first: old.first, runs: old.runs, capacities: to.capacities }
    },
    Negotiation<'a> => Negotiation {
        first: old.first,
        paths: old.paths,
        ends: to.slice(old.ends)?,
        capacities: to.capacities,
    },
}

impl<'a> Record<'a> for Limits<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let allowed = match self.allowed {
            Allowed::Between { low, high } => Allowed::Between { low: to.slice(low)?, high: to.slice(high)? },
            Allowed::Equal(integers) => Allowed::Equal(to.slice(integers)?),
            Allowed::Exactly { count, except } => Allowed::Exactly { count, except },
        };
        let graph = to.handle(&self.graph);
        let Posted { var, limits: older, .. } = *to.posted(graph);
        let limits = to.post(Limits { graph: var, tally: self.tally, allowed, older })?;
        to.model.amend(graph, |posted| posted.limits = Some(limits));
        Ok(())
    }
}

impl<'a> Record<'a> for Linear<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let (literals, integers) = (to.slice(self.literals)?, to.slice(self.integers)?);
        to.model.add_linear(&mut to.arena, literals, integers, self.total)
    }
}

impl<'a> Record<'a> for Weights<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let (&Self { graph, arcs, total, .. }, of_arc) = (self, to.slice(self.of_arc)?);
        let weights = to.post(Weights {
            graph,
            arcs,
            of_arc,
            total,
            older: to.posted(graph).weights,
            bound: self.bound,
        })?;
        to.model.amend(graph, |posted| posted.weights = Some(weights));
        Ok(())
    }
}

impl<'a> Record<'a> for Precedences<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let (graph, pairs, posted) = (self.graph, to.slice(self.pairs)?, *to.posted(self.graph));
        let walk = posted.walk().expect("the path that they were posted on");
        let precedences = to.post(Precedences { graph, walk, pairs, older: posted.precedences })?;
        to.model.amend(graph, |posted| posted.precedences = Some(precedences));
        Ok(())
    }
}

impl<'a> Record<'a> for Measure<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let Self { graph, characteristic, count, .. } = *self;
        let measure = to.post(Measure {
            graph,
            characteristic,
            count,
            propagators: self.propagators,
            older: to.posted(graph).measures,
        })?;
        to.model.amend(graph, |posted| posted.measures = Some(measure));
        Ok(())
    }
}

impl<'a> Record<'a> for Tree<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let tree = to.post(Tree {
            graph: self.graph,
            trees: to.domain(&self.trees),
            propagators: self.propagators,
        })?;
        to.model.set_shape(self.graph, Shape::Tree(tree));
        Ok(())
    }
}

impl<'a> Record<'a> for Circuit<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let (Self { graph, visit, .. }, open) = (*self, to.posted(self.graph).var);
        let (closed, kind) = match self.kind {
            Kind::Single => (open, Kind::Single),
            Kind::Path { first_end } => (to.rebuilt(&self.closed)?, Kind::Path { first_end }),
            Kind::Routes { depot, count } => (open, Kind::Routes { depot, count: to.slice(count)? }),
        };
        let circuit = to.post(Circuit { graph, closed, kind, visit, propagators: self.propagators })?;
        to.model.set_shape(graph, Shape::Circuit(circuit));
        Ok(())
    }
}
