//! TSPLIB's distance functions, rounded as the standard rounds them.

/// Coordinates in the plane leave the third at zero.
pub type Point = [f64; 3];

#[derive(Clone, Copy)]
pub struct Distance {
    /// How many coordinates a node has.
    pub dimensions: usize,
    formula: fn(Point, Point) -> f64,
}

impl Distance {
    /// The function that an `EDGE_WEIGHT_TYPE` names.
    pub fn named(name: &str) -> Option<Self> {
        let formula: fn(Point, Point) -> f64 = match name {
            "EUC_2D" | "EUC_3D" => |a, b| nearest(squared(a, b).sqrt()),
            "MAN_2D" | "MAN_3D" => |a, b| nearest(gaps(a, b).into_iter().sum()),
            "MAX_2D" | "MAX_3D" => |a, b| nearest(gaps(a, b).into_iter().fold(0.0, f64::max)),
            "CEIL_2D" => |a, b| squared(a, b).sqrt().ceil(),
            "ATT" => |a, b| (squared(a, b) / 10.0).sqrt().ceil(),
            "GEO" => geographical,
            "XRAY1" => |a, b| diffractometer(a, b, [1.0, 1.0, 1.0]),
            "XRAY2" => |a, b| diffractometer(a, b, [1.25, 1.5, 1.15]),
            _ => return None,
        };
        let dimensions = if name.ends_with("3D") || name.starts_with("XRAY") { 3 } else { 2 };
        Some(Self { dimensions, formula })
    }

    /// `None` if the distance is too large for a float to give it to the unit.
    pub fn between(self, a: Point, b: Point) -> Option<i64> {
        const EXACT_BELOW: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        let distance = (self.formula)(a, b);
        (distance < EXACT_BELOW).then_some(distance as i64)
    }
}

fn nearest(value: f64) -> f64 {
    (value + 0.5).floor()
}

fn gaps(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs())
}

fn squared(a: Point, b: Point) -> f64 {
    gaps(a, b).into_iter().map(|gap| gap * gap).sum()
}

/// An angle that is written `DEGREES.MINUTES`.
pub fn degrees(angle: f64) -> f64 {
    angle.trunc() + 5.0 * angle.fract() / 3.0
}

/// Kilometres between two places given as latitude and longitude, each `DEGREES.MINUTES`.
fn geographical(a: Point, b: Point) -> f64 {
    #[expect(clippy::approx_constant, reason = "published optima depend on the standard's short pi")]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * degrees(angle) / 180.0;
    let (a, b) = (a.map(radians), b.map(radians));
    let (q1, q2, q3) = ((a[1] - b[1]).cos(), (a[0] - b[0]).cos(), (a[0] + b[0]).cos());
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}

/// The time that the slowest of three motors takes, in hundredths. The first may turn either way.
fn diffractometer(a: Point, b: Point, speeds: Point) -> f64 {
    let [phi, chi, theta] = gaps(a, b);
    let phi = phi.min((phi - 360.0).abs());
    nearest(100.0 * (phi / speeds[0]).max(chi / speeds[1]).max(theta / speeds[2]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_formula_rounds_its_own_way() {
        let cases = [
            ("EUC_2D", [1.5, 2.0, 0.0], Some(3)),
            ("EUC_2D", [1.0, 1.0, 0.0], Some(1)),
            ("EUC_2D", [1e300, 0.0, 0.0], None),
            ("EUC_3D", [2.0, -3.0, 6.0], Some(7)),
            ("CEIL_2D", [1.0, 1.0, 0.0], Some(2)),
            ("CEIL_2D", [3.0, 4.0, 0.0], Some(5)),
            ("MAN_2D", [1.4, -1.4, 0.0], Some(3)),
            ("MAN_3D", [1.0, 2.0, -4.0], Some(7)),
            ("MAX_2D", [1.0, -2.5, 0.0], Some(3)),
            ("MAX_3D", [1.0, 2.0, 4.4], Some(4)),
            ("ATT", [10.0, 0.0, 0.0], Some(4)),
            ("ATT", [30.0, 10.0, 0.0], Some(10)),
            // A degree of a great circle is 111.32 km, and 50 minutes are 92.77 km.
            ("GEO", [0.0, 1.0, 0.0], Some(112)),
            ("GEO", [-0.5, 0.0, 0.0], Some(93)),
            ("GEO", [0.0, 0.0, 0.0], Some(1)),
            ("XRAY1", [350.0, 2.0, 3.0], Some(1000)),
            ("XRAY2", [350.0, 15.0, 3.0], Some(1000)),
            ("XRAY2", [350.0, 2.0, 3.0], Some(800)),
        ];
        for (name, point, expected) in cases {
            assert_eq!(Distance::named(name).unwrap().between([0.0; 3], point), expected, "{name} {point:?}");
        }
    }
}
