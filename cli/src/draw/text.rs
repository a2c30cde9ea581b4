//! Users' text in a picture: how it is spelt, cut, measured and wrapped.

use unicode_width::UnicodeWidthChar;

/// The most columns of a name beside a node or in a cell, of one that has more room, and of a note.
pub const SHORT: usize = 24;
pub const LONG: usize = 80;
pub const PARAGRAPH: usize = 1200;

/// XML forbids some of these, and the others would break the line or turn it round.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with its hidden characters spelt out. If it is too long it loses its middle, since names often
/// differ only at one end.
pub fn clipped(text: &str, columns: usize) -> String {
    let spell = |c: char| if is_hidden(c) { c.escape_default().collect() } else { vec![c] };
    // No more than this can show, however long the text is.
    let (start, rest) = text.split_at(text.char_indices().nth(columns).map_or(text.len(), |(at, _)| at));
    let end = &rest[rest.char_indices().nth_back(columns).map_or(0, |(at, _)| at)..];
    let chars: Vec<char> = start.chars().chain(end.chars()).flat_map(spell).collect();
    let fitting = |chars: &mut dyn Iterator<Item = &char>, room: usize| {
        let ends = chars.scan(0, |end, c| {
            *end += c.width().unwrap_or(1).max(1);
            Some(*end)
        });
        ends.take_while(|&end| end <= room).count()
    };
    if fitting(&mut chars.iter(), columns) == chars.len() {
        return chars.into_iter().collect();
    }
    let start = fitting(&mut chars.iter(), columns - 1 - columns / 3);
    let end = chars.len() - fitting(&mut chars.iter().rev(), columns / 3);
    chars[..start].iter().chain(&['…']).chain(&chars[end..]).collect()
}

/// Clipped text as the content of an XML element.
pub fn xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The viewer picks the font, so this is a guess that suits the widest of the usual ones.
pub fn width(text: &str, size: f64) -> f64 {
    let ems = |c: char| match c {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' => 0.33,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' => 1.0,
        'a'..='z' | '0'..='9' => 0.64,
        _ => [0.0, 0.8, 1.2][c.width().unwrap_or(1).min(2)],
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// Lines that fit in `room`. They break at blanks, and inside a word only if it is longer than a line.
pub fn wrapped(text: &str, size: f64, room: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for c in text.chars() {
        line.push(c);
        if width(&line, size) > room {
            let rest = line.split_off(line.rfind(' ').map_or(line.len() - c.len_utf8(), |blank| blank + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
        }
    }
    lines.push(line);
    lines.retain(|line| !line.is_empty());
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_keeps_both_ends() {
        assert_eq!(clipped("substation 12", 13), "substation 12");
        assert_eq!(clipped("substation 12", 9), "subst… 12");
        assert_eq!(clipped("東京都千代田区", 9), "東京…区");
        assert_eq!(clipped("a\n\u{1}\u{ffff}", 30), r"a\n\u{1}\u{ffff}");
    }

    #[test]
    fn lines_break_at_blanks_if_they_can() {
        assert_eq!(wrapped("11 22 3333333", 1.0, 3.5), ["11 22", "33333", "33"]);
    }
}
