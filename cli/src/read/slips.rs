//! Names that may be slips in a file, but may also be meant. They get a warning.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::Spellings;
use super::error::quote;
use super::header::words;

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
