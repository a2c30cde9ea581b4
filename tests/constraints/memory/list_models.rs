//! Models on one list of integers, each with the counts that the size query takes for it.

use secateur::{Consistency, Error, Integer, Literal, Relation, Solver};

use super::Counts;

/// Posts a named constraint on a list with two more integers, or on as many literals. Returns its counts but the
/// calls, how often it has passed the list, and how many of the two.
pub type Named = fn(&mut Solver, Vec<Integer>, [Integer; 2], &[Literal]) -> Result<(Counts, [u64; 2]), Error>;

pub const NAMED: [(&str, &str, Named); 12] = [
    ("nvalue", "nvalue.variables", |solver, x, k, _| solver.nvalue(x, k[0]).map(|()| (vec![], [1, 1]))),
    ("not_all_equal", "not_all_equal.variables", |solver, x, _, _| {
        solver.not_all_equal(x).map(|()| (vec![], [1, 0]))
    }),
    ("soft_alldifferent_var", "soft_alldifferent_var.variables", |solver, x, k, _| {
        solver.soft_alldifferent_var(x, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("soft_alldifferent_ctr", "soft_alldifferent_ctr.variables", |solver, x, k, _| {
        solver.soft_alldifferent_ctr(x, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("change", "change.variables", |solver, x, k, _| {
        solver.change(x, Relation::Less, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("common", "common.variables", |solver, x, k, _| {
        solver
            .common(x.clone(), x.clone(), k[0], k[1])
            .map(|()| (vec![("common.others", x.len() as u64)], [2, 2]))
    }),
    ("disjoint", "disjoint.variables", |solver, x, k, _| {
        solver.disjoint(x, k).map(|()| (vec![("disjoint.others", 2)], [1, 2]))
    }),
    ("inverse", "inverse.variables", |solver, x, _, _| {
        solver.inverse(x.clone(), x).map(|()| (vec![], [2, 0]))
    }),
    ("element", "element.variables", |solver, x, k, _| {
        solver.element(k[0], x, k[1]).map(|()| (vec![], [1, 2]))
    }),
    ("group", "group.variables", |solver, _, k, members| {
        solver.group(members.iter().copied(), k[0], k[1]).map(|()| (vec![], [0, 2]))
    }),
    ("cutset", "cutset.variables", |solver, _, k, kept| {
        let nodes = kept.len() as u32;
        let (tails, heads): (Vec<_>, Vec<_>) = (0..3 * nodes).map(|arc| (arc / 3, arc % nodes)).unzip();
        solver.cutset(kept.iter().copied(), &tails, &heads, k[0])?;
        Ok((vec![("cutset.arcs", tails.len() as u64)], [0, 1]))
    }),
    ("cycle", "cycle.variables", |solver, x, k, _| solver.cycle(x, k[0]).map(|()| (vec![], [1, 1]))),
];

/// Builds and seals so many calls on one list, whose integers have literals for so many values, if for any.
pub fn build_named(
    solver: &mut Solver,
    (name, variables, post): (&'static str, &'static str, Named),
    [length, values, calls]: [u64; 3],
) -> Result<Counts, Error> {
    let all = Vec::from_iter(0..values as i64);
    let mut integer = || if values == 0 { solver.integer(0, 2) } else { solver.integer_with_values(&all) };
    let (two, list) =
        ([integer()?, integer()?], (0..length).map(|_| integer()).collect::<Result<Vec<_>, _>>()?);
    let literals = (0..length).map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    (1..calls).try_for_each(|_| post(solver, list.clone(), two, &literals).map(drop))?;
    let (mut counts, [lists, alone]) = post(solver, list, two, &literals)?;
    counts.extend([
        (name, calls),
        (variables, length),
        ("boolean", length),
        (if values == 0 { "integer" } else { "integer_with_values" }, length + 2),
        ("values", values * (length + 2)),
        ("passed_values", calls * values * (lists * length + alone)),
    ]);
    solver.only_if(None)?;
    solver.seal().map(|()| counts)
}

/// Builds and seals so many calls on one list, whose integers have so many values each, shifted by `step` from the last.
pub fn build_distinct(
    solver: &mut Solver,
    name: &str,
    [length, values, step, calls]: [u64; 4],
) -> Result<Counts, Error> {
    let mut integer = |first: u64| match name {
        "alldifferent" => solver.integer(0, values as i64),
        _ => solver.integer_with_values(&Vec::from_iter((first..first + values).map(|value| value as i64))),
    };
    let list = (0..length).map(|place| integer(place * step)).collect::<Result<Vec<_>, _>>()?;
    let (count, literals) = (solver.integer(0, 9)?, length * values);
    for _ in 0..calls {
        match name {
            "alldifferent" => solver.alldifferent(list.clone(), Consistency::Bounds)?,
            "alldifferent_domain" => solver.alldifferent(list.clone(), Consistency::Domain)?,
            _ => solver.cardinality(list.clone(), (0..values as i64).map(|value| (2 * value - 9, count)))?,
        }
    }
    let mut counts = match name {
        "alldifferent" => {
            vec![("alldifferent", calls), ("alldifferent.variables", length), ("integer", length + 1)]
        }
        "alldifferent_domain" => vec![
            ("alldifferent_domain", calls),
            ("alldifferent_domain.variables", length),
            ("alldifferent_domain.values", literals),
        ],
        _ => vec![
            ("cardinality", calls),
            ("cardinality.variables", length),
            ("cardinality.values", literals),
            ("cardinality.counts", values),
        ],
    };
    if name != "alldifferent" {
        counts.extend([("integer", 1), ("integer_with_values", length), ("values", literals)]);
    }
    solver.seal().map(|()| counts)
}
