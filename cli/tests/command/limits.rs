//! Runs that are cut short. No test depends on how fast the machine is.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Folder, Run, VALLEY, complete, ids, without_stats};

/// A subset-sum problem: each leaf takes a free or a costly arc to the root, and the total must reach a
/// target. Solutions are easy to find, and no bound on trees helps to prove the best one.
struct Endless {
    weights: Vec<i64>,
    target: i64,
}

impl Endless {
    const LEAVES: usize = 80;

    fn new() -> Self {
        let mut state = 1u64;
        let mut draw = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 12) as i64
        };
        let weights: Vec<_> = (0..Self::LEAVES).flat_map(|_| [0, 2 * draw()]).collect();
        // The target is odd and the weights are even, so no solution meets it exactly.
        Self { target: (weights.iter().sum::<i64>() / 2) | 1, weights }
    }

    fn file(&self) -> String {
        self.weights.iter().enumerate().map(|(arc, weight)| format!("n{},root,{weight}\n", arc / 2)).collect()
    }

    fn flags(&self) -> String {
        format!("--roots root --limit weight={}.. --minimize --json", self.target)
    }

    #[track_caller]
    fn assert_kept_a_solution(&self, run: &Run, limit: &str) {
        let answer = run.json();
        assert_eq!((run.exit, &answer["status"], &answer["limit"]), (0, &json!("feasible"), &json!(limit)));
        let ids = ids(&answer);
        assert!(ids.iter().map(|id| (id - 1) / 2).eq(0..=Self::LEAVES), "one arc a node: {ids:?}");
        let cost: i64 = ids[..Self::LEAVES].iter().map(|id| self.weights[id - 1]).sum();
        assert_eq!(answer["objective"], cost);
        assert!(cost >= self.target && answer["bound"].as_i64().unwrap() < cost, "{answer}");
    }
}

/// Asserts that a run ended at `limit` with no answer, and returns what it printed.
#[track_caller]
fn unanswered(run: &Run, limit: &str) -> Value {
    let answer = run.json();
    assert_eq!((run.exit, &answer["status"], &answer["limit"]), (3, &json!("unknown"), &json!(limit)));
    assert!(answer.get("arcs").is_none() && answer.get("objective").is_none(), "{answer}");
    answer
}

/// Allows an attempt twice as long each time, until it gets as far as an answer.
fn patiently(limit: &str, attempt: impl Fn(Duration) -> Run) -> Run {
    for doublings in 0..10 {
        let run = attempt(Duration::from_millis(100 << doublings));
        if run.exit != 3 {
            return run;
        }
        unanswered(&run, limit);
    }
    panic!("no attempt found a solution");
}

/// Starts the command on standard input. It gets more comments than a pipe holds, so on return it is
/// reading, and has its handler for Ctrl-C.
fn start_reading(folder: &Folder, arguments: &str, graph: &str) -> Child {
    folder.start(arguments, graph.to_owned() + &"# padding\n".repeat(200_000))
}

