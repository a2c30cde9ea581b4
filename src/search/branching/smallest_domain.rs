//! Gives any value to the integer with the fewest, counted against how often it has led to a
//! failure. It stays at that integer until it is decided. For each new integer it reads all value literals, or
//! of a long list a stretch that grows with the failures.

use crate::engine::{Branch, Brancher, Context, Installer};
use crate::store::{Literal, Store};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

/// The literals that it may read for all its integers together until one fails, and the least for one.
const ALL_READS: usize = 1 << 22;
const LEAST_READS: usize = 1 << 5;

pub struct Smallest<'a> {
    pub domains: &'a [Domain<'a>],
}

struct SmallestDomain<'a> {
    domains: &'a [Domain<'a>],
    /// How often each one's value has been taken back at once, and 1 more.
    failures: &'a mut [u32],
    /// The place of the last one decided on, and its literal.
    last: Option<(usize, Literal)>,
    /// Where the next stretch starts, and the literals that it may have.
    start: usize,
    reads: usize,
}

impl<'a> Constraint<'a> for Smallest<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let failures = into.carver.filled(self.domains.len(), 1);
        let reads = LEAST_READS.max(ALL_READS / self.domains.len().max(1));
        into.brancher(SmallestDomain { domains: self.domains, failures, last: None, start: 0, reads });
    }
}

impl Brancher for SmallestDomain<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let open = |place: usize| {
            self.domains[place]
                .values
                .iter()
                .map(|&(_, literal)| literal)
                .filter(|&literal| store.is_open(literal))
        };
        let failed = self.last.take().filter(|&(_, literal)| !store.is_true(literal)).map(|(place, _)| place);
        failed.into_iter().for_each(|place| self.failures[place] = self.failures[place].saturating_add(1));
        self.reads = self.reads.saturating_add(if failed.is_some() { LEAST_READS } else { 0 });
        let (count, mut seen, mut work) = (self.domains.len(), 0, 0);
        let place = failed.filter(|&place| open(place).next().is_some()).or_else(|| {
            let undecided = (self.start..count).chain(0..self.start).inspect(|_| seen += 1);
            let undecided = undecided.filter(|&place| !store.is_fixed(self.domains[place].integer));
            let stretch = undecided.take_while(|&place| {
                let before = work;
                work += self.domains[place].values.len();
                before <= self.reads
            });
            let sizes = stretch.map(|place| (place, open(place).count() as u64));
            let key = |&(place, size): &(usize, u64)| {
                ((size << 32) / u64::from(self.failures[place]), context.random.word())
            };
            sizes.filter(|&(_, size)| size > 0).min_by_key(key).map(|(place, _)| place)
        });
        self.last = place.and_then(|place| Some((place, open(place).min_by_key(|_| context.random.word())?)));
        self.start = (self.start + seen) % count.max(1);
        store.work += (seen + work / 2) as u64;
        self.last.map(|(_, literal)| literal.into())
    }
}
