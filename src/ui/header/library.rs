//! The list of scenarios that this browser keeps.

use crate::editor::stored::{self, Heading};
use crate::sorting::Sort;
use crate::ui::browser;
use crate::ui::storage::{self, WORK_PREFIX, deletion};
use crate::ui::widgets::icon::{Icon, delete_button, icon_button};
use crate::ui::widgets::notice::Notice;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

pub const ID: &str = "library";

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub open_key: Option<String>,
    /// Changes whenever the browser's storage has.
    pub revision: usize,
    pub onopen: Callback<String>,
    /// For the open scenario, whose name is an edit like any other.
    pub onrename: Callback<String>,
    pub onchange: Callback<()>,
    pub onclose: Callback<()>,
}

#[derive(Clone)]
enum Operation {
    Open,
    Copy,
    Rename(String),
    /// With the name in the list.
    Delete(String),
    Download,
}

struct Entry {
    key: String,
    /// Absent if it cannot be read.
    heading: Option<Heading>,
}

/// The newest first. But rows that have been shown keep their places, so that none moves under the pointer.
async fn entries(shown: &RefCell<Vec<String>>) -> Vec<Entry> {
    let mut entries = Vec::new();
    for key in storage::keys(WORK_PREFIX).await {
        let heading = storage::get(&key).await.as_deref().and_then(stored::heading);
        entries.push(Entry { key, heading });
    }
    let saved_at = |entry: &Entry| entry.heading.as_ref().map_or(0.0, |heading| heading.saved_at);
    entries.sort_with(|a, b| saved_at(b).total_cmp(&saved_at(a)));
    let shown = &mut *shown.borrow_mut();
    for entry in &entries {
        if !shown.contains(&entry.key) {
            shown.push(entry.key.clone());
        }
    }
    entries.sort_on(|entry| shown.iter().position(|key| *key == entry.key));
    entries
}

/// Among those of one name, which one it is, from the oldest.
fn ordinal(entry: &Entry, entries: &[Entry]) -> Option<usize> {
    let name = &entry.heading.as_ref()?.name;
    let namesakes =
        || entries.iter().filter(|other| other.heading.as_ref().is_some_and(|heading| heading.name == *name));
    (namesakes().count() > 1).then(|| namesakes().filter(|other| other.key <= entry.key).count())
}

async fn perform(key: String, operation: Operation, props: &Props) {
    let held = async || storage::get(&key).await.unwrap_or_default();
    let store = async |target: &str, name: &dyn Fn(Heading) -> String| {
        let held = held().await;
        let renamed = stored::heading(&held)
            .and_then(|heading| stored::renamed(&held, &name(heading), js_sys::Date::now()));
        match renamed {
            Some(text) if storage::put_over(target, &text, &held).await => props.onchange.emit(()),
            _ => Notice::problem("That could not be stored. The browser’s storage may be full or blocked.")
                .show(),
        }
    };
    match operation {
        Operation::Open => props.onopen.emit(key.clone()),
        Operation::Copy => store(&storage::new_key(WORK_PREFIX), &|heading| heading.name + " copy").await,
        Operation::Rename(name) => store(&key, &|_| name.clone()).await,
        Operation::Delete(name) => deletion::delete(key.clone(), name, props.onchange.clone()).await,
        Operation::Download => browser::download(&key, "txt", held().await.as_bytes()),
    }
}

/// One at a time, since the click that opens a row may also be what ends its renaming.
fn enqueue(queue: &Rc<RefCell<VecDeque<(String, Operation)>>>, next: (String, Operation), props: &Props) {
    queue.borrow_mut().push_back(next);
    if queue.borrow().len() > 1 {
        return;
    }
    let (queue, props) = (queue.clone(), props.clone());
    spawn_local(async move {
        let first = || queue.borrow().front().cloned();
        while let Some((key, operation)) = first() {
            perform(key, operation, &props).await;
            queue.borrow_mut().pop_front();
        }
    });
}

#[component]
pub fn Library(props: &Props) -> Html {
    let Props { open_key, revision, onrename, onclose, .. } = props;
    let listed = use_state(Vec::new);
    let is_persistent = use_state_eq(|| false);
    let shown_keys = use_mut_ref(Vec::new);
    let queue = use_mut_ref(VecDeque::new);
    let (set_listed, set_persistent) = (listed.setter(), is_persistent.setter());
    use_effect_with(*revision, move |_| {
        spawn_local(async move {
            set_persistent.set(storage::is_persistent().await == Some(true));
            set_listed.set(entries(&shown_keys).await);
        })
    });
    let row = |entry @ Entry { key, heading }: &Entry| {
        let number = ordinal(entry, &listed).map(|ordinal| format!("no. {ordinal}"));
        let own_name = heading.as_ref().map_or("Cannot be read", |heading| &heading.name);
        let name = number.as_ref().map_or(own_name.to_owned(), |number| format!("{own_name}, {number}"));
        let operate = {
            let (key, queue, props) = (key.clone(), queue.clone(), props.clone());
            Callback::from(move |operation| enqueue(&queue, (key.clone(), operation), &props))
        };
        let on = |operation: Operation| browser::once(operate.reform(move |_| operation.clone()));
        let is_open = open_key.as_ref() == Some(key);
        let rename = if is_open { onrename.clone() } else { operate.reform(Operation::Rename) };
        html! {
            <li key={key.clone()}>
                if let Some(heading) = heading {
                    <div>
                        <input type="text" aria-label={format!("Rename {name}")} value={own_name.to_owned()}
                            onchange={rename.reform(|event: Event| browser::value_of(&event))} />
                        <small>if let Some(number) = &number { <b>{number}{" "}</b> }{&heading.summary}</small>
                    </div>
                    <small class="moment">{if is_open { "On show".into() } else { moment(heading.saved_at) }}</small>
                    <button aria-label={format!("Open {name}")} onclick={on(Operation::Open)}>{"Open"}</button>
                    {icon_button(Icon::Copy, format!("Copy {name}"), false, on(Operation::Copy))}
                } else {
                    <span>{"Stored work that this version cannot read"}</span>
                    <button onclick={on(Operation::Download)}>{"Download"}</button>
                }
                {delete_button(format!("Delete {name}"), false, on(Operation::Delete(name.clone())))}
            </li>
        }
    };
    let risk = match *is_persistent {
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
            <ul>{for listed.iter().map(row)}</ul>
        </section>
    }
}

fn moment(milliseconds: f64) -> String {
    js_sys::Date::new(&milliseconds.into())
        .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED)
        .into()
}
