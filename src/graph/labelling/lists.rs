//! The labels that a pass has settled at each node, and the completion bounds that they give the next pass.

use super::network::{Amounts, Memory, RESOURCES};
use crate::arena::{Carver, Stack};

/// The room for each label, since a list has room to grow and leaves its old places behind.
const POOL_EACH: usize = 3;

/// What matters of a path from one terminal.
#[derive(Clone, Copy)]
pub struct State {
    pub memory: Memory,
    pub cost: i64,
    pub values: Amounts,
}

impl State {
    #[inline]
    fn is_within(&self, values: &Amounts) -> bool {
        (0..RESOURCES).fold(true, |all, resource| all & (self.values[resource] <= values[resource]))
    }

    /// Whether it can go on in every way that another can, so that it dominates that unless it costs more.
    #[inline]
    pub fn is_as_free(&self, other: &Self, required: Memory) -> bool {
        let wanted = other.memory & required;
        (self.memory & (wanted | !other.memory) == wanted) & self.is_within(&other.values)
    }
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
}

impl Span {
    fn range(self) -> core::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// A list for each node, with the cheapest last. One that is full moves to a place of twice the size.
pub struct Lists<'a> {
    spans: &'a mut [Span],
    pool: Stack<'a, State>,
}

impl<'a> Lists<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, labels: usize) -> Self {
        Self { spans: carver.filled(nodes, Span::default()), pool: carver.stack(POOL_EACH * labels) }
    }

    pub fn clear(&mut self) {
        self.spans.fill(Span::default());
        self.pool.clear();
    }

    #[inline]
    pub fn at(&self, node: u32) -> &[State] {
        &self.pool[self.spans[node as usize].range()]
    }

    /// Puts a state before so many cheaper ones. Returns `None` if there is no room.
    pub fn insert(&mut self, node: u32, state: State, cheaper: usize) -> Option<()> {
        let span = &mut self.spans[node as usize];
        if span.len == 0 || span.len.is_power_of_two() {
            let (start, room) = (self.pool.len(), (2 * span.len as usize).max(1));
            (room <= self.pool.spare()).then(|| self.pool.extend(core::iter::repeat_n(state, room)))?;
            self.pool.copy_within(span.range(), start);
            span.start = start as u32;
        }
        let end = span.range().end;
        self.pool.copy_within(end - cheaper..end, end - cheaper + 1);
        self.pool[end - cheaper] = state;
        span.len += 1;
        Some(())
    }
}

/// A state that has less of the first resource than all cheaper ones.
#[derive(Clone, Copy)]
struct Corner {
    value: i64,
    cost: i64,
    state: u32,
}

/// The lists of the last pass that ended, with the cheapest first.
pub struct Completions<'a> {
    spans: &'a mut [[Span; 2]],
    states: Stack<'a, State>,
    corners: Stack<'a, Corner>,
    /// The required nodes that this pass heeded. `None` before the first.
    pub required: Option<Memory>,
}

impl<'a> Completions<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, labels: usize) -> Self {
        let spans = carver.filled(nodes, [Span::default(); 2]);
        Self { spans, states: carver.stack(labels), corners: carver.stack(labels), required: None }
    }

    pub fn take(&mut self, lists: &Lists, required: Memory) {
        self.required = Some(required);
        self.states.clear();
        self.corners.clear();
        for (node, spans) in (0..).zip(self.spans.iter_mut()) {
            let starts = [self.states.len(), self.corners.len()];
            for &state in lists.at(node).iter().rev() {
                let value = state.values[0];
                if self.corners[starts[1]..].last().is_none_or(|last| value < last.value) {
                    self.corners.push(Corner { value, cost: state.cost, state: self.states.len() as u32 });
                }
                self.states.push(state);
            }
            let ends = [self.states.len(), self.corners.len()];
            *spans = [0, 1]
                .map(|kind| Span { start: starts[kind] as u32, len: (ends[kind] - starts[kind]) as u32 });
        }
    }

    #[inline]
    fn corner(&self, node: u32, value: i64) -> Option<&Corner> {
        let corners = &self.corners[self.spans[node as usize][1].range()];
        corners.get(corners.partition_point(|corner| corner.value > !value))
    }

    /// Whether any way on from a node may cost no more than `room`, as far as the first resource tells.
    #[inline]
    pub fn may_complete(&self, node: u32, value: i64, room: i64) -> bool {
        self.required.is_none() || self.corner(node, value).is_some_and(|corner| corner.cost <= room)
    }

    /// Whether some label joins a state at the node with this `bit` to a path that costs `limit` at most.
    pub fn completes(&self, (node, bit): (u32, Memory), state: &State, limit: i64, work: &mut u64) -> bool {
        let Some(required) = self.required else { return true };
        let Some(corner) = self.corner(node, state.values[0]) else { return false };
        let (room, values) = (limit.saturating_sub(state.cost), state.values.map(|value| !value));
        let (barred, wanted) = (state.memory & !bit, required & !state.memory);
        let others = &self.states[corner.state as usize..self.spans[node as usize][0].range().end];
        let ends = |other: &State| {
            other.cost > room || (other.memory & (barred | wanted) == wanted) & other.is_within(&values)
        };
        let place = others.iter().position(ends);
        *work += place.unwrap_or(others.len()) as u64 / 2;
        place.is_some_and(|place| others[place].cost <= room)
    }
}
