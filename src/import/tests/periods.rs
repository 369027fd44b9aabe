//! Single tables into a calendar of four weeks from Monday 2027-03-01, which is week 9 of its year.

use super::{Case, base, check_in, imported, previewed, told};
use crate::formats::json;
use crate::formats::tests::Outcomes;
use crate::import::{DOUBTS, Target, Weight};
use crate::scenario::{Cell, Scenario, Table};
use crate::testing::garbled;

const PLANT: &str = r#"{
    "format": 1, "calendar": {"periods": 4, "period_days": 7, "start_date": "2027-03-01"},
    "products": [{"name": "ST-12", "demand": 9}, {"name": "P-2", "demand": 0}],
    "components": [{"name": "Gear"}, {"name": "Seal", "bought_ready": true}],
    "bill": [{"product": "ST-12", "component": "Gear", "units": 1}, {"product": "ST-12", "component": "Seal", "units": 2}],
    "offers": [{"component": "Gear", "supplier": "Alder", "unit_cost": 8}, {"component": "Gear", "supplier": "Yard", "material": "recycled", "unit_cost": 5}],
    "machines": [{"name": "Lathe", "capacity": 40, "capacity_unit": "hours"}],
    "routes": [{"component": "Gear", "machine": "Lathe"}],
    "assemblers": [{"name": "Bench"}],
    "cores": [{"name": "Old"}], "recoveries": [{"core": "Old", "component": "Gear", "units": 0.5}]
}"#;

fn four_weeks() -> Scenario {
    json::read(PLANT).unwrap()
}

fn check(table: Table, cases: &[Case]) {
    check_in(&four_weeks(), table, &[], cases);
}

const GRIDS: [Case; 19] = [
    ("Week,ST-12\n46447,1\n46454,NaN", "ST-12: Demand 1; 0; 9; 9", ""),
    ("Weekly forecast\nItem,W1,W2\nST-12,40000,45000", "ST-12: Demand 40000; 45000; 9; 9", ""),
    ("Item,W1,W2\nST-12,1,1\nP-2,1,2", "ST-12: Demand 1; 1; 9; 9; P-2: Demand 1; 2; 0; 0", ""),
    ("Item\t1-Mar\t8-Mar\t15-Mar\nst-12\t1\t\t3", "ST-12: Demand 1; 0; 3; 9", ""),
    ("Item,3/1/27,3/8/27,3/15/27\nST-12,\"1,200\",2,3", "ST-12: Demand 1200; 2; 3; 9", ""),
    ("Item,46447,46454\nST-12,1,2", "ST-12: Demand 1; 2; 9; 9", ""),
    ("Item,Week 1,Week 2\nST-12,1,2", "ST-12: Demand 1; 2; 9; 9", "counted from the calendar’s start"),
    ("Item,Week 10,Week 11\nST-12,1,2", "ST-12: Demand 9; 1; 2; 9", "those of the year"),
    (
        "Item,2027-W08,2027-W09\nST-12,1,2",
        "ST-12: Demand 2; 9; 9; 9",
        "outside the calendar is left out: row 2",
    ),
    ("Week ending,7.3.2027,14.3.2027\nST-12,1,2", "ST-12: Demand 1; 2; 9; 9", ""),
    ("Item,1,2\nP-2,1,2\nTotal,1,2", "P-2: Demand 1; 2; 0; 0", "row 3 “Total 1 2”"),
    (
        "Week,ST-12,P-2,Total\n1,5,6,11\n2,,7,7\nTotal,5,13,18",
        "ST-12: Demand 5; 0; 9; 9; P-2: Demand 6; 7; 0; 0",
        "“Total” is not used",
    ),
    ("Product,On hand,W1,W2\nST-12,4,3,8", "ST-12: Demand 3; 8; 9; 9; ST-12: On hand 4 products", ""),
    (
        "Item,Row,W1,W2\nST-12,Forecast,1,2\n,Closing stock,7,7",
        "ST-12: Demand 1; 2; 9; 9",
        "Left out as “Closing stock”: row 3",
    ),
    (
        "Item,Region,W1,W2\nST-12,North,1,2\nST-12,South,3,4",
        "ST-12: Demand 4; 6; 9; 9",
        "Added to an earlier row",
    ),
    ("Forecast in thousands\nItem,W1,W2\nST-12,1.5,2", "ST-12: Demand 1500; 2000; 9; 9", ""),
    ("Forecast (EUR)\nItem,W1,W2\nST-12,1,2", "refused: how “Forecast (EUR)” applies", ""),
    ("Item,W1,W1,W2\nST-12,1,2,3", "refused: two columns for “W1”", ""),
    ("Item,W1,W2\nFan,1,2", "refused: row 2: There is no product named “Fan”", ""),
];

