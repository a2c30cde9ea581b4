//! Follows the linear program: it takes the decision that the program has chosen, or all of a point that has no fraction.

use crate::engine::{Branch, Brancher, Context, Handle, Heuristic, Installer};
use crate::graph::stop::Stoppable;
use crate::relaxation::program::Program;
use crate::store::{Literal, Store};

struct Fractional<'a> {
    program: Handle<'a, Program<'a>>,
    heuristic: u32,
}

/// It has room for so many literals.
struct WholePoint<'a>(Handle<'a, Program<'a>>, usize);

pub fn install<'a>(into: &mut Installer<'_, 'a>, program: Handle<'a, Program<'a>>, most: usize) {
    into.heuristic(WholePoint(program, most)).scratch(|carver| carver.stack::<Literal>(most));
    into.leading_brancher(Fractional { program, heuristic: into.latest_heuristic() });
}

impl Brancher for Fractional<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let program = self.program.borrow();
        program.is_working().then_some(())?;
        let is_whole = program.whole_point(store).is_some_and(|mut literals| literals.nth(1).is_some());
        if is_whole && context.request.takes_candidates {
            return Some(Branch::Candidate(self.heuristic));
        }
        program.decision(store).map(Branch::from)
    }
}

impl Heuristic for WholePoint<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let mut literals = context.scratch.stack(self.1);
        literals.extend(
            self.0.borrow().whole_point(store).filter(|_| budget == 0).into_iter().flatten().take(self.1),
        );
        literals.iter().for_each(|&literal| store.set_if_open(literal));
        Ok(())
    }
}
