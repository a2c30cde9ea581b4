//! What a model, or a part of one, takes.

use crate::arena::List;
use crate::engine::{Needs, Uses};
use crate::solver::State;
use crate::solver::census::Census;
use crate::solver::copy::Record;
use crate::solver::model::IntegerRecord;
use crate::store::{Fact, Run};
use crate::structure::Posted;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// Those of building, without the model's lists.
    pub bytes: usize,
    pub graphs: usize,
    pub constraints: usize,
    pub clauses: usize,
    pub census: Census,
    /// Whether a sum may define an objective.
    pub objectives: bool,
}

impl Usage {
    pub fn of(State { model, arena, .. }: &State, uses: Uses) -> Self {
        let (graphs, constraints, clauses) =
            (model.graphs.len(), model.constraints.len(), model.clauses.len());
        let (census, objectives) = (model.census(uses), model.uses(uses).objectives);
        let usage = Self { bytes: 0, graphs, constraints, clauses, census, objectives };
        let left_out = model.abridged.map_or(0, |abridged| abridged.bytes);
        Self { bytes: left_out.saturating_add(arena.used() - usage.list_bytes()), ..usage }
    }

    pub fn list_bytes(&self) -> usize {
        List::<Run>::bytes(self.census.runs)
            .saturating_add(List::<IntegerRecord>::bytes(self.census.integers))
            .saturating_add(List::<Posted>::bytes(self.graphs))
            .saturating_add(List::<&dyn Record>::bytes(self.constraints))
            .saturating_add(List::<&[Fact]>::bytes(self.clauses))
    }

    /// Combines two, number by number.
    fn zip(self, other: Self, with: impl Fn(usize, usize) -> usize) -> Self {
        let (ours, theirs) = (self.census, other.census);
        Self {
            bytes: with(self.bytes, other.bytes),
            graphs: with(self.graphs, other.graphs),
            constraints: with(self.constraints, other.constraints),
            clauses: with(self.clauses, other.clauses),
            census: Census {
                booleans: with(ours.booleans, theirs.booleans),
                integers: with(ours.integers, theirs.integers),
                runs: with(ours.runs, theirs.runs),
                clause_words: with(ours.clause_words, theirs.clause_words),
                needs: ours.needs.zip(theirs.needs, &with),
                has_definitions: ours.has_definitions || theirs.has_definitions,
            },
            objectives: self.objectives || other.objectives,
        }
    }

    pub fn max(self, other: Self) -> Self {
        self.zip(other, usize::max)
    }

    pub fn plus(self, each: Self, times: usize) -> Self {
        self.zip(each, |total, each| total.saturating_add(each.saturating_mul(times)))
    }

    /// A number that has saturated stays so.
    pub fn minus(self, other: Self) -> Self {
        self.zip(other, |total, part| if total == usize::MAX { total } else { total.saturating_sub(part) })
    }

    pub fn per(self, items: usize) -> Self {
        self.zip(self, |total, _| total.div_ceil(items))
    }

    /// The same, with the scratch space of `other`.
    pub fn with_scratch_of(mut self, other: Self) -> Self {
        let Needs { scratch, spare_scratch, .. } = other.census.needs;
        self.census.needs = Needs { scratch, spare_scratch, ..self.census.needs };
        self
    }

    /// What it has gained on that of a shorter list. Any layout of the scratch space may yet become the largest, so
    /// all their gains count.
    pub fn growth(self, shorter: Self) -> Self {
        let mut growth = self.minus(shorter);
        growth.census.needs.scratch = growth.census.needs.all_scratch;
        growth
    }

    /// Adds some calls, which share the scratch space.
    pub fn add(&mut self, each: Self, calls: usize) {
        if calls > 0 {
            *self = self.plus(each, calls).with_scratch_of(self.max(each));
        }
    }
}
