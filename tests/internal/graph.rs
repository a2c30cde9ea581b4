//! Each plain algorithm against its definition, on random graphs.

use std::mem::MaybeUninit;
use std::vec;
use std::vec::Vec;

use super::assignment::{Assignment, Flow};
use super::buckets::Buckets;
use super::components::Components;
use super::depth_first::DepthFirst;
use super::detours::Detours;
use super::dominators::Dominators;
use super::link_cut::LinkCut;
use super::lowpoints::Lowpoints;
use super::min_cut::{MinCut, Way};
use super::sort::sort_by_key;
use super::stop::Stop;
use super::{Digraph, NONE, Random};
use crate::arena::{Arena, Carver};

type Arcs = Vec<[u32; 2]>;

/// Runs `test` on seeded multigraphs, with room to carve from.
fn on_random_graphs(test: impl Fn(&mut Carver, &mut Random, u32, Arcs)) {
    for seed in 0..1500 {
        let random = &mut Random::new(seed);
        let nodes = 1 + random.below(24);
        let arcs = (0..random.below(3 * nodes)).map(|_| [0; 2].map(|_| random.below(nodes))).collect();
        let mut buffer = [MaybeUninit::uninit(); 1 << 15];
        let mut arena = Arena::over(&mut buffer);
        test(&mut arena.take(1 << 14).unwrap(), random, nodes, arcs);
    }
}

fn heads(arcs: &[[u32; 2]], node: u32) -> impl Iterator<Item = u32> {
    arcs.iter().filter(move |arc| arc[0] == node).map(|arc| arc[1])
}

fn digraph<'a>(carver: &mut Carver<'a>, nodes: u32, arcs: &[[u32; 2]]) -> (Digraph<'a>, DepthFirst<'a>) {
    let mut graph = Digraph::new(carver, nodes as usize, arcs.len());
    (0..nodes).for_each(|node| graph.push(heads(arcs, node)));
    (graph, DepthFirst::new(carver, nodes as usize))
}

fn reversed(arcs: &[[u32; 2]]) -> Arcs {
    arcs.iter().map(|&[tail, head]| [head, tail]).collect()
}

fn both_ways(arcs: &[[u32; 2]]) -> Arcs {
    [arcs, &reversed(arcs)].concat()
}

/// The nodes that `start` reaches without passing `avoided`.
fn reach(arcs: &[[u32; 2]], start: u32, avoided: u32) -> Vec<u32> {
    let (mut met, mut next) = (Vec::from_iter((start != avoided).then_some(start)), 0);
    while let Some(&node) = met.get(next) {
        next += 1;
        for head in heads(arcs, node) {
            met.extend((head != avoided && !met.contains(&head)).then_some(head));
        }
    }
    met
}

#[test]
fn components_are_mutual_reach_in_reverse_topological_order() {
    on_random_graphs(|carver, _, nodes, arcs| {
        let (graph, mut search) = digraph(carver, nodes, &arcs);
        let mut components = Components::new(carver, nodes as usize);
        components.find(&graph, &mut search, &Stop::new(None)).unwrap();
        let reaches: Vec<_> = (0..nodes).map(|node| reach(&arcs, node, NONE)).collect();
        for (a, b) in (0..nodes).flat_map(|a| (0..nodes).map(move |b| (a, b))) {
            let mutual = reaches[a as usize].contains(&b) && reaches[b as usize].contains(&a);
            assert_eq!(components.of(a) == components.of(b), mutual);
        }
        assert!(arcs.iter().all(|&[tail, head]| components.of(tail) >= components.of(head)));
    });
}

#[test]
fn a_dominator_is_on_every_path() {
    on_random_graphs(|carver, random, nodes, arcs| {
        let (graph, mut search) = digraph(carver, nodes, &arcs);
        let mut dominators = Dominators::new(carver, nodes as usize, arcs.len());
        for root in [0, random.below(nodes)] {
            dominators.find(&graph, root, &mut search, &Stop::new(None)).unwrap();
            let reached = reach(&arcs, root, NONE);
            assert_eq!(dominators.bottom_up().count() + 1, reached.len());
            for a in 0..nodes {
                let without = reach(&arcs, root, a);
                assert!(
                    (0..nodes).all(
                        |b| dominators.dominates(a, b) == (reached.contains(&b) && !without.contains(&b))
                    )
                );
            }
        }
    });
}

