//! FlatZinc as text, amended where the parser falls short of what MiniZinc writes.

use anyhow::{Result, anyhow};
use flatzinc_serde::FlatZinc;

/// The parser drops the index sets of an output array, but keeps them under this name.
pub const SHAPE: &str = "secateur_shape";

/// Each item up to its `;`, without comments and with its strings emptied. Those only name things, and the parser would end an
/// item at a `;` in one.
fn items(text: &str) -> impl Iterator<Item = String> {
    let mut rest = text.chars();
    std::iter::from_fn(move || {
        let mut item = String::new();
        while !item.ends_with(';')
            && let Some(next) = rest.next()
        {
            match next {
                '%' => item.extend(rest.find(|&it| it == '\n')),
                '"' => {
                    while rest.find(|it| matches!(it, '"' | '\\')) == Some('\\') {
                        rest.next();
                    }
                    item += "\"\"";
                }
                _ => item.push(next),
            }
        }
        (!item.trim().is_empty()).then_some(item)
    })
}

/// The parser takes no value in a variable's declaration, which therefore becomes an equation, and no constant for an objective.
fn amended(text: &str) -> String {
    let (mut amended, mut equations) = (String::with_capacity(text.len()), String::new());
    let solve = items(text).last().unwrap_or_default();
    let objective = solve.trim_end_matches(';').split_whitespace().next_back().unwrap_or_default();
    let constant_objective = format!("int: {objective} = ");
    for item in items(text) {
        let own = item.trim_start();
        let is_objective = own.starts_with(&constant_objective);
        let declaration = own.strip_prefix("var ").or(is_objective.then_some(own));
        if own.starts_with("solve") {
            amended += &std::mem::take(&mut equations);
        }
        match declaration.and_then(|it| it.split(':').nth(1)?.split('=').next()).zip(item.rsplit_once('=')) {
            Some((name, (head, value))) => {
                equations += &format!("\nconstraint int_eq({name}, {});", value.trim_end_matches(';'));
                amended.extend([if is_objective { "\nvar " } else { "" }, head, ";"]);
            }
            None => amended += &item.replace("output_array(", &format!("output_array([]) :: {SHAPE}(")),
        }
    }
    amended
}

pub fn parse(text: &str) -> Result<FlatZinc> {
    let text = amended(text);
    // The parser cannot read all declarations of floats.
    let has_floats = || text.split(|it: char| !it.is_alphanumeric() && it != '_').any(|word| word == "float");
    FlatZinc::from_fzn(text.as_bytes()).map_err(|error| match has_floats() {
        true => anyhow!("the model has a float, and secateur has only integers and Booleans"),
        false => anyhow!("it is no FlatZinc as MiniZinc 2.6 or later writes it: {error}"),
    })
}
