//! The Scenario tab: one grid or table at a time, and the calendar's own fields.

use super::inputs::InputGrid;
use crate::editor::{Action, Field};
use crate::scenario::{CALENDAR_FIELDS, Cell, Edit, Table, Value};
use crate::ui::form::{self, TableEditor, order};
use crate::ui::panel::PanelProps;
use crate::ui::studies::choice;
use crate::ui::view::{Tab, View};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

/// In the order of the flow, from the customer back.
const TABLES: [Table; 14] = {
    use Table::*;
    [
        Products,
        Bill,
        Components,
        Substitutes,
        Offers,
        Suppliers,
        OpenOrders,
        Cores,
        Recoveries,
        Machines,
        Routes,
        Assemblers,
        Builds,
        Steps,
    ]
};

/// With any other that is given or is at fault, so that it can be mended.
fn order_fields(workspace: &Workspace) -> Vec<&'static str> {
    let plant = &workspace.work.scenario.plant;
    let timing: &[&str] =
        if plant.has_calendar() { &CALENDAR_FIELDS } else { &["due_days", "production_days"] };
    let mut keys =
        [&["name", "currency"], timing, &["co2_cap_kg", "min_recycled_share", "whole_trucks"]].concat();
    for column in Table::Order.columns() {
        let cell = Cell::at(Table::Order, 0, column.key);
        let is_given = ![Value::Absent, Value::Text("")].contains(&plant.get(cell));
        let is_elsewhere = keys.contains(&column.key) || Field::Cell(cell) == Field::co2_target();
        if !is_elsewhere && (is_given || workspace.fault_of(Field::Cell(cell)).is_some()) {
            keys.push(column.key);
        }
    }
    keys
}

/// For a calendar that leaves them blank, the two settings that a new one starts with.
fn suggestions(workspace: &Workspace) -> Html {
    let (plant, mend) = (&workspace.work.scenario.plant, |edit| workspace.on(Action::Mend(edit)));
    let on_the_first_day = Edit::Set(vec![(Cell::at(Table::Order, 0, "arrive_by_day"), Some(0.0))]);
    html! {
        <>
            if plant.order.arrive_by_day.is_none() {
                <p class="hint">
                    {format!("Goods that arrive on a {0}’s last day count for that whole {0}.", plant.period_noun())}
                    <button class="link" onclick={mend(on_the_first_day)}>{"Use them only once they are there"}</button>
                </p>
            }
            if plant.order.when_short.is_none() {
                <p class="hint">
                    {"If any demand cannot be met in time, there is no plan."}
                    <button class="link" onclick={mend(Edit::allowing_shortfalls())}>{"Allow late plans"}</button>
                </p>
            }
        </>
    }
}

#[component]
pub fn Form(props: &PanelProps) -> Html {
    let PanelProps { view, workspace, on, .. } = props.clone();
    let plant = workspace.work.scenario.plant.clone();
    let grids = Tab::Scenario.views().filter(|view| matches!(view, View::Calendar(_)));
    let content = match view {
        View::Calendar(pane) => html! { <InputGrid key={view.key()} {pane} panel={props.clone()} /> },
        View::Scenario(table) => {
            html! { <TableEditor key={view.key()} {table} panel={props.clone()} /> }
        }
        _ => Html::default(),
    };
    html! {
        <>
            <section class="card" aria-label="Tables">
                <div class="groups">
                    if plant.has_calendar() {
                        <span>{"By "}{plant.period_noun()}</span>
                        <div class="choices">{for grids.map(|grid| choice(grid, grid.title(), view, &on.show))}</div>
                    }
                    <span>{"The plant"}</span>
                    <div class="choices">{for TABLES.map(|table| form::chooser(&workspace, table, view, &on.show))}</div>
                </div>
                <div>{content}</div>
            </section>
            <section class="card order" aria-label="Order">
                <>{for order_fields(&workspace).into_iter().map(|key| order::field(&workspace, key))}</>
                if plant.has_calendar() { {suggestions(&workspace)} } else { {order::extend_button(&on.extend)} }
            </section>
        </>
    }
}
