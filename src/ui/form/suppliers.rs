//! A supplier needs no row of its own, so this is where any is renamed in all of its offers.

use crate::editor::Action;
use crate::scenario::Plant;
use crate::ui::browser::value_of;
use crate::ui::shared::Shared;
use std::sync::Arc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub onedit: Callback<Action>,
    pub plant: Shared<Plant, Arc<Plant>>,
}

#[component]
pub fn Suppliers(Props { onedit, plant }: &Props) -> Html {
    let is_open = use_state_eq(|| false);
    let setter = is_open.setter();
    let ontoggle =
        move |event: Event| setter.set(event.target_unchecked_into::<web_sys::HtmlDetailsElement>().open());
    let input = |name: &str| {
        let old = name.to_owned();
        let onchange = onedit.reform(move |event: Event| {
            Action::RenameSupplier(old.clone(), value_of(&event).trim().to_owned())
        });
        html! { <input type="text" key={name} aria-label={format!("Rename {name}")} value={name.to_owned()} {onchange} /> }
    };
    html! {
        <details class="suppliers" {ontoggle}>
            <summary>{"Rename a supplier in all its offers"}</summary>
            if *is_open { <div>{for plant.supplier_names().into_iter().map(input)}</div> }
        </details>
    }
}
