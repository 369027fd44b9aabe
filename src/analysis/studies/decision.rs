//! A CO₂ target's decision on one page. Every part has a limit, so that the whole fits on one sheet of paper.

use super::context::StudyContext;
use super::front::{self, Marked, Minimizer, POINTS_A_LINE, Points};
use crate::analysis::assumptions;
use crate::analysis::footprint::Footprints;
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan};
use crate::report::changes::Changes;
use crate::report::figure::{Figure, Ink};
use crate::report::price::Price;
use crate::report::sheets::{self, Entry, Sheet};
use crate::report::{Block, shortfalls};
use crate::solver::Settings;
use crate::text;

const MOST_CHANGES: usize = 5;
const MOST_PRODUCTS: usize = 6;
const CHART_HEIGHT: u32 = 230;
/// Someone is waiting to print, so a point of the front gets no more than this, unless a solve needs it.
const SECONDS_A_POINT: f64 = 1.0;

/// `known` are plans for the plant without its target, which the front's searches start from.
pub async fn run(context: &StudyContext<'_>, price: &Price, known: Vec<Plan>) {
    let open = context.without_target();
    let least = Settings::least_seconds(context.network);
    let seconds = (POINTS_A_LINE + 1) as f64 * least.max(SECONDS_A_POINT);
    let context = &context.for_a_front(open.as_ref(), Some(seconds));
    let Some(plan) = context.require_plan() else { return };
    let (network, baseline) = (context.network, &price.baseline);
    let footprints = Footprints::of(network, plan);
    let changes = Changes::from_baseline(baseline, (network, plan)).sheet(
        "The largest changes",
        network.currency(),
        MOST_CHANGES,
    );
    let products = match footprints.products.len() {
        count if count > MOST_PRODUCTS => {
            format!(
                "For one of each of the {MOST_PRODUCTS} products that carry most, of {count}, in this plan."
            )
        }
        _ => "For one of each product, in this plan.".into(),
    };
    let is_as_short = shortfalls::changes(baseline.shortfalls(), plan.shortfalls()).next().is_none();
    let short = shortfalls::headline(network, plan).map(|words| {
        format!("{words}.{}", if is_as_short { " The baseline falls just as short." } else { "" })
    });
    let leading = [
        Block::text(
            &format!("{} for {}", price.cut(), price.figure()),
            price.in_full().into_iter().chain(short),
        ),
        Block::sheet(both_plans(context, price), ""),
        Block::sheet(changes, format!("From {} to this plan, summed over all periods.", baseline.name)),
    ];
    let closing = [
        Block::sheet(footprints.table(MOST_PRODUCTS), products + footprints.remark_on_cost()),
        Block::text("What this rests on", grounds(network, plan, &footprints)),
    ];
    let blocks =
        |points: &Points| [&leading[..], &[Block::Figure(chart(context, points, price))], &closing].concat();

    let (mut points, mut done) = (Points::default(), 0);
    context.expect_solves(POINTS_A_LINE + 1);
    context.report_now(done, POINTS_A_LINE + 1, blocks(&points));
    let report = |points: &Points| {
        done += 1;
        context.report(done, POINTS_A_LINE + 1, || blocks(points));
    };
    let known = known
        .into_iter()
        .filter_map(|lots| CheckedPlan::new(network, lots).ok())
        .chain([plan.clone()])
        .collect();
    points.sample(&mut Minimizer { context, known }, f64::INFINITY, report).await;
    context.conclude(blocks(&points));
}

fn both_plans(context: &StudyContext, price: &Price) -> Sheet {
    let asked = if price.is_the_nearest() { "Target, the nearest to what was asked" } else { "Target" };
    let row = |name: &str, objectives: &Objectives| {
        sheets::row(&[name], Goal::ALL.map(|goal| Entry::amount(objectives[goal])))
    };
    let priced = &price.cheapest.objectives;
    let rows = [
        Some(row(&format!("Baseline: {}", price.baseline.name), &price.baseline.objectives)),
        Some(sheets::row(&[asked], [Entry::Empty, Entry::amount(price.target_kg), Entry::Empty])),
        (*priced != price.shown).then(|| row("Priced: the cheapest plan that meets it", priced)),
        Some(row("This plan", &price.shown)),
    ];
    let [cost, co2, lead_time] = Goal::ALL.map(|goal| context.heading(goal));
    Sheet::new("The target", &["Plan", &cost, &co2, &lead_time], rows.into_iter().flatten())
}

fn chart(context: &StudyContext, points: &Points, price: &Price) -> Figure {
    let mut marked = vec![
        Marked {
            label: "Baseline",
            name: &price.baseline.name,
            objectives: price.baseline.objectives,
            ink: Ink::Grey,
        },
        Marked { label: "This plan", name: "this plan", objectives: price.shown, ink: Ink::Green },
    ];
    let priced = price.cheapest.objectives;
    if priced != price.shown {
        marked.push(Marked {
            label: "Priced",
            name: "the plan that sets the price",
            objectives: priced,
            ink: Ink::Amber,
        });
    }
    let mut figure = front::chart(context, points, &marked);
    figure.tips.iter_mut().for_each(|tip| tip.plan = None);
    figure.data.title = "The least cost of each amount of CO₂".into();
    figure.height = CHART_HEIGHT;
    figure
}

fn grounds(network: &Network, plan: &CheckedPlan, footprints: &Footprints) -> Vec<String> {
    let brought_in = footprints.ledger.brought_in.co2();
    let stock = (brought_in > 0.0).then(|| {
        let estimate = if footprints.ledger.brought_in.estimated_co2 > 0.0 { "an estimated " } else { "" };
        format!(" They leave out {estimate}{} in what is on hand, on order or in progress, which the footprints have.", text::objective(Goal::Co2, brought_in, ""))
    });
    let totals = format!(
        "The plans’ totals are of what is still to be bought and made, and a checker has verified each plan.{}",
        stock.unwrap_or_default()
    );
    [totals].into_iter().chain(assumptions::estimates(network, plan)).chain(footprints.rules()).collect()
}
