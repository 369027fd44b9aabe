//! The worker for everything but the plan itself. It is large, and is loaded only when it is needed.

use super::JobContext;
use crate::analysis::actions::{Priced, Situation};
use crate::analysis::anchors::{Anchors, Point};
use crate::analysis::diagnosis::{self, Reason};
use crate::analysis::footprint::Footprints;
use crate::analysis::payoff::Extremes;
use crate::analysis::studies::{Study, StudyContext};
use crate::analysis::{risk, usual_rule};
use crate::formats::carried::Opened;
use crate::formats::csv::{self, Style};
use crate::formats::milp::{self, Dialect};
use crate::formats::{self, Refusal, orders, workbook};
use crate::fuzzy::{Goal, Objectives};
use crate::import::{self, Choices, File, Preview};
use crate::plan::{CheckedPlan, Plan, Shortfalls};
use crate::report::Report;
use crate::report::price::Cheapest;
use crate::report::sheets::{self, Sheet};
use crate::scenario::{Co2Target, Edit, Imported, Plant, Scenario};
use crate::solver::{Aim, Answer, Found, Meter, Occasion, Settings, Settled, Solver};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// With the plan on show, and the bounds on its score and its shortfalls.
    Study(Study, Option<Plan>, Option<f64>, Shortfalls),
    /// For the benchmark, which also minimises one goal.
    Solve(Option<Goal>, Settings),
    /// Why the scenario has no plan.
    Explain,
    /// The objectives of the plans that are each best on one goal, with no CO₂ target.
    Extremes,
    /// With any plans to start from.
    Anchors(Co2Target, Vec<Plan>, Settings),
    PlansBetween(Box<Anchors>),
    /// Under the CO₂ target, and no more short than this plan.
    Cheapest(Plan),
    /// That this plan fills the order, or a calendar's riskiest period.
    Chance(Plan),
    /// The savings and remedies for this plan, on that Julian day.
    Price(Plan, i32),
    /// The safety margin that gives this chance of filling the order.
    Margin(f64),
    /// The objectives of the plan that the usual rule of planning software gives, which knows of no CO₂ target.
    UsualRule,
    ReadFile(Bytes),
    /// Workbooks, CSV files and pasted cells, each with its name.
    Import(Vec<(String, Bytes)>, Choices),
    Export(Export),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    /// With the shortfalls of the plan on show.
    Model(Dialect, Option<Shortfalls>),
    Sheet(Sheet),
    Csv(Sheet, Style),
    /// With what the scenario keeps beside its plant and its goals, which alone a worker is sent.
    Workbook(Option<Arc<Imported>>, Co2Target),
    /// A made-up shop's own workbook, to try the import with.
    Sample,
    Plan {
        file: PlanFile,
        plan: Plan,
        /// How good it is known to be.
        certainty: String,
        /// The Julian day of the purchase orders.
        day: i32,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlanFile {
    Workbook,
    Csv(Style),
    OrdersCsv(Style),
    FlatOrders(Style),
    Footprints,
    /// The list as it is on show.
    Actions(Sheet),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Report(Report),
    /// The first plan as soon as there is one, and then the last, each with its score or its least objective.
    Solved(Found, Option<f64>),
    Reasons(Vec<Reason>),
    /// Absent if no plan was found.
    Extremes(Option<Extremes>),
    Anchors(Option<Box<Anchors>>),
    /// Absent after the last.
    PlanBetween(Option<Point>),
    Cheapest(Cheapest),
    Chance(f64),
    Priced(Priced),
    /// With the edit that sets it, and the words for any locks in that.
    Margin(f64, Edit, String),
    UsualRule(Objectives, Shortfalls),
    File(Bytes),
    Scenario(Box<Opened>),
    /// What an import is doing, before its preview.
    Progress(String),
    Preview(Box<Preview>),
    Refused(Refusal),
}

/// Bytes as Base64, since a JSON list of numbers would be four times their size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bytes(String);

impl Bytes {
    pub fn pack(bytes: &[u8]) -> Self {
        Self(BASE64_STANDARD.encode(bytes))
    }

    pub fn unpack(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(&self.0).unwrap_or_default()
    }
}

impl super::Job for Job {
    type Reply = Reply;

    fn binary(_: &Plant) -> Option<&'static str> {
        Some("analyst")
    }
}

