//! Seeded random numbers, the same on every target: SplitMix64 (Steele, Lea and Flood 2014).

#[derive(Clone, Copy)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) >> 32) as u32
    }

    /// A number in `0..end`, or 0 when that is empty.
    pub fn below(&mut self, end: u32) -> u32 {
        ((u64::from(self.word()) * u64::from(end)) >> 32) as u32
    }

    /// A random function to 0..4, to perturb lengths by.
    pub fn noise(&mut self) -> impl Fn(u32) -> i64 + use<> {
        let (mask, factor) = (self.word(), self.word() | 1);
        move |key| ((key ^ mask).wrapping_mul(factor) >> 30).into()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }
}
