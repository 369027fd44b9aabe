//! Ids that are types, and the lists that only they can index.

use serde::{Deserialize, Serialize};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub trait Id: Copy {
    fn at(index: usize) -> Self;
    fn position(self) -> usize;
}

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(u32);

        impl $name {
            pub fn at(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Id for $name {
            fn at(index: usize) -> Self {
                Self::at(index)
            }

            fn position(self) -> usize {
                self.index()
            }
        }
    )*};
}

ids!(ItemId, StockId, ResourceId, RunId, RecipeId, OfferId, SupplierId, FamilyId);

/// A value for each id.
#[derive(Clone, Debug, PartialEq)]
pub struct Per<I, T>(Vec<T>, PhantomData<I>);

impl<I, T> Default for Per<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Per<I, T> {
    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::at(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::at)
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.0.iter().enumerate().map(|(index, value)| (I::at(index), value))
    }

    pub fn map<U>(&self, of: impl FnMut(&T) -> U) -> Per<I, U> {
        self.0.iter().map(of).collect()
    }

    pub(super) fn shrink(&mut self) {
        self.0.shrink_to_fit();
    }
}

impl<I, T> FromIterator<T> for Per<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Per<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.position()]
    }
}

impl<I: Id, T> IndexMut<I> for Per<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.position()]
    }
}

/// A value for each period and id, indexed by the pair. It goes period after period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PerPeriod<I, T> {
    ids: usize,
    values: Vec<T>,
    #[serde(skip)]
    id: PhantomData<I>,
}

impl<I, T> Default for PerPeriod<I, T> {
    fn default() -> Self {
        Self { ids: 0, values: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> PerPeriod<I, T> {
    /// For the ids of `list`.
    pub fn from_fn<U>(periods: usize, list: &Per<I, U>, mut value: impl FnMut(usize, I) -> T) -> Self {
        let mut values = Vec::with_capacity(periods * list.len());
        for period in 0..periods {
            values.extend(list.ids().map(|id| value(period, id)));
        }
        Self { ids: list.len(), values, id: PhantomData }
    }

    pub fn fits<U>(&self, periods: usize, list: &Per<I, U>) -> bool {
        self.ids == list.len() && self.values.len() == periods * self.ids
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.values.iter()
    }

    pub fn iter(&self) -> impl Iterator<Item = ((usize, I), &T)> {
        self.values.iter().enumerate().map(|(at, value)| ((at / self.ids, I::at(at % self.ids)), value))
    }

    /// One id's values, from the first period on.
    pub fn of(&self, id: I) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator + Clone {
        self.values[id.position()..].iter().step_by(self.ids)
    }
}

impl<I: Id, T> Index<(usize, I)> for PerPeriod<I, T> {
    type Output = T;

    fn index(&self, (period, id): (usize, I)) -> &T {
        &self.values[period * self.ids + id.position()]
    }
}

impl<I: Id, T> IndexMut<(usize, I)> for PerPeriod<I, T> {
    fn index_mut(&mut self, (period, id): (usize, I)) -> &mut T {
        &mut self.values[period * self.ids + id.position()]
    }
}
