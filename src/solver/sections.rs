//! Sections: stretches of a model that hold only while a literal is true.
//!
//! A section amends graphs in place, like any call. When it closes, it takes those amended records for itself, and the
//! rest of the model gets back the ones from before. So no constraint outside is fused with one inside.

use core::ptr;

use super::Solver;
use super::error::{Error, ErrorKind, Result};
use super::model::{Mark, Model, keep};
use crate::arena::{Arena, List};
use crate::engine::Installer;
use crate::propagators::switch;
use crate::search::branching::switches;
use crate::store::{Graph, Literal};
use crate::structure::{Posted, Shape};

pub const STILL_OPEN: Error =
    ErrorKind::WrongPhase.because("a switch is still set: end its section by only_if without a literal");

#[derive(Clone, Copy)]
pub struct Section<'a> {
    pub switch: Literal,
    pub start: Mark,
    pub end: Mark,
    /// The graphs that it has made or amended, in rising order, as it sees them.
    pub views: &'a [(Graph, Posted<'a>)],
}

/// A graph as it was before the open section amended it, and the graph amended before that.
pub type Saved<'a> = Option<(Posted<'a>, Option<Graph>)>;

pub struct Sections<'a> {
    pub closed: List<'a, Section<'a>>,
    open: Option<(Literal, Mark)>,
    /// A place for each graph that is older than the open section, so that amending cannot fail.
    saved: List<'a, Saved<'a>>,
    last_saved: Option<Graph>,
    /// Sealing goes through this, so that a program without a switch links none of it.
    pub install: fn(&Model<'a>, &mut Installer<'_, 'a>),
}

impl<'a> Sections<'a> {
    /// Keeps a graph's record from before the open section, if this is its first change there.
    pub fn save(&mut self, graph: Graph, posted: &Posted<'a>) {
        if self.is_outer(graph)
            && let Some(place @ None) = self.saved.get_mut(graph.0 as usize)
        {
            *place = Some((*posted, self.last_saved.replace(graph)));
        }
    }

    /// Whether a section is open, and the graph is older.
    fn is_outer(&self, graph: Graph) -> bool {
        self.open.is_some_and(|(_, start)| (graph.0 as usize) < start.graphs)
    }

    fn saved(&self, graph: Graph) -> Option<&(Posted<'a>, Option<Graph>)> {
        self.saved.get(graph.0 as usize)?.as_ref()
    }
}

/// The newest record of a chain, unless it is still that of `outer`.
fn own<'a, T>(newest: Option<&'a T>, outer: Option<&T>) -> Option<&'a T> {
    newest.filter(|&newest| outer.is_none_or(|outer| !ptr::eq(newest, outer)))
}

impl<'a> Section<'a> {
    /// A chain that the section has not added to is that of the finished model, later posts included.
    fn view(&self, model: &Model<'a>, graph: Graph) -> Posted<'a> {
        let outer = model.graphs[graph.0 as usize];
        self.views.binary_search_by_key(&graph, |view| view.0).map_or(outer, |place| {
            let view = self.views[place].1;
            Posted {
                limits: view.limits.or(outer.limits),
                weights: view.weights.or(outer.weights),
                linears: view.linears.or(outer.linears),
                node_linears: outer.node_linears,
                precedences: view.precedences.or(outer.precedences),
                resources: view.resources.or(outer.resources),
                loads: view.loads.or(outer.loads),
                ..view
            }
        })
    }

    fn install(&self, model: &Model<'a>, into: &mut Installer<'_, 'a>) {
        let (Self { start, end, .. }, graphs) = (self, &|graph| self.view(model, graph));
        let install = |into: &mut Installer<'_, 'a>, is_switched| {
            let all = (start.constraints..end.constraints).map(|index| model.constraints[index]);
            all.filter(|record| record.is_switched() == is_switched).for_each(|it| it.install(graphs, into));
        };
        install(into, false);
        into.switched(self.switch, &|into| install(into, true));
        let integers = start.integers as u32..end.integers as u32;
        switch::install_rest(into, self.switch, start.booleans..end.booleans, integers);
    }
}

impl<'a> Model<'a> {
    /// The switch of the open section.
    pub(super) fn switch(&self) -> Option<Literal> {
        Some(self.sections.as_ref()?.open?.0)
    }

    pub(super) fn closed_sections(&self) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().flat_map(|sections| sections.closed.iter())
    }

    /// That of a constraint's section, if it is in one.
    pub(super) fn switch_of(&self, constraint: usize) -> Option<Literal> {
        let closed = &self.sections.as_deref()?.closed;
        let section = closed.get(closed.partition_point(|section| section.end.constraints <= constraint))?;
        (section.start.constraints <= constraint).then_some(section.switch)
    }

    fn install_with_sections(&self, into: &mut Installer<'_, 'a>) {
        let (Some(sections), mut next) = (&self.sections, 0) else { return };
        for section in sections.closed.iter() {
            self.install_plain(next..section.start.constraints, into);
            section.install(self, into);
            next = section.end.constraints;
        }
        self.install_plain(next..self.constraints.len(), into);
        switches::install(into, sections.closed.len(), |section| sections.closed[section].switch);
    }

