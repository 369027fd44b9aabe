//! Reads a file by the description of its tables, and gathers every mistake instead of stopping at the first.

use super::document::Document;
use super::survey::{Survey, not_json};
use super::{CO2_TARGET, FORMAT, IMPORTED, PLAN, calendar_columns, own_columns};
use crate::formats::Refusal;
use crate::fuzzy::{Curve, Goal, Goals, Origin, Point};
use crate::scenario::{
    Asked, Attribute, Cell, Co2Target, Fault, Kind, Place, Plant, PriceBreak, Scenario, Table, Value,
};
use crate::text::{alternatives, quoted};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value as Json};
use std::sync::Arc;

pub(super) type Object = Map<String, Json>;

/// Each fault takes more room than its field does in the file, so no row is read after this many.
const MOST_FAULTS: usize = 250_000;
pub(super) const TOP: Place = Place::Table(Table::Order);

/// Refuses a file whose fields cannot all be read. Whether their values make sense is for validation.
/// Rows are parsed one at a time, so the text may be of any size.
pub fn read(text: &str) -> Result<Scenario, Refusal> {
    read_with_warnings(text).map(|(scenario, _)| scenario)
}

/// The warnings name the fields that are given more than once.
pub fn read_with_warnings(text: &str) -> Result<(Scenario, Vec<String>), Refusal> {
    if text.trim().is_empty() {
        return Err(Refusal::because("The file is empty."));
    }
    let survey = Survey::of(text)?;
    let whole: Document = serde_json::from_str(text).map_err(not_json)?;
    let document = &whole.fields;
    check_format(document)?;

    let mut reader = Reader::default();
    let tables = Table::LISTS.map(Table::key);
    reader.row(
        Table::Order,
        0,
        document,
        &[
            &tables[..],
            &["$schema", "format", "goals", "operator", "demand_uncertainty", "calendar", PLAN, CO2_TARGET],
        ]
        .concat(),
    );
    for table in Table::LISTS {
        reader.table(table, whole.table(table)).map_err(not_json)?;
    }
    reader.calendar(given(document.get("calendar")));
    reader.uncertainty(document.get("demand_uncertainty"));
    let goals = reader.goals(document);
    let imported = whole.imported.map(|text| serde_json::from_str(text.get())).transpose();
    let imported = imported.unwrap_or_else(|error| {
        reader.note(TOP, format!("{IMPORTED}: This is not as Relot writes it: {error} of that field."));
        None
    });
    let target = reader.co2_target(document.get(CO2_TARGET)).unwrap_or_default();
    let scenario = Scenario { plant: Arc::new(reader.plant), goals, imported, target };
    if reader.faults.is_empty() {
        let warnings = survey.repeats.warnings(&scenario.plant);
        Ok((scenario, warnings))
    } else if reader.faults.len() >= MOST_FAULTS {
        let Refusal(mut causes) = Refusal::of(&scenario, &reader.faults);
        causes.push("The rest of the file was not read.".into());
        Err(Refusal(causes))
    } else {
        Err(Refusal::of(&scenario, &scenario.with_other_faults(reader.faults)))
    }
}

fn check_format(document: &Object) -> Result<(), Refusal> {
    let cause = match document.get("format").map(|format| (format, format.as_f64())) {
        Some((_, Some(format))) if format == FORMAT as f64 => return Ok(()),
        Some((format, Some(newer))) if newer > FORMAT as f64 => {
            format!(
                "This file has format {format}, from a newer version of Relot. This version reads format {FORMAT}."
            )
        }
        Some((format, _)) => format!("Must be {FORMAT}, not {}.", described(format)),
        None => format!("This field is missing. A Relot scenario has \"format\": {FORMAT}."),
    };
    Err(Refusal::because(format!("format: {cause}")))
}

#[derive(Default)]
pub(super) struct Reader {
    pub(super) plant: Plant,
    pub(super) faults: Vec<Fault>,
}

impl Reader {
    pub(super) fn note(&mut self, place: Place, cause: impl Into<String>) {
        self.faults.push(Fault::new(place, cause));
    }

    fn table(&mut self, table: Table, text: Option<&str>) -> serde_json::Result<()> {
        let Some(list) = text.filter(|text| text.starts_with('[')) else {
            let other: Option<Json> = text.map(serde_json::from_str).transpose()?;
            if table == Table::Components || given(other.as_ref()).is_some() {
                self.note(Place::Table(table), expected("a list of rows", other.as_ref()));
            }
            return Ok(());
        };
        let rows: Vec<&RawValue> = serde_json::from_str(list)?;
        if let Some(fault) = table.check_size(rows.len()) {
            self.faults.push(fault);
            return Ok(());
        }
        for (row, text) in rows.into_iter().enumerate() {
            if self.faults.len() >= MOST_FAULTS {
                break;
            }
            self.plant.rows_mut(table).append();
            let fields = serde_json::from_str(text.get())?;
            if let Some(fields) = self.object(Place::Row(table, row), Some(&fields)) {
                self.row(table, row, fields, &[]);
            }
        }
        Ok(())
    }

