//! Local search: simulated annealing over the whole model, on arrays of its own.
//!
//! Each graph whose structure presolve knows is one *part*, with [`Moves`] that keep that structure. All other limits are
//! soft: what breaks one pays a [`Penalty`], whose weight rises while it is broken. The model's clauses and sums are such
//! [`Rows`], and they tie the parts together. What it finds is only a candidate, which the engine checks.
//!
//! It counts in `f64`, by operations that give the same bits on every target.

mod annealing;
mod conditions;
mod driver;
mod penalty;
mod rows;
mod step;

pub use annealing::{Annealing, Cooling};
pub use driver::{LocalSearch, LocalSizes, Show, Slice};
pub use penalty::Penalty;
pub use rows::{Lag, Rows};

use crate::arena::Stack;
use crate::graph::Random;
use crate::graph::stop::{Stop, Stoppable};
use crate::store::{Fact, Goal, GraphVar, Integer, Literal, Past, Run};

/// The search as it began: the root and the assumptions. The limit on the cost is no part of it.
#[derive(Clone, Copy)]
pub struct Setting<'s> {
    /// Its terms may leave out a part of the objective.
    pub goal: Option<Goal<'s>>,
    pub view: Past<'s>,
    /// Whether the model has any clause or sum that limits its solutions.
    pub has_sides: bool,
    pub stop: &'s Stop<'s>,
}

impl Setting<'_> {
    /// [`Goal::cost_of`], or 0 without a goal.
    #[inline]
    pub fn cost_of(&self, literal: Literal) -> f64 {
        self.goal.map_or(0.0, |goal| goal.cost_of(literal) as f64)
    }

    /// The same for [`Goal::rate_of`].
    pub fn rate_of(&self, integer: Integer) -> f64 {
        self.goal.map_or(0.0, |goal| goal.rate_of(integer) as f64)
    }
}

/// A constraint as the local search is shown it. Its limits are a least and a greatest sum.
pub enum Side<'s, 'a> {
    /// It has a weight for each Boolean of the run, or one for all.
    Weights(Run, &'a [i64], [i128; 2]),
    Sum(Sum<'s>),
    Clause(&'s mut dyn Iterator<Item = Fact>),
}

#[derive(Clone, Copy)]
pub struct Sum<'s> {
    pub literals: &'s [(Literal, i64)],
    pub integers: &'s [(Integer, i64)],
    pub limits: [i128; 2],
    pub has_objective: bool,
}

/// An integer whose value follows from a part's solution.
#[derive(Clone, Copy)]
pub struct Quantity {
    /// The part's number for it.
    pub index: u32,
    /// What one node typically adds to it.
    pub unit: f64,
}

/// What the parts have in common.
pub struct Trial<'a> {
    /// A part tells these of each Boolean that it changes.
    pub rows: Rows<'a>,
    pub random: Random,
    /// Counted as the store's is.
    pub work: u64,
    /// It has room for each node of each part.
    pub pending: Stack<'a, Pending>,
}

/// A node that is left out for now. It goes back in where that is cheapest, or one that a row takes in its place does.
#[derive(Clone, Copy)]
pub struct Pending {
    pub node: Literal,
    /// Otherwise it stays out unless that costs more.
    pub is_forced: bool,
    /// The highest is first.
    pub priority: f32,
}

/// The order in which pending nodes are inserted.
#[derive(Clone, Copy)]
pub enum Order {
    Random,
    Largest,
    Farthest,
    Nearest,
}

impl Order {
    pub fn priority(self, size: f32, remoteness: f32, random: &mut Random) -> f32 {
        let key = match self {
            Self::Random => 0.0,
            Self::Largest => size,
            Self::Farthest => remoteness,
            Self::Nearest => -remoteness,
        };
        key + random.word() as f32 / u32::MAX as f32 / 64.0
    }
}

/// A part's solution, without what the rows charge for it.
#[derive(Clone, Copy, Default)]
pub struct Score {
    pub cost: f64,
    pub penalty: f64,
    pub is_feasible: bool,
}

/// A solution for one graph, and the ways to change it.
///
/// One step calls `perturb`, then `price` and `insert` for the pending nodes, then `score`, and last `conclude`.
pub trait Moves: Send {
    /// The graph that it assigns, and the edges that this orients, if it does.
    fn graph(&self) -> (GraphVar<'_>, Run);

    /// If it has anything to offer, the work that the complete search had best do first. Of several on the same nodes, the
    /// latest that has is taken.
    fn serves(&self, setting: &Setting) -> Option<u64>;

    /// How to anneal while it is the only part, if not in the usual way.
    fn cooling(&self) -> Option<Cooling> {
        None
    }

    /// Reads the model, and starts from a solution that chooses nothing. Returns what a node typically adds to the cost.
    /// After a stop it is called again.
    fn load(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64>;

    /// Reads the bounds of integers anew, as the limit on an objective that it cannot see has left them. Returns whether
    /// any has moved.
    fn narrow(&mut self, _view: &Past, _trial: &mut Trial) -> bool {
        false
    }

    /// Whether an integer is one of its quantities, once it is loaded.
    fn locate(&self, _integer: Integer) -> Option<Quantity> {
        None
    }

    /// The least and the greatest value that a quantity can have, in the solution that was last scored.
    fn span(&self, _quantity: u32) -> [f64; 2] {
        [f64::MIN, f64::MAX]
    }

    /// Builds a first solution, or makes its nodes pending. That is always kept.
    fn construct(&mut self, trial: &mut Trial);

    /// Takes the solution in which these Booleans of its graph are true, and no others.
    fn adopt(&mut self, chosen: &[Literal], trial: &mut Trial);

    /// Makes a random change, at the node `near` if there is one.
    fn perturb(&mut self, near: Option<u32>, trial: &mut Trial);

    /// The cheapest place for a node that is left out, with all that it would add, the rows' charge included.
    fn price(&mut self, _node: u32, _trial: &mut Trial) -> Option<(f64, u32)> {
        None
    }

    fn insert(&mut self, _node: u32, _place: u32, _trial: &mut Trial) {}

    fn score(&mut self, trial: &mut Trial) -> Score;

    /// Keeps the changes of this step, or takes them back.
    fn conclude(&mut self, keeps: bool, trial: &mut Trial);

    /// [Adapts](Penalty::adapt) its penalties. It is told whether the whole solution is feasible.
    fn reweigh(&mut self, _is_feasible: bool, _trial: &mut Trial) {}

    /// Lists the true Booleans of its graph.
    fn list(&self, chosen: &mut Stack<Literal>);
}

/// Unlike `f64::max`, these are one instruction.
#[inline]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// How far a value lies outside a range.
#[inline]
pub fn excess(value: f64, [low, high]: [f64; 2]) -> f64 {
    max(max(value - high, low - value), 0.0)
}
