//! What the passes on reachability and dominators keep in order to follow changes: [`Ranks`], in one direction or in both.
//!
//! A whole run leaves the ranks behind. They are rebuilt only once they are wanted again. 5 bytes a node, or 9 for both.

use super::replay::{Deductions, Moment, News, Replay};
use crate::arena::Carver;
use crate::engine::{Changes, Followed, Installer, Setback};
use crate::graph::Link;
use crate::graph::nearby::ranks::{Ranks, Work};
use crate::graph::nearby::{Budget, Marks, Near, Room, Ways};
use crate::store::Store;

/// Makes the graph that a pass searches out of the possible arcs.
pub trait Lens: Copy {
    fn links(self, moment: &Moment, node: u32, is_forward: bool) -> impl Iterator<Item = Link>;
}

/// Leaves them as they are.
#[derive(Clone, Copy)]
pub struct Plain;

impl Lens for Plain {
    #[inline]
    fn links(self, moment: &Moment, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        moment.links(node, is_forward)
    }
}

pub struct Seen<'m, L> {
    pub moment: &'m Moment<'m>,
    pub lens: L,
}

impl<L: Lens> Ways for Seen<'_, L> {
    #[inline]
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        self.lens.links(self.moment, node, is_forward)
    }
}

/// The first ranks are from the roots, and any second ones towards theirs.
pub struct Ranked<'a, const N: usize> {
    replay: Replay<'a>,
    ranks: [Ranks<'a>; N],
    marks: Marks<'a>,
    nodes: u32,
    is_valid: bool,
}

impl<'a, const N: usize> Ranked<'a, N> {
    /// `nodes` counts any virtual ones too.
    pub fn new(into: &mut Installer<'_, 'a>, replay: Replay<'a>, nodes: u32) -> Self {
        let nodes = into.if_following(nodes);
        let ranks = core::array::from_fn(|direction| Ranks::new(into.carver, nodes, direction == 0));
        Self { replay, ranks, marks: Marks::new(into.carver, nodes), nodes, is_valid: false }
    }

    pub fn scratch(&self) -> usize {
        let work = Room::measure(self.nodes, |carver, room| _ = Work::new(carver, room));
        (work + self.replay.scratch()).max(Carver::size_of::<u32>(self.nodes as usize))
    }

    /// Gives one direction new roots.
    pub fn plant(&mut self, direction: usize, roots: impl IntoIterator<Item = u32>) {
        if self.nodes > 0 {
            self.ranks[direction].plant(roots);
        }
        self.fall_behind();
    }

    /// Goes with each whole run.
    pub fn fall_behind(&mut self) {
        self.is_valid = false;
    }

    /// Has `check` show for each change that nothing follows from it, with no use for the ranks.
    pub fn search<L: Lens>(
        &mut self,
        (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
        lens: L,
        mut check: impl FnMut(&Seen<L>, &mut Work, News) -> Near<bool>,
    ) -> Followed<u32> {
        self.fall_behind();
        let mut work = Work::new(scratch, &mut self.marks.room(&changes.budget));
        self.replay.run((store, scratch, changes), |moment, news, _| {
            check(&Seen { moment, lens }, &mut work, news)?.then_some(()).ok_or(Setback::TooFar)
        })?;
        Ok(store.now())
    }

    /// Has `take_in` take in each change, and repair the ranks for each removed arc. Returns where those changes end.
    #[inline]
    pub fn follow<L: Lens>(
        &mut self,
        (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
        lens: L,
        mut take_in: impl FnMut(&mut [Ranks; N], &Seen<L>, &mut Work, News, &mut Deductions) -> Followed,
    ) -> Followed<u32> {
        let end = store.now();
        if changes.first == end {
            return Ok(end);
        }
        if !self.is_valid {
            let budget = Budget::new(u64::MAX);
            let seen = Seen { moment: &self.replay.moment(store, changes.first, &budget), lens };
            self.ranks
                .iter_mut()
                .try_for_each(|ranks| ranks.rebuild(&seen, &mut scratch.lend(), &store.stop))?;
            store.work += budget.spent();
        }
        let mut work = Work::new(scratch, &mut self.marks.room(&changes.budget));
        let followed = self.replay.run((store, scratch, changes), |moment, news, deductions| {
            take_in(&mut self.ranks, &Seen { moment, lens }, &mut work, news, deductions)
        });
        self.is_valid = !matches!(followed, Err(Setback::TooFar));
        followed.map(|()| end)
    }
}
