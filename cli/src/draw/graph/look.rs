//! The states of arcs and nodes, and how each looks. No two differ by colour alone.

use crate::draw::{BLUE, FAINT_INK, GREEN, GREY, INK, RED};

/// Later states are drawn over earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum State {
    /// Not settled or, beside a solution, not in it.
    Open,
    Forbidden,
    Chosen,
    Required,
    /// Only a node.
    Terminal,
    /// The user has both required and forbidden it.
    Contested,
}

pub struct Line {
    pub colour: &'static str,
    pub width: f64,
    pub is_double: bool,
    pub is_dashed: bool,
}

#[derive(Clone, Copy)]
pub enum Outline {
    Circle,
    Square,
    Diamond,
}

pub struct Symbol {
    pub outline: Outline,
    pub colour: &'static str,
    pub is_filled: bool,
    pub is_crossed: bool,
}

impl State {
    pub const ALL: [Self; 6] =
        [Self::Chosen, Self::Required, Self::Terminal, Self::Contested, Self::Forbidden, Self::Open];

    /// This state, once it is also known to be required or forbidden.
    pub fn and(self, is_required: bool) -> Self {
        match (self, is_required) {
            (Self::Open | Self::Chosen, true) => Self::Required,
            (Self::Required | Self::Terminal, true) => self,
            (Self::Open | Self::Forbidden, false) => Self::Forbidden,
            _ => Self::Contested,
        }
    }

    /// Whether it is in the answer, or has to be.
    pub fn is_in(self) -> bool {
        self >= Self::Chosen
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Forbidden => "forbidden",
            Self::Chosen => "chosen",
            Self::Required => "required",
            Self::Terminal => "terminal",
            Self::Contested => "contested",
        }
    }

    /// The words for an arc or a node in this state.
    pub fn describe(self, noun: &str, has_solution: bool) -> String {
        match self {
            Self::Open if has_solution => format!("unused {noun}"),
            Self::Terminal => "terminal".into(),
            Self::Contested => format!("required and forbidden {noun}"),
            _ => format!("{} {noun}", self.class()),
        }
    }

    pub fn line(self) -> Line {
        let (colour, width, is_double, is_dashed) = match self {
            Self::Open => (GREY, 1.0, false, false),
            Self::Forbidden => (RED, 1.3, false, true),
            Self::Chosen => (BLUE, 3.2, false, false),
            Self::Required | Self::Terminal => (GREEN, 5.6, true, false),
            Self::Contested => (RED, 5.6, true, true),
        };
        Line { colour, width, is_double, is_dashed }
    }

    pub fn symbol(self) -> Symbol {
        let (outline, colour, is_filled, is_crossed) = match self {
            Self::Open => (Outline::Circle, FAINT_INK, false, false),
            Self::Forbidden => (Outline::Circle, RED, false, true),
            Self::Chosen => (Outline::Circle, BLUE, true, false),
            Self::Required => (Outline::Square, GREEN, true, false),
            Self::Terminal => (Outline::Diamond, INK, true, false),
            Self::Contested => (Outline::Square, RED, false, true),
        };
        Symbol { outline, colour, is_filled, is_crossed }
    }
}
