//! The layouts of an `EDGE_WEIGHT_SECTION`.

use crate::read::Amounts;

/// A triangle by columns is its mirror image by rows, so nine formats come down to these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Full,
    Upper { diagonal: bool },
    Lower { diagonal: bool },
}

impl Layout {
    /// The layout that an `EDGE_WEIGHT_FORMAT` names.
    pub fn named(name: &str) -> Option<Self> {
        let diagonal = name.contains("DIAG");
        match name {
            "FULL_MATRIX" => Some(Self::Full),
            "UPPER_ROW" | "UPPER_DIAG_ROW" | "LOWER_COL" | "LOWER_DIAG_COL" => Some(Self::Upper { diagonal }),
            "LOWER_ROW" | "LOWER_DIAG_ROW" | "UPPER_COL" | "UPPER_DIAG_COL" => Some(Self::Lower { diagonal }),
            _ => None,
        }
    }

    /// How many entries the matrix of `n` nodes has.
    pub fn size(self, n: u64) -> u64 {
        match self {
            Self::Full => n * n,
            Self::Upper { diagonal } | Self::Lower { diagonal } => n * (n - 1) / 2 + n * u64::from(diagonal),
        }
    }
}

pub struct Matrix {
    pub layout: Layout,
    pub node_count: usize,
    pub entries: Amounts,
}

impl Matrix {
    /// The entry that stands for a precedence in an SOP file: -1.
    pub fn mark(&self) -> i64 {
        self.entries.scale.round((-1).into())
    }

    pub fn is_asymmetric(&self) -> bool {
        (0..self.node_count).any(|row| (0..row).any(|column| self.at(row, column) != self.at(column, row)))
    }

    /// The entry for two different nodes.
    pub fn at(&self, row: usize, column: usize) -> i64 {
        let n = self.node_count;
        let (low, high) = (row.min(column), row.max(column));
        self.entries.units[match self.layout {
            Layout::Full => row * n + column,
            Layout::Upper { diagonal: true } => low * n - low * (low + 1) / 2 + high,
            Layout::Upper { diagonal: false } => low * n + high - (low + 1) * (low + 2) / 2,
            Layout::Lower { diagonal: true } => high * (high + 1) / 2 + low,
            Layout::Lower { diagonal: false } => high * (high - 1) / 2 + low,
        }]
    }
}
