//! `secateur timetable`.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::{Folder, without_stats};

pub const SCHOOL: &str = include_str!("../../../samples/school.csv");
pub const AWAY: &str = include_str!("../../../samples/away.csv");

/// The hours of a timetable, once it is checked to have so many lessons and no clash.
#[track_caller]
fn hours(answer: &Value, count: usize, rooms: Option<u64>) -> u64 {
    let lessons = answer["lessons"].as_array().unwrap_or_else(|| panic!("no timetable in {answer}"));
    assert_eq!(lessons.len(), count);
    for key in ["teacher", "class"].into_iter().chain(rooms.map(|_| "room")) {
        let busy: HashSet<_> = lessons.iter().map(|lesson| (&lesson[key], &lesson["hour"])).collect();
        assert_eq!(busy.len(), count, "a {key} has two lessons at once in {answer}");
    }
    assert!(lessons.iter().all(|lesson| lesson["room"].as_u64() <= rooms), "{answer}");
    let last = lessons.iter().map(|lesson| lesson["hour"].as_u64().unwrap()).max().unwrap_or(0);
    assert_eq!(answer["objective"], last);
    last
}

#[test]
fn the_hours_are_the_busiest_load_or_the_lessons_over_the_rooms() {
    let folder = Folder::new("1 2 0 0 0\n1 1 1 0 0\n0 1 1 1 1\n0 0 0 1 2\n");
    assert_eq!(hours(&folder.json("timetable g --minimize"), 13, None), 4);
    for (rooms, least) in [(1, 13), (2, 7), (3, 5), (4, 4), (1 << 40, 4)] {
        let answer = folder.json(&format!("timetable g --rooms {rooms}"));
        assert_eq!(hours(&answer, 13, Some(rooms)), least);
        assert!(answer["status"] == "optimal" && answer["bound"] == least, "{answer}");
    }
}

#[test]
fn no_lessons_take_no_hours() {
    let folder = Folder::new("Ann,a,0\n").with("away", "Ann,1\n");
    let empty = json!({"status": "optimal", "objective": 0, "bound": 0, "lessons": []});
    assert_eq!(without_stats(folder.json("timetable g --hours 0 --unavailable away")), empty);
    assert_eq!(folder.text("timetable g"), "optimal: 0 hours, 0 lessons\n");
}

#[test]
fn the_grid_lines_up_on_a_screen() {
    let away = "B\u{7}o,1\nB\u{7}o,1\n李老师,2\na,4000000000\na,99999999999";
    let folder = Folder::new("李老师,一班,1\nB\u{7}o,a,1\nZoe\u{308},a,0\n").with("away", away);
    let lines = [
        "optimal: 2 hours, 2 lessons",
        "           1         2",
        "  李老师   一班 [1]  #",
        "  B\\u{7}o  #         a [1]",
        "  Zoë      .         .",
        "  [n] is the room, and # is an unavailable hour\n",
    ];
    assert_eq!(folder.text("timetable g --rooms 1 --unavailable away"), lines.join("\n"));
}

#[test]
fn a_shortage_names_its_culprit() {
    for (lessons, away, flags, reason) in [
        ("A,a,2\nA,b,1", "", "", "teacher A has 3 lessons but only 2 hours"),
        ("A,a,1\nB,a,1", "a,2", "", "class a has 2 lessons but only 1 available hour"),
        (
            "A,a,1",
            "A,1\na,2",
            "",
            "teacher A and class a have 1 lesson together but share no available hours",
        ),
        ("A,a,1", "A,1\nA,2", "", "teacher A has 1 lesson but no available hours"),
        ("A,a,2\nB,b,1", "", "--rooms 1", "only 2 of 3 lessons fit in 1 room and 2 hours"),
        (
            "A,a,1\nB,a,1",
            "A,2\nB,2",
            "",
            "only 1 of 2 lessons fit in 2 hours, with the teachers, classes and rooms available",
        ),
        ("A,a,1\nB,a,1\nC,b,1\nD,c,1", "A,2\nB,2", "", "a complete search found no timetable within 2 hours"),
    ] {
        let folder = Folder::new(lessons).with("away", format!("name,hour\n{away}"));
        let line = format!("timetable g --hours 2 --unavailable away {flags}");
        assert_eq!(without_stats(folder.json(&line)), json!({"status": "infeasible", "reason": reason}));
        assert!(folder.text(&line).ends_with(&format!("\n  {reason}\n")));
    }
}

#[test]
fn a_stop_keeps_the_best_timetable_and_the_bound() {
    // Twelve teachers of one class are away in hours 12 to 20, which no count shows.
    let lessons: String =
        (0..12).map(|teacher| format!("T{teacher},a,1\nU{teacher},b{teacher},1\n")).collect();
    let away: String =
        (0..12).flat_map(|teacher| (12..=20).map(move |hour| format!("T{teacher},{hour}\n"))).collect();
    let folder = Folder::new(lessons).with("away", away);
    for (flag, limit) in [("--memory 32K", "memory"), ("--set budget.work=200000", "budget")] {
        let run = folder.run(&format!("timetable g --unavailable away {flag} --json"));
        let answer = run.json();
        assert!(run.exit == 0 && answer["status"] == "feasible" && answer["limit"] == limit, "{run:?}");
        assert!((12..hours(&answer, 24, None)).contains(&answer["bound"].as_u64().unwrap()), "{answer}");
    }
}

