//! TSPLIB's distance functions, rounded as the standard rounds them.

pub use secateur::Point;
use secateur::{Metric, Ruler};

#[derive(Clone, Copy)]
enum Formula {
    Ruler(Ruler),
    /// The speeds of its three motors.
    Diffractometer(Point),
}

#[derive(Clone, Copy)]
pub struct Distance {
    /// How many coordinates a node has.
    pub dimensions: usize,
    formula: Formula,
}

impl Distance {
    /// The function that an `EDGE_WEIGHT_TYPE` names.
    pub fn named(name: &str) -> Option<Self> {
        let by = |metric| Formula::Ruler(Ruler::new(metric, 1.0));
        let formula = match name {
            "EUC_2D" | "EUC_3D" => by(Metric::Euclidean),
            "MAN_2D" | "MAN_3D" => by(Metric::Manhattan),
            "MAX_2D" | "MAX_3D" => by(Metric::Maximum),
            "CEIL_2D" => by(Metric::Ceiling),
            "ATT" => by(Metric::Att),
            "GEO" => by(Metric::Geo),
            "XRAY1" => Formula::Diffractometer([1.0, 1.0, 1.0]),
            "XRAY2" => Formula::Diffractometer([1.25, 1.5, 1.15]),
            _ => return None,
        };
        let dimensions = if name.ends_with("3D") || name.starts_with("XRAY") { 3 } else { 2 };
        Some(Self { dimensions, formula })
    }

    pub fn ruler(&self) -> Option<Ruler> {
        if let Formula::Ruler(ruler) = self.formula { Some(ruler) } else { None }
    }

    /// What a point is measured by.
    pub fn place(&self, point: Point) -> Point {
        self.ruler().map_or(point, |ruler| ruler.place(point))
    }

    /// The distance between two places, or `None` if it is too large for a float to give it to the unit.
    pub fn between(&self, a: Point, b: Point) -> Option<i64> {
        let distance = match self.formula {
            Formula::Ruler(ruler) => ruler.length(a, b),
            Formula::Diffractometer(speeds) => diffractometer(a, b, speeds),
        };
        (distance < 1 << f64::MANTISSA_DIGITS).then_some(distance)
    }
}

/// An angle that is written `DEGREES.MINUTES`.
pub fn degrees(angle: f64) -> f64 {
    angle.trunc() + 5.0 * angle.fract() / 3.0
}

/// The time that the slowest of three motors takes, in hundredths. The first may turn either way.
fn diffractometer(a: Point, b: Point, speeds: Point) -> i64 {
    let [phi, chi, theta] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
    let phi = phi.min((phi - 360.0).abs());
    (100.0 * (phi / speeds[0]).max(chi / speeds[1]).max(theta / speeds[2]) + 0.5) as i64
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
            let distance = Distance::named(name).unwrap();
            assert_eq!(
                distance.between(distance.place([0.0; 3]), distance.place(point)),
                expected,
                "{name} {point:?}"
            );
        }
    }
}
