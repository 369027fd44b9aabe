//! Work and pins as the browser keeps them: texts by key, in IndexedDB.
//!
//! Local storage may hold them too: what release 1 stored, what was written as a page closed, and
//! everything where IndexedDB is blocked. It is read first, and moved over at each start.

pub mod autosave;
mod database;
pub mod deletion;

use super::browser::settings;
use crate::editor::stored;
use crate::sorting::Sort;
use gloo::utils::window;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Storage, StorageManager};

pub const WORK_PREFIX: &str = "relot.work.";
pub const PIN_PREFIX: &str = "relot.pin.";
/// Before the key of a text in local storage: the first lines of the texts that it may replace.
const REPLACES_PREFIX: &str = "relot.replaces.";
/// In local storage, the key that was edited last. In session storage, what this tab has open.
const LATEST: &str = "relot.latest";
/// Before the id of a visit, in session storage: the key or the example that was last open in it.
const VISIT_PREFIX: &str = "relot.visit.";

#[derive(Clone, Copy, PartialEq)]
pub enum Written {
    Stored,
    /// Another tab has written to the key.
    Conflict,
    Failed,
}

/// It holds the time of saving, and so tells one version of some work from another.
fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

fn session() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

fn local_keys() -> Vec<String> {
    let Some(storage) = settings::storage() else { return Vec::new() };
    (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok().flatten()).collect()
}

fn remove_local(key: &str) {
    for key in [key, &[REPLACES_PREFIX, key].concat()] {
        let _ = settings::storage().map(|storage| storage.remove_item(key));
    }
}

/// Opens the database, and moves into it what local storage holds. Nothing leaves there before it has arrived.
pub async fn start() {
    database::open().await;
    for key in local_keys() {
        let Some(prefix) = [WORK_PREFIX, PIN_PREFIX].into_iter().find(|prefix| key.starts_with(prefix))
        else {
            continue;
        };
        let Some(text) =
            settings::get(&key).filter(|text| prefix == PIN_PREFIX || stored::heading(text).is_some())
        else {
            continue;
        };
        let replaces = settings::get(&[REPLACES_PREFIX, &key].concat()).unwrap_or_default();
        let may_replace =
            |line: &str| line == first_line(&text) || replaces.split('\n').any(|own| own == line);
        let mut target = key.clone();
        while let Some(is_stored) = database::put(&target, &text, &may_replace).await {
            if is_stored {
                remove_local(&key);
                break;
            }
            target = new_key(prefix);
            if latest_keys().first() == Some(&key) {
                note_latest(&target);
            }
        }
    }
}

/// It starts with the time, so keys sort from the oldest.
pub fn new_key(prefix: &str) -> String {
    format!("{prefix}{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e15) as u64)
}

pub async fn keys(prefix: &str) -> Vec<String> {
    let mut keys = database::keys().await.unwrap_or_default();
    keys.extend(local_keys());
    keys.retain(|key| key.starts_with(prefix));
    keys.sort_with(String::cmp);
    keys.dedup();
    keys
}

pub async fn get(key: &str) -> Option<String> {
    match settings::get(key) {
        None => database::get(key).await,
        text => text,
    }
}

async fn remove(key: &str) {
    remove_local(key);
    database::remove(key).await;
}

/// Writes only to a key that is free, or that holds a text with one of the first lines in `replaces`.
pub async fn put(key: &str, text: &str, replaces: &[String]) -> Written {
    let may_replace = |line: &str| line == first_line(text) || replaces.iter().any(|own| own == line);
    let local_is_own = || settings::get(key).map(|held| may_replace(first_line(&held)));
    if local_is_own() == Some(false) {
        return Written::Conflict;
    }
    match database::put(key, text, &may_replace).await {
        Some(true) if local_is_own() == Some(true) => remove_local(key),
        Some(true) => {}
        Some(false) => return Written::Conflict,
        None => return put_at_once(key, text, replaces),
    }
    Written::Stored
}

/// The same, in place of the text `held`, or to a new key.
pub async fn put_over(key: &str, text: &str, held: &str) -> bool {
    put(key, text, &[first_line(held).to_owned()]).await == Written::Stored
}

/// Into local storage, for a page that may close before the database answers.
fn put_at_once(key: &str, text: &str, replaces: &[String]) -> Written {
    if settings::get(key).is_some_and(|held| !replaces.iter().any(|own| own == first_line(&held))) {
        Written::Conflict
    } else if settings::put(key, text) {
        settings::put(&[REPLACES_PREFIX, key].concat(), &replaces.join("\n"));
        Written::Stored
    } else {
        Written::Failed
    }
}

/// Has this tab come back to an example, by its position, which needs no storing while it is unchanged.
pub fn note_example(position: usize) {
    let _ = session().map(|storage| storage.set_item(LATEST, &position.to_string()));
}

pub fn note_open_in_visit(visit: &str, key: &str) {
    let _ = session().map(|storage| storage.set_item(&[VISIT_PREFIX, visit].concat(), key));
}

pub fn open_in_visit(visit: &str) -> Option<String> {
    session()?.get_item(&[VISIT_PREFIX, visit].concat()).ok()?
}

fn note_latest(key: &str) {
    for storage in [session(), settings::storage()].into_iter().flatten() {
        let _ = storage.set_item(LATEST, key);
    }
}

/// Whether this tab has stored or chosen a scenario.
pub fn has_latest_of_its_own() -> bool {
    session().is_some_and(|storage| matches!(storage.get_item(LATEST), Ok(Some(_))))
}

/// What to open on arrival: this tab's key or example, and then the key that any tab edited last.
pub fn latest_keys() -> Vec<String> {
    [session(), settings::storage()]
        .into_iter()
        .filter_map(|storage| storage?.get_item(LATEST).ok()?)
        .collect()
}

/// Pages that are not secure have none.
fn manager() -> Option<StorageManager> {
    Some(window().navigator().storage()).filter(|manager| !manager.is_undefined())
}

/// Asks the browser not to clear the storage when it runs short of room.
async fn ask_to_persist() -> Option<()> {
    JsFuture::from(manager()?.persist().ok()?).await.ok().map(drop)
}

pub async fn is_persistent() -> Option<bool> {
    JsFuture::from(manager()?.persisted().ok()?).await.ok()?.as_bool()
}
