//! How the cycle cover follows a change, where no depot is shared.
//!
//! In the *residual graph* each node leads to the nodes whose successors it could take. A pair is in some cover if its arc lies
//! on a cycle there. When a pair goes, the cover is first turned along such a cycle to do without it. If its arc then has a
//! detour, nothing changes. Else the search has closed at the smaller side, and the arcs into that go. 5 bytes a node.

use crate::arena::{Carver, Stack};
use crate::engine::{Changes, Followed, Installer};
use crate::graph::nearby::{Ball, End, Marks, Near, Room, Searches, TooFar, Ways};
use crate::graph::{Link, NONE};
use crate::propagators::common::replay::{Deductions, Moment, News, Replay};
use crate::store::{Halt, Store};
use crate::structure::walk::Walk;

/// The most nodes that one pair may take out of their component.
const MOST_NODES: usize = 1 << 10;

pub struct Residual<'a> {
    walk: Walk<'a>,
    /// Empty, unless the cover is whole.
    predecessors: Stack<'a, u32>,
    marks: Marks<'a>,
    nodes: u32,
}

struct Work<'s> {
    searches: Searches<'s>,
    path: Stack<'s, Link>,
    parted: Ball<'s>,
}

/// The arc of a node that is its own successor is `NONE`.
struct Cover<'c> {
    walk: &'c Walk<'c>,
    moment: &'c Moment<'c>,
    successors: &'c mut [u32],
    predecessors: &'c mut [u32],
}

impl<'s> Work<'s> {
    fn new<'c: 's>(carver: &mut Carver<'c>, room: &mut Room<'s>) -> Self {
        let (searches, path) = (Searches::new(carver, room), Searches::path(carver, room));
        Self { searches, path, parted: room.ball(carver, MOST_NODES) }
    }
}

impl<'a> Residual<'a> {
    pub fn new(into: &mut Installer<'_, 'a>, walk: Walk<'a>) -> Self {
        let nodes = if walk.shared_depot().is_none() { into.if_following(walk.graph.nodes) } else { 0 };
        Self {
            walk,
            predecessors: into.carver.stack(nodes as usize),
            marks: Marks::new(into.carver, nodes),
            nodes,
        }
    }

    pub fn scratch(&self) -> usize {
        Room::measure(self.nodes, |carver, room| _ = Work::new(carver, room))
            + Replay::new(self.walk.graph).scratch()
    }

    /// Goes with each whole run.
    pub fn fall_behind(&mut self) {
        self.predecessors.clear();
    }

    pub fn follow(
        &mut self,
        successors: &mut [u32],
        (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
    ) -> Followed {
        let Self { walk, predecessors, marks, nodes } = self;
        if predecessors.is_empty() {
            store.work += u64::from(*nodes);
            if successors.len() != *nodes as usize || successors.contains(&NONE) {
                return Err(TooFar.into());
            }
            predecessors.refill(successors.len(), NONE);
            (0..).zip(&*successors).for_each(|(node, &next)| predecessors[next as usize] = node);
        }
        let mut work = Work::new(scratch, &mut marks.room(&changes.budget));
        Replay::new(walk.graph).run((store, scratch, changes), |moment, news, deductions| {
            let mut cover = Cover { walk, moment, successors, predecessors };
            let pair = match news {
                News::Removed(arc, pair @ [tail, head]) if walk.allows(arc, tail, head) => pair,
                News::Removed(_, [node, head]) if node == head && !cover.may_be_own(node) => [node; 2],
                News::ChosenNode(node) if !cover.may_be_own(node) => [node; 2],
                _ => return Ok(()),
            };
            cover.do_without(pair, &mut work)?;
            Ok(cover.split(pair, &mut work, deductions)?)
        })
    }
}

impl Ways for Cover<'_> {
    #[inline]
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let near = if is_forward { node } else { self.successors[node as usize] };
        let others = self.moment.links(near, is_forward).filter(move |link| {
            let [tail, head] = if is_forward { [near, link.node] } else { [link.node, near] };
            self.walk.allows(link.arc, tail, head)
        });
        let all = others.chain(self.may_be_own(near).then_some(Link { arc: NONE, node: near }));
        all.map(
            move |link| {
                if is_forward { Link { node: self.predecessors[link.node as usize], ..link } } else { link }
            },
        )
    }
}

impl Cover<'_> {
    fn may_be_own(&self, node: u32) -> bool {
        let Moment { graph, past, .. } = self.moment;
        !past.is_true(graph.node(node)) || !graph.loops().is_empty() && graph.has_possible_loop(past, node)
    }

    fn do_without(&mut self, [tail, head]: [u32; 2], work: &mut Work) -> Followed {
        if self.successors[tail as usize] == head {
            work.searches.join((self, true), [tail; 2], &mut work.path)?.or(Err(Halt::Conflict))?;
            let mut node = tail;
            for &Link { node: next, .. } in work.path.iter() {
                let successor = if next == tail { head } else { self.successors[next as usize] };
                (self.successors[node as usize], self.predecessors[successor as usize]) = (successor, node);
                node = next;
            }
        }
        Ok(())
    }

    /// Finds the nodes that have left the component for want of a pair, and rules out the pairs that led across.
    fn split(&self, [tail, head]: [u32; 2], work: &mut Work, deductions: &mut Deductions) -> Near {
        let (Work { searches, path, parted }, ends) = (work, [tail, self.predecessors[head as usize]]);
        if ends[0] == ends[1] {
            return Ok(());
        }
        let Err(closed) = searches.join((self, true), ends, path)? else { return Ok(()) };
        let (is_forward, goal) = (closed == End::From, ends[1 - closed as usize]);
        parted.start(ends[closed as usize])?;
        while let Some(start) = parted.pop() {
            if start == goal {
                continue;
            }
            match searches.join((self, is_forward), [start, goal], path)? {
                Ok(()) => continue,
                Err(End::From) => {}
                Err(End::To) => return Err(TooFar),
            }
            let side = searches.ball(End::From);
            for node in side.nodes() {
                for link in self.links(node, !is_forward).filter(|link| !side.has(link.node)) {
                    self.rule_out(link.arc, if is_forward { link.node } else { node }, deductions)?;
                }
            }
            self.links(start, !is_forward).try_for_each(|link| parted.add(link.node))?;
        }
        Ok(())
    }

    fn rule_out(&self, arc: u32, tail: u32, deductions: &mut Deductions) -> Near {
        let graph = self.moment.graph;
        let literal = if arc == NONE { graph.node(tail) } else { !graph.arc(arc) };
        // An edge may yet serve the other way.
        if arc != NONE && !graph.directed && !self.moment.store.is_true(literal) {
            return Err(TooFar);
        }
        deductions.add(self.moment, literal)
    }
}
