//! FlatZinc as text, amended where the parser falls short of what MiniZinc writes.

use anyhow::{Result, anyhow};
use flatzinc_serde::FlatZinc;

/// The parser drops the index sets of an output array, but keeps them under this name.
pub const SHAPE: &str = "secateur_shape";

/// Drops the comments, and empties the strings. Those only name things, and the parser would end an item at a `;` in one.
fn bare(text: &str) -> String {
    let (mut bare, mut rest) = (String::new(), text.chars());
    while let Some(next) = rest.next() {
        match next {
            '%' => bare.extend(rest.find(|&it| it == '\n')),
            '"' => {
                while rest.find(|it| matches!(it, '"' | '\\')) == Some('\\') {
                    rest.next();
                }
                bare += "\"\"";
            }
            _ => bare.push(next),
        }
    }
    bare
}

/// It takes no value in a variable's declaration, which therefore becomes an equation, and no constant for an objective.
fn amended(text: &str) -> String {
    let (mut amended, mut equations) = (String::new(), String::new());
    let constant_objective =
        format!("int: {} = ", text.trim_end().trim_end_matches(';').rsplit(' ').next().unwrap_or(""));
    for item in text.split_inclusive(';') {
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
    let text = bare(text);
    FlatZinc::from_fzn(amended(&text).as_bytes()).map_err(|error| match text.contains("float") {
        true => anyhow!("the model has a float, and secateur has only integers and Booleans"),
        false => anyhow!("it is no FlatZinc as MiniZinc 2.6 or later writes it: {error}"),
    })
}
