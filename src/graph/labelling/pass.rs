//! One pass of labels from a terminal to the other, in the order of the first resource.
//!
//! Each feasible path within the limit has, at each of its nodes, a settled label that dominates its part so far. So the
//! labels bound the completions of the next pass, which goes the other way, and a step that none has taken can go.

use super::lists::{Completions, Lists, State};
use super::network::{Memory, Network, Step};
use super::queue::{Extension, Queue};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::rows::Rows;
use crate::graph::stop::{Stop, Stopped};

/// No path that repeats no node costs this much, either way.
pub const FAR: i64 = 1 << 62;

/// A pass keeps so many whole paths.
const ARRIVALS: usize = 64;
/// The queue has room for so many extensions a label.
const QUEUED_EACH: usize = 12;
/// An extension is compared with so many of the cheapest labels before it is queued, and with the rest when it is due.
const GLANCE: usize = 3;

/// Why a pass has not come to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    Stopped,
    /// Its work or its memory is used up.
    Exhausted,
    /// The path of this label is too long or too cheap to repeat no node, and might go round for ever.
    Cycling(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Labels remember no node, so they are few.
    Forgetful,
    /// A heuristic. Its paths repeat no node and heed all resources, but dominate whatever nodes they have used up.
    Greedy,
    /// Labels remember what the network says.
    Exact,
}

/// What a pass is asked.
#[derive(Clone, Copy)]
pub struct Query {
    pub kind: Kind,
    /// The terminal where it starts.
    pub side: usize,
    /// Only paths that cost no more are of interest.
    pub limit: i64,
    /// The work at which it breaks off.
    pub deadline: u64,
}

impl Query {
    fn heeds(&self, network: &Network, resource: usize) -> bool {
        resource < network.heeded || self.kind == Kind::Greedy
    }

    /// The state after a step, if that may be taken.
    #[inline]
    fn follow(&self, network: &Network, from: &State, step: &Step) -> Option<State> {
        let (next, mut values) = (&network.nodes[step.ends[1 - self.side] as usize], from.values);
        for (resource, value) in values.iter_mut().enumerate().filter(|it| self.heeds(network, it.0)) {
            let [low, high] = next.window(self.side, resource);
            *value = Some(value.saturating_add(step.amounts[resource]).max(low)).filter(|&it| it <= high)?;
        }
        let kept = if self.kind == Kind::Exact { next.remembers } else { network.required };
        let state = State { memory: (from.memory | next.bit) & kept, cost: from.cost + step.cost, values };
        (from.memory & next.bit == 0 && state.cost < FAR).then_some(state)
    }
}

#[derive(Clone, Copy)]
struct Label {
    state: State,
    node: u32,
    /// The label that it extends, by this step, and the steps so far.
    parent: u32,
    step: u32,
    length: u32,
}

pub struct Pass<'a> {
    labels: Stack<'a, Label>,
    queue: Queue<'a>,
    lists: Lists<'a>,
    completions: Completions<'a>,
    /// The steps that are left, the same by the node where this pass comes to them, and whether it has taken each.
    live: Stack<'a, u32>,
    onward: Rows<'a, u32>,
    is_taken: &'a mut [bool],
    /// For each node, the last greedy label whose path holds it.
    visitors: &'a mut [u32],
    /// The cheapest whole paths, the best first.
    pub arrivals: Stack<'a, Extension>,
    pub work: u64,
}

impl<'a> Pass<'a> {
    pub fn new(carver: &mut Carver<'a>, [nodes, steps]: [usize; 2], labels: usize) -> Self {
        Self {
            labels: carver.stack(labels),
            queue: Queue::new(carver, QUEUED_EACH * labels),
            lists: Lists::new(carver, nodes, labels),
            completions: Completions::new(carver, nodes, labels),
            live: carver.stack(steps),
            onward: Rows::new(carver, nodes, steps),
            is_taken: carver.filled(steps, false),
            visitors: carver.filled(nodes, NONE),
            arrivals: carver.stack(ARRIVALS),
            work: 0,
        }
    }

    /// Starts again on all steps, or on those at a terminal and the `width` cheapest into and out of each node. Returns
    /// whether that leaves out most of them.
    pub fn start(&mut self, network: &Network, width: Option<usize>) -> bool {
        let steps = &*network.steps;
        self.is_taken.fill(width.is_none());
        for (side, width) in width.into_iter().flat_map(|width| [(0, width), (1, width)]) {
            self.onward.fill(network.nodes.len(), 0, steps.iter().map(|step| step.ends[side]).zip(0..));
            // A terminal with one step only stands for the node at its other end.
            let mut hub = network.terminals[side];
            if let [step] = *self.onward.row(hub) {
                hub = steps[step as usize].ends[1 - side];
            }
            for node in 0..network.nodes.len() as u32 {
                let mut row = self.onward.row_mut(node);
                if node != hub && width < row.len() {
                    row = row.select_nth_unstable_by_key(width, |&step| (steps[step as usize].cost, step)).0;
                }
                row.iter().for_each(|&step| self.is_taken[step as usize] = true);
            }
            self.work += 4 * steps.len() as u64;
        }
        self.completions.required = None;
        self.live.clear();
        self.live.extend((0..steps.len() as u32).filter(|&step| self.is_taken[step as usize]));
        2 * self.live.len() < steps.len()
    }

    /// The labels on the way to one, from that back, but for the terminal's.
    fn ancestry(labels: &[Label], label: u32) -> impl Iterator<Item = &Label> {
        let all = core::iter::successors(labels.get(label as usize), |it| labels.get(it.parent as usize));
        all.take_while(|label| label.length > 0)
    }

