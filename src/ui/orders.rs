//! The Orders tab: a purchase order for each supplier.

use super::browser::{self, dates};
use super::printout::{Matter, purchase_order};
use super::workers::export;
use super::workspace::Workspace;
use crate::plan::purchase_orders;
use crate::text;
use crate::worker::analyst::PlanFile;
use yew::prelude::*;

const ORDERS_AT_A_TIME: usize = 12;
/// Paper and files have them all.
const LINES_SHOWN: usize = 60;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub date: time::Date,
    pub ondate: Callback<time::Date>,
    pub onprint: Callback<Matter>,
}

#[component]
pub fn Orders(Props { workspace, date, ondate, onprint }: &Props) -> Html {
    let count = use_state_eq(|| ORDERS_AT_A_TIME);
    let Some(shown) = workspace.state.current() else {
        return html! { <p class="card empty">{"A purchase order for each supplier shows here once there is a plan."}</p> };
    };
    let orders = purchase_orders::of_plan(&shown.network, &shown.plan, *date);
    let total = purchase_order::money(orders.iter().map(|order| order.total).sum(), workspace.currency());
    let print = |only: Option<usize>| onprint.reform(move |_: MouseEvent| Matter::Orders(only));
    let ondate = ondate.clone();
    let onchange = move |event: Event| {
        dates::from_input(&browser::value_of(&event)).into_iter().for_each(|date| ondate.emit(date))
    };
    let (shown_count, has_more) = (*count, orders.len() > *count);
    html! {
        <>
            <div class="card controls">
                <p><b>{format!("{} for {total}.", text::counted(orders.len(), "order"))}</b>{" The days until the order is due count from the order date."}</p>
                <label>{"Order date"}<input type="date" value={dates::to_input(*date)} {onchange} /></label>
                <div class="controls">
                    <button class="primary" disabled={orders.is_empty()} onclick={print(None)}>{"Print the orders"}</button>
                    {export::plan_button("Orders in a workbook", PlanFile::Workbook, workspace, *date)}
                    {export::plan_button("Orders as CSV", PlanFile::OrdersCsv, workspace, *date)}
                </div>
            </div>
            for (index, order) in orders.iter().enumerate().take(shown_count) {
                <div class="card">
                    {purchase_order::view(&shown.network.order, order, *date, LINES_SHOWN)}
                    <button class="link" aria-label={format!("Print the order to {}", order.supplier)} onclick={print(Some(index))}>{"Print this order"}</button>
                </div>
            }
            if has_more { <button onclick={move |_| count.set(shown_count + ORDERS_AT_A_TIME)}>{"Show more orders"}</button> }
        </>
    }
}