    /// Whether the graph's shape is from outside the open section.
    pub(super) fn has_outer_shape(&self, graph: Graph) -> bool {
        let Some(sections) = self.sections.as_ref().filter(|sections| sections.is_outer(graph)) else {
            return false;
        };
        let now = &self.graphs[graph.0 as usize];
        match (now.shape, sections.saved(graph).map_or(now, |saved| &saved.0).shape) {
            (Some(Shape::Tree(now)), Some(Shape::Tree(before))) => ptr::eq(now, before),
            (Some(Shape::Circuit(now)), Some(Shape::Circuit(before))) => ptr::eq(now, before),
            _ => false,
        }
    }

    /// Closes the open section, if there is one, and opens one for `switch`, if there is one. Both or neither.
    pub(super) fn set_switch(&mut self, arena: &mut Arena<'a>, switch: Option<Literal>) -> Result {
        if switch == self.switch() {
            return Ok(());
        }
        let sections = match self.sections.take() {
            Some(sections) => sections,
            None => arena.place(Sections {
                closed: List::new(),
                open: None,
                saved: List::new(),
                last_saved: None,
                install: Self::install_with_sections,
            })?,
        };
        let result = self.turn(arena, sections, switch);
        self.sections = Some(sections);
        result
    }

    fn turn(&mut self, arena: &mut Arena<'a>, sections: &mut Sections<'a>, next: Option<Literal>) -> Result {
        while next.is_some() && sections.saved.len() < self.graphs.len() {
            sections.saved.push(arena, None)?;
        }
        if let Some((switch, start)) = sections.open {
            self.close_section(arena, sections, switch, start)?;
        }
        sections.open = next.map(|switch| (switch, self.mark()));
        Ok(())
    }

    fn close_section(
        &mut self,
        arena: &mut Arena<'a>,
        sections: &mut Sections<'a>,
        switch: Literal,
        start: Mark,
    ) -> Result {
        let end = self.mark();
        let amended = core::iter::successors(sections.last_saved, |&graph| sections.saved(graph)?.1);
        let graphs = amended.chain((start.graphs as u32..end.graphs as u32).map(Graph));
        let views = keep(arena, graphs.map(|graph| (graph, self.graphs[graph.0 as usize])))?;
        views.sort_unstable_by_key(|view| view.0);
        // The list grows before anything changes, since that may fail.
        sections.closed.push(arena, Section { switch, start, end, views: &[] })?;
        for (graph, view) in views.iter_mut() {
            let saved = sections.saved.get_mut(graph.0 as usize).and_then(Option::take);
            let outer = saved.map_or(Posted { network: view.network, ..Posted::bare(view.var) }, |it| it.0);
            (view.limits, view.weights) = (own(view.limits, outer.limits), own(view.weights, outer.weights));
            view.resources = own(view.resources, outer.resources);
            view.loads = own(view.loads, outer.loads);
            view.linears = own(view.linears, outer.linears);
            view.precedences = own(view.precedences, outer.precedences);
            *self.graphs.get_mut(graph.0 as usize).expect("a graph of the model") = outer;
        }
        sections.closed.get_mut(sections.closed.len() - 1).expect("the section just pushed").views = views;
        sections.last_saved = None;
        // At rest no literal tells an integer's value, so only its bounds serve outside.
        for integer in start.integers..end.integers {
            self.integers.get_mut(integer).expect("an integer of the model").is_view = false;
        }
        Ok(())
    }
}

impl Solver<'_> {
    /// Makes the calls from here on hold only if `switch` is true, until this is called with another literal or with
    /// `None`. Those calls are a *section*. The last section must be ended before sealing.
    ///
    /// - A section deduces nothing until its switch is true, not even that the switch must be false. From then on it is
    ///   as strong as ever, and each of its reasons holds the switch. Its clauses just have `!switch` added.
    /// - While the switch is false, the variables that the section has made *rest*: Booleans, nodes and arcs are false,
    ///   and integers take their least values. Outside the section, its integers have no value literals. So make
    ///   variables, [`weight`](Self::weight)s among them, outside if they are to mean something either way.
    /// - A section builds on what is posted outside, but nothing outside builds on a section: an order needs its shape
    ///   in the same section or in none. An undirected shape from outside needs its
    ///   [`orientation`](Self::orientation) made there.
    ///
    /// ```
    /// use secateur::{Direction, Solver, Visit};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let triangle = solver.graph(Direction::Undirected, 3, &[0, 1, 2], &[1, 2, 0])?;
    /// let is_ring = solver.boolean()?;
    /// solver.only_if(Some(is_ring))?;
    /// solver.circuit(triangle, Visit::All)?;
    /// solver.only_if(Some(!is_ring))?;
    /// solver.spanning_tree(triangle)?;
    /// solver.only_if(None)?;
    /// solver.seal()?;
    /// solver.count([])?;
    /// assert_eq!(solver.statistic("solutions")?, 1 + 3);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn only_if(&mut self, switch: Option<Literal>) -> Result {
        self.build(|model, arena| {
            switch.into_iter().try_for_each(|switch| model.literal(switch))?;
            model.set_switch(arena, switch)
        })
    }
}
