//! A preview: its questions, each sheet's first rows under what its columns hold, and what it has to say.

use crate::formats::dialogue::Question;
use crate::formats::import::{Preview, SheetPreview};
use crate::ui::browser;
use crate::ui::widgets::select::Select;
use yew::prelude::*;

pub struct Answers<'a> {
    /// These are ahead of the preview's while the user types.
    pub given: &'a [(String, String)],
    pub onanswer: Callback<(String, String)>,
}

/// All but the pressing questions about the whole.
pub fn rest(preview: &Preview, answers: &Answers) -> Html {
    html! {
        <>
            {sentences("causes", preview.outcome.as_ref().err().map_or(&[], |refusal| &refusal.0))}
            {sentences("warnings", &preview.warnings)}
            for own in &preview.sheets { {sheet(own, answers)} }
            {sentences("remarks", &preview.notes)}
            {folded("More settings", &preview.questions, answers)}
        </>
    }
}

fn sheet(sheet: &SheetPreview, answers: &Answers) -> Html {
    html! {
        <section key={sheet.name.as_str()} class="proposal" aria-label={sheet.name.clone()}>
            <h3>{&sheet.name}</h3>
            {group(&sheet.questions, true, answers)}
            if !sheet.columns.is_empty() {
                <div class="scroller">
                    <table>
                        <thead><tr>for column in &sheet.columns { <th class={column.is_pressing.then_some("alarm")}>{control(column, answers)}</th> }</tr></thead>
                        <tbody>for row in &sheet.rows { <tr>for cell in row { <td>{cell}</td> }</tr> }</tbody>
                    </table>
                </div>
            }
            {folded("Give one value for a missing column", &sheet.questions, answers)}
        </section>
    }
}

fn sentences(class: &'static str, sentences: &[String]) -> Html {
    html! {
        if !sentences.is_empty() {
            <div {class} role={(class == "causes").then_some("alert")} tabindex="0"><ul>for sentence in sentences { <li>{sentence}</li> }</ul></div>
        }
    }
}

fn folded(title: &'static str, questions: &[Question], answers: &Answers) -> Html {
    html! {
        if questions.iter().any(|question| !question.is_pressing) {
            <details><summary>{title}</summary>{group(questions, false, answers)}</details>
        }
    }
}

pub fn group(questions: &[Question], is_pressing: bool, answers: &Answers) -> Html {
    let own = questions.iter().filter(|question| question.is_pressing == is_pressing);
    html! { <div class="controls">{for own.map(|question| control(question, answers))}</div> }
}

fn control(Question { topic, label, values, options, answer, .. }: &Question, answers: &Answers) -> Html {
    let for_answer = topic.clone();
    let onanswer = answers.onanswer.reform(move |answer| (for_answer.clone(), answer));
    let input = if values.is_empty() {
        let value =
            answers.given.iter().find(|given| given.0 == *topic).map_or(answer, |given| &given.1).clone();
        html! { <input type="text" {value} oninput={onanswer.reform(|event: InputEvent| browser::value_of(&event))} /> }
    } else {
        let (chosen, values) = (values.iter().position(|value| value == answer).unwrap_or(0), values.clone());
        html! { <Select label={label.clone()} options={options.clone()} {chosen} onchoose={onanswer.reform(move |index: usize| values[index].clone())} /> }
    };
    html! { <label key={topic.as_str()}>{label}{input}</label> }
}
