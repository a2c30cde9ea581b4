//! What the headings of a file of lessons say, going by their words.

use crate::read::headings::{before_unit, is_in, is_one_of, is_total, words};
use crate::read::number::is_number;
use crate::read::table::Top;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Teacher,
    Class,
    Hours,
}

const TEACHER: &[&str] = &["teacher", "teachers", "instructor", "lecturer", "professor", "tutor", "staff"];
const CLASS: &[&str] = &["class", "classes", "group", "groups", "form", "grade", "section", "cohort", "year"];
const HOURS: &[&str] = &["hours", "hrs", "lessons", "periods", "count", "hoursperweek", "weeklyhours"];

/// Words that leave the meaning of a heading as it is.
const FILLERS: &[&str] =
    &["per", "week", "weekly", "wk", "number", "no", "nr", "of", "id", "name", "code", "total", "teaching"];

/// Words for what else a school lists beside a teacher.
const OTHERS: &str = "room rooms classroom subject subjects course department dept day date time term semester \
    hour period lesson slot load workload fte level size students pupils age email phone first last surname \
    initials index min max note notes comment comments";

/// Whether a heading is that of remarks, which bind nothing.
pub fn is_note(heading: &str) -> bool {
    is_one_of(heading, &["note", "notes", "comment", "comments", "remark", "remarks"])
}

/// Whether a heading such as `Co-teacher` or `Class 2` gives a lesson a further teacher or class.
pub fn is_second(heading: &str) -> bool {
    let words = words(heading);
    matches!(&words[..], [one, other] if [[one, other], [other, one]].iter().any(|[kind, rank]| {
        matches!(named_by(kind), Some(Column::Teacher | Column::Class))
            && is_in(rank, "co 2 2nd second assistant additional other joint")
    })) || matches!(&words.concat()[..], "coteacher" | "teacher2" | "class2")
}

fn named_by(word: &str) -> Option<Column> {
    [(Column::Teacher, TEACHER), (Column::Class, CLASS), (Column::Hours, HOURS)]
        .into_iter()
        .find_map(|(column, list)| is_one_of(word, list).then_some(column))
}

/// The column that all words of a heading but the fillers name: `Year group` is one, and `Year 7` is not.
pub fn column(heading: &str) -> Option<Column> {
    named_by(heading).or_else(|| {
        let words = words(before_unit(heading));
        let mut named =
            words.iter().filter(|word| !FILLERS.contains(&word.as_str())).map(|word| named_by(word));
        let first = named.next()??;
        named.all(|other| other == Some(first)).then_some(first)
    })
}

fn speaks_of_hours(heading: &str) -> bool {
    words(heading).iter().any(|word| named_by(word) == Some(Column::Hours))
}

/// Whether a heading tells what its column holds, and so is no name of a class.
fn is_label(heading: &str) -> bool {
    let words = words(before_unit(heading));
    let is_known =
        |word: &String| named_by(word).is_some() || FILLERS.contains(&word.as_str()) || is_in(word, OTHERS);
    speaks_of_hours(heading) || column(heading).is_some() || !words.is_empty() && words.iter().all(is_known)
}

/// Those of the cells over a matrix that are no classes. `Class (A)` is one if `Class (B)` is beside it.
pub fn labels<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut labels: Vec<_> = cells.filter(|cell| is_label(cell)).collect();
    let is_lettered = |cell: &str| before_unit(cell) != cell && column(cell) == Some(Column::Class);
    if labels.iter().filter(|cell| is_lettered(cell)).count() > 1 {
        labels.retain(|cell| !is_lettered(cell));
    }
    labels
}

/// As `teacher` and `teacher \ class` do.
pub fn puts_teachers_down(corner: &str) -> bool {
    column(corner.split(['\\', '/']).next().unwrap_or_default()) == Some(Column::Teacher)
}

/// Whether a corner speaks of classes before teachers, or has the teachers after its stroke.
pub fn may_put_classes_down(corner: &str) -> bool {
    let across = corner.split_once(['\\', '/']).and_then(|(_, across)| column(across));
    !puts_teachers_down(corner)
        && (across == Some(Column::Teacher)
            || words(corner).iter().find_map(|word| named_by(word)) == Some(Column::Class))
}

/// The columns that could hold the teachers, the classes and the hours, if `first` is a header of rows.
pub fn find(first: &Top) -> [Vec<usize>; 3] {
    let (filled, cell) = (first.filled(), |at: usize| first.cells[at].as_str());
    let [teachers, mut classes, mut hours] = [Column::Teacher, Column::Class, Column::Hours].map(|wanted| {
        filled.iter().copied().filter(|&at| column(cell(at)) == Some(wanted)).collect::<Vec<_>>()
    });
    // Of three columns, two tell the third.
    if let [left, middle, right] = filled[..]
        && speaks_of_hours(cell(right))
    {
        let could_be_matrix = is_total(cell(right)) || cell(middle).contains(char::is_numeric);
        if teachers == [left] && !is_label(cell(middle)) && !could_be_matrix {
            classes = vec![middle];
        }
        if hours.is_empty() {
            hours.push(right);
        }
    }
    [teachers, classes, hours]
}

/// Whether a row is plainly the top of a file of lessons: it names the three columns, or has classes beside a corner
/// that is empty or speaks of teachers. A teacher may be called `Tutor`, so numbers are classes only beside `teacher`.
pub fn is_header(row: &Top) -> bool {
    let corner = row.cells.first().map_or("", String::as_str);
    let has_words_alone = !row.cells.iter().any(|cell| is_number(cell));
    find(row).iter().all(|columns| !columns.is_empty())
        || row.filled().len() > 1
            && !row.is_comment
            && (is_one_of(corner, &["teacher"])
                || has_words_alone && (corner.is_empty() || puts_teachers_down(corner)))
}
