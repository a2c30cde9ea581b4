//! The `secateur` command.

#[allow(dead_code, unused_imports)]
mod read;

fn main() {}
