//! Turns the simplex method's multipliers into whole numbers, and works out each variable's reduced cost exactly.
//!
//! The costs add up to at least the rows' limits times their multipliers, and each variable times its reduced cost. That gives the
//! bound, the variables that are fixed by it, and the arcs that should have columns.

use super::Program;
use super::columns::ARC;
use super::cuts::Cuts;
use crate::arena::Carver;
use crate::graph::{Link, NONE};
use crate::rows::Part;
use crate::store::{Fact, Integer, Literal, Step, Store};

/// Whatever adds up to a reduced cost stays below 2 to this power, and the multipliers have so many binary places at most.
const BITS: i32 = 60;
const MOST_SHIFT: i32 = 48;
/// A node gets columns for so many arcs at a time.
const NEW_ARCS: usize = 5;

pub struct Pricing<'s> {
    reduced: &'s mut [i64],
    cuts: Cuts<'s>,
}

/// What multipliers have given.
#[derive(Clone, Copy)]
struct DualBound {
    /// They are times 2 to this power.
    shift: u32,
    value: i128,
    /// Whether they leave the costs out, and show that nothing keeps the rows if the value is above 0.
    is_ray: bool,
}

impl<'s> Pricing<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, variables: usize) -> Self {
        Self { reduced: carver.filled(variables, 0), cuts: Cuts::new(carver, nodes) }
    }

    /// The arcs with the least keys.
    #[inline]
    pub fn least<const COUNT: usize>(
        links: &[Link],
        key: impl Fn(Link) -> Option<i64>,
    ) -> [Option<u32>; COUNT] {
        let mut best = [(i64::MAX, NONE); COUNT];
        for &link in links {
            if let Some(key) = key(link).filter(|&key| key < best[COUNT - 1].0) {
                best[COUNT - 1] = (key, link.arc);
                best.sort_unstable();
            }
        }
        best.map(|(_, arc)| (arc != NONE).then_some(arc))
    }
}

