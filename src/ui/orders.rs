//! A single order's Orders tab, with a purchase order for each supplier. A calendar's shares its parts.

use super::browser::{self, dates, once};
use super::form::order;
use super::panel::PanelProps;
use super::printout::{Matter, purchase_order};
use super::shared::Shared;
use super::workers::export;
use super::workspace::Workspace;
use crate::analysis::actions::Situation;
use crate::analysis::actions::advice::{self, Advice};
use crate::editor::calendar::Decision;
use crate::editor::state::Shown;
use crate::editor::{Action, Field};
use crate::plan::purchase_orders::{self, PurchaseOrder};
use crate::scenario::{Cell, Table};
use crate::text;
use crate::worker::analyst::PlanFile;
use yew::prelude::*;

const ORDERS_AT_A_TIME: usize = 12;
/// Paper and files have them all.
const LINES_SHOWN: usize = 60;

#[component]
pub fn Orders(panel @ PanelProps { workspace, date: today, .. }: &PanelProps) -> Html {
    // The fields must outlast the plan that typing in them puts out of date.
    let Some(Shown { network, plan, .. }) = &workspace.state.shown else {
        return html! { <p class="card empty">{"A purchase order for each supplier shows here once there is a plan."}</p> };
    };
    let orders = Shared::new(purchase_orders::of_plan(network, plan.statement(), *today));
    let field = Field::Cell(Cell::at(Table::Order, 0, "order_date"));
    let date =
        workspace.work.scenario.plant.order.order_date.clone().unwrap_or_else(|| dates::to_input(*today));
    let onchange = workspace.onedit.reform(move |event: Event| {
        let date = dates::from_input(&browser::value_of(&event)).map(dates::to_input);
        Action::Enter(vec![(field, date.unwrap_or_default())])
    });
    html! {
        <>
            <div class="card stack">
                <div class="controls">
                    <p><b>{total(&orders, workspace.currency())}</b>{" The days until the order is due count from the order date."}</p>
                    <label>{"Order date"}<input type="date" value={date} {onchange} /></label>
                </div>
                {buyer(workspace)}
                <div class="controls">{buttons(panel, &orders)}</div>
            </div>
            {advice(workspace, &advice::on_blanks(Situation { network, plan, today: *today }, &orders))}
            <Cards {orders} panel={panel.clone()} />
        </>
    }
}

pub fn total(orders: &[PurchaseOrder], currency: &str) -> String {
    let total = purchase_order::money(orders.iter().fold(0.0, |sum, order| sum + order.total), currency);
    format!("{} for {total}.", text::counted(orders.len(), "order"))
}

pub fn buyer(workspace: &Workspace) -> Html {
    html! { <div class="controls buyer">{for ["buyer_name", "buyer_address"].map(|key| order::field(workspace, key))}</div> }
}

pub fn advice(workspace: &Workspace, advice: &[Advice]) -> Html {
    html! {
        <div class="card advice" hidden={advice.is_empty()}>
            for Advice { sentence, remedy } in advice {
                <p>
                    <span>{sentence}</span>
                    if let Some(remedy) = remedy {
                        <button class="link" onclick={once(workspace.on(Action::Remedy(remedy.clone().into())))}>{&remedy.label}</button>
                    }
                </p>
            }
        </div>
    }
}

fn print(PanelProps { on, .. }: &PanelProps, orders: &[PurchaseOrder]) -> Callback<MouseEvent> {
    let orders = Shared::new(orders.to_vec());
    once(on.print.reform(move |_| Matter::Orders(orders.clone())))
}

/// Only a calendar has open orders.
fn mark_button(
    PanelProps { workspace, date, .. }: &PanelProps,
    orders: &[PurchaseOrder],
    label: &'static str,
    name: String,
) -> Html {
    let decision = Decision::Place(orders.iter().map(|order| order.number.clone()).collect(), *date);
    let disabled = orders.is_empty() || workspace.state.current().is_none();
    html! {
        if workspace.work.scenario.plant.has_calendar() {
            <button {disabled} aria-label={name} onclick={once(workspace.on(Action::Decide(decision)))}>{label}</button>
        }
    }
}

pub fn buttons(panel @ PanelProps { workspace, date, .. }: &PanelProps, orders: &[PurchaseOrder]) -> Html {
    let (disabled, style) = (orders.is_empty() || workspace.state.current().is_none(), export::csv_style());
    html! {
        <>
            <button class="primary" {disabled} onclick={print(panel, orders)}>{"Print the orders"}</button>
            {mark_button(panel, orders, "Mark all as placed", "Mark all as placed".into())}
            {export::plan_button("Orders in a workbook", PlanFile::Workbook, workspace, *date)}
            {export::plan_button("Orders as CSV", PlanFile::OrdersCsv(style), workspace, *date)}
            {export::plan_button("CSV for an ERP", PlanFile::FlatOrders(style), workspace, *date)}
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct CardsProps {
    pub orders: Shared<Vec<PurchaseOrder>>,
    pub panel: PanelProps,
}

#[component]
pub fn Cards(CardsProps { orders, panel }: &CardsProps) -> Html {
    let count = use_state_eq(|| ORDERS_AT_A_TIME);
    let (shown_count, disabled) = (*count, panel.workspace.state.current().is_none());
    html! {
        <>
            for order in orders.chunks(1).take(shown_count) {
                <div class="card" key={order[0].number.clone()}>
                    {purchase_order::view(&panel.workspace.work.scenario.plant.order, &order[0], LINES_SHOWN)}
                    <div class="controls">
                        <button {disabled} aria-label={format!("Print the order to {}", order[0].supplier)} onclick={print(panel, order)}>{"Print this order"}</button>
                        {mark_button(panel, order, "Mark as placed", format!("Mark as placed: the order to {}", order[0].supplier))}
                    </div>
                </div>
            }
            if orders.len() > shown_count { <button onclick={move |_| count.set(shown_count + ORDERS_AT_A_TIME)}>{"Show more orders"}</button> }
        </>
    }
}
