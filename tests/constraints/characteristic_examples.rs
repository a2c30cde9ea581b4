//! Small cases of the characteristics, among them those of Beldiceanu, Petit and Rochart (2005) with their repairs.

use Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use proptest::prelude::*;
use secateur::{Characteristic, Effort, Fact, Generator, Integer, Literal, Outcome, Relation, Solver};

use crate::characteristic_bounds::bounds;
use crate::characteristics::ALL;
use crate::comparisons::Compared;
use crate::graphs::Plain;
use crate::harness::{Dice, States, assume, check, fact, solution_count, solver, states};

/// A directed graph in some state, with nodes from 1: `1>2` is an open arc, `1>2!` a chosen one, and `1!` a chosen node.
#[derive(Debug)]
struct Partial {
    graph: Plain,
    given: States,
}

fn partial(text: &str) -> Partial {
    let (mut arcs, mut given, mut chosen) = (Vec::new(), Vec::new(), Vec::new());
    for word in text.split_whitespace() {
        let node = |place: usize| u32::from(word.as_bytes()[place] - b'1');
        if word.contains('>') {
            arcs.push((node(0), node(2)));
            given.push(word.ends_with('!').then_some(true));
        } else {
            chosen.push(node(0));
        }
    }
    let nodes = arcs.iter().map(|&(tail, head)| tail.max(head) + 1).max().unwrap_or(0);
    given.extend((0..nodes).map(|node| chosen.contains(&node).then_some(true)));
    Partial { graph: Plain { directed: true, nodes, arcs }, given }
}

impl Partial {
    fn bounds(&self, characteristic: Characteristic) -> (i64, i64) {
        bounds(&self.graph, &self.given, characteristic).unwrap()
    }

    fn post<const N: usize>(
        &self,
        all: [Characteristic; N],
    ) -> (Solver<'static>, Vec<Literal>, [Integer; N]) {
        let mut solver = solver();
        let graph = self.graph.post(&mut solver).unwrap();
        let counts = all.map(|characteristic| {
            let count = solver.integer(0, 99).unwrap();
            solver.characteristic(graph, characteristic, Relation::Equal, count).map(|()| count).unwrap()
        });
        let literals = self.graph.literals(&solver, graph);
        for (&literal, state) in literals.iter().zip(&self.given) {
            state.iter().for_each(|&holds| solver.clause([fact(literal, holds)]).unwrap());
        }
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        (solver, literals, counts)
    }

    /// The values that a characteristic takes in some solution.
    fn values(&self, characteristic: Characteristic) -> Vec<i64> {
        let (mut solver, _, [count]) = self.post([characteristic]);
        let exactly = |value| [Fact::AtLeast(count, value), Fact::AtMost(count, value)];
        (0..12).filter(|&value| solver.solve(exactly(value)) == Ok(Outcome::Feasible)).collect()
    }

    /// A letter for each arc and then for each node, once the characteristic lies within `range`: True, False or Unknown.
    fn within(&self, characteristic: Characteristic, (low, high): (i64, i64)) -> String {
        let (mut solver, literals, [count]) = self.post([characteristic]);
        assert!(assume(&mut solver, &[Fact::AtLeast(count, low), Fact::AtMost(count, high)], Effort::Full));
        let letter = |state: Option<bool>| state.map_or('U', |holds| if holds { 'T' } else { 'F' });
        let mut letters = String::from_iter(states(&solver, &literals).into_iter().map(letter));
        letters.insert(self.graph.arcs.len(), ' ');
        letters
    }

    fn at_lower_bound(&self, characteristic: Characteristic, bound: i64) -> String {
        assert_eq!(self.bounds(characteristic).0, bound);
        self.within(characteristic, (0, bound))
    }
}

#[test]
fn the_empty_graph_counts_nothing() {
    for characteristic in ALL {
        assert_eq!(partial("").values(characteristic), [0]);
        assert_eq!(partial("1>2 2>2").bounds(characteristic).0, 0);
    }
    assert_eq!(partial("1>2 2>2").within(Components, (0, 0)), "FF FF");
}

#[test]
fn a_node_with_a_loop_is_neither_sink_nor_source() {
    assert_eq!([Sinks, Sources].map(|it| partial("1>1").bounds(it)), [(0, 0); 2]);
    assert_eq!([Sinks, Sources].map(|it| partial("1>2! 2>2!").bounds(it)), [(0, 0), (1, 1)]);
}

