//! One real call of a posting function, in a small abridged model on the stack, and what it adds to that model.

use core::iter::repeat_n;
use core::mem::MaybeUninit;

use super::Count;
use super::abridged::{Abridged, LONGEST};
use super::usage::Usage;
use crate::engine::Uses;
use crate::solver::error::Result;
use crate::solver::model::IntegerRecord;
use crate::solver::{Direction, Solver};
use crate::store::{Fact, Graph, Integer, Literal};
use crate::structure::{Degree, Visit};

/// The largest abridged model fits in so many bytes. If one does not, the query is out of memory.
const ROOM: usize = 16 << 10;

/// How the size query calls a posting function: on what, for which keys, and with which arguments.
///
/// The first key counts the calls. Each other counts the items of a list: of the longest if it has a dot, and else of
/// all calls together. The arguments are those that take the most memory.
pub struct Sample(pub On, pub &'static str, pub fn(&mut Solver, &Args) -> Result);

#[derive(Clone, Copy, PartialEq)]
pub enum On {
    /// It needs no graph, or makes its own.
    Nothing,
    /// A graph, with the weights, sums and limits that have been counted.
    Graph,
    /// The same, but only a graph's first call takes much.
    GraphOnce,
    /// The same, and it gives the graph a shape.
    GraphAsShape,
    /// A graph with a shape, which it orients.
    Shape,
    /// The orientation of such a graph.
    Orientation,
}

impl Sample {
    pub fn keys(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.1.split(' ')
    }

    pub fn key(&self) -> &'static str {
        self.keys().next().expect("a key for the calls")
    }
}

/// All that a call's memory may depend on.
#[derive(Clone, Copy)]
pub struct Args<'c> {
    pub count: Count<'c>,
    pub uses: Uses,
    /// Whether the model has any that a clause or a sum could hold.
    pub has_integers: bool,
    /// The abridged length of each list, by its key.
    pub lengths: &'c [(&'static str, usize)],
    pub graph: Graph,
    /// The direction and the arcs of that graph.
    pub kind: (Direction, usize),
    /// Which nodes a walk on it takes.
    pub visit: Visit,
    /// A call that has been made before.
    pub after: Option<&'c Sample>,
}

/// An integer without value literals.
pub const INTEGER: Integer = Integer(0);
/// One with the literals that the sample's own key counts, be that `passed_values` or another.
pub const PASSED: Integer = Integer(1);
/// One with all the model's `values`.
pub const WIDEST: Integer = Integer(2);

static VALUES: [(i64, Literal); LONGEST] = {
    let (mut values, mut place) = ([(0, Literal(0)); LONGEST], 0);
    while place < LONGEST {
        (values[place].0, place) = (place as i64, place + 1);
    }
    values
};

