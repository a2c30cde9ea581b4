//! Labelling against the list of all paths, on random multigraphs.

use std::mem::MaybeUninit;
use std::vec::Vec;

use super::{Labelling, Network, Node, RESOURCES, Step};
use crate::arena::Arena;
use crate::graph::Random;
use crate::graph::stop::Stop;

/// The source is node 0, and the sink the last. Costs are mostly negative, and some costs and amounts are huge.
fn fill(network: &mut Network, random: &mut Random, [nodes, steps]: [u32; 2]) {
    let mut between = |low: i64, high: i64| low + i64::from(random.below((high - low + 1) as u32));
    let (unit, gain) = ([1, 1, 1, 1 << 52][between(0, 3) as usize], between(0, 60));
    let units = [(); RESOURCES].map(|()| [1, 1, 1, 1 << 56][between(0, 3) as usize]);
    let leasts = [(); RESOURCES].map(|()| between(-2, 2));
    let (kinds, odds) = ([(); RESOURCES].map(|()| between(0, 3)), between(2, 20));
    network.terminals = [0, nodes - 1];
    for place in 0..nodes {
        let mut node = Node::new(!network.terminals.contains(&place) && between(1, odds) == 1);
        for resource in (0..RESOURCES).filter(|&resource| kinds[resource] > 0) {
            let low = if kinds[resource] == 1 && place > 0 { between(0, 30) } else { 0 };
            node.windows[resource] = [low, low + between(8, 36)].map(|end| end * units[resource]);
        }
        network.nodes.push(node);
    }
    while network.steps.len() < steps as usize {
        let ends = [between(0, i64::from(nodes) - 2) as u32, between(1, i64::from(nodes) - 1) as u32];
        let amounts = core::array::from_fn(|resource| between(leasts[resource], 9) * units[resource]);
        let step =
            Step { ends, name: network.steps.len() as u32, cost: (between(0, 70) - gain) * unit, amounts };
        network.steps.extend(Some(step).filter(|_| ends[0] != ends[1]));
    }
}

/// The cost of a path that repeats no node and keeps the windows.
fn cost(nodes: &[Node], path: &[Step]) -> Option<i64> {
    let (mut values, mut visited) = (nodes[0].windows.map(|window| i128::from(window[0])), std::vec![0]);
    for &Step { ends: [tail, head], amounts, .. } in path {
        (visited.last() == Some(&tail) && !visited.contains(&head)).then(|| visited.push(head))?;
        for ((value, amount), [low, high]) in values.iter_mut().zip(amounts).zip(nodes[head as usize].windows)
        {
            *value = Some((*value + i128::from(amount)).max(low.into())).filter(|&it| it <= high.into())?;
        }
    }
    Some(path.iter().map(|step| step.cost).sum())
}

fn is_whole(nodes: &[Node], path: &[Step]) -> bool {
    let mut wanted = (0..nodes.len()).filter(|&node| nodes[node].is_required || node == nodes.len() - 1);
    wanted.all(|node| path.iter().any(|step| step.ends[1] as usize == node))
}

fn least(nodes: &[Node], steps: &[Step], path: &mut Vec<Step>) -> Option<i64> {
    let (own, last) = (cost(nodes, path)?, path.last().map_or(0, |step| step.ends[1]));
    let mut best = is_whole(nodes, path).then_some(own);
    for &step in steps.iter().filter(|step| step.ends[0] == last) {
        path.push(step);
        best = best.into_iter().chain(least(nodes, steps, path)).min();
        path.pop();
    }
    best
}

#[test]
fn it_finds_the_best_path_or_a_true_bound() {
    let (mut buffer, mut ended) = (std::vec![MaybeUninit::uninit(); 1 << 22], [0; 2]);
    for seed in 0..2000 {
        let random = &mut Random::new(seed);
        // With many parallel steps, it begins on a few of them.
        let is_dense = seed % 20 == 1;
        let nodes = if is_dense { 5 } else { 2 + random.below(10) };
        let steps = if is_dense { 120 } else { nodes * (1 + random.below(4)) };
        let is_starved = seed % 3 == 0;
        let [labels, budget] = [(60, 4000), (4000, u32::MAX)]
            .map(|(few, many)| if is_starved && random.below(2) == 0 { random.below(few) } else { many });
        let mut arena = Arena::over(&mut buffer);
        let carver = &mut arena.take(3 << 20).unwrap();
        let mut labelling = Labelling::new(carver, [nodes, steps].map(|it| it as usize), labels as usize);
        fill(&mut labelling.network, random, [nodes, steps]);
        let (nodes, steps) = (labelling.network.nodes.to_vec(), labelling.network.steps.to_vec());

        let optimum = least(&nodes, &steps, &mut Vec::new());
        let near = optimum.filter(|_| random.below(2) == 0);
        let limit = near.map_or(i64::MAX, |optimum| optimum - 1 + i64::from(random.below(4)));
        let has_ended = Stop::never(|stop| labelling.solve(limit, [budget.into(); 2], stop));
        assert!(optimum.is_none_or(|optimum| labelling.bound <= optimum), "seed {seed}");
        assert!(has_ended || is_starved, "seed {seed}");
        assert!(!has_ended || labelling.cost == optimum.filter(|&it| it <= limit), "seed {seed}");
        if labelling.cost.is_some() {
            let path = Vec::from_iter(labelling.best.iter().map(|&name| steps[name as usize]));
            assert!(is_whole(&nodes, &path) && cost(&nodes, &path) == labelling.cost, "seed {seed}");
        }
        ended[usize::from(has_ended)] += u32::from(optimum.is_some());
    }
    assert!(ended[0] > 30 && ended[1] > 600, "{ended:?} cases with a path were broken off, and ended");
}

/// A chain of parallel steps whose small amounts all bind, so that labels often differ by 1 in a single resource.
#[test]
fn no_label_is_dominated_by_one_that_has_used_more() {
    const NODES: u32 = 6;
    let mut buffer = std::vec![MaybeUninit::uninit(); 1 << 22];
    for seed in 0..500 {
        let (random, mut arena) = (&mut Random::new(seed), Arena::over(&mut buffer));
        let carver = &mut arena.take(3 << 20).unwrap();
        let mut labelling = Labelling::new(carver, [NODES as usize, 4 * NODES as usize], 4000);
        let (network, mut node) = (&mut labelling.network, Node::new(false));
        network.terminals = [0, NODES - 1];
        node.windows = [(); RESOURCES].map(|()| [0, (3 + random.below(3)).into()]);
        network.nodes.refill(NODES as usize, node);
        network.steps.extend((0..4 * (NODES - 1)).map(|name| {
            let amounts = [(); RESOURCES].map(|()| random.below(3).into());
            let cost = i64::from(random.below(4)) - amounts.iter().sum::<i64>();
            Step { ends: [name / 4, name / 4 + 1], name, cost, amounts }
        }));
        let optimum = least(&network.nodes, &network.steps, &mut Vec::new());
        assert!(Stop::never(|stop| labelling.solve(i64::MAX, [u32::MAX.into(); 2], stop)), "seed {seed}");
        assert_eq!(labelling.cost, optimum, "seed {seed}");
    }
}
