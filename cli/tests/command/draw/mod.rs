//! `--draw`. A picture is parsed as XML, and held against the JSON of the same run.

mod files;
mod graphs;
mod maps;
mod tables;

use roxmltree::{Document, Node};
use serde_json::Value;

use crate::support::Folder;

/// Names that mean something in XML or DOT, or that XML cannot hold, each with how a picture spells it.
const AWKWARD: [(&str, &str); 10] = [
    ("<b>&amp;</b>", "<b>&amp;</b>"),
    ("say \"hi\"", "say \"hi\""),
    (r"\N\G\n", r"\N\G\n"),
    (r"end\", r"end\"),
    ("node", "node"),
    ("]]>", "]]>"),
    ("a\tb\u{2028}c", r"a\tb\u{2028}c"),
    ("bell\u{7}\u{ffff}", r"bell\u{7}\u{ffff}"),
    ("東京 🚂", "東京 🚂"),
    ("a -> b; }", "a -> b; }"),
];

fn csv_cell(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The answer of a run, and its SVG.
#[track_caller]
fn draw(folder: &Folder, arguments: &str) -> (Value, String) {
    (folder.json(&format!("{arguments} --draw out.svg")), folder.read("out.svg"))
}

#[track_caller]
fn dot(folder: &Folder, arguments: &str) -> String {
    folder.json(&format!("{arguments} --draw out.dot"));
    folder.read("out.dot")
}

#[track_caller]
fn parse(svg: &str) -> Document<'_> {
    let document = Document::parse(svg).unwrap();
    assert!(document.root_element().has_tag_name(("http://www.w3.org/2000/svg", "svg")));
    assert!(!svg.contains("NaN") && !svg.contains("inf\"") && !svg.contains("inf,"), "{svg}");
    for side in ["width", "height"] {
        assert!((50.0..8000.0).contains(&number(document.root_element(), side)), "the {side} of {svg}");
    }
    document
}

fn number(element: Node, attribute: &str) -> f64 {
    element.attribute(attribute).unwrap().parse().unwrap()
}

fn of_class<'a>(within: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    within.descendants().filter(|element| element.attribute("class") == Some(class)).collect()
}

/// What it shows in writing.
fn words(element: Node) -> String {
    let texts = element.descendants().filter(|inner| inner.has_tag_name("text"));
    texts.filter_map(|text| text.text()).collect::<Vec<_>>().join(" ")
}

fn all_words(svg: &Document, class: &str) -> Vec<String> {
    of_class(svg.root(), class).into_iter().map(words).collect()
}

#[track_caller]
fn assert_notes(svg: &Document, part: &str) {
    let notes = all_words(svg, "note").join(" ");
    assert!(notes.contains(part), "no `{part}` in: {notes}");
}

/// The arcs or the nodes, each with its number, rising.
fn items<'a>(svg: &'a Document, kind: &str) -> Vec<(usize, Node<'a, 'a>)> {
    let id = |element: Node| element.attribute("id")?.strip_prefix(kind)?.strip_prefix('-')?.parse().ok();
    let mut items: Vec<_> = svg.descendants().filter_map(|element| Some((id(element)?, element))).collect();
    items.sort_by_key(|&(id, _)| id);
    items
}

/// The numbers of those in a state.
fn in_state(svg: &Document, kind: &str, state: &str) -> Vec<usize> {
    let items = items(svg, kind).into_iter();
    items.filter(|(_, item)| item.attribute("class") == Some(state)).map(|(id, _)| id).collect()
}

fn tip<'a>(item: Node<'a, 'a>) -> &'a str {
    item.first_element_child().unwrap().text().unwrap()
}

/// The centres of the nodes, which must all be round.
fn centres(svg: &Document) -> Vec<[f64; 2]> {
    let circle = |node: Node| ["cx", "cy"].map(|axis| number(node.last_element_child().unwrap(), axis));
    items(svg, "node").into_iter().map(|(_, node)| circle(node)).collect()
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
