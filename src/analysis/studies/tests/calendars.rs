//! What the studies say of a calendar that can be worked out by hand.

use super::{blocks, blocks_within, prose, shown};
use crate::analysis::risk::Question;
use crate::analysis::studies::Study;
use crate::analysis::sweep::{Cells, Change, Input};
use crate::formats::pin::Pin;
use crate::report::Block;
use crate::scenario::{Scenario, Table};
use serde_json::{Value as Json, json};

/// Pumps of one seal each. Ten of the last week's are made a week early, and cores give five seals.
fn pumps(change: impl Fn(&mut Json)) -> Scenario {
    let curve = |worst: f64| json!({"points": [[0, 1], [worst, 0]]});
    let mut file = json!({
        "format": 1, "calendar": {"periods": 3, "period_days": 7},
        "goals": {"cost": curve(1000.0), "co2": curve(1e4), "lead_time": curve(1e3)},
        "products": [{"name": "Pump", "demand": [10, 10, 40], "holding_cost": 2}],
        "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 3}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [
            {"component": "Seal", "supplier": "Mill", "unit_cost": 5, "co2_kg": 1},
            {"component": "Seal", "supplier": "Yard", "unit_cost": 7, "co2_kg": 1, "min_units": 4, "lead_days": 10},
            {"component": "Seal", "supplier": "Far", "unit_cost": 1, "co2_kg": 1, "lead_days": 30},
        ],
        "assemblers": [{"name": "Bench", "capacity": 30}],
        "cores": [{"name": "Old pump", "returns": [0, 0, 10], "unit_cost": 1}],
        "recoveries": [{"core": "Old pump", "component": "Seal", "units": 0.5}],
    });
    change(&mut file);
    crate::formats::json::read(&file.to_string()).unwrap()
}

#[test]
fn limits_are_named_and_eased_with_their_periods() {
    let report = blocks(&pumps(|_| {}), Study::Limits);
    let expected = [
        "Bench is full in period 3 | 30 → 33 | −6.00 | exact",
        "Old pump runs out, for want of returns in period 3 | 10 → 11 | 0.00 | exact",
    ];
    assert_eq!(shown(&report, "What holds this plan back", &[0, 1, 3, 6]), expected);
}

#[test]
fn a_break_and_an_unused_offer_are_tried_in_one_period() {
    let scenario = pumps(|file| file["offers"][0]["price_breaks"] = json!([[26, 4.99]]));
    let breaks = shown(&blocks(&scenario, Study::Limits), "Price breaks within reach", &[0, 1]);
    assert!(breaks.contains(&"1 more unit of Seal from Mill (new) in period 3 reaches the price of $4.99, down from $5.00 | 26".into()));
    let unused =
        shown(&blocks(&pumps(|_| {}), Study::UnusedOffers(None)), "Offers left unused", &[0, 1, 2, 3]);
    assert_eq!(
        unused,
        [
            "Seal from Yard (new) in period 3 | 4 | −0.80 | +8.00",
            "Seal from Far (new) in period 3 |  | No plan | "
        ]
    );
}

#[test]
fn a_lock_is_priced_in_one_sentence() {
    let scenario = pumps(|file| file["cores"][0]["locked_units"] = json!([null, null, 0]));
    let report = blocks(&scenario, Study::Overrides(None));
    let answer = "With your locks: cost +$15, CO₂ +5 kg, satisfaction −1.50 points.";
    assert_eq!(report[0], Block::text("What the overrides cost", [answer.to_owned()]));
    let lots = ["Buy Seal from Mill (new) in period 3 | 30 | 25", "Tear down Old pump in period 3 |  | 10"];
    assert_eq!(shown(&report, "Lots that differ", &[0, 1, 2]), lots);
}

#[test]
fn cores_products_and_stock_are_in_the_flow() {
    let report = blocks(&pumps(|file| file["components"][0]["receipts"] = json!([2, 0, 0])), Study::Flow);
    let expected = [
        "Mill | Bought ready | 53.00",
        "Old pump | Bought ready | 5.00",
        "On hand or due | Bought ready | 2.00",
        "Bought ready | Bench | 60.00",
        "Bench | Pump | 60.00",
    ];
    assert_eq!(shown(&report, "From suppliers to products", &[0, 1, 3]), expected);
    assert_eq!(shown(&report, "Stock", &[1, 3, 5])[2], "Pump | 10 | 20.00");
}

