//! How a spanning tree with one weight at most, and no rows, follows a host's changes.
//!
//! It keeps no tree. The least weight is the total's lower bound, and a decided edge raises that by the gap to its
//! [bottleneck](crate::graph::nearby::bottleneck). An open edge stays if its bottleneck is more than the slack above its
//! weight, and goes if it is more than that below. While the slack stays the same, only edges near the change can come to that.
//!
//! Less slack may decide edges anywhere. So it takes a whole run, unless it still covers the *spread* of the open weights.

use core::ops::RangeInclusive;

use crate::arena::{Carver, Stack};
use crate::engine::{Changes, Followed, Installer, Setback};
use crate::graph::Link;
use crate::graph::nearby::bottleneck::Bottleneck;
use crate::graph::nearby::{End, Marks, Near, Room, Searches, TooFar, Ways, keep};
use crate::propagators::common::replay::{Deductions, Moment, News, Reading, Replay};
use crate::store::{Bound, GraphVar, Halt, Store, TrailedCell, View};
use crate::structure::Weights;

/// The spread is renewed at so many levels of a branch. An older one is wider.
const RENEWALS: u32 = 4;

pub struct Replacements<'a> {
    replay: Replay<'a>,
    marks: Marks<'a>,
    /// One more than the spread, or 0 if the last run has left work undone.
    spread: TrailedCell,
}

struct Work<'s> {
    bottleneck: Bottleneck<'s>,
    suspects: Stack<'s, Link>,
}

/// How far the limit is above the least weight.
struct Slack {
    left: i64,
    spread: i64,
}

/// The cheapest tree at a moment.
struct Cheapest<'c, 's, 'd> {
    moment: &'c Moment<'c>,
    weights: Option<&'c Weights<'c>>,
    work: &'c mut Work<'s>,
    deductions: &'c mut Deductions<'d>,
}

impl Slack {
    /// Whether any open edge may replace any other.
    fn is_ample(&self) -> bool {
        self.left >= self.spread
    }

    fn spend(&mut self, reduced_cost: i64) -> Near {
        self.left -= reduced_cost;
        if reduced_cost == 0 || self.is_ample() { Ok(()) } else { Err(TooFar) }
    }
}

impl<'s> Work<'s> {
    fn new<'c: 's>(carver: &mut Carver<'c>, room: &mut Room<'s>, graph: &GraphVar) -> Self {
        Self {
            bottleneck: Bottleneck::new(carver, room, graph.arcs as usize),
            suspects: Searches::path(carver, room),
        }
    }
}

impl<'a> Replacements<'a> {
    pub fn new(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>) -> Self {
        let replay = Replay { graph, reading: Reading::WholeEdges };
        Self { replay, marks: Marks::new(into.carver, graph.nodes), spread: into.cell(RENEWALS) }
    }

    pub fn scratch(&self) -> usize {
        let graph = &self.replay.graph;
        Room::measure(graph.nodes, |carver, room| _ = Work::new(carver, room, graph)) + self.replay.scratch()
    }

    /// Goes with a whole run that has not served a host.
    pub fn fall_behind(&self, store: &mut Store) {
        store.set_cell(self.spread, 0);
    }

