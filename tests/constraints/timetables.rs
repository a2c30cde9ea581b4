//! Timetables against the formula and a brute force, and under limits.

use std::collections::{BTreeMap, HashSet};
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use secateur::{Culprit, Error, ErrorKind, Outcome, School, Shortage, Solver};

use crate::colourings::is_even;
use crate::harness::{Dice, seeds, solver};

pub const ANY: u32 = u32::MAX;

/// Its number of hours, and each lesson's hour.
type Timetable = (u32, Vec<u32>);

/// In each pair of lists, the teachers' comes first.
#[derive(Clone, Debug)]
pub struct Lessons {
    pub people: [Vec<u32>; 2],
    pub away: [Vec<[u32; 2]>; 2],
    pub rooms: u32,
    pub most_hours: u32,
}

impl Lessons {
    pub fn new(pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let people: (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        Self { people: people.into(), away: [vec![], vec![]], rooms: ANY, most_hours: ANY }
    }

    pub fn count(&self) -> usize {
        self.people[0].len()
    }

    pub fn school(&self) -> School<'_> {
        let school = School::new(&self.people[0], &self.people[1]).rooms(self.rooms);
        school.most_hours(self.most_hours).teachers_away(&self.away[0]).classes_away(&self.away[1])
    }

    /// Checks a timetable, and returns its number of hours.
    pub fn checked(&self, hours: &[u32]) -> u32 {
        for (people, away) in self.people.iter().zip(&self.away) {
            let mut busy: HashSet<_> = away.iter().copied().collect();
            assert!(
                people.iter().zip(hours).all(|(&person, &hour)| busy.insert([person, hour])),
                "{hours:?} for {self:?}"
            );
        }
        let mut loads = BTreeMap::new();
        hours.iter().for_each(|&hour| *loads.entry(hour).or_insert(0) += 1);
        assert!(
            loads.iter().all(|(&hour, &load)| hour < self.most_hours && load <= self.rooms),
            "{hours:?} for {self:?}"
        );
        hours.iter().max().map_or(0, |&last| last + 1)
    }

    /// Gives the outcome, and the best timetable with its number of hours. It checks that and any shortage.
    pub fn run(&self, solver: &mut Solver) -> (Result<Outcome, Error>, Option<Timetable>) {
        let mut hours = vec![ANY; self.count()];
        let outcome = solver.timetable(&self.school(), &mut hours);
        let best = solver.has_solution().then(|| (self.checked(&hours), hours));
        match outcome {
            Ok(Outcome::Optimal) => {
                assert_eq!(solver.lower_bound(), Some(best.as_ref().unwrap().0.into()), "{self:?}")
            }
            Ok(Outcome::Infeasible) => assert!(best.is_none() && solver.lower_bound().is_none()),
            _ => assert!(solver.lower_bound().is_some()),
        }
        if let Some(shortage) = solver.shortage() {
            assert_eq!(outcome, Ok(Outcome::Infeasible));
            self.assert_true(shortage);
        }
        (outcome, best)
    }

    pub fn fewest_hours(&self, solver: &mut Solver) -> Option<u32> {
        let (outcome, best) = self.run(solver);
        assert!(matches!(outcome, Ok(Outcome::Optimal | Outcome::Infeasible)), "{outcome:?} for {self:?}");
        best.map(|(count, _)| count)
    }

    fn is_free(&self, side: usize, person: u32, hour: u32) -> bool {
        !self.away[side].contains(&[person, hour])
    }

