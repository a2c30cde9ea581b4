//! Each node's possible parents and children, the cheapest first.

use super::{Forest, Pointing};
use crate::arena::Carver;
use crate::graph::Link;
use crate::graph::rows::Rows;
use crate::graph::stop::{Stop, Stoppable};
use crate::local_search::{Penalty, Trial, max};
use crate::search::moves::list::List;

/// A typical way has this rank.
const TYPICAL: usize = 2;
/// A ball grows by up to so many ways a node, and overlooks one in so many.
const WIDEST: u32 = 12;
const OVERLOOKED: u32 = 4;

#[derive(Clone, Copy)]
pub struct Way {
    pub link: Link,
    /// The arc's cost. Where rows have arcs, with a guess at their charge.
    pub length: f64,
}

pub struct Ways<'a> {
    rows: Rows<'a, Way>,
    /// The first row of ways down. Only arcs that point to children have rows of their own for that.
    down: u32,
}

impl<'a> Ways<'a> {
    pub fn new(carver: &mut Carver<'a>, forest: &Forest) -> Self {
        let (nodes, arcs) = (forest.graph.nodes, forest.graph.arcs as usize);
        let down = if forest.pointing == Pointing::ToChild { nodes } else { 0 };
        let ways = if forest.pointing == Pointing::ToParent { arcs } else { 2 * arcs };
        Self { rows: Rows::new(carver, (nodes + down) as usize, ways), down }
    }

    #[inline]
    pub fn up(&self, node: u32) -> &[Way] {
        self.rows.row(node)
    }

    #[inline]
    pub fn down(&self, node: u32) -> &[Way] {
        self.rows.row(self.down + node)
    }

    /// Lists all arcs but loops. Returns what a node typically costs, with its way.
    pub fn read(&mut self, forest: &Forest, stop: &Stop, trial: &mut Trial) -> Stoppable<f64> {
        let (graph, down) = (&forest.graph, self.down);
        let ways = (0..).zip(forest.costs.iter()).flat_map(|(arc, &length)| {
            let [tail, head] = graph.ends(arc);
            let way = |node| Way { link: Link { arc, node }, length };
            let count = if forest.pointing == Pointing::ToParent { 1 } else { 2 };
            let is_way = tail != head && length < f64::INFINITY;
            [(down + tail, way(head)), (head, way(tail))].into_iter().take(if is_way { count } else { 0 })
        });
        self.rows.fill((graph.nodes + down) as usize, Way { link: Link::NONE, length: 0.0 }, ways);
        self.sort(forest, stop, trial)?;

        let length = |node| {
            let ways = self.up(node).iter().filter(|way| !forest.is_required(way.link.arc));
            ways.take(TYPICAL + 1).last().map_or(0.0, |way| forest.costs[way.link.arc as usize].abs())
        };
        let total =
            (0..).zip(forest.sites.iter()).map(|(node, site)| site.cost.abs() + length(node)).sum::<f64>();
        Ok(max(total / f64::from(graph.nodes), 1.0 / 16.0))
    }

    fn sort(&mut self, forest: &Forest, stop: &Stop, trial: &mut Trial) -> Stoppable {
        let open = forest.costs.iter().map(|cost| cost.abs()).filter(|&cost| cost < forest.huge);
        // A typical term of a row then counts as a typical cost.
        let rate = max(open.sum::<f64>() / forest.costs.len() as f64, 1.0) / Penalty::new(1.0).weight;
        let key = |way: &Way| (way.length, forest.sites[way.link.node as usize].cost, way.link.arc);
        for row in 0..forest.graph.nodes + self.down {
            let ways = self.rows.row_mut(row);
            for way in ways.iter_mut().filter(|_| forest.has_rows) {
                way.length += rate * (forest.arc_charge(way.link.arc, trial) - way.length);
            }
            ways.sort_unstable_by(|a, b| {
                let (a, b) = (key(a), key(b));
                a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
            });
            trial.work += 12 * ways.len() as u64;
            stop.poll(12 * ways.len() as u64)?;
        }
        Ok(())
    }

    /// Lists a node and some that are near it, `most` in all.
    pub fn list_ball(&self, centre: u32, most: usize, ball: &mut List, trial: &mut Trial) {
        let (width, mut place) = (2 + trial.random.below(WIDEST - 1) as usize, 0);
        ball.clear();
        ball.insert(centre);
        while let Some(&node) = ball.get(place).filter(|_| ball.len() < most) {
            let ways =
                if self.down > 0 && trial.random.below(2) == 0 { self.down(node) } else { self.up(node) };
            for way in ways.iter().take(width) {
                if ball.len() < most && trial.random.below(OVERLOOKED) > 0 {
                    ball.insert(way.link.node);
                }
            }
            (place, trial.work) = (place + 1, trial.work + 2 * ways.len().min(width) as u64);
        }
    }
}
