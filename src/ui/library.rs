//! The list of scenarios that this browser keeps.

use super::app::Msg;
use super::documents::{Chore, Source};
use super::{Send, browser, shelf};
use crate::ui::widgets::icon::{Icon, icon_button};
use yew::prelude::*;

pub const ID: &str = "library";

/// It reads the storage at each drawing, so it shows what other tabs have kept too.
pub fn view(send: &Send, open_key: Option<&str>) -> Html {
    let entries = shelf::entries();
    let row = |entry: &shelf::Entry| {
        let key = entry.key.clone();
        let name = entry.heading.as_ref().map_or("Cannot be read", |heading| &heading.name).to_owned();
        let saved_at = entry.heading.as_ref().map(|heading| {
            js_sys::Date::new(&heading.saved_at.into())
                .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED)
        });
        let for_renaming = key.clone();
        html! {
            <li key={key.clone()}>
                if entry.heading.is_some() {
                    <input type="text" aria-label={format!("Rename {name}")} value={name.clone()}
                        onchange={send.with(move |event: Event| Chore::Rename(for_renaming.clone(), browser::value_of(&event)))} />
                    <small>{if open_key == Some(&key) { "On show".into() } else { saved_at.map(String::from).unwrap_or_default() }}</small>
                    <button aria-label={format!("Open {name}")} onclick={send.on(Msg::Open(Source::Stored(key.clone())))}>{"Open"}</button>
                    {icon_button(Icon::Copy, format!("Copy {name}"), false, send.on(Chore::Copy(key.clone())))}
                } else {
                    <span>{"Stored work that this version cannot read"}</span>
                    <button onclick={send.on(Chore::Download(key.clone()))}>{"Download"}</button>
                }
                {icon_button(Icon::Close, format!("Delete {name}"), false, send.on(Chore::Delete(key)))}
            </li>
        }
    };
    html! {
        <section class="card library" id={ID} tabindex="-1" aria-label="Your scenarios" onkeydown={browser::on_key("Escape", send.on(Msg::ShowLibrary(false)))}>
            <div class="card-head">
                <div><h2>{"Your scenarios"}</h2><p>{"Whatever you edit is kept in this browser. Save a file to keep it elsewhere."}</p></div>
                <button onclick={send.on(Msg::ShowLibrary(false))}>{"Close"}</button>
            </div>
            <ul>{for entries.iter().map(row)}</ul>
        </section>
    }
}
