//! The Scenario tab: one grid or table at a time, and the calendar's own fields.

use super::inputs::InputGrid;
use crate::editor::Field;
use crate::scenario::{CALENDAR_FIELDS, Cell, Table, Value};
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
        if !keys.contains(&column.key) && (is_given || workspace.fault_of(Field::Cell(cell)).is_some()) {
            keys.push(column.key);
        }
    }
    keys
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
                if !plant.has_calendar() { {order::extend_button(&on.extend)} }
            </section>
        </>
    }
}
