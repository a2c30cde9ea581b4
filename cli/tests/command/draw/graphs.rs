//! What the picture of a graph shows.

use std::collections::HashSet;

use serde_json::json;

use super::*;
use crate::support::{VALLEY, arcs, complete, ids, without_stats};

const SHAPES: [&str; 7] = [
    "tree g --roots depot",
    "tree g --any-root --trees 2 --undirected",
    "path g --from depot --to mine --via farm",
    "tour g",
    "spanning-tree g --max-degree 2",
    "steiner g --via depot,mine --avoid farm",
    "subgraph g --narc 3 --ncc 1",
];

#[test]
fn the_chosen_arcs_are_those_of_the_answer() {
    let folder = Folder::new(VALLEY);
    for shape in SHAPES {
        for mode in ["", "--minimize", "--minimize --threads 2"] {
            let line = format!("{shape} {mode}");
            let (answer, svg) = draw(&folder, &line);
            let (svg, mut chosen) = (parse(&svg), ids(&answer));
            chosen.sort_unstable();
            assert_eq!(in_state(&svg, "arc", "chosen"), chosen, "{line}");
            let drawn = items(&svg, "arc");
            assert!(drawn.len() >= 14 && items(&svg, "node").len() == 5, "{line}");
            for (id, from, to) in arcs(&answer) {
                let ends: Vec<_> = tip(drawn[id - 1].1).split(' ').step_by(2).take(2).collect();
                assert_eq!(ends, [from, to], "{line}");
            }
            let title = format!("{}: cost {},", answer["status"].as_str().unwrap(), answer["objective"]);
            assert!(all_words(&svg, "title")[0].starts_with(&title), "{line}");
            assert_eq!(without_stats(answer), without_stats(folder.json(&line)));
        }
        assert_eq!(folder.text(&format!("{shape} --draw out.dot")), folder.text(shape));
        let dot = folder.read("out.dot");
        let is_chosen = |id: &usize| dot.contains(&format!(r#"id="arc-{id}", class="chosen""#));
        assert_eq!(
            (1..20).filter(is_chosen).collect::<HashSet<_>>(),
            HashSet::from_iter(ids(&folder.json(shape)))
        );
    }
}

#[test]
fn filtering_shows_what_is_decided() {
    let folder = Folder::new(VALLEY);
    for shape in SHAPES {
        let (answer, svg) = draw(&folder, &format!("{shape} --require-arcs 5 --forbid-arcs 3 --filter"));
        let svg = parse(&svg);
        for (state, node_states) in
            [("required", &["required", "terminal"][..]), ("forbidden", &["forbidden"])]
        {
            assert_eq!(json!(in_state(&svg, "arc", state)), answer[format!("{state}_arcs")], "{shape}");
            let nodes = items(&svg, "node").into_iter().map(|(_, node)| node);
            let nodes = nodes.filter(|node| node_states.contains(&node.attribute("class").unwrap()));
            assert_eq!(
                json!(nodes.map(tip).collect::<Vec<_>>()),
                answer[format!("{state}_nodes")],
                "{shape}"
            );
        }
        assert_notes(&svg, &format!("cost {}..{}", answer["bounds"]["cost"][0], answer["bounds"]["cost"][1]));
    }
}

#[test]
fn states_differ_in_more_than_colour_and_are_in_the_legend() {
    let line = "path g --from depot --to mine --via farm --avoid dock --require-arcs 5 --forbid-arcs 1";
    let folder = Folder::new(format!("{VALLEY}depot,x,1,1\nx,farm,1,1\nmine,y,1,1\n"));
    let (_, svg) = draw(&folder, &format!("{line} --minimize"));
    let svg = parse(&svg);
    let look = |item: Node| {
        let part = |part: Node| {
            let strokes = ["stroke-width", "stroke-dasharray"].map(|key| part.attribute(key));
            format!("{:?} {strokes:?} {}", part.tag_name(), part.attribute("fill") == Some("white"))
        };
        item.children().map(part).collect::<String>()
    };
    for (kind, states) in [("arc", 4), ("node", 5)] {
        let looks: HashSet<_> = items(&svg, kind).into_iter().map(|(_, item)| look(item)).collect();
        assert_eq!(looks.len(), states, "{looks:?}");
    }
    let legend = "chosen arc, required arc, forbidden arc, unused arc, \
        chosen node, required node, terminal, forbidden node, unused node";
    assert_eq!(all_words(&svg, "key").join(", "), legend);
    let dot = dot(&folder, line);
    let styles = dot.lines().filter(|line| line.contains(" -> ")).map(|line| {
        (line.contains(":white:"), line.split("style=").nth(1).unwrap().split(", arrowsize").next())
    });
    assert_eq!(styles.collect::<HashSet<_>>().len(), 4, "{dot}");
}

#[test]
fn a_picture_without_an_answer_says_so() {
    let folder = Folder::new(VALLEY).with("dense", complete(9));
    for (line, status, note) in [
        ("tour g --count", "feasible", "A count keeps no solution"),
        ("tour g --count --threads 2", "feasible", "A count keeps no solution"),
        ("tour g --max-cost 3", "infeasible", "There is no solution"),
        ("tour g --max-cost 3 --why", "infeasible", "conflict: --max-cost 3"),
        ("tour g --memory 16", "unknown", "no answer"),
        ("tour g --time-limit 0", "unknown", "The run ended"),
        ("tour dense --count --set budget.decisions=50", "unknown", "A count keeps no solution"),
    ] {
        draw(&folder, "tour g");
        assert_eq!(folder.run(&format!("{line} --draw out.svg --json")).json()["status"], status, "{line}");
        let svg = folder.read("out.svg");
        let svg = parse(&svg);
        assert!(all_words(&svg, "title")[0].starts_with(status), "{line}");
        assert!(in_state(&svg, "arc", "chosen").is_empty(), "{line}");
        assert_notes(&svg, note);
    }
    let (_, svg) = draw(&folder, "tour g --require-arcs 1,2 --forbid-arcs 2 --via mill --avoid mill");
    let svg = parse(&svg);
    assert_eq!(["arc", "node"].map(|kind| in_state(&svg, kind, "contested")), [[2], [2]]);
}

#[test]
fn loops_and_parallel_arcs_each_have_a_course_and_an_arrowhead() {
    let folder = Folder::new("from,to\na,b\na,b\nb,a\nb,a\na,a\na,a\n");
    for (flag, paths) in [("", 2), ("--undirected", 1)] {
        let (_, svg) = draw(&folder, &format!("subgraph g --count {flag}"));
        let (svg, mut courses) = (parse(&svg), HashSet::new());
        for (_, arc) in items(&svg, "arc") {
            assert_eq!(arc.children().filter(|part| part.has_tag_name("path")).count(), paths);
            let data = arc.last_element_child().unwrap().attribute("d").unwrap();
            let mut points: Vec<_> = data.split(['M', 'L', 'C', ' ']).collect();
            points.sort_unstable();
            courses.insert(points);
        }
        assert_eq!(courses.len(), 6);
    }
}

#[test]
fn on_a_circle_a_tour_goes_round() {
    let (answer, svg) = draw(&Folder::new(complete(9)), "tour g --require-arcs 4,14");
    let centres = centres(&parse(&svg));
    let radius = distance(centres[0], [0.0; 2]);
    assert!(centres.iter().all(|&centre| (distance(centre, [0.0; 2]) - radius).abs() < 0.2));
    for (_, from, to) in arcs(&answer) {
        let [from, to] = [from, to].map(|name| centres[name.parse::<usize>().unwrap() - 1]);
        assert!(distance(from, to) < 0.7 * radius);
    }
}

#[test]
fn large_graphs_give_small_pictures_that_say_what_is_missing() {
    let (answer, svg) = draw(&Folder::new(complete(100)), "tour g");
    let svg = parse(&svg);
    assert_eq!((items(&svg, "arc").len(), ids(&answer).len()), (100, 100));
    assert_notes(&svg, "4850 unused arcs");

    let folder = Folder::new("p sp 6000 1\na 7 9\n");
    let (_, svg) = draw(&folder, "tree g --any-root --trees 6000");
    assert!(svg.len() < 3 << 20);
    assert_notes(&parse(&svg), "Only the first 5000 of 6000 chosen arcs are drawn. Left out: 1000 nodes");
}

#[test]
fn names_stay_text() {
    let long = format!("start{}end", "x".repeat(20_000));
    let names = AWKWARD.iter().map(|&(name, _)| name).chain([&*long]);
    let rows: String = names.map(|name| format!("hub,{}\n", csv_cell(name))).collect();
    let folder = Folder::new(format!("from,to\n{rows}"));
    let (_, svg) = draw(&folder, "spanning-tree g");
    let shown = all_words(&parse(&svg), "name");
    assert_eq!(shown[1..=AWKWARD.len()], AWKWARD.map(|(_, spelt)| spelt));
    assert_eq!(shown.last().unwrap(), "startxxxxxxxxxx…xxxxxend");

    let dot = dot(&folder, "spanning-tree g");
    for label in [r"<b>&amp;amp;</b>", r#"say \"hi\""#, r"\\N\\G\\n", r"end\\", "node", r"a\\tb\\u{2028}c"] {
        assert!(dot.contains(&format!("label=\"{label}\", ")), "{label} in {dot}");
    }
    assert!(dot.len() < 5000);

    let (_, svg) = draw(&folder.with("a<&", "<,&\n&,<\n"), "tour a<& --via < --avoid < --why");
    assert_notes(&parse(&svg), "secateur tour a<& conflict: --via '<', --avoid '<'");
}
