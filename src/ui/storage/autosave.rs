//! Keeps one open scenario in storage. It writes only over what it has read or written itself, so
//! neither a link nor a second tab overwrites anything.

use super::{WORK_PREFIX, Written, first_line};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// Any of the latest few writes may be the one that the database holds.
const VERSIONS_REMEMBERED: usize = 8;

thread_local! {
    static HAS_ASKED_TO_PERSIST: Cell<bool> = const { Cell::new(false) };
}

#[derive(Default)]
struct State {
    /// Which Back finds this work by.
    visit: String,
    key: Option<String>,
    /// The first lines of the texts that it has read or written.
    own: Vec<String>,
    /// The latest text, until it is known to be stored.
    unconfirmed: Option<Rc<String>>,
    is_closed: bool,
}

#[derive(Default)]
pub struct Autosave(Rc<RefCell<State>>);

impl Drop for Autosave {
    fn drop(&mut self) {
        self.0.borrow_mut().is_closed = true;
    }
}

impl State {
    fn key(&mut self) -> String {
        let key = self.key.get_or_insert_with(|| super::new_key(WORK_PREFIX));
        if !self.is_closed {
            super::note_open_in_visit(&self.visit, key);
        }
        key.clone()
    }

    fn take_note(&mut self, written: Written, key: &str, text: &Rc<String>) {
        match written {
            Written::Conflict => drop(self.key.take_if(|own| own == key)),
            Written::Stored if !self.is_closed => {
                self.unconfirmed.take_if(|latest| Rc::ptr_eq(latest, text));
                super::note_latest(key);
            }
            Written::Stored | Written::Failed => {}
        }
    }
}

impl Autosave {
    pub fn new(visit: &str) -> Self {
        Self(Rc::new(RefCell::new(State { visit: visit.into(), ..State::default() })))
    }

    /// For work that has been read from `key` as `text`.
    pub fn resume(visit: &str, key: &str, text: &str) -> Self {
        super::note_latest(key);
        super::note_open_in_visit(visit, key);
        let state = State {
            visit: visit.into(),
            key: Some(key.into()),
            own: vec![first_line(text).into()],
            ..State::default()
        };
        Self(Rc::new(RefCell::new(state)))
    }

    pub fn key(&self) -> Option<String> {
        self.0.borrow().key.clone()
    }

    /// After a conflict it goes on under a new key, and `onwritten` hears of both.
    pub fn save(&self, text: String, onwritten: Callback<Written>) {
        let (state, text) = (self.0.clone(), Rc::new(text));
        let own = {
            let state = &mut *state.borrow_mut();
            // At once, since other work may be open by the time that this is written.
            state.key();
            state.own.push(first_line(&text).into());
            state.own.drain(..state.own.len().saturating_sub(VERSIONS_REMEMBERED));
            state.unconfirmed = Some(text.clone());
            state.own.clone()
        };
        spawn_local(async move {
            let mut written = Written::Conflict;
            while written == Written::Conflict {
                let key = state.borrow_mut().key();
                written = super::put(&key, &text, &own).await;
                state.borrow_mut().take_note(written, &key, &text);
                onwritten.emit(written);
            }
            if !HAS_ASKED_TO_PERSIST.replace(true) {
                super::ask_to_persist().await;
            }
        });
    }

    /// For a page that may be closing. Returns whether the latest text is stored.
    pub fn secure(&self) -> bool {
        let state = &mut *self.0.borrow_mut();
        while let Some(text) = state.unconfirmed.clone() {
            let key = state.key();
            let written = super::put_at_once(&key, &text, &state.own);
            if written == Written::Failed {
                return false;
            }
            state.take_note(written, &key, &text);
        }
        true
    }
}
