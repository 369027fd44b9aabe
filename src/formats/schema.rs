//! A JSON Schema of the scenario file, made from the description of the tables that the form shows too.
//! It knows each field's type and range. What ties one row to another is left to validation.

use super::json::{CO2_TARGET, FORMAT, IMPORTED, calendar_columns, number, own_columns};
use crate::fuzzy::{Goal, MAX_BEND, Method, Operator};
use crate::scenario::{
    Attribute, Blank, Cell, Kind, LEAST_POSITIVE, LEAST_YIELD, MAX_LISTED, MAX_LOT, MAX_PERIODS, MAX_POINTS,
    MAX_PRICE_BREAKS, MAX_TEXT_CHARS, Material, Table, UNCERTAINTY_FIELDS, Unit, Value, WEEKDAYS,
};
use serde_json::{Map, Value as Json, json};

type Fields = Map<String, Json>;

pub fn json_schema() -> Json {
    let mut fields = Fields::new();
    let mut add = |key: &str, schema: Json| drop(fields.insert(key.into(), schema));
    add(
        "$schema",
        json!({"description": "Where an editor finds this schema. Relot passes over it.", "type": "string"}),
    );
    add("format", json!({"title": "Format", "const": FORMAT}));
    for (_, column) in own_columns(Table::Order) {
        let blank = match column.key {
            "demand" => Blank::Unset("each product has its own"),
            "due_days" => Blank::Unset("there is a calendar"),
            _ => column.blank,
        };
        add(column.key, field(&Attribute { blank, ..*column }));
    }
    add("demand_uncertainty", uncertainty());
    add("calendar", calendar());
    Table::LISTS.into_iter().for_each(|table| add(table.key(), rows(table)));
    add("goals", goals());
    add("operator", operator());
    add(CO2_TARGET, co2_target());
    add("plan", plan());
    add(IMPORTED, imported());
    let heading = json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Relot scenario",
        "description": "A plant, what it must make, and the goals by which Relot plans that.",
    });
    let rules = json!({"allOf": [rule_of_products(), rule_of_calendars()]});
    with(with(heading, object(fields, &["format", "components"])), rules)
}

fn co2_target() -> Json {
    let (text, number) = (json!({"type": "string"}), json!({"type": "number"}));
    let asked = json!({"oneOf": [
        object(json!({"change": {"type": "number", "minimum": -1, "maximum": 0}}), &["change"]),
        object(json!({"kg": {"type": "number", "minimum": 0}}), &["kg"]),
        {"type": "null"},
    ]});
    let sum = json!({
        "action": {"enum": ["buy", "tear_down", "scrap", "run", "substitute", "build"]}, "item": text, "source": text,
        "material": {"enum": Material::KEYS}, "unit": text, "units": number, "cost": number, "co2": number,
        "co2_is_estimate": {"type": "boolean"},
    });
    let objectives =
        object(json!({"cost": number, "co2": number, "lead_time": number}), &Goal::ALL.map(Goal::key));
    let baseline = json!({
        "name": text, "objectives": objectives, "late": number, "under_minimum": number, "least_cost": number, "plant": text,
        "sums": {"type": "array", "items": object(sum, &["action", "item", "source", "units", "cost", "co2"])},
    });
    let fields = json!({
        "asked": asked,
        "set_kg": or_null(number),
        "paused_change": {"type": "number", "minimum": -1, "maximum": 0},
        "against": {"enum": ["cheapest", "usual_rule", "chosen"]},
        "baseline": or_null(object(baseline, &["name", "objectives", "late", "under_minimum", "least_cost", "plant", "sums"])),
    });
    let description = "What was asked for when co2_target_kg was set to set_kg, and the figures of the plan that it is measured against.";
    optional("CO₂ target and baseline", description, object(fields, &[]))
}