    fn assert_true(&self, Shortage { culprit, lessons, places, .. }: Shortage) {
        let named = match culprit {
            Culprit::Teacher(teacher) => vec![(0, teacher)],
            Culprit::Class(class) => vec![(1, class)],
            Culprit::Pair(teacher, class) => vec![(0, teacher), (1, class)],
            _ => vec![],
        };
        let present = |side: usize, hour| {
            let free = self.people[side].iter().filter(|&&person| self.is_free(side, person, hour));
            free.collect::<HashSet<_>>().len() as u32
        };
        let places_in = |hour| match culprit {
            Culprit::Rooms => self.rooms,
            Culprit::Hours => self.rooms.min(present(0, hour)).min(present(1, hour)),
            _ => named.iter().all(|&(side, person)| self.is_free(side, person, hour)).into(),
        };
        let own = (0..self.count())
            .filter(|&lesson| named.iter().all(|&(side, person)| self.people[side][lesson] == person));
        assert_eq!(
            (lessons, places),
            (own.count() as u32, (0..self.most_hours).map(places_in).sum()),
            "{culprit:?} in {self:?}"
        );
        assert!(places < lessons);
    }

    /// Whether the lessons after those in `hours` fit in so many hours.
    fn can_finish(&self, hours: &mut Vec<u32>, count: u32) -> bool {
        let next = hours.len();
        let shares = |other: usize| self.people.each_ref().map(|people| people[other] == people[next]);
        // Lessons that are alike take rising hours.
        let first = || (0..next).filter(|&other| shares(other) == [true; 2]).map(|other| hours[other]).max();
        next == self.count()
            || (first().unwrap_or(0)..count).any(|hour| {
                let others = || (0..next).filter(|&other| hours[other] == hour);
                let fits = (0..2).all(|side| self.is_free(side, self.people[side][next], hour))
                    && others().all(|other| shares(other) == [false; 2])
                    && (others().count() as u32) < self.rooms;
                hours.push(hour);
                let is_done = fits && self.can_finish(hours, count);
                hours.pop();
                is_done
            })
    }

    fn random(dice: &mut Dice, most_people: usize, most_lessons: usize) -> Self {
        let [teachers, classes] = [0; 2].map(|_| 1 + dice.below(most_people).max(dice.below(most_people)));
        let pairs = (0..dice.below(most_lessons + 1))
            .map(|_| (dice.below(teachers) as u32, dice.below(classes) as u32));
        let lessons = Self::new(pairs);
        Self { rooms: if dice.below(2) == 0 { ANY } else { 1 + dice.below(teachers) as u32 }, ..lessons }
    }

    /// So many teachers, classes and hours, where everybody is away unless a hidden timetable has a lesson for them.
    pub fn planted(dice: &mut Dice, side: u32, hours: u32) -> Self {
        let (mut lessons, mut classes) = (Self::new([]), Vec::from_iter(0..side));
        for hour in 0..hours {
            dice.shuffle(&mut classes);
            for pair in (0..).zip(&classes).map(|(teacher, &class)| [teacher, class]) {
                if dice.below(100) < 55 {
                    (0..2).for_each(|side| lessons.people[side].push(pair[side]));
                } else {
                    (0..2).for_each(|side| lessons.away[side].push([pair[side], hour]));
                }
            }
        }
        lessons
    }

    /// Adds two teachers of a new class, who are away in all of the first so many hours but hour 0. That takes one hour
    /// more, which no count shows if a third teacher has time to spare.
    pub fn with_rivals(mut self, hours: u32) -> Self {
        let [teacher, class] =
            self.people.each_ref().map(|people| people.iter().max().map_or(0, |&last| last + 1));
        self.away[0].retain(|pair| pair[0] < teacher);
        self.away[1].retain(|pair| pair[0] < class);
        self.people[0].extend([teacher, teacher + 1, teacher + 2]);
        self.people[1].extend([class, class, class + 1]);
        self.away[0].extend((1..hours).flat_map(|hour| [[teacher, hour], [teacher + 1, hour]]));
        self
    }
}

/// Only the complete search counts work.
pub fn has_searched(solver: &Solver) -> bool {
    solver.statistic("work") != Ok(0)
}

