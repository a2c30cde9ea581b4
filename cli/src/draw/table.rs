//! A grid of cells with headings, in either format.

use super::geometry::{Rect, point};
use super::svg::{Anchor, Canvas, TEXT_SIZE};
use super::{Caption, FAINT_INK, Format, dot, text};

/// A larger grid is cut.
pub const MOST_ROWS: usize = 200;
pub const MOST_COLUMNS: usize = 60;

const DETAIL_SIZE: f64 = 10.0;
const PADDING: f64 = 8.0;
const RULES: &str = "#c5ccd3";
const HEADING: &str = "#f1f3f5";

pub struct Cell {
    text: String,
    /// A smaller second line.
    pub detail: Option<String>,
    fill: &'static str,
}

impl Cell {
    pub fn new(text: &str, fill: &'static str) -> Self {
        Self { text: text::clipped(text, 2 * text::SHORT), detail: None, fill }
    }

    pub fn plain(text: &str) -> Self {
        Self::new(text, "white")
    }

    pub fn heading(text: &str) -> Self {
        Self::new(text, HEADING)
    }

    fn width(&self) -> f64 {
        let detail = self.detail.as_ref().map_or(0.0, |detail| text::width(detail, DETAIL_SIZE));
        (text::width(&self.text, TEXT_SIZE).max(detail).max(20.0) + 2.0 * PADDING).ceil()
    }
}

/// The rows are equally long, and the first one has the headings.
pub fn draw(rows: &[Vec<Cell>], caption: &Caption, format: Format) -> String {
    match format {
        Format::Svg => as_svg(rows).page(caption, &[]),
        Format::Dot => dot::page(false, caption, &as_dot(rows)),
    }
}

fn as_svg(rows: &[Vec<Cell>]) -> Canvas {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).fold(0.0, f64::max);
    let widths: Vec<_> = (0..rows[0].len()).map(widest).collect();
    let (mut canvas, mut y) = (Canvas::default(), 0.0);
    for row in rows {
        let (mut x, height) = (0.0, if row.iter().any(|cell| cell.detail.is_some()) { 38.0 } else { 26.0 });
        canvas.group(r#"class="row""#, "", |canvas| {
            for (cell, &width) in row.iter().zip(&widths) {
                let rect = Rect::at(point(x, y), width, height);
                canvas.group(r#"class="cell""#, "", |canvas| cell_as_svg(canvas, cell, rect));
                x += width;
            }
        });
        y += height;
    }
    canvas
}

fn cell_as_svg(canvas: &mut Canvas, cell: &Cell, rect: Rect) {
    canvas.rect(rect, &format!(r#"fill="{}" stroke="{RULES}""#, cell.fill));
    let lift = point(0.0, if cell.detail.is_some() { 7.0 } else { 0.0 });
    if !cell.text.is_empty() {
        canvas.text(rect.centre() - lift, Anchor::Middle, TEXT_SIZE, &cell.text, "");
    }
    if let Some(detail) = &cell.detail {
        canvas.text(
            rect.centre() + lift,
            Anchor::Middle,
            DETAIL_SIZE,
            detail,
            &format!(r#"fill="{FAINT_INK}""#),
        );
    }
}

fn as_dot(rows: &[Vec<Cell>]) -> String {
    let cell = |cell: &Cell| {
        let detail =
            cell.detail.as_ref().map(|detail| format!(r#"<br/><font point-size="9">{detail}</font>"#));
        let (text, detail) = (dot::html(&cell.text), detail.unwrap_or_default());
        format!(r#"<td width="32" bgcolor="{}">{text}{detail}</td>"#, cell.fill)
    };
    let row = |row: &Vec<Cell>| format!("    <tr>{}</tr>\n", row.iter().map(cell).collect::<String>());
    format!(
        r#"  grid [shape="plaintext", margin=0, label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="5" color="{RULES}">
{}  </table>>];
"#,
        rows.iter().map(row).collect::<String>()
    )
}
