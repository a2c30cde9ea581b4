//! The shares of the local search and of the neighbourhoods, by what each has lately gained.
//!
//! Time goes in *epochs*, each as long as all before it. The two share a *boost* in proportion to their gains in this epoch and
//! the last. Any gain restores the boost, and each epoch without one halves it. That is how long a cycle of the annealing takes. The
//! neighbourhoods gain steadily or not at all, so their part halves several times as fast.

use crate::engine::Share;

const FIRST_EPOCH: u64 = 1 << 22;
/// Many searches are over after this much.
const LEAST_DELAY: u64 = 1 << 14;
/// The neighbourhoods wait for this much, since they would be in the way of a quick proof.
const NEIGHBOURHOOD_DELAY: u64 = 1 << 20;
/// The two start as after so many epochs without a gain, when the local search has as much as all else.
const FIRST_IDLE: u32 = 4;
/// The boost, in parts of [`ONE`] of all other work: while the best solution is far from the bound, once it is near, and once it is close.
pub const FAR_BOOST: u64 = 8 * ONE;
pub const NEAR_BOOST: u64 = ONE;
pub const CLOSE_BOOST: u64 = ONE / 4;
/// The same while a relaxation has its first rounds, which gain most, and is very far, and once a bound from aside is better than the search's.
pub const OPENING_BOOST: u64 = 3 * ONE;
pub const OUTDONE_BOOST: u64 = 16 * ONE;
/// Under a good bound, the local search keeps one part in so many of the boost, whatever it gains.
const LEAST_PARTS: u64 = 4;
/// The neighbourhoods' part halves so many times while the work since their last gain doubles.
const HALVINGS: u64 = 4;
/// Each gets at least one such part.
const ONE: u64 = 16;

#[derive(Clone, Copy)]
pub enum Improver {
    LocalSearch,
    Neighbourhoods,
}

#[derive(Clone, Copy, Default)]
struct Account {
    share: Share,
    /// In this epoch and the last, or else in the last that had any.
    gains: [u64; 2],
    /// What it may still spend beyond its share.
    grant: u64,
}

pub struct Improvers {
    accounts: [Account; 2],
    /// The work at the search's start, and what has since been no ground for their shares.
    began: u64,
    spent: u64,
    epoch_end: u64,
    /// The epochs that have ended since the last gain.
    idle: u32,
    /// The search's age at the latest charge, and at the neighbourhoods' latest gain.
    age_at_charge: u64,
    age_at_gain: u64,
    boost: u64,
    least: u64,
}

impl Improvers {
    /// The local search first waits for its `delay`, and then has a `grant` of work for nothing. Without a delay it never runs.
    pub fn new(work: u64, delay: Option<u64>, grant: u64) -> Self {
        let local = Account {
            share: Share { due: delay.map_or(u64::MAX, |delay| delay.max(LEAST_DELAY)), patience: 0 },
            gains: [delay.is_some().into(), 0],
            grant: if delay.is_some() { grant } else { 0 },
        };
        let share = Share { due: NEIGHBOURHOOD_DELAY, patience: 0 };
        Self {
            accounts: [local, Account { share, ..Account::default() }],
            began: work,
            spent: 0,
            epoch_end: FIRST_EPOCH,
            idle: FIRST_IDLE,
            age_at_charge: 0,
            age_at_gain: 0,
            boost: FAR_BOOST,
            least: 0,
        }
    }

    pub fn set_boost(&mut self, boost: u64, has_good_bound: bool) {
        (self.boost, self.least) = (boost, if has_good_bound { boost / LEAST_PARTS } else { 0 });
    }

    /// Whether the local search gets more than all else.
    pub fn is_boosted(&self) -> bool {
        self.rate(Improver::LocalSearch) > NEAR_BOOST
    }

    /// The work since the search began.
    pub fn age(&self, work: u64) -> u64 {
        work - self.began
    }

    /// The work at which it is due, unless the other takes some before.
    pub fn due(&self, improver: Improver) -> u64 {
        self.accounts[improver as usize].share.due.saturating_add(self.began + self.spent)
    }

    /// Its part of all other work, in parts of [`ONE`].
    fn rate(&self, improver: Improver) -> u64 {
        let gains = self.accounts.map(|account| account.gains.map(u128::from).iter().sum::<u128>());
        let (halvings, least) = match improver {
            Improver::LocalSearch => (self.idle.saturating_sub(1).into(), self.least),
            Improver::Neighbourhoods => {
                let since_gain = self.age_at_charge.saturating_sub(self.age_at_gain);
                (HALVINGS * since_gain / self.age_at_gain.max(FIRST_EPOCH), 0)
            }
        };
        let boost = self.boost >> halvings.min(32);
        ((u128::from(boost) * gains[improver as usize] / (gains[0] + gains[1]).max(1)) as u64)
            .max(1)
            .max(least)
    }

    /// How long a turn may keep the neighbourhoods waiting, since they need the base.
    pub fn longest_turn(&self, work: u64) -> u64 {
        let rate = self.rate(Improver::Neighbourhoods);
        if rate > 1 { self.age(work) / rate * ONE / 2 } else { u64::MAX }
    }

    /// Books what it has `spent`, up to the `work` of now.
    pub fn charge(&mut self, improver: Improver, spent: u64, work: u64) {
        (self.spent, self.age_at_charge) = (self.spent + spent, self.age(work));
        // A large model takes several epochs to read.
        if self.age(work) >= self.epoch_end {
            (self.epoch_end, self.idle) = (2 * self.age(work), self.idle + 1);
            if self.accounts.iter().any(|account| account.gains[0] > 0) {
                self.accounts.iter_mut().for_each(|account| account.gains = [0, account.gains[0]]);
            }
        }
        let (patience, other) = (Share::EVEN * ONE / self.rate(improver), self.age(work) - self.spent);
        let Account { share, grant, .. } = &mut self.accounts[improver as usize];
        let spent = spent.saturating_sub(core::mem::replace(grant, grant.saturating_sub(spent)));
        share.patience = patience;
        // What it could not use for long is lost.
        share.charge(share.due.max(other / 2), spent);
    }

    /// Books work that earns them nothing.
    pub fn exempt(&mut self, spent: u64) {
        self.spent += spent;
    }

    /// Books a gain of its latest turn, which began at that `work`. After a lean time, it owes nothing for that.
    pub fn gain(&mut self, improver: Improver, gain: u64, work: u64) {
        let other = self.age(work) - self.spent;
        let Account { gains, share, .. } = &mut self.accounts[improver as usize];
        gains[0] = gains[0].saturating_add(gain);
        if self.idle > 1 {
            share.due = share.due.min(other);
        }
        if let Improver::Neighbourhoods = improver {
            self.age_at_gain = self.age(work);
        }
        self.revive();
    }

    pub fn revive(&mut self) {
        self.idle = 0;
    }
}
