//! Next week's files into a made-up plant of one pump.

use super::{base, choices, preview, told};
use crate::import::{Choices, File, Manner, Preview, Target, Weight};
use crate::scenario::{Cell, OpenOrder, Scenario, Table, Value};
use std::sync::Arc;

const FIRST: [(&str, &str); 6] = [
    ("forecast.csv", "Item,2027-01-04,2027-01-11,2027-01-18\nPump,10,10,10"),
    (
        "sales orders 01.csv",
        "Order,Item,Due,Qty,Status\n1,Pump,2027-01-12,14,Parked\n2,Pump,2027-01-19,3,Open",
    ),
    ("bom.csv", "Parent,Component,Qty\nPump,Seal,2\nPump,Case,1"),
    ("acme prices.csv", "Part,Vendor,Price\nSeal,Acme,3\nCase,Acme,20"),
    ("stock.csv", "Item,On hand\nSeal,50\nCase,5"),
    ("purchase orders.csv", "PO,Part,Due,Qty\n7,Seal,2027-01-08,100"),
];

fn dropped(open: &Scenario, files: &[(&str, &str)], today: &str, answers: &[(&str, &str)]) -> Preview {
    let files: Vec<File> = files.iter().map(|(name, text)| File { name, bytes: text.as_bytes() }).collect();
    preview(
        open,
        &files,
        &Choices { manner: Manner::Page, today: today.into(), ..choices(Target::Either, answers) },
    )
}

fn after(preview: Preview) -> Scenario {
    preview.outcome.as_ref().unwrap_or_else(|_| panic!("{:?}", told(&preview))).scenario.clone()
}

fn first_week() -> Scenario {
    after(dropped(&base(), &FIRST, "2027-01-05", &[]))
}

fn corrected(cell: Cell, value: Value) -> Scenario {
    let mut scenario = first_week();
    Arc::make_mut(&mut scenario.plant).set(cell, value);
    scenario
}

fn open_questions(preview: &Preview) -> Vec<&str> {
    preview.questions.iter().filter(|question| question.is_open()).map(|question| &*question.topic).collect()
}

#[test]
fn one_sheet_comes_again_under_a_new_name_and_only_what_is_new_is_asked() {
    let demand = Cell::at(Table::Products, 0, "demand");
    assert_eq!(open_questions(&dropped(&base(), &FIRST, "2027-01-05", &[])), ["state/parked", "overlap"]);
    assert_eq!(first_week().plant.shown(demand), "10; 14; 10");
    let orders = "Order,Item,Due,Qty,Status\n2,Pump,2027-01-19,12,Parked\n3,Pump,2027-01-26,4,Odd";
    let next = dropped(&first_week(), &[("sales orders 02.csv", orders)], "2027-01-11", &[]);
    assert_eq!((next.is_a_refresh, open_questions(&next)), (true, vec!["state/odd"]));
    let next = after(next);
    assert_eq!((&*next.plant.order.start_date, &*next.plant.shown(demand)), ("2027-01-11", "10; 12; 4"));
    let origin = next.imported.as_ref().unwrap().origin_in_words(demand, Some(1), &next.plant);
    assert_eq!(origin, "Demand, Pump: forecast.csv, row 2; sales orders 02.csv, row 2.");
}

#[test]
fn what_a_sheet_no_longer_has_is_gone_but_another_suppliers_list_removes_nothing() {
    let changes = |name, text| told(&dropped(&first_week(), &[(name, text)], "2027-01-05", &[])).0;
    assert_eq!(changes("acme prices.csv", "Part,Vendor,Price\nSeal,Acme,3"), "Case from Acme: ");
    assert_eq!(changes("borg prices.csv", "Part,Vendor,Price\nSeal,Borg,2"), "Seal from Borg: Unit cost 2 $");
    assert_eq!(changes("stock.csv", "Item,On hand\nSeal,50"), "Case: On hand 0 units");
    assert_eq!(changes("purchase orders.csv", "PO,Part,Due,Qty"), "Seal (7): ");
}

#[test]
fn a_correction_stays_until_the_files_change_too_and_is_then_asked_about() {
    let price = Cell::at(Table::Offers, 0, "unit_cost");
    let open = corrected(price, Value::Number(2.5));
    let same = after(dropped(&open, &FIRST, "2027-01-11", &[]));
    assert_eq!(after(dropped(&same, &FIRST, "2027-01-18", &[])).plant.shown(price), "2.5 $");
    let dearer = [("acme prices.csv", "Part,Vendor,Price\nSeal,Acme,4\nCase,Acme,20")];
    assert_eq!(open_questions(&dropped(&open, &dearer, "2027-01-11", &[])), ["corrected"]);
    for (answer, right) in [("file", "4 $"), ("mine", "2.5 $")] {
        assert_eq!(
            after(dropped(&open, &dearer, "2027-01-11", &[("corrected", answer)])).plant.shown(price),
            right
        );
    }
    let demand = Cell::at(Table::Products, 0, "demand");
    let open = corrected(demand, Value::ByPeriod(&[Some(10.0), Some(14.0), Some(99.0)]));
    assert_eq!(after(dropped(&open, &FIRST, "2027-01-11", &[])).plant.shown(demand), "14; 99; 0");
}

