//! Seeded round trips through every format, and garbled input to every reader.

use super::import::{self, Choices, Source};
use super::{Refusal, json, link, workbook};
use crate::fuzzy::Curve;
use crate::scenario::{CapacityUnit, Scenario};
use crate::testing::{garbled, paper, tiny_scenario_with_terms};
use fastrand::Rng;
use std::io::Write;
use std::rc::Rc;

const AWKWARD_NAMES: [&str; 10] =
    ["007", "台南", "=1+1", "<b>&amp;", "a,b;\"c\"", "_x0041_", "1,500", "TRUE", "two\nlines", "@-+"];

/// A workbook must be read with nothing to say about it.
fn read(bytes: &[u8]) -> Result<Scenario, Refusal> {
    if !workbook::looks_like_one(bytes) {
        return super::read(bytes);
    }
    let preview = import::preview(&paper().0, &[Source { name: "", bytes }], &Choices::default());
    let (scenario, said) = (preview.outcome?.scenario, [preview.warnings, preview.notes].concat());
    if said.is_empty() { Ok(scenario) } else { Err(Refusal(said)) }
}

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
