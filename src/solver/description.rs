//! Describing a constraint by a graph: generating its arcs, and saying when each is chosen.

use super::Solver;
use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::Model;
use super::size::sample::{On, Sample};
use crate::propagators::integers::compared_ends::ComparedEnds;
use crate::propagators::integers::comparison::Relation;
use crate::store::{Fact, Graph, Integer};
use crate::structure::Origin;

record!(ComparedEnds<'a> { graph, integers, relation });

/// Which arcs a generated graph has. They are numbered by rising tail, and then by rising head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    /// One from each node to each, itself included.
    Clique,
    /// One from each node to each later one.
    Pairs,
    /// One from each node to the next.
    Path,
    /// Those of `Path`, and a loop at each node.
    PathWithLoops,
    /// One from each of so many first nodes to each of the others.
    Product(u32),
}

impl Generator {
    fn arcs(self, nodes: u64) -> u64 {
        match self {
            Self::Clique => nodes * nodes,
            Self::Pairs => nodes * nodes.saturating_sub(1) / 2,
            Self::Path => nodes.saturating_sub(1),
            Self::PathWithLoops => (2 * nodes).saturating_sub(1),
            Self::Product(first) => u64::from(first) * (nodes - u64::from(first)),
        }
    }

    fn heads(self, nodes: u32, tail: u32) -> core::ops::Range<u32> {
        match self {
            Self::Clique => 0..nodes,
            Self::Pairs => tail + 1..nodes,
            Self::Path => tail + 1..nodes.min(tail + 2),
            Self::PathWithLoops => tail..nodes.min(tail + 2),
            Self::Product(first) => first..if tail < first { nodes } else { first },
        }
    }
}

impl Solver<'_> {
    /// Adds a directed graph whose arcs follow a pattern. It is the first step in describing a constraint:
    ///
    /// 1. Make a graph with a node for each variable, by this or by [`graph`](Self::graph).
    /// 2. Say when its arcs are chosen, by [`compare_ends`](Self::compare_ends) or by a
    ///    [`condition`](Self::condition) on each.
    /// 3. Limit a [`characteristic`](Self::characteristic) of what is chosen.
    ///
    /// ```
    /// use secateur::{Characteristic, Generator, Relation, Solver};
    ///
    /// // Four digits that fall just once.
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let digits = [(); 4].map(|()| solver.integer(0, 9).unwrap());
    /// let (steps, one) = (solver.generate(Generator::Path, 4)?, solver.integer(1, 1)?);
    /// solver.compare_ends(steps, digits, Relation::Greater)?;
    /// solver.characteristic(steps, Characteristic::Arcs, Relation::Equal, one)?;
    /// solver.seal()?;
    /// solver.count([])?;
    /// assert_eq!(solver.statistic("solutions")?, 5280);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn generate(&mut self, generator: Generator, nodes: u32) -> Result<Graph> {
        self.build(|model, arena| {
            if let Generator::Product(first) = generator {
                let error =
                    ErrorKind::BadArgument.because("a product's first part is larger than all its nodes");
                error.at(first).unless(first <= nodes)?;
            }
            let arcs = generator.arcs(nodes.into()).try_into().unwrap_or(usize::MAX);
            let ends = (0..nodes).flat_map(|tail| generator.heads(nodes, tail).map(move |head| [tail, head]));
            let graph = model.add_listed(arena, true, nodes, arcs, ends)?;
            if generator == Generator::Clique {
                model.amend(graph, |posted| posted.origin = Origin::Clique);
            }
            Ok(graph)
        })
    }

    /// The number of a graph's nodes.
    pub fn node_count(&self, graph: Graph) -> Result<u32> {
        self.model(|model| Ok(model.graph(graph)?.var.nodes))
    }

    /// The number of a graph's arcs.
    pub fn arc_count(&self, graph: Graph) -> Result<u32> {
        self.model(|model| Ok(model.graph(graph)?.var.arcs))
    }

    /// The tail and the head of an arc.
    pub fn arc_ends(&self, graph: Graph, arc: u32) -> Result<[u32; 2]> {
        self.arc(graph, arc)?;
        self.model(|model| {
            Ok(if model.abridged.is_some() { [0, 1] } else { model.graph(graph)?.var.ends(arc) })
        })
    }

    /// Requires that an arc is chosen exactly when the integer of its tail has the relation to that of its head.
    /// `integers` has one for each node. An edge is taken the way it was given.
    ///
    /// Each arc is kept arc consistent with its two integers.
    pub fn compare_ends(
        &mut self,
        graph: Graph,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        relation: Relation,
    ) -> Result {
        let integers = integers.into_iter();
        self.build(|model, arena| {
            let var = model.graph(graph)?.var;
            model.one_each(integers.clone(), var.nodes)?;
            let integers = integers.take(model.extent(&var)[0] as usize);
            let integers = model.keep_domains(arena, integers)?;
            model.post(arena, ComparedEnds { graph: var, integers, relation })?;
            model.derive(graph, relation == Relation::Equal);
            Ok(())
        })
    }

    /// Requires that an arc is chosen exactly when all of `facts` hold. With none, it is chosen.
    pub fn condition(
        &mut self,
        graph: Graph,
        arc: u32,
        facts: impl IntoIterator<Item = Fact, IntoIter: Clone>,
    ) -> Result {
        let (facts, arc) = (facts.into_iter(), self.arc(graph, arc)?);
        self.build(|model, arena| {
            model.facts(facts.clone())?;
            facts.clone().try_for_each(|fact| model.add_clause(arena, [(!arc).into(), fact].into_iter()))?;
            model.add_clause(arena, facts.filter_map(Fact::negated).chain([arc.into()]))?;
            model.derive(graph, false);
            Ok(())
        })
    }
}

impl Model<'_> {
    /// Notes that arcs of a graph follow from other variables.
    pub(super) fn derive(&mut self, graph: Graph, is_equality: bool) {
        self.amend(graph, |posted| {
            posted.origin = match posted.origin {
                Origin::Clique if is_equality => Origin::Equivalence,
                Origin::Equivalence => Origin::Equivalence,
                _ => Origin::Conditions,
            }
        });
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::Graph, "compare_ends passed_values", |solver, a| {
        solver.compare_ends(a.graph, a.integers("nodes"), Relation::Less)
    }),
    Sample(On::Graph, "condition condition_facts", |solver, a| {
        solver.condition(a.graph, 0, a.facts("condition_facts"))
    }),
];
