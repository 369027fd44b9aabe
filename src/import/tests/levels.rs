//! Steps, substitutes, open orders and the fields of time, levels and lots, into a made-up pump shop.

use super::workbooks::book;
use super::{Case, ORDER, check_in, imported, previewed, told};
use crate::formats::tests::LEVELS;
use crate::formats::{json, workbook};
use crate::import::{Preview, Target};
use crate::scenario::{Plant, Scenario, Table};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use std::sync::Arc;

fn shop() -> Scenario {
    json::read(LEVELS).unwrap()
}

fn check(table: Table, cases: &[Case]) {
    check_in(&shop(), table, &[], cases);
}

fn plant_of(preview: Preview) -> Arc<Plant> {
    preview.outcome.unwrap().scenario.plant
}

#[test]
fn a_step_updates_the_next_one_of_its_item_on_its_machine() {
    check(
        Table::Steps,
        &[
            ("Item,Machine,Time a unit\nRotor,Washer,0.2\nRotor,Washer,0.2", "", ""),
            ("item,machine,days\nrotor,washer,\nRotor,Washer,2", "Rotor: Duration 2 days", ""),
            (
                "Item,Machine,Time a unit (min)\nPump,Lathe,30",
                "Pump: Machine Lathe · Time a unit 0.5",
                "beside other steps",
            ),
            ("Item,Share of units (%),Only after\nOld drive,25,", "Old drive: Share of units 25%", ""),
            ("Item,Machine\nFan,Lathe", "refused: There is no component, product or core named “Fan”", ""),
        ],
    );
}

#[test]
fn an_items_steps_take_the_order_of_the_list() {
    let list = b"Item,Machine\nRotor,Washer\nRotor,Lathe\nRotor,\nRotor,Washer";
    let read = |answers| {
        let plant = plant_of(imported(&shop(), Target::Table(Table::Steps), list, answers));
        let steps = plant
            .steps
            .iter()
            .map(|step| format!("{} {} {}", step.item, step.machine.as_deref().unwrap_or("-"), step.days()));
        steps.collect::<Vec<_>>().join(", ")
    };
    assert_eq!(
        read(&[]),
        "Rotor Washer 0, Old pump - 0, Rotor Lathe 0, Rotor - 3, Pump Washer 0, Rotor Washer 0"
    );
    assert_eq!(read(&[("other rows", "remove")]), "Rotor Washer 0, Rotor Lathe 0, Rotor - 3, Rotor Washer 0");
}

#[test]
fn an_open_order_is_known_by_its_date_or_else_by_its_reference() {
    check(
        Table::OpenOrders,
        &[
            ("item,units,due\nOld pump,1,2027-01-11\nOld pump,1,2027-01-11", "", ""),
            (
                "Item,Good units,Due,Reference\nSeal,4,2027-01-11,00417",
                "Seal (00417): Good units 4 units",
                "",
            ),
            (
                "Item,Good units,Due,Reference\nSeal,10,1.3.2027,00417\nSeal,10,15.2.2027,00417",
                "Seal (00417): Due 2027-03-01",
                "",
            ),
            (
                "Item,Qty,Due date\nSeal,3,1/25/2027",
                "Seal (open order): Good units 3 units · Due 2027-01-25",
                "beside other open orders",
            ),
            ("Item,Good units,Due\nPump,3,1/2/2027", "refused: could be either way round", ""),
            (
                "Item,Good units,Due\nPump,3,soon",
                "refused: Must be a date such as 2027-01-04, not “soon”",
                "",
            ),
            ("Item,Good units\nPump,3", "refused: No column is assigned to Due", ""),
        ],
    );
    let list = [(
        "Item,Good units,Due\nPump,3,1/2/2027",
        "Pump (open order): Good units 3 units · Due 2027-02-01",
        "",
    )];
    check_in(&shop(), Table::OpenOrders, &[("dates", "day-first")], &list);
}

#[test]
fn a_substitute_is_known_by_its_pair() {
    check(
        Table::Substitutes,
        &[
            (
                "Component,Substitute,Parts for one\nSeal,Lip seal,2",
                "Lip seal for Seal: Parts for one 2 units",
                "",
            ),
            ("component,substitute\nLip seal,Seal", "refused: are one item, so give them one name", ""),
        ],
    );
    let list = b"Component,Substitute\nRing,Lip seal\nRotor,Ring";
    let added = imported(&shop(), Target::Table(Table::Substitutes), list, &[("unknown names", "add")]);
    assert_eq!(plant_of(added).components.len(), 5);
}

#[test]
fn a_list_may_name_rows_of_a_references_other_tables() {
    let bill = "Product,Component,Qty\nPump,Drive,1\ndrive,Lip seal,3";
    check(Table::Bill, &[(bill, "Lip seal in Drive: Parts in a product 3 units", "")]);
    check(
        Table::Builds,
        &[("Product,Assembler,Time a unit (min)\nPump,Lathe,15", "Pump on Lathe: Time a unit 0.25", "")],
    );
    check(
        Table::Offers,
        &[("Part,Supplier,Price\nOld drive,Yard,4", "Old drive from Yard: Unit cost 4 €", "")],
    );
    check(
        Table::Recoveries,
        &[("Core,Part,Qty\nOld pump,Old drive,1", "Old drive in Old pump: Good units a core 1 units", "")],
    );
}

#[test]
fn a_part_that_moves_into_a_sub_assembly_is_not_counted_twice_unsaid() {
    let bill = "Product,Component,Qty\nDrive,Rotor,1\nRotor,Seal,2";
    check(Table::Bill, &[(bill, "Seal in Rotor: Parts in a product 2 units", "removed: “Seal in Drive”.")]);
}

