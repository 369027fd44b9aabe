//! Trade-offs: the front, the price of the next tonne and the next day, and the payoff table.

mod chart;
mod points;
mod steps;

pub use chart::{Marked, chart};
pub use points::{Minimizer, POINTS_A_LINE, Points};
pub use steps::Step;

use super::Budget;
use super::context::StudyContext;
use super::published;
use crate::analysis::payoff::{self, Minimum};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::figure::Ink;
use crate::report::sheets::{self, Entry, Sheet};
use crate::text;
use points::MOST_LINES;

const GAP_HEADING: &str = "Gap";
const GAPS: &str = "A plan’s gap is the share of its minimised objective that a better plan could still save. Plans that \
    differ by less cannot be told apart.";

pub struct Front {
    pub minima: PerGoal<Minimum>,
    pub points: Points,
    /// For CO₂ and for lead time, if there was time.
    pub steps: Vec<Step>,
    pub budget_seconds: Option<f64>,
    pub untried: Vec<String>,
}

/// What a front's report has beside its points.
struct Surroundings<'a> {
    context: &'a StudyContext<'a>,
    base: &'a Objectives,
    minima: &'a PerGoal<Minimum>,
    passes_a_target: bool,
}

impl Surroundings<'_> {
    fn blocks(&self, points: &Points, steps: &[Step], untried: &[String]) -> Vec<Block> {
        let Self { context, base, minima, passes_a_target } = *self;
        let present = Marked { label: "Plan", name: "the present plan", objectives: *base, ink: Ink::Strong };
        let mut figure = chart(context, points, &[present]);
        figure.claim += if passes_a_target { " It pays no heed to your CO₂ target." } else { "" };
        figure.note = "Choose a point to see its plan.".into();
        let has_gaps = any_is_open(minima) || points.unbeaten().iter().any(|point| point.1.is_open());
        let blocks = [
            Some(Block::Figure(figure)),
            (!steps.is_empty()).then(|| {
                Block::text("The next step from this plan", steps.iter().map(|step| step.sentence.clone()))
            }),
            Some(payoff_table(context, minima, base)),
            budget_block(context, has_gaps, untried),
        ];
        blocks.into_iter().flatten().collect()
    }
}

fn any_is_open(minima: &PerGoal<Minimum>) -> bool {
    Goal::ALL.into_iter().any(|goal| minima[goal].is_open())
}

/// Only if the time has left something open.
fn budget_block(context: &StudyContext, has_gaps: bool, untried: &[String]) -> Option<Block> {
    let budget = context.budget.as_ref().filter(|_| has_gaps || !untried.is_empty())?;
    Some(budget.block(has_gaps.then_some(GAPS).as_slice(), untried))
}

/// The payoff table alone.
pub async fn payoff(context: &StudyContext<'_>) -> Option<PerGoal<Minimum>> {
    let base = context.require_plan()?;
    context.expect_solves(Goal::ALL.len());
    let minima = minima(context, base).await?;
    let table = payoff_table(context, &minima, base.objectives());
    context.conclude([table].into_iter().chain(budget_block(context, any_is_open(&minima), &[])).collect());
    Some(minima)
}

async fn minima(context: &StudyContext<'_>, base: &CheckedPlan) -> Option<PerGoal<Minimum>> {
    let solver = |aim| context.solver(aim, context.settings());
    let minima = payoff::minima(|aim| solver(aim).helped_by(std::slice::from_ref(base))).await;
    if minima.is_none() {
        context.refuse("No plan was found in time.");
    }
    minima
}

