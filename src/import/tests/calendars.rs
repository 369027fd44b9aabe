//! Workbooks that follow no template, and give products, cores or a calendar.

use super::workbooks::book;
use super::{ORDER, previewed, told};
use crate::formats::json;
use crate::import::{Preview, Target, Weight};
use crate::scenario::{Cell, Table};
use serde_json::{Value as Json, json};

const PRICES: (&str, &str) = ("Info records", "Material|Supplier|Price/Housing|Alder|4/Rotor|Alder|7");
const PARTS: (&str, &str) = ("Parts", "Part|Qty/Housing|1/Rotor|2");
const FORECAST: (&str, &str) = ("Forecast", "Item|2027-W09|2027-W10/Pump|10|10/Fan|5|5");
const BOM: (&str, &str) = ("Sheet2", "Material|Component|Quantity/Pump|Housing|1/Fan|Rotor|2");

fn opened(sheets: &[(&str, &str)], answers: &[(&str, &str)]) -> Preview {
    previewed(Target::NewPlant, &book(sheets), answers)
}

fn file(sheets: &[(&str, &str)], answers: &[(&str, &str)]) -> Json {
    let preview = opened(sheets, answers);
    let Ok(outcome) = &preview.outcome else { panic!("{:?}", told(&preview)) };
    serde_json::from_str(&json::compact(&outcome.scenario.without_imports())).unwrap()
}

#[test]
fn an_erp_export_gives_a_calendar_of_weeks() {
    let orders = "Sales doc.|Item|Material|Created on|Delivery date|Order quantity|Open quantity/\
        9001|10|Pump|2027-02-01|2027-03-03|30|20/9001|20|Fan|2027-02-01|2027-03-19|10|10";
    let purchases = "Purchasing doc.|Supplier|Material|Delivery date|Still to be delivered (qty)|Net price/4501|Alder|Rotor|2027-03-10|40|7";
    let history = "Material|Supplier|Date|Qty|Price/Rotor|Alder|2026-03-10|40|6";
    let sheets = [
        ("Sales orders", orders),
        BOM,
        PRICES,
        ("Purchase orders", purchases),
        ("Purchase history", history),
    ];
    let file = file(&sheets, &[]);
    assert_eq!(
        file["calendar"],
        json!({"periods": 3, "period_days": 7, "start_date": "2027-03-01", "arrive_by_day": 0, "when_short": "late"})
    );
    assert_eq!(
        file["products"],
        json!([{"name": "Pump", "demand": [20, 0, 0]}, {"name": "Fan", "demand": [0, 0, 10]}])
    );
    assert_eq!(file["bill"][1], json!({"product": "Fan", "component": "Rotor", "units": 2}));
    let order = json!({"item": "Rotor", "units": 40, "due": "2027-03-10", "supplier": "Alder", "reference": "4501", "unit_cost": 7});
    assert_eq!((&file["open_orders"], &file["offers"][1]["unit_cost"]), (&json!([order]), &json!(7)));
    let preview = opened(&sheets, &[]);
    assert!(told(&preview).1.contains("“Purchase history” is not used"));
    let asked: Vec<&str> = preview
        .questions
        .iter()
        .filter(|asked| asked.weight > Weight::Setting)
        .map(|asked| asked.label.as_str())
        .collect();
    assert!(asked.contains(&"Start date") && !asked.contains(&"Products to make"), "{asked:?}");
    assert_eq!(
        (preview.sheets[0].columns[6].answer.as_str(), preview.sheets[0].rows[0][6].as_str()),
        ("demand", "20")
    );
}

#[test]
fn an_item_master_goes_by_the_names_that_the_other_sheets_use() {
    let sheets = [
        (
            "product.template",
            "Internal Reference|Name|Quantity On Hand/Pump|Water pump|4/Rotor|Rotor, cast|30/Housing|Housing, cast|0",
        ),
        (
            "Weekly plan",
            "Product|Week|Start|Demand|Cores returned/Pump|1|2027-03-01|50|20/Pump|2|2027-03-08|60|20",
        ),
        PRICES,
        // A slash in a header reads as "per", and here it would end the row.
        (
            "mrp.bom",
            "Product|Quantity|BoM Lines per Component|BoM Lines per Quantity/Pump|1|Housing|1/||Rotor|2",
        ),
    ];
    let file = file(&sheets, &[]);
    assert_eq!(file["calendar"]["start_date"], "2027-03-01");
    assert_eq!(
        file["products"],
        json!([{"name": "Pump", "demand": [50, 60], "on_hand": 4, "description": "Water pump"}])
    );
    assert_eq!(
        file["components"][0],
        json!({"name": "Rotor", "on_hand": 30, "bought_ready": true, "description": "Rotor, cast"})
    );
    assert_eq!(file["bill"][1], json!({"product": "Pump", "component": "Rotor", "units": 2}));
}

