//! The graph that labels travel, and how much of its rules they heed so far.

use crate::arena::{Carver, Stack};

/// A label has room for so many resources.
pub const RESOURCES: usize = 3;
pub type Amounts = [i64; RESOURCES];

/// A set of the nodes that have a bit.
pub type Memory = u128;
pub const BITS: usize = Memory::BITS as usize;

#[derive(Clone, Copy)]
pub struct Step {
    pub ends: [u32; 2],
    /// The caller's own number for it.
    pub name: u32,
    /// The absolute costs of the steps of a path that repeats no node add up to less than 2⁶².
    pub cost: i64,
    pub amounts: Amounts,
}

/// Over a step, a resource rises by its amount, and then to the window's start. It must not pass the end.
#[derive(Clone, Copy)]
pub struct Node {
    pub windows: [[i64; 2]; RESOURCES],
    pub is_required: bool,
    /// Its own bit, if it has one, and the nodes that a path cannot forget here.
    pub(super) bit: Memory,
    pub(super) remembers: Memory,
}

impl Node {
    pub fn new(is_required: bool) -> Self {
        Self { windows: [[i64::MIN, i64::MAX]; RESOURCES], is_required, bit: 0, remembers: 0 }
    }

    /// Going backwards (`side` 1), a label holds the complement of the latest value, so that the same rule serves.
    #[inline]
    pub(super) fn window(&self, side: usize, resource: usize) -> [i64; 2] {
        let [low, high] = self.windows[resource];
        if side == 0 { [low, high] } else { [!high, !low] }
    }
}

pub struct Network<'a> {
    pub nodes: Stack<'a, Node>,
    pub steps: Stack<'a, Step>,
    /// The source, which no step enters, and the sink, which none leaves. Neither counts as required.
    pub terminals: [u32; 2],
    /// Labels heed the first so many resources, and the required nodes in this set.
    pub(super) heeded: usize,
    pub(super) required: Memory,
    /// The bits that have been given out.
    bits: u32,
}

/// What is wrong with a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Feasible,
    Flawed,
    /// It cannot be ruled out, since the bits are used up.
    Lasting,
}

impl<'a> Network<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, steps: usize) -> Self {
        let (nodes, steps) = (carver.stack(nodes), carver.stack(steps));
        Self { nodes, steps, terminals: [0; 2], heeded: 1, required: 0, bits: 0 }
    }

    fn head(&self, step: u32) -> u32 {
        self.steps[step as usize].ends[1]
    }

    fn bit(&mut self, node: u32) -> Option<Memory> {
        let it = &mut self.nodes[node as usize];
        if it.bit == 0 {
            it.bit = Memory::checked_shl(1, self.bits)?;
            self.bits += 1;
        }
        Some(it.bit)
    }

    /// Whether a path passes a window even if each node counts once. A resource multiplies the labels, so it is not heeded
    /// for what cycles alone have caused.
    fn overruns(&self, path: &[u32], resource: usize, places: &[u32]) -> bool {
        let mut value = self.nodes[self.terminals[0] as usize].windows[resource][0];
        let mut last_visits =
            (1..).zip(path).filter(|&(place, &step)| places[self.head(step) as usize] == place);
        last_visits.any(|(_, &step)| {
            let [low, high] = self.nodes[self.head(step) as usize].windows[resource];
            value = value.saturating_add(self.steps[step as usize].amounts[resource]).max(low);
            value > high
        })
    }

    fn heed(&mut self, resource: usize) {
        if resource >= self.heeded {
            self.nodes.iter_mut().for_each(|node| node.windows.swap(self.heeded, resource));
            self.steps.iter_mut().for_each(|step| step.amounts.swap(self.heeded, resource));
            self.heeded += 1;
        }
    }

    /// Has the nodes on each cycle of a path remember the node that it repeats. It notes in `places` how far along
    /// each node is.
    fn forbid_cycles(&mut self, path: &[u32], places: &mut [u32]) -> Verdict {
        let mut verdict = Verdict::Feasible;
        for (place, &step) in path.iter().enumerate() {
            let before = core::mem::replace(&mut places[self.head(step) as usize], place as u32 + 1) as usize;
            if before > 0 {
                let Some(bit) = self.bit(self.head(step)) else { return Verdict::Lasting };
                for &step in &path[before..=place] {
                    self.nodes[self.steps[step as usize].ends[1] as usize].remembers |= bit;
                }
                verdict = Verdict::Flawed;
            }
        }
        verdict
    }

    /// Has all labels tell whether they have been to a required node.
    fn require(&mut self, node: u32) -> Verdict {
        let Some(bit) = self.bit(node) else { return Verdict::Lasting };
        self.required |= bit;
        self.nodes.iter_mut().for_each(|node| node.remembers |= bit);
        Verdict::Flawed
    }

    /// Rules out the cycles of a path, and if it is whole, something else that it breaks. `places` is all 0 between calls.
    pub(super) fn tighten(&mut self, path: &[u32], is_whole: bool, places: &mut [u32]) -> Verdict {
        let mut verdict = self.forbid_cycles(path, places);
        let is_whole = is_whole && verdict != Verdict::Lasting;
        if let Some(resource) =
            (0..RESOURCES).find(|&resource| is_whole && self.overruns(path, resource, places))
        {
            self.heed(resource);
            verdict = Verdict::Flawed;
        }
        let missed =
            self.nodes.iter().zip(&*places).position(|(node, &place)| node.is_required && place == 0);
        if let Some(node) = missed.filter(|_| is_whole) {
            verdict = self.require(node as u32);
        }
        path.iter().for_each(|&step| places[self.head(step) as usize] = 0);
        verdict
    }
}