const ORDERS: [Case; 8] = [
    (
        "Item,Customer,Due,Qty\nST-12,Total,2027-03-02,4\nST-12,B,2027-03-07,1\nST-12,B,2027-03-22,2",
        "ST-12: Demand 5; 0; 0; 2",
        "“Customer” is not used",
    ),
    (
        "Item,Order date,Due date,Ordered,Shipped\nST-12,2027-01-05,2027-03-09,10,4",
        "ST-12: Demand 0; 6; 0; 0",
        "taken off: row 2",
    ),
    ("Item,Due,Ordered,Shipped,Open\nST-12,2027-03-09,10,4,6", "ST-12: Demand 0; 6; 0; 0", ""),
    (
        "Item,Due,Qty,Status\nST-12,2027-03-02,4,Open\nST-12,2027-03-02,5,Cancelled",
        "ST-12: Demand 4; 0; 0; 0",
        "as “Cancelled”: row 3",
    ),
    (
        "Item,Due,Qty\nST-12,2027-03-02,4\nST-12,2027-03-09,n/a",
        "ST-12: Demand 4; 0; 0; 0",
        "no quantity: row 3",
    ),
    ("Item,Order date,Qty\nST-12,2027-03-02,4", "refused: “Order date” may not be when", ""),
    (
        "Item,Requested date,Confirmed date,Qty\nST-12,2027-03-02,2027-03-09,4",
        "refused: is a second one for Date",
        "",
    ),
    (
        "Item,Due,Qty\nST-12,2027-03-02,4\nST-12,2027-03-03,4\nP-2,tbc,5",
        "refused: row 4 “P-2”: “tbc”. No date says",
        "",
    ),
];

#[test]
fn demand_is_read_from_grids_and_from_orders() {
    check(Table::Products, &GRIDS);
    check(Table::Products, &ORDERS);
}

#[test]
fn each_doubt_stops_the_import_until_it_is_answered() {
    let doubts = [
        (
            Table::Products,
            "Item,Due,Qty\nST-12,3/4/2027,4",
            "dates",
            [("month-first", "ST-12: Demand 4; 0; 0; 0"), ("day-first", "ST-12: Demand 0; 0; 0; 0")],
        ),
        (
            Table::Products,
            "Item,Past due,W1,W2\nST-12,4,1,2",
            "overdue",
            [("first", "ST-12: Demand 5; 2; 9; 9"), ("skip", "ST-12: Demand 1; 2; 9; 9")],
        ),
        (
            Table::Products,
            "Item,Mar-27,Apr-27\nST-12,310,0",
            "spread",
            [("evenly", "ST-12: Demand 70; 70; 70; 70"), ("first", "ST-12: Demand 310; 0; 0; 0")],
        ),
        (
            Table::Products,
            "Item,Week,Qty\nST-12,2,1\nST-12,9,5",
            "weeks",
            [("calendar", "ST-12: Demand 0; 1; 0; 0"), ("year", "refused: before the calendar’s start")],
        ),
        (
            Table::Machines,
            "Machine,W1,W2\nLathe,8,",
            "blank-capacity",
            [("closed", "Lathe: Capacity 8; 0; 40; 40"), ("unlimited", "Lathe: Capacity 8; –; 40; 40")],
        ),
    ];
    for (table, list, topic, answers) in doubts {
        let unanswered = imported(&four_weeks(), Target::Table(table), list.as_bytes(), &[]);
        let is_asked =
            unanswered.questions.iter().any(|asked| asked.topic == topic && asked.weight > Weight::Setting);
        assert!(is_asked && unanswered.outcome.is_err(), "{topic}: {:?}", told(&unanswered));
        for (answer, right) in answers {
            check_in(&four_weeks(), table, &[(topic, answer)], &[(list, right, "")]);
        }
    }
}

#[test]
fn open_orders_returns_capacities_and_prices_go_to_their_tables() {
    check(
        Table::Components,
        &[
            ("Part,Qty,ETA\nGear,4,2027-03-09", "Gear: Receipts 0; 4; 0; 0", ""),
            ("Part,Condition,Qty,ETA\nGear,Used,4,2027-03-09", "Gear: Recycled receipts 0; 4; 0; 0", ""),
            (
                "Part,Vendor,Qty,ETA\nGear,Yard,4,2027-03-09",
                "Gear: Recycled receipts 0; 4; 0; 0",
                "as recycled",
            ),
            (
                "Part,On hand,Count date\nGear,4,2027-03-09\nP-2,7,2027-03-09",
                "Gear: On hand 4 units; P-2: On hand 7 products",
                "",
            ),
            ("Part,Recycled material on hand\nGear,4", "Gear: Recycled material on hand 4 units", ""),
        ],
    );
    check(Table::Cores, &[("RMA,Core,Expected,Qty\n77,Old,09.03.2027,4", "Old: Returns 0; 4; 0; 0", "")]);
    check(
        Table::Machines,
        &[
            (
                "Machine,Date,Capacity (min)\nLathe,2027-03-01,480\nLathe,2027-03-02,480",
                "Lathe: Capacity 16; 40; 40; 40",
                "",
            ),
            (
                "Resource,W1,W2\nLathe,30,holiday\nBench,5,6",
                "Lathe: Capacity 30; 0; 40; 40; Bench: Capacity 5; 6; –; –",
                "no limit for: “Bench”",
            ),
            ("Hours\nResource,W1,W2\nBench,5,6", "", "how long a product takes"),
        ],
    );
    check(
        Table::Offers,
        &[
            ("Part,Supplier,W1,W2\nGear,Alder,7,6", "Gear from Alder: Unit cost 7; 6; 8; 8", ""),
            (
                "Part,Supplier,Date,Price\nGear,Alder,2026-03-01,7",
                "Gear from Alder: Unit cost 7 $",
                "“Date” is not used",
            ),
        ],
    );
}

