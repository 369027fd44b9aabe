//! The page's address. Its query names the view and its settings, and its fragment may hold a link's scenario.

use crate::formats::link;
use gloo::utils::window;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::UrlSearchParams;

#[derive(Clone, Copy)]
pub enum Entry {
    /// One that Back leaves.
    New,
    Same,
}

fn whole() -> String {
    window().location().href().unwrap_or_default()
}

pub fn fragment() -> Option<String> {
    link::fragment_of(&whole()).filter(|fragment| fragment.len() > 1)
}

/// A mail program may have written the `#` as `%23`, which puts the fragment in the query or the path.
fn without_fragment() -> String {
    let whole = whole();
    let end = whole.find('#').or(whole.find("%23v")).unwrap_or(whole.len());
    whole[..end].to_owned()
}

pub fn parameter(name: &str) -> Option<String> {
    UrlSearchParams::new_with_str(without_fragment().split_once('?')?.1).ok()?.get(name)
}

/// The page's own address with another query, and no fragment.
pub fn with_query(parameters: &[(&str, &str)]) -> String {
    let query = UrlSearchParams::new().unwrap_throw();
    parameters.iter().for_each(|(name, value)| query.append(name, value));
    let page = without_fragment().split('?').next().unwrap_or_default().to_owned();
    if parameters.is_empty() { page } else { format!("{page}?{}", query.to_string()) }
}

/// The visit that this entry of the history belongs to, unless the browser has only just been given it.
pub fn visit() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

pub fn set(address: &str, visit: &str, entry: Entry) {
    let Ok(history) = window().history() else { return };
    let _ = match entry {
        Entry::New => history.push_state_with_url(&visit.into(), "", Some(address)),
        Entry::Same => history.replace_state_with_url(&visit.into(), "", Some(address)),
    };
}
