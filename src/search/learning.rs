//! Learning from conflicts, and branching on their activity.

use super::branching::activity::Activity;
use super::scheduler::LearningShare;
use crate::arena::Carver;
use crate::engine::{Analysis, Base, Engine, LearntClause, Sizes};
use crate::graph::stop::Stoppable;

/// Conflicts go in blocks of so many, and those in rounds. In a round's first block the branchers decide, and in the others the
/// activity. From its third the passes rest, which makes a conflict several times cheaper, and its clause shorter.
const BLOCK: u64 = 1000;
const BLOCKS: u64 = 8;
/// In a general model one analysis may take this much, and so much more for each change on the trail.
const LEAST_ANALYSIS: u64 = 1 << 18;
const WORK_A_CHANGE: u64 = 4;
/// A longer jump would mostly undo other parts of a general model, or all that a pass has only now come to look at. So it goes back one
/// level (Nadel and Ryvchin 2018).
const LONGEST_JUMP: u32 = 256;

pub struct Learning<'a> {
    pub has_room: bool,
    pub lists: Analysis<'a>,
    pub activity: Activity<'a>,
    /// Those that this search has analysed.
    pub conflicts: u64,
    /// Whether the model is mostly other things than shapes. It then always learns, and the turns go by runs.
    pub is_general: bool,
    pub runs: u64,
}

impl<'a> Learning<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        let has_room = sizes.learnt_words > 0;
        let positions = (sizes.learnt_words / 2).min(2 * sizes.booleans + 16 * sizes.integers + 64);
        let activity =
            Activity::new(carver, if has_room { [sizes.booleans, sizes.integers] } else { [0; 2] });
        Self {
            has_room,
            lists: Analysis::new(carver, positions),
            activity,
            conflicts: 0,
            is_general: false,
            runs: 0,
        }
    }

    fn block(&self, share: &LearningShare) -> u64 {
        match share.is_on() {
            false => 0,
            true if self.is_general => self.runs % 2,
            true => self.conflicts / BLOCK % BLOCKS,
        }
    }

    /// Whether it is the activity's turn.
    pub fn leads(&self, share: &LearningShare) -> bool {
        self.block(share) > 0
    }

    pub fn spares_passes(&self, share: &LearningShare) -> bool {
        self.block(share) > 1
    }

    pub fn analyse(
        &mut self,
        engine: &mut Engine<'a>,
        base: &Base,
        floor: u32,
        share: &mut LearningShare,
    ) -> Stoppable<LearntClause> {
        let leads = self.leads(share) || self.is_general;
        let most = if self.is_general {
            LEAST_ANALYSIS + WORK_A_CHANGE * u64::from(engine.store.now())
        } else {
            u64::MAX
        };
        let budget = share.allowance().min(most);
        let mut learnt = engine.analyse(&mut self.lists, base, floor, budget, &mut |fact| {
            if leads {
                self.activity.bump(fact)
            }
        })?;
        if leads {
            self.activity.decay();
        }
        let is_far = |&level: &u32| {
            (self.is_general || learnt.level < engine.level()) && learnt.level - level > LONGEST_JUMP
        };
        if learnt.asserts_at.as_ref().is_some_and(is_far) {
            learnt.asserts_at = Some(learnt.level - 1);
        }
        let kept = learnt.asserts_at.map_or(learnt.level, |level| level + 1);
        share.book_analysis(engine.accounts(), engine.level().saturating_sub(kept));
        self.conflicts += 1;
        Ok(learnt)
    }
}
