//! The pictures of `timetable` and `alldiff`.

use super::*;
use crate::alldiff::TALKS;
use crate::timetable::{AWAY, SCHOOL};

fn grid(svg: &Document) -> Vec<Vec<String>> {
    let cells = |row| of_class(row, "cell").into_iter().map(words).collect();
    of_class(svg.root(), "row").into_iter().map(cells).collect()
}

/// The same from DOT, whose table is XML too.
fn dot_grid(dot: &str) -> Vec<Vec<String>> {
    let table = dot.rsplit_once("label=<").unwrap().1.rsplit_once(">];").unwrap().0;
    let table = Document::parse(table).unwrap();
    let cell = |cell: Node| {
        let texts = cell.descendants().filter(Node::is_text).filter_map(|text| text.text());
        texts.collect::<Vec<_>>().join(" ").replace(r"\\", r"\")
    };
    table
        .descendants()
        .filter(|row| row.has_tag_name("tr"))
        .map(|row| row.children().map(cell).collect())
        .collect()
}

#[test]
fn a_timetable_is_a_grid_in_both_formats() {
    let (folder, line) = (Folder::new(SCHOOL).with("away", AWAY), "timetable g --rooms 3 --unavailable away");
    let (answer, svg) = draw(&folder, line);
    let mut grid = grid(&parse(&svg));
    assert_eq!(dot_grid(&dot(&folder, line)), grid);
    assert_eq!(grid.remove(0), ["teacher", "1", "2", "3", "4", "5"]);
    for lesson in answer["lessons"].as_array().unwrap() {
        let row = grid.iter_mut().find(|row| row[0] == lesson["teacher"]).unwrap();
        let cell = std::mem::take(&mut row[lesson["hour"].as_u64().unwrap() as usize]);
        assert_eq!(cell, format!("{} room {}", lesson["class"].as_str().unwrap(), lesson["room"]));
    }
    let rest: Vec<_> = grid.iter().map(|row| row.join(",")).collect();
    assert_eq!(rest, ["Ada,×,,,,", "Bram,,,,,", "Chloé,,,×,×,", "Dev,,,,,"]);
}

#[test]
fn without_a_timetable_the_lessons_are_shown() {
    let (_, svg) = draw(&Folder::new(SCHOOL), "timetable g --hours 3");
    let svg = parse(&svg);
    assert_notes(&svg, "teacher Ada has 4 lessons but only 3 hours There is no solution to draw");
    assert_eq!(
        grid(&svg)[..3],
        [["teacher", "7a", "7b", "8a"], ["Ada", "2", "1", "1"], ["Bram", "1", "2", ""]]
    );
}

#[test]
fn bars_span_the_ranges_and_dots_mark_the_values() {
    let folder = Folder::new(TALKS);
    for mode in ["", "--filter"] {
        let line = format!("alldiff g {mode}");
        let (answer, svg) = draw(&folder, &line);
        let (svg, table) = (parse(&svg), dot_grid(&dot(&folder, &line)));
        let rows = of_class(svg.root(), "row");
        // The first row is 1..2 either way.
        let first = rows[0].children().find(|part| part.has_tag_name("rect")).unwrap();
        let value_at = |x: f64| (x - number(first, "x")) / number(first, "width") * 2.0 + 0.5;
        assert_eq!((rows.len(), table.len()), (6, 7));
        for (row, cells) in rows.into_iter().zip(&table[1..]) {
            let name = tip(row).split_once(':').unwrap().0;
            let mark = row.children().rfind(|part| !part.has_tag_name("text")).unwrap();
            let (drawn, expected) = if mode.is_empty() {
                (value_at(number(mark, "cx")).to_string(), answer["values"][name].to_string())
            } else {
                let (left, bounds) = (number(mark, "x"), &answer["bounds"][name]);
                let drawn =
                    format!("{}..{}", value_at(left) + 0.5, value_at(left + number(mark, "width")) - 0.5);
                (drawn, format!("{}..{}", bounds[0], bounds[1]))
            };
            assert_eq!([&drawn, &cells[2]], [&expected; 2], "{name}");
            assert!(TALKS.contains(&format!("{name},{}", cells[1].replace("..", ","))), "{cells:?}");
        }
    }
}

#[test]
fn wide_empty_and_large_tables_stay_in_bounds() {
    let wide = format!("a,{},{}\nb,5,5\n", i64::MIN, i64::MAX);
    let crowded = (0..500).map(|row| format!("r{row},{row}0,{row}1\n")).collect::<String>()
        + "y,4990,4991\nz,4990,4991\n";
    let lessons: String = (0..300).map(|row| format!("T{row},c,1\n")).collect();
    for (file, line, rows, note) in [
        (&*wide, "alldiff g --filter", 2, "not to scale"),
        ("a,5,5\n", "alldiff g --count", 1, "A count keeps no solution"),
        ("name,min,max\n", "alldiff g", 0, "alldiff g"),
        (&crowded, "alldiff g", 3, "3 rows lie within 4990..4991"),
        ("Ada,7a,0\n", "timetable g", 2, "timetable g"),
        (&lessons, "timetable g", 201, "first 60 of 300 hours are drawn. Only the first 200 of 300 teachers"),
    ] {
        let (_, svg) = draw(&Folder::new(file), line);
        let svg = parse(&svg);
        assert_eq!(of_class(svg.root(), "row").len(), rows, "{line}");
        assert_notes(&svg, note);
    }
}

#[test]
fn names_in_tables_stay_text() {
    let rows = |rest: &str| AWKWARD.map(|(name, _)| format!("{},{rest}\n", csv_cell(name))).concat();
    let folder = Folder::new(format!("teacher,class,hours\n{}", rows("<c>,1")));
    let grid = grid(&parse(&draw(&folder, "timetable g").1));
    assert_eq!(dot_grid(&dot(&folder, "timetable g")), grid);
    for (row, (_, spelt)) in grid[1..].iter().zip(AWKWARD) {
        assert_eq!(row.concat(), format!("{spelt}<c>"));
    }
    let (_, svg) = draw(&Folder::new(rows("1,2")), "alldiff g --why");
    assert_eq!(all_words(&parse(&svg), "row"), AWKWARD.map(|(_, spelt)| format!("{spelt} 1..2")));
}