#[test]
fn a_list_is_swept_by_its_change_and_the_demand_is_that_of_the_products() {
    let scenario = pumps(|_| {});
    for input in [Input::of_order("demand"), Input::parse("products/Pump/demand", &scenario).unwrap()] {
        let report = blocks(&scenario, Study::Sweep(input, vec![Change::By(0.1), Change::By(-0.5)]));
        assert_eq!(shown(&report, "Runs", &[0, 3, 8]), ["-50% | 135.00 | ", "10% | 343.00 | exact"]);
    }
    let labels = |table| {
        Cells::choices(&scenario.plant, table, Some(0)).into_iter().map(Cells::label).collect::<Vec<_>>()
    };
    assert_eq!(
        labels(Table::Order),
        [
            "CO₂ cap",
            "CO₂ target",
            "Least recycled share",
            "Length of a period",
            "Goods arrive by day",
            "Holding rate a year"
        ]
    );
    assert!(labels(Table::Components).contains(&"Holding cost".into()));
}

#[test]
fn a_study_that_runs_out_of_time_says_what_it_left() {
    let pin = Pin::new("A".into(), &crate::testing::paper().0, None);
    let sweep = Study::Sweep(Input::of_order("demand"), vec![Change::By(0.1)]);
    let expected = [
        (Study::Limits, "Left untried: Bench is full in period 3; Old pump runs out"),
        (Study::UnusedOffers(None), "Left untried: Seal from Yard (new) in period 3; Seal from Far"),
        (Study::Tornado, "Left untried: Demand, Pump; "),
        (Study::TradeOffs, "the price of less CO₂"),
        (sweep, "Left untried: 10%."),
        (Study::Compare(vec![pin]), "This study takes up to 0 s"),
    ];
    for (study, words) in expected {
        let said = prose(&blocks_within(&pumps(|_| {}), study, Some(1e-9)));
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn the_method_has_the_calendars_rules_and_the_risk_its_estimates() {
    let rules = prose(&blocks(&pumps(|_| {}), Study::Method));
    assert!(
        rules.contains("returns(t) − k ≥ 0") && rules.contains("≤ t·7 days") && !rules.contains("Due date")
    );
    let risk = prose(&blocks(&pumps(|_| {}), Study::Periods(Question::DEFAULT)));
    assert!(risk.contains("10% on demand and 20% on returns. These spreads are estimates"), "{risk}");
    let question = Question { demand_spread: -1.0, ..Question::DEFAULT };
    assert!(prose(&blocks(&pumps(|_| {}), Study::Periods(question))).contains("A spread must be"));
}

#[test]
fn a_study_gives_the_change_in_what_is_late_first() {
    let scenario = pumps(|file| {
        file["calendar"]["when_short"] = json!("late");
        file["assemblers"][0]["capacity"] = json!([10, 10, 30]);
    });
    let report = blocks(&scenario, Study::Limits);
    let sheet = super::titled(&report, "What holds this plan back");
    let late = sheet.header.iter().position(|name| name.contains("ate")).unwrap();
    let cost = sheet.header.iter().position(|name| name.contains("ost")).unwrap();
    let first = &sheet.rows[0];
    // Three more a week end some lateness, which is a gain although it costs more.
    assert!(late < cost && first[0].shown().starts_with("Bench is full"), "{sheet:?}");
    assert!(first[late].shown().starts_with('−') && first[cost].shown().starts_with('+'), "{first:?}");
}

#[test]
fn every_study_reports_on_shops_with_all_the_rules() {
    for seed in 0..25 {
        let scenario = crate::testing::tiny_shop(seed).0;
        let studies =
            [Study::Limits, Study::UnusedOffers(None), Study::TradeOffs, Study::Flow, Study::Method];
        for study in studies.into_iter().filter(|_| super::best_plan(&scenario).is_some()) {
            assert!(!blocks(&scenario, study).is_empty(), "seed {seed}");
        }
    }
}
