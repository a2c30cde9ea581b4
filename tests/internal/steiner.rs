//! The exact search for Steiner trees against enumeration, also by cuts, which it would not use on graphs so small.

use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::vec;
use std::vec::Vec;

use super::instances::{DROPPED, Instances};
use super::reductions::Reducer;
use super::{Exact, Stage};
use crate::arena::{ALIGN, Carver};
use crate::graph::shortest::Shortest;
use crate::graph::steiner::{Edge, Network};
use crate::graph::stop::Stop;
use crate::graph::{NONE, Random};

#[derive(Debug)]
struct Case {
    edges: Vec<(i64, [u32; 2])>,
    /// `None` for a required node.
    weights: Vec<Option<i64>>,
}

/// The work of a search, its steps that were on the cuts of a branch, and those that found cuts.
#[derive(Debug, PartialEq)]
struct Effort {
    work: u64,
    on_branches: u32,
    cutting: u32,
}

impl Case {
    /// The nodes that are wanted come first. With edges only from those to the others, the bounds have gaps.
    fn roll(random: &mut Random) -> Self {
        let (wanted, others) = (random.below(22), 1 + random.below(10).max(random.below(10)));
        let (nodes, is_covering) = (wanted + others, wanted > 0 && random.below(3) > 0);
        let (least, width) = [(0, 2), (1, 1), (0, 9), (20, 4), (100, 100)][random.below(5) as usize];
        let (unit, prizes) =
            ([1, 1, 1 << 30, 1 << 46][random.below(4) as usize], random.below(3).min(wanted));
        let toll = u32::from(is_covering) * random.below(3) * least;
        let count = if is_covering { 3 * wanted + 2 * others } else { nodes + random.below(3 * nodes) };
        let edges = (0..count).map(|edge| {
            let other = wanted + random.below(others);
            let ends = match is_covering {
                true if edge < 3 * wanted => [edge / 3, other],
                true => [wanted + random.below(others), other],
                false => [random.below(nodes), random.below(nodes)],
            };
            (i64::from(least + random.below(width) + if ends[0] < wanted { toll } else { 0 }) * unit, ends)
        });
        let (edges, has_tolls) = (edges.collect(), random.below(3) == 0);
        let is_rooted = wanted > 4 || random.below(2) == 0;
        let weights = (0..nodes).map(|node| {
            let size = i64::from(random.below(3 * (least + width + toll))) * unit;
            match node < wanted {
                true if is_rooted && node >= 2 * prizes => None,
                true => Some(-size),
                false => Some(i64::from(has_tolls) * size / 3),
            }
        });
        Self { edges, weights: weights.collect() }
    }

    /// A few nodes and small weights, so that many trees are within 1 of the lightest.
    fn roll_small(random: &mut Random) -> Self {
        let (nodes, least, width) = (4 + random.below(6), random.below(3), 2 + random.below(8));
        let edges = (0..nodes + random.below(2 * nodes))
            .map(|_| (i64::from(least + random.below(width)), [(); 2].map(|()| random.below(nodes))));
        let (edges, required, prized) = (edges.collect(), random.below(2) * random.below(5), random.below(8));
        let weights = (0..nodes).map(|_| match random.below(8) {
            draw if draw < required => None,
            draw if draw <= prized => Some(-i64::from(random.below(2 * (least + width)))),
            _ => Some(random.below(4).saturating_sub(2).into()),
        });
        Self { edges, weights: weights.collect() }
    }

    /// The top instance, without what is fixed.
    fn top(instances: &Instances) -> Self {
        let edges = instances.edges().iter().filter(|edge| edge.name != DROPPED);
        Self {
            edges: edges.map(|edge| (edge.weight, edge.ends)).collect(),
            weights: instances.nodes().iter().map(|it| (!it.is_required).then_some(it.weight)).collect(),
        }
    }

    /// The weight of some nodes with their lightest spanning tree of the edges given, which are sorted.
    fn span(&self, set: u32, edges: &[(i64, [u32; 2])]) -> Option<i64> {
        let (mut pieces, mut joins) = (Vec::from_iter(0..self.weights.len()), 0);
        let mut total: i64 =
            (0..).zip(&self.weights).filter(|it| set >> it.0 & 1 == 1).flat_map(|it| it.1).sum();
        for &(weight, [a, b]) in edges.iter().filter(|(_, [a, b])| set >> a & set >> b & 1 == 1) {
            let [a, b] = [pieces[a as usize], pieces[b as usize]];
            if a != b {
                pieces.iter_mut().filter(|piece| **piece == a).for_each(|piece| *piece = b);
                (total, joins) = (total + weight, joins + 1);
            }
        }
        (joins + 1 >= set.count_ones()).then_some(total)
    }

