//! Answers many questions of reachability in an acyclic graph, for 64 targets at a time. O(m + (n + m) t / 64)
//! for t targets.

use super::rows::Rows;
use super::stop::{Stop, Stoppable};
use crate::arena::{Carver, Stack};

pub struct Closure<'a> {
    successors: Rows<'a, u32>,
    /// By target: a source, and the caller's name for the question.
    questions: Rows<'a, [u32; 2]>,
    targets: Stack<'a, u32>,
    /// For each node, the targets at hand that it reaches.
    bits: &'a mut [u64],
}

impl<'a> Closure<'a> {
    /// There are no more questions than `arcs`.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self {
            successors: Rows::new(carver, nodes, arcs),
            questions: Rows::new(carver, nodes, arcs),
            targets: carver.stack(nodes),
            bits: carver.filled(nodes, 0),
        }
    }

    /// Reports the questions, each a name with a source and a target, whose source reaches the target. Arcs and
    /// questions lead to lower numbers. Returns the work.
    pub fn answer(
        &mut self,
        arcs: impl Iterator<Item = [u32; 2]> + Clone,
        questions: impl Iterator<Item = (u32, [u32; 2])> + Clone,
        mut reaches: impl FnMut(u32),
        stop: &Stop,
    ) -> Stoppable<u64> {
        let (nodes, mut work) = (self.bits.len(), 0);
        self.successors.fill(nodes, 0, arcs.map(|[tail, head]| (tail, head)));
        stop.poll(nodes as u64)?;
        self.questions.fill(
            nodes,
            [0; 2],
            questions.map(|(name, [source, target])| (target, [source, name])),
        );
        stop.poll(nodes as u64)?;
        self.targets.clear();
        self.targets.extend((0..nodes as u32).filter(|&node| !self.questions.row(node).is_empty()));
        for targets in self.targets.chunks(u64::BITS as usize) {
            let asked = (0..).zip(targets).flat_map(|(bit, &target)| {
                self.questions.row(target).iter().map(move |&[source, name]| (bit, source, name))
            });
            let (first, last) = (targets[0], asked.clone().map(|(_, source, _)| source).max().unwrap_or(0));
            self.bits[first as usize..=last as usize].fill(0);
            (0..).zip(targets).for_each(|(bit, &target)| self.bits[target as usize] = 1u64 << bit);
            for node in first..=last {
                let successors = self.successors.row(node);
                for &successor in successors.iter().filter(|&&successor| successor >= first) {
                    self.bits[node as usize] |= self.bits[successor as usize];
                }
                work += 1 + successors.len() as u64;
                stop.poll(1)?;
            }
            let found = asked.filter(|&(bit, source, _)| self.bits[source as usize] >> bit & 1u64 == 1);
            found.for_each(|(_, _, name)| reaches(name));
        }
        Ok(work)
    }
}
