//! What may be a slip in a file, but may also be meant. It gets a warning.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::error::quote;
use super::header::words;
use super::separator::{BLANKS, error_value};
use super::table::Table;
use super::{Spellings, Text};

/// Words that start the heading of sums.
const SUMS: &str = "total totals subtotal grandtotal sum sums summe gesamt insgesamt somme suma soma totale \
    totaal итого 合计 合計";

/// Whether a name is a heading of sums. A formula is a name like any other.
pub fn is_sum(name: &str) -> bool {
    let words = words(name);
    !name.trim_start_matches('\'').starts_with('=')
        && (words.first().is_some_and(|word| SUMS.split(' ').any(|sum| sum == word))
            || words.last().is_some_and(|word| word == "total"))
}

/// Tells of a last name that is a heading of sums. `what` it is taken as: "a row".
pub fn total(file: &str, names: &Spellings, what: &str) -> Option<String> {
    let last = names.get(names.len().checked_sub(1)? as u32);
    is_sum(last).then(|| format!("{file}: {} is taken as {what}; remove it if it holds sums", quote(last)))
}

/// Tells of the first comment that could be a row: one with no blank after its `#`, and a known name or the table's
/// width. A spreadsheet saves a name such as `#1` like that.
pub fn comment(text: &Text, table: &Table, is_name: impl Fn(&str) -> bool) -> Option<String> {
    let (mark, body) = (char::from(table.separator), &text.body);
    let (top, width) = table.clone().next_row().ok()?.map(|row| (row.line, row.len()))?;
    let top_start: usize = body.split_inclusive('\n').take(top - 1).map(str::len).sum();
    let could_be_row = |&(start, line): &(usize, &str)| {
        let is_wide = table.separator != BLANKS
            && width > 1
            && line.trim_end_matches(mark).split(mark).count() == width;
        // Above the table, one of words alone is a header that its writer has made a comment.
        let is_header =
            start < top_start && !line[1..].starts_with(mark) && !line.contains(|c: char| c.is_ascii_digit());
        is_name(line.trim_end()) || is_wide && !is_header && !line[1..].starts_with([' ', '#'])
    };
    let marks = memchr::memchr_iter(b'#', body.as_bytes());
    let starts = marks.filter(|&at| at != top_start && (at == 0 || body.as_bytes()[at - 1] == b'\n'));
    let comments = starts.filter_map(|start| Some((start, body[start..].lines().next()?)));
    let (start, line) = comments.filter(|(_, line)| error_value(line).is_none()).find(could_be_row)?;
    Some(format!(
        "{}:{}: {} is taken as a comment; put a name that starts with `#` in quotes, or a blank after `#` for a comment",
        text.name,
        1 + body[..start].matches('\n').count(),
        quote(line)
    ))
}

/// Whether a cell that is no number has one beside a unit or a currency, as `7 km` and `$7` do.
pub fn is_amount(cell: &str) -> bool {
    cell.split(|c: char| !c.is_alphanumeric()).any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
}

/// A name without what a reader would overlook: letter case, runs of blanks, a last full stop and forms of Unicode.
fn look(name: &str) -> String {
    let name = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.nfkc().collect::<String>().to_lowercase()
    };
    name.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Points from a name that is unknown to a known one that looks like it.
pub fn meant<'k>(name: &str, mut known: impl Iterator<Item = &'k str>) -> Option<String> {
    let wanted = look(name);
    let known = known.find(|known| look(known) == wanted)?;
    Some(if known.nfc().eq(name.nfc()) {
        format!(
            "{} there has its accents in another form of Unicode; copy the name from that file",
            quote(known)
        )
    } else {
        format!("did you mean {}?", quote(known))
    })
}

/// Tells of the first two of some different names that look alike. `what` they are: "nodes".
pub fn twins(file: &str, names: &Spellings, what: &str) -> Option<String> {
    // Of two such names, one at least is not plain. Most large files have none.
    let is_plain =
        |name: &str| name.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'_' | b'-'));
    names.iter().find(|name| !is_plain(name))?;
    let mut seen = HashMap::with_capacity(names.len());
    let [first, second] =
        names.iter().find_map(|name| Some([seen.insert(look(name), name)?, name]))?.map(quote);
    Some(format!("{file}: {first} and {second} are taken as two {what}; spell them alike if they are one"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(names: &[&str]) -> Spellings {
        let mut spellings = Spellings::default();
        names.iter().for_each(|name| _ = spellings.push(name));
        spellings
    }

    #[test]
    fn an_unknown_name_is_traced_to_one_that_looks_like_it() {
        let advice = |name| meant(name, ["mill", "Zo\u{eb}"].into_iter());
        assert_eq!(advice("ZO\u{cb}.").unwrap(), "did you mean `Zo\u{eb}`?");
        assert!(advice("Zoe\u{308}").unwrap().contains("another form of Unicode"));
        assert_eq!(advice("Zoe"), None);
    }

    #[test]
    fn names_that_look_alike_are_twins() {
        for pair in [["nice", "Nice"], ["Zoë", "Zoe\u{308}"], ["Ａda", "ada"], ["St Ives", "St\u{a0} Ives."]]
        {
            assert!(twins("f", &spelt(&[pair[0], "x", pair[1]]), "nodes").is_some(), "{pair:?}");
        }
        assert_eq!(twins("f", &spelt(&["7", "007", "Zoe", "Zoë", "1.2", "12", "a b", "ab"]), "nodes"), None);
    }

    #[test]
    fn only_a_last_total_is_doubted() {
        assert!(total("f", &spelt(&["a", "Grand total"]), "a row").is_some());
        assert_eq!(
            [&["Total", "summer"][..], &[]].map(|names| total("f", &spelt(names), "a row")),
            [None, None]
        );
    }
}
