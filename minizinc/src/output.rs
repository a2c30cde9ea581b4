//! Solutions as MiniZinc reads them.

use std::fmt::Write;

use anyhow::Result;
use secateur::{Integer, Literal, Solver};

use crate::model::{Model, Term};
use crate::post::Poster;

/// Where the value of a term is found.
enum Source {
    Integer(Integer),
    Values(Vec<(i64, Literal)>),
}

pub struct Printer<'m> {
    model: &'m Model,
    /// Those of all outputs, in a row.
    sources: Vec<Source>,
}

impl<'m> Printer<'m> {
    pub fn new(poster: &mut Poster, model: &'m Model) -> Result<Self> {
        let mut source = |term: Term| match poster.values(term) {
            Some(values) => Ok(Source::Values(values.to_vec())),
            None => poster.integer(term).map(Source::Integer),
        };
        let terms = model.outputs.iter().flat_map(|output| &output.terms);
        Ok(Self { model, sources: terms.map(|term| source(term.0)).collect::<Result<_>>()? })
    }

    pub fn solution(&self, solver: &Solver) -> Result<String> {
        let (mut text, mut sources) = (String::new(), self.sources.iter());
        for output in &self.model.outputs {
            let mut items = Vec::new();
            for (&(_, is_boolean), source) in output.terms.iter().zip(&mut sources) {
                let value = match source {
                    &Source::Integer(integer) => solver.value(integer)?,
                    Source::Values(values) => {
                        values.iter().find(|it| solver.is_true(it.1) == Ok(true)).expect("one value").0
                    }
                };
                items.push(if is_boolean { (value == 1).to_string() } else { value.to_string() });
            }
            let (name, items) = (&output.name, items.join(", "));
            match output.dimensions.as_deref() {
                None => writeln!(text, "{name} = {items};")?,
                Some([]) => writeln!(text, "{name} = [{items}];")?,
                Some(sets) => {
                    let ranges = sets
                        .iter()
                        .map(|set| set.bounds().unwrap_or([1, 0]))
                        .map(|[low, high]| format!("{low}..{high}, "));
                    writeln!(text, "{name} = array{}d({}[{items}]);", sets.len(), String::from_iter(ranges))?;
                }
            }
        }
        Ok(text + "----------\n")
    }
}
