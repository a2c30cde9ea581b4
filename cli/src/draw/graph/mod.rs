//! The picture of a graph. `scene` picks what is shown, `layout` places it, and `svg` or `dot` writes it.

mod curve;
mod dot;
mod labels;
mod layout;
mod look;
mod scene;
mod svg;

use super::{Caption, Format};
use crate::read::GraphFile;
use crate::report::Report;
use layout::Layout;
use scene::Scene;

/// What the user has asked of single arcs and nodes.
#[derive(Default)]
pub struct Marks {
    /// Each with whether it is required or forbidden.
    pub arcs: Vec<(u32, bool)>,
    pub nodes: Vec<(u32, bool)>,
    /// The nodes that a path or a Steiner tree must join.
    pub terminals: Vec<u32>,
}

pub(super) fn draw(
    file: &GraphFile,
    marks: &Marks,
    report: &Report,
    mut caption: Caption,
    format: Format,
) -> String {
    if report.arcs.is_none() && report.decided.is_none() {
        caption.note_no_answer(report, "the graph as given");
    }
    let scene = Scene::new(file, marks, report, &mut caption);
    let layout = Layout::new(&scene, &mut caption);
    match format {
        Format::Svg => svg::draw(&scene, &layout, caption),
        Format::Dot => dot::draw(&scene, &layout, caption),
    }
}
