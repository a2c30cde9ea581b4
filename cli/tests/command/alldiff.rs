//! `secateur alldiff`.

use serde_json::json;

use crate::support::{Folder, without_stats};

pub const TALKS: &str = include_str!("../../../samples/talks.csv");

#[test]
fn the_three_modes_agree_on_the_sample() {
    let folder = Folder::new(TALKS);
    let bounds = json!({
        "bees": [1, 2], "cider": [1, 2], "grafting": [3, 4], "hedges": [3, 4], "roses": [6, 6], "soil": [5, 5]
    });
    assert_eq!(
        without_stats(folder.json("alldiff g --filter")),
        json!({"status": "filtered", "bounds": bounds})
    );
    assert_eq!(folder.count("alldiff g"), 4);
    let answer = folder.json("alldiff g");
    assert!(answer["status"] == "feasible" && answer.get("objective").is_none(), "{answer}");
    let mut values = Vec::new();
    for (name, range) in bounds.as_object().unwrap() {
        assert!(range.as_array().unwrap().contains(&answer["values"][name]), "{answer}");
        values.push(answer["values"][name].as_i64().unwrap());
    }
    values.sort_unstable();
    assert_eq!(values, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn ranges_reach_both_ends_of_64_bits() {
    let (min, max) = (i64::MIN, i64::MAX);
    let folder = Folder::new(format!("low,{min},{min}\nany,{min},{max}\nhigh,{max},{max}\n"));
    assert_eq!(folder.json("alldiff g --filter")["bounds"]["any"], json!([min + 1, max - 1]));
    let values = &folder.json("alldiff g")["values"];
    assert_eq!([&values["low"], &values["high"]], [min, max]);
    assert!((min + 1..max).contains(&values["any"].as_i64().unwrap()), "{values}");
}

#[test]
fn no_rows_have_one_solution() {
    let folder = Folder::new("name,min,max\n");
    assert_eq!(folder.count("alldiff g"), 1);
    assert_eq!(folder.json("alldiff g")["values"], json!({}));
}

#[test]
fn an_overfull_interval_is_named_in_every_mode() {
    let folder = Folder::new("a,1,2\nfar,1,9\nb,1,2\nc,2,2\n");
    let reason = "3 rows lie within 1..2: a, b, c";
    assert_eq!(folder.text("alldiff g"), format!("infeasible: there is no solution\n  {reason}\n"));
    assert_eq!(
        without_stats(folder.json("alldiff g --filter")),
        json!({"status": "infeasible", "reason": reason})
    );
    let counted = json!({"status": "infeasible", "reason": reason, "solutions": 0});
    assert_eq!(without_stats(folder.json("alldiff g --count")), counted);

    let crowd: String = (0..13).map(|row| format!("{row},1,12\n")).collect();
    let reason = "13 rows lie within 1..12: 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 and 3 more";
    assert_eq!(Folder::new(crowd).json("alldiff g")["reason"], reason);
}

#[test]
fn bad_rows_are_refused_with_their_line() {
    let long: String = (0..3000).map(|row| format!("a rather long name {},0,9999\n", row % 2500)).collect();
    for (rows, cause) in [
        ("a,1,2\n\nb,1,2\na,3,4", "g:4: the name `a` is also on line 1"),
        (&long, "g:2501: the name `a rather long name 0` is also on line 1"),
        ("name,min,max\na,2,1", "g:2: the minimum 2 is above the maximum 1"),
        ("a,0,9223372036854775808", "g:1: the maximum `9223372036854775808` does not fit"),
        ("who,first,last\na,1,2", "write it as `name,min,max`"),
    ] {
        Folder::new(rows).refuses("alldiff g", &[cause]);
    }
}

#[test]
fn a_limit_leaves_the_status_unknown() {
    let folder = Folder::new(TALKS);
    for mode in ["", "--count", "--filter"] {
        for (flag, limit) in [("--memory 16", "memory"), ("--time-limit 0", "time")] {
            let run = folder.run(&format!("alldiff g {mode} {flag} --json"));
            let answer = run.json();
            assert!(run.exit == 3 && answer["status"] == "unknown" && answer["limit"] == limit, "{run:?}");
        }
    }
}
