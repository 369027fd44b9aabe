//! Luck and uncertain demand: the chance of filling the order, and what more certainty costs.

use super::context::StudyContext;
use super::sensitivity;
use crate::analysis::risk::{self, DEFAULT_SEED, Question, Shortfalls};
use crate::analysis::sweep::{Change, Input};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::figure::{Breadth, Figure, Ink, Scale, Span};
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::Uncertainty;
use crate::solver::Settings;
use crate::text;

const MOST_BARS: f64 = 24.0;

pub async fn certainty(context: &StudyContext<'_>) {
    let (key, degrees) =
        match context.network.plant.order.uncertainty() {
            Some(Uncertainty::Triangular { .. }) => ("demand_alpha", [0.0, 0.2, 0.4, 0.6, 0.8, 1.0]),
            Some(Uncertainty::Normal { .. }) => ("service_level", [0.5, 0.7, 0.8, 0.9, 0.95, 0.99]),
            None => return context.refuse(match context.network.plant.products.is_empty() {
                true => "Give the demand a range or a spread, and what more certainty costs shows here.",
                false => {
                    "With products, the spread of demand is set where the chance of filling is worked out."
                }
            }),
        };
    sensitivity::run(context, Input::of_order(key), &degrees.map(Change::To)).await;
}

pub async fn filling(context: &StudyContext<'_>, target: f64) {
    let Some(plan) = context.require_plan() else { return };
    let runs =
        risk::simulate(context.network, plan, Question::WITHOUT_SPREADS, DEFAULT_SEED).await.shortfalls();
    let mut blocks = vec![
        Block::text(
            &format!("This plan fills the order {} of the time", percent(runs.chance_of_filling())),
            runs.in_words(),
        ),
        histogram(&runs),
    ];
    context.report(1, 2, || blocks.clone());
    blocks.insert(1, with_margin(context, plan, &runs, target).await);
    context.conclude(blocks);
}

pub fn percent(share: f64) -> String {
    text::trimmed(100.0 * share, 1) + "%"
}

/// Without its full stop.
pub fn extra_cost(context: &StudyContext, plan: &CheckedPlan, safer: &CheckedPlan) -> String {
    let extra = safer.objectives().cost - plan.objectives().cost;
    let way = if extra < 0.0 { "less" } else { "more" };
    format!("That costs {} {way} than this plan", context.objective(Goal::Cost, extra.abs()))
}

async fn with_margin(
    context: &StudyContext<'_>,
    plan: &CheckedPlan,
    runs: &Shortfalls,
    target: f64,
) -> Block {
    let title = format!("To fill it {} of the time", percent(target));
    let settings = Settings::within(context.settings().seconds);
    let found = risk::margin::safeguard(context.scenario, target, settings, DEFAULT_SEED, context.meter);
    let found = match found.await {
        Ok(found) => found,
        Err(cause) => return Block::paragraph(&title, &cause),
    };
    let row = |name: &str, margin: f64, runs: &Shortfalls, plan: &CheckedPlan| {
        let leading = [Entry::text(name), Entry::whole(margin), Entry::Share(runs.chance_of_filling())];
        context.row(leading, plan.objectives())
    };
    let margin_now = context.network.plant.order.safety_margin.unwrap_or(0.0);
    let rows = vec![
        row("This plan", margin_now, runs, plan),
        row("With the margin", found.margin, &found.confirmation, &found.plan),
    ];
    let note = format!(
        "Plan for {} more products than the demand.{} {}. Its chance is from a fresh simulation.",
        text::whole(found.margin),
        found.locks_in_words(),
        extra_cost(context, plan, &found.plan)
    );
    let offers = vec![
        None,
        (found.margin != margin_now || !found.locks.is_empty())
            .then(|| context.remedy("Use this margin", found.edit(), &found.plan)),
    ];
    Block::Sheet {
        sheet: Sheet { title, header: context.header(&["Plan", "Safety margin", "Chance of filling"]), rows },
        note,
        offers,
    }
}

fn histogram(runs: &Shortfalls) -> Block {
    let (worst, count) = (runs.quantile(1.0), runs.0.len() as f64);
    let width = (worst / MOST_BARS).ceil().max(1.0);
    let within = |short: f64| runs.0.partition_point(|&other| other <= short) as f64 / count;
    let bars: Vec<(f64, f64, f64)> = (0..=(worst / width).ceil() as u32)
        .map(|bar| f64::from(bar) * width)
        .map(|most| ((most - width + 1.0).max(0.0), most, within(most) - within(most - width)))
        .collect();
    let rows = bars
        .iter()
        .map(|&(least, most, share)| vec![Entry::whole(least), Entry::whole(most), Entry::Share(share)]);
    let data =
        Sheet::new("How far short the order falls", &["Products short, from", "to", "Share of runs"], rows);
    let across = Scale::amounts(Span { low: -width, high: worst.max(4.0) + width }, "Products short");
    let up = Scale::shares(Span::of(bars.iter().map(|bar| bar.2).chain([0.0])), "Share of runs");
    let mut figure = Figure::new(data, across, up);
    (figure.breadth, figure.note) = (Breadth::Full, "The first bar is the runs that fill the order.".into());
    for (least, most, share) in bars {
        let (ink, words) = match most {
            0.0 => (Ink::Green, "Filled".to_owned()),
            _ if least == most => (Ink::Amber, format!("{} short", text::whole(most))),
            _ => (Ink::Amber, format!("{} to {} short", text::whole(least), text::whole(most))),
        };
        let tip = format!("{words}: {} of runs", percent(share));
        figure.bar((most - 0.92 * width, 0.0), (most, share), ink, tip);
    }
    Block::Figure(figure)
}
