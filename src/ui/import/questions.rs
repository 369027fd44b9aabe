//! A preview: what was understood, what is in doubt, and each sheet's first rows under what its columns hold.

use crate::import::{Preview, Question, SheetPreview, Weight};
use crate::text;
use crate::ui::browser;
use crate::ui::widgets::select::Select;
use yew::prelude::*;

/// More sheets than this would push all else out of view.
const MOST_SHEETS_UNFOLDED: usize = 3;

pub struct Answers<'a> {
    /// These are ahead of the preview's while the user types.
    pub given: &'a [(String, String)],
    pub onanswer: Callback<(String, String)>,
}

/// The totals, and the rows that are not in them.
pub fn understood(Preview { totals, left_out, .. }: &Preview) -> Html {
    html! {
        <>
            if !totals.is_empty() {
                <ul class="totals" aria-label="What was read">
                    for total in totals { <li><b>{&total.count}</b>for detail in &total.details { {" "}<small>{detail}</small> }</li> }
                </ul>
            }
            {sentences("left-out", left_out)}
        </>
    }
}

pub fn doubts(preview: &Preview, answers: &Answers) -> Html {
    let doubts: Vec<&Question> =
        preview.questions.iter().filter(|question| question.weight >= Weight::Doubt).collect();
    let card = |question: &Question| {
        let more = Some(question.cell_count - question.cells.len()).filter(|&more| more > 0);
        html! {
            <li key={question.topic.as_str()} class={classes!(question.answer.is_empty().then_some("unanswered"))}>
                {control(question, answers)}
                <ul class="cells">
                    for cell in &question.cells { <li>{cell}</li> }
                    if let Some(more) = more { <li>{format!("and {} more, which the same answer settles", text::whole(more as f64))}</li> }
                </ul>
            </li>
        }
    };
    html! {
        if !doubts.is_empty() {
            <section class="doubts" aria-label="Questions">
                <h3>{text::counted(doubts.len(), "question")}</h3>
                <ul>{for doubts.into_iter().map(card)}</ul>
            </section>
        }
    }
}

pub fn causes(preview: &Preview) -> Html {
    sentences("causes", preview.outcome.as_ref().err().map_or(&[], |refusal| &refusal.0))
}

pub fn details(preview: &Preview, answers: &Answers) -> Html {
    let sheets = html! {
        <>
            {sentences("warnings", &preview.warnings)}
            for own in &preview.sheets { {sheet(own, preview, answers)} }
            {sentences("remarks", &preview.notes)}
        </>
    };
    let assumed = Some(preview.warnings.len())
        .filter(|&count| count > 0)
        .map(|count| format!(", with {}", text::counted(count, "warning")));
    html! {
        <>
            if preview.sheets.len() > MOST_SHEETS_UNFOLDED {
                <details class="sheets">
                    <summary>{format!("How the {} sheets are read", preview.sheets.len())}{assumed}</summary>
                    <div class="stack">{sheets}</div>
                </details>
            } else {
                {sheets}
            }
            {folded("More settings", &preview.questions, answers)}
        </>
    }
}

fn sheet(sheet: &SheetPreview, preview: &Preview, answers: &Answers) -> Html {
    let is_in_doubt = |column: &Question| {
        preview.questions.iter().any(|asked| asked.topic == column.topic && asked.is_open())
    };
    html! {
        <section key={sheet.name.as_str()} class="proposal" aria-label={sheet.name.clone()}>
            <h3>{&sheet.name}</h3>
            {group(&sheet.questions, Weight::Choice, answers)}
            if !sheet.columns.is_empty() {
                <div class="scroller">
                    <table>
                        <thead><tr>for column in &sheet.columns { <th class={is_in_doubt(column).then_some("in-doubt")}>{control(column, answers)}</th> }</tr></thead>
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
        if questions.iter().any(|question| question.weight == Weight::Setting) {
            <details><summary>{title}</summary>{group(questions, Weight::Setting, answers)}</details>
        }
    }
}

pub fn group(questions: &[Question], weight: Weight, answers: &Answers) -> Html {
    let own = questions.iter().filter(|question| question.weight == weight);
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
