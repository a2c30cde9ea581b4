//! Runs the local search a slice at a time, and keeps its best solution.

use super::annealing::Annealing;
use super::conditions::Conditions;
use super::rows::{Cursor, Owner};
use super::step::Step;
use super::{Moves, Rows, Score, Setting, Side, Trial};
use crate::arena::{Carver, Stack};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::store::{Literal, Past, Solution, Store};

/// What a model's local search takes.
#[derive(Clone, Copy, Default)]
pub struct LocalSizes {
    pub parts: usize,
    /// Those of all parts, and the most Booleans that are true in them.
    pub nodes: usize,
    pub chosen: usize,
    /// The sums, and the literals that they list.
    pub sums: usize,
    pub terms: usize,
    /// The terms of those that have integers.
    pub mixed_terms: usize,
    /// The clauses, and their facts.
    pub clauses: usize,
    pub facts: usize,
}

impl LocalSizes {
    /// Combines two, number by number.
    pub fn zip(self, other: Self, with: impl Fn(usize, usize) -> usize) -> Self {
        Self {
            parts: with(self.parts, other.parts),
            nodes: with(self.nodes, other.nodes),
            chosen: with(self.chosen, other.chosen),
            sums: with(self.sums, other.sums),
            clauses: with(self.clauses, other.clauses),
            facts: with(self.facts, other.facts),
            terms: with(self.terms, other.terms),
            mixed_terms: with(self.mixed_terms, other.mixed_terms),
        }
    }
}

pub(super) struct Part<'a> {
    pub moves: &'a mut dyn Moves,
    /// That of its section.
    switch: Option<Literal>,
    pub score: Score,
}

/// What one call of [`LocalSearch::run`] is given.
pub struct Slice<'s, 'a> {
    pub setting: Setting<'s>,
    /// Shows the side constraints, with the limits that they have in a view.
    pub sides: &'s dyn Fn(&Past, Show<'_, 'a>),
    /// The search's base level, if the goal's terms are not the whole objective.
    pub base: Option<Past<'s>>,
    pub best: Option<&'s Solution<'s>>,
    pub budget: u64,
}

pub type Show<'s, 'a> = &'s mut dyn FnMut(Side<'_, 'a>);

type RunSlice<'a> = fn(&mut LocalSearch<'a>, &Slice<'_, 'a>) -> Stoppable<(u64, bool)>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Unloaded,
    Between,
    /// A slice was stopped. It goes on where it was.
    Within,
}

/// What a search begins anew.
#[derive(Default)]
struct Progress {
    phase: Phase,
    annealing: Annealing,
    /// The steps until the penalties adapt.
    steps: usize,
    /// The cost of the best solution. It may be the current one, and not be listed yet.
    best: Option<f64>,
    is_unlisted: bool,
    /// The work before which it is not listed again.
    next_listing: u64,
    has_candidate: bool,
    is_stale: bool,
}

pub struct LocalSearch<'a> {
    pub(super) parts: Stack<'a, Part<'a>>,
    /// Those that serve this search.
    pub(super) active: Stack<'a, u16>,
    pub(super) trial: Trial<'a>,
    pub(super) conditions: Conditions<'a>,
    pub(super) step: Step<'a>,
    /// The true Booleans of the best solution, in rising order.
    best: Stack<'a, Literal>,
    progress: Progress,
    /// A pointer, so that only a program with some part links the code.
    run: Option<RunSlice<'a>>,
}

