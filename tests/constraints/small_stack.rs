//! Nothing recurses on the size of its input, so long inputs are solved on a stack of 64 KiB.

use std::collections::BTreeSet;

use secateur::{
    Characteristic, Consistency, Culprit, Degree, Effort, Fact, Outcome, Relation, Visit, colour_bipartite,
    colour_simple,
};

use crate::characteristics::ALL;
use crate::colourings::Edges;
use crate::connectivity::Span;
use crate::graphs::{Plain, planted};
use crate::harness::{assume, solution_count, solver};
use crate::intervals::{filtered, narrowed, posted};
use crate::timetables::Lessons;

fn on_a_small_stack(run: fn()) {
    std::thread::Builder::new().stack_size(64 * 1024).spawn(run).unwrap().join().unwrap();
}

/// It is odd, so that a ring is one blossom.
const LONG: u32 = 20_001;

#[test]
fn a_long_path_is_found_as_a_tree_and_as_a_path() {
    on_a_small_stack(|| {
        for directed in [true, false] {
            let mut plain = planted(directed, 200_000, 1, 1);
            plain.arcs.extend([(0, 0), (plain.nodes - 1, plain.nodes - 1)]);
            let mut solver = solver();
            let graph = plain.post(&mut solver).unwrap();
            let trees = solver.integer(1, 2).unwrap();
            solver.tree(graph, trees).unwrap();
            solver.degree_limits(graph, Degree::Children, &[0], &[2]).unwrap();
            solver.seal().unwrap();
            assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
            assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
            assert!(plain.solution(&solver, graph).is_forest());

            let mut solver = crate::harness::solver();
            let graph = plain.post(&mut solver).unwrap();
            solver.path(graph, Visit::Chosen, &[], &[plain.nodes - 1]).unwrap();
            solver.weight(graph, &[1]).unwrap();
            solver.seal().unwrap();
            assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
            assert_eq!(solver.solve([solver.node(graph, 0).unwrap().into()]), Ok(Outcome::Feasible));
        }
    });
}

#[test]
fn long_rings_are_joined() {
    on_a_small_stack(|| {
        let (all, half) = (LONG as usize, LONG as usize / 2);
        for (span, directed, arcs) in [
            (Span::Connected, false, half),
            (Span::Tree, false, half),
            (Span::From(0), true, half),
            (Span::Strong, true, all),
        ] {
            let (plain, mut solver) = (Plain::ring(directed, LONG), solver());
            let graph = plain.post(&mut solver).unwrap();
            span.post(&mut solver, graph).unwrap();
            let total = solver.weight(graph, &[1]).unwrap();
            solver.seal().unwrap();
            let ends = [0, LONG / 2].map(|node| solver.node(graph, node).unwrap().into());
            assert_eq!(solver.minimize(total, ends), Ok(Outcome::Optimal), "{span:?}");
            assert!(solver.chosen_arcs(graph).unwrap().eq(0..arcs as u32), "{span:?}");
        }
        for directed in [false, true] {
            let mut solver = solver();
            let graph = Plain::ring(directed, LONG).post(&mut solver).unwrap();
            solver.acyclic(graph).unwrap();
            solver.seal().unwrap();
            let path = Vec::from_iter((1..LONG).map(|arc| solver.arc(graph, arc).unwrap().into()));
            assert!(assume(&mut solver, &path, Effort::Full));
            assert_eq!(solver.state(solver.arc(graph, 0).unwrap()), Ok(Some(false)));
        }
    });
}

#[test]
fn long_rings_are_counted() {
    on_a_small_stack(|| {
        let (all, half) = (i64::from(LONG), i64::from(LONG / 2));
        let ranges = [(half + 1, all), (all, all), (1, half), (1, all), (0, all), (0, all)];
        for (characteristic, (low, high)) in ALL.into_iter().zip(ranges) {
            let mut solver = solver();
            let (graph, count) =
                (Plain::ring(true, LONG).post(&mut solver).unwrap(), solver.integer(0, all).unwrap());
            solver.characteristic(graph, characteristic, Relation::Equal, count).unwrap();
            solver.seal().unwrap();
            let nodes = Vec::from_iter((0..LONG).map(|node| solver.node(graph, node).unwrap().into()));
            assert!(assume(&mut solver, &nodes, Effort::Full));
            assert_eq!(solver.bounds(count), Ok((low, high)), "{characteristic:?}");
            assert!(assume(&mut solver, &[Fact::AtMost(count, low)], Effort::Full), "{characteristic:?}");
            solver.pop_to(1).unwrap();
            // Not every node can be a sink.
            let is_reached = !matches!(characteristic, Characteristic::Sinks | Characteristic::Sources);
            assert_eq!(assume(&mut solver, &[Fact::AtLeast(count, high)], Effort::Full), is_reached);
        }
    });
}

