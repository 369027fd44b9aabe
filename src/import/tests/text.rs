//! Text files as people save them, and the user's answers.

use super::{base, preview, previewed, told};
use crate::formats::csv;
use crate::formats::tests::{Outcomes, awkward_scenario};
use crate::import::topic;
use crate::import::{Choices, File, Target, Weight};
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::{Plant, Scenario, Table};
use crate::testing::garbled;

const AT_1: &str = "Gear from Alder: Unit cost 1 $";

fn answered(bytes: &[u8], answers: &[(&str, &str)]) -> String {
    told(&previewed(Target::Either, bytes, answers)).0
}

#[test]
fn files_as_people_save_them_give_what_a_clean_one_gives() {
    let clean = answered(
        "name,setup_cost,unit_cost,disposal_cost,yield,capacity\nFräse,1500,2.5,0,0.95,40000\n".as_bytes(),
        &[],
    );
    assert!(clean.starts_with("Fräse: Set-up cost 1,500 $"), "{clean}");
    let german = "Maschinenliste 2026\r\n\r\nCAPACITY;Name;Set-up cost ($);Unit cost;Disposal cost;Yield (%)\r\n;;;;;\r\n40.000; Fräse ;1.500;2,50 $;0;95\r\n";
    let pasted = "Machine\tSet-up cost\tUnit cost\tDisposal cost\tYield\tCapacity\tNote\nFräse\t$1,500\t$2.50\t0\t95%\t40,000\tnew, blue\n";
    let quoted = "sep=,\r\"Name\", \"Set-up cost\",Unit cost,Disposal cost,Yield,Capacity\r=\"Fräse\",\"1,500.00\",2.5,0,95 %,4E4";
    let utf16: Vec<u8> = format!("\u{feff}{pasted}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (windows, marked) = (encoding_rs::WINDOWS_1252.encode(german).0, format!("\u{feff}{german}"));
    for bytes in
        [german.as_bytes(), pasted.as_bytes(), quoted.as_bytes(), &utf16, &windows, marked.as_bytes()]
    {
        assert_eq!(answered(bytes, &[]), clean, "{}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn a_doubt_is_asked_and_the_answer_is_used() {
    let japanese = encoding_rs::SHIFT_JIS.encode("Part,Vendor,Price\nGear,山田,1").0;
    let cases: [(&[u8], _, _, _); 9] = [
        (
            b"Machine;Capacity\n\nPress;1,500",
            "row 3 “Press”, Capacity: “1,500” could be",
            (topic::DECIMAL, "point"),
            "Press: Capacity 1,500",
        ),
        (
            b"Part,Vendor,Defects\nGear,Alder,5",
            "5 has no % sign",
            (topic::PERCENT, "percent"),
            "Gear from Alder: Defect rate 5%",
        ),
        (
            b"Part,Vendor,Price\nGear,Alder,900 JPY",
            "What is 1 JPY in $?",
            ("rate/JPY", "0.007"),
            "Gear from Alder: Unit cost 6.3 $; Gear from Alder: Quoted in JPY; Gear from Alder: Quoted at a rate of 0.007 $",
        ),
        (b"Part,Price\nGear,1", "No column is assigned to Supplier", ("value/list/supplier", "alder"), AT_1),
        (b"Part,Vendor,Price per m\nGear,Alder,1", "How many pieces", ("unit/gear/m", "1"), AT_1),
        (b"Part,Vendor,Price\nGear,Alder,1\nGear,Elm,POA", "“POA”", (topic::FAULTY_ROWS, "skip"), AT_1),
        (
            b"Part,Vendor,Price\nNut,Elm,1",
            "“Nut”",
            (topic::UNKNOWN_NAMES, "add"),
            "Nut: Per product 0 units; Nut from Elm: Unit cost 1 $",
        ),
        (
            b"Part,Vendor,Unit cots\nGear,Alder,1",
            "Did you mean",
            ("column/offers/unitcots", "unit_cost"),
            AT_1,
        ),
        (&japanese, "not UTF-8", (topic::ENCODING, "Shift_JIS"), "Gear from 山田: Unit cost 1 $"),
    ];
    for (list, doubt, answer, change) in cases {
        let (asked, refusal) = (previewed(Target::Either, list, &[]), answered(list, &[]));
        assert!(
            refusal.starts_with("refused") && refusal.contains(doubt),
            "{doubt}: {refusal} {:?}",
            told(&asked)
        );
        assert!(
            asked
                .all_questions()
                .any(|question| question.topic == answer.0 && question.weight > Weight::Setting),
            "{doubt}"
        );
        assert_eq!(answered(list, &[answer]), change);
    }
}

#[test]
fn rows_are_updated_by_name_and_others_stay_unless_asked() {
    let places = [
        ("place/list/components/0", "name"),
        ("place/list/components/1", "on_hand"),
        (topic::OTHER_ROWS, "remove"),
    ];
    let components = |answers| {
        previewed(Target::Table(Table::Components), b"Gear\t777", answers)
            .outcome
            .unwrap()
            .scenario
            .plant
            .components
            .clone()
    };
    let kept = components(&places[..2]);
    assert_eq!((kept.len(), kept[1].on_hand, kept[1].per_product), (2, Some(777.0), Some(1.0)));
    assert_eq!(components(&places), kept[1..]);
    assert!(answered(b"Part,Supplier,Minimum\nGear,Yard,4", &[]).contains("Unit cost, which new rows need"));
    assert_eq!(
        answered("Part,Vendor,Price\n gear ,Alder\u{a0},7".as_bytes(), &[]),
        "Gear from Alder: Unit cost 7 $"
    );
}

#[test]
fn assignments_hold_for_the_next_list_in_any_order() {
    let first =
        previewed(Target::Either, b"Part,Vendor,EK\nGear,Alder,1", &[("column/offers/ek", "unit_cost")]);
    let frozen = include_str!("../../../tests/frozen/columns-v1.json");
    let list = [File { name: "list", bytes: b"ek,Vendor,Part\n5,Alder,Gear" }];
    for remembered in [first.outcome.unwrap().remembered, frozen.into()] {
        let next = preview(&base(), &list, &Choices { remembered, ..Choices::default() });
        assert_eq!(told(&next).0, "Gear from Alder: Unit cost 5 $");
    }
}

#[test]
fn names_survive_csv_and_cannot_be_formulas() {
    let empty = Scenario { plant: Default::default(), ..base() };
    for seed in 0..60 {
        let plant = awkward_scenario(seed).plant;
        let header = Table::Components.columns()[..2].iter().map(|column| column.heading("")).collect();
        let rows = plant
            .components
            .iter()
            .map(|component| vec![Entry::text(&component.name), Entry::Number(component.per_product(), 2)]);
        let bytes = csv::write(
            &Sheet { title: String::new(), header, rows: rows.collect() },
            [csv::Style::Point, csv::Style::Comma][seed as usize % 2],
        );
        assert!(!String::from_utf8_lossy(&bytes).lines().any(|line| line.starts_with(['=', '@'])));
        let read = preview(&empty, &[File { name: "", bytes: &bytes }], &Choices::default()).outcome.unwrap();
        let names = |plant: &Plant| plant.components.iter().map(|row| row.name.clone()).collect::<Vec<_>>();
        assert_eq!(names(&read.scenario.plant), names(&plant), "seed {seed}");
    }
}

#[test]
fn a_garbled_table_is_refused_by_place_or_gives_a_sound_scenario() {
    let samples = [
        "Title\nName;Set-up cost;Unit cost;Yield (%);Capacity (h)\nPress;1.500,5;\"2\";95;40 000\n台南;1;2;4%;5\n",
        "Prices in US$\n,,,per 100,t\nPart,Vendor,Qty,Price,CO₂\nFrame,Birch,1,$12,0.1\n,,100+,9¢,\nTotal,,,21\n",
        ",Alder,,Birch (USD/M)\nPart,Price,MOQ,Price,Lead time\nFrame,10,–,8,2 wks\nGear,n/a,,3,ex stock\n",
        "Part\tVendor\t1–99\t≥100\tQty 1\tPrice 1\tUnit\nGear\tDvořák\t3\t2\t500\t1\tbox of 5\n",
    ];
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(1), Outcomes::default());
    for sample in samples.repeat(400) {
        let (bytes, table) =
            (garbled(&mut rng, sample.as_bytes()), Table::LISTS[rng.usize(..Table::LISTS.len())]);
        let target = if rng.u8(..4) == 0 { Target::Table(table) } else { Target::Either };
        outcomes.count_import(previewed(target, &bytes, &[]), &bytes);
    }
    outcomes.expect_at_least(200, 200);
}
