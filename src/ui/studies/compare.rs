//! Pins: scenarios with their plans, set aside to compare with. They are kept in the browser.

use super::{Context, study};
use crate::analysis::studies::Study;
use crate::editor::board::Verdict;
use crate::formats::json;
use crate::formats::pin::Pin;
use crate::text;
use crate::ui::app::Msg;
use crate::ui::documents::Source;
use crate::ui::shelf;
use crate::ui::widgets::icon::{Icon, icon_button};
use crate::ui::widgets::notice::Notice;
use yew::prelude::*;

const PIN_PREFIX: &str = "relot.pin.";
const LETTERS: [&str; 4] = ["A", "B", "C", "D"];

/// By key, the oldest first.
fn stored_pins() -> Vec<(String, Pin)> {
    shelf::keys(PIN_PREFIX)
        .into_iter()
        .filter_map(|key| Some((key.clone(), Pin::read(&shelf::raw(&key)?).ok()?)))
        .collect()
}

#[component]
pub fn Compare(props: &Context) -> Html {
    let Context { send, outlook, .. } = props;
    let pins = use_state(stored_pins);
    let letter =
        LETTERS.into_iter().find(|letter| !pins.iter().any(|(_, pin)| pin.label.starts_with(letter)));
    let add = {
        let (pins, props) = (pins.clone(), props.clone());
        move |_| {
            let name = text::shortened(&props.work.scenario.plant.order.name, 24);
            let plan = props.outlook.current().map(|shown| (&*shown.network, shown.plan.lots()));
            let pin = Pin::new(format!("{}: {name}", letter.unwrap_or_default()), &props.work.scenario, plan);
            let key = shelf::new_key(PIN_PREFIX);
            if !shelf::put(&key, &pin.write()) {
                props.send.now(Msg::Tell(Notice::problem(
                    "The browser’s storage is full or blocked, so this pin lasts only while Compare is open.",
                )));
            }
            pins.set([&pins[..], &[(key, pin)]].concat());
        }
    };
    let chip = |(key, pin): &(String, Pin)| {
        let (pins, key, file) = (pins.clone(), key.clone(), pin.scenario.clone());
        let remove = move |_| {
            shelf::remove(&key);
            pins.set(pins.iter().filter(|(other, _)| *other != key).cloned().collect());
        };
        let open = send.with(move |_| {
            json::read(&file).map_or_else(
                |refusal| Msg::Tell(Notice::refusal("The pin did not open.", refusal)),
                |scenario| Msg::Open(Source::Loaded(scenario)),
            )
        });
        html! {
            <span class="chip">
                <button class="link" title="Open it" onclick={open}>{&pin.label}</button>
                {icon_button(Icon::Close, format!("Unpin {}", pin.label), false, remove.into())}
            </span>
        }
    };
    html! {
        <>
            <div class="card controls">
                <p>{"Pin this plan, then change the scenario or open another, and see them side by side."}</p>
                {for pins.iter().map(chip)}
                <button class="primary" disabled={letter.is_none() || matches!(outlook.verdict, Verdict::Mistakes | Verdict::Searching)} onclick={add}>
                    {"Pin this plan"}
                </button>
            </div>
            if !pins.is_empty() { {study(props, Study::Compare(pins.iter().map(|(_, pin)| pin.clone()).collect()))} }
        </>
    }
}
