//! A graph in SVG. Each arc and node is a group, with its number as `id` and its state as `class`.

use hashbrown::HashMap;

use super::curve::{self, Curve};
use super::labels::Labels;
use super::layout::{Layout, NODE_RADIUS};
use super::look::{Outline, State};
use super::scene::Scene;
use crate::draw::geometry::{Point, Rect, point, rounded};
use crate::draw::svg::{Canvas, Key, SAMPLE_WIDTH};
use crate::draw::{Caption, text};

/// So few marked nodes keep their size, or they would be lost among many others.
const FEW: usize = 50;

pub fn draw(scene: &Scene, layout: &Layout, mut caption: Caption) -> String {
    let (mut canvas, courses) = (Canvas::default(), curve::courses(scene, layout));
    let name = |node: usize, columns| text::clipped(&scene.nodes[node].name.to_string(), columns);
    let names: Vec<_> = (0..scene.nodes.len()).map(|node| name(node, text::LONG)).collect();
    let scales: HashMap<_, _> = State::ALL.map(|state| (state, layout.line_scale(scene, state))).into();
    for (arc, &course) in scene.arcs.iter().zip(&courses) {
        let ([tail, head], id) = (arc.ends.map(|node| &names[node]), arc.index + 1);
        let link = if scene.directed { "->" } else { "--" };
        let tip = format!("{tail} {link} {head} (arc {id}, weight {})", arc.weight);
        let reach = if scene.nodes[arc.ends[1]].state > State::Chosen { 1.3 } else { 1.1 };
        let arrow = scene.directed.then_some(reach * layout.node_radius());
        canvas.group(&format!(r#"id="arc-{id}" class="{}""#, arc.state.class()), &tip, |canvas| {
            line(canvas, course, arc.state, scales[&arc.state], arrow);
        });
    }
    let mut nodes: Vec<_> = scene.nodes.iter().zip(&layout.points).enumerate().collect();
    nodes.sort_by_key(|(_, (node, _))| node.state);
    for group in nodes.chunk_by(|a, b| a.1.0.state == b.1.0.state) {
        for &(place, (node, &at)) in group {
            let stands_out = !matches!(node.state, State::Open | State::Chosen) && group.len() <= FEW;
            let radius = layout.node_radius().max(if stands_out { 0.7 * NODE_RADIUS } else { 0.0 });
            let attributes = format!(r#"id="node-{}" class="{}""#, node.index + 1, node.state.class());
            canvas.group(&attributes, &name(place, text::PARAGRAPH), |canvas| {
                symbol(canvas, at, node.state, radius)
            });
        }
    }
    let mut labels = Labels::new(scene, layout, &courses);
    if labels.names(&mut canvas) < scene.nodes.len() {
        caption.note("Names are left out where there is no room.");
    }
    labels.weights(&mut canvas);
    canvas.page(&caption, &legend(scene))
}

/// With an `arrow`, its tip stops that far from the end of the course.
fn line(canvas: &mut Canvas, mut course: Curve, state: State, scale: f64, arrow: Option<f64>) {
    let line = state.line();
    let (colour, width) = (line.colour, line.width * scale);
    canvas.cover(Rect::around(course.at(0.5), 8.0, 8.0));
    if let Some(gap) = arrow {
        let (tip, length) = (course.short_by(gap).0[3], (7.0 + 1.5 * line.width) * scale);
        course = course.short_by(gap + 0.9 * length);
        let back = (course.0[3] - tip).unit() * length;
        let (base, side) = (tip + back, back.across() * 0.42);
        canvas.path(&format!("M{tip}L{} {}Z", base + side, base - side), &format!(r#"fill="{colour}""#));
    }
    let stroke =
        |colour, width| format!(r#"fill="none" stroke="{colour}" stroke-width="{}""#, rounded(width));
    let dashes = if line.is_dashed { r#" stroke-dasharray="5 4""# } else { "" };
    canvas.path(&course.data(), &(stroke(colour, width) + dashes));
    if line.is_double {
        canvas.path(&course.data(), &stroke("white", 0.36 * width));
    }
}

fn symbol(canvas: &mut Canvas, at: Point, state: State, radius: f64) {
    let symbol = state.symbol();
    let fill = if symbol.is_filled { symbol.colour } else { "white" };
    let style =
        format!(r#"fill="{fill}" stroke="{}" stroke-width="{}""#, symbol.colour, rounded(radius / 4.5));
    match symbol.outline {
        Outline::Circle => canvas.circle(at, 0.9 * radius, &style),
        Outline::Square => canvas.rect(Rect::around(at, 1.7 * radius, 1.7 * radius), &style),
        Outline::Diamond => {
            let (right, down) = (point(1.25 * radius, 0.0), point(0.0, 1.25 * radius));
            canvas.path(&format!("M{}L{} {} {}Z", at - down, at + right, at + down, at - right), &style);
            canvas.cover(Rect { min: at - right - down, max: at + right + down });
        }
    }
    if symbol.is_crossed {
        let (fall, rise) = (point(0.6, 0.6) * radius, point(0.6, -0.6) * radius);
        canvas.path(&format!("M{}L{}M{}L{}", at - fall, at + fall, at - rise, at + rise), &style);
    }
}

fn legend(scene: &Scene) -> Vec<Key> {
    let key = |meaning, draw: &dyn Fn(&mut Canvas)| {
        let mut sample = Canvas::default();
        draw(&mut sample);
        (sample, meaning)
    };
    let ([arcs, nodes], origin, end) = (scene.legend(), Point::default(), point(SAMPLE_WIDTH / 2.0, 0.0));
    let course = Curve::between(origin - end, end, origin);
    let arcs =
        arcs.into_iter().map(|(state, words)| key(words, &|sample| line(sample, course, state, 1.0, None)));
    let at = end - point(NODE_RADIUS, 0.0);
    let nodes =
        nodes.into_iter().map(|(state, words)| key(words, &|sample| symbol(sample, at, state, NODE_RADIUS)));
    arcs.chain(nodes).collect()
}
