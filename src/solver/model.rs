//! The records that building appends, and the checks of handles against them.

use super::copy::{Record, record};
use super::error::{ErrorKind, Result};
use super::sections::Sections;
use super::size::abridged::Abridged;
use crate::arena::{Arena, List};
use crate::propagators::integers::comparison::{Comparison, Relation};
use crate::store::{Fact, Graph, Integer, Literal, MOST_VARIABLES, Run};
use crate::structure::domain::Domain;
use crate::structure::{Posted, Shape};

record!(Comparison<'a> { left, relation, right });

#[derive(Clone, Copy)]
pub struct IntegerRecord<'a> {
    pub min: i64,
    pub max: i64,
    pub values: &'a [(i64, Literal)],
    /// Whether `values` are all that it can take. The successor of a node without arcs has none. It ends with the
    /// integer's section.
    pub is_view: bool,
}

impl IntegerRecord<'_> {
    pub fn between(min: i64, max: i64) -> Self {
        Self { min, max, values: &[], is_view: false }
    }
}

pub struct Model<'a> {
    pub booleans: u32,
    pub runs: List<'a, Run>,
    pub integers: List<'a, IntegerRecord<'a>>,
    pub graphs: List<'a, Posted<'a>>,
    pub constraints: List<'a, &'a dyn Record<'a>>,
    pub clauses: List<'a, &'a [Fact]>,
    /// Made with the first switch.
    pub sections: Option<&'a mut Sections<'a>>,
    /// Whether facts were added after sealing, here or in a source. They are then mixed with what followed from the weights.
    pub has_late_facts: bool,
    /// Set only by the size query.
    pub abridged: Option<Abridged>,
}

/// The size of a model, to go back to.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Mark {
    pub booleans: u32,
    pub runs: usize,
    pub integers: usize,
    pub graphs: usize,
    pub constraints: usize,
    pub clauses: usize,
}

impl<'a> Model<'a> {
    pub fn new() -> Self {
        Self {
            booleans: 0,
            runs: List::new(),
            integers: List::new(),
            graphs: List::new(),
            constraints: List::new(),
            clauses: List::new(),
            sections: None,
            has_late_facts: false,
            abridged: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.mark() == Mark::default()
    }

    pub fn mark(&self) -> Mark {
        Mark {
            booleans: self.booleans,
            runs: self.runs.len(),
            integers: self.integers.len(),
            graphs: self.graphs.len(),
            constraints: self.constraints.len(),
            clauses: self.clauses.len(),
        }
    }

    pub fn truncate(&mut self, Mark { booleans, runs, integers, graphs, constraints, clauses }: Mark) {
        self.booleans = booleans;
        self.runs.truncate(runs);
        self.integers.truncate(integers);
        self.graphs.truncate(graphs);
        self.constraints.truncate(constraints);
        self.clauses.truncate(clauses);
        for graph in 0..graphs {
            let posted = self.graphs.get_mut(graph).expect("a kept graph");
            posted.orientation = posted.orientation.filter(|kept| kept.0 < graphs as u32);
        }
    }

    /// Makes `count` Booleans, and returns the first.
    pub fn add_booleans(&mut self, count: usize) -> Result<u32> {
        let total = count.saturating_add(self.booleans as usize);
        check_count(total, "the most Booleans, nodes and arcs in a model is")?;
        self.booleans += count as u32;
        Ok(self.booleans - count as u32)
    }

    pub fn add_run(&mut self, arena: &mut Arena<'a>, len: usize) -> Result<Run> {
        let run = Run { id: self.runs.len() as u32, first: self.add_booleans(len)?, len: len as u32 };
        self.runs.push(arena, run)?;
        Ok(run)
    }

    pub fn add_integer(&mut self, arena: &mut Arena<'a>, record: IntegerRecord<'a>) -> Result<Integer> {
        let index = self.integers.len() as u32;
        check_count(self.integers.len() + 1, "the most integers in a model is")?;
        self.integers.push(arena, record)?;
        Ok(Integer(index))
    }

    pub fn post<C: Record<'a> + 'a>(&mut self, arena: &mut Arena<'a>, constraint: C) -> Result<&'a C> {
        let constraint = &*arena.place(constraint)?;
        self.constraints.push(arena, constraint)?;
        Ok(constraint)
    }

    pub fn add_clause(&mut self, arena: &mut Arena<'a>, facts: impl Iterator<Item = Fact> + Clone) -> Result {
        let facts = keep(arena, facts.chain(self.switch().map(|switch| (!switch).into())))?;
        Ok(self.clauses.push(arena, facts)?)
    }

    pub fn compare(
        &mut self,
        arena: &mut Arena<'a>,
        left: Integer,
        relation: Relation,
        right: Integer,
    ) -> Result {
        self.post(arena, Comparison { left: self.domain(left)?, relation, right: self.domain(right)? })
            .map(drop)
    }

    pub fn literal(&self, literal: Literal) -> Result {
        ErrorKind::BadHandle
            .because("no such literal")
            .at(literal.to_dimacs())
            .unless(literal.boolean() < self.booleans)
    }

    pub fn integer(&self, integer: Integer) -> Result<&IntegerRecord<'a>> {
        self.integers
            .get(integer.0 as usize)
            .ok_or(ErrorKind::BadHandle.because("no such integer").at(integer.0))
    }

    pub fn check_integers(&self, integers: impl IntoIterator<Item = Integer>) -> Result {
        integers.into_iter().try_for_each(|integer| self.integer(integer).map(drop))
    }

    /// Copies the domains of some checked integers into the arena.
    pub fn keep_domains(
        &self,
        arena: &mut Arena<'a>,
        integers: impl Iterator<Item = Integer> + Clone,
    ) -> Result<&'a [Domain<'a>]> {
        Ok(keep(arena, integers.map(|integer| self.domain(integer).expect("a checked integer")))?)
    }

