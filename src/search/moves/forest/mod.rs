//! Rooted trees on some of a graph's nodes, with their cost: what the moves on connected pieces and on trees both edit.
//!
//! It tells the rows of each change, and can take a step's changes back. A top without a loop is an *orphan*.

mod logged;
mod reading;
mod ways;

pub use logged::Logged;
pub use ways::{Way, Ways};

use super::list::List;
use crate::arena::{Carver, Stack};
use crate::graph::{Link, NONE, Random};
use crate::local_search::{Penalty, Score, Trial};
use crate::store::{GraphVar, Literal, Run};

/// Which way an arc of a tree points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pointing {
    ToParent,
    ToChild,
    Either,
}

/// Why an arc is chosen. A *chord* is so whether or not a tree needs it.
#[derive(Clone, Copy)]
pub enum Role {
    Branch = 1,
    Chord = 2,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub is_in: bool,
    /// A root's has its loop, and no node.
    pub up: Link,
    pub children: u32,
    pub first_child: u32,
    /// Its neighbours among its parent's children.
    siblings: [u32; 2],
}

impl Node {
    const OUT: Self =
        Self { is_in: false, up: Link::NONE, children: 0, first_child: NONE, siblings: [NONE; 2] };

    pub fn degree(&self) -> u32 {
        self.children + u32::from(self.up.node != NONE)
    }
}

/// What the model says of a node.
#[derive(Clone, Copy)]
pub struct Site {
    pub cost: f64,
    /// Whether it must be in, or out.
    pub value: Option<bool>,
    /// Whether it is in exactly one of several graphs.
    pub is_shared: bool,
    /// The ranges of its children and of its degree.
    ranges: [[i32; 2]; 2],
}

impl Site {
    /// By how much a node with so many more children and such a greater degree would miss the ranges.
    #[inline]
    fn excess(&self, node: &Node, more: [i32; 2]) -> i64 {
        let miss = |count: u32, more: i32, [low, high]: [i32; 2]| {
            let count = i64::from(count) + i64::from(more);
            (count - i64::from(high)).max(i64::from(low) - count).max(0)
        };
        miss(node.children, more[0], self.ranges[0]) + miss(node.degree(), more[1], self.ranges[1])
    }
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    cost: f64,
    /// The required nodes and arcs that are left out.
    lacking: u32,
    /// That of the degrees.
    excess: i64,
    pub nodes: u32,
    pub orphans: u32,
    pub roots: u32,
}

pub struct Forest<'a> {
    pub graph: GraphVar<'a>,
    /// Those that the graph orients, if it does.
    pub edges: Run,
    pub pointing: Pointing,
    pub sites: Stack<'a, Site>,
    /// An arc that is removed costs infinitely much, and a required one gains `huge`.
    pub costs: Stack<'a, f64>,
    pub huge: f64,
    pub nodes: Logged<'a, Node>,
    roles: Logged<'a, u8>,
    pub totals: Totals,
    kept: Totals,
    /// Whether any row has one of its arcs, and whether any degree is limited.
    pub has_rows: bool,
    pub has_limits: bool,
    strain: Penalty,
}

/// A number in `0..1`.
pub fn fraction(random: &mut Random) -> f64 {
    f64::from(random.word()) / (1u64 << 32) as f64
}

/// A limit on a search, which is twice as high half as often. So all are tried at times, and the mean stays low.
pub fn draw_limit(least: usize, random: &mut Random) -> usize {
    least << random.word().trailing_zeros().min(12)
}

impl<'a> Forest<'a> {
    pub fn new(carver: &mut Carver<'a>, graph: GraphVar<'a>, edges: Run, pointing: Pointing) -> Self {
        let (nodes, arcs) = (graph.nodes as usize, graph.arcs as usize);
        Self {
            graph,
            edges,
            pointing,
            sites: carver.stack(nodes),
            costs: carver.stack(arcs),
            huge: 0.0,
            nodes: Logged::new(carver, nodes),
            roles: Logged::new(carver, arcs),
            totals: Totals::default(),
            kept: Totals::default(),
            has_rows: false,
            has_limits: false,
            strain: Penalty::default(),
        }
    }

    #[inline]
    pub fn at(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.at(node).is_in
    }

    pub fn is_orphan(&self, node: u32) -> bool {
        self.has(node) && self.at(node).up.arc == NONE
    }

    #[inline]
    pub fn is_required(&self, arc: u32) -> bool {
        self.costs[arc as usize] == -self.huge
    }

