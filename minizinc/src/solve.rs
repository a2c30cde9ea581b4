//! One run: the searches, and what they print.

use std::alloc::System;
use std::cell::OnceCell;
use std::io::{Write, stdout};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Once};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use secateur::{Fact, Integer, Outcome, Solver};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::Flags;
use crate::branching::Branching;
use crate::model::{Goal, Model};
use crate::output::Printer;
use crate::post::Poster;
use crate::presolve::presolve;
use crate::read::read;
use crate::set::Set;

/// An objective without a domain that gets this far may have been stopped only by the 64 bits, and is not called optimal.
const ENDLESS: u64 = 1 << 53;

/// What the threads have found together.
#[derive(Default)]
struct Findings {
    solutions: u64,
    objective: Option<i64>,
    /// The best solution, if it is not printed yet.
    unprinted: String,
    is_complete: bool,
}

struct Run<'r> {
    flags: &'r Flags,
    start: Instant,
    is_over: Arc<AtomicBool>,
    findings: Mutex<Findings>,
    signals: Once,
}

pub fn run(flags: &Flags) -> Result<()> {
    let (is_over, findings) = Default::default();
    let run = Run { flags, start: Instant::now(), is_over, findings, signals: Once::new() };
    let model = presolve(read(&flags.file)?);
    let threads =
        if model.goal == Goal::Satisfy && run.wanted(model.goal) > 1 { 1 } else { flags.parallel.max(1) };
    let (run, model) = (&run, &model);
    let statistics = std::thread::scope(|scope| {
        let others =
            Vec::from_iter((1..threads).map(|thread| scope.spawn(move || run.search(model, thread))));
        let own = run.search(model, 0);
        others.into_iter().try_for_each(|other| other.join().expect("no panic").map(drop)).and(own)
    });
    let Findings { solutions, unprinted, is_complete, .. } = &*run.findings.lock().expect("no panic");
    write!(stdout(), "{unprinted}")?;
    let ending = match (is_complete, solutions) {
        (true, 0) => "=====UNSATISFIABLE=====\n",
        (true, _) => "==========\n",
        (false, 0) => "=====UNKNOWN=====\n",
        (false, _) => "",
    };
    Ok(write!(stdout(), "{}{ending}", statistics?)?)
}