    pub fn domain(&self, integer: Integer) -> Result<Domain<'a>> {
        let record = self.integer(integer)?;
        Ok(Domain { integer, values: if record.is_view { record.values } else { &[] } })
    }

    pub fn graph(&self, graph: Graph) -> Result<&Posted<'a>> {
        self.graphs.get(graph.0 as usize).ok_or(ErrorKind::BadHandle.because("no such graph").at(graph.0))
    }

    /// Adds to what is known of a checked graph. Nothing may fail after it, since it is not undone.
    pub fn amend(&mut self, graph: Graph, amend: impl FnOnce(&mut Posted<'a>)) {
        let posted = self.graphs.get_mut(graph.0 as usize).expect("a checked graph");
        self.sections.iter_mut().for_each(|sections| sections.save(graph, posted));
        amend(posted);
    }

    pub fn set_shape(&mut self, graph: Graph, shape: Shape<'a>) {
        self.amend(graph, |posted| (posted.shape, posted.orientation) = (Some(shape), None));
    }

    /// Checks that there is an integer for each node.
    pub fn one_each(&self, integers: impl Iterator<Item = Integer> + Clone, nodes: u32) -> Result {
        let error =
            ErrorKind::BadArgument.because("there must be an integer for each node, which is").at(nodes);
        if self.abridged.is_some() {
            return Ok(());
        }
        error.unless(integers.clone().count() == nodes as usize)?;
        self.check_integers(integers)
    }

    pub fn facts(&self, mut facts: impl Iterator<Item = Fact>) -> Result {
        facts.try_for_each(|fact| match fact {
            Fact::Literal(literal) => self.literal(literal),
            Fact::AtLeast(integer, _) | Fact::AtMost(integer, _) => self.integer(integer).map(drop),
        })
    }
}

/// Copies items into the arena.
pub fn keep<'a, T>(arena: &mut Arena<'a>, items: impl Iterator<Item = T> + Clone) -> Result<&'a mut [T]> {
    let (len, mut items) = (items.clone().count(), items);
    Ok(arena.carve(|carver| carver.collect(len, |_| items.next().expect("as many items as were counted")))?)
}

/// Copies terms into the arena in rising order, with those of one key made one by adding their weights.
pub fn keep_merged<'a, K: Copy + Ord, W: Copy>(
    arena: &mut Arena<'a>,
    terms: impl Iterator<Item = (K, W)> + Clone,
    add: impl Fn(W, W) -> W,
) -> Result<&'a mut [(K, W)]> {
    let terms = keep(arena, terms)?;
    terms.sort_unstable_by_key(|term| term.0);
    let mut kept = 0;
    for index in 0..terms.len() {
        if index > 0 && terms[index].0 == terms[kept - 1].0 {
            terms[kept - 1].1 = add(terms[kept - 1].1, terms[index].1);
        } else {
            terms[kept] = terms[index];
            kept += 1;
        }
    }
    Ok(&mut terms[..kept])
}

/// Copies values into the arena, rising and each once, with room for a literal.
pub fn keep_values<'a>(
    arena: &mut Arena<'a>,
    values: impl Iterator<Item = i64> + Clone,
) -> Result<&'a mut [(i64, Literal)]> {
    keep_merged(arena, values.map(|value| (value, Literal(0))), |literal, _| literal)
}

/// Checks that a table has an item for each of `count` things, or one for all.
pub fn check_table<T>(table: &[T], count: u32) -> Result {
    let error = ErrorKind::BadArgument
        .because("an array has the wrong length: it needs 1 item for all, or as many as")
        .at(count);
    error.unless(table.len() == 1 || table.len() == count as usize)
}

/// Checks a count against [`MOST_VARIABLES`]. The error's `text` is followed by that limit.
pub fn check_count(count: impl TryInto<u32>, text: &'static str) -> Result {
    let fits = count.try_into().is_ok_and(|count| count <= MOST_VARIABLES);
    ErrorKind::TooLarge.because(text).at(MOST_VARIABLES).unless(fits)
}

pub fn check_range(min: i64, max: i64) -> Result {
    ErrorKind::BadArgument
        .because("a range is reversed: its maximum is below its minimum of")
        .at(min)
        .unless(min <= max)
}

pub fn check_node(node: u32, nodes: u32) -> Result {
    ErrorKind::BadHandle.because("no such node").at(node).unless(node < nodes)
}
