//! Decimals in weights, in other columns and in the flags that limit them.

use serde_json::json;

use crate::support::{Folder, ids};

/// Arcs from 0 towards 4, each with its cost in hundredths and its hours in tenths.
fn roads() -> Vec<[i64; 4]> {
    let pairs = (0..4).flat_map(|from| (from + 1..5).map(move |to| (from, to)));
    pairs
        .map(|(from, to)| {
            [from, to, (from * 37 + to * to * 53) % 197 - 20, (from * 5 + to * 3) % 4 + to - from]
        })
        .collect()
}

/// The totals of each path from `node` to 4.
fn paths(node: i64) -> Vec<[i64; 2]> {
    let onward = |[_, to, cost, hours]: [i64; 4]| {
        paths(to).into_iter().map(move |rest| [cost + rest[0], hours + rest[1]])
    };
    if node == 4 {
        vec![[0; 2]]
    } else {
        roads().into_iter().filter(|road| road[0] == node).flat_map(onward).collect()
    }
}

#[test]
fn limits_and_answers_agree_with_enumeration() {
    for mark in [".", ","] {
        let spelt = |units: i64, per: f64| (units as f64 / per).to_string().replace('.', mark);
        let row = |[from, to, cost, hours]: [i64; 4]| {
            format!("{from};{to};{};{}\n", spelt(cost, 100.0), spelt(hours, 10.0))
        };
        let folder =
            Folder::new(format!("from;to;cost;hours\n{}", roads().into_iter().map(row).collect::<String>()));
        for [cost, hours] in paths(0) {
            let within = paths(0).into_iter().filter(|path| path[1] <= hours);
            let answer =
                folder.json(&format!("path g --from 0 --to 4 --limit hours=..{}", spelt(hours, 10.0)));
            assert_eq!(
                answer["objective"].as_f64(),
                within.map(|path| path[0]).min().map(|least| least as f64 / 100.0)
            );

            let flags = format!(
                "--limit hours={}.. --max-cost {}",
                spelt(hours, 10.0),
                spelt(100 * cost + 99, 10_000.0)
            );
            let count = paths(0).into_iter().filter(|path| path[0] <= cost && path[1] >= hours).count();
            assert_eq!(folder.count(&format!("path g --from 0 --to 4 {flags}")), count);
        }
    }
}

#[test]
fn the_answer_is_in_the_units_of_the_file() {
    let folder = Folder::new("from,to,km,hours,note\na,b,0.1,1.5,x\nb,c,0.2,1,y\n");
    assert_eq!(
        folder.text("spanning-tree g --weight km --limit hours=2.5"),
        "optimal: cost 0.3, 2 arcs\n  a -> b  (arc 1, weight 0.1)\n  b -> c  (arc 2, weight 0.2)\nweights: km; ignored: note\n"
    );
    let answer = folder.json("spanning-tree g --weight km --filter");
    assert_eq!(answer["bounds"]["cost"], json!([0.3, 0.3]));
    assert_eq!(
        (&answer["weight_column"], &answer["ignored_columns"]),
        (&json!("km"), &json!(["hours", "note"]))
    );
    assert_eq!(
        folder.json("spanning-tree g --weight km --max-cost 0,29 --why")["conflict"],
        json!(["--max-cost 0.29"])
    );
}

#[test]
fn a_comma_in_a_range_is_never_guessed_at() {
    let points = Folder::new("from,to,cost,hours\na,b,1,0.5\na,b,2,2\na,b,3,3\n");
    let commas = Folder::new("from;to;cost;hours\na;b;1;0,5\na;b;2;2\na;b;3;3\n");
    let count = |folder: &Folder, limit| folder.count(&format!("path g --from a --to b --limit {limit}"));
    assert_eq!(
        [count(&points, "hours=..2,5"), count(&points, "cost=1,3"), count(&commas, "hours=0,2..3")],
        [2, 2, 3]
    );
    points.refuses("path g --from a --to b --limit hours=0,2..3", &["`0.2..3` or `0, 2..3`"]);
}

#[test]
fn rounding_is_stated_and_shuts_nothing_out() {
    let folder =
        Folder::new("u,v,length\n1,2,16.02800586263632\n2,3,36.5076254917436\n1,3,1209.824741252363\n");
    let answer = folder.json("path g --from 1 --to 3 --max-cost 52.53563135437992");
    assert_eq!((ids(&answer), &answer["precision"]), (vec![1, 2], &json!(0.0000001)));
    assert!(
        folder.text("path g --from 1 --to 3").ends_with("weights: length; values rounded to 0.0000001\n")
    );
}

