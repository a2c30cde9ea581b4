//! The fixed arcs of a graph, listed by node.

use core::ops::Range;

use super::NONE;
use crate::arena::Carver;

const BATCH: usize = 32;

/// An arc seen from one end, with the node at its other end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub arc: u32,
    pub node: u32,
}

impl Link {
    /// No arc, to no node.
    pub const NONE: Self = Self { arc: NONE, node: NONE };
}

/// A multigraph whose arcs keep the caller's numbering. Each row lists its arcs in rising order.
///
/// A *port* is a row of a node. A directed graph has two a node: port `v` holds the arcs out of
/// `v`, and port `nodes + v` those into it. An undirected graph has one, where a loop stands once.
/// One more row lists all loops.
#[derive(Clone, Copy)]
pub struct Adjacency<'a> {
    pub nodes: u32,
    pub arcs: u32,
    pub directed: bool,
    ends: &'a [[u32; 2]],
    starts: &'a [u32],
    links: &'a [Link],
}

impl<'a> Adjacency<'a> {
    /// `ends` gives the tail and head of each arc, and `loops` is at least the number of loops.
    pub fn new(
        carver: &mut Carver<'a>,
        (nodes, arcs, loops): (u32, u32, u32),
        directed: bool,
        ends: impl FnMut(usize) -> [u32; 2],
    ) -> Self {
        let mut graph = Self { nodes, arcs, directed, ends: &[], starts: &[], links: &[] };
        graph.ends = carver.collect(arcs as usize, ends);
        let starts = carver.filled(graph.ports() as usize + 2, 0u32);
        let links = carver.filled(2 * arcs as usize + loops as usize, Link { arc: 0, node: 0 });
        if carver.is_measuring() {
            return graph;
        }
        graph.each_link(0..arcs as usize, |row, _| starts[row] += 1);
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        // With a batch of places at hand, the cache misses of a large graph overlap. That halves its time.
        for first in (0..arcs as usize).step_by(BATCH).rev() {
            let (batch, mut places, mut count) =
                (first..(first + BATCH).min(arcs as usize), [0; 3 * BATCH], 0);
            graph.each_link(batch.clone(), |row, _| {
                starts[row] -= 1;
                (places[count], count) = (starts[row], count + 1);
            });
            let mut places = places.iter();
            graph.each_link(batch, |_, link| {
                places.next().into_iter().for_each(|&place| links[place as usize] = link)
            });
        }
        Self { starts, links, ..graph }
    }

    /// Visits the entries of some arcs in every row, by falling arc.
    fn each_link(&self, arcs: Range<usize>, mut visit: impl FnMut(usize, Link)) {
        for (arc, &[tail, head]) in arcs.clone().zip(&self.ends[arcs]).rev() {
            let arc = arc as u32;
            visit(tail as usize, Link { arc, node: head });
            if self.directed || tail != head {
                visit(self.head_port(head) as usize, Link { arc, node: tail });
            }
            if tail == head {
                visit(self.ports() as usize, Link { arc, node: tail });
            }
        }
    }

    pub fn ports(&self) -> u32 {
        self.nodes << u32::from(self.directed)
    }

    /// The port by which arcs enter `node`. They leave it by port `node`.
    pub fn head_port(&self, node: u32) -> u32 {
        if self.directed { self.nodes + node } else { node }
    }

    pub fn node_of(&self, port: u32) -> u32 {
        if port < self.nodes { port } else { port - self.nodes }
    }

    /// The other port of the same node. Any other row is its own twin.
    pub fn twin(&self, port: u32) -> u32 {
        match port {
            _ if port >= self.ports() => port,
            _ if port < self.nodes => self.head_port(port),
            _ => self.node_of(port),
        }
    }

    /// The port at the far end of a link of `port`.
    pub fn across(&self, port: u32, link: Link) -> u32 {
        if port < self.nodes { self.head_port(link.node) } else { link.node }
    }

    /// The tail and the head.
    pub fn ends(&self, arc: u32) -> [u32; 2] {
        self.ends[arc as usize]
    }

    pub fn row(&self, port: u32) -> &'a [Link] {
        &self.links[self.starts[port as usize] as usize..self.starts[port as usize + 1] as usize]
    }

    /// The arcs out of `node`, or all its edges.
    pub fn leaving(&self, node: u32) -> &'a [Link] {
        self.row(node)
    }

    /// The arcs into `node`, or all its edges.
    pub fn entering(&self, node: u32) -> &'a [Link] {
        self.row(self.head_port(node))
    }

    /// The arcs at `node` in either direction, with each loop once.
    pub fn incident(&self, node: u32) -> impl Iterator<Item = Link> + Clone + use<'a> {
        let entering = if self.directed { self.entering(node) } else { &[] };
        self.leaving(node).iter().chain(entering.iter().filter(move |link| link.node != node)).copied()
    }

    pub fn loops(&self) -> &'a [Link] {
        self.row(self.ports())
    }

    /// The most entries that the rows of one direction hold together.
    pub fn links(&self) -> usize {
        (self.arcs as usize) << u32::from(!self.directed)
    }
}
