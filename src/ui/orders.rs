//! A single order's Orders tab, with a purchase order for each supplier. A calendar's shares its parts.

use super::browser::{self, dates};
use super::panel::PanelProps;
use super::printout::{Matter, purchase_order};
use super::settings::Setting;
use super::shared::Shared;
use super::workers::export;
use super::workspace::Workspace;
use crate::network::Network;
use crate::plan::purchase_orders::{self, PurchaseOrder};
use crate::text;
use crate::worker::analyst::PlanFile;
use yew::prelude::*;

const ORDERS_AT_A_TIME: usize = 12;
/// Paper and files have them all.
const LINES_SHOWN: usize = 60;

#[component]
pub fn Orders(PanelProps { workspace, date, on, .. }: &PanelProps) -> Html {
    let onprint = &on.print;
    let Some(shown) = workspace.state.current() else {
        return html! { <p class="card empty">{"A purchase order for each supplier shows here once there is a plan."}</p> };
    };
    let orders = Shared::new(purchase_orders::of_plan(&shown.network, &shown.plan, *date));
    let ondate = on.setting(Setting::OrderDate);
    let onchange = move |event: Event| {
        if let Some(date) = dates::from_input(&browser::value_of(&event)) {
            ondate.emit(dates::to_input(date));
        }
    };
    html! {
        <>
            <div class="card controls">
                <p><b>{total(&orders, workspace.currency())}</b>{" The days until the order is due count from the order date."}</p>
                <label>{"Order date"}<input type="date" value={dates::to_input(*date)} {onchange} /></label>
                {buttons(workspace, &orders, *date, onprint)}
            </div>
            <Cards network={Shared(shown.network.clone())} {orders} date={*date} {onprint} />
        </>
    }
}

pub fn total(orders: &[PurchaseOrder], currency: &str) -> String {
    let total = purchase_order::money(orders.iter().fold(0.0, |sum, order| sum + order.total), currency);
    format!("{} for {total}.", text::counted(orders.len(), "order"))
}

pub fn buttons(
    workspace: &Workspace,
    orders: &[PurchaseOrder],
    date: time::Date,
    onprint: &Callback<Matter>,
) -> Html {
    html! {
        <div class="controls">
            <button class="primary" disabled={orders.is_empty()} onclick={onprint.reform(|_| Matter::Orders(None))}>{"Print the orders"}</button>
            {export::plan_button("Orders in a workbook", PlanFile::Workbook, workspace, date)}
            {export::plan_button("Orders as CSV", PlanFile::OrdersCsv(export::csv_style()), workspace, date)}
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct CardsProps {
    pub network: Shared<Network>,
    pub orders: Shared<Vec<PurchaseOrder>>,
    pub date: time::Date,
    pub onprint: Callback<Matter>,
}

#[component]
pub fn Cards(CardsProps { network, orders, date, onprint }: &CardsProps) -> Html {
    let count = use_state_eq(|| ORDERS_AT_A_TIME);
    let shown_count = *count;
    html! {
        <>
            for (index, order) in orders.iter().enumerate().take(shown_count) {
                <div class="card">
                    {purchase_order::view(&network.plant.order, order, *date, LINES_SHOWN)}
                    <button class="link" aria-label={format!("Print the order to {}", order.supplier)}
                        onclick={onprint.reform(move |_| Matter::Orders(Some(index)))}>{"Print this order"}</button>
                </div>
            }
            if orders.len() > shown_count { <button onclick={move |_| count.set(shown_count + ORDERS_AT_A_TIME)}>{"Show more orders"}</button> }
        </>
    }
}
