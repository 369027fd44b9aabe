//! What is printed in place of the page. It exists only while printing.

pub mod purchase_order;
mod report;

use crate::editor::state::PlanState;
use crate::plan::purchase_orders;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Matter {
    Report,
    /// One of them, by its position, or all.
    Orders(Option<usize>),
}

pub fn view(matter: &Matter, state: &PlanState, date: time::Date) -> Html {
    match (matter, state.current(), &state.shown) {
        (Matter::Report, _, Some(shown)) => report::view(state, shown),
        (Matter::Orders(only), Some(shown), _) => {
            let date = purchase_orders::first_day(&shown.network, date);
            let orders = purchase_orders::of_plan(&shown.network, &shown.plan, date);
            let chosen =
                orders.iter().enumerate().filter(|(index, _)| only.is_none_or(|only| only == *index));
            html! { <div class="printout">for (_, order) in chosen { {purchase_order::view(&shown.network.plant.order, order, date, usize::MAX)} }</div> }
        }
        _ => Html::default(),
    }
}
