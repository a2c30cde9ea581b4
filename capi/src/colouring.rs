//! Edge colourings, which need no solver.

use core::ffi::c_void;

use secateur::{balance_colours, colour_bipartite, colour_simple};

use crate::arguments::{array, blank_array, in_out_array, output};
use crate::handle::call_in_workspace;
use crate::status::Status;

/// Colours the edges of a bipartite graph so that no two at a node are alike, and sets `*count` to the number
/// of colours. That is the largest degree, which is the least possible. It needs no solver.
///
/// Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and its colour, from 0, goes to
/// `colours[i]`. Each array has `edges` items. Parallel edges are allowed. All nodes share one numbering, and
/// the two sides need not be given. A loop or an odd cycle is SECATEUR_ERROR_BAD_ARGUMENT.
///
/// The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
/// secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges". With too few, the
/// status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor `colours` may overlap another argument.
/// After an error, the workspace holds its text as a string, cut to fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_colour_bipartite(
    workspace: *mut c_void,
    size: usize,
    nodes: u32,
    tails: *const u32,
    heads: *const u32,
    edges: usize,
    colours: *mut u32,
    count: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_in_workspace((workspace, size), "secateur_colour_bipartite", |workspace| {
            let (tails, heads) = (array(tails, edges, "tails")?, array(heads, edges, "heads")?);
            let (mut colours, count) = (blank_array(colours, edges, "colours")?, output(count, "count")?);
            count.set(colour_bipartite(workspace, nodes, tails, heads, &mut colours)?)
        })
    }
}

/// Colours the edges of any simple graph so that no two at a node are alike, and sets `*count` to a number
/// that all colours are below. That is at most one more than the largest degree. It needs no solver.
///
/// Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and its colour, from 0, goes to
/// `colours[i]`. Each array has `edges` items. A loop or two parallel edges are SECATEUR_ERROR_BAD_ARGUMENT.
///
/// The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
/// secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges". With too few, the
/// status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor `colours` may overlap another argument.
/// After an error, the workspace holds its text as a string, cut to fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_colour_simple(
    workspace: *mut c_void,
    size: usize,
    nodes: u32,
    tails: *const u32,
    heads: *const u32,
    edges: usize,
    colours: *mut u32,
    count: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_in_workspace((workspace, size), "secateur_colour_simple", |workspace| {
            let (tails, heads) = (array(tails, edges, "tails")?, array(heads, edges, "heads")?);
            let (mut colours, count) = (blank_array(colours, edges, "colours")?, output(count, "count")?);
            count.set(colour_simple(workspace, nodes, tails, heads, &mut colours)?)
        })
    }
}

/// Changes a colouring of any graph's edges so that it uses the colours from 0 to `count` - 1 as evenly as can
/// be: the numbers of their edges differ by 1 at most. It needs no solver.
///
/// Edge i joins `tails[i]` and `heads[i]`, which are below `nodes`, and has the colour `colours[i]`. Each array
/// has `edges` items. Parallel edges are allowed. Before the call as after it, each colour is below `count`,
/// and no two edges at a node are alike. Any other colouring, or a loop, is SECATEUR_ERROR_BAD_ARGUMENT. One
/// that is even already stays as it is.
///
/// The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
/// secateur_buffer_size() gave `size` for these "colouring.nodes" and "colouring.edges", and for `count` as
/// "colouring.colours". With too few, the status is SECATEUR_ERROR_OUT_OF_MEMORY. Neither `workspace` nor
/// `colours` may overlap another argument.
/// After an error, the workspace holds its text as a string, cut to fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_balance_colours(
    workspace: *mut c_void,
    size: usize,
    nodes: u32,
    tails: *const u32,
    heads: *const u32,
    edges: usize,
    colours: *mut u32,
    count: u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_in_workspace((workspace, size), "secateur_balance_colours", |workspace| {
            let (tails, heads) = (array(tails, edges, "tails")?, array(heads, edges, "heads")?);
            let colours = in_out_array(colours, edges, "colours")?;
            Ok(balance_colours(workspace, nodes, tails, heads, colours, count)?)
        })
    }
}
