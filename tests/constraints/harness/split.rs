//! Splits a search, and finds each solution in exactly one part.

use secateur::{Fact, Integer, Outcome, Part, Solver};

use super::{Dice, Truth};

pub fn compare(sealed: impl Fn() -> Solver<'static>, truth: &Truth, is_exact: bool, dice: &mut Dice) {
    let assumed: Vec<Fact> =
        (0..dice.below(3)).filter_map(|_| truth.some_fact(&truth.posted, dice)).collect();
    let last = (truth.variables.len() - truth.booleans).checked_sub(1);
    let objective = last.filter(|_| dice.below(2) == 0).map(|last| Integer::from_index(last as u32));
    let (mut solver, most) = (sealed(), 1 + dice.below(9));
    let [mut room, mut other] = [(); 2].map(|()| vec![Part::default(); most]);
    let (outcome, parts) = solver.split(objective, assumed.iter().copied(), &mut room).unwrap();
    if dice.below(4) == 0 {
        assert_eq!(sealed().split(objective, assumed.iter().copied(), &mut other), Ok((outcome, parts)));
    }
    assert_eq!(outcome, if parts.is_empty() { Outcome::Infeasible } else { Outcome::Consistent });

    let mut covered = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let facts: Vec<_> = assumed.iter().copied().chain(Part::facts(parts, index).unwrap()).collect();
        let inside = truth.given(&facts);
        assert!(inside.len() <= 1 || part.size > 0 && parts.len() == most, "{facts:?} could be cut");
        assert!(!(is_exact && inside.is_empty()), "{facts:?} is wasted");
        solver.count(facts.iter().copied()).unwrap();
        assert_eq!(solver.statistic("solutions"), Ok(inside.len() as u64));
        covered.extend(inside);
    }
    let mut expected = truth.given(&assumed);
    covered.sort();
    expected.sort();
    assert_eq!(covered, expected, "the parts are {parts:?}");
}