#[test]
fn cells_that_are_pasted_into_a_grid_give_its_field() {
    let list = "Item,W1,W2\nP-2,1,2\nGear,3,4";
    let changes = "Gear: Minimum stock 3; 4; –; –; P-2: Minimum stock 1; 2; –; –";
    check_in(&four_weeks(), Table::Products, &[("field", "min_stock")], &[(list, changes, "")]);
}

#[test]
fn a_long_forecast_lengthens_the_calendar_if_that_is_wanted() {
    let mut open = four_weeks();
    let lists =
        [("Machine,W1,W2,W3,W4\nLathe,1,2,3,4", Table::Machines), ("Core,W3,W4\nOld,5,6", Table::Cores)];
    for (list, table) in lists {
        open = imported(&open, Target::Table(table), list.as_bytes(), &[]).outcome.unwrap().scenario;
    }
    let read = |answers: &[(&str, &str)]| {
        let list = b"Item,2027-03-22,2027-03-29\nP-2,7,8";
        let plant = imported(&open, Target::Table(Table::Products), list, answers)
            .outcome
            .unwrap()
            .scenario
            .validate()
            .unwrap();
        let cells =
            [(Table::Products, 1, "demand"), (Table::Machines, 0, "capacity"), (Table::Cores, 0, "returns")];
        cells.map(|(table, row, key)| plant.plant.shown(Cell::at(table, row, key)))
    };
    let (kept, longer) =
        (["0; 0; 0; 7", "1; 2; 3; 4", "0; 0; 5; 6"], ["0; 0; 0; 7; 8", "1; 2; 3; 4; 4", "0; 0; 5; 6; 0"]);
    assert_eq!(read(&[]), kept);
    assert_eq!(read(&[("value//periods", "5")]), longer);
    assert_eq!(read(&[("field", "demand")]), longer);
    assert_eq!(read(&[("field", "demand"), ("value//periods", "4")]), kept);
}

#[test]
fn a_product_that_a_new_forecast_lacks_keeps_its_demand_or_loses_it() {
    let list = "Item,W1,W2\nP-2,1,2";
    check(Table::Products, &[(list, "P-2: Demand 1; 2; 0; 0", "kept as before for “ST-12”")]);
    check_in(
        &four_weeks(),
        Table::Products,
        &[("other rows", "remove")],
        &[(list, "ST-12: Demand 0 products; P-2: Demand 1; 2; 0; 0", "cleared")],
    );
}

const BILLS: [Case; 8] = [
    (
        "Level,Item,Qty\n0,P-2,\n.1,Kit,2\n..2,Seal,3\n0,ST-12,1\n.1,Kit,1\n..2,Seal,3",
        "Kit: ; Kit in P-2: Parts in a product 2 units; Seal in Kit: Parts in a product 3 units; Kit in ST-12: Parts in a product 1 units",
        "",
    ),
    (
        "Bill for P-2\nLevel,Item,Qty\n1,Kit,2\n2,Seal,3\n1,Gear,1",
        "Kit: ; Kit in P-2: Parts in a product 2 units; Seal in Kit: Parts in a product 3 units; Gear in P-2: Parts in a product 1 units",
        "Product is “P-2”",
    ),
    (
        "Parent,Item,Qty\nP-2,Gear,2\n,Seal,1\n,Gear,1",
        "Gear in P-2: Parts in a product 3 units; Seal in P-2: Parts in a product 1 units",
        "same item: row 4",
    ),
    ("Part\tST-12\tP-2\nGear\t2\t-\nSeal\t2\t0", "Gear in ST-12: Parts in a product 2 units", ""),
    ("Product,Gear,Seal\nP-2,,3", "Seal in P-2: Parts in a product 3 units", ""),
    ("Product,Gear,Seal\nP-2,x,3", "refused: “x” is not a number", ""),
    (
        "Parent,Child,Qty\nP-2,Kit,2\nKit,Seal,3",
        "Kit: ; Kit in P-2: Parts in a product 2 units; Seal in Kit: Parts in a product 3 units",
        "",
    ),
    ("Parent,Child,Qty\nP-2,Kit,2\nKit,Box,3\nBox,Kit,1", "refused: is part of itself", ""),
];

