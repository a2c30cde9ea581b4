//! `--draw`: the answer as a picture, in SVG or in Graphviz's DOT.
//!
//! Every picture has a [`Caption`] with the status. One without an answer shows the question, and says so.

mod dot;
mod geometry;
mod graph;
mod ranges;
mod svg;
mod table;
mod text;
mod timetable;

use std::path::PathBuf;
use std::{fs, io};

pub use graph::Marks;

use crate::read::{GraphFile, Lessons, Spellings};
use crate::report::{Report, Status};
use crate::wording::headline;

const INK: &str = "#1f2933";
const FAINT_INK: &str = "#5f6b76";
const BLUE: &str = "#1667b1";
const GREEN: &str = "#1b6e3c";
const RED: &str = "#c8372d";
const GREY: &str = "#a9b2ba";

/// A conflict is cut after this many items.
const MOST_BLAMED: usize = 12;

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Dot,
}

/// The picture that the user has asked for.
#[derive(Clone)]
pub struct Picture {
    pub path: PathBuf,
    format: Format,
    /// The subcommand and its file.
    pub question: String,
}

/// What the answer is about.
pub enum Subject<'a> {
    /// A limit came while the input was being read, or the model built.
    Unread,
    Graph(&'a GraphFile, &'a Marks),
    /// The ends of the rows as the file has them, and an interval that holds too many.
    Ranges {
        names: &'a Spellings,
        given: [&'a [i64]; 2],
        overfull: Option<(i64, i64)>,
    },
    Lessons(&'a Lessons),
}

impl Picture {
    pub fn new(path: PathBuf) -> Result<Self, &'static str> {
        let name = path.to_string_lossy().to_ascii_lowercase();
        let format = match name.rsplit_once('.') {
            Some((_, "svg")) => Format::Svg,
            Some((_, "dot" | "gv")) => Format::Dot,
            _ => return Err("name a file that ends in .svg, or in .dot or .gv for Graphviz"),
        };
        Ok(Self { path, format, question: String::new() })
    }

    pub fn save(&self, report: &Report, subject: Subject) -> io::Result<()> {
        let mut caption = Caption::new(&self.question, report);
        let content = match subject {
            Subject::Graph(file, marks) => graph::draw(file, marks, report, caption, self.format),
            Subject::Ranges { names, given, overfull } => {
                ranges::draw(names, given, overfull, report, caption, self.format)
            }
            Subject::Lessons(lessons) => timetable::draw(lessons, report, caption, self.format),
            Subject::Unread => {
                caption.note("The run ended before the search began, so there is nothing to draw.");
                match self.format {
                    Format::Svg => svg::Canvas::default().page(&caption, &[]),
                    Format::Dot => dot::page(false, &caption, ""),
                }
            }
        };
        fs::write(&self.path, content)
    }
}

/// Whether a file that starts so is a picture of this program's.
pub fn is_own(start: &str) -> bool {
    start.starts_with("graph secateur {")
        || start.starts_with("digraph secateur {")
        || start.contains(svg::MARK)
}

/// The words above a picture.
struct Caption {
    title: String,
    notes: Vec<String>,
}

impl Caption {
    fn new(question: &str, report: &Report) -> Self {
        let mut caption = Self { title: headline(report), notes: Vec::new() };
        caption.note(question);
        report.reason.iter().for_each(|reason| caption.note(reason));
        if let Some(conflict) = &report.conflict {
            let items = conflict.items.iter().take(MOST_BLAMED).map(|item| text::clipped(item, text::LONG));
            let mut items: Vec<_> = items.collect();
            let rest = conflict.items.len() - items.len();
            items.extend((rest > 0).then(|| format!("and {rest} more")));
            caption.note(&conflict.sentence(&items.join(", ")));
        }
        if let Some(decided) = &report.decided {
            let bounds = decided.bounds.iter().map(|(name, (low, high))| format!("{name} {low}..{high}"));
            caption.note(&bounds.collect::<Vec<_>>().join(", "));
        }
        caption
    }

    fn note(&mut self, note: &str) {
        self.notes.push(text::clipped(note, text::PARAGRAPH));
    }

    /// Says that the picture is of the question alone, and why.
    fn note_no_answer(&mut self, report: &Report, shown: &str) {
        let cause = match report.status {
            Status::Infeasible => "There is no solution to draw",
            _ if report.solutions.is_some() => "A count keeps no solution to draw",
            _ => "The run ended with no answer to draw",
        };
        self.note(&format!("{cause}. Shown: {shown}."));
    }

    /// Says so if only the first of some things are drawn.
    fn note_cut(&mut self, shown: usize, all: usize, things: &str) {
        if shown < all {
            self.note(&format!("Only the first {shown} of {all} {things} are drawn."));
        }
    }
}
