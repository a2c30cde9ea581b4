//! Advice for the search: give any value to the integer with the fewest, counted against how often it has led to a
//! failure. Stay at that integer until it is decided. It prunes nothing, and reads all value literals for each new integer.

use crate::arena::Carver;
use crate::engine::{Installer, Propagator, Request, Tier};
use crate::store::{Fact, Literal, Store};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

pub struct Smallest<'a> {
    pub domains: &'a [Domain<'a>],
    /// Their number, which a sample for the size query lacks.
    pub count: usize,
}

struct Adviser<'a> {
    domains: &'a [Domain<'a>],
    /// How often each one's value has been taken back at once, and 1 more.
    blames: &'a mut [u32],
    /// The place of the last one advised on, and its literal.
    last: Option<(usize, Literal)>,
}

impl<'a> Constraint<'a> for Smallest<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let blames = into.carver.filled(self.count, 1);
        into.add(Tier::Cheap, Adviser { domains: self.domains, blames, last: None }).guides();
    }
}

impl Propagator for Adviser<'_> {
    fn advise(&mut self, store: &mut Store, _: &mut Carver, request: &mut Request) -> Option<Fact> {
        let open = |place: usize| {
            self.domains[place]
                .values
                .iter()
                .map(|&(_, literal)| literal)
                .filter(|&literal| store.is_open(literal))
        };
        let failed = self.last.take().filter(|&(_, literal)| !store.is_true(literal)).map(|(place, _)| place);
        failed.into_iter().for_each(|place| self.blames[place] = self.blames[place].saturating_add(1));
        let mut work = 0;
        let place = failed.filter(|&place| open(place).next().is_some()).or_else(|| {
            let undecided =
                (0..self.domains.len()).filter(|&place| !store.is_fixed(self.domains[place].integer));
            let sizes = undecided
                .inspect(|&place| work += self.domains[place].values.len())
                .map(|place| (place, open(place).count() as u64));
            let key = |&(place, size): &(usize, u64)| {
                ((size << 32) / u64::from(self.blames[place]), request.random.word())
            };
            sizes.filter(|&(_, size)| size > 0).min_by_key(key).map(|(place, _)| place)
        });
        self.last = place.and_then(|place| Some((place, open(place).min_by_key(|_| request.random.word())?)));
        store.work += (self.domains.len() + work / 2) as u64;
        self.last.map(|(_, literal)| literal.into())
    }
}
