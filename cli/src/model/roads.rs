//! Shortest paths, such as those between the stops of `--revisit`, by Dijkstra's algorithm. Weights are 0 or more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Step;
use crate::read::GraphFile;

/// The arcs that may be used, by the node that they leave.
pub struct Roads {
    /// Where each node's exits begin, and where the last end.
    first: Vec<usize>,
    /// An arc, and the node that it leads to.
    exits: Vec<(u32, u32)>,
}

impl Roads {
    pub fn new(file: &GraphFile, is_open: impl Fn(Step) -> bool) -> Self {
        let steps = || {
            let listed = (0..).zip(file.tails.iter().zip(&file.heads));
            let ways = listed.flat_map(|(arc, (&from, &to))| {
                let step = Step { arc, from, to };
                [step, step.reversed()].into_iter().take(if file.directed { 1 } else { 2 })
            });
            ways.filter(|&step| is_open(step))
        };
        Self::of_steps(file.nodes.len(), steps)
    }

    pub fn of_steps<I: Iterator<Item = Step>>(nodes: usize, steps: impl Fn() -> I) -> Self {
        let mut first = vec![0; nodes + 1];
        steps().for_each(|step| first[step.from as usize] += 1);
        (1..first.len()).for_each(|node| first[node] += first[node - 1]);
        let mut exits = vec![(0, 0); first[nodes]];
        for Step { arc, from, to } in steps() {
            first[from as usize] -= 1;
            exits[first[from as usize]] = (arc, to);
        }
        Self { first, exits }
    }
}

/// Searches from one node after another. Each takes time only for the nodes that it reaches.
pub struct Search<'r> {
    roads: &'r Roads,
    weights: &'r [i64],
    distances: Vec<i64>,
    /// For each reached node, the last arc on the way to it and the node before.
    came_by: Vec<(u32, u32)>,
    reached: Vec<u32>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

impl<'r> Search<'r> {
    pub fn new(roads: &'r Roads, weights: &'r [i64]) -> Self {
        let nodes = roads.first.len() - 1;
        let (distances, came_by) = (vec![i64::MAX; nodes], vec![(0, 0); nodes]);
        Self { roads, weights, distances, came_by, reached: Vec::new(), queue: BinaryHeap::new() }
    }

    /// The nodes that `start` leads to, each with its distance, nearest first.
    pub fn from(&mut self, start: u32) -> impl Iterator<Item = (u32, i64)> {
        self.reached.drain(..).for_each(|node| self.distances[node as usize] = i64::MAX);
        self.queue.clear();
        self.reach(start, 0, (0, start));
        std::iter::from_fn(|| self.settle())
    }

    fn reach(&mut self, node: u32, distance: i64, came_by: (u32, u32)) {
        let known = &mut self.distances[node as usize];
        if distance < *known {
            self.reached.extend((*known == i64::MAX).then_some(node));
            (*known, self.came_by[node as usize]) = (distance, came_by);
            self.queue.push(Reverse((distance, node)));
        }
    }

    fn settle(&mut self) -> Option<(u32, i64)> {
        loop {
            let Reverse((distance, node)) = self.queue.pop()?;
            if distance == self.distances[node as usize] {
                let Roads { first, exits } = self.roads;
                for &(arc, next) in &exits[first[node as usize]..first[node as usize + 1]] {
                    self.reach(next, distance + self.weights[arc as usize], (arc, node));
                }
                return Some((node, distance));
            }
        }
    }

    /// Appends a shortest path, which must exist.
    pub fn trace(&mut self, start: u32, end: u32, steps: &mut Vec<Step>) {
        self.from(start).find(|&(node, _)| node == end).expect("the stops are joined");
        let (before, mut node) = (steps.len(), end);
        while node != start {
            let (arc, previous) = self.came_by[node as usize];
            steps.push(Step { arc, from: previous, to: node });
            node = previous;
        }
        steps[before..].reverse();
    }
}
