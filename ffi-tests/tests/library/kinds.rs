//! Each argument that takes handles refuses those of the other kinds. The calls are made from the header, so a new
//! function is tested too.

use std::fs;
use std::path::Path;

use crate::harness;
use crate::tools::Library::Static;
use crate::tools::{SCRATCH, source};

/// The kinds of handle: a type of the header, and its name in `kinds.h`.
const KINDS: [(&str, &str); 3] =
    [("secateur_literal", "LITERAL"), ("secateur_integer_id", "INTEGER"), ("secateur_graph_id", "GRAPH")];

/// A parameter, such as `const int64_t *` and `weights`.
struct Parameter<'a> {
    of_type: &'a str,
    name: &'a str,
}

impl Parameter<'_> {
    /// The kinds of handle that can be passed in it. A fact can hold two.
    fn kinds(&self, function: &str) -> Vec<&'static str> {
        let is_input = self.of_type.starts_with("const ")
            || !self.of_type.ends_with('*')
            || function == "secateur_minimal_core";
        match self.item() {
            _ if !is_input => vec![],
            "secateur_fact" | "secateur_part" => vec!["LITERAL", "INTEGER"],
            item => KINDS.iter().filter(|kind| kind.0 == item).map(|kind| kind.1).collect(),
        }
    }

    fn item(&self) -> &str {
        self.of_type.trim_start_matches("const ").trim_end_matches([' ', '*'])
    }

    /// An argument that ends in `handle`, where one of `kind` is needed. An array has a right one before it.
    fn holding(&self, kind: &str, handle: &str) -> String {
        let item = self.item();
        let [right, last] = [&format!("first[{kind}]"), handle].map(|handle| match item {
            "secateur_fact" => format!("fact_on({kind}, {handle})"),
            "secateur_part" => format!("{{fact_on({kind}, {handle}), 0, 0}}"),
            _ => format!("({item}){handle}"),
        });
        match self.name {
            _ if !self.of_type.ends_with('*') => last,
            "objective" => format!("({item}[]){{{last}}}"),
            _ => format!("({item}[]){{{right}, {last}}}"),
        }
    }

    /// An argument that passes the checks of the C layer. Every array has two items.
    fn harmless(&self, function: &str) -> String {
        match (self.kinds(function).first(), self.item()) {
            (Some(kind), _) => self.holding(kind, &format!("first[{kind}]")),
            (_, "secateur_solver") => "solver".into(),
            (_, "secateur_scope") => "scope".into(),
            (_, "secateur_propagate_callback") => "misuse_scope".into(),
            _ if self.of_type.ends_with('*') => "ZEROS".into(),
            (_, "size_t") => "2".into(),
            _ => "0".into(),
        }
    }
}

/// The header's functions, each with its list of parameters.
fn functions(header: &str) -> impl Iterator<Item = (&str, Vec<Parameter<'_>>)> {
    header.split("\nsecateur_status ").skip(1).map(|rest| {
        let (name, rest) = rest.split_once('(').unwrap();
        let parameters = rest.split_once(')').unwrap().0.split(',').map(|text| {
            let (of_type, name) = text.split_at(text.rfind([' ', '*']).unwrap() + 1);
            Parameter { of_type: of_type.trim(), name }
        });
        (name, parameters.collect())
    })
}

#[test]
fn every_argument_refuses_the_wrong_kind_of_handle() {
    let header = fs::read_to_string(source("include/secateur.h")).unwrap();
    let mut calls = Vec::new();
    for (function, parameters) in functions(&header) {
        for (place, parameter) in parameters.iter().enumerate() {
            for kind in parameter.kinds(function) {
                let mut arguments = Vec::from_iter(parameters.iter().map(|each| each.harmless(function)));
                arguments[place] = parameter.holding(kind, "wrong");
                let name = if parameter.item() == "secateur_fact" { "subject" } else { parameter.name };
                let caller = match parameters[0].item() {
                    "secateur_solver" => "SOLVER",
                    "secateur_scope" => "SCOPE",
                    _ => "ALONE",
                };
                calls.push(format!(
                    "CALL({caller}, {kind}, \"{name}\", {function}({}));\n",
                    arguments.join(", ")
                ));
            }
        }
    }
    assert!(calls.len() > 100, "{calls:?}");
    let program = Path::new(SCRATCH).join("kinds.c");
    let calls = calls.concat();
    let body = format!("static void each_call(secateur_scope *scope) {{\n{calls}}}\n");
    fs::write(&program, format!("#include {:?}\n{body}", harness("kinds.h"))).unwrap();
    Static.link(&program, &["-O0"]).run();
}
