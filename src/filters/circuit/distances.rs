//! Shortest distances against the limits on a path's weights: its cost and its resources.
//!
//! An arc goes when the shortest path through it passes a limit, and each total is at least the
//! shortest path through any chosen node. The same is done for a [`Mix`] of the limits. The shortest
//! path of the mix is the advice to the search.
//!
//! Each node pays for its cheapest arc out beforehand if it is chosen, or if that is a gain. This counts
//! the chosen nodes that a shortest path would miss, and leaves no negative length where
//! [`Potentials`] could not, so a negative cycle only weakens the bound.
//! Sound. O(m log n) for each limit and each step of the mix.

use super::Walk;
use super::mix::{Mix, Term};
use super::potentials::Potentials;
use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Filter, Installer, Pace, Request, Subject, Tier, on};
use crate::filters::Posted;
use crate::filters::cost::Ascent;
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::{Digraph, Link};
use crate::store::{Fact, Integer, Purpose, Step, Store};

struct Distances<'a> {
    walk: Walk<'a>,
    mix: Mix<'a>,
    pace: Pace,
    /// The arcs of the last shortest path, from its end back, if it held every chosen node.
    route: Stack<'a, u32>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>, posted: Posted<'a>) {
    let rows = posted.all_weights().count();
    if rows == 0 {
        return;
    }
    let (mix, route) =
        (Mix::new(into.carver, posted.all_weights()), into.carver.stack(walk.graph.nodes as usize));
    into.add(Tier::Pass, Distances { walk, mix, pace: Pace::Adaptive, route })
        .watch_graph(&walk.graph, on::ARC_REMOVED | on::NODE_CHOSEN, Delivery::Repeat)
        .watch_each(posted.all_weights().map(|weights| Subject::Integer(weights.total)), Delivery::Wake)
        .bound_changes(rows * walk.graph.nodes as usize)
        .guides()
        .scratch(|carver| (Paths::new(carver, &walk), Ascent::new(carver, rows)));
}