#[test]
fn with_nobody_away_the_formula_gives_the_hours_and_the_loads_are_even() {
    for seed in seeds(600) {
        let mut lessons = Lessons::random(&mut Dice(seed), 12, 90);
        let degrees = lessons
            .people
            .iter()
            .flat_map(|side| side.iter().map(|a| side.iter().filter(|&b| a == b).count()));
        let expected =
            (degrees.max().unwrap_or(0) as u32).max((lessons.count() as u32).div_ceil(lessons.rooms));
        lessons.most_hours = [ANY, expected][seed as usize % 2];
        let mut built = solver();
        let (count, hours) = lessons.run(&mut built).1.unwrap();
        assert!(count == expected && is_even(&hours, count) && !has_searched(&built), "seed {seed}");
        if let Some(most_hours) = expected.checked_sub(1) {
            let mut short = solver();
            assert!(
                Lessons { most_hours, ..lessons }.fewest_hours(&mut short).is_none()
                    && short.shortage().is_some()
            );
        }
    }
}

#[test]
fn with_absences_the_hours_are_those_of_a_brute_force() {
    let mut proofs = BTreeMap::new();
    for seed in seeds(2500) {
        let mut dice = Dice(seed);
        let (mut lessons, hours, share) =
            (Lessons::random(&mut dice, 4, 8), 2 + dice.below(5), 1 + dice.below(3));
        // Some pairs come twice, and some name people without lessons.
        let mut pair = || [dice.below(5) as u32, dice.below(hours) as u32];
        lessons.away = [0; 2].map(|_| (0..share * hours).map(|_| pair()).collect());
        lessons.most_hours = [ANY, hours as u32][dice.below(2)];
        let mut solver = solver();
        solver.set_option("seed", seed).unwrap();
        let found = lessons.fewest_hours(&mut solver);
        let too_few = found.map_or(Some(lessons.most_hours), |count| count.checked_sub(1));
        assert!(too_few.is_none_or(|count| !lessons.can_finish(&mut Vec::new(), count)), "seed {seed}");
        assert!(found.is_none_or(|count| lessons.can_finish(&mut Vec::new(), count)), "seed {seed}");
        let proof = match solver.shortage() {
            Some(shortage) => {
                format!("{:?}", shortage.culprit).chars().take_while(char::is_ascii_alphabetic).collect()
            }
            None => format!("found: {}, searched: {}", found.is_some(), has_searched(&solver)),
        };
        *proofs.entry(proof).or_insert(0) += 1;
    }
    // Each of the five culprits, a timetable with and without a search, and a refutation by one.
    assert_eq!(proofs.len(), 8, "{proofs:?}");
}

#[test]
fn the_complete_search_finds_what_exchanges_miss() {
    let mut by_search = 0;
    for seed in seeds(25) {
        let (lessons, mut solver) =
            (Lessons { most_hours: 8, ..Lessons::planted(&mut Dice(seed), 12, 8) }, solver());
        assert!(lessons.fewest_hours(&mut solver).is_some(), "seed {seed}");
        by_search += solver.statistic("solutions").unwrap();
    }
    assert!(by_search > 0);
}

#[test]
fn the_complete_search_refutes_what_counting_allows() {
    let mut by_branching = 0;
    for seed in seeds(150) {
        let mut dice = Dice(seed);
        let mut lessons = Lessons { most_hours: 4, ..Lessons::planted(&mut dice, 6, 4) };
        // Swapping the classes of two lessons keeps everybody's count.
        let [a, b] = [0; 2].map(|_| dice.below(lessons.count()));
        lessons.people[1].swap(a, b);
        let mut solver = solver();
        let found = lessons.fewest_hours(&mut solver);
        assert_eq!(found.is_some(), lessons.can_finish(&mut Vec::new(), 4), "seed {seed}");
        by_branching += u32::from(found.is_none() && solver.statistic("failures") != Ok(0));
    }
    assert!(by_branching > 0);
}

#[test]
fn the_search_raises_the_bound_to_the_best_timetable() {
    let (lessons, mut found, mut refuted) = (Lessons::new([]).with_rivals(9), solver(), solver());
    assert!(lessons.fewest_hours(&mut found) == Some(10) && has_searched(&found));
    assert!(Lessons { most_hours: 9, ..lessons }.fewest_hours(&mut refuted).is_none());
    assert!(has_searched(&refuted) && refuted.shortage().is_none());
}

