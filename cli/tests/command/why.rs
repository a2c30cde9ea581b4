//! `--why`: the conflict is infeasible when typed back in, and is not without any one of its items.

use serde_json::{Value, json};

use crate::support::{Folder, Run, VALLEY, complete, without_stats};

const NODES: [&str; 5] = ["a", "b", "c", "d", "e"];
const ARCS: usize = 13;
const ROW_FLAGS: [&str; 3] = ["--degrees", "--before", "--unavailable"];

struct Dice(u64);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    fn node(&mut self) -> &'static str {
        NODES[self.below(NODES.len())]
    }

    fn range(&mut self, end: usize) -> String {
        let low = self.below(end);
        [format!("{low}"), format!("..{low}"), format!("{low}.."), format!("{low},{}", low + 2)]
            [self.below(4)]
        .clone()
    }

    /// Mostly a ring and chords, so that many conflicts are not the graph's.
    fn graph(&mut self) -> String {
        let mut file = String::from("from,to,cost,time\n");
        for arc in 0..ARCS {
            let tail = NODES[arc % 5];
            let head = if arc < 4 + self.below(3) { NODES[(arc + 1) % 5] } else { self.node() };
            file += &format!("{tail},{head},{},{}\n", self.below(9), self.below(5));
        }
        file
    }

    fn item(&mut self, flag: &str) -> String {
        let value = match flag {
            "--all-nodes" => return flag.into(),
            "--via" | "--avoid" => self.node().into(),
            "--roots" => ["a", "b,d", "c,e"][self.below(3)].into(),
            "--require-arcs" | "--forbid-arcs" => (1 + self.below(ARCS)).to_string(),
            "--max-cost" => self.below(20).to_string(),
            "--max-degree" => (1 + self.below(3)).to_string(),
            "--limit" => format!("{}={}", ["time", "cost"][self.below(2)], self.range(16)),
            "--before" => format!("{},{}", self.node(), self.node()),
            "--degrees" => {
                let low = self.below(3);
                format!("{},{low},{}", self.node(), low + self.below(2))
            }
            _ => self.range(4),
        };
        format!("{flag} {value}")
    }
}

/// Runs a command with items as `--why` prints them. The rows of a file go to standard input.
fn answer(folder: &Folder, command: &str, items: &[String]) -> Value {
    let (mut line, mut rows) = (format!("{command} --json"), String::new());
    for item in items {
        match item.split_once(' ').filter(|(flag, _)| ROW_FLAGS.contains(flag)) {
            Some((flag, row)) => {
                line += &if rows.is_empty() { format!(" {flag} -") } else { String::new() };
                rows += &format!("{row}\n");
            }
            None => line += &format!(" {item}"),
        }
    }
    let run = Run::finish(folder.start(&line, rows));
    assert_eq!(run.exit, 0, "{line}: {run:?}");
    run.json()
}

fn has(items: &[String], flag: &str) -> bool {
    items.iter().any(|item| item.starts_with(flag))
}

/// The ways to type `kept`, which is left of `all`. There are several where leaving out a flag would ask for more.
fn spellings(command: &str, all: &[String], kept: &[String]) -> Vec<Vec<String>> {
    let mut ways = vec![kept.to_vec()];
    let is_tour = command.starts_with("tour");
    if has(all, "--roots") && !has(kept, "--roots") {
        ways[0].push("--any-root".into());
    }
    if (is_tour || command.starts_with("steiner")) && has(all, "--via") && !has(kept, "--via") {
        ways = NODES.map(|node| [kept, &[format!("--via {node}")]].concat()).to_vec();
    }
    if is_tour && !has(all, "--via") || command.contains("--all-nodes") || has(kept, "--all-nodes") {
        for avoid in all.iter().filter(|item| item.starts_with("--avoid") && !kept.contains(item)) {
            ways.extend(ways.clone().into_iter().map(|way| [way, vec![avoid.clone()]].concat()));
        }
    }
    ways
}