fn imported() -> Json {
    let text = json!({"type": "string"});
    let list = |items: Json| json!({"type": "array", "items": items});
    let counts = list(json!({"type": "integer", "minimum": 0}));
    let texts_by_name = json!({"type": "object", "additionalProperties": text});
    let sheet = json!({"name": text, "file": text, "holds": text, "headers": list(text.clone())});
    let source = json!({
        "table": {"enum": Table::ALL.map(Table::key)}, "names": list(text.clone()), "sheet": text, "rows": counts,
        "values": texts_by_name, "start_date": text, "periods": counts, "part": list(json!({"type": "number"})),
    });
    let fields = json!({
        "answers": list(pair(text.clone(), text.clone())),
        "units": texts_by_name,
        "sheets": list(object(sheet, &["name", "file", "holds", "headers"])),
        "sources": list(object(source, &["table", "names", "sheet", "rows", "values"])),
    });
    let description = "How the planner's files were read, and the sheet and rows that each value came from. A refresh uses it.";
    optional("Imported", description, object(fields, &[]))
}

fn with(mut schema: Json, more: Json) -> Json {
    if let (Json::Object(own), Json::Object(more)) = (&mut schema, more) {
        own.extend(more);
    }
    schema
}

fn object(fields: impl Into<Json>, required: &[&str]) -> Json {
    let needs = if required.is_empty() { json!({}) } else { json!({"required": required}) };
    with(json!({"type": "object", "properties": fields.into(), "additionalProperties": false}), needs)
}

fn also(mut schema: Json, other_type: &str) -> Json {
    let mut types = schema["type"].as_array().cloned().unwrap_or_else(|| vec![schema["type"].clone()]);
    types.push(other_type.into());
    schema["type"] = types.into();
    schema
}

fn or_null(mut schema: Json) -> Json {
    if let Some(Json::Array(words)) = schema.get_mut("enum") {
        words.push(Json::Null);
    }
    also(schema, "null")
}

fn optional(title: &str, description: &str, schema: Json) -> Json {
    with(json!({"title": title, "description": description}), or_null(schema))
}

fn pair(first: Json, second: Json) -> Json {
    json!({"type": "array", "prefixItems": [first, second], "minItems": 2, "maxItems": 2})
}

fn fraction() -> Json {
    json!({"type": "number", "minimum": 0, "maximum": 1})
}

/// One value, and no blank.
fn value(kind: Kind) -> Json {
    match kind {
        Kind::Label => json!({"type": "string", "maxLength": MAX_TEXT_CHARS}),
        Kind::Date => json!({"type": "string", "pattern": "^([0-9]{4}-[0-9]{1,2}-[0-9]{1,2})?$"}),
        Kind::Dates => json!({"type": "array", "items": value(Kind::Date), "maxItems": MAX_LISTED}),
        Kind::Weekdays => {
            json!({"type": "array", "items": {"type": "string", "examples": WEEKDAYS}, "minItems": 1})
        }
        Kind::Signed(_) => json!({"type": "number"}),
        Kind::Name | Kind::Reference(_) => {
            json!({"type": "string", "minLength": 1, "maxLength": MAX_TEXT_CHARS})
        }
        Kind::Choice(words) => json!({"type": "string", "enum": words}),
        Kind::Flag => json!({"type": "boolean"}),
        Kind::Amount(Unit::Share) => fraction(),
        Kind::Amount(_) | Kind::Limit(_) => json!({"type": "number", "minimum": 0}),
        Kind::Positive(Unit::Periods) => {
            json!({"type": "integer", "minimum": 1, "maximum": number(MAX_PERIODS)})
        }
        Kind::Positive(_) => json!({"type": "number", "exclusiveMinimum": 0}),
        Kind::Lock => json!({"type": "number", "minimum": 0, "maximum": number(MAX_LOT)}),
        Kind::Pack => json!({"type": "number", "minimum": LEAST_POSITIVE, "maximum": number(MAX_LOT)}),
        Kind::Yield => json!({"type": "number", "minimum": LEAST_YIELD, "maximum": 1}),
        Kind::DefectRate => json!({"type": "number", "minimum": 0, "maximum": 1.0 - LEAST_YIELD}),
        Kind::PriceBreaks => {
            let amount = |title: &str| json!({"title": title, "type": "number", "minimum": 0});
            json!({"type": "array", "items": pair(amount("From units"), amount("Unit cost")), "maxItems": MAX_PRICE_BREAKS})
        }
    }
}