#[test]
fn a_huge_number_does_not_round_the_small_ones_off() {
    let ways = |short: &str, direct: &str, huge: &str| {
        let closed: String = (0..300).map(|node| format!("c,n{node},{huge}\n")).collect();
        Folder::new(format!("from,to,cost\na,b,{short}\nb,c,{short}\na,c,{direct}\n{closed}"))
    };
    assert_eq!(ids(&ways("1.4", "2.6", "5e13").json("path g --from a --to c")), [3]);
    ways("1.4", "2.6", "1e15").refuses("path g --from a --to c", &["leave out what a huge number"]);

    let many: String = (0..40).map(|node| format!("p{node},q,1.{node}3333333333333\n")).collect();
    let closed: String = (0..1000).map(|node| format!("c,n{node},1e9\n")).collect();
    let folder = Folder::new(format!("from,to,cost\na,b,1.3334\nb,c,1.3334\na,c,2.666\n{many}{closed}"));
    assert_eq!(ids(&folder.json("path g --from a --to c --max-cost 2.666")), [3]);
    assert_eq!(folder.json("path g --from a --to c --max-cost 2.665")["status"], "infeasible");
}

#[test]
fn revisit_takes_only_what_is_read_as_an_upper_limit_on_the_weights() {
    let path = "path g --from 1 --to 2 --revisit --limit";
    Folder::new("from,to,weight\n1,2,3\n1,3,2\n3,2,3\n")
        .refuses(&format!("{path} weight=..2,5"), &["--limit"]);
    let dimacs = Folder::new("p sp 3 3\na 1 2 3\na 1 3 2\na 3 2 3\n");
    assert_eq!(dimacs.json(&format!("{path} weight=..9"))["objective"], 3);
    assert_eq!(dimacs.json(&format!("{path} weight=..2"))["status"], "infeasible");
}

#[test]
fn a_comma_before_three_digits_makes_no_union_unasked() {
    let folder = Folder::new("from,to,cost,toll\na,b,5,1400\na,b,20,1");
    let path = |range: &str| format!("path g --from a --to b --limit toll={range}");
    folder.refuses(&path("..1,500"), &["`1500`, `1.500` or `1, 500`"]);
    for (range, cost) in [("..1500", 5), ("..1.500", 20), ("..1,500..900", 20)] {
        assert_eq!(folder.json(&path(range))["objective"], cost);
    }
}

#[test]
fn rounding_misses_no_deadline() {
    let leg = |node: u32| format!("{node},{},1,0.6666666666666666\n", (node + 1) % 9);
    let folder = Folder::new(format!("from,to,cost,hours\n{}", (0..9).map(leg).collect::<String>()))
        .with("tight", "node,due\n0,6\n6,4\n")
        .with("late", "node,due\n6,3.999999\n");
    for job in ["path g --from 0 --to 6", "routes g --depot 0"] {
        for times in ["--travel-time hours", "--weight hours --pace 1"] {
            let status = |due: &str| folder.json(&format!("{job} {times} --nodes {due}"))["status"].clone();
            assert_eq!([status("tight"), status("late")], ["optimal", "infeasible"], "{job} {times}");
        }
    }
    let line =
        Folder::new("name,x,y,due\na,0,0,\nb,0.6666666666666666,0,\nc,1.3333333333333333,0,\nd,2,0,2\n");
    assert_eq!(line.json("path g --from a --to d --via b,c")["status"], "optimal");
}

#[test]
fn a_far_point_does_not_round_the_short_distances_off() {
    let status = |due: &str| {
        let folder = Folder::new(format!("name,x,y,due\na,0,0,\nfar,5000000,0,\nb,1,1,{due}\n"));
        folder.json("path g --from a --to b")["status"].clone()
    };
    assert_eq!([status("1.4143"), status("1.4141")], ["optimal", "infeasible"]);

    let many: String = (0..1001).map(|node| format!("0.{node:04},0\n")).collect();
    let answer = Folder::new(format!("x,y\n{many}5000000,0\n")).json("tour g --any");
    assert_eq!(answer["precision"], 0.00001);
}
