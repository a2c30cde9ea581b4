//! The worst case of a model with given counts, from samples of its calls.
//!
//! A call's memory may depend on the extent of its graph in any way, since a sample has the true one. In the length of a
//! list it must be linear, but for padding, since that is extrapolated from two short ones.

use super::abridged::LONGEST;
use super::sample::{Args, On, Sample};
use super::usage::Usage;
use super::{Count, samples};
use crate::arena::{Carver, List};
use crate::engine::{Clauses, Installer, Needs, Uses};
use crate::propagators::switch;
use crate::search::branching::switches;
use crate::solver::Direction::{Directed, Undirected};
use crate::solver::error::ErrorKind::{BadArgument, BadHandle};
use crate::solver::error::Result;
use crate::solver::sections::{Saved, Section, Sections};
use crate::store::{Fact, Graph, Literal};
use crate::structure::{Posted, Visit};

/// The lists that a constraint on a graph may be fused with.
const SURROUNDINGS: [&str; 5] = ["weight", "linear", "terms", "degrees", "values"];

/// The counts without all that a shape may be fused with.
fn bare(count: Count) -> impl Fn(&str) -> usize {
    move |key| {
        if SURROUNDINGS.contains(&key) || ["degree_limits", "precedences"].contains(&key) {
            0
        } else {
            count(key)
        }
    }
}

/// The shorter of the two lists. One item is often a special case.
const SHORT: usize = 2;

/// After so many more items, the padding of every array repeats. Whole records take a multiple of four bytes.
fn period(key: &str) -> usize {
    if ["weight", "linear", "paths.count"].contains(&key) { 4 } else { LONGEST - SHORT }
}

/// What the calls of one key take.
#[derive(Clone, Copy, Default)]
pub struct Price {
    pub each: Usage,
    /// The items that are counted over all calls.
    pub items: Usage,
    /// The `passed_values`, which are counted over all keys.
    passed: Usage,
}

impl Price {
    fn max(self, other: Self) -> Self {
        let Self { each, items, passed } = self;
        Self { each: each.max(other.each), items: items.max(other.items), passed: passed.max(other.passed) }
    }
}

/// Extends a sample to the true lengths of its lists. A call that is refused takes nothing.
fn extrapolate(sample: &Sample, args: Args) -> Result<Price> {
    let (mut lengths, mut counts, mut lists) = ([("", 0); 12], [0; 12], 0);
    let [nodes, arcs] = match args.measure(sample) {
        Err(error) if matches!(error.kind(), BadArgument | BadHandle) => return Ok(Price::default()),
        without_lists => without_lists?.1,
    };
    let around = SURROUNDINGS.into_iter().filter(|_| sample.0 != On::Nothing);
    let count = |key| (args.count)(key).saturating_mul(if key == "degrees" { nodes } else { 1 });
    let own = sample.keys().skip(1);
    let is_total = |list: usize| sample.keys().nth(1 + list).is_some_and(|key| !key.contains('.'));
    for (key, count) in
        own.chain(around).map(|key| (key, count(key))).chain([("nodes", nodes), ("arcs", arcs)])
    {
        let rest = count.min(SHORT + count.saturating_sub(SHORT) % period(key));
        lengths[lists] = (key, if is_total(lists) { count.min(SHORT) } else { rest });
        (counts[lists], lists) = (count, lists + 1);
    }
    let with = |list: usize, len| {
        let mut lengths = lengths;
        lengths[list].1 = len;
        Args { lengths: &lengths, ..args }.measure(sample).map(|measured| measured.0)
    };
    let base = with(0, lengths[0].1)?;
    let mut cost = Price { each: base, ..Price::default() };
    for (list, ((key, len), count)) in lengths.into_iter().zip(counts).enumerate() {
        if count == 0 || count == len && !is_total(list) {
            continue;
        }
        let growth = with(list, SHORT + period(key))?.growth(with(list, SHORT)?);
        if !is_total(list) {
            cost.each = cost.each.plus(growth, (count - len) / period(key));
            continue;
        }
        // A call is charged without its items, at the length that is padded most.
        let (item, mut bare) = (growth.per(period(key)), Usage::default());
        for len in 1..LONGEST {
            bare = bare.max(cost.each.plus(with(list, len)?, 1).minus(base.plus(item, len)));
        }
        cost.each = bare.with_scratch_of(bare.max(cost.each).plus(item, count));
        let items = if key == "passed_values" { &mut cost.passed } else { &mut cost.items };
        *items = items.plus(item, count);
    }
    Ok(cost)
}

pub struct Estimate<'c> {
    pub usage: Usage,
    passed: Usage,
    pub args: Args<'c>,
}

impl<'c> Estimate<'c> {
    /// The most that a call takes on any graph that the counts allow.
    pub fn cost(&self, sample: &Sample, count: Count, after: Option<&Sample>) -> Result<Price> {
        let (arcs, any) = (count("arcs"), sample.0 == On::Nothing);
        let undirected = !any && (count("directed") == 0 || count("undirected") > 0);
        let directed = any || count("undirected") == 0 || count("directed") > 0;
        let oriented = undirected && count("orientation") > 0;
        let kinds = [(Directed, arcs), (Undirected, arcs), (Directed, 2 * arcs)];
        let mut most = Price::default();
        for (kind, _) in kinds.into_iter().zip([directed, undirected, oriented]).filter(|it| it.1) {
            let is_shaped = sample.0 == On::GraphAsShape || after.is_some_and(|it| it.0 == On::GraphAsShape);
            for visit in [Visit::All, Visit::Chosen].into_iter().take(1 + usize::from(is_shaped)) {
                most = most.max(extrapolate(sample, Args { count, kind, visit, after, ..self.args })?);
            }
        }
        Ok(most)
    }

