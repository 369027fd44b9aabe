//! What Relot has supplied, or could not use, in a scenario that is valid.

use super::remarks;
use crate::fuzzy::{self, Goal, Goals};
use crate::network::{Item, ItemId, Network, OfferId, Origin, Stage, StockId};
use crate::plan::CheckedPlan;
use crate::scenario::{Table, Value};
use crate::text;
use itertools::Itertools;
use std::collections::HashSet;

const MOST_NAMED: usize = 3;
/// A year's cost of capital, space and loss, as textbooks of inventory management commonly put it.
pub const USUAL_HOLDING_RATE: f64 = 0.2;

/// Sentences for the user, and none if the scenario gives everything.
pub fn notes(network: &Network, goals: &Goals, plan: Option<&CheckedPlan>) -> Vec<String> {
    let estimate = plan.and_then(|plan| estimated_co2_note(network, plan));
    [
        fitted_curves_note(goals, network.currency()),
        estimate,
        blank_lead_times_note(network),
        rising_prices_note(network),
        idle_suppliers_note(network),
        empty_bills_note(network),
        holding_rate_note(network),
        plan.and_then(|plan| free_stock_note(network, plan)).map(|note| {
            format!("{note} Give a holding rate, such as {} a year.", text::rough_percent(USUAL_HOLDING_RATE))
        }),
        late_open_orders_note(network),
        idle_steps_note(network),
        unusable_material_note(network),
        unpriced_overtime_note(network),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Those of the notes that say which part of a plan's cost and CO₂ is Relot's estimate.
pub fn estimates(network: &Network, plan: &CheckedPlan) -> impl Iterator<Item = String> {
    [estimated_co2_note(network, plan), holding_rate_note(network)].into_iter().flatten()
}

fn fitted_curves_note(goals: &Goals, currency: &str) -> Option<String> {
    let fitted: Vec<Goal> =
        goals.operator.goals_on().filter(|&goal| goals[goal].origin == fuzzy::Origin::Fitted).collect();
    (!fitted.is_empty()).then(|| {
        let curves = if fitted.len() == 1 {
            "A goal is not given, so a straight curve is"
        } else {
            "Goals are not given, so straight curves are"
        };
        format!(
            "{curves} fitted to the plant, from ideal to unacceptable: {}.",
            curve_ends(goals, &fitted, currency)
        )
    })
}

/// "cost from $10 to $12; CO₂ from 5 kg to 8 kg".
pub fn curve_ends(goals: &Goals, of: &[Goal], currency: &str) -> String {
    let mut ends = of.iter().map(|&goal| {
        let [best, worst] =
            [goals[goal].best(), goals[goal].worst()].map(|end| text::objective(goal, end, currency));
        format!("{} from {best} to {worst}", goal.noun())
    });
    ends.join("; ")
}

fn estimated_co2_note(network: &Network, plan: &CheckedPlan) -> Option<String> {
    let estimated = plan.statement().purchases.iter().filter(|line| network.offers[line.id].is_co2_estimated);
    let (count, kg) = (estimated.count(), plan.statement().estimated_co2(network));
    let purchases = format!(
        "{} {} no CO₂ figure",
        text::counted(count, "purchase"),
        if count == 1 { "has" } else { "have" }
    );
    (count > 0).then(|| match kg {
        0.0 => format!(
            "{purchases}. The estimate is 0 kg, since no other offer for the same component has more."
        ),
        _ => format!(
            "{} of the CO₂ is an estimate: {purchases}, so the highest for the same component stands in.",
            text::objective(Goal::Co2, kg, "")
        ),
    })
}

/// A blank would otherwise win as instant without a word.
fn blank_lead_times_note(network: &Network) -> Option<String> {
    let row = |offer: &OfferId| &network.plant.offers[offer.index()];
    let takes_time = |offer| row(offer).lead_days() + row(offer).truck_days() > 0.0;
    let with_slower_rivals = network
        .items
        .values()
        .map(|item| &item.offers)
        .filter(|offers| offers.iter().any(takes_time))
        .flatten();
    let blank = with_slower_rivals.filter(|offer| row(offer).lead_days.or(row(offer).truck_days).is_none());
    let names: Vec<String> = blank.map(|&offer| network.offer_name(offer)).collect();
    Some(format!(
        "No lead time is given for {}, which then counts as there at once. Its rivals have one.",
        alternatives(names.iter())?
    ))
}

fn rising_prices_note(network: &Network) -> Option<String> {
    let mut rising = (0..network.plant.offers.len())
        .filter_map(|row| Some((row, remarks::rising_price(&network.plant, row)?)));
    let (row, remark) = rising.next()?;
    let others = match rising.count() {
        0 => String::new(),
        count => format!(" It rises in {} too.", text::counted(count, "other offer")),
    };
    Some(format!("{}: {remark}{others}", network.plant.row_name(Table::Offers, row)))
}

/// A misspelt name would otherwise drop a fee without a word.
fn idle_suppliers_note(network: &Network) -> Option<String> {
    let selling: HashSet<&str> = network.plant.offers.iter().map(|offer| offer.supplier.as_str()).collect();
    let idle = network.plant.suppliers.iter().filter(|supplier| !selling.contains(supplier.name.as_str()));
    let names = alternatives(idle.map(|supplier| &supplier.name))?;
    Some(format!("No offer names the supplier {names}, so no fee is paid there."))
}

/// A forgotten bill would otherwise give products made of nothing.
fn empty_bills_note(network: &Network) -> Option<String> {
    let billed: HashSet<&str> = network.plant.bill.iter().map(|line| line.product.as_str()).collect();
    let is_built = |product: &ItemId| !network.items[*product].runs.is_empty();
    let built =
        network.products().filter(is_built).filter_map(|item| network.plant.products.get(item.index()));
    let empty = built.filter(|product| !billed.contains(product.name.as_str()));
    let names = alternatives(empty.map(|product| &product.name))?;
    Some(format!("The bill has no line for {names}, so no parts are planned there."))
}

fn holding_rate_note(network: &Network) -> Option<String> {
    let rate = text::exact_percent(network.plant.order.holding_rate?);
    let is_blank = |item: &&Item| network.plant.get(item.origin.cell("holding_cost")) == Value::Absent;
    let count = network.items.values().filter(is_blank).count();
    (count > 0).then(|| {
        format!("The holding cost of {} is an estimate: {rate}% a year of the lowest price, or of what the bill is worth.", text::counted(count, "item"))
    })
}

/// Only where the plan makes use of it: it buys or makes something in a period, and still has it at the end of that.
pub fn free_stock_note(network: &Network, plan: &CheckedPlan) -> Option<String> {
    let is_stocked_up = |stock: StockId| {
        let own = &network.stocks[stock];
        plan.statement().balances.of(stock).enumerate().any(|(period, balance)| {
            (balance.entering - own.received(period)).min(balance.held() - own.minimum[period]) >= 1.0
        })
    };
    let free = network
        .items
        .ids()
        .filter(|&item| network.has_free_stock(item) && network.items[item].stocks().any(is_stocked_up));
    let names = text::first_few(free.map(|item| text::quoted(network.item_name(item))), MOST_NAMED, "other");
    (!names.is_empty()).then(|| {
        format!(
            "The holding cost of {} is blank, so stock is counted as free, and the plan may buy or make it early, or more than is needed.",
            text::listed(&names)
        )
    })
}

fn late_open_orders_note(network: &Network) -> Option<String> {
    let late = network.plant.open_orders.iter().zip(&network.open_orders).filter(|order| order.1.is_none());
    let names = late.map(|(order, _)| {
        order.reference.clone().unwrap_or_else(|| format!("{}, {}", order.item, order.due))
    });
    let names = alternatives(names.unique().collect::<Vec<_>>().iter())?;
    Some(format!(
        "The open order {names} is due too late for the calendar’s last period, and is not counted."
    ))
}

fn idle_steps_note(network: &Network) -> Option<String> {
    let names = alternatives(network.idle_steps.iter().map(|&row| &network.plant.steps[row].item).unique())?;
    Some(format!("A step of {names} follows no route, build or teardown, so it is not planned."))
}

/// A sub-assembly that is bought or recovered would otherwise lie unused without a word.
fn unusable_material_note(network: &Network) -> Option<String> {
    let is_stuck = |item: &&Item| {
        let is_supplied = !item.offers.is_empty()
            || item.materials.iter().any(|&stock| !network.stocks[stock].filled_by.is_empty());
        let has_no_route = item.runs.iter().all(|&run| network.runs[run].stage != Stage::Machining);
        !item.is_bought_ready() && !item.runs.is_empty() && has_no_route && is_supplied
    };
    let names = alternatives(
        network.items.values().filter(is_stuck).map(|item| &network.plant.components[item.origin.row].name),
    )?;
    Some(format!(
        "What is bought or recovered of {names} cannot be used, since it has no route and is not bought ready."
    ))
}

fn unpriced_overtime_note(network: &Network) -> Option<String> {
    let is_given = |origin: Origin, key| network.plant.get(origin.cell(key)) != Value::Absent;
    let unpriced = network.machines_and_assemblers().filter(|&id| {
        let origin = network.resources[id].origin;
        is_given(origin, "max_overtime") && !is_given(origin, "overtime_cost")
    });
    let names: Vec<String> = unpriced.map(|id| network.resource_name(id).into()).collect();
    Some(format!("No overtime is planned on {}, since it has no overtime cost.", alternatives(names.iter())?))
}

fn alternatives<'a>(names: impl Iterator<Item = &'a String>) -> Option<String> {
    let names = text::first_few(names.map(|name| text::quoted(name)), MOST_NAMED, "other");
    (!names.is_empty()).then(|| text::alternatives(&names))
}
