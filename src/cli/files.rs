use super::arguments::ImportOptions;
use super::destination::Destination;
use super::import::Importer;
use super::{Run, output, tables};
use crate::analysis::assumptions;
use crate::formats::carried::Opened;
use crate::formats::milp::{self, Dialect};
use crate::formats::{MAX_FILE_BYTES, Refusal, carried, check_written, csv, json, link, orders, workbook};
use crate::import::{self, Target};
use crate::network::Network;
use crate::plan::{CheckedPlan, Figure, Plan, purchase_orders};
use crate::report::sheets;
use crate::scenario::Scenario;
use crate::solver::{Meter, Settings, Solver};
use crate::{task, text};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum ScenarioFormat {
    Json,
    Workbook,
    Model(Dialect),
}

#[derive(Clone, Copy)]
pub enum PlanFormat {
    Workbook,
    Csv(csv::Style),
}

pub fn scenario_destination(out: &Path) -> Result<Destination<ScenarioFormat>, Refusal> {
    use ScenarioFormat::{Json, Model, Workbook};
    Destination::checked(
        out,
        &[(".json", Json), (".xlsx", Workbook), (".lp", Model(Dialect::Lp)), (".mps", Model(Dialect::Mps))],
    )
}

pub fn plan_destination(
    out: &Path,
    style: csv::Style,
    source: &str,
) -> Result<Destination<PlanFormat>, Refusal> {
    beside(
        Destination::checked(out, &[(".xlsx", PlanFormat::Workbook), (".csv", PlanFormat::Csv(style))])?,
        source,
    )
}

pub fn workbook_destination(out: &Path, source: &str) -> Result<Destination<()>, Refusal> {
    beside(Destination::checked(out, &[(".xlsx", ())])?, source)
}

fn beside<Format: Copy>(out: Destination<Format>, source: &str) -> Result<Destination<Format>, Refusal> {
    if out.replaces(source) { Err(out.refusal(&would_lose("the scenario"))) } else { Ok(out) }
}

fn would_lose(what: &str) -> String {
    format!("Writing over this file would lose {what}. Write to another.")
}

/// Opens a file, a link or standard input, and validates it.
pub fn open(source: &str) -> Result<(Scenario, Network), Refusal> {
    open_for(source, None)
}

/// The same, but refuses a file that would lose something once the scenario is written to `out`.
pub fn open_for(
    source: &str,
    out: Option<&Destination<ScenarioFormat>>,
) -> Result<(Scenario, Network), Refusal> {
    open_with(source, &mut Importer::default(), out)
}

pub fn open_and_import(
    source: &str,
    options: &ImportOptions,
    out: &Destination<ScenarioFormat>,
) -> Result<(Scenario, Network), Refusal> {
    if options.import.iter().map(|(_, file)| file).chain(&options.refresh).any(|file| out.replaces(file)) {
        return Err(out.refusal(&would_lose("the list that is imported from it")));
    }
    let mut importer = Importer::new(options);
    let mut opened = open_with(source, &mut importer, Some(out))?;
    if !options.refresh.is_empty() {
        let contents = options.refresh.iter().map(|file| with_file(file, |bytes| Ok(bytes.to_vec())));
        let contents = contents.collect::<Result<Vec<_>, _>>()?;
        let files: Vec<(&str, &[u8])> =
            options.refresh.iter().zip(&contents).map(|(name, bytes)| (&**name, &**bytes)).collect();
        let refreshed = importer.read(&opened.0, Target::Refresh, &files).and_then(validated);
        opened = refreshed.map_err(|refusal| in_file(&options.refresh.join(", "), refusal))?;
    }
    for (table, file) in &options.import {
        opened = with_file(file, |bytes| {
            validated(importer.read(&opened.0, Target::Table(*table), &[(file, bytes)])?)
        })?;
    }
    importer.check_all_used()?;
    Ok(opened)
}

