//! The input of a graph command: its file, with `--nodes`, and checked against what the command can do.

use super::points::join_for_flags;
use crate::args::{GraphFlags, RunFlags};
use crate::model::sums::share_scale;
use crate::read::{self, GraphFile, InputError, Uses};
use crate::topics::{self, Topic};

/// Reads the input of a subcommand that obeys these topics.
pub fn read(flags: &GraphFlags, run_flags: &RunFlags, obeyed: &[Topic]) -> Result<GraphFile, InputError> {
    read_for_trip(flags, run_flags, obeyed, Trip::default())
}

/// What a path or a round trip can do with its input.
#[derive(Clone, Copy, Default)]
pub struct Trip {
    /// Whether `--nodes` may be a mere list.
    pub has_stops: bool,
    /// Whether many points are left without edges, unless the shared flags or the file need those.
    pub takes_points: bool,
}

/// The same for a trip.
pub fn read_for_trip(
    flags: &GraphFlags,
    run_flags: &RunFlags,
    obeyed: &[Topic],
    trip: Trip,
) -> Result<GraphFile, InputError> {
    let uses = Uses { places: run_flags.draw.is_some(), points: trip.takes_points };
    let mut file = read::graph(&flags.file, &flags.reading, uses)?;
    if let Some(path) = &flags.nodes {
        let (columns, places) = (file.by_node.count(), std::mem::take(&mut file.places));
        read::node_columns(path, &mut file)?;
        if file.places.is_empty() {
            if file.by_node.count() == columns && !trip.has_stops {
                let cause = "there is no column `demand`, `ready`, `due`, `service` or `prize`; \
                             for a list of nodes to visit, write --via @FILE";
                return Err(InputError::new(&path.display().to_string(), cause));
            }
            file.places = places;
        }
    }
    topics::settle(&mut file, obeyed, &flags.without)?;
    file.terms.seeks_prizes |= flags.most_prizes;
    if file.terms.seeks_prizes && file.by_node.prize.is_none() {
        return Err(InputError::new(
            "--most-prizes",
            "no node has a prize; give a column `prize` by --nodes",
        ));
    }
    if file.points.is_some() {
        join_for_flags(&mut file, flags, run_flags)?;
    } else {
        share_scale(&mut file)?;
    }
    Ok(file)
}

/// Takes each arc as an edge, unless the file has said that it is none. `remedy` is another way out.
pub fn drop_direction(file: &mut GraphFile, remedy: &str) -> Result<(), InputError> {
    if file.directed && file.states_direction {
        let cause = format!(
            "the file says that it is directed; {remedy}, or add --undirected to take its arcs as edges"
        );
        return Err(InputError::new(&file.name, cause));
    }
    file.directed = false;
    Ok(())
}