impl<'a> LocalSearch<'a> {
    /// Gives `None` if there is no part, and while measuring.
    pub fn new(carver: &mut Carver<'a>, sizes: LocalSizes, booleans: usize) -> Option<&'a mut Self> {
        let LocalSizes { parts, nodes, chosen, sums, terms, mixed_terms, clauses, facts } = sizes;
        (parts > 0).then_some(())?;
        let [rows, terms] = [sums.saturating_add(clauses), terms.saturating_add(facts)];
        let mixed_terms = mixed_terms.saturating_add(facts);
        let conditions = Conditions::new(carver, rows.min(mixed_terms), mixed_terms);
        let rows = Rows::new(carver, booleans, sums, rows, terms);
        let search = Self {
            parts: carver.stack(parts),
            active: carver.stack(parts),
            trial: Trial { rows, random: Random::new(0), work: 0, pending: carver.stack(nodes) },
            conditions,
            step: Step::new(carver, parts, terms),
            best: carver.stack(chosen),
            progress: Progress::default(),
            run: None,
        };
        carver.place(search)
    }

    pub fn add(&mut self, moves: &'a mut dyn Moves, switch: Option<Literal>) {
        self.parts.push(Part { moves, switch, score: Score::default() });
        self.run = Some(Self::run_slice);
    }

    /// Begins a search. Returns the work that it had best wait for, if any part serves it.
    pub fn begin(&mut self, setting: &Setting, seed: u64) -> Option<u64> {
        (self.progress, self.trial.random, self.trial.work) = (Progress::default(), Random::new(!seed), 0);
        self.active.clear();
        let mut delay = None;
        // A graph's parts are installed together.
        let mut taken = None;
        for (index, part) in self.parts.iter().enumerate().take(u16::MAX.into()).rev() {
            let nodes = Some(part.moves.graph().0.node_runs[0].id);
            let is_on = part.switch.is_none_or(|switch| setting.view.is_true(switch));
            if is_on
                && nodes != taken
                && let Some(own) = part.moves.serves(setting)
            {
                self.active.push(index as u16);
                (taken, delay) = (nodes, Some(own.min(delay.unwrap_or(own))));
            }
        }
        delay
    }

    /// Tells it whether the search's best solution is another than its own, from which it then goes on.
    pub fn set_stale(&mut self, is_stale: bool) {
        self.progress.is_stale = is_stale;
    }

    /// Works for about the budget. Returns the work, and whether it has a candidate that has not been assigned.
    pub fn run(&mut self, slice: &Slice<'_, 'a>) -> Stoppable<(u64, bool)> {
        self.run.map_or(Ok((0, false)), |run| run(self, slice))
    }

    /// Assigns the candidate, as far as its Booleans are open.
    pub fn assign(&mut self, store: &mut Store) {
        (self.progress.has_candidate, self.progress.is_stale) = (false, true);
        self.best.iter().for_each(|&literal| store.set_if_open(literal));
        for &part in self.active.iter() {
            self.parts[part as usize].moves.graph().0.choose_only(store, core::iter::empty());
        }
    }

    fn run_slice(&mut self, slice: &Slice<'_, 'a>) -> Stoppable<(u64, bool)> {
        match self.progress.phase {
            Phase::Unloaded => self.load(slice)?,
            Phase::Between if !self.step.is_open => self.catch_up(slice),
            Phase::Between | Phase::Within => {}
        }
        self.progress.phase = Phase::Within;
        let (stop, mut polled) = (slice.setting.stop, self.trial.work);
        // Only the first step is so long that a slice may end within it.
        while self.step.is_open && !self.step.is_first || self.trial.work < slice.budget {
            if !self.step.is_open {
                self.open_step();
            } else if let Some(pending) = self.trial.pending.pop() {
                self.place(pending);
            } else {
                self.close_step(&slice.setting);
            }
            stop.poll(self.trial.work - core::mem::replace(&mut polled, self.trial.work))?;
        }
        self.list_best();
        (self.progress.phase, self.progress.next_listing) = (Phase::Between, 0);
        Ok((core::mem::take(&mut self.trial.work), self.progress.has_candidate))
    }

    /// Reads the model, and opens the step that builds the first solution.
    fn load(&mut self, Slice { setting, sides, base, .. }: &Slice<'_, 'a>) -> Stoppable {
        let (random, trial) = (self.trial.random, &mut self.trial);
        trial.work = 0;
        trial.pending.clear();
        self.best.clear();
        trial.rows.clear();
        for &index in self.active.iter() {
            let (graph, edges) = self.parts[index as usize].moves.graph();
            graph.node_runs.into_iter().for_each(|run| trial.rows.own(run, Owner::Node(index)));
            graph.arc_runs.into_iter().chain([edges]).for_each(|run| trial.rows.own(run, Owner::Arc(index)));
        }
        // Where the objective is unknown, any limit may come to bind.
        let is_blind =
            base.is_some() && setting.goal.and_then(|goal| goal.terms).is_none_or(|terms| terms.count == 0);
        self.step.blind = setting.goal.filter(|_| is_blind).map(|goal| !goal.objective.is_maximised);
        sides(&setting.view, &mut |side| {
            if setting.stop.visit().is_ok() {
                trial.work += trial.rows.add(side, &setting.view, is_blind);
            }
        });
        setting.stop.visit()?;
        trial.rows.lags.sort_unstable_by_key(|lag| (lag.first, lag.second, lag.gap));
        let (mut typical, mut nodes) = (0.0, 0);
        for &index in self.active.iter() {
            let moves = &mut self.parts[index as usize].moves;
            typical = super::max(typical, moves.load(setting, trial).inspect_err(|_| trial.random = random)?);
            nodes += moves.graph().0.nodes as usize;
        }
        trial.rows.scale(typical);
        self.conditions.clear();
        let locate = |integer| {
            self.active
                .iter()
                .find_map(|&part| Some((part, self.parts[part as usize].moves.locate(integer)?)))
        };
        sides(&setting.view, &mut |side| match side {
            _ if setting.stop.visit().is_err() => {}
            Side::Sum(sum) if sum.has_objective => {}
            Side::Sum(sum) => self.conditions.add_sum(sum, &setting.view, &locate, typical, &mut trial.rows),
            Side::Clause(facts) => {
                self.conditions.add_clause(facts, &setting.view, &locate, typical, &mut trial.rows)
            }
            Side::Weights(..) => {}
        });
        setting.stop.visit().inspect_err(|_| trial.random = random)?;
        let cooling =
            if let [part] = *self.active { self.parts[part as usize].moves.cooling() } else { None };
        self.progress.annealing = Annealing::new(nodes, typical, cooling);
        self.open_first_step();
        Ok(())
    }

    /// Takes in what the search has done since the last slice.
    fn catch_up(&mut self, slice: &Slice) {
        let mut is_narrower = false;
        for &index in self.active.iter() {
            let moves = &mut self.parts[index as usize].moves;
            is_narrower |= slice.base.is_some_and(|base| moves.narrow(&base, &mut self.trial));
        }
        if let Some(base) = &slice.base {
            let mut cursor = Cursor::default();
            (slice.sides)(base, &mut |side| is_narrower |= self.trial.rows.narrow(side, base, &mut cursor));
            self.trial.work += 8 * u64::from(cursor.sides);
        }
        // A candidate that is waiting may be better yet.
        let is_stale = core::mem::take(&mut self.progress.is_stale) && !self.progress.has_candidate;
        if is_stale || is_narrower {
            (self.progress.best, self.progress.has_candidate) = (None, false);
            self.trial.rows.recount();
            self.rescore();
        }
        let Some(solution) = slice.best.filter(|_| is_stale) else { return };
        self.best.clear();
        for &index in self.active.iter().rev() {
            let (graph, _) = self.parts[index as usize].moves.graph();
            for run in graph.node_runs.into_iter().chain(graph.arc_runs) {
                let room = self.best.spare();
                self.best.extend(solution.true_in(run).take(room));
                self.trial.work += u64::from(run.len) / 16;
            }
        }
        self.best.sort_unstable();
        self.return_to_best(&slice.setting);
        let Score { cost, is_feasible, .. } = self.step.current;
        self.progress.best = (is_feasible || slice.base.is_none()).then_some(cost);
    }

    fn return_to_best(&mut self, setting: &Setting) {
        for &index in self.active.iter() {
            let moves = &mut self.parts[index as usize].moves;
            // A part's Booleans follow its nodes, with those of other graphs perhaps between them.
            let (graph, _) = moves.graph();
            let runs = graph.node_runs.into_iter().chain(graph.arc_runs);
            let end = runs.map(|run| run.first + run.len).max().unwrap_or(0);
            let [first, end] = [graph.node_runs[0].first, end]
                .map(|boolean| self.best.partition_point(|literal| literal.boolean() < boolean));
            moves.adopt(&self.best[first..end], &mut self.trial);
        }
        self.relieve_all(setting);
        self.rescore();
    }

    fn list_best(&mut self) {
        if core::mem::take(&mut self.progress.is_unlisted) {
            self.best.clear();
            self.active.iter().for_each(|&part| self.parts[part as usize].moves.list(&mut self.best));
            self.best.sort_unstable();
            self.trial.work += 4 * self.best.len() as u64;
            self.progress.next_listing = self.trial.work + 16 * self.best.len() as u64;
        }
    }

    fn close_step(&mut self, setting: &Setting) {
        let (before, after) = (self.step.current, self.evaluate(setting));
        let Progress { annealing, best, is_unlisted, .. } = &mut self.progress;
        let is_best = after.is_feasible && best.is_none_or(|best| after.cost < best);
        let loss = after.cost + after.penalty - before.cost - before.penalty;
        let keeps = is_best || !*is_unlisted && annealing.accepts(loss, &mut self.trial.random);
        self.conclude(keeps, after);
        if is_best {
            (self.progress.best, self.progress.is_unlisted) = (Some(after.cost), true);
            (self.progress.has_candidate, self.progress.annealing.has_gained) = (true, true);
        }
        let is_cycle_over = self.progress.annealing.advance();
        if is_cycle_over || self.trial.work >= self.progress.next_listing {
            self.list_best();
        }
        if is_cycle_over && self.progress.best.is_some() {
            self.return_to_best(setting);
        }
        if self.progress.steps == 0 {
            let period = self.progress.annealing.cooling().period;
            self.progress.steps = period.max(self.active.len() + self.trial.rows.len() / 16);
            self.reweigh();
        }
        self.progress.steps -= 1;
    }
}
