//! The whole-numbered length between two points.

use core::f64::consts::PI;

use super::arithmetic::{asin, sin_cos, sqrt};

/// Three coordinates. In a plane or on the globe, the third is 0.
pub type Point = [f64; 3];

/// How far apart two points are, and how that is rounded to a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// A straight line, rounded to the nearest: TSPLIB's `EUC_2D` and `EUC_3D`.
    Euclidean,
    /// A straight line, rounded up: `CEIL_2D`.
    Ceiling,
    /// The sum of the gaps along the axes, rounded to the nearest: `MAN_2D` and `MAN_3D`.
    Manhattan,
    /// The largest of those gaps, rounded to the nearest: `MAX_2D` and `MAX_3D`.
    Maximum,
    /// A straight line over √10, rounded up: `ATT`.
    Att,
    /// Kilometres between a latitude and a longitude that are written `DEGREES.MINUTES`, as TSPLIB's `GEO` has them.
    Geo,
    /// Kilometres between a latitude and a longitude in degrees, on a globe of the earth's mean radius, rounded to the nearest.
    GreatCircle,
}

const MEAN_RADIUS: f64 = 6371.0088;
const GEO_RADIUS: f64 = 6378.388;
#[expect(clippy::approx_constant, reason = "published optima depend on TSPLIB's short pi")]
const GEO_PI: f64 = 3.141592;

/// Measures by a metric, whose distances it multiplies by a scale before they are rounded.
///
/// ```
/// use secateur::{Metric, Ruler};
///
/// let metres = Ruler::new(Metric::GreatCircle, 1000.0);
/// let [paris, rome] = [[48.8566, 2.3522, 0.0], [41.9028, 12.4964, 0.0]].map(|town| metres.place(town));
/// assert_eq!(metres.length(paris, rome) / 1000, 1105);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    metric: Metric,
    scale: f64,
    /// No distance is below the straight line times this, with a margin for rounding. It is squared.
    stretch: f64,
}

#[inline]
pub fn squared(a: Point, b: Point) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    x * x + y * y + z * z
}

impl Ruler {
    /// The scale is positive.
    pub fn new(metric: Metric, scale: f64) -> Self {
        let stretch = match metric {
            Metric::Euclidean | Metric::Ceiling | Metric::Manhattan => 1.0,
            Metric::Maximum => 1.0 / 3.0,
            Metric::Att => 0.1,
            Metric::Geo => GEO_RADIUS * GEO_RADIUS,
            Metric::GreatCircle => MEAN_RADIUS * MEAN_RADIUS,
        };
        Self { metric, scale, stretch: stretch * scale * scale * (1.0 - 1e-12) }
    }

    pub(crate) fn is_on_globe(&self) -> bool {
        matches!(self.metric, Metric::Geo | Metric::GreatCircle)
    }

    pub(crate) fn has_scale(&self) -> bool {
        self.scale > 0.0 && self.stretch.is_finite()
    }

    /// The *place* of a point, by which it is measured: itself, or where a latitude and a longitude are on the unit sphere.
    pub fn place(&self, point: Point) -> Point {
        let radians = |angle: f64| match self.metric {
            Metric::Geo => GEO_PI * (angle - angle % 1.0 + 5.0 * (angle % 1.0) / 3.0) / 180.0,
            _ => angle * (PI / 180.0),
        };
        if !self.is_on_globe() {
            return point;
        }
        let [[north, level], [east, ahead]] = [point[0], point[1]].map(|angle| sin_cos(radians(angle)));
        [level * ahead, level * east, north]
    }

    /// The scaled distance between two places. It never falls as the gap along an axis grows.
    #[inline]
    pub fn distance(&self, a: Point, b: Point) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let angle = || 2.0 * asin((sqrt(squared(a, b)) / 2.0).min(1.0));
        self.scale
            * match self.metric {
                Metric::Euclidean | Metric::Ceiling => sqrt(squared(a, b)),
                Metric::Manhattan => x + y + z,
                Metric::Maximum => x.max(y).max(z),
                Metric::Att => sqrt(squared(a, b) / 10.0),
                Metric::Geo => GEO_RADIUS * angle(),
                Metric::GreatCircle => MEAN_RADIUS * angle(),
            }
    }

    /// That distance, rounded. It saturates.
    #[inline]
    pub fn length(&self, a: Point, b: Point) -> i64 {
        let distance = self.distance(a, b);
        match self.metric {
            Metric::Ceiling | Metric::Att => {
                (distance as i64).saturating_add(i64::from((distance as i64 as f64) < distance))
            }
            Metric::Geo => (distance + 1.0) as i64,
            _ => (distance + 0.5) as i64,
        }
    }

    /// A quick test that passes whenever the length is below the limit.
    #[inline]
    pub(crate) fn may_be_below(&self, a: Point, b: Point, limit: i64) -> bool {
        limit > 0 && squared(a, b) * self.stretch < limit as f64 * limit as f64
    }
}