#[test]
fn a_calendar_keeps_its_terms_and_a_date_falls_in_its_true_month() {
    let mut shop = shop();
    let order = &mut Arc::make_mut(&mut shop.plant).order;
    (order.period_days, order.arrive_by_day, order.when_short) = (Some(30.0), None, None);
    let list = "Item,Due,Qty\nPump,2027-01-31,1\nPump,2027-03-01,2";
    check_in(&shop, Table::Products, &[], &[(list, "Pump: Demand 1; 0; 2", "")]);
}

#[test]
fn an_everyday_word_is_read_among_relots_own_headers_or_where_it_is_assigned() {
    let foreign = "Part,Work centre,Duration\nRotor,Lathe,45";
    check(
        Table::Routes,
        &[
            (
                "Component,Machine,Duration (days),Family\nRotor,Lathe,4,Chuck",
                "Rotor on Lathe: Duration 4 days",
                "",
            ),
            ("component,machine,batch_units\nRotor,Lathe,0.5", "Rotor on Lathe: Batch size 0.5 units", ""),
            (foreign, "", "“Duration” is not understood"),
        ],
    );
    let assigned = [("column/routes/duration", "days")];
    check_in(&shop(), Table::Routes, &assigned, &[(foreign, "Rotor on Lathe: Duration 45 days", "")]);
    check(
        Table::Components,
        &[
            ("Name,Description\nSeal,Nitrile", "Seal: Description Nitrile", ""),
            ("Description,On hand,Demand\nSeal,4,9", "Seal: On hand 4 units", "“Demand” is not understood"),
        ],
    );
}

#[test]
fn a_grid_is_pasted_into_the_field_that_it_was_started_in() {
    let grid = "Part,1,2,3\nLip seal,1,,2";
    for (field, change) in
        [("demand", "Lip seal: Demand as spares 1; 0; 2"), ("in_progress", "Lip seal: In progress 1; 0; 2")]
    {
        check_in(&shop(), Table::Components, &[("field", field)], &[(grid, change, "")]);
    }
}

#[test]
fn a_planners_own_workbook_gives_no_field_by_an_everyday_word() {
    let sheets = [
        ("Order", "Demand|10/Due in|5/Months|3/Holidays|14"),
        ("Parts", "Description|Qty/Housing|1"),
        ("Prices", "Part|Supplier|Price/Housing|Alder|4"),
        ("Routes", "Part|Machine|Duration|Family/Housing|Lathe|45|Castings"),
        ("Steps", "What|Who/Call Alder|Kim"),
    ];
    let plant = plant_of(previewed(Target::NewPlant, &book(&sheets), &ORDER));
    assert!(plant.is_single_order());
    assert_eq!((&*plant.components[0].name, &plant.components[0].description), ("Housing", &None));
}

/// Relot's workbook as it is read, with `edit` made to the texts of each sheet. One that starts with "@" becomes a
/// date cell.
fn edited(scenario: &Scenario, edit: impl Fn(&str, &mut Vec<Vec<String>>)) -> Preview {
    let (mut book, as_date) = (Workbook::new(), Format::new().set_num_format("m/d/yy"));
    for grid in workbook::grids(&workbook::scenario(scenario).unwrap(), Default::default()).unwrap() {
        let mut rows: Vec<Vec<String>> = grid
            .lines
            .iter()
            .map(|line| (0..grid.width()).map(|column| line.shown(column)).collect())
            .collect();
        edit(&grid.name, &mut rows);
        let page = book.add_worksheet().set_name(&grid.name).unwrap();
        for (row, texts) in (0..).zip(&rows) {
            for (column, text) in (0..).zip(texts) {
                match text.strip_prefix('@').map(|date| ExcelDateTime::parse_from_str(date).unwrap()) {
                    Some(date) => page.write_with_format(row, column, &date, &as_date).unwrap(),
                    None => page.write(row, column, text).unwrap(),
                };
            }
        }
    }
    previewed(Target::NewPlant, &book.save_to_buffer().unwrap(), &[])
}

#[test]
fn dates_may_be_typed_into_relots_workbook_as_date_cells() {
    let plant = plant_of(edited(&shop(), |sheet, rows| match sheet {
        "Orders placed" => rows[1][2] = "@2027-03-02".into(),
        "Order" => rows.extend(
            [["Holidays", "@2027-03-26"], ["", "@2027-03-29"]].map(|row| row.map(String::from).into()),
        ),
        _ => {}
    }));
    assert_eq!(plant.open_orders[0].due, "2027-03-02");
    assert_eq!(plant.order.holidays.as_deref(), Some("2027-02-08, 2027-01-01, 2027-03-26, 2027-03-29"));

    let too_long = edited(&shop(), |sheet, rows| {
        rows.extend((sheet == "Order").then(|| vec!["Holidays".into(), "2027-03-26,".repeat(100)]));
    });
    assert!(told(&too_long).0.contains("Give Holidays several lines"));
}

#[test]
fn a_users_additions_to_relots_workbook_stay_unread() {
    let preview = edited(&shop(), |sheet, rows| match sheet {
        "Components" => {
            rows.iter_mut().zip(["Demand", "7", "7"]).for_each(|(row, text)| row.push(text.into()))
        }
        "Steps" => {
            *rows = [["Item", "Who", "When"], ["Rotor", "Kim", "May"]]
                .map(|row| row.map(String::from).into())
                .into()
        }
        _ => {}
    });
    let said = told(&preview).1;
    assert!(said.contains("“Demand” is not understood") && said.contains("“Steps” is not used"), "{said}");
    assert_eq!(plant_of(preview).components, shop().plant.components);
}
