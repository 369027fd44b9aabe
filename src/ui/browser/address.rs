//! The page's address. Its query names the view, and its fragment may hold a link's scenario.

use gloo::utils::window;
use wasm_bindgen::JsValue;

pub fn whole() -> String {
    window().location().href().unwrap_or_default()
}

pub fn fragment() -> Option<String> {
    window().location().hash().ok().filter(|hash| hash.len() > 1)
}

pub fn view() -> Option<String> {
    let query = window().location().search().ok()?;
    query.split(['?', '&']).find_map(|part| part.strip_prefix("view=")).map(String::from)
}

/// Whether the browser has gone back or forward to this address, and has not just been given it.
pub fn is_revisited() -> bool {
    window().history().and_then(|history| history.state()).is_ok_and(|state| state.is_truthy())
}

/// A new entry is one that Back leaves.
pub fn set(view: Option<&str>, fragment: Option<&str>, is_new_entry: bool) {
    let (whole, query) = (whole(), view.map(|view| format!("?view={view}")).unwrap_or_default());
    let address =
        [whole.split(['?', '#']).next().unwrap_or_default(), &query, fragment.unwrap_or_default()].concat();
    let Ok(history) = window().history() else { return };
    let _ = match is_new_entry {
        true => history.push_state_with_url(&JsValue::TRUE, "", Some(&address)),
        false => history.replace_state_with_url(&JsValue::TRUE, "", Some(&address)),
    };
}
