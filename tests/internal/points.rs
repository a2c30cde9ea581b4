//! The proof for a trip through points, against the list of all trips. It begins from one that is not the shortest, which the
//! heuristic would not leave it on so few points.

use std::alloc::System;
use std::vec;
use std::vec::Vec;

use super::{Stage, row};
use crate::graph::Random;
use crate::graph::stop::Stop;
use crate::search::points::{Event, PointSearch};
use crate::solver::State;
use crate::solver::points::Tour;
use crate::{Metric, Ruler, Solver};

/// Each trip's length and nodes, the shortest first.
fn trips(search: &PointSearch) -> Vec<(i64, Vec<u32>)> {
    let (inner, mut all) = (search.nodes() - 2, vec![vec![search.nodes() - 2, search.nodes() - 1]]);
    for node in 0..inner {
        let insert =
            |trip: Vec<u32>| (1..trip.len()).map(move |at| [&trip[..at], &[node], &trip[at..]].concat());
        all = all.into_iter().flat_map(insert).collect();
    }
    let length = |trip: &[u32]| trip.windows(2).map(|leg| search.measure([leg[0], leg[1]])).sum();
    let mut all = Vec::from_iter(all.into_iter().map(|trip| (length(&trip), trip)));
    all.sort();
    all
}

fn legs(trip: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    trip.windows(2).map(|leg| [leg[0].min(leg[1]), leg[0].max(leg[1])])
}

/// Returns how many pairs the bound has ruled out.
fn prove(state: &mut State, seed: u64) -> usize {
    let Tour { search, proof, .. } = &mut **state.tour.as_mut().unwrap();
    while Stop::never(|stop| search.advance(stop)) == Event::Nothing {}
    let all = trips(search);
    let Some((length, trip)) = all.iter().find(|trip| trip.0 > all[0].0) else { return 0 };
    search.length = None;
    search.offer(legs(trip), *length);

    let inner = search.nodes() - 2;
    let pairs = Vec::from_iter((0..inner).flat_map(|node| row(search, node)));
    for (_, trip) in all.iter().take_while(|trip| trip.0 <= *length) {
        assert!(legs(trip).all(|leg| pairs.contains(&leg)), "seed {seed}: {trip:?} is lost");
    }
    // Each turn is as short as can be, so that some end before the shortest trip is found.
    (proof.stage, proof.allowance) = (Stage::Counting(0, 1), 1);
    while search.length != Some(search.bound) {
        // The model's own heuristics would find the shortest trip before any cut-off takes hold.
        if let Stage::Searching(model) = &mut proof.stage {
            model.solver.set_option("search.proposals", 0).unwrap();
        }
        if !proof.is_due() {
            proof.allow(search, 1);
        }
        proof.advance(search, &mut state.arena, (seed, u64::MAX, None)).unwrap();
        assert!(search.bound <= all[0].0, "seed {seed}");
    }
    (inner * (inner + 3) / 2) as usize - pairs.len()
}

#[test]
fn no_pair_of_a_short_trip_is_ruled_out_and_the_shortest_is_found() {
    let mut ruled_out = 0;
    for seed in 0..1500 {
        let (random, mut solver) = (&mut Random::new(seed), Solver::with_allocator(&System, usize::MAX));
        let (count, width) = (5 + random.below(4) as usize, 4 + random.below(20));
        let points =
            Vec::from_iter((0..count).map(|_| [width, width, 1].map(|end| random.below(end).into())));
        ruled_out += solver.write(|state| {
            state
                .begin_tour(Ruler::new(Metric::Euclidean, 1.0), count, &|index| points[index], [0, 1])
                .unwrap();
            prove(state, seed)
        });
    }
    assert!(ruled_out > 3000, "only {ruled_out} pairs are ruled out");
}
