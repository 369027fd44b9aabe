//! The controls of a single order's Risk tab.

use super::report::study;
use crate::analysis::risk::HIGHEST_TARGET;
use crate::analysis::studies::Study;
use crate::formats::number;
use crate::scenario::Unit;
use crate::ui::browser::value_of;
use crate::ui::form::order;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

#[component]
pub fn Filling(workspace: &Workspace) -> Html {
    let typed = use_state_eq(|| "95".to_owned());
    let target =
        number::typed(&typed, Unit::Share).ok().filter(|target| (0.5..=HIGHEST_TARGET).contains(target));
    let setter = typed.setter();
    html! {
        <>
            <div class="card controls">
                <p>{"A plan counts on average yields, so it has no slack. Here it is run thousands of times, with each unit good or not by luck."}</p>
                <label>
                    {"Chance wanted (%)"}
                    <input type="text" class="number" size="8" inputmode="decimal" value={(*typed).clone()}
                        aria-invalid={target.is_none().then_some("true")} oninput={move |event: InputEvent| setter.set(value_of(&event))} />
                </label>
            </div>
            {target.map_or(html! { <p class="card alarm" role="alert">{"Ask for a chance from 50 % to 99.9 %."}</p> }, |target| study(workspace, Study::Filling(target)))}
        </>
    }
}

pub fn demand(workspace: &Workspace) -> Html {
    html! {
        <>
            <section class="card order" aria-label="Demand"><order::Demand ..workspace.clone() /></section>
            {study(workspace, Study::Certainty)}
        </>
    }
}
