//! What would make the list one to act on, where the scenario is stale or leaves something out.

use super::Situation;
use crate::analysis::assumptions;
use crate::plan::purchase_orders::PurchaseOrder;
use crate::report::Remedy;
use crate::scenario::{Cell, Edit, Plant, Table};
use crate::text;
use time::{Date, Weekday};

pub struct Advice {
    pub sentence: String,
    pub remedy: Option<Remedy>,
}

/// Nothing while today is in the first period, or before it.
pub fn past_start(plant: &Plant, today: Date) -> Option<String> {
    let (start, past) = (plant.date_after(0.0)?, Some(plant.periods_past(today)).filter(|&past| past > 0)?);
    Some(format!(
        "The calendar starts on {}, and {} past.",
        text::date(start),
        match past {
            1 => format!("its first {} is", plant.period_noun()),
            _ => format!("{} are", text::counted(past, plant.period_noun())),
        }
    ))
}

pub fn on_blanks(Situation { network, plan, .. }: Situation, orders: &[PurchaseOrder]) -> Vec<Advice> {
    let (plant, cell) = (&network.plant, |key| Cell::at(Table::Order, 0, key));
    let remedy = |label: String, edit| Some(Remedy { label, edit, plan: None });
    let free_stock = assumptions::free_stock_note(network, plan).map(|sentence| {
        let rate = assumptions::USUAL_HOLDING_RATE;
        let label = format!("Hold stock at {} a year", text::rough_percent(rate));
        Advice { sentence, remedy: remedy(label, Edit::Set(vec![(cell("holding_rate"), Some(rate))])) }
    });
    let mut dates = orders.iter().flat_map(PurchaseOrder::goods).filter_map(|goods| goods.order_by);
    let is_at_a_weekend = dates.any(|date| matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday));
    let weekend = (is_at_a_weekend && plant.order.working_days.is_none() && plant.date_after(0.0).is_some())
        .then(|| Advice {
            sentence: "An order falls on a weekend, since no working days are given.".into(),
            remedy: remedy(
                "Work Monday to Friday".into(),
                Edit::Choose(cell("working_days"), "Mon, Tue, Wed, Thu, Fri".into()),
            ),
        });
    let is_instant = !plant.has_calendar()
        && plant.order.production_days.is_none()
        && !plant.routes.is_empty()
        && !orders.is_empty();
    let production = is_instant.then(|| Advice {
        sentence: "Days to produce is blank, so material is due on the day that the products are.".into(),
        remedy: None,
    });
    [free_stock, weekend, production].into_iter().flatten().collect()
}
