//! Each table gives the clean file's answer, however it was saved.

use crate::support::{Folder, Run, without_stats};
use crate::workbooks::workbook;

const ROADS: &str = "from,to,cost\n007,Zoë,4\nZoë,7,3\n007,7,6\nZoë,St Ives,1\nSt Ives,7,1\n7,St Ives,5\n";
const SCHOOL: &str = "teacher,class,hours\n007,7a,2\nZoë,7a,1\nZoë,St Ives,2\n";

/// A table, and a command that reads it as `t`. Each answer depends on the table's rows.
const TABLES: [(&str, &str); 12] = [
    ("name,x,y\n007,0,0\nZoë,3,4\nSt Ives,9,0\n", "tour t"),
    ("km,007,Zoë,St Ives\n007,0,4,6\nZoë,3,0,1\nSt Ives,2,9,0\n", "tour t"),
    (ROADS, "path t --from 007 --to 7 --minimize"),
    ("from,to\n007,Zoë\nZoë,St Ives\nSt Ives,7\n", "path t --from 007 --to 7"),
    ("node,min,max\n007,2,2\nZoë,1,1\n", "spanning-tree g --undirected --degrees t"),
    ("before,after\n7,St Ives\nZoë,7\n", "path g --from 007 --all-nodes --count --before t"),
    ("node\nZoë\nSt Ives\n", "path g --from 007 --to 7 --count --via @t"),
    ("arc\n4\n3\n", "path g --from 007 --to 7 --minimize --forbid-arcs @t"),
    ("name,min,max\n007,1,1\nZoë,1,2\nSt Ives,1,9\n", "alldiff t --filter"),
    (SCHOOL, "timetable t"),
    ("teacher,7a,St Ives\n007,2,0\nZoë,1,2\n", "timetable t"),
    ("name,hour\nZoë,1\n007,2\nSt Ives,3\n", "timetable s --unavailable t"),
];

/// The table with each cell changed, given its row, and with another separator.
fn cells(table: &str, separator: &str, change: impl Fn(usize, &str) -> String) -> String {
    let line = |(row, line): (usize, &str)| {
        line.split(',').map(|cell| change(row, cell)).collect::<Vec<_>>().join(separator) + "\n"
    };
    table.lines().enumerate().map(line).collect()
}

fn forms(table: &str) -> Vec<(&'static str, Vec<u8>)> {
    let same = |_, cell: &str| cell.to_owned();
    let commas = ",".repeat(table.lines().next().unwrap().matches(',').count());
    let index = |(row, line): (usize, &str)| {
        format!("{},{line}\n", row.checked_sub(1).map_or("".into(), |n| n.to_string()))
    };
    let indexed: String = table.lines().enumerate().map(index).collect();
    // The 7s are names, and so are the arcs of a list.
    let is_amount = |cell: &str| cell.parse::<u8>().is_ok() && !cell.ends_with('7') && !commas.is_empty();
    let texts = [
        ("a byte-order mark", format!("\u{feff}{table}")),
        ("CRLF", table.replace('\n', "\r\n")),
        ("no last line end", table.trim_end().into()),
        (
            "decimal commas",
            cells(table, ";", |_, cell| cell.to_owned() + if is_amount(cell) { ",00" } else { "" }),
        ),
        ("tabs", cells(table, "\t", same)),
        ("quotes", cells(table, ",", |_, cell| format!("\"{cell}\""))),
        ("padding", cells(table, ",", |_, cell| format!("  {cell} "))),
        (
            "capitals",
            cells(table, ",", |row, cell| {
                if row == 0 && !cell.contains(['7', ' ']) { cell.to_uppercase() } else { cell.into() }
            }),
        ),
        ("a title", format!("Our plan for 2026\n\n{table}")),
        ("a spreadsheet's title", format!("Our plan{commas}\nDraft 2{commas}\n{commas}\n{table}")),
        ("empty rows", table.replace('\n', &format!("\n{commas}\n\n"))),
        ("an index", indexed.clone()),
        ("a padded index headed #", format!(" # {}", indexed.replace(',', " , "))),
        ("an index headed #", format!("#{indexed}")),
        ("a title and an index headed #", format!("Our plan,{commas}\n#{indexed}")),
        (
            "comments",
            format!("#{}\n{table}# a,b,3\n#{commas}\n", table.lines().next().unwrap().replace('7', "")),
        ),
        ("a title and an index", format!("Our plan,{commas}\n{indexed}")),
    ];
    let wide = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}Plan\r\n{table}").encode_utf16().flat_map(bytes).collect()
    };
    let encoded = [
        ("UTF-16LE and a title", wide(u16::to_le_bytes)),
        ("UTF-16BE and a title", wide(u16::to_be_bytes)),
        ("a workbook", workbook(&[("S", table)])),
        (
            "a workbook with a title and a margin",
            workbook(&[("S", &format!("Plan\n\n,{}", table.replace('\n', "\n,")))]),
        ),
        ("Windows-1252", table.chars().map(|c| c as u8).collect()),
    ];
    texts.into_iter().map(|(form, text)| (form, text.into())).chain(encoded).collect()
}

