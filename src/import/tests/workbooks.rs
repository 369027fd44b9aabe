//! Whole scenarios, and workbooks that follow no template.

use super::{ORDER, base, choices, preview, previewed, told};
use crate::formats::tests::Outcomes;
use crate::formats::workbook;
use crate::import::rate_topic;
use crate::import::{File, Preview, Target};
use crate::network::Network;
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::Table;
use crate::testing::garbled;
use std::io::{Cursor, Read, Write};

fn opened(bytes: &[u8]) -> Preview {
    previewed(Target::NewPlant, bytes, &[])
}

fn refusal_of(bytes: &[u8]) -> String {
    opened(bytes).outcome.unwrap_err().0.join("\n")
}

/// Rows are set apart by "/" and cells by "|".
fn rows(text: &str) -> impl Iterator<Item = Vec<Entry>> {
    text.split('/').map(|line| line.split('|').map(Entry::text).collect())
}

pub fn book(sheets: &[(&str, &str)]) -> Vec<u8> {
    let sheet = |&(title, text): &(&str, &str)| Sheet::new(title, &[], rows(text));
    workbook::sheets(&sheets.iter().map(sheet).collect::<Vec<_>>()).unwrap()
}

/// A workbook as a planner might keep it, with one machine whose line is `machine`.
fn own_workbook(machine: [Entry; 5], offer_columns: &str) -> Vec<u8> {
    let sheet = |title: &str, text: &str| Sheet::new(title, &["Our plant, kept by hand"], rows(text));
    let mut machines =
        sheet("MACHINES", "/Machine| yield |Capacity|Setup cost|Unit cost|Disposal cost|Notes");
    machines.rows.push([&machine[..], &[Entry::whole(0.0)]].concat());
    let sheets = [
        sheet("order", "Demand|1 200/Due in (days)|20"),
        sheet("Component", "Name/007"),
        sheet("Offers", &format!("{offer_columns}/007|Yard|Recycled|12,50 €|0|1|5 %|1.000|2|0|9.000|Yes")),
        machines,
        sheet("Routes", "Machine|Component|CO2/Lathe|007|1"),
        sheet(
            "Assemblers",
            "Name|Set-up cost|Unit cost|Disposal cost|CO2 (kg)|Yield (%)|Capacity/Line|0|1|0|1|99|5000",
        ),
        sheet(
            "Goals",
            "Goal|Value|Satisfaction/cost|0|100%/cost|90000|0/CO2|0|1/CO2|9000|0/Lead time|0|1/Lead time|20|0",
        ),
    ];
    workbook::sheets(&sheets).unwrap()
}

const OFFER_COLUMNS: &str =
    "Part|Vendor|Material|Price|Order cost|CO2|Defect rate|Truck load|Time a truck|Min|Max|Committed";

