//! Time windows on routes or a path: reachability cuts, and the tournament rows of paths that come too late (Ascheuer, Fischetti and
//! Grötschel 2000).

use super::LEAST_VIOLATION;
use super::reachability::{Horizon, Reachability};
use crate::arena::{Carver, Stack};
use crate::engine::Installer;
use crate::graph::min_cut::Way;
use crate::rows::{Call, Draft, Part, Separator, Side};
use crate::store::Past;
use crate::structure::Accumulate;
use crate::structure::walk::Walk;

/// It keeps the least time between each two of so many nodes. On more, only paths are looked at.
const MOST_NODES: usize = 256;
/// Times count from the earliest, and two of them can be added. Anything longer counts as this.
const NEVER: i64 = 1 << 61;
const LONGEST_PATH: usize = 24;

struct Windows<'a> {
    resource: Accumulate<'a>,
    walk: Walk<'a>,
    /// That of each node of the walk. It is empty if they do not tell the two ways of a route apart.
    windows: Stack<'a, [i64; 2]>,
    /// The least time from each node to each other, but not through the depot.
    distances: Stack<'a, i64>,
}

/// A node of a path, the earliest time there, what the tournament up to it lacks, and its spokes that were tried.
#[derive(Clone, Copy)]
struct Step {
    node: u32,
    time: i64,
    lack: f32,
    tried: usize,
}

fn layout<'s>(carver: &mut Carver<'s>, nodes: usize) -> (Reachability<'s>, Stack<'s, Step>, &'s mut [u32]) {
    (Reachability::new(carver, nodes), carver.stack(LONGEST_PATH), carver.filled(nodes, 0))
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, resource: Accumulate<'a>, walk: Walk<'a>) {
    if into.has_rows() {
        let nodes = walk.graph.nodes as usize;
        let (windows, distances) =
            (into.carver.stack(nodes), into.carver.stack(nodes.min(MOST_NODES).pow(2)));
        into.separator(&walk.graph, Windows { resource, walk, windows, distances }, |it| layout(it, nodes));
    }
}

impl Windows<'_> {
    fn depot(&self) -> u32 {
        self.walk.depot().expect("a resource has a start")
    }

    /// When an arc that is taken at `time` arrives. One back to the depot, or one of a virtual depot, carries nothing.
    fn arrival(&self, arc: u32, head: u32, time: i64) -> i64 {
        let earliest = self.windows[head as usize][0];
        if head == self.depot() || arc >= self.resource.graph.arcs {
            return earliest;
        }
        (time + self.resource.amount(arc).min(NEVER.into()) as i64).clamp(earliest, NEVER)
    }

    fn distance(&self, from: u32, to: u32) -> i64 {
        self.distances[from as usize * self.windows.len() + to as usize]
    }

    /// Floyd and Warshall's.
    fn measure(&mut self, view: &Past) {
        let (graph, nodes, depot) = (&self.resource.graph, self.windows.len(), self.depot());
        self.distances.refill(nodes * nodes, NEVER);
        for tail in (0..graph.nodes).filter(|&node| node != depot) {
            let row = &mut self.distances[tail as usize * nodes..][..nodes];
            for link in graph.possible(view, graph.leaving(tail)).filter(|link| link.node != depot) {
                row[link.node as usize] =
                    self.resource.amount(link.arc).min(row[link.node as usize].into()) as i64;
            }
            row[tail as usize] = 0;
        }
        for (middle, tail) in (0..nodes).flat_map(|middle| (0..nodes).map(move |tail| (middle, tail))) {
            let first = self.distances[tail * nodes + middle];
            if let Ok([own, onward]) =
                self.distances.get_disjoint_mut([tail, middle].map(|it| it * nodes..(it + 1) * nodes))
            {
                own.iter_mut().zip(onward).for_each(|(own, onward)| *own = (*own).min(first + *onward));
            }
        }
    }

    fn can_reach(&self, (from, time): (u32, i64), to: u32) -> bool {
        let distance = self.distance(from, to);
        (time + distance).min(NEVER) <= self.windows[to as usize][1]
    }

    /// Adds the row of a path that is too late by any of its parallel arcs: it has fewer forward arcs than a path needs.
    fn add_tournament(&self, path: &[Step], places: &[u32], view: &Past, rows: &mut Draft) {
        let graph = &self.walk.graph;
        let mut time = self.windows[path[0].node as usize][0];
        for pair in path.windows(2) {
            let arcs =
                graph.possible(view, graph.leaving(pair[0].node)).filter(|link| link.node == pair[1].node);
            time = arcs.map(|link| self.arrival(link.arc, link.node, time)).min().unwrap_or(NEVER);
        }
        if time > self.windows[path[path.len() - 1].node as usize][1] {
            for step in path {
                let links = graph.possible(view, graph.leaving(step.node));
                let forward = links.filter(|link| places[link.node as usize] > places[step.node as usize]);
                forward.for_each(|link| _ = rows.literal(graph.arc(link.arc), -1));
                rows.work += graph.leaving(step.node).len() as u64;
            }
            rows.at_least(Side::Both, 2 - path.len() as i64);
        }
    }

    /// Lists the paths from a node whose tournament is nearly full. `places` count from 1 on the path.
    fn follow(
        &self,
        first: u32,
        (path, places): (&mut Stack<Step>, &mut [u32]),
        call: &mut Call,
        rows: &mut Draft,
    ) {
        path.push(Step { node: first, time: self.windows[first as usize][0], lack: 0.0, tried: 0 });
        places[first as usize] = 1;
        while let Some(last) = path.last_mut() {
            let (step, spoke) = (*last, call.spokes(last.node).get(last.tried));
            last.tried += 1;
            call.work += 4;
            let is_late = step.time > self.windows[step.node as usize][1];
            if is_late {
                self.add_tournament(path, places, &call.view, rows);
            }
            let Some(spoke) = spoke.filter(|_| !is_late && path.spare() > 0 && call.work < 2 * call.budget)
            else {
                places[step.node as usize] = 0;
                path.pop();
                continue;
            };
            if spoke.leaves && spoke.node != self.depot() && places[spoke.node as usize] == 0 {
                let forward =
                    call.spokes(spoke.node).iter().filter(|it| !it.leaves && places[it.node as usize] > 0);
                let lack = step.lack + 1.0 - forward.map(|it| it.value).sum::<f32>();
                if lack < 1.0 - 5.0 * LEAST_VIOLATION {
                    path.push(Step {
                        node: spoke.node,
                        time: self.arrival(spoke.arc, spoke.node, step.time),
                        lack,
                        tried: 0,
                    });
                    places[spoke.node as usize] = path.len() as u32;
                }
            }
        }
    }
}

