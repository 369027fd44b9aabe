//! The curves are on the totals of the whole calendar. After a roll those lack what has been spent, and hold a
//! period more, so curves that stayed where they were would tear the plan apart.

use crate::editor::Work;
use crate::editor::state::Shown;
use crate::fuzzy::{Goal, Origin};
use crate::network::Stage;
use crate::plan::purchase_orders::placed_now;
use crate::plan::statement::{Line, Purchase};
use crate::scenario::{Cell, Table};
use crate::text;

/// The cost and the CO₂ of the first period, and of the orders that are placed in it.
fn spent(Shown { network, plan, .. }: &Shown) -> Line {
    let (statement, is_placed_now) = (plan.statement(), placed_now(network, plan));
    let placed = || statement.purchases.iter().filter(|line| is_placed_now(line));
    let mut spent = Line::total(placed()).plus(statement.runs.iter().filter(|line| line.period == 0));
    for fee in &statement.fees {
        let is_due = |line: &Purchase| {
            line.period == fee.period && network.offers[line.id].fee_of == Some(fee.supplier)
        };
        spent.cost += if placed().any(is_due) { fee.cost } else { 0.0 };
    }
    // Holding and lateness are small beside the rest, and are taken to be even.
    spent.cost += (statement.holding_cost + statement.late_cost) / network.periods as f64;
    spent
}

/// How far to move the cost and CO₂ curves that the user has given. The added period's demand is taken to come to
/// what the plan's products do on average.
pub fn curve_shifts(before: &Shown, rolled: &Work) -> Vec<(Goal, f64)> {
    let demand = |row| rolled.in_period(Cell::at(Table::Products, row, "demand"), rolled.periods() - 1);
    let added: f64 = (0..rolled.scenario.plant.products.len()).filter_map(demand).sum();
    let (made, spent) =
        (Line::total(before.plan.statement().runs_of(&before.network, Stage::Assembly)).good, spent(before));
    let shift = |(goal, spent): (Goal, f64)| {
        let curve = &rolled.scenario.goals[goal];
        let shift = before.plan.objectives()[goal] * added / made.max(added).max(1.0) - spent;
        let shift = text::rounded(shift, text::magnitude(curve.width()) - 2, f64::round).max(-curve.best());
        (curve.origin == Origin::Given && shift != 0.0).then_some((goal, shift))
    };
    [(Goal::Cost, spent.cost), (Goal::Co2, spent.co2)].into_iter().filter_map(shift).collect()
}

pub fn with_curves_shifted(work: &Work, shifts: &[(Goal, f64)]) -> Work {
    let mut work = work.clone();
    for &(goal, shift) in shifts {
        let curve = &mut work.scenario.goals[goal];
        let decimals = text::magnitude(curve.width()) - 9;
        curve
            .points
            .iter_mut()
            .for_each(|point| point.value = text::rounded(point.value + shift, decimals, f64::round));
    }
    work
}
