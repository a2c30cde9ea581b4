//! What a model's propagators and strategies take, and what they may leave out.

use super::Installer;
use crate::local_search::LocalSizes;
use crate::rows::RowSizes;

/// What the linear program's memory depends on.
#[derive(Clone, Copy)]
pub struct Extent {
    pub booleans: usize,
    pub integers: usize,
    pub rows: RowSizes,
}

impl Extent {
    /// The linear program serves parts of so many nodes together, in a model of so many variables.
    pub const MOST_NODES: usize = 1 << 12;
    pub const MOST_VARIABLES: usize = 1 << 22;

    pub fn is_served(&self) -> bool {
        self.rows.nodes <= Self::MOST_NODES && self.booleans + self.integers <= Self::MOST_VARIABLES
    }
}

/// A pointer, so that only a program with a cost links the code.
pub type InstallProgram = for<'a> fn(&mut Installer<'_, 'a>, Extent);

/// What a set of propagators takes.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The propagators' own state.
    pub bytes: usize,
    /// The most scratch space that any of them uses.
    pub scratch: usize,
    /// The sum of all their layouts of it, which the size query extrapolates by.
    pub all_scratch: usize,
    /// What any of them can use beyond that. It is the first thing to shrink when memory is short.
    pub spare_scratch: usize,
    pub propagators: usize,
    pub passes: usize,
    pub relaxations: usize,
    pub branchers: usize,
    pub heuristics: usize,
    pub local: LocalSizes,
    pub rows: RowSizes,
    /// What installs the linear program, once all constraints have registered their rows.
    pub program: Option<InstallProgram>,
    /// Whether a part has been registered for a host instead.
    pub has_host_parts: bool,
    pub watches: usize,
    pub watches_literals: bool,
    /// The bound changes that they can make on one branch, as far as that is known.
    pub bound_changes: usize,
    /// Trailed cells, and the sum of their depths.
    pub cells: usize,
    pub saves: usize,
}

impl Needs {
    /// Combines two, number by number.
    pub fn zip(self, other: Self, with: impl Fn(usize, usize) -> usize) -> Self {
        Self {
            bytes: with(self.bytes, other.bytes),
            scratch: with(self.scratch, other.scratch),
            all_scratch: with(self.all_scratch, other.all_scratch),
            spare_scratch: with(self.spare_scratch, other.spare_scratch),
            propagators: with(self.propagators, other.propagators),
            passes: with(self.passes, other.passes),
            relaxations: with(self.relaxations, other.relaxations),
            branchers: with(self.branchers, other.branchers),
            heuristics: with(self.heuristics, other.heuristics),
            local: self.local.zip(other.local, &with),
            rows: self.rows.zip(other.rows, &with),
            program: self.program.or(other.program),
            has_host_parts: self.has_host_parts || other.has_host_parts,
            watches: with(self.watches, other.watches),
            watches_literals: self.watches_literals || other.watches_literals,
            bound_changes: with(self.bound_changes, other.bound_changes),
            cells: with(self.cells, other.cells),
            saves: with(self.saves, other.saves),
        }
    }

    /// Adds the needs of `count` more constraints.
    pub fn add(&mut self, each: Self, count: usize) {
        let sum = self.zip(each, |total, each| total.saturating_add(each.saturating_mul(count)));
        let Self { scratch, spare_scratch, .. } = self.zip(each, usize::max);
        if count > 0 {
            *self = Self { scratch, spare_scratch, ..sum };
        }
    }
}

/// What the solver will be used for. The propagators leave out what serves nothing else.
#[derive(Clone, Copy)]
pub struct Uses {
    /// Whether it will ever leave the root.
    pub levels: bool,
    pub heuristics: bool,
    pub local_search: bool,
    pub rows: bool,
    /// Whether the linear program is wanted even where another relaxation is its peer.
    pub all_rows: bool,
    /// Whether the rows are for a host, which needs no objective, and not for the linear program.
    pub separation: bool,
    /// Whether an objective may turn out to be a sum of literals.
    pub objectives: bool,
    /// Whether the model may be just a Steiner problem, which is then solved on a copy.
    pub reductions: bool,
    /// Whether a caller's branching rule is always asked first, or takes turns with the other branchers.
    pub rule_leads: bool,
}

impl Uses {
    pub(super) const ALL: Self = Self {
        levels: true,
        heuristics: true,
        local_search: true,
        rows: true,
        all_rows: true,
        separation: false,
        objectives: true,
        reductions: true,
        rule_leads: true,
    };
}
