//! What the relaxation asks of the heuristic that goes with its shape.

use super::Shape;
use super::core::Core;
use super::edges::Edges;
use super::state::State;
use crate::arena::Carver;
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::store::Store;

/// A Lagrangian heuristic, which turns the relaxation's solution into one of the constraint.
pub trait Repair: Sync {
    /// The scratch space that it needs.
    fn scratch(&self, edges: &Edges) -> usize;

    /// Looks for a good solution near the certified one, and offers it to the state.
    fn repair(&self, solved: Solved, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable;
}

/// For a shape that has none.
impl Repair for () {
    fn scratch(&self, _: &Edges) -> usize {
        0
    }

    fn repair(&self, _: Solved, _: &mut Store, _: &mut Carver, _: Trial) -> Stoppable {
        Ok(())
    }
}

/// A relaxation with its certified core.
pub struct Solved<'r, 'a, 's> {
    pub shape: &'r dyn Shape,
    pub state: &'r mut State<'a>,
    pub core: &'r Core<'s>,
}

/// What a heuristic may spend.
pub struct Trial<'r> {
    pub random: &'r mut Random,
    /// The work, or `None` for a quick look at a node of the search.
    pub budget: Option<u64>,
}
