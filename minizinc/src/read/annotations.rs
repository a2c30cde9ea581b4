//! The annotations that say how to search and to print. Any other is ignored, as the standard allows.

use flatzinc_serde::helpers::Immutable;
use flatzinc_serde::{Annotation, AnnotationLiteral, Argument, Literal};

use super::text::SHAPE;
use super::{Reader, set_of};
use crate::model::{Model, Phase, Term, Terms};
use crate::set::Set;

type Parameter = Argument<String, Immutable, AnnotationLiteral>;

fn items(parameter: &Parameter) -> Vec<AnnotationLiteral> {
    match parameter {
        Argument::Array(items) => items.clone(),
        Argument::ArrayNamed(array) => array.contents.iter().cloned().map(Into::into).collect(),
        Argument::Literal(item) => vec![item.clone()],
    }
}

/// The index sets of an output array, if it has any.
pub fn shape(annotations: &[Annotation]) -> Vec<Set> {
    let parameters = annotations.iter().flat_map(|annotation| match annotation {
        Annotation::Call(call) if call.id == SHAPE => &call.args[..],
        _ => &[],
    });
    let set = |item| {
        if let AnnotationLiteral::Literal(Literal::IntSet(set)) = item { Some(set_of(&set)) } else { None }
    };
    parameters.flat_map(items).filter_map(set).collect()
}

impl Reader {
    fn listed(&self, parameter: &Parameter) -> Terms {
        let term = |item| {
            if let AnnotationLiteral::Literal(literal) = item { self.term(&literal).ok() } else { None }
        };
        items(parameter).into_iter().filter_map(term).collect()
    }

    pub(super) fn follow(&self, annotation: &Annotation, model: &mut Model) {
        let Annotation::Call(call) = annotation else { return };
        match (&*call.id, &call.args[..]) {
            ("seq_search" | "warm_start_array", [parts]) => {
                for part in items(parts) {
                    if let AnnotationLiteral::Annotation(part) = part {
                        self.follow(&part, model);
                    }
                }
            }
            ("int_search" | "bool_search", [terms, variable, value, ..]) => {
                model.phases.push(Phase {
                    terms: self.listed(terms),
                    rules: [variable, value].map(ToString::to_string),
                });
            }
            ("warm_start", [terms, values]) => {
                for (&term, &value) in self.listed(terms).iter().zip(self.listed(values).iter()) {
                    model.hints.extend(if let Term::Constant(value) = value {
                        Some((term, value))
                    } else {
                        None
                    });
                }
            }
            _ => {}
        }
    }
}
