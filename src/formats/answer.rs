//! An answer as JSON, for programs.

use crate::plan::CheckedPlan;
use crate::scenario::{Network, Scenario};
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
    let (goals, objectives) = (&scenario.goals, plan.map(CheckedPlan::objectives));
    let mut document = json!({
        "satisfaction": objectives.map(|objectives| goals.satisfaction(objectives)),
        "score": objectives.map(|objectives| goals.score(objectives)),
        "objectives": objectives,
        "memberships": objectives.map(|objectives| goals.memberships(objectives)),
        "planned_demand": network.demand,
        "recycled_share": plan.map(CheckedPlan::recycled_share),
        "plan": plan.map(|plan| lots(network, plan)),
    });
    let overshoots = objectives.map_or(Vec::new(), |objectives| goals.overshoots(objectives));
    if !overshoots.is_empty() {
        document["out_of_reach"] = overshoots.into_iter().map(|(goal, by)| (goal.key(), by)).collect();
    }
    document
}

fn lots(network: &Network, plan: &CheckedPlan) -> Json {
    let (lots, statement) = (plan.lots(), plan.statement());
    let purchases = statement.purchases.iter().map(|line| {
        let offer = &network.offers[line.row];
        json!({"component": offer.component, "supplier": offer.supplier, "material": offer.material, "units": lots.purchases[line.row]})
    });
    let releases = statement.releases.iter().map(|line| {
        let (route, release) = (&network.routes[line.row], lots.releases[line.row]);
        json!({"component": route.component, "machine": route.machine, "new_units": release.new, "recycled_units": release.recycled})
    });
    let assembly = statement
        .assembly
        .iter()
        .map(|line| json!({"assembler": network.assemblers[line.row].name, "units": lots.starts[line.row]}));
    json!({"purchases": purchases.collect::<Json>(), "releases": releases.collect::<Json>(), "assembly": assembly.collect::<Json>()})
}
