//! Posting a weight, and changing it between solves.

use super::constraints::check_weights;
use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::{IntegerRecord, Model, check_table};
use super::{Solver, State};
use crate::arena::Table;
use crate::presolve;
use crate::store::{Graph, Integer, each};
use crate::structure::Weights;

record!(Weights<'a> { graph, arcs, of_arc, total, bound } in weights);

impl<'a> Model<'a> {
    /// Checks the weights of a graph's arcs, and returns the range of their total.
    fn total_of(&self, graph: Graph, weights: &[i64]) -> Result<IntegerRecord<'a>> {
        let [_, arcs] = self.extent(&self.graph(graph)?.var);
        check_table(weights, arcs)?;
        let all = (0..arcs).map(|arc| each(weights, arc));
        check_weights(all.clone())?;
        let (min, max) = all.fold((0, 0), |(min, max), weight| (min + weight.min(0), max + weight.max(0)));
        Ok(IntegerRecord::between(min, max))
    }

    fn weights_of(&self, graph: Graph, total: Integer) -> Result<&'a Weights<'a>> {
        self.integer(total)?;
        let views = self.closed_sections().flat_map(|section| section.views).filter(|view| view.0 == graph);
        let mut all = views.map(|view| &view.1).chain([self.graph(graph)?]).flat_map(|it| it.all_weights());
        let error = ErrorKind::BadArgument.because("the integer is no total of a weight on this graph");
        all.find(|weights| weights.total == total).ok_or(error.at(total.0))
    }
}

impl<'a> State<'a> {
    /// Checks new weights, gives their total its range, and returns the table that they go to.
    fn prepare_weights(&mut self, graph: Graph, total: Integer, weights: &[i64]) -> Result<Table<'a, i64>> {
        let (table, range) =
            (self.model.weights_of(graph, total)?.of_arc, self.model.total_of(graph, weights)?);
        ErrorKind::BadArgument
            .because("the weight was posted with one number for all arcs, and cannot get one for each")
            .unless(weights.len() <= table.items().len().max(1))?;
        ErrorKind::WrongPhase
            .because("a weight cannot change once facts were added after sealing, here or in a copy's source")
            .unless(!self.model.has_late_facts)?;
        if self.sealed.is_some() {
            self.at_root()?;
        }
        *self.model.integers.get_mut(total.0 as usize).expect("a checked integer") = range;
        Ok(table)
    }
}

impl Solver<'_> {
    /// Returns an integer that is the total weight of a graph's chosen arcs.
    ///
    /// `weights` has one for each arc, or one for all. Their absolute values must add up to less than 2⁶².
    pub fn weight(&mut self, graph: Graph, weights: &[i64]) -> Result<Integer> {
        self.build(|model, arena| {
            let (posted, range) = (*model.graph(graph)?, model.total_of(graph, weights)?);
            let of_arc = Table::new(arena.carve(|carver| carver.copy(weights))?);
            let (total, older) = (model.add_integer(arena, range)?, posted.weights);
            let record =
                Weights { graph, arcs: posted.var.arcs, of_arc, total, older, bound: presolve::LAGRANGIAN };
            let weights = model.post(arena, record)?;
            model.amend(graph, |posted| posted.weights = Some(weights));
            Ok(total)
        })
    }

    /// Gives the [`weight`](Self::weight) whose integer is `total` other weights, as column generation does. If it was posted
    /// with one for all arcs, it can only get one for all.
    ///
    /// A sealed solver must be at level 0. It takes no more memory, and is then as if it had just been sealed: without a
    /// solution, a hint, learnt clauses or statistics.
    ///
    /// What holds for good since sealing is mixed with what followed from the old weights. So this is refused after a late clause
    /// or an assignment at level 0, and in a copy that has taken such facts or deductions from a sealed solver. Use assumptions
    /// instead, and copy before sealing.
    pub fn set_weight(&mut self, graph: Graph, total: Integer, weights: &[i64]) -> Result {
        self.0.rewrite(
            |state, _| state.prepare_weights(graph, total, weights),
            // A graph without arcs may have had one weight for all, and get none.
            |arc| if weights.is_empty() { 0 } else { each(weights, arc as u32) },
            |state, carver| state.seal_again(carver),
        )
    }
}
