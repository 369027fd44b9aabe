//! The scenario's numbers that vary by period, as grids.

use super::grid::{self, Row};
use crate::editor::Action;
use crate::editor::calendar::grid::PeriodGrid;
use crate::scenario::{Cell, Place, Plant, Table};
use crate::ui::form::selection::use_selection;
use crate::ui::import;
use crate::ui::panel::PanelProps;
use crate::ui::view::{Pane, View};
use crate::ui::widgets::pager::{Key, use_pager};
use std::rc::Rc;
use yew::prelude::*;

/// More inputs than this scroll unevenly.
const FIELDS_A_PAGE: usize = 520;

fn help(pane: Pane) -> &'static str {
    match pane {
        Pane::Forecast => {
            "The products to deliver. A pasted forecast that is longer than the calendar lengthens it."
        }
        Pane::Spares => "The parts and sub-assemblies that are sold as they are.",
        Pane::InProgress => {
            "Good products and parts from runs that have already started, by when they are ready."
        }
        Pane::Overtime => {
            "The cost of each unit of load past the capacity, and the most of it. With no cost there is none."
        }
        Pane::Returns => "The cores that come back.",
        Pane::OpenOrders => {
            "Good material that is already on order, by when it arrives. Orders with a date go under Orders placed."
        }
        Pane::Capacity => "What each machine, assembler and teardown can do. Enter 0 for a holiday.",
        Pane::MinimumStock => "The products and finished parts to have left at each period’s end.",
        Pane::Prices => "Each offer’s price and order cost, by when the goods arrive.",
        Pane::OrderLimits => "The least and the most of one order, by when it arrives.",
        Pane::Locks => "Lots that the plan must keep. You can also type them in the plan’s own grid.",
        Pane::StockCharts | Pane::Loads | Pane::Timeline | Pane::Lots => "",
    }
}

/// Column after column, so that a pasted block fills rows of one kind.
fn cells(plant: &Plant, pane: Pane) -> Vec<Cell> {
    pane.columns().iter().flat_map(|&(table, key)| plant.cells(table, key)).collect()
}

/// What tells a row from one of the same name.
fn detail(plant: &Plant, pane: Pane, cell: Cell) -> &'static str {
    match (pane, cell.table) {
        (Pane::Forecast | Pane::Spares | Pane::Returns, _) => "",
        (Pane::OpenOrders, _) if cell.described().key == "receipts" => "new",
        (Pane::OpenOrders, _) => "recycled",
        (Pane::Capacity, Table::Machines) => plant.machines[cell.row].capacity_unit().key(),
        (Pane::Capacity, Table::Cores) => "teardown",
        (Pane::Capacity | Pane::InProgress | Pane::MinimumStock | Pane::Locks, table) => table.row_noun(),
        _ => cell.described().label,
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub pane: Pane,
    pub panel: PanelProps,
}

#[component]
pub fn InputGrid(Props { pane, panel }: &Props) -> Html {
    let PanelProps { workspace, revealed, on, .. } = panel;
    let (pane, plant) = (*pane, &workspace.work.scenario.plant);
    let (all, columns) = (cells(plant, pane), pane.columns());
    let (table, names) =
        (columns[0].0, all.iter().map(|cell| plant.row_name(cell.table, cell.row)).collect::<Vec<_>>());
    let pager = use_pager(all.len(), 1, 0, &|row, _| Key::Text(&names[row]));
    let pager = pager.by((FIELDS_A_PAGE / workspace.work.periods()).clamp(5, 25));
    let (onreveal, revealed_row) =
        (pager.onreveal(), all.iter().position(|&cell| Some(cell) == revealed.cell));
    use_effect_with(*revealed, move |_| revealed_row.into_iter().for_each(|row| onreveal.emit(row)));

    let cells = pager.order().iter().map(|&row| all[row]).collect();
    let grid = PeriodGrid { cells, periods: workspace.work.periods(), planned: Vec::new() };
    let onlist = on
        .import
        .reform(move |list: String| import::Request::pasted_into(table, &list).for_field(columns[0].1));
    let selection = use_selection(workspace, Rc::new(grid), 0, pager.onturn(), Some(onlist));
    let rows = (pager.skipped()..).zip(pager.rows()).filter_map(|(position, row)| {
        let (heading, detail) = (names[row].clone(), detail(plant, pane, all[row]));
        let name = format!("{}, {heading}, {}", all[row].described().label, plant.period_noun());
        let (figures, editable) = grid::fields(&selection, position, name)?;
        Some(html! { <Row {heading} {detail} {figures} editable={Some(editable)} /> })
    });
    let faults =
        pager.rows().filter_map(|row| Some((&names[row], workspace.state.fault_at(Place::Cell(all[row]))?)));
    html! {
        <>
            <div class="card-head"><p>{help(pane)}</p>{pager.search("rows")}</div>
            if !all.is_empty() { {grid::view(&selection, plant, View::Calendar(pane).title(), rows.collect())} }
            for (name, cause) in faults { <p class="fault">{format!("{name}: {cause}")}</p> }
            <div class="card-foot">
                if matches!(pane, Pane::Forecast | Pane::Returns) {
                    <button onclick={workspace.on(Action::AddRow(table))}>{format!("Add {}", table.row_noun())}</button>
                } else if all.is_empty() {
                    <button onclick={on.show.reform(move |_| View::Scenario(table))}>{format!("Go to {}", table.title())}</button>
                }
                <button class="leading" onclick={on.import.reform(move |_| import::Request::into_table(table).for_field(columns[0].1))}>{"Paste or import…"}</button>
                {pager.pages()}
            </div>
        </>
    }
}
