//! Lists the cheapest solutions of a shape, by dynamic programming over sets of nodes.
//!
//! The list may hold more than the model allows. The definition sorts that out.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use secateur::Visit;

use crate::circuits::Shape;
use crate::costs::{Costed, Form};

/// What is left to do at a node: to hang a set of nodes below it with so many children at most, or to walk
/// on through them with so many further routes at most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    node: usize,
    set: usize,
    room: usize,
}

const ROOMS: usize = 4;
const NO_WAY: i128 = 1 << 100;

struct Ranking<'m> {
    model: &'m Costed,
    weights: &'m [i64],
    /// For each node, its arcs with their other ends. In a forest the loops belong to a further node.
    links: Vec<Vec<(usize, usize)>>,
    required: usize,
}

impl Ranking<'_> {
    fn most_children(&self, node: usize) -> usize {
        let is_below = matches!(self.model.form, Form::Spanning) && node > 0;
        self.model.degrees[0].ranges[node].1 as usize - usize::from(is_below)
    }

    /// Each way to go on: an arc, and the tasks that it leaves.
    fn moves(&self, Task { node, set, room }: Task, visit: &mut dyn FnMut(Option<usize>, &[Task])) {
        let links = || self.links[node].iter().copied();
        let Form::Cycles(shape, _) = &self.model.form else {
            if set == 0 {
                visit(None, &[]);
            }
            let lowest = set & set.wrapping_neg();
            let parts = std::iter::successors(Some(set), |part| Some(part.checked_sub(1)? & set));
            for part in parts.filter(|part| room > 0 && part & lowest != 0) {
                for (arc, child) in links().filter(|link| part >> link.1 & 1 == 1) {
                    let below = Task { node: child, set: part ^ 1 << child, room: self.most_children(child) };
                    visit(Some(arc), &[below, Task { node, set: set ^ part, room: room - 1 }]);
                }
            }
            return;
        };
        let (is_path, is_done) = (matches!(shape, Shape::Path { .. }), set & self.required == 0);
        if is_done && node == if is_path { self.model.graph.nodes as usize - 1 } else { 0 } {
            visit(None, &[]);
        }
        for (arc, next) in links() {
            let earlier = self.model.precedences.iter().filter(|pair| pair.1 as usize == next);
            let passed = earlier.fold(0, |all, pair| all | 1 << pair.0) & set;
            if set >> next & 1 == 1 && passed & self.required == 0 && (node > 0 || room > 0) {
                let room = room - usize::from(node == 0);
                visit(Some(arc), &[Task { node: next, set: set & !passed & !(1 << next), room }]);
            } else if next == 0 && node > 0 && !is_path {
                visit(Some(arc), &[Task { node: 0, set, room }]);
            }
        }
    }

    fn cost(&self, arc: Option<usize>, tasks: &[Task], known: &mut [Option<i128>]) -> i128 {
        let rest = tasks.iter().map(|&task| self.least(task, known)).sum::<i128>();
        rest + arc.map_or(0, |arc| i128::from(self.weights[arc]))
    }

    fn least(&self, task: Task, known: &mut [Option<i128>]) -> i128 {
        let place = (task.room << self.model.graph.nodes | task.set) * self.links.len() + task.node;
        known[place].unwrap_or_else(|| {
            let mut least = NO_WAY;
            self.moves(task, &mut |arc, tasks| least = least.min(self.cost(arc, tasks, known)));
            *known[place].insert(least)
        })
    }
}

/// A limit, and the arcs of all solutions within it: about `count`. A walk starts at node 0, and a path ends
/// at the last node. A tree's first degrees are upper limits below 4, on the children of a forest.
pub fn cheapest(model: &Costed, weights: &[i64], count: usize) -> (i64, BTreeSet<Vec<usize>>) {
    let (nodes, is_walk) = (model.graph.nodes as usize, matches!(model.form, Form::Cycles(..)));
    let (all, mut links) = ((1 << nodes) - 1, vec![Vec::new(); nodes + 1]);
    for (arc, &(tail, head)) in model.graph.arcs.iter().enumerate() {
        let (tail, head) = (tail as usize, if tail == head { nodes } else { head as usize });
        let (from, to) = if is_walk { (tail, head) } else { (head, tail) };
        links[from].push((arc, to));
        links[to].extend((!model.graph.directed).then_some((arc, from)));
    }
    let is_optional = matches!(model.form, Form::Cycles(_, Visit::Chosen));
    let required = if is_optional { model.required.iter().fold(0, |set, node| set | 1 << node) } else { all };
    let ranking = Ranking { model, weights, links, required };
    let first = match model.form {
        Form::Spanning => Task { node: 0, set: all - 1, room: ranking.most_children(0) },
        Form::Tree(most) => Task { node: nodes, set: all, room: most as usize },
        Form::Cycles(Shape::Routes { counts, .. }, _) => {
            Task { node: 0, set: all - 1, room: counts.1 as usize }
        }
        Form::Cycles(..) => Task { node: 0, set: all - 1, room: 1 },
    };
    let known = &mut vec![None; (if is_walk { first.room + 1 } else { ROOMS } * (nodes + 1)) << nodes];
    let mut queue = BinaryHeap::from([(Reverse(ranking.least(first, known)), Vec::new(), vec![first])]);
    let (mut limit, mut found) = (0, BTreeSet::new());
    while let Some((Reverse(bound), mut arcs, mut tasks)) = queue.pop() {
        if bound > NO_WAY / 2 || found.len() >= count && bound > limit {
            break;
        }
        let Some(task) = tasks.pop() else {
            arcs.sort_unstable();
            found.insert(arcs);
            limit = bound;
            continue;
        };
        let rest = bound - ranking.least(task, known);
        ranking.moves(task, &mut |arc, more| {
            let bound = rest + ranking.cost(arc, more, known);
            queue.push((Reverse(bound), [&arcs, arc.as_slice()].concat(), [&tasks, more].concat()));
        });
    }
    (limit as i64, found)
}
