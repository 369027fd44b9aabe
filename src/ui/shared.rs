//! A prop that is too large to compare, and counts as changed when it is another allocation.

use std::ops::Deref;
use std::rc::Rc;
use yew::html::ImplicitClone;

pub struct Shared<T, P: Deref<Target = T> = Rc<T>>(pub P);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Rc::new(value))
    }
}

impl<T, P: Deref<Target = T> + Clone> Clone for Shared<T, P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, P: Deref<Target = T> + Clone> ImplicitClone for Shared<T, P> {}

impl<T, P: Deref<Target = T>> PartialEq for Shared<T, P> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq::<T>(&*self.0, &*other.0)
    }
}

impl<T, P: Deref<Target = T>> Deref for Shared<T, P> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
