//! The choice of how the three goals are balanced.

use super::{Context, study};
use crate::analysis::studies::Study;
use crate::editor::Action;
use crate::fuzzy::{Goal, Method, Operator};
use crate::text;
use crate::ui::browser::value_of;
use yew::prelude::*;

pub fn view(props: &Context) -> Html {
    let (send, operator) = (&props.send, props.work.scenario.goals.operator);
    let choice = |method: Method| {
        let onchange = Callback::from({
            let send = send.clone();
            move |_| {
                [Action::Balance(Operator { method, ..operator }), Action::LetGo]
                    .into_iter()
                    .for_each(|action| send.now(action))
            }
        });
        html! {
            <label class="option">
                <input type="radio" name="operator" checked={method == operator.method} {onchange} />
                <span><b>{method.title()}</b><br />{method.explanation()}</span>
            </label>
        }
    };
    let slider = |label: String, share: f64, moved: Box<dyn Fn(f64) -> Operator>| {
        let oninput = send
            .with(move |event: InputEvent| Action::Balance(moved(value_of(&event).parse().unwrap_or(0.0))));
        html! {
            <label class="slider">
                <span>{label}</span>
                <input type="range" min="0" max="100" value={text::whole(100.0 * share)} {oninput} onchange={send.on(Action::LetGo)} />
                <b aria-hidden="true">{text::trimmed(100.0 * share, 1)}{"%"}</b>
            </label>
        }
    };
    html! {
        <>
            <div class="card columns">
                <fieldset><legend>{"How to balance the goals"}</legend>{for Method::ALL.map(choice)}</fieldset>
                <fieldset>
                    <legend>{"Weights"}</legend>
                    for goal in Goal::ALL {
                        {slider(format!("Weight of {}", goal.noun()), operator.weights[goal], Box::new(move |percent| operator.reweighted(goal, percent)))}
                    }
                    {slider("Compensatory: care for the worst-off goal (γ)".into(), operator.gamma, Box::new(move |percent| Operator { gamma: percent / 100.0, ..operator }))}
                </fieldset>
            </div>
            {study(props, Study::Operators)}
        </>
    }
}