impl Run<'_> {
    /// The number of solutions after which to stop.
    fn wanted(&self, goal: Goal) -> u64 {
        match self.flags.number {
            Some(number) if number > 0 => number,
            None if goal == Goal::Satisfy && !self.flags.all => 1,
            _ => u64::MAX,
        }
    }

    /// Takes a solution unless another thread has as good a one.
    fn take(
        &self,
        solver: &Solver,
        printer: &Printer,
        (goal, objective): (Goal, Option<Integer>),
    ) -> Result<()> {
        let (mut findings, value) =
            (self.findings.lock().expect("no panic"), objective.map(|it| solver.value(it)).transpose()?);
        let is_better = value
            .zip(findings.objective)
            .is_none_or(|(new, old)| if let Goal::Minimize(_) = goal { new < old } else { new > old });
        if is_better && findings.solutions < self.wanted(goal) {
            (findings.solutions, findings.objective) = (findings.solutions + 1, value);
            findings.unprinted = printer.solution(solver)?;
            if goal == Goal::Satisfy
                || self.flags.all
                || self.flags.intermediate
                || self.flags.number.is_some()
            {
                write!(stdout(), "{}", std::mem::take(&mut findings.unprinted))?;
            }
        }
        self.is_over.fetch_or(findings.solutions >= self.wanted(goal), Relaxed);
        Ok(())
    }

    /// From the first search on, a signal stops the run, which then prints what it has. Until then it ends the process.
    fn catch_signals(&self) {
        self.signals.call_once(|| {
            for signal in [SIGINT, SIGTERM] {
                signal_hook::flag::register(signal, self.is_over.clone()).expect("it may be caught");
            }
        });
    }

    /// One thread's search, which returns its statistics. Only the first can be held to the annotations.
    fn search(&self, model: &Model, thread: u64) -> Result<String> {
        let result = self.build_and_search(model, thread);
        self.is_over.store(true, Relaxed);
        result
    }

    fn build_and_search(&self, model: &Model, thread: u64) -> Result<String> {
        let (limit, seed) =
            (self.flags.time.map(Duration::from_millis), (self.flags.random as u64).wrapping_add(thread));
        let stop = || self.is_over.load(Relaxed) || limit.is_some_and(|limit| self.start.elapsed() >= limit);
        let branching = OnceCell::new();
        let mut solver = Solver::with_allocator(&System, usize::MAX);
        let mut poster = Poster::post(&mut solver, model)?;
        let printer = Printer::new(&mut poster, model)?;
        let objective = model.goal.objective().map(|term| poster.integer(term)).transpose()?;
        let hints = model.hints.iter().map(|&(term, value)| poster.equals(term, value).map(Fact::from));
        let hints = hints.collect::<Result<Vec<_>>>()?;
        if !model.phases.is_empty() {
            let rule = Branching::new(&mut poster, seed)?;
            let rule = branching.get_or_init(|| rule);
            solver.branching_rule(move |scope| rule.decide(scope))?;
            let is_fixed = thread == 0 && !self.flags.free;
            solver.set_option(if is_fixed { "search.proposals" } else { "search.rule_leads" }, 0)?;
        }
        solver.set_option("seed", seed)?;
        for setting in &self.flags.set {
            let (key, value) = setting.split_once('=').context("--set takes KEY=VALUE")?;
            solver.set_option(key, value.parse()?).with_context(|| format!("--set {setting}"))?;
        }
        solver.seal()?;
        solver.set_hint(hints)?;
        solver.set_stop_callback(Some(&stop));
        self.catch_signals();

        let (built, mut result) = (self.start.elapsed(), Ok(()));
        let mut take = |solver: &Solver| {
            result = self.take(solver, &printer, (model.goal, objective));
            if result.is_err() || stop() { Break(()) } else { Continue(()) }
        };
        let mut outcome = match (model.goal, objective) {
            (Goal::Minimize(_), Some(objective)) => solver.minimize_with(objective, [], &mut take)?,
            (_, Some(objective)) => solver.maximize_with(objective, [], &mut take)?,
            (_, None) => solver.solve([])?,
        };
        while outcome == Outcome::Feasible && take(&solver).is_continue() {
            outcome = solver.next_solution()?;
        }
        result?;
        let mut findings = self.findings.lock().expect("no panic");
        let is_limited = |term| model.bounds(term) != Set::READABLE;
        let is_endless = findings.objective.is_some_and(|it| it.unsigned_abs() > ENDLESS)
            && !model.goal.objective().is_some_and(is_limited);
        findings.is_complete |= matches!(outcome, Outcome::Optimal | Outcome::Infeasible) && !is_endless;
        drop(findings);
        if self.flags.statistics { self.statistics(&solver, model, built) } else { Ok(String::new()) }
    }

    fn statistics(&self, solver: &Solver, model: &Model, built: Duration) -> Result<String> {
        let names = [
            ("nodes", "decisions"),
            ("failures", "failures"),
            ("restarts", "restarts"),
            ("boolVariables", "booleans"),
            ("intVariables", "integers"),
        ];
        let mut figures = names
            .into_iter()
            .map(|(name, key)| Ok((name, solver.statistic(key)?.to_string())))
            .collect::<Result<Vec<_>>>()?;
        let routes = model.circuits().filter_map(|(_, circuit)| circuit.routes.as_ref());
        let (resources, depots) =
            routes.fold((0, 0), |sum, it| (sum.0 + it.resources.len(), sum.1 + it.depots.len()));
        figures.extend([("resources", resources.to_string()), ("depots", depots.to_string())]);
        let findings = self.findings.lock().expect("no panic");
        figures.push(("solutions", findings.solutions.to_string()));
        figures.extend(findings.objective.map(|objective| ("objective", objective.to_string())));
        figures.extend(
            solver.lower_bound().or(solver.upper_bound()).map(|bound| ("objectiveBound", bound.to_string())),
        );
        let times = [("initTime", built), ("solveTime", self.start.elapsed() - built)];
        figures.extend(times.map(|(name, time)| (name, format!("{:.3}", time.as_secs_f64()))));
        let lines = figures.into_iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
        Ok(lines.chain(["%%%mzn-stat-end\n".into()]).collect())
    }
}
