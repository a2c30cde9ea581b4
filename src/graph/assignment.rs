//! Gives each variable one value, so that each value is used between its limits: a flow.
//!
//! The flow is kept from call to call and repaired. Which pairs are in some flow follows from the
//! strong components of the residual graph (Régin 1996). A phase of repair is O(n + m), and one
//! lost pair takes one phase.

use super::components::Components;
use super::depth_first::DepthFirst;
use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE, PREFETCH_BATCH, prefetch};
use crate::arena::{Carver, Stack};

/// The value of each variable, or `NONE`. It needs no undoing: a flow stays valid as choices return.
pub struct Assignment<'a> {
    mates: &'a mut [u32],
}

#[derive(Clone, Copy, Default)]
struct Use {
    low: u32,
    high: u32,
    load: u32,
}

/// How a search reached a value: `variable` would move from it to `parent`.
#[derive(Clone, Copy)]
struct Step {
    parent: u32,
    variable: u32,
    source: u32,
}

const UNREACHED: Step = Step { parent: NONE, variable: NONE, source: NONE };

/// One instance and the workspace to solve it.
pub struct Flow<'a> {
    /// For each value, the variables that may take it.
    takers: Digraph<'a>,
    uses: Stack<'a, Use>,
    steps: &'a mut [Step],
    queue: Stack<'a, u32>,
    possible: &'a mut [bool],
    /// The assignment as it came, for a stop.
    first_mates: Stack<'a, u32>,
    components: Components<'a>,
    search: DepthFirst<'a>,
    pub work: u64,
}

impl<'a> Assignment<'a> {
    pub fn new(carver: &mut Carver<'a>, variables: usize) -> Self {
        Self { mates: carver.filled(variables, NONE) }
    }

    pub fn copy(&mut self, other: &Assignment) {
        self.mates.copy_from_slice(other.mates);
    }

    pub fn mates(&self) -> &[u32] {
        self.mates
    }

    pub fn mates_mut(&mut self) -> &mut [u32] {
        self.mates
    }
}

impl<'a> Flow<'a> {
    pub fn new(carver: &mut Carver<'a>, variables: usize, values: usize, pairs: usize) -> Self {
        Self {
            takers: Digraph::new(carver, values + 1, pairs + 2 * values),
            uses: carver.stack(values),
            steps: carver.filled(values, UNREACHED),
            queue: carver.stack(values),
            possible: carver.filled(variables, false),
            first_mates: carver.stack(variables),
            components: Components::new(carver, values + 1),
            search: DepthFirst::new(carver, values + 1),
            work: 0,
        }
    }

    /// States the next value: how often it may be used, and by which variables.
    pub fn push_value(&mut self, (low, high): (u32, u32), takers: impl Iterator<Item = u32>) {
        self.uses.push(Use { low, high, load: 0 });
        // The last entry is room for the residual arc to the sink.
        self.takers.push(takers.chain([NONE]));
    }

