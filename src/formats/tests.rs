//! Seeded round trips through every format, and garbled input to every reader.

use super::{Refusal, json, link, workbook};
use crate::fuzzy::Curve;
use crate::import::{self, Choices, File, Preview};
use crate::scenario::{CapacityUnit, Cell, Kind, MAX_LISTED, Scenario, Table, Value};
use crate::testing::{garbled, paper, tiny_calendar, tiny_scenario_with_terms};
use fastrand::Rng;
use std::io::Write;
use std::sync::Arc;

const AWKWARD_NAMES: [&str; 10] =
    ["007", "台南", "=1+1", "<b>&amp;", "a,b;\"c\"", "_x0041_", "1,500", "TRUE", "two\nlines", "@-+"];

/// A workbook must be read with nothing to say about it.
fn read(bytes: &[u8]) -> Result<Scenario, Refusal> {
    if !workbook::looks_like_one(bytes) {
        return super::carried::read(bytes).map(|opened| opened.scenario);
    }
    let preview = import::preview(&paper().0, &[File { name: "", bytes }], &Choices::default(), &|_| {});
    let (scenario, said) = (preview.outcome?.scenario, [preview.warnings, preview.notes].concat());
    if said.is_empty() { Ok(scenario) } else { Err(Refusal(said)) }
}

pub fn awkward_scenario(seed: u64) -> Scenario {
    let (mut scenario, rng) = (tiny_scenario_with_terms(seed).0, &mut Rng::with_seed(seed));
    let (plant, mut names) = (Arc::make_mut(&mut scenario.plant), AWKWARD_NAMES);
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
    plant.components[0].description = rng.bool().then(|| names[9].into());
    plant.order.production_days = rng.bool().then_some(0.0);
    plant.machines[0].capacity_unit = [None, Some(CapacityUnit::Hours)][rng.usize(..2)];
    if rng.bool() {
        scenario.goals.co2 = Curve::missing();
    }
    plant.machines[0].r#yield = Some([0.005, 1.0, 0.001 + 0.9 * rng.f64()][rng.usize(..3)]);
    scenario
}

/// A made-up calendar with every field of time, levels and lots, and every kind of reference.
pub const LEVELS: &str = include_str!("../../tests/inputs/levels.json");

fn awkward_calendar(seed: u64) -> Scenario {
    made_awkward(tiny_calendar(seed).0, &mut Rng::with_seed(seed))
}

/// With its steps and open orders in any order, and up to the most holidays.
fn awkward_levels(seed: u64) -> Scenario {
    let (mut scenario, rng) = (json::read(LEVELS).unwrap(), &mut Rng::with_seed(seed));
    let plant = Arc::make_mut(&mut scenario.plant);
    rng.shuffle(&mut plant.steps);
    rng.shuffle(&mut plant.open_orders);
    let count = [1, 30, MAX_LISTED][rng.usize(..3)];
    let holidays = (0..count).map(|_| plant.date_after(rng.f64() * 5e3).unwrap().to_string());
    plant.order.holidays = Some(holidays.collect::<Vec<_>>().join(", "));
    (plant.order.holding_rate, plant.steps[0].share) = (Some(rng.f64()), Some(rng.f64()));
    (plant.cores[0].scrap_value, plant.cores[0].batch_units) =
        (Some(-1e3 * rng.f64()), Some(0.1 + rng.f64()));
    plant.order.currency = ["", "€", "%", "kg (x)"][rng.usize(..4)].into();
    made_awkward(scenario, rng)
}