#[test]
fn numbered_weeks_and_matrices_give_a_calendar_with_no_dates() {
    let sheets = [
        ("Demand", "Product|CW 9|CW 10|CW 11/Pump|5|6|7/Fan|1|2|3"),
        ("Bill of materials", "Part no|Pump|Fan|Weight/Housing|1||2.5/Rotor|2|1|1"),
        PRICES,
        ("Returns", "Core|Week|Qty/Old pump|10|5"),
        ("Teardown", "Part|Old pump/Rotor|80%"),
        ("Cores", "Core type|In stock|Teardown cost/Old pump|4|3"),
        ("Capacity", "Line|9|10|11/Assembly line|30|0|30"),
        ("Products", "Model|On hand|List price/Pump|3|99"),
    ];
    let file = file(&sheets, &[]);
    assert_eq!(
        file["calendar"],
        json!({"periods": 3, "period_days": 7, "arrive_by_day": 0, "when_short": "late"})
    );
    assert_eq!(file["products"][0], json!({"name": "Pump", "demand": [5, 6, 7], "on_hand": 3}));
    assert_eq!(
        file["cores"],
        json!([{"name": "Old pump", "on_hand": 4, "returns": [0, 5, 0], "unit_cost": 3}])
    );
    assert_eq!(file["recoveries"], json!([{"core": "Old pump", "component": "Rotor", "units": 1.6}]));
    assert_eq!(file["assemblers"], json!([{"name": "Assembly line", "capacity": [30, 0, 30]}]));
    assert_eq!(file["bill"].as_array().unwrap().len(), 3);
}

#[test]
fn a_routing_gives_routes_and_builds_with_times_in_the_unit_of_the_capacity() {
    let sheets = [
        ("Plan 2027", "SKU|Jan 2027|Feb 2027|Mar 2027/Pump|10|20|30"),
        PARTS,
        PRICES,
        ("Machines", "Work centre|Hours per month/Lathe|160"),
        ("Routes", "Part|Work centre|Cycle time (min)/Rotor|Lathe|6/Pump|Bench|10"),
    ];
    let file = file(&sheets, &[]);
    assert_eq!(file["machines"][0], json!({"name": "Lathe", "capacity": 160, "capacity_unit": "hours"}));
    assert_eq!(file["builds"], json!([{"product": "Pump", "assembler": "Bench", "time_per_unit": 10}]));
    assert_eq!(file["routes"], json!([{"component": "Rotor", "machine": "Lathe", "time_per_unit": 0.1}]));
    assert_eq!(file["bill"][1], json!({"product": "Pump", "component": "Rotor", "units": 2}));
}

#[test]
fn a_calendar_that_is_made_from_months_follows_them() {
    let forecast = ("Plan", "SKU|Jan 2027|Feb 2027|Mar 2027/Pump|10|20|30");
    let orders = ("Work orders", "Item|Due|Qty/Pump|2027-02-01|5/Pump|2027-02-10|7/Pump|2027-03-01|1");
    let read = |answers: &[(&str, &str)]| {
        let preview = opened(&[forecast, PARTS, PRICES, orders], answers);
        let (said, plant) = (told(&preview).1, preview.outcome.unwrap().scenario.plant);
        let receipts = plant.shown(Cell::at(Table::Products, 0, "in_progress"));
        ([0, 1, 2].map(|period| plant.period_name(period)).join(" "), receipts, said)
    };
    let (periods, receipts, said) = read(&[]);
    assert_eq!((&*periods, &*receipts), ("1 (2027-01-01) 2 (2027-02-01) 3 (2027-03-01)", "0; 5; 8"));
    for phrase in ["3 periods of a calendar month", "there on its first day", "what is late or short"] {
        assert!(said.contains(phrase), "{said}");
    }
    let (periods, receipts, _) = read(&[("value//start_date", "2027-01-10")]);
    assert_eq!((&*periods, &*receipts), ("1 (2027-01-10) 2 (2027-02-10) 3 (2027-03-10)", "0; 12; 1"));

    let undated = file(&[("Plan", "SKU|Jan|Feb/Pump|10|20"), PARTS, PRICES], &[]);
    assert_eq!(undated["calendar"]["months"], Json::Null);
}

