//! Finds the times and loads that grow along a circuit, and the depots where they start anew.
//!
//! The resources are only implied: the constraints that they come from stay in the model.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::differences::{Difference, Differences};
use crate::model::{Circuit, Constraint, Goal, Model, Resource, Routes, Sum, Term, Terms};

/// A quantity's bounds are below this.
const MOST_VALUE: u64 = 1 << 36;

/// About so many arcs tell whether an array is a resource.
const SAMPLE: usize = 1000;

/// An arc, with the differences that hold where it is chosen.
struct Arc {
    ends: [u32; 2],
    differences: Vec<Difference>,
}

struct Finder<'f> {
    model: &'f Model,
    circuit: &'f Circuit,
    differences: &'f Differences<'f>,
    arcs: Vec<Arc>,
}

fn selectors(circuit: &Circuit) -> impl Iterator<Item = usize> {
    circuit
        .successors
        .iter()
        .copied()
        .chain(circuit.predecessors.iter().map(|it| it.1))
        .filter_map(Term::variable)
}

/// The routes of each circuit that has a resource, with its place.
pub fn find_all(model: &Model) -> Vec<(usize, Routes)> {
    let circuits = Vec::from_iter(model.circuits());
    if circuits.is_empty() {
        return Vec::new();
    }
    let differences = &Differences::new(model, circuits.iter().flat_map(|it| selectors(it.1)));
    let tables = model.constraints.iter().filter_map(|constraint| match constraint {
        Constraint::Element { index, table, .. } => differences.selector(*index).map(|_| table),
        _ => None,
    });
    let (mut arrays, mut seen) = (Vec::from_iter(tables.chain(&model.arrays)), HashSet::new());
    let is_plain = |&term: &Term| {
        differences.selector(term).is_none()
            && model.bounds(term).iter().all(|end| end.unsigned_abs() < MOST_VALUE)
    };
    arrays.retain(|array| {
        array.iter().any(|it| it.variable().is_some()) && seen.insert(*array) && array.iter().all(is_plain)
    });
    // Of an arrival, a service and a departure, the narrowest has the windows.
    arrays.sort_by_cached_key(|array| {
        array.iter().map(|&term| model.bounds(term)).map(|[min, max]| max - min).sum::<i64>()
    });
    let find = |(place, circuit): (usize, &Circuit)| {
        selectors(circuit).any(|selector| differences.depends_on(selector)).then_some(())?;
        let arrays = arrays.iter().copied().filter(|array| array.len() == circuit.successors.len());
        Some((place, Finder::new(model, circuit, differences).routes(arrays)?))
    };
    circuits.into_iter().filter_map(find).collect()
}

impl<'f> Finder<'f> {
    /// It leaves out the arcs that no solution has: those with an absurd difference, and the rivals of a fixed one.
    fn new(model: &'f Model, circuit: &'f Circuit, differences: &'f Differences) -> Self {
        let owners = (0..).zip(circuit.successors.iter()).filter(|it| it.1.variable().is_none());
        let owners = HashMap::<_, u32>::from_iter(owners.map(|(tail, &head)| (head, tail)));
        let predecessors =
            HashMap::<_, _>::from_iter(circuit.predecessors.iter().map(|it| (it.0, (it.1, it.2))));
        let arc = |ends @ [tail, head]: [u32; 2]| {
            let value = circuit.first + i64::from(head);
            owners.get(&Term::Constant(value)).is_none_or(|&owner| owner == tail).then_some(())?;
            let back = predecessors.get(&head).map(|&(term, first)| (term, first + i64::from(tail)));
            let mut found = Vec::new();
            for (term, value) in [(circuit.successors[tail as usize], value)].into_iter().chain(back) {
                term.variable()
                    .into_iter()
                    .for_each(|selector| differences.under(selector, value, &mut found));
            }
            (!found.iter().any(Difference::is_absurd)).then_some(Arc { ends, differences: found })
        };
        Self { model, circuit, differences, arcs: circuit.arcs(model).into_iter().filter_map(arc).collect() }
    }

    /// The least that `to` less `from` is by their bounds.
    fn plain(&self, [from, to]: [Term; 2]) -> i64 {
        self.model.bounds(to)[0] - self.model.bounds(from)[1]
    }

    /// The same where an arc is chosen.
    fn least(&self, terms: [Term; 2], arc: &Arc) -> i64 {
        self.differences.gap(terms, &arc.differences).unwrap_or(i64::MIN).max(self.plain(terms))
    }