    pub fn plays(&self, arc: u32, role: Role) -> bool {
        self.roles[arc as usize] & role as u8 != 0
    }

    /// A node and those above it.
    #[inline]
    pub fn upwards(&self, node: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(node), |&node| Some(self.at(node).up.node).filter(|&up| up != NONE))
    }

    /// Lists a subtree, each node after its parent, up to about `most` nodes. Returns whether that is all.
    pub fn list_subtree(&self, top: u32, most: usize, list: &mut List) -> bool {
        list.clear();
        list.insert(top);
        let mut place = 0;
        while let Some(&node) = list.get(place) {
            let mut child = self.at(node).first_child;
            while child != NONE {
                if list.len() >= most {
                    return false;
                }
                list.insert(child);
                child = self.at(child).siblings[1];
            }
            place += 1;
        }
        true
    }

    /// The Booleans that are true with an arc: its own, and that of its edge.
    #[inline]
    fn literals(&self, arc: u32) -> impl Iterator<Item = Literal> + use<> {
        let edge = arc.checked_rem(self.edges.len).map(|edge| self.edges.literal(edge));
        [self.graph.arc(arc)].into_iter().chain(edge)
    }

    /// What an arc adds by being chosen, the rows' charge included.
    #[inline]
    pub fn arc_charge(&self, arc: u32, trial: &mut Trial) -> f64 {
        let cost = self.costs[arc as usize];
        if !self.has_rows {
            return cost;
        }
        let is_chosen = self.roles[arc as usize] != 0;
        let (mut changes, mut count) = ([Literal(NONE); 2], 0);
        for literal in self.literals(arc) {
            (changes[count], count) = (if is_chosen { !literal } else { literal }, count + 1);
        }
        trial.work += 4;
        let price = trial.rows.price(&changes[..count]);
        if is_chosen { cost - price } else { cost + price }
    }

    /// The same for one that is not chosen. Without rows it saves a look at a large table.
    #[inline]
    pub fn way_charge(&self, way: &Way, trial: &mut Trial) -> f64 {
        if self.has_rows { self.arc_charge(way.link.arc, trial) } else { way.length }
    }

    /// What a node adds by being in, without its arcs.
    #[inline]
    pub fn node_charge(&self, node: u32, trial: &mut Trial) -> f64 {
        let (cost, literal) = (self.sites[node as usize].cost, self.graph.node(node));
        trial.work += 4;
        if self.has(node) {
            cost - trial.rows.price(&[!literal])
        } else {
            cost + trial.rows.price(&[literal])
        }
    }

    /// What it would cost for a node to have so many more children, and such a greater degree. One that is out has come in first.
    #[inline]
    pub fn strain(&self, node: u32, more: [i32; 2]) -> f64 {
        if !self.has_limits {
            return 0.0;
        }
        let (site, node) = (&self.sites[node as usize], self.at(node));
        let before = if node.is_in { site.excess(node, [0; 2]) } else { 0 };
        self.strain.weight * (site.excess(node, more) - before) as f64
    }

    #[inline]
    fn reshape(&mut self, node: u32, change: impl FnOnce(&mut Node)) {
        let (site, state) = (&self.sites[node as usize], self.nodes.edit(node));
        let excess = |node: &Node| if self.has_limits && node.is_in { site.excess(node, [0; 2]) } else { 0 };
        self.totals.excess -= excess(state);
        change(state);
        self.totals.excess += excess(state);
    }

    fn tell_rows(&self, arc: u32, is_chosen: bool, trial: &mut Trial) {
        self.literals(arc).for_each(|literal| trial.rows.set(if is_chosen { literal } else { !literal }));
        trial.work += 4;
    }

    /// Gives an arc a role, or takes it away.
    #[inline]
    pub fn cast(&mut self, arc: u32, role: Role, plays: bool, trial: &mut Trial) {
        let roles = self.roles.edit(arc);
        let was_chosen = *roles != 0;
        *roles = if plays { *roles | role as u8 } else { *roles & !(role as u8) };
        if was_chosen != (*roles != 0) {
            let (cost, is_required) = (self.costs[arc as usize], self.is_required(arc));
            self.totals.cost += if plays { cost } else { -cost };
            self.count_required(is_required, plays);
            if !trial.rows.is_empty() {
                self.tell_rows(arc, plays, trial);
            }
        }
    }

    fn count_required(&mut self, is_required: bool, is_in: bool) {
        let (lacking, count) = (self.totals.lacking, u32::from(is_required));
        self.totals.lacking = if is_in { lacking - count } else { lacking + count };
    }

    /// Takes a node in as an orphan, or leaves out one that has no arcs.
    pub fn set_node(&mut self, node: u32, is_in: bool, trial: &mut Trial) {
        debug_assert!(self.has(node) != is_in && self.at(node).degree() == 0);
        let (Site { cost, value, .. }, literal) = (self.sites[node as usize], self.graph.node(node));
        self.reshape(node, |node| node.is_in = is_in);
        self.count_required(value == Some(true), is_in);
        let step = if is_in { 1 } else { -1 };
        self.totals.cost += f64::from(step) * cost;
        self.totals.nodes = self.totals.nodes.wrapping_add_signed(step);
        self.totals.orphans = self.totals.orphans.wrapping_add_signed(step);
        trial.rows.set(if is_in { literal } else { !literal });
        trial.work += 6;
    }

    /// Hangs an orphan on a node of another tree, or makes it a root.
    pub fn attach(&mut self, node: u32, up: Link, trial: &mut Trial) {
        debug_assert!(
            self.is_orphan(node) && (up.node == NONE || self.upwards(up.node).all(|it| it != node))
        );
        let mut next = NONE;
        if up.node == NONE {
            self.totals.roots += 1;
        } else {
            next = self.at(up.node).first_child;
            self.reshape(up.node, |parent| {
                (parent.first_child, parent.children) = (node, parent.children + 1)
            });
        }
        if next != NONE {
            self.nodes.edit(next).siblings[0] = node;
        }
        self.reshape(node, |node| (node.up, node.siblings) = (up, [NONE, next]));
        self.totals.orphans -= 1;
        self.cast(up.arc, Role::Branch, true, trial);
        trial.work += 8;
    }

    /// Makes a node an orphan, and returns the link that it had.
    pub fn detach(&mut self, node: u32, trial: &mut Trial) -> Link {
        let Node { up, siblings: [previous, next], .. } = *self.at(node);
        if up.arc == NONE {
            return up;
        }
        if up.node == NONE {
            self.totals.roots -= 1;
        } else {
            self.reshape(up.node, |parent| {
                parent.children -= 1;
                parent.first_child = if previous == NONE { next } else { parent.first_child };
            });
        }
        for (sibling, side, other) in [(previous, 1, next), (next, 0, previous)] {
            if sibling != NONE {
                self.nodes.edit(sibling).siblings[side] = other;
            }
        }
        self.reshape(node, |node| (node.up, node.siblings) = (Link::NONE, [NONE; 2]));
        self.totals.orphans += 1;
        self.cast(up.arc, Role::Branch, false, trial);
        trial.work += 8;
        up
    }

    /// Makes a node the top of its orphan's tree. Each arc on the way gives place to the one `back`.
    pub fn evert(&mut self, mut node: u32, back: impl Fn(u32) -> u32, trial: &mut Trial) {
        let mut up = self.detach(node, trial);
        while up.node != NONE {
            let next = self.detach(up.node, trial);
            self.attach(up.node, Link { arc: back(up.arc), node }, trial);
            (node, up) = (up.node, next);
        }
    }

    /// The score of its nodes, arcs and degrees.
    pub fn score(&self) -> Score {
        let Totals { cost, lacking, excess, .. } = self.totals;
        Score { cost, penalty: self.strain.weight * excess as f64, is_feasible: lacking == 0 && excess == 0 }
    }

    pub fn reweigh(&mut self, is_feasible: bool) {
        self.strain.adapt(self.totals.excess > 0, is_feasible);
    }

    /// Keeps the changes since the last call, or takes them back.
    pub fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        trial.work += (self.nodes.log.len() + self.roles.log.len()) as u64;
        if !keeps && !trial.rows.is_empty() {
            for &(node, old) in self.nodes.log.iter().filter(|(node, old)| old.is_in != self.has(*node)) {
                trial.rows.set(if old.is_in { self.graph.node(node) } else { !self.graph.node(node) });
                trial.work += 3;
            }
            // An edge that was turned round goes before it comes back.
            for was_chosen in [false, true] {
                let has_changed = |&&(arc, old): &&(u32, u8)| {
                    (old != 0) == was_chosen && (self.roles[arc as usize] != 0) != was_chosen
                };
                self.roles
                    .log
                    .iter()
                    .filter(has_changed)
                    .for_each(|it| self.tell_rows(it.0, was_chosen, trial));
            }
        }
        self.nodes.conclude(keeps);
        self.roles.conclude(keeps);
        if keeps { self.kept = self.totals } else { self.totals = self.kept }
    }
}
