//! Circuits, as such or as routes, and the sums that weigh their arcs.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use secateur::{Direction, Fact, Graph, Growth, Literal, Visit};

use super::Poster;
use super::statements::Parts;
use crate::model::{Circuit, Resource, Routes, Term};

/// A circuit as it is posted.
pub struct Tour {
    graph: Graph,
    /// For each node of the circuit, its place in the graph. All depots share one.
    places: Vec<u32>,
    /// Each arc of the circuit, in the graph's direction.
    arcs: Vec<([u32; 2], Literal)>,
    /// For each arc of the graph, those of the circuit that it stands for.
    groups: Vec<Vec<usize>>,
}

impl Poster<'_, '_> {
    pub(super) fn circuit(&mut self, circuit: &Circuit) -> Result<()> {
        let (nodes, routes) = (u32::try_from(circuit.successors.len())?, circuit.routes.as_ref());
        if nodes == 0 {
            return Ok(());
        }
        let visit = if circuit.is_optional { Visit::Chosen } else { Visit::All };
        let tour = match routes {
            Some(routes) => self.routes(routes, nodes, visit)?,
            None => self.cycle(circuit, nodes, visit)?,
        };
        let joints = routes
            .iter()
            .flat_map(|it| &it.depots)
            .filter(|[end, start]| end != start)
            .map(|&ends| (ends, self.truth));
        let mut rows = vec![[Vec::new(), Vec::new()]; nodes as usize];
        for ([tail, head], literal) in tour.arcs.iter().copied().chain(joints) {
            let [tail, head] =
                if routes.is_some_and(|it| it.is_reversed) { [head, tail] } else { [tail, head] };
            rows[tail as usize][0].push((head, literal));
            rows[head as usize][1].push((tail, literal));
        }
        let successors =
            (0..).zip(circuit.successors.iter()).map(|(node, &term)| (0, (node, term, circuit.first)));
        for (side, (node, term, first)) in successors.chain(circuit.predecessors.iter().map(|&it| (1, it))) {
            let absence = circuit
                .is_optional
                .then_some((node, !self.solver.node(tour.graph, tour.places[node as usize])?));
            if let Some(variable) = term.variable().filter(|&it| !self.slots[it].is_made()) {
                self.slots[variable].tour = Some(self.tours.len());
            }
            let options = rows[node as usize][side].iter().copied().chain(absence);
            self.tie(term, options.map(|(other, literal)| (first + i64::from(other), literal)).collect())?;
        }
        self.tours.push(tour);
        Ok(())
    }

    /// A graph with an arc for each pair of different places that some `arcs` join.
    fn tour(&mut self, places: Vec<u32>, arcs: &[[u32; 2]]) -> Result<Tour> {
        let ends = |arc: usize| arcs[arc].map(|node| places[node as usize]);
        let mut order = Vec::from_iter((0..arcs.len()).filter(|&arc| ends(arc)[0] != ends(arc)[1]));
        order.sort_by_key(|&arc| ends(arc));
        let groups = Vec::from_iter(order.chunk_by(|&a, &b| ends(a) == ends(b)).map(<[_]>::to_vec));
        let [tails, heads] =
            [0, 1].map(|side| Vec::from_iter(groups.iter().map(|group| ends(group[0])[side])));
        let nodes = places.iter().max().map_or(0, |last| last + 1);
        let (graph, mut literals) =
            (self.solver.graph(Direction::Directed, nodes, &tails, &heads)?, vec![None; arcs.len()]);
        for (arc, group) in (0..).zip(&groups).filter(|it| it.1.len() == 1) {
            literals[group[0]] = Some(self.solver.arc(graph, arc)?);
        }
        let own = arcs
            .iter()
            .zip(literals)
            .map(|(&ends, literal)| Ok((ends, literal.map_or_else(|| self.solver.boolean(), Ok)?)));
        let arcs = own.collect::<Result<Vec<_>>>()?;
        for (arc, group) in (0..).zip(&groups).filter(|it| it.1.len() > 1) {
            let none = !self.solver.arc(graph, arc)?;
            self.exactly_one(group.iter().map(|&own| arcs[own].1).chain([none]))?;
        }
        Ok(Tour { graph, places, arcs, groups })
    }

