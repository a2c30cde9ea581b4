//! The course of each arc. Those between the same two nodes fan out, and loops at one node nest.

use std::f64::consts::FRAC_1_SQRT_2 as SLANT;

use hashbrown::HashMap;

use super::layout::Layout;
use super::look::State;
use super::scene::{Arc, Scene};
use crate::draw::geometry::{Point, point};

/// The room between parallel arcs, and the most that all of them take.
const FAN_STEP: f64 = 24.0;
const WIDEST_FAN: f64 = 110.0;
/// How far the first loop at a node reaches, and how much further the last may.
const LOOP: f64 = 34.0;
/// On a larger circle, arcs between near nodes would vanish in the rim unless they bowed inwards.
const MOST_UNBOWED: usize = 12;

const COMPASS: [Point; 8] = [
    point(0.0, -1.0),
    point(1.0, 0.0),
    point(-1.0, 0.0),
    point(0.0, 1.0),
    point(SLANT, -SLANT),
    point(-SLANT, -SLANT),
    point(SLANT, SLANT),
    point(-SLANT, SLANT),
];

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// The curve whose middle is `bow` off the straight line.
    pub fn between(tail: Point, head: Point, bow: Point) -> Self {
        let pulled = |share| tail.towards(head, share) + bow * (4.0 / 3.0);
        Self([tail, pulled(1.0 / 3.0), pulled(2.0 / 3.0), head])
    }

    /// The part before `share`, by De Casteljau's construction.
    fn until(self, share: f64) -> Self {
        let [a, b, c, d] = self.0;
        let [ab, bc, cd] = [a.towards(b, share), b.towards(c, share), c.towards(d, share)];
        let abc = ab.towards(bc, share);
        Self([a, ab, abc, abc.towards(bc.towards(cd, share), share)])
    }

    pub fn at(self, share: f64) -> Point {
        self.until(share).0[3]
    }

    /// The part that ends `gap` away from where this one does. It keeps half at least.
    pub fn short_by(self, gap: f64) -> Self {
        let (mut far, mut near) = (0.5, 1.0);
        for _ in 0..16 {
            let share = f64::midpoint(far, near);
            *if (self.at(share) - self.0[3]).length() > gap { &mut far } else { &mut near } = share;
        }
        self.until(far)
    }

    /// As the data of an SVG path.
    pub fn data(self) -> String {
        let [a, b, c, d] = self.0;
        let is_on_chord = |point: Point| (point - a).dot((d - a).unit().across()).abs() < 0.05;
        if is_on_chord(b) && is_on_chord(c) { format!("M{a}L{d}") } else { format!("M{a}C{b} {c} {d}") }
    }
}

/// For each node, eight directions with the freest first. Open arcs are less in the way than others.
pub fn free_directions(scene: &Scene, courses: impl Iterator<Item = Option<Curve>>) -> Vec<[Point; 8]> {
    let mut directions = vec![COMPASS.map(|direction| (-2.0_f64, direction)); scene.nodes.len()];
    for (arc, Curve([a, b, c, d])) in
        scene.arcs.iter().zip(courses).filter_map(|(arc, own)| Some((arc, own?)))
    {
        for (node, heading) in arc.ends.into_iter().zip([(b - a).unit(), (c - d).unit()]) {
            for (nearness, direction) in &mut directions[node] {
                *nearness =
                    nearness.max(heading.dot(*direction) - if arc.state == State::Open { 0.15 } else { 0.0 });
            }
        }
    }
    let sorted = |mut own: [(f64, Point); 8]| {
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        own.map(|(_, direction)| direction)
    };
    directions.into_iter().map(sorted).collect()
}

/// The curve of each arc, from centre to centre.
pub fn courses(scene: &Scene, layout: &Layout) -> Vec<Curve> {
    let pair = |arc: &Arc| [arc.ends[0].min(arc.ends[1]), arc.ends[0].max(arc.ends[1])];
    let mut counts = HashMap::new();
    let mut count = |arc| *counts.entry(pair(arc)).and_modify(|count| *count += 1.0).or_insert(1.0_f64);
    let ranks: Vec<_> = scene.arcs.iter().map(|arc| count(arc) - 1.0).collect();
    let arcs = || scene.arcs.iter().zip(&ranks).map(|(arc, &rank)| (arc, rank, counts[&pair(arc)]));

    let link = |(arc, rank, count): (&Arc, f64, f64)| {
        let [low, high] = pair(arc).map(|node| layout.points[node]);
        let length = (high - low).length();
        let step = (FAN_STEP * layout.scale()).min(WIDEST_FAN / count).min(length / 3.0);
        let mut bow = (high - low).unit().across() * (step * (rank - (count - 1.0) / 2.0));
        let bows = scene.nodes.len() > MOST_UNBOWED && length > 1.01 * layout.spacing;
        if let Some(radius) = layout.circle.filter(|_| bows) {
            bow = bow - low.towards(high, 0.5) * (0.25 * length / radius);
        }
        let [tail, head] = arc.ends;
        (tail != head).then(|| Curve::between(layout.points[tail], layout.points[head], bow))
    };
    let free = free_directions(scene, arcs().map(link));
    let ring = |(arc, rank, count): (&Arc, f64, f64)| {
        let at = layout.points[arc.ends[0]];
        let direction = if layout.circle.is_some() { at.unit() } else { free[arc.ends[0]][0] };
        let reach = LOOP * layout.scale() * (1.0 + rank * (1.0 / count).min(0.5) * 1.5);
        let (out, side) = (direction * (reach * 4.0 / 3.0), direction.across() * reach);
        Curve([at, at + out + side, at + out - side, at])
    };
    arcs().map(|arc| link(arc).unwrap_or_else(|| ring(arc))).collect()
}
