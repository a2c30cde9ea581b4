//! Matchings against a table of the best one for each subset of the nodes.

use std::mem::MaybeUninit;
use std::vec;
use std::vec::Vec;

use super::Matching;
use crate::arena::Arena;
use crate::graph::stop::Stop;
use crate::graph::{NONE, Random};

const MOST_NODES: u32 = 14;

type Edges = Vec<[u32; 2]>;

fn seeds(count: u64) -> core::ops::Range<u64> {
    let setting = |name| std::env::var(name).map_or(1, |value| value.parse().expect("a number"));
    let first = setting("SECATEUR_SEED") * 1_000_000;
    first..first + count * setting("SECATEUR_ROUNDS")
}

/// Odd cycles through one node or across one edge of earlier ones, which nest as blossoms, with some stems.
fn ears(random: &mut Random, nodes: u32) -> Edges {
    let (mut edges, mut used) = (Vec::new(), 1);
    while used < nodes {
        let (start, inner) = (random.below(used), [1, 2, 2, 2, 4][random.below(5) as usize]);
        let (end, inner) = (random.below(used), inner.min(nodes - used));
        let closes = inner % 2 == 0 && random.below(5) > 0;
        let path = Vec::from_iter([start].into_iter().chain(used..used + inner).chain(closes.then_some(end)));
        edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
        used += inner;
    }
    edges
}

fn some_graph(random: &mut Random, nodes: u32) -> Edges {
    let (mut edges, more) = match random.below(4) {
        0 => (Vec::new(), 3 * nodes),
        1 => (Vec::from_iter((0..nodes / 2).map(|pair| [2 * pair, 2 * pair + 1])), 2 * nodes),
        _ => (ears(random, nodes), 3),
    };
    edges.extend((0..random.below(more)).map(|_| [0; 2].map(|_| random.below(nodes))));
    let mut names = Vec::from_iter(0..nodes);
    random.shuffle(&mut names);
    random.shuffle(&mut edges);
    edges.iter().filter(|[a, b]| a != b).map(|edge| edge.map(|end| names[end as usize])).collect()
}

fn neighbours(edges: &Edges, node: u32) -> impl Iterator<Item = u32> {
    edges.iter().filter(move |edge| edge.contains(&node)).map(move |[a, b]| a + b - node)
}

/// The size of a maximum matching among each set of nodes.
fn sizes(nodes: u32, edges: &Edges) -> Vec<u32> {
    let lists = Vec::from_iter((0..nodes).map(|node| Vec::from_iter(neighbours(edges, node))));
    let mut sizes = vec![0; 1 << nodes];
    for set in 1..sizes.len() {
        let (first, rest) = (set.trailing_zeros() as usize, set & (set - 1));
        let mates = lists[first].iter().filter(|&&mate| rest >> mate & 1 == 1);
        sizes[set] = mates.fold(sizes[rest], |best, mate| best.max(1 + sizes[rest ^ 1 << mate]));
    }
    sizes
}

/// Some matching of the edges, so that greed alone does not decide where the search starts.
fn some_matching(nodes: u32, edges: &Edges) -> Vec<u32> {
    let mut mates = vec![NONE; nodes as usize];
    for &[a, b] in edges {
        if mates[a as usize] == NONE && mates[b as usize] == NONE {
            (mates[a as usize], mates[b as usize]) = (b, a);
        }
    }
    mates
}

fn check(matching: &mut Matching, mates: &mut [u32], edges: &Edges, seed: u64) {
    let nodes = mates.len() as u32;
    let (sizes, all) = (sizes(nodes, edges), (1usize << nodes) - 1);
    matching.graph.truncate(0);
    (0..nodes).for_each(|node| matching.graph.push(neighbours(edges, node)));
    assert_eq!(matching.maximize(mates, &Stop::new(None)).unwrap(), sizes[all], "seed {seed}");
    for (node, &mate) in (0..).zip(mates.iter()) {
        let is_paired = || mates[mate as usize] == node && neighbours(edges, node).any(|other| other == mate);
        assert!(mate == NONE || is_paired(), "seed {seed}, node {node}");
        let is_avoidable = sizes[all ^ 1 << node] == sizes[all];
        assert_eq!(matching.is_avoidable(node), is_avoidable, "seed {seed}, node {node}");
    }
    matching.find_cycles(mates, &Stop::new(None)).unwrap();
    let by_node = (0..nodes).flat_map(|node| neighbours(edges, node).map(move |other| [node, other]));
    for [a, b] in edges.iter().copied().chain(by_node) {
        let is_matchable = sizes[all ^ 1 << a ^ 1 << b] + 1 == sizes[all];
        assert_eq!(
            matching.is_matchable(mates, [a, b], &Stop::new(None)).unwrap(),
            is_matchable,
            "seed {seed}, edge {a}-{b}"
        );
    }
}

#[test]
fn the_size_the_avoidable_nodes_and_the_matchable_edges_are_exact_from_any_start() {
    for seed in seeds(2000) {
        let random = &mut Random::new(seed);
        let nodes = 1 + random.below(MOST_NODES).max(random.below(MOST_NODES));
        let mut buffer = [MaybeUninit::uninit(); 1 << 15];
        let mut arena = Arena::over(&mut buffer);
        let matching =
            &mut Matching::new(&mut arena.take(1 << 14).unwrap(), nodes as usize, 3 * nodes as usize);
        let mut mates = vec![NONE; nodes as usize];
        for _ in 0..3 {
            let edges = some_graph(random, nodes);
            if random.below(2) == 0 {
                mates = some_matching(nodes, &edges);
            }
            check(matching, &mut mates, &edges, seed);
        }
    }
}
