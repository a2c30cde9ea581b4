//! The bound with one more edge decided, for strong branching.

use super::Lagrangian;
use super::core::Core;
use super::parameters::Schedule;
use crate::engine::Method;
use crate::graph::stop::Stoppable;
use crate::relaxation::volume::ONE;
use crate::store::Store;

impl Lagrangian<'_> {
    /// A lower bound on the cost with an edge decided. That is one more row, with a multiplier too large to ignore.
    pub fn probe(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        place: usize,
        is_taken: bool,
    ) -> Stoppable<i128> {
        let (limit, mean) = (self.state.cost.limit(store), core.priced.means[place]);
        let price = self.gap(store, core).saturating_mul(8).min(self.state.cap);
        let (shift, constant) = if is_taken { (-price, i128::from(price)) } else { (price, 0) };
        core.priced.costs[place] += shift;
        core.priced.fixed_cost += constant;
        core.priced.means[place] = if is_taken { ONE } else { 0 };
        core.set_means();
        core.settle(store)?;
        let Schedule { steps, mut step_size, .. } = self.parameters().probe;
        for _ in 0..if self.method() == Method::Primal { 0 } else { steps } {
            if core.ascent.value <= limit {
                let gap = self.gap(store, core);
                core.step(store, &mut step_size, gap)?;
            }
        }
        core.priced.costs[place] -= shift;
        core.priced.fixed_cost -= constant;
        core.priced.means[place] = mean;
        Ok(core.ascent.value)
    }
}