    fn required(&self) -> u32 {
        (0..).zip(&self.weights).map(|(node, weight)| u32::from(weight.is_none()) << node).sum()
    }

    fn optimum(&self) -> Option<i64> {
        let (mut edges, open) = (self.edges.clone(), ((1u32 << self.weights.len()) - 1) & !self.required());
        edges.sort();
        let sets = core::iter::successors(Some(open), |&set: &u32| Some(set.checked_sub(1)? & open));
        sets.filter_map(|set| self.span(set | self.required(), &edges)).min()
    }

    /// Calls `test` with a search that has just begun, and its scratch space.
    fn begin<T>(&self, test: impl FnOnce(&mut Exact, &mut [MaybeUninit<u8>]) -> T) -> T {
        let (nodes, edges) = (self.weights.len(), self.edges.len());
        let [mut memory, mut scratch] = [
            Carver::measure(|carver| (Network::new(carver, nodes, edges), Exact::new(carver, nodes, edges))),
            Exact::scratch(nodes, edges),
        ]
        .map(|len| vec![MaybeUninit::new(0xA5); len + ALIGN]);
        let [memory, scratch] = [&mut memory, &mut scratch].map(|bytes| {
            let start = bytes.as_ptr().align_offset(ALIGN);
            &mut bytes[start..]
        });
        let carver = &mut Carver::over(memory);
        let (mut network, mut exact) = (Network::new(carver, nodes, edges), Exact::new(carver, nodes, edges));
        network.edges.extend((0..).zip(&self.edges).map(|(name, &(weight, ends))| Edge {
            weight,
            ends,
            name,
        }));
        for (node, weight) in self.weights.iter().enumerate() {
            (network.is_required[node], network.weights[node]) = (weight.is_none(), weight.unwrap_or(0));
        }
        exact.begin(&network, 0);
        test(&mut exact, scratch)
    }

    /// Checks that the optimum is the same after one round of reductions, and returns the edges that are left.
    fn reduce(&self, optimum: Option<i64>, is_thorough: bool) -> usize {
        self.begin(|Exact { instances, bundles, .. }, scratch| {
            let (nodes, edges) = (instances.nodes().len(), instances.edges().len());
            let mut reducer = Reducer::new(&mut Carver::over(scratch), nodes, edges);
            Stop::never(|stop| reducer.minor.load(instances, stop));
            Stop::never(|stop| reducer.run(is_thorough, bundles, stop));
            reducer.minor.save(instances);
            let left = Self::top(instances);
            // The empty tree is one only if no node was required.
            let tree = left.optimum().filter(|_| self.required() == 0 || left.required() != 0);
            let least =
                tree.map_or(i64::MAX, |weight| weight + instances.top.fixed).min(reducer.minor.single.0);
            assert_eq!(least, optimum.unwrap_or(i64::MAX), "{self:?}");
            left.edges.len()
        })
    }

    fn solve(&self, optimum: Option<i64>, has_trials: bool, stop: &mut Stop) -> Effort {
        self.begin(|exact, scratch| self.finish((exact, scratch), optimum, has_trials, stop))
    }

