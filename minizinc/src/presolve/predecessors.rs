//! The variables that are a circuit's predecessors. They share its arcs, and a circuit on them says nothing new.

use std::collections::HashMap;

use crate::model::{Circuit, Constraint, Model, Term, Terms};

pub fn join(model: &mut Model) {
    let circuits =
        HashMap::<_, _>::from_iter(model.circuits().rev().map(|it| (it.1.successors.clone(), it.0)));
    if circuits.is_empty() {
        return;
    }
    let mut found = HashMap::<usize, Vec<_>>::new();
    for (place, constraint) in model.constraints.iter().enumerate() {
        let circuit = |list: &Terms| match circuits.get(list).map(|&own| (own, &model.constraints[own])) {
            Some((own, Constraint::Circuit(circuit))) => Some((own, circuit.first)),
            _ => None,
        };
        match constraint {
            &Constraint::Element { index, ref table, value: Term::Constant(node) } => {
                let Some((own, first)) = circuit(table) else { continue };
                let node = node.checked_sub(first).filter(|node| (0..table.len() as i64).contains(node));
                found.entry(own).or_default().extend(node.map(|node| (place, (node as u32, index, 1))));
            }
            Constraint::Inverse([a, b]) if a.0.len() == b.0.len() => {
                for ((successors, first), (predecessors, other_first)) in [(a, b), (b, a)] {
                    let Some((own, _)) = circuit(successors).filter(|it| it.1 == *other_first) else {
                        continue;
                    };
                    let each =
                        (0..).zip(predecessors.iter()).map(|(node, &term)| (place, (node, term, *first)));
                    found.entry(own).or_default().extend(each);
                }
            }
            _ => {}
        }
    }
    let (mut places, mut gone) = (Vec::from_iter(found.keys().copied()), Vec::new());
    places.sort_unstable();
    for own in places {
        let Some(found) = found.remove(&own) else { continue };
        let Constraint::Circuit(circuit) = &mut model.constraints[own] else { continue };
        if gone.contains(&own) {
            continue;
        }
        circuit.predecessors = found.iter().map(|it| it.1).collect();
        gone.extend(found.iter().map(|it| it.0));
        let Constraint::Circuit(circuit) = &model.constraints[own] else { continue };
        let is_its_reverse = |&other: &usize| matches!(&model.constraints[other], Constraint::Circuit(it) if reverses(it, circuit));
        gone.extend(circuits.values().copied().filter(|&other| other > own).filter(is_its_reverse));
    }
    super::remove(model, gone);
}

fn reverses(other: &Circuit, own: &Circuit) -> bool {
    let is_predecessor = |(node, &term): (u32, &Term)| match term {
        Term::Constant(tail) => {
            let tail = tail
                .checked_sub(other.first)
                .and_then(|tail| own.successors.get(usize::try_from(tail).ok()?));
            tail == Some(&Term::Constant(own.first + i64::from(node)))
        }
        Term::Variable(_) => own.predecessors.contains(&(node, term, other.first)),
    };
    (other.successors.len(), other.is_optional) == (own.successors.len(), own.is_optional)
        && (0..).zip(other.successors.iter()).all(is_predecessor)
}
