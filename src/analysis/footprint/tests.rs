use super::{Basis, Burden, Footprints, OfOne, Source};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::Plant;
use crate::solver::{Aim, Settings, Solver};
use crate::task::finish;
use crate::testing::{read, tiny_calendar, tiny_scenario_with_terms, tiny_shop};
use serde_json::{Value as Json, json};

fn cheapest(network: &Network) -> Option<CheckedPlan> {
    finish(Solver::new(network, Aim::Minimize(Goal::Cost), Settings::within(600.0)).briefly().solve()).plan
}

fn chairs() -> Json {
    serde_json::from_str(include_str!("../../../tests/cases/carbon/chairs-and-stools.json")).unwrap()
}

fn with_footprints<T>(file: &Json, look: impl FnOnce(Footprints) -> T) -> T {
    let network = read(&file.to_string()).1;
    look(Footprints::of(&network, &cheapest(&network).unwrap()))
}

fn of_products(file: &Json) -> Vec<OfOne> {
    with_footprints(file, |footprints| {
        footprints.products.into_iter().map(|product| product.of_one.unwrap()).collect()
    })
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], right: [f64; N]) {
    assert!(
        found.iter().zip(right).all(|(found, right)| (found - right).abs() < 1e-6),
        "{found:?}, not {right:?}"
    );
}

fn figures(one: &OfOne) -> [f64; 4] {
    [one.burden.co2(), one.burden.cost, one.reused_share, one.all_new.co2_kg]
}

#[test]
fn chairs_and_stools_carry_what_was_worked_out_by_hand() {
    let products = of_products(&chairs());
    assert_near(figures(&products[0]), [7.5, 41.0 / 3.0, 4.0 / 7.0, 12.5]);
    assert_near(figures(&products[1]), [6.5, 35.0 / 3.0, 0.5, 10.0]);
    assert_near(Source::ALL.map(|source| products[0].burden.co2_from(source)), [3.5, 0.0, 1.5, 1.0, 1.5]);
    assert_near([products[0].burden.estimated_share()], [0.2]);
    assert_eq!(products[0].reused_by, Basis::Weight);
}

#[test]
fn a_teardown_goes_by_value_without_a_weight_and_by_pieces_without_a_value() {
    let mut file = chairs();
    file["components"][1].as_object_mut().unwrap().remove("weight_kg");
    // Of the 40 kg, frames get 15 of 19 by value. Five castors and a frame are 4.5 reused pieces of 6.
    let products = of_products(&file);
    assert_near(
        [products[1].burden.co2(), products[0].reused_share],
        [1.0 + (40.0 * 15.0 / 19.0 + 135.0) / 30.0, 0.75],
    );
    assert_eq!([products[0].reused_by, products[1].reused_by], [Basis::Pieces, Basis::Weight]);

    file["cores"][0]["locked_units"] = json!(20);
    for offer in file["offers"].as_array_mut().unwrap() {
        offer["unit_cost"] = json!(0);
    }
    assert_near([of_products(&file)[1].burden.co2()], [1.0 + (40.0 * 0.75 / 4.75 + 135.0) / 30.0]);
}

#[test]
fn stock_with_a_figure_of_its_own_is_no_estimate() {
    let mut file = chairs();
    file["components"][0]["stock_co2_kg"] = json!(3);
    let stool = &of_products(&file)[1];
    assert_near([stool.burden.co2(), stool.burden.estimated_co2], [5.5, 0.0]);
}

