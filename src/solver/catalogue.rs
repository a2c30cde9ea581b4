//! The constraints that go by a name in the Global Constraint Catalogue, each described by a graph.

use core::iter::repeat_n;

use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::{Model, keep};
use super::size::sample::{INTEGER, On, Sample, WIDEST};
use super::{Direction, Generator, Solver};
use crate::propagators::integers::comparison::Relation;
use crate::propagators::integers::comparison::Relation::{AtLeast, AtMost, Equal, NotEqual};
use crate::search::branching::shared_values::SharedValues;
use crate::store::{Graph, GraphVar, Integer, Literal};
use crate::structure::Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use crate::structure::total::Total;

record!(SharedValues<'a> { 0 });

impl Solver<'_> {
    /// Requires that `integers` take `count` different values. An empty list takes none.
    ///
    /// Sound, with Turán's bound on the count. n² arcs.
    ///
    /// ```
    /// let mut solver = secateur::Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let (dice, two) = ([(); 3].map(|()| solver.integer(1, 6).unwrap()), solver.integer(2, 2)?);
    /// solver.nvalue(dice, two)?;
    /// solver.seal()?;
    /// solver.count([])?;
    /// assert_eq!(solver.statistic("solutions")?, 90);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn nvalue(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        count: Integer,
    ) -> Result {
        self.whole([count], |solver| solver.count_values(integers.into_iter(), count))
    }

    /// Requires that some two of `integers` differ. With fewer than two there is no solution.
    ///
    /// Arc consistent, if no integer is listed twice. n arcs.
    pub fn not_all_equal(&mut self, integers: impl IntoIterator<Item = Integer, IntoIter: Clone>) -> Result {
        let integers = integers.into_iter();
        self.whole([], |solver| {
            // Round a ring, a value that changes must change back.
            let nodes = solver.length(integers.clone())?;
            let ends = (0..nodes).map(|node| [node, (node + 1) % nodes]);
            let ring =
                solver.build(|model, arena| model.add_listed(arena, true, nodes, nodes as usize, ends))?;
            let two = solver.integer(2, 2)?;
            solver.compare_ends(ring, integers, NotEqual)?;
            solver.describe(ring, Arcs, AtLeast, two)
        })
    }

    /// Requires that changing at most `cost` of `integers`, to any values, would make all different.
    ///
    /// Sound. n² arcs.
    pub fn soft_alldifferent_var(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        cost: Integer,
    ) -> Result {
        let integers = integers.into_iter();
        self.whole([cost], |solver| {
            let length = solver.length(integers.clone())?.into();
            let (values, changes) = (solver.integer(0, length)?, solver.integer(0, length)?);
            solver.count_values(integers, values)?;
            solver.sum([].into_iter(), [(values, 1), (changes, 1)].into_iter(), [length; 2], None)?;
            solver.build(|model, arena| model.compare(arena, changes, AtMost, cost))
        })
    }

    /// Requires that at most `cost` pairs of `integers` are equal.
    ///
    /// Sound. n (n − 1) / 2 arcs.
    pub fn soft_alldifferent_ctr(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        cost: Integer,
    ) -> Result {
        self.whole([cost], |solver| {
            let pairs = solver.compared(Generator::Pairs, integers.into_iter(), Equal)?;
            solver.describe(pairs, Arcs, AtMost, cost)
        })
    }

    /// Requires that `count` of `integers` have the relation to the next in the list.
    ///
    /// Sound. n − 1 arcs.
    pub fn change(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        relation: Relation,
        count: Integer,
    ) -> Result {
        self.whole([count], |solver| {
            let steps = solver.compared(Generator::Path, integers.into_iter(), relation)?;
            solver.describe(steps, Arcs, Equal, count)
        })
    }

    /// Requires that `count` of `integers` equal one of `others`, and `other_count` of `others` one of `integers`.
    ///
    /// Sound. An arc for each pair of an integer and another.
    pub fn common(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        others: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        count: Integer,
        other_count: Integer,
    ) -> Result {
        self.whole([count, other_count], |solver| {
            let matches = solver.matches(integers.into_iter(), others.into_iter())?;
            solver.describe(matches, Sources, Equal, count)?;
            solver.describe(matches, Sinks, Equal, other_count)
        })
    }

    /// Requires that none of `integers` equals one of `others`.
    ///
    /// Sound: the value of a fixed integer leaves the other list. An arc for each pair of an integer and another.
    pub fn disjoint(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        others: impl IntoIterator<Item = Integer, IntoIter: Clone>,
    ) -> Result {
        self.whole([], |solver| {
            let matches = solver.matches(integers.into_iter(), others.into_iter())?;
            let none = solver.integer(0, 0)?;
            solver.describe(matches, Arcs, Equal, none)
        })
    }

    /// Requires that two lists of one length are permutations of the numbers from 0, each the other's inverse:
    /// `successors[i]` is j exactly when `predecessors[j]` is i.
    ///
    /// At full effort it is arc consistent, if no integer is listed twice. n² arcs.
    pub fn inverse(
        &mut self,
        successors: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        predecessors: impl IntoIterator<Item = Integer, IntoIter: Clone>,
    ) -> Result {
        let (successors, predecessors) = (successors.into_iter(), predecessors.into_iter());
        self.whole([], |solver| {
            ErrorKind::BadArgument
                .because("there must be as many predecessors as successors")
                .unless(solver.length(successors.clone())? == solver.length(predecessors.clone())?)?;
            let graph = solver.permutation(successors)?;
            solver.tie(graph, predecessors, |graph, node| graph.head_port(node))
        })
    }

    /// Requires that `count` of `members` are true, and that those form `runs` unbroken stretches of the list.
    ///
    /// Sound. 2n − 1 arcs.
    pub fn group(
        &mut self,
        members: impl IntoIterator<Item = Literal, IntoIter: Clone>,
        runs: Integer,
        count: Integer,
    ) -> Result {
        let members = members.into_iter();
        self.whole([runs, count], |solver| {
            // Without its loop, a lone member would be no part of what is counted.
            let graph = solver.generate(Generator::PathWithLoops, solver.length(members.clone())?)?;
            solver.induce(graph, members)?;
            solver.describe(graph, Components, Equal, runs)?;
            solver.describe(graph, Nodes, Equal, count)?;
            // Each member but the last of a stretch has an arc to the next.
            solver.build(|model, arena| {
                let var = model.graph(graph)?.var;
                let steps = (0..model.extent(&var)[1])
                    .filter(|&arc| model.abridged.is_some() || var.ends(arc)[0] != var.ends(arc)[1]);
                let (steps, counts) = (steps.map(|arc| (var.arc(arc), 1)), [(count, -1), (runs, 1)]);
                let (literals, integers) = model.keep_terms(arena, steps, counts.into_iter())?;
                model.add_linear(arena, literals, integers, (Total::Between(0, 0), None))
            })
        })
    }

    /// Requires that a directed graph has no cycle among its kept nodes, and that `count` nodes are not kept.
    ///
    /// `kept` has a literal for each node, and arc `i` leads from `tails[i]` to `heads[i]`. A loop is a cycle, so its
    /// node is not kept. Sound: at full effort, a cycle fails as soon as its nodes are kept. It has the given arcs.
    pub fn cutset(
        &mut self,
        kept: impl IntoIterator<Item = Literal, IntoIter: Clone>,
        tails: &[u32],
        heads: &[u32],
        count: Integer,
    ) -> Result {
        let kept = kept.into_iter();
        self.whole([count], |solver| {
            let nodes = solver.length(kept.clone())?;
            let graph = solver.graph(Direction::Directed, nodes, tails, heads)?;
            solver.induce(graph, kept)?;
            // "As many strong components as nodes" says the same, but fails only once all are decided.
            solver.acyclic(graph)?;
            let [kept, _] = solver.runs(graph)?;
            let dropped = (0..kept.len).map(|node| (!kept.literal(node), 1));
            solver.sum(dropped, [(count, -1)].into_iter(), [0; 2], None)
        })
    }

    /// Requires that `successors` are a permutation of the numbers from 0, with `count` cycles. A number that is its
    /// own successor is a cycle.
    ///
    /// Sound, and at full effort arc consistent for being a permutation. n² arcs. For one cycle,
    /// [`circuit`](Self::circuit) is stronger and takes a sparse graph.
    pub fn cycle(
        &mut self,
        successors: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        count: Integer,
    ) -> Result {
        self.whole([count], |solver| {
            let graph = solver.permutation(successors.into_iter())?;
            solver.describe(graph, Components, Equal, count)?;
            solver.describe(graph, StrongComponents, Equal, count)
        })
    }
}

