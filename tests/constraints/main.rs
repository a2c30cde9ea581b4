//! Each constraint against its definition, through the public interface.

mod basics;
mod characteristic_examples;
mod characteristics;
mod circuits;
mod comparisons;
mod connectivity;
mod costs;
mod definitions;
mod degrees;
mod effort;
mod graphs;
mod harness;
mod large;
mod memory;
mod misuse;
mod networks;
mod optima;
mod orders;
mod path_examples;
mod ranking;
mod spanning;
mod spanning_examples;
mod steiner;
mod stopped;
mod tree;
mod tree_examples;
