//! `connected`, `strongly_connected`, `reachable`, `acyclic` and `steiner_tree`.

use proptest::prelude::*;
use secateur::{Characteristic, Effort, Error, Fact, Graph, Relation, Solver};

use crate::costs::dot;
use crate::degrees::Degrees;
use crate::graphs::{Plain, round_graphs};
use crate::harness::{
    Case, Dice, States, Variable, Variables, assume, check, check_one, fact, seeds, solver, states,
};

/// How the chosen nodes hang together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    Connected,
    Strong,
    From(u32),
    Acyclic,
    Tree,
    /// One component at most, as a characteristic.
    OneComponent,
    OneStrongComponent,
}

impl Span {
    /// The graph, with the direction that the constraint needs.
    pub fn fit(self, graph: Plain) -> Plain {
        let is_strong = matches!(self, Self::Strong | Self::OneStrongComponent);
        Plain { directed: is_strong || graph.directed && self != Self::Tree, ..graph }
    }

    pub fn post(self, solver: &mut Solver, graph: Graph) -> Result<(), Error> {
        let characteristic = match self {
            Self::Connected => return solver.connected(graph),
            Self::Strong => return solver.strongly_connected(graph),
            Self::From(root) => return solver.reachable(graph, root),
            Self::Acyclic => return solver.acyclic(graph),
            Self::Tree => return solver.steiner_tree(graph),
            Self::OneComponent => Characteristic::Components,
            Self::OneStrongComponent => Characteristic::StrongComponents,
        };
        let one = solver.integer(1, 1)?;
        solver.characteristic(graph, characteristic, Relation::AtMost, one)
    }

    /// For each node, whether the arcs allow it beside `first`.
    fn joined(self, arcs: &Plain, first: u32) -> Vec<bool> {
        match self {
            Self::Acyclic => vec![true; arcs.nodes as usize],
            Self::From(root) => arcs.reached(root),
            Self::Strong | Self::OneStrongComponent => arcs
                .reached(first)
                .into_iter()
                .zip(arcs.turned().reached(first))
                .map(|(a, b)| a && b)
                .collect(),
            _ => arcs.undirected().reached(first),
        }
    }

    /// The definition, on the values of the arcs and then of the nodes.
    pub fn holds(self, graph: &Plain, values: &[i64]) -> bool {
        let nodes = &values[graph.arcs.len()..];
        let has_ends = |(&(a, b), &arc): (&(u32, u32), &i64)| arc <= nodes[a as usize].min(nodes[b as usize]);
        if !graph.arcs.iter().zip(values).all(has_ends) {
            return false;
        }
        let (chosen, first) = (graph.chosen(values), nodes.iter().position(|&node| node == 1));
        let is_joined =
            |first| self.joined(&chosen, first as u32).iter().zip(nodes).all(|(&is, &node)| is || node == 0);
        first.is_none_or(is_joined)
            && match self {
                Self::From(root) => nodes[root as usize] == 1,
                Self::Acyclic => chosen.is_acyclic(),
                Self::Tree => first.is_none() || chosen.arcs.len() as i64 == nodes.iter().sum::<i64>() - 1,
                Self::OneComponent | Self::OneStrongComponent => chosen.ends() == nodes,
                Self::Connected | Self::Strong => true,
            }
    }

    /// Whether a partial state has a solution. More arcs never part nodes, and fewer never make a cycle.
    fn is_feasible(self, graph: &Plain, states: &States) -> bool {
        let nodes = &states[graph.arcs.len()..];
        let is_out = |node: u32| nodes[node as usize] == Some(false);
        let sure = graph.chosen(&Vec::from_iter(states.iter().map(|&state| (state == Some(true)).into())));
        let arcs = graph
            .arcs
            .iter()
            .zip(states)
            .filter(|&(&(a, b), &arc)| arc != Some(false) && !is_out(a) && !is_out(b));
        let (possible, ends) = (Plain { arcs: arcs.map(|(&arc, _)| arc).collect(), ..*graph }, sure.ends());
        let is_needed = |&node: &u32| {
            nodes[node as usize] == Some(true) || ends[node as usize] == 1 || self == Self::From(node)
        };
        let mut needed = (0..graph.nodes).filter(is_needed);
        let Some(joined) = needed.clone().next().map(|first| self.joined(&possible, first)) else {
            return true;
        };
        needed.all(|node| joined[node as usize] && !is_out(node))
            && (!matches!(self, Self::Acyclic | Self::Tree) || sure.is_acyclic())
    }
}

