//! Pins: scenarios with their plans, set aside to compare with. They are kept in the browser.

use super::report::study;
use crate::analysis::studies::Study;
use crate::editor::state::Verdict;
use crate::formats::carried::Opened;
use crate::formats::pin::Pin;
use crate::formats::{Refusal, json};
use crate::text;
use crate::ui::browser;
use crate::ui::panel::PanelProps;
use crate::ui::storage::{self, PIN_PREFIX, deletion};
use crate::ui::widgets::icon::delete_button;
use crate::ui::widgets::notice::{self, Notice};
use crate::ui::workspace::Workspace;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const LETTERS: [&str; 4] = ["A", "B", "C", "D"];

/// Those that came with a link, or that the browser would not store. They go with the scenario.
pub struct UnstoredPins(pub Vec<Pin>);

/// Those that Compare has shown last, for a link to it.
pub struct PinsOnShow(pub Vec<Pin>);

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

pub struct Pins {
    /// Absent until the storage has answered.
    stored: Option<Vec<StoredPin>>,
    unstored: Vec<Pin>,
}

#[hook]
pub fn use_pins(props: &PanelProps) -> Pins {
    let stored = use_state(|| None::<Vec<StoredPin>>);
    let setter = stored.setter();
    use_effect_with(props.storage_revision, move |_| {
        spawn_local(async move { setter.set(Some(stored_pins().await)) })
    });
    let unstored = props.kept.get::<UnstoredPins>().map_or(Vec::new(), |pins| pins.0.clone());
    let mut stored = (*stored).clone();
    stored.iter_mut().for_each(|entries| {
        entries.retain(|entry| !entry.pin.as_ref().is_ok_and(|pin| unstored.contains(pin)))
    });
    Pins { stored, unstored }
}

impl Pins {
    pub fn readable(&self) -> Vec<Pin> {
        let stored = self.stored.iter().flatten().filter_map(|entry| entry.pin.clone().ok());
        self.unstored.iter().cloned().chain(stored).collect()
    }
}

#[component]
pub fn Compare(props: &PanelProps) -> Html {
    let (PanelProps { workspace, kept, on, .. }, all) = (props, use_pins(props));
    let (pins, Pins { stored, unstored }) = (all.readable(), all);
    let for_links = kept.clone();
    use_effect_with(pins.clone(), move |pins| {
        for_links.keep(PinsOnShow(pins.iter().take(LETTERS.len()).cloned().collect()))
    });
    let Some(entries) = stored else { return Html::default() };
    let letter = LETTERS.into_iter().find(|letter| !pins.iter().any(|pin| pin.label.starts_with(letter)));
    let add = {
        let Workspace { work, state, .. } = workspace.clone();
        let (kept, unstored, onstored) = (kept.clone(), unstored.clone(), on.note_storage.clone());
        move |_| {
            let name = text::shortened(&work.scenario.plant.order.name, 24);
            let plan = state.current().map(|shown| (&*shown.network, shown.plan.lots()));
            let pin = Pin::new(format!("{}: {name}", letter.unwrap_or_default()), &work.scenario, plan);
            let (kept, unstored, onstored) = (kept.clone(), unstored.clone(), onstored.clone());
            spawn_local(async move {
                if storage::put_over(&storage::new_key(PIN_PREFIX), &pin.write(), "").await {
                    return onstored.emit(());
                }
                kept.keep(UnstoredPins([unstored, vec![pin]].concat()));
                Notice::problem("The browser’s storage is full or blocked, so this pin lasts only while this scenario is open.").show();
            });
        }
    };
    let stored_chip = |StoredPin { key, pin }: &StoredPin| {
        let (key, onchange) = (key.clone(), on.note_storage.clone());
        let unpin = move |label| spawn_local(deletion::delete(key.clone(), label, onchange.clone()));
        chip(pin.clone(), &on.open, unpin.into())
    };
    let unstored_chip = |pin: &Pin| {
        let (kept, all, unpinned) = (kept.clone(), unstored.clone(), pin.clone());
        let unpin = move |label| {
            kept.keep(UnstoredPins(all.iter().filter(|&other| *other != unpinned).cloned().collect()));
            let (kept, all) = (kept.clone(), all.clone());
            notice::offer_to_restore(label, (move |()| kept.keep(UnstoredPins(all.clone()))).into());
        };
        chip(Ok(pin.clone()), &on.open, unpin.into())
    };
    let disabled =
        letter.is_none() || matches!(workspace.state.verdict, Verdict::Mistakes | Verdict::Searching);
    html! {
        <>
            <div class="card controls">
                <p>{"Pin this plan, then change the scenario or open another, and see them side by side."}</p>
                {for unstored.iter().map(unstored_chip).chain(entries.iter().map(stored_chip))}
                <button class="primary" {disabled} onclick={browser::once(add.into())}>{"Pin this plan"}</button>
            </div>
            if !pins.is_empty() { {study(workspace, Study::Compare(pins))} }
        </>
    }
}

/// `onunpin` gets its label.
fn chip(pin: Result<Pin, (String, Refusal)>, onopen: &Callback<Opened>, onunpin: Callback<String>) -> Html {
    let (label, title) = match &pin {
        Ok(pin) => (pin.label.clone(), "Open it"),
        Err((_, Refusal(causes))) => (format!("A pin cannot be read. {}", causes[0]), "Download it"),
    };
    let class = classes!("chip", pin.is_err().then_some("alarm"));
    let onopen = onopen.clone();
    let onclick = move |_| match &pin {
        Ok(pin) => match json::read(&pin.scenario) {
            Ok(scenario) => onopen.emit(Opened::new(scenario, pin.plan.clone())),
            Err(refusal) => Notice::refusal("The pin did not open.", refusal).show(),
        },
        Err((text, _)) => browser::download("relot pin", "txt", text.as_bytes()),
    };
    let for_unpinning = label.clone();
    html! {
        <span {class}>
            <button class="link" {title} onclick={browser::once(onclick.into())}>{&label}</button>
            {delete_button(format!("Unpin {label}"), false, onunpin.reform(move |_| for_unpinning.clone()))}
        </span>
    }
}
