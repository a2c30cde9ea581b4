//! The search annotations, as a branching rule.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use secateur::{Fact, Halted, Integer, Literal, Scope};

use crate::post::{Poster, within};

struct Variable {
    integer: Integer,
    /// It has none if the solver knows only its bounds.
    values: Vec<(i64, Literal)>,
}

struct Phase {
    variables: Vec<Variable>,
    rules: [String; 2],
}

pub struct Branching {
    phases: Vec<Phase>,
    random: AtomicU64,
}

/// A variable that is not decided.
struct Open<'v, 's> {
    variable: &'v Variable,
    bounds: [i64; 2],
    scope: &'v Scope<'s>,
}

impl Open<'_, '_> {
    /// The values that are left, rising, if it has literals for them.
    fn listed(&self) -> impl Iterator<Item = i64> {
        let same = within(&self.variable.values, self.bounds).chunk_by(|a, b| a.0 == b.0);
        same.filter(|same| same.iter().any(|it| self.scope.state(it.1) != Ok(Some(false))))
            .map(|same| same[0].0)
    }

    fn size(&self) -> u64 {
        if self.variable.values.is_empty() {
            self.bounds[1].abs_diff(self.bounds[0]).saturating_add(1)
        } else {
            self.listed().count() as u64
        }
    }

    fn nth(&self, place: u64) -> i64 {
        self.listed().nth(place as usize).unwrap_or(self.bounds[0].wrapping_add_unsigned(place))
    }

    /// The least comes first.
    fn rank(&self, rule: &str) -> i128 {
        match rule {
            "first_fail" | "most_constrained" | "dom_w_deg" => self.size().into(),
            "anti_first_fail" => -i128::from(self.size()),
            "smallest" => self.bounds[0].into(),
            "largest" => -i128::from(self.bounds[1]),
            "max_regret" => i128::from(self.bounds[0]) - i128::from(self.nth(1)),
            _ => 0,
        }
    }

    /// A step towards one value. Without a literal for that, it takes two.
    fn towards(&self, value: i64) -> Fact {
        let Variable { integer, values } = self.variable;
        match *within(values, [value; 2]) {
            [(_, literal)] => literal.into(),
            _ if value < self.bounds[1] => Fact::AtMost(*integer, value),
            _ => Fact::AtLeast(*integer, value),
        }
    }

    fn decision(&self, rule: &str, random: u64) -> Fact {
        let (integer, [min, max]) = (self.variable.integer, self.bounds);
        let middle = ((i128::from(min) + i128::from(max)) >> 1) as i64;
        let from = |value: &i64| (2 * i128::from(*value) - i128::from(min) - i128::from(max)).abs();
        let gap =
            || self.listed().zip(self.listed().skip(1)).find(|pair| pair.0 + 1 < pair.1).map(|pair| pair.0);
        let away = |value| self.towards(value).negated().expect("the variable is open");
        match rule {
            "indomain_max" => self.towards(max),
            "indomain_middle" => self.towards(self.listed().min_by_key(from).unwrap_or(middle)),
            "indomain_median" => self.towards(self.nth((self.size() - 1) / 2)),
            "indomain_random" => self.towards(self.nth(random % self.size())),
            "indomain_split" => Fact::AtMost(integer, middle),
            "indomain_reverse_split" => Fact::AtLeast(integer, middle + 1),
            "indomain_split_random" if random.is_multiple_of(2) => Fact::AtMost(integer, middle),
            "indomain_split_random" => Fact::AtLeast(integer, middle + 1),
            "indomain_interval" => Fact::AtMost(integer, gap().unwrap_or(middle)),
            "outdomain_min" => away(min),
            "outdomain_max" => away(max),
            "outdomain_median" => away(self.nth((self.size() - 1) / 2)),
            "outdomain_random" => away(self.nth(random % self.size())),
            _ => self.towards(min),
        }
    }
}

impl Branching {
    pub fn new(poster: &mut Poster, seed: u64) -> Result<Self> {
        let mut phases = Vec::new();
        for phase in &poster.model.phases {
            let variables = phase.terms.iter().filter(|term| term.variable().is_some()).map(|&term| {
                Ok(Variable {
                    integer: poster.integer(term)?,
                    values: poster.values(term).map_or(Vec::new(), |it| it.to_vec()),
                })
            });
            phases.push(Phase { variables: variables.collect::<Result<_>>()?, rules: phase.rules.clone() });
        }
        Ok(Self { phases, random: seed.into() })
    }

    pub fn decide(&self, scope: &Scope) -> Result<Option<Fact>, Halted> {
        for Phase { variables, rules: [order, value] } in &self.phases {
            let mut open = variables.iter().filter_map(|variable| {
                let (min, max) = scope.bounds(variable.integer).ok()?;
                (min < max).then_some(Open { variable, bounds: [min, max], scope })
            });
            if let Some(next) =
                if order == "input_order" { open.next() } else { open.min_by_key(|it| it.rank(order)) }
            {
                let random = self.random.fetch_add(1, Relaxed).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24;
                return Ok(Some(next.decision(value, random)));
            }
        }
        Ok(None)
    }
}
