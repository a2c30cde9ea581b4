//! What each predicate means.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use flatzinc_serde::{Annotation, Argument, Literal};

use super::{Reader, set_of};
use crate::model::{Circuit, Constraint, Graph, Operation, Reification, Shape, Statement, Sum, Term, Terms};

struct Arguments<'r>(&'r Reader, &'r [Argument]);

fn constant(term: Term) -> Result<i64> {
    if let Term::Constant(value) = term { Ok(value) } else { bail!("a variable stands for a constant") }
}

/// A sum of terms that is at least `low` and at most `high`, where there are such limits.
fn sum(terms: impl IntoIterator<Item = (Term, i64)>, limits: [Option<i64>; 2]) -> Result<Statement> {
    let (mut weights, mut rest) = (BTreeMap::<usize, i128>::new(), 0i128);
    for (term, weight) in terms {
        match term {
            Term::Variable(variable) => *weights.entry(variable).or_default() += i128::from(weight),
            Term::Constant(value) => rest = rest.saturating_add(i128::from(weight) * i128::from(value)),
        }
    }
    let narrow = |number: i128| {
        i64::try_from(number)
            .ok()
            .filter(|it| it.unsigned_abs() < i64::MAX as u64)
            .context("a number passes 64 bits")
    };
    let limit =
        |end: usize, none| limits[end].map_or(Ok(none), |it| narrow(i128::from(it).saturating_sub(rest)));
    let terms = weights
        .into_iter()
        .filter(|term| term.1 != 0)
        .map(|(variable, weight)| Ok((variable, narrow(weight)?)));
    Ok(Statement::Sum(Sum {
        terms: terms.collect::<Result<_>>()?,
        limits: [limit(0, i64::MIN)?, limit(1, i64::MAX)?],
    }))
}

