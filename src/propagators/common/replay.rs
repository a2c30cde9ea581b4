//! Shows a pass the changes of its graph one at a time, each with the graph as that change left it.
//!
//! So a pass need only know what one change does to a fixpoint. All that it deduces from an earlier graph holds in the present
//! one. An edge goes as two arcs, one after the other.

use crate::arena::{Carver, Stack};
use crate::engine::{Changes, Followed, Setback};
use crate::graph::Link;
use crate::graph::nearby::{Budget, Near, Ways, keep};
use crate::store::{Event, GraphVar, Halt, Literal, Past, Store, View};

/// The most that one change may deduce.
const MOST_DEDUCTIONS: usize = 1 << 12;

#[derive(Clone, Copy)]
pub enum News {
    /// An arc, or one way along an edge, with its tail and head.
    Removed(u32, [u32; 2]),
    ChosenArc(u32),
    ChosenNode(u32),
    /// A change of some other variable. A removed node shows by its arcs.
    Other(Event),
}

/// Which ways an edge, or an arc, has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// An edge has two, and an arc one.
    AsPosted,
    /// Each has two.
    BothWays,
    /// As posted, but the two of an edge go as one change.
    WholeEdges,
}

#[derive(Clone, Copy)]
pub struct Replay<'a> {
    pub graph: GraphVar<'a>,
    pub reading: Reading,
}

/// The possible arcs at some point of the trail.
pub struct Moment<'s> {
    pub graph: &'s GraphVar<'s>,
    pub past: Past<'s>,
    /// As it is by now.
    pub store: &'s Store<'s>,
    pub budget: &'s Budget,
    /// The one way that is left of an edge that is going, with its tail.
    last_way: Link,
}

/// They are set once the change has been taken in.
pub struct Deductions<'s>(Stack<'s, Literal>);

impl Deductions<'_> {
    pub fn add(&mut self, moment: &Moment, literal: Literal) -> Near {
        if moment.store.is_true(literal) { Ok(()) } else { keep(&mut self.0, literal) }
    }
}

impl Moment<'_> {
    /// The possible links in a row of `node`, as ways out of it or else into it.
    #[inline]
    pub fn ways_in(&self, row: &[Link], node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        self.budget.charge(row.len());
        row.iter().copied().filter(move |link| {
            !self.past.is_false(self.graph.arc(link.arc))
                || self.last_way == Link { arc: link.arc, node: if is_forward { node } else { link.node } }
        })
    }
}

impl Ways for Moment<'_> {
    #[inline]
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let row = if is_forward { self.graph.leaving(node) } else { self.graph.entering(node) };
        self.ways_in(row, node, is_forward)
    }
}

impl<'a> Replay<'a> {
    pub fn new(graph: GraphVar<'a>) -> Self {
        Self { graph, reading: Reading::AsPosted }
    }

    fn deductions<'s>(&self, carver: &mut Carver<'s>) -> Deductions<'s> {
        Deductions(carver.stack(MOST_DEDUCTIONS.min((self.graph.nodes + self.graph.arcs) as usize)))
    }

    /// The scratch space of `run`.
    pub fn scratch(&self) -> usize {
        Carver::measure(|carver| self.deductions(carver))
    }

    /// The graph just before a position.
    pub fn moment<'s>(&'s self, store: &'s Store, position: u32, budget: &'s Budget) -> Moment<'s> {
        Moment { graph: &self.graph, past: store.before(position), store, budget, last_way: Link::NONE }
    }

    fn news(&self, event: Event) -> Option<News> {
        let Event::Literal(literal) = event else { return Some(News::Other(event)) };
        Some(match (self.graph.arc_of(literal), self.graph.node_by(literal)) {
            (Some(arc), _) if literal.is_positive() => News::ChosenArc(arc),
            (Some(arc), _) => News::Removed(arc, self.graph.ends(arc)),
            (_, Some(node)) => literal.is_positive().then_some(News::ChosenNode(node))?,
            _ => News::Other(event),
        })
    }

    /// Has `take_in` take in each change. It may return a conflict, which is then reported to the store.
    #[inline]
    pub fn run(
        &self,
        (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
        mut take_in: impl FnMut(&Moment, News, &mut Deductions) -> Followed,
    ) -> Followed {
        let mut deductions = self.deductions(scratch);
        let has_two_ways =
            self.reading == Reading::BothWays || self.reading == Reading::AsPosted && !self.graph.directed;
        for position in changes.first..store.now() {
            changes.budget.spend(1)?;
            let Some(news) = self.news(store.entry(position).0) else { continue };
            let halves = match news {
                News::Removed(arc, [a, b]) if has_two_ways && a != b => {
                    [Some((news, Link { arc, node: b })), Some((News::Removed(arc, [b, a]), Link::NONE))]
                }
                _ => [Some((news, Link::NONE)), None],
            };
            for (news, last_way) in halves.into_iter().flatten() {
                let moment = Moment { last_way, ..self.moment(store, position + 1, &changes.budget) };
                match take_in(&moment, news, &mut deductions) {
                    Err(Setback::Halt(Halt::Conflict)) => store.fail()?,
                    followed => followed?,
                }
                deductions.0.iter().try_for_each(|&literal| store.set(literal))?;
                deductions.0.clear();
            }
        }
        Ok(())
    }
}
