//! The one way to delete what is stored: with an offer, by name, to bring it back.

use super::{PIN_PREFIX, WORK_PREFIX};
use crate::ui::browser;
use crate::ui::widgets::notice::{self, Notice};
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// `onchange` hears of the deletion and of its undoing.
pub async fn delete(key: String, name: String, onchange: Callback<()>) {
    let Some(text) = super::get(&key).await else { return };
    super::remove(&key).await;
    onchange.emit(());
    let restore = move |()| spawn_local(restore(key.clone(), text.clone(), onchange.clone()));
    notice::offer_to_restore(name, restore.into());
}

/// Work that is still open may have been stored under its key again.
async fn restore(key: String, text: String, onchange: Callback<()>) {
    let spare = super::new_key(if key.starts_with(PIN_PREFIX) { PIN_PREFIX } else { WORK_PREFIX });
    if super::put_over(&key, &text, "").await || super::put_over(&spare, &text, "").await {
        onchange.emit(());
    } else {
        let download = move |()| browser::download(&key, "txt", text.as_bytes());
        Notice::problem("It could not be stored again. The browser’s storage may be full or blocked.")
            .offering("Download it", download.into())
            .show();
    }
}
