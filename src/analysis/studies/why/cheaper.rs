//! Why the plan buys from a dearer supplier: what stands against each offer with a lower price.

use super::unused::can_arrive;
use super::{Change, Trial, Trials, lot};
use crate::analysis::studies::context::{Outcome, StudyContext};
use crate::analysis::studies::gaps::Difference;
use crate::network::Network;
use crate::network::by_stage::OfferTerms;
use crate::plan::by_stage::statement::{Line, lines_of};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::Table;
use crate::text;

/// An offer with a lower price than the dearest that the plan pays for its component.
pub struct CheaperOffer {
    pub row: usize,
    pub unit_price: f64,
    /// The dearest purchase.
    pub instead: Line,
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
    let by_period: Vec<&[Line]> = plan.by_stage().purchases.chunk_by(|a, b| a.period == b.period).collect();
    for (_, offers) in
        network.offers_of.iter().enumerate().filter(|own| component.is_none_or(|asked| asked == own.0))
    {
        let mut purchases: Vec<&Line> = by_period.iter().flat_map(|lines| lines_of(lines, offers)).collect();
        purchases.sort_by(|a, b| b.unit_cost.total_cmp(&a.unit_cost).then(b.units.total_cmp(&a.units)));
        let Some(&&instead) = purchases.first() else { continue };
        for &row in offers.iter().filter(|&&row| row != instead.row) {
            let terms = &network.offer_terms[lot(network, row, instead.period)];
            let units = plan.stage_lots().purchases[lot(network, row, instead.period)] as f64;
            let line = Line::purchase(row, terms, units.max(Line::smallest_purchase(row, terms).units));
            if line.unit_cost >= instead.unit_cost {
                continue;
            }
            let trial = unused
                .tried
                .iter()
                .find(|trial| matches!(trial.change, Change::Buy { row: own, .. } if own == row));
            let price = |line: &Line| text::price(line.unit_cost, &network.plant.order.currency);
            let mut sentence = format!(
                "{} costs {}, against {} paid to {}{}. ",
                network.plant.row_name(Table::Offers, row),
                price(&line),
                price(&instead),
                network.plant.offers[instead.row].supplier,
                network.when(instead.period),
            );
            sentence += &obstacle(network, (row, instead.period), units)
                .or_else(|| trial.and_then(|trial| consequence(context, plan, trial)))
                .unwrap_or_else(|| drawbacks(network, plan, (&line, units), &instead));
            cheaper.push(CheaperOffer { row, unit_price: line.unit_cost, instead, sentence });
        }
    }
    cheaper
}

/// A rule that lets no more than `units` be bought on an offer in a period.
fn obstacle(network: &Network, (row, period): (usize, usize), units: f64) -> Option<String> {
    let terms = &network.offer_terms[lot(network, row, period)];
    let more =
        Line::purchase(row, terms, (units + terms.pack_units).max(Line::smallest_purchase(row, terms).units));
    let due = text::days(network.due_days(period));
    if let Some(lock) = terms.locked_units {
        Some(format!("It is locked at {}.", text::whole(lock)))
    } else if more.units > terms.max_units + TOLERANCE {
        Some(format!("It is at its limit of {}.", text::amount(terms.max_units)))
    } else if !can_arrive(network, row, period) {
        Some(format!("It takes {}, and must arrive within {due}.", text::days(more.days)))
    } else {
        (more.days > network.due_days(period) + TOLERANCE)
            .then(|| format!("No more of it can arrive within {due}."))
    }
}

/// What the plan came to when it had to use the offer.
fn consequence(context: &StudyContext, base: &CheckedPlan, trial: &Trial) -> Option<String> {
    let Some(after) = trial.outcome.objectives() else {
        return matches!(trial.outcome, Outcome::NoPlan).then(|| "No plan can use it.".into());
    };
    let Change::Buy { period, .. } = trial.change else { return None };
    let is_open =
        context.marks_gaps() && context.difference(&trial.outcome) == Some(Difference::WithinTheGaps);
    Some(format!(
        "With {} of it{}: {}{}.",
        text::whole(trial.units(context.network)?),
        context.network.when(period),
        context.changes_in_words(base.objectives(), after),
        if is_open { ", which is within the gaps" } else { "" }
    ))
}

/// The terms in which the offer of `line`, of which `units` are bought, is worse than that of `dearer`.
fn drawbacks(network: &Network, plan: &CheckedPlan, (line, units): (&Line, f64), dearer: &Line) -> String {
    let [own, other] = [line, dearer].map(|of| &network.offer_terms[lot(network, of.row, dearer.period)]);
    let fixed = |terms: &OfferTerms| {
        terms.order_cost + terms.fee_of.map_or(0.0, |row| network.plant.suppliers[row].order_cost())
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
        (units == 0.0 && fixed(own) > fixed(other), "higher costs for each order".into()),
        (units == 0.0 && line.units > dearer.units, format!("a minimum of {}", text::whole(line.units))),
        (own.material != other.material, format!("{} material", own.material.key())),
    ];
    let drawbacks: Vec<String> = drawbacks.into_iter().filter(|one| one.0).map(|one| one.1).collect();
    match &drawbacks[..] {
        [] => "None of its terms is worse, and no plan with more of it was tried.".into(),
        _ => format!("It has {}.", text::listed(&drawbacks)),
    }
}
