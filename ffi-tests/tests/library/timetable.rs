//! Checks the answers and the grids that `examples-c/timetable.c` prints.

use std::collections::BTreeSet;

const GIVEN: [&str; 4] = ["135-45", "2113--", "-4-2-1", "452133"];

fn lessons(row: &str) -> Vec<char> {
    let mut classes = Vec::from_iter(row.chars().filter(|&cell| cell != '-'));
    classes.sort();
    classes
}

/// Checks that a grid has the given lessons and no class twice in an hour, and returns each hour's load.
fn loads(grid: &[String]) -> Vec<usize> {
    assert!(grid.iter().map(|row| lessons(row)).eq(GIVEN.map(lessons)), "{grid:?}");
    assert!(grid.iter().all(|row| row.len() == grid[0].len()), "{grid:?}");
    let load = |hour| {
        let classes = lessons(&String::from_iter(grid.iter().map(|row| &row[hour..=hour])));
        assert_eq!(BTreeSet::from_iter(&classes).len(), classes.len(), "{grid:?}");
        classes.len()
    };
    (0..grid[0].len()).map(load).collect()
}

pub fn check(printed: &str) {
    let rows = printed.lines().filter_map(|line| line.strip_prefix("    p"));
    let rows = Vec::from_iter(rows.map(|row| row[1..].replace(' ', "")));
    let [given, three, two] = rows.chunks(GIVEN.len()).collect::<Vec<_>>()[..] else { panic!("{printed}") };
    assert_eq!(given, GIVEN);
    assert_eq!(loads(given), [3, 4, 3, 3, 2, 3]);
    assert_eq!(loads(three), [3; 6]);
    assert!(three[1].ends_with("--"), "{printed}");
    assert_eq!(loads(two), [2; 9]);
    for answer in ["needs 4 rooms", "hours? Yes", "takes 9 hours"] {
        assert!(printed.contains(answer), "{printed}");
    }
}
