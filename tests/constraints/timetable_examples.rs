//! Two small schools with known answers, and the cases that a simple reading of the theory gets wrong.

use std::ops::ControlFlow::{Break, Continue};

use secateur::{Culprit, Outcome, School};

use crate::colourings::{Edges, is_even};
use crate::harness::solver;
use crate::timetables::{ANY, Lessons};

/// The lessons of a grid, which has each teacher's class in each hour, and their hours.
fn read(grid: &str) -> (Lessons, Vec<u32>) {
    let cells = (0..).zip(grid.split(' ')).flat_map(|(teacher, row)| {
        (0..)
            .zip(row.chars())
            .filter_map(move |(hour, class)| Some(((teacher, class.to_digit(10)? - 1), hour)))
    });
    let (pairs, hours): (Vec<_>, _) = cells.unzip();
    (Lessons::new(pairs), hours)
}

const GRID: &str = "135-45 2113-- -4-2-1 452133";

fn loads(hours: &[u32], count: u32) -> Vec<usize> {
    (0..count).map(|hour| hours.iter().filter(|&&other| other == hour).count()).collect()
}

#[test]
fn thirteen_lessons_take_four_hours_in_four_rooms_and_five_in_three() {
    let (lessons, _) = read("122 123 2345 455");
    for (rooms, expected) in [(ANY, 4), (4, 4), (3, 5)] {
        let (count, hours) = Lessons { rooms, ..lessons.clone() }.run(&mut solver()).1.unwrap();
        assert!(hours.len() == 13 && count == expected && is_even(&hours, count));
    }
}

#[test]
fn eighteen_lessons_take_six_hours_in_three_rooms_and_nine_in_two() {
    let (lessons, given) = read(GRID);
    assert_eq!(loads(&given, lessons.checked(&given)), [3, 4, 3, 3, 2, 3]);
    for (rooms, away, expected) in [(3, vec![], 6), (3, vec![[1, 4], [1, 5]], 6), (2, vec![], 9)] {
        let (count, hours) =
            Lessons { rooms, away: [away, vec![]], ..lessons.clone() }.run(&mut solver()).1.unwrap();
        assert_eq!(loads(&hours, count), vec![rooms as usize; expected]);
    }
}

/// Hours 2 and 5 have two odd chains, and exchanging both would only swap their loads.
#[test]
fn balancing_exchanges_one_chain_at_a_time() {
    let (Lessons { people: [teachers, classes], .. }, given) = read(GRID);
    let edges = Edges::new(9, teachers.into_iter().zip(classes.into_iter().map(|class| 4 + class)));
    let even = edges.balanced(&given, 6).unwrap();
    assert_eq!(loads(&even, 6), [3; 6]);
    assert!(given.iter().zip(even).all(|(&before, after)| before == after || before + after == 1 + 4));
    assert_eq!(loads(&edges.balanced(&given, 9).unwrap(), 9), [2; 9]);
}

#[test]
fn the_formula_fails_when_two_teachers_of_a_class_have_only_the_first_hour() {
    let lessons =
        Lessons { away: [vec![[0, 1], [1, 1]], vec![]], most_hours: 2, ..Lessons::new([(0, 0), (1, 0)]) };
    assert_eq!(shortage_of(&lessons), (Culprit::Hours, 2, 1));
    assert_eq!(Lessons { most_hours: ANY, ..lessons }.fewest_hours(&mut solver()), Some(3));
}

fn shortage_of(lessons: &Lessons) -> (Culprit, u32, u32) {
    let mut solver = solver();
    assert_eq!(lessons.fewest_hours(&mut solver), None);
    solver.shortage().map(|shortage| (shortage.culprit, shortage.lessons, shortage.places)).unwrap()
}

#[test]
fn each_culprit_is_named_with_its_numbers() {
    let school = |rooms, most_hours, away| Lessons { rooms, most_hours, away, ..read(GRID).0 };
    assert_eq!(shortage_of(&school(ANY, 0, [vec![], vec![]])), (Culprit::Teacher(0), 5, 0));
    assert_eq!(
        shortage_of(&school(ANY, 6, [vec![[3, 2], [3, 2], [3, 6]], vec![]])),
        (Culprit::Teacher(3), 6, 5)
    );
    assert_eq!(shortage_of(&school(ANY, 6, [vec![], vec![[0, 0], [0, 5]]])), (Culprit::Class(0), 5, 4));
    let apart = [vec![[1, 0], [1, 1], [1, 2], [1, 3]], vec![[0, 4], [0, 5], [0, 6]]];
    assert_eq!(shortage_of(&school(ANY, 8, apart)), (Culprit::Pair(1, 0), 2, 1));
    assert_eq!(shortage_of(&school(2, 8, [vec![], vec![]])), (Culprit::Rooms, 18, 16));
    assert_eq!(shortage_of(&school(3, 6, [vec![[1, 0], [2, 0]], vec![]])), (Culprit::Hours, 18, 17));
}

/// Four hours of two rooms cannot hold the nine lessons of part-time teachers, though others could use the later hours.
#[test]
fn too_few_rooms_in_the_hours_that_suit_are_seen_without_a_decision() {
    let away = (0..9).flat_map(|teacher| (4..20).map(move |hour| [teacher, hour])).collect();
    let lessons = Lessons {
        rooms: 2,
        most_hours: 20,
        away: [away, vec![]],
        ..Lessons::new((0..11).map(|at| (at, at)))
    };
    let mut solver = solver();
    assert_eq!(lessons.fewest_hours(&mut solver), None);
    assert_eq!((solver.shortage(), solver.statistic("decisions")), (None, Ok(0)));
}

#[test]
fn a_better_timetable_is_shown_before_it_is_proved_and_can_end_the_search() {
    // Two classes of one teacher are away in hours 1 and 2, so it takes four. Counting shows only three.
    let (teachers, classes) = ([0, 0, 1, 1, 1, 2], [0, 1, 2, 2, 2, 3]);
    let school = School::new(&teachers, &classes).classes_away(&[[0, 1], [0, 2], [1, 1], [1, 2]]);
    for (reply, expected) in [(Continue(()), Outcome::Optimal), (Break(()), Outcome::Stopped)] {
        let (mut solver, mut hours, mut shown) = (solver(), [0; 6], Vec::new());
        let outcome = solver.timetable_with(&school, &mut hours, |hours, bound| {
            shown.push((hours.to_vec(), bound));
            reply
        });
        assert_eq!((outcome, solver.has_solution()), (Ok(expected), true));
        assert_eq!((shown, hours[0] + hours[1]), (vec![(hours.to_vec(), 3)], 3));
    }
}
