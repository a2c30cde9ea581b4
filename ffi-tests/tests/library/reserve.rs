//! Checks what `examples-c/reserve.c` prints, by growing every connected set of parcels within the budget.

use std::collections::BTreeSet;

/// A bit for each parcel.
type Parcels = u64;

struct Land {
    side: usize,
    /// The habitat and the price of each parcel.
    parcels: Vec<[u64; 2]>,
}

impl Land {
    fn members(&self, set: Parcels) -> impl Iterator<Item = usize> {
        (0..self.parcels.len()).filter(move |parcel| set >> parcel & 1 == 1)
    }

    fn totals(&self, set: Parcels) -> [u64; 2] {
        [0, 1].map(|kind| self.members(set).map(|parcel| self.parcels[parcel][kind]).sum())
    }

    /// The parcels that could be added to a connected set.
    fn fringe(&self, set: Parcels) -> impl Iterator<Item = usize> {
        let (side, members) = (self.side, Vec::from_iter(self.members(set)));
        let borders =
            move |a: usize, b: usize| (a / side).abs_diff(b / side) + (a % side).abs_diff(b % side) == 1;
        self.members(!set)
            .filter(move |&parcel| set == 0 || members.iter().any(|&member| borders(parcel, member)))
    }
}

pub fn check(printed: &str) {
    let lines: Vec<_> = printed.lines().collect();
    let [_, ref map @ .., last] = lines[..] else { panic!("no map: {printed}") };
    let cells = Vec::from_iter(map.iter().flat_map(|row| row.as_bytes().chunks(5)));
    let parcels = cells.iter().map(|cell| [cell[1], cell[3]].map(|digit| u64::from(digit - b'0'))).collect();
    let land = Land { side: map.len(), parcels };
    let reserve = (0..).zip(&cells).map(|(parcel, cell)| Parcels::from(cell[0] == b'[') << parcel).sum();
    let numbers = Vec::from_iter(last.split([' ', ',']).filter_map(|word| word.parse::<u64>().ok()));
    let [habitat, spent, budget] = numbers[..] else { panic!("no totals: {last}") };

    let (mut affordable, mut to_grow) = (BTreeSet::new(), vec![0]);
    while let Some(set) = to_grow.pop() {
        let left = budget - land.totals(set)[1];
        let larger = land
            .fringe(set)
            .filter(|&parcel| land.parcels[parcel][1] <= left)
            .map(|parcel| set | 1 << parcel);
        to_grow.extend(larger.filter(|&larger| affordable.insert(larger)));
    }
    assert!(affordable.contains(&reserve) && land.totals(reserve) == [habitat, spent], "{printed}");
    assert_eq!(affordable.iter().map(|&set| land.totals(set)[0]).max(), Some(habitat));
}
