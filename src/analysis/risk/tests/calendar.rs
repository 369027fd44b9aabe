use crate::analysis::risk::minimum_stocks::{Safeguarded, safeguard};
use crate::analysis::risk::{Question, Runs, simulate};
use crate::network::{ItemId, Network};
use crate::plan::CheckedPlan;
use crate::scenario::{Cell, Edit, Scenario, Table};
use crate::solver::{Aim, Meter, Settings, Solver};
use crate::task::finish;
use crate::testing::read;
use serde_json::{Value as Json, json};

const PATIENT: Settings = Settings { gap: 1e-4, seconds: 600.0 };
const DEMAND_ALONE: Question = Question { returns_spread: 0.0, ..Question::DEFAULT };

/// Pumps of one seal each, over four weeks, in which nothing is left to luck.
fn pumps() -> Json {
    let curve = json!({"points": [[0, 1], [100_000, 0]]});
    json!({
        "format": 1, "calendar": {"periods": 4, "period_days": 7},
        "goals": {"cost": curve, "co2": curve, "lead_time": curve},
        "products": [{"name": "Pump", "demand": 1000, "holding_cost": 20}],
        "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 20}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [{"component": "Seal", "supplier": "Mill", "unit_cost": 5}],
        "assemblers": [{"name": "Bench"}],
    })
}

fn solved(change: impl Fn(&mut Json)) -> (Scenario, Network, CheckedPlan) {
    let mut file = pumps();
    change(&mut file);
    let (scenario, network) = read(&file.to_string());
    let plan = finish(Solver::new(&network, Aim::Compromise(scenario.goals.clone()), PATIENT).solve()).plan;
    (scenario, network, plan.unwrap())
}

fn runs(question: Question, change: impl Fn(&mut Json)) -> Runs {
    let (_, network, plan) = solved(change);
    finish(simulate(&network, &plan, question, 1))
}

fn safeguarded(change: impl Fn(&mut Json)) -> Result<Safeguarded, String> {
    let (scenario, network, plan) = solved(change);
    let runs = finish(simulate(&network, &plan, DEMAND_ALONE, 1));
    finish(safeguard((&scenario, &network), (&plan, &runs), DEMAND_ALONE, (PATIENT, 1), &Meter::default()))
}

fn assert_near(found: &[f64], expected: &[f64], within: f64) {
    let is_near =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[test]
fn with_nothing_left_to_luck_every_period_is_filled() {
    assert_eq!(runs(Question::WITHOUT_SPREADS, |_| {}).chances(), [1.0; 4]);
}

#[test]
fn a_stock_covers_a_spread_that_grows_with_the_root_of_the_periods() {
    let runs = runs(DEMAND_ALONE, |file| file["products"][0]["min_stock"] = json!(100));
    // Φ(1 ÷ √t).
    assert_near(&runs.chances(), &[0.8413, 0.7602, 0.7181, 0.6915], 0.015);
}

#[test]
fn returns_and_recoveries_are_left_to_luck() {
    let from_cores = |units: f64| {
        move |file: &mut Json| {
            (file["calendar"]["periods"], file["products"][0]["demand"]) = (json!(1), json!(2));
            file["cores"] = json!([{"name": "Old pump", "returns": 2.0 / units}]);
            file["recoveries"] = json!([{"core": "Old pump", "component": "Seal", "units": units}]);
            file["offers"][0]["unit_cost"] = json!(500);
        }
    };
    // Two or more of four even chances.
    assert_near(&runs(Question::WITHOUT_SPREADS, from_cores(0.5)).chances(), &[11.0 / 16.0], 0.015);
    // The returns round to two or more unless they are half a standard deviation under.
    let question = Question { returns_spread: 0.5, ..Question::WITHOUT_SPREADS };
    assert_near(&runs(question, from_cores(1.0)).chances(), &[0.6915], 0.015);
}

#[test]
fn the_stocks_are_those_of_the_normal_distribution() {
    let found = safeguarded(|_| {}).unwrap();
    // 100 · √t times Φ⁻¹ of a little over 0.95.
    assert_near(&found.stocks[0].1, &[174.0, 246.0, 301.0, 348.0], 15.0);
    assert!(found.confirmation.lowest_chance() >= 0.95 && found.periods_left_out == 0);
    let levels = found.stocks[0].1.iter().copied().map(Some).collect();
    assert_eq!(
        found.edit,
        Edit::All(vec![Edit::of_periods(Cell::at(Table::Products, 0, "min_stock"), levels)])
    );
}

#[test]
fn a_first_period_that_cannot_be_stocked_is_left_out() {
    let found =
        safeguarded(|file| file["assemblers"][0]["capacity"] = json!([1000, 2000, 2000, 2000])).unwrap();
    let chances = found.confirmation.chances();
    assert_eq!((found.periods_left_out, found.stocks[0].1[0]), (1, 0.0));
    assert!(chances[0] < 0.6 && chances[1..].iter().all(|&chance| chance >= 0.95));
    let full = safeguarded(|file| file["assemblers"][0]["capacity"] = json!(1000));
    assert!(full.err().unwrap().ends_with("no plan can make them."));
}

#[test]
fn a_product_with_a_late_cost_gets_no_stock_and_is_priced_instead() {
    let with_fans = |file: &mut Json| {
        let fan = json!({"name": "Fan", "demand": [1000, 0, 0, 0], "late_cost": 2, "holding_cost": 1});
        file["products"].as_array_mut().unwrap().push(fan);
    };
    let found = safeguarded(with_fans).unwrap();
    assert_eq!((found.stocks.len(), &found.confirmation.counted[..]), (1, &[ItemId::at(0)][..]));
    // Four periods at 2 each, times the mean excess of a normal demand, σ ÷ √(2π).
    assert_near(&[found.confirmation.late_cost], &[8.0 * 39.89], 15.0);
    let all_late = safeguarded(|file| file["products"][0]["late_cost"] = json!(2));
    assert!(all_late.err().unwrap().starts_with("Every product has a late cost"));
}
