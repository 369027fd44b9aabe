use super::{Kind, Message, Priced, Situation, advice};
use crate::fuzzy::Goal;
use crate::network::{Activity, Network};
use crate::plan::pegging::{Node, Pegging};
use crate::plan::{CheckedPlan, Figure, Shortfall, purchase_orders};
use crate::scenario::read_date;
use crate::solver::{Aim, Meter, Settings, Solver};
use crate::task::finish;
use crate::testing::{read, tiny_shop};
use serde_json::{Value as Json, json};

const CHEAPEST: Aim = Aim::Minimize(Goal::Cost);

/// Pumps of one housing each, over four weeks from Monday 4 January, with `changes` at the top level.
fn pumps(demand: [u32; 4], changes: Json) -> Network {
    let mut file = json!({
        "format": 1, "assemblers": [{"name": "Bench"}],
        "calendar": {"periods": 4, "period_days": 7, "start_date": "2027-01-04", "arrive_by_day": 0, "when_short": "late",
            "working_days": ["Mon", "Tue", "Wed", "Thu", "Fri"]},
        "products": [{"name": "Pump", "demand": demand, "holding_cost": 2}],
        "bill": [{"product": "Pump", "component": "Housing", "units": 1}],
        "components": [{"name": "Housing", "bought_ready": true, "holding_cost": 1}],
        "offers": [{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 7}],
    });
    file.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    read(&file.to_string()).1
}

fn solved(network: &Network) -> Option<CheckedPlan> {
    finish(Solver::new(network, CHEAPEST, Settings::within(0.05)).metered(&Meter::with_patience(1e4)).solve())
        .plan
}

/// Each remedy's plan must pass the checker once its edit is made.
fn messages_of(network: &Network, plan: &CheckedPlan, today: &str) -> Vec<Message> {
    let situation = Situation { network, plan, today: read_date(today).unwrap() };
    let messages = situation.messages(&finish(situation.price(&CHEAPEST, 600.0, &Meter::with_patience(1e4))));
    for remedy in messages.iter().filter_map(|message| message.remedy.as_ref()) {
        CheckedPlan::new(&network.edited(&remedy.edit).unwrap(), remedy.plan.clone().unwrap()).unwrap();
    }
    messages
}

fn messages(network: &Network, today: &str) -> Vec<Message> {
    messages_of(network, &solved(network).unwrap(), today)
}

fn the(kind: Kind, network: &Network) -> Message {
    let all = messages(network, "2027-01-04");
    let [own] = &all.iter().filter(|message| message.kind == kind).collect::<Vec<_>>()[..] else {
        panic!("{all:#?}")
    };
    (*own).clone()
}

fn on_order(units: u32, due: &str) -> Json {
    json!({"item": "Housing", "units": units, "due": due, "supplier": "Borg", "reference": "PO-7", "unit_cost": 18})
}

#[test]
fn an_order_that_comes_after_its_need_is_expedited_for_what_is_bought_besides() {
    let message =
        the(Kind::Expedite, &pumps([0, 30, 0, 0], json!({"open_orders": [on_order(30, "2027-01-13")]})));
    // The second order of 30, and their stock for two weeks.
    assert_eq!(message.saves, Some((Figure::Goal(Goal::Cost), 660.0)));
    assert_eq!((message.date.as_deref(), message.reference.as_deref()), (Some("2027-01-11"), Some("PO-7")));
}

#[test]
fn an_order_past_the_calendar_is_expedited_to_end_lateness_unless_it_is_firm() {
    let mut changes = json!({"open_orders": [on_order(30, "2027-03-01")], "offers": []});
    let network = pumps([0, 0, 30, 0], changes.clone());
    let message = the(Kind::Expedite, &network);
    assert_eq!(
        (message.saves, message.date.as_deref()),
        (Some((Figure::Shortfall(Shortfall::Late), 60.0)), Some("2027-01-18"))
    );
    assert!(the(Kind::Late, &network).sentence.contains("Remedy: expedite PO-7. That ends it"));
    assert!(messages(&network, "2027-01-26").iter().all(|message| message.kind != Kind::Expedite));
    changes["open_orders"][0]["firm"] = json!(true);
    assert_eq!(messages(&pumps([0, 0, 30, 0], changes), "2027-01-04").len(), 1);
}