#[test]
fn the_values_of_nodes_and_strong_components_have_gaps() {
    assert_eq!(partial("1>2").values(Nodes), [0, 2]);
    assert_eq!(partial("1>2 2>3 3>1 1! 2! 3!").values(StrongComponents), [1, 3]);
}

#[test]
fn the_only_neighbour_of_a_chosen_node_is_chosen() {
    assert_eq!(partial("1>2 2>1 2!").within(Arcs, (0, 99)), "UU TT");
}

#[test]
fn a_chosen_node_needs_the_strong_component_of_a_neighbour_too() {
    assert_eq!(partial("1>3 2>3 3!").bounds(StrongComponents), (2, 3));
}

#[test]
fn the_most_strong_components_close_no_cycle() {
    let path = partial("1>2! 2>3! 3>1");
    assert_eq!(path.bounds(StrongComponents), (1, 3));
    assert_eq!(path.within(StrongComponents, (3, 3)), "TTF TTT");
}

#[test]
fn the_fewest_arcs_come_from_a_maximum_matching_and_not_a_maximal_one() {
    assert_eq!(partial("2>3 1>2 3>4 1! 2! 3! 4!").at_lower_bound(Arcs, 2), "FTT TTTT");
}

#[test]
fn turans_bound_is_not_applied_to_other_graphs() {
    let (solver, _, counts) = partial("1>2!").post(ALL);
    assert_eq!(counts.map(|count| solver.bounds(count).unwrap()), [1, 2, 1, 2, 1, 1].map(|it| (it, it)));

    for relation in [None, Some(Relation::Less)] {
        let mut solver = crate::harness::solver();
        let graph = solver.generate(Generator::Clique, 2).unwrap();
        for (characteristic, value) in [(Arcs, 1), (StrongComponents, 2)] {
            let count = solver.integer(value, value).unwrap();
            solver.characteristic(graph, characteristic, Relation::Equal, count).unwrap();
        }
        if let Some(relation) = relation {
            let integers = [0; 2].map(|_| solver.integer(0, 1).unwrap());
            solver.compare_ends(graph, integers, relation).unwrap();
        }
        solver.seal().unwrap();
        assert_eq!(solution_count(&mut solver), 2);
    }
}

#[test]
fn the_fewest_nodes_lie_in_the_packed_sets() {
    // The neighbours of 1 are packed. Those of 2 overlap them, so 5 is no use.
    assert_eq!(partial("1>3 1>4 2>3 2>4 2>5 5>6 1! 2!").at_lower_bound(Nodes, 3), "UUUUFF TTUUFF");
}

#[test]
fn the_smallest_sets_are_packed_first() {
    let sets = partial("1>4 1>5 1>6 2>4 2>7 3>5 3>8 1! 2! 3!");
    assert_eq!(sets.at_lower_bound(Nodes, 5), "UUFUUUU TTTUUFUU");
}

#[test]
fn sets_that_all_overlap_are_counted_by_their_degrees() {
    let triangle = partial("1>4 1>5 2>5 2>6 3>6 3>4 4>7 1! 2! 3!");
    assert_eq!(triangle.at_lower_bound(Nodes, 5), "UUUUUUF TTTUUUF");
    assert_eq!(triangle.at_lower_bound(StrongComponents, 5), "UUUUUUF TTTUUUF");
}

#[test]
fn the_fewest_strong_components_hold_a_chosen_node_or_lie_in_a_packed_set() {
    assert_eq!(partial("1>2 2>1 2>3 1!").at_lower_bound(StrongComponents, 1), "TTF TTF");
    let packed = partial("1>3 1>4 2>3 2>4 2>5 5>6 1! 2!");
    assert_eq!(packed.at_lower_bound(StrongComponents, 3), "UUUUFF TTUUFF");
}

#[test]
fn the_fewest_strong_components_keep_what_holds_two_chosen_nodes_together() {
    let ring = partial("1>2 2>3 2>4 4>3 3>5 5>1 6>6! 6>1 5>7 7>7! 1! 3!");
    assert_eq!(ring.at_lower_bound(StrongComponents, 3), "TUUUTTTUUT TTTUTTT");
}

#[test]
fn one_strong_component_has_no_arc_between_two_possible_ones() {
    assert_eq!(partial("1>1 1>2 2>2").within(StrongComponents, (0, 1)), "UFU UU");
}

#[test]
fn the_fewest_sinks_leave_out_dead_ends_and_take_only_exits() {
    for (characteristic, text) in [(Sinks, "1>2 1>3 3>1 3>3 1!"), (Sources, "2>1 3>1 1>3 3>3 1!")] {
        assert_eq!(partial(text).at_lower_bound(characteristic, 0), "FTUU TFT");
    }
}