    /// The steps of a label's path, from the latest back.
    pub fn steps_to(&self, label: u32) -> impl Iterator<Item = u32> {
        Self::ancestry(&self.labels, label).map(|label| label.step)
    }

    pub fn run(&mut self, network: &Network, query: Query, stop: &Stop) -> Result<(), Break> {
        let mut polled = self.work;
        let mut label = self.begin(network, query);
        loop {
            if self.labels.spare() == 0 || self.work >= query.deadline {
                return Err(Break::Exhausted);
            }
            self.labels.push(label);
            if label.length as usize >= network.nodes.len() || label.state.cost <= -FAR {
                return Err(Break::Cycling(self.labels.len() as u32 - 1));
            }
            self.extend(network, query).ok_or(Break::Exhausted)?;
            label = loop {
                let work = self.work - core::mem::replace(&mut polled, self.work);
                stop.poll(work).map_err(|Stopped| Break::Stopped)?;
                let Some(extension) = self.queue.pop() else { return Ok(()) };
                if let Some(label) = self.settle(network, query, extension)? {
                    break label;
                }
            };
        }
    }

    /// Keeps what a pass that is not greedy has proved. It has come to its end, and heeded these `required` nodes.
    pub fn keep(&mut self, required: Memory) {
        self.work += (4 * self.labels.len() + self.live.len()) as u64;
        self.completions.take(&self.lists, required);
        self.live.retain(|step| self.is_taken[step as usize]);
    }

    /// Returns the terminal's label.
    fn begin(&mut self, network: &Network, query: Query) -> Label {
        self.labels.clear();
        self.queue.clear();
        self.lists.clear();
        self.arrivals.clear();
        self.visitors.fill(NONE);
        self.live.iter().for_each(|&step| self.is_taken[step as usize] = false);
        let steps = self.live.iter().map(|&step| (network.steps[step as usize].ends[query.side], step));
        self.onward.fill(network.nodes.len(), 0, steps);
        self.work += 2 * (network.nodes.len() + self.live.len()) as u64;
        let node = network.terminals[query.side];
        let first = |resource| match query.heeds(network, resource) {
            true => network.nodes[node as usize].window(query.side, resource)[0],
            false => i64::MIN,
        };
        let state = State { memory: 0, cost: 0, values: core::array::from_fn(first) };
        Label { state, node, parent: NONE, step: NONE, length: 0 }
    }

    /// Queues the extensions of the latest label. Returns `None` if they have no room.
    fn extend(&mut self, network: &Network, query: Query) -> Option<()> {
        let parent = self.labels.len() as u32 - 1;
        let Label { state: from, node, length, .. } = self.labels[parent as usize];
        if query.kind == Kind::Greedy {
            Self::ancestry(&self.labels, parent).for_each(|it| self.visitors[it.node as usize] = parent);
            self.work += u64::from(length);
        }
        self.work += 8 + 3 * self.onward.row(node).len() as u64;
        for &index in self.onward.row(node) {
            let step = &network.steps[index as usize];
            let Some(state) = query.follow(network, &from, step) else { continue };
            let (next, room) = (step.ends[1 - query.side], query.limit.saturating_sub(state.cost));
            let extension = Extension { value: state.values[0], cost: state.cost, parent, step: index };
            if next == network.terminals[1 - query.side] {
                if room >= 0 && network.required & !from.memory == 0 {
                    self.is_taken[index as usize] = true;
                    rank(&mut self.arrivals, extension);
                }
            } else if self.visitors[next as usize] != parent
                && self.completions.may_complete(next, extension.value, room)
            {
                (self.is_taken[index as usize], self.work) = (true, self.work + 3);
                let mut cheapest = self.lists.at(next).iter().rev().take(GLANCE);
                if !cheapest.any(|it| it.cost <= state.cost && it.is_as_free(&state, network.required)) {
                    self.queue.push(extension)?;
                }
            }
        }
        Some(())
    }

    /// Makes an extension a label, unless it is dominated or cannot be completed.
    fn settle(&mut self, network: &Network, query: Query, due: Extension) -> Result<Option<Label>, Break> {
        let (parent, step) = (&self.labels[due.parent as usize], &network.steps[due.step as usize]);
        let state = query.follow(network, &parent.state, step).expect("as when it was queued");
        let node = step.ends[1 - query.side];
        let list = self.lists.at(node);
        let last =
            list.iter().rposition(|it| it.cost > state.cost || it.is_as_free(&state, network.required));
        let cheaper = list.len() - last.map_or(0, |last| last + 1);
        self.work += 24 + cheaper as u64 / 2;
        if last.is_some_and(|last| list[last].cost <= state.cost) {
            return Ok(None);
        }
        let place = (node, network.nodes[node as usize].bit);
        if !self.completions.completes(place, &state, query.limit, &mut self.work) {
            return Ok(None);
        }
        self.work += cheaper as u64 / 2;
        self.lists.insert(node, state, cheaper).ok_or(Break::Exhausted)?;
        Ok(Some(Label { state, node, parent: due.parent, step: due.step, length: parent.length + 1 }))
    }
}

/// Adds one to the cheapest arrivals, and drops the dearest if they are too many.
fn rank(arrivals: &mut Stack<Extension>, new: Extension) {
    let place = arrivals.partition_point(|known| known.cost <= new.cost);
    if arrivals.spare() > 0 {
        arrivals.push(new);
    }
    if let Some(last) = arrivals[place..].last_mut() {
        *last = new;
        arrivals[place..].rotate_right(1);
    }
}
