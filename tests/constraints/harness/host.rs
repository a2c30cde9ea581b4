//! Drives a solver as a host would, by a random walk up and down the levels.

use secateur::{Effort, Fact, Outcome, Solver};

use super::{Dice, Domains, Truth};

const STEPS: usize = 30;
const DIVE_STEPS: usize = 200;

/// What the host knows at one level.
#[derive(Clone)]
struct Level {
    assigned: Vec<Fact>,
    /// The domains that follow from the assignments and the deductions read.
    domains: Domains,
    deduced: Vec<Fact>,
    failed: bool,
}

struct Host<'h> {
    solver: &'h mut Solver<'static>,
    truth: &'h Truth,
    now: Level,
    below: Vec<Level>,
    reasons: u64,
}

pub fn walk(solver: &mut Solver<'static>, truth: &Truth, exact: bool, dice: &mut Dice) {
    let mut host = Host::new(solver, truth);
    for _ in 0..STEPS {
        // Some levels are left before they are propagated, so that work is put off across a push.
        if dice.below(5) > 0 {
            host.propagate(dice.effort(), exact);
            host.check_traces();
            host.check_suggestion();
        }
        if dice.below(6) == 0 {
            host.narrow_statelessly(dice, exact);
        }
        if !host.below.is_empty() && dice.below(10) < if host.now.failed { 9 } else { 3 } {
            host.pop_to(host.below.len() - 1 - dice.below(host.below.len()) * dice.below(2));
        } else {
            host.push();
            for _ in 0..dice.below(3) {
                truth.some_fact(&host.now.domains, dice).into_iter().for_each(|fact| host.assign(fact));
            }
        }
    }
}

/// Goes down until it fails or nothing is open, and there asks again for old reasons. Returns how many it has checked.
pub fn dive(solver: &mut Solver<'static>, truth: &Truth, dice: &mut Dice) -> u64 {
    let mut host = Host::new(solver, truth);
    for _ in 0..DIVE_STEPS {
        host.propagate(if host.below.is_empty() { Effort::Full } else { dice.effort() }, false);
        if host.now.failed || host.now.domains.iter().all(|(min, max)| min == max) {
            if host.below.is_empty() {
                break;
            }
            for _ in 0..host.now.deduced.len().min(4) {
                host.check_reason(host.now.deduced[dice.below(host.now.deduced.len())]);
            }
            host.pop_to(dice.below(host.below.len()));
        }
        host.push();
        for _ in 0..[1, 1, 2, 3][dice.below(4)] {
            host.open_fact(dice).into_iter().for_each(|fact| host.assign(fact));
        }
    }
    host.reasons
}

impl<'h> Host<'h> {
    fn new(solver: &'h mut Solver<'static>, truth: &'h Truth) -> Self {
        let now =
            Level { assigned: Vec::new(), domains: truth.posted.clone(), deduced: Vec::new(), failed: false };
        let mut host = Self { solver, truth, now, below: Vec::new(), reasons: 0 };
        host.read_deductions();
        host
    }

    /// A fact that is neither true nor false yet. Half are taken from solutions, so that bounds are tight.
    fn open_fact(&self, dice: &mut Dice) -> Option<Fact> {
        let (truth, domains) = (self.truth, &self.now.domains);
        let first = if dice.below(5) == 0 { truth.booleans } else { 0 };
        let open = |first| Vec::from_iter((first..domains.len()).filter(|&it| domains[it].0 < domains[it].1));
        let places = Some(open(first)).filter(|places| !places.is_empty()).unwrap_or_else(|| open(0));
        let place = *places.get(dice.below(places.len()))?;
        let (min, max) = domains[place];
        let solution = truth.solutions.get(dice.below(2 * truth.solutions.len()));
        let any = min + dice.below(max.abs_diff(min).min(50) as usize + 1) as i64;
        let mut facts = truth.variables[place].equals(solution.map_or(any, |it| it[place].clamp(min, max)));
        facts.retain(|&fact| !truth.entails(domains, fact));
        Some(facts[dice.below(facts.len())])
    }

    fn push(&mut self) {
        self.solver.push().unwrap();
        self.below.push(self.now.clone());
    }

    fn narrow(&mut self, fact: Fact) {
        let (place, min, max) = self.truth.allowed(fact);
        let domain = &mut self.now.domains[place];
        *domain = (domain.0.max(min), domain.1.min(max));
    }

    fn assign(&mut self, fact: Fact) {
        self.solver.assign([fact]).unwrap();
        self.now.assigned.push(fact);
        // A fact that is false, or that comes after a conflict, changes nothing.
        if self.truth.entails(&self.truth.domains(self.solver), fact) {
            self.narrow(fact);
        }
    }

    fn pop_to(&mut self, level: usize) {
        self.solver.pop_to(level as u32).unwrap();
        self.below.truncate(level + 1);
        self.now = self.below.pop().unwrap();
        assert_eq!(self.truth.domains(self.solver), self.now.domains, "after a pop");
    }

    fn assert_premises(&self, premises: &[Fact], may_be_assigned: bool) {
        let root = &self.below.first().unwrap_or(&self.now).domains;
        for &premise in premises {
            let assigned = may_be_assigned && self.now.assigned.contains(&premise);
            assert!(
                assigned || self.truth.entails(&self.now.domains, premise),
                "{premise:?} did not hold before"
            );
            assert!(!self.truth.entails(root, premise), "{premise:?} is a root fact");
        }
    }

