//! Sealing: measuring the model, taking one block, and carving the engine and the search from it.

#[cfg(test)]
#[path = "../../tests/internal/q_routes.rs"]
mod q_routes;
#[cfg(test)]
#[path = "../../tests/internal/separators.rs"]
mod tests;

use core::mem::take;
use core::ops::Range;

use super::census::{Census, Shares};
use super::error::{ErrorKind, Result};
use super::model::Model;
use super::options::Reserves;
use super::sections::STILL_OPEN;
use super::{Solver, State};
use crate::arena::{Carver, Evict, Lease};
use crate::engine::{Adopted, Aim, Engine, Installer, Sizes, Uses};
use crate::presolve::Definitions;
use crate::rows::Separation;
use crate::search::Search;
use crate::store::{Goal, Growth, Objective, Past};
use crate::structure::{Equation, Posted, Role, Structure};

pub struct Sealed<'a> {
    pub engine: Engine<'a>,
    pub search: Search<'a>,
    pub adopted: Adopted<'a>,
    pub separation: Option<&'a mut Separation<'a>>,
    definitions: Definitions<'a>,
}

/// The block that sealing has taken, and what it did without to make the model fit.
pub struct Lot<'a> {
    block: Lease<'a>,
    uses: Uses,
    spare_scratch: usize,
    shares: Shares,
}

/// The part is [`Sealed`]. The model keeps its weights as tables, and nothing from the lot.
impl Evict for State<'_> {
    fn evict<'s, 'x>(state: &'s mut Self::In<'x>) -> Option<&'s mut Lease<'x>> {
        let allowance = state.sealed.as_mut()?.engine.store.growth.allowance.take();
        state.sealed = None;
        allowance.into_iter().for_each(|allowance| state.arena.regain(allowance));
        state.lot.as_mut().map(|lot| &mut lot.block)
    }
}

/// What the model alone had filled at sealing. A copy carries what has come since as clauses.
#[derive(Default)]
pub struct Outset {
    /// Those of the arena, before sealing.
    pub bytes: usize,
    /// Those on the trail.
    pub literals: usize,
    pub clause_words: u32,
}

impl<'a> Sealed<'a> {
    fn new(carver: &mut Carver<'a>, sizes: &Sizes, model: &Model<'a>) -> Self {
        let domain = |integer: usize| (model.integers[integer].min, model.integers[integer].max);
        let engine = Engine::new(carver, sizes, domain, |run| model.runs[run]);
        let (booleans, integers) =
            if sizes.has_definitions { (sizes.booleans, sizes.integers) } else { (0, 0) };
        let separation =
            sizes.has_separation.then(|| Separation::new(carver, sizes.booleans, sizes.needs.rows));
        Self {
            engine,
            adopted: Adopted::new(carver, sizes.booleans),
            separation: separation.and_then(|separation| carver.place(separation)),
            search: Search::new(carver, sizes),
            definitions: Definitions::new(carver, booleans, integers),
        }
    }

    /// The size of the block that sealing takes.
    pub fn bytes(sizes: &Sizes) -> usize {
        Carver::measure(|carver| Self::new(carver, sizes, &Model::new())).saturating_add(sizes.needs.bytes)
    }

    /// Inlined, it is read before the test for sealing. That does no harm, but Valgrind reports it.
    #[inline(never)]
    pub fn host_level(&self) -> u32 {
        if self.search.is_active() { 0 } else { self.engine.level() }
    }

    /// Ends a search in progress, so that the engine is the host's.
    pub fn hand_over(&mut self) -> &mut Engine<'a> {
        self.search.end(&mut self.engine);
        &mut self.engine
    }
}

impl<'a> Model<'a> {
    pub(super) fn install(&self, uses: Uses, into: &mut Installer<'_, 'a>) {
        into.uses = uses;
        match &self.sections {
            Some(sections) => (sections.install)(self, into),
            None => self.install_plain(0..self.constraints.len(), into),
        }
    }

    /// Installs constraints that are in no section.
    pub(super) fn install_plain(&self, constraints: Range<usize>, into: &mut Installer<'_, 'a>) {
        for index in constraints {
            self.constraints[index].install(&|graph| self.graphs[graph.0 as usize], into);
        }
    }

    fn show_equation(&self, constraint: usize, show: &mut dyn FnMut(&Equation)) {
        self.constraints[constraint].as_equation(&|graph| self.graphs[graph.0 as usize], show);
    }
}

impl<'a> Structure<'a> for Model<'a> {
    fn posted(&self, graph: u32) -> Option<&Posted<'a>> {
        self.graphs.get(graph as usize)
    }

    fn equations(&self, among: Range<usize>, show: &mut dyn FnMut(usize, &Equation)) {
        let all = among.start..among.end.min(self.constraints.len());
        for index in all.filter(|&index| self.switch_of(index).is_none()) {
            self.show_equation(index, &mut |equation| show(index, equation));
        }
    }

    fn equations_under(&self, view: &Past, show: &mut dyn FnMut(&Equation)) {
        let is_on = |&index: &usize| self.switch_of(index).is_none_or(|switch| view.is_true(switch));
        (0..self.constraints.len()).filter(is_on).for_each(|index| self.show_equation(index, show));
    }

    fn is_one_shape(&self) -> bool {
        let count = |role| self.constraints.iter().filter(|it| it.role() == role).count();
        self.sections.is_none() && [self.graphs.len(), count(Role::Shape), count(Role::Side)] == [1, 1, 0]
    }
}