#[test]
fn detours_agree_with_the_definition_until_they_give_up() {
    on_random_graphs(|carver, random, nodes, mut arcs| {
        arcs.extend((1..nodes).map(|node| [node - 1 - random.below(node.min(3)), node]));
        let (mut detours, backwards) = (Detours::new(carver, nodes as usize), reversed(&arcs));
        let (graph, _) = digraph(carver, nodes, &arcs);
        assert_eq!(detours.span(&graph, 0, &Stop::new(None)).unwrap(), nodes);
        for (index, &[b, a]) in arcs.iter().filter(|[b, a]| a != b).enumerate() {
            let answer = detours.dominates(&graph, [a, b], |node| heads(&backwards, node), &Stop::new(None));
            assert!(
                answer == Some(!reach(&arcs, 0, a).contains(&b))
                    || answer.is_none() && (index > 0 || nodes < 9)
            );
        }
    });
}

#[test]
fn a_bridge_is_the_only_way_between_its_ends() {
    on_random_graphs(|carver, _, nodes, mut edges| {
        edges.truncate(3 * nodes as usize / 2);
        let (graph, mut search) = digraph(carver, nodes, &both_ways(&edges));
        let mut forest = Lowpoints::new(carver, nodes as usize);
        forest.find(&graph, 0..nodes, &mut search, &Stop::new(None)).unwrap();
        for (index, &[a, b]) in edges.iter().enumerate() {
            let others = both_ways(&[&edges[..index], &edges[index + 1..]].concat());
            let hangs = |child, parent| forest.parent(child) == parent && forest.hangs_by_bridge(child);
            assert_eq!(hangs(a, b) || hangs(b, a), !reach(&others, a, NONE).contains(&b));
        }
    });
}

#[test]
fn a_link_is_refused_exactly_when_it_closes_a_cycle() {
    on_random_graphs(|carver, random, nodes, edges| {
        let mut forest: Arcs = Vec::from_iter((1..nodes / 2).map(|node| [random.below(node), node]));
        let mut trees = LinkCut::new(carver, nodes as usize);
        trees.load(forest.iter().copied());
        for [a, b] in edges {
            let apart = !reach(&both_ways(&forest), a, NONE).contains(&b);
            assert_eq!(trees.link(a, b), apart);
            if apart {
                forest.push([a, b]);
            } else if !forest.is_empty() {
                let [a, b] = forest.swap_remove(random.below(forest.len() as u32) as usize);
                trees.cut(a, b);
            }
        }
    });
}

#[test]
fn buckets_give_a_least_key() {
    on_random_graphs(|carver, _, items, changes| {
        let (mut buckets, mut keys) = (Buckets::new(carver, items as usize), vec![None; items as usize]);
        for [item, key] in changes {
            keys[item as usize] = (key % 3 > 0).then_some(key);
            buckets.set(item, keys[item as usize]);
            assert_eq!(buckets.least().map(|(_, key)| key), keys.iter().flatten().min().copied());
            assert!(buckets.least().is_none_or(|(item, key)| keys[item as usize] == Some(key)));
        }
    });
}

