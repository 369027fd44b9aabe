//! The fields of the order.

use super::inputs;
use crate::analysis::diagnosis::Edit;
use crate::editor::Action;
use crate::scenario::{Cell, Table, UNCERTAINTY_FIELDS};
use crate::text;
use crate::ui::Context;
use crate::ui::widgets::select::select;
use yew::prelude::*;

fn field(context: &Context, key: &str) -> Html {
    let cell = Cell::at(Table::Order, 0, key);
    let (column, unit) =
        (cell.described(), cell.described().unit(&context.work.scenario.plant.order.currency));
    html! {
        <label class={column.key} key={column.key}>
            <span>{column.label}if !unit.is_empty() { <small>{format!(" ({unit})")}</small> }</span>
            {inputs::cell(context, cell, column.label.to_owned())}
        </label>
    }
}

pub fn view(context: &Context) -> Html {
    let fields = ["name", "currency", "due_days", "co2_cap_kg", "min_recycled_share", "whole_trucks"];
    html! {
        <section class="card stack" aria-label="Order">
            <div class="order">{for fields.map(|key| field(context, key))}</div>
            <div class="order">{demand(context)}</div>
        </section>
    }
}

pub fn demand(context: &Context) -> Html {
    let plant = &context.work.scenario.plant;
    let (kind, likely, send) = (plant.uncertainty_kind(), plant.order.demand(), context.send.clone());
    let choose = move |choice: usize| {
        let starting_values: [&[f64]; 2] =
            [&[(0.95 * likely).floor(), (1.1 * likely).ceil(), 0.5], &[(0.03 * likely).ceil(), 0.9]];
        let values = UNCERTAINTY_FIELDS.iter().zip(starting_values).enumerate().flat_map(
            |(kind, ((_, fields), values))| {
                fields.iter().zip(values).map(move |(field, &value)| {
                    (Cell::at(Table::Order, 0, field.1), (choice == kind + 1).then_some(value))
                })
            },
        );
        send.now(Action::Mend(Edit::Set(values.collect())));
    };
    let choices = ["known exactly", "within a range", "normally spread"].into_iter().map(String::from);
    let extra = kind.map_or(&[][..], |kind| UNCERTAINTY_FIELDS[kind].1);
    html! {
        <>
            {field(context, "demand")}
            {select("The demand is", choices, kind.map_or(0, |kind| kind + 1), choose)}
            {for extra.iter().map(|(_, key)| field(context, key))}
            {field(context, "safety_margin")}
            <p>{format!("Planned for: {} products", text::amount(plant.order.planned_demand()))}</p>
        </>
    }
}
