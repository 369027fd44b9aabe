use super::plan;
use crate::network::RunId;
use crate::plan::CheckedPlan;
use crate::testing::{read, tiny_calendar};
use serde_json::{Value as Json, json};

/// Pumps of one turned shaft each, over three weeks.
fn pumps() -> Json {
    json!({
        "format": 1, "calendar": {"periods": 3, "period_days": 7},
        "products": [{"name": "Pump", "demand": [12, 20, 30], "on_hand": 2}],
        "components": [{"name": "Shaft"}],
        "bill": [{"product": "Pump", "component": "Shaft", "units": 1}],
        "offers": [
            {"component": "Shaft", "supplier": "Near", "unit_cost": 9, "lead_days": 2, "pack_units": 4},
            {"component": "Shaft", "supplier": "Far", "unit_cost": 5, "lead_days": 10, "max_units": 20},
        ],
        "machines": [{"name": "Lathe", "unit_cost": 1, "capacity": 25}, {"name": "Mill", "unit_cost": 2, "capacity": 5}],
        "routes": [{"component": "Shaft", "machine": "Lathe"}, {"component": "Shaft", "machine": "Mill"}],
        "assemblers": [{"name": "Bench"}],
    })
}

fn planned(change: impl Fn(&mut Json)) -> Result<CheckedPlan, String> {
    let mut file = pumps();
    change(&mut file);
    plan(&read(&file.to_string()).1)
}

/// The lathe, the mill, the bench and the teardown come in that order.
fn units(plan: &CheckedPlan, run: usize) -> [f64; 3] {
    let line =
        |period| plan.statement().runs.iter().find(|line| (line.period, line.id) == (period, RunId::at(run)));
    [0, 1, 2].map(|period| line(period).map_or(0.0, |line| line.units))
}

fn purchases(plan: &CheckedPlan) -> Vec<u64> {
    plan.lots().purchases.values().map(|&units| units as u64).collect()
}

#[test]
fn each_need_goes_to_the_cheapest_that_is_in_time_and_has_room() {
    let plan = planned(|_| {}).unwrap();
    assert_eq!(
        [0, 1, 2].map(|run| units(&plan, run)),
        [[10.0, 20.0, 25.0], [0.0, 0.0, 5.0], [10.0, 20.0, 30.0]]
    );
    // The two that are left of the first three packs are used in the second week.
    assert_eq!(purchases(&plan), [12, 0, 0, 18, 12, 20]);
    assert_eq!(plan.objectives().cost, 24.0 * 9.0 + 38.0 * 5.0 + 55.0 + 10.0);
}

#[test]
fn cores_are_torn_down_as_their_parts_are_needed() {
    let plan = planned(|file| {
        file["cores"] = json!([{"name": "Old pump", "on_hand": 30}]);
        file["recoveries"] = json!([{"core": "Old pump", "component": "Shaft", "units": 0.5}]);
    });
    let plan = plan.unwrap();
    assert_eq!((units(&plan, 3), &purchases(&plan)[..4]), ([20.0, 10.0, 0.0], &[0, 0, 0, 15][..]));
}

#[test]
fn a_dear_core_is_torn_down_only_where_the_suppliers_fall_short() {
    let plan = planned(|file| {
        file["cores"] = json!([{"name": "Old pump", "on_hand": 30, "unit_cost": 10}]);
        file["recoveries"] = json!([{"core": "Old pump", "component": "Shaft", "units": 1}]);
        file["offers"][0]["max_units"] = json!([12, 12, 4]);
    });
    assert_eq!(units(&plan.unwrap(), 3), [0.0, 0.0, 30.0]);
}

#[test]
fn locks_and_commitments_are_kept() {
    let plan = planned(|file| {
        (file["offers"][0]["committed"], file["offers"][0]["min_units"]) = (json!(true), json!(8));
        file["offers"][1]["locked_units"] = json!([null, null, 0]);
        file["routes"][1]["locked_units"] = json!([3, null, null]);
        file["assemblers"][0]["locked_units"] = json!([16, null, null]);
    });
    let plan = plan.unwrap();
    assert_eq!((units(&plan, 2), purchases(&plan)), ([16.0, 14.0, 30.0], vec![16, 0, 8, 6, 32, 0]));
}

#[test]
fn what_the_rule_cannot_do_is_said() {
    let cause = |change: &dyn Fn(&mut Json)| planned(change).unwrap_err();
    assert_eq!(
        cause(&|file| file["machines"][0]["capacity"] = json!(20)),
        "Lathe is over capacity in period 3."
    );
    assert_eq!(
        cause(&|file| file["assemblers"][0]["capacity"] = json!(19)),
        "Bench is over capacity in period 2."
    );
    assert_eq!(
        cause(&|file| file["offers"][0]["lead_days"] = json!(8)),
        "Too little of Shaft can be bought in time in period 1."
    );
}

#[test]
fn a_product_with_a_late_cost_waits_for_its_parts() {
    let plan = planned(|file| {
        file["products"][0]["late_cost"] = json!(3);
        file["offers"][0]["max_units"] = json!([4, 99, 99]);
    });
    assert_eq!(units(&plan.unwrap(), 2), [4.0, 26.0, 30.0]);
}

#[test]
fn the_reference_plants_get_plans() {
    for file in
        [include_str!("../../../tests/cases/range.json"), include_str!("../../../tests/cases/workshop.json")]
    {
        assert_eq!(plan(&read(file).1).err(), None);
    }
}

#[test]
fn a_cap_that_the_rule_does_not_look_at_still_holds() {
    let capped = |file: &mut Json| (file["offers"][1]["co2_kg"], file["co2_cap_kg"]) = (json!(1), json!(61));
    assert_eq!(planned(capped).unwrap_err(), "CO₂ is over its cap.");
}

#[test]
fn the_rule_never_leaves_a_stock_short_unawares() {
    let mut plans = 0;
    for seed in 0..1500 {
        match plan(&tiny_calendar(seed).1) {
            Ok(_) => plans += 1,
            Err(cause) => {
                let slips = ["are made", "are assembled", "material is bought", "whole packs", "takes no"];
                assert!(!slips.iter().any(|slip| cause.contains(slip)), "seed {seed}: {cause}");
            }
        }
    }
    assert!(plans > 300, "{plans}");
}
