//! Points and boxes on a page, where y runs down.

use std::fmt;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The direction that is so many radians clockwise from straight up.
    pub fn bearing(angle: f64) -> Self {
        point(angle.sin(), -angle.cos())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1, or straight up if there is none.
    pub fn unit(self) -> Self {
        if self.length() > 1e-9 { self * self.length().recip() } else { point(0.0, -1.0) }
    }

    /// A quarter turn.
    pub fn across(self) -> Self {
        point(-self.y, self.x)
    }

    /// The point that is `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// To a tenth, and never -0.
pub fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", rounded(self.x), rounded(self.y))
    }
}

#[derive(Clone, Copy)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn at(min: Point, width: f64, height: f64) -> Self {
        Self { min, max: min + point(width, height) }
    }

    pub fn around(centre: Point, width: f64, height: f64) -> Self {
        Self::at(centre - point(width, height) * 0.5, width, height)
    }

    /// The least box that holds the points, if there are any.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn overlaps(self, other: Self) -> bool {
        let is_before = |a: Point, b: Point| a.x < b.x && a.y < b.y;
        is_before(self.min, other.max) && is_before(other.min, self.max)
    }
}
