//! Evens out a colouring of any multigraph, so that the colours' sizes differ by 1 at most (de Werra 1970). O(n + m + k).
//!
//! The edges of two colours form paths and cycles. While one colour has more edges, some path has one more of it, and
//! exchanging the colours along that path moves one across. A colour that is too large gives to those that are too small,
//! one after another. Its edges are looked at only until the other is full, and all but twice the other's size of them are
//! paths by themselves.

use super::Edges;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::rows::Rows;
use crate::graph::stop::{Stop, Stoppable};

pub struct Balance<'a> {
    members: Rows<'a, u32>,
    /// How many edges each colour has too many.
    surpluses: Stack<'a, i32>,
    /// Each node's edge of the giving and of the taking colour. One that no longer has that colour does not count.
    at: &'a mut [[u32; 2]],
    /// For each edge, the last round that has looked at it.
    seen: &'a mut [u32],
    /// Edges that had the giving colour: those still to look at in this round, and the others.
    waiting: Stack<'a, u32>,
    passed: Stack<'a, u32>,
    path: Stack<'a, u32>,
}

impl<'a> Balance<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize, colours: usize) -> Self {
        Self {
            members: Rows::new(carver, colours, edges),
            surpluses: carver.stack(colours),
            at: carver.filled(nodes, [NONE; 2]),
            seen: carver.filled(edges, NONE),
            waiting: carver.stack(edges),
            passed: carver.stack(edges),
            path: carver.stack(edges),
        }
    }

    /// Takes in colours that are below `count`. It runs once.
    pub fn load(&mut self, colours: &[u32], count: u32) {
        self.members.fill(count as usize, 0, colours.iter().copied().zip(0..));
        let sizes = (0..count).map(|colour| self.members.row(colour).len() as i32);
        let (least, mut larger) =
            (colours.len() as i32 / count.max(1) as i32, colours.len() as u32 % count.max(1));
        self.surpluses.extend(sizes.map(|size| size - least));
        // Those that have enough already get the larger size first.
        for is_any in [false, true] {
            for (colour, surplus) in (0..).zip(self.surpluses.iter_mut()) {
                if larger > 0 && (self.members.row(colour).len() as i32 > least) != is_any {
                    (*surplus, larger) = (*surplus - 1, larger - 1);
                }
            }
        }
    }

    /// An edge that shares a node with an earlier one of its colour.
    pub fn clash(&mut self, edges: &Edges, colours: &[u32]) -> Option<u32> {
        let mut all = (0..self.surpluses.len() as u32).flat_map(|colour| self.members.row(colour)).copied();
        let clash = all.find(|&edge| {
            let others = edges.ends(edge).map(|end| core::mem::replace(&mut self.at[end as usize][0], edge));
            others.iter().any(|&other| colours.get(other as usize) == Some(&colours[edge as usize]))
        });
        self.at.fill([NONE; 2]);
        clash
    }

    pub fn run(&mut self, edges: &Edges, colours: &mut [u32], stop: &Stop) -> Stoppable {
        let (count, mut round) = (self.surpluses.len() as u32, 0);
        let mut pair = [NONE; 2];
        loop {
            for (side, sign) in [(0, 1), (1, -1)] {
                if self.surpluses.get(pair[side] as usize).is_none_or(|&surplus| surplus == 0) {
                    let mut later = pair[side].wrapping_add(1)..count;
                    let Some(colour) = later.find(|&colour| self.surpluses[colour as usize].signum() == sign)
                    else {
                        return Ok(());
                    };
                    pair[side] = colour;
                    self.begin(edges, side, colour);
                }
            }
            while pair.iter().all(|&colour| self.surpluses[colour as usize] != 0) {
                stop.visit()?;
                let edge = self.waiting.pop().expect("a path with more of the larger colour");
                if colours[edge as usize] == pair[0] {
                    self.passed.push(edge);
                    if self.seen[edge as usize] != round {
                        self.visit(edges, colours, (pair, round), edge);
                    }
                }
            }
            self.waiting.extend(self.passed.iter().copied());
            self.passed.clear();
            round += 1;
        }
    }

    fn begin(&mut self, edges: &Edges, side: usize, colour: u32) {
        for &edge in self.members.row(colour) {
            edges.ends(edge).into_iter().for_each(|end| self.at[end as usize][side] = edge);
        }
        if side == 0 {
            self.waiting.clear();
            self.waiting.extend(self.members.row(colour).iter().copied());
        }
    }

    /// Follows the path or cycle of an edge of the giving colour, and exchanges its colours if it has more of that.
    fn visit(&mut self, edges: &Edges, colours: &mut [u32], (pair, round): ([u32; 2], u32), first: u32) {
        self.path.clear();
        self.path.push(first);
        self.seen[first as usize] = round;
        let mut surplus = 1;
        for mut node in edges.ends(first) {
            for side in [1, 0].into_iter().cycle() {
                let edge = self.at[node as usize][side];
                if colours.get(edge as usize) != Some(&pair[side]) || self.seen[edge as usize] == round {
                    break;
                }
                self.seen[edge as usize] = round;
                self.path.push(edge);
                (node, surplus) = (edges.across(edge, node), surplus + 1 - 2 * side as i32);
            }
        }
        if surplus > 0 {
            for &edge in self.path.iter() {
                let side = usize::from(colours[edge as usize] == pair[0]);
                colours[edge as usize] = pair[side];
                edges.ends(edge).into_iter().for_each(|end| self.at[end as usize][side] = edge);
                self.passed.extend((side == 0).then_some(edge));
            }
            self.surpluses[pair[0] as usize] -= 1;
            self.surpluses[pair[1] as usize] += 1;
        }
    }
}
