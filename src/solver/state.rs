//! What a solver holds, and the phases that it goes through.

use super::error::{Error, ErrorKind, Result};
use super::model::Model;
use super::options::Options;
use super::points::Tour;
use super::seal::{Lot, Outset, Sealed};
use super::timetable;
use crate::arena::{Arena, Tenant};
use crate::engine::Engine;
use crate::graph::stop::Callback;
use crate::search::Search;
use crate::structure::Structure;

const NOT_SEALED: Error = ErrorKind::WrongPhase.because("the model is not sealed yet");
pub const USED_UP: Error =
    ErrorKind::WrongPhase.because("the solver has been used up for a timetable or a tour");

pub struct State<'a> {
    pub arena: Arena<'a>,
    pub model: Model<'a>,
    pub options: Options,
    pub stop: Option<Callback<'a>>,
    pub sealed: Option<Sealed<'a>>,
    pub lot: Option<Lot<'a>>,
    pub outset: Outset,
    /// One of these is set once it has been used up for that job.
    pub timetable: Option<timetable::Progress>,
    pub tour: Option<&'a mut Tour<'a>>,
}

impl Tenant for State<'_> {
    type In<'x> = State<'x>;

    fn new(arena: Arena<'_>) -> State<'_> {
        let (model, options, outset) = (Model::new(), Options::new(), Outset::default());
        State {
            arena,
            model,
            options,
            stop: None,
            sealed: None,
            lot: None,
            outset,
            timetable: None,
            tour: None,
        }
    }

    fn arena<'s, 'x>(state: &'s mut Self::In<'x>) -> &'s mut Arena<'x> {
        &mut state.arena
    }
}

impl<'a> State<'a> {
    pub fn is_used_up(&self) -> bool {
        self.timetable.is_some() || self.tour.is_some()
    }

    /// Makes one addition to the model, whole or not at all.
    pub fn build<T>(&mut self, add: impl FnOnce(&mut Model<'a>, &mut Arena<'a>) -> Result<T>) -> Result<T> {
        USED_UP.unless(!self.is_used_up())?;
        ErrorKind::WrongPhase
            .because("the model is sealed, and only clauses can be added")
            .unless(self.sealed.is_none())?;
        let mark = self.model.mark();
        add(&mut self.model, &mut self.arena).inspect_err(|_| self.model.truncate(mark))
    }

    pub fn sealed(&self) -> Result<&Sealed<'a>> {
        USED_UP.unless(!self.is_used_up())?;
        self.sealed.as_ref().ok_or(NOT_SEALED)
    }

    pub fn sealed_mut(&mut self) -> Result<&mut Sealed<'a>> {
        USED_UP.unless(!self.is_used_up())?;
        self.sealed.as_mut().ok_or(NOT_SEALED)
    }

    /// The search, and what it works on.
    pub fn search(&mut self) -> Result<(&mut Search<'a>, (&mut Engine<'a>, &dyn Structure<'a>))> {
        USED_UP.unless(!self.is_used_up())?;
        let Sealed { engine, search, .. } = self.sealed.as_mut().ok_or(NOT_SEALED)?;
        Ok((search, (engine, &self.model)))
    }

    pub fn level(&self) -> u32 {
        self.sealed.as_ref().map_or(0, |sealed| sealed.host_level())
    }

    /// The sealed state, if the host has no level open.
    pub fn at_root(&mut self) -> Result<&mut Sealed<'a>> {
        ErrorKind::WrongPhase
            .because("the call needs level 0, and the level is")
            .at(self.level())
            .unless(self.level() == 0)?;
        self.sealed_mut()
    }

    /// Begins a call that can be stopped, and returns the work at which its budget is spent.
    pub fn begin_call(&self) -> u64 {
        self.sealed.iter().for_each(|sealed| sealed.engine.store.stop.go_on());
        self.sealed.as_ref().map_or(0, |sealed| sealed.engine.store.work).saturating_add(self.options.work)
    }

    /// The question that such a call asks the engine's work counter: whether to stop.
    pub fn stopper(&self, last: u64) -> impl FnMut(u64) -> bool + use<'a> {
        let stop = self.stop;
        move |work| work >= last || stop.is_some_and(|stop| stop())
    }
}
