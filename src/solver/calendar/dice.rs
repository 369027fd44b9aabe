//! Seeded chance, so that a search is the same on every run.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::{Rng, SeedableRng};

pub struct Dice(Pcg32);

impl Default for Dice {
    fn default() -> Self {
        Self(Pcg32::seed_from_u64(1))
    }
}

impl Dice {
    /// Zero if `count` is.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count.max(1)
    }

    /// Above 0, and at most 1.
    pub fn share(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 1.0) / (f64::from(u32::MAX) + 1.0)
    }

    pub fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
        items
    }
}
