//! Takes one table from pasted cells or a CSV file, and shows what it would change before it does.

use super::{ID, Props};
use crate::formats::Refusal;
use crate::formats::number::Decimal;
use crate::formats::tables::import::{Choices, Preview};
use crate::scenario::Table;
use crate::ui::browser;
use crate::ui::shared::Shared;
use crate::ui::widgets::select::{Select, select};
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workers::analyst;
use crate::ui::workers::remote::News;
use crate::worker::analyst::{Bytes, Job, Reply};
use yew::prelude::*;

#[component]
pub fn TableImport(Props { scenario, request, onapply, onclose, .. }: &Props) -> Html {
    let pasted = use_state(|| None::<Shared<Bytes>>);
    let choices = use_state_eq(|| Choices { table: request.table, ..Choices::default() });
    // With the question that it answers, so that a preview is never applied to a plant that has changed since.
    let answer = use_state(|| None);
    let content = request.file.as_ref().map(|file| file.1.clone()).or((*pasted).clone());
    let question = (content, Choices::clone(&choices), Shared(scenario.plant.clone()));
    {
        let (answer, scenario) = (answer.setter(), scenario.clone());
        use_effect_with(question.clone(), move |question| {
            let asked = question.clone();
            let listener = move |news| match news {
                News::Reply(Reply::Preview(preview), _) => answer.set(Some((asked.clone(), Ok(preview)))),
                News::Reply(Reply::Refused(refusal), _) => answer.set(Some((asked.clone(), Err(refusal)))),
                News::Failed => {
                    answer.set(Some((asked.clone(), Err(Refusal::because(analyst::UNAVAILABLE)))))
                }
                _ => {}
            };
            let pending = question.0.as_ref().map(|bytes| {
                analyst::ask(&scenario, Job::Import(Bytes::clone(bytes), question.1.clone()), listener.into())
            });
            move || drop(pending)
        });
    }
    let oninput = move |event: InputEvent| {
        let text = browser::value_of(&event);
        pasted.set((!text.is_empty()).then(|| Shared::new(Bytes::pack(text.as_bytes()))));
    };
    let shown: Option<&(_, Result<Preview, Refusal>)> = answer.as_ref().filter(|_| question.0.is_some());
    let preview = shown.and_then(|(_, preview)| preview.as_ref().ok());
    let outcome = shown.map(|(_, preview)| preview.as_ref().and_then(|preview| preview.outcome.as_ref()));
    let ready = preview
        .zip(outcome.and_then(Result::ok))
        .filter(|_| shown.is_some_and(|(asked, _)| *asked == question));
    let apply = ready.map(|(preview, (plant, _))| {
        let change = (preview.table, plant.clone());
        onapply.reform(move |_| change.clone())
    });
    html! {
        <section class="card stack" id={ID} tabindex="-1" aria-label="Import a table">
            <h3>{"Import a table"}{request.file.as_ref().map(|file| format!(" from {}", file.0))}</h3>
            if request.file.is_none() {
                <div class="controls">
                    <label class="grow">{"Paste cells from a spreadsheet, with their header"}<textarea rows="4" wrap="off" {oninput} /></label>
                    <button onclick={|_| browser::pick_file()}>{"Choose a CSV file…"}</button>
                </div>
            }
            {preview.map(|preview| questions(preview, &choices))}
            {match outcome {
                Some(Ok((_, changes))) if changes.rows.is_empty() => html! { <p>{"Nothing would change."}</p> },
                Some(Ok((_, changes))) => html! { <SheetView sheet={Shared::new(changes.clone())} /> },
                Some(Err(Refusal(causes))) => html! { <div class="alarm" role="alert"><ul>for cause in causes { <li>{cause}</li> }</ul></div> },
                None => Html::default(),
            }}
            <div class="controls">
                <button class="primary" disabled={apply.is_none()} onclick={apply.clone()}>{"Import"}</button>
                <button onclick={onclose.reform(|_| ())}>{"Cancel"}</button>
            </div>
        </section>
    }
}

/// What picking the option at an index does.
type Change = Box<dyn Fn(&mut Choices, usize)>;

fn questions(preview: &Preview, choices: &UseStateHandle<Choices>) -> Html {
    let edit = |change: Change| {
        let choices = choices.clone();
        move |index: usize| {
            let mut changed = Choices::clone(&choices);
            change(&mut changed, index);
            choices.set(changed);
        }
    };
    let column = |(source, name): (usize, &String)| {
        let assigned = preview.assigned.clone();
        let onchoose = edit(Box::new(move |choices, index| {
            let chosen = index.checked_sub(1);
            let moved = assigned.iter().enumerate().map(|(other, &column)| {
                if other == source { chosen } else { column.filter(|_| column != chosen) }
            });
            choices.assigned = Some(moved.collect());
        }));
        let options: Vec<String> = ["Leave out"]
            .into_iter()
            .chain(preview.table.columns().iter().map(|column| column.label))
            .map(String::from)
            .collect();
        html! { <label>{name}<Select label={name.clone()} {options} chosen={preview.assigned[source].map_or(0, |column| column + 1)} {onchoose} /></label> }
    };
    const MARKS: [Option<Decimal>; 3] = [None, Some(Decimal::Point), Some(Decimal::Comma)];
    const RATES: [Option<bool>; 3] = [None, Some(true), Some(false)];
    let words = |options: &'static [&'static str]| options.iter().map(|&option| option.to_owned());
    html! {
        <>
            <div class="controls">
                {select("Into", Table::LISTS.into_iter().map(|table| table.title().to_owned()), preview.table as usize - 1,
                    edit(Box::new(|choices, index| (choices.table, choices.assigned) = (Some(Table::LISTS[index]), None))))}
                {select("Decimal mark", words(&["as the numbers show", "point: 1,500.25", "comma: 1.500,25"]),
                    MARKS.iter().position(|&mark| mark == choices.decimal).unwrap_or(0), edit(Box::new(|choices, index| choices.decimal = MARKS[index])))}
                {select("Rates without a % sign", words(&["as the header says", "percentages: 5", "fractions: 0.05"]),
                    RATES.iter().position(|&rates| rates == choices.in_percent).unwrap_or(0), edit(Box::new(|choices, index| choices.in_percent = RATES[index])))}
                {select("Other rows of the table", words(&["keep", "remove"]), choices.removes_others.into(), edit(Box::new(|choices, index| choices.removes_others = index == 1)))}
            </div>
            <fieldset>
                <legend>{"What each column holds"}</legend>
                <div class="controls">{for preview.columns.iter().enumerate().map(column)}</div>
            </fieldset>
        </>
    }
}
