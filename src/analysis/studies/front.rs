//! Trade-offs: the payoff table, the price of the next tonne and the next day, and the front.
//! The front is the cheapest plan under each of a grid of limits on CO₂ and lead time.

use super::context::{Outcome, StudyContext};
use super::published;
use crate::analysis::payoff;
use crate::analysis::report::Block;
use crate::analysis::report::figure::{Breadth, Figure, Ink, Mark, Scale, Shape, Side, Span, Tip};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::solver::{Aim, NO_CAPS, Settings, Solver};
use crate::{sort, text};

const POINTS_A_LINE: usize = 7;
const INKS: [Ink; 4] = [Ink::Purple, Ink::Amber, Ink::Blue, Ink::Green];

/// The plans that trade cost for CO₂ within one lead time.
struct Line {
    days: f64,
    plans: Vec<CheckedPlan>,
}

pub async fn run(context: &StudyContext<'_>) {
    let Some(base) = context.require_plan() else { return };
    let Some(extremes) = payoff::extremes(context.network, context.settings()).await else {
        return context.conclude(vec![Block::text("", ["No plan was found in time.".to_owned()])]);
    };
    let limits = lead_time_limits(&extremes, base.objectives());
    let total = 4 + limits.len() * POINTS_A_LINE;
    let mut blocks = vec![payoff_table(context, &extremes, base.objectives())];
    context.report(3, total, || blocks.clone());
    blocks.insert(
        0,
        Block::text(
            "The next step from this plan",
            [next_tonne(context, base).await, next_day(context, base).await],
        ),
    );

    let (mut lines, mut done) = (Vec::<Line>::new(), 4);
    for days in limits {
        lines.push(Line { days, plans: Vec::new() });
        let within = Objectives { lead_time: days, ..NO_CAPS };
        let (mut least, mut most) = (0.0, 0.0);
        for step in 0..POINTS_A_LINE {
            // The two ends come first, and the limits between them crowd towards the steep end.
            let along = ((step as f64 - 1.0) / (POINTS_A_LINE - 1) as f64)
                .powi(2)
                .midpoint((step as f64 - 1.0) / (POINTS_A_LINE - 1) as f64);
            let caps =
                if step < 2 { within } else { Objectives { co2: least + along * (most - least), ..within } };
            let plan =
                least_of(context, if step == 0 { Goal::Co2 } else { Goal::Cost }, caps, context.settings())
                    .await;
            if let (Some(plan), Some(line)) = (plan, lines.last_mut()) {
                (least, most) =
                    (if step == 0 { plan.objectives().co2 } else { least }, plan.objectives().co2.max(most));
                line.plans.push(plan);
            }
            done += 1;
            context
                .report(done, total, || [&blocks[..], &[chart(context, &lines, base.objectives())]].concat());
        }
    }
}

async fn least_of(
    context: &StudyContext<'_>,
    goal: Goal,
    caps: Objectives,
    settings: Settings,
) -> Option<CheckedPlan> {
    let aim = Aim::Minimize(goal);
    Outcome::of(Solver::new(context.network, aim.clone(), settings).capped(caps).solve().await, &aim)
        .plan()
        .cloned()
}

/// From the quickest plan's to the slowest's, with the present plan's among them.
fn lead_time_limits(extremes: &PerGoal<Objectives>, base: &Objectives) -> Vec<f64> {
    let (least, most) = (
        extremes.lead_time.lead_time,
        extremes.cost.lead_time.max(extremes.co2.lead_time).max(base.lead_time),
    );
    let mut limits = vec![base.lead_time];
    for days in [least, most, least.midpoint(base.lead_time)] {
        if limits.iter().all(|limit| (limit - days).abs() > 0.03 * most) {
            limits.push(days);
        }
    }
    sort::by(&mut limits, f64::total_cmp);
    limits
}

fn payoff_table(context: &StudyContext, extremes: &PerGoal<Objectives>, base: &Objectives) -> Block {
    let is_the_paper = published::is_the_paper(context.scenario);
    let plans = Goal::ALL
        .map(|goal| (format!("Least {}", goal.noun()), &extremes[goal]))
        .into_iter()
        .chain([("The compromise".to_owned(), base)]);
    let rows = plans.zip(published::TABLE_9).flat_map(|((name, objectives), printed)| {
        let printed = [Entry::Text(format!("{name}, as published")), Entry::Empty]
            .into_iter()
            .chain(printed.map(Entry::amount))
            .collect();
        [[vec![Entry::Text(name)], context.figures(Some(objectives))].concat()]
            .into_iter()
            .chain(is_the_paper.then_some(printed))
    });
    let note = "Each objective minimised alone, with ties broken by the other two.";
    Block::sheet(
        Sheet { title: "Payoff table".into(), header: context.header(&["Plan"]), rows: rows.collect() },
        note,
    )
}

/// The least cost with `goal` lower by `step` and the third objective no higher, less the least cost without that.
async fn price_of(
    context: &StudyContext<'_>,
    base: &Objectives,
    goal: Goal,
    step: f64,
    holds_third: bool,
) -> Option<(f64, Objectives)> {
    let exact = Settings { gap: 1e-6, ..context.settings() };
    let held = Objectives { cost: f64::INFINITY, ..*base };
    let mut tighter = if holds_third { held } else { NO_CAPS };
    tighter[goal] = base[goal] - step;
    let after = *least_of(context, Goal::Cost, tighter, exact).await?.objectives();
    let before = least_of(context, Goal::Cost, held, exact)
        .await
        .map_or(base.cost, |plan| plan.objectives().cost.min(base.cost));
    Some((after.cost - before, after))
}

