//! Colours a simple graph with one colour more than its largest degree (Vizing 1964), by fans (Misra and Gries 1992).
//! O(nm) at worst.

use super::Edges;
use super::palette::Palette;
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};

/// So many colours are tried for one that is free at both ends, before a fan is built.
const TRIES: usize = 48;

pub struct Vizing<'a> {
    palette: Palette<'a>,
    /// Each node's degree, and then a colour below which none is free there.
    lowest: &'a mut [u32],
    /// For each node, the edge for which it was last in a fan.
    fanned: &'a mut [u32],
    fan: Stack<'a, u32>,
}

impl<'a> Vizing<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        Self {
            palette: Palette::new(carver, nodes, edges, 0),
            lowest: carver.filled(nodes, 0),
            fanned: carver.filled(nodes, NONE),
            fan: carver.stack(nodes),
        }
    }

    /// Colours a graph without loops, and returns the colours. It runs once. If two edges are parallel, the later is the
    /// error.
    pub fn colour(&mut self, edges: &Edges) -> Result<&[u32], u32> {
        let (degree, mut random) = (edges.add_degrees(self.lowest), Random::new(0));
        self.palette.lay_out(self.lowest);
        self.palette.check_simple(edges)?;
        self.lowest.fill(0);
        for edge in 0..edges.count() {
            let ends = edges.ends(edge);
            let likely = ends.map(|end| self.free(end));
            let first = likely[0].max(likely[1]);
            let others = core::iter::repeat_with(|| first + random.below(degree + 1 - first));
            let mut tries =
                (first..=degree).take(TRIES).chain(others.take(TRIES.min((degree - first) as usize / 2)));
            match tries.find(|&colour| ends.iter().all(|&end| self.palette.at(end, colour) == NONE)) {
                Some(colour) => self.palette.paint(edges, edge, colour),
                None => self.turn_fan(edges, edge),
            }
        }
        Ok(self.palette.colours)
    }

    fn free(&mut self, node: u32) -> u32 {
        let lowest = &mut self.lowest[node as usize];
        while self.palette.at(node, *lowest) != NONE {
            *lowest += 1;
        }
        *lowest
    }

    fn release(&mut self, (node, colour): (u32, u32)) {
        self.lowest[node as usize] = self.lowest[node as usize].min(colour);
    }

    /// In a fan, each edge of the centre has a colour that is free at the far end of the one before.
    fn turn_fan(&mut self, edges: &Edges, first: u32) {
        let (centre, mut edge) = (edges.ends(first)[0], first);
        self.fan.clear();
        let colour = loop {
            let far = edges.across(edge, centre);
            self.fanned[far as usize] = first;
            self.fan.push(edge);
            let colour = self.free(far);
            edge = self.palette.at(centre, colour);
            if edge == NONE || self.fanned[edges.across(edge, centre) as usize] == first {
                break colour;
            }
        };
        // The exchange frees the colour at the centre. Up to the first far end that lacks it too, the fan is still one.
        let pair = [colour, self.free(centre)];
        let freed = self.palette.exchange(edges, centre, pair);
        self.release(freed);
        self.release((centre, colour));
        for place in 0..self.fan.len() {
            let edge = self.fan[place];
            if self.palette.at(edges.across(edge, centre), colour) == NONE {
                return self.palette.paint(edges, edge, colour);
            }
            let next = self.fan[place + 1];
            let passed = self.palette.strip(edges, next);
            self.release((edges.across(next, centre), passed));
            self.palette.paint(edges, edge, passed);
        }
    }
}
