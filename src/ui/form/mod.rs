//! The Scenario tab: the order, and one table at a time.

mod inputs;
pub mod order;
mod suppliers;
mod table;

pub use inputs::TextField;

use super::Context;
use super::app::Msg;
use crate::scenario::{Cell, Place, Table};
use table::TableEditor;
use yew::prelude::*;

/// The table on show, and the row that the user was last sent to.
#[derive(Clone, PartialEq)]
pub struct Spotlight {
    table: Table,
    row: Option<usize>,
    /// Tells a second request for the same row from the first.
    serial: usize,
}

impl Default for Spotlight {
    fn default() -> Self {
        Self { table: Table::Components, row: None, serial: 0 }
    }
}

impl Spotlight {
    pub fn moved_to(&self, table: Table, row: Option<usize>) -> Self {
        Self { table, row, serial: self.serial + 1 }
    }
}

pub fn add_button_id(table: Table) -> String {
    format!("add-{}", table.key())
}

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub context: Context,
    pub spotlight: Spotlight,
}

#[component]
pub fn Form(props: &Props) -> Html {
    let Props { context: Context { send, work, outlook }, spotlight } = props;
    let plant = &work.scenario.plant;
    let chooser = |table: Table| {
        let is_of_table = |place: Place| matches!(place, Place::Cell(Cell { table: of, .. }) | Place::Row(of, _) if of == table);
        let has_faults = outlook.faults.iter().any(|fault| is_of_table(fault.place));
        html! {
            <button aria-pressed={(table == spotlight.table).to_string()} onclick={send.on(Msg::ShowTable(table))}>
                {table.title()}
                <small>{crate::text::whole(plant.rows(table).count() as f64)}</small>
                if has_faults { <b class="alarm" aria-label="has mistakes">{"!"}</b> }
            </button>
        }
    };
    html! {
        <div class="stack">
            {order::view(&props.context)}
            <section class="card" aria-label="Tables">
                <div class="choices">{for Table::LISTS.map(chooser)}</div>
                <TableEditor key={spotlight.table.key()} ..props.clone() />
            </section>
        </div>
    }
}