    fn exactly_one(&mut self, literals: impl Iterator<Item = Literal>) -> Result<()> {
        Ok(self.solver.integer_with_literals(Vec::from_iter((0..).zip(literals))).map(drop)?)
    }

    fn cycle(&mut self, circuit: &Circuit, nodes: u32, visit: Visit) -> Result<Tour> {
        let tour = self.tour((0..nodes).collect(), &circuit.arcs(self.model))?;
        self.solver.circuit(tour.graph, visit)?;
        Ok(tour)
    }

    fn routes(&mut self, routes: &Routes, nodes: u32, visit: Visit) -> Result<Tour> {
        let mut places = vec![1; nodes as usize];
        routes.depots.iter().flatten().for_each(|&depot| places[depot as usize] = 0);
        (1..).zip(places.iter_mut().filter(|place| **place > 0)).for_each(|(number, place)| *place = number);
        let tour = self.tour(places, &routes.arcs)?;
        let is_lone = routes.depots[0][0] == routes.depots[0][1];
        let count = self.solver.integer(is_lone.into(), routes.depots.len() as i64)?;
        self.solver.routes(tour.graph, visit, 0, count)?;
        for (side, depot) in
            routes.depots.iter().filter(|_| !is_lone).flat_map(|&[end, start]| [(1, end), (0, start)])
        {
            self.exactly_one(tour.arcs.iter().filter(|arc| arc.0[side] == depot).map(|arc| arc.1))?;
        }
        if routes.depots.len() > 1 {
            self.chain(&tour, routes)?;
        }
        Ok(tour)
    }

    /// Requires that the routes follow each other in one circuit: none closes a cycle without the first depot.
    fn chain(&mut self, tour: &Tour, routes: &Routes) -> Result<()> {
        let [ends, starts] =
            [0, 1].map(|side| HashMap::<_, u32>::from_iter(routes.depots.iter().map(|it| it[side]).zip(0..)));
        let (mut steps, mut strays) = (Vec::new(), vec![Vec::new(); routes.depots.len()]);
        for ([tail, head], literal) in &tour.arcs {
            if let Some((&from, &to)) =
                starts.get(tail).zip(ends.get(head)).filter(|it| routes.own_ends[*it.0 as usize] != *it.1)
            {
                steps.push((from, to, *literal));
                strays[from as usize].push(Fact::from(*literal));
            }
        }
        for ((from, &to), strays) in (0..).zip(&routes.own_ends).zip(&strays) {
            steps.push((from, to, !self.any(strays)?));
        }
        steps.retain(|step| step.1 != 0);
        let (tails, heads): (Vec<_>, Vec<_>) = steps.iter().map(|step| (step.0, step.1)).unzip();
        let graph = self.solver.graph(Direction::Directed, routes.depots.len() as u32, &tails, &heads)?;
        (0..routes.depots.len() as u32)
            .try_for_each(|depot| self.clause([self.solver.node(graph, depot)?]))?;
        (0..)
            .zip(steps)
            .try_for_each(|(arc, step)| self.equate(self.solver.arc(graph, arc)?, step.2, [true; 2]))?;
        Ok(self.solver.acyclic(graph)?)
    }

    /// Posts what presolve has found of a tour's routes, once all variables are made.
    pub(super) fn implied(&mut self, tour: usize, routes: &Routes) -> Result<()> {
        routes.resources.iter().try_for_each(|resource| self.resource(tour, resource))?;
        let Some(((lengths, constant), objective)) = routes.lengths.as_ref().zip(self.model.goal.objective())
        else {
            return Ok(());
        };
        let mut parts = Parts { integers: vec![(self.integer(objective)?, -1)], ..Parts::default() };
        self.weigh(tour, lengths.clone(), &mut parts)?;
        Ok(self.solver.linear(parts.literals, parts.integers, i64::MIN, -constant)?)
    }

