//! Times what a host solver pays for one decision: push, assign, propagate, read the deductions, pop.
//!
//! `cargo bench -p secateur-micro --bench cycle` runs all and ends with a Markdown table. After `--`, a pattern picks
//! benchmarks by their names, which are `case/size/effort`.

#[path = "../common/cases.rs"]
mod cases;
mod host;
#[path = "../common/model.rs"]
mod model;

use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode};

use host::Host;

type Result<T = ()> = std::result::Result<T, secateur::Error>;

/// All cycles of one benchmark, those of the warm-up included.
#[derive(Default)]
struct Tally {
    cycles: u64,
    changes: usize,
    time: Duration,
}

impl Tally {
    fn cells(&self) -> String {
        let cycles = self.cycles as f64;
        match self.cycles {
            0 => "| | ".into(),
            _ => format!(
                "| {:.2} | {:.1} ",
                self.time.as_secs_f64() * 1e6 / cycles,
                self.changes as f64 / cycles
            ),
        }
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    let mut rows = String::new();
    for &(name, sizes, efforts, build) in cases::ALL {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        for size in sizes {
            let (mut host, mut tallies) = (None, <[Tally; 2]>::default());
            for (&effort, tally) in efforts.iter().zip(&mut tallies) {
                group.bench_function(BenchmarkId::new(size.to_string(), format!("{effort:?}")), |bencher| {
                    // Built here, so that a benchmark that is not picked costs nothing.
                    let host = host.get_or_insert_with(|| Host::new(size, build).expect(name));
                    bencher.iter_custom(|cycles| {
                        let start = Instant::now();
                        tally.changes += (0..cycles).map(|_| host.cycle(effort).expect(name)).sum::<usize>();
                        let time = start.elapsed();
                        tally.cycles += cycles;
                        tally.time += time;
                        time
                    });
                });
            }
            if host.is_some() {
                rows += &format!("| {name} | {size} {}{}|\n", tallies[0].cells(), tallies[1].cells());
            }
        }
    }
    criterion.final_summary();
    if !rows.is_empty() {
        println!("| Constraint | Size | Full, µs a cycle | Changes | Adaptive, µs a cycle | Changes |");
        print!("| --- | ---: | ---: | ---: | ---: | ---: |\n{rows}");
    }
}
