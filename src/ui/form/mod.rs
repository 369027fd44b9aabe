//! A single order's Scenario tab: the order, and one table at a time.

mod bill_tree;
mod columns;
mod inputs;
pub mod order;
pub mod selection;
mod suppliers;
mod table;

use super::panel::PanelProps;
use super::view::View;
use super::workspace::Workspace;
use crate::editor::guide;
use crate::scenario::{Cell, Place, Table};
pub use table::TableEditor;
use yew::prelude::*;

pub fn add_button_id(table: Table) -> String {
    format!("add-{}", table.key())
}

/// The button that shows a table.
pub fn chooser(
    Workspace { work, state, .. }: &Workspace,
    table: Table,
    view: View,
    onshow: &Callback<View>,
) -> Html {
    let is_of_table = |place: &Place| matches!(*place, Place::Cell(Cell { table: of, .. }) | Place::Row(of, _) if of == table);
    let places = || state.faults.iter().map(|fault| fault.place).filter(is_of_table);
    let has_mistakes = places().any(|place| !guide::is_unfilled(work, place));
    html! {
        <button aria-pressed={(view == View::Scenario(table)).to_string()} onclick={onshow.reform(move |_| View::Scenario(table))}>
            {table.title()}
            <small>{crate::text::whole(work.scenario.plant.rows(table).count() as f64)}</small>
            if places().next().is_some() { <b class={if has_mistakes { "alarm" } else { "unfilled" }} aria-label="has mistakes">{"!"}</b> }
        </button>
    }
}

#[component]
pub fn Form(props: &PanelProps) -> Html {
    let PanelProps { view, workspace, on, .. } = props;
    html! {
        <>
            {order::view(workspace, &on.extend)}
            <section class="card" aria-label="Tables">
                <div class="choices">{for Table::OF_AN_ORDER.map(|each| chooser(workspace, each, *view, &on.show))}</div>
                if let View::Scenario(table) = *view { <TableEditor key={table.key()} {table} panel={props.clone()} /> }
            </section>
        </>
    }
}
