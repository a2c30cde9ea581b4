//! Measures how late the library can be for a time limit, on large models of every constraint.
//!
//! `cargo bench -p secateur-micro --bench stop` prints a Markdown table. After `--`, patterns pick rows by their names,
//! which are `case/graph/call`. `SIZE` sets the nodes, the square of an even number, and `LIMIT` the milliseconds.

#[path = "../common/cases.rs"]
mod cases;
mod clock;
#[path = "../common/model.rs"]
mod model;
mod more;

use std::time::Duration;

use secateur::Outcome;

use model::{Build, Model};

type Result<T = ()> = std::result::Result<T, secateur::Error>;
type Call = fn(&mut Model) -> Result<Outcome>;

const CALLS: [(&str, Call); 4] = [
    ("propagate", Model::settle),
    ("solve", |model| model.solver.solve([])),
    ("learn", |model| {
        model.solver.set_option("search.learning", 2)?;
        model.solver.set_option("search.proposals", 0)?;
        model.solver.solve([])
    }),
    ("minimize", |model| model.solver.minimize(model.limits[0].0, [])),
];

struct Bench {
    patterns: Vec<String>,
    size: u32,
    limit: Duration,
}

impl Bench {
    fn picks(&self, name: &str) -> bool {
        self.patterns.is_empty() || self.patterns.iter().any(|pattern| name.contains(pattern))
    }

    fn row(&self, name: &str, sealing: Duration, call: impl FnOnce() -> Result<Outcome>) {
        let (outcome, [gap, ending]) = clock::watch(self.limit, call);
        let [sealing, gap, ending] = [sealing, gap, ending].map(|time| time.as_millis());
        let outcome = outcome.map_or_else(|error| error.to_string(), |outcome| format!("{outcome:?}"));
        println!("| {name} | {sealing} | {gap} | {ending} | {outcome} |");
    }

    fn case(&self, name: &str, size: u32, build: Build) -> Result {
        for (graph, is_scattered) in [("roads", false), ("scattered", true)] {
            for (call_name, call) in CALLS {
                let name = format!("{name}/{graph}/{call_name}");
                if !self.picks(&name) {
                    continue;
                }
                let mut model = stoppable(size);
                model.is_scattered = is_scattered;
                build(&mut model)?;
                if is_scattered && model.arcs.is_empty() || call_name == "minimize" && model.limits.is_empty()
                {
                    break;
                }
                let start = clock::now();
                model.solver.seal()?;
                self.row(&name, clock::now() - start, || call(&mut model));
            }
        }
        Ok(())
    }
}

fn stoppable(size: u32) -> Model {
    let mut model = Model::new(size);
    model.solver.set_stop_callback(Some(&clock::poll));
    model
}

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn main() -> Result {
    let bench = Bench {
        patterns: std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect(),
        size: setting("SIZE", 448 * 448),
        limit: Duration::from_millis(setting("LIMIT", 2000).into()),
    };
    println!("| Row | Sealing, ms | Longest gap, ms | From the stop to the return, ms | Outcome |");
    println!("| --- | --: | --: | --: | --- |");
    for &(name, sizes, _, build) in cases::ALL {
        bench.case(name, if sizes == cases::SQUARED { bench.size.isqrt() } else { bench.size }, build)?;
    }
    for &(name, build) in more::ALL {
        bench.case(name, bench.size, build)?;
    }
    for (name, away, rooms) in more::SCHOOLS.into_iter().filter(|school| bench.picks(school.0)) {
        bench.row(name, Duration::ZERO, more::school(stoppable(bench.size), away, rooms));
    }
    Ok(())
}
