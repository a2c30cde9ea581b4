//! Runs the commands that the documentation shows, and compares what they print.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, and the lines below it are
//! its output, standard error included.

use std::fs;
use std::process::Command;

use crate::support::{Folder, PROGRAM, Run, arcs, root};

const PAGES: [&str; 4] = ["README.md", "docs/command.md", "docs/formats.md", "docs/recipes.md"];
const CARGO_RUN: &str = "cargo run -- ";

/// The commands of a page, each with its output.
fn examples(page: &str) -> Vec<(&str, String)> {
    let (mut examples, mut in_console) = (Vec::new(), false);
    for line in page.lines() {
        if let Some(language) = line.strip_prefix("```") {
            in_console = language == "console";
        } else if !in_console {
            let is_command = ["$ ", "secateur ", CARGO_RUN].iter().any(|start| line.starts_with(start));
            assert!(!is_command, "outside a console block, this would go untested: {line}");
        } else if let Some(command) = line.strip_prefix("$ ") {
            examples.push((command, String::new()));
        } else {
            examples.last_mut().expect("a command before any output").1 += &format!("{line}\n");
        }
    }
    examples
}

/// Drops the figures of `stats`, which vary, and keeps its keys.
fn steady(output: &str) -> String {
    let Some((answer, stats)) = output.split_once("\"stats\":") else { return output.into() };
    let keys: Vec<_> = stats.split('"').skip(1).step_by(2).collect();
    format!("{answer}{keys:?}")
}

#[test]
fn commands_print_what_the_pages_show() {
    for name in PAGES {
        let page = fs::read_to_string(root().join(name)).unwrap();
        let mut examples = examples(&page);
        examples.retain(|(command, _)| command.contains("secateur ") || command.starts_with(CARGO_RUN));
        assert!(!examples.is_empty(), "{name} shows no command");
        // A picture goes to a folder of the test's, and must be the one that the page shows.
        let folder = Folder::new("");
        for (command, shown) in examples {
            let picture = command.split_once("--draw docs/").map(|(_, name)| name);
            let command = command.replace(CARGO_RUN, "secateur ").replace("--draw docs/", "--draw \"$OUT\"/");
            let script = format!("exec 2>&1; secateur() {{ \"$PROGRAM\" \"$@\"; }}; {command}");
            let mut shell = Command::new("sh");
            let output = shell.args(["-c", &script]).env("PROGRAM", PROGRAM).env("OUT", folder.path());
            let output = output.current_dir(root()).output();
            let printed = String::from_utf8(output.unwrap().stdout).unwrap();
            assert!(
                steady(&printed) == steady(&shown),
                "{name}: `{command}` printed\n{printed}and not\n{shown}"
            );
            if let Some(name) = picture {
                let kept = fs::read_to_string(root().join("docs").join(name)).unwrap();
                assert!(folder.read(name) == kept, "docs/{name} is stale; run `{command}`");
            }
        }
    }
}

/// The blocks of a page in one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let (page, opening) = (fs::read_to_string(root().join(page)).unwrap(), format!("{language}\n"));
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(&opening))
        .map(Into::into)
        .collect()
}

#[test]
fn the_sample_files_mean_what_the_page_says() {
    let [edges, points, distances, rows, matrix] = blocks("docs/files.md", "csv").try_into().unwrap();
    let way = ["--from", "Lyon", "--to", "Aosta, IT", "--weight", "km", "--limit", "minutes=495", "--json"];
    let folder = Folder::new(&edges);
    let answer = Run::finish(folder.command("path g").args(way).spawn().unwrap()).json();
    assert_eq!(
        (arcs(&answer), &answer["objective"]),
        (vec![(1, "Lyon", "Nice"), (2, "Nice", "Aosta, IT")], &789.5.into())
    );
    assert_eq!(
        arcs(&Folder::new(points).json("spanning-tree g")),
        [(1, "Paris", "Lyon"), (3, "Lyon", "Nice")]
    );
    assert_eq!(Folder::new(distances).json("tour g")["objective"], 465 + 932 + 470);

    let [rows, matrix] = [rows, matrix].map(|lessons| Folder::new(lessons).text("timetable g"));
    assert!(rows == matrix && rows.starts_with("optimal: 4 hours, 6 lessons"), "{rows}{matrix}");

    let refusal = folder.with("roads.csv", edges).run("tour roads.csv").stderr;
    assert!(refusal.ends_with(&blocks("docs/files.md", "text")[0]), "{refusal}");
}