/// Checks the conflict of a command, if it has one, and returns it.
fn conflict(folder: &Folder, command: &str, mode: &str, all: &[String]) -> Option<Vec<String>> {
    let said = answer(folder, &format!("{command} --why {mode}"), all);
    let context = format!("{command} {mode} {all:?}: {said}\n{}", folder.read("g"));
    assert_eq!(said["status"] == "infeasible", said.get("conflict").is_some(), "{context}");
    let conflict: Vec<String> = serde_json::from_value(said.get("conflict")?.clone()).unwrap();
    assert!(
        said["conflict_is_minimal"] == true && conflict.iter().all(|item| all.contains(item)),
        "{context}"
    );
    let is_feasible = |kept: &[String]| {
        spellings(command, all, kept).iter().any(|way| answer(folder, command, way)["status"] != "infeasible")
    };
    assert!(!is_feasible(&conflict), "{context}");
    for place in 0..conflict.len() {
        assert!(is_feasible(&[&conflict[..place], &conflict[place + 1..]].concat()), "{place}: {context}");
    }
    Some(conflict)
}

/// Each seed has the `always` flags and some of the others. Each flag must be blamed in some seed.
fn check(commands: &[&str], always: &[&str], own: &[&str]) {
    let flags = [own, &["--require-arcs", "--forbid-arcs", "--max-cost", "--limit"]].concat();
    let mut blamed = Vec::new();
    for seed in 0..48 {
        let mut dice = Dice(seed);
        let folder = Folder::new(dice.graph());
        let mut items: Vec<_> = always.iter().map(|flag| dice.item(flag)).collect();
        for &flag in &flags {
            let is_list = ["--via", "--avoid", "--require-arcs", "--forbid-arcs"].contains(&flag);
            let times = if is_list || ROW_FLAGS.contains(&flag) {
                [0, 1, 3][dice.below(3)]
            } else {
                dice.below(3) / 2
            };
            items.extend((0..times).map(|_| dice.item(flag)));
        }
        let mode = ["", "--minimize", "--count", "--filter"][dice.below(4)];
        blamed.extend(
            conflict(&folder, commands[dice.below(commands.len())], mode, &items).unwrap_or_default(),
        );
    }
    assert_eq!(Vec::from_iter(always.iter().chain(own).filter(|flag| !has(&blamed, flag))), [&""; 0]);
}

#[test]
fn conflicts_of_trees() {
    let flags = ["--trees", "--children", "--degrees"];
    check(&["tree g", "tree g --undirected"], &["--roots"], &flags);
    check(&["tree g", "tree g --any-root"], &[], &flags);
}

#[test]
fn conflicts_of_paths() {
    let commands = ["path g --from a --to d", "path g --from a --to c --undirected"];
    check(&commands, &[], &["--via", "--avoid", "--before", "--all-nodes"]);
    check(&["path g --from b --all-nodes"], &[], &["--avoid", "--before"]);
}

#[test]
fn conflicts_of_tours() {
    check(&["tour g", "tour g --undirected"], &[], &["--via", "--avoid"]);
}

#[test]
fn conflicts_of_undirected_trees() {
    check(&["spanning-tree g"], &[], &["--max-degree", "--degrees"]);
    check(&["steiner g"], &["--via", "--via"], &["--avoid"]);
}

#[test]
fn conflicts_of_subgraphs() {
    check(&["subgraph g"], &[], &["--narc", "--nvertex", "--ncc", "--via"]);
    check(&["subgraph g"], &["--nscc"], &["--nsink", "--nsource", "--avoid"]);
}

#[test]
fn conflicts_of_timetables() {
    let mut blamed = Vec::new();
    for seed in 0..24 {
        let mut dice = Dice(seed);
        let lessons: String = (0..6)
            .map(|row| format!("t{},c{},1\n", row % 3, (row + dice.below(2) * (row / 3)) % 3))
            .collect();
        let mut items =
            vec![format!("--hours {}", 3 + dice.below(2)), format!("--rooms {}", 2 + dice.below(2))];
        let mut row =
            || format!("--unavailable {}{},{}", ["t", "c"][dice.below(2)], dice.below(3), 1 + dice.below(4));
        items.extend((0..7).map(|_| row()));
        blamed.extend(conflict(&Folder::new(lessons), "timetable g", "", &items).unwrap_or_default());
    }
    assert!(["--hours", "--rooms", "--unavailable"].iter().all(|flag| has(&blamed, flag)), "{blamed:?}");
}

