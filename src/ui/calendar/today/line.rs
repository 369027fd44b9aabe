//! One action message, with the decisions that it allows and why it is there.

use crate::analysis::actions::{Message, Subject, why};
use crate::editor::calendar::{Decision, decisions};
use crate::editor::state::Shown;
use crate::editor::{Action, Field, Work};
use crate::network::Activity;
use crate::plan::pegging::{Node, Pegging};
use crate::scenario::{Cell, Table};
use crate::text;
use crate::ui::browser::{self, once, value_of};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

const MOST_STEPS: usize = 60;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub message: Message,
    pub workspace: Workspace,
    pub shown: Shown,
}

#[component]
pub fn Line(Props { message, workspace, shown }: &Props) -> Html {
    let (says_why, typed) = (use_state_eq(|| false), use_state_eq(|| None::<String>));
    let (network, disabled) = (&*shown.network, workspace.state.current().is_none());
    let about = format!("{} {} {}", message.kind.title(), text::units(message.units), message.item);
    let button = |label: &str, onclick: Callback<MouseEvent>| {
        html! { <button class="link" {disabled} aria-label={format!("{label}: {about}")} onclick={once(onclick)}>{label}</button> }
    };
    let decide = |label: &str, decision: Decision| button(label, workspace.on(Action::Decide(decision)));
    let mut buttons = Vec::from_iter(
        message
            .remedy
            .as_ref()
            .map(|remedy| button(&remedy.label, workspace.on(Action::Remedy(remedy.clone().into())))),
    );
    let (mut details, mut is_fixed) = (Html::default(), false);
    match message.subject {
        Subject::Lot(period, activity) => {
            let lock = network.lock_cell(activity).map(|cell| Field::Period(cell, period));
            is_fixed = network.lock_by_hand(period, activity).is_some();
            if let Some(field) = lock {
                let (open, units) = (typed.setter(), text::exact(message.units));
                let change = move |_| {
                    open.set(Some(units.clone()));
                    browser::focus_soon(quantity_id(field));
                };
                buttons.push(match is_fixed {
                    true => button(
                        "Take back",
                        workspace.on(Action::Mend(decisions::release(network, activity, &[period]))),
                    ),
                    false => decide("Accept", Decision::Accept(vec![(period, activity)])),
                });
                buttons.extend([
                    button("Change", change.into()),
                    decide("Decline", Decision::Decline(period, activity)),
                ]);
            }
            let (toggle, is_open) = (says_why.setter(), *says_why);
            buttons.push(html! {
                <button class="link" aria-label={format!("Why: {about}")} aria-expanded={is_open.to_string()}
                    onclick={once((move |_| toggle.set(!is_open)).into())}>{"Why?"}</button>
            });
            details = html! {
                <>
                    if let Some((field, text)) = lock.zip((*typed).clone()) { {quantity_form(workspace, field, text, typed.setter())} }
                    if is_open { {reasons(shown, period, activity)} }
                </>
            };
        }
        Subject::OpenOrder(row) if message.remedy.is_some() => {
            buttons.push(button(
                "Decline",
                workspace.on(Action::Tick(Cell::at(Table::OpenOrders, row, "firm"), true)),
            ));
        }
        Subject::OpenOrder(_) | Subject::Other => {}
    }
    html! {
        <li data-kind={message.kind.title()}>
            <b class={classes!("kind", is_fixed.then_some("accepted"))}>{if is_fixed { "Accepted" } else { message.kind.title() }}</b>
            <p>{&message.sentence}</p>
            <div class="decisions">{for buttons}</div>
            {details}
        </li>
    }
}

fn quantity_id(field: Field) -> String {
    format!("change-{}", field.path())
}

/// Why the scenario could not take it.
fn refusal(work: &Work, change: Action) -> Option<String> {
    let mut changed = work.clone();
    changed.apply(change);
    let faults = changed.draft_faults().chain(changed.scenario.validate().err().into_iter().flatten());
    // The line has said when it is.
    let without_its_period = |cause: String| match cause.split_once(": ") {
        Some((period, rest)) if period.starts_with("Period ") => rest.into(),
        _ => cause,
    };
    faults.map(|fault| fault.cause).next().map(without_its_period)
}

fn quantity_form(
    workspace: &Workspace,
    field: Field,
    text: String,
    set_text: UseStateSetter<Option<String>>,
) -> Html {
    let change = Action::Enter(vec![(field, text.clone())]);
    let cause = if text.trim().is_empty() {
        Some("Enter a quantity.".into())
    } else {
        refusal(&workspace.work, change.clone())
    };
    let disabled = cause.is_some() || workspace.state.current().is_none();
    let (close, cancel, onedit) = (set_text.clone(), set_text.clone(), workspace.onedit.clone());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        close.set(None);
        onedit.emit(change.clone());
    };
    html! {
        <form class="controls" {onsubmit}>
            <label>
                {"Quantity"}
                <input type="text" id={quantity_id(field)} class="number" size="8" inputmode="decimal" autocomplete="off" value={text}
                    aria-invalid={cause.as_ref().map(|_| "true")} oninput={move |event: InputEvent| set_text.set(Some(value_of(&event)))} />
            </label>
            <button class="primary" {disabled}>{"Plan around it"}</button>
            <button type="button" onclick={move |_| cancel.set(None)}>{"Cancel"}</button>
            if let Some(cause) = cause { <span class="alarm" role="alert">{cause}</span> }
        </form>
    }
}

fn reasons(Shown { network, plan, .. }: &Shown, period: usize, activity: Activity) -> Html {
    let pegging = Pegging::of(network, plan);
    steps(
        why::steps(network, &pegging, &pegging.served_by(Node::Lot(period, activity))),
        "No later run or demand takes it.",
    )
}

pub fn steps(steps: Vec<String>, if_none: &'static str) -> Html {
    html! {
        <ol class="steps">
            for step in steps.iter().take(MOST_STEPS) { <li>{step}</li> }
            if steps.len() > MOST_STEPS { <li>{format!("And {}.", text::counted(steps.len() - MOST_STEPS, "more step"))}</li> }
            if steps.is_empty() { <li>{if_none}</li> }
        </ol>
    }
}
