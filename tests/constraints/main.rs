//! Each constraint against its definition, through the public interface.

mod basics;
mod definitions;
mod degrees;
mod graphs;
mod harness;
mod large;
mod memory;
mod misuse;
mod tree;
mod tree_examples;
