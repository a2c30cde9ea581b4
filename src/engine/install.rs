//! How constraints put their propagators into the engine.
//!
//! Sealing installs every constraint twice: into a measuring installer, which adds up the needs,
//! and then into one that holds tables of that size.

use core::cell::RefCell;

use super::schedule::Schedule;
use super::switched::Heard;
use super::watches::{Delivery, Subject, Watch, Watches, on};
use super::{Brancher, Handle, Heuristic, InstallProgram, Needs, Propagator, Relaxation, Tier, Uses};
use crate::arena::{Carver, Shared, Stack};
use crate::local_search::{LocalSearch, LocalSizes, Moves};
use crate::rows::{Part, Registry, Rival, RowSizes, Separator, Sum};
use crate::store::{GraphVar, Literal, TrailedCell};

/// The propagators and the tables about them.
pub struct Propagators<'a> {
    pub all: Stack<'a, &'a mut dyn Propagator>,
    pub relaxations: Stack<'a, Entry<Handle<'a, dyn Relaxation<'a> + 'a>>>,
    pub watches: Watches<'a>,
    pub schedule: Schedule<'a>,
}

/// The tables of the search. The latest entry is asked first, since it is the most particular.
pub struct Strategies<'a> {
    /// Each with whether it leads.
    pub branchers: Stack<'a, Entry<(&'a mut dyn Brancher, bool)>>,
    pub heuristics: Stack<'a, Entry<&'a mut dyn Heuristic>>,
    /// Only if the model has moves.
    pub local: Option<&'a mut LocalSearch<'a>>,
    /// The linear program takes it.
    pub registry: Option<Registry<'a>>,
}

pub struct Entry<T> {
    pub item: T,
    /// That of its section.
    pub switch: Option<Literal>,
    /// The latest propagator before it, which answers for what it deduces.
    pub propagator: u32,
}

pub struct Installer<'i, 'a> {
    pub carver: &'i mut Carver<'a>,
    pub uses: Uses,
    /// `None` while measuring.
    pub(super) propagators: Option<&'i mut Propagators<'a>>,
    strategies: Option<&'i mut Strategies<'a>>,
    pub(super) needs: Needs,
    pub(super) switch: Option<Literal>,
    /// Under a switch, room for the watches that will have to catch up, and how many there are.
    pub(super) heard: &'a mut [Heard],
    pub(super) heard_len: usize,
}

impl<'i, 'a> Installer<'i, 'a> {
    pub(super) fn new(
        carver: &'i mut Carver<'a>,
        tables: Option<(&'i mut Propagators<'a>, &'i mut Strategies<'a>)>,
    ) -> Self {
        let ((propagators, strategies), needs) = (tables.unzip(), Needs::default());
        Self {
            carver,
            uses: Uses::ALL,
            propagators,
            strategies,
            needs,
            switch: None,
            heard: &mut [],
            heard_len: 0,
        }
    }

    pub fn measure(install: impl FnOnce(&mut Installer<'_, 'a>)) -> Needs {
        let mut carver = Carver::measuring();
        let mut installer = Installer::new(&mut carver, None);
        install(&mut installer);
        Needs { bytes: installer.carver.used(), ..installer.needs }
    }

    /// Adds a propagator. The calls that follow describe it.
    pub fn add(&mut self, tier: Tier, propagator: impl Propagator + 'a) -> &mut Self {
        self.needs.propagators += 1;
        self.needs.passes += usize::from(tier != Tier::Cheap);
        if let (Some(propagator), Some(propagators)) = (self.carver.place(propagator), &mut self.propagators)
        {
            propagators.all.push(propagator);
            propagators.schedule.add(tier);
        }
        self
    }

