//! Work as the browser stores it: the scenario file, and the text of any fields that are unfinished.

use super::{Field, Work};
use crate::formats::{carried, json};
use crate::fuzzy::{Goal, Objectives};
use crate::plan::NamedPlan;
use crate::report::summary;
use crate::scenario::{Cell, Table};
use crate::text;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    name: String,
    saved_at: f64,
    drafts: Map<String, Json>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    summary: String,
}

/// What a list of stored work shows of each.
#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    pub name: String,
    /// Milliseconds since 1970.
    pub saved_at: f64,
    /// What tells it from others of its name.
    pub summary: String,
}

/// Two lines of JSON, so that a list can be made from the short first line alone.
pub fn write(work: &Work, plan: Option<&NamedPlan>, summary: String, saved_at: f64) -> String {
    let record = Record {
        version: VERSION,
        name: work.scenario.plant.order.name.clone(),
        saved_at,
        summary,
        drafts: work.drafts.iter().map(|(field, draft)| (field.path(), draft.text.clone().into())).collect(),
    };
    format!(
        "{}\n{}",
        serde_json::to_string(&record).expect("text and numbers"),
        json::compact_carrying(&work.scenario, plan)
    )
}

/// The plant in a few words, and the figures of its plan.
pub fn summary(work: &Work, objectives: Option<&Objectives>) -> String {
    let plant = &work.scenario.plant;
    let figures = objectives.map(|objectives| {
        Goal::ALL.map(|goal| text::objective(goal, objectives[goal], &plant.order.currency))
    });
    [summary::facts(plant)].into_iter().chain(figures.into_iter().flatten()).collect::<Vec<_>>().join(" · ")
}

fn split(stored: &str) -> Option<(Record, &str)> {
    let (record, scenario) = stored.split_once('\n')?;
    Some((serde_json::from_str::<Record>(record).ok().filter(|record| record.version == VERSION)?, scenario))
}

/// The same stored work under another name.
pub fn renamed(stored: &str, name: &str, saved_at: f64) -> Option<String> {
    let (mut work, plan) = read(stored)?;
    work.enter(Field::Cell(Cell::at(Table::Order, 0, "name")), name.to_owned());
    Some(write(&work, plan.as_ref(), heading(stored)?.summary, saved_at))
}

pub fn heading(stored: &str) -> Option<Heading> {
    split(stored).map(|(record, _)| Heading {
        name: record.name,
        saved_at: record.saved_at,
        summary: record.summary,
    })
}

/// With the plan that it carries.
pub fn read(stored: &str) -> Option<(Work, Option<NamedPlan>)> {
    let (record, scenario) = split(stored)?;
    let mut work = Work::from(json::read(scenario).ok()?);
    for (path, text) in record.drafts {
        work.enter(Field::at(&path, &work)?, text.as_str()?.to_owned());
    }
    Some((work, carried::plan_in(scenario).ok()?))
}