    fn check_reason(&mut self, fact: Fact) {
        let mut premises = Vec::new();
        self.solver.explain(fact, |premise| premises.push(premise)).unwrap();
        self.assert_premises(&premises, false);
        let implied = self.truth.given(&premises).iter().all(|solution| self.truth.satisfies(solution, fact));
        assert!(implied, "{fact:?} does not follow from {premises:?}");
        self.reasons += 1;
    }

    /// Takes every other deduction of this level over, and asks for the last one's reason and the conflict's in its own facts.
    fn check_traces(&mut self) {
        let own = &self.now.deduced[self.below.last().map_or(0, |level| level.deduced.len())..];
        let adopted =
            Vec::from_iter(own.iter().copied().filter(|it| matches!(it, Fact::Literal(_))).step_by(2));
        adopted.into_iter().for_each(|fact| self.assign(fact));
        for subject in
            self.now.deduced.last().map(|&it| Some(it)).into_iter().chain(self.now.failed.then_some(None))
        {
            let mut premises = Vec::new();
            match subject {
                Some(fact) => self.solver.trace(fact, |premise| premises.push(premise)).unwrap(),
                None => self.solver.trace_conflict(|premise| premises.push(premise)).unwrap(),
            }
            let is_own = |premise| self.now.assigned.contains(premise) && Some(*premise) != subject;
            assert!(premises.iter().all(is_own), "{premises:?} are not the host's");
            let follows =
                |solution: &&Vec<i64>| subject.is_some_and(|fact| self.truth.satisfies(solution, fact));
            assert!(
                self.truth.given(&premises).iter().all(follows),
                "{subject:?} is not traced to {premises:?}"
            );
        }
    }

    fn check_suggestion(&mut self) {
        if let Some(literal) = self.solver.suggest().unwrap() {
            assert_eq!((self.solver.state(literal), self.now.failed), (Ok(None), false), "{literal:?}");
        }
        // What it has deduced first.
        self.propagate(Effort::Cheap, false);
    }

    fn read_deductions(&mut self) {
        for fact in self.solver.deductions().unwrap().collect::<Vec<_>>() {
            self.check_reason(fact);
            self.now.deduced.extend(Some(fact).filter(|_| !self.below.is_empty()));
            self.narrow(fact);
        }
        assert_eq!(self.truth.domains(self.solver), self.now.domains, "by the deductions");
    }

    fn propagate(&mut self, effort: Effort, exact: bool) {
        self.now.failed = self.solver.propagate(effort).unwrap() == Outcome::Infeasible;
        self.read_deductions();
        let (assigned, solutions) = (&self.now.assigned, self.truth.given(&self.now.assigned));
        if self.now.failed {
            assert!(solutions.is_empty(), "a false conflict under {assigned:?}");
            let mut premises = Vec::new();
            self.solver.explain_conflict(|premise| premises.push(premise)).unwrap();
            self.assert_premises(&premises, true);
            assert!(self.truth.given(&premises).is_empty(), "{premises:?} is no conflict");
            return;
        }
        self.assert_filtered(&self.now.domains, assigned, exact && effort == Effort::Full);
    }

    fn narrow_statelessly(&mut self, dice: &mut Dice, exact: bool) {
        let truth = self.truth;
        let facts: Vec<_> = (0..2).filter_map(|_| truth.some_fact(&self.now.domains, dice)).collect();
        let (assigned, effort, mut narrowed) =
            ([&self.now.assigned[..], &facts].concat(), dice.effort(), None);
        let outcome = self.solver.narrow(effort, facts, |solver| narrowed = Some(truth.domains(solver)));
        assert_eq!(outcome, Ok(if narrowed.is_some() { Outcome::Consistent } else { Outcome::Infeasible }));
        match narrowed {
            Some(domains) => self.assert_filtered(&domains, &assigned, exact && effort == Effort::Full),
            None => assert!(truth.given(&assigned).is_empty(), "a false conflict under {assigned:?}"),
        }
        assert_eq!(self.solver.level() as usize, self.below.len());
        assert_eq!(truth.domains(self.solver), self.now.domains, "after a stateless call");
    }

    fn assert_filtered(&self, domains: &Domains, assigned: &[Fact], exact: bool) {
        let solutions = self.truth.given(assigned);
        assert!(!exact || !solutions.is_empty(), "a missed conflict under {assigned:?}");
        let is_full = domains.iter().all(|(min, max)| min == max);
        assert!(!is_full || !solutions.is_empty(), "{domains:?} is accepted");
        for (place, &(min, max)) in domains.iter().enumerate().filter(|_| !solutions.is_empty()) {
            let values = solutions.iter().map(|solution| solution[place]);
            let hull = (values.clone().min().unwrap(), values.max().unwrap());
            let variable = self.truth.variables[place];
            assert!(min <= hull.0 && hull.1 <= max, "{variable:?} loses a solution under {assigned:?}");
            assert!(
                !exact || hull == (min, max),
                "{variable:?} keeps {min}..{max}, not {hull:?}, under {assigned:?}"
            );
        }
    }
}
