//! How constraints put their propagators into the engine.
//!
//! Sealing installs every constraint twice: into a measuring installer, which adds up the needs,
//! and then into one that holds tables of that size.

use super::schedule::Schedule;
use super::switched::Heard;
use super::watches::{Delivery, Subject, Watches};
use super::{Propagator, Tier};
use crate::arena::{Carver, Stack};
use crate::store::{GraphVar, TrailedCell};

/// What a set of propagators takes.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The propagators' own state.
    pub bytes: usize,
    /// The most scratch space that any of them uses.
    pub scratch: usize,
    /// What any of them can use beyond that. It shrinks to fit, like a reserve.
    pub spare_scratch: usize,
    pub propagators: usize,
    pub passes: usize,
    pub guides: usize,
    pub watches: usize,
    pub watches_literals: bool,
    /// The bound changes that they can make on one branch, as far as that is known.
    pub bound_changes: usize,
    /// Trailed cells, and the sum of their depths.
    pub cells: usize,
    pub saves: usize,
}

impl Needs {
    /// Needs that cover both.
    pub fn max(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.max(other.bytes),
            scratch: self.scratch.max(other.scratch),
            spare_scratch: self.spare_scratch.max(other.spare_scratch),
            propagators: self.propagators.max(other.propagators),
            passes: self.passes.max(other.passes),
            guides: self.guides.max(other.guides),
            watches: self.watches.max(other.watches),
            watches_literals: self.watches_literals || other.watches_literals,
            bound_changes: self.bound_changes.max(other.bound_changes),
            cells: self.cells.max(other.cells),
            saves: self.saves.max(other.saves),
        }
    }

    /// Adds the needs of `count` more constraints.
    pub fn add(&mut self, each: Self, count: usize) {
        let add = |total: &mut usize, each: usize| *total = total.saturating_add(each.saturating_mul(count));
        add(&mut self.bytes, each.bytes);
        add(&mut self.propagators, each.propagators);
        add(&mut self.passes, each.passes);
        add(&mut self.guides, each.guides);
        add(&mut self.watches, each.watches);
        add(&mut self.bound_changes, each.bound_changes);
        add(&mut self.cells, each.cells);
        add(&mut self.saves, each.saves);
        if count > 0 {
            self.scratch = self.scratch.max(each.scratch);
            self.spare_scratch = self.spare_scratch.max(each.spare_scratch);
            self.watches_literals |= each.watches_literals;
        }
    }
}

/// What the solver will be used for. The propagators leave out what serves nothing else.
#[derive(Clone, Copy)]
pub struct Uses {
    /// Whether it will ever leave the root.
    pub levels: bool,
    pub proposals: bool,
}

impl Uses {
    const ALL: Self = Self { levels: true, proposals: true };
}

/// The propagators and the tables about them.
pub struct Propagators<'a> {
    pub all: Stack<'a, &'a mut dyn Propagator>,
    /// The propagators that advise or propose. The latest is asked first: it is the most particular.
    pub guides: Stack<'a, u32>,
    pub watches: Watches<'a>,
    pub schedule: Schedule<'a>,
}

pub struct Installer<'i, 'a> {
    pub carver: &'i mut Carver<'a>,
    pub uses: Uses,
    /// `None` while measuring.
    pub(super) propagators: Option<&'i mut Propagators<'a>>,
    pub(super) needs: Needs,
    /// Under a switch, room for the watches that will have to catch up, and how many there are.
    pub(super) heard: &'a mut [Heard],
    pub(super) heard_len: usize,
}

impl<'i, 'a> Installer<'i, 'a> {
    pub fn new(carver: &'i mut Carver<'a>, propagators: &'i mut Propagators<'a>) -> Self {
        Self {
            carver,
            uses: Uses::ALL,
            propagators: Some(propagators),
            needs: Needs::default(),
            heard: &mut [],
            heard_len: 0,
        }
    }

    pub fn measure(install: impl FnOnce(&mut Installer<'_, 'a>)) -> Needs {
        let mut carver = Carver::measuring();
        let mut installer = Installer {
            carver: &mut carver,
            uses: Uses::ALL,
            propagators: None,
            needs: Needs::default(),
            heard: &mut [],
            heard_len: 0,
        };
        install(&mut installer);
        Needs { bytes: installer.carver.used(), ..installer.needs }
    }

