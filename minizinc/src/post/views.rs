//! Makes all variables: the graphs' first, and each function of one variable as a view of that.

use anyhow::Result;

use super::Poster;
use crate::functions::{dependents, equation, image, solutions_of};
use crate::model::{Constraint, Model, Statement, Term};

/// A variable gets literals for up to so many values, where it is only compared and where a constraint goes by its values.
const MOST_COMPARED: u64 = 256;
const MOST_LISTED: u64 = 1 << 13;

/// Whether each variable is to have literals for its values.
fn listed(model: &Model) -> Vec<bool> {
    let (mut is_listed, mut news) = (vec![false; model.variables.len()], Vec::new());
    let mut want =
        |terms: &[Term], most: u64| news.extend(terms.iter().filter_map(|it| Some((it.variable()?, most))));
    let mut sources = vec![Vec::new(); model.variables.len()];
    for constraint in &model.constraints {
        if let Some((_, [a, b])) = equation(constraint) {
            sources[a].push(b);
            sources[b].push(a);
            continue;
        }
        match constraint {
            Constraint::Reified(Statement::Sum(sum), _)
                if sum.terms.len() <= 2 && sum.limits[0] == sum.limits[1] =>
            {
                want(&sum.variables(), MOST_COMPARED);
            }
            &Constraint::Reified(Statement::Member(variable, _), _) => {
                want(&[Term::Variable(variable)], MOST_COMPARED)
            }
            Constraint::ExactSum(sum) => want(&sum.variables(), MOST_LISTED),
            &Constraint::Element { index, .. } => want(&[index], MOST_LISTED),
            Constraint::AllDifferent(terms) => want(terms, MOST_COMPARED),
            Constraint::Cardinality { terms, .. } | Constraint::Nvalue { terms, .. } => {
                want(terms, MOST_LISTED)
            }
            Constraint::Table { terms, keys, .. } => want(&terms[..*keys], MOST_LISTED),
            Constraint::Inverse(sides) => sides.iter().for_each(|side| want(&side.0, MOST_LISTED)),
            _ => {}
        }
    }
    let picks_inside =
        |rule: &str| ["median", "middle", "n_random", "outdomain"].iter().any(|it| rule.contains(it));
    model
        .phases
        .iter()
        .filter(|phase| picks_inside(&phase.rules[1]))
        .for_each(|phase| want(&phase.terms, MOST_LISTED));
    let holed = model.variables.iter().enumerate().filter(|(_, it)| it.domain.ranges().len() > 1);
    news.extend(holed.map(|(variable, it)| (variable, MOST_LISTED.min(4 * it.domain.ranges().len() as u64))));
    while let Some((variable, most)) = news.pop() {
        if model.variables[variable].domain.size() <= most
            && !std::mem::replace(&mut is_listed[variable], true)
        {
            news.extend(sources[variable].iter().map(|&source| (source, most)));
        }
    }
    is_listed
}

impl Poster<'_, '_> {
    /// Makes the target a view, if the source's form allows that.
    fn define(&mut self, constraint: &Constraint, [source, target]: [usize; 2]) -> Result<bool> {
        if let Constraint::Reified(statement, reification) = constraint
            && !reification.is_required()
        {
            let holds = match statement {
                Statement::Member(_, set) => self.member(source, set)?,
                Statement::Sum(sum) => self.member(source, &solutions_of(sum))?,
                Statement::Clause(_) => return Ok(false),
            };
            let sign = reification.literal.1;
            self.set_values(target, vec![(sign.into(), holds), ((!sign).into(), !holds)])?;
        } else {
            let Some(values) = self.values(Term::Variable(source)) else { return Ok(false) };
            let mut images = Vec::new();
            for &(value, literal) in values.iter() {
                match image(constraint, source, value) {
                    Some(image) => images.push((image, literal)),
                    None => self.clause([!literal])?,
                }
            }
            self.set_values(target, images)?;
            self.slots[target].tour = self.slots[source].tour;
        }
        Ok(true)
    }

    /// Returns for each constraint whether that has posted it.
    pub(super) fn make_variables(&mut self) -> Result<Vec<bool>> {
        let (model, count) = (self.model, self.model.variables.len());
        let mut is_posted = model.constraints.iter().map(|it| self.shape(it)).collect::<Result<Vec<_>>>()?;
        let (is_listed, uses) = (listed(model), dependents(model));
        let mut news = Vec::from_iter((0..count).filter(|&variable| self.slots[variable].is_made()));
        let mut order = Vec::from_iter(0..count);
        order.sort_by_key(|&variable| model.variables[variable].is_defined);
        let mut order = order.into_iter();
        loop {
            while let Some(source) = news.pop() {
                for &(place, target) in &uses[source] {
                    if !self.slots[target].is_made()
                        && self.define(&model.constraints[place], [source, target])?
                    {
                        is_posted[place] = true;
                        news.push(target);
                    }
                }
            }
            let Some(next) = order.find(|&variable| !self.slots[variable].is_made()) else {
                return Ok(is_posted);
            };
            self.make(next, is_listed[next])?;
            news.push(next);
        }
    }
}
