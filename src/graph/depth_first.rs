//! Depth-first search with its stack in the arena.

use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE};
use crate::arena::{Carver, Stack};

/// What a search reports. The visitor keeps the marks.
pub trait Visitor {
    /// Meets an arc, and returns whether to descend by it. `from` is `NONE` for the start.
    fn meet(&mut self, from: u32, to: u32) -> bool;

    /// Has met every arc of `node`.
    fn leave(&mut self, _node: u32, _parent: u32) {}
}

#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    next: u32,
    end: u32,
}

pub struct DepthFirst<'a> {
    frames: Stack<'a, Frame>,
}

impl<'a> DepthFirst<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { frames: carver.stack(nodes) }
    }

    pub fn run(&mut self, graph: &Digraph, start: u32, visitor: &mut impl Visitor, stop: &Stop) -> Stoppable {
        stop.poll(1)?;
        if !visitor.meet(NONE, start) {
            return Ok(());
        }
        let enter = |node| {
            let [next, end] = graph.span(node);
            Frame { node, next, end }
        };
        let mut frame = enter(start);
        loop {
            if frame.next < frame.end {
                let target = graph.target(frame.next);
                frame.next += 1;
                if visitor.meet(frame.node, target) {
                    stop.visit()?;
                    self.frames.push(frame);
                    frame = enter(target);
                }
            } else {
                stop.visit()?;
                let parent = self.frames.pop();
                visitor.leave(frame.node, parent.map_or(NONE, |parent| parent.node));
                let Some(parent) = parent else { return Ok(()) };
                frame = parent;
            }
        }
    }
}