impl Job {
    pub(super) async fn run(self, context: JobContext<Reply>) {
        if let Some(reply) = self.last_reply(&context).await {
            (context.send)(reply);
        }
    }

    /// Nothing from a study, which sends its reports as it goes, or for want of a valid plant or plan.
    async fn last_reply(self, context: &JobContext<Reply>) -> Option<Reply> {
        let JobContext { scenario, network, send, .. } = context;
        let (network, meter) = (network.as_deref(), Meter::default());
        let refused = |cause: String| Reply::Refused(Refusal::because(cause));
        Some(match self {
            Job::Study(study, plan, bound, least) => {
                let plan = plan.and_then(|plan| CheckedPlan::new(network?, plan).ok());
                let show = |report| send(Reply::Report(report));
                study
                    .run(
                        &StudyContext::new(scenario, network?, plan, &meter, &show).with_bounds(bound, least),
                    )
                    .await;
                return None;
            }
            Job::Solve(minimized, settings) => {
                let aim = minimized.map_or(Aim::Compromise(scenario.goals.clone()), Aim::Minimize);
                let solved = |answer: Answer| {
                    let value = answer.plan.as_ref().map(|plan| aim.value(plan.objectives()));
                    Reply::Solved(answer.into(), value)
                };
                let mut has_plan = false;
                let mut watch = |so_far: &dyn Fn() -> Answer| {
                    if let Some(first) = (!has_plan).then(so_far).filter(|answer| answer.plan.is_some()) {
                        has_plan = true;
                        send(solved(first));
                    }
                };
                solved(Solver::new(network?, aim.clone(), settings).solve_watched(&mut watch).await)
            }
            Job::Explain => {
                Reply::Reasons(diagnosis::explain(network?, Settings::SECONDS_TO_EXPLAIN, &meter).await)
            }
            Job::Extremes => {
                Reply::Extremes(Extremes::find(network?, Settings::default().seconds, &meter).await)
            }
            Job::Anchors(target, known, settings) => {
                Reply::Anchors(Anchors::find(network?, &target, &known, settings, &meter).await.map(Box::new))
            }
            Job::PlansBetween(anchors) => {
                anchors
                    .fill_in(network?, Settings::roughly(network?), |point| {
                        send(Reply::PlanBetween(Some(point)))
                    })
                    .await;
                Reply::PlanBetween(None)
            }
            Job::Cheapest(plan) => {
                let found = CheckedPlan::new(network?, plan.clone()).ok()?.shortfalls();
                let settled = Cell::new(Some(Settled { found, least: Shortfalls::default() }));
                let solver = Solver::new(
                    network?,
                    Aim::Minimize(Goal::Cost),
                    Settings::for_the_page(network?, Occasion::AtRest),
                );
                let answer = solver.starting_from(Some(&plan)).sharing_shortfalls(&settled).solve().await;
                Reply::Cheapest(Cheapest::of(&answer.plan?, None, answer.bound))
            }
            Job::Chance(plan) => {
                let plan = CheckedPlan::new(network?, plan).ok()?;
                let runs =
                    risk::simulate(network?, &plan, risk::Question::usual(network?), risk::DEFAULT_SEED)
                        .await;
                Reply::Chance(runs.lowest_chance())
            }
            Job::Price(plan, day) => {
                let (plan, goals) = (CheckedPlan::new(network?, plan).ok()?, &scenario.goals);
                let aim =
                    if goals.lack_a_curve() { Aim::Minimize(Goal::Cost) } else { Aim::of(network?, goals) };
                let situation = Situation {
                    network: network?,
                    plan: &plan,
                    today: time::Date::from_julian_day(day).ok()?,
                };
                Reply::Priced(situation.price(&aim, Settings::SECONDS_FOR_ACTIONS, &meter).await)
            }
            Job::Margin(chance) => {
                risk::margin::safeguard(scenario, chance, Settings::SAFEGUARDING, risk::DEFAULT_SEED, &meter)
                    .await
                    .map_or_else(refused, |found| {
                        Reply::Margin(found.margin, found.edit(), found.locks_in_words())
                    })
            }
            Job::UsualRule => usual_rule::plan(network?.without_target().as_ref().or(network)?)
                .map_or_else(refused, |plan| Reply::UsualRule(*plan.objectives(), plan.shortfalls())),
            Job::Export(export) => {
                export.write(context).map_or_else(refused, |bytes| Reply::File(Bytes::pack(&bytes)))
            }
            Job::Import(files, choices) => {
                let files: Vec<_> = files.iter().map(|(name, bytes)| (name, bytes.unpack())).collect();
                let sources: Vec<_> = files.iter().map(|(name, bytes)| File { name, bytes }).collect();
                Reply::Preview(
                    import::preview(scenario, &sources, &choices, &|step| send(Reply::Progress(step))).into(),
                )
            }
            Job::ReadFile(bytes) => formats::carried::read(&bytes.unpack())
                .map_or_else(Reply::Refused, |opened| Reply::Scenario(opened.into())),
        })
    }
}

