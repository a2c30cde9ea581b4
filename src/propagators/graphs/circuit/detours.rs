//! How the rules of `reach` follow a change, by ranks from the source and towards the target.
//!
//! Rule 2 has nothing to add while the nodes that stay reach each other as before, and each chosen node joins the strong
//! component of an earlier one. Anything else takes a whole run, and so does a new dominator in an undirected graph.

use crate::arena::Carver;
use crate::engine::{Changes, Followed};
use crate::graph::Link;
use crate::graph::nearby::ranks::{Gate, Ranks, Rule, Work};
use crate::graph::nearby::{Near, Searches, TooFar, Ways};
use crate::propagators::common::ranked::{Lens, Ranked, Seen};
use crate::propagators::common::replay::{Deductions, Moment, News};
use crate::store::Store;
use crate::structure::walk::{Kind, Walk};

/// The graph with its anchor split into a source, and a target that is one more node.
#[derive(Clone, Copy)]
struct Split<'w> {
    walk: &'w Walk<'w>,
    source: u32,
    must_leave: bool,
}

impl Split<'_> {
    fn target(self) -> u32 {
        self.walk.graph.nodes
    }

    fn is_end(self, node: u32) -> bool {
        node == self.source || node == self.target()
    }

    fn head(self, node: u32) -> u32 {
        if node == self.source { self.target() } else { node }
    }
}

impl Lens for Split<'_> {
    #[inline]
    fn links(self, moment: &Moment, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let near = if node == self.target() { self.source } else { node };
        let is_open = node != if is_forward { self.target() } else { self.source };
        moment.links(near, is_forward).filter_map(move |link| {
            let [tail, head] = if is_forward { [near, link.node] } else { [link.node, near] };
            let node = if is_forward { self.head(head) } else { tail };
            (is_open && self.walk.allows(link.arc, tail, head)).then_some(Link { node, ..link })
        })
    }
}

/// Rules 3 and 4, for the dominators of one direction.
struct Dominated<'r, 'd> {
    seen: &'r Seen<'r, Split<'r>>,
    ranks: &'r [Ranks<'r>; 2],
    is_forward: bool,
    /// Whether the dominators are new, and not just the chosen node that they dominate.
    is_new: bool,
    deductions: &'r mut Deductions<'d>,
}

impl Dominated<'_, '_> {
    fn is_on_a_walk(&self, searches: &mut Searches, node: u32) -> Near<bool> {
        Ok(self.ranks[0].is_reached(self.seen, searches, node)?
            && self.ranks[1].is_reached(self.seen, searches, node)?)
    }
}

impl Rule for Dominated<'_, '_> {
    fn wants(&self, gate: Gate) -> bool {
        gate.arc.is_none()
    }

    fn dominated(&mut self, searches: &mut Searches, gate: Gate, node: u32) -> Near<bool> {
        let (Seen { moment, lens }, graph) = (self.seen, self.seen.moment.graph);
        let value = if lens.is_end(node) {
            lens.must_leave.then_some(true)
        } else {
            moment.store.value(graph.node(node))
        };
        if value == Some(true) {
            self.deductions.add(moment, graph.node(gate.node))?;
        }
        if !self.is_new || value == Some(false) {
            return Ok(self.is_new);
        } else if !graph.directed {
            return Err(TooFar);
        }
        let other = &self.ranks[usize::from(self.is_forward)];
        for link in
            self.seen.links(node, self.is_forward).filter(|link| !moment.store.is_false(graph.arc(link.arc)))
        {
            if link.node == gate.node || other.dominates(self.seen, searches, gate, link.node)? {
                self.deductions.add(moment, !graph.arc(link.arc))?;
            }
        }
        Ok(true)
    }

    fn parted(&mut self, searches: &mut Searches, [tail, head]: [u32; 2]) -> Near {
        let splits = self.is_on_a_walk(searches, tail)? && self.is_on_a_walk(searches, head)?;
        if splits { Err(TooFar) } else { Ok(()) }
    }
}

