//! The input for a cell, by its kind.

use crate::editor::{Action, Field};
use crate::scenario::{Cell, Kind, Place, Table, Value};
use crate::ui::browser::value_of;
use crate::ui::widgets::select::Select;
use crate::ui::{Context, Send};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// Past this many names, a list that narrows as one types is quicker to use, and to draw.
pub const MOST_IN_A_SELECT: usize = 30;

pub fn list_id(table: Table) -> String {
    format!("names-{}", table.key())
}

pub fn cell(Context { send, work, outlook }: &Context, cell: Cell, label: String) -> Html {
    let (field, plant) = (Field::Cell(cell), &work.scenario.plant);
    let fault = outlook.fault_at(Place::Cell(cell)).map(|cause| AttrValue::from(cause.to_owned()));
    let (kind, mut text) = (cell.described().kind, work.text_of(field));
    let mut options: Vec<String> = match kind {
        Kind::Flag => {
            let onchange = send.with(move |event: Event| {
                Action::Tick(cell, event.target_unchecked_into::<HtmlInputElement>().checked())
            });
            return html! { <input type="checkbox" id={field.path()} aria-label={label} checked={plant.get(cell) == Value::Flag(true)} {onchange} /> };
        }
        Kind::Choice(words) => {
            let blank = cell.described().blank_in_words();
            text = if text.is_empty() { blank.clone() } else { text };
            let other = (!words.contains(&blank.as_str())).then_some(blank);
            other.into_iter().chain(words.iter().map(|&word| word.to_owned())).collect()
        }
        Kind::Reference(table) if plant.rows(table).count() <= MOST_IN_A_SELECT => {
            (0..plant.rows(table).count()).map(|row| plant.row_name(table, row)).collect()
        }
        _ => {
            let list =
                if let Kind::Reference(table) = kind { Some(AttrValue::from(list_id(table))) } else { None };
            let placeholder = Some(AttrValue::from(cell.described().blank_in_words()));
            return html! { <TextField {send} {field} {label} {text} {fault} {list} {placeholder} is_number={kind.unit().is_some()} /> };
        }
    };
    let chosen = options.iter().position(|option| *option == text).unwrap_or_else(|| {
        options.push(text);
        options.len() - 1
    });
    let (names, (fault_id, note)) = (options.clone(), fault_note(field, &fault));
    let onchoose = send.with(move |index: usize| Action::Choose(cell, names[index].clone()));
    html! { <><Select id={field.path()} {label} {options} {chosen} {onchoose} {fault_id} />{note}</> }
}

fn fault_note(field: Field, fault: &Option<AttrValue>) -> (Option<String>, Html) {
    let id = fault.as_ref().map(|_| field.path() + "-fault");
    (id.clone(), html! { if let Some(cause) = fault { <span class="fault" {id}>{cause}</span> } })
}

#[derive(Properties, PartialEq)]
pub struct TextProps {
    pub send: Send,
    pub field: Field,
    pub label: AttrValue,
    pub text: AttrValue,
    pub fault: Option<AttrValue>,
    pub is_number: bool,
    #[prop_or_default]
    pub list: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
}

#[component]
pub fn TextField(props: &TextProps) -> Html {
    // While it has the focus it shows what was typed, or "1.0" would turn into "1" under the cursor.
    let typed = use_state_eq(|| None::<AttrValue>);
    let field = props.field;
    let oninput = {
        let (typed, send) = (typed.setter(), props.send.clone());
        move |event: InputEvent| {
            let text = value_of(&event);
            typed.set(Some(text.clone().into()));
            send.now(Action::Type(field, text));
        }
    };
    let onblur = {
        let (typed, send) = (typed.setter(), props.send.clone());
        move |_| {
            typed.set(None);
            send.now(Action::LetGo);
        }
    };
    let (described_by, note) = fault_note(field, &props.fault);
    html! {
        <>
            <input type="text" id={field.path()} class={props.is_number.then_some("number")} aria-label={&props.label}
                inputmode={props.is_number.then_some("decimal")} autocomplete="off" spellcheck="false"
                list={&props.list} placeholder={&props.placeholder} value={typed.as_ref().unwrap_or(&props.text)}
                aria-invalid={props.fault.as_ref().map(|_| "true")} aria-describedby={described_by} {oninput} {onblur} />
            {note}
        </>
    }
}
