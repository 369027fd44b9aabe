//! The controls of the analyses of risk.

use super::report::{study, study_or_cause};
use crate::analysis::risk::{HIGHEST_SPREAD, HIGHEST_TARGET, Question};
use crate::analysis::studies::Study;
use crate::formats::number;
use crate::scenario::Unit;
use crate::text;
use crate::ui::browser::value_of;
use crate::ui::form::order;
use crate::ui::panel::PanelProps;
use crate::ui::settings::Setting;
use crate::ui::workspace::Workspace;
use std::ops::RangeInclusive;
use yew::prelude::*;

/// A field for a percentage, and the share in it or what is wrong with that.
fn share(
    props: &PanelProps,
    setting: Setting,
    label: &str,
    usual: f64,
    range: RangeInclusive<f64>,
) -> (Html, Result<f64, String>) {
    let typed = props.settings.get(setting).map_or(text::exact_percent(usual), String::from);
    let share =
        number::typed(&typed, Unit::Share).ok().filter(|share| range.contains(share)).ok_or_else(|| {
            format!(
                "{label}: enter from {} % to {} %.",
                text::exact_percent(*range.start()),
                text::exact_percent(*range.end())
            )
        });
    let oninput = props.on.setting(setting).reform(|event: InputEvent| value_of(&event));
    let field = html! {
        <label>
            {label}{" (%)"}
            <input type="text" class="number" size="8" inputmode="decimal" value={typed} aria-invalid={share.is_err().then_some("true")} {oninput} />
        </label>
    };
    (field, share)
}

pub fn filling(props: &PanelProps) -> Html {
    let usual = Question::DEFAULT;
    let (chance_field, chance) =
        share(props, Setting::Chance, "Chance wanted", usual.chance, 0.5..=HIGHEST_TARGET);
    let (controls, question) = if props.workspace.work.scenario.plant.is_single_order() {
        let words = "A plan counts on average yields, so it has no slack. Here it is run thousands of times, with each unit good or not by luck.";
        (html! { <><p>{words}</p>{chance_field}</> }, chance.map(Study::Filling))
    } else {
        let spread = |setting, label, usual| share(props, setting, label, usual, 0.0..=HIGHEST_SPREAD);
        let (demand_field, demand) = spread(Setting::DemandSpread, "Demand varies by", usual.demand_spread);
        let (returns_field, returns) =
            spread(Setting::ReturnsSpread, "Returns vary by", usual.returns_spread);
        let words =
            "The plan is run thousands of times, with yields, recoveries, returns and demand left to luck.";
        let question = chance
            .and_then(|chance| Ok(Question { chance, demand_spread: demand?, returns_spread: returns? }));
        (
            html! { <><p>{words}</p>{chance_field}{demand_field}{returns_field}</> },
            question.map(Study::Periods),
        )
    };
    html! {
        <>
            <div class="card controls">{controls}</div>
            {study_or_cause(&props.workspace, question)}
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
