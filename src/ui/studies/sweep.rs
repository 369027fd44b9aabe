//! The controls of a sweep.

use super::report::study;
use crate::analysis::studies::Study;
use crate::analysis::sweep::{Cells, Change, GoalParameter, Input};
use crate::formats::number;
use crate::fuzzy::Goal;
use crate::scenario::{Scenario, Table, Unit};
use crate::ui::browser::value_of;
use crate::ui::widgets::select::select;
use crate::ui::workspace::Workspace;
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
        Self { input: Input::of_order(key), by_percent, values: values.into() }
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

/// The lists that narrow the scenario down to one input.
fn input_lists(scenario: &Scenario, input: Input, choose: Callback<Input>) -> Html {
    let list = |label: &'static str, options: Vec<(String, Input)>, is_chosen: &dyn Fn(Input) -> bool| {
        let (names, inputs): (Vec<String>, Vec<Input>) = options.into_iter().unzip();
        let (chosen, choose) = (inputs.iter().position(|&input| is_chosen(input)), choose.clone());
        select(label, names.into_iter(), chosen.unwrap_or(0), move |index: usize| choose.emit(inputs[index]))
    };
    let table_of = |input: Input| if let Input::Cells(cells) = input { Some(cells.table) } else { None };
    let tables =
        [Table::Order].into_iter().chain(scenario.plant.tables().iter().copied()).filter_map(|table| {
            let first =
                *Cells::choices(&scenario.plant, table, (table == Table::Order).then_some(0)).first()?;
            Some((table.title().to_owned(), Input::Cells(first)))
        });
    let goals = ("Curves and weights".to_owned(), Input::Goals(GoalParameter::Value(Goal::Cost, 0)));
    let (rows, numbers): (Vec<_>, Vec<_>) = match input {
        Input::Goals(_) => (
            Vec::new(),
            GoalParameter::all(&scenario.goals)
                .into_iter()
                .map(|parameter| (parameter.name(), Input::Goals(parameter)))
                .collect(),
        ),
        Input::Cells(cells @ Cells { table, .. }) => {
            let row = |row: Option<usize>| {
                let name = row.map_or("Every row".into(), |row| scenario.plant.row_name(table, row));
                (
                    name,
                    Input::Cells(Cells {
                        row,
                        of_break: cells.of_break.filter(|_| row == cells.row),
                        ..cells
                    }),
                )
            };
            let rows = [None].into_iter().chain((0..scenario.plant.rows(table).count()).map(Some));
            let numbers = Cells::choices(&scenario.plant, table, cells.row);
            (
                rows.filter(|_| table != Table::Order).map(row).collect(),
                numbers.into_iter().map(|number| (number.label(), Input::Cells(number))).collect(),
            )
        }
    };
    html! {
        <>
            {list("Table", tables.into_iter().chain([goals]).collect(), &|other| table_of(other) == table_of(input))}
            if !rows.is_empty() { {list("Row", rows, &|other| other == input)} }
            {list("Number", numbers, &|other| other == input)}
        </>
    }
}

#[component]
pub fn Sweep(workspace: &Workspace) -> Html {
    let plant = &workspace.work.scenario.plant;
    let request = use_state_eq(|| {
        let of_order = Request::of_order("demand", true, "-10, -5, 0, 5, 10");
        let of_products = Cells::choices(plant, Table::Products, None)
            .first()
            .copied()
            .filter(|_| !plant.products.is_empty());
        Request { input: of_products.map_or(of_order.input, Input::Cells), ..of_order }
    });
    let submitted = use_state(|| request.study());
    let choose = {
        let request = request.clone();
        Callback::from(move |input| request.set(Request { input, ..Request::clone(&request) }))
    };
    let choose_way = {
        let request = request.clone();
        move |index: usize| request.set(Request { by_percent: index == 1, ..Request::clone(&request) })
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
    html! {
        <>
            <form class="card controls" {onsubmit}>
                <div class="controls">
                    {input_lists(&workspace.work.scenario, request.input, choose)}
                    {select("Set it", ["to values", "by percent"].into_iter().map(String::from), request.by_percent.into(), choose_way)}
                </div>
                <label class="grow">{"Values"}<input type="text" value={request.values.clone()} {oninput} /></label>
                <button class="primary">{"Run"}</button>
                <div class="presets" hidden={!plant.products.is_empty()}>
                    <button type="button" class="link" onclick={submit.reform(|_| Request::of_order("demand", true, "-6, -3, 0, 3, 6"))}>{"The paper’s Table 7: demand"}</button>
                    <button type="button" class="link" onclick={submit.reform(|_| Request::of_order("due_days", false, "7, 9, 12, 15, 18"))}>{"The paper’s Table 8: due date"}</button>
                </div>
            </form>
            {match &*submitted {
                Ok(sweep) => study(workspace, sweep.clone()),
                Err(cause) => html! { <p class="card alarm" role="alert">{cause}</p> },
            }}
        </>
    }
}
