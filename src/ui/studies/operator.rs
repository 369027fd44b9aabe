//! The choice of how the three goals are balanced.

use super::report::study;
use crate::analysis::studies::Study;
use crate::editor::{Action, weights};
use crate::fuzzy::{Goal, Method, Operator};
use crate::text;
use crate::ui::browser::value_of;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

pub fn view(workspace: &Workspace) -> Html {
    let operator = workspace.work.scenario.goals.operator;
    let choice = |method: Method| {
        let onchange = workspace.on(Action::SetOperator(Operator { method, ..operator }));
        html! {
            <label class="option">
                <input type="radio" name="operator" checked={method == operator.method} {onchange} />
                <span><b>{method.title()}</b><br />{method.explanation()}</span>
            </label>
        }
    };
    let slider = |label: String, share: f64, disabled: bool, moved: Box<dyn Fn(f64) -> Operator>| {
        let oninput = workspace
            .onedit
            .reform(move |event: InputEvent| Action::Balance(moved(value_of(&event).parse().unwrap_or(0.0))));
        html! {
            <label class="slider">
                <span>{label}</span>
                <input type="range" min="0" max="100" {disabled} value={text::whole(100.0 * share)} {oninput} onchange={workspace.on(Action::LetGo)} />
                <b aria-hidden="true">{text::trimmed(100.0 * share, 1)}{"%"}</b>
            </label>
        }
    };
    let weight = |goal: Goal| {
        let label =
            format!("Weight of {}{}", goal.noun(), if operator.off[goal] { " (switched off)" } else { "" });
        let is_fixed = operator.off[goal] || operator.goals_on().count() == 1;
        slider(
            label,
            operator.weight(goal),
            is_fixed,
            Box::new(move |percent| weights::reweighted(operator, goal, percent)),
        )
    };
    html! {
        <>
            <div class="card columns">
                <fieldset><legend>{"How to balance the goals"}</legend>{for Method::ALL.map(choice)}</fieldset>
                <fieldset>
                    <legend>{"Weights"}</legend>
                    for goal in Goal::ALL {
                        {weight(goal)}
                    }
                    {slider("Compensatory: care for the worst-off goal (γ)".into(), operator.gamma, false, Box::new(move |percent| Operator { gamma: percent / 100.0, ..operator }))}
                </fieldset>
            </div>
            {study(workspace, Study::Operators)}
        </>
    }
}
