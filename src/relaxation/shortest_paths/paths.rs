//! The shortest paths from the start and to the end, under one set of lengths at a time.

use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Digraph, Link};
use crate::store::{Step, Store, View};
use crate::structure::walk::Walk;

/// Room for any path. A search with it leaves out no node.
pub const AMPLE: i64 = FAR - 1;

/// The depot is the source, and one more node the target.
pub struct Paths<'s, 'w> {
    pub walk: &'w Walk<'w>,
    /// The arcs that were possible at the start of the run, and the same by their tails and by their heads.
    arcs: Stack<'s, u32>,
    rows: [Digraph<'s>; 2],
    lengths: &'s mut [i64],
    pub prepaid: &'s mut [i64],
    /// What a path weighs beyond its lengths: the sum of `prepaid`.
    pub base: i128,
    /// From the source, and to the target.
    pub searches: [Shortest<'s>; 2],
    pub work: u64,
}

impl<'s, 'w> Paths<'s, 'w> {
    pub fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>) -> Self {
        let (nodes, arcs) = (walk.graph.nodes as usize, walk.graph.arcs as usize);
        Self {
            walk,
            arcs: carver.stack(arcs),
            rows: [(); 2].map(|()| Digraph::new(carver, nodes, walk.graph.links())),
            lengths: carver.filled(arcs, 0),
            prepaid: carver.filled(nodes, 0),
            base: 0,
            searches: [(); 2].map(|()| Shortest::new(carver, nodes + 1)),
            work: 0,
        }
    }

    pub fn depot(&self) -> u32 {
        self.walk.graph.nodes - 1
    }

    pub fn copy(&mut self, store: &impl View) {
        let graph = &self.walk.graph;
        self.arcs.extend((0..graph.arcs).filter(|&arc| !store.is_false(graph.arc(arc))));
        for node in 0..graph.nodes {
            self.rows[0].push(self.walk.forward(store, node).map(|link| link.arc));
            self.rows[1].push(self.walk.backward(store, node).map(|link| link.arc));
        }
        self.work += u64::from(graph.arcs);
    }

    /// Chosen nodes pay beforehand only if `prepays`.
    pub fn set_lengths(
        &mut self,
        store: &impl View,
        prepays: bool,
        length: impl Fn(u32) -> i64,
        stop: &Stop,
    ) -> Stoppable {
        let graph = &self.walk.graph;
        stop.poll(self.arcs.len() as u64)?;
        self.arcs.retain(|arc| !store.is_false(graph.arc(arc)));
        self.arcs.iter().for_each(|&arc| self.lengths[arc as usize] = length(arc));
        for (node, prepaid) in (0..).zip(self.prepaid.iter_mut()) {
            let possible =
                self.rows[0].successors(node).iter().filter(|&&arc| !store.is_false(graph.arc(arc)));
            let least = possible.map(|&arc| self.lengths[arc as usize]).min().unwrap_or(0);
            *prepaid = if prepays && store.is_true(graph.node(node)) { least } else { least.min(0) };
        }
        self.base = self.prepaid.iter().map(|&prepaid| i128::from(prepaid)).sum::<i128>();
        self.work += self.rows[0].size() as u64;
        Ok(())
    }

    fn length(&self, arc: u32, tail: u32) -> i64 {
        self.lengths[arc as usize] - self.prepaid[tail as usize]
    }

    /// Searches from the source (`side` 0) or to the target (1), no further than `room`. The second search
    /// keeps to the nodes that a path within `room` can use. Returns the length of the shortest path.
    pub fn search(
        &mut self,
        store: &impl View,
        side: usize,
        room: i64,
        to_end_only: bool,
        stop: &Stop,
    ) -> Stoppable<Option<i64>> {
        let (graph, depot) = (&self.walk.graph, self.depot());
        self.searches[side].reset();
        self.searches[side].offer(depot, 0, SOURCE);
        while let Some((node, distance)) =
            self.searches[side].settle().filter(|&(node, _)| node <= depot || !to_end_only)
        {
            stop.visit()?;
            for &arc in if node > depot { &[] } else { self.rows[side].successors(node) } {
                let [a, b] = graph.ends(arc);
                let other = a ^ b ^ node;
                let distance =
                    distance.saturating_add(self.length(arc, if side == 0 { node } else { other }));
                let rest = if side == 0 || room == AMPLE { 0 } else { self.searches[0].distance(other) };
                if distance.saturating_add(rest) <= room && !store.is_false(graph.arc(arc)) {
                    self.searches[side].offer(
                        if other == depot { depot + 1 } else { other },
                        distance,
                        Link { arc, node },
                    );
                }
            }
        }
        self.work += core::mem::take(&mut self.searches[side].work);
        Ok(self.searches[side].is_reached(depot + 1).then(|| self.searches[side].distance(depot + 1)))
    }

    /// How much the lengths of a path may add up to, for a total of `limit` at most.
    pub fn room(&self, limit: i128) -> i64 {
        (limit - self.base).clamp(-1, AMPLE.into()) as i64
    }

    /// Removes what no path within `limit` uses, and returns a lower bound on the total.
    pub fn prune(&mut self, store: &mut Store, limit: i128) -> Step<i128> {
        let (graph, room) = (&self.walk.graph, self.room(limit));
        store.cause.payload = store.now();
        let Some(shortest) = self.search(store, 0, room, false, &store.stop)? else { return store.fail() };
        self.search(store, 1, room, false, &store.stop)?;
        let [from, to] = &self.searches;
        for &arc in self.arcs.iter() {
            store.stop.poll(1)?;
            let through = |[tail, head]: [u32; 2]| {
                from.distance(tail).saturating_add(self.length(arc, tail)).saturating_add(to.distance(head))
            };
            if !store.is_false(graph.arc(arc)) && self.walk.ways(arc).all(|ends| through(ends) > room) {
                store.set(!graph.arc(arc))?;
            }
        }
        let chosen = (0..self.depot()).filter(|&node| store.is_true(graph.node(node)));
        let longest =
            chosen.map(|node| from.distance(node).saturating_add(to.distance(node))).fold(shortest, i64::max);
        if longest > room { store.fail() } else { Ok(self.base + i128::from(longest)) }
    }

    /// The last shortest path, from its end back.
    pub fn path(&self) -> impl Iterator<Item = Link> + Clone {
        self.searches[0].path_to(self.depot() + 1)
    }
}
