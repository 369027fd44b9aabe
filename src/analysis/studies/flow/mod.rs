//! The flow of units from suppliers and cores through machines and assemblers to products, each stage's
//! share of cost and CO₂, and what is kept in stock.

mod flows;
mod picture;

use super::context::StudyContext;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::statement::STAGES_OF_THE_PAPER;
use crate::report::Block;
use crate::report::figure::{Figure, Scale, Side, Span};
use crate::report::sheets::{self, Entry, Layout, Sheet};
use crate::scenario::Table;
use crate::text;
use flows::Flows;
use picture::picture;

pub fn run(context: &StudyContext) {
    let Some(plan) = context.require_plan() else { return };
    let mut blocks = vec![
        picture(&Flows::of(context.network, plan)),
        by_stage(context, plan, Goal::Cost),
        by_stage(context, plan, Goal::Co2),
    ];
    blocks.extend((Layout::of(context.network) == Layout::ByPeriod).then(|| stocks(context, plan)));
    context.conclude(blocks);
}

/// Those beyond the paper's three, only if they add to the goal.
fn stages(network: &Network, plan: &CheckedPlan, goal: Goal) -> Vec<(&'static str, f64)> {
    let stages = plan
        .statement()
        .stages(network)
        .map(|(name, line)| (name, if goal == Goal::Cost { line.cost } else { line.co2 }));
    stages
        .into_iter()
        .filter(|stage| stage.1.abs() >= 0.005 || STAGES_OF_THE_PAPER.contains(&stage.0))
        .collect()
}

fn stocks(context: &StudyContext, plan: &CheckedPlan) -> Block {
    let (network, statement) = (context.network, plan.statement());
    let items = [Table::Cores, Table::Components, Table::Products]
        .into_iter()
        .flat_map(|table| network.items_of(table));
    let rows = items.filter_map(|item| {
        let origin = network.items[item].origin;
        let closing: Vec<f64> = (0..network.periods)
            .map(|period| statement.all_stock(network, period, item)[1].max(0.0))
            .collect();
        let units = [
            statement.all_stock(network, 0, item)[0],
            closing.iter().copied().fold(statement.all_stock(network, 0, item)[0], f64::max),
            *closing.last()?,
        ];
        let cost = Entry::amount(network.stock_of(item).holding_cost * closing.iter().sum::<f64>());
        let names = [origin.table.title(), network.given_name(origin)?];
        Some(sheets::row(&names, units.map(Entry::whole).into_iter().chain([cost])))
    });
    let holding = format!("Holding cost ({})", network.currency());
    let header = ["Kind", "Item", "At the start", "Highest", "At the end", &holding];
    Block::sheet(
        Sheet::new("Stock", &header, rows),
        "A component’s stock is its material and its parts together.",
    )
}

fn by_stage(context: &StudyContext, plan: &CheckedPlan, goal: Goal) -> Block {
    let stages = stages(context.network, plan, goal);
    let data = Sheet::new(
        &format!("{} by stage", goal.title()),
        &["Stage", &context.heading(goal)],
        stages.iter().map(|&(name, value)| vec![Entry::text(name), Entry::amount(value)]),
    );
    let (span, count) = (Span::of(stages.iter().map(|stage| stage.1).chain([0.0])), stages.len() as u32);
    let mut figure =
        Figure::new(data, Scale::amounts(span, context.heading(goal)), Scale::unmarked(count.into()));
    figure.height = 64 + 52 * count;
    for ((name, value), top) in stages.into_iter().zip((1..=count).rev().map(f64::from)) {
        let total = plan.objectives()[goal];
        let share =
            if total > 0.0 { format!(" ({}%)", text::whole(100.0 * value / total)) } else { String::new() };
        let words = format!("{name}: {}{share}", context.objective(goal, value));
        figure.label((0.0, top - 0.22), &words, Side::Right);
        figure.bar((0.0, top - 0.45), (value, top - 0.85), goal.into(), words);
    }
    Block::Figure(figure)
}
