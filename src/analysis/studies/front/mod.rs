//! Trade-offs: the payoff table, the price of the next tonne and the next day, and the front.
//! The front is the cheapest plan under each of a grid of limits on CO₂ and lead time.

mod chart;
mod steps;

pub use steps::Step;

use super::context::StudyContext;
use super::published;
use crate::analysis::payoff::{self, Minimum};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::sheets::{self, Entry, Sheet};
use crate::solver::{Aim, NO_CAPS, Settings, Status};
use crate::text;
use itertools::Itertools;

const POINTS_A_LINE: usize = 7;
const GAP_HEADING: &str = "Gap";
const GAPS: &str = "A plan’s gap is the share of its minimised objective that a better plan could still save. Where \
    it is above 0, the plan is the best found and not proven best, and plans that differ by less cannot be told apart.";

pub struct Front {
    pub minima: PerGoal<Minimum>,
    /// For CO₂ and for lead time, if there was time.
    pub steps: Vec<Step>,
    lines: Vec<Line>,
    pub untried: Vec<String>,
}

/// The plans that trade cost for CO₂ within one lead time.
struct Line {
    days: f64,
    points: Vec<Minimum>,
}

impl Front {
    /// Line after line, each with its limit on lead time: the plans that no other beats, from the cleanest.
    fn unbeaten(&self) -> impl Iterator<Item = (f64, Vec<&Minimum>)> {
        let covers =
            |a: &Objectives, b: &Objectives| a != b && Goal::ALL.iter().all(|&goal| a[goal] <= b[goal]);
        self.lines.iter().map(move |line| {
            let mut points: Vec<&Minimum> = line.points.iter().collect();
            points.retain(|point| !self.tried().any(|other| covers(other.objectives(), point.objectives())));
            points.sort_by(|a, b| a.objectives().co2.total_cmp(&b.objectives().co2));
            (line.days, points)
        })
    }

    fn tried(&self) -> impl Iterator<Item = &Minimum> {
        self.lines.iter().flat_map(|line| &line.points)
    }

    /// Each plan that no other beats, once, with the least limit on lead time under which it was found.
    pub fn points(&self) -> Vec<(f64, &Minimum)> {
        let points =
            self.unbeaten().flat_map(|(days, line)| line.into_iter().map(move |point| (days, point)));
        // Adding 0 makes the two zeros one.
        points.unique_by(|point| Goal::ALL.map(|goal| (point.1.objectives()[goal] + 0.0).to_bits())).collect()
    }

    fn blocks(&self, context: &StudyContext, base: &Objectives) -> Vec<Block> {
        let sentences = self.steps.iter().map(|step| step.sentence.clone());
        let blocks = [
            (!self.steps.is_empty()).then(|| Block::text("The next step from this plan", sentences)),
            Some(payoff_table(context, &self.minima, base)),
            (!self.lines.is_empty()).then(|| chart::chart(context, self, base)),
        ];
        context.with_budget(blocks.into_iter().flatten().collect(), &[GAPS], &self.untried)
    }
}

/// Minimises under caps. Each solve is helped by the plans before it.
struct Minimizer<'a> {
    context: &'a StudyContext<'a>,
    known: Vec<CheckedPlan>,
}

impl Minimizer<'_> {
    /// With no plan, the status says whether there is none.
    async fn least_of(
        &mut self,
        goal: Goal,
        caps: Objectives,
        settings: Settings,
    ) -> Result<Minimum, Status> {
        let solver = self.context.solver(Aim::Minimize(goal), settings).capped(caps);
        let answer = solver.helped_by(&self.known).solve().await;
        self.known.extend(answer.plan.clone());
        let status = answer.status;
        Minimum::of(goal, answer).ok_or(status)
    }
}

