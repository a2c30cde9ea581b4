//! A FlatZinc model in the few forms that its predicates come down to. A Boolean is an integer from 0 to 1.

use std::sync::Arc;

use crate::set::Set;

/// A variable by its place, or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Constant(i64),
    Variable(usize),
}

pub const TRUE: Term = Term::Constant(1);

impl Term {
    pub fn variable(self) -> Option<usize> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }
}

pub type Terms = Arc<[Term]>;

pub struct Variable {
    pub domain: Set,
    /// Whether MiniZinc has made it to stand for a function of others.
    pub is_defined: bool,
}

/// A Boolean, and the value that makes this true.
pub type Signed = (Term, bool);

/// How a statement is tied to a Boolean.
#[derive(Clone, Copy)]
pub struct Reification {
    pub literal: Signed,
    /// Whether the literal implies the statement, and whether the statement implies the literal.
    pub ways: [bool; 2],
}

impl Reification {
    pub const HOLDS: Self = Self { literal: (TRUE, true), ways: [true; 2] };

    /// That of the opposite statement.
    pub fn negated(self) -> Self {
        Self { literal: (self.literal.0, !self.literal.1), ways: [self.ways[1], self.ways[0]] }
    }

    pub fn is_required(self) -> bool {
        self.literal.0 == Term::Constant(self.literal.1.into()) && self.ways[0]
    }
}

#[derive(Clone)]
pub struct Sum {
    /// Each variable stands once, and no weight is 0.
    pub terms: Vec<(usize, i64)>,
    /// The ends of the 64 bits are no limit.
    pub limits: [i64; 2],
}

pub enum Statement {
    Sum(Sum),
    Clause(Vec<Signed>),
    Member(usize, Set),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Product,
    Quotient,
    Remainder,
    Power,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Connected,
    Tree,
    Acyclic,
    Reachable(u32),
    Arborescence(u32),
    Path { is_directed: bool, ends: [Term; 2] },
}

pub struct Graph {
    pub shape: Shape,
    pub ends: [Vec<u32>; 2],
    pub nodes: Terms,
    pub arcs: Terms,
}

pub struct Circuit {
    pub successors: Terms,
    /// The number of the first node.
    pub first: i64,
    /// Whether a node may be its own successor, and is then left out.
    pub is_optional: bool,
    /// Nodes, each with a term that is its predecessor, and the number that this gives the first node.
    pub predecessors: Vec<(u32, Term, i64)>,
    pub routes: Option<Routes>,
}

/// A circuit as the routes that it stands for, with what the model implies of them.
pub struct Routes {
    /// Whether they run from each node to the one whose successor it is. All that follows is in their direction.
    pub is_reversed: bool,
    /// The arcs that a solution may have, but for those from an end to a start.
    pub arcs: Vec<[u32; 2]>,
    /// Each end with the start that follows it, which may be the same node.
    pub depots: Vec<[u32; 2]>,
    /// For each depot's start, the depot at whose end a route with a stop arrives.
    pub own_ends: Vec<u32>,
    pub resources: Vec<Resource>,
    /// A length for each arc, and a constant. The objective is no less than their sum.
    pub lengths: Option<(Vec<i64>, i64)>,
}

pub struct Resource {
    pub quantities: Terms,
    /// That of every start.
    pub base: i64,
    /// What each arc adds at least, or exactly.
    pub amounts: Vec<i64>,
    pub is_exact: bool,
}

pub enum Constraint {
    Reified(Statement, Reification),
    /// An equation that is to see the holes in its variables' domains.
    ExactSum(Sum),
    /// An odd number of these are true.
    Odd(Terms),
    /// The index counts from 1.
    Element {
        index: Term,
        table: Terms,
        value: Term,
    },
    Extremum {
        terms: Terms,
        result: Term,
        is_least: bool,
    },
    Absolute([Term; 2]),
    Operation(Operation, [Term; 3]),
    AllDifferent(Terms),
    Inverse([(Terms, i64); 2]),
    Cardinality {
        terms: Terms,
        counts: Vec<(i64, Term)>,
    },
    Nvalue {
        terms: Terms,
        count: Term,
    },
    /// The terms after the first `keys` are only looked up.
    Table {
        terms: Terms,
        cells: Vec<i64>,
        keys: usize,
    },
    Cumulative {
        tasks: Vec<[Term; 3]>,
        capacity: Term,
    },
    Circuit(Circuit),
    Graph(Graph),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Satisfy,
    Minimize(Term),
    Maximize(Term),
}

