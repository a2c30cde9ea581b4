//! Demands by node, and the capacity that limits what a route or a branch carries.

use secateur::{Fact, Graph, Growth, Integer, Solver};

use super::network::Network;
use super::sums::check_sum;
use crate::read::{Decimal, GraphFile, InputError, Scale};

#[derive(Clone)]
pub struct Loads {
    pub demands: Vec<i64>,
    /// No more than all demands together.
    pub capacity: i64,
    /// As the user gave it.
    pub given: Decimal,
    pub scale: Scale,
}

impl Loads {
    /// The flag's capacity replaces the file's.
    pub fn read(file: &GraphFile, flag: Option<Decimal>) -> Result<Option<Self>, InputError> {
        let refuse = |source: &str, cause| Err(InputError::new(source, cause));
        let (cells, given) = match (&file.by_node.demand, flag.or(file.terms.capacity)) {
            (None, _) if flag.is_none() => return Ok(None),
            (None, _) => {
                return refuse("--capacity", "no node has a demand; give a column `demand` by --nodes");
            }
            (_, None) => {
                let cause =
                    "the nodes have demands; give --capacity, or leave them aside by --without demands";
                return refuse(&file.name, cause);
            }
            (_, Some(capacity)) if capacity.units < 0 => return refuse("--capacity", "write 0 or more"),
            (Some(cells), Some(capacity)) => (cells, capacity),
        };
        let scale = Scale::fitting(cells.iter().flatten().copied(), &file.name)?;
        let demands: Vec<_> = cells.iter().map(|cell| scale.round(cell.unwrap_or_default())).collect();
        check_sum(file, "demands", demands.iter().copied())?;
        let slack = scale.drift(demands.len()).units;
        let capacity = scale.floor(given).saturating_add(slack).min(demands.iter().sum());
        Ok(Some(Self { demands, capacity, given, scale }))
    }

    /// Limits each route of a directed network. `routes` counts them.
    pub fn post_on_routes(
        &self,
        solver: &mut Solver,
        (graph, network): (Graph, &Network),
        (depot, routes): (u32, Integer),
    ) -> Result<(), secateur::Error> {
        let (mut loads, mut served) = (Vec::new(), Vec::new());
        for (node, &demand) in (0..).zip(&self.demands) {
            let (load, is_served) = (
                solver.integer(0, if node == depot { 0 } else { self.capacity })?,
                solver.node(graph, node)?,
            );
            // A free load would multiply the solutions.
            solver.clause([is_served.into(), Fact::AtMost(load, 0)])?;
            loads.push(load);
            served.push((is_served, demand));
        }
        // This is implied, and bounds the number of routes from below.
        solver.linear(served, [(routes, -self.capacity)], i64::MIN, 0)?;
        let amounts: Vec<_> = network.heads.iter().map(|&head| self.demands[head as usize]).collect();
        solver.accumulate(graph, Growth::Exact, &amounts, loads)
    }

    /// Limits the subtree of each node that is no root.
    pub fn post_on_tree(&self, solver: &mut Solver, graph: Graph) -> Result<(), secateur::Error> {
        let (total, mut as_root) = (self.demands.iter().sum(), vec![Vec::new(); self.demands.len()]);
        for arc in 0..solver.arc_count(graph)? {
            let [tail, head] = solver.arc_ends(graph, arc)?;
            if tail == head {
                as_root[tail as usize].push(Fact::from(solver.arc(graph, arc)?));
            }
        }
        let mut loads: Vec<Integer> = Vec::new();
        for (loops, &demand) in as_root.into_iter().zip(&self.demands) {
            let load = solver.integer(demand, total)?;
            solver.clause(loops.into_iter().chain([Fact::AtMost(load, self.capacity)]))?;
            loads.push(load);
        }
        solver.subtree_loads(graph, &self.demands, loads)
    }

    /// Names a demand of these nodes that is too large on its own.
    pub fn blame(&self, file: &GraphFile, mut nodes: impl Iterator<Item = u32>) -> Option<String> {
        let node = nodes.find(|&node| self.demands[node as usize] > self.capacity)?;
        let (name, demand) = (file.nodes.name(node), self.scale.show(self.demands[node as usize]));
        Some(format!("{name} has a demand of {demand}, but the capacity is {}", self.given))
    }
}
