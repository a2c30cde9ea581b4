//! Copying a model into another solver's memory.
//!
//! The two solvers have lifetimes of their own, so the compiler sees to it that no record points back. The copy is built
//! in the order of the original. A record then finds what it shares, a graph or the record before it, in the copy as it
//! stands, and no table of addresses is needed.

mod fields;

pub(super) use fields::record;
pub use fields::{Field, Plain, Record};

use super::error::{ErrorKind, Result};
use super::model::{IntegerRecord, Mark, Model};
use super::seal::Sealed;
use super::sections::STILL_OPEN;
use super::{Solver, State, USED_UP};
use crate::arena::{Arena, Carver, List};
use crate::store::{Cause, Event, Fact, Graph, GraphVar, Integer};
use crate::structure::Posted;
use crate::structure::domain::Domain;

/// A copy in the making.
pub struct Copier<'b> {
    pub model: Model<'b>,
    pub arena: Arena<'b>,
}

/// Either way in which a record names a graph.
pub trait Names {
    fn handle(&self, model: &Model) -> Graph;
}

impl Names for Graph {
    fn handle(&self, _: &Model) -> Graph {
        *self
    }
}

impl Names for GraphVar<'_> {
    /// Each graph has a run of arcs of its own, and a later graph a later one.
    fn handle(&self, model: &Model) -> Graph {
        Graph(model.graphs.partition_point(|it| it.var.arc_runs[0].id < self.arc_runs[0].id) as u32)
    }
}

impl<'b> Model<'b> {
    fn same_domain(&self, Domain { integer, values }: Domain) -> Domain<'b> {
        // One that was made outside its integer's section has no literals.
        Domain {
            integer,
            values: if values.is_empty() { &[] } else { self.integers[integer.0 as usize].values },
        }
    }
}

impl<'b> Copier<'b> {
    pub fn handle(&self, graph: impl Names) -> Graph {
        graph.handle(&self.model)
    }

    /// A graph with an adjacency of its own.
    fn rebuilt(&mut self, var: &GraphVar) -> Result<GraphVar<'b>> {
        let ends = (0..var.arcs).map(|arc| var.ends(arc));
        let adjacency = self.model.adjacency(&mut self.arena, var.directed, [var.nodes, var.arcs], ends)?;
        Ok(GraphVar { adjacency, node_runs: var.node_runs, arc_runs: var.arc_runs })
    }

    fn graph(&mut self, source: &Posted) -> Result {
        let GraphVar { node_runs, arc_runs, .. } = source.var;
        let var = match source.network {
            Some(network) => GraphVar { node_runs, arc_runs, ..self.model.graph(network)?.var },
            None => self.rebuilt(&source.var)?,
        };
        Ok(self
            .model
            .graphs
            .push(&mut self.arena, Posted { network: source.network, ..Posted::bare(var) })?)
    }

    /// Copies the notes on a graph. Its chains and its shape come with their records.
    fn notes(&mut self, graph: Graph, source: &Posted) {
        let Posted { origin, orientation, undirected, .. } = *source;
        self.model.amend(graph, |posted| *posted = Posted { origin, orientation, undirected, ..*posted });
    }

    /// Goes on until the copy is of the size `end`.
    fn extend(&mut self, source: &Model, end: Mark) -> Result {
        let start = self.model.mark();
        self.model.booleans = end.booleans;
        for run in start.runs..end.runs {
            self.model.runs.push(&mut self.arena, source.runs[run])?;
        }
        for integer in start.integers..end.integers {
            let IntegerRecord { min, max, values, is_view } = source.integers[integer];
            let values = values.copy(self)?;
            self.model.integers.push(&mut self.arena, IntegerRecord { min, max, values, is_view })?;
        }
        (start.graphs..end.graphs).try_for_each(|graph| self.graph(&source.graphs[graph]))?;
        (start.constraints..end.constraints).try_for_each(|record| source.constraints[record].copy(self))?;
        for clause in start.clauses..end.clauses {
            let facts = source.clauses[clause].copy(self)?;
            self.model.clauses.push(&mut self.arena, facts)?;
        }
        Ok(())
    }

    fn all(&mut self, source: &Model) -> Result {
        for section in source.closed_sections() {
            self.extend(source, section.start)?;
            self.model.set_switch(&mut self.arena, Some(section.switch))?;
            self.extend(source, section.end)?;
            section.views.iter().for_each(|(graph, view)| self.notes(*graph, view));
            self.model.set_switch(&mut self.arena, None)?;
        }
        self.extend(source, source.mark())?;
        (0..).zip(source.graphs.iter()).for_each(|(graph, posted)| self.notes(Graph(graph), posted));
        Ok(())
    }
}

