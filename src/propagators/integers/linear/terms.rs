//! The lists of weighted literals that a sum can run over. Those of a graph are read from it, and take no memory.

use crate::engine::{Change, Delivery, Installer, Subject, on};
use crate::store::{GraphVar, Literal, each};

/// The literals of a sum, and their weights.
pub trait Terms: Send + Copy {
    /// No fewer than there are terms, judging by counts alone.
    fn most(&self) -> usize;
    fn iter(&self) -> impl Iterator<Item = (Literal, i64)>;
    /// The weight that a change decides, and whether it is now in the sum.
    fn decided(&self, change: Change) -> Option<(i64, bool)>;
    fn watch(&self, into: &mut Installer);
}

impl Terms for &[(Literal, i64)] {
    fn most(&self) -> usize {
        self.len()
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        <[_]>::iter(self).copied()
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Literal { tag, holds } = change { Some((self[tag as usize].1, holds)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_each(Terms::iter(self).map(|(literal, _)| Subject::Literal(literal)), Delivery::Notify);
    }
}

/// The arcs of a graph, with a weight each or one for all.
#[derive(Clone, Copy)]
pub struct Arcs<'a>(pub GraphVar<'a>, pub &'a [i64]);

impl Terms for Arcs<'_> {
    fn most(&self) -> usize {
        self.0.arcs as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        (0..self.0.arcs).map(|arc| (self.0.arc(arc), each(self.1, arc)))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Arc { arc, chosen } = change { Some((each(self.1, arc), chosen)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}

/// The nodes of a graph, of weight 1.
#[derive(Clone, Copy)]
pub struct Nodes<'a>(pub GraphVar<'a>);

impl Terms for Nodes<'_> {
    fn most(&self) -> usize {
        self.0.nodes as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        (0..self.0.nodes).map(|node| (self.0.node(node), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Node { chosen, .. } = change { Some((1, chosen)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::NODES, Delivery::Notify);
    }
}

/// The loops of a graph, of weight 1.
#[derive(Clone, Copy)]
pub struct Loops<'a>(pub GraphVar<'a>);

impl Terms for Loops<'_> {
    fn most(&self) -> usize {
        self.0.nodes as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        self.0.loops().iter().map(|link| (self.0.arc(link.arc), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        let Change::Arc { arc, chosen } = change else { return None };
        let [tail, head] = self.0.ends(arc);
        (tail == head).then_some((1, chosen))
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}

/// The arcs out of one node, or its edges, of weight 1.
#[derive(Clone, Copy)]
pub struct Leaving<'a>(pub GraphVar<'a>, pub u32);

impl Terms for Leaving<'_> {
    fn most(&self) -> usize {
        self.0.arcs as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        self.0.leaving(self.1).iter().map(|link| (self.0.arc(link.arc), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        let Change::Arc { arc, chosen } = change else { return None };
        let [tail, head] = self.0.ends(arc);
        (tail == self.1 || head == self.1 && !self.0.directed).then_some((1, chosen))
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}
