//! The greedy tree of Brongniart, Dhaenens and Talbi (2007): Kruskal's, without the edges that would break a row.

use crate::arena::{Carver, Stack};
use crate::graph::stop::Stoppable;
use crate::graph::union_find::UnionFind;
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::Edges;
use crate::relaxation::lagrangian::state::State;
use crate::store::Store;

pub struct Greedy<'s> {
    pieces: UnionFind<'s>,
    /// The edges that each node may still take, and the same for each piece, at its leader.
    rooms: &'s mut [i64],
    spare: &'s mut [i64],
    has_parent: &'s mut [bool],
    /// What each sum may still take.
    budgets: Stack<'s, i128>,
    pub order: Stack<'s, u32>,
    pub taken: Stack<'s, u32>,
    missing: u32,
}

impl<'s> Greedy<'s> {
    pub fn new(carver: &mut Carver<'s>, edges: &Edges, sums: usize) -> Self {
        let nodes = edges.nodes as usize;
        Self {
            pieces: UnionFind::new(carver, nodes),
            rooms: carver.filled(nodes, 0),
            spare: carver.filled(nodes, 0),
            has_parent: carver.filled(nodes, false),
            budgets: carver.stack(sums),
            order: carver.stack(edges.count as usize),
            taken: carver.stack(nodes),
            missing: edges.nodes.saturating_sub(1),
        }
    }

    /// Takes the chosen edges. `cap` gives the most edges that count at a node.
    pub fn start(&mut self, state: &State, store: &Store, core: &Core, cap: impl Fn(u32) -> i64) {
        (0..)
            .zip(self.rooms.iter_mut())
            .for_each(|(node, room)| *room = cap(node).min(state.edges.nodes.into()));
        self.spare.copy_from_slice(self.rooms);
        self.budgets.extend(
            state.side_sums().map(|sum| state.sums.all[sum].room(store, &state.edges, &core.fixed)[1]),
        );
        core.fixed_ends.iter().for_each(|&ends| self.join(&state.edges, ends));
    }

    fn join(&mut self, edges: &Edges, [tail, head]: [u32; 2]) {
        let Some(union) = self.pieces.join(tail, head) else { return };
        let at_tail = i64::from(!edges.graph.directed);
        self.rooms[tail as usize] -= at_tail;
        self.rooms[head as usize] -= 1;
        self.spare[union.kept as usize] += self.spare[union.absorbed as usize] - 1 - at_tail;
        self.has_parent[tail as usize] = edges.graph.directed;
        self.missing -= 1;
    }

    pub fn room(&self, node: u32) -> i64 {
        self.rooms[node as usize]
    }

    /// Whether an edge closes no cycle, keeps the degrees, and leaves its piece a way on.
    pub fn fits(&self, edges: &Edges, [tail, head]: [u32; 2]) -> bool {
        let has_room = if edges.graph.directed {
            !self.has_parent[tail as usize]
        } else {
            self.rooms[tail as usize] > 0
        };
        has_room && self.rooms[head as usize] > 0 && {
            let [a, b] = [tail, head].map(|end| self.pieces.leader(end) as usize);
            a != b && (self.missing == 1 || edges.graph.directed || self.spare[a] + self.spare[b] > 2)
        }
    }

    /// Takes the edges of `order` that fit, and returns whether the tree is complete.
    pub fn extend(&mut self, state: &State, store: &mut Store) -> Stoppable<bool> {
        let edges = &state.edges;
        for turn in 0..self.order.len() {
            let edge = self.order[turn];
            store.stop.visit()?;
            let uses = || state.side_sums().map(|sum| i128::from(state.sums.all[sum].of(edges, edge)));
            if self.fits(edges, edges.ends(edge)) {
                store.work += 4 * self.budgets.len() as u64;
                if uses().zip(self.budgets.iter()).all(|(used, &budget)| used <= budget.max(0)) {
                    uses().zip(self.budgets.iter_mut()).for_each(|(used, budget)| *budget -= used);
                    self.join(edges, edges.ends(edge));
                    self.taken.push(edge);
                }
            }
        }
        store.work += 16 * self.order.len() as u64;
        self.order.clear();
        Ok(self.missing == 0)
    }
}
