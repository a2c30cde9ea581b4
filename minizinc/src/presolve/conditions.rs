//! An implication arrives as a clause, and a Boolean that stands for its sum. Where nothing else needs that Boolean, the clause's
//! other one becomes the sum's condition. The search would else have to decide a sum that does not matter.

use std::collections::HashMap;

use crate::model::{Constraint, Model, Reification, Statement, Term};
use crate::set::Set;

pub fn join(model: &mut Model) {
    let (uses, mut sums, mut joined) = (super::uses(model), HashMap::new(), Vec::new());
    for (place, constraint) in model.constraints.iter().enumerate() {
        if let Constraint::Reified(Statement::Sum(sum), Reification { literal, ways: [true, true] }) =
            constraint
            && sum.terms.len() > 1
            && literal
                .0
                .variable()
                .is_some_and(|it| uses[it] == 2 && model.variables[it].domain == Set::of([[0, 1]]))
        {
            sums.insert(*literal, place);
        }
    }
    for place in 0..model.constraints.len() {
        let Constraint::Reified(Statement::Clause(literals), reification) = &model.constraints[place] else {
            continue;
        };
        let (&[a, b], true) = (&literals[..], reification.is_required()) else { continue };
        let own =
            [(a, b), (b, a)].into_iter().find_map(|(own, other)| Some((sums.remove(&own)?, own.0, other)));
        if let Some((sum, Term::Variable(spared), (other, sign))) = own
            && let Constraint::Reified(_, reification) = &mut model.constraints[sum]
        {
            *reification = Reification { literal: (other, !sign), ways: [true, false] };
            model.variables[spared].domain = Set::of([[0; 2]]);
            joined.push(place);
        }
    }
    super::remove(model, joined);
}