    /// Checks each bound and each tree.
    fn finish(
        &self,
        (exact, scratch): (&mut Exact, &mut [MaybeUninit<u8>]),
        optimum: Option<i64>,
        has_trials: bool,
        stop: &mut Stop,
    ) -> Effort {
        if !has_trials {
            (exact.task.as_mut().unwrap().tried, exact.next_heuristic) = (0, u64::MAX);
        }
        let (mut on_branches, mut cutting) = (0, 0);
        while exact.can_go_on() {
            let (relaxes, entries) = (exact.task.unwrap().stage == Stage::Relax, exact.cuts.entries());
            // The graph is too small to reach a poll by itself.
            _ = stop.poll((1 << 15) - 1 - exact.work % 500);
            _ = exact.step(&mut Carver::over(scratch), stop);
            if stop.end_step().is_ok() {
                let is_on_branch =
                    |task: super::Task| task.stage == Stage::Relax && task.depth > exact.progress.depth;
                on_branches += u32::from(exact.task.is_some_and(is_on_branch));
                cutting += u32::from(relaxes && exact.cuts.entries() > entries);
            }
            stop.go_on();
            // Then no cuts count as weak.
            exact.progress.ascended = if has_trials { exact.progress.ascended } else { i64::MIN.into() };
            assert!(exact.bound() <= optimum.unwrap_or(i64::MAX), "{self:?}");
        }
        assert_eq!([exact.bound(), exact.best_weight], [optimum.unwrap_or(i64::MAX); 2], "{self:?}");
        let tree = Vec::from_iter(exact.best_edges.iter().map(|&name| self.edges[name as usize]));
        let ends =
            tree.iter().flat_map(|edge| edge.1).chain((exact.best_node != NONE).then_some(exact.best_node));
        let set = ends.fold(0, |set, node| set | 1 << node);
        if optimum.is_some() {
            assert_eq!((self.span(set, &tree), self.required() & !set), (optimum, 0), "{self:?}");
            assert_eq!(tree.len() as u32, u32::count_ones(set).saturating_sub(1), "{self:?}");
        }
        Effort { work: exact.work, on_branches, cutting }
    }
}

#[test]
fn the_lightest_tree_is_found_with_and_without_cuts_and_stops() {
    let (polls, mut on_branches, mut cutting) = (AtomicU32::new(0), 0, 0);
    let now_and_then = || polls.fetch_add(1, Relaxed) % 3 == 0;
    for seed in 0..2000 {
        let case = Case::roll(&mut Random::new(seed));
        let optimum = case.optimum();
        for has_trials in [false, true] {
            let whole = case.solve(optimum, has_trials, &mut Stop::new(None));
            assert_eq!(
                case.solve(optimum, has_trials, &mut Stop::new(Some(&now_and_then))),
                whole,
                "seed {seed}"
            );
            on_branches += u32::from(whole.on_branches > 0);
            cutting += u32::from(whole.cutting > 0);
        }
    }
    assert!(on_branches >= 15, "only {on_branches} cases branch on cuts");
    assert!(cutting >= 15, "only {cutting} cases find cuts beyond the ascent's");
}

/// In a whole search, the heuristic has mostly found the optimum before a reduction could lose it.
#[test]
fn reductions_alone_keep_a_lightest_tree() {
    let mut left = [0; 2];
    for seed in 0..30_000 {
        let case = Case::roll_small(&mut Random::new(seed));
        let optimum = case.optimum();
        (0..2).for_each(|level| left[level] += case.reduce(optimum, level == 1));
    }
    assert!(2 * left[1] < left[0], "{left:?} edges are left by the degrees, and by all tests");
}

#[test]
fn the_branches_on_any_first_node_keep_a_lightest_tree() {
    for seed in 0..2000 {
        let random = &mut Random::new(seed);
        let mut case = Case::roll_small(random);
        case.weights.iter_mut().for_each(|weight| *weight = weight.or(Some(0)));
        let least = case.begin(|exact, scratch| {
            let (scratch, mut task) = (&mut Carver::over(scratch), exact.task.unwrap());
            let network = exact.instances.network(scratch, false);
            let search = &mut Shortest::new(scratch, case.weights.len());
            exact.choose_root(&mut task, &network, random.below(network.nodes()), search);
            let branches = [(); 2].map(|()| {
                let optimum = Case::top(&exact.instances).optimum().unwrap() + exact.instances.top.fixed;
                assert!(exact.task.unwrap().bound <= optimum, "{case:?}");
                exact.pop();
                optimum
            });
            branches.into_iter().min()
        });
        assert_eq!(least, case.optimum(), "{case:?}");
    }
}

/// Then a lightest tree has no slack, and is lost by any test that is off by 1. As on a branch, the heuristic makes no local moves.
#[test]
fn the_lightest_tree_is_found_under_a_limit_just_above_it() {
    for seed in 0..30_000 {
        let case = Case::roll_small(&mut Random::new(seed));
        let Some(optimum) = case.optimum() else { continue };
        case.begin(|exact, scratch| {
            (exact.limit, exact.task.as_mut().unwrap().depth) = (exact.limit.min(optimum + 1), 1);
            case.finish((exact, scratch), Some(optimum), false, &mut Stop::new(None));
        });
    }
}
