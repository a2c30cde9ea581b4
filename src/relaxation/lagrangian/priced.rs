//! The subproblem over the edges of a core: it prices the rows into their weights, and solves the shape.

use crate::arena::{Carver, Stack};
use crate::graph::cheapest::Cheapest;
use crate::graph::stop::Stop;
use crate::relaxation::volume::{BLEND, ONE, Subproblem};

/// A row that is not a node's, with the range of its terms.
#[derive(Clone, Copy)]
pub struct RowTerms {
    pub row: u32,
    pub start: u32,
    pub end: u32,
}

impl RowTerms {
    pub fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.start as usize..self.end as usize]
    }
}

pub struct Priced<'s> {
    pub shape: &'s mut dyn Cheapest,
    /// The next five have an item for each edge.
    pub costs: Stack<'s, i64>,
    pub weights: Stack<'s, i64>,
    /// The rows of the degrees that an edge counts in. Row 0 stands for none, and has no price.
    pub ports: Stack<'s, [u32; 2]>,
    /// Its share in the recent solutions, in `ONE`s.
    pub means: Stack<'s, i32>,
    is_taken: Stack<'s, u8>,
    /// The rows of sums, with their edges and coefficients, and those of the pool with their edges.
    pub sums: Stack<'s, RowTerms>,
    pub terms: Stack<'s, (u32, i32)>,
    pub found: Stack<'s, RowTerms>,
    pub members: Stack<'s, u32>,
    pub has_ports: bool,
    /// The cost of the chosen edges, which are not in the core.
    pub fixed_cost: i128,
    /// The last solution, with its cost.
    pub taken: Stack<'s, u32>,
    pub cost: i128,
    /// Whether new solutions count in `means`.
    pub averages: bool,
    pub work: u64,
}

/// The most of each that a core holds.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub edges: usize,
    pub taken: usize,
    pub sums: usize,
    pub terms: usize,
    pub slots: usize,
    pub members: usize,
}

impl<'s> Priced<'s> {
    /// Gives `None` while measuring, when there is no shape either.
    pub fn new(carver: &mut Carver<'s>, most: Capacity, shape: Option<&'s mut dyn Cheapest>) -> Option<Self> {
        let (costs, weights, ports) =
            (carver.stack(most.edges), carver.stack(most.edges), carver.stack(most.edges));
        let (means, is_taken, taken) =
            (carver.stack(most.edges), carver.stack(most.edges), carver.stack(most.taken));
        let (sums, terms) = (carver.stack(most.sums), carver.stack(most.terms));
        let (found, members) = (carver.stack(most.slots), carver.stack(most.members));
        Some(Self {
            shape: shape?,
            costs,
            weights,
            ports,
            means,
            is_taken,
            sums,
            terms,
            found,
            members,
            has_ports: false,
            fixed_cost: 0,
            taken,
            cost: 0,
            averages: true,
            work: 0,
        })
    }

    pub fn is_taken(&self, edge: usize) -> bool {
        self.is_taken[edge] == 1
    }

    /// Sets the weights to the costs plus the prices of all rows.
    fn price(&mut self, multipliers: &[i64]) {
        self.weights.replace(&self.costs);
        for &span in self.sums.iter() {
            let multiplier = multipliers[span.row as usize];
            for &(edge, coefficient) in if multiplier == 0 { &[] } else { span.of(&self.terms) } {
                self.weights[edge as usize] += multiplier * i64::from(coefficient);
            }
        }
        let weights = &mut *self.weights;
        if self.has_ports {
            for (weight, &[a, b]) in weights.iter_mut().zip(self.ports.iter()) {
                *weight += multipliers[a as usize] + multipliers[b as usize];
            }
        }
        for &span in self.found.iter() {
            let multiplier = multipliers[span.row as usize];
            for &edge in if multiplier == 0 { &[] } else { span.of(&self.members) } {
                weights[edge as usize] += multiplier;
            }
        }
    }

    fn solve(&mut self, multipliers: &[i64], loads: &mut [i64], stop: &Stop) -> Option<i128> {
        stop.poll(self.costs.len() as u64).ok()?;
        self.price(multipliers);
        self.taken.clear();
        let is_solved = self.shape.solve(&self.weights, &mut self.taken, stop).ok()?;
        self.work += self.shape.work()
            + (self.costs.len() + 4 * loads.len() + self.terms.len() + self.members.len() / 3) as u64;
        is_solved.then_some(())?;
        self.is_taken.refill(self.costs.len(), 0);
        loads.fill(0);
        let (is_taken, costs, mut cost) = (&mut *self.is_taken, &*self.costs, 0);
        let ports = if self.has_ports { &*self.ports } else { &[] };
        for &edge in self.taken.iter() {
            is_taken[edge as usize] = 1;
            cost += costs[edge as usize];
            if let Some(&[a, b]) = ports.get(edge as usize) {
                loads[a as usize] += 1;
                loads[b as usize] += 1;
            }
        }
        for &span in self.sums.iter() {
            let terms = span.of(&self.terms).iter();
            loads[span.row as usize] = terms
                .map(|&(edge, coefficient)| i64::from(is_taken[edge as usize]) * i64::from(coefficient))
                .sum();
        }
        for &span in self.found.iter() {
            loads[span.row as usize] =
                span.of(&self.members).iter().map(|&edge| i64::from(is_taken[edge as usize])).sum();
        }
        self.cost = self.fixed_cost + i128::from(cost);
        Some(self.cost)
    }

    fn absorb(&mut self, weight: i32) {
        if self.averages {
            for (mean, &is_taken) in self.means.iter_mut().zip(self.is_taken.iter()) {
                *mean += ((i32::from(is_taken) * ONE - *mean) * weight) >> BLEND.ilog2();
            }
        }
    }
}

/// A solve that is stopped finds nothing.
impl Subproblem for (&mut Priced<'_>, &Stop<'_>) {
    fn solve(&mut self, multipliers: &[i64], loads: &mut [i64]) -> Option<i128> {
        self.0.solve(multipliers, loads, self.1)
    }

    fn absorb(&mut self, weight: i32) {
        self.0.absorb(weight);
    }
}
