//! Black-box tests of the `secateur` command.

mod alldiff;
mod decimals;
mod documented;
mod draw;
mod formats;
mod input;
mod installed;
mod jobs;
mod limits;
mod path;
mod points;
mod saved;
mod spanning_tree;
mod steiner;
mod subgraph;
mod support;
mod threads;
mod timetable;
mod tour;
mod tree;
mod usage;
mod walks;
mod why;
mod workbooks;
