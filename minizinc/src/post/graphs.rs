//! The shapes. They come before all else, so that their variables are their graphs' own literals.

use anyhow::Result;
use secateur::{Degree, Direction, Visit};

use super::Poster;
use crate::model::{Constraint, Graph, Shape, TRUE, Term};

impl Poster<'_, '_> {
    /// Posts a constraint if it is a shape, and returns whether it is.
    pub(super) fn shape(&mut self, constraint: &Constraint) -> Result<bool> {
        match constraint {
            Constraint::Circuit(circuit) => self.circuit(circuit).map(|()| true),
            Constraint::Graph(graph) => self.graph(graph).map(|()| true),
            _ => Ok(false),
        }
    }

    fn graph(
        &mut self,
        &Graph { shape, ends: [ref tails, ref heads], ref nodes, ref arcs }: &Graph,
    ) -> Result<()> {
        if nodes.is_empty() {
            return self.clause([if matches!(shape, Shape::Path { .. }) { !self.truth } else { self.truth }]);
        }
        let is_undirected =
            matches!(shape, Shape::Connected | Shape::Tree | Shape::Path { is_directed: false, .. });
        let direction = if is_undirected { Direction::Undirected } else { Direction::Directed };
        let graph = self.solver.graph(direction, nodes.len().try_into()?, tails, heads)?;
        let literals = (0..nodes.len() as u32).map(|node| self.solver.node(graph, node));
        let literals =
            Vec::from_iter(literals.chain((0..arcs.len() as u32).map(|arc| self.solver.arc(graph, arc))));
        for (&term, literal) in nodes.iter().chain(arcs.iter()).zip(literals) {
            self.tie(term, vec![(0, !literal?), (1, literal?)])?;
        }
        match shape {
            Shape::Connected => self.solver.connected(graph)?,
            Shape::Tree if nodes.iter().all(|&node| node == TRUE) => self.solver.spanning_tree(graph)?,
            Shape::Tree => self.solver.steiner_tree(graph)?,
            Shape::Acyclic => self.solver.acyclic(graph)?,
            Shape::Reachable(root) => self.solver.reachable(graph, root)?,
            Shape::Arborescence(root) => {
                let parents = Vec::from_iter((0..nodes.len() as u32).map(|node| u32::from(node != root)));
                self.solver.reachable(graph, root)?;
                self.solver.degree_limits(graph, Degree::In, &parents, &parents)?;
                let mut loops = (0..).zip(tails.iter().zip(heads)).filter(|(_, (tail, head))| tail == head);
                loops.try_for_each(|(arc, _)| self.clause([!self.solver.arc(graph, arc)?]))?;
            }
            Shape::Path { ends, .. } => self.path(graph, nodes.len() as i64, ends)?,
        }
        Ok(())
    }

    fn path(&mut self, graph: secateur::Graph, nodes: i64, ends: [Term; 2]) -> Result<()> {
        let [starts, stops] = ends.map(|end| {
            Vec::from_iter(self.model.domain(end).within([0, nodes - 1]).values().map(|it| it as u32))
        });
        let (start, stop) = self.solver.path(graph, Visit::Chosen, &starts, &stops)?;
        for (term, (integer, options)) in ends.into_iter().zip([(start, starts), (stop, stops)]) {
            let values = options
                .into_iter()
                .map(|node| Ok((node.into(), self.solver.equality(integer, node.into())?)));
            let values = values.collect::<Result<Vec<_>>>()?;
            self.clause(values.iter().map(|value| value.1))?;
            self.tie(term, values)?;
        }
        Ok(())
    }
}
