//! The *bottleneck* of an edge: the least weight up to which the other edges join its ends. It is the weight of the edge's
//! replacement if the cheapest spanning tree has the edge, and else of the edge that it would replace.
//!
//! Each end grows a ball along the edges up to a level. The level rises only when one of the two is closed, so the search
//! stops at the smaller side.

use core::ops::RangeInclusive;

use super::ball::Reached;
use super::{End, Near, Room, Searches, Ways, keep};
use crate::arena::{Carver, Stack};
use crate::graph::Link;

const MOST_EXITS: usize = 1 << 16;

pub struct Bottleneck<'s> {
    pub searches: Searches<'s>,
    /// The edges at each ball that are above the level.
    exits: [Stack<'s, Reached>; 2],
    meeting: Option<(End, Reached)>,
}

impl<'s> Bottleneck<'s> {
    pub fn new<'c: 's>(carver: &mut Carver<'c>, room: &mut Room<'s>, edges: usize) -> Self {
        let exits = [(); 2].map(|()| carver.stack(edges.min(MOST_EXITS)));
        Self { searches: Searches::new(carver, room), exits, meeting: None }
    }

    /// The least of `levels` at which the ends of an edge are joined without it. If there is none, it returns an end whose ball
    /// is closed at the last.
    pub fn find(
        &mut self,
        (ways, weight): (&impl Ways, impl Fn(u32) -> i64),
        (edge, ends): (u32, [u32; 2]),
        levels: RangeInclusive<i64>,
    ) -> Near<Result<i64, End>> {
        let (Self { searches, exits, meeting }, (mut level, last)) = (self, levels.into_inner());
        searches.start(ends)?;
        exits.iter_mut().for_each(Stack::clear);
        loop {
            let end = searches.behind();
            if let Some(node) = searches.balls[end as usize].pop() {
                searches.budget.spend(1)?;
                for link in ways.links(node, true).filter(|link| link.arc != edge) {
                    if searches.ball(end).has(link.node) {
                        continue;
                    }
                    let (reached, weight) = (searches.ball(end).onwards(link), weight(link.arc));
                    if weight <= level && searches.meets(end, reached)? {
                        *meeting = Some((end, reached));
                        return Ok(Ok(level));
                    } else if level < weight && weight <= last {
                        keep(&mut exits[end as usize], reached)?;
                    }
                }
                continue;
            }
            searches.budget.spend(exits[0].len() + exits[1].len())?;
            let outside = exits[end as usize].iter().filter(|exit| !searches.ball(end).has(exit.link.node));
            let Some(least) = outside.map(|exit| weight(exit.link.arc)).min() else { return Ok(Err(end)) };
            level = least;
            for end in [End::From, End::To] {
                for &exit in exits[end as usize].iter().filter(|exit| weight(exit.link.arc) <= level) {
                    if searches.meets(end, exit)? {
                        *meeting = Some((end, exit));
                        return Ok(Ok(level));
                    }
                }
                exits[end as usize].retain(|exit| !searches.ball(end).has(exit.link.node));
            }
        }
    }

    /// After `find` has joined two ends: a path between them within that level.
    pub fn trace(&self, path: &mut Stack<Link>) -> Near {
        let (end, meeting) = self.meeting.expect("the ends are joined");
        self.searches.trace(end, meeting, path)
    }
}