/// The parts that descriptions share.
impl Solver<'_> {
    fn length(&self, list: impl Iterator<Item: Listed>) -> Result<u32> {
        self.model(|model| model.length(list))
    }

    fn compared(
        &mut self,
        generator: Generator,
        integers: impl Iterator<Item = Integer> + Clone,
        relation: Relation,
    ) -> Result<Graph> {
        let graph = self.generate(generator, self.length(integers.clone())?)?;
        self.compare_ends(graph, integers, relation).map(|()| graph)
    }

    /// A graph with an arc from each of `integers` to each of `others`, chosen when they are equal.
    fn matches(
        &mut self,
        integers: impl Iterator<Item = Integer> + Clone,
        others: impl Iterator<Item = Integer> + Clone,
    ) -> Result<Graph> {
        self.compared(Generator::Product(self.length(integers.clone())?), integers.chain(others), Equal)
    }

    /// Both kinds of component are the values, but each has rules that the other lacks. Turán's bound needs the arcs.
    fn count_values(&mut self, integers: impl Iterator<Item = Integer> + Clone, count: Integer) -> Result {
        let graph = self.compared(Generator::Clique, integers.clone(), Equal)?;
        // Deciding the arcs, the search would find out far too late that there are too few values.
        self.build(|model, arena| {
            let [nodes, _] = model.extent(&model.graph(graph)?.var);
            let integers = keep(arena, integers.take(nodes as usize))?;
            model.post(arena, SharedValues(integers)).map(drop)
        })?;
        let arcs = self.integer(0, self.arc_count(graph)?.into())?;
        self.describe(graph, StrongComponents, Equal, count)?;
        self.describe(graph, Components, Equal, count)?;
        self.describe(graph, Arcs, Equal, arcs)
    }

    /// A graph whose chosen arcs lead from each node to its successor, and enter each node once.
    fn permutation(&mut self, successors: impl Iterator<Item = Integer> + Clone) -> Result<Graph> {
        let graph = self.generate(Generator::Clique, self.length(successors.clone())?)?;
        let (nodes, once) = (self.runs(graph)?[0].len, self.integer(1, 1)?);
        (0..nodes).try_for_each(|node| self.clause([self.node(graph, node)?.into()]))?;
        self.tie(graph, successors, |_, node| node)?;
        self.build(|model, arena| {
            // The integers of `tie` follow `once`.
            let heads = model.keep_domains(arena, (1..=nodes).map(|place| Integer(once.0 + place)))?;
            let counts = (0..nodes).map(|head| (head.into(), once));
            model.add_cardinality(arena, heads.iter().map(|head| head.values), counts, 1).map(|()| graph)
        })
    }

    /// Requires that each node's integer is the far end of the one chosen arc at a port of that node in a clique.
    ///
    /// The arcs are the values of a second integer, which equals the first. That says what a condition on each arc
    /// would, in a fraction of the memory, and keeps the first to the numbers of nodes.
    fn tie(
        &mut self,
        graph: Graph,
        integers: impl Iterator<Item = Integer>,
        port: fn(&GraphVar, u32) -> u32,
    ) -> Result {
        self.build(|model, arena| {
            let var = model.graph(graph)?.var;
            for (node, integer) in (0..model.extent(&var)[0]).zip(integers) {
                let row = model.row(&var, port(&var, node)).iter();
                let values = keep(arena, row.map(|link| (link.node.into(), var.arc(link.arc))))?;
                let far_end = model.add_view(arena, values)?;
                model.compare(arena, far_end, Equal, integer)?;
            }
            model.derive(graph, false);
            Ok(())
        })
    }

    /// Requires that a node is chosen exactly when its literal is true, and an arc exactly when its ends are.
    fn induce(&mut self, graph: Graph, literals: impl Iterator<Item = Literal>) -> Result {
        let [nodes, arcs] = self.runs(graph)?;
        self.write(|state| state.model.derive(graph, false));
        for (node, literal) in (0..nodes.len).map(|node| nodes.literal(node)).zip(literals) {
            self.clause([(!node).into(), literal.into()])?;
            self.clause([node.into(), (!literal).into()])?;
        }
        (0..arcs.len).try_for_each(|arc| {
            let [tail, head] = self.arc_ends(graph, arc)?;
            let ends = [tail].into_iter().chain((head != tail).then_some(head));
            self.condition(graph, arc, ends.map(|end| nodes.literal(end).into()))
        })
    }
}