impl Export {
    /// The stem and the ending of the file's name.
    pub fn file_name(&self, scenario: &Scenario) -> (String, &'static str) {
        let name = scenario.plant.order.name.clone();
        match self {
            Export::Model(Dialect::Lp, _) => (name, "lp"),
            Export::Model(Dialect::Mps, _) => (name, "mps"),
            Export::Sheet(sheet) => (sheet.title.clone(), "xlsx"),
            Export::Csv(sheet, _) => (sheet.title.clone(), "csv"),
            Export::Sample => ("Made-up turbo shop".into(), "xlsx"),
            Export::Workbook(..) => (name, "xlsx"),
            Export::Plan { file: PlanFile::Workbook, .. } => (name + " plan", "xlsx"),
            Export::Plan { file: PlanFile::Csv(_), .. } => (name + " plan", "csv"),
            Export::Plan { file: PlanFile::OrdersCsv(_), .. } => (name + " purchase orders", "csv"),
            Export::Plan { file: PlanFile::FlatOrders(_), .. } => (name + " order lines", "csv"),
            Export::Plan { file: PlanFile::Footprints, .. } => (name + " footprints", "xlsx"),
            Export::Plan { file: PlanFile::Actions(_), .. } => (name + " actions", "xlsx"),
        }
    }

    fn write(self, context: &JobContext<Reply>) -> Result<Vec<u8>, String> {
        let (network, goals) =
            (context.network.as_ref().ok_or("Mend the scenario’s mistakes first."), &context.scenario.goals);
        match self {
            Export::Model(dialect, shortfalls) => {
                milp::write(network?, goals, milp::Step { minimize: None, shortfalls }, dialect)
                    .map(String::into_bytes)
            }
            Export::Sheet(sheet) => workbook::sheets(&[sheet]),
            Export::Csv(sheet, style) => Ok(csv::write(&sheet, style)),
            Export::Sample => Ok(include_bytes!("../../static/examples/turbo-shop.xlsx").into()),
            Export::Workbook(imported, target) => {
                workbook::scenario(&Scenario { imported, target, ..context.scenario.clone() })
            }
            Export::Plan { file, plan, certainty, day } => {
                let (network, plan) = (network?, CheckedPlan::new(network?, plan)?);
                let date = time::Date::from_julian_day(day).map_err(|_| "The order date is no date.")?;
                match file {
                    PlanFile::Workbook => orders::to_workbook(network, goals, &plan, &certainty, date),
                    PlanFile::Csv(style) => {
                        Ok(csv::write(&sheets::as_one_table(network, &plan, date), style))
                    }
                    PlanFile::FlatOrders(style) => {
                        Ok(csv::write_plain(&orders::flat(network, &plan, date), style))
                    }
                    PlanFile::Footprints => {
                        workbook::sheets(&Footprints::of(network, &plan).for_a_workbook())
                    }
                    PlanFile::Actions(list) => {
                        workbook::sheets(&[list, orders::purchase_orders(network, &plan, date)])
                    }
                    PlanFile::OrdersCsv(style) => {
                        Ok(csv::write(&orders::purchase_orders(network, &plan, date), style))
                    }
                }
            }
        }
    }
}
