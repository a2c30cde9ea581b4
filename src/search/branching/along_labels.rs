//! Follows the best path that labelling has found, until a side constraint objects: first its nodes, and then its arcs.

use crate::engine::{Branch, Brancher, Context, Handle};
use crate::relaxation::labelling::Labels;
use crate::store::Store;

pub struct AlongLabels<'a>(pub Handle<'a, Labels<'a>>);

impl Brancher for AlongLabels<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let labels = self.0.borrow();
        let (graph, arcs) = (&labels.walk().graph, labels.path.iter().copied());
        (context.request.is_proving && labels.is_solved(store)).then_some(())?;
        let nodes = arcs.clone().flat_map(|arc| graph.ends(arc)).map(|node| graph.node(node));
        nodes.chain(arcs.map(|arc| graph.arc(arc))).find(|&literal| store.is_open(literal)).map(Branch::from)
    }
}
