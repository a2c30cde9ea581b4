//! An integer is the product, the quotient or the remainder of two others, or the absolute value of one.
//!
//! An operation only tells the least and the greatest result of two ranges. An operand loses the longest stretch at each end
//! whose results all miss, which bisection finds. A reason is the bounds without which the ranges would still meet.

use crate::arena::Carver;
use crate::engine::{Addend, Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::store::{Fact, Integer, Step, Store, View};
use crate::structure::{Constraint, Graphs};

#[derive(Clone, Copy)]
pub enum Operation {
    /// Of the first operand.
    Absolute,
    Product,
    /// Rounded towards 0.
    Quotient,
    /// With the sign of the dividend.
    Remainder,
}

type Range = [i128; 2];

/// The two operands, and the result.
#[derive(Clone, Copy)]
pub struct Arithmetic(pub Operation, pub [Integer; 3]);

fn hull(a: i128, b: i128) -> Range {
    [a.min(b), a.max(b)]
}

fn join(a: Range, b: Range) -> Range {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// Most numbers divide far faster in 64 bits.
fn divide(x: i128, y: i128) -> i128 {
    (x as i64).checked_div(y as i64).map_or_else(|| x / y, i128::from)
}

fn magnitudes([low, high]: Range) -> Range {
    [low.max(-high).max(0), high.max(-low)]
}

impl Operation {
    /// A range that holds all results, and nothing else if both operands are fixed.
    fn image(self, x: Range, y: Range) -> Option<Range> {
        match self {
            Self::Absolute => Some(magnitudes(x)),
            Self::Product => {
                let by = |y: i128| {
                    hull(
                        i128::from(x[0] as i64) * i128::from(y as i64),
                        i128::from(x[1] as i64) * i128::from(y as i64),
                    )
                };
                Some(join(by(y[0]), by(y[1])))
            }
            Self::Quotient => {
                let by = |y| hull(divide(x[0], y), divide(x[1], y));
                let negative = (y[0] < 0).then(|| join(by(y[0]), by(y[1].min(-1))));
                let positive = (y[1] > 0).then(|| join(by(y[0].max(1)), by(y[1])));
                negative.into_iter().chain(positive).reduce(join)
            }
            Self::Remainder => {
                let [least, most] = magnitudes(y);
                match most {
                    0 => None,
                    _ if x[0] / most == x[1] / most && (least == most || magnitudes(x)[1] < least) => {
                        Some([x[0] % most, x[1] % most])
                    }
                    _ => Some([x[0].clamp(1 - most, 0), x[1].clamp(0, most - 1)]),
                }
            }
        }
    }

    fn misses(self, [x, y, z]: [Range; 3]) -> bool {
        self.image(x, y).is_none_or(|[low, high]| high < z[0] || low > z[1])
    }
}

impl<'a> Constraint<'a> for Arithmetic {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).watch_each(self.1.map(Subject::Integer), Delivery::Repeat);
    }
}

impl Arithmetic {
    fn ranges(&self, view: &impl View) -> [Range; 3] {
        let range = |integer| [view.min(integer).into(), view.max(integer).into()];
        [range(self.1[0]), range(self.1[1]), range(self.1[2])]
    }

    /// The lower bound of an integer, or with `end` 1 its upper one.
    fn bound(&self, place: usize, end: usize, value: i128) -> Fact {
        [Fact::AtLeast, Fact::AtMost][end](self.1[place], value as i64)
    }

    /// The first value from one end of an operand that is not known to miss. Not all of its values miss.
    fn shave(&self, mut ranges: [Range; 3], place: usize, end: usize) -> i128 {
        let (inwards, mut kept) = ([1, -1][end], ranges[place][1 - end]);
        let (mut lost, mut next) = (ranges[place][end] - inwards, ranges[place][end]);
        while lost + inwards != kept {
            ranges[place][1 - end] = next;
            *(if self.0.misses(ranges) { &mut lost } else { &mut kept }) = next;
            next = lost.midpoint(kept);
        }
        kept
    }
}

impl Propagator for Arithmetic {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let operands = if let Operation::Absolute = self.0 { 1 } else { 2 };
        store.work += 8;
        let [x, y, z] = self.ranges(store);
        let Some([low, high]) = self.0.image(x, y).filter(|image| image[1] >= z[0] && image[0] <= z[1])
        else {
            return store.fail();
        };
        store.hasten(self.bound(2, 0, low.max(z[0])))?;
        store.hasten(self.bound(2, 1, high.min(z[1])))?;
        // Where the result allows all, only a divisor of 0 can miss.
        let is_slack = z[0] <= low && high <= z[1] && !y.contains(&0);
        for side in 0..if is_slack { 0 } else { 2 * operands } {
            let (ranges, place, end) = (self.ranges(store), side / 2, side % 2);
            if self.0.misses(ranges) {
                return store.fail();
            }
            store.hasten(self.bound(place, end, self.shave(ranges, place, end)))?;
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (mut ranges, posted) = (self.ranges(why), self.ranges(&why.earlier(0)));
        self.0.misses(ranges).then_some(())?;
        for (place, end) in (0..3).flat_map(|place| [(place, 0), (place, 1)]) {
            let (fact, mut wider) = (self.bound(place, end, ranges[place][end]), ranges);
            wider[place][end] = posted[place][end];
            if !why.is_free(fact) && self.0.misses(wider) {
                ranges = wider;
            } else {
                why.cite(fact);
            }
        }
        Some(())
    }

    /// An absolute value is at least its operand and the negation of that, and at most the one that is not negative.
    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let Self(Operation::Absolute, [operand, _, result]) = *self else { return None };
        let other_way = if sign > 0 { Fact::AtMost(operand, 0) } else { Fact::AtLeast(operand, 0) };
        term(operand, sign);
        term(result, if why.cite_any([other_way]).is_some() { 1 } else { -1 });
        Some(0)
    }
}
