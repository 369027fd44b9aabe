//! The controls of a sweep.

use super::report::study_or_cause;
use crate::analysis::studies::Study;
use crate::analysis::sweep::{Cells, Change, GoalParameter, Input};
use crate::formats::number;
use crate::fuzzy::Goal;
use crate::scenario::{Scenario, Table, Unit};
use crate::ui::browser::value_of;
use crate::ui::panel::PanelProps;
use crate::ui::settings::{Changes, Setting, Settings};
use crate::ui::widgets::select::select;
use yew::prelude::*;

const MOST_RUNS: usize = 25;
const PERCENT: &str = "percent";

#[derive(Clone, PartialEq)]
struct Request {
    input: Input,
    by_percent: bool,
    values: String,
}

impl Request {
    /// The one that has been run. Without one, it moves the demand.
    fn of(settings: &Settings, scenario: &Scenario) -> Self {
        match settings.get(Setting::Vary).and_then(|path| Input::at(path, scenario)) {
            Some(input) => Self {
                input,
                by_percent: settings.get(Setting::SetBy) == Some(PERCENT),
                values: settings.get(Setting::Values).unwrap_or_default().into(),
            },
            None => Self {
                input: Input::of_order("demand").for_plant(&scenario.plant),
                by_percent: true,
                values: "-10, -5, 0, 5, 10".into(),
            },
        }
    }

    fn to_settings(&self) -> Changes {
        vec![
            (Setting::Vary, Some(self.input.path())),
            (Setting::Values, Some(self.values.clone())),
            (Setting::SetBy, self.by_percent.then(|| PERCENT.into())),
        ]
    }

    fn study(&self) -> Result<Study, String> {
        let unit = if self.by_percent { Unit::Share } else { self.input.unit().unwrap_or(Unit::Units) };
        let numbers = number::list(&self.values, unit)?;
        if !(1..=MOST_RUNS).contains(&numbers.len()) {
            return Err(format!("Enter 1 to {MOST_RUNS} values."));
        }
        let change = if self.by_percent { Change::By } else { Change::To };
        Ok(Study::Sweep(self.input, numbers.into_iter().map(change).collect()))
    }
}

/// The lists that narrow the scenario down to one input.
fn input_lists(scenario: &Scenario, input: Input, choose: Callback<Input>) -> Html {
    let list = |label: &'static str, options: Vec<(String, Input)>, is_chosen: &dyn Fn(Input) -> bool| {
        let (names, inputs): (Vec<String>, Vec<Input>) = options.into_iter().unzip();
        let chosen = inputs.iter().position(|&input| is_chosen(input)).unwrap_or(0);
        select(label, names, chosen, choose.reform(move |index: usize| inputs[index]))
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
        Input::Goals(_) => {
            let parameters = GoalParameter::all(&scenario.goals).into_iter();
            (Vec::new(), parameters.map(|parameter| (parameter.name(), Input::Goals(parameter))).collect())
        }
        Input::Cells(cells @ Cells { table, .. }) => {
            let row = |row: Option<usize>| {
                let name = row.map_or("Every row".into(), |row| scenario.plant.row_name(table, row));
                let of_break = cells.of_break.filter(|_| row == cells.row);
                (name, Input::Cells(Cells { row, of_break, ..cells }))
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
pub fn Sweep(PanelProps { workspace, settings, kept, on, .. }: &PanelProps) -> Html {
    let scenario = &workspace.work.scenario;
    let submitted = Request::of(settings, scenario);
    let unsent = kept.get::<Request>().filter(|unsent| Input::at(&unsent.input.path(), scenario).is_some());
    let request = unsent.map_or(submitted.clone(), |unsent| Request::clone(&unsent));
    let choose = kept.amend(&request, |request, input| request.input = input);
    let choose_way = kept.amend(&request, |request, index: usize| request.by_percent = index == 1);
    let oninput = kept.amend(&request, |request, event: InputEvent| request.values = value_of(&event));
    let onsubmit = {
        let (kept, request, onset) = (kept.clone(), request.clone(), on.set.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            onset.emit(request.to_settings());
            kept.discard::<Request>();
        }
    };
    html! {
        <>
            <form class="card controls" {onsubmit}>
                <div class="controls">
                    {input_lists(scenario, request.input, choose)}
                    {select("Set it", ["to values", "by percent"], request.by_percent.into(), choose_way)}
                </div>
                <label class="grow">{"Values"}<input type="text" value={request.values.clone()} {oninput} /></label>
                <button class="primary">{"Run"}</button>
                if request != submitted { <small role="status">{"Not run yet. The results below are of the earlier settings."}</small> }
            </form>
            {study_or_cause(workspace, submitted.study())}
        </>
    }
}