    /// Goes with one that has.
    pub fn renew(&self, store: &mut Store, weights: Option<&Weights>) {
        let graph = &self.replay.graph;
        let spread = weights.map_or(0, |weights| {
            let open =
                (0..graph.arcs).filter(|&edge| store.is_open(graph.arc(edge))).map(|edge| weights.of(edge));
            let ends = open.map(|weight| (weight, weight)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            ends.map_or(0, |(least, most)| most.abs_diff(least))
        });
        store.set_cell(self.spread, spread + 1);
    }

    pub fn follow(
        &mut self,
        weights: Option<&Weights>,
        (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
    ) -> Followed {
        let spread = store.cell(self.spread).checked_sub(1).ok_or(TooFar)? as i64;
        let (least, limit, first_limit) = match weights {
            Some(&Weights { total, .. }) => {
                // A lower bound from elsewhere presses the dearest tree too, as the root always does.
                let is_own = store.last_move(Bound::lower(total, 0).side).is_some_and(|(position, cause)| {
                    position < changes.first && cause.unmerged().propagator == store.cause.propagator
                });
                if !is_own || store.level == 0 {
                    return Err(TooFar.into());
                }
                (store.min(total), store.max(total), store.before(changes.first).max(total))
            }
            None => (0, 0, 0),
        };
        if limit < first_limit && limit - least < spread {
            return Err(TooFar.into());
        }
        let mut work = Work::new(scratch, &mut self.marks.room(&changes.budget), &self.replay.graph);
        let mut slack = Slack { left: limit - least, spread };
        self.replay.run((store, scratch, changes), |moment, news, deductions| {
            let mut tree = Cheapest { moment, weights, work: &mut work, deductions };
            match news {
                News::Removed(edge, [a, b]) if a != b => tree.remove(edge, &mut slack),
                News::ChosenArc(edge) if weights.is_some() => tree.choose(edge, &mut slack),
                _ => Ok(()),
            }
        })?;
        Ok(weights.map_or(Ok(()), |weights| store.set_min(weights.total, limit - slack.left))?)
    }
}

impl Cheapest<'_, '_, '_> {
    fn weight(&self, edge: u32) -> i64 {
        self.weights.map_or(0, |weights| weights.of(edge))
    }

    /// A chosen edge comes before all others.
    fn bottleneck(&mut self, edge: u32, levels: RangeInclusive<i64>) -> Near<Result<i64, End>> {
        let Self { moment, weights, .. } = *self;
        let weight = |edge| match weights {
            _ if moment.past.is_true(moment.graph.arc(edge)) => i64::MIN,
            Some(weights) => weights.of(edge),
            None => 0,
        };
        self.work.bottleneck.find((moment, weight), (edge, moment.graph.ends(edge)), levels)
    }

    /// An edge that it alone could replace lies on any detour round it that the slack allows.
    fn remove(&mut self, edge: u32, slack: &mut Slack) -> Followed {
        let weight = self.weight(edge);
        // Unless the slack is ample, any reduced cost above 0 takes a whole run.
        let (last, setback) =
            if slack.is_ample() { (i64::MAX, Halt::Conflict.into()) } else { (weight, Setback::TooFar) };
        slack.spend(self.bottleneck(edge, weight..=last)?.or(Err(setback))? - weight)?;
        if self.weights.is_some() && slack.is_ample() {
            // The shortest detour has the fewest suspects.
            self.bottleneck(edge, i64::MAX..=i64::MAX).map(drop)?;
        }
        self.work.bottleneck.trace(&mut self.work.suspects)?;
        Ok(self.decide(slack.left, true)?)
    }

    /// An edge that could replace it alone leads out of either side of it.
    fn choose(&mut self, edge: u32, slack: &mut Slack) -> Followed {
        let (moment, weight) = (self.moment, self.weight(edge));
        let end = match self.bottleneck(edge, i64::MIN..=weight - 1)? {
            Ok(i64::MIN) => return Err(Halt::Conflict.into()),
            Ok(level) => return Ok(slack.spend(weight - level)?),
            Err(_) if slack.is_ample() => return Ok(()),
            Err(end) => end,
        };
        let Work { bottleneck, suspects } = self.work;
        let side = bottleneck.searches.ball(end);
        suspects.clear();
        for link in side.nodes().flat_map(|node| moment.links(node, true)) {
            if !side.has(link.node) && moment.store.is_open(moment.graph.arc(link.arc)) {
                keep(suspects, link)?;
            }
        }
        Ok(self.decide(-1 - slack.left, false)?)
    }

    /// Chooses each open suspect whose bottleneck is more than `gap` above its weight, or else removes each whose is not.
    fn decide(&mut self, gap: i64, chooses: bool) -> Near {
        while let Some(Link { arc, .. }) = self.work.suspects.pop() {
            let (literal, level) = (self.moment.graph.arc(arc), self.weight(arc).saturating_add(gap));
            if self.moment.store.is_open(literal) && self.bottleneck(arc, level..=level)?.is_err() == chooses
            {
                self.deductions.add(self.moment, if chooses { literal } else { !literal })?;
            }
        }
        Ok(())
    }
}
