//! Edge colourings: proper, with few colours, and even.

use std::collections::HashSet;
use std::mem::MaybeUninit;

use secateur::{Error, ErrorKind, balance_colours, buffer_size, colour_bipartite, colour_simple};

use crate::graphs::pairs;
use crate::harness::{Dice, refused, seeds};

pub type Method = fn(&mut [MaybeUninit<u8>], u32, &[u32], &[u32], &mut [u32]) -> Result<u32, Error>;

#[derive(Debug)]
pub struct Edges {
    nodes: u32,
    tails: Vec<u32>,
    heads: Vec<u32>,
}

/// Whether the colours are below `count`, and their sizes differ by 1 at most.
pub fn is_even(colours: &[u32], count: u32) -> bool {
    let mut sizes = vec![0; count as usize];
    colours.iter().for_each(|&colour| sizes[colour as usize] += 1);
    sizes.iter().max().unwrap_or(&0) - sizes.iter().min().unwrap_or(&0) <= 1
}

impl Edges {
    pub fn new(nodes: u32, pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let (tails, heads) = pairs.into_iter().unzip();
        Self { nodes, tails, heads }
    }

    /// The same graph, with its nodes, its edges and their ends in any order.
    fn shuffled(nodes: u32, mut pairs: Vec<(u32, u32)>, dice: &mut Dice) -> Self {
        let mut names = Vec::from_iter(0..nodes);
        dice.shuffle(&mut names);
        dice.shuffle(&mut pairs);
        let named = pairs.into_iter().map(|(a, b)| (names[a as usize], names[b as usize]));
        Self::new(nodes, named.map(|(a, b)| if dice.below(2) == 0 { (a, b) } else { (b, a) }))
    }

    pub fn degree(&self) -> u32 {
        let mut degrees = vec![0; self.nodes as usize];
        self.tails.iter().chain(&self.heads).for_each(|&end| degrees[end as usize] += 1);
        degrees.into_iter().max().unwrap_or(0)
    }

    fn assert_proper(&self, colours: &[u32], count: u32) {
        let mut seen = HashSet::new();
        let mut ends = self.tails.iter().zip(colours).chain(self.heads.iter().zip(colours));
        assert!(
            ends.all(|(&end, &colour)| colour < count && seen.insert((end, colour))),
            "{colours:?} on {self:?}"
        );
    }

    /// One byte more than the query says, to be skipped.
    fn workspace(&self, colours: u32) -> Vec<MaybeUninit<u8>> {
        let edges = self.tails.len() as u64;
        let colours = Some(("colouring.colours", colours.into())).filter(|&(_, colours)| colours > edges);
        let counts = [("colouring.nodes", self.nodes.into()), ("colouring.edges", edges)];
        vec![MaybeUninit::new(0xA5); buffer_size(counts.into_iter().chain(colours)).unwrap() + 1]
    }

    /// A checked colouring, and its count.
    pub fn coloured(&self, method: Method) -> Result<(Vec<u32>, u32), Error> {
        let mut colours = vec![u32::MAX; self.tails.len()];
        let count = method(&mut self.workspace(0)[1..], self.nodes, &self.tails, &self.heads, &mut colours);
        assert!(count.is_ok() || colours.iter().all(|&colour| colour == u32::MAX));
        count.inspect(|&count| self.assert_proper(&colours, count)).map(|count| (colours, count))
    }

    /// A checked balancing.
    pub fn balanced(&self, given: &[u32], count: u32) -> Result<Vec<u32>, Error> {
        let (mut colours, Self { nodes, tails, heads, .. }) = (given.to_vec(), self);
        let result =
            balance_colours(&mut self.workspace(count)[1..], *nodes, tails, heads, &mut colours, count);
        assert!(colours == given || result.is_ok() && !is_even(given, count), "{given:?} on {self:?}");
        result?;
        self.assert_proper(&colours, count);
        assert!(is_even(&colours, count), "{colours:?} from {given:?} in {count} on {self:?}");
        Ok(colours)
    }

    /// Gives each edge the least colour that it can have, which is far from even.
    fn greedy(&self) -> Vec<u32> {
        let mut seen = HashSet::new();
        let least = |(&tail, &head): (&u32, &u32)| {
            let colour = (0..)
                .find(|&colour| !seen.contains(&(tail, colour)) && !seen.contains(&(head, colour)))
                .unwrap();
            seen.extend([(tail, colour), (head, colour)]);
            colour
        };
        self.tails.iter().zip(&self.heads).map(least).collect()
    }
}

