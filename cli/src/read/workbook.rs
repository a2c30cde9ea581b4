//! Turns a sheet of an `.xlsx` workbook into CSV, with a line for each row, so that it is read like any table.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::error::quote;
use super::limits::{MAX_CELLS, SIZES};
use super::room::{self, NoRoom};

pub const MAGIC: &[u8] = b"PK\x03\x04";

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The file and the sheet of `book.xlsx:Sheet`, unless a file has that whole name.
pub fn split(path: &Path) -> (&Path, Option<&str>) {
    let parts = path.to_str().and_then(|whole| whole.rsplit_once(':'));
    match parts.map(|(file, sheet)| (Path::new(file), sheet)) {
        Some((file, sheet)) if !path.exists() && file.is_file() => (file, Some(sheet)),
        _ => (path, None),
    }
}

/// The `wanted` sheet, or else the only visible one that is not empty. Unless a list `may_be_narrow`, a sheet of one column
/// is taken for notes beside a wider one. An error is the cause for a message.
pub fn sheet(bytes: &[u8], wanted: Option<&str>, may_be_narrow: bool) -> Result<String, String> {
    check_size(bytes, SIZES.stream_bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && (wanted.is_some() || sheet.visible == SheetVisible::Visible) {
            sheets.push((columns(&mut book, &sheet.name)?, sheet.name));
        }
    }
    let widest = sheets.iter().map(|&(columns, _)| columns).max().unwrap_or_default();
    let least = if may_be_narrow || wanted.is_some() { 1 } else { widest.max(1) };
    let names: Vec<_> =
        sheets.into_iter().filter(|&(columns, _)| columns >= least).map(|(_, name)| name).collect();
    let listed = names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ");
    let name = match (wanted, &names[..]) {
        (_, []) => return Ok(String::new()),
        (None, [only]) => only,
        (None, _) => {
            return Err(format!(
                "the workbook has the sheets {listed}; choose one with --sheet NAME or, after a flag, as FILE:NAME"
            ));
        }
        (Some(wanted), _) => (names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| format!("no sheet {} has a table; the sheets are {listed}", quote(wanted)))?,
    };
    as_csv(&mut book, name)
}

fn damaged(error: impl Display) -> String {
    format!(
        "the file is a zip archive, but no whole .xlsx workbook ({}); save it as .xlsx or CSV, or unpack it",
        quote(&error.to_string())
    )
}

fn no_room(_: impl Into<NoRoom>) -> String {
    room::CAUSE.into()
}

/// Unpacks it all without keeping any, since the sizes that an archive states may be false.
fn check_size(bytes: &[u8], limit: u64) -> Result<(), String> {
    let (mut archive, mut size, mut held) = (ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, 0, 0);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(limit - size + 1);
        let length = io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        (size, held) = (size + length, held.max(length));
        if size > limit {
            return Err(format!(
                "unpacked, it is over the limit of {} MiB; save the sheet as CSV",
                limit >> 20
            ));
        }
    }
    room::check(held as usize).map_err(no_room)
}

/// How many columns of a sheet are used, counting up to two.
fn columns(book: &mut Book, name: &str) -> Result<usize, String> {
    let (mut cells, mut first) = (book.worksheet_cells_reader(name).map_err(damaged)?, None);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let column = cell.get_position().1;
        if *cell.get_value() != DataRef::Empty && *first.get_or_insert(column) != column {
            return Ok(2);
        }
    }
    Ok(first.is_some().into())
}

fn as_csv(book: &mut Book, name: &str) -> Result<String, String> {
    let (mut spelt, mut places, mut width) = (String::new(), Vec::new(), 0);
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        if cell.value == DataRef::Empty && cell.formula.is_some() {
            return Err(format!(
                "the formula in row {}, column {} has no value yet; open the workbook in a spreadsheet and save it",
                row + 1,
                column + 1
            ));
        }
        let value = spell(&cell.value);
        if value.is_empty() {
            continue;
        }
        width = width.max(column + 1);
        if places.last().is_some_and(|&(last, _)| last >= (row, column)) {
            return Err(damaged("its cells are out of order"));
        } else if (row + 1).saturating_mul(width) > MAX_CELLS || spelt.len() as u64 > SIZES.stream_bytes {
            let most = SIZES.stream_bytes >> 20;
            return Err(format!(
                "the sheet is over the limit of {MAX_CELLS} cells or {most} MiB; save it as CSV"
            ));
        }
        spelt.try_reserve(value.len()).map_err(no_room)?;
        spelt.push_str(&value);
        room::push(&mut places, ((row, column), spelt.len())).map_err(no_room)?;
    }

    let height = places.last().map_or(0, |&((row, _), _)| row + 1);
    let (mut csv, mut places, mut start) = (String::new(), places.into_iter().peekable(), 0);
    csv.try_reserve_exact(spelt.len() + height * width).map_err(no_room)?;
    for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column))) {
        if let Some((_, end)) = places.next_if(|&(place, _)| place == (row, column)) {
            csv.push_str(&spelt[std::mem::replace(&mut start, end)..end]);
        }
        csv.push(if column + 1 == width { '\n' } else { ',' });
    }
    Ok(csv)
}

/// A cell of CSV that stays on its line.
fn spell(value: &DataRef) -> String {
    let text = match value {
        DataRef::Empty => "",
        DataRef::Int(number) => return number.to_string(),
        // A spreadsheet means 15 digits. Any more are left over from sums in binary.
        DataRef::Float(number) if number.fract() != 0.0 => {
            return format!("{number:.14e}").parse().unwrap_or(*number).to_string();
        }
        DataRef::Float(number) => return number.to_string(),
        DataRef::Bool(truth) => return truth.to_string().to_uppercase(),
        DataRef::DateTime(moment) => return date_or_time(moment),
        DataRef::Error(error) => return error.to_string(),
        DataRef::SharedString(text) => text,
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
    };
    // Only a `#` with a blank after it can start a comment here.
    if text.contains([',', '"', '\r', '\n']) || text.starts_with('#') && !text.starts_with("# ") {
        return format!("\"{}\"", text.replace('"', "\"\"").replace(['\r', '\n'], " "));
    }
    text.into()
}

fn date_or_time(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as i64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
    let time = if (hour, minute) == (0, 0) { String::new() } else { format!(" {hour:02}:{minute:02}") };
    format!("{year}-{month:02}-{day:02}{time}")
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn the_unpacked_size_is_limited() {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for part in ["a", "b"] {
            archive.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(&[b' '; 5000]).unwrap();
        }
        let bytes = archive.finish().unwrap().into_inner();
        assert_eq!(check_size(&bytes, 10_000), Ok(()));
        assert!(check_size(&bytes, 9_999).unwrap_err().contains("over the limit"));
    }
}
