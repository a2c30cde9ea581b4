//! How a name looks to a reader.

use unicode_normalization::UnicodeNormalization;

use super::error::quote;

/// A name without what a reader would overlook: letter case, runs of blanks, the width of letters, the shape of dashes
/// and apostrophes, a last full stop, and the `.0` of a whole number.
pub fn look(name: &str) -> String {
    let mut look = String::new();
    write_look(name, &mut look);
    look
}

pub fn write_look(name: &str, look: &mut String) {
    look.clear();
    if name.is_ascii() {
        look.push_str(name);
        look.make_ascii_lowercase();
    } else {
        look.extend(name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).map(|c| match c {
            '\u{2010}'..='\u{2015}' => '-',
            '\u{2018}' | '\u{2019}' => '\'',
            _ => c,
        }));
    }
    if look.as_bytes().windows(2).any(|pair| matches!(pair, [b'\t', _] | [b' ', b' '])) {
        *look = look.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    let whole =
        look.trim_end_matches('0').strip_suffix(['.', ',']).filter(|whole| whole.parse::<i128>().is_ok());
    look.truncate(whole.unwrap_or(look.trim_end_matches('.')).len());
}

/// Points from a name that is unknown to a known one that looks like it.
pub fn meant<'k>(name: &str, mut known: impl Iterator<Item = &'k str>) -> Option<String> {
    let wanted = look(name);
    known.find(|known| look(known) == wanted).map(|known| format!("did you mean {}?", quote(known)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_look_alike_if_a_reader_would_overlook_the_difference() {
        for [one, other] in [
            ["nice", "Nice"],
            ["Straße", "STRASSE"],
            ["Ａda", "ada"],
            ["St Ives", "St\u{a0} Ives."],
            ["O'Neil", "O\u{2019}Neil"],
            ["20", "20.0"],
            ["-2", "-2,00"],
        ] {
            assert_eq!(look(one), look(other));
        }
        for [one, other] in
            [["7", "007"], ["Zoe", "Zoë"], ["1.1", "1.10"], ["2", "20"], ["a b", "ab"], ["v", "v.0"]]
        {
            assert_ne!(look(one), look(other));
        }
    }
}
