//! How often each bound has moved in the current wave: the propagation since the last fixpoint or pop.
//!
//! Bounds that push each other round a cycle *creep*. Each moves once a lap, and there are as many laps as the domains
//! are wide.

use crate::arena::Carver;

/// A side that has moved so often in one wave is suspected of creeping, and then taken to creep.
const SUSPECT_LAPS: u8 = 8;
const CREEPING_LAPS: u8 = 32;

/// The low byte of a stamp counts laps, and the rest names the wave. A name that comes round again only makes a
/// suspicion come early.
const LAPS: u32 = u8::MAX as u32;

pub struct Waves<'a> {
    stamps: &'a mut [u32],
    current: u32,
    /// The work at which the current wave began.
    pub began: u64,
    /// The latest side to move that is suspected.
    pub suspect: Option<u32>,
    /// The number of changes from which it pays to merge them again.
    pub(super) next_merge: usize,
}

impl<'a> Waves<'a> {
    pub(super) fn new(carver: &mut Carver<'a>, sides: usize) -> Self {
        Self { stamps: carver.filled(sides, 0), current: 0, began: 0, suspect: None, next_merge: 0 }
    }

    pub fn begin(&mut self, work: u64) {
        self.current = self.current.wrapping_add(LAPS + 1);
        (self.began, self.suspect, self.next_merge) = (work, None, 0);
    }

    pub(super) fn creeps(&self, side: u32) -> bool {
        self.laps(side) >= CREEPING_LAPS
    }

    /// How often a side has moved. It saturates.
    fn laps(&self, side: u32) -> u8 {
        u8::try_from(self.stamps[side as usize] ^ self.current).unwrap_or(0)
    }

    /// Counts a move as it is handed out.
    pub(super) fn count(&mut self, side: u32) {
        let laps = self.laps(side).saturating_add(1);
        debug_assert!(self.current & LAPS == 0);
        self.stamps[side as usize] = self.current | u32::from(laps);
        if laps >= SUSPECT_LAPS {
            self.suspect = Some(side);
        }
    }
}
