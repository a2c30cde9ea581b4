//! The greatest common divisor, by which a sum over integers is divided and rounded.

pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    // Equal weights are the usual case, and take no division.
    while a != 0 && a != b {
        (a, b) = (b % a, a);
    }
    b
}
