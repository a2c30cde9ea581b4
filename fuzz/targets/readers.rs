//! Any bytes as a file for the reader that `READER` names. What it accepts must keep what the commands rely on.
#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../cli/src/read/mod.rs"]
mod read;

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use clap::Parser;
use read::{Format, GraphFile, InputError, Layout, Lessons, Reading};
use tempfile::NamedTempFile;

static READER: LazyLock<String> = LazyLock::new(|| env::var("READER").expect("READER names a reader"));
/// What the smaller tables refer to.
static ROADS: LazyLock<GraphFile> = LazyLock::new(roads);
static SCHOOL: LazyLock<Lessons> =
    LazyLock::new(|| read::lessons(&sample("school.csv"), None, &Default::default()).unwrap());

/// The length of an input picks one of these.
const FLAGS: [&str; 7] = [
    "",
    "--header yes",
    "--header no --no-totals",
    "--similar-names same --decimal-mark comma",
    "--similar-names different --decimal-mark point",
    "--weight none",
    "--undirected",
];

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    reading: Reading,
}

fn roads() -> GraphFile {
    read::graph(&sample("valley.csv"), &Reading::default(), read::Uses::default()).unwrap()
}

fn sample(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples").join(name)
}

fn all_below<'a>(indices: impl IntoIterator<Item = &'a u32>, count: usize) -> bool {
    indices.into_iter().all(|&index| (index as usize) < count)
}

fn graph(path: &Path, reading: &Reading) -> Result<(), InputError> {
    let graph = read::graph(path, reading, read::Uses::default())?;
    let (nodes, arcs) = (graph.nodes.len(), graph.tails.len());
    assert!(nodes > 0 && graph.heads.len() == arcs && graph.weights.len() == arcs);
    assert!(all_below(graph.tails.iter().chain(&graph.heads).chain(&graph.terminals), nodes));
    assert!(all_below(graph.precedences.iter().flatten().flat_map(|(a, b)| [a, b]), nodes));
    assert!(all_below(&graph.fixed_arcs, arcs) && graph.fixed_arcs.is_sorted());
    assert!(graph.tails.iter().all(|&node| graph.node(&graph.nodes.name(node).to_string()) == Ok(node)));
    let (columns, terms) = (&graph.by_node, &graph.terms);
    let by_node = [
        &columns.demand,
        &columns.ready,
        &columns.due,
        &columns.service,
        &columns.prize,
        &terms.node_weights,
    ];
    assert!(by_node.into_iter().flatten().all(|column| column.len() == nodes));
    assert!(terms.max_degrees.iter().all(|degrees| degrees.len() == nodes));
    assert!(all_below(terms.depot.iter().chain(&terms.root), nodes));
    assert!(terms.repeats.is_sorted() && all_below(terms.repeats.iter().flat_map(|(a, b)| [a, b]), arcs));
    assert!(graph.unused.iter().flat_map(|name| graph.column(name)).all(|column| column.units.len() == arcs));
    if nodes < 1000 {
        let places = read::graph(path, reading, read::Uses { places: true, points: false })?.places;
        assert!(places.is_empty() || places.len() == nodes);
    }
    Ok(())
}

fn run(path: &Path, choice: usize) -> Result<(), InputError> {
    let (is_told, nodes) = (choice.is_multiple_of(2), ROADS.nodes.len());
    let flags = FLAGS[choice % FLAGS.len()].split_whitespace();
    let Flags { reading } = Flags::parse_from(["secateur"].into_iter().chain(flags));
    let told = |format| Reading { format: is_told.then_some(format), ..reading.clone() };
    match READER.as_str() {
        "tables" => graph(path, &reading)?,
        "points" => graph(path, &told(Format::Points))?,
        "matrix" => graph(path, &told(Format::Matrix))?,
        "graphml" => graph(path, &told(Format::Graphml))?,
        "edges" => graph(path, &told(Format::Edges))?,
        "dimacs" => graph(path, &told(Format::Dimacs))?,
        "tsplib" => graph(path, &told(Format::Tsplib))?,
        "stp" => graph(path, &told(Format::Stp))?,
        "solomon" => graph(path, &told(Format::Solomon))?,
        "lessons" => {
            let Lessons { names, ends, .. } = read::lessons(
                path,
                [None, Some(Layout::Rows), Some(Layout::Matrix)][choice % 3],
                &reading.tables,
            )?;
            assert!(
                ends[0].len() == ends[1].len()
                    && (0..2).all(|side| all_below(&ends[side], names[side].len()))
            );
        }
        // These share one reader.
        "records" => {
            if let Ok(rows) = read::intervals(path, &reading.tables) {
                assert!(
                    rows.names.len() == rows.min.len()
                        && rows.min.iter().zip(&rows.max).all(|(min, max)| min <= max)
                );
            }
            let degrees = read::degrees(path, &ROADS).unwrap_or_default();
            assert!(degrees.iter().all(|&(node, min, max)| (node as usize) < nodes && min <= max));
            assert!(all_below(
                read::pairs(path, &ROADS).unwrap_or_default().iter().flat_map(|(a, b)| [a, b]),
                nodes
            ));
            let away = read::unavailable(path, &SCHOOL)?;
            assert!(
                (0..2)
                    .all(|side| all_below(away[side].iter().map(|pair| &pair[0]), SCHOOL.names[side].len()))
            );
        }
        "nodes" => {
            let mut roads = roads();
            read::node_columns(path, &mut roads)?;
            assert!(
                all_below(&roads.by_node.listed, nodes)
                    && roads.by_node.demand.is_none_or(|demand| demand.len() == nodes)
            );
        }
        "lists" => {
            let typed = fs::read_to_string(path).ok().filter(|typed| is_told && !typed.starts_with('@'));
            let list = typed.unwrap_or_else(|| format!("@{}", path.display()));
            assert!(all_below(&read::arcs("--arcs", &list, 9).unwrap_or_default(), 9));
            assert!(all_below(&read::nodes("--via", &list, &ROADS)?, nodes));
        }
        other => panic!("no such reader: {other}"),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    if let Err(error) = run(file.path(), bytes.len()) {
        assert!(!error.to_string().contains('\n'), "a message is one line: {error}");
    }
});