fn description(column: &Attribute) -> String {
    let meaning = match (column.kind, column.kind.unit()) {
        (Kind::Reference(tables), _) => {
            let keys: Vec<&str> = tables.iter().map(|table| table.key()).collect();
            Some(format!("The name of one of the {}.", crate::text::alternatives(&keys)))
        }
        (Kind::Date, _) => Some("Such as 2027-01-04.".into()),
        (Kind::Dates, _) => Some("Dates such as 2027-01-04.".into()),
        (Kind::PriceBreaks, _) => {
            Some("Pairs of units and the price of each from there on, rising in units.".into())
        }
        (_, None | Some(Unit::Periods)) => None,
        (_, Some(Unit::Share)) => Some("A fraction: 0.05 is 5 %.".into()),
        (_, Some(Unit::Load)) => Some("In what the capacity is counted in.".into()),
        (_, Some(unit)) => Some(format!("In {}.", unit.label("the scenario’s currency"))),
    };
    let list =
        column.varies.then(|| "One number, or a list with a value for each period of the calendar.".into());
    let blank = match column.blank {
        Blank::Required => None,
        Blank::Means(Value::Number(number)) if number.is_finite() => Some(crate::text::exact(number)),
        Blank::Means(Value::Flag(flag)) => Some(flag.to_string()),
        _ => Some(column.blank_in_words()),
    };
    let sentences = [meaning, list, blank.map(|blank| format!("If left out: {blank}."))];
    sentences.into_iter().flatten().collect::<Vec<String>>().join(" ")
}

fn field(column: &Attribute) -> Json {
    let or_blank = |schema| if column.is_required() { schema } else { or_null(schema) };
    let mut schema = value(column.kind);
    if column.varies {
        let list = json!({"items": or_blank(schema.clone()), "minItems": 1, "maxItems": number(MAX_PERIODS)});
        schema = with(also(schema, "array"), list);
    }
    match column.blank {
        Blank::Means(Value::Number(value)) if value.is_finite() => schema["default"] = number(value),
        Blank::Means(Value::Text(text)) => schema["default"] = text.into(),
        Blank::Means(Value::Flag(flag)) => schema["default"] = flag.into(),
        _ => {}
    }
    let words = Some(description(column)).filter(|words| !words.is_empty());
    let words = words.map_or(json!({}), |words| json!({"description": words}));
    with(with(json!({"title": column.label}), words), or_blank(schema))
}

fn record(columns: &[Attribute]) -> Json {
    let required: Vec<&str> =
        columns.iter().filter(|column| column.is_required()).map(|column| column.key).collect();
    object(columns.iter().map(|column| (column.key.to_owned(), field(column))).collect::<Fields>(), &required)
}

fn rows(table: Table) -> Json {
    let list = json!({"title": table.title(), "type": "array", "items": record(table.columns()), "maxItems": table.max_rows()});
    if table == Table::Components { with(list, json!({"minItems": 1})) } else { or_null(list) }
}

fn calendar() -> Json {
    let needed = |column: &Attribute| match column.key {
        "periods" | "period_days" => Attribute { blank: Blank::Required, ..*column },
        _ => *column,
    };
    let schema = record(&calendar_columns().map(|(_, column)| needed(column)).collect::<Vec<_>>());
    optional(
        "Calendar",
        "Every lot is decided for each period. It replaces due_days, and needs products.",
        schema,
    )
}

/// An object whose `kind` says which other fields it has. All of those are needed.
fn kinded(kinds: Vec<(&str, Fields)>) -> Json {
    let names: Vec<&str> = kinds.iter().map(|kind| kind.0).collect();
    let cases = kinds.iter().map(|(kind, own)| {
        let mut fields = own.clone();
        fields.insert("kind".into(), true.into());
        let required: Vec<&str> = own.keys().map(String::as_str).collect();
        json!({"if": has("kind", json!({"const": kind})), "then": object(fields, &required)})
    });
    json!({"type": "object", "properties": {"kind": {"enum": names}}, "required": ["kind"], "allOf": cases.collect::<Json>()})
}

/// Holds for an object that has this field.
fn has(key: &str, schema: Json) -> Json {
    json!({"type": "object", "properties": {key: schema}, "required": [key]})
}

fn uncertainty() -> Json {
    let entry = |&(key, column): &(&str, &str)| {
        let column = Attribute { blank: Blank::Required, ..*Cell::at(Table::Order, 0, column).described() };
        (key.to_owned(), field(&column))
    };
    let kinds = UNCERTAINTY_FIELDS.iter().map(|(kind, fields)| (*kind, fields.iter().map(entry).collect()));
    optional(
        "Uncertain demand",
        "For a single order. If left out: the demand is certain.",
        kinded(kinds.collect()),
    )
}

