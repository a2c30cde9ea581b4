//! Any case under a switch. It makes all its variables in the section, so with the switch false they all rest.

use std::cell::RefCell;

use secateur::{Error, Solver};

use super::{Case, Variable, Variables};

#[derive(Debug)]
pub struct Switched<'c> {
    case: &'c dyn Case,
    /// The values at rest of the free and of the derived variables.
    rest: RefCell<[Vec<i64>; 2]>,
}

impl<'c> Switched<'c> {
    pub fn new(case: &'c dyn Case) -> Self {
        Self { case, rest: RefCell::default() }
    }
}

impl Case for Switched<'_> {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let switch = solver.boolean()?;
        solver.only_if(Some(switch))?;
        let mut variables = self.case.post(solver)?;
        solver.only_if(None)?;
        let at_rest = |variable: &Variable| match *variable {
            Variable::Boolean(literal) => (literal.to_dimacs() < 0).into(),
            Variable::Integer(integer) => solver.bounds(integer).unwrap().0,
        };
        self.rest
            .replace([&variables.free, &variables.derived].map(|list| list.iter().map(at_rest).collect()));
        variables.free.push(switch.into());
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let ((switch, free), [resting, derived]) = (free.split_last()?, &*self.rest.borrow());
        if *switch == 1 { self.case.holds(free) } else { (free == resting).then(|| derived.clone()) }
    }

    fn is_exact(&self) -> bool {
        false
    }

    fn can_be_copied(&self) -> bool {
        self.case.can_be_copied()
    }
}
