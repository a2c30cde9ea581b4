//! Orientations, and the constraints on the order of a path, of routes or of a tree.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use secateur::{Error, Graph, Growth, Integer, Solver, Visit};

use crate::circuits::{Cycles, Shape, circuits, paths, routes};
use crate::graphs::{Plain, graphs, round_graphs};
use crate::harness::{Case, Dice, Variable, Variables, check, check_deeply, outlines};
use crate::tree::Tree;

#[derive(Clone, Debug)]
enum Base {
    Cycles(Cycles),
    Tree(Plain),
}

#[derive(Clone, Debug)]
enum Order {
    Precedences(Vec<(u32, u32)>),
    Ancestor(u32, u32),
    Incomparable(u32, u32),
    /// The amounts by arc or by node, and the bounds of the integers. The nodes take those in turn, and so
    /// may share one.
    Accumulate(Growth, Vec<i64>, Vec<(i64, i64)>),
    Loads(Vec<i64>, Vec<(i64, i64)>),
}

/// Its free variables are the arcs of the orientation, a path's start, and the accumulated quantities.
#[derive(Debug)]
struct Ordered {
    base: Base,
    orders: Vec<Order>,
}

impl Base {
    fn graph(&self) -> &Plain {
        match self {
            Self::Cycles(Cycles { graph, .. }) | Self::Tree(graph) => graph,
        }
    }

    fn tree(graph: Plain) -> Tree {
        Tree { graph, trees: vec![1, 2, 3], degrees: Vec::new(), weights: None }
    }
}

fn integers(solver: &mut Solver, bounds: &[(i64, i64)]) -> Result<Vec<Integer>, Error> {
    bounds.iter().map(|&(min, max)| solver.integer(min, max)).collect()
}

