//! The rows of the model's linear program, and the separators that find them.
//!
//! A constraint registers a [`Sum`], or a [`Separator`] for the *part* that it lies on, which is a graph with a shape. Every row
//! holds in every solution of a search, and has whole numbers.

mod draft;
mod incidence;
mod rule;
mod separation;
mod store;

pub use draft::Draft;
pub use incidence::{Incidence, Spoke};
pub use rule::{HostRow, Rule};
pub use separation::Separation;
pub use store::{Row, RowStore, Side};

use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};
use crate::store::{GraphVar, Integer, Literal, Past, Run, each};

/// A Boolean by its number, or after all those an integer.
pub type Variable = u32;

/// What a model has registered.
#[derive(Clone, Copy, Default)]
pub struct RowSizes {
    pub sums: usize,
    pub separators: usize,
    pub parts: usize,
    /// Those of all parts.
    pub nodes: usize,
    pub arcs: usize,
}

impl RowSizes {
    /// Combines two, number by number.
    pub fn zip(self, other: Self, with: impl Fn(usize, usize) -> usize) -> Self {
        Self {
            sums: with(self.sums, other.sums),
            separators: with(self.separators, other.separators),
            parts: with(self.parts, other.parts),
            nodes: with(self.nodes, other.nodes),
            arcs: with(self.arcs, other.arcs),
        }
    }
}

/// A constraint of the caller's: its terms, less its `total`, are within the limits.
#[derive(Clone, Copy)]
pub struct Sum<'a> {
    pub literals: &'a [(Literal, i64)],
    /// More literals, with a weight each or one for all.
    pub run: (Run, &'a [i64]),
    pub integers: &'a [(Integer, i64)],
    pub total: Option<Integer>,
    pub limits: [Option<i64>; 2],
}

impl Sum<'_> {
    pub fn weight(&self, index: u32) -> i64 {
        each(self.run.1, index)
    }

    pub fn all_integers(&self) -> impl Iterator<Item = (Integer, i64)> {
        self.integers.iter().copied().chain(self.total.map(|total| (total, -1)))
    }
}

/// How the own relaxation of a part compares with the linear program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rival {
    Weak,
    /// It ends most small searches sooner.
    Quicker,
    /// That is a dual ascent, which is about as good and far quicker. The program serves the part only beside another.
    Peer,
    /// It sees precedences, which the program does not.
    Better,
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub graph: GraphVar<'a>,
    /// The edges that it orients. Each is the sum of two of its arcs.
    pub edges: Run,
    /// Whether a solution has at most one arc out of each node but the hub, which may have many.
    pub has_successors: bool,
    pub hub: Option<u32>,
    pub rival: Rival,
    /// The number of its first node among those of all parts.
    pub first_node: u32,
    /// Whether nothing tells the two ways between two nodes apart. They then share a column, and no row may either.
    pub is_symmetric: bool,
    /// No solution takes both ways between two nodes, if one of these is a third. It is padded with [`NONE`].
    pub anchors: [u32; 3],
}

impl<'a> Part<'a> {
    pub fn new(graph: GraphVar<'a>, edges: Run, hub: Option<u32>, rival: Rival) -> Self {
        Self {
            graph,
            edges,
            has_successors: true,
            hub,
            rival,
            first_node: 0,
            is_symmetric: false,
            anchors: [NONE; 3],
        }
    }

    /// The edge that an arc is a way of.
    pub fn edge(&self, arc: u32) -> Option<Literal> {
        (arc < 2 * self.edges.len).then(|| self.edges.literal(arc % self.edges.len))
    }
}

/// What a separator is given.
pub struct Call<'c, 'a> {
    pub part: Part<'a>,
    /// The search as it began: the root and the assumptions. A row may rest on this.
    pub view: Past<'c>,
    /// The point: its arcs that are above 0, and the value of any Boolean.
    pub support: &'c Incidence<'c>,
    pub value: &'c dyn Fn(Literal) -> f32,
    /// The arcs that have columns, and the reduced cost of a column.
    pub core: &'c Incidence<'c>,
    pub reduced: &'c dyn Fn(u32) -> f32,
    /// What an arc adds to the objective.
    pub cost: &'c dyn Fn(u32) -> i64,
    /// It has room for what was declared by `Installer::scratch`.
    pub scratch: Carver<'c>,
    pub random: &'c mut Random,
    /// About what it may take, and what it has taken, counted as the store's work is.
    pub budget: u64,
    pub work: u64,
}

impl<'c> Call<'c, '_> {
    pub fn spokes(&self, node: u32) -> &'c [Spoke] {
        self.support.at(&self.part, node)
    }

    /// Each arc of the point once, with its value.
    pub fn arcs(&self) -> impl Iterator<Item = ([u32; 2], Spoke)> + Clone + use<'c> {
        self.support.arcs(self.part.first_node, self.part.graph.nodes)
    }
}

pub trait Separator: Send {
    /// Reads the model at the start of a search, after those that were registered before it. Returns the work.
    fn prepare(&mut self, _part: &mut Part, _view: &Past) -> u64 {
        0
    }

    /// Adds the rows that the program always has.
    fn begin(&self, _view: &Past, _rows: &mut Draft) {}

    /// Adds rows that the point may break.
    fn separate(&self, call: &mut Call, rows: &mut Draft);
}

/// What the constraints have registered.
pub struct Registry<'a> {
    pub sums: Stack<'a, Sum<'a>>,
    pub parts: Stack<'a, Part<'a>>,
    /// Each with its part.
    pub separators: Stack<'a, (u32, &'a mut dyn Separator)>,
}

impl<'a> Registry<'a> {
    pub fn new(carver: &mut Carver<'a>, RowSizes { sums, separators, parts, .. }: RowSizes) -> Self {
        Self { sums: carver.stack(sums), parts: carver.stack(parts), separators: carver.stack(separators) }
    }

    /// The part that has the arcs of a graph.
    fn part_of(&self, graph: &GraphVar) -> Option<usize> {
        self.parts.iter().rposition(|part| part.graph.arc_runs[0].id == graph.arc_runs[0].id)
    }

    /// Registers a part, unless its graph is one already, and numbers its nodes after those of the others.
    pub fn add_part(&mut self, part: Part<'a>) {
        if self.part_of(&part.graph).is_none() {
            let first_node = self.parts.last().map_or(0, |last| last.first_node + last.graph.nodes);
            self.parts.push(Part { first_node, ..part });
        }
    }

    /// Registers a separator, unless its graph is no part, or is one with other virtual arcs.
    pub fn add_separator(&mut self, graph: &GraphVar, separator: &'a mut dyn Separator) {
        let virtual_arcs =
            |graph: &GraphVar| Some(graph.arc_runs[1]).filter(|run| run.len > 0).map(|run| run.id);
        let part =
            self.part_of(graph).filter(|&part| virtual_arcs(&self.parts[part].graph) == virtual_arcs(graph));
        self.separators.extend(part.map(|part| (part as u32, separator)));
    }
}
