//! The rows of `alldiff`: bars over an axis in SVG, and a table in DOT.

use super::geometry::{Point, Rect, point};
use super::svg::{Anchor, Canvas, Key, SAMPLE_WIDTH, TEXT_SIZE};
use super::table::{self, Cell, MOST_ROWS};
use super::{BLUE, Caption, FAINT_INK, Format, RED, text};
use crate::read::Spellings;
use crate::report::Report;

const ROW_HEIGHT: f64 = 22.0;
const BAR_HEIGHT: f64 = 14.0;
const AXIS_WIDTH: f64 = 720.0;
const WIDEST_VALUE: f64 = 48.0;
/// Over more values than this, the axis is not to scale.
const MOST_VALUES: u64 = 240;

type Range = (i64, i64);

struct Row<'a> {
    name: &'a str,
    given: Range,
    /// What filtering has left of it.
    left: Option<Range>,
    value: Option<i64>,
    is_crowded: bool,
}

fn spelt((min, max): Range) -> String {
    format!("{min}..{max}")
}

impl Row<'_> {
    fn answer(&self) -> Option<String> {
        self.value.map(|value| value.to_string()).or(self.left.map(spelt))
    }
}

pub fn draw(
    names: &Spellings,
    [min, max]: [&[i64]; 2],
    overfull: Option<Range>,
    report: &Report,
    mut caption: Caption,
    format: Format,
) -> String {
    let all = (0..min.len()).map(|row| Row {
        name: names.get(row as u32),
        given: (min[row], max[row]),
        left: report.bounds.as_ref().map(|bounds| bounds.items[row]),
        value: report.values.as_ref().map(|values| values.items[row]),
        is_crowded: overfull.is_some_and(|(low, high)| low <= min[row] && max[row] <= high),
    });
    if report.bounds.is_none() && report.values.is_none() {
        caption.note_no_answer(report, "the ranges as given");
    }
    let only_crowded = overfull.is_some() && all.len() > MOST_ROWS;
    let wanted = all.filter(|row| row.is_crowded || !only_crowded);
    let rows: Vec<_> = wanted.clone().take(MOST_ROWS).collect();
    if only_crowded {
        caption.note("Rows that reach outside that interval are left out.");
    }
    caption.note_cut(rows.len(), wanted.count(), "rows");
    match format {
        Format::Svg => as_bars(&rows, caption),
        Format::Dot => table::draw(&as_table(&rows, report), &caption, format),
    }
}

fn as_table(rows: &[Row], report: &Report) -> Vec<Vec<Cell>> {
    let answer = report.values.as_ref().map(|_| "value").or(report.bounds.as_ref().map(|_| "filtered"));
    let mut table = vec![["row", "range"].into_iter().chain(answer).map(Cell::heading).collect()];
    for row in rows {
        let mut range = Cell::new(&spelt(row.given), if row.is_crowded { "#f9d3dc" } else { "white" });
        range.detail = row.is_crowded.then(|| Bar::Crowded.meaning().into());
        let answer = row.answer().map(|answer| Cell::new(&answer, "#cfe5fa"));
        table.push([Cell::heading(row.name), range].into_iter().chain(answer).collect());
    }
    table
}

#[derive(Clone, Copy, PartialEq)]
enum Bar {
    Removed,
    Possible,
    Crowded,
    Value,
}

impl Bar {
    fn meaning(self) -> &'static str {
        match self {
            Self::Removed => "ruled out",
            Self::Possible => "range",
            Self::Crowded => "in the overfull interval",
            Self::Value => "value",
        }
    }

    fn draw(self, canvas: &mut Canvas, rect: Rect) {
        let style = match self {
            Self::Removed => format!(r#"fill="white" stroke="{RED}" stroke-dasharray="4 3""#),
            Self::Possible => r##"fill="#cfe5fa" stroke="#7fb0dc""##.into(),
            Self::Crowded => format!(r##"fill="{RED}" stroke="#7d1d16" stroke-width="2""##),
            Self::Value => return canvas.circle(rect.centre(), 5.5, &format!(r#"fill="{BLUE}""#)),
        };
        canvas.rect(rect, &format!(r#"rx="3" {style}"#));
    }

    fn key(self) -> Key {
        let mut sample = Canvas::default();
        self.draw(&mut sample, Rect::around(Point::default(), SAMPLE_WIDTH, BAR_HEIGHT));
        (sample, self.meaning().into())
    }
}

/// The values that get a column, rising: all in between if they are few, and else those that the rows name.
fn columns(rows: &[Row], caption: &mut Caption) -> Vec<i64> {
    let ranges =
        rows.iter().flat_map(|row| [Some(row.given), row.left, row.value.map(|value| (value, value))]);
    let mut named: Vec<_> = ranges.flatten().flat_map(<[i64; 2]>::from).collect();
    named.sort_unstable();
    named.dedup();
    match named[..] {
        [low, .., high] if high.abs_diff(low) < MOST_VALUES => return (low..=high).collect(),
        [_, .., _] => caption.note("The axis keeps the order of the values, but is not to scale."),
        _ => {}
    }
    named
}

fn as_bars(rows: &[Row], mut caption: Caption) -> String {
    let columns = columns(rows, &mut caption);
    let step = WIDEST_VALUE.min(AXIS_WIDTH / columns.len() as f64).max(3.0);
    let (width, height) = (step * columns.len() as f64, ROW_HEIGHT * rows.len() as f64);
    let x = |value: i64| step * columns.partition_point(|&column| column < value) as f64;
    let (mut canvas, mut used) = (Canvas::default(), Vec::new());
    let faint = format!(r#"fill="{FAINT_INK}""#);

    let widest = columns.iter().map(|value| text::width(&value.to_string(), TEXT_SIZE)).fold(0.0, f64::max);
    for &value in columns.iter().step_by(((widest + 12.0) / step).ceil() as usize) {
        let top = point(x(value) + step / 2.0, 0.0);
        canvas.path(&format!("M{top}v{height}"), r##"stroke="#e3e7eb""##);
        canvas.text(top - point(0.0, 10.0), Anchor::Middle, TEXT_SIZE, &value.to_string(), &faint);
    }
    for (place, row) in rows.iter().enumerate() {
        let y = ROW_HEIGHT * (place as f64 + 0.5);
        let bars = [
            (Bar::Removed, row.left.filter(|&left| left != row.given).map(|_| row.given)),
            (if row.is_crowded { Bar::Crowded } else { Bar::Possible }, row.left.or(Some(row.given))),
            (Bar::Value, row.value.map(|value| (value, value))),
        ];
        let tip = format!("{}: {}", text::clipped(row.name, text::PARAGRAPH), spelt(row.given));
        canvas.group(r#"class="row""#, &tip, |canvas| {
            canvas.text(point(-10.0, y), Anchor::End, TEXT_SIZE, &text::clipped(row.name, text::SHORT), "");
            for (bar, (min, max)) in bars.into_iter().filter_map(|(bar, range)| Some((bar, range?))) {
                let corner = point(x(min), y - BAR_HEIGHT / 2.0);
                bar.draw(canvas, Rect::at(corner, x(max) + step - x(min), BAR_HEIGHT));
                used.push(bar);
            }
            let answer = row.answer().unwrap_or_else(|| spelt(row.given));
            canvas.text(point(width + 10.0, y), Anchor::Start, TEXT_SIZE, &answer, "");
        });
    }
    let kinds = [Bar::Value, Bar::Possible, Bar::Removed, Bar::Crowded].into_iter();
    canvas.page(&caption, &kinds.filter(|bar| used.contains(bar)).map(Bar::key).collect::<Vec<_>>())
}
