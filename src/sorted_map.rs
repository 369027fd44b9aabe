//! A map in a sorted list, for the page's few small ones. Each instance of a `BTreeMap` adds kilobytes
//! to the download.

#[derive(Clone, Debug, PartialEq)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn position(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(own, _)| own.cmp(key))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.0[self.position(key).ok()?].1)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.position(key).ok().map(|position| &mut self.0[position].1)
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.position(&key) {
            Ok(position) => self.0[position].1 = value,
            Err(position) => self.0.insert(position, (key, value)),
        }
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        Some(self.0.remove(self.position(key).ok()?).1)
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(&K, &mut V) -> bool) {
        self.0.retain_mut(|(key, value)| keeps(key, value));
    }

    pub fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        self.0.iter()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_holds_what_the_standard_map_does() {
        let (mut rng, mut own) = (fastrand::Rng::with_seed(1), super::SortedMap::default());
        let mut standard = std::collections::BTreeMap::new();
        for value in 0..500 {
            let (added, removed) = (rng.u8(..20), rng.u8(..20));
            own.insert(added, value);
            standard.insert(added, value);
            assert_eq!(own.remove(&removed), standard.remove(&removed));
            assert!(own.iter().copied().eq(standard.clone()));
        }
    }
}
