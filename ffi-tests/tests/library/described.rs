//! Checks what `examples-c/described.c` prints, by trying every roster.

const DAYS: usize = 14;

/// The lengths of the stretches of one shift.
fn stretches(roster: &[u8], shift: u8) -> impl Iterator<Item = usize> {
    roster.split(move |&other| other != shift).map(<[u8]>::len).filter(|&length| length > 0)
}

fn keeps_the_rules(roster: &[u8]) -> bool {
    let has = |shift, total| {
        stretches(roster, shift).sum::<usize>() == total && stretches(roster, shift).count() <= 2
    };
    has(b'N', 4)
        && has(b'D', 5)
        && roster.windows(2).all(|pair| pair != b"ND")
        && stretches(roster, b'-').filter(|&length| length >= 2).count() == 2
}

pub fn check(printed: &str) {
    let sets = |size| Vec::from_iter((0..1u32 << DAYS).filter(|set| set.count_ones() == size));
    let (days, mut rosters) = (sets(5), 0);
    for nights in sets(4) {
        for days in days.iter().filter(|&days| days & nights == 0) {
            let shift = |day| b"-DN"[((days >> day & 1) + 2 * (nights >> day & 1)) as usize];
            rosters += u32::from(keeps_the_rules(&std::array::from_fn::<_, DAYS, _>(shift)));
        }
    }
    assert!(printed.starts_with(&format!("{rosters} rosters")), "not {rosters}: {printed}");
    let roster = printed.lines().last().unwrap().as_bytes();
    assert!(roster.len() == DAYS && keeps_the_rules(roster) && &roster[5..7] == b"--", "{printed}");
}
