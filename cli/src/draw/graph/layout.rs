//! Where the nodes go: on a map, or else on a circle around the origin.

use std::f64::consts::TAU;

use hashbrown::HashMap;

use super::look::State;
use super::scene::Scene;
use crate::draw::Caption;
use crate::draw::geometry::{Point, Rect, point};
use crate::wording::counted;

/// The radius of a node at full scale.
pub const NODE_RADIUS: f64 = 6.5;
/// Nodes that are this far apart are drawn at full scale.
const ROOMY: f64 = 44.0;
/// Lines get thinner once those of one state are longer than this together.
const MUCH_INK: f64 = 40_000.0;
/// The spacing on a map is measured at so many nodes.
const SAMPLES: usize = 100;
/// Each next node on a spot turns by this much, as the seeds of a sunflower do.
const GOLDEN_ANGLE: f64 = 2.4;

pub struct Layout {
    pub points: Vec<Point>,
    /// The radius, unless it is a map.
    pub circle: Option<f64>,
    /// The usual distance between neighbours.
    pub spacing: f64,
}

impl Layout {
    pub fn new(scene: &Scene, caption: &mut Caption) -> Self {
        match Rect::of(scene.nodes.iter().filter_map(|node| node.place)) {
            Some(bounds) => Self::map(scene, bounds, caption),
            None => Self::circle(scene),
        }
    }

    /// How large symbols and lines are, up to 1.
    pub fn scale(&self) -> f64 {
        (self.spacing / ROOMY).sqrt().clamp(0.25, 1.0)
    }

    /// The same for the lines of a state, which must not run together.
    pub fn line_scale(&self, scene: &Scene, state: State) -> f64 {
        let ends = scene.arcs.iter().filter(|arc| arc.state == state).map(|arc| arc.ends);
        let ink: f64 = ends.map(|[tail, head]| (self.points[head] - self.points[tail]).length()).sum();
        let least = if state.is_in() { 0.3 } else { 0.5 };
        self.scale().max(0.4).min((MUCH_INK / ink.max(1.0)).sqrt()).max(least)
    }

    pub fn node_radius(&self) -> f64 {
        NODE_RADIUS * (self.spacing / ROOMY * 1.5).clamp(0.2, 1.0).min(self.scale())
    }

    fn map(scene: &Scene, bounds: Rect, caption: &mut Caption) -> Self {
        let count = scene.nodes.len() as f64;
        let side = (125.0 * count.sqrt()).clamp(480.0, 1400.0).round();
        let (corner, size) = (bounds.min * side, bounds.size() * side);
        let (lost, mut lined_up) = (scene.nodes.iter().filter(|node| node.place.is_none()).count(), 0.0);
        if lost > 0 {
            caption.note(&format!("In a row at the bottom: {} without coordinates.", counted(lost, "node")));
        }
        let mut next_in_row = || {
            lined_up += 1.0;
            corner + point(side * lined_up / (lost + 1) as f64, size.y + 1.5 * ROOMY)
        };
        let points = scene.nodes.iter().map(|node| node.place.map_or_else(&mut next_in_row, |at| at * side));
        let points: Vec<_> = points.collect();
        let mut layout = Self { spacing: spacing(&points), points, circle: None };
        layout.spread(caption);
        layout
    }

    /// Moves nodes off a spot that another has taken.
    fn spread(&mut self, caption: &mut Caption) {
        let (step, mut taken, mut moved) = (2.6 * self.node_radius(), HashMap::new(), 0);
        for at in &mut self.points {
            let earlier = taken.entry([at.x.round() as i32, at.y.round() as i32]).or_insert(0.0_f64);
            if *earlier > 0.0 {
                *at = *at + Point::bearing(GOLDEN_ANGLE * *earlier) * (step * earlier.sqrt());
                moved += 1;
            }
            *earlier += 1.0;
        }
        if moved > 0 {
            caption.note(&format!("Moved aside: {} that would hide another.", counted(moved, "node")));
        }
    }

    fn circle(scene: &Scene) -> Self {
        let count = scene.nodes.len() as f64;
        let radius = (110.0 + 12.0 * count).min(340.0).max(2.3 * count).min(600.0);
        let mut points = vec![Point::default(); scene.nodes.len()];
        for (place, node) in walk(scene).into_iter().enumerate() {
            points[node] = Point::bearing(TAU * place as f64 / count) * radius;
        }
        Self { points, circle: Some(radius), spacing: TAU * radius / count }
    }
}

/// The median distance from a node to the nearest other spot.
fn spacing(points: &[Point]) -> f64 {
    let nearest = |&at: &Point| {
        points.iter().map(|&other| (other - at).length()).filter(|&gap| gap > 0.5).fold(ROOMY, f64::min)
    };
    let mut gaps: Vec<_> = points.iter().step_by(points.len().div_ceil(SAMPLES)).map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    gaps[gaps.len() / 2]
}

/// The nodes in depth-first order along the answer. So no two arcs of a path, a tour or a forest cross.
fn walk(scene: &Scene) -> Vec<usize> {
    let answer = || scene.arcs.iter().filter(|arc| arc.state.is_in()).map(|arc| arc.ends);
    let mut neighbours = vec![Vec::new(); scene.nodes.len()];
    for [tail, head] in answer().rev() {
        neighbours[tail].push(head);
        neighbours[head].push(tail);
    }
    // Roots go first, and then the ends of paths.
    let roots = answer().filter(|[tail, head]| tail == head).map(|[root, _]| root);
    let ends = answer().flatten().filter(|&node| neighbours[node].len() == 1);
    let mut stack: Vec<_> = roots.chain(ends).chain(0..scene.nodes.len()).rev().collect();
    let (mut order, mut is_seen) = (Vec::new(), vec![false; scene.nodes.len()]);
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut is_seen[node], true) {
            order.push(node);
            stack.extend(&neighbours[node]);
        }
    }
    order
}
