//! Writes a scenario as a file, with its blanks left out.

use super::{CO2_TARGET, FORMAT, IMPORTED, calendar_columns, options, own_columns};
use crate::fuzzy::{Goal, Goals, Origin};
use crate::plan::NamedPlan;
use crate::scenario::{Attribute, Co2Target, Imported, Scenario, Table, Value, listed_in};
use itertools::Itertools;
use serde::Serialize;
use serde_json::{Map, Value as Json, json};

pub fn compact(scenario: &Scenario) -> String {
    compact_carrying(scenario, None)
}

pub fn pretty(scenario: &Scenario) -> String {
    pretty_carrying(scenario, None)
}

pub fn compact_carrying(scenario: &Scenario, plan: Option<&NamedPlan>) -> String {
    let mut text = Json::Object(carrying(scenario, plan)).to_string();
    if let Some(imported) = &scenario.imported {
        text.pop();
        text += &format!(",\"{IMPORTED}\":{}}}", in_one_line(imported));
    }
    text
}

fn in_one_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("text and numbers")
}

fn pretty_imported(Imported { answers, units, sheets, sources }: &Imported) -> String {
    fn lines(list: &[impl Serialize]) -> String {
        format!("[{}\n    ]", list.iter().map(|entry| format!("\n      {}", in_one_line(entry))).join(","))
    }
    let fields = [
        ("answers", lines(answers)),
        ("units", in_one_line(units)),
        ("sheets", lines(sheets)),
        ("sources", lines(sources)),
    ];
    let fields = fields.iter().map(|(key, value)| format!("\n    \"{key}\": {value}")).join(",");
    format!("  \"{IMPORTED}\": {{{fields}\n  }}")
}

/// One row a line, so that a file reads as tables and its changes compare well.
pub fn pretty_carrying(scenario: &Scenario, plan: Option<&NamedPlan>) -> String {
    let entry = |(key, value): (&String, &Json)| {
        let lines = |lines: Vec<String>| lines.join(",\n    ");
        match value {
            Json::Array(rows) if !rows.is_empty() => {
                format!("  \"{key}\": [\n    {}\n  ]", lines(rows.iter().map(Json::to_string).collect()))
            }
            Json::Object(fields) => {
                let fields = fields.iter().map(|(key, value)| format!("\"{key}\": {value}"));
                format!("  \"{key}\": {{\n    {}\n  }}", lines(fields.collect()))
            }
            _ => format!("  \"{key}\": {value}"),
        }
    };
    let imported = scenario.imported.as_deref().map(pretty_imported);
    format!("{{\n{}\n}}\n", carrying(scenario, plan).iter().map(entry).chain(imported).join(",\n"))
}

/// Whole numbers are written without a decimal point.
pub fn number(number: f64) -> Json {
    if number.fract() == 0.0 && number.abs() < 1e15 { json!(number as i64) } else { json!(number) }
}

/// A plan is the best for its curves only, so fitted ones travel with it.
fn carrying(scenario: &Scenario, plan: Option<&NamedPlan>) -> Map<String, Json> {
    let Some(plan) = plan else { return document(scenario) };
    let mut document = document(&scenario.with_fitted_curves_kept());
    for goal in Goal::ALL.into_iter().filter(|&goal| scenario.goals[goal].origin == Origin::Fitted) {
        document["goals"][goal.key()]["fitted"] = json!(true);
    }
    document.insert("plan".into(), json!(plan));
    document
}

fn document(scenario: &Scenario) -> Map<String, Json> {
    let mut document = Map::from_iter([("format".to_owned(), json!(FORMAT))]);
    document.extend(row(scenario, Table::Order, 0));
    document
        .extend(options::uncertainty(&scenario.plant).map(|field| ("demand_uncertainty".to_owned(), field)));
    if scenario.plant.has_calendar() {
        let mut fields = fields(scenario, Table::Order, 0, calendar_columns());
        fields.retain(|_, value| *value != "");
        document.insert("calendar".into(), Json::Object(fields));
    }
    // Programs that read what Relot writes count on the paper's tables, even if they are empty.
    let is_the_papers = |table: Table| table != Table::Suppliers && Table::OF_AN_ORDER.contains(&table);
    for table in Table::LISTS
        .into_iter()
        .filter(|&table| is_the_papers(table) || scenario.plant.rows(table).count() > 0)
    {
        let rows =
            (0..scenario.plant.rows(table).count()).map(|index| Json::Object(row(scenario, table, index)));
        document.insert(table.key().into(), rows.collect());
    }
    let goals = Goal::ALL.into_iter().map(|of| (of.key().to_owned(), goal(&scenario.goals, of)));
    let goals: Map<_, _> = goals.filter(|(_, fields)| *fields != json!({})).collect();
    document.extend((!goals.is_empty()).then(|| ("goals".to_owned(), Json::Object(goals))));
    document.extend(options::operator(&scenario.goals.operator).map(|field| ("operator".to_owned(), field)));
    if scenario.target != Co2Target::default() {
        document.insert(CO2_TARGET.into(), json!(scenario.target));
    }
    document
}

fn row(scenario: &Scenario, table: Table, row: usize) -> Map<String, Json> {
    fields(scenario, table, row, own_columns(table))
}

fn fields(
    scenario: &Scenario,
    table: Table,
    row: usize,
    columns: impl Iterator<Item = (usize, &'static Attribute)>,
) -> Map<String, Json> {
    let fields = columns.filter_map(|(index, column)| {
        let value = match scenario.plant.rows(table).get(row, index) {
            Value::Text(text) if column.kind.is_a_list() => listed_in(text).collect(),
            Value::Text(text) => json!(text),
            Value::Number(value) => number(value),
            Value::Flag(flag) => json!(flag),
            Value::PriceBreaks(breaks) => breaks.iter().map(|&step| pair(step.into())).collect(),
            Value::ByPeriod(values) => values.iter().map(|value| value.map_or(Json::Null, number)).collect(),
            Value::Absent => return None,
        };
        Some((column.key.to_owned(), value))
    });
    fields.collect()
}

fn pair(numbers: [f64; 2]) -> Json {
    numbers.into_iter().map(number).collect()
}

/// A curve that Relot has fitted is left out again, so that it is fitted afresh.
fn goal(goals: &Goals, goal: Goal) -> Json {
    let (curve, mut fields) = (&goals[goal], json!({}));
    if curve.origin == Origin::Given {
        fields["points"] = curve.points.iter().map(|point| pair([point.value, point.satisfaction])).collect();
        curve.shape.into_iter().for_each(|shape| fields["shape"] = options::shape(shape));
    }
    if goals.operator.off[goal] {
        fields["off"] = json!(true);
    }
    fields
}
