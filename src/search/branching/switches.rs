//! Decides the switches before all else. Until then their constraints neither prune nor guide.

use crate::engine::{Branch, Brancher, Context, Installer};
use crate::store::{Literal, Store, TrailedCell};

struct SwitchesFirst<'a> {
    switches: &'a [Literal],
    /// None before this one is open.
    next: TrailedCell,
}

pub fn install(into: &mut Installer, count: usize, switch: impl Fn(usize) -> Literal) {
    let (switches, next) = (into.carver.collect(count, switch), into.cell(count as u32));
    into.brancher(SwitchesFirst { switches, next });
}

impl Brancher for SwitchesFirst<'_> {
    fn decide(&mut self, store: &mut Store, _: &mut Context) -> Option<Branch> {
        let rest = &self.switches[store.cell(self.next) as usize..];
        let decided = rest.iter().take_while(|&&switch| !store.is_open(switch)).count();
        store.set_cell(self.next, store.cell(self.next) + decided as u64);
        store.work += decided as u64;
        rest.get(decided).map(|&switch| (!switch).into())
    }
}