/// Regular, skewed or random, with any sides, parallel edges and lone nodes.
fn bipartite(dice: &mut Dice) -> Edges {
    let [left, right] = [0; 2].map(|_| [1, 2, 3, 5, 8, 30][dice.below(6)]);
    let (shape, mut pairs) = (dice.below(4), Vec::new());
    if shape == 0 {
        let mut mates = Vec::from_iter(0..left);
        for _ in 0..dice.below(16) {
            dice.shuffle(&mut mates);
            pairs.extend(mates.iter().copied().enumerate());
        }
    } else {
        for _ in 0..dice.below(8 * left) {
            let mut end =
                |side, is_skewed| (0..if is_skewed { 3 } else { 1 }).map(|_| dice.below(side)).min().unwrap();
            pairs.push((end(left, shape > 1), end(right, shape > 2)));
        }
    }
    let pairs = pairs.into_iter().map(|(tail, head)| (tail as u32, (left + head) as u32));
    Edges::shuffled((left + left.max(right)) as u32, pairs.collect(), dice)
}

#[test]
fn a_bipartite_multigraph_takes_as_many_colours_as_its_degree() {
    for seed in seeds(700) {
        let edges = bipartite(&mut Dice(seed));
        assert_eq!(edges.coloured(colour_bipartite).unwrap().1, edges.degree(), "seed {seed}");
    }
    assert_eq!(Edges::new(0, []).coloured(colour_bipartite), Ok((vec![], 0)));
}

#[test]
fn every_small_simple_graph_takes_one_colour_more_at_most() {
    // Those on fewer nodes are among them.
    for set in 0..1 << 15 {
        let chosen = (0..).zip(pairs(6)).filter(|(bit, _)| set >> bit & 1 == 1).map(|(_, pair)| pair);
        let edges = Edges::shuffled(6, chosen.collect(), &mut Dice(set));
        let (mut colours, Edges { tails, heads, .. }) = (vec![0; edges.tails.len()], &edges);
        let workspace = &mut [MaybeUninit::uninit(); 2048];
        let count = colour_simple(workspace, 6, tails, heads, &mut colours).unwrap();
        edges.assert_proper(&colours, count.min(edges.degree() + 1));

        let has_sides =
            (0..32).any(|side| tails.iter().zip(heads).all(|(a, b)| (side >> a ^ side >> b) & 1 == 1));
        assert_eq!(
            colour_bipartite(workspace, 6, tails, heads, &mut colours).ok(),
            has_sides.then(|| edges.degree())
        );
    }
}

#[test]
fn dense_simple_graphs_take_one_colour_more_at_most() {
    for seed in seeds(60) {
        let mut dice = Dice(seed);
        let (nodes, share) = (dice.below(101) as u32, [5, 50, 95, 100][dice.below(4)]);
        let chosen = pairs(nodes).filter(|_| dice.below(100) < share).collect();
        let edges = Edges::shuffled(nodes, chosen, &mut dice);
        assert!(edges.coloured(colour_simple).unwrap().1 <= edges.degree() + 1, "seed {seed}");
    }
    for nodes in (0..34).chain([99, 100]) {
        assert!(Edges::new(nodes, pairs(nodes)).coloured(colour_simple).unwrap().1 <= nodes);
    }
}

#[test]
fn a_bipartite_colouring_is_balanced_over_any_number_of_colours() {
    for seed in seeds(15) {
        let edges = bipartite(&mut Dice(seed));
        let (colours, degree) = edges.coloured(colour_bipartite).unwrap();
        for count in (degree..colours.len() as u32 + 3).chain([5000]) {
            let even = edges.balanced(&colours, count).unwrap();
            assert!(count > degree + 3 || edges.balanced(&even, count) == Ok(even), "seed {seed}");
        }
    }
}

#[test]
fn a_colouring_of_any_multigraph_is_balanced() {
    for seed in seeds(200) {
        let mut dice = Dice(seed);
        let nodes = 2 + dice.below(30);
        let pairs = (0..dice.below(4 * nodes)).map(|_| (dice.below(nodes) as u32, dice.below(nodes) as u32));
        let edges = Edges::new(nodes as u32, pairs.filter(|(tail, head)| tail != head));
        let greedy = edges.greedy();
        let least = greedy.iter().max().map_or(0, |&last| last + 1);
        for count in [least, least + 1, least + dice.below(2 * greedy.len()) as u32] {
            let mut names = Vec::from_iter(0..count);
            dice.shuffle(&mut names);
            let given = Vec::from_iter(greedy.iter().map(|&colour| names[colour as usize]));
            assert!(edges.balanced(&given, count).is_ok(), "seed {seed}");
        }
    }
}

#[test]
fn a_doubled_triangle_is_refused_since_it_needs_six_colours() {
    let edges = Edges::new(3, [(0, 1), (0, 2), (1, 2), (1, 0), (0, 2), (2, 1)]);
    refused(edges.coloured(colour_simple), ErrorKind::BadArgument, "parallel to edge: 3");
    refused(edges.coloured(colour_bipartite), ErrorKind::BadArgument, "closed by edge: 2");
    assert_eq!(edges.balanced(&edges.greedy(), 6), Ok(vec![0, 1, 2, 3, 4, 5]));
}
