//! A partial colouring that tells each node's edge of a colour: a hash table for each node, at most half full.

use super::Edges;
use crate::arena::Carver;
use crate::graph::{NONE, hash};

/// Stands for the edge of a colour that a node may not have.
pub const BARRED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Slot {
    colour: u32,
    edge: u32,
}

const EMPTY: Slot = Slot { colour: NONE, edge: NONE };

pub struct Palette<'a> {
    /// Each edge's colour, or `NONE`.
    pub colours: &'a mut [u32],
    starts: &'a mut [usize],
    slots: &'a mut [Slot],
}

/// The place of a colour, or the empty one where it would go.
#[inline]
fn find(table: &[Slot], colour: u32) -> usize {
    hash::probe(table, hash::of_u32(colour), |slot| slot.colour != colour && slot.colour != NONE)
}

impl<'a> Palette<'a> {
    /// `barred` is the number of colours that are barred, at all nodes together.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize, barred: usize) -> Self {
        Self {
            colours: carver.filled(edges, NONE),
            starts: carver.filled(nodes + 1, 0),
            slots: carver.filled(
                edges.saturating_mul(2).saturating_add(barred).saturating_mul(2).saturating_add(nodes),
                EMPTY,
            ),
        }
    }

    /// Gives each node room for its edges and its barred colours.
    pub fn lay_out(&mut self, entries: &[u32]) {
        (0..entries.len())
            .for_each(|node| self.starts[node + 1] = self.starts[node] + 2 * entries[node] as usize + 1);
    }

    fn table(&mut self, node: u32) -> &mut [Slot] {
        &mut self.slots[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// A node's edge of a colour, `BARRED` or `NONE`.
    #[inline]
    pub fn at(&self, node: u32, colour: u32) -> u32 {
        let table = &self.slots[self.starts[node as usize]..self.starts[node as usize + 1]];
        table[find(table, colour)].edge
    }

    pub fn put(&mut self, node: u32, colour: u32, edge: u32) {
        let table = self.table(node);
        table[find(table, colour)] = Slot { colour, edge };
    }

    /// Closes the gap with the later slots that belong at or before it.
    fn remove(&mut self, node: u32, colour: u32) {
        let table = self.table(node);
        let (len, mut gap) = (table.len(), find(table, colour));
        let behind =
            |place: usize, other: usize| if other <= place { place - other } else { place + len - other };
        for place in (gap + 1..len).chain(0..gap) {
            if table[place].colour == NONE {
                break;
            }
            if behind(place, hash::home(hash::of_u32(table[place].colour), len)) >= behind(place, gap) {
                (table[gap], gap) = (table[place], place);
            }
        }
        table[gap] = EMPTY;
    }

    /// Fails with the later of two parallel edges. The tables are empty before and after.
    pub fn check_simple(&mut self, edges: &Edges) -> Result<(), u32> {
        for edge in 0..edges.count() {
            let [a, b] = edges.ends(edge);
            if self.at(a.min(b), a.max(b)) != NONE {
                return Err(edge);
            }
            self.put(a.min(b), a.max(b), edge);
        }
        self.slots.fill(EMPTY);
        Ok(())
    }

    /// Gives an edge without a colour one that is free at both ends.
    pub fn paint(&mut self, edges: &Edges, edge: u32, colour: u32) {
        self.colours[edge as usize] = colour;
        edges.ends(edge).into_iter().for_each(|end| self.put(end, colour, edge));
    }

    /// Takes an edge's colour off, and returns it.
    pub fn strip(&mut self, edges: &Edges, edge: u32) -> u32 {
        let colour = core::mem::replace(&mut self.colours[edge as usize], NONE);
        edges.ends(edge).into_iter().for_each(|end| self.remove(end, colour));
        colour
    }

    /// The edges of the chain that leaves `node` by the first of two colours and goes on by each in turn, with the node
    /// that each leads to. The second colour is free at `node`.
    pub fn chain(&self, edges: &Edges, mut node: u32, pair: [u32; 2]) -> impl Iterator<Item = (u32, u32)> {
        pair.into_iter().cycle().map_while(move |colour| {
            let edge = Some(self.at(node, colour)).filter(|&edge| edge < BARRED)?;
            node = edges.across(edge, node);
            Some((edge, node))
        })
    }

    /// Exchanges the colours along such a chain, whose far end can take the other. Returns that end, and the colour that
    /// is now free there.
    pub fn exchange(&mut self, edges: &Edges, mut node: u32, [mut old, mut new]: [u32; 2]) -> (u32, u32) {
        let mut edge = self.at(node, old);
        if edge == NONE {
            return (node, new);
        }
        self.remove(node, old);
        self.put(node, new, edge);
        loop {
            self.colours[edge as usize] = new;
            node = edges.across(edge, node);
            let next = self.at(node, new);
            if next == NONE {
                self.remove(node, old);
                self.put(node, new, edge);
                return (node, old);
            }
            self.put(node, new, edge);
            self.put(node, old, next);
            (edge, old, new) = (next, new, old);
        }
    }
}
