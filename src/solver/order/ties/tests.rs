use super::{rank, settle};
use crate::formats::json;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan};
use crate::solver::{Aim, Settings, Solver};
use crate::task::finish;
use crate::testing::{plan_of, quotes, tiny_scenario_with_terms};
use serde_json::{Value as Json, json};

fn settled(network: &Network, lots: Plan) -> Plan {
    let mut plan = CheckedPlan::new(network, lots).unwrap();
    finish(settle(network, &mut plan));
    plan.lots().clone()
}

fn bought(offers: Json, purchases: &[u64]) -> Vec<u64> {
    let (_, network) = quotes(100, &offers);
    settled(&network, plan_of(&network, purchases, &[100]))
        .purchases
        .values()
        .map(|&units| units as u64)
        .collect()
}

#[test]
fn equal_quotes_give_the_fewest_orders_from_the_earlier_rows() {
    let up_to = |most: u64| json!({"unit_cost": 20, "max_units": most});
    assert_eq!(bought(json!([up_to(500), up_to(500)]), &[1, 99]), [100, 0]);
    assert_eq!(bought(json!([up_to(60), up_to(60)]), &[45, 55]), [60, 40]);
    assert_eq!(bought(json!([up_to(50), up_to(50), up_to(100)]), &[50, 50, 0]), [0, 0, 100]);
    let with_a_break = json!({"unit_cost": 20, "price_breaks": [[110, 10]]});
    assert_eq!(bought(json!([with_a_break, with_a_break]), &[0, 110]), [110, 0]);
}

#[test]
fn what_is_free_is_not_bought_beyond_the_need() {
    assert_eq!(bought(json!([{"unit_cost": 0, "pack_units": 30}]), &[300]), [120]);
}

#[test]
fn a_split_that_gains_something_stays() {
    let by_truck = json!({"unit_cost": 20, "truck_units": 10, "truck_days": 1});
    assert_eq!(bought(json!([by_truck, by_truck]), &[50, 50]), [50, 50]);
    assert_eq!(
        bought(json!([{"unit_cost": 20, "co2_kg": 2}, {"unit_cost": 20, "co2_kg": 1}]), &[0, 100]),
        [0, 100]
    );
    let committed = json!({"unit_cost": 20, "min_units": 10, "committed": true});
    assert_eq!(bought(json!([{"unit_cost": 20}, committed]), &[30, 70]), [0, 100]);
}

#[test]
fn equal_suppliers_materials_machines_and_assemblers_are_settled_together() {
    let offer = |component, supplier, material| json!({"component": component, "supplier": supplier, "material": material, "unit_cost": 5});
    let file = json!({
        "format": 1, "demand": 100, "due_days": 30,
        "components": [{"name": "Shaft"}, {"name": "Seal", "bought_ready": true}],
        "offers": [
            offer("Shaft", "Acme", "new"), offer("Shaft", "Bolton", "new"), offer("Shaft", "Bolton", "recycled"),
            offer("Seal", "Acme", "new"), offer("Seal", "Bolton", "new"),
        ],
        "suppliers": [{"name": "Acme", "order_cost": 40}, {"name": "Bolton", "order_cost": 40}],
        "machines": [{"name": "Old lathe"}, {"name": "New lathe"}],
        "routes": [{"component": "Shaft", "machine": "Old lathe"}, {"component": "Shaft", "machine": "New lathe"}],
        "assemblers": [{"name": "Left bench"}, {"name": "Right bench"}],
    });
    let network = json::read(&file.to_string()).unwrap().validate().unwrap();
    let scattered = plan_of(&network, &[0, 70, 30, 0, 100], &[1, 30, 69, 0, 3, 97]);
    assert_eq!(
        settled(&network, scattered),
        plan_of(&network, &[100, 0, 0, 100, 0], &[100, 0, 0, 0, 100, 0])
    );
}

#[test]
fn no_goal_ever_loses() {
    let mut changed = 0;
    for seed in 0..300 {
        let (_, network) = tiny_scenario_with_terms(seed);
        let solver = Solver::new(&network, Aim::Minimize(Goal::LeadTime), Settings::default());
        let Some(before) = finish(solver.without_second_phase().solve()).plan else { continue };
        let after = CheckedPlan::new(&network, settled(&network, before.lots().clone())).unwrap();
        assert!(
            Goal::ALL.iter().all(|&goal| after.objectives()[goal] <= before.objectives()[goal] + 1e-9),
            "seed {seed}"
        );
        assert!(rank(&network, after.lots()) <= rank(&network, before.lots()), "seed {seed}");
        changed += usize::from(after != before);
    }
    assert!(changed > 0);
}
