//! What posting code leaves out when the size query runs it.
//!
//! A graph then has its true numbers of nodes and arcs, but no adjacency. What has an item for each of them, be it an
//! argument or a loop, has only the first few.

use crate::graph::Link;
use crate::solver::Solver;
use crate::solver::model::Model;
use crate::store::GraphVar;

/// No list in an abridged model is longer.
pub const LONGEST: usize = 18;

#[derive(Clone, Copy, Default)]
pub struct Abridged {
    /// The nodes and the arcs that lists and loops go over.
    pub few: [u32; 2],
    /// The true length of the next list of arcs.
    pub listed: Option<usize>,
    /// What the adjacencies would take.
    pub bytes: usize,
}

impl<'a> Model<'a> {
    /// The numbers of nodes and of arcs for posting code to loop over: all, unless the model is abridged.
    pub(in crate::solver) fn extent(&self, graph: &GraphVar) -> [u32; 2] {
        let [nodes, arcs] = self.abridged.map_or([u32::MAX; 2], |abridged| abridged.few);
        [graph.nodes.min(nodes), graph.arcs.min(arcs)]
    }

    /// The number of arcs that a list of the caller's stands for.
    pub(in crate::solver) fn listed(&mut self, len: usize) -> usize {
        self.abridged.as_mut().and_then(|abridged| abridged.listed.take()).unwrap_or(len)
    }

    /// The arcs at a port. In an abridged model, all are at node 0.
    pub(in crate::solver) fn row(&self, graph: &GraphVar<'a>, port: u32) -> &'a [Link] {
        let few = if graph.node_of(port) == 0 { self.extent(graph)[1] as usize } else { 0 };
        if self.abridged.is_some() { &[Link { arc: 0, node: 0 }; LONGEST][..few] } else { graph.row(port) }
    }
}

impl Solver<'_> {
    /// Has the next list of arcs stand for so many.
    pub(in crate::solver) fn listing(&mut self, arcs: usize) -> &mut Self {
        self.write(|state| state.model.abridged.iter_mut().for_each(|abridged| abridged.listed = Some(arcs)));
        self
    }
}
