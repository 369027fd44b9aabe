//! What has moved since the plan before, and what it costs that the rest has not.

use crate::editor::changes;
use crate::editor::state::{Shown, Verdict};
use crate::report::steadiness;
use crate::text;
use crate::ui::browser::once;
use crate::ui::form::order;
use crate::ui::panel::PanelProps;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use yew::prelude::*;

pub fn view(PanelProps { workspace, on, .. }: &PanelProps, shown: &Shown) -> Html {
    let (state, Shown { network, plan, .. }) = (&workspace.state, shown);
    let sheet = changes::as_a_sheet(state.before.as_ref(), shown);
    let moved = match &sheet {
        Some(sheet) => format!("{} changed.", text::counted(sheet.rows.len(), "lot")),
        None if state.before.is_some() => "Every lot is as it was.".into(),
        None => "After an edit, a refresh or a roll, the new plan starts from this one.".into(),
    };
    let held = state.steadiness.filter(|_| state.verdict != Verdict::Searching);
    let can_gain = held.is_some_and(|held| steadiness::price(network, plan, &held).is_some());
    html! {
        <section class="card stack changed" aria-label="What changed since last time" hidden={!network.plant.has_calendar()}>
            <div>
                <h3>{"What changed since last time?"}</h3>
                <p data-testid="holding">{moved}{" "}{held.map(|held| steadiness::in_words(network, plan, &held))}</p>
            </div>
            <div class="controls">
                <>{for ["least_gain", "frozen_periods"].map(|key| order::field(workspace, key))}</>
                <button disabled={!can_gain} onclick={once(on.let_lots_move.reform(|_| ()))}>{"Let the lots move"}</button>
            </div>
            if let Some(sheet) = sheet { <details><summary>{"The lots that changed"}</summary><SheetView sheet={Shared::new(sheet)} /></details> }
        </section>
    }
}
