//! The fields of the order.

use super::inputs;
use crate::editor::Action;
use crate::scenario::{Cell, Edit, Table, UNCERTAINTY_FIELDS};
use crate::text;
use crate::ui::widgets::select::select;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

pub fn field(workspace: &Workspace, key: &str) -> Html {
    let cell = Cell::at(Table::Order, 0, key);
    let (column, unit) = (cell.described(), cell.described().unit(workspace.currency()));
    html! {
        <label class={column.key} key={column.key}>
            <span>{column.label}if !unit.is_empty() { <small>{format!(" ({unit})")}</small> }</span>
            {inputs::cell(workspace, cell, column.label.to_owned())}
        </label>
    }
}

pub fn extend_button(onextend: &Callback<()>) -> Html {
    html! { <p><button class="link" onclick={onextend.reform(|_| ())}>{"Plan over several weeks"}</button></p> }
}

pub fn view(workspace: &Workspace, onextend: &Callback<()>) -> Html {
    let fields = [
        "name",
        "currency",
        "due_days",
        "production_days",
        "co2_cap_kg",
        "min_recycled_share",
        "whole_trucks",
    ];
    html! {
        <section class="card order" aria-label="Order">
            {for fields.map(|key| field(workspace, key))}
            <Demand ..workspace.clone() />
            {extend_button(onextend)}
        </section>
    }
}

#[component]
pub fn Demand(workspace: &Workspace) -> Html {
    let order = &workspace.work.scenario.plant.order;
    // A kind that has been chosen has no numbers until the user gives them.
    let chosen = use_state_eq(|| None);
    let kind = workspace.work.scenario.plant.uncertainty_kind().or(*chosen);
    let onedit = workspace.onedit.clone();
    let choose = move |choice: usize| {
        let fields = UNCERTAINTY_FIELDS.iter().flat_map(|(_, fields)| fields.iter());
        onedit.emit(Action::Mend(Edit::Set(
            fields.map(|field| (Cell::at(Table::Order, 0, field.1), None)).collect(),
        )));
        chosen.set(choice.checked_sub(1));
    };
    let choices = ["known exactly", "within a range", "normally spread"];
    let extra = kind.map_or(&[][..], |kind| UNCERTAINTY_FIELDS[kind].1);
    html! {
        <>
            {field(workspace, "demand")}
            {select("The demand is", choices, kind.map_or(0, |kind| kind + 1), choose.into())}
            {for extra.iter().map(|(_, key)| field(workspace, key))}
            {field(workspace, "safety_margin")}
            if order.planned_demand() != order.demand() { <p>{format!("Planned for: {} products", text::amount(order.planned_demand()))}</p> }
        </>
    }
}
