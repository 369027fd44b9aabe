//! What trials with planners' files have found.

use super::workbooks::book;
use super::{ORDER, base, check, choices, preview, previewed, told};
use crate::formats::json;
use crate::import::{Choices, File, Target};
use crate::scenario::{Cell, Table};
use serde_json::{Value as Json, json};

const BOM: (&str, &str) = ("BOM", "Parent|Component|Qty/Pump|Seal|2");
const PRICES: (&str, &str) = ("Prices", "Part|Supplier|Price/Seal|Acme|3");
const FORECAST: (&str, &str) = ("Forecast", "Item|2027-01-04|2027-01-11/Pump|10|20");

fn file(sheets: &[(&str, &str)], answers: &[(&str, &str)]) -> (Json, String) {
    let read = previewed(Target::NewPlant, &book(sheets), answers);
    let Ok(outcome) = &read.outcome else { panic!("{:?}", told(&read)) };
    (serde_json::from_str(&json::compact(&outcome.scenario)).unwrap(), told(&read).1)
}

#[test]
fn a_suppliers_other_spelling_and_a_quoted_cell_over_two_lines_are_read() {
    check(
        Table::Offers,
        &[
            (
                "Part,Vendor,Price\nFrame,Birch Ltd,8",
                "Frame from Birch: Unit cost 8 $",
                "Is “Birch Ltd” the same as “Birch”?",
            ),
            (
                "Part,Vendor,Price,Note\nFrame,Birch,8,\"ask Kim\nred, green, blue, black\"",
                "Frame from Birch: Unit cost 8 $",
                "",
            ),
        ],
    );
}

#[test]
fn two_lists_with_no_header_are_read_by_their_cells() {
    let files = [
        File { name: "Parts list", bytes: b"Gear\t2\nFrame\t1" },
        File { name: "Price list", bytes: b"Alder\tGear\t4\nBirch\tFrame\t9.5" },
    ];
    let plant = preview(&base(), &files, &choices(Target::NewPlant, &ORDER)).outcome.unwrap().scenario.plant;
    assert_eq!(
        (plant.components[0].per_product, &*plant.offers[1].supplier, plant.offers[1].unit_cost),
        (Some(2.0), "Birch", Some(9.5))
    );
}

#[test]
fn the_same_week_of_two_years_is_two_periods() {
    let orders = ("Demand", "Item|Year|Week|Qty/Pump|2027|2|5/Pump|2028|2|7");
    let demand = file(&[orders, BOM, PRICES], &[]).0["products"][0]["demand"].clone();
    assert_eq!((&demand[0], &demand[52]), (&json!(5), &json!(7)));
}

#[test]
fn a_stock_below_zero_is_owed_or_none() {
    let sheets = [FORECAST, BOM, PRICES, ("Stock", "Item|On hand/Pump|-3")];
    let (plant, said) = file(&sheets, &[]);
    assert!(said.contains("Are these units owed"), "{said}");
    assert_eq!(plant["products"][0], json!({"name": "Pump", "demand": [10, 20], "on_hand": 0}));
    assert_eq!(file(&sheets, &[("negative-stock", "owed")]).0["products"][0]["demand"], json!([13, 20]));
}

#[test]
fn a_remembered_column_that_no_longer_fits_is_named() {
    let remembered = include_str!("../../../tests/frozen/columns-v1.json").into();
    let list = [File { name: "list", bytes: b"Part,Vendor,EK,Price\nGear,Alder,Kim,5" }];
    let (changes, said) = told(&preview(&base(), &list, &Choices { remembered, ..Choices::default() }));
    assert!(
        changes == "Gear from Alder: Unit cost 5 $" && said.contains("You once said that “EK” is Unit cost"),
        "{changes} {said}"
    );
}

#[test]
fn an_item_master_with_prices_links_its_bills_and_routings_by_their_numbers() {
    let sheets = [
        FORECAST,
        (
            "Items",
            "No.|Inventory|Safety Stock Quantity|Production BOM No.|Routing No.|Unit Cost|Vendor No./Pump|6|0|B-1|R-1|90|/Seal|40|20|||3|V1",
        ),
        ("Production BOM Lines", "Production BOM No.|No.|Quantity per/B-1|Seal|2"),
        (
            "Routing Lines",
            "Routing No.|Operation No.|No.|Run Time|Run Time Unit/R-1|10|Bench|45|MINUTES/R-1|20|Rig|15|MINUTES",
        ),
        ("Work Centers", "No.|Capacity|Unit/Bench|16|H/Rig|8|H"),
    ];
    let (plant, said) = file(&sheets, &[]);
    assert_eq!(plant["bill"], json!([{"product": "Pump", "component": "Seal", "units": 2}]));
    assert_eq!(plant["offers"], json!([{"component": "Seal", "supplier": "V1", "unit_cost": 3}]));
    assert_eq!(plant["builds"], json!([{"product": "Pump", "assembler": "Bench", "time_per_unit": 0.75}]));
    assert_eq!(plant["steps"], json!([{"item": "Pump", "machine": "Rig", "time_per_unit": 0.25}]));
    assert_eq!(
        (&plant["components"][0]["min_stock"], &plant["machines"][0]["capacity"]),
        (&json!(20), &json!(80))
    );
    assert!(said.contains("This capacity is little for a whole period"), "{said}");
}

#[test]
fn holidays_cut_a_capacity_by_their_share_of_the_working_days() {
    let sheets = [
        FORECAST,
        BOM,
        PRICES,
        ("Assemblers", "Assembler|Capacity/Bench|50"),
        ("Holidays", "From|To/2027-01-08|2027-01-12"),
    ];
    let plant = previewed(Target::NewPlant, &book(&sheets), &[]).outcome.unwrap().scenario.plant;
    assert_eq!(plant.shown(Cell::at(Table::Assemblers, 0, "capacity")), "40; 30");
}

#[test]
fn a_number_of_periods_past_all_limits_is_refused() {
    let order = ("Order", "Field|Value/Periods|1e15/Length of a period|7");
    let sheets = [order, ("Products", "Name|Demand/Pump|5"), BOM, PRICES];
    let (result, _) = told(&previewed(Target::NewPlant, &book(&sheets), &[]));
    assert!(result.contains("from 1 to 120"), "{result}");
}
