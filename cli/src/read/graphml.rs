//! GraphML. The keys of edges are read as the columns of an edge list, and those of nodes as columns by node.

use std::borrow::Cow;
use std::fmt::Display;

use hashbrown::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use unicode_normalization::UnicodeNormalization;

use super::edges::{self, Draft, Way};
use super::error::quote;
use super::limits::{MAX_DEPTH, MAX_KEYS};
use super::names::NameColumn;
use super::node_columns::NodeDraft;
use super::table::{Numbers, Writing};
use super::{GraphFile, InputError, Places, Reading, Text, coordinates, places, room, similar};

const EDGE: usize = 0;
const NODE: usize = 1;

/// What a `key` declares.
struct Key<'a> {
    /// Empty if it has none, like those of yEd's drawings.
    name: String,
    default: String,
    /// Its value in the open element, if that has given one.
    value: Option<String>,
    /// Its values so far in edges and in nodes, if it is for them.
    columns: [Option<Numbers<'a>>; 2],
}

/// What an open element is.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Root,
    Key(usize),
    Default(usize),
    Graph,
    /// An edge or a node, and its line.
    Item(usize, usize),
    Data(usize),
    Other,
}

struct Parser<'a> {
    text: &'a Text,
    line: usize,
    open: Vec<Open>,
    keys: Vec<Key<'a>>,
    /// By id, the key that takes the values of edges, and of nodes.
    key_of: HashMap<String, [Option<usize>; 2]>,
    /// The way of an edge that does not state one. `None` until the graph opens.
    default: Option<Way>,
    ways: Vec<Way>,
    /// The ids of nodes and the ends of edges, as they come, and which each is.
    names: NameColumn,
    are_ends: Vec<bool>,
}

pub fn is_graphml(text: &Text) -> bool {
    ["<?xml", "<graphml", "<!--", "<!DOCTYPE"].iter().any(|start| text.body.trim_start().starts_with(start))
}

pub fn read(text: &Text, reading: &Reading) -> Result<GraphFile, InputError> {
    let (open, keys, key_of, default, ways, names, are_ends) = Default::default();
    let mut parser = Parser { text, line: 1, open, keys, key_of, default, ways, names, are_ends };
    let (mut reader, mut counted) = (Reader::from_str(&text.body), 0);
    loop {
        let at = (reader.buffer_position() as usize).clamp(counted, text.body.len());
        parser.line += memchr::memchr_iter(b'\n', &text.body.as_bytes()[counted..at]).count();
        counted = at;
        match reader.read_event().map_err(|error| parser.damaged(error))? {
            Event::Start(element) => parser.start(&element)?,
            Event::Empty(element) => parser.start(&element).map(|()| parser.end())?,
            Event::End(_) => parser.end(),
            Event::Text(content) => parser.content(&content),
            Event::CData(content) => parser.content(&content),
            Event::GeneralRef(name) => {
                parser.content(
                    &escape::unescape(&format!("&{};", &*name)).map_err(|error| parser.damaged(error))?,
                );
            }
            Event::Eof if parser.open.is_empty() => return parser.finish(reading),
            Event::Eof => {
                return Err(parser.error("the file ends inside an element; it seems to be cut short"));
            }
            _ => {}
        }
    }
}

