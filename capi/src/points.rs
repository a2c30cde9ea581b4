//! The shortest trip through points.

use secateur::{Metric, Ruler};

use crate::arguments::{array, output, output_array};
use crate::handle::{Core, Solver, read};
use crate::refusal::{Refusal, Result};
use crate::status::Status;
use crate::stop::call_stoppable;

/// A straight line, rounded to the nearest: TSPLIB's EUC_2D and EUC_3D.
pub const SECATEUR_METRIC_EUCLIDEAN: i32 = 0;
/// A straight line, rounded up: CEIL_2D.
pub const SECATEUR_METRIC_CEILING: i32 = 1;
/// The sum of the gaps along the axes, rounded to the nearest: MAN_2D and MAN_3D.
pub const SECATEUR_METRIC_MANHATTAN: i32 = 2;
/// The largest of those gaps, rounded to the nearest: MAX_2D and MAX_3D.
pub const SECATEUR_METRIC_MAXIMUM: i32 = 3;
/// A straight line over the root of 10, rounded up: ATT.
pub const SECATEUR_METRIC_ATT: i32 = 4;
/// Kilometres between a latitude and a longitude that are written DEGREES.MINUTES, as TSPLIB's GEO has them.
pub const SECATEUR_METRIC_GEO: i32 = 5;
/// Kilometres between a latitude and a longitude in degrees, on a globe of the earth's mean radius, rounded to
/// the nearest.
pub const SECATEUR_METRIC_GREAT_CIRCLE: i32 = 6;

fn metric_of(metric: i32) -> Result<'static, Metric> {
    match metric {
        SECATEUR_METRIC_EUCLIDEAN => Ok(Metric::Euclidean),
        SECATEUR_METRIC_CEILING => Ok(Metric::Ceiling),
        SECATEUR_METRIC_MANHATTAN => Ok(Metric::Manhattan),
        SECATEUR_METRIC_MAXIMUM => Ok(Metric::Maximum),
        SECATEUR_METRIC_ATT => Ok(Metric::Att),
        SECATEUR_METRIC_GEO => Ok(Metric::Geo),
        SECATEUR_METRIC_GREAT_CIRCLE => Ok(Metric::GreatCircle),
        _ => Err(Refusal::UnknownConstant("metric", metric)),
    }
}

fn trip(
    core: &mut Core,
    (metric, scale): (i32, i64),
    (coordinates, dimensions, unit): (&[i64], u32, i64),
    ends: [u32; 2],
) -> Result<'static, secateur::Outcome> {
    let metric = metric_of(metric)?;
    let (dimensions, is_on_globe) =
        (dimensions as usize, matches!(metric, Metric::Geo | Metric::GreatCircle));
    if dimensions != 2 && (dimensions != 3 || is_on_globe) {
        return Err(Refusal::Bad("`dimensions` is 2, or 3 where the points are not on the globe"));
    }
    if !coordinates.len().is_multiple_of(dimensions) {
        return Err(Refusal::Bad("the coordinates are no multiple of `dimensions`"));
    }
    if unit < 1 {
        return Err(Refusal::Bad("`unit` must be above 0"));
    }
    let point = |index: usize| {
        let own = &coordinates[index * dimensions..][..dimensions];
        core::array::from_fn(|axis| own.get(axis).map_or(0.0, |&coordinate| coordinate as f64 / unit as f64))
    };
    let (ruler, ends) = (Ruler::new(metric, scale as f64), ends.map(|end| (end != u32::MAX).then_some(end)));
    Ok(core.open_tour(ruler, coordinates.len() / dimensions, point, ends)?)
}

/// Looks for the shortest round trip through points, in memory that is linear in their number. Returns
/// SECATEUR_OPTIMAL, SECATEUR_STOPPED or an error.
///
/// The points are numbered from 0, and are 10 million at most. `coordinates` holds `dimensions` numbers for each
/// in turn: 2 or 3, and on the globe a latitude and a longitude. Each is divided by `unit`, so that with 1000 they
/// count thousandths. `metric` is one of the SECATEUR_METRIC_ constants, whose distances are multiplied by `scale`
/// before they are rounded. `count` is the number of coordinates, and not of points.
///
/// The solver must be new but for its options, and gives the memory. Unless the call is refused, it uses the
/// solver up. The seed, the budget of work, the time limit and the stop callback apply, and secateur_resume() goes
/// on after a stop. Proofs rarely go beyond a few hundred points, so give a larger set a limit. If
/// secateur_has_solution() says so, secateur_tour_order() and secateur_tour_length() give the best trip so far. No
/// trip is shorter than secateur_lower_bound(), whichever pairs it joins.
///
/// The keys for secateur_buffer_size() are:
///
///     "tour.points"  the points
///     "tour.edges"   the pairs to leave room for in the complete search of more than 198 points. While
///                    the bound leaves more than there is room for, only the heuristic runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_tour(
    solver: *mut Solver,
    metric: i32,
    coordinates: *const i64,
    count: usize,
    dimensions: u32,
    unit: i64,
    scale: i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_tour", |core| {
            trip(core, (metric, scale), (array(coordinates, count, "coordinates")?, dimensions, unit), [0; 2])
        })
    }
}

/// secateur_tour() for a path from the point `first` to the point `last`. Returns SECATEUR_OPTIMAL,
/// SECATEUR_STOPPED or an error.
///
/// For either end, UINT32_MAX leaves it open. If both are the same point, it is a round trip from there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_open_tour(
    solver: *mut Solver,
    metric: i32,
    coordinates: *const i64,
    count: usize,
    dimensions: u32,
    unit: i64,
    scale: i64,
    first: u32,
    last: u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_open_tour", |core| {
            let points = (array(coordinates, count, "coordinates")?, dimensions, unit);
            trip(core, (metric, scale), points, [first, last])
        })
    }
}

/// Gives each point of the best trip of secateur_tour() or secateur_open_tour() once, in order. It writes them to
/// `points`, and sets `*count` to their number. Without a trip, the status is SECATEUR_ERROR_WRONG_PHASE.
///
/// If they are more than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_tour_order(
    solver: *mut Solver,
    points: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_tour_order", |core| {
            let mut points = output_array(points, capacity, count, "points")?;
            core.tour_order()?.for_each(|point| points.push(point));
            points.finish()
        })
    }
}

/// Sets `*distance` to the distance along the best trip of secateur_tour() or secateur_open_tour(). Without a trip, the
/// status is SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_tour_length(solver: *mut Solver, distance: *mut i64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_tour_length", |core| output(distance, "distance")?.set(core.tour_length()?))
    }
}
