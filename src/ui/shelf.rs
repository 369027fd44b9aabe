//! Work kept in the browser. Each scenario has a key of its own, and a tab writes only to a key that
//! still holds what that tab last saw there. So neither a link nor a second tab overwrites anything.

use crate::editor::Work;
use crate::editor::stored::{self, Heading};
use crate::sort;
use crate::ui::browser::settings::storage as local;
pub use crate::ui::browser::settings::{get as raw, put};
use gloo::utils::window;
use web_sys::Storage;

pub const WORK_PREFIX: &str = "relot.work.";
/// In local storage, the key that was edited last. In session storage, what this tab has open.
const LATEST: &str = "relot.latest";

#[derive(Clone, PartialEq)]
pub struct Entry {
    pub key: String,
    /// Absent if it cannot be read.
    pub heading: Option<Heading>,
}

#[derive(Default)]
pub struct Shelf {
    /// The open work's key, and what was last read from it or written to it.
    open: Option<(String, String)>,
}

fn session() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

pub fn remove(key: &str) {
    let _ = local().map(|storage| storage.remove_item(key));
}

/// It starts with the time, so keys sort from the oldest.
pub fn new_key(prefix: &str) -> String {
    format!("{prefix}{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e15) as u64)
}

pub fn keys(prefix: &str) -> Vec<String> {
    let Some(storage) = local() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok().flatten());
    let mut keys: Vec<String> = keys.filter(|key| key.starts_with(prefix)).collect();
    sort::by(&mut keys, String::cmp);
    keys
}

/// The newest first.
pub fn entries() -> Vec<Entry> {
    let entry = |key: String| Entry { heading: raw(&key).as_deref().and_then(stored::heading), key };
    let mut entries: Vec<Entry> = keys(WORK_PREFIX).into_iter().map(entry).collect();
    let saved_at = |entry: &Entry| entry.heading.as_ref().map_or(0.0, |heading| heading.saved_at);
    sort::by(&mut entries, |a, b| saved_at(b).total_cmp(&saved_at(a)));
    entries
}

/// Has this tab come back to an example, by its position, which needs no storing while it is unchanged.
pub fn note_example(position: usize) {
    let _ = session().map(|storage| storage.set_item(LATEST, &position.to_string()));
}

pub fn noted_example() -> Option<usize> {
    session()?.get_item(LATEST).ok()??.parse().ok()
}

/// The key to open on arrival.
pub fn latest() -> Option<String> {
    [session(), local()]
        .into_iter()
        .filter_map(|storage| storage?.get_item(LATEST).ok().flatten())
        .find(|key| raw(key).is_some())
}

impl Shelf {
    pub fn open_key(&self) -> Option<&str> {
        self.open.as_ref().map(|(key, _)| key.as_str())
    }

    pub fn open(&mut self, key: &str) -> Option<Work> {
        let text = raw(key)?;
        let work = stored::read(&text)?;
        self.hold(key.to_owned(), text);
        Some(work)
    }

    /// The next save goes to a new key.
    pub fn close(&mut self) {
        self.open = None;
    }

    /// Returns whether it was stored.
    pub fn save(&mut self, work: &Work) -> bool {
        let own = self.open.as_ref().filter(|(key, seen)| raw(key).as_ref() == Some(seen));
        let (key, text) = (
            own.map_or_else(|| new_key(WORK_PREFIX), |(key, _)| key.clone()),
            stored::write(work, js_sys::Date::now()),
        );
        let is_stored = put(&key, &text);
        if is_stored {
            self.hold(key, text);
        }
        is_stored
    }

    fn hold(&mut self, key: String, text: String) {
        for storage in [session(), local()].into_iter().flatten() {
            let _ = storage.set_item(LATEST, &key);
        }
        self.open = Some((key, text));
    }
}
