//! What is half typed in a form of its own, such as an import. The app keeps it, one value of each type, so
//! that it outlasts a change of tab. It goes when another scenario is opened.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::rc::Rc;
use yew::Callback;

pub struct Change(TypeId, Option<Rc<dyn Any>>);

#[derive(Clone)]
pub struct Kept {
    values: Rc<HashMap<TypeId, Rc<dyn Any>>>,
    onchange: Callback<Change>,
}

impl PartialEq for Kept {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.values, &other.values)
    }
}

impl Kept {
    /// Changes come back through `onchange`, to be applied by the owner.
    pub fn new(onchange: Callback<Change>) -> Self {
        Self { values: Rc::default(), onchange }
    }

    pub fn get<T: Any>(&self) -> Option<Rc<T>> {
        self.values.get(&TypeId::of::<T>())?.clone().downcast().ok()
    }

    pub fn keep<T: Any>(&self, value: T) {
        self.onchange.emit(Change(TypeId::of::<T>(), Some(Rc::new(value))));
    }

    /// A callback that keeps a changed copy of `value` at every event.
    pub fn amend<T: Any + Clone, E>(&self, value: &T, change: impl Fn(&mut T, E) + 'static) -> Callback<E> {
        let (kept, value) = (self.clone(), value.clone());
        Callback::from(move |event| {
            let mut changed = value.clone();
            change(&mut changed, event);
            kept.keep(changed);
        })
    }

    pub fn discard<T: Any>(&self) {
        self.onchange.emit(Change(TypeId::of::<T>(), None));
    }

    pub fn apply(&mut self, Change(kind, value): Change) {
        let mut values = HashMap::clone(&self.values);
        match value {
            Some(value) => values.insert(kind, value),
            None => values.remove(&kind),
        };
        self.values = Rc::new(values);
    }

    pub fn clear(&mut self) {
        self.values = Rc::default();
    }
}
