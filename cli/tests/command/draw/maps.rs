//! Pictures by a file's coordinates.

use std::fs;

use super::*;
use crate::support::root;

fn cities(distance: &str, places: &str) -> String {
    let count = places.lines().take_while(|line| !line.contains('_')).count();
    format!(
        "TYPE: TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE: {distance}\nNODE_COORD_SECTION\n{places}\nEOF\n"
    )
}

fn triangle(coordinates: &str) -> String {
    format!(
        "SECTION Graph\nNodes 3\nEdges 3\nE 1 2 1\nE 2 3 1\nE 3 1 1\nEND\nSECTION Coordinates\n{coordinates}\nEND\nEOF\nEOF\n"
    )
}

fn picture(file: &str) -> String {
    draw(&Folder::new(file), "tour g").1
}

#[test]
fn north_is_up_and_both_axes_have_one_scale() {
    // In each, node 2 is east of node 1, and node 3 is half as far to the north.
    let explicit = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n\
        DISPLAY_DATA_SECTION\n1 0 0\n2 4 0\n3 0 2\nEDGE_WEIGHT_SECTION\n1 2 3\n";
    for file in [
        cities("EUC_2D", "3 -5 15\n1 -5 5\n2 15 5"),
        cities("EUC_3D", "1 0 0 9\n2 4 0 1\n3 0 2 5"),
        cities("GEO", "1 59.30 10\n2 59.30 14\n3 60.30 10"),
        cities("EUC_2D", "1 9 9\n2 1 1\n3 5 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 4 0\n3 0 2"),
        explicit.into(),
        triangle("DD 1 0 0\nDD 2 4 0\ndd 3 0 2"),
        triangle("DD 1 -1.6e308 0\nDD 2 1.6e308 0\nDD 3 -1.6e308 1.6e308"),
        triangle("DDD 1 0 0 1\nDDD 2 4e-200 0 1\nDDD 3 0 2e-200 1"),
    ] {
        let [first, east, north] = centres(&parse(&picture(&file)))[..] else { panic!("{file}") };
        let side = east[0] - first[0];
        assert!(side > 300.0 && east[1] == first[1], "{file}");
        assert!(distance(north, [first[0], first[1] - side / 2.0]) < 0.5, "{file}");
    }
    let dot = dot(&Folder::new(triangle("DD 1 0 0\nDD 2 4 0\nDD 3 0 2")), "tour g");
    let places: Vec<_> = dot.split("pos=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert_eq!(places, ["0,-240!", "480,-240!", "0,0!"]);
}

#[test]
fn equal_and_missing_coordinates_hide_no_node() {
    for (coordinates, note) in [
        ("DD 1 5 5\nDD 2 5 5\nDD 3 5 5", "are not used"),
        ("DD 1 5 5\nDD 2 5 5\nDD 3 9 5", "Moved aside: 1 node"),
        ("DD 1 0 0\nDD 2 1 1\nDD 3 1e300 5", "Moved aside: 1 node"),
        ("DD 1 5 5\nDD 2 5 9", "1 node without coordinates"),
        ("DD 1 5 5\nDD 2 5 9\nDD 3 NaN 1\nDD 4 1 1\nDD\nD 3 1", "1 node without coordinates"),
    ] {
        let svg = picture(&triangle(coordinates));
        let svg = parse(&svg);
        assert_notes(&svg, note);
        let centres = centres(&svg);
        assert!((0..3).all(|node| distance(centres[node], centres[(node + 1) % 3]) > 13.0), "{coordinates}");
    }
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let page = fs::read_to_string(root().join("docs/command.md")).unwrap();
    let command =
        page.lines().find_map(|line| line.split_once("`secateur spanning-tree samples/wind-farm.stp "));
    let (flags, _) = command.unwrap().1.split_once(" --draw docs/wind-farm.svg`").unwrap();
    let sample = fs::read(root().join("samples/wind-farm.stp")).unwrap();
    let folder = Folder::new("").with("wind-farm.stp", sample);
    let (answer, svg) = draw(&folder, &format!("spanning-tree wind-farm.stp {flags}"));
    assert_eq!(answer["status"], "optimal");
    let is_current = svg == fs::read_to_string(root().join("docs/wind-farm.svg")).unwrap();
    assert!(is_current, "docs/wind-farm.svg is stale; run the command that docs/command.md gives for it");
}