/// Variables to decide in turn, with the names of the rules for the next one and for its value.
pub struct Phase {
    pub terms: Terms,
    pub rules: [String; 2],
}

pub struct Output {
    pub name: String,
    /// The index sets of an array.
    pub dimensions: Option<Vec<Set>>,
    /// Each with whether it is a Boolean.
    pub terms: Vec<(Term, bool)>,
}

pub struct Model {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub goal: Goal,
    pub phases: Vec<Phase>,
    /// The values that a `warm_start` suggests.
    pub hints: Vec<(Term, i64)>,
    pub outputs: Vec<Output>,
    /// All that are declared.
    pub arrays: Vec<Terms>,
}

impl Constraint {
    /// Its sum, if that must hold.
    pub fn required_sum(&self) -> Option<&Sum> {
        match self {
            Self::Reified(Statement::Sum(sum), reification) if reification.is_required() => Some(sum),
            Self::ExactSum(sum) => Some(sum),
            _ => None,
        }
    }

    /// All that it speaks of. Constants may be left out.
    pub fn terms(&self) -> Vec<Term> {
        let with = |terms: &[Term], more: &[Term]| [terms, more].concat();
        match self {
            Self::Reified(statement, reification) => {
                let own = match statement {
                    Statement::Sum(sum) => sum.variables(),
                    Statement::Clause(literals) => literals.iter().map(|it| it.0).collect(),
                    &Statement::Member(variable, _) => vec![Term::Variable(variable)],
                };
                with(&own, &[reification.literal.0])
            }
            Self::ExactSum(sum) => sum.variables(),
            Self::Odd(terms) | Self::AllDifferent(terms) | Self::Table { terms, .. } => terms.to_vec(),
            Self::Element { index, table, value } => {
                table.iter().filter(|it| it.variable().is_some()).chain([index, value]).copied().collect()
            }
            Self::Extremum { terms, result: last, .. } | Self::Nvalue { terms, count: last } => {
                with(terms, &[*last])
            }
            Self::Absolute(terms) => terms.to_vec(),
            Self::Operation(_, terms) => terms.to_vec(),
            Self::Inverse([(f, _), (g, _)]) => with(f, g),
            Self::Cardinality { terms, counts } => with(terms, &Vec::from_iter(counts.iter().map(|it| it.1))),
            Self::Cumulative { tasks, capacity } => with(tasks.as_flattened(), &[*capacity]),
            Self::Circuit(it) => with(&it.successors, &Vec::from_iter(it.predecessors.iter().map(|it| it.1))),
            Self::Graph(Graph { shape, nodes, arcs, .. }) => {
                with(&with(nodes, arcs), if let Shape::Path { ends, .. } = shape { ends } else { &[] })
            }
        }
    }
}

impl Goal {
    pub fn objective(self) -> Option<Term> {
        if let Self::Minimize(term) | Self::Maximize(term) = self { Some(term) } else { None }
    }
}

impl Circuit {
    /// The arcs between two nodes that the successors' domains allow.
    pub fn arcs(&self, model: &Model) -> Vec<[u32; 2]> {
        let (first, last) = (self.first, self.first + self.successors.len() as i64 - 1);
        let heads = |successor| Vec::from_iter(model.domain(successor).within([first, last]).values());
        let rows = (0..).zip(self.successors.iter()).map(|(tail, &successor)| (tail, heads(successor)));
        let arcs =
            rows.flat_map(|(tail, heads)| heads.into_iter().map(move |head| [tail, (head - first) as u32]));
        arcs.filter(|[tail, head]| tail != head).collect()
    }

    /// Whether every solution visits a node.
    pub fn requires(&self, node: u32, model: &Model) -> bool {
        !self.is_optional
            || !model.domain(self.successors[node as usize]).contains(self.first + i64::from(node))
    }
}

impl Model {
    pub fn domain(&self, term: Term) -> Set {
        match term {
            Term::Constant(value) => Set::of([[value; 2]]),
            Term::Variable(variable) => self.variables[variable].domain.clone(),
        }
    }

    /// Those that have a node, each with its place.
    pub fn circuits(&self) -> impl DoubleEndedIterator<Item = (usize, &Circuit)> {
        self.constraints.iter().enumerate().filter_map(|(place, constraint)| match constraint {
            Constraint::Circuit(circuit) if !circuit.successors.is_empty() => Some((place, circuit)),
            _ => None,
        })
    }

    pub fn bounds(&self, term: Term) -> [i64; 2] {
        match term {
            Term::Constant(value) => [value; 2],
            Term::Variable(variable) => self.variables[variable].domain.bounds().unwrap_or_default(),
        }
    }
}
