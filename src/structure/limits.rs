//! The limits on a graph's degrees, and what they say together of a node in a tree.

use super::Posted;
use crate::engine::Subject;
use crate::store::{GraphVar, Integer, View, each};

/// Which chosen arcs at a node to count. No kind counts a loop as an arc at its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// The arcs to other nodes. In an undirected graph, the same as `Total`.
    Out,
    /// The arcs from other nodes. In an undirected graph, the same as `Total`.
    In,
    /// The arcs or edges to and from other nodes.
    Total,
    /// The node's children under [`Solver::tree`](crate::Solver::tree). In a directed graph, the
    /// same as `In`. In an undirected one, `Total` less the edge to the parent, which a root lacks.
    Children,
}

/// A way to count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    pub leaving: bool,
    pub entering: bool,
    /// What a loop adds.
    pub loops: u32,
    /// The count less this is what the limits speak of.
    pub offset: i64,
}

impl Tally {
    pub fn of(degree: Degree, directed: bool) -> Self {
        let rooted = degree == Degree::Children && !directed;
        Self {
            leaving: !directed || matches!(degree, Degree::Out | Degree::Total),
            entering: !directed || degree != Degree::Out,
            loops: u32::from(rooted),
            offset: i64::from(rooted),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Allowed<'a> {
    /// Each table has an item a node, or one for all.
    Between {
        low: &'a [u32],
        high: &'a [u32],
    },
    Equal(&'a [Integer]),
    /// One count for all nodes but one, which may have any.
    Exactly {
        count: u32,
        except: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub graph: GraphVar<'a>,
    pub tally: Tally,
    pub allowed: Allowed<'a>,
    /// The limits posted on this graph before.
    pub older: Option<&'a Limits<'a>>,
}

impl<'a> Limits<'a> {
    /// The least and the greatest count that a node may have.
    #[inline]
    pub fn range(&self, store: &impl View, node: u32) -> (i64, i64) {
        let (low, high) = match self.allowed {
            Allowed::Exactly { except, .. } if node == except => (0, u32::MAX.into()),
            Allowed::Exactly { count, .. } => (count.into(), count.into()),
            Allowed::Between { low, high } => (each(low, node).into(), each(high, node).into()),
            Allowed::Equal(integers) => {
                (store.min(integers[node as usize]), store.max(integers[node as usize]))
            }
        };
        (low.saturating_add(self.tally.offset), high.saturating_add(self.tally.offset))
    }

    pub fn integers(&self) -> &'a [Integer] {
        if let Allowed::Equal(integers) = self.allowed { integers } else { &[] }
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject> + use<'a> {
        self.integers().iter().map(|&integer| Subject::Integer(integer))
    }
}

impl<'a> Posted<'a> {
    /// The posted limits that say something of the children.
    pub fn child_limits(&self) -> impl Iterator<Item = &'a Limits<'a>> + use<'a> {
        self.all_limits().filter(|limits| limits.tally.entering)
    }

    /// The fewest and the most children of a node. A limit on all its arcs counts its parent too, unless
    /// it is a root. Where that is open, `relaxed` allows for either, and otherwise it is taken for none.
    pub fn child_range(&self, store: &impl View, node: u32, relaxed: bool) -> (u32, u32) {
        let (mut fewest, mut most) = (0, i64::from(u32::MAX - 1));
        for limits in self.child_limits() {
            let (var, children) = (&limits.graph, Tally::of(Degree::Children, limits.graph.directed));
            let (low, high) = limits.range(store, node);
            let mut parents = [children.offset; 2];
            if limits.tally != children {
                let loops =
                    var.leaving(node).iter().filter(|link| link.node == node).map(|link| var.arc(link.arc));
                let is_root = loops.clone().any(|arc| store.is_true(arc));
                let may_be_root = is_root || relaxed && loops.clone().any(|arc| store.is_open(arc));
                parents = [i64::from(!is_root), i64::from(!may_be_root)];
            }
            fewest = fewest.max(low.saturating_sub(parents[0]));
            most = most.min(high.saturating_sub(parents[1]));
        }
        if fewest > most { (1, 0) } else { (fewest as u32, most as u32) }
    }

    /// The fewest and the most edges at a node of an undirected graph that takes no loop.
    pub fn degree_range(&self, store: &impl View, node: u32) -> (i64, i64) {
        let ranges = self.child_limits().map(|limits| limits.range(store, node));
        ranges.fold((0, u32::MAX.into()), |(fewest, most), (low, high)| (low.max(fewest), high.min(most)))
    }
}
