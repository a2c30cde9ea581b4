//! The characteristics of a graph, in a model and without one.

use core::ffi::c_void;
use core::slice;

use secateur::{Characteristic, Outcome, characteristic_bounds};

use crate::arguments::{Slot, array, output};
use crate::handle::{Solver, call, call_in_workspace};
use crate::host::truth_of;
use crate::ids::{GraphId, Id, IntegerId};
use crate::refusal::{Refusal, Result};
use crate::relation::relation_of;
use crate::status::Status;
use crate::variables::direction_of;

/// A characteristic: the chosen arcs. Its key for secateur_buffer_size() is "narc".
pub const SECATEUR_CHARACTERISTIC_ARCS: i32 = 0;
/// A characteristic: the ends of the chosen arcs. Its key is "nvertex".
pub const SECATEUR_CHARACTERISTIC_NODES: i32 = 1;
/// A characteristic: the connected components, with direction ignored. Its key is "ncc".
pub const SECATEUR_CHARACTERISTIC_COMPONENTS: i32 = 2;
/// A characteristic of a directed graph: the strongly connected components. Its key is "nscc".
pub const SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS: i32 = 3;
/// A characteristic of a directed graph: the nodes with no arc out, and so no loop. Its key is "nsink".
pub const SECATEUR_CHARACTERISTIC_SINKS: i32 = 4;
/// A characteristic of a directed graph: the nodes with no arc in, and so no loop. Its key is "nsource".
pub const SECATEUR_CHARACTERISTIC_SOURCES: i32 = 5;

fn characteristic_of(characteristic: i32) -> Result<'static, Characteristic> {
    match characteristic {
        SECATEUR_CHARACTERISTIC_ARCS => Ok(Characteristic::Arcs),
        SECATEUR_CHARACTERISTIC_NODES => Ok(Characteristic::Nodes),
        SECATEUR_CHARACTERISTIC_COMPONENTS => Ok(Characteristic::Components),
        SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS => Ok(Characteristic::StrongComponents),
        SECATEUR_CHARACTERISTIC_SINKS => Ok(Characteristic::Sinks),
        SECATEUR_CHARACTERISTIC_SOURCES => Ok(Characteristic::Sources),
        _ => Err(Refusal::UnknownConstant("characteristic", characteristic)),
    }
}

/// Requires that a characteristic of a graph has a relation to an integer: with SECATEUR_RELATION_AT_MOST,
/// say, it is at most `integer`. Call it before sealing.
///
/// `characteristic` is one of the SECATEUR_CHARACTERISTIC_ constants, and `relation` one of the
/// SECATEUR_RELATION_ constants. Strong components, sinks and sources need a directed graph.
///
/// It counts in the graph that the chosen arcs and their ends form. So from now on a node without a chosen
/// arc is not chosen, and only a loop lets a node stand alone. With no arc chosen, every count is 0.
/// Several characteristics of one graph also bound each other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_characteristic(
    solver: *mut Solver,
    graph: GraphId,
    characteristic: i32,
    relation: i32,
    integer: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_characteristic", |core| {
            let (characteristic, relation) = (characteristic_of(characteristic)?, relation_of(relation)?);
            Ok(core.characteristic(graph.get("graph")?, characteristic, relation, integer.get("integer")?)?)
        })
    }
}

/// Translates states into the start of `workspace`, and leaves that the rest.
fn keep_states<'w>(
    workspace: &mut &'w mut [Slot<u8>],
    states: &[i32],
    name: &'static str,
) -> Result<'static, &'w [Option<bool>]> {
    const { assert!(size_of::<Option<bool>>() == 1) };
    let room = workspace.split_off_mut(..states.len()).ok_or(Refusal::NoRoom("the states"))?;
    let room = room.as_mut_ptr().cast::<Option<bool>>();
    for (place, &state) in states.iter().enumerate() {
        let state = truth_of(state, name)?;
        // SAFETY: `room` has a byte for each state, and a state takes one.
        unsafe { room.add(place).write(state) };
    }
    // SAFETY: all were just written, and those bytes are no longer the workspace's.
    Ok(unsafe { slice::from_raw_parts(room, states.len()) })
}

/// Sets `*min` and `*max` to bounds on a characteristic, over all ways to decide the open nodes and arcs of
/// a graph. It needs no solver.
///
/// `characteristic` is one of the SECATEUR_CHARACTERISTIC_ constants, and counts as in
/// secateur_characteristic(). `direction` is SECATEUR_DIRECTED or SECATEUR_UNDIRECTED. `node_states` has
/// `nodes` items. Arc i joins `tails[i]` to `heads[i]`, and those arrays and `arc_states` have `arcs`
/// items. A state is SECATEUR_STATE_TRUE for chosen, SECATEUR_STATE_FALSE or SECATEUR_STATE_OPEN.
///
/// Returns SECATEUR_OK, or SECATEUR_INFEASIBLE and no bounds if a chosen node can get no arc or a chosen
/// arc has lost an end. Both bounds on arcs and on components are reached, and so are the upper ones on
/// nodes and on strong components.
///
/// The call overwrites the `size` bytes of `workspace`, which may have any alignment and must not overlap
/// another argument. They suffice if secateur_buffer_size() gave `size` for these "nodes" and "arcs", and a
/// count of 1 for the characteristic's key, such as "narc". With too few, the status is
/// SECATEUR_ERROR_OUT_OF_MEMORY.
/// After an error, the workspace holds its text as a string, cut to fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_characteristic_bounds(
    workspace: *mut c_void,
    size: usize,
    characteristic: i32,
    direction: i32,
    node_states: *const i32,
    nodes: u32,
    tails: *const u32,
    heads: *const u32,
    arc_states: *const i32,
    arcs: usize,
    min: *mut i64,
    max: *mut i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_in_workspace((workspace, size), "secateur_characteristic_bounds", |mut workspace| {
            let (characteristic, direction) = (characteristic_of(characteristic)?, direction_of(direction)?);
            let (tails, heads) = (array(tails, arcs, "tails")?, array(heads, arcs, "heads")?);
            let (nodes, arcs) =
                (array(node_states, nodes as usize, "node_states")?, array(arc_states, arcs, "arc_states")?);
            let (min, max) = (output(min, "min")?, output(max, "max")?);
            // The states take less than the reserves that the size query allows for, and those shrink to fit.
            let nodes = keep_states(&mut workspace, nodes, "node_states")?;
            let arcs = keep_states(&mut workspace, arcs, "arc_states")?;
            match characteristic_bounds(workspace, characteristic, direction, nodes, tails, heads, arcs)? {
                Some((low, high)) => min.set(low).and(max.set(high)).map(|()| Outcome::Consistent),
                None => Ok(Outcome::Infeasible),
            }
        })
    }
}
