//! Edge colourings as plain functions.

use core::mem::MaybeUninit;

use super::carve;
use super::error::{ErrorKind, Result};
use super::model::{check_count, check_node};
use crate::arena::Carver;
use crate::graph::colouring::Edges;
use crate::graph::colouring::balance::Balance;
use crate::graph::colouring::bipartite::Bipartite;
use crate::graph::colouring::vizing::Vizing;
use crate::graph::stop::Stop;
use crate::graph::union_find::UnionFind;

const TOO_MANY: &str = "the most nodes, edges or colours is";

const UNEQUAL: super::Error =
    ErrorKind::BadArgument.because("there must be as many heads and colours as tails");

/// An output is asked for only once nothing else can refuse the call, so the C layer may initialise it then.
fn one_each<'c>(colours: &'c mut (impl AsMut<[u32]> + ?Sized), edges: &Edges) -> Result<&'c mut [u32]> {
    Some(colours.as_mut()).filter(|colours| colours.len() == edges.tails.len()).ok_or(UNEQUAL)
}

fn checked<'e>(nodes: u32, tails: &'e [u32], heads: &'e [u32]) -> Result<Edges<'e>> {
    UNEQUAL.unless(tails.len() == heads.len())?;
    check_count(tails.len().max(nodes as usize), TOO_MANY)?;
    tails.iter().chain(heads).try_for_each(|&node| check_node(node, nodes))?;
    match tails.iter().zip(heads).position(|(tail, head)| tail == head) {
        Some(edge) => {
            Err(ErrorKind::BadArgument.because("a loop can have no colour, and this edge is one").at(edge))
        }
        None => Ok(Edges { nodes, tails, heads, offset: 0 }),
    }
}

/// Node v is item 2v on the one side and 2v + 1 on the other.
pub(super) fn bipartite_layout<'a>(
    carver: &mut Carver<'a>,
    nodes: usize,
    edges: usize,
) -> (UnionFind<'a>, Bipartite<'a>) {
    (UnionFind::new(carver, 2 * nodes), Bipartite::new(carver, nodes, edges))
}

/// Colours the edges of a bipartite graph so that no two at a node are alike, and returns the number of colours. That is
/// the largest degree, which is the least possible. O(m log m) expected.
///
/// The nodes are `0..nodes`, edge `i` joins `tails[i]` and `heads[i]`, and its colour, from 0, goes to `colours[i]`.
/// Parallel edges are allowed. The two sides need not be given, and a graph that has none is refused. `workspace` suffices
/// if [`buffer_size`](crate::buffer_size) gave its size for `colouring.nodes` and `colouring.edges`.
///
/// ```
/// let (workspace, mut colours) = (&mut [core::mem::MaybeUninit::uninit(); 2048], [0; 4]);
/// assert_eq!(secateur::colour_bipartite(workspace, 4, &[0, 0, 1, 1], &[2, 3, 3, 2], &mut colours), Ok(2));
/// assert!(colours[0] == colours[2] && colours[1] == colours[3] && colours[0] != colours[1]);
/// ```
pub fn colour_bipartite(
    workspace: &mut [MaybeUninit<u8>],
    nodes: u32,
    tails: &[u32],
    heads: &[u32],
    colours: &mut (impl AsMut<[u32]> + ?Sized),
) -> Result<u32> {
    let edges = checked(nodes, tails, heads)?;
    let (mut sides, mut bipartite) =
        carve(workspace, |carver| bipartite_layout(carver, nodes as usize, tails.len()))?;
    for edge in 0..edges.count() {
        let [tail, head] = edges.ends(edge).map(|end| 2 * end);
        let error =
            ErrorKind::BadArgument.because("the graph is not bipartite: an odd cycle is closed by edge");
        error.at(edge).unless(sides.leader(tail) != sides.leader(head))?;
        sides.join(tail, head + 1);
        sides.join(tail + 1, head);
    }
    let colours = one_each(colours, &edges)?;
    let is_right = |node| sides.leader(2 * node) > sides.leader(2 * node + 1);
    Ok(Stop::never(|stop| bipartite.colour(&edges, is_right, colours, stop)))
}

/// Colours the edges of any graph without loops and parallel edges so that no two at a node are alike, and returns a number
/// that all colours are below. That is at most one more than the largest degree. O(nm) at worst.
///
/// The arguments are those of [`colour_bipartite`]. Parallel edges are refused, since they can take more colours.
pub fn colour_simple(
    workspace: &mut [MaybeUninit<u8>],
    nodes: u32,
    tails: &[u32],
    heads: &[u32],
    colours: &mut (impl AsMut<[u32]> + ?Sized),
) -> Result<u32> {
    let edges = checked(nodes, tails, heads)?;
    let mut vizing = carve(workspace, |carver| Vizing::new(carver, nodes as usize, tails.len()))?;
    let parallel =
        ErrorKind::BadArgument.because("the graph must be simple, but an earlier edge is parallel to edge");
    let found = vizing.colour(&edges).map_err(|edge| parallel.at(edge))?;
    one_each(colours, &edges)?.copy_from_slice(found);
    Ok(found.iter().map(|&colour| colour + 1).max().unwrap_or(0))
}

/// Changes a colouring of any graph's edges, in which no two at a node are alike, so that it uses the colours `0..count` as
/// evenly as can be: the numbers of their edges differ by 1 at most. O(n + m + `count`).
///
/// The other arguments are those of [`colour_bipartite`], but `colours` comes in with such a colouring, below `count`. One
/// that is even already stays as it is. If `count` is above the number of edges, the size query needs it as
/// `colouring.colours`.
pub fn balance_colours(
    workspace: &mut [MaybeUninit<u8>],
    nodes: u32,
    tails: &[u32],
    heads: &[u32],
    colours: &mut [u32],
    count: u32,
) -> Result {
    let edges = checked(nodes, tails, heads)?;
    let colours = one_each(colours, &edges)?;
    check_count(count, TOO_MANY)?;
    if let Some(edge) = colours.iter().position(|&colour| colour >= count) {
        return Err(ErrorKind::BadArgument.because("a colour is not below the count, at edge").at(edge));
    }
    let mut balance =
        carve(workspace, |carver| Balance::new(carver, nodes as usize, colours.len(), count as usize))?;
    balance.load(colours, count);
    if let Some(edge) = balance.clash(&edges, colours) {
        return Err(ErrorKind::BadArgument
            .because("two edges at a node have one colour, and the later is edge")
            .at(edge));
    }
    Stop::never(|stop| balance.run(&edges, colours, stop));
    Ok(())
}
