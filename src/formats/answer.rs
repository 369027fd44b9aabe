//! An answer as JSON, for programs.

use crate::plan::CheckedPlan;
use crate::scenario::{Network, Scenario};
use crate::solver::Answer;
use serde_json::{Value as Json, json};

pub fn to_json(scenario: &Scenario, network: &Network, answer: &Answer, reasons: &[String]) -> Json {
    let objectives = answer.plan.as_ref().map(CheckedPlan::objectives);
    let mut document = json!({
        "status": answer.status,
        "satisfaction": objectives.map(|objectives| scenario.goals.satisfaction(objectives)),
        "bound": answer.bound,
        "objectives": objectives,
        "memberships": objectives.map(|objectives| scenario.goals.memberships(objectives)),
        "plan": answer.plan.as_ref().map(|plan| lots(network, plan)),
    });
    let overshoots = objectives.map_or(Vec::new(), |objectives| scenario.goals.overshoots(objectives));
    if !overshoots.is_empty() {
        document["out_of_reach"] = overshoots.into_iter().map(|(goal, by)| (goal.key(), by)).collect();
    }
    if !reasons.is_empty() {
        document["reasons"] = json!(reasons);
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