#[test]
fn conflicts_of_alldiff() {
    let (folder, mut longest) = (Folder::new(""), 0);
    let answer =
        |rows: &[String]| Run::finish(folder.start("alldiff - --why --json", rows.join("\n"))).json();
    for seed in 0..24 {
        let mut dice = Dice(seed);
        let shift = [0, i64::MIN, i64::MAX - 7][seed as usize % 3];
        let row = |row| {
            let low = shift + dice.below(6) as i64;
            format!("r{row},{low},{}", low + dice.below(3) as i64)
        };
        let rows: Vec<_> = (0..7).map(row).collect();
        let Some(conflict) = answer(&rows).get("conflict").cloned() else { continue };
        let conflict: Vec<String> = serde_json::from_value(conflict).unwrap();
        assert!(conflict.iter().all(|row| rows.contains(row)) && answer(&conflict)["status"] == "infeasible");
        for place in 0..conflict.len() {
            assert_eq!(answer(&[&conflict[..place], &conflict[place + 1..]].concat())["status"], "feasible");
        }
        longest = longest.max(conflict.len());
    }
    assert!(longest > 4);
}

#[test]
fn a_few_rows_are_found_among_thousands() {
    // A ladder's corner cannot have three edges.
    let rungs = (1..=1000).map(|node| format!("u{node},v{node}\nu{node},u{0}\nv{node},v{0}\n", node + 1));
    let rows = (1..=1000).map(|node| format!("u{node} 1 3\nv{node} {} 3\n", if node == 1 { 3 } else { 1 }));
    let folder = Folder::new(rungs.collect::<String>()).with("d", rows.collect::<String>());
    assert_eq!(folder.json("spanning-tree g --degrees d --why")["conflict"], json!(["--degrees v1,3,3"]));
}

#[test]
fn what_a_file_demands_is_the_graphs_but_terminals_are_the_users() {
    let stp = "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 4\nEdges 2\nE 1 2 1\nE 3 4 1\nEND\n\
               SECTION Terminals\nTerminals 2\nT 1\nT 4\nEND\nEOF\n";
    assert_eq!(Folder::new(stp).json("steiner g --why")["conflict"], json!(["--via 1", "--via 4"]));
    assert_eq!(
        Folder::new(stp).text("spanning-tree g --max-degree 1 --why"),
        "infeasible: there is no solution\n  conflict: none, so the graph alone is to blame\n"
    );
    let sop = "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n\
               4\n0 1 1 9\n-1 0 1 1\n-1 -1 0 1\n-1 -1 -1 0\nEOF\n";
    let folder = Folder::new(sop).with("order", "1,2\n3,2\n");
    assert_eq!(folder.json("path g --before order --why")["conflict"], json!(["--before 3,2"]));
}

#[test]
fn odd_names_are_quoted_for_the_list_and_the_shell() {
    let folder = Folder::new("\"x, y\",p\nit's,q\n-z,r\n@w,s\n").with("via", "x, y\nit's\n-z\n@w\n");
    assert_eq!(
        folder.json("subgraph g --via @via --narc ..3 --why")["conflict"],
        json!(["--narc ..3", r#"--via '"x, y"'"#, r"--via 'it'\''s'", "--via=-z", r#"--via '"@w"'"#])
    );
}

#[test]
fn a_solution_is_the_same_with_the_flag() {
    let (folder, line) = (Folder::new(VALLEY), "tree g --roots depot --children ..1 --minimize");
    let (plain, asked) = (folder.json(line), folder.json(&format!("{line} --why")));
    assert_eq!(plain["stats"]["arena_bytes"], asked["stats"]["arena_bytes"]);
    assert_eq!(without_stats(plain), without_stats(asked));
}

#[test]
fn a_limit_leaves_a_conflict_that_may_not_be_minimal() {
    // Counting refutes these at once, but a solution without one of them takes a search.
    let (folder, line) = (Folder::new(complete(9)), "tree g --roots 1 --children ..2 --degrees d --why");
    let folder = folder.with("d", "2 3 3");
    let line = &format!("{line} --any --set search.proposals=0");
    let needed = [json!("--children ..2"), json!("--degrees 2,3,3")];
    let is_cut_short = |limit: &str, flags: &str| {
        let said = folder.run(&format!("{line} {flags} --json")).json();
        let Some(conflict) = said["conflict"].as_array() else { return false };
        assert!(said["status"] == "infeasible" && conflict.ends_with(&needed), "{said}");
        assert_eq!(said["conflict_is_minimal"], said.get("limit").is_none());
        said["limit"] == limit
    };
    assert!(is_cut_short("budget", "--set budget.decisions=1"));
    assert!(folder.text(&format!("{line} --set budget.decisions=1")).contains("which may not be minimal"));
    assert!((4000..30_000).step_by(500).any(|cap| is_cut_short("memory", &format!("--memory {cap}"))));
}