/// Factors for the arcs and then the nodes, and the range of their sum.
pub type Limited = (Vec<i64>, (i64, i64));

/// Its free variables are the arcs and the nodes.
#[derive(Clone, Debug)]
pub struct Joined {
    pub graph: Plain,
    pub span: Span,
    pub terminals: Vec<u32>,
    pub degrees: Option<Degrees>,
    pub sums: Vec<Limited>,
    pub weights: Vec<Limited>,
}

impl Joined {
    pub fn bare(graph: Plain, span: Span) -> Self {
        let (terminals, degrees, sums, weights) = Default::default();
        Self { graph: span.fit(graph), span, terminals, degrees, sums, weights }
    }
}

impl Case for Joined {
    /// The totals of the weights come last.
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.graph.post(solver)?;
        self.span.post(solver, graph)?;
        let literals = self.graph.literals(solver, graph);
        for &node in &self.terminals {
            solver.clause([solver.node(graph, node)?.into()])?;
        }
        let mut derived =
            self.degrees.as_ref().map_or(Ok(Vec::new()), |degrees| degrees.post(solver, graph))?;
        for (factors, (min, max)) in &self.sums {
            solver.linear(literals.iter().copied().zip(factors.iter().copied()), [], *min, *max)?;
        }
        for (weights, (min, max)) in &self.weights {
            let total = solver.weight(graph, weights)?;
            solver.clause([Fact::AtLeast(total, *min)])?;
            solver.clause([Fact::AtMost(total, *max)])?;
            derived.push(total.into());
        }
        Ok(Variables { free: literals.into_iter().map(Variable::from).collect(), derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let is_chosen = |node: usize| free[self.graph.arcs.len() + node] == 1;
        let has_terminals = self.terminals.iter().all(|&node| is_chosen(node as usize));
        (has_terminals && self.span.holds(&self.graph, free)).then_some(())?;
        let total = |(factors, (min, max)): &Limited| {
            Some(dot(factors, free)).filter(|sum| (min..=max).contains(&sum))
        };
        self.sums.iter().try_for_each(|sum| total(sum).map(drop))?;
        let degrees =
            self.degrees.as_ref().map_or(Some(Vec::new()), |it| it.hold(&self.graph.chosen(free), is_chosen));
        degrees?.into_iter().map(Some).chain(self.weights.iter().map(total)).collect()
    }

    fn is_exact(&self) -> bool {
        let is_counted = matches!(self.span, Span::OneComponent | Span::OneStrongComponent);
        !is_counted && self.degrees.is_none() && self.sums.is_empty() && self.weights.is_empty()
    }
}

fn check_exact(span: fn(u32) -> Span) {
    let cases = (round_graphs(5, 6), 0..60u32).prop_map(move |(graph, root)| {
        let span = span(root % graph.nodes);
        Joined::bare(graph, span)
    });
    check(100, cases);
}

#[test]
fn connected_is_arc_consistent() {
    check_exact(|_| Span::Connected);
}

#[test]
fn strongly_connected_is_arc_consistent() {
    check_exact(|_| Span::Strong);
}

#[test]
fn reachable_is_arc_consistent() {
    check_exact(Span::From);
}

#[test]
fn acyclic_is_arc_consistent() {
    check_exact(|_| Span::Acyclic);
}

#[test]
fn a_steiner_tree_is_arc_consistent() {
    check_exact(|_| Span::Tree);
}

#[test]
fn a_graph_without_nodes_has_one_solution() {
    use Span::*;
    for span in [Connected, Strong, Acyclic, Tree, OneComponent, OneStrongComponent] {
        for directed in [false, true] {
            let empty = Joined::bare(Plain { directed, nodes: 0, arcs: Vec::new() }, span);
            assert_eq!(check_one(&Joined { weights: vec![(Vec::new(), (0, 0))], ..empty }, 0), 1, "{span:?}");
        }
    }
}

#[test]
fn on_larger_graphs_just_the_values_that_have_a_solution_are_left() {
    for seed in seeds(100) {
        let (dice, mut solver) = (&mut Dice(seed), solver());
        let span =
            [Span::Connected, Span::Strong, Span::From(3), Span::Acyclic, Span::Tree][seed as usize % 5];
        let (directed, nodes) = (dice.below(3) > 0, 8 + dice.below(8));
        let plain = span.fit(Plain::random(dice, directed, nodes, 2 * nodes));
        let graph = plain.post(&mut solver).unwrap();
        span.post(&mut solver, graph).unwrap();
        solver.seal().unwrap();
        let literals = plain.literals(&solver, graph);
        let (mut given, mut facts) = (vec![None; literals.len()], Vec::new());
        for _ in 0..10 {
            assert!(assume(&mut solver, &facts, Effort::Full), "seed {seed}");
            let found = states(&solver, &literals);
            let open = Vec::from_iter((0..given.len()).filter(|&place| given[place].is_none()));
            for (&place, value) in open.iter().flat_map(|place| [(place, false), (place, true)]) {
                given[place] = Some(value);
                assert_eq!(
                    found[place] != Some(!value),
                    span.is_feasible(&plain, &given),
                    "seed {seed}, {place}"
                );
                given[place] = None;
            }
            let open = Vec::from_iter(open.into_iter().filter(|&place| found[place].is_none()));
            let Some(&place) = open.get(dice.below(open.len())) else { break };
            let value = dice.below(3) > usize::from(place < plain.arcs.len() && span != Span::Acyclic);
            (given[place], facts) = (Some(value), vec![fact(literals[place], value)]);
        }
    }
}

/// The closure takes its targets 64 at a time.
#[test]
fn arcs_that_close_a_cycle_are_found_among_hundreds_of_components() {
    for (seed, is_counted) in seeds(6).zip([false, true].into_iter().cycle()) {
        let (dice, mut solver, nodes) = (&mut Dice(seed), solver(), 300);
        let mut names = Vec::from_iter(0..nodes as u32);
        dice.shuffle(&mut names);
        let mut arcs = Vec::new();
        for tail in (0..nodes - 1).flat_map(|tail| [tail; 2]) {
            let head = tail + 1 + dice.below(12.min(nodes - 1 - tail));
            arcs.push((names[tail], names[head]));
            arcs.extend((is_counted && head == tail + 1).then_some((names[head], names[tail])));
        }
        let sure = Plain { directed: true, nodes: nodes as u32, arcs: arcs.clone() };
        for head in (0..nodes).flat_map(|head| [head; 3]) {
            let far = [12, 40, nodes][dice.below(3)];
            arcs.push((names[(head + 1 + dice.below(far - 1)) % nodes], names[head]));
        }
        let (plain, reached) =
            (Plain { arcs, ..sure }, Vec::from_iter((0..sure.nodes).map(|it| sure.reached(it))));
        let leads = |from: u32, to: u32| reached[from as usize][to as usize];
        let graph = plain.post(&mut solver).unwrap();
        if is_counted {
            let firsts =
                (0..sure.nodes).filter(|&node| !(0..node).any(|it| leads(it, node) && leads(node, it)));
            let count = solver.integer(firsts.count() as i64, 999).unwrap();
            solver.characteristic(graph, Characteristic::StrongComponents, Relation::AtLeast, count).unwrap();
        } else {
            solver.acyclic(graph).unwrap();
        }
        solver.seal().unwrap();
        let literals = plain.literals(&solver, graph);
        let (chosen, open) = literals[..plain.arcs.len()].split_at(sure.arcs.len());
        assert!(assume(&mut solver, &Vec::from_iter(chosen.iter().map(|&arc| arc.into())), Effort::Full));
        let closes = |&(tail, head): &(u32, u32)| leads(head, tail) && !leads(tail, head);
        let others = &plain.arcs[chosen.len()..];
        let targets =
            std::collections::BTreeSet::from_iter(others.iter().filter(|arc| closes(arc)).map(|arc| arc.0));
        assert!(targets.len() > 128, "seed {seed}");
        let expected = Vec::from_iter(others.iter().map(|arc| closes(arc).then_some(false)));
        assert!(states(&solver, open) == expected, "seed {seed}");
    }
}
