//! What a heading says, going by its words.

/// Units that a heading may end in, and that a cell may have after its number.
const UNITS: &str = "m km mi ft meter meters metre metres kilometers kilometres mile miles feet s sec secs seconds ms \
    min mins minutes h hr hrs hours days kg g t l lb lbs eur euro euros usd gbp chf jpy cny deg degrees dd";

/// Words that start the name of a total, and others that are all of it.
const SUM_STARTS: &str = "total totals subtotal grandtotal sum sums summe gesamt gesamtsumme insgesamt zwischensumme somme \
    totale totaal итого";
const SUMS: &str = "all overall everyone together average mean avg median mittelwert \
    alle tous todos suma soma somma summa totalt razem celkem всего 合计 合計 总计 総計 합계";

/// Whether `word` is in a list of words with blanks between them.
pub fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub fn is_unit(word: &str) -> bool {
    is_in(word, UNITS)
}

/// The unit of time or length that a heading ends in, by its full name.
pub fn stated_unit(heading: &str) -> Option<&'static str> {
    const SPELLINGS: [&str; 8] = [
        "milliseconds ms",
        "seconds s sec secs",
        "minutes min mins",
        "hours h hr hrs",
        "days",
        "kilometres km kilometers",
        "miles mi mile",
        "metres meter meters metre",
    ];
    let last = words(heading).pop()?;
    SPELLINGS.iter().find(|list| is_in(&last, list))?.split(' ').next()
}

/// The words of a text, in lower case. One ends at punctuation, and before a capital that follows a small letter.
pub fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in text.chars() {
        if last.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        last = character;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// A heading up to its first bracket.
pub fn before_unit(heading: &str) -> &str {
    heading.split(['(', '[', '（']).next().unwrap_or_default()
}

/// The letters and digits of a heading, without its unit: `Cost (EUR)`, `length_m` and `Service in min` end early.
pub fn stem(heading: &str) -> String {
    let mut words = words(before_unit(heading));
    if words.len() > 1 && words.pop_if(|word| is_unit(word)).is_some() {
        words.pop_if(|word| word == "in");
    }
    words.concat()
}

/// Whether a heading is one of `words`, with or without a unit or an ending such as `_id`: `FromNodeId` is `from`.
pub fn is_one_of(heading: &str, words: &[&str]) -> bool {
    [stem(heading), self::words(before_unit(heading)).concat()].iter().any(|letters| {
        let mut endings = words.iter().filter_map(|word| letters.strip_prefix(word));
        endings.any(|ending| matches!(ending, "" | "id" | "name" | "node" | "nodeid" | "vertex"))
    })
}

/// Whether a name is that of a total, or the dash that such a row has for one. A formula is a name like any other.
pub fn is_total(name: &str) -> bool {
    let words = words(name);
    !name.trim_start_matches('\'').starts_with('=')
        && (words.first().is_some_and(|word| is_in(word, SUM_STARTS))
            || words.last().is_some_and(|word| word == "total")
            || is_in(&words.concat(), SUMS)
            || !name.is_empty() && name.chars().all(|c| "-\u{2013}\u{2014}".contains(c)))
}

/// The error value of a spreadsheet that `text` starts with, in any language: `#N/A`, `#REF!`, `#NAME?`.
pub fn error_value(text: &str) -> Option<&str> {
    let text = text.trim_ascii_start();
    let word = text.strip_prefix('#')?.split([',', ';', '|', ' ', '\t', '\r', '\n']).next()?;
    let is_code = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    let is_missing = word.starts_with("N/") || matches!(word, "NV" | "NB" | "Н/Д");
    (is_code && (is_missing || word.ends_with(['!', '?']))).then(|| &text[..1 + word.len()])
}
