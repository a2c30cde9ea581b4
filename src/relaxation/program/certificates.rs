//! The reasons of the program's deductions.
//!
//! A *certificate* lists the facts that a bound has rested on, each with the reduced cost that it has added. It names no row, so it
//! holds for as long as the deductions stand. A deduction's payload is its certificate, and the binary logarithm of what it had to
//! spare. At the base, and where there is no room, the reason is all given facts.

use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::store::{Fact, Store};

const SPARE_BITS: u32 = 6;
/// The payload of a deduction without a certificate.
const UNCERTIFIED: u32 = 0;

#[derive(Clone, Copy)]
struct Certificate {
    level: u32,
    end: u32,
}

pub struct Certificates<'a> {
    all: Stack<'a, Certificate>,
    premises: Stack<'a, (Fact, u64)>,
    /// Where the facts above the base begin. Those before cost a learnt clause next to nothing, and are never spared.
    base_end: u32,
    /// Whether premises are being noted, and whether those are a certificate yet.
    is_open: bool,
    is_used: bool,
}

impl<'a> Certificates<'a> {
    pub fn new(carver: &mut Carver<'a>, premises: usize) -> Self {
        let (all, premises) = (carver.stack(premises / 8), carver.stack(premises));
        Self { all, premises, base_end: 0, is_open: false, is_used: false }
    }

    fn start(&self, certificate: usize) -> usize {
        self.all.get(certificate.wrapping_sub(1)).map_or(0, |before| before.end as usize)
    }

    pub fn open(&mut self, store: &Store, base: u32) {
        self.premises.truncate(self.start(self.all.len()));
        (self.is_open, self.is_used) = (store.level > base && self.all.spare() > 0, false);
        if store.level <= base + 1 {
            self.base_end = if store.level > base { store.level_start } else { store.now() };
        }
    }

    /// Without this fact, the bound would be lower by so much.
    #[inline]
    pub fn note(&mut self, store: &Store, fact: Fact, weight: u64) {
        if let Some(position) = self.is_open.then(|| store.position_of(fact)).flatten() {
            self.is_open = self.premises.spare() > 0;
            self.premises.extend(
                self.is_open.then_some((fact, if position < self.base_end { u64::MAX } else { weight })),
            );
        }
    }

    /// Has the next deduction rest on the open certificate, with so much to spare.
    pub fn use_for(&mut self, store: &mut Store, spare: i128) {
        if self.is_open && !core::mem::replace(&mut self.is_used, true) {
            let first = self.start(self.all.len());
            self.premises[first..].sort_unstable_by_key(|premise| premise.1);
            self.all.push(Certificate { level: store.level, end: self.premises.len() as u32 });
        }
        let bits = (spare.clamp(0, 1 << 62) as u64 + 1).ilog2();
        store.cause.payload =
            if self.is_open { (self.all.len() as u32) << SPARE_BITS | bits } else { UNCERTIFIED };
    }

    pub fn pop_to(&mut self, level: u32) {
        self.all.truncate(self.all.partition_point(|certificate| certificate.level <= level));
    }

    /// The rows may rest on the assumptions, which end at that position.
    pub fn explain(&self, why: &Why, assumed: u32) {
        let Some(certificate) = ((why.payload >> SPARE_BITS) as usize).checked_sub(1) else {
            return why.cite_given(why.position());
        };
        why.cite_given(assumed);
        let mut spare = (1 << (why.payload % (1 << SPARE_BITS))) - 1;
        for &(fact, weight) in &self.premises[self.start(certificate)..self.all[certificate].end as usize] {
            why.cite_or_spare(fact, weight.into(), &mut spare);
        }
    }
}
