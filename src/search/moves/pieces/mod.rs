//! Ruin and recreate for a connected piece of a graph, with costs of either sign on its nodes and arcs.
//!
//! The piece is held as a spanning tree. A step takes a node in or out and cuts the tree near it. Each orphan is then joined to
//! the rest by a shortest path, or dropped if it is not worth that. Last, the nodes around that gain are offered a path.
//!
//! Where graphs share out the nodes, no step leaves one in two of them, or in none. It takes only *vacant* nodes, and those that it
//! drops go to whichever graph beside them asks least.

mod chords;
mod paths;
mod ruin;

use super::forest::{Forest, Pointing, Role, Site, Ways, fraction};
use crate::arena::Stack;
use crate::engine::Installer;
use crate::graph::NONE;
use crate::graph::shortest::Shortest;
use crate::graph::stop::Stoppable;
use crate::local_search::{Moves, Pending, Score, Setting, Trial, min};
use crate::search::moves::list::List;
use crate::store::{GraphVar, Literal, Run};
use crate::structure::{Posted, Span};
use paths::{Joint, LEAST_EFFORT};

/// The search has so much work for each node and arc first.
const DELAY: u64 = 256;
/// It has this much more where only the arcs cost and nothing else is asked, since the relaxation's own heuristic serves those well.
const STEINER_DELAY: u64 = 1 << 27;
/// A node that comes in offers so many of its neighbours.
const FOLLOWERS: usize = 8;
/// The price of taking back a shared node that the step has banned.
const LAST_RESORT: f64 = 1e100;

struct Pieces<'a> {
    posted: Posted<'a>,
    span: Span,
    forest: Forest<'a>,
    ways: Ways<'a>,
    /// The nodes that were in before the step.
    members: List<'a>,
    typical: f64,
    /// No arc costs less, nor does this pass 0.
    least_length: f64,
    /// Whether an arc may be worth choosing that the tree does not need, and whether one is for its cost alone.
    has_chords: bool,
    has_gains: bool,
    is_free: bool,

    /// The nodes round the step's seed, and those that it may have orphaned.
    ball: List<'a>,
    orphans: Stack<'a, u32>,
    /// The seed, if the step keeps it out or in.
    banned: u32,
    spared: u32,
    /// The most nodes that a search settles, and the most by which it overstates a length, as a part of that.
    effort: usize,
    noise: f64,

    /// What is being joined, and the paths from there.
    own: List<'a>,
    search: Shortest<'a>,
    /// The node that was priced last, with the end of its path.
    priced: (u32, Joint),
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, posted: Posted<'a>, span: Span) {
    if !into.uses.local_search {
        return;
    }
    let (carver, nodes) = (&mut *into.carver, posted.var.nodes as usize);
    let pointing = if let Span::From(_) = span { Pointing::ToChild } else { Pointing::Either };
    let forest = Forest::new(carver, posted.var, Run::default(), pointing);
    let moves = Pieces {
        posted,
        span,
        ways: Ways::new(carver, &forest),
        forest,
        members: List::new(carver, nodes),
        typical: 0.0,
        least_length: 0.0,
        has_chords: false,
        has_gains: false,
        is_free: false,
        ball: List::new(carver, nodes),
        orphans: carver.stack(nodes + 1),
        banned: NONE,
        spared: NONE,
        effort: 0,
        noise: 0.0,
        own: List::new(carver, nodes),
        search: Shortest::new(carver, nodes),
        priced: (NONE, Joint::within(0.0)),
    };
    into.moves(moves, nodes, nodes + if span == Span::Tree { nodes } else { posted.var.arcs as usize });
}

impl Pieces<'_> {
    fn is_optional(&self, node: u32) -> bool {
        self.forest.sites[node as usize].value.is_none()
    }

    fn is_shared(&self, node: u32) -> bool {
        self.forest.sites[node as usize].is_shared
    }

    /// Whether another graph has a node that is out.
    fn is_taken(&self, node: u32, trial: &mut Trial) -> bool {
        self.is_shared(node) && {
            trial.work += 4;
            trial.rows.stand_ins(self.forest.graph.node(node)).next().is_none()
        }
    }

    /// What a node adds by being in, with its chords.
    #[inline]
    fn charge(&self, node: u32, trial: &mut Trial) -> f64 {
        let chords = if self.has_gains { self.chord_gains(node, trial) } else { 0.0 };
        self.forest.node_charge(node, trial) + chords
    }

    /// What the tree pays for an arc with such a charge. A chord's gain is counted with its ends.
    #[inline]
    fn branch_length(&self, charge: f64) -> f64 {
        if charge < 0.0 && self.span != Span::Tree { 0.0 } else { charge }
    }

    /// Makes a node pending if it is out, and might gain more than the `length` of its way.
    fn offer(&self, node: u32, length: f64, trial: &mut Trial) {
        if self.forest.has(node) || !self.is_optional(node) || trial.pending.spare() == 0 {
            return;
        }
        let gain = match self.is_shared(node) {
            true => f64::from(!self.is_taken(node, trial)),
            false => -self.charge(node, trial) - length,
        };
        if gain > 0.0 {
            let priority = (gain * (1.0 + fraction(&mut trial.random))) as f32;
            trial.pending.push(Pending { node: self.forest.graph.node(node), is_forced: false, priority });
            trial.work += 16;
        }
    }

    /// Offers the neighbours of a node that has come in. Vacant ones take any place in the line, so that all graphs grow.
    fn offer_followers(&self, node: u32, trial: &mut Trial) {
        let is_waiting = trial.pending.last().is_some_and(|next| next.is_forced);
        for way in self.ways.down(node).iter().take(if is_waiting { 0 } else { FOLLOWERS }) {
            let place = trial.pending.len();
            self.offer(way.link.node, self.branch_length(way.length), trial);
            if self.is_shared(way.link.node) && place < trial.pending.len() {
                trial.pending.swap(place, trial.random.below(place as u32 + 1) as usize);
            }
        }
    }

    /// Offers a node by any way.
    fn offer_anyhow(&self, node: u32, trial: &mut Trial) {
        let ways = if self.least_length < 0.0 { self.ways.up(node) } else { &[] };
        self.offer(node, ways.first().map_or(0.0, |way| min(self.branch_length(way.length), 0.0)), trial);
    }
}