#[test]
fn names_that_differ_only_in_case_are_one_or_two_as_the_flag_says() {
    let folder = Folder::new("Zoë,a,1\nZOË,b,1");
    let last_hour = |are| hours(&folder.json(&format!("timetable g --similar-names {are}")), 2, None);
    assert_eq!(["same", "different"].map(last_hour), [2, 1]);
}

#[test]
fn bad_absences_are_refused_with_their_line() {
    for (away, cause) in [
        ("name,hour\nann,1", "away:2: `ann` is neither a teacher nor a class of g; did you mean `Ann`?"),
        ("Ann,1\nBo,1", "away:2: `Bo` is both a teacher and a class"),
        ("Teacher,Day,Period\nAnn,Tue,1", "count the hours through the week"),
        ("name,hour,until\nAnn,1,3", "away:1: `name,hour,until` has more than a name and an hour"),
        ("teacher,class,hour\nAnn,a,1", "away:1: `teacher,class,hour` has more than"),
        ("Ann,2,1", "away:1: `Ann,2,1` has more than"),
        ("Ann,0", "away:1: there is no hour 0"),
    ] {
        Folder::new("Ann,Bo,1\nBo,a,1")
            .with("away", away)
            .refuses("timetable g --unavailable away", &[cause]);
    }
}

#[test]
fn a_spreadsheet_gets_names_as_text() {
    let folder = Folder::new("teacher,class,hours\n=SUM(A1),@a,1\n\"Zoë, \"\"Z\"\"\",+1,1\n-x,+1,0\n")
        .with("away", "=SUM(A1),1\n+1,2");
    assert_eq!(hours(&folder.json("timetable g --unavailable away --csv out"), 2, None), 2);
    let sheet = "\u{feff}teacher,1,2\r\n'=SUM(A1),(unavailable),'@a\r\n\"Zoë, \"\"Z\"\"\",'+1,\r\n'-x,,\r\n";
    assert_eq!(folder.read("out"), sheet);
    folder.text("timetable g --unavailable away --rooms 1 --csv out");
    assert_eq!(folder.read("out"), sheet.replace("@a", "@a (room 1)").replace("+1", "+1 (room 1)"));
}

#[test]
fn a_spreadsheet_replaces_no_input() {
    let folder = Folder::new(SCHOOL).with("away", AWAY);
    for input in ["./g", "away"] {
        folder.refuses(&format!("timetable g --unavailable away --csv {input}"), &["is also an input"]);
    }
    folder.refuses("timetable --csv g missing", &["missing"]);
    assert_eq!(["g", "away"].map(|name| folder.read(name)), [SCHOOL, AWAY]);
}

#[test]
fn no_output_keeps_an_older_answer() {
    let folder = Folder::new(SCHOOL);
    for (flags, exit) in [("g --hours 1", 0), ("g --memory 16", 3), ("g --time-limit 0", 3), ("missing", 2)] {
        for picture in ["out.svg", "out.dot"] {
            folder.text(&format!("timetable g --csv out --draw {picture}"));
            assert_eq!(
                folder.run(&format!("timetable {flags} --csv out --draw {picture}")).exit,
                exit,
                "{flags}"
            );
            assert!(folder.read("out").is_empty() && !folder.read(picture).contains("optimal"), "{flags}");
        }
    }
}

#[test]
fn a_spreadsheet_that_cannot_be_written_ends_with_status_1() {
    let full = cfg!(target_os = "linux").then_some("/dev/full");
    for path in ["missing/out"].into_iter().chain(full) {
        let run = Folder::new(SCHOOL).run(&format!("timetable g --csv {path} --json"));
        assert!(run.exit == 1 && run.stderr.contains(&format!("{path} could not be written")), "{run:?}");
        assert_eq!(hours(&run.json(), 12, None), 4);
    }
}

#[test]
fn a_grid_over_the_limit_is_not_written() {
    let folder = Folder::new((0..10_001).map(|row| format!("T{row},c{row},1\n")).collect::<String>());
    let run = folder.run("timetable g --rooms 1 --csv out");
    let cause = "a grid of 10001 teachers by 10001 hours is over the limit";
    assert!(run.exit == 1 && run.stdout.contains(cause) && run.stderr.contains(cause), "{run:?}");
}

#[test]
fn absences_may_have_an_index_and_a_note() {
    let folder = Folder::new("Ann,a,1").with("away", ",name,hour,Reason\n0,Ann,1,dentist");
    assert_eq!(hours(&folder.json("timetable g --unavailable away"), 1, None), 2);
}
