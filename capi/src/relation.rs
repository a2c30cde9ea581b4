//! How one number compares with another.

use secateur::Relation;

use crate::refusal::{Refusal, Result};

/// A relation: the first is equal to the second.
pub const SECATEUR_RELATION_EQUAL: i32 = 0;
/// A relation: the first is not equal to the second.
pub const SECATEUR_RELATION_NOT_EQUAL: i32 = 1;
/// A relation: the first is at most the second.
pub const SECATEUR_RELATION_AT_MOST: i32 = 2;
/// A relation: the first is at least the second.
pub const SECATEUR_RELATION_AT_LEAST: i32 = 3;
/// A relation: the first is less than the second.
pub const SECATEUR_RELATION_LESS: i32 = 4;
/// A relation: the first is greater than the second.
pub const SECATEUR_RELATION_GREATER: i32 = 5;

pub(crate) fn relation_of(relation: i32) -> Result<'static, Relation> {
    match relation {
        SECATEUR_RELATION_EQUAL => Ok(Relation::Equal),
        SECATEUR_RELATION_NOT_EQUAL => Ok(Relation::NotEqual),
        SECATEUR_RELATION_AT_MOST => Ok(Relation::AtMost),
        SECATEUR_RELATION_AT_LEAST => Ok(Relation::AtLeast),
        SECATEUR_RELATION_LESS => Ok(Relation::Less),
        SECATEUR_RELATION_GREATER => Ok(Relation::Greater),
        _ => Err(Refusal::UnknownConstant("relation", relation)),
    }
}
