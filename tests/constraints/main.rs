//! Each constraint against its definition, through the public interface.

mod basics;
mod circuits;
mod definitions;
mod degrees;
mod graphs;
mod harness;
mod large;
mod memory;
mod misuse;
mod networks;
mod orders;
mod path_examples;
mod tree;
mod tree_examples;