    fn calendar(&mut self, field: Option<&Json>) {
        let Some(field) = field else { return };
        match field.as_object().filter(|fields| !fields.is_empty()) {
            Some(fields) => {
                self.fields(Table::Order, 0, fields, calendar_columns());
                self.refuse_unknown(TOP, fields, calendar_columns().map(|(_, column)| column.key));
            }
            None => self.note(TOP, "calendar: Must be an object with periods and period_days."),
        }
    }

    fn co2_target(&mut self, field: Option<&Json>) -> Option<Co2Target> {
        let read = Co2Target::deserialize(given(field)?)
            .map_err(|error| format!("This is not as Relot writes it: {error}."));
        let checked = read.and_then(|target| {
            let mut asked = target.asked.into_iter().chain(target.paused_change.map(Asked::Change));
            asked.try_for_each(|asked| asked.checked().map(drop)).map(|()| target)
        });
        checked.map_err(|cause| self.note(TOP, format!("{CO2_TARGET}: {cause}"))).ok()
    }

    fn row(&mut self, table: Table, row: usize, fields: &Object, other_keys: &[&str]) {
        self.fields(table, row, fields, own_columns(table));
        let keys = own_columns(table).map(|(_, column)| column.key).chain(other_keys.iter().copied());
        self.refuse_unknown(if table == Table::Order { TOP } else { Place::Row(table, row) }, fields, keys);
    }

    fn fields(
        &mut self,
        table: Table,
        row: usize,
        fields: &Object,
        columns: impl Iterator<Item = (usize, &'static Attribute)>,
    ) {
        for (column, described) in columns {
            let cell = Cell { table, row, column };
            let outcome = match (given(fields.get(described.key)), described.kind) {
                // Unfinished work is stored too, so a missing number is left to validation.
                (None, kind) if !described.is_required() || kind.unit().is_some() => Ok(()),
                (Some(field), Kind::PriceBreaks) => {
                    price_breaks(field).map(|breaks| self.plant.set(cell, Value::PriceBreaks(&breaks)))
                }
                (Some(field), kind) if kind.is_a_list() => {
                    days(kind, field).map(|text| self.plant.set(cell, Value::Text(&text)))
                }
                (Some(Json::Array(list)), _) if described.varies => {
                    by_period(list).map(|values| self.plant.set(cell, Value::ByPeriod(&values)))
                }
                (field, kind) => value(kind, field).map(|value| self.plant.set(cell, value)),
            };
            self.faults.extend(outcome.err().map(|cause| Fault::new(Place::Cell(cell), cause)));
        }
    }

    fn goals(&mut self, document: &Object) -> Goals {
        let mut goals = Goals::from_fn(|_| Curve::missing());
        goals.operator = self.operator(document.get("operator")).unwrap_or_default();
        let fields = match document.get("goals") {
            None | Some(Json::Null) => return goals,
            Some(Json::Object(fields)) => fields,
            other => {
                let cause = format!("goals: {}", expected("an object with cost, co2 and lead_time", other));
                self.note(TOP, cause);
                return goals;
            }
        };
        self.refuse_unknown(TOP, fields, Goal::ALL.map(Goal::key).into_iter());
        for goal in Goal::ALL {
            let Some(field) = given(fields.get(goal.key())) else { continue };
            goals[goal] = self.curve(goal, field).unwrap_or_default();
            goals.operator.off[goal] = self.flag(goal, field, "off").unwrap_or_default();
        }
        goals
    }

    fn curve(&mut self, goal: Goal, curve: &Json) -> Option<Curve> {
        let place = Place::Curve(goal);
        let fields = self.object(place, Some(curve))?;
        self.refuse_unknown(place, fields, ["points", "shape", "off", "fitted"].into_iter());
        if curve["points"].is_null() && curve["shape"].is_null() {
            return Some(Curve::missing());
        }
        let Some(Json::Array(points)) = fields.get("points") else {
            self.note(place, format!("points: {}", expected("a list of points", fields.get("points"))));
            return None;
        };
        let point = |(index, point): (usize, &Json)| {
            if let Some([value, satisfaction]) = pair(point) {
                return Some(Point { value, satisfaction });
            }
            self.note(Place::Point(goal, index), "Must be two numbers: [value, satisfaction].");
            None
        };
        let points = points.iter().enumerate().map(point).collect::<Option<_>>()?;
        let origin = if self.flag(goal, curve, "fitted")? { Origin::Fitted } else { Origin::Given };
        Some(Curve { points, shape: self.shape(goal, fields.get("shape")), origin })
    }

    /// False if it is left out, and nothing if it is at fault.
    fn flag(&mut self, goal: Goal, curve: &Json, key: &str) -> Option<bool> {
        let Some(field) = given(curve.get(key)) else { return Some(false) };
        if !field.is_boolean() {
            self.note(Place::Curve(goal), format!("{key}: {}", expected("true or false", Some(field))));
        }
        field.as_bool()
    }

    pub(super) fn object<'a>(&mut self, place: Place, field: Option<&'a Json>) -> Option<&'a Object> {
        let object = field.and_then(Json::as_object);
        if object.is_none() {
            self.note(place, expected("an object", field));
        }
        object
    }

    /// A misspelt optional field would otherwise be dropped without a word.
    pub(super) fn refuse_unknown<'a>(
        &mut self,
        place: Place,
        fields: &Object,
        known: impl Iterator<Item = &'a str> + Clone,
    ) {
        for key in fields.keys().filter(|key| !known.clone().any(|known| known == *key)) {
            let typed: String = key.chars().take(40).flat_map(char::to_lowercase).collect();
            let likeness = known.clone().map(|known| (known, strsim::jaro_winkler(known, &typed)));
            let guess = likeness.filter(|(_, likeness)| *likeness > 0.8).max_by(|a, b| a.1.total_cmp(&b.1));
            let hint = guess.map_or(String::new(), |(known, _)| format!(" Did you mean {}?", quoted(known)));
            self.note(place, format!("There is no field {}.{hint}", quoted(key)));
        }
    }
}