    fn takers_of<'t>(takers: &'t Digraph, value: u32) -> &'t [u32] {
        takers.successors(value).split_last().map_or(&[], |(_, variables)| variables)
    }

    /// Repairs `assignment`, once every value is stated. Returns whether a flow exists.
    /// `options` lists values that a variable may take. It only saves time, and need not list all.
    pub fn solve<I: Iterator<Item = u32>>(
        &mut self,
        assignment: &mut Assignment,
        options: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<bool> {
        self.first_mates.replace(assignment.mates);
        self.repair(assignment.mates, &options, stop)
            .inspect_err(|_| assignment.mates.copy_from_slice(&self.first_mates))
    }

    fn repair<I: Iterator<Item = u32>>(
        &mut self,
        mates: &mut [u32],
        options: &impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<bool> {
        stop.poll(self.takers.size() as u64)?;
        let mut free = self.drop_what_is_lost(mates);
        if self.uses.iter().any(|used| used.low > used.high) {
            return Ok(false);
        }
        let budget = self.work + 2 * self.takers.size() as u64;
        for variable in 0..mates.len() as u32 {
            if mates[variable as usize] == NONE && self.work < budget {
                free -= usize::from(self.place(mates, variable, options, stop)?);
            }
        }
        while self.uses.iter().any(|used| used.load < used.low) {
            if !self.augment(mates, &mut free, true, stop)? {
                return Ok(false);
            }
        }
        while free > 0 {
            if !self.augment(mates, &mut free, false, stop)? {
                return Ok(false);
            }
        }
        self.find_components(mates, stop)?;
        Ok(true)
    }

    /// Frees the variables whose value is gone or overfull, and returns how many are free.
    fn drop_what_is_lost(&mut self, mates: &mut [u32]) -> usize {
        self.work += self.takers.size() as u64;
        for (value, used) in (0..).zip(self.uses.iter_mut()) {
            for &variable in Self::takers_of(&self.takers, value) {
                let kept = &mut self.possible[variable as usize];
                if mates[variable as usize] == value && !*kept && used.load < used.high {
                    *kept = true;
                    used.load += 1;
                }
            }
        }
        let lost = mates.iter_mut().zip(&*self.possible).filter(|(_, kept)| !**kept);
        lost.map(|(mate, _)| *mate = NONE).count()
    }

    /// Searches from one free variable to the nearest value with room. Where room is plentiful that is
    /// near, while a phase would start from all of it. Returns whether the variable got a value.
    fn place<I: Iterator<Item = u32>>(
        &mut self,
        mates: &mut [u32],
        free: u32,
        options: &impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<bool> {
        let Self { takers, uses, steps, queue, work, .. } = self;
        stop.visit()?;
        let mut found = options(free)
            .find(|&value| uses[value as usize].load < uses[value as usize].high)
            .map(|value| (free, value));
        let (mut holder, mut holders, mut next) = (free, [].iter(), 0);
        while found.is_none() {
            for value in options(holder) {
                *work += 1;
                if uses[value as usize].load < uses[value as usize].high {
                    found = Some((holder, value));
                } else if steps[value as usize].variable == NONE {
                    steps[value as usize].variable = holder;
                    queue.push(value);
                }
            }
            // The next variable that holds a queued value.
            let another = loop {
                let held = queue.get(usize::wrapping_sub(next, 1)).copied();
                if let Some(&variable) = holders.find(|&&variable| Some(mates[variable as usize]) == held) {
                    break Some(variable);
                }
                let Some(&value) = queue.get(next) else { break None };
                (holders, next) = (Self::takers_of(takers, value).iter(), next + 1);
                *work += holders.len() as u64;
            };
            let Some(another) = another else { break };
            holder = another;
            stop.visit()?;
        }
        if let Some((mut variable, mut value)) = found {
            uses[value as usize].load += 1;
            while variable != NONE {
                value = core::mem::replace(&mut mates[variable as usize], value);
                variable = steps.get(value as usize).map_or(NONE, |step| step.variable);
            }
        }
        while let Some(value) = queue.pop() {
            steps[value as usize] = UNREACHED;
        }
        Ok(found.is_some())
    }

    /// One breadth-first phase from all the values that are below their low limit (`raising`) or
    /// else their high one. Returns whether any of them gained.
    fn augment(
        &mut self,
        mates: &mut [u32],
        free: &mut usize,
        raising: bool,
        stop: &Stop,
    ) -> Stoppable<bool> {
        let wants = |used: Use| used.load < if raising { used.low } else { used.high };
        self.queue.clear();
        for (value, (step, &used)) in (0..).zip(self.steps.iter_mut().zip(self.uses.iter())) {
            *step = UNREACHED;
            if wants(used) {
                step.source = value;
                self.queue.push(value);
            }
        }
        self.work += self.uses.len() as u64;
        stop.poll(self.uses.len() as u64 / 8)?;
        let (mut gained, mut next) = (false, 0);
        while let Some(&value) = self.queue.get(next).filter(|_| raising || *free > 0) {
            if next % PREFETCH_BATCH == 0 {
                let ahead = self.queue[next..].iter().take(PREFETCH_BATCH);
                let variables = ahead.flat_map(|&value| Self::takers_of(&self.takers, value));
                let values =
                    variables.map(|&variable| mates[variable as usize].min(self.uses.len() as u32 - 1));
                prefetch(values.map(|value| self.steps[value as usize].source));
            }
            stop.visit()?;
            next += 1;
            let source = self.steps[value as usize].source;
            for &variable in Self::takers_of(&self.takers, value) {
                if !wants(self.uses[source as usize]) {
                    break;
                }
                self.work += 1;
                let mate = mates[variable as usize];
                let spares = |used: Use| raising && mate != value && used.load > used.low;
                if mate == NONE || spares(self.uses[mate as usize]) {
                    if !Self::shift(self.steps, mates, variable, value) {
                        break;
                    }
                    match self.uses.get_mut(mate as usize) {
                        Some(used) => used.load -= 1,
                        None => *free -= 1,
                    }
                    self.uses[source as usize].load += 1;
                    gained = true;
                } else if self.steps[mate as usize].source == NONE {
                    self.steps[mate as usize] = Step { parent: value, variable, source };
                    self.queue.push(mate);
                }
            }
        }
        Ok(gained)
    }

    /// Gives `value` to `variable` and passes the load up to the source, unless an earlier shift of
    /// this phase has used part of that path.
    fn shift(steps: &[Step], mates: &mut [u32], variable: u32, value: u32) -> bool {
        let path = || {
            let up = |&value: &u32| Some(steps[value as usize].parent).filter(|&parent| parent != NONE);
            let values = core::iter::successors(Some(value), up);
            values.map(|value| (value, steps[value as usize])).filter(|(_, step)| step.parent != NONE)
        };
        let intact = path().all(|(value, step)| mates[step.variable as usize] == value);
        if intact {
            mates[variable as usize] = value;
            path().for_each(|(_, step)| mates[step.variable as usize] = step.parent);
        }
        intact
    }

    /// Turns the takers into the reversed residual graph on the values and a sink.
    fn find_components(&mut self, mates: &[u32], stop: &Stop) -> Stoppable {
        let sink = self.uses.len() as u32;
        for (value, used) in (0..).zip(self.uses.iter()) {
            let to_sink = if used.load > used.low { sink } else { value };
            for entry in self.takers.successors_mut(value) {
                *entry = mates.get(*entry as usize).copied().unwrap_or(to_sink);
            }
        }
        let has_room = (0..).zip(self.uses.iter()).filter(|(_, used)| used.load < used.high);
        self.takers.push(has_room.map(|(value, _)| value));
        self.components.find(&self.takers, &mut self.search, stop)?;
        self.work += 2 * self.takers.size() as u64;
        Ok(())
    }

    /// After `solve` has failed: a value that cannot be used often enough. With none, no free variable can be placed.
    pub fn short_value(&self) -> Option<u32> {
        self.uses.iter().position(|used| used.load < used.low).map(|value| value as u32)
    }

    /// After `solve`: whether some flow gives `variable` this value, one that it may take.
    pub fn supports(&self, assignment: &Assignment, variable: u32, value: u32) -> bool {
        self.components.of(assignment.mates[variable as usize]) == self.components.of(value)
    }

    /// After `solve`: how often `value` is used in every flow, where the components show that.
    pub fn fixed_load(&self, value: u32) -> Option<u32> {
        let sink = self.uses.len() as u32;
        (self.components.of(value) != self.components.of(sink)).then(|| self.uses[value as usize].load)
    }
}