pub async fn run(context: &StudyContext<'_>) -> Option<Front> {
    /// The payoff table's, and the usual number for the next steps.
    const OTHER_SOLVES: usize = 8;
    let open = context.without_target();
    let context = &context.for_a_front(open.as_ref(), None);
    let plan = context.require_plan()?;
    context.expect_solves(OTHER_SOLVES + MOST_LINES * POINTS_A_LINE);
    let (minima, base) = (minima(context, plan).await?, plan.objectives());
    let mut limits = lead_time_limits(&minima, base);
    // A single order's solves mostly end long before their time.
    let affordable = match context.marks_gaps() {
        true => (context.most_solves().saturating_sub(OTHER_SOLVES) / POINTS_A_LINE).clamp(1, limits.len()),
        false => limits.len(),
    };
    let mut untried: Vec<String> =
        limits.drain(affordable..).map(|days| format!("the front within {}", text::days(days))).collect();

    let known = Goal::ALL.map(|goal| minima[goal].plan.clone()).into_iter().chain([plan.clone()]);
    let mut minimizer = Minimizer { context, known: known.collect() };
    let around = Surroundings { context, base, minima: &minima, passes_a_target: open.is_some() };
    let (mut points, mut steps) = (Points::default(), Vec::new());
    let (mut done, total) = (Goal::ALL.len(), OTHER_SOLVES + limits.len() * POINTS_A_LINE);
    for (line, days) in limits.into_iter().enumerate() {
        let report = |points: &Points| {
            done += 1;
            context.report(done, total, || around.blocks(points, &steps, &untried));
        };
        let left = points.sample(&mut minimizer, days, report).await;
        untried.extend(left);
        // The first line is the present plan's, and gives the steps a good start.
        if line == 0 {
            steps = steps::from(&mut minimizer, base, &mut untried).await;
        }
    }
    if points.are_proven() && untried.is_empty() {
        context.report_now(total - 1, total, around.blocks(&points, &steps, &untried));
        points = Points::all(&mut minimizer).await.unwrap_or(points);
    }
    context.conclude(around.blocks(&points, &steps, &untried));
    Some(Front {
        minima,
        points,
        steps,
        budget_seconds: context.budget.as_ref().map(Budget::seconds),
        untried,
    })
}

/// The present plan's first, and then those from the quickest plan's to the slowest's.
fn lead_time_limits(minima: &PerGoal<Minimum>, base: &Objectives) -> Vec<f64> {
    let [of_cost, of_co2, least] = Goal::ALL.map(|goal| minima[goal].objectives().lead_time);
    let (most, mut limits) = (of_cost.max(of_co2).max(base.lead_time), vec![base.lead_time]);
    for days in [least, most, least.midpoint(base.lead_time)] {
        if limits.iter().all(|limit| (limit - days).abs() > 0.03 * most) {
            limits.push(days);
        }
    }
    limits
}

fn header(context: &StudyContext, has_gaps: bool) -> Vec<String> {
    context.header(&["Plan"]).into_iter().chain(has_gaps.then(|| GAP_HEADING.into())).collect()
}

/// The cells under [`header`], with one for the gap if that has it. A plan that minimises nothing has no gap.
fn row(context: &StudyContext, name: &str, objectives: &Objectives, gap: Option<Option<f64>>) -> Vec<Entry> {
    let gap = gap.map(|gap| gap.map_or(Entry::Empty, Entry::Share));
    context.row([Entry::text(name)], objectives).into_iter().chain(gap).collect()
}

fn payoff_table(context: &StudyContext, minima: &PerGoal<Minimum>, base: &Objectives) -> Block {
    let is_the_paper = published::is_the_paper(context.scenario);
    let has_gaps = any_is_open(minima);
    let least = |minimum: &Minimum| {
        let found = if minimum.is_open() { " found" } else { "" };
        (format!("Least {}{found}", minimum.goal.noun()), *minimum.objectives(), Some(minimum.gap()))
    };
    let compromise = ("The compromise".into(), *base, None);
    let plans = Goal::ALL.map(|goal| least(&minima[goal])).into_iter().chain([compromise]);
    let rows = plans.zip(published::TABLE_9).flat_map(|((name, objectives, gap), printed)| {
        let figures = [Entry::Empty].into_iter().chain(printed.map(Entry::amount));
        let printed = sheets::row(&[&format!("{name}, as published")], figures);
        [row(context, &name, &objectives, has_gaps.then_some(gap))]
            .into_iter()
            .chain(is_the_paper.then_some(printed))
    });
    let note = "Each objective minimised alone, with ties broken by the other two".to_owned()
        + if context.marks_gaps() { " as far as time allows." } else { "." };
    let note = if is_the_paper { format!("{note} {}", published::ON_THE_LEAST_COST) } else { note };
    Block::sheet(
        Sheet { title: "Payoff table".into(), header: header(context, has_gaps), rows: rows.collect() },
        note,
    )
}
