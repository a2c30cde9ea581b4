//! The limits on the children of a tree's nodes, which are the arcs that enter them.

use super::LEAST_VIOLATION;
use crate::engine::Installer;
use crate::rows::{Call, Draft, Separator, Side};
use crate::structure::Posted;

/// The directed tree, or the graph that it orients.
struct Children<'a>(Posted<'a>);

pub fn install<'a>(into: &mut Installer<'_, 'a>, tree: &Posted<'a>, limited: Posted<'a>) {
    if limited.limits.is_some() {
        into.separator(&tree.var, Children(limited), |_| {});
    }
}

impl Separator for Children<'_> {
    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let graph = call.part.graph;
        for node in 0..graph.nodes {
            let (fewest, most) = self.0.child_range(&call.view, node, true);
            let entering = call.spokes(node).iter().filter(|spoke| !spoke.leaves);
            let children = entering.map(|spoke| spoke.value).sum::<f32>();
            if children + LEAST_VIOLATION < fewest as f32 {
                rows.set([node]).at_least(Side::Entering, fewest.into());
            } else if children - LEAST_VIOLATION > most as f32 {
                // A cut has no negative sign, and the limit holds for any of the arcs.
                for spoke in call.core.at(&call.part, node).iter().filter(|spoke| !spoke.leaves) {
                    rows.literal(graph.arc(spoke.arc), -1);
                }
                rows.at_least(Side::Entering, -i64::from(most));
            }
        }
        call.work += 8 * u64::from(graph.nodes);
    }
}
