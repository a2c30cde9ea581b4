//! The functions of `f64` that `core` lacks. They give the same bits on every target.

use core::f64::consts::FRAC_PI_2;

const FRACTION: u32 = 52;
const ONE: u64 = 1 << FRACTION;
const BIAS: u64 = 1023;

/// The correctly rounded square root. A subnormal number counts as 0.
#[inline]
pub fn sqrt(number: f64) -> f64 {
    if !number.is_normal() {
        return if number < f64::MIN_POSITIVE { 0.0 } else { number };
    }
    let (exponent, fraction) = ((number.to_bits() >> FRACTION) + BIAS, number.to_bits() % ONE);
    // This lies from 1 to 4. Newton's steps on a guess at its inverse root come within a unit of the last place.
    let reduced = f64::from_bits((BIAS + exponent % 2) << FRACTION | fraction);
    let guess = f64::from_bits(0x5FE6_EB50_C7B5_37A9 - reduced.to_bits() / 2);
    let inverse = (0..3).fold(guess, |guess, _| guess * (1.5 - 0.5 * reduced * guess * guess));
    let root = reduced * inverse;
    let root = ((root + 0.5 * inverse * (reduced - root * root)) * ONE as f64) as i64;
    let rest =
        (((ONE | fraction) << (exponent % 2) << FRACTION) as i64).wrapping_sub(root.wrapping_mul(root));
    let root = root + i64::from(rest > root) - i64::from(rest <= -root);
    f64::from_bits(((exponent / 2 - 1) << FRACTION) + root as u64)
}

/// Adds up a series whose terms shrink, from the ratio of each to the one before.
#[inline]
fn series(first: f64, ratio: impl Fn(f64) -> f64) -> f64 {
    let (mut sum, mut term, mut index) = (first, first, 0.0);
    loop {
        index += 2.0;
        term *= ratio(index);
        if sum + term == sum {
            return sum;
        }
        sum += term;
    }
}

/// The sine and the cosine of an angle of a few turns at most.
pub fn sin_cos(angle: f64) -> [f64; 2] {
    let quarters = (angle / FRAC_PI_2 + 0.5f64.copysign(angle)) as i64;
    let rest = angle - quarters as f64 * FRAC_PI_2;
    let sine = series(rest, |index| -rest * rest / (index * (index + 1.0)));
    let cosine = series(1.0, |index| -rest * rest / (index * (index - 1.0)));
    [[sine, cosine], [cosine, -sine], [-sine, -cosine], [-cosine, sine]][quarters.rem_euclid(4) as usize]
}

/// The arc sine of a number from 0 to 1.
pub fn asin(sine: f64) -> f64 {
    let small = |sine: f64| {
        series(sine, |index| sine * sine * ((index - 1.0) * (index - 1.0) / (index * (index + 1.0))))
    };
    if sine <= 0.5 { small(sine) } else { FRAC_PI_2 - 2.0 * small(sqrt((1.0 - sine) / 2.0)) }
}
