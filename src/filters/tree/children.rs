//! The flow of a `tree` whose nodes have limits on their children.
//!
//! Each node takes a parent, or the one value that all loops share. A parent is taken as often as
//! it may have children, and the shared value as often as there may be trees. In an undirected
//! graph an edge may serve either way. Arc consistent for that relaxation; O(n + m) once warm.

use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Subject, Tier, Why, on};
use crate::filters::Posted;
use crate::filters::degree::{Degree, Limits, Tally};
use crate::filters::hall::Hall;
use crate::graph::Link;
use crate::graph::assignment::{Assignment, Flow};
use crate::store::{GraphVar, Integer, Step, Store, View};

/// The posted limits that say something of the children.
pub fn limits<'a>(graph: &Posted<'a>) -> impl Iterator<Item = &'a Limits<'a>> + use<'a> {
    graph.all_limits().filter(|limits| limits.tally.entering)
}

/// The fewest and the most children of a node. A limit on all its arcs counts its parent too, unless
/// it is a root. Where that is open, `relaxed` allows for either, and otherwise it is taken for none.
pub fn range(graph: &Posted, store: &impl View, node: u32, relaxed: bool) -> (u32, u32) {
    let (mut fewest, mut most) = (0, i64::from(u32::MAX - 1));
    for limits in limits(graph) {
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
pub fn degree_range(graph: &Posted, store: &impl View, node: u32) -> (i64, i64) {
    let ranges = limits(graph).map(|limits| limits.range(store, node));
    ranges.fold((0, u32::MAX.into()), |(fewest, most), (low, high)| (low.max(fewest), high.min(most)))
}

/// Clamps a range of counts, which is not below 0, to 32 bits.
pub fn narrowed((low, high): (i64, i64)) -> (u32, u32) {
    let clamp = |count: i64| count.clamp(0, u32::MAX.into()) as u32;
    (clamp(low), clamp(high))
}

struct Children<'a> {
    graph: Posted<'a>,
    trees: Integer,
    parents: Assignment<'a>,
}

fn flow<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Flow<'s> {
    Flow::new(carver, graph.nodes as usize, graph.nodes as usize + 1, graph.links())
}

fn hall<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Hall<'s> {
    Hall::new(carver, graph.nodes as usize, graph.nodes as usize + 1, graph.links())
}

/// The value that a child takes by one of its links.
fn parent(graph: &GraphVar, child: u32, link: Link) -> u32 {
    if link.node == child { graph.nodes } else { link.node }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: Posted<'a>, trees: Integer) {
    if limits(&graph).next().is_none() {
        return;
    }
    let parents = Assignment::new(into.carver, graph.var.nodes as usize);
    into.add(Tier::Pass, Children { graph, trees, parents })
        .watch_graph(&graph.var, on::ARC_REMOVED, Delivery::Wake)
        .watch_each(
            limits(&graph).flat_map(Limits::subjects).chain([Subject::Integer(trees)]),
            Delivery::Wake,
        )
        .scratch(|carver| flow(carver, &graph.var));
    // Nothing at the root is explained.
    if into.uses.levels {
        into.scratch(|carver| hall(carver, &graph.var));
    }
}

impl Filter for Children<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.graph.var;
        let mut flow = flow(scratch, graph);
        for node in 0..graph.nodes {
            flow.push_value(
                range(&self.graph, store, node, true),
                graph.neighbours(store, graph.head_port(node)),
            );
        }
        let roots = graph.possible(store, graph.loops()).map(|link| link.node);
        flow.push_value(narrowed((store.min(self.trees), store.max(self.trees))), roots);
        let options =
            |child| graph.possible(store, graph.leaving(child)).map(move |link| parent(graph, child, link));
        let solved = flow.solve(&mut self.parents, options);
        store.work += flow.work + u64::from(graph.arcs);
        if !solved {
            return store.fail();
        }

        let supports = |child, parent| {
            flow.supports(&self.parents, child, if child == parent { graph.nodes } else { parent })
        };
        for arc in 0..graph.arcs {
            let [tail, head] = graph.ends(arc);
            if !(store.is_false(graph.arc(arc))
                || supports(tail, head)
                || !graph.directed && supports(head, tail))
            {
                store.set(!graph.arc(arc))?;
            }
        }
        let children = Tally::of(Degree::Children, graph.directed);
        let counts = limits(&self.graph).filter(|limits| limits.tally == children);
        for (value, &integer) in
            counts.flat_map(|limits| (0..).zip(limits.integers())).chain([(graph.nodes, &self.trees)])
        {
            if let Some(load) = flow.fixed_load(value) {
                store.confine(integer, load.into(), load.into())?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (graph, why) = (&self.graph.var, &*why);
        let range = |value| match value == graph.nodes {
            true => narrowed((why.min(self.trees), why.max(self.trees))),
            false => range(&self.graph, why, value, true),
        };
        let mut refute = |forced: Option<(u32, u32)>| {
            let options = |child| {
                let is_left =
                    move |link: &&Link| forced.is_none_or(|(arc, tail)| tail != child || link.arc == arc);
                let links = graph.leaving(child).iter().filter(is_left);
                links.map(move |&link| (parent(graph, child, link), graph.arc(link.arc)))
            };
            hall(&mut scratch.lend(), graph).refute(why, &self.parents, range, options)
        };
        let Some(arc) = why.supposed_arc(graph, true) else { return refute(None) };
        let children = &graph.ends(arc)[..if graph.directed { 1 } else { 2 }];
        children.iter().try_for_each(|&child| refute(Some((arc, child))))
    }
}
