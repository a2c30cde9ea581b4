//! Where a graph may come from, and what a bad one is told.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;

use crate::support::{Folder, Run, VALLEY, arcs, ids};

/// A triangle with the weights 5 for 1-2, 9 for 1-3 and 2 for 2-3, in each format.
const TRIANGLES: [(&str, &str); 4] = [
    ("edges", "1 2 5\n1 3 9\n2 3 2\n"),
    ("dimacs", "p edge 3 3\ne 1 2 5\ne 1 3 9\ne 2 3 2\n"),
    (
        "tsplib",
        "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n\
         EDGE_WEIGHT_SECTION\n5 9\n2\nEOF\n",
    ),
    (
        "stp",
        "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 3\nEdges 3\n\
         E 1 2 5\nE 1 3 9\nE 2 3 2\nEND\nEOF\n",
    ),
];

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_format_is_read_plain_or_packed_from_a_file_or_a_pipe() {
    let flags = "--undirected --roots 1 --minimize";
    for (format, text) in TRIANGLES {
        for bytes in [text.into(), gzip(text)] {
            let folder = Folder::new(&bytes);
            for answer in [
                folder.json(&format!("tree g {flags}")),
                folder.json(&format!("tree g {flags} --format {format}")),
                Run::finish(folder.start(&format!("tree - {flags} --json"), &bytes)).json(),
            ] {
                assert_eq!(arcs(&answer), [(1, "2", "1"), (3, "3", "2"), (4, "1", "1")], "{format}");
                assert_eq!(answer["objective"], 7, "{format}");
            }
        }
    }
}

#[test]
fn the_format_flag_overrides_the_content() {
    Folder::new(TRIANGLES[0].1).refuses("tree g --any-root --format dimacs", &["g:1:", "`p` line"]);
}

#[test]
fn fixed_edges_are_required() {
    let folder = Folder::new(TRIANGLES[2].1.replace("EOF", "FIXED_EDGES_SECTION\n1 3\n-1\nEOF"));
    assert_eq!(ids(&folder.json("tree g --roots 1 --minimize")), [2, 3, 4]);
}

#[test]
fn names_survive_json() {
    let folder = Folder::new("from,to\n\"the \"\"Elms\"\"\",\"Aosta,IT\"\nZoë\\1,007\n007,\"Aosta,IT\"\n");
    let line = "tree g --roots \"Aosta,IT\"";
    assert_eq!(
        arcs(&folder.json(line)),
        [
            (1, "the \"Elms\"", "Aosta,IT"),
            (2, "Zoë\\1", "007"),
            (3, "007", "Aosta,IT"),
            (4, "Aosta,IT", "Aosta,IT")
        ]
    );
    let filtered = folder.json(&format!("{line} --filter"));
    assert_eq!(filtered["required_nodes"], json!(["the \"Elms\"", "Aosta,IT", "Zoë\\1", "007"]));
}

#[test]
fn a_bad_file_is_refused_with_its_name_line_and_cause() {
    for (text, place, cause) in [
        ("from,to,cost\na,b,1\nb,c,7 km\n", "roads:3:", "unit"),
        ("# a comment\n\na,b,1\nb,c,NaN\n", "roads:4:", "`NaN`"),
        ("a,b,1\nb,c,2\nc\n", "roads:3:", "column"),
        ("a,b,1O\nb,c,2\n", "roads:1:", "header"),
        ("p sp 2 1\na 1 3 4\n", "roads:2:", "no node 3"),
        ("a,b,4611686018427387903\nb,a,-1\n", "roads:", "too large"),
        ("", "roads:", "empty"),
    ] {
        Folder::new("").with("roads", text).refuses("tree roads --any-root", &[place, cause]);
    }
}

#[test]
fn a_missing_or_truncated_file_is_refused() {
    let packed = gzip(VALLEY);
    let folder = Folder::new(VALLEY).with("cut.gz", &packed[..packed.len() / 2]);
    folder.refuses("tree cut.gz --any-root", &["cut.gz:", "gzip"]);
    for line in ["tree absent", "tree g --roots @absent", "tree g --degrees absent"] {
        folder.refuses(line, &["absent: cannot be read"]);
    }
}

#[test]
fn what_the_graph_lacks_is_refused() {
    let folder = Folder::new(VALLEY).with("degrees", "mill 0 1\npier 0 1\n").with("roots", "mill\npier\n");
    folder.refuses("tree g --roots pier", &["--roots", "`pier`"]);
    folder.refuses("tree g --roots @roots", &["roots:2:", "`pier`"]);
    folder.refuses("tree g --degrees degrees", &["degrees:2:", "`pier`"]);
    folder.refuses("tree g --require-arcs 0", &["--require-arcs", "`0`", "1 to 14"]);
    folder.refuses("tree g --roots depot --forbid-arcs 16", &["--forbid-arcs", "`16`", "1 to 15"]);
    folder.refuses("tree g --limit fuel=..9", &["`fuel`", "`minutes`"]);
}

#[test]
fn a_header_past_a_limit_is_refused_before_the_rest_is_loaded() {
    let matrix =
        "TYPE: ATSP\nDIMENSION: 20000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n";
    for (header, cause) in [
        ("p sp 3000000000 1\n".into(), "g:1: 3000000000 nodes are more than the limit"),
        ("SECTION Graph\nNodes 5\nEdges 300000000\n".into(), "g:3: 300000000 arcs are more than the limit"),
        (format!("{matrix}EDGE_WEIGHT_SECTION\n"), "399980000 arcs are more than the limit"),
        ("p sp 3 1\n".into(), "zero byte"),
    ] {
        // Loading it all would meet the zero byte first.
        Folder::new(header + &"# padding\n".repeat(1 << 20) + "\0").refuses("tour g", &[cause]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_table_too_large_for_the_memory_is_refused() {
    // The text is 8 MB, and its names need over 50.
    let limited = format!("ulimit -v 60000; exec '{}' tour g", crate::support::PROGRAM);
    let rows: String = (0..600_000).map(|row| format!("{row:x},-{row:x}\n")).collect();
    let folder = Folder::new(rows);
    let output =
        std::process::Command::new("sh").args(["-c", &limited]).current_dir(folder.path()).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(2) && message.contains("not enough memory"), "{message}");
}
