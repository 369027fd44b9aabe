//! An input for one field of the scenario, with what is wrong with it underneath.

use crate::editor::{Action, Field};
use crate::ui::browser::{key_of, value_of};
use yew::prelude::*;

/// The step that a shortcut asks for.
pub fn undo_or_redo(event: &KeyboardEvent) -> Option<Action> {
    match key_of(event).to_ascii_lowercase().as_str() {
        _ if !event.ctrl_key() && !event.meta_key() => None,
        "z" if !event.shift_key() => Some(Action::Undo),
        "z" | "y" => Some(Action::Redo),
        _ => None,
    }
}

/// The note, and its id for the input to point to.
pub fn fault_note(field: Field, fault: &Option<AttrValue>) -> (Option<String>, Html) {
    let id = fault.as_ref().map(|_| field.path() + "-fault");
    (id.clone(), html! { if let Some(cause) = fault { <span class="fault" {id}>{cause}</span> } })
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub onedit: Callback<Action>,
    pub field: Field,
    pub label: AttrValue,
    pub text: AttrValue,
    pub fault: Option<AttrValue>,
    pub is_number: bool,
    #[prop_or_default]
    pub disabled: bool,
    #[prop_or_default]
    pub list: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    /// On a value that is valid, and likely not what was meant.
    #[prop_or_default]
    pub remark: Option<AttrValue>,
}

#[component]
pub fn TextField(props: &Props) -> Html {
    let field = props.field;
    let oninput = props.onedit.reform(move |event: InputEvent| Action::Type(field, value_of(&event)));
    let (described_by, note) = fault_note(field, &props.fault);
    let remark_id = props.remark.as_ref().filter(|_| props.fault.is_none()).map(|_| field.path() + "-remark");
    // So that its column is wide enough for the whole figure.
    let style =
        (props.is_number && props.fault.is_none()).then(|| format!("--digits:{}", props.text.len().min(16)));
    html! {
        <>
            <input type="text" id={field.path()} data-field="" class={props.is_number.then_some("number")} aria-label={&props.label}
                inputmode={props.is_number.then_some("decimal")} autocomplete="off" spellcheck="false" disabled={props.disabled}
                list={&props.list} placeholder={&props.placeholder} value={&props.text}
                aria-invalid={props.fault.as_ref().map(|_| "true")} aria-describedby={described_by.or(remark_id.clone())} {style}
                {oninput} onblur={props.onedit.reform(|_| Action::LetGo)} />
            {note}
            if remark_id.is_some() { <span class="fault remark" id={remark_id}>{props.remark.clone()}</span> }
        </>
    }
}
