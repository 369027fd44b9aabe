//! The sentences of a diagnosis, and the causes that can be read off the tables without a trial.

use super::levers::Move;
use super::{Edit, Reason, Remedy};
use crate::plan::TOLERANCE;
use crate::plan::statement::Delivery;
use crate::scenario::{Cell, Network, Offer, Table};
use crate::sort;
use crate::text::{self, amount, days, listed, whole};

const MOST_NAMED: usize = 5;

fn stated(sentence: String) -> Reason {
    Reason { sentence, remedy: None }
}

fn mended(sentence: String, label: String, edit: Edit) -> Reason {
    Reason { sentence, remedy: Some(Remedy { label, edit }) }
}

pub fn unexplained() -> Reason {
    stated("No plan meets the demand within the capacities, order sizes, due date and CO₂ cap together. No change that mends this was found in time.".into())
}

pub fn missing_rows(network: &Network) -> Vec<Reason> {
    let mut reasons = Vec::new();
    for (row, component) in network.components.iter().enumerate() {
        let name = &component.name;
        if network.offers_of[row].is_empty() {
            let sentence = format!("{name} has no offer, so it cannot be bought.");
            reasons.push(mended(
                sentence,
                format!("Add an offer for {name}"),
                Edit::AddRow(Table::Offers, Some(row)),
            ));
        }
        if network.routes_of[row].is_empty() {
            let sentence = format!("{name} has no route, so no machine can make it.");
            reasons.push(mended(
                sentence,
                format!("Add a route for {name}"),
                Edit::AddRow(Table::Routes, Some(row)),
            ));
        }
    }
    reasons.truncate(4 * MOST_NAMED);
    if network.assemblers.is_empty() {
        let sentence = "There is no assembler, so no product can be made.".into();
        reasons.push(mended(sentence, "Add an assembler".into(), Edit::AddRow(Table::Assemblers, None)));
    }
    reasons
}

pub fn overrides(network: &Network, locks: &[Cell]) -> Reason {
    let mut names: Vec<String> =
        locks.iter().take(MOST_NAMED).map(|cell| network.row_name(cell.table, cell.row)).collect();
    if locks.len() > MOST_NAMED {
        names.push(text::counted(locks.len() - MOST_NAMED, "more lot"));
    }
    let sentence = format!("The overrides leave no plan. There is one without those on {}.", listed(&names));
    mended(
        sentence,
        format!("Release {}", text::counted(locks.len(), "lock")),
        Edit::Set(locks.iter().map(|&cell| (cell, None)).collect()),
    )
}

fn minimum_days(network: &Network, offer: &Offer) -> f64 {
    Delivery::new(offer, (offer.min_units - TOLERANCE).ceil(), network.order.whole_trucks).days
}

/// The committed offers whose minimum cannot arrive in time, the slowest first.
pub fn late_commitments(network: &Network) -> Vec<usize> {
    let days = |row: usize| minimum_days(network, &network.offers[row]);
    let mut late: Vec<usize> = (0..network.offers.len())
        .filter(|&row| {
            network.offers[row].committed
                && network.offers[row].locked_units.is_none()
                && days(row) > network.order.due_days + TOLERANCE
        })
        .collect();
    sort::by(&mut late, |&a, &b| days(b).total_cmp(&days(a)));
    late
}

pub fn late_commitments_reason(network: &Network, late: &[usize]) -> Option<Reason> {
    let (&slowest, others) = late.split_first()?;
    let offer = &network.offers[slowest];
    let mut sentence = format!(
        "The committed minimum of {} units of {} takes {} to arrive, and the order is due in {}.",
        amount(offer.min_units),
        network.row_name(Table::Offers, slowest),
        days(text::rounded(minimum_days(network, offer), -2, f64::ceil)),
        days(network.order.due_days),
    );
    if !others.is_empty() {
        sentence += &format!(" The same goes for {}.", text::counted(others.len(), "more committed offer"));
    }
    let label = if others.is_empty() { "Make that offer optional" } else { "Make those offers optional" };
    Some(mended(sentence, label.into(), Edit::MakeOptional(late.to_vec())))
}