    /// What a shape takes more than on a bare graph.
    fn fused(&self, shape: &Sample, count: Count) -> Result<Usage> {
        let all = self.cost(shape, count, None)?.each;
        Ok(all.minus(self.cost(shape, &bare(count), None)?.each).with_scratch_of(all))
    }

    pub fn add(&mut self, cost: Price, calls: usize) {
        self.usage.add(cost.each, calls);
        self.usage.add(cost.items.with_scratch_of(cost.each), 1);
        self.passed = self.passed.max(cost.passed.with_scratch_of(cost.each));
    }

    pub fn worst_case(count: Count<'c>, uses: Uses, has_integers: bool) -> Result<Usage> {
        let (graph, kind) = (Graph(0), (Directed, 0));
        let args =
            Args { count, uses, has_integers, lengths: &[], graph, kind, visit: Visit::All, after: None };
        let mut estimate = Self { usage: Usage::default(), passed: Usage::default(), args };
        samples().try_for_each(|sample| estimate.calls(sample))?;
        estimate.timetable_search()?;
        estimate.usage.add(estimate.passed, 1);
        // What one key makes possible may have the calls of another take more.
        let Usage { census, objectives, .. } = estimate.usage;
        if census.integers > 0 && !has_integers || objectives && !uses.objectives {
            return Self::worst_case(count, Uses { objectives, ..uses }, true);
        }
        estimate.sections(count("only_if"));
        Ok(estimate.usage)
    }

    /// Adds all calls of one key.
    fn calls(&mut self, sample: &Sample) -> Result {
        let count = self.args.count;
        // Each path of a network is a graph with a shape.
        let layers = count("paths").saturating_mul(count("paths.count").max(1));
        let made = |sample: &Sample| {
            count(sample.key()).saturating_add(if sample.key() == "path" { layers } else { 0 })
        };
        let all = |on| samples().filter(move |sample| sample.0 == on && made(sample) > 0);
        let sum = |on| all(on).map(made).fold(0, usize::saturating_add);
        let after_any = |on| {
            all(on).try_fold(Price::default(), |most, it| {
                self.cost(sample, count, Some(it)).map(|it| most.max(it))
            })
        };
        let calls = count(sample.key());
        match sample.0 {
            On::Shape => {
                let shapes = calls.saturating_add(sum(On::Orientation)).min(sum(On::GraphAsShape));
                if shapes == 0 || count("directed") > 0 {
                    return Ok(());
                }
                let mut most = after_any(On::GraphAsShape)?;
                // One that the caller has asked for may have surroundings of its own.
                let oriented = |key: &str| match key {
                    "arcs" => 2 * count(key),
                    "directed" | "undirected" => usize::from(key == "directed"),
                    _ => count(key),
                };
                for shape in all(On::GraphAsShape).filter(|_| calls > 0) {
                    let mut cost = self.cost(sample, &bare(count), Some(shape))?;
                    cost.each.add(self.fused(shape, &oriented)?, 1);
                    most = most.max(cost);
                }
                self.add(most, shapes);
            }
            _ if made(sample) == 0 => {}
            On::Orientation => self.add(after_any(On::GraphAsShape)?, calls),
            On::GraphOnce => {
                // Each section may begin anew.
                let graphs = layers.saturating_add(count("graph") + count("generate") + count("orientation"));
                let firsts = graphs.saturating_mul(1 + count("only_if")).min(calls);
                let first = after_any(On::GraphOnce)?.max(self.cost(sample, count, None)?);
                self.add(self.cost(sample, count, Some(sample))?, calls - firsts);
                self.add(first, firsts);
            }
            _ => {
                self.add(self.cost(sample, count, None)?, calls);
                if made(sample) > calls {
                    // The sample of `paths` has them bare.
                    self.usage.add(self.fused(sample, count)?, layers);
                }
            }
        }
        Ok(())
    }

    /// Adds what switches take. The counts do not tell which calls are in a section, so all are taken to be.
    fn sections(&mut self, sections: usize) {
        if sections == 0 {
            return;
        }
        let (Usage { bytes, graphs, constraints, clauses, census, .. }, literal) =
            (&mut self.usage, Literal(0));
        let amendments = constraints.saturating_add((self.args.count)("condition"));
        let views = Carver::size_of::<(Graph, Posted)>(1)
            .saturating_mul(sections.saturating_mul(*graphs).min(amendments));
        let lists = List::<Section>::bytes(sections).saturating_add(List::<Saved>::bytes(*graphs));
        // A clause gets the switch as one more fact, and one of a single fact then takes words at all.
        census.clause_words =
            census.clause_words.saturating_add(clauses.saturating_mul(Clauses::words(1, 2, 1)));
        let facts = Carver::size_of::<Fact>(1).saturating_mul(*clauses);
        *bytes = [Carver::size_of::<Sections>(1), views, lists, facts]
            .into_iter()
            .fold(*bytes, usize::saturating_add);

        let needs = &mut census.needs;
        needs.add(needs.of_switching(sections), 1);
        needs.add(Installer::measure(|into| switch::install_rest(into, literal, 0..0, 0..1)), sections);
        needs.add(Needs { bytes: size_of::<i64>(), bound_changes: 1, ..Needs::default() }, census.integers);
        needs.add(Installer::measure(|into| switches::install(into, sections, |_| literal)), 1);
    }
}
