//! Checks what `examples-c/wind_farm.c` prints, without the library.

use std::collections::{BTreeMap, BTreeSet};

const SITES: usize = 49;
const AT_TURBINE: usize = 2;
const AT_SUBSTATION: usize = 3;

/// The optimum of the same farm as an integer program with subtour rows, as HiGHS solves it.
const LEAST: u64 = 35_017;

type Site = [u64; 2];

fn numbers(line: &str) -> Vec<u64> {
    line.split(|letter: char| !letter.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect()
}

/// Rounded up.
fn distance(a: Site, b: Site) -> u64 {
    (a[0].abs_diff(b[0]).pow(2) + a[1].abs_diff(b[1]).pow(2) - 1).isqrt() + 1
}

/// The length of the shortest tree of these cables, which must join all sites.
fn shortest_tree(cables: &[[Site; 2]]) -> u64 {
    let (mut reached, mut total) = (BTreeSet::from([cables[0][0]]), 0);
    while reached.len() < SITES {
        let leaving = cables.iter().filter(|[a, b]| reached.contains(a) != reached.contains(b));
        let &[a, b] = leaving.min_by_key(|&&[a, b]| distance(a, b)).expect("a cable to the other sites");
        reached.extend([a, b]);
        total += distance(a, b);
    }
    total
}

pub fn check(printed: &str) {
    let (lines, last) = printed.trim_end().rsplit_once('\n').unwrap();
    let (mut cables, mut room) = (Vec::new(), BTreeMap::new());
    for line in lines.lines() {
        let [ax, ay, bx, by, metres] = numbers(line)[..] else { panic!("not a cable: {line}") };
        let [a, b] = [[ax, ay], [bx, by]];
        assert_eq!(metres, distance(a, b), "{line}");
        let at_a = if line.starts_with("substation") { AT_SUBSTATION } else { AT_TURBINE };
        for (site, most) in [(a, at_a), (b, AT_TURBINE)] {
            let left = room.entry(site).or_insert(most);
            *left = left.checked_sub(1).unwrap_or_else(|| panic!("too many cables at {site:?}"));
        }
        cables.push([a, b]);
    }
    assert_eq!((room.len(), cables.len()), (SITES, SITES - 1));
    assert_eq!((shortest_tree(&cables), numbers(last)), (LEAST, vec![LEAST]));

    let all: Vec<_> = room.keys().flat_map(|&a| room.keys().map(move |&b| [a, b])).collect();
    assert!(shortest_tree(&all) < LEAST, "the limits do not bind");
}
