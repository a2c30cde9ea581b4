//! Chooses one way up a tree that keeps a constraint on ancestors, and leaves the rest of the tree to other heuristics.

use crate::engine::{Context, Heuristic, Installer};
use crate::graph::Link;
use crate::graph::shortest::Shortest;
use crate::graph::stop::Stoppable;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::store::Store;

struct WayUp<'a>(Lineage<'a>);

pub fn install<'a>(into: &mut Installer<'_, 'a>, lineage: Lineage<'a>) {
    into.heuristic(WayUp(lineage)).scratch(|carver| {
        (lineage.barriers(carver), Shortest::new(carver, lineage.graph.nodes as usize + 1))
    });
}

impl Heuristic for WayUp<'_> {
    fn run(&mut self, store: &mut Store, Context { scratch, random, .. }: &mut Context, _: u64) -> Stoppable {
        let lineage = &self.0;
        let (graph, barred, noise) = (&lineage.graph, lineage.barred(store, scratch), random.noise());
        let mut shortest = Shortest::new(scratch, graph.nodes as usize + 1);
        let steps = |node| {
            let links = graph.possible(store, graph.leaving(node)).map(move |link| (node, link));
            let links = links
                .map(|(node, link)| (Link { node: lineage.parent(node, link), ..link }, 1 + noise(link.arc)));
            links.filter(|(link, _)| !barred[link.node as usize])
        };
        if let Some(goal) = shortest.find(lineage.lower, |node| node == lineage.goal(), steps, &store.stop)? {
            shortest.path_to(goal).for_each(|link| store.set_if_open(graph.arc(link.arc)));
        }
        store.work += shortest.work;
        Ok(())
    }
}