/// With a list in every field that may have one, and names that a sheet by period could take for something else.
fn made_awkward(mut scenario: Scenario, rng: &mut Rng) -> Scenario {
    let mut names =
        [&AWKWARD_NAMES[..], &["Product", "Week 2", "Jan", "1", "Core", "Demand", "2027-01-04"]].concat();
    rng.shuffle(&mut names);
    names.insert(0, "Total");
    let (plant, mut old) = (Arc::make_mut(&mut scenario.plant), Vec::new());
    let periods = plant.order.periods.map(|periods| periods as usize);
    if periods.is_some() && rng.bool() {
        plant.order.start_date = "2027-03-01".into();
    }
    for table in Table::LISTS {
        let cells = (0..plant.rows(table).count())
            .flat_map(|row| (0..table.columns().len()).map(move |column| Cell { table, row, column }));
        for cell in cells {
            let field = cell.described();
            let name = plant.get(cell).text().to_owned();
            if field.kind == Kind::Label && field.key != "family" && rng.bool() {
                plant.set(cell, Value::Text(names[rng.usize(..names.len())]));
            } else if matches!(field.kind, Kind::Name | Kind::Reference(_)) && !name.is_empty() {
                old.extend((!old.contains(&name)).then(|| name.clone()));
                let new = old.iter().position(|old| *old == name).and_then(|at| names.get(at));
                plant.set(cell, Value::Text(new.unwrap_or(&&*name)));
            } else if field.key.ends_with("_material") && periods.is_some() {
                plant.set(cell, Value::Number(rng.f64()));
            } else if let Some(periods) = periods.filter(|_| field.varies) {
                let is_free =
                    ["receipts", "recycled_receipts", "returns", "demand", "in_progress", "unit_cost"]
                        .contains(&field.key);
                let of_period = |period| match plant.get(cell).in_period(period) {
                    _ if is_free => Some(rng.f64() * 1e3).filter(|_| field.is_required() || rng.bool()),
                    None if field.kind == Kind::Lock => Some(0.0).filter(|_| rng.bool()),
                    own => own,
                };
                let values: Vec<Option<f64>> = (0..periods).map(of_period).collect();
                plant.set(cell, Value::ByPeriod(&values));
            }
        }
    }
    scenario
}

#[test]
fn every_format_gives_back_every_field() {
    let orders = (0..150).map(|seed| (seed, awkward_scenario(seed)));
    let calendars = (150..230).map(|seed| (seed, awkward_calendar(seed)));
    for (seed, scenario) in orders.chain(calendars).chain((230..270).map(|seed| (seed, awkward_levels(seed))))
    {
        let files = [
            json::pretty(&scenario).into_bytes(),
            link::write("https://example.org/", &scenario).into_bytes(),
            workbook::scenario(&scenario).unwrap(),
        ];
        for (format, bytes) in files.iter().enumerate() {
            let read = read(bytes).map(|read| (json::pretty(&read), read == scenario));
            assert_eq!(read, Ok((json::pretty(&scenario), true)), "seed {seed}, format {format}");
        }
    }
}

#[test]
fn the_round_trips_have_a_value_in_every_field_of_time_levels_and_lots() {
    let plant = json::read(LEVELS).unwrap().plant;
    let mut blank = Vec::new();
    let fields = "production_days arrive_by_day when_short holding_rate months working_days holidays days in_progress \
        description scrap_value batch_units family overtime_cost max_overtime min_order_value \
        order_date buyer_name buyer_address frozen_periods least_gain ordered_in quoted_in quoted_rate";
    for table in Table::ALL {
        let keys = table.columns().iter().map(|field| field.key);
        let own = keys.filter(|key| table >= Table::Steps || fields.split(' ').any(|field| field == *key));
        blank.extend(own.filter(|key| plant.cells(table, key).all(|cell| plant.get(cell) == Value::Absent)));
    }
    // The single orders have that.
    assert_eq!(blank, ["production_days"]);
}

/// What became of garbled files: each was read to a scenario that can be saved, or refused with a place.
#[derive(Debug, Default)]
pub struct Outcomes {
    read: usize,
    refused: usize,
}

impl Outcomes {
    /// What is wrong with a file as a whole has no place in it.
    const OF_THE_WHOLE: [&str; 9] = [
        "The file is empty",
        "There are no cells in it",
        "Its text is",
        "This is neither a workbook nor CSV",
        "This is not a Relot scenario",
        "It is damaged",
        "No sheet has the headers",
        "The workbook ",
        "It is larger than",
    ];

    /// It opens with a table, a sheet or a field, or has a line of the file or quotes a name from it.
    fn names_a_place(cause: &str) -> bool {
        let has_a_lead = cause.split_once(": ").is_some_and(|(place, rest)| {
            !place.is_empty()
                && rest.len() > 5
                && (place.contains('“')
                    || !place.contains('.') && place.split(", ").all(|part| part.split(' ').count() <= 4))
        });
        has_a_lead || cause.contains(" at line ") || cause.contains('“')
    }

