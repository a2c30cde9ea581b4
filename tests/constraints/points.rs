//! Trips through points, against dynamic programming, the complete graph and the standard library's arithmetic.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicU32, Ordering};

use secateur::{ErrorKind, Metric, Outcome, Point, Ruler, Solver, Visit, buffer_size};

use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};

const METRICS: [Metric; 7] = [
    Metric::Euclidean,
    Metric::Ceiling,
    Metric::Manhattan,
    Metric::Maximum,
    Metric::Att,
    Metric::Geo,
    Metric::GreatCircle,
];
const LAYOUTS: usize = 7;
const ROUND: [Option<u32>; 2] = [Some(0); 2];

pub struct Cloud {
    ruler: Ruler,
    points: Vec<Point>,
}

impl Cloud {
    /// Even, on a few spots, on a line, in clusters, on a small patch, in space, or far apart.
    pub fn new(dice: &mut Dice, metric: Metric, layout: usize, count: usize) -> Self {
        let is_on_globe = matches!(metric, Metric::Geo | Metric::GreatCircle);
        let mut even = |end: usize| dice.below(end) as f64;
        let centres = [(); 12].map(|()| [even(100_000), even(100_000)]);
        let point = |_| match layout {
            0 => [even(100_000), even(100_000), 0.0],
            1 => [10_000.0 * even(3), 10_000.0 * even(3), 0.0],
            2 => {
                let along = even(50_000);
                [along, 2.0 * along, 0.0]
            }
            3 => {
                let [x, y] = centres[even(if count < 20 { 3 } else { 12 }) as usize];
                [x + even(900), y + even(900), 0.0]
            }
            4 => [even(40) / 8.0, even(40) / 8.0, 0.0],
            5 => [even(100_000), even(100_000), even(100_000)],
            _ if is_on_globe => [even(100_000), even(100_000), 0.0],
            _ => [1e15 + 1e7 * even(50_000), -1e7 * even(50_000), 0.0],
        };
        let mut points = Vec::from_iter((0..count).map(point));
        if is_on_globe {
            points.iter_mut().for_each(|it| *it = [it[0] / 600.0 - 85.0, it[1] / 280.0 - 180.0, 0.0]);
        }
        Self { ruler: Ruler::new(metric, 1.0), points }
    }

    pub fn length(&self, a: u32, b: u32) -> i64 {
        let [from, to] = [a, b].map(|point| self.ruler.place(self.points[point as usize]));
        if a == b { 0 } else { self.ruler.length(from, to) }
    }

    fn begin(&self, solver: &mut Solver, ends: [Option<u32>; 2]) -> Result<Outcome, secateur::Error> {
        solver.open_tour(self.ruler, self.points.len(), |index| self.points[index], ends)
    }

    /// Checks the solver's trip, and returns its length.
    fn audit(&self, solver: &Solver, [first, last]: [Option<u32>; 2]) -> i64 {
        let mut order = Vec::from_iter(solver.tour_order().unwrap());
        let mut sorted = order.clone();
        sorted.sort_unstable();
        assert!(sorted.into_iter().eq(0..self.points.len() as u32));
        order.extend(first.filter(|_| first == last));
        assert!(first.is_none_or(|it| it == order[0]) && last.is_none_or(|it| Some(&it) == order.last()));
        let length = order.windows(2).map(|leg| self.length(leg[0], leg[1])).sum();
        assert_eq!(solver.tour_length(), Ok(length));
        length
    }

    /// By dynamic programming over the subsets.
    fn shortest(&self, [first, last]: [Option<u32>; 2]) -> i64 {
        let points = 0..self.points.len() as u32;
        let lengths =
            Vec::from_iter(points.clone().map(|a| Vec::from_iter(points.clone().map(|b| self.length(a, b)))));
        let mut least = vec![vec![i64::MAX / 2; points.len()]; 1 << points.len()];
        for start in points.clone().filter(|&start| first.is_none_or(|it| it == start)) {
            least[1 << start][start as usize] = 0;
        }
        for set in 1..least.len() {
            for to in (0..points.len()).filter(|to| set >> to & 1 == 0) {
                least[set | 1 << to][to] =
                    (0..points.len()).map(|from| least[set][from] + lengths[from][to]).min().unwrap();
            }
        }
        let total = |end: u32| match last {
            Some(last) if first == Some(last) => Some(self.length(end, last)),
            _ => last.is_none_or(|it| it == end).then_some(0),
        };
        points.filter_map(|end| Some(least[least.len() - 1][end as usize] + total(end)?)).min().unwrap()
    }

