//! The ways in which a graph is connected.

/// How the chosen nodes hang together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Tree,
    /// With direction ignored.
    Connected,
    From(u32),
    Strong,
}

impl Span {
    /// Whether an arc serves in both directions.
    pub fn is_two_way(self) -> bool {
        matches!(self, Self::Tree | Self::Connected)
    }
}
