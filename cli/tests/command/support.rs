//! Running the command, and reading what it printed.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_secateur");

pub const VALLEY: &str = include_str!("../../../samples/valley.csv");

/// The root of the workspace.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// An undirected DIMACS file with an edge between each two nodes.
pub fn complete(nodes: u32) -> String {
    let edges = (1..=nodes).flat_map(|u| (u + 1..=nodes).map(move |v| format!("e {u} {v}\n")));
    format!("p edge {nodes} {}\n{}", nodes * (nodes - 1) / 2, edges.collect::<String>())
}

/// A temporary folder to run the command in. Its methods split `arguments` at blanks.
pub struct Folder(TempDir);

impl Folder {
    /// A folder that holds `graph` as the file `g`.
    pub fn new(graph: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).with("g", graph)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The command, with all three streams piped.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Starts the command and writes `input` to it. Its standard input stays open.
    pub fn start(&self, arguments: &str, input: impl AsRef<[u8]>) -> Child {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_ref()).unwrap();
        child
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::finish(self.start(arguments, ""))
    }

    /// The text of a run that must answer, and warn of nothing.
    #[track_caller]
    pub fn text(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!((run.exit, run.stderr.as_str()), (0, ""), "{arguments}: {}", run.stdout);
        run.stdout
    }

    /// The same with `--json`.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// The number of solutions, from a count that must be complete.
    #[track_caller]
    pub fn count(&self, arguments: &str) -> usize {
        let answer = self.json(&format!("{arguments} --count"));
        let count = answer["solutions"].as_u64().unwrap();
        assert_eq!(answer["status"], if count == 0 { "infeasible" } else { "feasible" }, "{arguments}");
        count as usize
    }

    /// Asserts that a run is refused, with a message that holds all of `parts`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, parts: &[&str]) {
        let run = self.run(&format!("{arguments} --json"));
        assert_eq!((run.exit, run.stdout.as_str()), (2, ""), "{arguments}: {}", run.stderr);
        for part in parts {
            assert!(run.stderr.contains(part), "{arguments}: no `{part}` in: {}", run.stderr);
        }
    }
}

/// A run that has ended.
#[derive(Debug)]
pub struct Run {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Closes the child's standard input, and waits for it.
    pub fn finish(child: Child) -> Self {
        let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { exit: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")), stdout, stderr }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The arcs of a solution as printed: the number, the start and the end of each.
pub fn arcs(answer: &Value) -> Vec<(usize, &str, &str)> {
    let arcs = answer["arcs"].as_array().unwrap_or_else(|| panic!("no solution in {answer}"));
    arcs.iter()
        .map(|arc| {
            let [from, to] = ["from", "to"].map(|end| arc[end].as_str().unwrap());
            (arc["id"].as_u64().unwrap() as usize, from, to)
        })
        .collect()
}

/// The numbers alone.
pub fn ids(answer: &Value) -> Vec<usize> {
    arcs(answer).into_iter().map(|(id, ..)| id).collect()
}

/// An answer without `stats`, which differs from run to run, nor the columns that it names.
pub fn without_stats(mut answer: Value) -> Value {
    let keys = answer.as_object_mut().unwrap();
    keys.remove("stats").expect("every answer has stats");
    keys.retain(|key, _| key != "weight_column" && key != "ignored_columns");
    answer
}