/// Stages that fall short even if they have the plant to themselves.
pub fn plain_causes(network: &Network) -> Vec<Reason> {
    let demand = network.demand;
    let assembled: f64 =
        network.assemblers.iter().map(|assembler| assembler.r#yield * assembler.capacity.floor()).sum();
    let mut causes = Vec::new();
    if assembled + TOLERANCE < demand {
        causes.push(format!(
            "The assemblers can finish only {} products between them.",
            whole(assembled.floor())
        ));
    }
    let fewest_starts =
        demand / network.assemblers.iter().map(|assembler| assembler.r#yield).fold(0.0, f64::max);
    for (row, component) in network.components.iter().enumerate() {
        let (name, parts) = (&component.name, component.per_product * fewest_starts);
        let machines = || network.routes_of[row].iter().map(|&route| network.machine_for(route));
        let made: f64 = machines().map(|machine| machine.r#yield * machine.capacity).sum();
        if made + TOLERANCE < parts {
            let (made, parts) = (whole(made.floor()), whole(parts.ceil()));
            causes.push(format!(
                "The machines for {name} can make only {made} good parts, and at least {parts} are needed."
            ));
        }
        let material = parts / machines().map(|machine| machine.r#yield).fold(0.0, f64::max);
        let offers = network.offers_of[row].iter().map(|&offer| &network.offers[offer]);
        let bought: f64 = offers.map(|offer| (1.0 - offer.defect_rate) * offer.max_units).sum();
        if bought + TOLERANCE < material {
            let (bought, material) = (whole(bought.floor()), whole(material.ceil()));
            causes.push(format!(
                "The offers for {name} come to only {bought} good units, and at least {material} are needed."
            ));
        }
    }
    causes.into_iter().take(MOST_NAMED).map(stated).collect()
}

/// The limit that a move eases, as it stands now.
fn limit(network: &Network, step: &Move) -> String {
    let (cell, now) = (step.lever.cell, amount(step.lever.now));
    let name = network.row_name(cell.table, cell.row);
    match step.lever.key() {
        "due_days" => format!("the due date of {}", days(step.lever.now)),
        "co2_cap_kg" => format!("the CO₂ cap of {now} kg"),
        "demand" => format!("the demand of {now}"),
        "min_recycled_share" => {
            format!("the least recycled share of {}%", text::exact_percent(step.lever.now))
        }
        "capacity" => format!("{name}’s capacity of {now}"),
        "max_units" => format!("the maximum of {now} on {name}"),
        _ => format!("the minimum of {now} on {name}"),
    }
}

fn target(step: &Move) -> String {
    match step.lever.key() {
        "due_days" => days(step.to),
        "co2_cap_kg" => format!("{} kg", amount(step.to)),
        "min_recycled_share" => text::exact_percent(step.to) + "%",
        _ => amount(step.to),
    }
}

pub fn single(network: &Network, step: &Move) -> Reason {
    let (limit, to) = (limit(network, step), target(step));
    let (sentence, label) = match (step.lever.key(), step.least) {
        ("due_days", true) => {
            (format!("No plan meets {limit}. The earliest possible due date is {to}."), "Set the due date")
        }
        ("due_days", false) => {
            (format!("No plan meets {limit}. The earliest found is {to}."), "Set the due date")
        }
        ("co2_cap_kg", true) => {
            (format!("No plan stays under {limit}. The least possible is {to}."), "Set the CO₂ cap")
        }
        ("co2_cap_kg", false) => {
            (format!("No plan stays under {limit}. The least found is {to}."), "Set the CO₂ cap")
        }
        ("demand", true) => (format!("No plan meets {limit}. At most {to} can be made."), "Set the demand"),
        ("demand", false) => (format!("No plan meets {limit}. One was found for {to}."), "Set the demand"),
        ("min_recycled_share", least) => (
            format!(
                "No plan reaches {limit}. The most {} is {to}.",
                if least { "possible" } else { "found" }
            ),
            "Set the share",
        ),
        ("capacity", _) => (format!("Raising {limit} to {to} gives a plan."), "Raise the capacity"),
        ("max_units", _) => (format!("Raising {limit} to {to} gives a plan."), "Raise the maximum"),
        _ => (format!("Lowering {limit} to {to} gives a plan."), "Lower the minimum"),
    };
    mended(sentence, format!("{label} to {to}"), Edit::Set(vec![(step.lever.cell, Some(step.to))]))
}

/// Says so if the due date and the CO₂ cap could each be met without the other.
pub fn conflict(network: &Network, singles: &[Move]) -> Option<Reason> {
    let eased =
        |key| singles.iter().find(|single| single.lever.key() == key).map(|single| limit(network, single));
    let (due, cap) = (eased("due_days")?, eased("co2_cap_kg")?);
    Some(stated(format!("A plan can meet {due} or {cap}, but not both together.")))
}

pub fn together(network: &Network, moves: &[Move]) -> Option<Reason> {
    let mut changes: Vec<String> = moves
        .iter()
        .take(MOST_NAMED)
        .map(|step| format!("{} to {}", limit(network, step), target(step)))
        .collect();
    if moves.len() > MOST_NAMED {
        changes.push(text::counted(moves.len() - MOST_NAMED, "more limit"));
    }
    let sentence =
        format!("For the full demand, several limits must give way together. Move {}.", listed(&changes));
    let edit = Edit::Set(moves.iter().map(|step| (step.lever.cell, Some(step.to))).collect());
    (!moves.is_empty()).then(|| mended(sentence, format!("Make these {} changes", moves.len()), edit))
}
