//! Measures each filter's reasons against its fallback. `--nocapture` shows the table of `docs/performance.md`.

mod models;

use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;
use std::{format, println};

use crate::engine::{Effort, Engine};
use crate::graph::Random;
use crate::store::{Fact, Halt, Integer, Literal};

/// The decisions on one model, and the conflicts after which a dive starts again from the root.
const DECISIONS: u32 = 400;
const CONFLICTS_A_DIVE: u32 = 6;

/// These only guide the search, or deduce at the root alone.
const SILENT: &[&str] = &[];

/// The filters whose mean reason may pass a quarter of their mean fallback, and why.
const EXCUSED: &[(&str, &str)] = &[];

/// For each filter: its reasons, their premises, those of their fallbacks, and the reasons that fell back.
type Table = BTreeMap<String, [u64; 4]>;

/// A pass that is made of closures goes by the first of them.
fn short_name(name: &str) -> String {
    let name =
        name.split_once("count::Pass<").and_then(|(_, closures)| closures.split(',').next()).unwrap_or(name);
    let noise = ["secateur::", "filters::", "::{{closure}}", "<'_>", "'_, "];
    noise.iter().fold(name.into(), |name: String, noise| name.replace(noise, ""))
}

/// Either side of any open Boolean, or either half of any integer that is not fixed.
fn decision(engine: &Engine, integers: &[Integer], random: &mut Random) -> Option<Fact> {
    let store = &engine.store;
    let literals = (0..store.booleans()).map(|boolean| Literal::new(boolean, true));
    let halves = integers.iter().filter(|&&integer| !store.is_fixed(integer));
    let halves = halves.map(|&integer| Fact::AtMost(integer, (store.min(integer) + store.max(integer)) >> 1));
    let mut open: Vec<_> = halves.collect();
    if open.is_empty() {
        open.extend(literals.filter(|&literal| store.is_open(literal)).map(Fact::from));
    }
    let fact = *open.get(random.below(open.len() as u32) as usize)?;
    if random.below(2) == 0 { Some(fact) } else { fact.negated() }
}

/// Opens a level for a fact. Explains the conflict, and one deduction of each kind of filter. Returns whether all is well.
fn descend(
    engine: &mut Engine,
    fact: Fact,
    names: &[String],
    random: &mut Random,
    table: &mut Table,
) -> bool {
    engine.push().unwrap();
    engine.assign(fact);
    let halt = engine.propagate(Effort::Full, &mut |_| false).err();
    assert_ne!(halt, Some(Halt::OutOfMemory));
    let mut deductions = BTreeMap::<_, Vec<_>>::new();
    for place in engine.store.level_start..engine.store.now() {
        let filter = engine.store.entry(place).1.filter;
        if let Some(name) = names.get(filter as usize) {
            deductions.entry(name).or_default().push((filter, Some(place)));
        }
    }
    let sample = deductions.into_values().map(|all| all[random.below(all.len() as u32) as usize]);
    for (filter, subject) in sample.chain(halt.map(|_| (engine.store.conflict.cause.filter, None))) {
        if let Some(name) = names.get(filter as usize) {
            let ([size, scope, fell], row) =
                (engine.reason_sizes(filter, subject), table.get_mut(name).unwrap());
            *row = [row[0] + 1, row[1] + size, row[2] + scope, row[3] + fell];
        }
    }
    halt.is_none()
}

/// Decides at random. After a conflict it takes the other side of the latest decision that has one left.
fn dive(engine: &mut Engine, integers: &[Integer], random: &mut Random, table: &mut Table) {
    let names: Vec<_> = engine.filter_names().map(short_name).collect();
    names.iter().for_each(|name| _ = table.entry(name.clone()).or_default());
    let (mut untried, mut conflicts, mut is_well) = (Vec::<Option<Fact>>::new(), 0, true);
    for _ in 0..std::env::var("D").map_or(DECISIONS, |d| d.parse().unwrap()) {
        let mut next =
            decision(engine, integers, random).filter(|_| is_well).map(|fact| (fact, fact.negated()));
        if next.is_none() {
            conflicts += 1;
            let level =
                untried.iter().rposition(Option::is_some).filter(|_| conflicts % CONFLICTS_A_DIVE > 0);
            next = level.and_then(|level| Some((untried[level]?, None)));
            untried.truncate(level.unwrap_or(0));
            engine.pop_to(untried.len() as u32, drop);
        }
        is_well = next.is_none_or(|(fact, other)| {
            untried.push(other);
            descend(engine, fact, &names, random, table)
        });
    }
}

#[test]
fn reasons_are_a_quarter_of_the_fallback_at_most() {
    let mut table = Table::new();
    for (seed, &(name, build)) in (0..).zip(models::ALL) {
        let t = std::time::Instant::now(); //TMP
        let mut model = models::Model::new(seed);
        build(&mut model).and_then(|()| model.seal()).unwrap_or_else(|error| panic!("{name}: {error}"));
        let engine = model.solver.sealed_mut().unwrap().hand_over();
        assert!(engine.propagate(Effort::Full, &mut |_| false).is_ok(), "{name} fails at the root");
        let before = table.clone(); //TMP
        dive(engine, &model.decided, &mut model.random, &mut table);
        println!(
            "{name} {:?} work {} {}",
            t.elapsed(),
            engine.store.work,
            table
                .iter()
                .map(|(n, r)| (
                    n,
                    core::array::from_fn::<u64, 4, _>(|i| r[i] - before.get(n).map_or(0, |b| b[i]))
                ))
                .filter(|r| r.1[0] > 0)
                .map(|(n, r)| format!("\n    {n} {} {}/{} f{}", r[0], r[1] / r[0], r[2] / r[0], r[3]))
                .collect::<String>()
        ); //TMP
    }
    println!("| Filter | Reasons | Mean size | Mean fallback | Ratio | Fell back |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let mut faults = Vec::new();
    for (name, &[count, size, scope, fell]) in &table {
        let is_silent = SILENT.contains(&&name[..]);
        if is_silent != (count == 0) {
            faults.push(format!("{name} has {count} reasons"));
        }
        if count > 0 {
            let mean = |total| total as f64 / count as f64;
            let (ratio, share) = (mean(size) / mean(scope), 100.0 * mean(fell));
            println!(
                "| `{name}` | {count} | {:.1} | {:.1} | {ratio:.3} | {share:.0}% |",
                mean(size),
                mean(scope)
            );
            if 4 * size > scope && !EXCUSED.iter().any(|excused| excused.0 == name) {
                faults.push(format!("{name} has a ratio of {ratio:.3}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