fn goals() -> Json {
    let bend = json!({"title": "Bend", "type": "number", "minimum": -MAX_BEND, "maximum": MAX_BEND});
    let shapes =
        vec![("exponential", Fields::from_iter([("s".into(), bend)])), ("hyperbolic", Fields::new())];
    let point =
        pair(json!({"title": "Value", "type": "number"}), with(json!({"title": "Satisfaction"}), fraction()));
    let fields = json!({
        "points": optional(
            "Points",
            "Pairs of a value and its satisfaction. Values rise; satisfaction starts at 1, never rises, and ends at 0.",
            json!({"type": "array", "items": point, "minItems": 2, "maxItems": MAX_POINTS}),
        ),
        "shape": optional("Shape", "For a curve of two points. If left out: straight lines.", kinded(shapes)),
        "fitted": optional("Fitted", "Relot fitted these points, for the plan in this file. The page fits them again when the plant changes.", json!({"type": "boolean"})),
        "off": optional("Off", "A goal that is off keeps its curve and has no say.", json!({"type": "boolean"})),
    });
    let goal = |goal: Goal| {
        let words = format!(
            "Its values are in {}. If left out: a curve is fitted.",
            Unit::of(goal).label("the scenario’s currency")
        );
        (goal.key().to_owned(), optional(goal.title(), &words, object(fields.clone(), &[])))
    };
    optional(
        "Goals",
        "How satisfying each cost, CO₂ and lead time is.",
        object(Fields::from_iter(Goal::ALL.map(goal)), &[]),
    )
}

fn operator() -> Json {
    let keys = Goal::ALL.map(Goal::key);
    let methods = Method::ALL.map(|method| format!("{}: {}", method.key(), method.explanation()));
    let weights = object(Fields::from_iter(keys.map(|key| (key.to_owned(), fraction()))), &keys);
    let fields = json!({
        "kind": {"description": methods.join("\n"), "enum": Method::ALL.map(Method::key)},
        "weights": with(json!({"description": "They sum to 1. If left out: a third each."}), weights),
        "gamma": with(json!({"description": "The compensatory method’s share for the worst-off goal."}), fraction()),
    });
    let needs_gamma = json!({"if": has("kind", json!({"const": Method::Compensatory.key()})), "then": has("gamma", true.into())});
    let words =
        format!("How three satisfactions make one score. If left out: {}.", Operator::default().method.key());
    optional("Operator", &words, with(object(fields, &["kind"]), needs_gamma))
}

/// A lot may have other fields, so that the plan of an answer can be carried as it is.
fn plan() -> Json {
    let lots = |keys: &[&str]| {
        let entry = |key: &&str| {
            let schema = match *key {
                "material" => json!({"enum": Material::KEYS}),
                _ if key.ends_with("units") => json!({"type": "number", "minimum": 0}),
                _ => json!({"type": "string"}),
            };
            (key.to_string(), schema)
        };
        let mut fields: Fields = keys.iter().map(entry).collect();
        fields.insert(
            "period".into(),
            or_null(json!({"description": "On a calendar, from 1.", "type": "integer", "minimum": 1})),
        );
        json!({"type": "array", "items": {"type": "object", "properties": fields, "required": keys}})
    };
    let mut fields = json!({
        "purchases": lots(&["component", "supplier", "material", "units"]),
        "releases": lots(&["component", "machine", "new_units", "recycled_units"]),
        "assembly": lots(&["assembler", "units"]),
        "teardowns": or_null(lots(&["core", "units"])),
        "scrapped": or_null(lots(&["core", "units"])),
        "substitutions": or_null(lots(&["component", "substitute", "units"])),
    });
    fields["assembly"]["items"]["properties"]["product"] = or_null(json!({"type": "string"}));
    let schema =
        json!({"type": "object", "properties": fields, "required": ["purchases", "releases", "assembly"]});
    optional("Plan", "Its lots by name, without those of zero. The page checks it and shows it.", schema)
}

fn in_rows(fields: impl Into<Json>) -> Json {
    json!({"type": ["array", "null"], "items": {"type": "object", "properties": fields.into()}})
}

