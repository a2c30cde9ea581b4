//! The C library: `extern "C"` over [`secateur::Solver`].
//!
//! An entry point converts its arguments and delegates, inside [`handle::call`]. It converts all of
//! them first, outputs included, so that a refused call changes nothing.
//!
//! The doc comments of `pub` items become `include/secateur.h`, so they are written for C. The other
//! languages follow from that header, by the rules in `docs/c-api.md`: run `make generate` after a change. The
//! header's overview, in `cbindgen.toml`, holds the safety contract of every entry point: a pointer is
//! null or valid for its stated length, a solver is alive, and one thread uses it at a time.
#![no_std]
#![allow(unsafe_code)]

// Only debug builds unwind.
#[cfg(panic = "unwind")]
extern crate std;

mod allocator;
mod arguments;
mod handle;
mod poll;
mod refusal;
#[cfg(all(panic = "abort", not(fuzzing)))]
mod runtime;

// The header follows the order of these.
mod status;

mod life_cycle;

mod copy;

mod options;

mod kinds;

mod ids;

mod variables;

mod facts;

mod constraints;

mod paths;

mod order;

mod connectivity;

mod characteristics;

mod relation;

mod description;

mod catalogue;

mod distinct;

mod integers;

mod switch;

mod custom;

mod colouring;

mod timetable;

mod points;

mod search;

mod blame;

mod split;

mod stop;

mod host;

mod rows;

mod stateless;
