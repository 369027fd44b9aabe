//! The flow of units from suppliers through machines and assemblers to products, and each stage's
//! share of cost and CO₂.

mod flows;
mod picture;

use super::context::StudyContext;
use crate::analysis::report::Block;
use crate::analysis::report::figure::{Figure, Scale, Shape, Side, Span};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::text;
use flows::Flows;
use picture::picture;

pub fn run(context: &StudyContext) {
    let Some(plan) = context.require_plan() else { return };
    context.conclude(vec![
        picture(&Flows::of(context.network, plan)),
        by_stage(context, plan, Goal::Cost),
        by_stage(context, plan, Goal::Co2),
    ]);
}

fn by_stage(context: &StudyContext, plan: &CheckedPlan, goal: Goal) -> Block {
    let stages = plan
        .statement()
        .stages()
        .map(|(name, line)| (name, if goal == Goal::Cost { line.cost } else { line.co2 }));
    let data = Sheet::new(
        &format!("{} by stage", goal.title()),
        &["Stage", &context.heading(goal)],
        stages.map(|(name, value)| vec![Entry::text(name), Entry::amount(value)]),
    );
    let span = Span::of(stages.map(|stage| stage.1).into_iter().chain([0.0]));
    let mut figure = Figure::new(data, Scale::amounts(span, context.heading(goal)), Scale::unmarked(3.0));
    figure.height = 220;
    for ((name, value), top) in stages.into_iter().zip([3.0, 2.0, 1.0]) {
        let words = format!(
            "{name}: {} ({}%)",
            context.objective(goal, value),
            text::whole(100.0 * value / plan.objectives()[goal].max(1e-300))
        );
        figure.shapes.push(Shape::Label((0.0, top - 0.22), words.clone(), Side::Right));
        figure.bar((0.0, top - 0.45), (value, top - 0.85), goal.into(), words);
    }
    Block::Figure(figure)
}