#[test]
fn a_planners_own_workbook_is_understood() {
    let machine = [
        Entry::text("Lathe"),
        Entry::Share(0.95),
        Entry::whole(5000.0),
        Entry::whole(0.0),
        Entry::text("€ 2,5"),
    ];
    let scenario = opened(&own_workbook(machine, OFFER_COLUMNS)).outcome.unwrap().scenario;
    assert_eq!(scenario.plant.order.currency, "€");
    let (plant, offer) = (&scenario.plant, &scenario.plant.offers[0]);
    assert_eq!(
        (plant.order.demand(), plant.machines[0].r#yield(), plant.assemblers[0].r#yield()),
        (1200.0, 0.95, 0.99)
    );
    assert_eq!(
        (
            offer.component.as_str(),
            offer.unit_cost(),
            offer.defect_rate(),
            offer.max_units(),
            offer.committed()
        ),
        ("007", 12.5, 0.05, 9000.0, true)
    );
}

#[test]
fn a_workbooks_mistakes_are_named_by_sheet_line_and_column() {
    let machine =
        [Entry::text("Mill"), Entry::whole(95.0), Entry::whole(-1.0), Entry::Empty, Entry::whole(1.0)];
    let refusal = refusal_of(&own_workbook(machine, &OFFER_COLUMNS.replace("Committed", "Comitted")));
    let phrases = [
        "Offers, row 3: “Yes”. There is no column “Comitted”. Did you mean “Committed”?",
        "MACHINES, row 4 “Mill”, Yield: 95 has no % sign",
        "MACHINES, row 4 “Mill”, Capacity: Must be 0 or more",
        "Routes, row 3 “007 on Lathe”, Machine: There is no machine named “Lathe”.",
    ];
    phrases.iter().for_each(|phrase| assert!(refusal.contains(phrase), "{phrase} is not in\n{refusal}"));
}

#[test]
fn the_order_and_the_goals_are_converted_and_their_extras_named() {
    let read = opened(&book(&[
        ("Order", "Demand|100/Due in|3|weeks/CO2 cap (t)|2/Customer|Elm"),
        ("Components", "Name/Gear"),
        ("Offers", "Part|Vendor|Price/Gear|Alder|2/Gear|ALDER|3"),
        ("Goals", "Goal|Value|Satisfaction/CO2 (t)|1|100%/CO2 (t)|2|0"),
    ]));
    let (said, scenario) = (told(&read).1, read.outcome.unwrap().scenario);
    let order = &scenario.plant.order;
    assert_eq!((order.due_days(), order.co2_cap_kg(), scenario.goals.co2.worst()), (21.0, 2000.0, 2000.0));
    assert!(said.contains("“Customer Elm”") && said.contains("“Alder” and “ALDER” are kept apart"), "{said}");
}

#[test]
fn any_workbook_is_sorted_into_tables() {
    let sheets = [
        ("Read me", "Ask about the rebate"),
        ("Sheet2", "Item|Vendor|Price/Gear|Alder|€2/Shaft|Alder|€5/Spare|Elm|€1"),
        ("Sheet1", "Item|Qty/Gear|4/Shaft|1"),
        ("Stock", "Item|Qty/Gear|7/Old gear|3"),
        ("Work centres", "Work centre|Capacity (h)/Lathe|40"),
        ("Operations", "Item|Work centre|Cycle time (min)/Shaft|Lathe|15"),
    ];
    let read = previewed(Target::Either, &book(&sheets), &ORDER);
    let plant = read.outcome.unwrap().scenario.plant;
    let components: Vec<_> = plant
        .components
        .iter()
        .map(|row| (&*row.name, row.per_product(), row.on_hand(), row.bought_ready()))
        .collect();
    let right = [
        ("Gear", 4.0, 7.0, true),
        ("Shaft", 1.0, 0.0, false),
        ("Old gear", 0.0, 3.0, true),
        ("Spare", 0.0, 0.0, true),
    ];
    assert_eq!(components, right);
    assert_eq!(
        (&*plant.order.currency, plant.routes[0].time_per_unit(), plant.assemblers.len()),
        ("€", 0.25, 1)
    );
}

#[test]
fn a_price_list_alone_makes_its_components_and_machines_can_come_later() {
    let read = previewed(Target::NewPlant, b"Part,Vendor,Price\nGear,Elm,2\nNut,Elm,1", &ORDER);
    assert!(told(&read).1.contains("with one of each in a product: “Gear” and “Nut”"));
    let routes = [File { name: "", bytes: b"Part,Machine\nGear,Mill" }];
    let later =
        preview(&read.outcome.unwrap().scenario, &routes, &choices(Target::Table(Table::Routes), &[]));
    let plant = later.outcome.unwrap().scenario.plant;
    assert_eq!([0, 1].map(|row| plant.components[row].bought_ready()), [false, true]);
    assert!(Network::new(plant).is_ok());
}

#[test]
fn sheets_that_disagree_and_a_lone_foreign_price_are_asked_about() {
    let years = book(&[
        ("Prices 2026", "Part|Vendor|Price/Gear|Alder|2"),
        ("Prices 2027", "Part|Vendor|Price/Gear|Alder|4"),
    ]);
    let result = |bytes: &[u8], target, answers: &[(&str, &str)]| told(&previewed(target, bytes, answers)).0;
    assert!(result(&years, Target::NewPlant, &ORDER).contains("Another sheet or row has given this as 2 $"));
    assert!(result(&years, Target::Table(Table::Offers), &[]).contains("could each be the one"));
    assert_eq!(
        result(&years, Target::Table(Table::Offers), &[("table/prices 2027", "offers")]),
        "Gear from Alder: Unit cost 4 $"
    );
    assert!(
        result("Part,Vendor,Price\nGear,Alder,2\nGear,Elm,¥300".as_bytes(), Target::NewPlant, &ORDER)
            .contains("What is 1 ¥ (JPY) in $?")
    );
}

/// With each of its parts changed, so that the archive's checksums do not stop the reader first.
fn rezipped(bytes: &[u8], change: &mut dyn FnMut(&str, Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let (mut archive, mut writer) =
        (zip::ZipArchive::new(Cursor::new(bytes)).unwrap(), zip::ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..archive.len() {
        let (mut part, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        let name = part.name().unwrap().to_string();
        writer
            .start_file(
                &name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        writer.write_all(&change(&name, content)).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn sample(ending: &str) -> Vec<u8> {
    std::fs::read(format!("tests/inputs/workbooks/layout.{ending}")).unwrap()
}

#[test]
fn a_garbled_workbook_of_any_format_is_read_or_refused_in_plain_words() {
    let (mut rng, open) = (fastrand::Rng::with_seed(3), base());
    for bytes in ["xlsx", "xlsb", "ods", "xls"].map(sample) {
        let mut outcomes = Outcomes::default();
        for _ in 0..300 {
            let changed = if bytes.starts_with(b"PK") {
                rezipped(&bytes, &mut |_, part| {
                    if rng.u8(..4) == 0 { garbled(&mut rng, &part) } else { part }
                })
            } else {
                bytes.iter().map(|&byte| if rng.u16(..600) == 0 { rng.u8(..) } else { byte }).collect()
            };
            let read = preview(
                &open,
                &[File { name: "", bytes: &changed }],
                &choices(Target::Table(Table::Offers), &[(&rate_topic("JPY"), "0.01")]),
            );
            let said = told(&read).0.to_lowercase();
            assert!(["xml", "zip", "cfb", "eof"].iter().all(|jargon| !said.contains(jargon)), "{said}");
            outcomes.count_import(read, b"a workbook");
        }
        outcomes.expect_at_least(10, 10);
    }
}

#[test]
fn a_small_workbook_that_repeats_a_cell_without_end_is_refused() {
    let vast = rezipped(&sample("ods"), &mut |name, part| match name {
        "content.xml" => String::from_utf8(part)
            .unwrap()
            .replacen("<table:table-row ", "<table:table-row table:number-rows-repeated=\"900000\" ", 1)
            .into(),
        _ => part,
    });
    assert!(refusal_of(&vast).contains("larger than the 60,000 rows"));
}