    fn resource(&mut self, tour: usize, resource: &Resource) -> Result<()> {
        let (Tour { graph, places, arcs, groups }, model) = (&self.tours[tour], self.model);
        let stops = resource.quantities.iter().zip(places).filter(|it| *it.1 > 0).map(|it| *it.0);
        let (graph, terms) =
            (*graph, Vec::from_iter([Term::Constant(resource.base)].into_iter().chain(stops)));
        let (mut amounts, mut returns, mut is_exact) = (Vec::new(), Vec::new(), resource.is_exact);
        for (arc, group) in (0..).zip(groups) {
            let ([tail, head], own) = (
                arcs[group[0]].0.map(|node| places[node as usize]),
                group.iter().map(|&it| resource.amounts[it]),
            );
            let least = own.clone().min().unwrap_or(0);
            // The depot has no quantity for the return, so the last stop must leave room for it.
            let room = group
                .iter()
                .map(|&it| {
                    model.bounds(resource.quantities[arcs[it].0[1] as usize])[1] - resource.amounts[it]
                })
                .max();
            returns.extend(
                room.filter(|&room| head == 0 && room < model.bounds(terms[tail as usize])[1])
                    .map(|room| (arc, tail, room)),
            );
            is_exact &= head == 0 || own.clone().all(|amount| amount == least);
            amounts.push(if head == 0 { least.max(0) } else { least });
        }
        let quantities = self.integers(&terms)?;
        for (arc, tail, room) in returns {
            self.clause([
                (!self.solver.arc(graph, arc)?).into(),
                Fact::AtMost(quantities[tail as usize], room),
            ])?;
        }
        Ok(self.solver.accumulate(
            graph,
            if is_exact { Growth::Exact } else { Growth::AtLeast },
            &amounts,
            quantities,
        )?)
    }

    /// Adds a weight for each arc of a circuit to a sum. What the arcs of a group have in common is a weight of the graph.
    fn weigh(&mut self, tour: usize, mut weights: Vec<i64>, parts: &mut Parts) -> Result<()> {
        let Tour { graph, arcs, groups, .. } = &self.tours[tour];
        // An objective is then the sum that it seems to be, with no negative weight to hide that.
        let sign = if weights.iter().sum::<i64>() < 0 { -1 } else { 1 };
        let mut common = Vec::new();
        for group in groups {
            let least = group.iter().map(|&arc| sign * weights[arc]).min().unwrap_or(0);
            group.iter().for_each(|&arc| weights[arc] -= sign * least);
            common.push(least);
        }
        parts
            .literals
            .extend(arcs.iter().zip(weights).filter(|it| it.1 != 0).map(|(arc, weight)| (arc.1, weight)));
        parts.integers.push((self.solver.weight(*graph, &common)?, sign));
        Ok(())
    }

    /// Turns the terms that depend on most successors of one tour into a weight of its arcs, and returns the others.
    pub(super) fn weigh_tours(
        &mut self,
        terms: &[(usize, i64)],
        parts: &mut Parts,
    ) -> Result<Vec<(usize, i64)>> {
        let (mut by_tour, mut others) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for &term in terms {
            let slot = &self.slots[term.0];
            let is_small =
                |value: &(i64, _)| value.0.checked_mul(term.1).is_some_and(|it| it.unsigned_abs() < 1 << 36);
            match (slot.tour, &slot.values) {
                (Some(tour), Some(values)) if values.len() > 2 && values.iter().all(is_small) => {
                    by_tour.entry(tour).or_default()
                }
                _ => &mut others,
            }
            .push(term);
        }
        for (tour, terms) in by_tour {
            let Tour { places, arcs, .. } = &self.tours[tour];
            if 2 * terms.len() < places.len() {
                others.extend(terms);
                continue;
            }
            let (numbers, mut weights) =
                (HashMap::<_, _>::from_iter(arcs.iter().map(|arc| arc.1).zip(0usize..)), vec![0; arcs.len()]);
            for (variable, weight) in terms {
                for &(value, literal) in self.slots[variable].values.iter().flat_map(|it| it.iter()) {
                    match numbers.get(&literal) {
                        Some(&arc) => weights[arc] += weight * value,
                        None => parts.literals.extend((value != 0).then_some((literal, weight * value))),
                    }
                }
            }
            self.weigh(tour, weights, parts)?;
        }
        Ok(others)
    }
}
