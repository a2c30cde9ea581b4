//! Points in space: their distances, and a tree that finds those near one.

mod arithmetic;
mod kd_tree;
mod metric;

pub use kd_tree::{KdTree, PER_QUADRANT, Site};
pub use metric::{Metric, Point, Ruler};
