//! The controls of a sweep.

use super::{Context, select, study};
use crate::analysis::studies::Study;
use crate::analysis::sweep::{Change, Input};
use crate::formats::number;
use crate::scenario::{Kind, Table, Unit};
use crate::ui::browser::value_of;
use yew::prelude::*;

const MOST_RUNS: usize = 25;

#[derive(Clone, PartialEq)]
struct Request {
    input: Input,
    by_percent: bool,
    values: String,
}

impl Request {
    fn of_order(key: &str, by_percent: bool, values: &str) -> Self {
        let input =
            Input { table: Table::Order, row: Some(0), column: Table::Order.column(key).unwrap_or_default() };
        Self { input, by_percent, values: values.into() }
    }

    fn study(&self) -> Result<Study, String> {
        let unit = if self.by_percent { Unit::Share } else { self.input.unit().unwrap_or(Unit::Units) };
        let numbers = number::list(&self.values, unit)?;
        if !(1..=MOST_RUNS).contains(&numbers.len()) {
            return Err(format!("Enter 1 to {MOST_RUNS} values."));
        }
        Ok(Study::Sweep(
            self.input,
            numbers.into_iter().map(if self.by_percent { Change::By } else { Change::To }).collect(),
        ))
    }
}

fn numbers_of(table: Table) -> Vec<usize> {
    (0..table.columns().len())
        .filter(|&column| {
            table.columns()[column].kind.unit().is_some() && table.columns()[column].kind != Kind::Lock
        })
        .collect()
}

#[component]
pub fn Sweep(props: &Context) -> Html {
    let request = use_state_eq(|| Request::of_order("demand", true, "-10, -5, 0, 5, 10"));
    let submitted = use_state(|| request.study());
    let (plant, Input { table, row, column }) = (&props.work.scenario.plant, request.input);
    let edit = |change: fn(&mut Request, usize)| {
        let request = request.clone();
        move |index: usize| {
            let mut changed = Request::clone(&request);
            change(&mut changed, index);
            request.set(changed);
        }
    };
    let submit = {
        let (request, submitted) = (request.setter(), submitted.setter());
        Callback::from(move |chosen: Request| {
            submitted.set(chosen.study());
            request.set(chosen);
        })
    };
    let onsubmit = {
        let request = Request::clone(&request);
        submit.reform(move |event: SubmitEvent| {
            event.prevent_default();
            request.clone()
        })
    };
    let oninput = {
        let request = request.clone();
        move |event: InputEvent| request.set(Request { values: value_of(&event), ..Request::clone(&request) })
    };
    let choose_table = edit(|request, index| {
        let table = Table::ALL[index];
        request.input =
            Input { table, row: (table == Table::Order).then_some(0), column: numbers_of(table)[0] };
    });
    let rows = ["Every row".to_owned()]
        .into_iter()
        .chain((0..plant.rows(table).count()).map(|row| plant.row_name(table, row)));
    let columns = numbers_of(table);
    let labels = columns.iter().map(|&column| table.columns()[column].label.to_owned());
    html! {
        <>
            <form class="card controls" {onsubmit}>
                <div class="controls">
                    {select("Table", Table::ALL.into_iter().map(|table| table.title().to_owned()), table as usize, choose_table)}
                    if table != Table::Order {
                        {select("Row", rows, row.map_or(0, |row| row + 1), edit(|request, index| request.input.row = index.checked_sub(1)))}
                    }
                    {select("Number", labels, columns.iter().position(|&other| other == column).unwrap_or(0),
                        edit(|request, index| request.input.column = numbers_of(request.input.table)[index]))}
                    {select("Set it", ["to values", "by percent"].into_iter().map(String::from), request.by_percent.into(),
                        edit(|request, index| request.by_percent = index == 1))}
                </div>
                <label class="grow">{"Values"}<input type="text" value={request.values.clone()} {oninput} /></label>
                <button class="primary">{"Run"}</button>
                <div class="presets">
                    <button type="button" class="link" onclick={submit.reform(|_| Request::of_order("demand", true, "-6, -3, 0, 3, 6"))}>{"The paper’s Table 7: demand"}</button>
                    <button type="button" class="link" onclick={submit.reform(|_| Request::of_order("due_days", false, "7, 9, 12, 15, 18"))}>{"The paper’s Table 8: due date"}</button>
                </div>
            </form>
            {match &*submitted {
                Ok(sweep) => study(props, sweep.clone()),
                Err(cause) => html! { <p class="card alarm" role="alert">{cause}</p> },
            }}
        </>
    }
}