impl Moves for Pieces<'_> {
    fn graph(&self) -> (GraphVar<'_>, Run) {
        (self.forest.graph, Run::default())
    }

    fn serves(&self, setting: &Setting) -> Option<u64> {
        let graph = &self.forest.graph;
        let is_on_arcs = setting
            .goal
            .is_some_and(|goal| goal.terms.is_none_or(|terms| terms.count_in(graph.arc_runs) == terms.count));
        let is_steiner = is_on_arcs && !setting.has_sides && self.posted.limits.is_none();
        let delay = DELAY * u64::from(graph.nodes + graph.arcs) + if is_steiner { STEINER_DELAY } else { 0 };
        (self.posted.shape.is_none() && self.posted.origin.is_free() && graph.nodes > 1).then_some(delay)
    }

    fn load(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        self.forest.read(&self.posted, None, setting, trial)?;
        if let Span::From(root) = self.span {
            self.forest.require(root);
        }
        self.typical = self.ways.read(&self.forest, setting.stop, trial)?;
        self.forest.scale(self.typical);
        [&mut self.members, &mut self.ball, &mut self.own].into_iter().for_each(List::reset);
        (self.banned, self.spared, self.effort, self.noise) = (NONE, NONE, LEAST_EFFORT, 0.0);
        self.orphans.clear();

        let Forest { costs, huge, has_rows, sites, .. } = &self.forest;
        let least = costs.iter().filter(|&cost| *cost > -huge).fold(0.0, |least, &cost| min(least, cost));
        let has_required = costs.contains(&-huge);
        self.has_gains = self.span != Span::Tree && least < 0.0;
        self.has_chords = self.span != Span::Tree && (least < 0.0 || has_required || *has_rows);
        self.least_length = self.branch_length(if has_required { -huge } else { least });
        self.is_free =
            self.forest.pointing == Pointing::Either && sites.iter().all(|site| site.value != Some(true));
        Ok(self.typical)
    }

    fn construct(&mut self, trial: &mut Trial) {
        if let Span::From(root) = self.span {
            self.forest.set_node(root, true, trial);
        }
        for node in 0..self.forest.graph.nodes {
            if self.forest.sites[node as usize].value == Some(true) {
                let priority = f32::MAX / (2.0 + fraction(&mut trial.random)) as f32;
                trial.pending.push(Pending { node: self.forest.graph.node(node), is_forced: true, priority });
            }
            self.offer_anyhow(node, trial);
        }
    }

    fn adopt(&mut self, chosen: &[Literal], trial: &mut Trial) {
        self.leave_all_out(trial);
        self.span_chosen(chosen, trial);
        self.conclude(true, trial);
    }

    fn perturb(&mut self, near: Option<u32>, trial: &mut Trial) {
        self.ruin_and_rejoin(near, trial);
    }

    fn price(&mut self, node: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        let Site { value, is_shared, .. } = self.forest.sites[node as usize];
        let is_banned = node == self.banned;
        self.priced.0 = NONE;
        if self.forest.has(node)
            || value == Some(false)
            || is_banned && !is_shared
            || self.is_taken(node, trial)
        {
            return None;
        }
        let joint = self.find_way_in(node, trial)?;
        self.priced = (node, joint);
        Some((self.charge(node, trial) + joint.length + if is_banned { LAST_RESORT } else { 0.0 }, 0))
    }

    fn insert(&mut self, node: u32, _: u32, trial: &mut Trial) {
        // Another node may have been priced since.
        if self.priced.0 != node && self.price(node, trial).is_none() {
            return;
        }
        self.join(self.priced.1, trial);
        self.offer_followers(node, trial);
    }

    fn score(&mut self, trial: &mut Trial) -> Score {
        self.trim_changed(trial);
        if self.has_chords {
            self.settle_chords(trial);
        }
        debug_assert!(self.forest.totals.orphans <= 1, "one piece at most");
        self.forest.score()
    }

    fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        for &(node, _) in self.forest.nodes.log.iter().filter(|_| keeps) {
            if self.forest.has(node) { self.members.insert(node) } else { self.members.remove(node) }
        }
        self.forest.conclude(keeps, trial);
        (self.banned, self.spared) = (NONE, NONE);
        self.orphans.clear();
    }

    fn reweigh(&mut self, is_feasible: bool, _: &mut Trial) {
        self.forest.reweigh(is_feasible);
    }

    fn list(&self, chosen: &mut Stack<Literal>) {
        let (forest, graph) = (&self.forest, &self.forest.graph);
        for &node in self.members.iter() {
            chosen.push(graph.node(node));
            chosen.extend(Some(forest.at(node).up.arc).filter(|&arc| arc != NONE).map(|arc| graph.arc(arc)));
            let links = if self.has_chords { graph.leaving(node) } else { &[] };
            let own = links.iter().map(|link| link.arc).filter(|&arc| graph.ends(arc)[0] == node);
            let chords =
                own.filter(|&arc| forest.plays(arc, Role::Chord) && !forest.plays(arc, Role::Branch));
            chosen.extend(chords.map(|arc| graph.arc(arc)));
        }
    }
}
