//! An SVG page: the caption, a drawing and its legend, on white.
//!
//! It has no style sheet, marker or filter, so that every viewer and editor shows the same.

use super::geometry::{Point, Rect, point, rounded};
use super::text::{self, xml};
use super::{Caption, FAINT_INK, INK};

/// What the root element of every picture has.
pub const MARK: &str = r#"class="secateur""#;
const MARGIN: f64 = 24.0;
const LEAST_WIDTH: f64 = 560.0;
const TITLE_SIZE: f64 = 17.0;
pub const TEXT_SIZE: f64 = 12.0;
/// The room for a sample in the legend. It is drawn around the origin.
pub const SAMPLE_WIDTH: f64 = 32.0;

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// An entry of the legend: a sample, and what it means.
pub type Key = (Canvas, String);

/// Elements, and the box that holds them. All text given to it has been through [`text::clipped`].
#[derive(Default)]
pub struct Canvas {
    elements: String,
    bounds: Option<Rect>,
}

impl Canvas {
    pub fn add(&mut self, element: &str) {
        self.elements += element;
    }

    pub fn elements(&self) -> &str {
        &self.elements
    }

    /// Makes the page large enough for `rect`.
    pub fn cover(&mut self, rect: Rect) {
        self.bounds = Some(self.bounds.map_or(rect, |bounds| bounds.union(rect)));
    }

    /// Groups what `draw` adds. A viewer shows the `tip` under the pointer.
    pub fn group(&mut self, attributes: &str, tip: &str, draw: impl FnOnce(&mut Self)) {
        self.add(&format!("<g {attributes}>"));
        if !tip.is_empty() {
            self.add(&format!("<title>{}</title>", xml(tip)));
        }
        draw(self);
        self.add("</g>\n");
    }

    pub fn rect(&mut self, rect: Rect, attributes: &str) {
        let [x, y, width, height] = [rect.min.x, rect.min.y, rect.size().x, rect.size().y].map(rounded);
        self.add(&format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {attributes}/>"#));
        self.cover(rect);
    }

    pub fn circle(&mut self, centre: Point, radius: f64, attributes: &str) {
        let [x, y, r] = [centre.x, centre.y, radius].map(rounded);
        self.add(&format!(r#"<circle cx="{x}" cy="{y}" r="{r}" {attributes}/>"#));
        self.cover(Rect::around(centre, 2.0 * radius, 2.0 * radius));
    }

    /// The caller covers it.
    pub fn path(&mut self, data: &str, attributes: &str) {
        self.add(&format!(r#"<path d="{data}" {attributes}/>"#));
    }

    /// One line, whose middle is as high as `at`.
    pub fn text(&mut self, at: Point, anchor: Anchor, size: f64, text: &str, attributes: &str) {
        let (anchor, before) = match anchor {
            Anchor::Start => ("start", 0.0),
            Anchor::Middle => ("middle", 0.5),
            Anchor::End => ("end", 1.0),
        };
        let (x, y, width) = (rounded(at.x), rounded(at.y + 0.35 * size), text::width(text, size));
        let place = format!(r#"x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}" {attributes}"#);
        self.add(&format!("<text {}>{}</text>", place.trim_end(), xml(text)));
        self.cover(Rect::at(at - point(before * width, 0.6 * size), width, 1.2 * size));
    }

    fn insert(&mut self, class: &str, shift: Point, other: &Self) {
        let attributes = format!(r#"class="{class}" transform="translate({shift})""#);
        self.group(&attributes, "", |canvas| canvas.add(&other.elements));
    }

    /// The whole file, with this as its drawing.
    pub fn page(&self, caption: &Caption, legend: &[Key]) -> String {
        let bounds = self.bounds.unwrap_or(Rect::at(Point::default(), 0.0, 0.0));
        let room = bounds.size().x.max(LEAST_WIDTH).ceil();
        let (mut page, mut y) = (Self::default(), MARGIN);
        let mut paragraph = |class: &str, text: &str, size: f64, style: &str| {
            page.group(&format!(r#"class="{class}" {style}"#), "", |page| {
                // Bold type is wider.
                for line in text::wrapped(text, if class == "title" { 1.12 * size } else { size }, room) {
                    page.text(point(MARGIN, y + 0.5 * size), Anchor::Start, size, &line, "");
                    y += 1.5 * size;
                }
            });
        };
        paragraph("title", &caption.title, TITLE_SIZE, r#"font-weight="bold""#);
        for note in &caption.notes {
            paragraph("note", note, TEXT_SIZE, &format!(r#"fill="{FAINT_INK}""#));
        }
        y += MARGIN / 2.0;
        page.insert("drawing", point(MARGIN + (room - bounds.size().x) / 2.0, y) - bounds.min, self);
        y += bounds.size().y;
        let mut x = f64::INFINITY;
        for (sample, meaning) in legend {
            let width = SAMPLE_WIDTH + 6.0 + text::width(meaning, TEXT_SIZE);
            if x + width > room {
                (x, y) = (0.0, y + MARGIN);
            }
            page.group(r#"class="key""#, "", |page| {
                page.insert("sample", point(MARGIN + x + SAMPLE_WIDTH / 2.0, y), sample);
                page.text(point(MARGIN + x + SAMPLE_WIDTH + 6.0, y), Anchor::Start, TEXT_SIZE, meaning, "");
            });
            x += width + 16.0;
        }
        let (width, height, title) = (room + 2.0 * MARGIN, (y + MARGIN).ceil(), xml(&caption.title));
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" {MARK} width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" fill="{INK}" xml:space="preserve">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="white"/>
{}</svg>
"#,
            page.elements
        )
    }
}