#[test]
fn long_chains_of_intervals_are_narrowed() {
    on_a_small_stack(|| {
        let count = i64::from(LONG);
        // Each interval of the onion holds all before it, and each of the chain overlaps the next.
        let onion = Vec::from_iter((0..count).map(|layer| (-(layer + 1) / 2, layer / 2)));
        let peeled = (0..count).map(|layer| if layer % 2 == 0 { layer / 2 } else { -(layer + 1) / 2 });
        let chain = Vec::from_iter((0..count).rev().map(|link| ((link - 1).max(0), link)));
        for (given, values) in [(onion, Vec::from_iter(peeled)), (chain, (0..count).rev().collect())] {
            let expected = Some(values.into_iter().map(|value| (value, value)).collect());
            let (mut solver, integers) = posted(&given);
            assert!(narrowed(&given) == expected && filtered(&mut solver, &integers) == expected);
        }
        let (mut solver, integers) = posted(&vec![(1, count); LONG as usize]);
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        let values: BTreeSet<_> = integers.iter().map(|&integer| solver.value(integer).unwrap()).collect();
        assert!(values.into_iter().eq(1..=count));
    });
}

#[test]
fn a_long_ring_of_domains_has_two_matchings() {
    on_a_small_stack(|| {
        let (mut solver, count) = (solver(), i64::from(LONG));
        let ring =
            Vec::from_iter((0..count).map(|at| solver.integer_with_values(&[at, (at + 1) % count]).unwrap()));
        solver.alldifferent(ring, Consistency::Domain).unwrap();
        solver.seal().unwrap();
        assert_eq!(solution_count(&mut solver), 2);
    });
}

#[test]
fn long_rings_and_wide_stars_are_coloured() {
    on_a_small_stack(|| {
        let odd = Edges::new(LONG, Plain::ring(false, LONG).arcs);
        let (colours, count) = odd.coloured(colour_simple).unwrap();
        assert!(count == 3 && odd.balanced(&colours, 3).is_ok() && odd.coloured(colour_bipartite).is_err());
        // A star beside a path, so that a table of nodes by colours would not fit.
        let both =
            Edges::new(2 * LONG, (1..LONG).flat_map(|node| [(0, node), (LONG + node - 1, LONG + node)]));
        for method in [colour_bipartite, colour_simple] {
            let (colours, count) = both.coloured(method).unwrap();
            assert!(count <= LONG && both.balanced(&colours, LONG).is_ok());
        }
    });
}

#[test]
fn large_schools_get_timetables() {
    on_a_small_stack(|| {
        let mut lessons =
            Lessons::new((0..LONG - 1).map(|lesson| (lesson % 800, (lesson / 25 + lesson % 25 * 7) % 800)));
        assert_eq!(Lessons { rooms: 300, ..lessons.clone() }.fewest_hours(&mut solver()), Some(67));
        lessons.away[0].extend((0..800).map(|teacher| [teacher, teacher % 25]));
        assert_eq!(lessons.fewest_hours(&mut solver()), Some(26));

        // One teacher with many classes and as many absences, who has no hour in common with the last class.
        let mut lessons = Lessons::new((0..LONG).map(|class| (0, class)));
        lessons.away[0].extend((0..LONG).map(|hour| [0, 2 * hour]));
        lessons.away[1].extend((0..LONG).map(|hour| [LONG - 1, 2 * hour + 1]));
        let (mut solver, hours) = (solver(), &mut vec![0; lessons.count()]);
        assert_eq!(solver.timetable(&lessons.school().most_hours(2 * LONG), hours), Ok(Outcome::Infeasible));
        assert_eq!(solver.shortage().map(|shortage| shortage.culprit), Some(Culprit::Pair(0, LONG - 1)));
    });
}
