//! The flag `--revisit`: which nodes are stops, and what cannot be asked of shortest paths between them.

use clap::Args;

use super::visits::Visits;
use crate::args::{GraphFlags, Mode, RunFlags};
use crate::model::network::Network;
use crate::read::{GraphFile, InputError};
use crate::topics::{pass_over_terminals, refuse_negative};
use crate::wording::counted;

#[derive(Args)]
pub struct RevisitFlag {
    /// Join the stops by shortest paths, which may pass a node again
    #[arg(long)]
    pub revisit: bool,
}

impl RevisitFlag {
    /// The network for a trip that makes these visits. `ends` are stops too.
    pub fn network<'g>(
        &self,
        file: &'g mut GraphFile,
        (visits, ends): (&Visits, &[u32]),
        (flags, run): (&GraphFlags, &RunFlags),
    ) -> Result<Network<'g>, InputError> {
        pass_over_terminals(file);
        if !self.revisit {
            return Network::of_arcs(file, flags);
        }
        check(file, flags, run)?;
        let stops = stops(file, visits, ends);
        let is_left_out = |node: &&u32| stops.binary_search(node).is_err() && !visits.avoid.contains(node);
        let left_out = file.by_node.listed.iter().filter(is_left_out).count();
        file.unused
            .extend((left_out > 0).then(|| format!("{} of --nodes with no stop", counted(left_out, "row"))));
        Network::of_legs(file, flags, &stops, &visits.avoid)
    }

    /// What to tell someone whose trip has no solution, if the flag could give it one.
    pub fn hint(
        &self,
        file: &GraphFile,
        (visits, ends): (&Visits, &[u32]),
        (flags, run): (&GraphFlags, &RunFlags),
    ) -> Option<&'static str> {
        let pairs = file.nodes.len() * (file.nodes.len() - 1) / if file.directed { 1 } else { 2 };
        let is_complete = file.is_distances && file.tails.len() >= pairs;
        let could_help = !self.revisit
            && !is_complete
            && !visits.clash(ends, file.nodes.len())
            && check(file, flags, run).is_ok();
        could_help.then_some("no node may be passed twice; if these are roads, add --revisit")
    }
}

/// The nodes that are required or have a prize, rising.
pub fn stops(file: &GraphFile, visits: &Visits, ends: &[u32]) -> Vec<u32> {
    let mut stops = visits.required(file.nodes.len());
    stops.extend(file.by_node.prized().chain(ends.iter().copied()));
    stops.sort_unstable();
    stops.dedup();
    stops
}

/// Refuses whatever could make a longer way between two stops the better one.
fn check(file: &GraphFile, flags: &GraphFlags, run: &RunFlags) -> Result<(), InputError> {
    let limits_others =
        flags.limit.iter().any(|(name, range)| !(file.is_weight_column(name) && range.is_upper_limit(file)));
    let clashes = [
        (run.mode() == Mode::Count, "--count"),
        (run.mode() == Mode::Filter, "--filter"),
        (run.maximize && !file.terms.seeks_prizes, "--maximize"),
        (!flags.require_arcs.is_empty(), "--require-arcs"),
        (limits_others, "a --limit other than an upper one on the weights"),
        (!file.fixed_arcs.is_empty(), "the file's fixed edges"),
        (file.terms.node_weights.is_some(), "the file's node weights"),
        (file.weights.iter().any(|&weight| weight < 0), "negative weights"),
    ];
    if let Some((_, what)) = clashes.iter().find(|clash| clash.0) {
        let cause = format!(
            "it takes the shortest way between two stops, which does not go with {what}; drop one of the two"
        );
        return Err(InputError::new("--revisit", cause));
    }
    refuse_negative(file, "prize", file.by_node.prize.as_deref().unwrap_or_default())
}
