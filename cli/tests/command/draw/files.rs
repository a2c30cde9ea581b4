//! Which files a picture may be written to.

use std::fs::{self, File};

use super::*;
use crate::support::{Run, VALLEY};
use crate::timetable::SCHOOL;

#[test]
fn the_ending_tells_the_format() {
    let folder = Folder::new(VALLEY);
    for (name, start) in [("a.SVG", "<?xml"), ("a.svg.dot", "digraph"), ("a.gv", "digraph")] {
        folder.text(&format!("tour g --draw {name}"));
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    for name in ["a.png", "svg", "-", "a.svg/b"] {
        folder.refuses(&format!("tour missing --draw {name}"), &["--draw", ".svg", ".dot"]);
    }
}

#[test]
fn a_picture_replaces_no_input() {
    let folder = Folder::new(VALLEY).with("in.dot", "mill");
    fs::hard_link(folder.path().join("in.dot"), folder.path().join("link.dot")).unwrap();
    for line in [
        "tour in.dot",
        "tour in.dot --time-limit 0",
        "tour g --via depot --via @in.dot",
        "tour g --forbid-arcs @in.dot",
        "tree g --roots @in.dot",
        "spanning-tree g --degrees in.dot",
        "path g --before in.dot",
        "alldiff in.dot",
        "timetable g --unavailable in.dot",
    ] {
        for name in ["./in.dot", "link.dot"] {
            folder.refuses(&format!("{line} --draw {name}"), &["--draw", "is also an input"]);
        }
    }
    let input = File::open(folder.path().join("in.dot")).unwrap();
    assert_eq!(Run::finish(folder.command("tour - --draw in.dot").stdin(input).spawn().unwrap()).exit, 2);
    assert_eq!(folder.read("in.dot"), "mill");
}

#[test]
fn a_picture_replaces_no_other_output() {
    let folder = Folder::new(SCHOOL);
    folder.refuses("timetable g --csv new.svg --draw ./new.svg", &["is also the file of --csv"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("new.svg", folder.path().join("link")).unwrap();
        folder.refuses("timetable g --csv link --draw new.svg", &["is also the file of --csv"]);
    }
    assert!(!folder.path().join("new.svg").exists());
    let output = File::create(folder.path().join("out.svg")).unwrap();
    let run = Run::finish(folder.command("timetable g --draw out.svg").stdout(output).spawn().unwrap());
    assert!(run.exit == 2 && run.stderr.contains("is also standard output"), "{run:?}");

    folder.text("timetable g --csv week.csv --draw week.svg");
    assert!(folder.read("week.csv").contains("Ada") && folder.read("week.svg").contains("Ada"));
}

#[test]
fn a_picture_that_cannot_be_written_loses_no_answer() {
    let run = Folder::new(VALLEY).run("tour g --minimize --draw missing/out.svg --json");
    assert!(run.exit == 1 && run.stderr.contains("missing/out.svg could not be written"), "{run:?}");
    assert_eq!(run.json()["objective"], 19);
}

#[test]
fn a_limit_during_reading_replaces_the_last_picture() {
    let folder = Folder::new("").with("out.svg", "stale");
    let mut child = folder.start("tour - --time-limit 0 --draw out.svg", "");
    let _still_open = child.stdin.take();
    assert_eq!(Run::finish(child).exit, 3);
    assert_notes(&parse(&folder.read("out.svg")), "nothing to draw");
}