#[test]
fn every_form_of_every_table_gives_the_same_answer() {
    let mut faults = Vec::new();
    for (table, command) in TABLES {
        let run = |bytes: &[u8]| {
            Folder::new(ROADS).with("s", SCHOOL).with("t", bytes).run(&format!("{command} --json"))
        };
        let clean = run(table.as_bytes());
        assert_eq!((clean.exit, clean.stderr.as_str()), (0, ""), "{command}");
        assert_ne!(
            run(table.lines().next().unwrap().as_bytes()).stdout.split("stats").next(),
            clean.stdout.split("stats").next()
        );
        // The names down the side of a matrix are its index.
        for (form, bytes) in
            forms(table).into_iter().filter(|(form, _)| !(table.starts_with("km") && form.contains("index")))
        {
            let saved = run(&bytes);
            let answer = |run: &Run| without_stats(run.json()).to_string().to_lowercase();
            if !saved.stderr.is_empty() || answer(&saved) != answer(&clean) {
                faults.push(format!("{command}, with {form}: {}{}", saved.stderr, saved.stdout));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn names_come_back_as_typed() {
    let printed = Folder::new(ROADS).text("path g --from 007 --to 7 --via Zoë --forbid-arcs 2");
    assert!(printed.contains("007 -> Zoë") && printed.contains("St Ives -> 7 "), "{printed}");
}

#[test]
fn what_may_be_a_slip_is_refused_and_its_remedy_works() {
    for (table, command, doubt, remedy) in [
        (
            "from,to\nmill,farm\nFarm,dock\n",
            "path t --from MILL --to dock",
            "`farm` and `Farm`",
            "--similar-names same",
        ),
        ("Ada,7a,2\nADA,7b,1\n", "timetable t", "`Ada` and `ADA`", "--similar-names different"),
        ("a,1,2\nb,1,2\nTotal,2,4\n", "alldiff t", "t:3: the row of `Total`", "--no-totals"),
        ("Ada,7a,2\nAda,7b,1\nTotal,-,3\n", "timetable t", "t:3: the row of `Total`", "--no-totals"),
        ("from,to,km,toll\na,b,7,1\n", "subgraph t", "`km` or `toll`", "--weight none"),
        ("0,1,2\n0,1,30\n1,2,40\n", "subgraph t", "t:1: `0,1,2` could be a header", "--header yes"),
    ] {
        let folder = Folder::new(ROADS).with("t", table);
        folder.refuses(command, &[doubt, remedy]);
        assert_ne!(folder.json(&format!("{command} {remedy}"))["status"], "infeasible");
    }
    Folder::new("#1;1;1\nb;1;1\n").refuses("alldiff g", &["g:1: `#1;1;1` could be a comment or a row"]);
}

#[test]
fn an_empty_file_is_refused_unless_it_says_so() {
    for command in
        ["subgraph g --via @t", "spanning-tree g --degrees t", "alldiff t", "timetable s --unavailable t"]
    {
        let with = |table| Folder::new(ROADS).with("s", SCHOOL).with("t", table);
        with("\n").refuses(command, &["t: the file is empty"]);
        assert_ne!(with("# none\n").json(command)["status"], "infeasible");
    }
}

#[test]
fn a_row_above_the_header_is_never_dropped() {
    for (table, command) in [
        ("Ada,2,1,\nteacher,7a,7b,8a\nZoë,1,1,1\n", "timetable t"),
        ("x,1,2\nname,min,max,note\nz,1,2,hi\n", "alldiff t"),
        ("Zoë,7\nbefore;after\n007;7\n", "path g --from 007 --to 7 --before t"),
        ("Zoë,7\nnode\n007\n", "subgraph g --via @t"),
        ("St Ives\nnode\n007\n", "subgraph g --via @t"),
        ("Zoë\nnode,x\n007,1\n", "subgraph g --via @t"),
    ] {
        Folder::new(ROADS).with("t", table).refuses(command, &["t:1:", "could be a title or a row"]);
    }
}

#[test]
fn a_file_with_an_end_is_refused_wherever_it_is_cut() {
    let stp = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 15\nE 2 3 27\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND";
    let tsp =
        "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 0 40\n";
    for (file, command) in [(stp, "steiner g"), (tsp, "tour g")] {
        assert_eq!(Folder::new(file).run(command).exit, 0);
        // Before its second line, a file has no format yet.
        for cut in file.find('\n').unwrap()..file.len() {
            Folder::new(&file[..cut]).refuses(command, &["g"]);
        }
    }
}