/// Runs a timetable that a limit may cut short, and returns whether it was, with a best one in hand.
fn is_cut_short(
    lessons: &Lessons,
    fewest: u32,
    solver: &mut Solver,
    cut: Result<Outcome, ErrorKind>,
) -> bool {
    let (outcome, best) = lessons.run(solver);
    let outcome = outcome.map_err(|error| error.kind());
    assert!(outcome == cut || outcome == Ok(Outcome::Optimal), "{outcome:?} for {lessons:?}");
    assert!(solver.lower_bound() <= Some(fewest.into()), "{lessons:?}");
    assert!(best.as_ref().is_none_or(|&(count, _)| count >= fewest), "{lessons:?}");
    outcome == cut && best.is_some()
}

#[test]
fn a_limit_leaves_a_valid_timetable_and_a_valid_bound() {
    let mut cuts = [0; 5];
    for seed in seeds(8) {
        let planted = Lessons::planted(&mut Dice(seed), 12, 8);
        let lessons = if seed % 2 == 0 { planted } else { planted.with_rivals(10) };
        let mut unlimited = solver();
        let fewest = lessons.fewest_hours(&mut unlimited).unwrap();
        let budgets =
            [("budget.work", 1), ("budget.work", 150_000), ("budget.decisions", 1), ("budget.failures", 1)];
        for ((key, budget), kind) in budgets.into_iter().zip([0, 0, 1, 2]) {
            let mut solver = solver();
            solver.set_option(key, budget).unwrap();
            cuts[kind] += u32::from(is_cut_short(&lessons, fewest, &mut solver, Ok(Outcome::Stopped)));
            assert!(
                key.strip_prefix("budget.")
                    .is_some_and(|key| kind == 0 || solver.statistic(key).unwrap() <= budget)
            );
        }
        for last in [0, 5] {
            let polls = AtomicU32::new(0);
            // It says yes only once, which must be enough.
            let stop = || polls.fetch_add(1, Relaxed) == last;
            let mut solver = solver();
            solver.set_stop_callback(Some(&stop));
            cuts[3] += u32::from(is_cut_short(&lessons, fewest, &mut solver, Ok(Outcome::Stopped)));
            assert!(polls.load(Relaxed) <= last + 1, "seed {seed}");
        }
        let used = unlimited.statistic("arena_bytes").unwrap() as usize;
        for size in [0, 1, 2, 8, 30, 45].map(|share| used * share / 64) {
            let mut buffer = vec![MaybeUninit::new(0xFF); size];
            cuts[4] += u32::from(is_cut_short(
                &lessons,
                fewest,
                &mut Solver::with_buffer(&mut buffer),
                Err(ErrorKind::OutOfMemory),
            ));
        }
    }
    assert!(cuts.iter().all(|&count| count > 0), "{cuts:?}");
}

#[test]
fn the_last_hours_and_unknown_people_change_nothing() {
    let mut lessons = Lessons::new([(0, 0), (0, 1), (1, 1)]);
    lessons.away = [0; 2].map(|_| vec![[0, ANY], [0, ANY - 1], [1, ANY - 2], [ANY, 0], [2, 1], [ANY, ANY]]);
    assert_eq!(lessons.fewest_hours(&mut solver()), Some(2));
    for most_hours in [ANY, ANY - 1, 4] {
        assert_eq!(
            Lessons { most_hours, rooms: ANY - 1, ..lessons.clone().with_rivals(3) }
                .fewest_hours(&mut solver()),
            Some(4)
        );
    }
}

#[test]
fn no_lessons_take_no_hours() {
    for (most_hours, away) in [(ANY, vec![]), (0, vec![]), (3, vec![[0, 0]])] {
        let lessons = Lessons { most_hours, away: [away.clone(), away], ..Lessons::new([]) };
        assert_eq!(lessons.fewest_hours(&mut solver()), Some(0));
    }
}