fn interrupt(child: &Child) {
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn ctrl_c_keeps_the_best_solution() {
    let (problem, folder) = (Endless::new(), Folder::new(""));
    let run = patiently("interrupt", |wait| {
        let mut child = start_reading(&folder, &format!("tree - {}", problem.flags()), &problem.file());
        drop(child.stdin.take());
        sleep(wait);
        interrupt(&child);
        Run::finish(child)
    });
    problem.assert_kept_a_solution(&run, "interrupt");
}

#[test]
fn ctrl_c_ends_a_wait_for_input() {
    let folder = Folder::new("");
    let mut child = start_reading(&folder, "tree - --any-root --json", VALLEY);
    let _open = child.stdin.take();
    interrupt(&child);
    unanswered(&Run::finish(child), "interrupt");
}

#[test]
fn the_time_limit_keeps_the_best_solution() {
    let problem = Endless::new();
    let folder = Folder::new(problem.file());
    let run = patiently("time", |limit| {
        folder.run(&format!("tree g {} --time-limit {}", problem.flags(), limit.as_secs_f64()))
    });
    problem.assert_kept_a_solution(&run, "time");
    assert_eq!(run.stderr, "", "progress is for terminals");
}

#[test]
fn the_time_limit_covers_reading() {
    let folder = Folder::new("");
    let mut child = folder.start("tree - --any-root --time-limit 0.05 --json", "");
    let _open = child.stdin.take();
    unanswered(&Run::finish(child), "time");
}

#[test]
fn no_time_gives_no_answer() {
    let folder = Folder::new(VALLEY);
    for mode in ["--any", "--minimize", "--count", "--filter"] {
        unanswered(&folder.run(&format!("tree g --roots depot --time-limit 0 --json {mode}")), "time");
    }
    assert_eq!(
        folder.run("tree g --roots depot --any --time-limit 0").stdout,
        "unknown: stopped by the time limit\n"
    );
}

#[test]
fn a_failure_budget_stops_at_the_same_place_each_time() {
    let problem = Endless::new();
    let folder = Folder::new(problem.file());
    let [first, second] =
        [(); 2].map(|()| folder.run(&format!("tree g {} --set budget.failures=500", problem.flags())));
    problem.assert_kept_a_solution(&first, "budget");
    assert_eq!(first.json()["stats"]["failures"], 500);
    assert_eq!(without_stats(first.json()), without_stats(second.json()));
}

#[test]
fn a_count_cut_short_is_no_answer() {
    // There are 20^18 trees.
    let folder = Folder::new(complete(20));
    unanswered(&folder.run("tree g --roots 1 --count --time-limit 0.1 --json"), "time");
    unanswered(&folder.run("tree g --roots 1 --count --set budget.work=10000 --json"), "budget");

    let line = "tree g --roots 1 --count --set budget.decisions=1000";
    let so_far = unanswered(&folder.run(&format!("{line} --json")), "budget")["solutions"].as_u64().unwrap();
    assert!((2..=1001).contains(&so_far), "{so_far}");
    assert_eq!(
        folder.run(line).stdout,
        format!("unknown: at least {so_far} solutions, stopped by the budget\n")
    );
}

#[test]
fn limits_end_all_threads() {
    let problem = Endless::new();
    let folder = Folder::new(problem.file()).with("k20", complete(20));
    let run = folder.run(&format!("tree g {} --threads 3 --set budget.work=22000000", problem.flags()));
    problem.assert_kept_a_solution(&run, "budget");

    let line = "tree k20 --roots 1 --count --threads 3 --json";
    let counted = unanswered(&folder.run(&format!("{line} --set budget.decisions=40000")), "budget");
    let decisions = counted["stats"]["decisions"].as_u64().unwrap();
    assert!((40_000..=3 * 40_000).contains(&decisions), "{counted}");
    assert!((2..=decisions).contains(&counted["solutions"].as_u64().unwrap()), "{counted}");
    unanswered(&folder.run(&format!("{line} --time-limit 0.5")), "time");
    let mut child = start_reading(&folder, "tree - --roots root --count --threads 3 --json", &problem.file());
    drop(child.stdin.take());
    sleep(Duration::from_millis(500));
    interrupt(&child);
    unanswered(&Run::finish(child), "interrupt");
}

#[test]
fn short_memory_never_changes_an_answer() {
    let folder = Folder::new(VALLEY);
    for mode in ["--any", "--minimize", "--count", "--filter"] {
        let line = format!("tree g --roots depot --children ..2 {mode}");
        let full = folder.json(&line);
        let (needed, full) = (full["stats"]["arena_bytes"].as_u64().unwrap(), without_stats(full));
        let run = |cap: &str| folder.run(&format!("{line} --memory {cap} --json"));
        let starved = run("100");
        unanswered(&starved, "memory");
        assert!(starved.stderr.contains("out of memory"), "{starved:?}");
        assert_eq!(without_stats(run("1M").json()), full);
        for cap in (0..needed + needed / 4).step_by(509) {
            let run = run(&cap.to_string());
            let answer = run.json();
            assert!(answer["stats"]["arena_bytes"].as_u64().unwrap() <= cap, "{cap}: {answer}");
            if answer.get("limit").is_none() {
                assert_eq!(without_stats(answer), full, "{line} in {cap} bytes");
            } else if answer["status"] == "feasible" {
                assert_eq!((run.exit, mode, &answer["limit"]), (0, "--minimize", &json!("memory")));
            } else {
                unanswered(&run, "memory");
            }
        }
    }
}

#[test]
fn ctrl_c_ends_an_answer_that_nobody_reads() {
    let folder = Folder::new("Ada,7a,100000\n");
    let mut child = folder.start("timetable g --json", "");
    // The answer is longer than a pipe holds, and has begun.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    interrupt(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}
