//! The separators: each finds rows of one family that a fractional point breaks.

pub mod capacity;
pub mod children;
mod clusters;
mod combs;
pub mod connection;
pub mod partition;
mod reachability;
mod spans;
pub mod trees;
pub mod walks;
pub mod windows;

use crate::arena::Carver;
use crate::graph::min_cut::MinCut;
use crate::rows::{Draft, Side};
use crate::store::Past;

/// A flow is counted in these parts.
const ONE: i32 = 1 << 20;
/// A row that is broken by less is not worth having.
const LEAST_VIOLATION: f32 = 0.01;
/// No more arcs a node of a point are looked at.
const ARCS_EACH: usize = 6;

/// Two of these fit into a number.
fn amount(value: f32) -> i32 {
    (value.min(512.0) * ONE as f32) as i32
}

fn min_cut<'s>(carver: &mut Carver<'s>, nodes: usize) -> MinCut<'s> {
    MinCut::new(carver, nodes, ARCS_EACH * nodes)
}

impl Draft<'_, '_> {
    /// Subtracts a multiple of each node's literal unless that is true, and returns how many are.
    fn less_optional(&mut self, nodes: &[u32], multiple: i32, view: &Past) -> i32 {
        let (graph, mut required) = (self.part().graph, 0);
        for &node in nodes {
            if view.is_true(graph.node(node)) {
                required += 1;
            } else {
                self.literal(graph.node(node), -multiple);
            }
        }
        required
    }

    /// The side on which to count a walk's visits to a set, and what one visit adds there. A closed walk leaves a set as often as it
    /// enters it.
    fn visits(&self) -> (Side, i32) {
        if self.part().is_symmetric { (Side::Both, 2) } else { (Side::Entering, 1) }
    }

    /// Adds a set of a walk, or its complement if that is smaller. `inside` is all false, and stays so.
    fn either_side(&mut self, set: &[u32], inside: &mut [bool]) -> &mut Self {
        let nodes = self.part().graph.nodes;
        if 2 * set.len() <= nodes as usize {
            return self.set(set.iter().copied());
        }
        set.iter().for_each(|&node| inside[node as usize] = true);
        self.set((0..nodes).filter(|&node| !core::mem::take(&mut inside[node as usize])))
    }
}
