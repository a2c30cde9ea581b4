//! Gives any value to the integer with the fewest, counted against how often it has led to a
//! failure. It stays at that integer until it is decided. It reads all value literals for each new integer.

use crate::engine::{Branch, Brancher, Context, Installer};
use crate::store::{Literal, Store};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

pub struct Smallest<'a> {
    pub domains: &'a [Domain<'a>],
}

struct SmallestDomain<'a> {
    domains: &'a [Domain<'a>],
    /// How often each one's value has been taken back at once, and 1 more.
    failures: &'a mut [u32],
    /// The place of the last one decided on, and its literal.
    last: Option<(usize, Literal)>,
}

impl<'a> Constraint<'a> for Smallest<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let failures = into.carver.filled(self.domains.len(), 1);
        into.brancher(SmallestDomain { domains: self.domains, failures, last: None });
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
        let mut work = 0;
        let place = failed.filter(|&place| open(place).next().is_some()).or_else(|| {
            let undecided =
                (0..self.domains.len()).filter(|&place| !store.is_fixed(self.domains[place].integer));
            let sizes = undecided
                .inspect(|&place| work += self.domains[place].values.len())
                .map(|place| (place, open(place).count() as u64));
            let key = |&(place, size): &(usize, u64)| {
                ((size << 32) / u64::from(self.failures[place]), context.random.word())
            };
            sizes.filter(|&(_, size)| size > 0).min_by_key(key).map(|(place, _)| place)
        });
        self.last = place.and_then(|place| Some((place, open(place).min_by_key(|_| context.random.word())?)));
        store.work += (self.domains.len() + work / 2) as u64;
        self.last.map(|(_, literal)| literal.into())
    }
}
