//! What the named constraints take: the parts of each one's description, from the lengths of its lists.

use super::descriptions::{install_common, install_own};
use super::distinct::Table;
use super::plan::{DOMAIN, Extent, Plan, add, sample};
use crate::arena::ALIGN;
use crate::engine::{Installer, Needs};
use crate::propagators::graphs::connectivity::Acyclic;
use crate::propagators::integers::element::Lookup;
use crate::store::{GraphVar, MOST_VARIABLES};
use crate::structure::Characteristic::*;
use crate::structure::domain::Domain;
use crate::structure::{ALL, Characteristic, Constraint, Measure, Origin, Posted};

/// One part of a description. Each follows the function of that name in `solver::catalogue`, if there is one.
#[derive(Clone, Copy)]
enum Part {
    Compared,
    Measured(&'static [Characteristic]),
    Integers(usize),
    Comparison,
    /// Over two integers.
    ShortSum,
    /// Over the nodes and an integer.
    NodeSum,
    Tie,
    Permutation,
    Induce,
    Acyclic,
    Lookup,
}

/// The nodes and arcs of a constraint's graph.
#[derive(Clone, Copy)]
enum Pattern {
    /// From the number of variables.
    Of(fn(usize) -> Extent),
    /// With the key that counts the second list.
    Product(&'static str),
    /// With the key that counts the arcs.
    Given(&'static str),
}

const CLIQUE: Pattern = Pattern::Of(|n| [n, n.saturating_mul(n)]);
const VALUES: Part = Part::Measured(&[StrongComponents, Components, Arcs]);
const ARCS: Part = Part::Measured(&[Arcs]);

/// The keys that count a constraint's calls and its variables.
macro_rules! keys {
    ($name:literal) => {
        [$name, concat!($name, ".variables")]
    };
}

const NAMED: [([&str; 2], Pattern, &[Part]); 12] = {
    use Part::*;
    use Pattern::*;
    [
        (keys!("nvalue"), CLIQUE, &[Compared, VALUES, Integers(1)]),
        (keys!("not_all_equal"), Of(|n| [n, n]), &[Compared, ARCS, Integers(2), Comparison]),
        (keys!("soft_alldifferent_var"), CLIQUE, &[Compared, VALUES, Integers(3), ShortSum, Comparison]),
        (
            keys!("soft_alldifferent_ctr"),
            Of(|n| [n, n.saturating_mul(n.saturating_sub(1)) / 2]),
            &[Compared, ARCS, Integers(1), Comparison],
        ),
        (keys!("change"), Of(|n| [n, n]), &[Compared, ARCS]),
        (keys!("common"), Product("common.others"), &[Compared, Measured(&[Sources, Sinks])]),
        (keys!("disjoint"), Product("disjoint.others"), &[Compared, ARCS, Integers(1)]),
        (keys!("inverse"), CLIQUE, &[Permutation, Tie, Tie]),
        (keys!("element"), Of(|n| [n + 1, n]), &[Compared, Lookup]),
        (keys!("group"), Of(|n| [n, 2 * n]), &[Induce, Measured(&[Components, Nodes])]),
        (keys!("cutset"), Given("cutset.arcs"), &[Induce, Acyclic, NodeSum]),
        (keys!("cycle"), CLIQUE, &[Permutation, Tie, Measured(&[Components, StrongComponents])]),
    ]
};

impl<'c> Plan<'c> {
    pub fn catalogue(&mut self) {
        let count = self.count;
        for ([name, variables], pattern, parts) in NAMED {
            let (calls, variables) = (count(name), count(variables));
            let extent = match pattern {
                Pattern::Of(extent) => extent(variables),
                Pattern::Product(others) => {
                    [variables + count(others), variables.saturating_mul(count(others))]
                }
                Pattern::Given(arcs) => [variables, count(arcs)],
            };
            // Just past the limit, the query is refused and no layout overflows.
            let extent = extent.map(|size| size.min(MOST_VARIABLES as usize + 1));
            if calls > 0 {
                self.graph(extent, calls);
                self.take(sample(extent, true).1, calls);
                parts.iter().for_each(|&part| self.part(part, extent, calls));
            }
        }
    }

    fn part(&mut self, part: Part, extent: Extent, calls: usize) {
        let ([nodes, arcs], all) = (extent, |each: usize| each.saturating_mul(calls));
        let graph = sample(extent, true).0;
        match part {
            Part::Compared => self.compared_ends(extent, calls),
            Part::Measured(characteristics) => {
                self.record::<Measure>(all(characteristics.len()));
                self.install_described(graph, calls, |posted, into| {
                    characteristics
                        .iter()
                        .for_each(|&characteristic| install_own(characteristic, posted, into));
                    install_common(ALL.map(|each| characteristics.contains(&each)), posted, into);
                });
            }
            Part::Integers(integers) => add(&mut self.census.integers, integers, calls),
            Part::Comparison => self.comparisons(calls),
            Part::ShortSum => self.sums(calls, all(2)),
            Part::NodeSum => self.sums(calls, all(nodes + 1)),
            Part::Tie => {
                self.views(all(nodes), all(arcs));
                self.comparisons(all(nodes));
                self.watch(arcs, calls, true);
            }
            Part::Permutation => {
                add(&mut self.census.integers, 1, calls);
                self.clauses([1, 1, 0], all(nodes));
                self.table::<Domain>(nodes, calls);
                self.cardinalities(
                    calls,
                    Table { variables: nodes, rows: nodes, choices: arcs, counts: nodes },
                    1,
                );
            }
            Part::Induce => {
                self.clauses([2, 4, 0], all(nodes));
                self.clauses([3, 7, 0], all(arcs));
            }
            Part::Acyclic => self.post_described(graph, calls, Acyclic(graph)),
            Part::Lookup => {
                self.clauses([1, 1, 0], all(nodes + 2));
                self.clauses([1, 3, 2], all(arcs));
                self.post_described(
                    graph,
                    calls,
                    Lookup { index: DOMAIN, table: &[], value: DOMAIN, matches: graph },
                );
                self.table::<Domain>(arcs, calls);
                self.watch(arcs, calls, false);
                // The marks of the values may be padded.
                self.census.needs.add(Needs { bytes: ALIGN, ..Needs::default() }, calls);
            }
        }
    }

    fn post_described<C: Constraint<'c>>(&mut self, graph: GraphVar<'c>, times: usize, constraint: C) {
        self.record::<C>(times);
        self.install_described(graph, times, |posted, into| constraint.install(&|_| posted, into));
    }

    /// Counts propagators on a graph whose arcs follow from other variables, and that has nothing else posted on it.
    fn install_described(
        &mut self,
        graph: GraphVar<'c>,
        times: usize,
        install: impl FnOnce(Posted<'c>, &mut Installer<'_, 'c>),
    ) {
        let posted = Posted { origin: Origin::Conditions, ..Posted::bare(graph) };
        self.census.needs.add(Installer::measure(|into| install(posted, into)), times);
    }
}
