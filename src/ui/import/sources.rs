//! Which files a scenario was read from, and the sheet and rows of the number that has the focus.

use crate::editor::{Field, Work};
use crate::text;
use crate::ui::browser;
use crate::ui::shared::Shared;
use gloo::events::EventListener;
use gloo::utils::document;
use itertools::Itertools;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub work: Shared<Work>,
}

#[component]
pub fn Sources(Props { work }: &Props) -> Html {
    let focused = use_state_eq(String::new);
    let setter = focused.setter();
    use_effect_with((), move |()| {
        let id = || document().active_element().map(|element| element.id()).unwrap_or_default();
        let listener = EventListener::new(&document(), "focusin", move |_| setter.set(id()));
        move || drop(listener)
    });
    let Some(imported) = &work.scenario.imported else { return Html::default() };
    let place = Field::at(&focused, work).and_then(|field| match field {
        Field::Cell(cell) => Some((cell, None)),
        Field::Period(cell, period) => Some((cell, Some(period))),
        Field::Point(..) => None,
    });
    let files: Vec<String> = imported.sheets.iter().map(|sheet| text::quoted(&sheet.file)).unique().collect();
    let origin = place.map(|(cell, period)| imported.origin_in_words(cell, period, &work.scenario.plant));
    let overview = || match &files[..] {
        [] => "Select a number to see its sheet and row.".into(),
        _ => format!("Read from {}. Select a number to see its sheet and row.", text::listed(&files)),
    };
    html! {
        <div class="sources">
            <p role="status" data-testid="source">{origin.unwrap_or_else(overview)}</p>
            if !files.is_empty() { <button onclick={browser::once(Callback::from(|_| browser::pick_file()))}>{"Refresh from newer files…"}</button> }
        </div>
    }
}
