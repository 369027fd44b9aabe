//! Locks on lots, and excluded suppliers, whose offers are all locked at zero.

use super::report::study;
use crate::analysis::studies::Study;
use crate::editor::state::Shown;
use crate::editor::{Action, Field};
use crate::scenario::{Cell, Edit};
use crate::text;
use crate::ui::panel::PanelProps;
use crate::ui::shared::Shared;
use crate::ui::view::View;
use crate::ui::widgets::pager::{Key, use_pager};
use crate::ui::widgets::text_field::TextField;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

fn set(cells: Vec<Cell>, value: Option<f64>) -> Action {
    Action::Mend(Edit::Set(cells.into_iter().map(|cell| (cell, value)).collect()))
}

fn exclusions(workspace: &Workspace) -> Html {
    let plant = &workspace.work.scenario.plant;
    let supplier = |name: &str| {
        let offers =
            || plant.offers.iter().zip(plant.lock_cells()).filter(|(offer, _)| offer.supplier == name);
        let is_excluded = offers().all(|(offer, _)| offer.locked_units == Some(0.0));
        let toggle = set(offers().map(|(_, cell)| cell).collect(), (!is_excluded).then_some(0.0));
        html! { <label class="tick"><input type="checkbox" checked={is_excluded} onchange={workspace.on(toggle)} />{name}</label> }
    };
    html! { <fieldset><legend>{"Exclude a supplier"}</legend>{for plant.supplier_names().into_iter().map(supplier)}</fieldset> }
}

pub fn clear_button(workspace: &Workspace) -> Html {
    let locks = workspace.work.scenario.plant.locks();
    html! { <button disabled={locks.is_empty()} onclick={workspace.on(set(locks.clone(), None))}>{"Clear all overrides"}</button> }
}

pub fn price(workspace: &Workspace) -> Html {
    if workspace.work.scenario.plant.locks().is_empty() {
        html! { <p class="card empty">{"Exclude a supplier or lock a lot, and what that costs shows here."}</p> }
    } else {
        let (plant, before) = (&workspace.work.scenario.plant, workspace.state.before.as_ref());
        let unlocked = before.filter(|before| *before.network.plant == plant.without_locks());
        study(workspace, Study::Overrides(unlocked.map(|before| before.plan.lots().clone())))
    }
}

pub fn of_a_calendar(PanelProps { workspace, on, .. }: &PanelProps) -> Html {
    html! {
        <>
            <section class="card stack" aria-label="Overrides">
                {exclusions(workspace)}
                <div class="controls">
                    <button onclick={on.show.reform(|_| View::Plan)}>{"Lock a lot in the plan’s grid"}</button>
                    {clear_button(workspace)}
                </div>
            </section>
            {price(workspace)}
        </>
    }
}

#[component]
pub fn Overrides(workspace: &Workspace) -> Html {
    let Workspace { work, state, onedit, .. } = workspace;
    let plant = &work.scenario.plant;
    let lots = use_memo(Shared(plant.clone()), |plant| {
        plant.lock_cells().map(|cell| (cell, plant.lot_name(cell.table, cell.row))).collect::<Vec<_>>()
    });
    let planned = |cell: Cell| {
        let Shown { network, plan, .. } = state.current()?;
        Some(plan.lots().units(network, 0, network.locked_by(cell)?))
    };
    let pager = use_pager(lots.len(), 3, 0, &|row, column| match column {
        0 => Key::Text(&lots[row].1),
        1 => Key::Number(planned(lots[row].0).unwrap_or(0.0)),
        _ => Key::Number(plant.get(lots[row].0).number().unwrap_or(f64::MAX)),
    });
    let row = |row: usize| {
        let (cell, name) = &lots[row];
        let fault = workspace.fault_of(Field::Cell(*cell));
        html! {
            <tr>
                <td class="lot">{name}</td>
                <td class="lot number">{planned(*cell).map(text::whole)}</td>
                <td class="lock">
                    <TextField {onedit} field={Field::Cell(*cell)} label={format!("Lock: {name}")} text={workspace.text_of(Field::Cell(*cell))}
                        {fault} is_number=true placeholder="free" />
                </td>
            </tr>
        }
    };
    html! {
        <div class="columns">
            <section class="card stack" aria-label="Overrides">
                {exclusions(workspace)}
                <div>
                    <div class="card-head">
                        <div><h3>{"Lock a lot"}</h3><p>{"Locks are saved and shared with the scenario."}</p></div>
                        {pager.search("lots")}
                    </div>
                    <table class="entry">
                        <thead>
                            <tr>{for ["Lot", "In the plan", "Locked at"].into_iter().enumerate().map(|(column, name)| pager.heading(column, classes!((column > 0).then_some("number")), name.into()))}</tr>
                        </thead>
                        <tbody>{for pager.rows().map(row)}</tbody>
                    </table>
                    <div class="card-foot">
                        {clear_button(workspace)}
                        {pager.pages()}
                    </div>
                </div>
            </section>
            <div class="stack">
                {price(workspace)}
            </div>
        </div>
    }
}
