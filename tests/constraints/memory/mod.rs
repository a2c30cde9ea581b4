//! The size query, and what happens with less memory than it asks for.

mod graph_models;
mod keys;
mod list_models;
mod options;
mod query;
mod short_buffers;

/// The keys of the size query, each with its count.
type Counts = Vec<(&'static str, u64)>;