#[test]
fn a_part_of_the_files_counts_nothing_twice_and_says_what_is_old() {
    let stock = ("stock.csv", "Item,On hand\nSeal,150\nCase,5");
    let counted = dropped(&first_week(), &[stock, ("stock (1).csv", stock.1)], "2027-01-11", &[]);
    assert!(open_questions(&counted) == ["arrived"] && told(&counted).1.contains("is read once"));
    assert!(after(counted).plant.open_orders.is_empty());
    let forecast = dropped(&first_week(), &FIRST[..1], "2027-01-11", &[]);
    assert!(told(&forecast).1.contains("the stock is still that of 2027-01-04"));
    assert!(forecast.questions.iter().all(|question| question.weight < Weight::Doubt));
}

#[test]
fn another_shops_files_of_the_same_names_are_a_new_plant() {
    let texts =
        FIRST.map(|file| file.1.replace("Pump", "Fan").replace("Seal", "Blade").replace("Case", "Hub"));
    let files: Vec<(&str, &str)> = FIRST.iter().zip(&texts).map(|(file, text)| (file.0, &**text)).collect();
    assert!(dropped(&first_week(), &files, "2027-01-05", &[]).is_new);
}

#[test]
fn an_order_that_was_entered_here_is_not_counted_twice() {
    let mut open = first_week();
    let order = |item: &str| OpenOrder {
        item: item.into(),
        units: Some(9.0),
        due: "2027-01-15".into(),
        ..OpenOrder::default()
    };
    Arc::make_mut(&mut open.plant).open_orders.extend(["Seal", "Case"].map(order));
    let next =
        dropped(&open, &[("purchase orders.csv", "PO,Part,Due,Qty\n8,Seal,2027-01-16,9")], "2027-01-05", &[]);
    assert_eq!(open_questions(&next), ["placed"]);
    let orders = &after(next).plant.open_orders;
    assert_eq!(
        orders.iter().map(|order| (&*order.item, order.reference.as_deref())).collect::<Vec<_>>(),
        [("Case", None), ("Seal", Some("8"))]
    );
}

#[test]
fn each_placed_order_counts_once_and_gives_the_curves_back_its_cost() {
    let mut open = first_week();
    let order = |units: f64, due: &str, reference: &str| OpenOrder {
        item: "Seal".into(),
        units: Some(units),
        due: due.into(),
        supplier: Some("Acme".into()),
        reference: Some(reference.into()),
        unit_cost: Some(3.0),
        placed_on: Some("2027-01-05".into()),
        ..OpenOrder::default()
    };
    let plant = Arc::make_mut(&mut open.plant);
    plant.open_orders.extend([
        order(1.0, "2027-01-08", "come"),
        order(2.0, "2027-01-15", "same"),
        order(3.0, "2027-01-15", "unknown"),
        order(4.0, "2027-01-15", "renumbered"),
    ]);
    plant.offers[1].lead_days = Some(7.0);
    plant.set(Cell::at(Table::Offers, 1, "locked_units"), Value::ByPeriod(&[None, Some(5.0), Some(6.0)]));
    open.goals.cost = crate::fuzzy::Curve::through(&[(100.0, 1.0), (200.0, 0.0)]);
    let files = [
        ("forecast.csv", "Item,2027-01-11,2027-01-18,2027-01-25\nPump,10,10,10"),
        ("stock.csv", "Item,On hand\nSeal,131\nCase,5"),
        ("purchase orders.csv", "PO,Part,Due,Qty\nsame,Seal,2027-01-16,2\n4501,Seal,2027-01-18,4"),
    ];
    let next = dropped(&open, &files, "2027-01-11", &[]);
    assert!(["delivered", "placed"].iter().all(|topic| open_questions(&next).contains(topic)));
    let next = after(next);
    let references: Vec<_> =
        next.plant.open_orders.iter().filter_map(|order| order.reference.as_deref()).collect();
    assert_eq!(references, ["same", "unknown", "4501"]);
    assert_eq!(next.goals.cost.best(), 130.0);
    assert_eq!(
        next.plant.get(Cell::at(Table::Offers, 1, "locked_units")),
        Value::ByPeriod(&[None, Some(6.0), None])
    );
}
