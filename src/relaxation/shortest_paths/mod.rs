//! Shortest distances against the limits on a path's weights: its cost and its resources.
//!
//! An arc goes when the shortest path through it passes a limit, and each total is at least the
//! shortest path through any chosen node. The same is done for a [`Mix`] of the limits. The shortest
//! path of the mix is its point.
//!
//! Each node pays for its cheapest arc out beforehand if it is chosen, or if that is a gain. This counts
//! the chosen nodes that a shortest path would miss, and leaves no negative length.
//! Sound. O(m log n) for each limit and each step of the mix.

mod mix;
mod paths;
mod reason;

use super::volume::{Ascent, ONE};
use crate::arena::{Carver, Stack};
use crate::engine::{
    Aim, Delivery, Handle, Installer, Mode, Pace, Propagator, Relaxation, Subject, Visitor, Why, on,
};
use crate::graph::stop::Stoppable;
use crate::store::{Halt, Step, Store};
use crate::structure::Posted;
use crate::structure::walk::Walk;
use mix::{Mix, Term};
use paths::{AMPLE, Paths};
use reason::{Log, Refuter};

pub struct Distances<'a> {
    aim: Aim<'a>,
    walk: Walk<'a>,
    mix: Mix<'a>,
    log: Log<'a>,
    pace: Pace,
    /// The arcs of the last shortest path, from its end back, if it held every chosen node.
    route: Stack<'a, u32>,
}

pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    walk: Walk<'a>,
    posted: Posted<'a>,
) -> Option<Handle<'a, Distances<'a>>> {
    let rows = posted.all_weights().count();
    if rows == 0 {
        return None;
    }
    let (mix, route) =
        (Mix::new(into.carver, posted.all_weights()), into.carver.stack(walk.graph.nodes as usize));
    let log = Log::new(into.carver, walk.graph.nodes as usize, rows);
    let distances =
        into.share(Distances { aim: Aim::default(), walk, mix, log, pace: Pace::Adaptive, route });
    into.relaxation(distances)
        .watch_graph(&walk.graph, on::ARC_REMOVED | on::NODE_CHOSEN, Delivery::Repeat)
        .watch_each(posted.all_weights().map(|weights| Subject::Integer(weights.total)), Delivery::Wake)
        .bound_changes(rows * walk.graph.nodes as usize)
        .scratch(|carver| (Paths::new(carver, &walk), carver.uninit::<Term>(rows), Ascent::new(carver, rows)))
        .scratch(|carver| Refuter::new(carver, &walk));
    Some(distances)
}

impl Distances<'_> {
    fn prune(&mut self, store: &mut Store, paths: &mut Paths, scratch: &mut Carver) -> Step {
        for &Term { weights, .. } in self.mix.terms.iter() {
            paths.set_lengths(store, true, |arc| weights.of(arc), &store.stop)?;
            let least = paths.prune(store, store.max(weights.total).into())?;
            store.set_min(weights.total, least.max(i64::MIN.into()) as i64)?;
        }
        if self.mix.terms.len() == 1 {
            return Ok(());
        }
        let scratch = &mut scratch.lend();
        let (position, terms) = (store.now(), scratch.copy(self.mix.terms));
        let step = self.prune_mixed(store, paths, Ascent::new(scratch, self.mix.terms.len()));
        if step == Err(Halt::Stopped) {
            self.mix.terms.copy_from_slice(terms);
        } else if store.level > 0 && (step.is_err() || store.now() > position) {
            self.log.push(store.level, position, self.mix.terms);
        }
        step
    }

    /// Prunes by the mix, after improving it.
    fn prune_mixed(&mut self, store: &mut Store, paths: &mut Paths, ascent: Ascent) -> Step {
        let route = |store: &mut Store, mix: &Mix, sums: &mut [i64]| {
            paths.set_lengths(store, true, |arc| mix.weight(arc), &store.stop).ok()?;
            let length = paths.search(store, 0, paths.room(mix.limit(store)), true, &store.stop).ok()??;
            for (sum, term) in sums.iter_mut().zip(mix.terms.iter()) {
                *sum = paths.path().map(|link| term.weights.of(link.arc)).sum();
            }
            Some(paths.base + i128::from(length))
        };
        store.cause.payload = store.now();
        let Some(is_rising) = self.mix.improve(store, ascent, route) else {
            store.stop.poll(0)?;
            return store.fail();
        };
        self.pace = if is_rising { Pace::Again } else { self.pace };
        paths.set_lengths(store, true, |arc| self.mix.weight(arc), &store.stop)?;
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

impl Propagator for Distances<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (walk, is_mixed) = (self.walk, self.mix.terms.len() > 1);
        let is_proving = self.mix.follow(self.aim.objective()) && self.aim.mode == Mode::Proof;
        self.pace = if is_proving && is_mixed { Pace::Always } else { Pace::Adaptive };
        let mut paths = Paths::new(scratch, &walk);
        paths.copy(store);
        let step = self.prune(store, &mut paths, scratch);
        store.work += paths.work;
        step.map(|()| self.keep_route(store, &paths))
    }

    /// The payload is the position where the lengths were set. The same lengths are found there again.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (mut refuter, terms) = (Refuter::new(scratch, &self.walk), &*self.mix.terms);
        let then = why.earlier(why.payload);
        refuter.paths.copy(&then);
        let mut refute = |factor: &dyn Fn(usize) -> i64| {
            [false, true].into_iter().find_map(|prepays| refuter.refute(why, &then, prepays, terms, factor))
        };
        if let Some(factors) = self.log.at(why.payload) {
            return refute(&|row| factors[row]);
        }
        let alone = (0..terms.len()).find_map(|only| refute(&|row| (row == only).into()));
        alone.or_else(|| refute(&|row| terms[row].factor))
    }

    fn pace(&self) -> Pace {
        self.pace
    }
}

impl<'a> Relaxation<'a> for Distances<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        self.aim = *aim;
        self.mix.terms.len() > 1 && self.mix.row_of(aim.objective()).is_some()
    }

    fn pop_to(&mut self, level: u32) {
        self.log.pop_to(level);
    }

    /// The path from its start, if it holds every chosen node.
    fn point(&mut self, store: &mut Store, scratch: &mut Carver, visit: Visitor) -> Stoppable {
        let walk = self.walk;
        store.work += self.route.len() as u64 / 8;
        if self.route.iter().any(|&arc| store.is_false(walk.graph.arc(arc))) {
            let mut paths = Paths::new(scratch, &walk);
            paths.copy(store);
            paths.set_lengths(store, true, |arc| self.mix.weight(arc), &store.stop)?;
            paths.search(store, 0, AMPLE, true, &store.stop)?;
            store.work += paths.work;
            self.keep_route(store, &paths);
        }
        let arcs = self.route.iter().rev().map(|&arc| walk.graph.arc(arc));
        arcs.filter(|&arc| store.is_open(arc)).for_each(|arc| visit(arc, ONE));
        Ok(())
    }
}
