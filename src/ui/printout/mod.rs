//! What is printed in place of the page. It exists only while printing.

mod decision;
pub mod purchase_order;
mod report;

use super::shared::Shared;
use super::workspace::Workspace;
use crate::plan::purchase_orders::PurchaseOrder;
use crate::report::Report;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub enum Matter {
    Report,
    Decision(Shared<Report>),
    /// As they were when they were asked for.
    Orders(Shared<Vec<PurchaseOrder>>),
}

/// The one on show, once it is complete.
pub struct DecisionPage(pub Option<Shared<Report>>);

pub fn view(matter: &Matter, Workspace { work, state, .. }: &Workspace) -> Html {
    match (matter, &state.shown) {
        (Matter::Report, Some(shown)) => report::view(state, shown, state.price(&work.scenario)),
        (Matter::Decision(page), _) => decision::view(&work.scenario.plant, page, state.certainty()),
        (Matter::Report, None) => Html::default(),
        (Matter::Orders(orders), _) => {
            html! { <div class="printout">for order in orders.iter() { {purchase_order::view(&work.scenario.plant.order, order, usize::MAX)} }</div> }
        }
    }
}
