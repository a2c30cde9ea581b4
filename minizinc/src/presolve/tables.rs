//! Tables, and the matrices of constants that come down to them.

use crate::model::{Constraint, Model, Sum, Term};
use crate::set::Set;

/// The most cells of a matrix that becomes a table.
const MOST_CELLS: u64 = 1 << 16;

/// A look-up in a matrix arrives as an equation for its place in a list, and an `element`. Where nothing else needs that place, they
/// become one table, which spares a literal for each cell.
pub fn join_matrices(model: &mut Model) {
    let (uses, mut lookups) = (super::uses(model), vec![Vec::new(); model.variables.len()]);
    for (place, constraint) in model.constraints.iter().enumerate() {
        if let Constraint::Element { index: Term::Variable(index), table, .. } = constraint
            && table.iter().all(|entry| entry.variable().is_none())
        {
            lookups[*index].push(place);
        }
    }
    let mut joined = Vec::new();
    for place in 0..model.constraints.len() {
        let sum = model.constraints[place].required_sum();
        let Some(sum) =
            sum.filter(|sum| sum.limits[0] == sum.limits[1] && (3..=4).contains(&sum.terms.len()))
        else {
            continue;
        };
        let is_index = |&it: &usize| !lookups[it].is_empty() && uses[it] == 1 + lookups[it].len();
        let Some(index) = sum.terms.iter().map(|term| term.0).find(is_index) else { continue };
        if let Some(table) = tabulate(model, sum, index, &lookups[index]) {
            (model.constraints[place], model.variables[index].domain) = (table, Set::of([[0; 2]]));
            joined.append(&mut lookups[index]);
        }
    }
    super::remove(model, joined);
}

fn tabulate(model: &Model, sum: &Sum, index: usize, lookups: &[usize]) -> Option<Constraint> {
    let keys = Vec::from_iter(sum.terms.iter().map(|term| term.0).filter(|&key| key != index));
    let domain = |variable: usize| &model.variables[variable].domain;
    let count = keys.iter().try_fold(1u64, |count, &key| count.checked_mul(domain(key).size()));
    let count = count.filter(|count| (1..=MOST_CELLS).contains(count))? as usize;
    let values = Vec::from_iter(keys.iter().map(|&key| Vec::from_iter(domain(key).values())));
    let lookups = Vec::from_iter(lookups.iter().filter_map(|&place| match &model.constraints[place] {
        Constraint::Element { table, value, .. } => Some((table, *value)),
        _ => None,
    }));
    let (mut cells, mut known) = (Vec::new(), Vec::new());
    for mut row in 0..count {
        known.clear();
        for (&key, values) in keys.iter().zip(&values) {
            known.push((key, values[row % values.len()]));
            row /= values.len();
        }
        let place = sum.solve(&known).filter(|&place| domain(index).contains(place));
        let is_listed = |place: &usize| lookups.iter().all(|(table, _)| (1..=table.len()).contains(place));
        if let Some(place) = place.and_then(|place| usize::try_from(place).ok()).filter(is_listed) {
            cells.extend(known.iter().map(|it| it.1));
            cells.extend(lookups.iter().map(|(table, _)| model.bounds(table[place - 1])[0]));
        }
    }
    let terms = keys.iter().map(|&key| Term::Variable(key)).chain(lookups.iter().map(|it| it.1));
    Some(Constraint::Table { terms: terms.collect(), cells, keys: keys.len() })
}

/// Keeps each table to the rows that the domains allow, and the domains to the rows. What is only looked up then needs no holes.
pub fn trim(model: &mut Model) {
    let Model { constraints, variables, .. } = model;
    for constraint in constraints {
        let Constraint::Table { terms, cells, keys } = constraint else { continue };
        let allows = |(&term, &value): (&Term, &i64)| {
            term.variable().map_or(term == Term::Constant(value), |it| variables[it].domain.contains(value))
        };
        *cells = cells
            .chunks(terms.len())
            .filter(|row| terms.iter().zip(*row).all(allows))
            .flatten()
            .copied()
            .collect();
        for (column, term) in terms.iter().enumerate() {
            let values = Set::of_values(cells.iter().skip(column).step_by(terms.len()).copied());
            if let Some(variable) = term.variable() {
                variables[variable].domain = if column < *keys { values } else { Set::of(values.bounds()) };
            }
        }
    }
}
