//! Routes, columns by node and `--revisit`: what is said and what is refused. `check/jobs.py` enumerates their answers.

use serde_json::json;

use crate::support::{Folder, VALLEY, ids};

pub const SHOPS: &str = include_str!("../../../samples/shops.csv");
const LANES: &str = include_str!("../../../samples/lanes.csv");

#[test]
fn vehicles_are_a_most() {
    let folder = Folder::new(SHOPS);
    let routes = |flags: &str| folder.json(&format!("routes g --depot bakery --without windows {flags}"));
    assert_eq!(routes("--capacity 99 --vehicles 3")["routes"].as_array().unwrap().len(), 1);
    assert_eq!(
        routes("--capacity 40 --vehicles 1")["reason"],
        "the demands take at least 2 trips of 40, but the most is 1"
    );
    assert_eq!(routes("--capacity 19.5")["reason"], "inn has a demand of 20, but the capacity is 19.5");
    assert_eq!(
        routes("--capacity 40 --vehicles 1 --why")["conflict"],
        json!(["--vehicles 1", "--capacity 40"])
    );
}

#[test]
fn a_conflict_names_deadlines() {
    let folder = Folder::new("name,x,y,due\nhome,0,0,\na,5,0,6\nb,-5,0,7\nc,0,1,99\n");
    let answer = folder.json("routes g --depot home --vehicles 1 --why");
    assert_eq!(answer["conflict"], json!(["--vehicles 1", "a due 6", "b due 7"]));
    assert_eq!(
        folder.json("routes g --depot home --avoid c --pace 0.5")["times"],
        json!({"a": 2.5, "b": 2.5})
    );
}

#[test]
fn a_column_is_obeyed_refused_or_named() {
    let folder = Folder::new(SHOPS).with("roads", VALLEY).with("prizes", "node,prize\nmill,3\n");
    let folder = folder.with("names", "node\nmill\n").with("late", "node,ready,due\nmill,9,2\n");
    let folder = folder.with("globe", "name,lat,lon,due\na,50,4,\nb,51,5,90\n");
    folder.refuses("tour g", &["time windows", "--without windows"]);
    assert_eq!(folder.json("tour g --without windows")["ignored_columns"], json!(["demand"]));
    folder.refuses("routes g --depot bakery", &["--capacity", "--without demands"]);
    folder.refuses("routes g --capacity 40", &["--depot"]);
    folder.refuses("routes g --depot cafe --capacity 40", &["`cafe` is the depot"]);
    folder.refuses("routes g --depot bakery --capacity 40 --count", &["--without windows"]);
    folder.refuses("routes globe --depot a", &["--pace"]);
    folder.refuses("routes roads --depot depot --capacity 3", &["no node has a demand"]);
    folder.refuses("routes roads --depot depot --pace 2", &["no node has a time window"]);
    folder.refuses("routes roads --depot depot --nodes late", &["--travel-time"]);
    folder
        .refuses("routes roads --depot depot --nodes late --travel-time minutes", &["`mill` is due before"]);
    folder.refuses("tree roads --roots depot --nodes prizes", &["--without prizes"]);
    folder.refuses("tour roads --most-prizes", &["no node has a prize"]);
    folder.refuses("tour roads --nodes names", &["--via"]);
}

#[test]
fn a_column_may_hold_the_travel_times() {
    let folder = Folder::new(VALLEY).with("due", "node,due\nmine,8\n");
    let timed = folder.json("path g --from depot --to mine --nodes due --travel-time minutes");
    let limited = folder.json("path g --from depot --to mine --limit minutes=..8");
    assert_eq!((ids(&timed), &timed["travel_times"]), (ids(&limited), &json!("minutes")));
}

#[test]
fn two_places_make_a_round_trip_once() {
    let folder = Folder::new("name,x,y\na,0,0\nb,3,4\nc,9,9\n");
    assert_eq!(ids(&folder.json("tour g --via a,b")), [1, 1]);
    assert_eq!(ids(&folder.json("tour g --avoid c")), [1, 1]);
    assert_eq!(
        [folder.count("tour g"), folder.count("tour g --via a,b"), folder.count("tour g --via a")],
        [1, 2, 3]
    );
}

