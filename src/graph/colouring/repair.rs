//! Looks for a colouring of a bipartite multigraph in which nodes have barred colours, and a colour has a limit on its
//! edges. That is NP-complete (Even, Itai and Shamir 1976), so this may fail.
//!
//! An edge without a colour takes one that is free at both ends, or frees one by an exchange along a chain, as in König's
//! proof. Where a barred colour or the limit is in the way, it takes a colour all the same and puts another edge out.

use super::Edges;
use super::palette::{BARRED, Palette};
use crate::arena::{Carver, Stack};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{NONE, Random};

/// So many chains are tried for an edge.
const CHAINS: u32 = 4;
/// One forced move in so many may put out two edges.
const BOLDNESS: u32 = 256;

pub struct Repair<'a, 'e> {
    edges: Edges<'e>,
    palette: Palette<'a>,
    /// The edges without a colour.
    out: Stack<'a, u32>,
    sizes: &'a mut [u32],
    most: u32,
    /// The colours that are free at each end of the edge at hand.
    free: [Stack<'a, u32>; 2],
    random: Random,
    pub work: u64,
}

impl<'a, 'e> Repair<'a, 'e> {
    /// No colour may have more than `most` edges.
    pub fn new(
        carver: &mut Carver<'a>,
        (edges, most, seed): (Edges<'e>, u32, u64),
        [count, barred, colours]: [usize; 3],
    ) -> Self {
        Self {
            edges,
            palette: Palette::new(carver, edges.nodes as usize, count, barred),
            out: carver.stack(count),
            sizes: carver.filled(colours, 0),
            most,
            free: [carver.stack(colours), carver.stack(colours)],
            random: Random::new(seed),
            work: 0,
        }
    }

    /// Starts from a colouring that is within the limit, but may use barred colours. `entries` counts each node's edges
    /// and barred colours together.
    pub fn start(&mut self, entries: &[u32], barred: &[[u32; 2]], colours: &[u32], stop: &Stop) -> Stoppable {
        self.palette.lay_out(entries);
        barred.iter().for_each(|&[node, colour]| self.palette.put(node, colour, BARRED));
        for (edge, &colour) in (0..).zip(colours) {
            stop.poll(2)?;
            if self.edges.ends(edge).iter().all(|&end| self.palette.at(end, colour) == NONE) {
                self.paint(edge, colour);
            } else {
                self.out.push(edge);
            }
        }
        Ok(())
    }

    pub fn colours(&self) -> &[u32] {
        self.palette.colours
    }

    pub fn is_barred(&self, node: u32, colour: u32) -> bool {
        self.palette.at(node, colour) == BARRED
    }

    /// Works on a colouring in the first `count` colours, until it is whole, `patience` work has brought it no closer, or
    /// `stop` says to. Returns whether it is whole.
    pub fn run(&mut self, count: u32, patience: u64, mut stop: impl FnMut(u64) -> bool) -> bool {
        for edge in 0..self.edges.count() {
            if (count..NONE).contains(&self.palette.colours[edge as usize]) {
                self.put_out(edge);
            }
        }
        self.work += u64::from(self.edges.count());
        let (mut fewest, mut deadline) = (self.out.len(), self.work.saturating_add(patience));
        while !self.out.is_empty() && self.work < deadline && !stop(self.work) {
            let (pick, last) = (self.random.below(self.out.len() as u32) as usize, self.out.len() - 1);
            self.out.swap(pick, last);
            let edge = self.out[last];
            self.out.truncate(last);
            self.place(edge, count);
            if self.out.len() < fewest {
                (fewest, deadline) = (self.out.len(), self.work.saturating_add(patience));
            }
        }
        self.out.is_empty()
    }

    fn paint(&mut self, edge: u32, colour: u32) {
        self.palette.paint(&self.edges, edge, colour);
        self.sizes[colour as usize] += 1;
    }

    fn put_out(&mut self, edge: u32) {
        self.sizes[self.palette.strip(&self.edges, edge) as usize] -= 1;
        self.out.push(edge);
    }

    /// Puts out any one edge of a colour, if it has too many.
    fn relieve(&mut self, colour: u32) {
        while self.sizes[colour as usize] > self.most {
            let edge = self.random.below(self.edges.count());
            self.work += 1;
            if self.palette.colours[edge as usize] == colour {
                self.put_out(edge);
            }
        }
    }

    fn place(&mut self, edge: u32, count: u32) {
        let ends = self.edges.ends(edge);
        self.free.iter_mut().for_each(Stack::clear);
        // A colour to take by force: the fewest edges that it puts out, then chance.
        let (is_bold, mut forced) = (self.random.below(BOLDNESS) == 0, (u32::MAX, 0, NONE));
        let turn = self.random.below(count);
        for colour in (turn..count).chain(0..turn) {
            let rivals = ends.map(|end| self.palette.at(end, colour));
            self.work += 2;
            if rivals == [NONE; 2] && self.sizes[colour as usize] < self.most {
                return self.paint(edge, colour);
            }
            (0..2).for_each(|side| self.free[side].extend((rivals[side] == NONE).then_some(colour)));
            if !rivals.contains(&BARRED) {
                let is_dear = !rivals.contains(&NONE) && !is_bold;
                forced = forced.min((is_dear.into(), self.random.word(), colour));
            }
        }
        for tries in 1..=CHAINS {
            let is_forced = tries == CHAINS && self.random.below(2) == 0;
            if self.try_chain(edge, is_forced) {
                return;
            }
        }
        let (.., colour) = forced;
        if colour == NONE {
            return self.out.push(edge);
        }
        for end in ends {
            let rival = self.palette.at(end, colour);
            if rival != NONE {
                self.put_out(rival);
            }
        }
        self.paint(edge, colour);
        self.relieve(colour);
    }

    /// Frees at one end of an edge a colour that is free at the other, and gives it to the edge. Unless `is_forced`, it
    /// fails where that would put another edge out.
    fn try_chain(&mut self, edge: u32, is_forced: bool) -> bool {
        let side = self.random.below(2) as usize;
        let [Some(&wanted), Some(&spare)] = [1 - side, side]
            .map(|side| self.free[side].get(self.random.below(self.free[side].len() as u32) as usize))
        else {
            return false;
        };
        let (start, pair) = (self.edges.ends(edge)[side], [wanted, spare]);
        let Some((length, (last, end))) = (1..).zip(self.palette.chain(&self.edges, start, pair)).last()
        else {
            return false;
        };
        self.work += 4 * length as u64;
        // The far end needs this colour, which is also the one that ends up with an edge more.
        let grown = pair[length % 2];
        let is_barred = self.is_barred(end, grown);
        if !is_forced && (is_barred || self.sizes[grown as usize] >= self.most) {
            return false;
        }
        if is_barred {
            self.put_out(last);
        }
        if (length - usize::from(is_barred)) % 2 == 1 {
            self.sizes[wanted as usize] -= 1;
            self.sizes[spare as usize] += 1;
        }
        self.palette.exchange(&self.edges, start, pair);
        self.paint(edge, wanted);
        pair.into_iter().for_each(|colour| self.relieve(colour));
        true
    }
}
