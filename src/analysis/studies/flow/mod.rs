//! The flow of units from suppliers and cores through machines and assemblers to products, each stage's
//! share of cost and CO₂, and what is kept in stock.

mod flows;
mod picture;

use super::context::StudyContext;
use crate::analysis::report::Block;
use crate::analysis::report::figure::{Figure, Scale, Shape, Side, Span};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::Line;
use crate::plan::by_stage::stock::{Balance, Stock};
use crate::plan::sheets::{Entry, Sheet};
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
    blocks.extend((!context.network.plant.is_single_order()).then(|| stocks(context, plan)));
    context.conclude(blocks);
}

/// Those beyond a single order's three, only if they add to the goal.
fn stages(plan: &CheckedPlan, goal: Goal) -> Vec<(&'static str, f64)> {
    let (statement, of) =
        (plan.by_stage(), |line: Line| if goal == Goal::Cost { line.cost } else { line.co2 });
    let [purchasing, machining, assembly] = statement.stages().map(|(name, line)| Some((name, of(line))));
    let costing = |cost: f64| Line { cost, ..Line::default() };
    let [teardown, holding, lateness] = [
        ("Teardown", Line::total(&statement.teardowns)),
        ("Holding stock", costing(statement.holding_cost)),
        ("Late delivery", costing(statement.late_cost)),
    ]
    .map(|(name, line)| Some((name, of(line))).filter(|stage| stage.1 >= 0.005));
    [purchasing, teardown, machining, assembly, holding, lateness].into_iter().flatten().collect()
}

fn stocks(context: &StudyContext, plan: &CheckedPlan) -> Block {
    let (network, statement) = (context.network, plan.by_stage());
    let of_component = |balance: &Balance| {
        [
            balance.on_hand + balance.new.opening + balance.recycled.opening,
            balance.parts_left() + balance.material_left(),
        ]
    };
    let ends =
        |stocks: &[Stock]| stocks.iter().map(|stock| [stock.opening, stock.closing()]).collect::<Vec<_>>();
    let kinds = [
        (Table::Cores, &network.core_stocks, ends(&statement.cores)),
        (Table::Components, &network.component_stocks, statement.balances.iter().map(of_component).collect()),
        (Table::Products, &network.product_stocks, ends(&statement.products)),
    ];
    let rows = kinds.iter().flat_map(|(table, terms, ends)| {
        (0..network.plant.rows(*table).count()).map(move |row| {
            let closing: Vec<f64> =
                ends[row..].iter().step_by(terms.len()).map(|ends| ends[1].max(0.0)).collect();
            let units =
                [ends[row][0], closing.iter().copied().fold(0.0, f64::max), closing[closing.len() - 1]];
            let cost = Entry::amount(terms[row].holding_cost * closing.iter().sum::<f64>());
            let names = [Entry::text(table.title()), Entry::Text(network.plant.row_name(*table, row))];
            names.into_iter().chain(units.map(Entry::whole)).chain([cost]).collect()
        })
    });
    let holding = format!("Holding cost ({})", network.plant.order.currency);
    let header = ["Kind", "Item", "At the start", "Highest", "At the end", &holding];
    Block::sheet(
        Sheet::new("Stock", &header, rows),
        "A component’s stock is its material and its parts together.",
    )
}

fn by_stage(context: &StudyContext, plan: &CheckedPlan, goal: Goal) -> Block {
    let stages = stages(plan, goal);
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
