//! One table of the scenario, to edit.

use super::bill_tree::BillTreeView;
use super::selection::{self, use_selection};
use super::suppliers::Suppliers;
use super::{add_button_id, columns, inputs};
use crate::editor::range::Grid;
use crate::editor::{Action, Field};
use crate::scenario::{Cell, Kind, Plant, Table, Value};
use crate::ui::panel::PanelProps;
use crate::ui::shared::Shared;
use crate::ui::view::{Pane, View};
use crate::ui::widgets::icon::{Icon, icon};
use crate::ui::widgets::pager::{Key, use_pager};
use crate::ui::{browser, import};
use itertools::Itertools;
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

/// After its cells, a row has buttons to copy and to remove it.
const ROW_BUTTONS: usize = 2;

fn help(table: Table) -> &'static str {
    match table {
        Table::Order | Table::Components => {
            "What goes into the product. A component that is bought ready needs no machine."
        }
        Table::Offers => {
            "Who sells what. A committed offer is always bought, to its minimum at least. Price breaks read “100: 9.5; 500: 9”."
        }
        Table::Suppliers => {
            "A fee that is paid once if anything is bought from the supplier. A supplier with no fee needs no row."
        }
        Table::Machines => {
            "Machines turn material into parts. The capacity is shared by all that a machine makes, and each component run on it costs one set-up."
        }
        Table::Routes => {
            "A component runs only on the machines listed for it here. Times are in what the machine is counted in."
        }
        Table::Assemblers => "Assemblers turn parts into products. The capacity counts products started.",
        Table::Products => "What you sell. With a late cost, a product may be owed until a later period.",
        Table::Bill => {
            "The parts in one of each product. A component with parts of its own is a sub-assembly."
        }
        Table::Builds => {
            "Where each product and sub-assembly is built. One with no row is built on every assembler."
        }
        Table::Cores => {
            "Used products that come back. The costs, CO₂ and capacity are those of tearing down."
        }
        Table::Recoveries => "The good recycled material that one core gives, on average.",
        Table::Steps => {
            "Further work on every run that makes an item or tears it down, in this order. With no machine it is outside work."
        }
        Table::Substitutes => "Parts that may be used in the place of others.",
        Table::OpenOrders => "What is already on order, by its due date. It is no part of the plan’s cost.",
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub table: Table,
    pub panel: PanelProps,
}

