//! Names and weights. Each goes to the first of its spots that is free, or else is left out.

use std::cmp::Reverse;

use super::curve::{Curve, free_directions};
use super::layout::Layout;
use super::look::State;
use super::scene::{Arc, Node, Scene};
use crate::draw::geometry::{Point, Rect, point, rounded};
use crate::draw::svg::{Anchor, Canvas, TEXT_SIZE};
use crate::draw::{FAINT_INK, text};

/// A map with more nodes names only those that stand out.
const MOST_NAMES: usize = 300;
/// The arcs in the answer get no weights if they are more than the first, and the others if all are more than the second.
const MOST_WEIGHTS: [usize; 2] = [30, 30];
/// On a larger circle, names run away from the centre.
const MOST_LEVEL_NAMES: usize = 16;
const WEIGHT_SIZE: f64 = 10.0;

/// Picks the nodes that may have a name.
pub fn worth_naming(scene: &Scene) -> impl Fn(&Node) -> bool {
    let count = |state: State| scene.nodes.iter().filter(|node| node.state == state).count();
    let rare: Vec<_> = State::ALL.into_iter().filter(|&state| count(state) <= MOST_NAMES / 3).collect();
    move |node| scene.nodes.len() <= MOST_NAMES || rare.contains(&node.state)
}

/// Picks the arcs that may have a weight.
pub fn worth_weighing(scene: &Scene) -> impl Fn(&Arc) -> bool {
    let in_answer = scene.arcs.iter().filter(|arc| arc.state.is_in()).count();
    move |arc| {
        scene.has_weights
            && if arc.state.is_in() {
                in_answer <= MOST_WEIGHTS[0]
            } else {
                scene.arcs.len() <= MOST_WEIGHTS[1]
            }
    }
}

pub struct Labels<'a> {
    scene: &'a Scene<'a>,
    layout: &'a Layout,
    courses: &'a [Curve],
    taken: Vec<Rect>,
}

impl<'a> Labels<'a> {
    pub fn new(scene: &'a Scene, layout: &'a Layout, courses: &'a [Curve]) -> Self {
        let side = 2.0 * layout.node_radius();
        Self {
            scene,
            layout,
            courses,
            taken: layout.points.iter().map(|&at| Rect::around(at, side, side)).collect(),
        }
    }

    fn claim(&mut self, spots: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        let free =
            spots.into_iter().find(|&spot| !self.taken.iter().rev().any(|taken| taken.overlaps(spot)))?;
        self.taken.push(free);
        Some(free)
    }

    /// Returns how many nodes got their name.
    pub fn names(&mut self, canvas: &mut Canvas) -> usize {
        let (scene, layout, before) = (self.scene, self.layout, self.taken.len());
        let (free, is_worth) =
            (free_directions(scene, self.courses.iter().copied().map(Some)), worth_naming(scene));
        let mut nodes: Vec<_> = (0..scene.nodes.len()).collect();
        nodes.retain(|&node| layout.circle.is_some() || is_worth(&scene.nodes[node]));
        nodes.sort_by_key(|&node| Reverse(scene.nodes[node].state));
        let mut gaps = vec![layout.node_radius() + 4.0; scene.nodes.len()];
        // On a circle, loops are outside too, and names go beyond them.
        for (arc, course) in scene.arcs.iter().zip(self.courses) {
            if layout.circle.is_some() && arc.ends[0] == arc.ends[1] {
                gaps[arc.ends[0]] = gaps[arc.ends[0]].max((course.at(0.5) - course.0[0]).length() + 8.0);
            }
        }
        for node in nodes {
            let gap = gaps[node];
            let (at, name) =
                (layout.points[node], text::clipped(&scene.nodes[node].name.to_string(), text::SHORT));
            if layout.circle.is_some() && scene.nodes.len() > MOST_LEVEL_NAMES {
                self.radial_name(canvas, at + at.unit() * (gap + 2.0), &name);
                continue;
            }
            let (width, height) = (text::width(&name, TEXT_SIZE), TEXT_SIZE);
            let side = |share: f64| (2.5 * share).clamp(-1.0, 1.0) / 2.0;
            let spot = |way: Point| {
                Rect::around(at + way * gap + point(side(way.x) * width, side(way.y) * height), width, height)
            };
            let outwards = layout.circle.map(|_| at.unit());
            if let Some(spot) = self.claim(outwards.into_iter().chain(free[node]).map(spot)) {
                // The width is a guess, so the end that is near the node is the one to fix.
                let (x, anchor) = match () {
                    () if spot.min.x > at.x => (spot.min.x, Anchor::Start),
                    () if spot.max.x < at.x => (spot.max.x, Anchor::End),
                    () => (spot.centre().x, Anchor::Middle),
                };
                canvas.text(point(x, spot.centre().y), anchor, TEXT_SIZE, &name, r#"class="name""#);
            }
        }
        self.taken.len() - before
    }

    fn radial_name(&mut self, canvas: &mut Canvas, start: Point, name: &str) {
        // Where there is room for all, the boxes of neighbours must not meet even at a slant.
        let is_crowded = self.layout.spacing < 1.1 * TEXT_SIZE;
        let (way, side) = (start.unit(), TEXT_SIZE * if is_crowded { 1.2 } else { 0.75 });
        if self.claim([Rect::around(start + way * side, side, side)]).is_none() {
            return;
        }
        let (reading, anchor) = if way.x < 0.0 { (way * -1.0, Anchor::End) } else { (way, Anchor::Start) };
        let angle = rounded(reading.y.atan2(reading.x).to_degrees());
        let mut turned = Canvas::default();
        turned.text(
            start,
            anchor,
            TEXT_SIZE,
            name,
            &format!(r#"class="name" transform="rotate({angle} {start})""#),
        );
        canvas.add(turned.elements());
        canvas.cover(Rect::around(start + way * text::width(name, TEXT_SIZE), TEXT_SIZE, TEXT_SIZE));
    }

    pub fn weights(&mut self, canvas: &mut Canvas) {
        let is_worth = worth_weighing(self.scene);
        for (arc, course) in self.scene.arcs.iter().zip(self.courses).rev().filter(|(arc, _)| is_worth(arc)) {
            let weight = arc.weight.to_string();
            let (width, [tail, .., head]) = (text::width(&weight, WEIGHT_SIZE) + 4.0, course.0);
            // It must leave enough of the line to be seen, and of its arrowhead.
            let is_roomy = arc.ends[0] == arc.ends[1] || (head - tail).length() > width + 44.0;
            let spot = |share| Rect::around(course.at(share), width, WEIGHT_SIZE + 2.0);
            if let Some(spot) =
                self.claim([0.5, 0.4, 0.6, 0.3, 0.7].map(spot).into_iter().filter(|_| is_roomy))
            {
                let colour = if arc.state == State::Open { FAINT_INK } else { arc.state.line().colour };
                canvas.rect(spot, r#"rx="3" fill="white""#);
                let attributes = format!(r#"class="weight" fill="{colour}""#);
                canvas.text(spot.centre(), Anchor::Middle, WEIGHT_SIZE, &weight, &attributes);
            }
        }
    }
}
