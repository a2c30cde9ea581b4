//! The work that labelling may spend in one search. Nothing tells beforehand whether it will take a moment or an age.

/// A run needs at least so much work an arc, and takes no more than this.
const LEAST_EACH: u64 = 64;
const MOST_WORK: u64 = 1 << 27;
/// Where it is favoured, it has so much work an arc in advance, and no more than this.
const GRANT_EACH: u64 = 4096;
const MOST_GRANT: u64 = 1 << 24;
/// It earns one part in so many of all other work, or as much again while it is favoured and its runs end.
const PARTS: u64 = 8;
/// After a run that has not ended, it waits for so many times that work. One deep in the search may take as many times
/// that of the last at the top, and a first one as many times its grant if the end is in sight.
const GROWTH: u64 = 4;

#[derive(Clone, Copy)]
pub struct Account {
    credit: i64,
    /// The work up to which it has been credited, and the credit that it waits for.
    seen: u64,
    need: u64,
    is_favoured: bool,
    /// Whether the last run at the top of the search has ended, so that it is worth running below.
    has_ended: Option<bool>,
}

impl Account {
    pub fn new(arcs: u64, is_favoured: bool, work: u64) -> Self {
        let credit = if is_favoured { (GRANT_EACH * arcs).min(MOST_GRANT) as i64 } else { 0 };
        Self { credit, seen: work, need: LEAST_EACH * arcs, is_favoured, has_ended: None }
    }

    /// Credits the work so far.
    pub fn earn(&mut self, work: u64) {
        let parts = if self.is_favoured && self.has_ended == Some(true) { 1 } else { PARTS };
        let earned = (work - self.seen) / parts;
        (self.credit, self.seen) = (self.credit.saturating_add_unsigned(earned), self.seen + earned * parts);
    }

    /// What a run may take, and what it may take if its end is in sight. `None` if none is due.
    pub fn budgets(&self, is_at_top: bool) -> Option<[u64; 2]> {
        let credit = u64::try_from(self.credit).ok().filter(|&credit| credit >= self.need)?;
        let budgets = match self.has_ended {
            None if is_at_top && self.is_favoured => [credit, credit.saturating_mul(GROWTH)],
            _ if is_at_top => [credit; 2],
            Some(true) => [credit.min(self.need.saturating_mul(GROWTH)); 2],
            _ => return None,
        };
        Some(budgets.map(|budget| budget.min(MOST_WORK)))
    }

    pub fn book(&mut self, spent: u64, is_at_top: bool, has_ended: bool) {
        (self.credit, self.seen) = (self.credit.saturating_sub_unsigned(spent), self.seen + spent);
        if is_at_top {
            self.need = if has_ended { spent } else { self.need.max(spent).saturating_mul(GROWTH) };
            self.has_ended = Some(has_ended);
        }
    }
}
