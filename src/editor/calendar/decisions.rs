//! What a planner decides about the lines of a plan. A decision is part of the scenario, as a lock or an open order.

use crate::editor::state::Shown;
use crate::editor::{Field, Work};
use crate::network::{Activity, Network};
use crate::plan::Plan;
use crate::plan::purchase_orders::{self, PurchaseOrder, cannot_wait};
use crate::plan::statement::Purchase;
use crate::scenario::{Cell, Edit, Table};
use crate::text;
use itertools::Itertools;
use time::Date;

#[derive(Clone, Debug, PartialEq)]
pub enum Decision {
    /// Each lot, with its period, stays as it is.
    Accept(Vec<(usize, Activity)>),
    Decline(usize, Activity),
    /// The orders with these numbers have been sent, on that day.
    Place(Vec<String>, Date),
}

impl Decision {
    /// The work after it, and the plan if the rest of that can stay as it is. `shown` must be the plan of `work`.
    pub fn apply(&self, work: &Work, Shown { network, plan, .. }: &Shown) -> (Work, Option<Plan>) {
        let (mut work, mut lots) = (work.clone(), plan.lots().clone());
        let mut lock = |period: usize, activity: Activity, units: f64| {
            if let Some(cell) = network.lock_cell(activity) {
                work.enter(Field::Period(cell, period), text::exact(units));
            }
        };
        match self {
            Decision::Accept(accepted) => {
                for &(period, activity) in accepted {
                    lock(period, activity, lots.units(network, period, activity));
                }
            }
            &Decision::Decline(period, activity) => {
                // Else the same would be ordered today for the period before.
                let is_idle = |other: &usize| {
                    lots.units(network, *other, activity) == 0.0 && network.lock(*other, activity).is_none()
                };
                let others = periods_decided_now(network, activity).filter(is_idle);
                others.chain([period]).for_each(|period| lock(period, activity, 0.0));
                return (work, None);
            }
            Decision::Place(numbers, today) => {
                let orders = purchase_orders::of_plan(network, plan.statement(), *today);
                let orders = orders.into_iter().filter(|order| numbers.contains(&order.number)).collect_vec();
                place(&mut work, network, &orders, &mut lots);
            }
        }
        (work, Some(lots))
    }
}

fn place(work: &mut Work, network: &Network, orders: &[PurchaseOrder], lots: &mut Plan) {
    let Some(first) = orders.first() else { return };
    // The orders have been sent with dates that count from then.
    if work.scenario.plant.order.start_date.is_empty() {
        work.plant().order.start_date = purchase_orders::first_day(network, first.date).to_string();
    }
    let Ok(dated) = work.scenario.validate() else { return };
    orders.iter().for_each(|order| work.book(&dated, order, lots));
    if let Ok(after) = work.scenario.validate() {
        let ([cost, co2], [cost_before, co2_before]) =
            (after.placed_since_the_start(), dated.placed_since_the_start());
        work.scenario.move_totals(cost_before - cost, co2_before - co2);
    }
}

/// Those whose lot must be ordered, or started, in the first.
fn periods_decided_now(network: &Network, activity: Activity) -> impl Iterator<Item = usize> {
    (0..network.periods).filter(move |&period| match activity {
        Activity::Purchase(offer) => {
            let smallest = Purchase::smallest(network, period, offer);
            smallest.is_in_time(network) && cannot_wait(network, &smallest)
        }
        Activity::Run(_) => period == 0,
    })
}

/// Frees a lot in these periods.
pub fn release(network: &Network, activity: Activity, periods: &[usize]) -> Edit {
    let lock = |period: usize| network.lock_by_hand(period, activity).filter(|_| !periods.contains(&period));
    Edit::All(Vec::from_iter(
        network
            .lock_cell(activity)
            .map(|cell| Edit::of_periods(cell, (0..network.periods).map(lock).collect())),
    ))
}

/// What has been decided and is no line of the list any more, each with the edit that takes it back, if one does.
pub fn in_words(network: &Network) -> Vec<(String, Option<Edit>)> {
    let plant = &network.plant;
    let placed = plant.open_orders.iter().filter(|order| plant.is_freshly_placed(order));
    let orders = placed.chunk_by(|order| (&order.reference, &order.supplier));
    let placed = orders.into_iter().map(|((reference, supplier), lines)| {
        let lines = lines.map(|line| format!("{} {}", text::amount(line.units()), line.item)).collect_vec();
        let [reference, supplier] = [reference, supplier].map(|text| text.as_deref().unwrap_or_default());
        (format!("Placed {reference} with {supplier}: {}.", text::listed(&lines)), None)
    });
    let declined = network.activities().filter_map(|activity| {
        let periods = periods_decided_now(network, activity)
            .filter(|&period| network.lock_by_hand(period, activity) == Some(0.0))
            .collect_vec();
        let sentence = || format!("Declined for now: {}.", network.instruction(activity));
        (!periods.is_empty()).then(|| (sentence(), Some(release(network, activity, &periods))))
    });
    let firm = plant.open_orders.iter().enumerate().filter(|order| order.1.firm()).map(|(row, order)| {
        let reference =
            order.reference.as_ref().map_or(String::new(), |reference| format!(" on {reference}"));
        let sentence = format!("Left as it is: {} {}{reference}.", text::amount(order.units()), order.item);
        (sentence, Some(Edit::Tick(vec![Cell::at(Table::OpenOrders, row, "firm")], false)))
    });
    placed.chain(declined).chain(firm).collect()
}
