//! Measures each filter's reasons against its fallback. `--nocapture` shows the table of `docs/performance.md`.

mod models;

use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;
use std::{format, println};

use crate::engine::{Effort, Engine};
use crate::graph::Random;
use crate::store::{Fact, Halt, Integer, Literal};

/// A model gets so many decisions, or so much work times its patience.
const DECISIONS: u64 = 3000;
const WORK: u64 = 10_000_000;
/// After so many conflicts a dive starts again from the root.
const CONFLICTS_A_DIVE: u32 = 6;
/// The dives take turns to make a literal true one time in so many.
const ODDS: [u32; 3] = [8, 2, 32];
/// Of the levels where a filter deduces, a model's first so many are sampled, and then one in so many.
const SAMPLING: u32 = 16;

/// The names that start so are of filters that only guide the search, or deduce at the root alone.
const SILENT: &[&str] = &[
    "characteristics::proposal",
    "circuit::proposal",
    "fewest",
    "negotiation",
    "once",
    "smallest",
    "switch::SwitchesFirst",
    "tree::proposal",
];

/// The filters whose mean reason may pass a quarter of their mean fallback.
const EXCUSED: &[&str] = &[
    // The whole scope is a handful of facts.
    "characteristics::invariants::Invariants",
    "comparison::Comparison",
    "domain::Domain",
    "switch::Rest",
    // A total's upper bound is the sum of the arcs that are left, so each removed arc is needed.
    "sum::Sum<sum::terms::Arcs>",
];

/// For each filter: its reasons, their premises, those of their fallbacks, and the reasons that fell back.
type Table = BTreeMap<String, [u64; 4]>;

/// A pass that is made of closures goes by the first of them.
fn short_name(name: &str) -> String {
    let name =
        name.split_once("count::Pass<").and_then(|(_, closures)| closures.split(',').next()).unwrap_or(name);
    let noise = [
        "secateur::",
        "propagators::",
        "graphs::",
        "integers::",
        "engine::",
        "store::fact::",
        "::{{closure}}",
        "<'_>",
        "'_, ",
    ];
    noise.iter().fold(name.into(), |name: String, noise| name.replace(noise, ""))
}

struct Host<'h, 'a> {
    engine: &'h mut Engine<'a>,
    integers: &'h [Integer],
    random: Random,
    /// The kinds of filter, with the levels where each has deduced, and the kind of each filter.
    kinds: Vec<(String, u32)>,
    kind_of: Vec<usize>,
    table: &'h mut Table,
}

impl<'h, 'a> Host<'h, 'a> {
    fn new(
        engine: &'h mut Engine<'a>,
        integers: &'h [Integer],
        random: Random,
        table: &'h mut Table,
    ) -> Self {
        let mut names: Vec<_> = engine.filter_names().collect();
        names.sort_unstable();
        names.dedup();
        let kind_of = engine.filter_names().map(|name| names.binary_search(&name).unwrap()).collect();
        let kinds: Vec<_> = names.into_iter().map(|name| (short_name(name), 0)).collect();
        kinds.iter().for_each(|(name, _)| _ = table.entry(name.clone()).or_default());
        Self { engine, integers, random, kinds, kind_of, table }
    }

    /// Either half of an integer that is not fixed, or else a side of an open Boolean.
    fn decision(&mut self, odds: u32) -> Option<Fact> {
        let (store, random) = (&self.engine.store, &mut self.random);
        let open: Vec<_> = self.integers.iter().filter(|&&integer| !store.is_fixed(integer)).collect();
        if let Some(&&integer) = open.get(random.below(open.len() as u32) as usize) {
            let middle = (store.min(integer) + store.max(integer)) >> 1;
            return Some(
                [Fact::AtMost(integer, middle), Fact::AtLeast(integer, middle + 1)][random.below(2) as usize],
            );
        }
        let mut literals =
            core::iter::repeat_with(|| Literal::new(random.below(store.booleans()), random.below(odds) == 0));
        store.has_open_booleans().then(|| literals.find(|&literal| store.is_open(literal)))?.map(Fact::from)
    }

    /// Opens a level for a fact, and explains the conflict and a sample of the deductions. Returns whether all is well.
    fn descend(&mut self, fact: Fact) -> bool {
        self.engine.push().unwrap();
        self.engine.assign(fact);
        let halt = self.engine.propagate(Effort::Full, &mut |_| false).err();
        assert_ne!(halt, Some(Halt::OutOfMemory));
        let (store, mut deductions) = (&self.engine.store, BTreeMap::<usize, Vec<_>>::new());
        for place in store.level_start..store.now() {
            let filter = store.entry(place).1.propagator;
            if let Some(&kind) = self.kind_of.get(filter as usize) {
                deductions.entry(kind).or_default().push((filter, Some(place)));
            }
        }
        let mut sample = Vec::from_iter(halt.map(|_| (store.conflict.cause.propagator, None)));
        for (kind, all) in deductions {
            let levels = &mut self.kinds[kind].1;
            *levels += 1;
            if *levels < SAMPLING || levels.is_multiple_of(SAMPLING) {
                sample.push(all[self.random.below(all.len() as u32) as usize]);
            }
        }
        for (filter, subject) in sample {
            if let Some(&kind) = self.kind_of.get(filter as usize) {
                let [size, scope, fell] = self.engine.reason_sizes(filter, subject);
                let row = self.table.get_mut(&self.kinds[kind].0).unwrap();
                *row = [row[0] + 1, row[1] + size, row[2] + scope, row[3] + fell];
            }
        }
        halt.is_none()
    }

    /// Decides at random. After a conflict or a solution it turns the latest decision that has a side left.
    fn dive(&mut self, work: u64) {
        let (mut untried, mut conflicts, mut is_well) = (Vec::<Option<Fact>>::new(), 0, true);
        let deadline = self.engine.store.work + work;
        for _ in 0..DECISIONS {
            let odds = ODDS[(conflicts / CONFLICTS_A_DIVE) as usize % ODDS.len()];
            let mut next = self.decision(odds).filter(|_| is_well).map(|fact| (fact, fact.negated()));
            if next.is_none() {
                conflicts += 1;
                let level =
                    untried.iter().rposition(Option::is_some).filter(|_| conflicts % CONFLICTS_A_DIVE > 0);
                next = level.and_then(|level| Some((untried[level]?, None)));
                untried.truncate(level.unwrap_or(0));
                self.engine.pop_to(untried.len() as u32, drop);
            }
            is_well = next.is_none_or(|(fact, other)| {
                untried.push(other);
                self.descend(fact)
            });
            if self.engine.store.work > deadline {
                break;
            }
        }
    }
}

#[test]
fn reasons_are_a_quarter_of_the_fallback_at_most() {
    let mut table = Table::new();
    for (seed, &(name, build)) in (0..).zip(models::ALL) {
        let mut model = models::Model::new(seed);
        build(&mut model).and_then(|()| model.seal()).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(model.solver.propagate(Effort::Full), Ok(crate::Outcome::Consistent), "{name}");
        let work = model.patience * WORK;
        model.solver.write(|state| {
            let engine = state.sealed_mut().unwrap().hand_over();
            Host::new(engine, &model.decided, model.random, &mut table).dive(work);
        });
    }
    println!("| Propagator | Reasons | Mean size | Mean fallback | Ratio | Fell back |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let mut faults = Vec::new();
    for (name, &[count, size, scope, fell]) in &table {
        if SILENT.iter().any(|silent| name.starts_with(silent)) != (count == 0) {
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
            if 4 * size > scope && !EXCUSED.contains(&&name[..]) {
                faults.push(format!("{name} has a ratio of {ratio:.3}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
