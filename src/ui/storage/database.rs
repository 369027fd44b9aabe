//! Texts by key in IndexedDB. Whatever goes wrong there, the caller learns only that it did.

use gloo::utils::window;
use js_sys::{Array, JsString, Promise};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

const NAME: &str = "relot";
const VERSION: u32 = 1;
const STORE: &str = "records";
/// Some browsers never answer a request to open, and the page must start all the same.
const PATIENCE_MS: i32 = 8000;

thread_local! {
    static DATABASE: RefCell<Option<IdbDatabase>> = const { RefCell::new(None) };
}

pub async fn open() -> Option<()> {
    let request = window().indexed_db().ok()??.open_with_u32(NAME, VERSION).ok()?;
    let upgraded = request.clone();
    let create_store = Closure::once_into_js(move || {
        let _ = upgraded.result().map(|database| IdbDatabase::from(database).create_object_store(STORE));
    });
    request.set_onupgradeneeded(Some(create_store.unchecked_ref()));
    let opened = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
        let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&reject, PATIENCE_MS);
    });
    JsFuture::from(opened).await.ok()?;
    let database = IdbDatabase::from(request.result().ok()?);
    // An open connection would hold up a later release that has to change the database.
    let closed = database.clone();
    let close = Closure::once_into_js(move || closed.close());
    database.set_onversionchange(Some(close.unchecked_ref()));
    DATABASE.set(Some(database));
    Some(())
}

/// A browser may close a connection at any time, so one that fails is opened again.
async fn store(mode: IdbTransactionMode) -> Option<IdbObjectStore> {
    let begin = |database: IdbDatabase| {
        database.transaction_with_str_and_mode(STORE, mode).ok()?.object_store(STORE).ok()
    };
    if let Some(store) = begin(DATABASE.with_borrow(Option::clone)?) {
        return Some(store);
    }
    open().await?;
    begin(DATABASE.with_borrow(Option::clone)?)
}

async fn result_of(request: Result<IdbRequest, JsValue>) -> Option<JsValue> {
    let request = request.ok()?;
    let answered = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(answered).await.ok()?;
    request.result().ok()
}

/// A full disk shows only here, and not in the request.
async fn committed(store: &IdbObjectStore) -> Option<()> {
    let ended = Promise::new(&mut |resolve, reject| {
        store.transaction().set_oncomplete(Some(&resolve));
        store.transaction().set_onabort(Some(&reject));
    });
    JsFuture::from(ended).await.ok().map(drop)
}

pub async fn keys() -> Option<Vec<String>> {
    let keys: Array =
        result_of(store(IdbTransactionMode::Readonly).await?.get_all_keys()).await?.unchecked_into();
    Some(keys.iter().filter_map(|key| key.as_string()).collect())
}

pub async fn get(key: &str) -> Option<String> {
    result_of(store(IdbTransactionMode::Readonly).await?.get(&key.into())).await?.as_string()
}

pub async fn remove(key: &str) -> Option<()> {
    let store = store(IdbTransactionMode::Readwrite).await?;
    store.delete(&key.into()).ok()?;
    committed(&store).await
}

/// Returns false, and writes nothing, if the key holds a text whose first line `may_replace` refuses.
pub async fn put(key: &str, text: &str, may_replace: &dyn Fn(&str) -> bool) -> Option<bool> {
    let store = store(IdbTransactionMode::Readwrite).await?;
    if let Some(held) = result_of(store.get(&key.into())).await?.dyn_ref::<JsString>() {
        let end = u32::try_from(held.index_of("\n", 0)).unwrap_or(held.length());
        if !may_replace(&String::from(held.slice(0, end))) {
            return Some(false);
        }
    }
    store.put_with_key(&text.into(), &key.into()).ok()?;
    committed(&store).await.map(|()| true)
}
