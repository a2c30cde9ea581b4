//! Timetables, and who is to blame when there is none.

use secateur::{Culprit, School};

use crate::arguments::{array, blank_array, optional_output, output};
use crate::handle::{Solver, read};
use crate::refusal::Result;
use crate::status::Status;
use crate::stop::call_stoppable;

/// An input array of `count` pairs, which C gives as twice as many numbers.
///
/// # Safety
/// That of [`array`].
unsafe fn pairs<'a>(numbers: *const u32, count: usize, name: &str) -> Result<'_, &'a [[u32; 2]]> {
    // SAFETY: by the contract, since a pair is laid out as two numbers.
    unsafe { array(numbers.cast(), count, name) }
}

/// Gives each lesson an hour, so that no teacher and no class has two at once, in as few hours as can be.
/// Returns SECATEUR_OPTIMAL, SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error.
///
/// Teachers, classes and hours are each numbered from 0. Lesson i is one hour of teacher `teachers[i]` with
/// class `classes[i]`, and its hour goes to `hours[i]`. Each of those arrays has `lessons` items, and `hours`
/// must not overlap another argument. An hour has at most `rooms` lessons, which is 1 or more, and only the
/// first `most_hours` hours are used. For either, UINT32_MAX is no limit.
///
/// `teachers_away` holds `teacher_pairs` pairs, and so twice as many numbers: a teacher, and then an hour in
/// which that teacher is unavailable. `classes_away` holds `class_pairs` such pairs for classes. With no pair
/// there is no search, and the hours' loads differ by 1 at most. Otherwise the problem is NP-complete, and
/// budgets, the time limit and the stop callback apply.
///
/// The solver must be new but for its options, and gives the memory. Unless the call is refused as misuse, it
/// uses the solver up: building, searching, resuming and another timetable are then
/// SECATEUR_ERROR_WRONG_PHASE. Afterwards, also after a stop or SECATEUR_ERROR_OUT_OF_MEMORY:
///
///     secateur_has_solution()  tells whether `hours` holds a timetable, the best found. If not, it may
///                              have been overwritten.
///     secateur_lower_bound()   gives the hours that are proved to be needed. After SECATEUR_OPTIMAL,
///                              the timetable has so many.
///     secateur_shortage()      may say why there is no timetable.
///
/// The keys for secateur_buffer_size() are:
///
///     "timetable.teachers", "timetable.classes"
///                               the largest number of one, and 1 more
///     "timetable.lessons"       `lessons`
///     "timetable.unavailable"   `teacher_pairs` and `class_pairs` together
///     "timetable.search_hours"  `most_hours`, to leave room for the complete search. Without it, a
///                               timetable that needs the search is SECATEUR_ERROR_OUT_OF_MEMORY.
///     "timetable.rooms"         for that search, 1 if the rooms are limited
///     "timetable.pairs"         for that search, the pairs of a teacher and a class that meet. Left
///                               out, it is the most there can be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_timetable(
    solver: *mut Solver,
    teachers: *const u32,
    classes: *const u32,
    lessons: usize,
    rooms: u32,
    most_hours: u32,
    teachers_away: *const u32,
    teacher_pairs: usize,
    classes_away: *const u32,
    class_pairs: usize,
    hours: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_timetable", |core| {
            let school =
                School::new(array(teachers, lessons, "teachers")?, array(classes, lessons, "classes")?)
                    .rooms(rooms)
                    .most_hours(most_hours)
                    .teachers_away(pairs(teachers_away, teacher_pairs, "teachers_away")?)
                    .classes_away(pairs(classes_away, class_pairs, "classes_away")?);
            Ok(core.timetable(&school, &mut blank_array(hours, lessons, "hours")?)?)
        })
    }
}

/// A culprit: none is known.
pub const SECATEUR_CULPRIT_NONE: i32 = 0;
/// A culprit: a teacher. The places are the hours in which the teacher is available.
pub const SECATEUR_CULPRIT_TEACHER: i32 = 1;
/// A culprit: a class. The places are the hours in which the class is available.
pub const SECATEUR_CULPRIT_CLASS: i32 = 2;
/// A culprit: a teacher and a class. The places are the hours in which both are available.
pub const SECATEUR_CULPRIT_PAIR: i32 = 3;
/// A culprit: the limit on rooms, for all lessons. The places are the rooms times the hours.
pub const SECATEUR_CULPRIT_ROOMS: i32 = 4;
/// A culprit: the limit on hours, for all lessons. Each hour has as many places as there are rooms, available
/// teachers or available classes, whichever is least.
pub const SECATEUR_CULPRIT_HOURS: i32 = 5;

/// After secateur_timetable() has returned SECATEUR_INFEASIBLE, tells who or what has more lessons than places
/// for them.
///
/// `*culprit` is set to one of the SECATEUR_CULPRIT_ constants. It is SECATEUR_CULPRIT_NONE if the proof took
/// a search, and at any other time. `*teacher` and `*school_class` are set to the culprit's, `*lessons` to
/// its lessons, and `*places` to the places that those have. These four pointers may be NULL. Each of the
/// four is UINT32_MAX where it does not apply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_shortage(
    solver: *mut Solver,
    culprit: *mut i32,
    teacher: *mut u32,
    school_class: *mut u32,
    lessons: *mut u32,
    places: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_shortage", |core| {
            let culprit = output(culprit, "culprit")?;
            let outputs = [
                optional_output(teacher, "teacher")?,
                optional_output(school_class, "school_class")?,
                optional_output(lessons, "lessons")?,
                optional_output(places, "places")?,
            ];
            let shortage = core.shortage();
            let (kind, teacher, class) = match shortage.map(|shortage| shortage.culprit) {
                None => (SECATEUR_CULPRIT_NONE, None, None),
                Some(Culprit::Teacher(teacher)) => (SECATEUR_CULPRIT_TEACHER, Some(teacher), None),
                Some(Culprit::Class(class)) => (SECATEUR_CULPRIT_CLASS, None, Some(class)),
                Some(Culprit::Pair(teacher, class)) => (SECATEUR_CULPRIT_PAIR, Some(teacher), Some(class)),
                Some(Culprit::Rooms) => (SECATEUR_CULPRIT_ROOMS, None, None),
                Some(Culprit::Hours) => (SECATEUR_CULPRIT_HOURS, None, None),
                Some(_) => unreachable!("a culprit without a constant"),
            };
            let (lessons, places) = shortage.map(|shortage| (shortage.lessons, shortage.places)).unzip();
            for (output, number) in outputs.iter().zip([teacher, class, lessons, places]) {
                output.iter().try_for_each(|output| output.set(number.unwrap_or(u32::MAX)))?;
            }
            culprit.set(kind)
        })
    }
}