    /// Asserts that no bound on the way passes the optimum, and that the search ends there.
    fn proves(&self, ends: [Option<u32>; 2], optimum: i64, label: &str) {
        let mut solver = solver();
        solver.set_option("budget.work", 50_000).unwrap();
        let mut outcome = self.begin(&mut solver, ends).unwrap();
        while outcome == Outcome::Stopped {
            assert!(solver.lower_bound() <= Some(optimum), "{label}");
            outcome = solver.resume().unwrap();
        }
        assert_eq!((outcome, self.audit(&solver, ends)), (Outcome::Optimal, optimum), "{label}");
        assert_eq!(solver.lower_bound(), Some(optimum), "{label}");
        assert_eq!(solver.resume().unwrap_err().kind(), ErrorKind::WrongPhase);
    }
}

#[test]
fn lengths_are_those_of_the_standard_library() {
    let mut dice = Dice(1);
    for round in 0..20_000 {
        let unit = 10f64.powi(round % 24 - 12);
        let [a, b] = [(); 2].map(|()| [(); 3].map(|()| dice.below(1 << (round % 20)) as f64 * unit));
        let square: f64 = (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum();
        assert_eq!(Ruler::new(Metric::Euclidean, 1.0).distance(a, b), square.sqrt());
        assert_eq!(Ruler::new(Metric::Att, 1.0).length(a, b), (square / 10.0).sqrt().ceil() as i64);

        let [a, b] = [(); 2]
            .map(|()| [180, 720].map(|span| (dice.below(span * 100) as f64 - span as f64 * 50.0) / 100.0));
        let angle = |radians: fn(f64) -> f64| {
            let [a, b] = [a, b].map(|point| point.map(radians));
            (a[0].sin() * b[0].sin() + a[0].cos() * b[0].cos() * (a[1] - b[1]).cos()).clamp(-1.0, 1.0).acos()
        };
        let distance = |metric| {
            let ruler = Ruler::new(metric, 1.0);
            ruler.distance(ruler.place([a[0], a[1], 0.0]), ruler.place([b[0], b[1], 0.0]))
        };
        assert!((distance(Metric::GreatCircle) - 6371.0088 * angle(f64::to_radians)).abs() < 1e-7);
        let short = |angle: f64| 3_141_592.0 / 1e6 * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
        assert!((distance(Metric::Geo) - 6378.388 * angle(short)).abs() < 1e-7);
    }
}

#[test]
fn a_few_points_get_the_shortest_trip_between_any_ends() {
    for seed in seeds(600) {
        let mut dice = Dice(seed);
        let (metric, layout, count) =
            (METRICS[dice.below(METRICS.len())], dice.below(LAYOUTS), 1 + dice.below(10));
        let cloud = Cloud::new(&mut dice, metric, layout, count);
        let ends = [(); 2].map(|()| (dice.below(3) > 0).then(|| dice.below(count) as u32));
        for ends in [ROUND, ends] {
            cloud.proves(ends, cloud.shortest(ends), &format!("seed {seed}, {ends:?}"));
        }
    }
}

#[test]
fn the_proof_agrees_with_that_on_the_complete_graph() {
    for seed in seeds(24) {
        let mut dice = Dice(seed);
        let (metric, layout) = (METRICS[dice.below(METRICS.len())], [0, 3, 5, 6][dice.below(4)]);
        let (cloud, plain) = (Cloud::new(&mut dice, metric, layout, 36), Plain::complete(false, 36));
        let mut solver = solver();
        let graph = plain.post(&mut solver).unwrap();
        solver.circuit(graph, Visit::All).unwrap();
        let lengths = Vec::from_iter(plain.arcs.iter().map(|&(a, b)| cloud.length(a, b)));
        let length = solver.weight(graph, &lengths).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.minimize(length, []), Ok(Outcome::Optimal));
        cloud.proves(ROUND, solver.value(length).unwrap(), &format!("seed {seed}"));
    }
}

#[test]
fn many_points_come_near_their_bound_in_the_buffer_that_is_asked_for() {
    let size = buffer_size([("tour.points", 3000)]).unwrap();
    assert!(size < 64 << 20, "{size}");
    let cases = [
        (Metric::Euclidean, 0, ROUND),
        (Metric::Att, 3, [None; 2]),
        (Metric::GreatCircle, 0, [Some(7), None]),
    ];
    for (metric, layout, ends) in cases {
        let (cloud, mut buffer) =
            (Cloud::new(&mut Dice(3), metric, layout, 3000), vec![MaybeUninit::new(0xA5); size]);
        let mut solver = Solver::with_buffer(&mut buffer[1..]);
        solver.set_option("budget.work", 70_000_000).unwrap();
        assert_eq!(cloud.begin(&mut solver, ends), Ok(Outcome::Stopped));
        let (length, bound) = (cloud.audit(&solver, ends), solver.lower_bound().unwrap());
        assert!(bound <= length && length < bound + bound / 33, "{metric:?}: {bound}..{length}");
    }
}

