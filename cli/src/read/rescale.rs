//! The weights of a graph, beside the other numbers that meet them.

use super::{GraphFile, Scale};

impl GraphFile {
    /// Counts the weights in another unit.
    pub fn rescale(&mut self, scale: Scale) {
        let old = self.scale;
        if scale.places != old.places {
            self.weights.iter_mut().for_each(|weight| *weight = scale.round(old.show(*weight)));
        }
        self.scale = Scale { is_rounded: old.is_rounded || scale.is_rounded, ..scale };
    }

    pub fn is_weight_column(&self, name: &str) -> bool {
        self.column(name).is_ok_and(|column| Some(column.heading) == self.weight_column.as_deref())
    }

    /// Whether the arcs have a column of numbers beside the weights.
    pub fn has_other_numbers(&self) -> bool {
        self.unused.iter().any(|heading| self.column(heading).is_ok())
    }
}
