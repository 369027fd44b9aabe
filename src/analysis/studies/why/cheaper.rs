//! Why the plan buys from a dearer supplier: what stands against each offer with a lower price.

use super::unused::can_arrive;
use super::{Change, Trial, Trials, asked_items};
use crate::analysis::studies::context::{Outcome, StudyContext};
use crate::analysis::studies::gaps::Difference;
use crate::network::{Network, OfferId};
use crate::plan::statement::Purchase;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::text;

/// An offer with a lower price than the dearest that the plan pays for its component.
pub struct CheaperOffer {
    pub offer: OfferId,
    pub unit_price: f64,
    /// The dearest purchase.
    pub instead: Purchase,
    pub sentence: String,
}

/// Of one component, or of all. `unused` are the trials of the offers that the plan leaves out.
pub fn cheaper_offers(
    context: &StudyContext,
    component: Option<usize>,
    unused: &Trials,
) -> Vec<CheaperOffer> {
    let (network, mut cheaper) = (context.network, Vec::new());
    let Some(plan) = &context.plan else { return cheaper };
    let mut purchases_of = network.items.map(|_| Vec::new());
    plan.statement().purchases.iter().for_each(|&line| purchases_of[network.offers[line.id].item].push(line));
    for item in asked_items(network, component) {
        let dearest = |a: &&Purchase, b: &&Purchase| {
            b.unit_cost.total_cmp(&a.unit_cost).then(b.units.total_cmp(&a.units))
        };
        let Some(&instead) = purchases_of[item].iter().min_by(dearest) else { continue };
        for &offer in network.items[item].offers.iter().filter(|&&offer| offer != instead.id) {
            let (period, least) = (instead.period, network.terms[(instead.period, offer)].least_units());
            let units = plan.lots().purchases[(period, offer)];
            let line = Purchase::purchase(network, period, offer, units.max(least));
            if line.unit_cost >= instead.unit_cost {
                continue;
            }
            let trial = unused
                .tried
                .iter()
                .find(|trial| matches!(trial.change, Change::Buy { offer: own, .. } if own == offer));
            let price = |line: &Purchase| text::price(line.unit_cost, network.currency());
            let mut sentence = format!(
                "{} costs {}, against {} paid to {}{}. ",
                network.offer_name(offer),
                price(&line),
                price(&instead),
                network.seller(instead.id),
                network.when(period),
            );
            sentence += &obstacle(network, period, offer, units)
                .or_else(|| trial.and_then(|trial| consequence(context, plan, trial)))
                .unwrap_or_else(|| drawbacks(network, plan, (&line, units), &instead));
            cheaper.push(CheaperOffer { offer, unit_price: line.unit_cost, instead, sentence });
        }
    }
    cheaper
}

/// A rule that lets no more than `units` be bought on an offer in a period.
fn obstacle(network: &Network, period: usize, offer: OfferId, units: f64) -> Option<String> {
    let terms = &network.terms[(period, offer)];
    let more =
        Purchase::purchase(network, period, offer, (units + terms.pack_units).max(terms.least_units()));
    let due = text::days(network.due_days[period]);
    if let Some(lock) = terms.locked_units {
        Some(format!("It is locked at {}.", text::units(lock)))
    } else if more.units > terms.max_units + TOLERANCE {
        Some(format!("It is at its limit of {}.", text::amount(terms.max_units)))
    } else if !can_arrive(network, offer, period) {
        Some(format!("It takes {}, and must arrive within {due}.", text::days(more.days)))
    } else {
        (!more.is_in_time(network)).then(|| format!("No more of it can arrive within {due}."))
    }
}

/// What the plan came to when it had to use the offer.
fn consequence(context: &StudyContext, base: &CheckedPlan, trial: &Trial) -> Option<String> {
    let Some(after) = trial.outcome.plan() else {
        return matches!(trial.outcome, Outcome::NoPlan).then(|| "No plan can use it.".into());
    };
    let Change::Buy { period, .. } = trial.change else { return None };
    let is_open =
        context.marks_gaps() && context.difference(&trial.outcome) == Some(Difference::WithinTheGaps);
    Some(format!(
        "With {} of it{}: {}{}.",
        text::units(trial.units()?),
        context.network.when(period),
        context.changes_in_words(base, after),
        if is_open { ", which is within the gaps" } else { "" }
    ))
}

/// The terms in which the offer of `line`, of which `units` are bought, is worse than that of `dearer`.
fn drawbacks(
    network: &Network,
    plan: &CheckedPlan,
    (line, units): (&Purchase, f64),
    dearer: &Purchase,
) -> String {
    let [own, other] = [line, dearer].map(|of| &network.terms[(of.period, of.id)]);
    let [material, of_other] = [line, dearer].map(|of| network.offers[of.id].material);
    let fixed = |of: &Purchase| {
        of.fixed_cost + network.offers[of.id].fee_of.map_or(0.0, |supplier| network.suppliers[supplier].fee)
    };
    let is_slowest = line.days >= 0.99 * plan.objectives().lead_time && line.days > dearer.days;
    let drawbacks = [
        (
            own.co2_kg > other.co2_kg,
            format!(
                "more CO₂ ({} kg a unit against {})",
                text::amount(own.co2_kg),
                text::amount(other.co2_kg)
            ),
        ),
        (is_slowest, format!("a delivery that sets the lead time ({})", text::days(line.days))),
        (own.good_share < other.good_share, "more defects".into()),
        (units == 0.0 && fixed(line) > fixed(dearer), "higher costs for each order".into()),
        (units == 0.0 && line.units > dearer.units, format!("a minimum of {}", text::whole(line.units))),
        (material != of_other, format!("{} material", material.key())),
    ];
    let drawbacks: Vec<String> = drawbacks.into_iter().filter(|one| one.0).map(|one| one.1).collect();
    match &drawbacks[..] {
        [] => "None of its terms is worse, and no plan with more of it was tried.".into(),
        _ => format!("It has {}.", text::listed(&drawbacks)),
    }
}