    /// Keeps state that a propagator, branchers and heuristics have in common. It may be `None` while measuring.
    pub fn share<T>(&mut self, state: impl Into<Option<T>>) -> Handle<'a, T> {
        let room = self.carver.uninit(1).first_mut();
        Shared::new(room.zip(state.into()).map(|(room, state)| &*room.write(RefCell::new(state))))
    }

    fn entry<T>(&self, item: Option<T>) -> Option<Entry<T>> {
        Some(Entry { item: item?, switch: self.switch, propagator: self.latest() })
    }

    fn latest(&self) -> u32 {
        (self.needs.propagators as u32).wrapping_sub(1)
    }

    /// Adds a relaxation, as a pass.
    pub fn relaxation(&mut self, relaxation: Handle<'a, impl Relaxation<'a> + 'a>) -> &mut Self {
        let relaxation: Handle<dyn Relaxation + 'a> = Shared::new(relaxation.value().map(|it| it as _));
        self.add(Tier::Pass, relaxation).needs.relaxations += 1;
        // For the objective, once that is known.
        self.needs.watches += 1;
        let entry = self.entry(Some(relaxation));
        if let Some(propagators) = &mut self.propagators {
            propagators.relaxations.extend(entry);
        }
        self
    }

    pub fn brancher(&mut self, brancher: impl Brancher + 'a) -> &mut Self {
        self.add_brancher(brancher, false)
    }

    /// Adds a brancher that is asked before all plain ones, and before the conflicts' activity. It may also deduce what
    /// is too dear for the latest propagator, and then names no decision.
    pub fn leading_brancher(&mut self, brancher: impl Brancher + 'a) -> &mut Self {
        self.add_brancher(brancher, true)
    }

    fn add_brancher(&mut self, brancher: impl Brancher + 'a, leads: bool) -> &mut Self {
        let placed = self.carver.place(brancher).map(|brancher| (brancher as _, leads));
        let entry = self.entry(placed);
        if let Some(strategies) = &mut self.strategies {
            strategies.branchers.extend(entry);
        }
        self.needs.branchers += 1;
        self
    }

    pub fn heuristic(&mut self, heuristic: impl Heuristic + 'a) -> &mut Self {
        let placed = self.carver.place(heuristic).map(|heuristic| heuristic as _);
        let entry = self.entry(placed);
        if let Some(strategies) = &mut self.strategies {
            strategies.heuristics.extend(entry);
        }
        self.needs.heuristics += 1;
        self
    }

    /// Adds a part to the local search, on so many `nodes`. A solution has at most `chosen` true Booleans there.
    pub fn moves(&mut self, moves: impl Moves + 'a, nodes: usize, chosen: usize) -> &mut Self {
        if let (Some(moves), Some(Strategies { local: Some(local), .. })) =
            (self.carver.place(moves), &mut self.strategies)
        {
            local.add(moves, self.switch);
        }
        self.add_local(LocalSizes { parts: 1, nodes, chosen, ..LocalSizes::default() })
    }

    /// Declares a sum that the local search may take for a row, with the literals and the integers that it lists.
    pub fn side_row(&mut self, terms: usize, integers: usize) -> &mut Self {
        // Beside integers, only a few literals have room.
        let mixed_terms = if integers > 0 { integers + 2 } else { 0 };
        self.add_local(LocalSizes { sums: 1, terms, mixed_terms, ..LocalSizes::default() })
    }

    fn add_local(&mut self, sizes: LocalSizes) -> &mut Self {
        self.needs.local = self.needs.local.zip(sizes, usize::saturating_add);
        self
    }

    /// Whether rows are wanted. Those of a section are not, since they might not hold.
    pub fn has_rows(&self) -> bool {
        self.uses.rows && self.switch.is_none()
    }

    /// Whether a shape is to be a [`part`](Self::part): for a host, or for the linear program that its cost brings.
    pub fn wants_part(&self, program: Option<InstallProgram>) -> bool {
        self.uses.separation || program.is_some()
    }

    fn register(&mut self, sizes: RowSizes) -> Option<&mut Registry<'a>> {
        self.has_rows().then_some(())?;
        self.needs.rows = self.needs.rows.zip(sizes, usize::saturating_add);
        self.strategies.as_mut()?.registry.as_mut()
    }

    /// Gives the linear program a sum of the caller's.
    pub fn sum(&mut self, sum: Sum<'a>) -> &mut Self {
        self.register(RowSizes { sums: 1, ..RowSizes::default() })
            .into_iter()
            .for_each(|it| it.sums.push(sum));
        self
    }

    /// Gives it a graph with a shape, and has it installed in the end.
    pub fn part(&mut self, part: Part<'a>, program: Option<InstallProgram>) -> &mut Self {
        if self.uses.separation {
            self.needs.has_host_parts |= self.has_rows();
        } else if self.has_rows() && (part.rival != Rival::Peer || self.uses.all_rows) {
            self.needs.program = self.needs.program.or(program);
        }
        let (nodes, arcs) = (part.graph.nodes as usize, part.graph.arcs as usize);
        if let Some(registry) = self.register(RowSizes { parts: 1, nodes, arcs, ..RowSizes::default() }) {
            registry.add_part(part);
        }
        self
    }

    /// Gives it a separator for such a graph, with the layout that this carves from the scratch space.
    pub fn separator<T>(
        &mut self,
        graph: &GraphVar,
        separator: impl Separator + 'a,
        layout: impl FnOnce(&mut Carver<'a>) -> T,
    ) {
        if self.has_rows() {
            let separator = self.scratch(layout).carver.place(separator);
            let registry = self.register(RowSizes { separators: 1, ..RowSizes::default() });
            registry
                .zip(separator)
                .into_iter()
                .for_each(|(it, separator)| it.add_separator(graph, separator));
        }
    }

    pub fn take_registry(&mut self) -> Option<Registry<'a>> {
        self.strategies.as_mut()?.registry.take()
    }

    /// Wakes the latest propagator at any change of some parts, of which there are `count` at most.
    pub fn watch_parts(&mut self, count: usize, parts: &[Part]) {
        let watches = self.needs.watches.saturating_add(count.saturating_mul(4));
        parts.iter().for_each(|part| _ = self.watch_graph(&part.graph, on::ARCS | on::NODES, Delivery::Wake));
        self.needs.watches = watches;
    }

    /// The number of the latest heuristic, for a [`Branch::Candidate`](super::Branch::Candidate).
    pub fn latest_heuristic(&self) -> u32 {
        self.needs.heuristics as u32 - 1
    }

    pub fn watch(&mut self, subject: Subject, tag: u32, kinds: u8, delivery: Delivery) -> &mut Self {
        let watch = Watch::new(self.latest(), subject, tag, kinds, delivery);
        if let Some(heard) = self
            .heard
            .get_mut(self.heard_len)
            .filter(|_| matches!(delivery, Delivery::Notify | Delivery::Tell))
        {
            *heard = Heard::new(subject, watch);
            self.heard_len += 1;
        }
        if let (Subject::Integer(_), Some(propagators)) = (subject, &mut self.propagators)
            && kinds & on::HOLES != 0
        {
            propagators.schedule.see_holes();
        }
        self.add_watch(subject, watch);
        self
    }

    pub(super) fn add_watch(&mut self, subject: Subject, watch: Watch) {
        self.needs.watches += 1;
        self.needs.watches_literals |= matches!(subject, Subject::Literal(_));
        if let Some(propagators) = &mut self.propagators {
            propagators.watches.add(subject, watch);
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
            self.watch(subject, tag, on::BOUNDS, delivery);
        }
        self
    }

    /// Declares a layout that a propagator, brancher or heuristic carves from the scratch space.
    pub fn scratch<T>(&mut self, layout: impl FnOnce(&mut Carver<'a>) -> T) -> &mut Self {
        let bytes = Carver::measure(layout);
        self.needs.scratch = self.needs.scratch.max(bytes);
        self.needs.all_scratch = self.needs.all_scratch.saturating_add(bytes);
        self
    }

    /// Declares that the latest pass can [`follow`](Propagator::follow) changes, with so much scratch space. A solver that stays
    /// at the root has no use for that.
    pub fn follows(&mut self, scratch: usize) -> &mut Self {
        if !self.uses.levels {
            return self;
        }
        self.propagators.iter_mut().for_each(|propagators| propagators.schedule.add_cursor());
        self.scratch(|carver| carver.uninit::<u8>(scratch))
    }

    /// How many of some items a pass keeps state for, if that serves only to follow changes.
    pub fn if_following(&self, count: u32) -> u32 {
        if self.uses.levels { count } else { 0 }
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
}