    /// What a quantity rises by along an arc or against it, if that is more than its bounds say, or if those say that it rises.
    /// MiniZinc has then dropped the constraint. It tells which of the two.
    fn rise(&self, quantities: &[Term], arc: &Arc, is_against: bool) -> Option<(i64, bool)> {
        let [tail, head] = arc.ends.map(|node| quantities[node as usize]);
        let terms = if is_against { [head, tail] } else { [tail, head] };
        let (least, plain) = (self.least(terms, arc), self.plain(terms));
        (least > plain || plain > 0).then_some((least, least > plain))
    }

    /// If most arcs between two variables tie them in that direction, what some of those add.
    fn growth(&self, quantities: &[Term], is_against: bool) -> Option<Vec<i64>> {
        let is_free =
            |arc: &&Arc| arc.ends.iter().all(|&node| quantities[node as usize].variable().is_some());
        let sample = self.arcs.iter().filter(is_free).step_by(1 + self.arcs.len() / SAMPLE);
        let rises = Vec::from_iter(sample.map(|arc| self.rise(quantities, arc, is_against)));
        let stated = Vec::from_iter(rises.iter().flatten().filter(|rise| rise.1).map(|rise| rise.0));
        (2 * rises.iter().flatten().count() > rises.len() && !stated.is_empty()).then_some(stated)
    }

