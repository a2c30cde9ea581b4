//! The model's linear program, solved by the dual simplex method with cuts and pricing.
//!
//! The floats only suggest multipliers. Each deduction rests on [`pricing`], which works their bound out in integers over all
//! variables, so it is sound whatever they are.
//!
//! It works in short steps and never gives one up.

mod active;
mod certificates;
mod columns;
mod costs;
mod cuts;
mod loading;
mod node;
mod pricing;
mod probing;

use crate::arena::{Carver, Stack};
use crate::engine::{Aim, Extent, Handle, Installer, Mode, Pace, Propagator, Relaxation, Why};
use crate::graph::Random;
use crate::rows::{Incidence, Part, Rival, RowStore, Separator};
use crate::simplex::{Capacity, Simplex};
use crate::store::{Literal, Step, Store};
use active::{Active, Expression};
use certificates::Certificates;
use columns::Columns;
use costs::Costs;
use node::Node;
use pricing::Pricing;
use probing::Probing;

/// Where a Lagrangian relaxation serves well, most searches are over after this much work. It waits for that, and for about what its
/// first solves take, which is so much for each pair of rows.
const DELAY: u64 = 1 << 25;
const FIRST_SOLVE: u64 = 8;
/// Any relaxation takes so much for each arc before it has a bound.
const READING: u64 = 64;

/// With more variables than this, the other passes are dear, and wait until it is done at the base.
const LARGE: usize = 1 << 15;

/// Its room for each node.
const ROWS: usize = 5;
const STORED_ROWS: usize = 16;
const COLUMNS: usize = 24;
const ENTRIES: usize = 768;
const WORDS: usize = 768;
const PREMISES: usize = 64;

pub struct Program<'a> {
    aim: Aim<'a>,
    /// It has some if it serves the aim.
    costs: Option<Costs<'a>>,
    is_loaded: bool,
    /// Those of all parts.
    nodes: usize,
    rows: RowStore<'a>,
    separators: Stack<'a, (u32, &'a mut dyn Separator)>,
    columns: Columns<'a>,
    /// The rows that the simplex method has.
    active: Stack<'a, Active>,
    /// Some that rest and are broken, each with by how much.
    broken: Stack<'a, (f32, u32)>,
    simplex: Simplex<'a>,
    /// The arcs that have columns, and those that are above 0.
    core: Incidence<'a>,
    support: Incidence<'a>,
    expression: Expression<'a>,
    certificates: Certificates<'a>,
    node: Node,
    probing: Probing,
    random: Random,
    /// Its work that the store has not counted yet.
    work: u64,
}

/// Adds it for what the constraints have registered.
pub fn install<'a>(into: &mut Installer<'_, 'a>, extent: Extent) -> Handle<'a, Program<'a>> {
    let (sizes, variables) = (extent.rows, extent.booleans.saturating_add(extent.integers));
    // Only the size query asks about more.
    let (nodes, variables) = (sizes.nodes.min(Extent::MOST_NODES), variables.min(Extent::MOST_VARIABLES));
    let (rows, columns) = (ROWS * nodes + 16, variables.min(COLUMNS * nodes));
    let per_node = |each: usize| (each * nodes).min(sizes.arcs.saturating_mul(each / 24) + 16 * nodes);
    let (stored, carver) = (STORED_ROWS * nodes + 2 * sizes.sums, &mut *into.carver);
    let mut program = Program {
        aim: Aim::default(),
        costs: None,
        is_loaded: false,
        nodes,
        rows: RowStore::new(carver, extent.booleans, stored, per_node(WORDS)),
        separators: Stack::over(&mut []),
        columns: Columns::new(carver, variables, columns),
        active: carver.stack(rows),
        broken: carver.stack(stored),
        simplex: Simplex::new(carver, Capacity { rows, columns, entries: per_node(ENTRIES) }),
        core: Incidence::new(carver, nodes, columns),
        support: Incidence::new(carver, nodes, columns),
        expression: Expression::new(carver, nodes, columns),
        certificates: Certificates::new(carver, PREMISES * nodes),
        node: Node::default(),
        probing: Probing::default(),
        random: Random::new(0),
        work: 0,
    };
    if let Some(registry) = into.take_registry() {
        (program.rows.sums, program.rows.parts) = (registry.sums, registry.parts);
        program.separators = registry.separators;
    }
    let program = into.share(program);
    into.relaxation(program)
        .bound_changes(4 * nodes)
        .scratch(|carver| Pricing::new(carver, nodes, variables));
    match program.value() {
        Some(program) => into.watch_parts(sizes.parts, &program.borrow().rows.parts),
        None => into.watch_parts(sizes.parts, &[]),
    }
    program
}