#[test]
fn a_count_that_differs_from_an_integer_removes_its_only_value() {
    let mut solver = solver();
    let graph = Plain::from_successors("2 1").post(&mut solver).unwrap();
    let other = solver.integer_with_values(&[0, 1, 2]).unwrap();
    solver.characteristic(graph, Components, Relation::NotEqual, other).unwrap();
    solver.seal().unwrap();
    let (one, node) = (solver.equals(other, 1).unwrap(), solver.node(graph, 0).unwrap());
    assert!(assume(&mut solver, &[], Effort::Full) && solver.state(one) == Ok(None));
    assert!(assume(&mut solver, &[node.into()], Effort::Full) && solver.state(one) == Ok(Some(false)));
}

/// The clique of equal integers, and an integer for each of some characteristics.
fn equalities<const N: usize>(
    domains: &[&[i64]],
    all: [Characteristic; N],
) -> (Solver<'static>, [Integer; N]) {
    let mut solver = solver();
    let graph = solver.generate(Generator::Clique, domains.len() as u32).unwrap();
    let integers = Vec::from_iter(domains.iter().map(|values| solver.integer_with_values(values).unwrap()));
    solver.compare_ends(graph, integers, Relation::Equal).unwrap();
    let counts = all.map(|characteristic| {
        let count = solver.integer(0, 99).unwrap();
        solver.characteristic(graph, characteristic, Relation::Equal, count).map(|()| count).unwrap()
    });
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    (solver, counts)
}

#[test]
fn the_worked_example_with_an_open_loop() {
    let example = partial("1>1! 1>4! 3>3! 4>1! 4>4! 1>2 2>1 2>2 2>4 4>2");
    assert_eq!(example.within(Arcs, (0, 99)), "TTTTTUUUUU TUTT");
    assert_eq!(ALL.map(|it| example.bounds(it)), [(5, 10), (3, 4), (2, 3), (2, 3), (0, 1), (0, 1)]);
}

#[test]
fn the_worked_example_from_its_integers() {
    let domains: [&[i64]; 4] = [&[5], &[5, 8], &[1], &[5]];
    for (characteristic, range) in ALL.into_iter().zip([(6, 10), (4, 4), (2, 3), (2, 3), (0, 0), (0, 0)]) {
        let (solver, [count]) = equalities(&domains, [characteristic]);
        assert_eq!(solver.bounds(count), Ok(range), "{characteristic:?}");
    }
    let (mut solver, [values]) = equalities(&domains, [StrongComponents]);
    for (limit, second) in [(Fact::AtMost(values, 2), 5), (Fact::AtLeast(values, 3), 8)] {
        assert_eq!(solver.solve([limit]), Ok(Outcome::Feasible));
        assert_eq!(solver.value(Integer::from_index(1)), Ok(second));
    }
}

#[test]
fn a_sharp_bound_on_the_arcs_need_not_be_one_on_the_integers() {
    let (mut solver, [values]) = equalities(&[&[1], &[1, 2], &[2]], [StrongComponents]);
    assert_eq!(solver.bounds(values).unwrap().0, 1);
    assert_eq!((solver.minimize(values, []), solver.value(values)), (Ok(Outcome::Optimal), Ok(2)));
}

#[test]
fn few_values_make_many_equal_pairs() {
    let (mut solver, [arcs, weak, strong]) =
        equalities(&[&[1, 2, 3, 4, 5, 6][..]; 6], [Arcs, Components, StrongComponents]);
    assert!(assume(&mut solver, &[Fact::AtMost(weak, 2)], Effort::Cheap));
    assert_eq!([arcs, strong].map(|count| solver.bounds(count).unwrap()), [(18, 36), (1, 2)]);
    solver.pop_to(0).unwrap();
    assert!(assume(&mut solver, &[Fact::AtMost(arcs, 11)], Effort::Cheap));
    assert_eq!([weak, strong].map(|count| solver.bounds(count).unwrap()), [(4, 6); 2]);
}

#[test]
fn the_number_of_values_holds_beside_other_characteristics() {
    let cases = (1..5u32, any::<u64>()).prop_map(|(nodes, seed)| {
        let dice = &mut Dice(seed);
        let characteristics =
            ALL.into_iter().filter(|&it| it == StrongComponents || dice.below(2) == 0).collect();
        Compared {
            relation: Relation::Equal,
            characteristics,
            ..Compared::some(dice, Generator::Clique, nodes)
        }
    });
    check(100, cases);
}
