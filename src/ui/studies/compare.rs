//! Pins: scenarios with their plans, set aside to compare with. They are kept in the browser.

use super::report::study;
use crate::analysis::studies::Study;
use crate::editor::state::Verdict;
use crate::formats::pin::Pin;
use crate::formats::{Refusal, json};
use crate::text;
use crate::ui::browser;
use crate::ui::import::Opened;
use crate::ui::storage::{self, PIN_PREFIX};
use crate::ui::widgets::icon::{Icon, icon_button};
use crate::ui::widgets::notice::Notice;
use crate::ui::workspace::Workspace;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const LETTERS: [&str; 4] = ["A", "B", "C", "D"];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub onopen: Callback<Opened>,
}

#[derive(Clone)]
struct StoredPin {
    key: String,
    /// Or the text that cannot be read, and why.
    pin: Result<Pin, (String, Refusal)>,
}

/// The oldest first.
async fn stored_pins() -> Vec<StoredPin> {
    let mut pins = Vec::new();
    for key in storage::keys(PIN_PREFIX).await {
        let text = storage::get(&key).await.unwrap_or_default();
        pins.push(StoredPin { key, pin: Pin::read(&text).map_err(|refusal| (text, refusal)) });
    }
    pins
}

#[component]
pub fn Compare(Props { workspace, onopen }: &Props) -> Html {
    let stored = use_state(|| None::<Vec<StoredPin>>);
    let setter = stored.setter();
    use_effect_with((), move |()| spawn_local(async move { setter.set(Some(stored_pins().await)) }));
    let Some(entries) = &*stored else { return Html::default() };
    let pins: Vec<Pin> = entries.iter().filter_map(|entry| entry.pin.clone().ok()).collect();
    let letter = LETTERS.into_iter().find(|letter| !pins.iter().any(|pin| pin.label.starts_with(letter)));
    let add = {
        let (stored, Workspace { work, state, .. }) = (stored.clone(), workspace.clone());
        move |_| {
            let name = text::shortened(&work.scenario.plant.order.name, 24);
            let plan = state.current().map(|shown| (&*shown.network, shown.plan.lots()));
            let pin = Pin::new(format!("{}: {name}", letter.unwrap_or_default()), &work.scenario, plan);
            let (key, text) = (storage::new_key(PIN_PREFIX), pin.write());
            let entry = StoredPin { key: key.clone(), pin: Ok(pin) };
            stored.set(Some(stored.iter().flatten().cloned().chain([entry]).collect()));
            spawn_local(async move {
                if !storage::put_over(&key, &text, "").await {
                    Notice::problem("The browser’s storage is full or blocked, so this pin lasts only while Compare is open.").show();
                }
            });
        }
    };
    let chip = |StoredPin { key, pin }: &StoredPin| {
        let (stored, key, onopen, content) = (stored.clone(), key.clone(), onopen.clone(), pin.clone());
        let remove = move |_| {
            let key = key.clone();
            stored.set(Some(stored.iter().flatten().filter(|other| other.key != key).cloned().collect()));
            spawn_local(async move { storage::remove(&key).await });
        };
        let onclick = move |_| match &content {
            Ok(pin) => match json::read(&pin.scenario) {
                Ok(scenario) => onopen.emit(Opened { scenario, plan: pin.plan.clone() }),
                Err(refusal) => Notice::refusal("The pin did not open.", refusal).show(),
            },
            Err((text, _)) => browser::download("relot pin", "txt", text.as_bytes()),
        };
        let (label, title) = match pin {
            Ok(pin) => (pin.label.clone(), "Open it"),
            Err((_, Refusal(causes))) => (format!("A pin cannot be read. {}", causes[0]), "Download it"),
        };
        html! {
            <span class={classes!("chip", pin.is_err().then_some("alarm"))}>
                <button class="link" {title} {onclick}>{&label}</button>
                {icon_button(Icon::Close, format!("Unpin {label}"), false, remove.into())}
            </span>
        }
    };
    let disabled =
        letter.is_none() || matches!(workspace.state.verdict, Verdict::Mistakes | Verdict::Searching);
    html! {
        <>
            <div class="card controls">
                <p>{"Pin this plan, then change the scenario or open another, and see them side by side."}</p>
                {for entries.iter().map(chip)}
                <button class="primary" {disabled} onclick={add}>{"Pin this plan"}</button>
            </div>
            if !pins.is_empty() { {study(workspace, Study::Compare(pins))} }
        </>
    }
}