/// The work that it leaves to a part's own relaxation first.
fn delay_for(part: &Part, costs: &Costs) -> u64 {
    match part.rival {
        Rival::Weak => 0,
        // Where costs are symmetric, the cheapest cycle cover goes out and back between neighbours, and is a poor bound.
        Rival::Quicker if costs.seem_symmetric_on(part) => 0,
        Rival::Quicker => DELAY,
        Rival::Peer | Rival::Better => u64::MAX,
    }
}

impl Program<'_> {
    pub fn is_working(&self) -> bool {
        self.costs.is_some() && self.aim.is_taken && self.aim.mode != Mode::Rest
    }

    /// The open literals that its point takes whole, if it has no fraction.
    pub fn whole_point(&self, store: &Store) -> Option<impl Iterator<Item = Literal>> {
        let whole = (0..self.columns.len()).filter(|&column| self.simplex.value(column) > 0.5);
        let literals = whole.filter(|&column| !self.columns[column].has_twin());
        let literals = literals.filter_map(|column| self.columns.open_literal(column, store));
        (self.node.has_point() && self.probing.is_whole).then_some(literals)
    }

    /// The decision that it has chosen at this node, if that is still open.
    pub fn decision(&self, store: &Store) -> Option<Literal> {
        let column = self.probing.best.filter(|_| self.node.has_point())?.1;
        self.columns.open_literal(column, store)
    }
}

impl Propagator for Program<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        if !self.is_working() {
            return Ok(());
        }
        let step = self.step(store, scratch);
        let work = core::mem::take(&mut self.work) + core::mem::take(&mut self.simplex.work);
        store.work += work;
        self.node.book(work);
        step
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.certificates.explain(why, self.aim.assumed);
        Some(())
    }

    fn pace(&self) -> Pace {
        match self.is_working() && !self.node.is_done() {
            true if self.node.level <= self.aim.base && self.columns.of.len() > LARGE => Pace::Ahead,
            true => Pace::Again,
            false => Pace::Always,
        }
    }
}

impl<'a> Relaxation<'a> for Program<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        let old = core::mem::replace(&mut self.aim, *aim);
        if old.objective() != aim.objective() {
            let is_wanted = self.rows.parts.iter().all(|part| part.rival != Rival::Better);
            self.costs = aim.goal.filter(|_| is_wanted).and_then(|goal| Costs::new(goal, &self.rows));
            self.is_loaded = false;
        }
        if old.mode != aim.mode || !self.is_loaded {
            self.node.leave();
        }
        self.costs.is_some()
    }

    fn takeover(&self) -> Option<u64> {
        let parts = self.rows.parts.iter();
        let rows = parts.clone().map(|part| u64::from(part.graph.ports())).sum::<u64>();
        let costs = self.costs?;
        let delays = parts.clone().filter(|part| costs.lie_on(part)).map(|part| delay_for(part, &costs));
        let delay = delays.min().unwrap_or(u64::MAX);
        let reading = parts.clone().map(|part| READING * u64::from(part.graph.arcs)).sum();
        Some(delay.saturating_add((FIRST_SOLVE * rows * rows).saturating_sub(reading)))
    }

    fn pop_to(&mut self, level: u32) {
        self.certificates.pop_to(level);
        self.node.leave();
    }
}