/// Gives up if rule 5 chooses an edge at a node. Only on a path does that find more than the count of the edges.
fn check_ways(ranks: &[Ranks; 2], seen: &Seen<Split>, searches: &mut Searches, node: u32) -> Near {
    let (Seen { moment, lens }, graph) = (seen, seen.moment.graph);
    let is_path = !graph.directed && matches!(lens.walk.kind, Kind::Path { .. });
    if !is_path || lens.is_end(node) || !moment.store.is_true(graph.node(node)) {
        return Ok(());
    }
    let gate = |node| Gate { node, arc: None };
    for (is_forward, [own, other]) in [(true, [&ranks[0], &ranks[1]]), (false, [&ranks[1], &ranks[0]])] {
        let (mut ways, mut is_open) = (0, false);
        for link in seen.links(node, is_forward) {
            // Any other node that rule 4 could find would leave both ends without a walk.
            let is_dead = !lens.is_end(link.node)
                && (own.dominates(seen, searches, gate(link.node), node)?
                    || other.dominates(seen, searches, gate(node), link.node)?);
            if !is_dead {
                (ways, is_open) = (ways + 1, moment.store.is_open(graph.arc(link.arc)));
            }
            if ways > 1 {
                break;
            }
        }
        if ways == 1 && is_open {
            return Err(TooFar);
        }
    }
    Ok(())
}

fn remove(
    ranks: &mut [Ranks; 2],
    seen: &Seen<Split>,
    work: &mut Work,
    [tail, head]: [u32; 2],
    deductions: &mut Deductions,
) -> Near {
    let (Seen { moment, lens }, graph) = (seen, seen.moment.graph);
    let ends = [tail, lens.head(head)];
    for ranks in ranks.iter_mut() {
        let cut_off =
            |node| if lens.is_end(node) { Err(TooFar) } else { deductions.add(moment, !graph.node(node)) };
        ranks.repair(seen, work, ends, cut_off)?;
    }
    for (is_forward, own) in [true, false].into_iter().zip(&*ranks) {
        own.examine(seen, work, ends, &mut Dominated { seen, ranks, is_forward, is_new: true, deductions })?;
    }
    ends.into_iter().try_for_each(|node| check_ways(ranks, seen, &mut work.searches, node))
}

fn choose(
    ranks: &[Ranks; 2],
    seen: &Seen<Split>,
    work: &mut Work,
    node: u32,
    deductions: &mut Deductions,
) -> Near {
    let (Seen { moment, lens }, graph) = (seen, seen.moment.graph);
    check_ways(ranks, seen, &mut work.searches, node)?;
    // One that only the source leads to is a component of its own.
    let is_earlier = |other| {
        !lens.is_end(other)
            && moment.past.is_true(graph.node(other))
            && seen.links(other, false).any(|link| link.node != lens.source)
    };
    let earlier = ranks[0].find_path(seen, work, node, is_earlier)?.ok_or(TooFar)?;
    let mut rule = Dominated { seen, ranks, is_forward: true, is_new: false, deductions };
    ranks[0].examine_path(seen, work, &mut rule)?;
    work.searches.join((seen, false), [earlier, node], &mut work.path)?.or(Err(TooFar))?;
    ranks[1].examine_path(seen, work, &mut Dominated { is_forward: false, ..rule })
}

/// Returns where the changes end that it has taken in, which its own are not among. The ranks are those of `source`.
pub fn follow(
    ranked: &mut Ranked<2>,
    (walk, source): (&Walk, u32),
    (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
) -> Followed<u32> {
    let split = Split { walk, source, must_leave: walk.must_leave(store, source) };
    if split.must_leave != walk.must_leave(&store.before(changes.first), source) {
        return Err(TooFar.into());
    }
    ranked.follow((store, scratch, changes), split, |ranks, seen, work, news, deductions| match news {
        News::Removed(arc, ends @ [tail, head]) if walk.allows(arc, tail, head) => {
            Ok(remove(ranks, seen, work, ends, deductions)?)
        }
        News::ChosenNode(node) => Ok(choose(ranks, seen, work, node, deductions)?),
        _ => Ok(()),
    })
}