impl Solver<'_> {
    /// Copies the model and the options into `target`, a solver without a model. The two then share nothing, and every
    /// handle has the same number in both.
    ///
    /// The copy is not sealed, so it can be added to. Of a sealed model it also has, as clauses, what holds for good:
    /// the facts assigned at level 0, the bounds that have moved there, and the clauses added since sealing. It has no
    /// levels, no search, no solution and no stop callback, and a search in progress here is not disturbed.
    ///
    /// [`buffer_size`](crate::buffer_size) gives a size for the target, with those counted among the clauses. If the
    /// copy does not fit, the error says how many bytes it needs, and none are taken.
    ///
    /// ```
    /// use core::mem::MaybeUninit;
    /// use secateur::{Fact, Solver};
    ///
    /// let mut copy = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let die = {
    ///     let mut buffer = [MaybeUninit::uninit(); 4096];
    ///     let mut solver = Solver::with_buffer(&mut buffer);
    ///     let die = solver.integer(1, 6)?;
    ///     solver.copy_into(&mut copy)?;
    ///     die
    /// };
    /// copy.clause([Fact::AtLeast(die, 5)])?;
    /// copy.seal()?;
    /// copy.count([])?;
    /// assert_eq!(copy.statistic("solutions")?, 2);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn copy_into(&self, target: &mut Solver<'_>) -> Result {
        self.read(|source| target.write(|target| source.copy_into(target)))
    }
}

impl State<'_> {
    fn copy_into(&self, target: &mut State) -> Result {
        USED_UP.unless(!self.is_used_up())?;
        STILL_OPEN.unless(self.model.switch().is_none())?;
        let is_new = !target.is_used_up() && target.sealed.is_none() && target.model.is_empty();
        ErrorKind::WrongPhase
            .because("the target of a copy must be a new solver, without a model")
            .unless(is_new)?;
        self.model.constraints.iter().try_for_each(|record| record.check_copy())?;

        let bytes = self.copy_bytes()?;
        let short =
            ErrorKind::OutOfMemory.because("out of memory: the bytes that the copy needs in its target are");
        let block = target.arena.take(bytes).map_err(|_| short.at(bytes))?.uninit(bytes);
        let mut copier = Copier { model: Model::new(), arena: Arena::over(block) };
        copier.all(&self.model)?;
        copier.model.has_late_facts = self.model.has_late_facts;
        self.late_clauses(|len, facts| {
            copier.model.has_late_facts = true;
            let facts =
                copier.arena.carve(|it| it.collect(len, |_| facts.next().expect("a counted fact")))?;
            Ok(copier.model.clauses.push(&mut copier.arena, facts)?)
        })?;
        (target.model, target.options) = (copier.model, self.options);
        Ok(())
    }

    /// No record takes more in the copy than it took here.
    fn copy_bytes(&self) -> Result<usize> {
        let built = if self.sealed.is_some() { self.outset.bytes } else { self.arena.used() };
        let mut clauses = self.model.clauses.len();
        let mut bytes = built - List::<&[Fact]>::bytes(clauses);
        self.late_clauses(|len, _| {
            (bytes, clauses) = (bytes.saturating_add(Carver::size_of::<Fact>(len)), clauses + 1);
            Ok(())
        })?;
        Ok(bytes.saturating_add(List::<&[Fact]>::bytes(clauses)))
    }

    /// Visits what has come to hold for good since sealing, as clauses with their lengths.
    fn late_clauses(&self, mut visit: impl FnMut(usize, &mut dyn Iterator<Item = Fact>) -> Result) -> Result {
        let Some(Sealed { engine, .. }) = &self.sealed else { return Ok(()) };
        if engine.has_failed_for_good() {
            return visit(0, &mut core::iter::empty());
        }
        // Merging at the root keeps each literal and their order, but forgets who first moved a bound.
        let (store, clauses) = (&engine.store, engine.clauses());
        let entries = (0..store.root_len()).map(|position| store.entry(position));
        let literals =
            entries.filter(|entry| matches!(entry.0, Event::Literal(_))).skip(self.outset.literals);
        let given = literals.filter(|entry| entry.1.propagator >= Cause::CLAUSE).map(|entry| entry.0.into());
        let bounds = (0..).map(Integer).zip(self.model.integers.iter()).flat_map(|(integer, record)| {
            let (min, max) = store.before(store.root_len()).bounds(integer);
            let lower = (min > record.min).then_some(Fact::AtLeast(integer, min));
            lower.into_iter().chain((max < record.max).then_some(Fact::AtMost(integer, max)))
        });
        given.chain(bounds).try_for_each(|fact| visit(1, &mut core::iter::once(fact)))?;
        let mut late = clauses.since(self.outset.clause_words);
        late.try_for_each(|clause| visit(clauses.facts(clause).count(), &mut clauses.facts(clause)))
    }
}
