//! Seeded round trips through every format, and garbled input to every reader.

use super::{json, link, read, workbook};
use crate::fuzzy::Curve;
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::{CapacityUnit, Scenario};
use crate::testing::{garbled, paper, tiny_scenario_with_terms};
use fastrand::Rng;
use std::io::Write;
use std::rc::Rc;

const AWKWARD_NAMES: [&str; 10] =
    ["007", "台南", "=1+1", "<b>&amp;", "a,b;\"c\"", "_x0041_", "1,500", "TRUE", "two\nlines", "@-+"];

pub fn awkward_scenario(seed: u64) -> Scenario {
    let (mut scenario, rng) = (tiny_scenario_with_terms(seed).0, &mut Rng::with_seed(seed));
    let (plant, mut names) = (Rc::make_mut(&mut scenario.plant), AWKWARD_NAMES);
    rng.shuffle(&mut names);
    let renamed = |name: &mut String| *name = names[usize::from(name.as_bytes()[1] - b'0')].to_owned();
    (plant.order.name, plant.order.currency) =
        (names[8].into(), ["", "€", "%", "kg (x)"][rng.usize(..4)].into());
    plant.components.iter_mut().for_each(|component| renamed(&mut component.name));
    plant.suppliers.iter_mut().for_each(|supplier| renamed(&mut supplier.name));
    plant.machines.iter_mut().for_each(|machine| renamed(&mut machine.name));
    plant.routes.iter_mut().flat_map(|route| [&mut route.component, &mut route.machine]).for_each(renamed);
    for offer in &mut plant.offers {
        [&mut offer.component, &mut offer.supplier].into_iter().for_each(renamed);
        (offer.defect_rate, offer.unit_cost) = (Some(0.9 * rng.f64()), Some(1e6 * rng.f64()));
    }
    plant.machines[0].capacity_unit = [None, Some(CapacityUnit::Hours)][rng.usize(..2)];
    if rng.bool() {
        scenario.goals.co2 = Curve::missing();
    }
    plant.machines[0].r#yield = Some([0.005, 1.0, 0.001 + 0.9 * rng.f64()][rng.usize(..3)]);
    scenario
}

#[test]
fn every_format_gives_back_every_field() {
    for seed in 0..150 {
        let scenario = awkward_scenario(seed);
        let files = [
            json::pretty(&scenario).into_bytes(),
            link::write("https://example.org/", &scenario).into_bytes(),
            workbook::scenario(&scenario).unwrap(),
        ];
        for (format, bytes) in files.iter().enumerate() {
            assert_eq!(read(bytes).as_ref(), Ok(&scenario), "seed {seed}, format {format}");
        }
    }
}

#[test]
fn a_garbled_link_is_refused_or_is_the_same_scenario() {
    let (scenario, mut rng) = (paper().0, Rng::with_seed(1));
    let link = link::write("", &scenario);
    assert!(link.len() < 1500);
    for _ in 0..5000 {
        let opened = link::read(&String::from_utf8_lossy(&garbled(&mut rng, link.as_bytes())));
        assert!(opened.is_err() || opened.as_ref() == Ok(&scenario));
    }
}

#[test]
fn a_garbled_file_is_read_or_is_refused_with_a_reason() {
    let mut rng = Rng::with_seed(2);
    for (bytes, rounds) in [
        (json::compact(&awkward_scenario(3)).into_bytes(), 5000),
        (workbook::scenario(&paper().0).unwrap(), 300),
    ] {
        for _ in 0..rounds {
            match read(&garbled(&mut rng, &bytes)) {
                Ok(scenario) => assert!(
                    scenario
                        .validate()
                        .err()
                        .is_none_or(|faults| !faults[0].in_file(&scenario.plant).is_empty())
                ),
                Err(refusal) => assert!(!refusal.0.is_empty()),
            }
        }
    }
}

fn refusal_of(bytes: &[u8]) -> String {
    read(bytes).unwrap_err().0.join("\n")
}

#[test]
fn small_files_that_unpack_to_a_great_size_are_refused() {
    let zeros = vec![0; 101 << 20];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    archive.write_all(&zeros).unwrap();
    assert!(refusal_of(&archive.finish().unwrap().into_inner()).contains("unpacks to more than the 100 MB"));

    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&zeros[..33 << 20], 1);
    let link = format!("#v1.{}", base64::Engine::encode(&base64::prelude::BASE64_URL_SAFE_NO_PAD, packed));
    assert!(refusal_of(link.as_bytes()).contains("unpacks to more than the 32 MB"));
    assert!(refusal_of(format!("[{}0]", "0,".repeat(2_000_000)).as_bytes()).contains("more values"));
}

/// A workbook as a planner might keep it, with one machine whose line is `machine`.
fn own_workbook(machine: [Entry; 5], offer_columns: &str) -> Vec<u8> {
    let lines = |text: &str| {
        text.split('/').map(|line| line.split('|').map(Entry::text).collect()).collect::<Vec<Vec<Entry>>>()
    };
    let sheet = |title: &str, text: &str| Sheet::new(title, &["Our plant, kept by hand"], lines(text));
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
    let scenario = read(&own_workbook(machine, OFFER_COLUMNS)).unwrap();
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
        "Offers: There is no column “Comitted”. Did you mean “Committed”?",
        "Machines, row 4 “Mill”, Yield: 95 has no % sign",
        "Machines, row 4 “Mill”, Capacity: Must be 0 or more",
        "Routes, row 3 “007 on Lathe”, Machine: There is no machine named “Lathe”.",
    ];
    phrases.iter().for_each(|phrase| assert!(refusal.contains(phrase), "{phrase} is not in\n{refusal}"));
}