/// Two rotors of a shaft each go into a pump. A tenth of the shafts is bad on delivery, and a fifth of the rest on the lathe.
fn pumps() -> Json {
    json!({
        "format": 1, "due_days": 9,
        "products": [{"name": "Pump", "demand": 40}],
        "components": [{"name": "Rotor", "bought_ready": true, "on_hand": 8}, {"name": "Shaft", "weight_kg": 2}, {"name": "Seal", "bought_ready": true, "on_hand": 40, "weight_kg": 1}],
        "bill": [{"product": "Pump", "component": "Rotor", "units": 2}, {"product": "Rotor", "component": "Shaft", "units": 1}, {"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [
            {"component": "Shaft", "supplier": "Alder", "unit_cost": 9, "co2_kg": 20},
            {"component": "Shaft", "supplier": "Birch", "unit_cost": 8, "co2_kg": 18, "defect_rate": 0.1},
            {"component": "Shaft", "supplier": "Cedar", "material": "recycled", "unit_cost": 1, "co2_kg": 2, "defect_rate": 0.1},
        ],
        "machines": [{"name": "Lathe", "yield": 0.8}],
        "routes": [{"component": "Shaft", "machine": "Lathe", "co2_kg": 0.4}],
        "assemblers": [{"name": "Bench", "co2_kg": 7}],
        "builds": [{"product": "Rotor", "assembler": "Bench", "co2_kg": 1}],
    })
}

#[test]
fn good_units_carry_the_defects_through_every_level() {
    let pump = &of_products(&pumps())[0];
    // 100 shafts bought and 90 turned give 72 rotors. The 8 on hand carry their bill's highest new offer.
    let rotor = (200.0 + 36.0 + 72.0 + 8.0 * 20.0) / 80.0;
    let all_new = 7.0 + 2.0 * (1.0 + (18.0 / 0.9 + 0.4) / 0.8);
    assert_near(figures(pump), [7.0 + 2.0 * rotor, 2.5, 0.9 * 4.0 / 5.0, all_new]);
    let rules = with_footprints(&pumps(), |footprints| footprints.rules().join(" "));
    assert!(rules.contains("There is no new offer for Seal"), "{rules}");
}

#[test]
fn a_fee_is_shared_by_value_and_a_set_up_and_overtime_by_time() {
    let file = json!({
        "format": 1, "due_days": 9,
        "products": [{"name": "Large", "demand": 10}, {"name": "Small", "demand": 10}],
        "components": [{"name": "Plate", "bought_ready": true}, {"name": "Pin", "bought_ready": true}],
        "bill": [{"product": "Large", "component": "Plate", "units": 1}, {"product": "Small", "component": "Pin", "units": 1}],
        "offers": [{"component": "Plate", "supplier": "Alder", "unit_cost": 9}, {"component": "Pin", "supplier": "Alder", "unit_cost": 1}],
        "suppliers": [{"name": "Alder", "order_cost": 100}],
        "assemblers": [{"name": "Bench", "capacity": 30, "overtime_cost": 4, "setup_cost": 80}],
        "builds": [
            {"product": "Large", "assembler": "Bench", "time_per_unit": 1, "family": "Both"},
            {"product": "Small", "assembler": "Bench", "time_per_unit": 3, "family": "Both"},
        ],
    });
    let products = of_products(&file);
    assert_near(
        [products[0].burden.cost, products[1].burden.cost],
        [9.0 + 9.0 + 2.0 + 1.0, 1.0 + 1.0 + 6.0 + 3.0],
    );
}

/// Most parts get a weight, and all stock a figure, so that what is brought in can be added up from the tables.
fn with_figures(network: &Network, seed: u64) -> Network {
    let (mut plant, mut rng) = (Plant::clone(&network.plant), fastrand::Rng::with_seed(seed));
    for part in &mut plant.components {
        (part.weight_kg, part.stock_co2_kg) = ((rng.u8(..5) > 0).then(|| 0.1 + rng.f64()), Some(3.0));
    }
    plant.products.iter_mut().for_each(|product| product.stock_co2_kg = Some(3.0));
    Network::new(plant.into()).unwrap()
}

#[test]
fn co2_and_cost_are_neither_lost_nor_counted_twice() {
    let (mut with_scrap, mut with_spares, mut with_a_plan) = (0, 0, 0);
    for seed in 0..600 {
        let network = with_figures(
            &[tiny_shop, tiny_shop, tiny_calendar, tiny_scenario_with_terms][seed as usize % 4](seed).1,
            seed,
        );
        let Some(plan) = cheapest(&network) else { continue };
        let Footprints { products, ledger, .. } = Footprints::of(&network, &plan);
        let delivered =
            products.iter().filter_map(|product| Some(product.of_one.as_ref()?.burden * product.delivered));
        let all: Burden = delivered
            .fold(ledger.in_spares + ledger.left_in_stock + ledger.scrapped, |sum, burden| sum + burden);
        let stocks = network.stocks.values().filter(|stock| !network.items[stock.item].is_taken_apart);
        let brought_in = 3.0 * stocks.map(|stock| stock.all_sure()).sum::<f64>();
        let lost = [
            plan.objectives().co2 + brought_in - all.co2(),
            plan.objectives().cost - all.cost - ledger.cost_apart,
        ];
        assert!(lost.iter().all(|lost| lost.abs() < 1e-6), "seed {seed}: {lost:?}");
        for one in products.iter().filter_map(|product| product.of_one.as_ref()) {
            assert!(
                (0.0..=1.0 + 1e-9).contains(&one.reused_share) && one.all_new.co2_kg >= 0.0,
                "seed {seed}"
            );
        }
        with_a_plan += 1;
        with_scrap +=
            usize::from(ledger.cost_apart != plan.statement().holding_cost + plan.statement().late_cost);
        with_spares += usize::from(ledger.in_spares.co2() > 0.0);
    }
    assert!(
        with_a_plan > 300 && with_scrap > 0 && with_spares > 0,
        "{with_a_plan}, {with_scrap}, {with_spares}"
    );
}

#[test]
fn a_part_with_no_figure_makes_a_footprint_incomplete_and_is_named() {
    let mut file = chairs();
    file["offers"][1].as_object_mut().unwrap().remove("co2_kg");
    let products = of_products(&file);
    assert!(products[0].burden.is_incomplete() && !products[1].burden.is_incomplete());
    let rules = with_footprints(&file, |footprints| footprints.rules().join(" "));
    assert!(rules.contains("no CO₂ figure for some of Castor, which counts as 0 kg"), "{rules}");
}

#[test]
fn goods_ordered_from_a_plan_keep_their_offers_figure() {
    let mut file = json!({
        "format": 1, "calendar": {"periods": 1, "period_days": 7, "start_date": "2027-01-04"},
        "products": [{"name": "Pump", "demand": 10}], "components": [{"name": "Seal", "bought_ready": true}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}], "assemblers": [{"name": "Bench"}],
        "offers": [
            {"component": "Seal", "supplier": "Alder", "unit_cost": 1, "co2_kg": 9},
            {"component": "Seal", "supplier": "Cedar", "material": "recycled", "unit_cost": 2, "co2_kg": 1},
        ],
        "open_orders": [{"item": "Seal", "units": 10, "due": "2027-01-05", "supplier": "Cedar", "material": "recycled"}],
    });
    let co2 = |file: &Json| {
        of_products(file).pop().map(|pump| [pump.burden.co2(), pump.burden.estimated_co2]).unwrap()
    };
    assert_near(co2(&file), [9.0, 9.0]);
    file["open_orders"][0]["placed_on"] = json!("2027-01-04");
    assert_near(co2(&file), [1.0, 0.0]);
}