#[test]
fn answers_overrule_what_a_new_calendar_gets() {
    let answers = [("value//arrive_by_day", "2"), ("value//when_short", "no_plan")];
    let calendar = &file(&[FORECAST, BOM, PRICES], &answers)["calendar"];
    assert_eq!((&calendar["arrive_by_day"], &calendar["when_short"]), (&json!(2), &json!("no_plan")));
    assert!(!told(&opened(&[FORECAST, BOM, PRICES], &answers)).1.contains("changes that"));
}

#[test]
fn a_bill_may_have_a_sheet_for_each_product_and_assembly_a_time() {
    let sheets = [
        FORECAST,
        ("BOM Pump", "Part|Qty/Housing|1"),
        ("BOM Fan", "Part|Qty/Rotor|3"),
        PRICES,
        ("Assembly", "Product|Line|Assembly time (min)/Pump|Cell A|30/Fan|Cell A|45"),
        ("Capacity", "Resource|Week|Hours/Cell A|2027-03-01|20/Cell A|2027-03-08|16"),
    ];
    let file = file(&sheets, &[]);
    assert_eq!(file["bill"][1], json!({"product": "Fan", "component": "Rotor", "units": 3}));
    assert_eq!(file["assemblers"], json!([{"name": "Cell A", "capacity": [20, 16]}]));
    assert_eq!(file["builds"][1], json!({"product": "Fan", "assembler": "Cell A", "time_per_unit": 0.75}));
}

#[test]
fn a_forecast_beside_orders_and_a_parts_list_for_several_products_are_asked_about() {
    let sheets = [FORECAST, ("Customer orders", "Item|Qty|Due/Pump|14|2027-03-02"), BOM, PRICES];
    assert!(told(&opened(&sheets, &[])).0.contains("both give “Pump” a value in period 1"));
    assert_eq!(file(&sheets, &[("overlap", "larger")])["products"][0]["demand"], json!([14, 10]));
    assert_eq!(file(&sheets, &[("overlap", "add")])["products"][0]["demand"], json!([24, 10]));

    let sheets = [FORECAST, PARTS, PRICES];
    assert!(told(&opened(&sheets, &[])).0.contains("“Pump” and “Fan”. The parts list does not say"));
    for (answer, lines) in [("every", 4), ("first", 2)] {
        assert_eq!(file(&sheets, &[("parts-list", answer)])["bill"].as_array().unwrap().len(), lines);
    }
    let misnamed = [FORECAST, ("BOM", "Parent|Part|Qty/100|Housing|1"), PRICES];
    assert!(told(&opened(&misnamed, &[])).0.contains("none of the products in demand"));
}

#[test]
fn a_single_order_stays_one_whatever_dated_sheets_lie_beside_it() {
    let plain = file(&[PARTS, PRICES], &ORDER);
    assert_eq!((&plain["demand"], &plain["components"][1]["per_product"]), (&json!(10), &json!(2)));
    let others = [
        FORECAST,
        ("Sales order", "Product|Qty|Due date/Pump|50|2027-03-02"),
        ("Usage", "Part|Jan|Feb|Mar/Rotor|3|4|5"),
        ("Capacity", "Line|W1|W2/Bench|3|4"),
    ];
    for other in others {
        assert_eq!(file(&[PARTS, PRICES, other], &ORDER), plain, "{}", other.0);
        assert!(
            told(&opened(&[PARTS, PRICES, other], &ORDER)).1.contains(&format!("“{}” is not used", other.0))
        );
    }
    assert_eq!(file(&[("BOM", "Parent|Part|Qty/Pump|Housing|1/Pump|Rotor|2"), PRICES], &ORDER), plain);
    assert!(
        file(
            &[FORECAST, PARTS, PRICES],
            &[&ORDER[..], &[("table/forecast", "demand"), ("parts-list", "every")]].concat()
        )["calendar"]
            .is_object()
    );
}

#[test]
fn one_order_may_have_several_products() {
    let file = file(&[("Demand", "Product|Qty/Pump|10/Fan|4"), BOM, PRICES], &ORDER[1..]);
    assert_eq!(file["products"], json!([{"name": "Pump", "demand": 10}, {"name": "Fan", "demand": 4}]));
    assert_eq!((&file["due_days"], &file["calendar"]), (&json!(5), &Json::Null));
}
