//! The controls of the analyses that differ for a calendar.

use crate::analysis::risk::HIGHEST_TARGET;
use crate::analysis::risk::calendar::Question;
use crate::analysis::studies::Study;
use crate::formats::number;
use crate::scenario::Unit;
use crate::text;
use crate::ui::browser::value_of;
use crate::ui::panel::PanelProps;
use crate::ui::studies::{choice, overrides, study};
use crate::ui::view::View;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

/// Each field's label, and the shares that it takes.
const FIELDS: [(&str, f64, f64); 3] =
    [("Chance wanted", 0.5, HIGHEST_TARGET), ("Demand varies by", 0.0, 1.0), ("Returns vary by", 0.0, 1.0)];

#[component]
pub fn Risk(workspace: &Workspace) -> Html {
    let Question { chance, demand_spread, returns_spread } = Question::DEFAULT;
    let typed = use_state_eq(|| [chance, demand_spread, returns_spread].map(text::exact_percent));
    let read = |index: usize| {
        let (label, least, most) = FIELDS[index];
        let share =
            number::typed(&typed[index], Unit::Share).ok().filter(|share| (least..=most).contains(share));
        share.ok_or_else(|| {
            format!(
                "{label}: enter from {} % to {} %.",
                text::exact_percent(least),
                text::exact_percent(most)
            )
        })
    };
    let field = |index: usize| {
        let all = typed.clone();
        let oninput = move |event: InputEvent| {
            let mut texts = (*all).clone();
            texts[index] = value_of(&event);
            all.set(texts);
        };
        html! {
            <label>
                {FIELDS[index].0}{" (%)"}
                <input type="text" class="number" size="8" inputmode="decimal" value={typed[index].clone()} aria-invalid={read(index).is_err().then_some("true")} {oninput} />
            </label>
        }
    };
    let question =
        || Ok::<_, String>(Question { chance: read(0)?, demand_spread: read(1)?, returns_spread: read(2)? });
    html! {
        <>
            <div class="card controls">
                <p>{"The plan is run thousands of times, with yields, recoveries, returns and demand left to luck."}</p>
                {for (0..FIELDS.len()).map(field)}
            </div>
            {match question() {
                Ok(question) => study(workspace, Study::Periods(question)),
                Err(cause) => html! { <p class="card alarm" role="alert">{cause}</p> },
            }}
        </>
    }
}

#[component]
pub fn Overrides(PanelProps { view, workspace, onshow, .. }: &PanelProps) -> Html {
    html! {
        <>
            <div class="choices">{for view.tab().views().map(|each| choice(each, each.title(), *view, onshow))}</div>
            <section class="card stack" aria-label="Overrides">
                {overrides::exclusions(workspace)}
                <div class="controls">
                    <button onclick={onshow.reform(|_| View::Plan)}>{"Lock a lot in the plan’s grid"}</button>
                    {overrides::clear_button(workspace)}
                </div>
            </section>
            if workspace.work.scenario.plant.locks().is_empty() {
                <p class="card empty">{"Exclude a supplier or lock a lot, and what that costs shows here."}</p>
            } else {
                {study(workspace, Study::Overrides)}
            }
        </>
    }
}