/// Shortest paths under one set of lengths at a time. The depot is the source, and one more node the target.
struct Paths<'s, 'w> {
    walk: &'w Walk<'w>,
    /// The arcs that were possible at the start of the run, and the same by their tails and by their heads.
    arcs: Stack<'s, u32>,
    rows: [Digraph<'s>; 2],
    lengths: &'s mut [i64],
    prepaid: &'s mut [i64],
    potentials: Potentials<'s>,
    /// What a path weighs beyond its lengths: the sum of `prepaid`, and the shift by the potentials.
    base: i128,
    /// From the source, and to the target.
    searches: [Shortest<'s>; 2],
}

impl<'s, 'w> Paths<'s, 'w> {
    fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>) -> Self {
        let (nodes, arcs) = (walk.graph.nodes as usize, walk.graph.arcs as usize);
        Self {
            walk,
            arcs: carver.stack(arcs),
            rows: [(); 2].map(|()| Digraph::new(carver, nodes, walk.graph.links())),
            lengths: carver.filled(arcs, 0),
            prepaid: carver.filled(nodes, 0),
            potentials: Potentials::new(carver, walk),
            base: 0,
            searches: [(); 2].map(|()| Shortest::new(carver, nodes + 1)),
        }
    }

    fn depot(&self) -> u32 {
        self.walk.graph.nodes - 1
    }

    fn copy(&mut self, store: &mut Store) {
        let graph = &self.walk.graph;
        self.arcs.extend((0..graph.arcs).filter(|&arc| !store.is_false(graph.arc(arc))));
        for node in 0..graph.nodes {
            self.rows[0].push(self.walk.forward(store, node).map(|link| link.arc));
            self.rows[1].push(self.walk.backward(store, node).map(|link| link.arc));
        }
        store.work += u64::from(graph.arcs);
    }

    fn set_lengths(&mut self, store: &mut Store, length: impl Fn(u32) -> i64) {
        let graph = &self.walk.graph;
        self.arcs.retain(|arc| !store.is_false(graph.arc(arc)));
        self.arcs.iter().for_each(|&arc| self.lengths[arc as usize] = length(arc));
        let has_gains = self.arcs.iter().any(|&arc| self.lengths[arc as usize] < 0);
        self.base = if has_gains { self.potentials.shift(store, self.walk, self.lengths).into() } else { 0 };
        for (node, prepaid) in (0..).zip(self.prepaid.iter_mut()) {
            let possible =
                self.rows[0].successors(node).iter().filter(|&&arc| !store.is_false(graph.arc(arc)));
            let least = possible.map(|&arc| self.lengths[arc as usize]).min().unwrap_or(0);
            *prepaid = if store.is_true(graph.node(node)) { least } else { least.min(0) };
        }
        self.base += self.prepaid.iter().map(|&prepaid| i128::from(prepaid)).sum::<i128>();
        store.work += self.rows[0].size() as u64;
    }

    fn length(&self, arc: u32, tail: u32) -> i64 {
        self.lengths[arc as usize] - self.prepaid[tail as usize]
    }

    /// Searches from the source (`side` 0) or to the target (1), no further than `room`. The second search
    /// keeps to the nodes that a path within `room` can use. Returns the length of the shortest path.
    fn search(&mut self, store: &mut Store, side: usize, room: i64, to_end_only: bool) -> Option<i64> {
        let (graph, depot) = (&self.walk.graph, self.depot());
        self.searches[side].reset();
        self.searches[side].offer(depot, 0, SOURCE);
        while let Some((node, distance)) =
            self.searches[side].settle().filter(|&(node, _)| node <= depot || !to_end_only)
        {
            for &arc in if node > depot { &[] } else { self.rows[side].successors(node) } {
                let [a, b] = graph.ends(arc);
                let other = a ^ b ^ node;
                let distance =
                    distance.saturating_add(self.length(arc, if side == 0 { node } else { other }));
                let rest = if side == 0 { 0 } else { self.searches[0].distance(other) };
                if distance.saturating_add(rest) <= room && !store.is_false(graph.arc(arc)) {
                    self.searches[side].offer(
                        if other == depot { depot + 1 } else { other },
                        distance,
                        Link { arc, node },
                    );
                }
            }
        }
        store.work += core::mem::take(&mut self.searches[side].work);
        self.searches[side].is_reached(depot + 1).then(|| self.searches[side].distance(depot + 1))
    }

    /// How much the lengths of a path may add up to, for a total of `limit` at most.
    fn room(&self, limit: i128) -> i64 {
        (limit - self.base).clamp(-1, (FAR - 1).into()) as i64
    }

    /// Removes what no path within `limit` uses, and returns a lower bound on the total.
    fn prune(&mut self, store: &mut Store, limit: i128) -> Step<i128> {
        let (graph, room) = (&self.walk.graph, self.room(limit));
        let Some(shortest) = self.search(store, 0, room, false) else { return store.fail() };
        self.search(store, 1, room, false);
        let [from, to] = &self.searches;
        for &arc in self.arcs.iter() {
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
    fn path(&self) -> impl Iterator<Item = Link> + Clone {
        self.searches[0].path_to(self.depot() + 1)
    }
}

impl Distances<'_> {
    /// Prunes by the mix, after improving it.
    fn prune_mixed(&mut self, store: &mut Store, paths: &mut Paths, ascent: Ascent) -> Step {
        let route = |store: &mut Store, mix: &Mix, sums: &mut [i64]| {
            paths.set_lengths(store, |arc| mix.weight(arc));
            let length = paths.search(store, 0, paths.room(mix.limit(store)), true)?;
            for (sum, term) in sums.iter_mut().zip(mix.terms.iter()) {
                *sum = paths.path().map(|link| term.weights.of(link.arc)).sum();
            }
            Some(paths.base + i128::from(length))
        };
        let Some(is_rising) = self.mix.improve(store, ascent, route) else { return store.fail() };
        self.pace = if is_rising { Pace::Again } else { self.pace };
        paths.set_lengths(store, |arc| self.mix.weight(arc));
        let limit = self.mix.limit(store);
        let slack = limit - paths.prune(store, limit)?;
        for term in self.mix.terms.iter().filter(|term| term.factor > 0) {
            let least = i128::from(store.max(term.weights.total)) - slack / i128::from(term.factor);
            store.set_min(term.weights.total, least.max(i64::MIN.into()) as i64)?;
        }
        Ok(())
    }

    fn keep_route(&mut self, store: &Store, paths: &Paths) {
        let is_chosen = |node| store.is_true(self.walk.graph.node(node));
        let visited = paths.path().filter(|link| is_chosen(link.node)).count();
        self.route.clear();
        if visited == (0..self.walk.graph.nodes).filter(|&node| is_chosen(node)).count() {
            self.route.extend(paths.path().map(|link| link.arc));
        }
    }
}

impl Filter for Distances<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (walk, is_mixed) = (self.walk, self.mix.terms.len() > 1);
        let is_proving = self.mix.follow(store) && store.purpose == Purpose::Proof;
        self.pace = if is_proving && is_mixed { Pace::Always } else { Pace::Adaptive };
        let mut paths = Paths::new(scratch, &walk);
        paths.copy(store);
        for &Term { weights, .. } in self.mix.terms.iter() {
            paths.set_lengths(store, |arc| weights.of(arc));
            let least = paths.prune(store, store.max(weights.total).into())?;
            store.set_min(weights.total, least.max(i64::MIN.into()) as i64)?;
        }
        if is_mixed {
            self.prune_mixed(store, &mut paths, Ascent::new(scratch, self.mix.terms.len()))?;
        }
        self.keep_route(store, &paths);
        Ok(())
    }

    fn pace(&self) -> Pace {
        self.pace
    }

    fn bounds(&self, objective: Integer) -> bool {
        self.mix.terms.len() > 1 && self.mix.terms.iter().any(|term| term.weights.total == objective)
    }

    fn advise(&mut self, store: &mut Store, scratch: &mut Carver, _: &mut Request) -> Option<Fact> {
        let walk = self.walk;
        store.work += self.route.len() as u64 / 8;
        if self.route.iter().any(|&arc| store.is_false(walk.graph.arc(arc))) {
            let mut paths = Paths::new(scratch, &walk);
            paths.copy(store);
            paths.set_lengths(store, |arc| self.mix.weight(arc));
            paths.search(store, 0, FAR - 1, true);
            self.keep_route(store, &paths);
        }
        self.route
            .iter()
            .rev()
            .map(|&arc| walk.graph.arc(arc))
            .find(|&arc| store.is_open(arc))
            .map(Fact::from)
    }
}