#[test]
fn points_that_tie_take_no_more_work() {
    for layout in [1, 2, 4] {
        let (cloud, mut solver) = (Cloud::new(&mut Dice(4), Metric::Euclidean, layout, 5000), solver());
        solver.set_option("budget.work", 2000 * 5000).unwrap();
        cloud.begin(&mut solver, ROUND).unwrap();
        let bound = solver.lower_bound().unwrap();
        assert!(bound <= cloud.audit(&solver, ROUND) && (bound > 0 || layout == 4), "layout {layout}");
    }
}

#[test]
fn stops_change_nothing() {
    for count in [70, 1500] {
        let (cloud, asked) = (Cloud::new(&mut Dice(5), Metric::Euclidean, 0, count), AtomicU32::new(0));
        let now_and_then = || asked.fetch_add(1, Ordering::Relaxed).is_multiple_of(3);
        let run = |is_stopped: bool| {
            let mut solver = solver();
            solver.set_stop_callback(is_stopped.then_some(&now_and_then));
            let last = if count < 100 { u64::MAX } else { 30_000_000 };
            solver.set_option("budget.work", last).unwrap();
            let mut outcome = cloud.begin(&mut solver, ROUND).unwrap();
            while let (Outcome::Stopped, left @ 1..) =
                (outcome, last.saturating_sub(solver.statistic("work").unwrap()))
            {
                solver.set_option("budget.work", left).unwrap();
                outcome = solver.resume().unwrap();
            }
            (outcome, Vec::from_iter(solver.tour_order().unwrap()), solver.lower_bound())
        };
        assert_eq!(run(true), run(false));
        assert!(asked.load(Ordering::Relaxed) > 20);
    }
}

#[test]
fn bad_points_and_short_buffers_are_refused() {
    let (ruler, mut solver) = (Ruler::new(Metric::Euclidean, 1.0), solver());
    let mut refusal = |ruler, count, x: f64, end| {
        solver.open_tour(ruler, count, |index| [x * index as f64, 0.0, 0.0], [end, None]).unwrap_err().kind()
    };
    assert_eq!(refusal(ruler, 0, 1.0, None), ErrorKind::BadArgument);
    assert_eq!(refusal(ruler, 10_000_001, 1.0, None), ErrorKind::TooLarge);
    assert_eq!(refusal(ruler, 5, f64::NAN, None), ErrorKind::BadArgument);
    assert_eq!(refusal(ruler, 5, 1e300, None), ErrorKind::TooLarge);
    assert_eq!(refusal(ruler, 5, 1.0, Some(5)), ErrorKind::BadHandle);
    assert_eq!(refusal(Ruler::new(Metric::Euclidean, 0.0), 5, 1.0, None), ErrorKind::BadArgument);
    assert_eq!(refusal(Ruler::new(Metric::Geo, 1.0), 5, 1e6, None), ErrorKind::BadArgument);
    assert_eq!(solver.tour_length().unwrap_err().kind(), ErrorKind::WrongPhase);

    // None of those has used it up.
    let cloud = Cloud::new(&mut Dice(6), Metric::Euclidean, 0, 60);
    assert_eq!(cloud.begin(&mut solver, ROUND), Ok(Outcome::Optimal));
    assert_eq!(cloud.begin(&mut solver, ROUND).unwrap_err().kind(), ErrorKind::WrongPhase);
    assert_eq!(solver.seal().unwrap_err().kind(), ErrorKind::WrongPhase);

    let size = buffer_size([("tour.points", 60)]).unwrap();
    for (bytes, has_tour) in [(1000, false), (200_000, true)] {
        let mut buffer = vec![MaybeUninit::uninit(); bytes];
        let mut solver = Solver::with_buffer(&mut buffer);
        assert_eq!(cloud.begin(&mut solver, ROUND).unwrap_err().kind(), ErrorKind::OutOfMemory);
        assert_eq!(solver.has_solution(), has_tour);
    }
    let mut buffer = vec![MaybeUninit::uninit(); size];
    assert_eq!(cloud.begin(&mut Solver::with_buffer(&mut buffer), ROUND), Ok(Outcome::Optimal));
}