/// A handle of a variable that can stand in a list.
trait Listed {
    fn check(self, model: &Model) -> Result;
}

impl Listed for Integer {
    fn check(self, model: &Model) -> Result {
        model.integer(self).map(drop)
    }
}

impl Listed for Literal {
    fn check(self, model: &Model) -> Result {
        model.literal(self)
    }
}

impl Model<'_> {
    /// Checks and counts the variables of a list. Too many come out as more nodes than any graph may have.
    fn length(&self, mut list: impl Iterator<Item: Listed>) -> Result<u32> {
        if self.abridged.is_some() {
            return Ok(list.size_hint().0 as u32);
        }
        list.try_fold(0u32, |length, variable| variable.check(self).map(|()| length.saturating_add(1)))
    }
}

/// The sample of a named constraint gets its list at the true length, and one more count if it names one.
macro_rules! named {
    ($name:literal $($more:literal)?, |$solver:ident, $list:ident, $count:pat_param| $call:expr) => {
        Sample(On::Nothing, concat!($name, " passed_values ", $name, ".variables" $(, " ", $name, ".", $more)?), |$solver, a| {
            let $list = a.variables(concat!($name, ".variables"));
            let $count = (a.count)(concat!($name $(, ".", $more)?));
            $call
        })
    };
}

pub const SAMPLES: &[Sample] = &[
    named!("nvalue", |solver, x, _| solver.nvalue(x, INTEGER)),
    named!("not_all_equal", |solver, x, _| solver.not_all_equal(x)),
    named!("soft_alldifferent_var", |solver, x, _| solver.soft_alldifferent_var(x, INTEGER)),
    named!("soft_alldifferent_ctr", |solver, x, _| solver.soft_alldifferent_ctr(x, INTEGER)),
    named!("change", |solver, x, _| solver.change(x, Equal, INTEGER)),
    named!("common" "others", |solver, x, others| solver.common(x, repeat_n(INTEGER, others), INTEGER, INTEGER)),
    named!("disjoint" "others", |solver, x, others| solver.disjoint(x, repeat_n(INTEGER, others))),
    named!("inverse", |solver, x, _| solver.inverse(x.clone(), x.map(|_| INTEGER))),
    named!("group", |solver, x, _| solver.group(x.map(|_| Literal(0)), INTEGER, WIDEST)),
    named!("cutset" "arcs", |solver, x, arcs| solver.listing(arcs).cutset(x.map(|_| Literal(0)), &[], &[], INTEGER)),
    named!("cycle", |solver, x, _| solver.cycle(x, INTEGER)),
];
