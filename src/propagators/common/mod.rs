//! The passes and reasons that several constraints share.

pub mod count;
pub mod cut;
pub mod hall;
pub mod once;
pub mod ranked;
pub mod replay;
pub mod rivals;