impl Program<'_> {
    /// That of a row in the model's own units.
    fn multiplier(&self, place: usize, is_ray: bool) -> f64 {
        let active = &self.active[place];
        let value = active.scale
            * if is_ray { self.simplex.ray(place) } else { self.simplex.dual(place) * self.columns.unit };
        if value > 0.0 || value < 0.0 && self.rows.all[active.row as usize].is_equation { value } else { 0.0 }
    }

    /// Leaves the reduced costs. The value is that of the rows alone. Gives `None` if the numbers are too large.
    fn reduce(&mut self, pricing: &mut Pricing, is_ray: bool) -> Option<DualBound> {
        let costs = self.costs.filter(|_| !is_ray);
        let sizes =
            self.active.iter().enumerate().map(|(place, it)| self.multiplier(place, is_ray).abs() * it.norm);
        let size = sizes.sum::<f64>() + 2.0 * costs.map_or(0, |costs| costs.largest) as f64;
        let bits = (size.to_bits() >> 52) as i32 - 1022;
        let shift = u32::try_from((BITS - bits).min(MOST_SHIFT)).ok()?;
        costs.iter().for_each(|costs| {
            costs.each(|variable, cost| pricing.reduced[variable as usize] = cost << shift)
        });
        let whole = |place: usize| (self.multiplier(place, is_ray) * (1u64 << shift) as f64) as i64;
        let multiplied =
            (0..self.active.len()).map(|place| (self.active[place].row, whole(place))).filter(|it| it.1 != 0);
        let (mut value, mut work) =
            (Some(0i128), pricing.cuts.charge(&self.rows, multiplied.clone(), pricing.reduced));
        for (row, times) in multiplied {
            let row = &self.rows.all[row as usize];
            let charge = |variable: u32, it: i128| {
                pricing.reduced[variable as usize] -= (it * i128::from(times)) as i64
            };
            work += 16 + self.rows.terms(row, charge) as u64 / 2;
            value = value.and_then(|value| value.checked_add(row.least.checked_mul(times.into())?));
        }
        self.work += work + pricing.reduced.len() as u64;
        for Part { graph, edges, .. } in self.rows.parts.iter() {
            for edge in 0..edges.len {
                let reduced = core::mem::take(&mut pricing.reduced[(edges.first + edge) as usize]);
                [edge, edges.len + edge]
                    .into_iter()
                    .for_each(|arc| pricing.reduced[graph.arc(arc).boolean() as usize] += reduced);
            }
        }
        Some(DualBound { shift, value: value?, is_ray })
    }

    /// Takes in one more row for each pair of twins: they add up to 1 at most.
    fn cap_twins(&self, reduced: &mut [i64], mut bound: DualBound, store: &Store) -> Option<DualBound> {
        for column in self.columns.iter().filter(|column| column.is_capped) {
            let pair = [column.variable, column.twin];
            let least = pair.map(|variable| reduced[variable as usize]).into_iter().fold(0, i64::min);
            if pair.iter().any(|&variable| !store.is_false(Literal::new(variable, true))) {
                pair.into_iter().for_each(|variable| reduced[variable as usize] -= least);
                bound.value = bound.value.checked_add(least.into())?;
            }
        }
        Some(bound)
    }

    /// The same for the arcs out of each node but a hub. While many arcs lack columns, that saves much of the bound.
    fn cap_degrees(&mut self, reduced: &mut [i64], mut bound: DualBound, store: &Store) -> Option<DualBound> {
        for part in self.rows.parts.iter().filter(|part| part.graph.directed && part.has_successors) {
            for node in (0..part.graph.nodes).filter(|&node| Some(node) != part.hub) {
                let (links, index) =
                    (part.graph.leaving(node), |link: Link| part.graph.arc(link.arc).boolean() as usize);
                let least =
                    part.graph.possible(store, links).map(|link| reduced[index(link)]).fold(0, i64::min);
                links.iter().for_each(|&link| reduced[index(link)] -= least);
                bound.value = bound.value.checked_add(least.into())?;
            }
            self.work += u64::from(part.graph.arcs) / 2;
        }
        Some(bound)
    }

    /// Adds what each variable gives at its better bound, and notes the facts that keep it from a better one yet.
    fn complete(&mut self, reduced: &[i64], bound: DualBound, store: &Store) -> Option<DualBound> {
        self.certificates.open(store, self.aim.base);
        let (booleans, integers) = reduced.split_at(store.booleans() as usize);
        let mut sum = 0;
        for (literal, &reduced) in (0..).map(|boolean| Literal::new(boolean, true)).zip(booleans) {
            if reduced < 0 || store.is_true(literal) && reduced > 0 {
                sum += if store.is_false(literal) { 0 } else { i128::from(reduced) };
                let held = if reduced < 0 { !literal } else { literal };
                if store.is_true(held) {
                    self.certificates.note(store, held.into(), reduced.unsigned_abs());
                }
            }
        }
        for (integer, &reduced) in (0..).map(Integer).zip(integers).filter(|term| *term.1 != 0) {
            let end = if reduced > 0 { store.min(integer) } else { store.max(integer) };
            sum = sum.checked_add(i128::from(reduced) * i128::from(end))?;
            let fact = if reduced > 0 { Fact::AtLeast } else { Fact::AtMost };
            self.certificates.note(store, fact(integer, end), u64::MAX);
        }
        self.work += reduced.len() as u64 / 2;
        Some(DualBound { value: bound.value.checked_add(sum)?, ..bound })
    }

    fn deduce(&mut self, reduced: &[i64], bound: DualBound, store: &mut Store) -> Step {
        let Some(DualBound { shift, value, is_ray }) = self.complete(reduced, bound, store) else {
            return Ok(());
        };
        let costs = self.costs.expect("it serves the aim");
        let (limit, fact) = costs.limit(store);
        let room = if is_ray { 0 } else { limit << shift }.saturating_sub(value);
        if !is_ray {
            self.certificates.note(store, fact, u64::MAX);
        }
        if room < 0 {
            self.certificates.use_for(store, -(room + 1));
            return store.fail();
        }
        if store.level <= self.aim.base && !is_ray {
            self.certificates.use_for(store, 0);
            store.assert(costs.at_least(-(value.saturating_neg() >> shift)))?;
        }
        let Ok(room) = u64::try_from(room) else { return Ok(()) };
        for (boolean, &reduced) in
            (0..store.booleans()).zip(reduced).filter(|term| term.1.unsigned_abs() > room)
        {
            if store.is_open(Literal::new(boolean, true)) {
                self.certificates.use_for(store, (reduced.unsigned_abs() - room - 1).into());
                store.set(Literal::new(boolean, reduced < 0))?;
            }
        }
        self.work += reduced.len() as u64 / 2;
        Ok(())
    }

    /// Gives columns to the arcs that are chosen, and to a few at each node that would lower the bound.
    fn add_arcs(&mut self, reduced: &[i64], bound: DualBound, store: &Store) -> bool {
        let noise = if bound.is_ray { 1e-7 } else { 4.0 * self.columns.noise * self.columns.unit };
        let (most, mut has_added) = (-(noise * (1u64 << bound.shift) as f64) as i64, false);
        for part in 0..self.rows.parts.len() as u32 {
            let own @ Part { graph, .. } = self.rows.parts[part as usize];
            for node in 0..graph.nodes {
                let key = |Link { arc, .. }| {
                    let (literal, reduced) = (graph.arc(arc), reduced[graph.arc(arc).boolean() as usize]);
                    let is_wanted = store.is_true(literal) || reduced < most && !store.is_false(literal);
                    (is_wanted && self.columns.of[literal.boolean() as usize] == ARC).then(|| {
                        match bound.is_ray {
                            _ if store.is_true(literal) => i64::MIN,
                            true => self.cost_of_arc(&own, arc),
                            false => reduced,
                        }
                    })
                };
                for arc in Pricing::least::<NEW_ARCS>(graph.leaving(node), key).into_iter().flatten() {
                    has_added |= self.add_arc(part, arc, store);
                }
            }
            self.work += graph.links() as u64 / 2;
        }
        has_added
    }

    /// Deduces what the present duals, or the ray, show. If it `may_add` columns, it returns whether it has.
    pub(super) fn price(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        is_ray: bool,
        may_add: bool,
    ) -> Step<bool> {
        let scratch = &mut scratch.lend();
        let mut pricing = Pricing::new(scratch, self.nodes, self.columns.of.len());
        let bound =
            self.reduce(&mut pricing, is_ray).and_then(|it| self.cap_twins(pricing.reduced, it, store));
        let Some(bound) = bound else { return Ok(false) };
        self.deduce(pricing.reduced, bound, store)?;
        let may_drop = may_add
            && !is_ray
            && !self.node.is_pricing
            && (store.level <= self.aim.base || self.columns.spare() < self.nodes);
        let has_dropped = may_drop && self.drop_columns(store);
        let has_added = may_add && self.add_arcs(pricing.reduced, bound, store);
        if has_dropped || has_added {
            self.rewrite(store);
        }
        let is_weak = has_added && store.level <= self.aim.base;
        if let Some(bound) = is_weak.then(|| self.cap_degrees(pricing.reduced, bound, store)).flatten() {
            self.deduce(pricing.reduced, bound, store)?;
        }
        Ok(has_added)
    }
}
