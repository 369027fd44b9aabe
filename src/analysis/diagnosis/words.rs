//! The sentences for what the trials have shown.

use super::Reason;
use super::limits::{Easing, Limit};
use crate::network::Network;
use crate::report::Remedy;
use crate::scenario::{CapacityUnit, Edit};
use crate::text::{self, amount, days, listed};

pub const MOST_NAMED: usize = 5;

pub fn stated(sentence: String) -> Reason {
    Reason { sentence, remedy: None }
}

pub fn mended(sentence: String, label: String, edit: Edit) -> Reason {
    Reason { sentence, remedy: Some(Remedy { label, edit, plan: None }) }
}

pub fn unexplained() -> Reason {
    stated("No plan meets the demand within the capacities, order sizes, due date and CO₂ cap together. No change that mends this was found in time.".into())
}

fn with_unit(network: &Network, limit: Limit, value: f64) -> String {
    match limit {
        Limit::DueDate | Limit::LeadDays(_) => days(value),
        Limit::Co2Cap | Limit::Co2Target => format!("{} kg", amount(value)),
        Limit::RecycledShare => text::exact_percent(value) + "%",
        Limit::Capacity(origin) => match network.capacity_unit(origin) {
            CapacityUnit::Units => amount(value),
            time => format!("{} {}", amount(value), time.key()),
        },
        Limit::Demand | Limit::Maximum(_) | Limit::Minimum(_) => amount(value),
    }
}

/// The limit as it stands now.
fn described(network: &Network, &Easing { limit, from, .. }: &Easing) -> String {
    let (name, now) =
        (network.plant.row_name(limit.cell().table, limit.cell().row), with_unit(network, limit, from));
    match limit {
        Limit::DueDate => format!("the due date of {now}"),
        Limit::Co2Cap => format!("the CO₂ cap of {now}"),
        Limit::Co2Target => format!("the CO₂ target of {now}"),
        Limit::Demand => format!("the demand of {now}"),
        Limit::RecycledShare => format!("the least recycled share of {now}"),
        Limit::Capacity(_) => format!("{name}’s capacity of {now}"),
        Limit::Maximum(_) => format!("the maximum of {now} on {name}"),
        Limit::Minimum(_) => format!("the minimum of {now} on {name}"),
        Limit::LeadDays(_) => format!("the lead time of {now} on {name}"),
    }
}

pub fn single(network: &Network, easing: &Easing) -> Reason {
    let (limit, to) = (described(network, easing), with_unit(network, easing.limit, easing.to));
    let known = if easing.is_least { "possible" } else { "found" };
    let gives_a_plan = |verb: &str| format!("{verb} {limit} to {to} gives a plan.");
    let stays_under = || format!("No plan stays under {limit}. The least {known} is {to}.");
    let (sentence, label) = match easing.limit {
        Limit::DueDate => {
            (format!("No plan meets {limit}. The earliest {known} due date is {to}."), "Set the due date")
        }
        Limit::Co2Cap => (stays_under(), "Set the CO₂ cap"),
        Limit::Co2Target => (stays_under(), "Set the CO₂ target"),
        Limit::Demand if easing.is_least => {
            (format!("No plan meets {limit}. At most {to} can be made."), "Set the demand")
        }
        Limit::Demand => (format!("No plan meets {limit}. One was found for {to}."), "Set the demand"),
        Limit::RecycledShare => {
            (format!("No plan reaches {limit}. The most {known} is {to}."), "Set the share")
        }
        Limit::Capacity(_) => (gives_a_plan("Raising"), "Raise the capacity"),
        Limit::Maximum(_) => (gives_a_plan("Raising"), "Raise the maximum"),
        Limit::Minimum(_) => (gives_a_plan("Lowering"), "Lower the minimum"),
        Limit::LeadDays(_) => (gives_a_plan("Shortening"), "Shorten the lead time"),
    };
    mended(sentence, format!("{label} to {to}"), Edit::Set(vec![(easing.limit.cell(), Some(easing.to))]))
}

/// Says so if the due date and the CO₂ cap could each be met without the other.
pub fn conflict(network: &Network, singles: &[Easing]) -> Option<Reason> {
    let eased =
        |limit| singles.iter().find(|single| single.limit == limit).map(|single| described(network, single));
    let (due, cap) = (eased(Limit::DueDate)?, eased(Limit::Co2Cap).or(eased(Limit::Co2Target))?);
    Some(stated(format!("A plan can meet {due} or {cap}, but not both together.")))
}

pub fn together(network: &Network, easings: &[Easing]) -> Option<Reason> {
    let change = |easing: &Easing| {
        format!("{} to {}", described(network, easing), with_unit(network, easing.limit, easing.to))
    };
    let changes = text::first_few(easings.iter().map(change), MOST_NAMED, "more limit");
    let sentence =
        format!("For the full demand, several limits must give way together. Move {}.", listed(&changes));
    let edit = Edit::Set(easings.iter().map(|easing| (easing.limit.cell(), Some(easing.to))).collect());
    (!easings.is_empty()).then(|| mended(sentence, format!("Make these {} changes", easings.len()), edit))
}

pub fn late_instead() -> Reason {
    let sentence = "There is a plan if demand may be late, and stock under its minimum.";
    mended(sentence.into(), "Plan late instead".into(), Edit::allowing_shortfalls())
}
