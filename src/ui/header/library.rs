//! The list of scenarios that this browser keeps.

use crate::editor::stored::{self, Heading};
use crate::ui::browser;
use crate::ui::storage::{self, WORK_PREFIX};
use crate::ui::widgets::icon::{Icon, icon_button};
use crate::ui::widgets::notice::{self, Notice};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

pub const ID: &str = "library";

#[derive(Properties, PartialEq)]
pub struct Props {
    pub open_key: Option<String>,
    /// Changes whenever the open scenario has been stored.
    pub revision: usize,
    pub onopen: Callback<String>,
    /// For the open scenario, whose name is an edit like any other.
    pub onrename: Callback<String>,
    pub onclose: Callback<()>,
}

#[derive(Clone)]
enum Operation {
    Copy,
    Rename(String),
    Delete,
    /// With the text that was deleted.
    Restore(String),
    Download,
}

/// Each key, the newest first, with its heading if that can be read.
async fn entries() -> Vec<(String, Option<Heading>)> {
    let mut entries = Vec::new();
    for key in storage::keys(WORK_PREFIX).await {
        let heading = storage::get(&key).await.as_deref().and_then(stored::heading);
        entries.push((key, heading));
    }
    let saved_at = |heading: &Option<Heading>| heading.as_ref().map_or(0.0, |heading| heading.saved_at);
    entries.sort_by(|a, b| saved_at(&b.1).total_cmp(&saved_at(&a.1)));
    entries
}

fn perform(key: String, operation: Operation, ondone: Callback<()>) {
    spawn_local(async move {
        let held = storage::get(&key).await.unwrap_or_default();
        let renamed = |name: &str| stored::renamed(&held, name, js_sys::Date::now());
        let (target, text) = match operation {
            Operation::Rename(name) => (key, renamed(&name)),
            Operation::Copy => (
                storage::new_key(WORK_PREFIX),
                stored::heading(&held).and_then(|heading| renamed(&(heading.name + " copy"))),
            ),
            Operation::Restore(text) => {
                notice::dismiss();
                (key, Some(text))
            }
            Operation::Delete => {
                storage::remove(&key).await;
                ondone.emit(());
                let undo = move |()| perform(key.clone(), Operation::Restore(held.clone()), ondone.clone());
                return Notice::lasting("The scenario is deleted.")
                    .offering("Undo the deletion", undo.into())
                    .show();
            }
            Operation::Download => return browser::download(&key, "txt", held.as_bytes()),
        };
        match text {
            Some(text) if storage::put_over(&target, &text, &held).await => ondone.emit(()),
            _ => Notice::problem("That could not be stored. The browser’s storage may be full or blocked.")
                .show(),
        }
    });
}

#[component]
pub fn Library(Props { open_key, revision, onopen, onrename, onclose }: &Props) -> Html {
    let (listed, is_persistent) = (use_mut_ref(Vec::new), use_mut_ref(|| false));
    let refresh = {
        let (listed, is_persistent, redraw) = (listed.clone(), is_persistent.clone(), use_force_update());
        Callback::from(move |()| {
            let (listed, is_persistent, redraw) = (listed.clone(), is_persistent.clone(), redraw.clone());
            spawn_local(async move {
                is_persistent.replace(storage::is_persistent().await == Some(true));
                listed.replace(entries().await);
                redraw.force_update();
            })
        })
    };
    let at_start = refresh.clone();
    use_effect_with(*revision, move |_| at_start.emit(()));
    let row = |(key, heading): &(String, Option<Heading>)| {
        let name = heading.as_ref().map_or("Cannot be read", |heading| &heading.name);
        let operate = {
            let (key, refresh) = (key.clone(), refresh.clone());
            Callback::from(move |operation| perform(key.clone(), operation, refresh.clone()))
        };
        let on = |operation: Operation| operate.reform(move |_: MouseEvent| operation.clone());
        let (is_open, for_opening) = (open_key.as_ref() == Some(key), key.clone());
        let rename = if is_open { onrename.clone() } else { operate.reform(Operation::Rename) };
        html! {
            <li key={key.clone()}>
                if let Some(heading) = heading {
                    <input type="text" aria-label={format!("Rename {name}")} value={name.to_owned()}
                        onchange={rename.reform(|event: Event| browser::value_of(&event))} />
                    <small>{if is_open { "On show".into() } else { moment(heading.saved_at) }}</small>
                    <button aria-label={format!("Open {name}")} onclick={onopen.reform(move |_| for_opening.clone())}>{"Open"}</button>
                    {icon_button(Icon::Copy, format!("Copy {name}"), false, on(Operation::Copy))}
                } else {
                    <span>{"Stored work that this version cannot read"}</span>
                    <button onclick={on(Operation::Download)}>{"Download"}</button>
                }
                {icon_button(Icon::Close, format!("Delete {name}"), false, on(Operation::Delete))}
            </li>
        }
    };
    let risk = match *is_persistent.borrow() {
        true => "The browser has agreed to keep it until you clear this site’s data. ",
        false => {
            "The browser may clear it when the disk is short of room, and a private window does when it closes. "
        }
    };
    html! {
        <section class="card library" id={ID} tabindex="-1" aria-label="Your scenarios" onkeydown={browser::on_key("Escape", onclose.clone())}>
            <div class="card-head">
                <div>
                    <h2>{"Your scenarios"}</h2>
                    <p>{"Whatever you edit is kept in this browser. "}{risk}{"Safari also clears it after 7 days of use without a visit. Save a file to be safe."}</p>
                </div>
                <button onclick={onclose.reform(|_| ())}>{"Close"}</button>
            </div>
            <ul>{for listed.borrow().iter().map(row)}</ul>
        </section>
    }
}

fn moment(milliseconds: f64) -> String {
    js_sys::Date::new(&milliseconds.into())
        .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED)
        .into()
}