fn open_with(
    source: &str,
    importer: &mut Importer,
    out: Option<&Destination<ScenarioFormat>>,
) -> Result<(Scenario, Network), Refusal> {
    if link::looks_like_one(source) && !Path::new(source).exists() {
        return validated(announced(carried::read(source.as_bytes())?, "The link"));
    }
    let rewritten_as = out.filter(|out| out.replaces(source)).map(|out| out.format);
    let check_nothing_is_lost = |own_format, addition: &dyn Fn() -> Option<String>| {
        let lost = rewritten_as.and_then(|format| {
            if format == own_format { addition() } else { Some("what it holds now".into()) }
        });
        lost.map_or(Ok(()), |lost| Err(Refusal::because(would_lose(&lost))))
    };
    with_file(source, |bytes| {
        if (import::File { name: source, bytes }).holds_cells() {
            let scenario = importer.read(&Scenario::blank(), Target::NewPlant, &[(source, bytes)])?;
            check_nothing_is_lost(ScenarioFormat::Workbook, &|| workbook::users_addition(bytes, &scenario))?;
            return validated(scenario);
        }
        let opened = carried::read(bytes)?;
        check_nothing_is_lost(ScenarioFormat::Json, &|| {
            opened.plan.as_ref().map(|_| "the plan that it carries".into())
        })?;
        validated(announced(opened, source))
    })
}

fn announced(Opened { scenario, plan, warnings }: Opened, name: &str) -> Scenario {
    warnings.iter().for_each(|warning| output::warning(&format!("{name}: {warning}")));
    if plan.is_some() {
        output::note("The plan that comes with this scenario is not used here. The page shows it.");
    }
    scenario
}

/// On the rows and periods of `network`. It need not be valid there.
pub fn last_plan(source: &str, network: &Network) -> Result<Plan, Refusal> {
    with_file(source, |bytes| {
        let (named, start) = carried::last_plan(bytes)?;
        let closed =
            usize::try_from(start.map_or(0, |start| network.plant.periods_since(start))).map_err(|_| {
                Refusal::because("Its calendar starts after the scenario’s, so it is no earlier plan.")
            })?;
        let (plan, causes) = named.carry_over(network, closed);
        if let Some(first) = causes.first() {
            output::warning(&format!(
                "{source}: {} left out. {first}",
                match causes.len() {
                    1 => "1 lot is".into(),
                    count => text::counted(count, "lot") + " are",
                }
            ));
        }
        Ok(plan)
    })
}

/// Every cause of a refusal starts with the file's name.
fn with_file<T>(source: &str, read: impl FnOnce(&[u8]) -> Result<T, Refusal>) -> Result<T, Refusal> {
    let bytes = read_bytes(source).map_err(|error| Refusal::because(format!("Cannot read it: {error}.")));
    bytes.and_then(|bytes| read(&bytes)).map_err(|refusal| in_file(source, refusal))
}

fn in_file(source: &str, Refusal(causes): Refusal) -> Refusal {
    Refusal(causes.iter().map(|cause| format!("{source}: {cause}")).collect())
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

pub fn save(
    scenario: &Scenario,
    network: &Network,
    minimize: Option<Figure>,
    out: &Destination<ScenarioFormat>,
) -> Result<(), Refusal> {
    let model = |dialect| {
        let mut scenario = scenario.clone();

        if minimize.is_none() {
            super::fit_missing_curves(&mut scenario, network, Settings::default(), &Meter::default());
        }
        let mut step = milp::Step { minimize, shortfalls: None };
        if step.earlier(network).next().is_some() {
            step.shortfalls = task::finish(Solver::least_shortfalls(network));
        }
        for note in assumptions::notes(network, &scenario.goals, None).into_iter().chain(step.caveat(network))
        {
            output::note(&note);
        }
        milp::write(network, &scenario.goals, step, dialect).map(String::into_bytes)
    };
    let content = match out.format {
        ScenarioFormat::Json => as_json(scenario).map(String::into_bytes),
        ScenarioFormat::Workbook => workbook::scenario(scenario),
        ScenarioFormat::Model(dialect) => model(dialect),
    };
    out.write(&content.map_err(|cause| out.refusal(&cause))?)
}

pub(super) fn save_plan(run: &Run, plan: &CheckedPlan, out: &Destination<PlanFormat>) -> Result<(), Refusal> {
    // These files are of the plan as it stands, and the same on any day.
    let date = purchase_orders::first_day(&run.network, orders::today());
    let content = match out.format {
        PlanFormat::Workbook => {
            orders::to_workbook(&run.network, &run.scenario.goals, plan, &tables::certainty(run, plan), date)
        }
        PlanFormat::Csv(style) => Ok(csv::write(&sheets::as_one_table(&run.network, plan, date), style)),
    };
    out.write(&content.map_err(|cause| out.refusal(&cause))?)
}
