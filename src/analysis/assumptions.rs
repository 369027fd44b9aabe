//! What Relot has supplied, or could not use, in a scenario that is valid.

use super::{first_few, remarks};
use crate::fuzzy::{Goal, Goals, Origin};
use crate::network::{Network, OfferId};
use crate::plan::CheckedPlan;
use crate::plan::statement::Line;
use crate::scenario::Table;
use crate::text;
use itertools::Itertools;
use std::collections::HashSet;

const MOST_NAMED: usize = 3;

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
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn fitted_curves_note(goals: &Goals, currency: &str) -> Option<String> {
    let fitted: Vec<Goal> =
        goals.operator.goals_on().filter(|&goal| goals[goal].origin == Origin::Fitted).collect();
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
    let estimated =
        || plan.statement().purchases.iter().filter(|line| network.offers[line.id].is_co2_estimated);
    let (count, kg) = (estimated().count(), Line::total(estimated()).co2);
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
    let empty = network.plant.products.iter().filter(|product| !billed.contains(product.name.as_str()));
    let names = alternatives(empty.map(|product| &product.name))?;
    Some(format!("The bill has no line for {names}, so no parts are planned there."))
}

fn alternatives<'a>(names: impl Iterator<Item = &'a String>) -> Option<String> {
    let names = first_few(names.map(|name| text::quoted(name)), MOST_NAMED, "other");
    (!names.is_empty()).then(|| text::alternatives(&names))
}