/// The payoff table alone.
pub async fn payoff(context: &StudyContext<'_>) -> Option<PerGoal<Minimum>> {
    let base = context.require_plan()?;
    context.expect_solves(Goal::ALL.len());
    let minima = minima(context, base).await?;
    let table = payoff_table(context, &minima, base.objectives());
    context.conclude(context.with_budget(vec![table], &[GAPS], &[]));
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
    let plan = context.require_plan()?;
    context.expect_solves(OTHER_SOLVES + chart::INKS.len() * POINTS_A_LINE);
    let (minima, base) = (minima(context, plan).await?, plan.objectives());
    let mut limits = lead_time_limits(&minima, base);
    let affordable =
        (context.most_solves().saturating_sub(OTHER_SOLVES) / POINTS_A_LINE).clamp(1, limits.len());
    let untried =
        limits.drain(affordable..).map(|days| format!("the front within {}", text::days(days))).collect();
    limits.sort_by(f64::total_cmp);

    let known = Goal::ALL.map(|goal| minima[goal].plan.clone()).into_iter().chain([plan.clone()]);
    let mut minimizer = Minimizer { context, known: known.collect() };
    let mut front = Front { minima, steps: Vec::new(), lines: Vec::new(), untried };
    let (mut done, total) = (3, 5 + limits.len() * POINTS_A_LINE);
    context.report(done, total, || front.blocks(context, base));
    // Where time is short the front comes first, and its plans then give the steps a better start.
    if context.budget.is_none() {
        steps::add(&mut front, &mut minimizer, base).await;
    }
    for days in limits {
        let (line, mut least, mut most) = (front.lines.len(), 0.0, 0.0);
        for step in 0..POINTS_A_LINE {
            if context.lacks_time_for(1) {
                let points = text::counted(POINTS_A_LINE - step, "point");
                front.untried.push(format!("{points} of the front within {}", text::days(days)));
                break;
            }
            if step == 0 {
                front.lines.push(Line { days, points: Vec::new() });
            }
            // The two ends come first, and the limits between them crowd towards the steep end.
            let along = (step as f64 - 1.0) / (POINTS_A_LINE - 1) as f64;
            let co2 =
                if step < 2 { f64::INFINITY } else { least + along.powi(2).midpoint(along) * (most - least) };
            let goal = if step == 0 { Goal::Co2 } else { Goal::Cost };
            let caps = Objectives { co2, lead_time: days, ..NO_CAPS };
            if let Ok(point) = minimizer.least_of(goal, caps, context.settings()).await {
                let co2 = point.objectives().co2;
                (least, most) = (if step == 0 { co2 } else { least }, co2.max(most));
                front.lines[line].points.push(point);
            }
            done += 1;
            context.report(done, total, || front.blocks(context, base));
        }
    }
    if context.budget.is_some() {
        steps::add(&mut front, &mut minimizer, base).await;
    }
    context.conclude(front.blocks(context, base));
    Some(front)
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

fn header(context: &StudyContext) -> Vec<String> {
    context.header(&["Plan"]).into_iter().chain(context.marks_gaps().then(|| GAP_HEADING.into())).collect()
}

/// The cells under [`header`]. The present plan minimises nothing, and has no gap here.
fn row(context: &StudyContext, name: &str, objectives: &Objectives, gap: Option<f64>) -> Vec<Entry> {
    let gap = context.marks_gaps().then(|| gap.map_or(Entry::Empty, Entry::Share));
    context.row([Entry::text(name)], objectives).into_iter().chain(gap).collect()
}

fn payoff_table(context: &StudyContext, minima: &PerGoal<Minimum>, base: &Objectives) -> Block {
    let is_the_paper = published::is_the_paper(context.scenario);
    let least = |minimum: &Minimum| {
        let found = if minimum.is_proven || !context.marks_gaps() { "" } else { " found" };
        (format!("Least {}{found}", minimum.goal.noun()), *minimum.objectives(), Some(minimum.gap()))
    };
    let compromise = ("The compromise".into(), *base, None);
    let plans = Goal::ALL.map(|goal| least(&minima[goal])).into_iter().chain([compromise]);
    let rows = plans.zip(published::TABLE_9).flat_map(|((name, objectives, gap), printed)| {
        let figures = [Entry::Empty].into_iter().chain(printed.map(Entry::amount));
        let printed = sheets::row(&[&format!("{name}, as published")], figures);
        [row(context, &name, &objectives, gap)].into_iter().chain(is_the_paper.then_some(printed))
    });
    let note = "Each objective minimised alone, with ties broken by the other two".to_owned()
        + if context.marks_gaps() { " as far as time allows." } else { "." };
    let note = if is_the_paper { format!("{note} {}", published::ON_THE_LEAST_COST) } else { note };
    Block::sheet(Sheet { title: "Payoff table".into(), header: header(context), rows: rows.collect() }, note)
}
