use super::arguments::ImportOptions;
use super::import::Importer;
use super::{Run, output, tables};
use crate::analysis::assumptions;
use crate::formats::carried::Opened;
use crate::formats::import::Target;
use crate::formats::milp::{self, Dialect};
use crate::formats::{MAX_FILE_BYTES, Refusal, carried, check_written, csv, json, link, orders, workbook};
use crate::fuzzy::{Curve, Goals};
use crate::plan::CheckedPlan;
use crate::scenario::{Network, Scenario};
use crate::solver::Settings;
use crate::text;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

/// Opens a file, a link or standard input, and validates it.
pub fn open(source: &str) -> Result<(Scenario, Network), Refusal> {
    open_with(source, &mut Importer::default())
}

pub fn open_and_import(source: &str, options: &ImportOptions) -> Result<(Scenario, Network), Refusal> {
    let mut importer = Importer::new(options);
    let mut opened = open_with(source, &mut importer)?;
    for (table, file) in &options.import {
        opened = with_file(file, |bytes| {
            validated(importer.read(&opened.0, Target::Table(*table), file, bytes)?)
        })?;
    }
    importer.check_all_used()?;
    Ok(opened)
}

fn open_with(source: &str, importer: &mut Importer) -> Result<(Scenario, Network), Refusal> {
    if link::looks_like_one(source) && !Path::new(source).exists() {
        return validated(announced(carried::read(source.as_bytes())?, "The link"));
    }
    let nothing = Scenario { plant: Default::default(), goals: Goals::from_fn(|_| Curve::missing()) };
    with_file(source, |bytes| match workbook::looks_like_one(bytes) {
        true => validated(importer.read(&nothing, Target::NewPlant, source, bytes)?),
        false => validated(announced(carried::read(bytes)?, source)),
    })
}

fn announced(Opened { scenario, plan, warnings }: Opened, name: &str) -> Scenario {
    warnings.iter().for_each(|warning| output::warning(&format!("{name}: {warning}")));
    if plan.is_some() {
        output::note("The plan that comes with this scenario is not used here. The page shows it.");
    }
    scenario
}

/// Every cause of a refusal starts with the file's name.
fn with_file<T>(source: &str, read: impl FnOnce(&[u8]) -> Result<T, Refusal>) -> Result<T, Refusal> {
    let bytes = read_bytes(source).map_err(|error| Refusal::because(format!("Cannot read it: {error}.")));
    bytes
        .and_then(|bytes| read(&bytes))
        .map_err(|Refusal(causes)| Refusal(causes.iter().map(|cause| format!("{source}: {cause}")).collect()))
}

fn validated(scenario: Scenario) -> Result<(Scenario, Network), Refusal> {
    let network = scenario.validate().map_err(|faults| Refusal::of(&scenario, &faults))?;
    Ok((scenario, network))
}

/// Reads no more than it takes to know that a file is too large.
fn read_bytes(source: &str) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if source == "-" { Box::new(io::stdin()) } else { Box::new(File::open(source)?) };
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn as_json(scenario: &Scenario) -> Result<String, String> {
    let text = json::pretty(scenario);
    check_written(text.len()).map(|()| text)
}

pub fn as_link(scenario: &Scenario, page: &str) -> Result<String, Refusal> {
    check_written(json::compact(scenario).len()).map_err(Refusal::because)?;
    let link = link::write(page, scenario);
    if link.len() > link::MAX_LENGTH {
        let [length, most] = [link.len(), link::MAX_LENGTH].map(|length| text::whole(length as f64));
        output::warning(&format!(
            "The link has {length} characters, and browsers may refuse one of more than {most}. Share the file instead."
        ));
    }
    Ok(link)
}

pub fn save(scenario: &Scenario, network: &Network, out: &Path) -> Result<(), Refusal> {
    let model = |dialect| {
        let mut scenario = scenario.clone();
        super::fit_missing_curves(&mut scenario, network, Settings::default());
        for note in assumptions::notes(network, &scenario.goals, None) {
            output::note(&note);
        }
        milp::write(network, &scenario.goals, dialect).map(String::into_bytes)
    };
    write(out, |ending| match ending {
        "json" => as_json(scenario).map(String::into_bytes),
        "xlsx" => workbook::scenario(scenario),
        "lp" => model(Dialect::Lp),
        "mps" => model(Dialect::Mps),
        _ => Err("The name must end in .json, .xlsx, .lp or .mps.".into()),
    })
}

pub(super) fn save_plan(run: &Run, plan: &CheckedPlan, out: &Path, style: csv::Style) -> Result<(), Refusal> {
    write(out, |ending| match ending {
        "xlsx" => orders::to_workbook(
            &run.network,
            &run.scenario.goals,
            plan,
            &tables::certainty(run, plan),
            orders::today(),
        ),
        "csv" => Ok(orders::to_csv(&run.network, plan, orders::today(), style)),
        _ => Err("The name must end in .xlsx or .csv.".into()),
    })
}

fn write(out: &Path, content_for: impl FnOnce(&str) -> Result<Vec<u8>, String>) -> Result<(), Refusal> {
    let content = content_for(&out.extension().unwrap_or_default().to_string_lossy().to_lowercase());
    let written =
        content.and_then(|bytes| fs::write(out, bytes).map_err(|error| format!("Cannot write it: {error}.")));
    written.map_err(|cause| Refusal::because(format!("{}: {cause}", out.display())))
}
