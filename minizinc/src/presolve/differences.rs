//! The differences that a model requires of its variables: always, or once a circuit has some arc.
//!
//! A *selector* is a successor or a predecessor, whose value names an arc. With that value the functions of the selector are
//! known, an `element` is an equation, and a short sum may be left with two variables.

use std::collections::HashMap;

use crate::functions::{dependents, image};
use crate::model::{Constraint, Model, Signed, Statement, Sum, Term};
use crate::set::Set;

/// The most terms of a sum that is read, the most variables that a search for a chain looks at, and the greatest gap.
const MOST_TERMS: usize = 4;
const MOST_VISITS: usize = 24;
const MOST_GAP: i128 = 1 << 40;

/// A variable, or this for the number 0.
type Point = usize;
const ZERO: Point = usize::MAX;

/// `to` is at least `from` plus `gap`.
#[derive(Clone, Copy)]
pub struct Difference {
    from: Point,
    to: Point,
    gap: i64,
}

impl Difference {
    fn new(from: Term, to: Term, gap: i128) -> Option<Self> {
        let split = |term| match term {
            Term::Variable(variable) => (variable, 0),
            Term::Constant(value) => (ZERO, i128::from(value)),
        };
        let ((from, start), (to, end)) = (split(from), split(to));
        let gap = gap.checked_add(start - end).filter(|gap| (-MOST_GAP..MOST_GAP).contains(gap))?;
        Some(Self { from, to, gap: gap as i64 })
    }

    pub fn is_absurd(&self) -> bool {
        self.from == self.to && self.gap > 0
    }
}

/// A constraint that depends on a selector, and holds where all of some Booleans are false.
struct Rule<'m> {
    constraint: &'m Constraint,
    unless: Vec<Signed>,
}

pub struct Differences<'m> {
    model: &'m Model,
    /// Those that always hold, by where they start.
    standing: Vec<Vec<Difference>>,
    /// For each function of a selector: that selector, and the variable and the constraint that it follows from.
    functions: HashMap<usize, (usize, usize, &'m Constraint)>,
    rules: HashMap<usize, Vec<Rule<'m>>>,
}

impl<'m> Differences<'m> {
    pub fn new(model: &'m Model, selectors: impl IntoIterator<Item = usize>) -> Self {
        let rules = HashMap::from_iter(selectors.into_iter().map(|selector| (selector, Vec::new())));
        let mut news = Vec::from_iter(rules.keys().map(|&selector| (selector, selector)));
        news.sort_unstable();
        let (standing, dependents) = (vec![Vec::new(); model.variables.len()], dependents(model));
        let mut all = Self { model, standing, functions: HashMap::new(), rules };
        while let Some((source, selector)) = news.pop() {
            for &(place, target) in &dependents[source] {
                if all.selector(Term::Variable(target)).is_none() {
                    all.functions.insert(target, (selector, source, &model.constraints[place]));
                    news.push((target, selector));
                }
            }
        }
        all.gather();
        all
    }

    pub fn selector(&self, term: Term) -> Option<usize> {
        let variable = term.variable()?;
        self.functions
            .get(&variable)
            .map(|it| it.0)
            .or(self.rules.contains_key(&variable).then_some(variable))
    }

    /// Files each constraint under its selector, or else with those that always hold.
    fn gather(&mut self) {
        let (model, mut guards) = (self.model, HashMap::<Signed, Vec<Vec<Signed>>>::new());
        for constraint in &model.constraints {
            if let Constraint::Reified(Statement::Clause(literals), reification) = constraint
                && reification.is_required()
                && let (guard, others) =
                    literals.iter().partition::<Vec<Signed>, _>(|it| self.selector(it.0).is_some())
                && let [implied] = others[..]
            {
                guards.entry(implied).or_default().push(guard);
            }
        }
        for constraint in &model.constraints {
            match constraint {
                Constraint::Element { index, table, .. }
                    if table.iter().any(|it| it.variable().is_some()) =>
                {
                    self.file(&[*index], Rule { constraint, unless: Vec::new() });
                }
                Constraint::Reified(Statement::Sum(sum), reification)
                    if sum.terms.len() <= MOST_TERMS && reification.ways[0] =>
                {
                    let (terms, (literal, sign)) = (constraint.terms(), reification.literal);
                    if sum.terms.iter().all(|term| self.selector(Term::Variable(term.0)).is_some()) {
                        continue;
                    } else if reification.is_required() || self.selector(literal).is_some() {
                        self.file(&terms, Rule { constraint, unless: vec![(literal, !sign)] });
                    }
                    for unless in guards.get(&reification.literal).into_iter().flatten() {
                        self.file(
                            &Vec::from_iter(unless.iter().map(|it| it.0)),
                            Rule { constraint, unless: unless.clone() },
                        );
                    }
                }
                Constraint::ExactSum(_) | Constraint::Extremum { .. } => {
                    self.file(&constraint.terms(), Rule { constraint, unless: Vec::new() })
                }
                _ => {}
            }
        }
    }