#[test]
fn an_early_order_is_deferred_and_a_needless_one_cut_to_its_packs() {
    let message =
        the(Kind::Defer, &pumps([0, 0, 0, 30], json!({"open_orders": [on_order(30, "2027-01-11")]})));
    assert_eq!((message.saves.unwrap().1, message.date.as_deref()), (60.0, Some("2027-01-25")));

    let in_packs = json!([{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "pack_units": 25}]);
    let message = the(
        Kind::Cancel,
        &pumps([0, 30, 0, 0], json!({"offers": in_packs, "open_orders": [on_order(100, "2027-01-11")]})),
    );
    assert_eq!((message.units, message.saves.unwrap().1), (50.0, 50.0 * (18.0 + 3.0)));
}

#[test]
fn two_orders_are_not_both_cancelled_for_one_surplus() {
    let network = pumps(
        [0, 0, 40, 0],
        json!({"open_orders": [on_order(40, "2027-01-18"), on_order(40, "2027-01-18")]}),
    );
    assert_eq!(the(Kind::Cancel, &network).units, 40.0);
}

#[test]
fn a_full_machine_is_named_and_its_overtime_priced() {
    let bench =
        json!([{"name": "Bench", "capacity": [0, 10, 10, 10], "overtime_cost": 7, "max_overtime": 0}]);
    let message = the(Kind::Late, &pumps([0, 13, 0, 0], json!({"assemblers": bench})));
    let expected = "Pump is late by 3 in week 2, until Monday 18 January: Bench is full in week 2. \
        Remedy: 3 more of overtime on Bench in week 2. That ends it, and adds at most $21 to the plan’s cost.";
    assert_eq!(message.sentence, expected);
}