fn rule_of_products() -> Json {
    let none = json!({"type": "null"});
    json!({
        "description": "Products replace the order’s demand, and their bill replaces per_product.",
        "if": has("products", json!({"type": "array", "minItems": 1})),
        "then": {"properties": {
            "demand": none, "safety_margin": none, "demand_uncertainty": none,
            "components": in_rows(json!({"per_product": none})),
        }},
        "else": has("demand", json!({"type": "number"})),
    })
}

fn rule_of_calendars() -> Json {
    let mut with_calendar = has("products", json!({"type": "array", "minItems": 1}));
    with_calendar["properties"]["due_days"] = json!({"type": "null"});
    let mut without = has("due_days", json!({"type": "number"}));
    for table in Table::LISTS {
        let varying = table.columns().iter().filter(|column| column.varies);
        let fields: Fields =
            varying.map(|column| (column.key.into(), json!({"type": ["number", "null"]}))).collect();
        if !fields.is_empty() {
            without["properties"][table.key()] = in_rows(fields);
        }
    }
    json!({
        "description": "A calendar needs products and replaces the due date. A list of values needs a calendar.",
        "if": has("calendar", json!({"type": "object"})),
        "then": with_calendar,
        "else": without,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::json;
    use crate::network::Network;
    use crate::scenario::{Place, Plant, PriceBreak};
    use std::sync::Arc;

    #[test]
    fn the_site_serves_the_present_schema() {
        const PATH: &str = "static/scenario.schema.json";
        if std::env::var_os("RELOT_RENEW").is_some() {
            std::fs::write(PATH, format!("{:#}\n", json_schema())).unwrap();
        }
        let served: Option<Json> = serde_json::from_slice(&std::fs::read(PATH).unwrap()).ok();
        assert!(
            served == Some(json_schema()),
            "{PATH} is out of date. Renew it: RELOT_RENEW=1 cargo test --lib schema"
        );
    }

    /// Whether validation has nothing against this value in a table's only row.
    fn is_accepted(table: Table, column: usize, value: Value) -> bool {
        let (mut plant, cell) = (Plant::default(), Cell { table, row: 0, column });
        plant.rows_mut(table).append();
        plant.products.push(Default::default());
        plant.set(cell, value);
        Network::new(Arc::new(plant)).unwrap_err().iter().all(|fault| fault.place != Place::Cell(cell))
    }

    #[test]
    fn each_limit_is_the_one_that_validation_has() {
        let cells = Table::LISTS
            .into_iter()
            .flat_map(|table| (0..table.columns().len()).map(move |column| (table, column)));
        let mut limits = 0;
        for (table, column) in cells.chain(calendar_columns().map(|(column, _)| (Table::Order, column))) {
            let described = &table.columns()[column];
            let (schema, accepts) = (value(described.kind), |value: Value| is_accepted(table, column, value));
            let step = if schema["type"] == "integer" || schema["maximum"] == MAX_LOT { 1.0 } else { 1e-9 };
            let accepts_at = |keyword: &str, size: f64| match keyword {
                "maxLength" => accepts(Value::Text(&"x".repeat(size as usize))),
                "maxItems" => {
                    let breaks = (0..size as u32).map(|units| PriceBreak::from([units.into(), 1.0]));
                    accepts(Value::PriceBreaks(&breaks.collect::<Vec<_>>()))
                }
                _ => accepts(Value::Number(size)),
            };
            // Other rules refuse these whatever their size.
            if matches!(described.kind, Kind::Reference(_) | Kind::Dates)
                || ["per_product", "days", "in_progress", "arrive_by_day"].contains(&described.key)
            {
                continue;
            }
            for (keyword, past) in
                [("minimum", -step), ("maximum", step), ("maxLength", 1.0), ("maxItems", 1.0)]
            {
                let Some(limit) = schema[keyword].as_f64() else { continue };
                let found = [limit, limit + past].map(|size| accepts_at(keyword, size));
                assert_eq!(found, [true, false], "{}, {}, {keyword}", table.key(), described.key);
                limits += 1;
            }
        }
        assert!(limits > 70, "{limits}");
    }

    #[test]
    fn a_file_may_name_its_schema() {
        let named = crate::testing::PAPER.replacen('{', r#"{"$schema": "scenario.schema.json","#, 1);
        assert_eq!(json::read(&named), Ok(crate::testing::paper().0));
    }
}
