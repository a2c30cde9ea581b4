//! Reads FlatZinc, as text or as JSON.

mod annotations;
mod predicates;
mod text;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use flatzinc_serde::{Argument, FlatZinc, Literal, Method, NamedRef, RangeList, Type};

use crate::model::{Goal, Model, Output, Term, Terms, Variable};
use crate::set::Set;

pub fn read(path: &Path) -> Result<Model> {
    let text = std::fs::read_to_string(path)?;
    let source: FlatZinc = match path.extension().is_some_and(|extension| extension == "json") {
        true => serde_json::from_str(&text)?,
        false => text::parse(&text)?,
    };
    let places = source.variables.iter().enumerate().map(|(place, it)| (Arc::as_ptr(it).addr(), place));
    Reader { places: places.collect(), arrays: RefCell::default() }.model(&source)
}

/// Both tables go by the address of what the parser has made.
struct Reader {
    places: HashMap<usize, usize>,
    arrays: RefCell<HashMap<usize, Terms>>,
}

fn set_of(ranges: &RangeList<i64>) -> Set {
    Set::of(ranges.iter().map(|range| [*range.start(), *range.end()]))
}

fn variable(source: &flatzinc_serde::Variable) -> Result<Variable> {
    let domain = match &source.ty {
        Type::Bool => Set::of([[0, 1]]),
        Type::Int(domain) => domain.as_ref().map_or(Set::of([Set::READABLE]), set_of),
        Type::Float(_) => bail!("`{}` is a float, and secateur has only integers and Booleans", source.name),
        Type::IntSet(_) => bail!("`{}` is a set: flatten the model with secateur's library", source.name),
    };
    Ok(Variable { domain, is_defined: source.defined })
}

impl Reader {
    fn term(&self, literal: &Literal) -> Result<Term> {
        Ok(match literal {
            &Literal::Int(value) => Term::Constant(value),
            &Literal::Bool(value) => Term::Constant(value.into()),
            Literal::Variable(variable) => Term::Variable(self.places[&Arc::as_ptr(variable).addr()]),
            other => bail!("`{other}` is no integer or Boolean"),
        })
    }

    fn terms(&self, argument: &Argument) -> Result<Terms> {
        let convert =
            |literals: &[Literal]| literals.iter().map(|it| self.term(it)).collect::<Result<Terms>>();
        match argument {
            Argument::Array(literals) => convert(literals),
            Argument::ArrayNamed(array) => {
                let (mut arrays, address) = (self.arrays.borrow_mut(), Arc::as_ptr(array).addr());
                let terms = arrays.get(&address).cloned().map_or_else(|| convert(&array.contents), Ok)?;
                arrays.insert(address, terms.clone());
                Ok(terms)
            }
            Argument::Literal(other) => bail!("`{other}` is no array"),
        }
    }

    fn output(&self, output: &NamedRef) -> Result<Output> {
        let typed = |literal: &Literal| {
            let is_boolean = matches!(literal, Literal::Variable(it) if it.ty == Type::Bool);
            Ok((self.term(literal)?, is_boolean || matches!(literal, Literal::Bool(_))))
        };
        let (dimensions, terms) = match output {
            NamedRef::Variable(variable) => (None, vec![typed(&Literal::Variable(variable.clone()))?]),
            NamedRef::Array(array) => (
                Some(annotations::shape(&array.ann)),
                array.contents.iter().map(typed).collect::<Result<_>>()?,
            ),
        };
        Ok(Output { name: output.name().into(), dimensions, terms })
    }

    fn model(&self, source: &FlatZinc) -> Result<Model> {
        let variables = source.variables.iter().map(|it| variable(it)).collect::<Result<_>>()?;
        let constraint =
            |it: &flatzinc_serde::Constraint| self.constraint(it).with_context(|| format!("in `{}`", it.id));
        let mut model = Model {
            variables,
            constraints: source.constraints.iter().map(constraint).collect::<Result<_>>()?,
            goal: match &source.solve.method {
                Method::Satisfy => Goal::Satisfy,
                Method::Minimize(objective) => Goal::Minimize(self.term(objective)?),
                Method::Maximize(objective) => Goal::Maximize(self.term(objective)?),
            },
            phases: Vec::new(),
            hints: Vec::new(),
            arrays: source
                .arrays
                .iter()
                .filter_map(|it| self.terms(&Argument::ArrayNamed(it.clone())).ok())
                .collect(),
            outputs: source.output.iter().map(|it| self.output(it)).collect::<Result<_>>()?,
        };
        source.solve.ann.iter().for_each(|annotation| self.follow(annotation, &mut model));
        Ok(model)
    }
}