#[test]
fn a_dearer_supplier_that_is_ruled_out_is_the_remedy_and_a_limit_the_cause() {
    let offers = |locked: Json| {
        json!({"offers": [
            {"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 14},
            {"component": "Housing", "supplier": "Dash", "unit_cost": 26, "lead_days": 2, "max_units": 4, "locked_units": locked}]})
    };
    let ruled_out = the(Kind::Late, &pumps([0, 4, 0, 0], offers(json!([null, 0, null, null])))).sentence;
    assert!(
        ruled_out.contains("you have locked Housing from Dash") && ruled_out.contains("adds at most $24 "),
        "{ruled_out}"
    );
    let limited = the(Kind::Late, &pumps([0, 6, 0, 0], offers(Json::Null))).sentence;
    assert!(
        limited.contains("Dash is at its limit") && limited.contains("ask Dash for 6 Housing in week 2"),
        "{limited}"
    );
}

#[test]
fn what_outlasts_the_calendar_is_ordered_now_and_only_once() {
    let slow = json!([{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 40, "pack_units": 5}]);
    let message = the(Kind::Order, &pumps([0, 0, 3, 0], json!({"offers": slow})));
    assert_eq!((message.units, message.date.as_deref()), (5.0, Some("2027-01-04")));
    let mut placed = on_order(5, "2027-02-13");
    placed["firm"] = json!(true);
    let network = pumps([0, 0, 3, 0], json!({"offers": slow, "open_orders": [placed]}));
    assert!(messages(&network, "2027-01-04").iter().all(|message| message.kind == Kind::Late));
}

#[test]
fn dates_are_working_days_and_what_is_past_is_overdue() {
    let offer = json!([{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 8}]);
    let network = pumps([0, 2, 10, 0], json!({"offers": offer, "open_orders": [on_order(2, "2027-01-06")]}));
    let on = |today| {
        messages(&network, today)
            .into_iter()
            .map(|message| (message.kind, message.date.unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(on("2027-01-04"), [(Kind::Order, "2027-01-08".into())]);
    assert_eq!(
        on("2027-01-09"),
        [(Kind::Overdue, "2027-01-06".into()), (Kind::Overdue, "2027-01-08".into())]
    );
    let saturday = read_date("2027-01-09").unwrap();
    let [order] = &purchase_orders::of_plan(&network, solved(&network).unwrap().statement(), saturday)[..]
    else {
        panic!()
    };
    assert_eq!([order.date, order.due.unwrap()].map(|date| date.to_string()), ["2027-01-11", "2027-01-19"]);
    assert_eq!(advice::past_start(&network.plant, saturday), None);
    assert!(
        advice::past_start(&network.plant, read_date("2027-01-18").unwrap())
            .unwrap()
            .contains("2 weeks are past")
    );
}

#[test]
fn a_part_that_reaches_a_product_by_two_ways_covers_it_once() {
    let network = pumps(
        [0, 0, 10, 5],
        json!({
            "components": [{"name": "Housing", "bought_ready": true}, {"name": "Head", "bought_ready": true}],
            "bill": [{"product": "Pump", "component": "Housing", "units": 1}, {"product": "Pump", "component": "Head", "units": 1},
                {"product": "Head", "component": "Housing", "units": 2}],
            "offers": [{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 14, "order_cost": 50}],
        }),
    );
    let message = the(Kind::Order, &network);
    let covers: Vec<_> =
        message.covers.unwrap().into_iter().map(|cover| (cover.period, cover.units)).collect();
    assert_eq!((message.units, covers), (45.0, vec![(3, 10.0), (4, 5.0)]));
}

#[test]
fn on_odd_shops_pegging_agrees_both_ways_and_every_remedy_is_checked() {
    let (mut pegs, mut remedies) = (0, 0);
    for seed in 0..300 {
        let network = &tiny_shop(seed).1;
        let Some(plan) = &solved(network) else { continue };
        let pegging = Pegging::of(network, plan);
        for line in plan.statement().lots(network) {
            let lot = Node::Lot(line.period, line.id);
            for (node, units) in pegging.served_by(lot) {
                assert!(units <= pegging.units(node) + 1e-6, "seed {seed}");
                assert!(
                    units < 1e-3 || pegging.needed_for(node).iter().any(|needed| needed.0 == lot),
                    "seed {seed}"
                );
                pegs += 1;
            }
        }
        // All that is delivered comes straight from some supply of its own stock.
        for (id, stock) in network.stocks.iter() {
            let good = |(node, units): (Node, f64)| match node {
                Node::OnHand(own) | Node::Receipt(_, own) if own == id => units,
                Node::Lot(period, Activity::Purchase(offer)) if network.offers[offer].into == id => {
                    units * network.terms[(period, offer)].good_share
                }
                Node::Lot(_, Activity::Run(run)) => stock
                    .filled_by
                    .iter()
                    .filter(|filler| filler.0 == run)
                    .map(|filler| units * filler.1)
                    .sum(),
                _ => 0.0,
            };
            let pegged: f64 = (0..network.periods)
                .flat_map(|period| pegging.needed_for(Node::Demand(period, id)))
                .map(good)
                .sum();
            let delivered =
                stock.demand.iter().sum::<f64>() - plan.statement().balances[(network.periods - 1, id)].owed;
            assert!((pegged - delivered).abs() < 1e-3, "seed {seed}: {pegged} of {delivered}");
        }
        let today = "2027-01-04";
        remedies +=
            messages_of(network, plan, today).iter().filter(|message| message.remedy.is_some()).count();
        let quick =
            Situation { network, plan, today: read_date(today).unwrap() }.messages(&Priced::default());
        assert!(
            quick.iter().all(|message| message.saves.is_none() && !message.sentence.contains("NaN")),
            "seed {seed}"
        );
    }
    assert!(pegs > 300 && remedies > 10, "{pegs} and {remedies}");
}

#[test]
fn a_full_machine_is_not_blamed_where_the_parts_lack_too() {
    let changes = json!({
        "assemblers": [{"name": "Bench", "capacity": 3}],
        "components": [{"name": "Housing", "bought_ready": true, "on_hand": 3}],
    });
    let sentence = the(Kind::Late, &pumps([4, 0, 0, 0], changes)).sentence;
    assert!(sentence.contains("Housing takes 7 days from Borg") && !sentence.contains("Bench"), "{sentence}");
}

#[test]
fn no_call_is_proposed_for_a_trifle_for_goods_due_today_or_against_a_lead_time_just_agreed() {
    let mut placed = on_order(30, "2027-01-18");
    placed["placed_on"] = json!("2027-01-04");
    let slow = json!([{"component": "Housing", "supplier": "Borg", "unit_cost": 20, "lead_days": 14}]);
    for (demand, order) in [
        ([0, 0, 3, 0], on_order(3, "2027-01-11")),
        ([0, 0, 0, 30], on_order(30, "2027-01-04")),
        ([0, 30, 0, 0], placed),
    ] {
        let all = messages(&pumps(demand, json!({"open_orders": [order], "offers": slow})), "2027-01-04");
        assert!(all.iter().all(|message| message.kind == Kind::Late), "{all:#?}");
    }
}