    pub fn count(&mut self, outcome: Result<Scenario, Refusal>, input: &[u8]) {
        let input = crate::text::shortened(&String::from_utf8_lossy(input), 300);
        match outcome {
            Ok(scenario) => {
                assert_eq!(json::read(&json::compact(&scenario)), Ok(scenario), "{input}");
                self.read += 1;
            }
            Err(Refusal(causes)) => {
                let is_clear = |cause: &String| {
                    Self::names_a_place(cause)
                        || Self::OF_THE_WHOLE.iter().any(|start| cause.starts_with(start))
                };
                assert!(!causes.is_empty() && causes.iter().all(is_clear), "{causes:?}\n{input}");
                self.refused += 1;
            }
        }
    }

    /// An import gives no scenario that has a mistake.
    pub fn count_import(&mut self, preview: Preview, input: &[u8]) {
        let outcome = preview.outcome.map(|outcome| outcome.scenario);
        let faults = outcome.as_ref().ok().and_then(|scenario| scenario.validate().err());
        assert_eq!(faults, None, "{}", String::from_utf8_lossy(input));
        self.count(outcome, input);
    }

    /// A reader that refused everything, or nothing, would pass without this.
    pub fn expect_at_least(&self, read: usize, refused: usize) {
        assert!(self.read >= read && self.refused >= refused, "{self:?}");
    }
}

#[test]
fn a_garbled_link_is_refused_or_is_the_same_scenario() {
    let (scenario, mut rng) = (paper().0, Rng::with_seed(1));
    let link = link::write("", &scenario);
    assert!(link.len() < 1500);
    let mut refused = 0;
    for _ in 0..5000 {
        match link::read(&String::from_utf8_lossy(&garbled(&mut rng, link.as_bytes()))) {
            Ok(opened) => assert_eq!(opened.scenario, scenario),
            Err(refusal) => {
                assert!(refusal.0[0].contains("link"), "{refusal:?}");
                refused += 1;
            }
        }
    }
    assert!((4500..5000).contains(&refused), "{refused}");
}

#[test]
fn a_garbled_file_is_refused_by_place_or_is_read_to_what_can_be_saved() {
    let mut rng = Rng::with_seed(2);
    for scenario in [awkward_scenario(3), awkward_calendar(3)] {
        let (file, mut outcomes) = (json::compact(&scenario), Outcomes::default());
        for _ in 0..2500 {
            let bytes = garbled(&mut rng, file.as_bytes());
            let opened = read(&bytes);
            // Work with mistakes is stored too, and its mistakes are named like those of reading.
            if let Ok(scenario) = &opened
                && let Err(faults) = scenario.validate()
            {
                Outcomes::default().count(Err(Refusal::of(scenario, &faults)), &bytes);
            }
            outcomes.count(opened, &bytes);
        }
        outcomes.expect_at_least(50, 1500);
    }
}

#[test]
fn a_workbook_with_garbled_bytes_is_refused_or_is_the_same_scenario() {
    let (scenario, mut rng, mut outcomes) = (paper().0, Rng::with_seed(3), Outcomes::default());
    let file = workbook::scenario(&scenario).unwrap();
    for _ in 0..300 {
        let mut bytes = file.clone();
        bytes[rng.usize(4..file.len())] = rng.u8(..);
        let opened = read(&bytes);
        assert!(opened.as_ref().ok().is_none_or(|opened| *opened == scenario));
        outcomes.count(opened, b"a workbook");
    }
    outcomes.expect_at_least(10, 100);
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

    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&zeros[..65 << 20], 1);
    let link = format!("#v1.{}", base64::Engine::encode(&base64::prelude::BASE64_URL_SAFE_NO_PAD, packed));
    assert!(refusal_of(link.as_bytes()).contains("unpacks to more than the 64 MB"));
    assert!(refusal_of(format!("[{}0]", "0,".repeat(2_000_000)).as_bytes()).contains("more values"));
}

#[test]
fn a_file_is_written_up_to_the_size_that_opens() {
    assert_eq!(super::check_written(64 << 20), Ok(()));
    assert!(
        super::check_written((64 << 20) + 1).unwrap_err().contains("would take 65 MB, and Relot opens 64 MB")
    );
}