/// A null stands for a field that is left out.
pub(super) fn given(field: Option<&Json>) -> Option<&Json> {
    field.filter(|field| !field.is_null())
}

fn value(kind: Kind, field: Option<&Json>) -> Result<Value<'_>, String> {
    match kind {
        Kind::Label | Kind::Name | Kind::Reference(_) | Kind::Date => field
            .and_then(Json::as_str)
            .map(|text| Value::Text(text.trim()))
            .ok_or_else(|| expected("text in quotes", field)),
        Kind::Choice(words) => {
            let typed = field.and_then(Json::as_str).unwrap_or_default().trim();
            let word = words.iter().find(|word| word.eq_ignore_ascii_case(typed));
            word.map(|word| Value::Text(word)).ok_or_else(|| expected(&one_of(words), field))
        }
        Kind::Flag => {
            field.and_then(Json::as_bool).map(Value::Flag).ok_or_else(|| expected("true or false", field))
        }
        _ => field.and_then(Json::as_f64).map(Value::Number).ok_or_else(|| expected("a number", field)),
    }
}

/// As the text that the form shows.
fn days(kind: Kind, field: &Json) -> Result<String, String> {
    let example = if kind == Kind::Weekdays { r#"["Mon", "Tue"]"# } else { r#"["2027-01-04"]"# };
    let entries: Option<Vec<&str>> =
        field.as_array().and_then(|list| list.iter().map(Json::as_str).collect());
    match entries {
        Some(entries) if entries.is_empty() && kind == Kind::Weekdays => Err("List one day at least.".into()),
        Some(entries) => Ok(entries.join(", ")),
        None => Err(expected(&format!("a list such as {example}"), Some(field))),
    }
}

fn price_breaks(field: &Json) -> Result<Vec<PriceBreak>, String> {
    let steps =
        field.as_array().ok_or_else(|| expected("a list such as [[100, 9.5], [500, 9]]", Some(field)))?;
    let step = |(index, step): (usize, &Json)| {
        let cause = || format!("Break {} must be two numbers: [from_units, unit_cost].", index + 1);
        pair(step).map(PriceBreak::from).ok_or_else(cause)
    };
    steps.iter().enumerate().map(step).collect()
}

fn by_period(list: &[Json]) -> Result<Vec<Option<f64>>, String> {
    let value = |(field, period): (&Json, usize)| match field {
        Json::Null => Ok(None),
        _ => field
            .as_f64()
            .map(Some)
            .ok_or_else(|| format!("Period {period}: {}", expected("a number", Some(field)))),
    };
    list.iter().zip(1..).map(value).collect()
}

fn pair(field: &Json) -> Option<[f64; 2]> {
    let [first, second] = field.as_array()?.as_slice() else { return None };
    Some([first.as_f64()?, second.as_f64()?])
}

pub(super) fn one_of(words: &[&str]) -> String {
    alternatives(&words.iter().map(|word| format!("\"{word}\"")).collect::<Vec<_>>())
}

pub(super) fn expected(wanted: &str, found: Option<&Json>) -> String {
    match found {
        Some(found) => format!("Must be {wanted}, not {}.", described(found)),
        None => format!("This is missing. It must be {wanted}."),
    }
}

pub(super) fn described(value: &Json) -> String {
    match value {
        Json::String(text) => format!("the text {}", quoted(text)),
        Json::Array(_) => "a list".into(),
        Json::Object(_) => "an object".into(),
        Json::Null | Json::Bool(_) | Json::Number(_) => value.to_string(),
    }
}
