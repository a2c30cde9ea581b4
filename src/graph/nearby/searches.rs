//! Breadth-first searches from one end, and from both. One from both ends stops at the smaller side.

use super::ball::Reached;
use super::{Ball, Budget, Near, Room, Ways, keep};
use crate::arena::{Carver, Stack};
use crate::graph::Link;

/// The most nodes of a search, and the most links of a path.
const WIDEST: usize = 1 << 18;
const LONGEST: usize = 1 << 12;

/// One end of a search from both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    From,
    To,
}

pub struct Searches<'s> {
    pub(super) balls: [Ball<'s>; 2],
    pub budget: &'s Budget,
}

impl End {
    pub(super) fn other(self) -> Self {
        if self == Self::From { Self::To } else { Self::From }
    }
}

impl<'s> Searches<'s> {
    pub fn new<'c: 's>(carver: &mut Carver<'c>, room: &mut Room<'s>) -> Self {
        Self { balls: [(); 2].map(|()| room.ball(carver, WIDEST)), budget: room.budget }
    }

    /// Room for a path: its links in order, each with the node that it leads to.
    pub fn path<'c>(carver: &mut Carver<'c>, room: &Room) -> Stack<'c, Link> {
        carver.stack(room.at_most(LONGEST))
    }

    /// What the last search from that end has reached.
    pub fn ball(&self, end: End) -> &Ball<'s> {
        &self.balls[end as usize]
    }

    /// Fills the ball of an end with all that `start` reaches.
    pub fn flood(&mut self, ways: &impl Ways, end: End, start: u32) -> Near {
        self.search(end, start, |node| ways.links(node, end == End::From), |_| false).map(drop)
    }

    /// The nearest goal besides `start`. Without one, the ball of `End::From` holds all that `start` reaches.
    #[inline]
    pub fn nearest<I: Iterator<Item = Link>>(
        &mut self,
        start: u32,
        links: impl Fn(u32) -> I,
        is_goal: impl Fn(u32) -> bool,
    ) -> Near<Option<u32>> {
        self.search(End::From, start, links, is_goal)
    }

    #[inline]
    fn search<I: Iterator<Item = Link>>(
        &mut self,
        end: End,
        start: u32,
        links: impl Fn(u32) -> I,
        is_goal: impl Fn(u32) -> bool,
    ) -> Near<Option<u32>> {
        let ball = &mut self.balls[end as usize];
        ball.start(start)?;
        while let Some(node) = ball.pop() {
            self.budget.spend(1)?;
            for link in links(node) {
                if !ball.has(link.node) {
                    ball.reach(ball.onwards(link))?;
                    if is_goal(link.node) {
                        return Ok(Some(link.node));
                    }
                }
            }
        }
        Ok(None)
    }

    /// After `nearest`: the links from the goal back to the start.
    pub fn way_back(&self, goal: u32) -> impl Iterator<Item = Link> {
        self.balls[0].back(self.balls[0].find(goal))
    }

    /// The same, as a path.
    pub fn trace_back(&self, goal: u32, path: &mut Stack<Link>) -> Near {
        path.clear();
        self.way_back(goal).try_for_each(|link| keep(path, link))
    }

    /// Finds a path, or from a node to itself a cycle. Without one, it returns an end whose ball is closed.
    pub fn join(
        &mut self,
        (ways, is_forward): (&impl Ways, bool),
        ends: [u32; 2],
        path: &mut Stack<Link>,
    ) -> Near<Result<(), End>> {
        self.start(ends)?;
        loop {
            let end = self.behind();
            let Some(node) = self.balls[end as usize].pop() else { return Ok(Err(end)) };
            self.budget.spend(1)?;
            for link in ways.links(node, is_forward == (end == End::From)) {
                let reached = self.ball(end).onwards(link);
                if self.meets(end, reached)? {
                    return self.trace(end, reached, path).map(Ok);
                }
            }
        }
    }

    pub(super) fn start(&mut self, [from, to]: [u32; 2]) -> Near {
        self.balls[0].start(from)?;
        self.balls[1].start(to)
    }

    /// The end whose turn it is.
    #[inline]
    pub(super) fn behind(&self) -> End {
        if self.balls[0].popped <= self.balls[1].popped { End::From } else { End::To }
    }

    /// Takes a step from one end, unless that leads into the other's ball.
    #[inline]
    pub(super) fn meets(&mut self, end: End, reached: Reached) -> Near<bool> {
        if self.ball(end.other()).has(reached.link.node) {
            return Ok(true);
        }
        self.balls[end as usize].reach(reached).map(|()| false)
    }

    /// Writes the path on which the two ends have met.
    pub(super) fn trace(&self, end: End, meeting: Reached, path: &mut Stack<Link>) -> Near {
        let mut halves = [meeting; 2];
        halves[end.other() as usize] = self.ball(end.other()).find(meeting.link.node);
        let mut head = meeting.link.node;
        path.clear();
        for Link { arc, node } in self.balls[0].back(halves[0]) {
            keep(path, Link { arc, node: core::mem::replace(&mut head, node) })?;
        }
        path.reverse();
        self.balls[1].back(halves[1]).try_for_each(|link| keep(path, link))
    }
}