impl Args<'_> {
    /// The abridged length of a list. Those with an item for each node or arc have the keys `nodes` and `arcs`.
    pub fn len(&self, key: &str) -> usize {
        self.lengths.iter().find(|length| length.0 == key).map_or(0, |length| length.1)
    }

    /// As many of `items` as a list has.
    pub fn table<T>(&self, key: &str, items: &'static [T; LONGEST]) -> &'static [T] {
        &items[..self.len(key)]
    }

    /// Different values, each with a literal.
    pub fn values(&self, key: &str) -> &'static [(i64, Literal)] {
        &VALUES[..self.len(key)]
    }

    /// Different literals.
    pub fn literals(&self, key: &str) -> impl Iterator<Item = Literal> + Clone + use<> {
        (0..self.len(key) as u32).map(|boolean| Literal::new(boolean, true))
    }

    pub fn facts(&self, key: &str) -> impl Iterator<Item = Fact> + Clone + use<> {
        repeat_n(if self.has_integers { Fact::AtLeast(INTEGER, 1) } else { Literal(0).into() }, self.len(key))
    }

    /// The first is [`PASSED`].
    pub fn integers(&self, key: &str) -> impl Iterator<Item = Integer> + Clone + use<> {
        [PASSED].into_iter().chain(repeat_n(INTEGER, LONGEST)).take(self.len(key))
    }

    /// Integers at their true number, from which a named constraint makes its graph.
    pub fn variables(&self, key: &str) -> impl Iterator<Item = Integer> + Clone + use<> {
        let passed = (self.count)("passed_values").min(1);
        repeat_n(PASSED, passed).chain(repeat_n(INTEGER, (self.count)(key).saturating_sub(passed)))
    }

    /// Posts what another constraint on the graph may be fused with.
    fn surround(&self, solver: &mut Solver) -> Result {
        let graph = self.graph;
        (0..self.len("weight")).try_for_each(|_| solver.weight(graph, &[0]).map(drop))?;
        let arcs = solver.model(|model| model.graph(graph).map(|posted| posted.var.arc_runs[0]))?;
        for sum in 0..self.len("linear") {
            // Two arcs put a sum on the graph, and any other term takes more than one on an arc.
            let others = self.literals(if sum == 0 { "terms" } else { "" });
            let terms = (0..arcs.len.min(2)).map(|arc| arcs.literal(arc)).chain(others);
            let integer = (self.has_integers && sum == 0).then_some((INTEGER, 1));
            solver.linear(terms.map(|literal| (literal, 1)), integer, 0, 0)?;
        }
        let is_limited = (self.count)("degree_limits") + (self.count)("degrees") > 0;
        if is_limited {
            solver.degrees(graph, Degree::Total, repeat_n(INTEGER, self.len("degrees")))
        } else {
            Ok(())
        }
    }

    /// Orients the graph's shape. A path is fused with precedences, so it gets some if any are counted.
    pub fn orient(&self, solver: &mut Solver) -> Result<Graph> {
        if (self.count)("precedences") > 0 {
            _ = solver.precedences(self.graph, []);
        }
        solver.orientation(self.graph)
    }

    /// A later shape takes the orientation from its graph, which then keeps all that it would have left to that.
    pub fn reshape(&self, solver: &mut Solver) -> Result {
        let shapes = super::samples().filter(|it| it.0 == On::GraphAsShape).map(|it| (self.count)(it.key()));
        let may_follow = shapes.sum::<usize>() > 1;
        solver.build(|model, _| {
            model.amend(self.graph, |posted| _ = posted.orientation.take_if(|_| may_follow));
            Ok(())
        })
    }

    /// What a call adds, and the nodes and arcs of the newest graph.
    pub fn measure(mut self, Sample(on, _, post): &Sample) -> Result<(Usage, [usize; 2])> {
        let buffer = &mut [MaybeUninit::uninit(); ROOM];
        let solver = &mut Solver::with_buffer(buffer);
        let passed = self.lengths.iter().find(|length| length.0 != "values" && length.0.ends_with("values"));
        solver.build(|model, arena| {
            let few = ["nodes", "arcs"].map(|key| self.len(key) as u32);
            model.abridged = Some(Abridged { few, ..Abridged::default() });
            for values in ["", passed.map_or("", |length| length.0), "values"].map(|key| self.values(key)) {
                model.add_integer(arena, IntegerRecord { min: 0, max: 1, values, is_view: true })?;
            }
            model.add_booleans(LONGEST)
        })?;
        if *on != On::Nothing {
            let ((direction, arcs), nodes) = (self.kind, (self.count)("nodes") as u32);
            self.graph = solver.listing(arcs).graph(direction, nodes, &[], &[])?;
            self.surround(solver)?;
            if direction == Direction::Directed && (self.count)("precedences") > 0 && nodes > 0 {
                solver.path(self.graph, Visit::Chosen, &[0], &[0]).and_then(|_| self.orient(solver))?;
            }
        }
        self.after.map_or(Ok(()), |earlier| earlier.2(solver, &Self { after: None, ..self }))?;
        if *on == On::Orientation {
            self.graph = self.orient(solver)?;
        }
        let before = solver.read(|state| Usage::of(state, self.uses));
        post(solver, &self)?;
        solver.read(|state| {
            let (after, newest) = (Usage::of(state, self.uses), state.model.graphs.iter().last());
            let extent = newest.map_or([0; 2], |it| [it.var.nodes as usize, it.var.arcs as usize]);
            Ok((after.minus(before).with_scratch_of(after), extent))
        })
    }
}
