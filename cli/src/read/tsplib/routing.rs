//! What the files of CVRPLIB and OPLib add to TSPLIB: a depot, limits, and values by node.

use hashbrown::HashSet;

use super::sections;
use crate::read::words::Words;
use crate::read::{Decimal, GraphFile, InputError, NodeColumns, Terms, Text, limits};

#[derive(Default)]
pub struct Routing {
    needs: &'static [&'static str],
    terms: Terms,
    by_node: NodeColumns,
    /// Of every node but the depot.
    service_time: Option<Decimal>,
    /// The longest that a trip may take, with its service.
    distance: Option<Decimal>,
}

impl Routing {
    /// Reads the value of a keyword, or returns false if that is not one of these formats.
    pub fn read_setting(&mut self, keyword: &str, words: &mut Words) -> Result<bool, InputError> {
        match keyword {
            "CAPACITY" => self.terms.capacity = Some(words.decimal(keyword)?),
            "VEHICLES" => self.terms.vehicles = Some(words.count(keyword)?),
            "COST_LIMIT" => self.terms.cost_limit = Some(words.decimal(keyword)?),
            "SERVICE_TIME" => self.service_time = Some(words.decimal(keyword)?),
            "DISTANCE" => self.distance = Some(words.decimal(keyword)?),
            _ => return Ok(false),
        }
        words.end_line().map(|()| true)
    }

    /// The same for a section.
    pub fn read_section(
        &mut self,
        keyword: &str,
        words: &mut Words,
        nodes: usize,
    ) -> Result<bool, InputError> {
        let mut column =
            |what: &str| sections::by_node(words, nodes, what, |words| words.decimal("the value").map(Some));
        match keyword {
            "DEMAND_SECTION" => self.by_node.demand = Some(column("demands")?),
            "SERVICE_TIME_SECTION" => self.by_node.service = Some(column("service times")?),
            "NODE_SCORE_SECTION" => self.by_node.prize = Some(column("scores")?),
            "TIME_WINDOW_SECTION" => {
                let window = |words: &mut Words| {
                    Ok((Some(words.decimal("the time")?), Some(words.decimal("the time")?)))
                };
                let (ready, due) =
                    sections::by_node(words, nodes, "time windows", window)?.into_iter().unzip();
                (self.by_node.ready, self.by_node.due) = (Some(ready), Some(due));
            }
            "DEPOT_SECTION" => {
                while let Some(depot) = sections::list_entry(words, nodes)? {
                    if self.terms.depot.replace(depot).is_some() {
                        return Err(
                            words.error("found a second depot, but all routes start from one; keep one")
                        );
                    }
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes note of the parts that a `TYPE` needs, or returns false if it is not one of these formats.
    pub fn read_type(&mut self, name: &str) -> bool {
        self.needs = match name {
            "CVRP" | "ACVRP" => &["CAPACITY", "DEMAND_SECTION"],
            "DCVRP" => &["CAPACITY", "DEMAND_SECTION", "DISTANCE"],
            "VRPTW" | "CVRPTW" => &["CAPACITY", "DEMAND_SECTION", "TIME_WINDOW_SECTION"],
            "OP" => &["COST_LIMIT", "NODE_SCORE_SECTION"],
            _ => return false,
        };
        self.terms.seeks_prizes = name == "OP";
        true
    }

    /// The first part that is needed and has not been seen.
    pub fn lack(&self, seen: &HashSet<String>) -> Option<&'static str> {
        self.needs.iter().copied().find(|&part| !seen.contains(part))
    }

    pub fn give(mut self, text: &Text, graph: &mut GraphFile) -> Result<(), InputError> {
        let depot = self.terms.depot.unwrap_or(0) as usize;
        let column = |at_depot, elsewhere| {
            Some(
                (0..graph.nodes.len()).map(|node| if node == depot { at_depot } else { elsewhere }).collect(),
            )
        };
        if self.service_time.or(self.distance).is_some() {
            limits::nodes_with_columns(graph.nodes.len()).map_err(|cause| text.error(cause))?;
        }
        if self.service_time.is_some() && self.by_node.service.is_some() {
            return Err(text.error("the file has both SERVICE_TIME and SERVICE_TIME_SECTION; keep one"));
        }
        if self.distance.is_some() && self.by_node.due.is_some() {
            return Err(text.error("DISTANCE is not read beside time windows; remove one of them"));
        }
        if self.service_time.is_some() {
            self.by_node.service = column(None, self.service_time);
        }
        if self.distance.is_some() {
            self.by_node.due = column(self.distance, None);
        }
        (graph.terms, graph.by_node) = (self.terms, self.by_node);
        Ok(())
    }
}
