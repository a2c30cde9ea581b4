//! What a model gives the search besides propagators: relaxations, branchers and heuristics.

use super::{Handle, Propagator};
use crate::arena::Carver;
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::store::{Fact, Goal, Halt, Literal, Objective, Solution, Store};

/// How a spanning tree with rows is filtered: as is fastest, or by a method of Brongniart, Dhaenens and Talbi (2007).
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    /// Multipliers and exact replacement costs, their CPD.
    #[default]
    Fastest,
    /// Multipliers, and one replacement for all edges: CDS.
    Simple,
    /// Exact replacement costs, and no multipliers: CPS.
    Primal,
}

/// What the relaxations are wanted for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    /// Bounds that are as good as pays.
    #[default]
    Proof,
    /// Their fractional points, which the search follows down to a solution.
    Dive,
    /// Nothing. The costly ones need not run.
    Rest,
}

/// What a driver asks of the relaxations. The default is a host's.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    pub goal: Option<Goal<'a>>,
    pub mode: Mode,
    /// The level to which the driver keeps coming back, so that a long ascent pays there.
    pub base: u32,
    /// Whether the search has gone on for so long that it is better off with the best bounds than with quick ones.
    pub is_long: bool,
    /// Whether one optimum is sought, with nothing assumed and no clause, in a model that is one graph's shape with sums and
    /// resources. A method that loses solutions, by dominance, can then solve it all. It does so on a copy of its own, and hands
    /// back only a bound and a candidate, so that nothing that it drops is lost to the store or to a learnt clause.
    pub is_alone: bool,
    pub method: Method,
    /// The position on the trail at which the assumptions end.
    pub assumed: u32,
    /// Whether the linear program has taken the goal over. The Lagrangian relaxations then rest.
    pub is_taken: bool,
}

impl Aim<'_> {
    pub fn objective(&self) -> Option<Objective> {
        self.goal.map(|goal| goal.objective)
    }
}

/// A propagator that bounds an objective, and fixes variables by their reduced costs.
pub trait Relaxation<'a>: Propagator {
    /// Takes a new aim, and returns whether it bounds the goal so well that the search should be built on it. An objective
    /// is dropped before the next one comes, and its terms must not be read after that.
    fn aim(&mut self, aim: &Aim<'a>) -> bool;

    /// If it serves the goal and is to take that over from the others, the work that the search had best do before.
    fn takeover(&self) -> Option<u64> {
        None
    }

    /// Works for about `budget` on a bound that rests only on the root and the assumptions, so that this may come between any two
    /// steps of the search. Gives `None` if it has no more to do.
    fn work_aside(&mut self, _store: &Store, _budget: u64) -> Option<Aside> {
        None
    }

    /// Tells it that the levels above `level` are gone.
    fn pop_to(&mut self, _level: u32) {}

    /// Visits the open literals that its solution takes, each with its share in the fractional point, in parts of 2²⁰.
    fn point(&mut self, _store: &mut Store, _scratch: &mut Carver, _visit: Visitor) -> Stoppable {
        Ok(())
    }
}

/// What [`Relaxation::work_aside`] has done.
pub struct Aside {
    pub work: u64,
    /// No solution has a lower cost.
    pub bound: Option<i64>,
}

pub type Visitor<'v> = &'v mut dyn FnMut(Literal, i32);

/// What a brancher or a heuristic gets from the search.
pub struct Context<'c> {
    /// It has room for what was declared by [`Installer::scratch`](super::Installer::scratch).
    pub scratch: Carver<'c>,
    pub random: &'c mut Random,
    pub request: Request<'c>,
}

/// Where the search stands.
#[derive(Clone, Copy, Default)]
pub struct Request<'r> {
    pub goal: Option<Goal<'r>>,
    pub best: Option<&'r Solution<'r>>,
    /// Whether the search means to exhaust this branch, so that a careful decision pays.
    pub is_proving: bool,
    /// Whether a short run begins, which had best differ from those before.
    pub is_restart: bool,
    /// Whether it takes a [`Branch::Candidate`].
    pub takes_candidates: bool,
}

/// A brancher's answer.
#[derive(Clone, Copy)]
pub enum Branch {
    /// An open fact. The search tries it, and then its negation.
    On(Fact),
    /// The heuristic with this number has a candidate at hand, which it assigns when it is run with a budget of 0.
    Candidate(u32),
    /// A leading brancher has failed while it looked ahead.
    Halted(Halt),
}

impl From<Literal> for Branch {
    fn from(literal: Literal) -> Self {
        Self::On(literal.into())
    }
}

pub trait Brancher: Send {
    /// Names the next decision, or leaves that to the next brancher. It is asked at a fixpoint, and mostly only while a Boolean is open.
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch>;

    /// Whether it is still asked once every Boolean is decided.
    fn decides_integers(&self) -> bool {
        false
    }
}

pub trait Heuristic: Send {
    /// Looks for a *candidate*, a solution or a part of one, with about `budget` work, and assigns it in the store.
    ///
    /// The search propagates it against the whole model, and takes it back if that fails. So it need not be right.
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable;

    /// Whether it seeks good solutions for this goal. Otherwise it is run only until there is a first one.
    fn optimises(&self, _goal: &Goal) -> bool {
        false
    }

    /// Whether it has a better solution at hand, so that a round is due at once.
    fn has_candidate(&self, _store: &Store) -> bool {
        false
    }
}

#[deny(clippy::missing_trait_methods)]
impl<B: Brancher> Brancher for Handle<'_, B> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        self.borrow_mut().decide(store, context)
    }

    fn decides_integers(&self) -> bool {
        self.borrow().decides_integers()
    }
}