#[test]
fn a_warm_flow_supports_the_pairs_of_some_assignment() {
    const VARIABLES: u32 = 5;
    const VALUES: u32 = 4;
    on_random_graphs(|carver, random, _, _| {
        let mut assignment = Assignment::new(carver, VARIABLES as usize);
        for _ in 0..4 {
            let all = (0..VALUES).flat_map(|value| (0..VARIABLES).map(move |variable| [value, variable]));
            let pairs: Arcs = all.filter(|_| random.below(5) < 3).collect();
            let limits = [0; VALUES as usize].map(|_| (random.below(5) / 2, 1 + random.below(3)));
            let load = |values: &[u32], value| values.iter().filter(|&&other| other == value).count() as u32;
            let flows: Vec<Vec<u32>> = (0..VALUES.pow(VARIABLES))
                .map(|code| {
                    Vec::from_iter((0..VARIABLES).map(|variable| code / VALUES.pow(variable) % VALUES))
                })
                .filter(|values| {
                    (0..).zip(values).all(|(variable, &value)| pairs.contains(&[value, variable]))
                })
                .filter(|values| {
                    (0..).zip(limits).all(|(value, (low, high))| (low..=high).contains(&load(values, value)))
                })
                .collect();

            let listed = reversed(&pairs[..random.below(2) as usize * pairs.len()]);
            let options = |variable| heads(&listed, variable);
            let mut flow = Flow::new(carver, VARIABLES as usize, VALUES as usize, pairs.len());
            (0..).zip(limits).for_each(|(value, limits)| flow.push_value(limits, heads(&pairs, value)));
            assert_eq!(flow.solve(&mut assignment, options, &Stop::new(None)).unwrap(), !flows.is_empty());
            for &[value, variable] in pairs.iter().filter(|_| !flows.is_empty()) {
                let supported = flows.iter().any(|values| values[variable as usize] == value);
                assert_eq!(flow.supports(&assignment, variable, value), supported);
                assert!(
                    flow.fixed_load(value)
                        .is_none_or(|fixed| flows.iter().all(|values| load(values, value) == fixed))
                );
            }
        }
    });
}

#[test]
fn a_cut_is_found_exactly_when_one_is_below_the_demand() {
    on_random_graphs(|carver, random, nodes, arcs| {
        let nodes = 2 + nodes % 6;
        let arcs =
            Vec::from_iter(arcs.iter().map(|ends| (ends.map(|end| end % nodes), random.below(5) as i32)));
        let mut flow = MinCut::new(carver, nodes as usize, arcs.len());
        flow.load(arcs.iter().copied());
        let out = arcs.iter().filter(|arc| arc.0[0] == 0).map(|arc| arc.1).sum();
        assert_eq!(flow.capacity_out(0), out);
        for side in [0, 1, 1, 0] {
            let way = [Way::Forwards, Way::Backwards][side];
            let source = random.below(nodes);
            let sink = (source + 1 + random.below(nodes - 1)) % nodes;
            let barred = random.word() & random.word() & !(1 << source | 1 << sink);
            let has = |set: u32, node: u32| set >> node & 1 == 1;
            let capacity = |set: u32| -> i32 {
                let leaves =
                    |ends: [u32; 2]| has(set & !barred, ends[side]) && !has(set | barred, ends[1 - side]);
                arcs.iter().filter(|arc| leaves(arc.0)).map(|arc| arc.1).sum()
            };
            let parts = |&set: &u32| has(set, source) && !has(set, sink);
            let least = (0..1 << nodes).filter(parts).map(capacity).min().unwrap();
            assert!(
                !flow
                    .separates([source, sink], way, least, |node| has(barred, node), &Stop::new(None))
                    .unwrap()
            );
            assert!(
                flow.separates([source, sink], way, least + 1, |node| has(barred, node), &Stop::new(None))
                    .unwrap()
            );
            let found = flow.source_side().iter().map(|node| 1 << node).sum();
            assert!(parts(&found) && found & barred == 0 && capacity(found) == least);
        }
    });
}

#[test]
fn a_long_slice_is_sorted_in_parts() {
    let mut items = Vec::from_iter(0..100_000u32);
    for is_shuffled in [false, true] {
        if is_shuffled {
            Random::new(1).shuffle(&mut items);
        }
        Stop::never(|stop| sort_by_key(&mut items, |&item| !item, stop));
        assert!(items.iter().copied().eq((0..100_000).rev()));
    }
    assert!(sort_by_key(&mut items, |&item| item, &Stop::new(Some(&|| true))).is_err());
}
