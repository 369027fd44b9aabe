//! Orders as a supplier and a planning system get them.

use crate::actions::{file, run_on, scenario};
use crate::relot;
use calamine::{Data, Reader};
use serde_json::{Value as Json, json};
use std::collections::HashMap;
use std::path::Path;

pub fn cells(book: &Path, sheet: &str) -> Vec<Data> {
    let range = calamine::open_workbook_auto(book).unwrap().worksheet_range(sheet).unwrap();
    range.used_cells().map(|cell| cell.2.clone()).collect()
}

/// Of the flat CSV, each with these columns.
fn lines(scenario: &Json, columns: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("orders.csv");
    assert_eq!(run_on(scenario, "2027-01-04", &["--orders", out.to_str().unwrap()]).status, 0);
    let rows = csv::Reader::from_path(out)
        .unwrap()
        .into_deserialize::<HashMap<String, String>>()
        .map(Result::unwrap);
    rows.map(|row| columns.split(' ').map(|column| &*row[column]).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn each_fee_is_on_its_delivery() {
    let all = lines(&scenario("fee-twice.json"), "kind order_number due amount");
    assert_eq!(all[all.len() - 2..], ["fee PO-270104-01 2027-01-11 50", "fee PO-270104-01 2027-01-18 50"]);
}

#[test]
fn amounts_have_their_currencys_decimals_and_a_half_goes_up_everywhere() {
    assert_eq!(lines(&scenario("rial.json"), "amount currency"), ["124.634 OMR"]);
    assert_eq!(lines(&scenario("half-cent.json"), "amount"), ["15.08", "2.18", "40.13"]);
    let terminal = relot(&["solve", &file("half-cent.json")]).out;
    assert!(["15.08", "2.18", "40.13"].iter().all(|amount| terminal.contains(amount)), "{terminal}");
}

#[test]
fn a_planning_system_gets_codes_as_they_are_and_no_formula() {
    assert_eq!(
        lines(&scenario("part-codes.json"), "item"),
        ["00123", "12E3", "1234567890123456789", "x;'=1+1", "1-2", "MAR1"]
    );
}

#[test]
fn an_order_has_its_buyer_its_unit_its_kept_date_and_the_price_as_it_was_quoted() {
    let folder = tempfile::tempdir().unwrap();
    let [plant, prices] =
        ["plant.json", "prices.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&prices, "Part,Supplier,Price\nSeal,Alder,5483 JPY\n").unwrap();
    let run = relot(&[
        "convert",
        &file("rial.json"),
        &plant,
        "--import",
        &format!("offers={prices}"),
        "--rate",
        "JPY=0.0026",
    ]);
    assert_eq!(run.status, 0, "{}", run.err);
    let mut plant: Json = serde_json::from_slice(&std::fs::read(plant).unwrap()).unwrap();
    (plant["buyer_name"], plant["order_date"], plant["production_days"]) =
        (json!("Sur Pumps"), json!("2027-02-01"), json!(5));
    plant["components"][0]["ordered_in"] = json!("m");
    let columns = "order_number order_date due buyer quantity unit unit_price amount currency";
    assert_eq!(
        lines(&plant, columns),
        ["PO-270201-01 2027-02-01 2027-02-26 Sur Pumps 101 m 5483 553783 JPY"]
    );
}

#[test]
fn a_fee_keeps_the_currency_of_its_header() {
    let folder = tempfile::tempdir().unwrap();
    let [plant, prices] =
        ["plant.json", "prices.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&prices, "Part,Supplier,Price,Currency,Order cost (USD)\nA,Alder,10,EUR,120\n").unwrap();
    relot(&[
        "convert",
        &file("half-cent.json"),
        &plant,
        "--import",
        &format!("offers={prices}"),
        "--rate",
        "EUR=1.5",
    ]);
    let plant: Json = serde_json::from_slice(&std::fs::read(plant).unwrap()).unwrap();
    assert_eq!([&plant["offers"][0]["unit_cost"], &plant["offers"][0]["order_cost"]], [15, 120]);
}

#[test]
fn a_plans_files_have_each_lines_own_date_and_dates_as_dates() {
    let folder = tempfile::tempdir().unwrap();
    let [plant, csv, book] = ["plant.json", "plan.csv", "plan.xlsx"].map(|name| folder.path().join(name));
    let mut order = scenario("half-cent.json");
    (order["order_date"], order["offers"][0]["lead_days"]) = (json!("2027-02-01"), json!(20));
    std::fs::write(&plant, order.to_string()).unwrap();
    for out in [&csv, &book] {
        relot(&["solve", plant.to_str().unwrap(), "--out", out.to_str().unwrap()]);
    }
    let rows = csv::Reader::from_path(csv)
        .unwrap()
        .into_deserialize::<HashMap<String, String>>()
        .map(Result::unwrap);
    let dates: Vec<_> =
        rows.take(2).map(|row| format!("{} {}", row["Order by"], row["Line’s order by"])).collect();
    assert_eq!(dates, ["2027-02-11 2027-02-11", "2027-02-11 2027-03-03"]);
    assert_eq!(
        cells(&book, "Purchase orders").iter().filter(|cell| matches!(cell, Data::DateTime(_))).count(),
        12
    );
}

#[test]
fn blank_days_to_produce_are_noted_where_there_is_machining() {
    let mut order = crate::paper();
    assert!(run_on(&order, "2027-01-04", &[]).out.contains("Days to produce is blank"));
    order["production_days"] = json!(1);
    assert!(!run_on(&order, "2027-01-04", &[]).out.contains("Days to produce"));
}