impl Parser<'_> {
    fn error(&self, cause: impl Into<String>) -> InputError {
        self.text.error_at(self.line, cause)
    }

    fn damaged(&self, error: impl Display) -> InputError {
        self.error(format!("this is not sound XML ({}); export the graph again", quote(&error.to_string())))
    }

    fn attribute<'e>(&self, element: &'e BytesStart, name: &str) -> Result<Option<Cow<'e, str>>, InputError> {
        let found = element.try_get_attribute(name).map_err(|error| self.damaged(error))?;
        let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0)).transpose();
        // A reference to a character may have left an accent apart.
        let composed = |value: Cow<'e, str>| if value.is_ascii() { value } else { value.nfc().collect() };
        Ok(value.map_err(|error| self.damaged(error))?.map(composed))
    }

    fn needed<'e>(&self, element: &'e BytesStart, name: &str) -> Result<Cow<'e, str>, InputError> {
        let value = self.attribute(element, name)?.filter(|value| !value.is_empty());
        value.ok_or_else(|| self.error(format!("this element has no `{name}`; add it")))
    }

    fn start(&mut self, element: &BytesStart) -> Result<(), InputError> {
        if self.open.len() == MAX_DEPTH {
            return Err(self.error(format!("elements are nested deeper than the limit of {MAX_DEPTH}")));
        }
        let opened = match (self.open.last().copied(), element.local_name().into_inner()) {
            (None, "graphml") => Open::Root,
            (None, other) => {
                return Err(
                    self.error(format!("this XML is {}, not GraphML; export it as that", quote(other)))
                );
            }
            (Some(Open::Root), "key") => Open::Key(self.declare(element)?),
            (Some(Open::Key(key)), "default") => Open::Default(key),
            (Some(Open::Root), "graph") if self.default.is_none() => {
                self.default = Some(self.way(element, "edgedefault")?.unwrap_or(Way::Both));
                Open::Graph
            }
            (Some(Open::Root | Open::Item(..)), "graph") | (Some(Open::Graph), "hyperedge") => {
                return Err(self.error(
                    "a second graph, a nested one or a hyperedge is not read; export one plain graph",
                ));
            }
            (Some(Open::Graph), "node") => {
                self.name(element, &["id"]).map(|()| Open::Item(NODE, self.line))?
            }
            (Some(Open::Graph), "edge") => {
                self.name(element, &["source", "target"])?;
                let way = self.way(element, "directed")?.or(self.default).unwrap_or(Way::Both);
                self.text.fits(room::push(&mut self.ways, way))?;
                Open::Item(EDGE, self.line)
            }
            (Some(Open::Item(kind, _)), "data") => {
                let id = self.needed(element, "key")?;
                let key = self.key_of.get(&*id).and_then(|keys| keys[kind]);
                let key = key.ok_or_else(|| {
                    self.error(format!("the key {} is not declared for this; add it", quote(&id)))
                })?;
                self.keys[key].value = Some(String::new());
                Open::Data(key)
            }
            _ => Open::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn declare(&mut self, element: &BytesStart) -> Result<usize, InputError> {
        if self.keys.len() == MAX_KEYS || self.default.is_some() {
            return Err(
                self.error(format!("this key comes after the graph, or past the limit of {MAX_KEYS}"))
            );
        }
        let id = self.needed(element, "id")?.into_owned();
        let is_drawing = self.attribute(element, "yfiles.type")?.is_some();
        let name = self.attribute(element, "attr.name")?.map(Cow::into_owned);
        let name = name.unwrap_or_else(|| if is_drawing { String::new() } else { id.clone() });
        let domain = self.attribute(element, "for")?.unwrap_or("all".into());
        // NetworkX declares a key for each type of value, so one name may have several. The first takes all its values.
        let (own, mut takers, mut columns) = (self.keys.len(), [None; 2], [None, None]);
        for kind in
            [EDGE, NODE].into_iter().filter(|&kind| domain == ["edge", "node"][kind] || domain == "all")
        {
            let first = self.keys.iter().position(|key| key.name == name && key.columns[kind].is_some());
            takers[kind] = first.or(Some(own));
            let what = || format!("the value of {}", quote(&name));
            columns[kind] = first.is_none().then(|| Numbers::new(self.text, b',', what(), Writing::WithUnit));
        }
        self.keys.push(Key { name, default: String::new(), value: None, columns });
        self.key_of.insert(id, takers);
        Ok(self.keys.len() - 1)
    }

    fn way(&self, element: &BytesStart, attribute: &str) -> Result<Option<Way>, InputError> {
        match self.attribute(element, attribute)?.as_deref() {
            None => Ok(None),
            Some("directed" | "true" | "1") => Ok(Some(Way::Forward)),
            Some("undirected" | "false" | "0") => Ok(Some(Way::Both)),
            Some(other) => {
                Err(self.error(format!("{} is no value for `{attribute}`; correct it", quote(other))))
            }
        }
    }

    fn name(&mut self, element: &BytesStart, attributes: &[&str]) -> Result<(), InputError> {
        attributes.iter().try_for_each(|attribute| {
            let name = self.needed(element, attribute)?;
            self.names.push(&name);
            self.text.fits(room::push(&mut self.are_ends, attributes.len() == 2))
        })
    }

    fn content(&mut self, content: &str) {
        match self.open.last() {
            Some(&Open::Default(key)) => self.keys[key].default.push_str(content),
            Some(&Open::Data(key)) => self.keys[key].value.get_or_insert_default().push_str(content),
            _ => {}
        }
    }

    fn end(&mut self) {
        let Some(Open::Item(kind, line)) = self.open.pop() else { return };
        for Key { default, value, columns, .. } in &mut self.keys {
            let value = value.take();
            columns[kind]
                .iter_mut()
                .for_each(|numbers| numbers.push(value.as_ref().unwrap_or(default).trim(), line));
        }
    }

    fn finish(self, reading: &Reading) -> Result<GraphFile, InputError> {
        let Self { text, keys, default, ways, names, are_ends, .. } = self;
        let (names, indices) = similar::settle(text, names, "nodes")?;
        if indices.is_empty() {
            return Err(text.error("there is no node; a graph needs at least one"));
        }
        let mut graph = GraphFile::new(&text.name, 0, default == Some(Way::Forward));
        let mut nodes = Vec::new();
        for (index, is_end) in indices.into_iter().zip(are_ends) {
            let ends =
                if graph.tails.len() == graph.heads.len() { &mut graph.tails } else { &mut graph.heads };
            text.fits(room::push(if is_end { ends } else { &mut nodes }, index))?;
        }
        graph.nodes = names.into();

        let mut columns: [Vec<(String, Numbers)>; 2] = Default::default();
        for key in keys.into_iter().filter(|key| !key.name.is_empty()) {
            for (columns, numbers) in columns.iter_mut().zip(key.columns) {
                let is_used = |numbers: &Numbers| numbers.numeric + numbers.worded > 0;
                columns.extend(numbers.filter(is_used).map(|numbers| (key.name.clone(), numbers)));
            }
        }
        let [of_edges, of_nodes] = columns;
        let draft = |(place, (heading, numbers))| Draft { heading, place: usize::MAX / 2 + place, numbers };
        let drafts = of_edges.into_iter().enumerate().map(draft).collect();
        let mut graph = edges::finish(text, graph, (drafts, None), Some(ways), reading)?;
        by_node(text, &mut graph, of_nodes, &nodes).map(|()| graph)
    }
}

/// Gives the graph the columns and the places of the `nodes` that are declared.
fn by_node(
    text: &Text,
    graph: &mut GraphFile,
    columns: Vec<(String, Numbers)>,
    nodes: &[u32],
) -> Result<(), InputError> {
    let mut axes: [Vec<_>; 5] = Default::default();
    for (name, numbers) in columns {
        if let Some(axis) = coordinates::axis(&name) {
            axes[axis] = numbers.optional().unwrap_or_default();
        } else if let Some(mut draft) = NodeDraft::new(text, b',', &name, 0) {
            draft.numbers = numbers;
            draft.store(text, graph, nodes.iter().copied())?;
        } else {
            graph.unused.push(name);
        }
    }
    let [latitudes, longitudes, xs, ys, _] = axes;
    let is_geographic = !latitudes.is_empty() && !longitudes.is_empty();
    let (firsts, seconds) = if is_geographic { (latitudes, longitudes) } else { (xs, ys) };
    let mut found = Places::new();
    for ((&node, first), second) in nodes.iter().zip(firsts).zip(seconds) {
        found.resize(graph.nodes.len(), None);
        found[node as usize] = first.zip(second).map(|(first, second)| [first.to_f64(), second.to_f64()]);
    }
    if is_geographic {
        places::project(&mut found);
    }
    graph.places = found;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    const KEYS: &str = r#"<key id="w" for="edge" attr.name="length" attr.type="long"/>
<key id="v" for="edge" attr.name="length" attr.type="double"/><key id="y" for="edge" yfiles.type="edgegraphics"/>
<key id="t" for="all" attr.name="toll"><default>7</default></key>
<key id="lat" for="node" attr.name="lat"/><key id="lon" for="node" attr.name="lon"/><key id="p" for="node" attr.name="prize"/>"#;

    fn file(default: &str, content: &str) -> String {
        format!(
            "<?xml version='1.0'?>\n<graphml>{KEYS}\n<graph edgedefault='{default}'>\n{content}</graph></graphml>"
        )
    }

    #[test]
    fn keys_are_columns() {
        let graph = read(&file(
            "undirected",
            r#"<node id="alone"><data key="lat">0</data><data key="lon">5</data><data key="p">2</data></node>
            <edge source="R&amp;D" target="Zoe&#776;"><data key="w"> 2 </data><data key="y"><a>9</a></data></edge>
            <edge source="b" target="R&amp;D"><data key="v"><![CDATA[0.]]>&#53;</data><data key="t">1</data></edge>"#,
        ));
        assert_eq!(
            (graph.directed, graph.nodes.len(), arcs_of(&graph).as_str()),
            (false, 4, "R&D>Zoë:2 b>R&D:0.5")
        );
        assert_eq!(
            (graph.weight_column.as_deref(), graph.column("toll").unwrap().units),
            (Some("length"), &[7, 1][..])
        );
        assert_eq!((graph.places[0], graph.by_node.prize.unwrap()[0]), (Some([5.0, 0.0]), Some(2.into())));
    }

    #[test]
    fn an_edge_may_have_a_direction_of_its_own() {
        let graph = read(&file(
            "directed",
            r#"<edge source="a" target="b" directed="false"/><edge source="b" target="c"/>"#,
        ));
        assert_eq!((graph.directed, arcs_of(&graph).as_str()), (true, "a>b:7 b>c:7 b>a:7"));
    }

    #[test]
    fn names_the_line_and_the_cause() {
        let weighed = "<edge source='a' target='b'><data key='w'>1</data></edge>\n";
        for (content, start) in [
            (format!("{weighed}<edge source='b' target='c'/>"), "f:8: the value of `length` is missing"),
            ("<edge source='a'/>".into(), "f:7: this element has no `target`"),
            ("<node id='a'><data key='w'/></node>".into(), "f:7: the key `w` is not declared"),
            ("<node id='a'><graph/></node>".into(), "f:7: a second graph, a nested one"),
            ("<hyperedge/>".into(), "f:7: a second graph, a nested one or a hyperedge"),
            ("<node id='&own;'/>".into(), "f:7: this is not sound XML"),
            ("<a>".repeat(200), "f:7: elements are nested deeper than the limit of 100"),
            (String::new(), "f: there is no node"),
        ] {
            refused(&file("directed", &content), start);
        }
        refused("<?xml version='1.0'?><gexf/>", "f:1: this XML is `gexf`, not GraphML");
        let whole = file("directed", weighed);
        (5..whole.len()).for_each(|cut| refused(&whole[..cut], "f"));
    }
}