impl Case for Ordered {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let Variables { mut free, mut derived } = match &self.base {
            Base::Cycles(cycles) => cycles.post(solver)?,
            Base::Tree(graph) => Base::tree(graph.clone()).post(solver)?,
        };
        let (graph, nodes) = (Graph::from_index(0), self.base.graph().nodes as usize);
        for order in &self.orders {
            match *order {
                Order::Precedences(ref pairs) => solver.precedences(graph, pairs.iter().copied())?,
                Order::Ancestor(a, b) => solver.ancestor(graph, a, b)?,
                Order::Incomparable(a, b) => solver.incomparable(graph, a, b)?,
                Order::Accumulate(growth, ref amounts, ref bounds) => {
                    let quantities = integers(solver, bounds)?;
                    solver.accumulate(
                        graph,
                        growth,
                        amounts,
                        quantities.iter().copied().cycle().take(nodes),
                    )?;
                    free.extend(quantities.into_iter().map(Variable::from));
                }
                Order::Loads(ref demands, ref bounds) => {
                    let loads = integers(solver, bounds)?;
                    solver.subtree_loads(graph, demands, loads.iter().copied().cycle().take(nodes))?;
                    derived.extend(loads.into_iter().map(Variable::from));
                }
            }
        }
        let orientation = solver.orientation(graph)?;
        free.splice(
            ..self.base.graph().arcs.len(),
            self.base.graph().oriented().arc_variables(solver, orientation),
        );
        Ok(Variables { free, derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (edges, nodes) = (self.base.graph().arcs.len(), self.base.graph().nodes as usize);
        let count = if self.base.graph().directed { edges } else { 2 * edges };
        let (arcs, mut rest) = free.split_at(count);
        // An edge is used one way, and a loop forwards.
        let is_loop = |edge: usize| self.base.graph().arcs[edge].0 == self.base.graph().arcs[edge].1;
        (edges..count)
            .all(|back| arcs[back] == 0 || arcs[back - edges] == 0 && !is_loop(back - edges))
            .then_some(())?;
        let graph = self.base.graph().oriented();
        let chosen = graph.chosen(arcs);
        let (mut derived, mut start, mut depot) = (Vec::new(), 0, None);
        match &self.base {
            Base::Tree(_) => derived = Base::tree(graph.clone()).holds(arcs)?,
            Base::Cycles(cycles) => {
                let extra = usize::from(matches!(cycles.shape, Shape::Path { .. }));
                derived
                    .extend(Cycles { graph: graph.clone(), ..cycles.clone() }.holds(&free[..count + extra])?);
                (start, rest) = (rest.first().map_or(0, |&start| start as u32), &rest[extra..]);
                depot = if let Shape::Routes { depot, .. } = cycles.shape { Some(depot) } else { None };
            }
        }
        // In a tree, the way from a node to its root.
        let way_up = |node| chosen.clone().walk(node, None);
        for order in &self.orders {
            let holds = match *order {
                Order::Precedences(ref pairs) => {
                    let path = chosen.as_path(start)?;
                    let place = |node| path.iter().position(|&other| other == node);
                    pairs.iter().all(|&(a, b)| place(a).zip(place(b)).is_none_or(|(a, b)| a < b))
                }
                Order::Ancestor(a, b) => way_up(b).contains(&a),
                Order::Incomparable(a, b) => !way_up(b).contains(&a) && !way_up(a).contains(&b),
                Order::Accumulate(growth, ref amounts, _) => {
                    graph.arcs.iter().enumerate().all(|(arc, &(tail, head))| {
                        let (before, after) =
                            if matches!(self.base, Base::Tree(_)) { (head, tail) } else { (tail, head) };
                        let quantity = |node: u32| i128::from(rest[node as usize % rest.len()]);
                        let wait = quantity(after) - quantity(before) - i128::from(amounts[arc % edges]);
                        arcs[arc] == 0
                            || tail == head
                            || Some(head) == depot
                            || wait == 0
                            || wait > 0 && growth == Growth::AtLeast
                    })
                }
                Order::Loads(ref demands, ref bounds) => {
                    let load = |node| {
                        (0..nodes)
                            .filter(|&below| way_up(below as u32).contains(&node))
                            .try_fold(0, |load: i64, below| load.checked_add(demands[below]))
                    };
                    let loads: Vec<i64> = (0..nodes as u32).map(load).collect::<Option<_>>()?;
                    derived.extend(&loads[..bounds.len()]);
                    (0..nodes).all(|node| loads[node] == loads[node % bounds.len()])
                        && loads.iter().zip(bounds).all(|(load, &(min, max))| (min..=max).contains(load))
                }
            };
            holds.then_some(())?;
        }
        Some(derived)
    }

    fn is_exact(&self) -> bool {
        false
    }
}

/// Halves the arcs of an undirected graph, since its orientation doubles them.
fn orientable(graphs: impl Strategy<Value = Plain> + 'static) -> impl Strategy<Value = Plain> {
    graphs.prop_map(|mut graph| {
        graph.arcs.truncate(if graph.directed { usize::MAX } else { graph.arcs.len().div_ceil(2) + 1 });
        graph
    })
}

fn node_pairs(nodes: u32, most: usize) -> impl Strategy<Value = Vec<(u32, u32)>> {
    vec((0..nodes, 0..nodes), 1..=most).prop_map(|pairs| pairs.into_iter().filter(|(a, b)| a != b).collect())
}

fn trees(most_nodes: u32, most_arcs: usize) -> impl Strategy<Value = Base> {
    orientable(graphs(most_nodes, most_arcs, 2)).prop_map(|mut graph| {
        graph.arcs.iter_mut().take(1).for_each(|arc| *arc = (0, 0));
        Base::Tree(graph)
    })
}

#[test]
fn an_orientation_follows_each_shape() {
    let graphs = || orientable(round_graphs(4, 10).prop_map(|graph| Plain { directed: false, ..graph }));
    let cycles = prop_oneof![paths(graphs()), circuits(graphs()), routes(graphs())].prop_map(Base::Cycles);
    check(
        400,
        prop_oneof![3 => cycles, 1 => trees(4, 10)].prop_map(|base| Ordered { base, orders: Vec::new() }),
    );
}

#[test]
fn precedences_are_sound() {
    let cases = paths(orientable(round_graphs(6, 11))).prop_flat_map(|path| {
        node_pairs(path.graph.nodes, 5).prop_map(move |pairs| Ordered {
            base: Base::Cycles(path.clone()),
            orders: vec![Order::Precedences(pairs)],
        })
    });
    check(500, cases);
}

#[test]
fn ancestors_and_incomparable_nodes_are_sound() {
    let cases = trees(5, 12).prop_flat_map(|base| {
        (node_pairs(base.graph().nodes, 2), any::<[bool; 2]>()).prop_map(move |(pairs, kinds)| {
            let order =
                |((a, b), related)| if related { Order::Ancestor(a, b) } else { Order::Incomparable(a, b) };
            Ordered { base: base.clone(), orders: pairs.into_iter().zip(kinds).map(order).collect() }
        })
    });
    check(600, cases);
}

/// So many nodes share an integer.
fn accumulations(sharing: u32) -> impl Strategy<Value = Ordered> {
    let graphs = || orientable(round_graphs(4, 7));
    let bases = prop_oneof![
        paths(graphs()).prop_map(Base::Cycles),
        routes(graphs()).prop_map(Base::Cycles),
        trees(4, 7)
    ];
    (bases, select(&[Growth::Exact, Growth::AtLeast]), -1..=0i64).prop_flat_map(
        move |(base, growth, least)| {
            let bounds = vec(
                (0..3i64, 0..3i64).prop_map(|(min, more)| (min, min + more)),
                base.graph().nodes.div_ceil(sharing) as usize,
            );
            (vec(least..=2, base.graph().arcs.len()), bounds).prop_map(move |(amounts, bounds)| Ordered {
                base: base.clone(),
                orders: vec![Order::Accumulate(growth, amounts, bounds)],
            })
        },
    )
}

#[test]
fn accumulated_quantities_are_sound() {
    check(500, accumulations(1));
}

/// Each integer lies at one end of the 64-bit range or at 0, and an amount may bridge those.
#[test]
fn quantities_at_the_ends_of_the_range_are_sound() {
    let cases = (accumulations(1), any::<u64>()).prop_map(|(mut case, seed)| {
        let ([Order::Accumulate(_, amounts, bounds)], mut dice) = (&mut case.orders[..], Dice(seed)) else {
            unreachable!()
        };
        let (places, steps) = (1 + dice.below(3), 1 + dice.below(3));
        let shifts = [[i64::MAX - 4, 0, i64::MIN], [i64::MIN, 0, i64::MAX - 4]][dice.below(2)];
        for (min, max) in bounds {
            let shift = shifts[dice.below(places)];
            (*min, *max) = (*min + shift, *max + shift);
        }
        amounts.iter_mut().for_each(|amount| *amount += [0, i64::MAX - 2, i64::MIN + 1][dice.below(steps)]);
        case
    });
    check(400, cases);
}

#[test]
fn loads_at_the_end_of_the_range_are_sound() {
    let cases = trees(4, 9).prop_flat_map(|base| {
        let demands = vec(select(&[0, 1, 2, 1 << 62, i64::MAX - 2]), base.graph().nodes as usize);
        let bounds = vec(select(&[(i64::MIN, i64::MAX), (0, i64::MAX - 1)]), base.graph().nodes as usize);
        (demands, bounds).prop_map(move |(demands, bounds)| Ordered {
            base: base.clone(),
            orders: vec![Order::Loads(demands, bounds)],
        })
    });
    check(200, cases);
}

/// Any node can be a route alone, so it is the fleet's capacity that decides.
#[test]
fn a_tight_fleet_is_sound() {
    let (demands, capacities) = (vec(select(&[1, 1, 2]), 3), vec(select(&[2, 2, 3]), 3));
    let cases = (demands, capacities, 0..=1i64, select(&[Visit::All, Visit::All, Visit::Chosen]));
    let cases = cases.prop_map(|(demands, capacities, start, visit)| {
        let arcs: Vec<_> = (1..4).flat_map(|node| [(0, node), (node, 0), (node, 1 + node % 3)]).collect();
        let amounts = arcs.iter().map(|&(_, head)| demands[(head as usize + 2) % 3]).collect();
        let routes = Cycles {
            graph: Plain { directed: true, nodes: 4, arcs },
            shape: Shape::Routes { depot: 0, counts: (0, 3) },
            visit,
            weights: Vec::new(),
        };
        let bounds =
            [(0, start)].into_iter().chain(capacities.iter().map(|&capacity| (1, capacity))).collect();
        Ordered {
            base: Base::Cycles(routes),
            orders: vec![Order::Accumulate(Growth::AtLeast, amounts, bounds)],
        }
    });
    check(100, cases);
}

#[test]
fn subtree_loads_are_sound() {
    let cases = trees(5, 12).prop_flat_map(|base| {
        let nodes = base.graph().nodes as usize;
        (vec(0..4i64, nodes), vec((-2..3i64, 3..9i64), nodes)).prop_map(move |(demands, bounds)| Ordered {
            base: base.clone(),
            orders: vec![Order::Loads(demands, bounds)],
        })
    });
    check(600, cases);
}

/// A path from the first node, which may end anywhere or only at the last.
fn long_path(dice: &mut Dice, nodes: u32, chords: usize) -> Base {
    let ends = [vec![nodes - 1], Vec::new()][dice.below(4) / 3].clone();
    let (shape, visit) =
        (Shape::Path { starts: vec![0], ends }, [Visit::Chosen, Visit::All][dice.below(4) / 3]);
    Base::Cycles(Cycles {
        graph: Plain::chorded(dice, true, nodes, chords),
        shape,
        visit,
        weights: Vec::new(),
    })
}

/// One of two nodes must be a root.
fn deep_tree(dice: &mut Dice, nodes: u32, chords: usize) -> Base {
    let mut graph = Plain::chorded(dice, true, nodes, chords);
    graph.arcs.extend([(0, 0), (nodes / 2, nodes / 2)]);
    Base::Tree(graph)
}

/// Checks the orders, which are rolled with the chosen arcs of one solution of the shape at hand.
fn check_orders_deeply(
    count: u32,
    base: fn(&mut Dice) -> Base,
    orders: fn(&mut Dice, &Plain, Plain) -> Vec<Order>,
) {
    let fallbacks = check_deeply(count, |dice| {
        let bare = Ordered { base: base(dice), orders: Vec::new() };
        let (outlines, graph) = (outlines(&bare), bare.base.graph());
        let chosen = graph.chosen(&outlines[dice.below(outlines.len())]);
        let orders = orders(dice, graph, chosen);
        (Ordered { orders, ..bare }, outlines)
    });
    assert_eq!(fallbacks, 0);
}

#[test]
fn precedences_explain_dead_ends_and_cycles_of_pairs() {
    check_orders_deeply(
        60,
        |dice| long_path(dice, 8, 24),
        |dice, _, _| {
            let mut inner = Vec::from_iter(1..7);
            dice.shuffle(&mut inner);
            let pairs = (0..3 + dice.below(6)).map(|_| (dice.below(6), dice.below(6)));
            let pairs = pairs.filter(|(a, b)| a != b).map(|(a, b)| (inner[a.min(b)], inner[a.max(b)]));
            vec![Order::Precedences(pairs.collect())]
        },
    );
}

#[test]
fn ancestors_and_incomparable_nodes_explain_long_ways_up() {
    check_orders_deeply(
        30,
        |dice| deep_tree(dice, 7, 7),
        |dice, _, _| {
            let (a, step) = (dice.below(7) as u32, 1 + dice.below(6) as u32);
            vec![[Order::Ancestor, Order::Incomparable, Order::Incomparable][dice.below(3)](
                a,
                (a + step) % 7,
            )]
        },
    );
}

#[test]
fn subtree_loads_follow_single_changes() {
    check_orders_deeply(
        30,
        |dice| deep_tree(dice, 7, 7),
        |dice, _, _| {
            let demands = (0..7).map(|_| dice.below(4) as i64).collect();
            let bounds = (0..7 - dice.below(4) / 3).map(|_| (0, 6 + dice.below(20) as i64)).collect();
            vec![Order::Loads(demands, bounds)]
        },
    );
}

#[test]
fn nodes_may_share_an_accumulated_quantity() {
    check(300, accumulations(2));
    check_orders_deeply(
        30,
        |dice| if dice.below(2) == 0 { long_path(dice, 5, 8) } else { deep_tree(dice, 5, 4) },
        |dice, graph, chosen| {
            let (growth, least) = ([Growth::Exact, Growth::AtLeast][dice.below(2)], -(dice.below(2) as i64));
            let amount = |arc| if chosen.arcs.contains(arc) { 0 } else { least + dice.below(3) as i64 };
            vec![Order::Accumulate(growth, graph.arcs.iter().map(amount).collect(), vec![(0, 3); 3])]
        },
    );
}

/// So few routes are allowed that they must be nearly full.
#[test]
fn a_fleet_with_little_to_spare_explains_its_waste() {
    check_orders_deeply(
        20,
        |dice| {
            let (most, visit) = [(1, Visit::Chosen), (2, Visit::Chosen), (2, Visit::All)][dice.below(3)];
            let shape = Shape::Routes { depot: 0, counts: (1, most) };
            Base::Cycles(Cycles { graph: Plain::complete(true, 5), shape, visit, weights: Vec::new() })
        },
        |dice, graph, _| {
            let amounts = graph.arcs.iter().map(|_| 1 + dice.below(8) as i64 / 7).collect();
            let bounds =
                vec![(0, 0), (1, 1 + dice.below(3) as i64), (1, 2 + dice.below(2) as i64), (1, 3), (1, 3)];
            vec![Order::Accumulate(Growth::AtLeast, amounts, bounds)]
        },
    );
}
