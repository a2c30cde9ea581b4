//! A graph in DOT. Nodes go by their numbers, and `id` and `class` are as in SVG.

use hashbrown::HashMap;

use super::labels::{worth_naming, worth_weighing};
use super::layout::Layout;
use super::look::{Outline, State};
use super::scene::Scene;
use crate::draw::dot::{page, quoted};
use crate::draw::geometry::{point, rounded};
use crate::draw::{Caption, text};

/// Graphviz lays out a graph without coordinates, up to so many nodes and arcs. More would take it long.
const MOST_UNPINNED: [usize; 2] = [100, 200];
const POINTS_AN_INCH: f64 = 72.0;

pub fn draw(scene: &Scene, layout: &Layout, mut caption: Caption) -> String {
    let is_pinned = layout.circle.is_none()
        || scene.nodes.len() > MOST_UNPINNED[0]
        || scene.arcs.len() > MOST_UNPINNED[1];
    let mut body = String::new();
    if is_pinned {
        let size = 2.0 * layout.node_radius() / POINTS_AN_INCH;
        body += &format!(
            "  graph [layout=\"neato\", inputscale={POINTS_AN_INCH}, outputorder=\"edgesfirst\"];\n"
        );
        body += &format!("  node [fixedsize=true, width={size:.3}, height={size:.3}];\n");
    }
    let (is_named, is_weighed) = (worth_naming(scene), worth_weighing(scene));
    for (node, at) in scene.nodes.iter().zip(&layout.points) {
        let (id, name) = (node.index + 1, quoted(&text::clipped(&node.name.to_string(), text::LONG)));
        let label = if is_pinned {
            let cross = if node.state.symbol().is_crossed { "×" } else { "" };
            let beside = if is_named(node) { "xlabel" } else { "comment" };
            format!(r#"label="{cross}", {beside}={name}, pos="{}!""#, point(at.x, -at.y))
        } else {
            format!("label={name}")
        };
        let (class, symbol) = (node.state.class(), symbol(node.state, is_pinned));
        body += &format!("  {id} [id=\"node-{id}\", class=\"{class}\", {label}, {symbol}];\n");
    }
    let link = if scene.directed { "->" } else { "--" };
    let scale = |state| if is_pinned { layout.line_scale(scene, state) } else { 1.0 };
    let lines: HashMap<_, _> = State::ALL.map(|state| (state, line(state, scale(state)))).into();
    for arc in &scene.arcs {
        let ([tail, head], id) = (arc.ends.map(|node| scene.nodes[node].index + 1), arc.index + 1);
        let (class, line) = (arc.state.class(), &lines[&arc.state]);
        let label = if is_weighed(arc) { format!(", label=\" {} \"", arc.weight) } else { String::new() };
        body += &format!("  {tail} {link} {head} [id=\"arc-{id}\", class=\"{class}\", {line}{label}];\n");
    }
    if !scene.nodes.iter().all(is_named) {
        caption.note("Names are left out where there is no room.");
    }
    legend(scene, is_pinned, &mut caption);
    page(scene.directed, &caption, &body)
}

fn line(state: State, scale: f64) -> String {
    let line = state.line();
    let (colour, width) = match line.colour {
        colour if line.is_double => (format!("{colour}:white:{colour}"), line.width / 4.0),
        colour => (colour.into(), line.width * 0.9),
    };
    let style = if line.is_dashed { "dashed" } else { "solid" };
    let [width, arrow] = [width, 0.8].map(|size| rounded(size * scale));
    format!(r#"color="{colour}", style="{style}", penwidth={width}, arrowsize={arrow}"#)
}

/// A node that is not pinned holds its name, so it is dashed in place of crossed.
fn symbol(state: State, is_pinned: bool) -> String {
    let symbol = state.symbol();
    let shape = match symbol.outline {
        Outline::Circle => "ellipse",
        Outline::Square => "box",
        Outline::Diamond => "diamond",
    };
    let (colour, fill) = (symbol.colour, if symbol.is_filled { symbol.colour } else { "white" });
    let style = if symbol.is_crossed && !is_pinned { "filled,dashed" } else { "filled" };
    let ink = if symbol.is_filled && !is_pinned { r#", fontcolor="white""# } else { "" };
    format!(r#"shape="{shape}", style="{style}", color="{colour}", fillcolor="{fill}"{ink}"#)
}

/// In words, since samples would be arcs and nodes to any program that reads the file.
fn legend(scene: &Scene, is_pinned: bool, caption: &mut Caption) {
    let of_line = |state: State| match state.line() {
        line if line.is_double && line.is_dashed => "double and dashed",
        line if line.is_double => "double",
        line if line.is_dashed => "dashed",
        _ if state.is_in() => "thick",
        _ => "thin",
    };
    let of_symbol = |state: State| {
        let symbol = state.symbol();
        let manner = match (symbol.is_filled, symbol.is_crossed) {
            (true, _) => "filled",
            (_, true) if is_pinned => "crossed",
            (_, true) => "dashed",
            _ => "hollow",
        };
        match symbol.outline {
            Outline::Circle => format!("{manner} oval"),
            Outline::Square => format!("{manner} box"),
            Outline::Diamond => "diamond".into(),
        }
    };
    let [arcs, nodes] = scene.legend();
    let arcs: Vec<_> =
        arcs.into_iter().map(|(state, words)| format!("{words}: {}", of_line(state))).collect();
    let nodes: Vec<_> =
        nodes.into_iter().map(|(state, words)| format!("{words}: {}", of_symbol(state))).collect();
    arcs.chunks(3).chain(nodes.chunks(3)).for_each(|keys| caption.note(&keys.join("; ")));
}
