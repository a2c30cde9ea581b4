//! The lines `TAIL HEAD [WEIGHT]` of DIMACS and STP.

use std::mem;

use super::decimals::Decimals;
use super::words::Words;
use super::{Amounts, GraphFile, InputError};

/// Adds arcs to a graph. Either all have a weight, or none has.
pub struct ArcLines {
    weights: Decimals,
    /// The line of the first arc, and whether that has a weight.
    first: Option<(usize, bool)>,
}

impl ArcLines {
    pub fn new(graph: &mut GraphFile) -> Self {
        Self { weights: Decimals::within(mem::take(&mut graph.weights)), first: None }
    }

    /// Takes the rest of a line.
    #[inline(always)]
    pub fn read(&mut self, words: &mut Words, graph: &mut GraphFile) -> Result<(), InputError> {
        let nodes = graph.nodes.len();
        let (tail, head, has_weight) = (words.node(nodes)?, words.node(nodes)?, !words.at_line_end());
        let (line, is_weighted) = *self.first.get_or_insert((words.line(), has_weight));
        if has_weight != is_weighted {
            let [this, that] = if has_weight { ["a", "none"] } else { ["no", "one"] };
            return Err(words.error(format!(
                "this arc has {this} weight, but that of line {line} has {that}; give a weight to all or to none"
            )));
        }
        self.weights.push(if has_weight { words.decimal("the weight")? } else { 1.into() });
        graph.tails.push(tail);
        graph.heads.push(head);
        words.end_line()
    }

    /// Gives the graph its weights, and tells whether they are the file's.
    pub fn finish(self, graph: &mut GraphFile) -> Result<bool, InputError> {
        Amounts { units: graph.weights, scale: graph.scale } = self.weights.finish(&graph.name)?;
        Ok(self.first.is_some_and(|(_, is_weighted)| is_weighted))
    }
}