    /// Adds a propagator. The calls that follow describe it.
    pub fn add(&mut self, tier: Tier, propagator: impl Propagator + 'a) -> &mut Self {
        self.add_carved(tier, Some(propagator))
    }

    /// The same for one that is `None` while measuring.
    pub fn add_carved<F: Propagator + 'a>(&mut self, tier: Tier, propagator: Option<F>) -> &mut Self {
        self.needs.propagators += 1;
        self.needs.passes += usize::from(tier != Tier::Cheap);
        if let ([room], Some(propagator), Some(propagators)) =
            (self.carver.uninit(1), propagator, &mut self.propagators)
        {
            propagators.all.push(room.write(propagator));
            propagators.schedule.add(tier);
        }
        self
    }

    pub fn watch(&mut self, subject: Subject, tag: u32, kinds: u8, delivery: Delivery) -> &mut Self {
        let propagator = (self.needs.propagators as u32).wrapping_sub(1);
        if let Some(heard) = self.heard.get_mut(self.heard_len).filter(|_| delivery == Delivery::Notify) {
            *heard = Heard::new(propagator, subject, tag, kinds);
            self.heard_len += 1;
        }
        self.add_watch(propagator, subject, tag, kinds, delivery);
        self
    }

    pub(super) fn add_watch(
        &mut self,
        propagator: u32,
        subject: Subject,
        tag: u32,
        kinds: u8,
        delivery: Delivery,
    ) {
        self.needs.watches += 1;
        self.needs.watches_literals |= matches!(subject, Subject::Literal(_));
        if let Some(propagators) = &mut self.propagators {
            propagators.watches.add(propagator, subject, tag, kinds, delivery);
        }
    }

    /// Puts the whole graph in the propagator's scope, and delivers the `kinds` of change.
    pub fn watch_graph(&mut self, graph: &GraphVar, kinds: u8, delivery: Delivery) -> &mut Self {
        for (runs, subject) in
            [(graph.node_runs, Subject::Nodes as fn(_) -> _), (graph.arc_runs, Subject::Arcs)]
        {
            for (run, first) in runs.into_iter().zip([0, runs[0].len]).filter(|(run, _)| run.len > 0) {
                self.watch(subject(run), first, kinds, delivery);
            }
        }
        self
    }

    /// Watches literals or integers, each tagged with its position in `subjects`.
    pub fn watch_each(
        &mut self,
        subjects: impl IntoIterator<Item = Subject>,
        delivery: Delivery,
    ) -> &mut Self {
        for (tag, subject) in (0..).zip(subjects) {
            self.watch(subject, tag, 0, delivery);
        }
        self
    }

    /// Declares a layout that the propagator carves from the scratch space.
    pub fn scratch<T>(&mut self, layout: impl FnOnce(&mut Carver<'a>) -> T) -> &mut Self {
        self.needs.scratch = self.needs.scratch.max(Carver::measure(layout));
        self
    }

    /// Declares more scratch space, which the propagator can do without.
    pub fn spare_scratch(&mut self, bytes: usize) -> &mut Self {
        self.needs.spare_scratch = self.needs.spare_scratch.max(bytes);
        self
    }

    /// Declares how many bound changes the propagator can make on one branch.
    pub fn bound_changes(&mut self, count: usize) -> &mut Self {
        self.needs.bound_changes = self.needs.bound_changes.saturating_add(count);
        self
    }

    /// Reserves a cell that can be written at the root, and at `depth` more levels of one branch.
    pub fn cell(&mut self, depth: u32) -> TrailedCell {
        let cell =
            TrailedCell { index: self.needs.cells as u32, depth: if self.uses.levels { depth } else { 0 } };
        self.needs.cells += 1;
        self.needs.saves = self.needs.saves.saturating_add(cell.depth as usize);
        cell
    }

    /// Declares that the propagator advises the search, or proposes solutions.
    pub fn guides(&mut self) -> &mut Self {
        self.needs.guides += 1;
        if let Some(propagators) = &mut self.propagators {
            propagators.guides.push(propagators.all.len() as u32 - 1);
        }
        self
    }
}
