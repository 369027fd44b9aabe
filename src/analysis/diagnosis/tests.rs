//! The remedies for calendars, each applied and solved.

use super::{Reason, explain, sentences};
use crate::network::Network;
use crate::scenario::{Cell, Edit, Table, Value};
use crate::solver::{Meter, Solver};
use crate::task::finish;
use crate::testing::read;
use serde_json::{Value as Json, json};

const SECONDS: f64 = 6000.0;

/// Pumps of a pressed seal and a bought bolt, with yields that leave no lot whole.
fn pumps() -> Json {
    json!({
        "format": 1, "calendar": {"periods": 4, "period_days": 7},
        "products": [{"name": "Pump", "demand": [10, 20, 30, 20], "holding_cost": 2}],
        "components": [{"name": "Seal"}, {"name": "Bolt", "bought_ready": true}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}, {"product": "Pump", "component": "Bolt", "units": 3}],
        "offers": [
            {"component": "Seal", "supplier": "Mill", "unit_cost": 5},
            {"component": "Bolt", "supplier": "Forge", "unit_cost": 1},
        ],
        "machines": [{"name": "Press", "capacity": 100, "yield": 0.93}],
        "routes": [{"component": "Seal", "machine": "Press", "time_per_unit": 2, "setup_time": 5}],
        "assemblers": [{"name": "Bench", "yield": 0.97}],
        "cores": [{"name": "Old pump", "returns": 5}],
    })
}

/// The reasons, and the plant with their one remedy other than being late, which must have a plan.
fn mend(file: &Json) -> (Vec<String>, Network) {
    let network = read(&file.to_string()).1;
    let mut reasons: Vec<Reason> = finish(explain(&network, SECONDS, &Meter::default()));
    reasons.retain(|reason| {
        reason.remedy.as_ref().is_none_or(|remedy| remedy.edit != Edit::allowing_shortfalls())
    });
    let remedies: Vec<_> = reasons.iter().flat_map(|reason| &reason.remedy).collect();
    assert_eq!(remedies.len(), 1, "{reasons:?}");
    let mended = network.edited(&remedies[0].edit).unwrap();
    assert!(finish(Solver::for_any_plan(&mended, SECONDS).solve()).plan.is_some());
    (sentences(&reasons), mended)
}

#[test]
fn only_what_truly_lacks_is_named_and_one_edit_mends_it() {
    let mut file = pumps();
    file["machines"][0]["capacity"] = json!([40, 40, 40, 100]);
    let (said, mended) = mend(&file);
    assert!(said.len() == 2 && said[0].starts_with("Press is short of capacity in period 3"), "{said:?}");
    assert_eq!(mended.resources.values().next().unwrap().capacity[3], 100.0);

    file["offers"][1]["lead_days"] = json!(9);
    let (said, mended) = mend(&file);
    assert_eq!(said[0], "Bolt is 31 parts short in period 1: its quickest offer takes 9 days.");
    assert!(said.len() == 3 && said.iter().all(|sentence| sentence.len() < 120), "{said:?}");
    assert!((33.0..=60.0).contains(&mended.plant.components[1].on_hand()), "{said:?}");
}

#[test]
fn a_lock_is_named_with_its_period_and_released_alone() {
    let mut file = pumps();
    file["cores"][0]["locked_units"] = json!([2, null, 40, 3]);
    file["routes"][0]["locked_units"] = json!([30, null, null, null]);
    let (said, mended) = mend(&file);
    assert_eq!(said, ["The lock on Old pump in period 3 leaves no plan."]);
    let locks = mended.plant.get(Cell::at(Table::Cores, 0, "locked_units"));
    assert_eq!(
        (locks, mended.plant.locks().len()),
        (Value::ByPeriod(&[Some(2.0), None, None, Some(3.0)]), 2)
    );

    let mut file = pumps();
    file["builds"] =
        json!([{"product": "Pump", "assembler": "Bench", "locked_units": [4, null, null, null]}]);
    let (said, mended) = mend(&file);
    assert_eq!(said, ["The lock on Pump on Bench in period 1 leaves no plan."]);
    assert!(mended.plant.locks().is_empty());
}
