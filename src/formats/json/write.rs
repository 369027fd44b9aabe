use super::{FORMAT, options, own_columns};
use crate::fuzzy::{Curve, Goal};
use crate::scenario::{Scenario, Table, Value};
use serde_json::{Map, Value as Json, json};

pub fn compact(scenario: &Scenario) -> String {
    Json::Object(document(scenario)).to_string()
}

/// One row a line, so that a file reads as tables and its changes compare well.
pub fn pretty(scenario: &Scenario) -> String {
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
    format!("{{\n{}\n}}\n", document(scenario).iter().map(entry).collect::<Vec<_>>().join(",\n"))
}

/// Whole numbers are written without a decimal point.
pub fn number(number: f64) -> Json {
    if number.fract() == 0.0 && number.abs() < 1e15 { json!(number as i64) } else { json!(number) }
}

fn document(scenario: &Scenario) -> Map<String, Json> {
    let mut document = Map::from_iter([("format".to_owned(), json!(FORMAT))]);
    document.extend(row(scenario, Table::Order, 0));
    document
        .extend(options::uncertainty(&scenario.plant).map(|field| ("demand_uncertainty".to_owned(), field)));
    for table in Table::LISTS {
        let rows =
            (0..scenario.plant.rows(table).count()).map(|index| Json::Object(row(scenario, table, index)));
        document.insert(table.key().into(), rows.collect());
    }
    let goals = Goal::ALL.into_iter().map(|goal| (goal.key().to_owned(), curve(&scenario.goals[goal])));
    document.insert("goals".into(), Json::Object(goals.collect()));
    document.extend(options::operator(&scenario.goals.operator).map(|field| ("operator".to_owned(), field)));
    document
}

fn row(scenario: &Scenario, table: Table, row: usize) -> Map<String, Json> {
    let fields = own_columns(table).filter_map(|(index, column)| {
        let value = match scenario.plant.rows(table).get(row, index) {
            Value::Text(text) => json!(text),
            Value::Number(value) => number(value),
            Value::Flag(flag) => json!(flag),
            Value::Absent => return None,
        };
        Some((column.key.to_owned(), value))
    });
    fields.collect()
}

fn curve(curve: &Curve) -> Json {
    let points: Vec<[Json; 2]> =
        curve.points.iter().map(|point| [number(point.value), number(point.satisfaction)]).collect();
    curve
        .shape
        .map_or(json!({"points": points}), |shape| json!({"points": points, "shape": options::shape(shape)}))
}
