//! Stable sorts that share one copy of the algorithm. The standard ones are compiled anew for each call, at about
//! a kilobyte of the page's download each, so only inner loops use those.

use std::cmp::Ordering;

#[inline(never)]
fn positions_in_order(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

pub trait Sort<T> {
    fn sort_with(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn sort_on<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.sort_with(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn sort_with(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let mut sources = positions_in_order(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        // Along each cycle of the permutation. A place that is done becomes its own source.
        for first in 0..sources.len() {
            let mut place = first;
            while sources[place] != first {
                let source = std::mem::replace(&mut sources[place], place);
                self.swap(place, source);
                place = source;
            }
            sources[place] = place;
        }
    }
}

pub trait Sorted: Iterator + Sized {
    fn sorted_with(
        self,
        compare: impl FnMut(&Self::Item, &Self::Item) -> Ordering,
    ) -> std::vec::IntoIter<Self::Item> {
        let mut all: Vec<_> = self.collect();
        all.sort_with(compare);
        all.into_iter()
    }

    fn sorted_on<K: Ord>(self, mut key: impl FnMut(&Self::Item) -> K) -> std::vec::IntoIter<Self::Item> {
        self.sorted_with(|a, b| key(a).cmp(&key(b)))
    }
}

impl<I: Iterator> Sorted for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_what_the_standard_stable_sort_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut own: Vec<(u8, usize)> = (0..length).map(|place| (rng.u8(..20), place)).collect();
            let mut standard = own.clone();
            own.sort_on(|entry| entry.0);
            standard.sort_by_key(|entry| entry.0);
            assert_eq!(own, standard);
        }
    }
}