impl Horizon for Windows<'_> {
    fn admits(&self, arc: u32, [tail, head]: [u32; 2], node: u32, way: Way) -> bool {
        let (depot, earliest) = (self.depot(), |node: u32| self.windows[node as usize][0]);
        if way == Way::Backwards {
            return head != depot
                && tail != node
                && self.can_reach((head, self.arrival(arc, head, earliest(tail))), node);
        }
        let time = (earliest(node) + self.distance(node, tail)).clamp(earliest(tail), NEVER);
        let is_in_time = time <= self.windows[tail as usize][1]
            && self.arrival(arc, head, time) <= self.windows[head as usize][1];
        tail != depot && head != node && is_in_time
    }

    fn are_apart(&self, a: u32, b: u32) -> bool {
        [[a, b], [b, a]]
            .into_iter()
            .all(|[from, to]| !self.can_reach((from, self.windows[from as usize][0]), to))
    }
}

impl Separator for Windows<'_> {
    fn prepare(&mut self, part: &mut Part, view: &Past) -> u64 {
        let (resource, depot) = (self.resource, self.depot());
        let stops = (0..resource.graph.nodes).filter(|&node| node != depot);
        let origin = (0..resource.graph.nodes).map(|node| resource.bounds(view, node)[0]).min().unwrap_or(0);
        self.windows.clear();
        self.distances.clear();
        // A load has the same limit everywhere, but for the node's own demand.
        let limits = stops.map(|node| {
            let amounts = resource.graph.leaving(node).iter().map(|link| resource.amount(link.arc));
            let (latest, own) = (resource.bounds(view, node)[1], amounts.max().unwrap_or(0));
            [latest, latest + own]
        });
        let differ = |end: usize| limits.clone().zip(limits.clone().skip(1)).any(|(a, b)| a[end] != b[end]);
        if resource.never_falls && differ(0) && differ(1) {
            let window =
                |node| resource.bounds(view, node).map(|end| (end - origin).min(NEVER.into()) as i64);
            self.windows.extend((0..resource.graph.nodes).map(window));
            self.windows.extend((resource.graph.nodes..part.graph.nodes).map(|_| [0, NEVER]));
            part.is_symmetric = false;
            if self.windows.len() <= MOST_NODES {
                self.measure(view);
            }
        }
        u64::from(part.graph.arcs) + (self.distances.len() * self.windows.len()) as u64 / 4
    }

    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let (mut reachability, mut path, places) = layout(&mut call.scratch, self.windows.len());
        for first in (0..self.windows.len() as u32).filter(|&node| node != self.depot()) {
            self.follow(first, (&mut path, places), call, rows);
        }
        if !self.distances.is_empty() {
            reachability.separate(self, self.depot(), call, rows);
        }
    }
}
