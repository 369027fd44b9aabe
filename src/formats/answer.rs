//! An answer as JSON, for programs.

use crate::fuzzy::{Goal, Origin};
use crate::plan::{CheckedPlan, NamedPlan};
use crate::scenario::{Cell, Network, Scenario, Table, Value};
use crate::solver::Answer;
use serde_json::{Value as Json, json};

pub fn to_json(scenario: &Scenario, network: &Network, answer: &Answer, reasons: &[String]) -> Json {
    let mut document = json!({"status": answer.status, "satisfaction": null, "bound": answer.bound});
    if let (Json::Object(document), Json::Object(figures)) =
        (&mut document, plan_to_json(scenario, network, answer.plan.as_ref()))
    {
        document.extend(figures);
    }
    if !reasons.is_empty() {
        document["reasons"] = json!(reasons);
    }
    document
}

pub fn plan_to_json(scenario: &Scenario, network: &Network, plan: Option<&CheckedPlan>) -> Json {
    let goals = &scenario.goals;
    let objectives = plan.map(CheckedPlan::objectives).filter(|_| !goals.lack_a_curve());
    let mut document = json!({
        "satisfaction": objectives.map(|objectives| goals.satisfaction(objectives)),
        "score": objectives.map(|objectives| goals.score(objectives)),
        "objectives": plan.map(CheckedPlan::objectives),
        "memberships": objectives.map(|objectives| goals.memberships(objectives)),
        "planned_demand": network.demand,
        "recycled_share": plan.map(CheckedPlan::recycled_share),
        "plan": plan.map(|plan| lots(network, plan)),
    });
    let overshoots = objectives.map_or(Vec::new(), |objectives| goals.overshoots(objectives));
    if !overshoots.is_empty() {
        document["out_of_reach"] = overshoots.into_iter().map(|(goal, by)| (goal.key(), by)).collect();
    }
    for goal in Goal::ALL.into_iter().filter(|&goal| goals[goal].origin == Origin::Fitted) {
        let points = goals[goal].points.iter().map(|point| json!([point.value, point.satisfaction]));
        document["fitted_goals"][goal.key()]["points"] = points.collect();
    }
    document
}

fn lots(network: &Network, plan: &CheckedPlan) -> Json {
    let (mut lots, statement) = (json!(NamedPlan::new(network, plan.lots())), plan.statement());
    if !has_real_terms(network) {
        return lots;
    }
    for (index, line) in statement.purchases.iter().enumerate() {
        let purchase = &mut lots["purchases"][index];
        (purchase["unit_price"], purchase["days"]) = (json!(line.unit_cost), json!(line.days));
        if network.has_calendar() {
            purchase["order_by_day"] = json!((network.due_days(line.period) - line.days).max(0.0));
        }
        purchase["co2_is_estimate"] = json!(network.offers[line.row].co2_kg.is_none());
    }
    // On a calendar, the entry at this position of a list with `count` entries a period.
    let dated = |mut entry: Json, position: usize, count: usize| {
        if network.has_calendar() {
            entry["period"] = json!(position / count + 1);
        }
        entry
    };
    let fees = statement.fees.iter().map(|fee| {
        dated(json!({"supplier": network.suppliers[fee.row].name, "cost": fee.cost}), fee.period, 1)
    });
    let loads = statement.machine_loads.iter().zip(&network.machine_capacities).enumerate().map(
        |(position, (load, capacity))| {
            let machine = &network.machines[position % network.machines.len()];
            dated(
                json!({"machine": machine.name, "load": load, "capacity": capacity}),
                position,
                network.machines.len(),
            )
        },
    );
    let closing = network.in_period(&statement.balances, network.periods - 1);
    let left_over = network.components.iter().zip(closing).map(|(component, balance)| {
        json!({"component": component.name, "parts": balance.parts_left().max(0.0), "material": balance.material_left().max(0.0)})
    });
    (lots["supplier_fees"], lots["machine_loads"], lots["left_over"]) =
        (fees.collect(), loads.collect(), left_over.collect());
    lots
}

/// A scenario in the paper's terms alone gets the paper's lots alone.
fn has_real_terms(network: &Network) -> bool {
    let beyond_the_paper = [
        (Table::Components, &["on_hand", "bought_ready"][..]),
        (Table::Offers, &["lead_days", "pack_units", "price_breaks"]),
        (Table::Suppliers, &["name"]),
        (Table::Routes, &["time_per_unit", "setup_time", "setup_cost", "unit_cost", "yield", "material"]),
    ];
    let is_given = |table: Table, key: &str| {
        let first = Cell::at(table, 0, key);
        (0..network.rows(table).count()).any(|row| network.get(Cell { row, ..first }) != Value::Absent)
    };
    beyond_the_paper.iter().any(|&(table, keys)| keys.iter().any(|key| is_given(table, key)))
        || !network.is_single_order()
        || network.offers.iter().any(|offer| offer.co2_kg.is_none())
}