#[test]
fn bills_and_recoveries_are_read_from_lists_and_matrices() {
    check(Table::Bill, &BILLS);
    check(
        Table::Recoveries,
        &[
            (
                "Part,Qty per core,Recovery rate\nSeal,3,80%",
                "Seal in Old: Good units a core 2.4 units",
                "Core is “Old” in every row",
            ),
            ("Part,Old\nSeal,80%", "Seal in Old: Good units a core 1.6 units", ""),
            ("Core,Part,Yield\nOld,Seal,1.5", "Seal in Old: Good units a core 1.5 units", ""),
            ("Core,Part,Yield\nOld,Seal,0.8", "refused: or the share of its parts", ""),
        ],
    );
}

#[test]
fn a_forecast_makes_a_calendar_of_a_single_order() {
    let calendar = |list: &str, answers: &[(&str, &str)]| {
        let preview = previewed(Target::Table(Table::Products), list.as_bytes(), answers);
        let Ok(outcome) = preview.outcome else { return told(&preview).0 };
        let plant = outcome.scenario.validate().unwrap();
        assert_eq!(plant.plant.bill.len(), 2 * plant.plant.products.len());
        let demand = plant.plant.shown(Cell::at(Table::Products, 0, "demand"));
        format!(
            "{} days from {}: {demand}",
            plant.plant.order.period_days.unwrap(),
            plant.plant.order.start_date
        )
    };
    let cases = [
        ("Week\tDemand\n1\t40\n2\t50", "7 days from : 40; 50"),
        ("Item,W51,W52,W1\nA,1,2,3\nB,1,1,1", "7 days from : 1; 2; 3"),
        ("Item,Nov,Dec,Jan\nA,1,2,3", "30.4 days from : 1; 2; 3"),
        ("Item,2027-01-31,2027-02-28,2027-03-31\nA,1,2,3", "30.4 days from 2027-01-01: 1; 2; 3"),
        ("Week ending,1/10/2027,1/17/2027\nA,1,2", "7 days from 2027-01-04: 1; 2"),
        ("Item,2027-01-07,2027-01-08,2027-01-11\nA,1,2,3", "1 days from 2027-01-07: 1; 2; 0; 0; 3"),
        ("Item,2027-01-04,2027-01-18,2027-02-01\nA,1,2,3", "14 days from 2027-01-04: 1; 2; 3"),
        ("Item,Due,Qty\nA,2027-01-22,1\nA,2027-01-06,2", "7 days from 2027-01-04: 2; 0; 1"),
        ("Item,4-Jan,11-Jan\nA,1,2", "refused: list: “4-Jan” has no year. Give the calendar a start date."),
        (
            "Item,1,2\nA,1,2",
            "refused: list: “1” does not say how long it is. Give the days in a period, and the start date.",
        ),
    ];
    assert_eq!(cases.map(|case| calendar(case.0, &[])), cases.map(|case| case.1));
    let answers = [("value//start_date", "2026-12-28"), ("value//periods", "4")];
    assert_eq!(calendar("Item,28-Dec,4-Jan,11-Jan\nA,1,2,3", &answers), "7 days from 2026-12-28: 1; 2; 3; 0");
    super::check(Table::Cores, &[("Item,W1,W2\nA,1,2", "refused: the scenario has no calendar", "")]);
}

#[test]
fn a_garbled_sheet_by_period_is_refused_by_place_or_gives_a_sound_scenario() {
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(4), Outcomes::default());
    let plants = [four_weeks(), base()];
    let samples = [(Table::Products, &GRIDS[..]), (Table::Products, &ORDERS), (Table::Bill, &BILLS)];
    let rounds = std::env::var("RELOT_ROUNDS").map_or(30, |rounds| rounds.parse().unwrap());
    for (table, cases) in samples.repeat(rounds) {
        for (list, ..) in cases {
            let targets = [
                Target::Table(table),
                Target::Table(Table::LISTS[rng.usize(..Table::LISTS.len())]),
                Target::Either,
            ];
            let answers = DOUBTS.map(|doubt| (doubt.topic, doubt.options[rng.usize(..2)].0));
            let bytes = garbled(&mut rng, list.as_bytes());
            let read = imported(
                &plants[rng.usize(..2)],
                targets[rng.usize(..5).saturating_sub(2)],
                &bytes,
                &answers[rng.usize(..=answers.len())..],
            );
            outcomes.count_import(read, &bytes);
        }
    }
    outcomes.expect_at_least(200, 200);
}