/// Where the third objective cannot be held, says what it gives up instead.
async fn next_step(
    context: &StudyContext<'_>,
    base: &Objectives,
    (goal, third): (Goal, Goal),
    step: f64,
    saving: &str,
) -> String {
    if let Some((price, _)) = price_of(context, base, goal, step, true).await {
        return format!(
            "{saving} costs {}, with no more {}.",
            context.objective(Goal::Cost, price.max(0.0)),
            third.noun()
        );
    }
    match price_of(context, base, goal, step, false).await {
        Some((price, after)) => {
            let (more, verb) = (
                context.objective(third, after[third] - base[third]),
                if price < 0.0 { "saves" } else { "costs" },
            );
            format!(
                "{saving} takes more {}. The cheapest way adds {more} and {verb} {}.",
                third.noun(),
                context.objective(Goal::Cost, price.abs())
            )
        }
        None => format!("{saving} is out of reach: no plan was found that does it."),
    }
}

async fn next_tonne(context: &StudyContext<'_>, base: &CheckedPlan) -> String {
    let co2 = base.objectives().co2;
    // In a very large plant one tonne is lost in the solver's tolerance, and in a very small one it is all there is.
    let (step, saving) = match text::shifted(1.0, text::magnitude(co2.max(1.0)) - 1) {
        tenth if tenth < 1e3 => (tenth, format!("The next {} kg of CO₂ saved", text::amount(tenth))),
        tenth if tenth > 1e5 => {
            (tenth / 100.0, format!("Saving the next {} tonnes of CO₂", text::whole(tenth / 1e5)))
        }
        _ => (1e3, "The next tonne of CO₂ saved".to_owned()),
    };
    next_step(context, base.objectives(), (Goal::Co2, Goal::LeadTime), step, &saving).await
}

async fn next_day(context: &StudyContext<'_>, base: &CheckedPlan) -> String {
    next_step(context, base.objectives(), (Goal::LeadTime, Goal::Co2), 1.0, "The next day saved").await
}

fn chart(context: &StudyContext, lines: &[Line], base: &Objectives) -> Block {
    let all: Vec<&Objectives> =
        lines.iter().flat_map(|line| &line.plans).map(CheckedPlan::objectives).collect();
    let scale = |goal: Goal| {
        Scale::amounts(
            Span::of(all.iter().chain([&base]).map(|objectives| objectives[goal])),
            context.heading(goal),
        )
    };
    let words =
        |objectives: &Objectives| Goal::ALL.map(|goal| context.objective(goal, objectives[goal])).join(" · ");
    let data = Sheet { title: "The front".into(), header: context.header(&["Plan"]), rows: Vec::new() };
    let mut figure = Figure::new(data, scale(Goal::Co2), scale(Goal::Cost));
    (figure.height, figure.breadth) = (420, Breadth::Full);
    figure.note = "No plan beats these on cost, CO₂ and lead time at once. Each line keeps within one lead time. Choose a point to see its plan.".into();

    let mut drawn: Vec<&Objectives> = Vec::new();
    let covers = |a: &Objectives, b: &Objectives| Goal::ALL.iter().all(|&goal| a[goal] <= b[goal]);
    for (line, ink) in lines.iter().zip(INKS) {
        let mut plans: Vec<&CheckedPlan> = line.plans.iter().collect();
        plans.retain(|plan| {
            !all.iter().any(|&other| other != plan.objectives() && covers(other, plan.objectives()))
        });
        sort::by(&mut plans, |a, b| a.objectives().co2.total_cmp(&b.objectives().co2));
        let spot = |plan: &CheckedPlan| (plan.objectives().co2, plan.objectives().cost);
        let name = format!("within {}", text::days(line.days));
        figure.shapes.push(Shape::Line(plans.iter().copied().map(spot).collect(), ink));
        let count = drawn.len();
        for plan in plans {
            if !drawn.contains(&plan.objectives()) {
                drawn.push(plan.objectives());
                figure.shapes.push(Shape::Mark(spot(plan), ink, Mark::Dot));
                figure.tips.push(Tip {
                    over: [spot(plan); 2],
                    text: words(plan.objectives()),
                    plan: Some(plan.lots().clone()),
                });
                figure
                    .data
                    .rows
                    .push([vec![Entry::text(&name)], context.figures(Some(plan.objectives()))].concat());
            }
        }
        if let Some(last) = drawn[count..].last() {
            let side = if figure.across.span.share(last.co2) > 0.7 { Side::Above } else { Side::Right };
            figure.shapes.push(Shape::Label((last.co2, last.cost), name, side));
        }
    }
    figure.mark(
        (base.co2, base.cost),
        Ink::Strong,
        Mark::Diamond,
        format!("The present plan: {}", words(base)),
    );
    figure.tips.rotate_right(1);
    figure.shapes.push(Shape::Label((base.co2, base.cost), "Plan".into(), Side::Above));
    figure.data.rows.push([vec![Entry::text("the present plan")], context.figures(Some(base))].concat());
    Block::Figure(figure)
}
