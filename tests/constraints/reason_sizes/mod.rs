//! Measures reasons on models too large to enumerate, since a short reason gives a host a short clause. `--nocapture` shows a table.
//!
//! The models have 200 nodes or variables, and together use every built-in propagator that deduces above the root. The longest reason
//! found at a level is set against all facts above the root, as means over the levels. The upper bound of a weight is left out, since
//! it rests on every removed arc. A *fallback* reason is every fact above the root about a variable that a propagator watches.

mod models;

use secateur::{Effort, Fact, Literal, Outcome};

use crate::harness::fact;
use models::Model;

/// A model gets so many decisions, or so much work times its patience.
const DECISIONS: usize = 1000;
const WORK: u64 = 10_000_000;
/// After so many conflicts a dive starts again from the root.
const CONFLICTS_A_DIVE: usize = 6;
/// The dives take turns to make a literal true one time in so many.
const ODDS: [usize; 3] = [8, 2, 32];
/// So many deductions of a level are explained, at even distances from the first.
const SAMPLE: usize = 4;

/// Sums over the levels that have something to explain.
#[derive(Default)]
struct Sizes {
    levels: usize,
    /// Of the longest reason at each.
    premises: usize,
    /// Of the facts above the root.
    facts: usize,
}

struct Host {
    model: Model,
    literals: Vec<Literal>,
    /// For each level, the other side of its decision if that is still to be tried, and the facts up to its end.
    levels: Vec<(Option<Fact>, usize)>,
    sizes: Sizes,
}

impl Host {
    fn new(model: Model) -> Self {
        let literals = (1..).map_while(Literal::from_dimacs);
        let literals = literals.take_while(|&literal| model.solver.state(literal).is_ok()).collect();
        Self { model, literals, levels: Vec::new(), sizes: Sizes::default() }
    }

    /// Either half of an integer that is not fixed, or else a side of an open Boolean.
    fn decision(&mut self, odds: usize) -> Option<Fact> {
        let Model { solver, dice, decided, .. } = &mut self.model;
        let ranges = decided.iter().map(|&integer| (integer, solver.bounds(integer).unwrap()));
        let open = Vec::from_iter(ranges.filter(|(_, (min, max))| min < max));
        if let Some(&(integer, (min, max))) = open.get(dice.below(open.len())) {
            let middle = (min + max) >> 1;
            return Some([Fact::AtMost(integer, middle), Fact::AtLeast(integer, middle + 1)][dice.below(2)]);
        }
        let open = Vec::from_iter(self.literals.iter().filter(|&&literal| solver.state(literal) == Ok(None)));
        open.get(dice.below(open.len())).map(|&&literal| fact(literal, dice.below(odds) == 0))
    }

    /// Opens a level for a decision, and explains the conflict and a sample of the deductions. Returns whether all is well.
    fn descend(&mut self, decision: Fact, other_side: Option<Fact>) -> bool {
        let Model { solver, totals, .. } = &mut self.model;
        solver.push().unwrap();
        solver.assign([decision]).unwrap();
        let is_well = solver.propagate(Effort::Full).unwrap() == Outcome::Consistent;
        let mut deductions = Vec::from_iter(solver.deductions().unwrap());
        let facts = self.levels.last().map_or(0, |level| level.1) + 1 + deductions.len();
        self.levels.push((other_side, facts));
        // A total's upper bound is the sum of the arcs that are left, so each removed arc is needed.
        deductions.retain(|fact| !matches!(fact, Fact::AtMost(total, _) if totals.contains(total)));
        let sample = deductions.iter().step_by(deductions.len().div_ceil(SAMPLE).max(1)).map(Some);
        let size = |subject: Option<&Fact>| {
            let mut size = 0;
            match subject {
                Some(&deduction) => solver.explain(deduction, |_| size += 1).unwrap(),
                None => solver.explain_conflict(|_| size += 1).unwrap(),
            }
            size
        };
        if let Some(longest) = sample.chain((!is_well).then_some(None)).map(size).max() {
            self.sizes.levels += 1;
            self.sizes.premises += longest;
            self.sizes.facts += facts;
        }
        is_well
    }

    /// Decides at random. After a conflict or a solution it turns the latest decision that has a side left.
    fn dive(&mut self) {
        let work = |model: &Model| model.solver.statistic("work").unwrap();
        let (deadline, mut conflicts, mut is_well) =
            (work(&self.model) + self.model.patience * WORK, 0, true);
        for _ in 0..DECISIONS {
            let odds = ODDS[conflicts / CONFLICTS_A_DIVE % ODDS.len()];
            let mut next = self.decision(odds).filter(|_| is_well).map(|fact| (fact, fact.negated()));
            if next.is_none() {
                conflicts += 1;
                let turned = self.levels.iter().rposition(|level| level.0.is_some());
                let turned = turned.filter(|_| conflicts % CONFLICTS_A_DIVE > 0);
                next = turned.and_then(|level| Some((self.levels[level].0?, None)));
                self.levels.truncate(turned.unwrap_or(0));
                self.model.solver.pop_to(self.levels.len() as u32).unwrap();
            }
            is_well = next.is_none_or(|(decision, other_side)| self.descend(decision, other_side));
            if work(&self.model) > deadline {
                break;
            }
        }
    }
}

#[test]
fn reasons_are_a_small_part_of_the_trail_and_seldom_the_fallback() {
    println!("| Model | Levels | Longest reason | Facts | Ratio |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let mut faults = Vec::new();
    for (seed, &(name, build)) in (0..).zip(models::ALL) {
        let mut model = Model::new(seed);
        build(&mut model).and_then(|()| model.seal()).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(model.solver.propagate(Effort::Full), Ok(Outcome::Consistent), "{name}");
        model.solver.deductions().unwrap().for_each(drop);
        let mut host = Host::new(model);
        host.dive();
        let Sizes { levels, premises, facts } = host.sizes;
        let [longest, all] = [premises, facts].map(|sum| sum as f64 / levels as f64);
        println!("| {name} | {levels} | {longest:.1} | {all:.0} | {:.3} |", longest / all);
        let fallbacks = host.model.solver.statistic("fallback_reasons").unwrap();
        // A bound on a weight rests on more of the graph than any other rule.
        let parts = if host.model.totals.is_empty() { 4 } else { 2 };
        if levels == 0 || parts * premises > facts || 10 * fallbacks > levels as u64 {
            faults.push(format!("{name}, with {fallbacks} fallbacks"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
