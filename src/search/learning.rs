//! Learning from conflicts, and branching on their activity.

use super::branching::activity::Activity;
use super::scheduler::LearningShare;
use crate::arena::Carver;
use crate::engine::{Analysis, Base, Engine, LearntClause, Sizes};
use crate::graph::stop::Stoppable;
use crate::store::Fact;

/// Conflicts go in blocks of so many, and those in rounds. In a round's first block the branchers decide, and in the others the
/// activity. From its third the passes rest, which makes a conflict several times cheaper, and its clause shorter.
const BLOCK: u64 = 1000;
const BLOCKS: u64 = 8;

pub struct Learning<'a> {
    pub has_room: bool,
    pub lists: Analysis<'a>,
    pub activity: Activity<'a>,
    /// Those that this search has analysed.
    pub conflicts: u64,
}

impl<'a> Learning<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        let has_room = sizes.learnt_words > 0;
        let positions = (sizes.learnt_words / 2).min(2 * (sizes.booleans + sizes.integers) + 64);
        let activity = Activity::new(carver, if has_room { sizes.booleans } else { 0 });
        Self { has_room, lists: Analysis::new(carver, positions), activity, conflicts: 0 }
    }

    fn block(&self, share: &LearningShare) -> u64 {
        if share.is_on() { self.conflicts / BLOCK % BLOCKS } else { 0 }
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
        base: (&Base, u32),
        share: &mut LearningShare,
    ) -> Stoppable<LearntClause> {
        let leads = self.leads(share);
        let learnt = engine.analyse(&mut self.lists, base, share.allowance(), &mut |fact| match fact {
            Fact::Literal(literal) if leads => self.activity.bump(literal),
            _ => {}
        })?;
        if leads {
            self.activity.decay();
        }
        let kept = learnt.asserts_at.map_or(learnt.level, |level| level + 1);
        share.book_analysis(engine.accounts(), engine.level().saturating_sub(kept));
        self.conflicts += 1;
        Ok(learnt)
    }
}
