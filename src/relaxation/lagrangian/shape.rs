//! What the relaxation asks of a shape.

use super::core::Core;
use super::edges::Edges;
use super::order::Order;
use super::parameters::{MANY_ROWS, Parameters};
use super::pool::Pool;
use super::state::State;
use crate::arena::Carver;
use crate::graph::cheapest::Cheapest;
use crate::graph::stop::Stoppable;
use crate::store::{Step, Store, View};

/// How hard to look for rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Those that the last solution breaks.
    Solution,
    /// Those that the average breaks.
    Average,
    Root,
}

/// What differs from one shape to the next, apart from its algorithms.
#[derive(Clone, Copy)]
pub struct Traits {
    /// Whether it has rows even if the graph has no other sums.
    pub has_rows: bool,
    /// Whether every sum of weights is worth a solve of its own, from both sides.
    pub bounds_each: bool,
    /// Whether it is the constraint's only whole-graph rule. It then always runs, and solves without rounding.
    pub is_exact: bool,
    /// Its parameters while the search is young.
    pub quick: &'static Parameters,
    /// It looks for rows every so many steps, unless this is 0.
    pub separates_every: u32,
    /// The rows that it may keep, and how many of them an edge is in.
    pub slots: usize,
    pub overlap: usize,
}

impl Traits {
    pub const PLAIN: Self = Self {
        has_rows: true,
        bounds_each: false,
        is_exact: false,
        quick: &MANY_ROWS,
        separates_every: 0,
        slots: 0,
        overlap: 0,
    };

    /// The same, with room for the blossom rows of so many nodes.
    pub fn with_blossoms(nodes: u32) -> Self {
        let nodes = nodes as usize;
        Self { slots: Pool::capacity(nodes), overlap: (nodes / 16).clamp(1, 16), ..Self::PLAIN }
    }
}

/// A shape without the rows that make it hard.
pub trait Shape: Send {
    fn start(&mut self, _store: &Store) {}

    /// Whether it is a relaxation of what is left.
    fn fits(&self, _store: &dyn View) -> bool {
        true
    }

    /// The same before a run, for which it may prepare.
    fn applies(&mut self, store: &Store) -> bool {
        self.fits(store)
    }

    /// The most edges at each node in any solution, where that is known.
    fn caps(&self) -> &[u32] {
        &[]
    }

    /// The precedences that every solution keeps.
    fn order(&self) -> Option<&Order<'_>> {
        None
    }

    /// Carves its solver. There is no store while measuring.
    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        store: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest>;

    /// The scratch space of the methods below.
    fn scratch(&self, edges: &Edges) -> usize;

    /// The range of a node's row.
    fn degree(&self, store: &dyn View, node: u32) -> [i64; 2];

    /// Whether the last solution, which keeps every row, has the constraint's shape.
    fn is_whole(&self, _core: &Core, _scratch: &mut Carver) -> bool {
        true
    }

    /// Adds broken rows to the pool.
    fn separate(
        &mut self,
        _state: &mut State,
        _store: &mut Store,
        _core: &Core,
        _scratch: &mut Carver,
        _depth: Depth,
    ) -> Stoppable {
        Ok(())
    }

    /// Solves the shape with its own rows exactly, where that is within reach, and deduces from it. The core is certified.
    fn exhaust(
        &mut self,
        _state: &mut State,
        _store: &mut Store,
        _core: &Core,
        _scratch: &mut Carver,
    ) -> Step {
        Ok(())
    }
}

/// Whether a tree has a node as a leaf. The relaxation keeps that limit without a multiplier.
pub fn is_leaf(caps: &[u32], node: u32) -> bool {
    caps.len() > 2 && caps[node as usize] == 1
}