#[component]
pub fn TableEditor(Props { table, panel: PanelProps { workspace, revealed, on, .. } }: &Props) -> Html {
    let (table, plant) = (*table, &workspace.work.scenario.plant);
    let (rows, described) = (plant.rows(table), table.columns());
    let pager = use_pager(rows.count(), described.len(), 0, &|row, column| match rows.get(row, column) {
        Value::Text(text) => Key::Text(text),
        value => Key::Number(value.number().unwrap_or(f64::from(u8::from(value == Value::Flag(true))))),
    });
    let onreveal = pager.onreveal();
    use_effect_with(*revealed, move |revealed| {
        revealed.cell.into_iter().filter(|cell| cell.table == table).for_each(|cell| onreveal.emit(cell.row))
    });

    let (is_shown, redraw) = (use_mut_ref(|| columns::at_first(workspace, table)), use_force_update());
    columns::add_used(&mut is_shown.borrow_mut(), workspace, table);
    let (shown, folded): (Vec<usize>, Vec<usize>) =
        columns::of(plant, table).into_iter().partition(|&column| is_shown.borrow()[column]);
    let unfold = |column: usize| {
        let (is_shown, redraw, label) = (is_shown.clone(), redraw.clone(), described[column].label);
        let onclick = move |_| {
            is_shown.borrow_mut()[column] = true;
            redraw.force_update();
        };
        html! { <button class="link" aria-label={format!("Show the column {label}")} {onclick}>{"+ "}{label}</button> }
    };

    let grid = Grid { table, rows: pager.order().clone(), columns: shown.clone() };
    let onlist = on.import.reform(move |list: String| import::Request::pasted_into(table, &list));
    let selection = use_selection(workspace, Rc::new(grid), ROW_BUTTONS, pager.onturn(), Some(onlist));

    let class = |column: usize| {
        let is_name = matches!(described[column].kind, Kind::Name | Kind::Reference(_));
        classes!(
            described[column].key,
            is_name.then_some("names"),
            described[column].kind.unit().map(|_| "number")
        )
    };
    let heading = |&column: &usize| {
        let unit = described[column].unit(workspace.currency());
        pager.heading(column, class(column), html! { <>{described[column].label}<small>{unit}</small></> })
    };
    let grid_of = |cell: Cell| {
        plant
            .get(cell)
            .periods()
            .and_then(|_| Pane::of(cell).map(View::Calendar))
            .filter(|grid| grid.suits(plant))
    };
    // Rows have no keys, so that another page fills the same inputs instead of making new ones.
    let row_view = |(position, row): (usize, usize)| {
        let name = format!("{} {}", table.row_noun(), row + 1);
        let cell = |(across, &column): (usize, &usize)| {
            let cell = Cell { table, row, column };
            let is_selected = selection.range.is_some_and(|range| range.contains((position, across)));
            html! {
                <td class={classes!(class(column), is_selected.then_some("selected"))} data-at={selection::attribute((position, across))}>
                    if let Some(grid) = grid_of(cell) {
                        <button class="link" id={Field::Cell(cell).path()} onclick={on.show.reform(move |_| grid)}>{"by "}{plant.period_noun()}</button>
                    } else {
                        {inputs::cell(workspace, cell, format!("{}, {name}", described[column].label))}
                    }
                </td>
            }
        };
        let buttons = [
            ("Copy", Icon::Copy, Action::CopyRow(table, row)),
            ("Remove", Icon::Close, Action::RemoveRow(table, row)),
        ];
        html! {
            <tr>
                {for shown.iter().enumerate().map(cell)}
                for (across, (verb, picture, action)) in (shown.len()..).zip(buttons) {
                    <td class="row-tool" data-at={selection::attribute((position, across))}>
                        <button class="bare" tabindex="-1" aria-label={format!("{verb} {name}")} title={verb} onclick={browser::once(workspace.on(action))}>{icon(picture)}</button>
                    </td>
                }
            </tr>
        }
    };
    html! {
        <>
            if table == Table::Bill { <BillTreeView plant={Shared(plant.clone())} /> }
            <div class="card-head">
                <p>{help(table)}</p>
                {pager.search(table.key())}
            </div>
            if rows.count() > 0 {
                <div class="scroller cells">
                    <table class={classes!("entry", table.key())}>
                        <thead><tr>{for shown.iter().map(heading)}<td colspan="2" /></tr></thead>
                        {selection.body((pager.skipped()..).zip(pager.rows()).map(row_view).collect())}
                    </table>
                </div>
                {selection.hint()}
                if !folded.is_empty() { <p class="hint">{"Not in use:"}{for folded.into_iter().map(unfold)}</p> }
            }
            <div class="card-foot">
                <button id={add_button_id(table)} onclick={workspace.on(Action::AddRow(table))}>{icon(Icon::Plus)}{format!("Add {}", table.row_noun())}</button>
                <button class="leading" onclick={on.import.reform(move |_| import::Request::into_table(table))}>{"Paste or import…"}</button>
                {pager.pages()}
            </div>
            if matches!(table, Table::Offers | Table::Suppliers) { <Suppliers onedit={&workspace.onedit} plant={Shared(plant.clone())} /> }
            for tables in described.iter().map(|column| column.kind.tables()).filter(|tables| !tables.is_empty()).unique() {
                <Names {tables} plant={Shared(plant.clone())} />
            }
        </>
    }
}

#[derive(Properties)]
struct NamesProps {
    tables: &'static [Table],
    plant: Shared<Plant, Arc<Plant>>,
}

/// Thousands of options are drawn again only when a name has changed.
impl PartialEq for NamesProps {
    fn eq(&self, other: &Self) -> bool {
        self.tables == other.tables
            && inputs::names(&self.plant, self.tables).eq(inputs::names(&other.plant, other.tables))
    }
}

#[component]
fn Names(NamesProps { tables, plant }: &NamesProps) -> Html {
    html! {
        if inputs::names(plant, tables).nth(inputs::MOST_IN_A_SELECT).is_some() {
            <datalist id={inputs::list_id(tables)}>for name in inputs::names(plant, tables) { <option value={name.to_owned()} /> }</datalist>
        }
    }
}