/// Does without the next thing that a search can spare. Returns false if none is left.
fn give_up_one(uses: &mut Uses) -> bool {
    take(&mut uses.reductions)
        || !uses.separation && take(&mut uses.rows)
        || take(&mut uses.local_search)
        || take(&mut uses.objectives)
}

impl Solver<'_> {
    /// Ends building, and takes the memory for solving.
    ///
    /// Reserves that no option has set shrink to fit, and with an allocator grow when they are full. If the model
    /// does not fit even so, the solver stays as it was.
    pub fn seal(&mut self) -> Result {
        self.write(|state| state.seal())
    }
}

impl<'a> State<'a> {
    /// Ends any search in progress, and says what presolve knows of the next one's objective.
    pub(super) fn goal(&mut self, objective: Option<Objective>) -> Result<Option<Goal<'a>>> {
        self.model.check_integers(objective.map(|objective| objective.integer))?;
        self.at_root()?.hand_over();
        let (Some(Sealed { engine, definitions, .. }), model) = (&mut self.sealed, &self.model) else {
            return Ok(None);
        };
        Ok(objective.map(|it| definitions.goal(&engine.store, it, model)))
    }

    pub(super) fn seal(&mut self) -> Result {
        super::USED_UP.unless(!self.is_used_up())?;
        ErrorKind::WrongPhase.because("the model is sealed already").unless(self.sealed.is_none())?;
        STILL_OPEN.unless(self.model.switch().is_none())?;
        let mut uses = self.model.uses(self.options.reserves.uses());
        let (mut census, bytes, mut shares) = (self.model.census(uses), self.arena.used(), Shares::WHOLE);
        if !uses.separation && census.wastes_rows() {
            uses.rows = false;
            census = self.model.census(uses);
        }
        ErrorKind::TooLarge
            .because("the clauses take more than 4 GiB")
            .unless(census.clause_words < 1 << 30)?;
        let (block, carver) = loop {
            let sizes = census.sizes(&self.options.reserves, shares);
            match self.arena.take(Sealed::bytes(&sizes)) {
                Ok(mut carver) => break Lease::new(carver.uninit(carver.left())),
                // What no search needs gives way first.
                Err(_) if census.needs.spare_scratch > 0 => census.needs.spare_scratch /= 2,
                Err(_) if give_up_one(&mut uses) => census = self.model.census(uses),
                Err(_) if shares.learning > 0 => shares.learning /= 2,
                Err(_) if shares.others > 0 => shares.others = shares.others * 3 / 4,
                Err(_) => {
                    let text =
                        "out of memory: the bytes that sealing needs, beyond those in use, are at least";
                    return Err(ErrorKind::OutOfMemory.because(text).at(Sealed::bytes(&sizes)));
                }
            }
        };
        self.lot = Some(Lot { block, uses, spare_scratch: census.needs.spare_scratch, shares });
        self.outset.bytes = bytes;
        self.occupy(&census, carver);
        Ok(())
    }

    /// Seals in the same block as before. The model's counts are the same, and the reserves have given back their blocks.
    pub(super) fn seal_again(&mut self, carver: Carver<'a>) {
        let &Lot { uses, spare_scratch, .. } = self.lot.as_ref().expect("it was sealed");
        let mut census = self.model.census(uses);
        census.needs.spare_scratch = spare_scratch;
        self.occupy(&census, carver);
    }

    /// Carves the engine and the search from the lot, and installs the model.
    fn occupy(&mut self, census: &Census, mut carver: Carver<'a>) {
        let Lot { uses, shares, .. } = self.lot.as_ref().expect("a block was taken");
        let sizes = census.sizes(&self.options.reserves, *shares);
        let Sealed { engine, search, definitions, separation, .. } =
            self.sealed.insert(Sealed::new(&mut carver, &sizes, &self.model));
        let Reserves { levels, bound_changes, clause_bytes, .. } = self.options.reserves;
        definitions.find(&engine.store, &self.model);
        engine.store.stop.callback = self.stop;
        engine.store.growth = Growth {
            allowance: self.arena.surrender(),
            levels: levels.is_none(),
            bound_changes: bound_changes.is_none(),
            clauses: clause_bytes.is_none(),
        };
        engine.install(&mut carver, &mut search.portfolio.tables, |into| {
            self.model.install(*uses, into);
            census.install_program(into);
        });
        if let Some((separation, registry)) = separation.as_mut().zip(search.portfolio.tables.registry.take())
        {
            separation.adopt(registry);
        }
        engine.set_aim(Aim { method: self.options.method, ..Aim::default() });
        for facts in self.model.clauses.iter() {
            engine.add_clause(facts.iter().copied()).expect("room for the clauses that were measured");
        }
        (self.outset.literals, self.outset.clause_words) = (engine.store.decided(), engine.clauses().end());
    }
}
