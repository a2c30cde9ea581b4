//! Several paths in one network.

use proptest::collection::vec;
use proptest::prelude::*;
use secateur::{Error, Solver};

use crate::graphs::{Plain, round_graphs};
use crate::harness::{Case, Switched, Variables, check, check_one};

#[derive(Debug)]
pub struct Network {
    pub graph: Plain,
    pub ends: Vec<(u32, u32)>,
    pub capacities: Vec<u32>,
}

impl Case for Network {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let network = self.graph.post(solver)?;
        let (starts, ends): (Vec<_>, Vec<_>) = self.ends.iter().copied().unzip();
        let paths = solver.paths(network, &starts, &ends, &self.capacities)?;
        let free = paths.flat_map(|path| self.graph.arc_variables(solver, path)).collect();
        Ok(Variables {
            free,
            derived: [self.graph.arc_variables(solver, network), self.graph.node_variables(solver, network)]
                .concat(),
        })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (arcs, mut nodes) = (self.graph.arcs.len(), Vec::new());
        for (path, &(start, end)) in self.ends.iter().enumerate() {
            nodes.extend(
                self.graph
                    .chosen(&free[path * arcs..])
                    .as_path(start)
                    .filter(|path| path.last() == Some(&end))?,
            );
        }
        let loads = (0..arcs).map(|arc| free[arc..].iter().step_by(arcs).sum::<i64>());
        let used = loads
            .zip(&self.capacities)
            .map(|(load, &capacity)| (load <= capacity.into()).then_some(load.min(1)));
        Some([used.collect::<Option<_>>()?, self.graph.marks(&nodes)].concat())
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn paths_share_a_network_within_its_capacities() {
    let cases = prop_oneof![(round_graphs(4, 6), 1..=2usize), (round_graphs(3, 4), Just(3))].prop_flat_map(
        |(graph, paths)| {
            let capacities = vec(proptest::sample::select(&[0, 1, 1, 1, 2, 2, 9]), graph.arcs.len());
            (vec((0..graph.nodes, 0..graph.nodes), paths), capacities)
                .prop_map(move |(ends, capacities)| Network { graph: graph.clone(), ends, capacities })
        },
    );
    check(600, cases);
}

#[test]
fn a_late_switch_tells_the_network_of_each_path() {
    for seed in 0..8 {
        let graph = Plain::ring(false, 3);
        let network = Network { graph, ends: vec![(1, 0); 3], capacities: vec![1, 2, 2] };
        assert_eq!(check_one(&Switched::new(&network), seed), 1 + 3);
    }
}
