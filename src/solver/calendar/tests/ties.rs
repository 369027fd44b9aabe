//! Which of several equal plans is shown.

use super::{aims, solve};
use crate::editor::examples::Example;
use crate::fuzzy::Goal;
use crate::plan::{CheckedPlan, Deferred, NamedPlan};
use crate::solver::{Aim, Meter, Settings, Solver};
use crate::task::finish;
use crate::testing::{read, tiny_shop};
use itertools::Itertools;
use serde_json::json;

/// The supplier, period and units of each purchase, and the period and units of each build.
type Lots = (Vec<(String, u64, u64)>, Vec<(u64, u64)>);

/// Made-up pumps of one seal each, where nothing is charged for holding. It is the same for each aim.
fn lots_among_equals(demand: [u32; 3], capacity: Option<u32>, offers: &serde_json::Value) -> Lots {
    let mut offers = offers.clone();
    offers.as_array_mut().unwrap().iter_mut().for_each(|offer| offer["component"] = "Seal".into());
    let curve = json!({"points": [[0, 1], [5000, 0]]});
    let file = json!({
        "format": 1, "calendar": {"periods": 3, "period_days": 7}, "offers": offers,
        "products": [{"name": "Pump", "demand": demand}],
        "components": [{"name": "Seal", "bought_ready": true}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "assemblers": [{"name": "Bench", "capacity": capacity}],
        "goals": {"cost": curve, "co2": curve, "lead_time": curve},
    });
    let (scenario, network) = read(&file.to_string());
    let lots_for = |aim: Aim| {
        let plan = NamedPlan::new(&network, solve(&network, &aim).plan.unwrap().lots());
        let named = serde_json::to_value(plan).unwrap();
        let lots = |list: &str| named[list].as_array().unwrap().iter();
        let number = |lot: &serde_json::Value, key: &str| lot[key].as_u64().unwrap();
        let purchases = lots("purchases").map(|lot| {
            (lot["supplier"].as_str().unwrap().into(), number(lot, "period"), number(lot, "units"))
        });
        (
            purchases.collect(),
            lots("assembly").map(|lot| (number(lot, "period"), number(lot, "units"))).collect(),
        )
    };
    aims(&scenario).map(lots_for).all_equal_value().unwrap()
}

#[test]
fn among_equal_plans_the_latest_is_shown() {
    let mill = |period, units| ("Mill".to_owned(), period, units);
    let plain = json!([{"supplier": "Mill", "unit_cost": 4}]);
    assert_eq!(
        lots_among_equals([0, 10, 30], None, &plain),
        (vec![mill(2, 10), mill(3, 30)], vec![(2, 10), (3, 30)])
    );
    // Only what the bench cannot build in time is built ahead.
    assert_eq!(
        lots_among_equals([0, 10, 30], Some(25), &plain),
        (vec![mill(2, 15), mill(3, 25)], vec![(2, 15), (3, 25)])
    );
    // One order is cheaper, which is no reason to build early.
    let with_fee = json!([{"supplier": "Mill", "unit_cost": 4, "order_cost": 9}]);
    assert_eq!(lots_among_equals([0, 10, 30], None, &with_fee), (vec![mill(2, 40)], vec![(2, 10), (3, 30)]));
}

#[test]
fn equal_quotes_give_one_order_from_the_earliest_row_that_can_fill_it() {
    let purchases = |most: Option<u32>| {
        let offers = json!([
            {"supplier": "Shop", "unit_cost": 4, "max_units": most},
            {"supplier": "Mill", "unit_cost": 4},
            {"supplier": "Dealer", "unit_cost": 4},
        ]);
        lots_among_equals([0, 0, 100], None, &offers).0
    };
    assert_eq!(purchases(None), [("Shop".into(), 3, 100)]);
    assert_eq!(purchases(Some(99)), [("Mill".into(), 3, 100)]);
}

#[test]
fn a_shop_whose_stock_is_free_buys_no_more_than_a_least_order_ahead() {
    let (network, meter) = (Example::Turbos.scenario().validate().unwrap(), Meter::with_patience(1000.0));
    let solver = Solver::new(&network, Aim::Minimize(Goal::Cost), Settings::within(1.0)).metered(&meter);
    let plan = finish(solver.solve()).plan.unwrap();
    for line in plan.statement().purchases.iter().filter(|line| line.period + 1 < network.periods) {
        let (stock, terms) = (network.offers[line.id].into, &network.terms[(line.period, line.id)]);
        let held = plan.statement().balances[(line.period, stock)].closing();
        let needless = (held - network.stocks[stock].minimum[line.period]).min(line.units);
        assert!(needless < 2.0 * terms.least_units(), "{}: {line:?}", network.offer_name(line.id));
    }
}

#[test]
fn trimming_and_deferring_keep_a_plan_valid_and_no_more_short() {
    let mut changed = 0;
    for seed in 0..300 {
        let network = tiny_shop(seed).1;
        let has_totals = network.min_recycled_share > 0.0
            || network.suppliers.values().any(|own| own.min_order_value > 0.0);
        let solver = Solver::new(&network, Aim::Minimize(Goal::LeadTime), Settings::default()).briefly();
        let Some(plan) = finish(solver.without_second_phase().solve()).plan.filter(|_| !has_totals) else {
            continue;
        };
        for lots in [plan.without_surplus(&network), plan.deferred(&network, Deferred::AllLots)] {
            changed += usize::from(lots != *plan.lots());
            let other =
                CheckedPlan::new(&network, lots).unwrap_or_else(|breach| panic!("seed {seed}: {breach}"));
            assert!(other.shortfalls().compare(plan.shortfalls()).is_le(), "seed {seed}");
        }
    }
    assert!(changed > 10, "{changed}");
}
