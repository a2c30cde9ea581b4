//! Some arcs of all parts, listed at both their ends.

use super::{Part, Side};
use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;

/// An arc seen from one end. It is no loop.
#[derive(Clone, Copy, Default)]
pub struct Spoke {
    /// Its other end, within the part.
    pub node: u32,
    pub arc: u32,
    pub column: u32,
    pub value: f32,
    pub leaves: bool,
}

pub struct Incidence<'a>(Rows<'a, Spoke>);

impl<'a> Incidence<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self(Rows::new(carver, nodes, 2 * arcs))
    }

    /// Takes arcs, each as its part's first node, its tail, and its spoke there.
    pub fn fill(&mut self, nodes: usize, arcs: impl Iterator<Item = (u32, u32, Spoke)> + Clone) {
        let both = |(first, tail, spoke): (u32, u32, Spoke)| {
            [(first + tail, spoke), (first + spoke.node, Spoke { node: tail, leaves: false, ..spoke })]
        };
        self.0.fill(
            nodes,
            Spoke::default(),
            arcs.filter(|(_, tail, spoke)| *tail != spoke.node).flat_map(both),
        );
    }

    #[inline]
    pub fn at(&self, part: &Part, node: u32) -> &[Spoke] {
        self.0.row(part.first_node + node)
    }

    /// Each arc of a part once, by its first node and how many it has.
    pub fn arcs(&self, first: u32, nodes: u32) -> impl Iterator<Item = ([u32; 2], Spoke)> + Clone {
        let leaving = move |node| self.0.row(first + node).iter().filter(|spoke| spoke.leaves);
        (0..nodes).flat_map(move |node| leaving(node).map(move |&spoke| ([node, spoke.node], spoke)))
    }

    /// Visits the arcs on one side of a set's cut, and returns how many it has looked at. `inside` is all false, and stays so.
    #[inline]
    pub fn cut(
        &self,
        (part, side, set): (&Part, Side, &[u32]),
        inside: &mut Stack<bool>,
        mut visit: impl FnMut(&Spoke),
    ) -> usize {
        let (counts, mut seen) = ([side != Side::Leaving, side != Side::Entering], 0);
        set.iter().for_each(|&node| inside[node as usize] = true);
        for spokes in set.iter().map(|&node| self.at(part, node)) {
            spokes
                .iter()
                .filter(|it| !inside[it.node as usize] && counts[usize::from(it.leaves)])
                .for_each(&mut visit);
            seen += 2 + spokes.len();
        }
        set.iter().for_each(|&node| inside[node as usize] = false);
        seen
    }
}
