//! Black-box tests of the `secateur` command.

mod documented;
mod input;
mod limits;
mod support;
mod tree;
mod usage;
