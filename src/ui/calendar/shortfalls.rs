//! What is late or under its minimum, at the head of the plan.

use crate::editor::state::Shown;
use crate::plan::Shortfalls;
use crate::report::shortfalls;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub shown: Shown,
    /// Proven.
    pub least: Shortfalls,
}

#[component]
pub fn ShortfallsCard(Props { shown: Shown { network, plan, .. }, least }: &Props) -> Html {
    let is_open = use_state_eq(|| false);
    let sentences = shortfalls::in_words(network, plan, *least);
    if sentences.is_empty() {
        return Html::default();
    }
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <>
            <section class="card shortfalls" aria-label="Shortfalls">
                <div>for (kind, words) in sentences.iter().filter_map(|sentence| sentence.split_once(':')) { <p><b>{kind}{":"}</b>{words}</p> }</div>
                <button class="link" aria-expanded={is_open.to_string()} onclick={toggle}>
                    {if *is_open { "Hide the list" } else { "List them all" }}
                </button>
            </section>
            if *is_open { <SheetView sheet={Shared::new(shortfalls::sheet(network, plan))} /> }
        </>
    }
}