impl Arguments<'_> {
    fn get(&self, place: usize) -> Result<&Argument> {
        self.1.get(place).context("an argument is missing")
    }

    fn term(&self, place: usize) -> Result<Term> {
        match self.get(place)? {
            Argument::Literal(literal) => self.0.term(literal),
            _ => bail!("an array stands for one value"),
        }
    }

    fn first<const N: usize>(&self) -> Result<[Term; N]> {
        let terms = (0..N).map(|place| self.term(place)).collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|place| terms[place]))
    }

    fn terms(&self, place: usize) -> Result<Terms> {
        self.0.terms(self.get(place)?)
    }

    fn constant(&self, place: usize) -> Result<i64> {
        constant(self.term(place)?)
    }

    /// The number of a list's first place. It leaves room to count the others.
    fn first_place(&self, place: usize) -> Result<i64> {
        let first = self.constant(place)?;
        ensure!(first.unsigned_abs() < 1 << 62, "an index passes 62 bits");
        Ok(first)
    }

    fn constants(&self, place: usize) -> Result<Vec<i64>> {
        self.terms(place)?.iter().copied().map(constant).collect()
    }

    /// An array that must be as long as another.
    fn beside(&self, place: usize, length: usize) -> Result<Terms> {
        let terms = self.terms(place)?;
        ensure!(terms.len() == length, "two arrays differ in length");
        Ok(terms)
    }

    /// What a predicate states, whether it means the opposite, and how many arguments that takes.
    fn statement(&self, name: &str) -> Result<Option<(Statement, bool, usize)>> {
        let limits = |relation| match relation {
            "le" => [None, Some(0)],
            "lt" => [None, Some(-1)],
            _ => [Some(0); 2],
        };
        let signed = |place, sign| {
            Ok::<_, anyhow::Error>(Vec::from_iter(self.terms(place)?.iter().map(|&it| (it, sign))))
        };
        let relation = name.rsplit('_').next().unwrap_or(name);
        Ok(Some(match name {
            "int_eq" | "int_ne" | "int_le" | "int_lt" | "bool_eq" | "bool_ne" | "bool_le" | "bool_lt"
            | "bool_not" | "bool_xor" | "bool2int" => {
                let is_opposite = ["ne", "not", "xor"].contains(&relation);
                (sum(self.first::<2>()?.into_iter().zip([1, -1]), limits(relation))?, is_opposite, 2)
            }
            "int_lin_eq" | "int_lin_ne" | "int_lin_le" | "bool_lin_eq" | "bool_lin_le" => {
                let weights = self.constants(0)?;
                let terms = Vec::from_iter(self.beside(1, weights.len())?.iter().copied().zip(weights));
                (sum(terms.into_iter().chain([(self.term(2)?, -1)]), limits(relation))?, relation == "ne", 3)
            }
            "int_plus" => (sum(self.first::<3>()?.into_iter().zip([1, 1, -1]), limits("eq"))?, false, 3),
            "bool_clause" => (Statement::Clause([signed(0, true)?, signed(1, false)?].concat()), false, 2),
            "array_bool_or" | "array_bool_and" => {
                (Statement::Clause(signed(0, relation == "or")?), relation == "and", 1)
            }
            "bool_or" | "bool_and" => (
                Statement::Clause(self.first::<2>()?.map(|it| (it, relation == "or")).into()),
                relation == "and",
                2,
            ),
            "set_in" => {
                let Argument::Literal(Literal::IntSet(set)) = self.get(1)? else {
                    bail!("the set is no constant")
                };
                match self.term(0)? {
                    Term::Variable(variable) => (Statement::Member(variable, set_of(set)), false, 2),
                    Term::Constant(value) => (Statement::Clause(Vec::new()), set_of(set).contains(value), 2),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn graph(&self, shape: Shape) -> Result<Constraint> {
        let (nodes, arcs) = (self.terms(2)?, self.terms(3)?);
        let node = |term| {
            u32::try_from(constant(term)?)
                .ok()
                .filter(|&it| (it as usize) < nodes.len())
                .context("an arc has no such node")
        };
        let ends =
            |place| self.beside(place, arcs.len())?.iter().copied().map(node).collect::<Result<Vec<_>>>();
        Ok(Constraint::Graph(Graph { shape, ends: [ends(0)?, ends(1)?], nodes, arcs }))
    }

    fn global(&self, name: &str) -> Result<Constraint> {
        let operation = |operation| Ok::<_, anyhow::Error>(Constraint::Operation(operation, self.first()?));
        Ok(match name {
            "array_bool_xor" => Constraint::Odd(self.terms(0)?),
            "array_int_element"
            | "array_var_int_element"
            | "array_bool_element"
            | "array_var_bool_element" => {
                Constraint::Element { index: self.term(0)?, table: self.terms(1)?, value: self.term(2)? }
            }
            "int_min" | "int_max" => Constraint::Extremum {
                terms: self.first::<2>()?.into(),
                result: self.term(2)?,
                is_least: name == "int_min",
            },
            "array_int_minimum" | "array_int_maximum" => Constraint::Extremum {
                terms: self.terms(1)?,
                result: self.term(0)?,
                is_least: name == "array_int_minimum",
            },
            "int_abs" => Constraint::Absolute(self.first()?),
            "int_times" => operation(Operation::Product)?,
            "int_div" => operation(Operation::Quotient)?,
            "int_mod" => operation(Operation::Remainder)?,
            "int_pow" | "int_pow_fixed" => operation(Operation::Power)?,
            "fzn_all_different_int" => Constraint::AllDifferent(self.terms(0)?),
            "secateur_inverse" => Constraint::Inverse([
                (self.terms(0)?, self.first_place(2)?),
                (self.terms(1)?, self.first_place(3)?),
            ]),
            "fzn_global_cardinality" => {
                let values = self.constants(1)?;
                let counts = self.beside(2, values.len())?;
                Constraint::Cardinality {
                    terms: self.terms(0)?,
                    counts: values.into_iter().zip(counts.iter().copied()).collect(),
                }
            }
            "fzn_nvalue" => Constraint::Nvalue { terms: self.terms(1)?, count: self.term(0)? },
            "secateur_table" => {
                let (terms, cells) = (self.terms(0)?, self.constants(1)?);
                ensure!(
                    !terms.is_empty() && cells.len().is_multiple_of(terms.len()),
                    "the rows are not whole"
                );
                Constraint::Table { keys: terms.len(), terms, cells }
            }
            "fzn_cumulative" => {
                let starts = self.terms(0)?;
                let (durations, demands) = (self.beside(1, starts.len())?, self.beside(2, starts.len())?);
                let tasks = (0..starts.len()).map(|task| [starts[task], durations[task], demands[task]]);
                Constraint::Cumulative { tasks: tasks.collect(), capacity: self.term(3)? }
            }
            "secateur_circuit" | "secateur_subcircuit" => Constraint::Circuit(Circuit {
                successors: self.terms(0)?,
                first: self.first_place(1)?,
                is_optional: name == "secateur_subcircuit",
                predecessors: Vec::new(),
                routes: None,
            }),
            "secateur_connected" => self.graph(Shape::Connected)?,
            "secateur_tree" => self.graph(Shape::Tree)?,
            "secateur_dag" => self.graph(Shape::Acyclic)?,
            "secateur_dreachable" => self.graph(Shape::Reachable(self.constant(4)?.try_into()?))?,
            "secateur_dtree" => self.graph(Shape::Arborescence(self.constant(4)?.try_into()?))?,
            "secateur_path" | "secateur_dpath" => self.graph(Shape::Path {
                is_directed: name == "secateur_dpath",
                ends: [self.term(4)?, self.term(5)?],
            })?,
            _ => bail!("secateur does not have this predicate"),
        })
    }
}

impl Reader {
    pub(super) fn constraint(&self, source: &flatzinc_serde::Constraint) -> Result<Constraint> {
        let (arguments, half) = (Arguments(self, &source.args), source.id.strip_suffix("_imp"));
        let name = half.or(source.id.strip_suffix("_reif")).unwrap_or(&source.id);
        let Some((statement, is_opposite, count)) = arguments.statement(name)? else {
            return arguments.global(&source.id);
        };
        let reification = match count < source.args.len() {
            true => Reification { literal: (arguments.term(count)?, true), ways: [true, half.is_none()] },
            false => Reification::HOLDS,
        };
        let is_exact =
            source.ann.iter().any(|it| matches!(it, Annotation::Atom(name) if name.starts_with("domain")));
        Ok(match statement {
            Statement::Sum(sum) if is_exact && source.id == "int_lin_eq" && sum.terms.len() == 3 => {
                Constraint::ExactSum(sum)
            }
            _ => {
                Constraint::Reified(statement, if is_opposite { reification.negated() } else { reification })
            }
        })
    }
}
