//! The neighbourhoods that know nothing of graphs.

use crate::engine::Context;
use crate::store::{Integer, Literal, Store};

/// Free variables lie in up to so many runs.
const RUNS: usize = 3;

/// Keeps the best solution's values, but for about `size` of its true Booleans or open integers.
///
/// A false Boolean is kept only where Booleans are few, since the true ones mostly imply it. Integers are kept only where no
/// Boolean is open, since they mostly follow, and the objective with them.
pub fn keep(store: &mut Store, context: &mut Context, size: u32, is_in_runs: bool) {
    let (Some(best), random) = (context.request.best, &mut *context.random) else { return };
    let objective = context.request.goal.map(|goal| goal.objective.integer);
    let of_booleans = store.has_open_booleans();
    let variables = if of_booleans { store.booleans() } else { store.integers() };
    let counts = |store: &Store, index: u32| match of_booleans {
        true => store.is_open(Literal::new(index, true)) && best.holds(Literal::new(index, true)),
        false => !store.is_fixed(Integer(index)) && Some(Integer(index)) != objective,
    };
    let count = (0..variables).filter(|&index| counts(store, index)).count().max(1) as u32;
    let runs = 1 + random.below(RUNS as u32);
    let starts = [(); RUNS].map(|()| random.below(count));
    let mut place = 0;
    for index in 0..variables {
        let is_near = |start: &u32| (place + count - start) % count < size.div_ceil(runs);
        let is_free =
            if is_in_runs { starts[..runs as usize].iter().any(is_near) } else { random.below(count) < size };
        let is_counted = counts(store, index);
        place += u32::from(is_counted);
        if is_free || !is_counted {
            continue;
        }
        if of_booleans {
            store.set_if_open(Literal::new(index, true));
        } else if let (integer, value) = (Integer(index), best.value(Integer(index)))
            && (store.min(integer)..=store.max(integer)).contains(&value)
            && store.confine(integer, value, value).is_err()
        {
            break;
        }
    }
    store.work += 2 * u64::from(variables);
}
