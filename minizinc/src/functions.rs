//! The constraints that make one variable a function of one other, and the values that they give it.

use crate::model::{Constraint, Model, Operation, Statement, Sum, Term};
use crate::set::Set;

/// The values that a sum of one variable allows it.
pub fn solutions_of(sum: &Sum) -> Set {
    let weight = i128::from(sum.terms[0].1);
    let limit = |end: usize| {
        if sum.limits[end] == Set::ALL[end] {
            [i128::MIN + 1, i128::MAX][end]
        } else {
            sum.limits[end].into()
        }
    };
    let [low, high] = if weight > 0 { [limit(0), limit(1)] } else { [-limit(1), -limit(0)] };
    let ends = [-(-low).div_euclid(weight.abs()), high.div_euclid(weight.abs())];
    Set::of([ends.map(|end| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64)])
}

impl Sum {
    pub fn variables(&self) -> Vec<Term> {
        self.terms.iter().map(|term| Term::Variable(term.0)).collect()
    }

    pub fn holds(&self, values: [i64; 2]) -> bool {
        let total: i128 =
            self.terms.iter().zip(values).map(|(term, value)| i128::from(term.1) * i128::from(value)).sum();
        let [low, high] = self.limits;
        (low == i64::MIN || total >= low.into()) && (high == i64::MAX || total <= high.into())
    }

    /// The value that an equation leaves to its last variable, if any.
    pub fn solve(&self, known: &[(usize, i64)]) -> Option<i64> {
        let (mut rest, mut own) = (i128::from(self.limits[0]), 0);
        for &(variable, weight) in &self.terms {
            match known.iter().find(|it| it.0 == variable) {
                Some(&(_, value)) => rest = rest.checked_sub(i128::from(weight) * i128::from(value))?,
                None => own = weight.into(),
            }
        }
        (rest % own == 0).then(|| (rest / own).try_into().ok())?
    }
}

/// A required equation of two variables, with those.
pub fn equation(constraint: &Constraint) -> Option<(&Sum, [usize; 2])> {
    let Constraint::Reified(Statement::Sum(sum), reification) = constraint else { return None };
    let [(a, _), (b, _)] = sum.terms[..] else { return None };
    (reification.is_required() && sum.limits[0] == sum.limits[1]).then_some((sum, [a, b]))
}

/// The ways in which a constraint makes one variable a function of one other, each as that other and the one.
fn functions(constraint: &Constraint) -> Vec<[usize; 2]> {
    let pair = |source: Term, target: Term| {
        Vec::from_iter(source.variable().zip(target.variable()).map(<[_; 2]>::from))
    };
    let is_constant = |term: &Term| term.variable().is_none();
    if let Some((_, [a, b])) = equation(constraint) {
        return vec![[a, b], [b, a]];
    }
    match constraint {
        Constraint::Reified(statement, reification) if reification.ways == [true; 2] => match statement {
            Statement::Sum(Sum { terms, .. }) if terms.len() == 1 => {
                pair(Term::Variable(terms[0].0), reification.literal.0)
            }
            &Statement::Member(variable, _) => pair(Term::Variable(variable), reification.literal.0),
            _ => Vec::new(),
        },
        Constraint::Element { index, table, value } if table.iter().all(is_constant) => pair(*index, *value),
        Constraint::Operation(_, [left, right, result]) if is_constant(right) || left == right => {
            pair(*left, *result)
        }
        &Constraint::Absolute([term, result]) => pair(term, result),
        _ => Vec::new(),
    }
}

impl Operation {
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        // Only 0, 1 and -1 have higher powers, and those go by the parity.
        let exponent = right.unsigned_abs().min(64 + right.unsigned_abs() % 2) as u32;
        match self {
            Self::Product => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Remainder => (right != 0).then(|| left.wrapping_rem(right)),
            Self::Power if right >= 0 => left.checked_pow(exponent),
            Self::Power if left.unsigned_abs() > 1 => Some(0),
            Self::Power => 1i64.checked_div(left.pow(exponent)),
        }
    }
}

/// The value of such a function, if it has one.
pub fn image(constraint: &Constraint, source: usize, value: i64) -> Option<i64> {
    let of = |term| if let Term::Constant(own) = term { own } else { value };
    match constraint {
        Constraint::Element { table, .. } => {
            table.get(usize::try_from(value).ok()?.checked_sub(1)?).copied().map(of)
        }
        &Constraint::Operation(operation, [left, right, _]) => operation.apply(of(left), of(right)),
        Constraint::Absolute(_) => value.checked_abs(),
        Constraint::Reified(statement, reification) if !reification.is_required() => {
            let holds = match statement {
                Statement::Sum(sum) => sum.holds([value, 0]),
                Statement::Member(_, set) => set.contains(value),
                Statement::Clause(_) => return None,
            };
            Some((holds == reification.literal.1).into())
        }
        _ => equation(constraint)?.0.solve(&[(source, value)]),
    }
}

/// For each variable, the constraints that make another a function of it, each by its place and with that other.
pub fn dependents(model: &Model) -> Vec<Vec<(usize, usize)>> {
    let mut dependents = vec![Vec::new(); model.variables.len()];
    for (place, constraint) in model.constraints.iter().enumerate() {
        functions(constraint)
            .into_iter()
            .for_each(|[source, target]| dependents[source].push((place, target)));
    }
    dependents
}
