//! Finds again what flattening has taken apart.

mod conditions;
mod differences;
mod predecessors;
mod routes;
mod tables;

use crate::model::{Constraint, Model, Term};

pub fn presolve(mut model: Model) -> Model {
    tables::join_matrices(&mut model);
    tables::trim(&mut model);
    conditions::join(&mut model);
    predecessors::join(&mut model);
    for (place, found) in routes::find_all(&model) {
        if let Constraint::Circuit(circuit) = &mut model.constraints[place] {
            circuit.routes = Some(found);
        }
    }
    model
}

/// How often each variable is named: by the constraints, the goal, the annotations and the output.
fn uses(model: &Model) -> Vec<usize> {
    let shown = model.outputs.iter().flat_map(|output| output.terms.iter().map(|it| it.0));
    let searched = model.phases.iter().flat_map(|phase| phase.terms.iter().copied());
    let others = shown.chain(searched).chain(model.hints.iter().map(|it| it.0)).chain(model.goal.objective());
    let mut uses = vec![0; model.variables.len()];
    let all = model.constraints.iter().flat_map(Constraint::terms).chain(others);
    all.filter_map(Term::variable).for_each(|variable| uses[variable] += 1);
    uses
}

/// Takes out the constraints at some places.
fn remove(model: &mut Model, places: impl IntoIterator<Item = usize>) {
    let mut stays = vec![true; model.constraints.len()];
    places.into_iter().for_each(|place| stays[place] = false);
    let mut stays = stays.into_iter();
    model.constraints.retain(|_| stays.next() == Some(true));
}
