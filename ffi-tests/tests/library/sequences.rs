//! Random sequences of calls. `SECATEUR_ROUNDS` multiplies their number.

use std::{env, fs};

use crate::tools::Library::{Freestanding, Static};
use crate::{declared, harness};

fn seeds(each_round: u32) -> String {
    let rounds = env::var("SECATEUR_ROUNDS").map_or(1, |rounds| rounds.parse().expect("a number of rounds"));
    (each_round * rounds).to_string()
}

#[test]
fn random_calls_break_no_invariant() {
    Freestanding.link(&harness("sequences.c"), &["-DFREESTANDING"]).run_with(&[&seeds(3000)]);
}

#[test]
fn random_calls_run_clean() {
    Static.link(&harness("sequences.c"), &[]).run_checked(&[&seeds(300)]);
}

#[test]
fn every_function_has_a_row() {
    let source = fs::read_to_string(harness("sequences.c")).unwrap();
    let rows = Vec::from_iter(source.lines().filter(|line| line.trim_start().starts_with("ROW(")));
    let mut missing = declared();
    missing.retain(|name| !rows.iter().any(|row| row.contains(&format!("{name}("))));
    assert!(missing.is_empty(), "sequences.c has no row for {missing:?}");
}