    fn file(&mut self, terms: &[Term], rule: Rule<'m>) {
        if let Some(selector) = terms.iter().find_map(|&term| self.selector(term)) {
            return self.rules.entry(selector).or_default().push(rule);
        }
        let mut found = Vec::new();
        self.read(&rule, None, &mut found);
        found
            .into_iter()
            .filter(|it| it.from != ZERO && it.to != ZERO)
            .for_each(|it| self.standing[it.from].push(it));
    }

    /// A term, or the constant that it is where a selector has a value.
    fn known(&self, term: Term, choice: Option<(usize, i64)>) -> Term {
        let Some((selector, value)) = choice.filter(|it| self.selector(term) == Some(it.0)) else {
            return term;
        };
        let (mut chain, mut variable) = (Vec::new(), term.variable().unwrap_or(selector));
        while let Some(&(_, source, constraint)) = self.functions.get(&variable) {
            chain.push((constraint, source));
            variable = source;
        }
        let value = chain
            .into_iter()
            .rev()
            .try_fold(value, |value, (constraint, source)| image(constraint, source, value));
        value.map_or(term, Term::Constant)
    }

    fn read(&self, rule: &Rule, choice: Option<(usize, i64)>, found: &mut Vec<Difference>) {
        let known = |term| self.known(term, choice);
        if !rule.unless.iter().all(|&(term, sign)| known(term) == Term::Constant((!sign).into())) {
            return;
        }
        match rule.constraint {
            Constraint::Element { index, table, value } => {
                let Term::Constant(place @ 1..) = known(*index) else { return };
                let Some(&entry) = table.get(place as usize - 1) else { return };
                let (entry, value) = (known(entry), known(*value));
                found.extend(
                    [Difference::new(entry, value, 0), Difference::new(value, entry, 0)]
                        .into_iter()
                        .flatten(),
                );
            }
            &Constraint::Extremum { ref terms, result, is_least } => {
                let pairs = terms.iter().map(|&term| if is_least { (result, term) } else { (term, result) });
                found.extend(pairs.filter_map(|(less, more)| Difference::new(known(less), known(more), 0)));
            }
            Constraint::Reified(Statement::Sum(Sum { terms, limits }), _)
            | Constraint::ExactSum(Sum { terms, limits }) => {
                for (end, sign) in
                    [(0, -1), (1, 1)].into_iter().filter(|&(end, _)| limits[end] != Set::ALL[end])
                {
                    let terms = terms.iter().map(|&(variable, weight)| {
                        (known(Term::Variable(variable)), sign * i128::from(weight))
                    });
                    self.read_sum(&Vec::from_iter(terms), sign * i128::from(limits[end]), found);
                }
            }
            _ => {}
        }
    }

    /// Of a sum that is at most `limit`, it takes each variable of weight 1 with each of weight -1, and the others at their least.
    fn read_sum(&self, terms: &[(Term, i128)], limit: i128, found: &mut Vec<Difference>) {
        let least = |&(term, weight): &(Term, i128)| {
            weight * i128::from(self.model.bounds(term)[usize::from(weight < 0)])
        };
        let Some(all) = terms.iter().map(least).try_fold(-limit, i128::checked_add) else { return };
        let with = |weight| {
            let own = terms.iter().copied().filter(move |it| it.1 == weight && it.0.variable().is_some());
            own.chain([(Term::Constant(0), weight)])
        };
        for (from, to) in with(1).flat_map(|from| with(-1).map(move |to| (from, to))) {
            found.extend(
                all.checked_sub(least(&from) + least(&to)).and_then(|gap| Difference::new(from.0, to.0, gap)),
            );
        }
    }

    pub fn depends_on(&self, selector: usize) -> bool {
        self.rules.get(&selector).is_some_and(|rules| !rules.is_empty())
    }

    /// Adds those that hold where a selector has a value.
    pub fn under(&self, selector: usize, value: i64, found: &mut Vec<Difference>) {
        self.rules[&selector].iter().for_each(|rule| self.read(rule, Some((selector, value)), found));
    }

    /// What a short chain of differences requires `to` less `from` to be at least, given some `more` than those that always hold.
    pub fn gap(&self, [from, to]: [Term; 2], more: &[Difference]) -> Option<i64> {
        let Difference { from, to, gap: offset } =
            Difference::new(from, to, 0).filter(|it| it.from != ZERO || it.to != ZERO)?;
        let (mut reached, mut next) = (vec![(from, 0)], 0);
        while let Some(&(point, gap)) = reached.get(next) {
            next += 1;
            let standing = self.standing.get(point).into_iter().flatten().take(MOST_VISITS);
            for step in more.iter().filter(|it| it.from == point).chain(standing).filter(|_| point != to) {
                match reached.iter().position(|it| it.0 == step.to) {
                    Some(known) if known > 0 => reached[known].1 = reached[known].1.max(gap + step.gap),
                    None if step.to == to || step.to != ZERO && reached.len() < MOST_VISITS => {
                        reached.push((step.to, gap + step.gap))
                    }
                    _ => {}
                }
            }
        }
        reached.iter().find(|it| it.0 == to).map(|it| it.1 - offset)
    }
}