#[test]
fn an_infeasible_trip_points_to_revisit() {
    let folder = Folder::new(LANES);
    for (trip, cost) in
        [("tour g", 12.6), ("routes g --depot depot", 12.6), ("path g --from depot --to mill", 10.2)]
    {
        let line = format!("{trip} --undirected --via depot,farm,mill");
        assert!(folder.json(&line)["hint"].as_str().unwrap().contains("--revisit"), "{line}");
        assert_eq!(folder.json(&format!("{line} --revisit"))["objective"], cost, "{line}");
    }
    for clash in ["tour g --via farm --avoid farm", "path g --from depot --to mill --via farm --avoid mill"] {
        assert!(folder.json(clash)["hint"].is_null(), "{clash}");
    }
    let back = folder.json("path g --undirected --from farm --to farm --via mill --revisit");
    assert_eq!((ids(&back), &back["stops"]), (vec![4, 2, 2, 4], &json!(["farm", "mill"])));
}

#[test]
fn a_road_that_is_taken_twice_is_drawn_once() {
    let folder = Folder::new(LANES);
    folder.text("tour g --undirected --revisit --draw out.svg");
    assert_eq!(folder.read("out.svg").matches("id=\"arc-4\"").count(), 1);
}

#[test]
fn a_conflict_of_stops_keeps_the_short_tours() {
    let folder = Folder::new(LANES);
    let answer = folder.json("tour g --undirected --via depot,mill,farm --revisit --max-cost 10 --why");
    assert_eq!(answer["conflict"], json!(["--via mill", "--via farm", "--max-cost 10"]));
}

#[test]
fn revisit_refuses_what_shortest_paths_could_miss() {
    let folder = Folder::new(VALLEY).with("order", "mill,dock\n").with("negative", "a,b,-1\nb,a,2\n");
    for flags in
        ["--maximize", "--count", "--filter", "--require-arcs 1", "--limit minutes=..9", "--limit cost=30.."]
    {
        folder.refuses(&format!("tour g --revisit {flags}"), &["--revisit", "shortest"]);
    }
    folder.refuses("tour negative --revisit", &["negative weights"]);
    folder.refuses("path g --from depot --to mine --via mill --before order --revisit", &["`dock`", "--via"]);
    assert_eq!(folder.json("tour g --revisit --limit cost=..30")["status"], "optimal");
}

#[test]
fn times_are_in_one_unit() {
    let roads = "from,to,km,minutes,hours\na,b,20,30,0.5\nb,a,20,30,0.5";
    let folder = |nodes: &str| Folder::new(roads).with("n", nodes);
    let routes = |flags: &str| format!("routes g --depot a --nodes n --weight km {flags}");
    let clocks = folder("node,ready,due\na,8:00,18:00\nb,8:00,9:00");
    for flags in ["--travel-time minutes", "--pace 1.5"] {
        assert_eq!(clocks.json(&routes(flags))["times"]["b"], 510);
    }
    clocks.refuses(&routes("--travel-time hours"), &["`ready` has clock times", "--pace"]);
    assert_eq!(clocks.json("tour g --nodes n --weight km --without windows")["objective"], 40);
    for (nodes, flags, cause) in [
        ("node,ready,due\nb,8,9:00", "--pace 1", "`due` has clock times and `ready` has none"),
        ("node,due,service (h)\nb,9:00,1", "--pace 1", "`due` is in minutes but `service (h)` in hours"),
        ("node,due_min\nb,20", "--travel-time hours", "`due_min` is in minutes but `hours` in hours"),
    ] {
        folder(nodes).refuses(&routes(flags), &[cause]);
    }
}

#[test]
fn times_under_other_headings_are_not_passed_over() {
    for (heading, cell) in [("time_to", "2"), ("bis", "9:30")] {
        let folder = Folder::new(format!("name,x,y,{heading}\na,0,0,\nb,3,4,{cell}"));
        folder.refuses("routes g --depot a", &[heading, "--without windows"]);
        for arguments in ["routes g --depot a --without windows", "tour g"] {
            assert_eq!(folder.json(arguments)["ignored_columns"][0], heading);
        }
    }
}

#[test]
fn routes_leave_time_for_the_way_back() {
    // No stop has a window of its own, and one trip cannot serve them all by the depot's deadline.
    let stops =
        (1..40).map(|stop| format!("s{stop},{},{},\n", stop * 37 % 101 - 50, stop * stop * 13 % 103 - 50));
    let folder = Folder::new(format!("name,x,y,due\ndepot,0,0,160\n{}", stops.collect::<String>()));
    let answer = folder.run("routes g --depot depot --set budget.work=5000000 --json").json();
    assert!(answer["objective"].as_f64().is_some_and(|cost| cost < 1000.0), "{answer}");
}
