//! What goes to the printer, and what follows for orders that have.

use super::App;
use crate::editor::Action;
use crate::editor::calendar::Decision;
use crate::editor::planning::Event;
use crate::network::Activity;
use crate::plan::purchase_orders::{self, PurchaseOrder};
use crate::text;
use crate::ui::printout::{DecisionPage, Matter};
use crate::ui::shared::Shared;
use crate::ui::view::{Analysis, View};
use crate::ui::widgets::notice::Notice;
use gloo::timers::callback::Timeout;

#[derive(Clone)]
pub struct Printing {
    pub matter: Matter,
    /// By a button. Some browsers say that printing has ended before they read the page, so this lasts until the
    /// user's next press.
    pub is_asked_for: bool,
}

impl App {
    pub(super) fn print(&mut self, matter: Matter) {
        self.start_printing(Printing { matter, is_asked_for: true });
        // From a timer, so that the printout has been drawn.
        Timeout::new(0, || drop(gloo::utils::window().print())).forget();
    }

    /// By the browser's own menu or keys.
    pub(super) fn print_what_is_on_show(&mut self) {
        let orders = self.planning.state().current().filter(|_| self.navigation.view() == View::Orders);
        let orders = orders
            .map(|shown| purchase_orders::of_plan(&shown.network, shown.plan.statement(), self.order_date()));
        let orders =
            orders.filter(|orders| !orders.is_empty()).map(|orders| Matter::Orders(Shared::new(orders)));
        let has_a_price = self.planning.state().price(&self.editor.work().scenario).is_some();
        let page = self
            .kept
            .get::<DecisionPage>()
            .filter(|_| has_a_price && self.navigation.view() == View::Analysis(Analysis::Decision));
        let matter =
            orders.or(page.and_then(|page| page.0.clone()).map(Matter::Decision)).unwrap_or(Matter::Report);
        if self.printing.is_none() {
            self.start_printing(Printing { matter, is_asked_for: false });
        }
    }

    fn start_printing(&mut self, printing: Printing) {
        if let Matter::Orders(orders) = &printing.matter
            && self.editor.work().scenario.plant.has_calendar()
        {
            self.keep_as_printed(orders);
        }
        self.printing = Some(printing);
    }

    fn keep_as_printed(&mut self, orders: &[PurchaseOrder]) {
        self.plan(Event::Stop);
        let lines = orders
            .iter()
            .flat_map(PurchaseOrder::goods)
            .map(|goods| (goods.period, Activity::Purchase(goods.offer)));
        self.edit(Action::Decide(Decision::Accept(lines.collect())));
        let placing =
            Decision::Place(orders.iter().map(|order| order.number.clone()).collect(), self.order_date());
        let what = match orders {
            [order] => format!("{} to {}", order.number, order.supplier),
            _ => format!("the {}", text::counted(orders.len(), "order")),
        };
        Notice::lasting(format!("The lines of {what} now stay as they are printed."))
            .offering_until_an_edit(
                "Mark as placed",
                self.callbacks.edit.reform(move |()| Action::Decide(placing.clone())),
            )
            .show();
    }
}
