//! Multiplicative hashing, and linear probing.

/// 2⁶⁴ over the golden ratio.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// The high bits of a hash are the best.
#[inline]
pub fn of_u32(key: u32) -> u32 {
    key.wrapping_mul((GOLDEN >> 32) as u32)
}

#[inline]
pub fn of_u64(key: u64) -> u32 {
    (key.wrapping_mul(GOLDEN) >> 32) as u32
}

/// Two numbers as one key.
#[inline]
pub fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

/// Hashes one member of a set. The members' hashes are added up, so their order does not matter.
#[inline]
pub fn mix(number: u64) -> u64 {
    let product = number.wrapping_add(1).wrapping_mul(GOLDEN);
    (product ^ product >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// Where the search for a hash starts, in a table of `len` slots.
#[inline]
pub fn home(hash: u32, len: usize) -> usize {
    ((u64::from(hash) * len as u64) >> 32) as usize
}

/// The slot that holds a key, or else would: the first from its home that does not hold another. The table is never full.
#[inline]
pub fn probe<T>(table: &[T], hash: u32, holds_other: impl Fn(&T) -> bool) -> usize {
    let mut slot = home(hash, table.len());
    while holds_other(&table[slot]) {
        slot = if slot + 1 == table.len() { 0 } else { slot + 1 };
    }
    slot
}