    fn routes<'a>(mut self, arrays: impl Iterator<Item = &'a Terms>) -> Option<Routes> {
        let mut found: Vec<(&Terms, [Option<Vec<i64>>; 2])> = Vec::new();
        for array in arrays {
            let growths = [false, true].map(|is_against| self.growth(array, is_against));
            let is_tied = |&(&a, &b): &(&Term, &Term)| {
                [[a, b], [b, a]].iter().any(|&pair| self.differences.gap(pair, &[]).is_some())
            };
            let is_twin =
                |other: &Terms| 2 * array.iter().zip(other.iter()).filter(is_tied).count() > array.len();
            if growths != [None, None] && !found.iter().any(|other| is_twin(other.0)) {
                found.push((array, growths));
            }
        }
        let is_level =
            |rises: &Option<Vec<i64>>| rises.as_ref().is_some_and(|it| it.iter().all(|&rise| rise == 0));
        let (labels, found): (Vec<_>, Vec<_>) = found.into_iter().partition(|it| it.1.iter().all(is_level));
        let grows = |rises: &Option<Vec<i64>>| rises.iter().flatten().sum::<i64>() > 0;
        let [along, against] = [0, 1].map(|way| found.iter().filter(|it| grows(&it.1[way])).count());
        let is_reversed = against > along;
        self.arcs.iter_mut().filter(|_| is_reversed).for_each(|arc| arc.ends.reverse());
        let found =
            Vec::from_iter(found.iter().filter(|it| it.1[usize::from(is_reversed)].is_some()).map(|it| it.0));
        let mut depots = self.depots(&found).filter(|_| !found.is_empty())?;
        let own_ends =
            labels.iter().find_map(|labels| self.own_ends(labels.0, &depots)).unwrap_or_else(|| {
                depots.truncate(1);
                vec![0]
            });
        self.arcs.retain(|arc| !depots.contains(&arc.ends));
        let resources = found.iter().map(|quantities| self.resource(quantities, &depots)).collect();
        let lengths = found.iter().find_map(|quantities| self.lengths(quantities, &depots));
        Some(Routes {
            is_reversed,
            arcs: self.arcs.iter().map(|arc| arc.ends).collect(),
            depots,
            own_ends,
            resources,
            lengths,
        })
    }

    /// A fixed arc that carries no resource leads from an end to a start. Without one, the depot is the node whose arcs carry least.
    fn depots(&self, resources: &[&Terms]) -> Option<Vec<[u32; 2]>> {
        let (mut degrees, mut idle) =
            (vec![[0; 2]; self.circuit.successors.len()], vec![0; self.circuit.successors.len()]);
        let mut breaks = Vec::new();
        for arc @ Arc { ends, .. } in &self.arcs {
            let count =
                resources.iter().filter(|quantities| self.rise(quantities, arc, false).is_none()).count();
            for (side, &node) in ends.iter().enumerate() {
                degrees[node as usize][side] += 1;
                idle[node as usize] += count;
            }
            breaks.extend((count == resources.len()).then_some(*ends));
        }
        let is_required = |&node: &u32| self.circuit.requires(node, self.model);
        breaks.retain(|ends @ &[end, start]| {
            [degrees[end as usize][0], degrees[start as usize][1]] == [1; 2] && ends.iter().all(is_required)
        });
        let busiest = || {
            (0..idle.len() as u32)
                .filter(is_required)
                .max_by_key(|&node| (idle[node as usize], Reverse(node)))
        };
        if breaks.is_empty() { busiest().map(|depot| vec![[depot; 2]]) } else { Some(breaks) }
    }

    /// Where a route with a stop leads from each start, if a label that each arc hands on, such as the vehicle, settles that.
    fn own_ends(&self, labels: &[Term], depots: &[[u32; 2]]) -> Option<Vec<u32>> {
        let (label, all) =
            (|node: u32| labels[node as usize], HashSet::<_>::from_iter(depots.iter().flatten()));
        let hands_on = |arc: &Arc| {
            let [tail, head] = arc.ends.map(label);
            arc.ends.iter().all(|node| all.contains(node))
                || self.least([tail, head], arc) >= 0 && self.least([head, tail], arc) >= 0
        };
        let ends = depots.iter().map(|depot| label(depot[0])).zip(0..).filter(|it| it.0.variable().is_none());
        let mut ends = HashMap::<_, u32>::from_iter(ends);
        (all.len() == 2 * depots.len() && self.arcs.iter().all(hands_on)).then_some(())?;
        depots.iter().map(|depot| ends.remove(&label(depot[1]))).collect()
    }

    fn resource(&self, quantities: &Terms, depots: &[[u32; 2]]) -> Resource {
        let base = quantities.iter().map(|&term| self.model.bounds(term)[0]).min().unwrap_or(0);
        let [ends, starts] =
            [0, 1].map(|side| HashSet::<_>::from_iter(depots.iter().map(|depot| depot[side])));
        let (mut amounts, mut is_exact) = (Vec::new(), true);
        for arc in &self.arcs {
            let [own, head] = arc.ends.map(|node| quantities[node as usize]);
            let tail = if starts.contains(&arc.ends[0]) { Term::Constant(base) } else { own };
            let by_start =
                (tail != own).then(|| self.model.bounds(own)[0] - base + self.least([own, head], arc));
            let amount = self.least([tail, head], arc).max(by_start.unwrap_or(i64::MIN));
            is_exact = is_exact && (ends.contains(&arc.ends[1]) || self.least([head, tail], arc) == -amount);
            amounts.push(amount);
        }
        Resource { quantities: quantities.clone(), base, amounts, is_exact }
    }

    /// If the objective is all that a quantity grows by on the routes, it is no less than what the arcs add.
    fn lengths(&self, quantities: &[Term], depots: &[[u32; 2]]) -> Option<(Vec<i64>, i64)> {
        let Goal::Minimize(Term::Variable(objective)) = self.model.goal else { return None };
        // Where a lone depot's quantity is that of the return, the route starts from 0.
        let leaving =
            |node: u32| if depots == [[node; 2]] { Term::Constant(0) } else { quantities[node as usize] };
        let (mut terms, mut constant) = (Vec::new(), 0);
        for (term, sign) in
            depots.iter().flat_map(|&[end, start]| [(quantities[end as usize], 1), (leaving(start), -1)])
        {
            match term {
                Term::Variable(variable) => terms.push((variable, sign)),
                Term::Constant(value) => constant -= sign * value,
            }
        }
        if terms != [(objective, 1)] {
            terms.push((objective, -1));
            terms.sort_unstable();
            let rest = |sum: &Sum| {
                let sign = sum
                    .terms
                    .iter()
                    .find(|term| term.0 == objective)?
                    .1
                    .checked_neg()
                    .filter(|sign| sign.abs() == 1)?;
                let is_same = sum.terms.iter().map(|term| (term.0, sign * term.1)).eq(terms.iter().copied());
                (is_same && sum.limits[0] == sum.limits[1] && sum.limits[0].unsigned_abs() < MOST_VALUE)
                    .then(|| sign * sum.limits[0])
            };
            constant -= self.model.constraints.iter().filter_map(Constraint::required_sum).find_map(rest)?;
        }
        let length = |arc: &Arc| self.least([leaving(arc.ends[0]), quantities[arc.ends[1] as usize]], arc);
        Some((Vec::from_iter(self.arcs.iter().map(length)), constant))
            .filter(|it| it.0.iter().all(|&length| length >= 0))
    }
}
