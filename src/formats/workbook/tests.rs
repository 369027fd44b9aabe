use crate::formats::tests::LEVELS;
use crate::formats::{json, workbook};
use crate::import::{self, Choices, File};
use crate::scenario::Scenario;
use serde_json::{Value as Json, json};
use std::collections::HashMap;

const AWKWARD_NAMES: &str = "-|–|---|-5|(none)|[a]|n/a|none|x|Total|TOTAL|Sum|Grand total|Total Energies|合計|\"|'|0|00123|\
    1,500|12E3|100+|5%|by period|Name|name|Unit|no|Code|Text|Component|Supplier|Product|Field|Value|Demand|Capacity|\
    Forecast|new|recycled|yes|TRUE|=1+1|#N/A|$|EUR|kg|hours|per 100|Notes: see above.|*|Week 2|Jan|2027-01-04|Closed|\
    a  b|a b|two\nlines|a\r\nb|a\tb|\u{1}|_x0041_|\u{200b}|\u{feff}a|a|Ａ";

/// The third row of each list is the sum of the two before it. `name` gives a new name at each call.
fn single_order(name: &mut dyn FnMut() -> &'static str) -> Json {
    let [parts, suppliers, machines, lines] = [(); 4].map(|()| [name(), name(), name()]);
    json!({
        "format": 1, "name": name(), "demand": 10, "due_days": 5,
        "components": [
            {"name": parts[0], "per_product": 1, "bought_ready": false},
            {"name": parts[1], "per_product": 2, "bought_ready": true},
            {"name": parts[2], "per_product": 3, "bought_ready": true}],
        "offers": [
            {"component": parts[0], "supplier": suppliers[0], "unit_cost": 1, "committed": false},
            {"component": parts[0], "supplier": suppliers[1], "unit_cost": 2},
            {"component": parts[1], "supplier": suppliers[1], "unit_cost": 3, "material": "recycled"},
            {"component": parts[2], "supplier": suppliers[0], "unit_cost": 6}],
        "suppliers": [
            {"name": suppliers[0], "order_cost": 1}, {"name": suppliers[1], "order_cost": 2},
            {"name": suppliers[2], "order_cost": 3}],
        "machines": [
            {"name": machines[0], "capacity_unit": "hours"}, {"name": machines[1], "unit_cost": 2},
            {"name": machines[2], "unit_cost": 2}],
        "routes": [
            {"component": parts[0], "machine": machines[0], "material": "new"},
            {"component": parts[0], "machine": machines[1]}],
        "assemblers": [
            {"name": lines[0], "unit_cost": 1}, {"name": lines[1], "unit_cost": 2}, {"name": lines[2], "unit_cost": 3}],
    })
}

fn calendar(name: &mut dyn FnMut() -> &'static str) -> Json {
    let mut file = single_order(name);
    let [products, cores] = [(); 2].map(|()| [name(), name(), name()]);
    let part = file["components"][0]["name"].clone();
    let line = file["assemblers"][0]["name"].clone();
    (file["demand"], file["due_days"]) = (Json::Null, Json::Null);
    file["calendar"] = json!({"periods": 2, "period_days": 7});
    file["products"] = products.map(|name| json!({"name": name})).into();
    file["cores"] = cores.map(|name| json!({"name": name})).into();
    file["bill"] = products.map(|name| json!({"product": name, "component": part, "units": 1})).into();
    file["builds"] = products.map(|name| json!({"product": name, "assembler": line})).into();
    file["recoveries"] = cores.map(|name| json!({"core": name, "component": part, "units": 1})).into();
    let lists = [
        ("components", "receipts"),
        ("offers", "unit_cost"),
        ("machines", "capacity"),
        ("routes", "locked_units"),
        ("assemblers", "capacity"),
        ("products", "demand"),
        ("builds", "locked_units"),
        ("cores", "returns"),
    ];
    for (table, field) in lists {
        for (row, units) in file[table].as_array_mut().unwrap().iter_mut().zip(1..) {
            row[field] = if field == "locked_units" { json!([0, null]) } else { json!([units, 2 * units]) };
            row.as_object_mut().unwrap().remove("per_product");
        }
    }
    file
}

/// With no terms, a row is its name alone.
fn names_alone(name: &mut dyn FnMut() -> &'static str) -> Json {
    let mut file = single_order(name);
    for table in ["suppliers", "machines", "assemblers"] {
        file[table].as_array_mut().unwrap().iter_mut().for_each(|row| *row = json!({"name": row["name"]}));
    }
    file
}

/// The made-up pump shop, with other names and labels.
fn levels(name: &mut dyn FnMut() -> &'static str) -> Json {
    let own = "Pump|Drive|Rotor|Seal|Lip seal|Old pump|Old drive|Alder|Yard|Lathe|Washer|Bench|Chuck|00417|Rotor and seals";
    let new: HashMap<&str, &str> = own.split('|').map(|own| (own, name())).collect();
    let mut file: Json = serde_json::from_str(LEVELS).unwrap();
    let rows = file.as_object_mut().unwrap().values_mut().filter_map(Json::as_array_mut).flatten();
    for value in rows.flat_map(|row| row.as_object_mut().unwrap().values_mut()) {
        if let Some(&name) = value.as_str().and_then(|own| new.get(own)) {
            *value = name.into();
        }
    }
    file
}

fn reopened(scenario: &Scenario) -> Result<Scenario, Vec<String>> {
    let bytes = &workbook::scenario(scenario).unwrap();
    let preview = import::preview(scenario, &[File { name: "", bytes }], &Choices::default(), &|_| {});
    let read = preview.outcome.map_err(|refusal| refusal.0)?.scenario;
    let mut said = [preview.warnings, preview.notes].concat();
    said.retain(|sentence| !sentence.contains("are kept apart"));
    if said.is_empty() { Ok(read) } else { Err(said) }
}

#[test]
fn any_name_survives_in_any_row_of_any_table() {
    let mut failures = Vec::new();
    for (first, _) in AWKWARD_NAMES.split('|').enumerate() {
        for made in [single_order, calendar, names_alone, levels] {
            let mut names = AWKWARD_NAMES.split('|').cycle().skip(first);
            let scenario = json::read(&made(&mut || names.next().unwrap()).to_string()).unwrap();
            assert_eq!(scenario.validate().err(), None);
            match reopened(&scenario) {
                Ok(read) if read == scenario => {}
                Ok(read) => failures.push(format!("{}\n{}", json::compact(&scenario), json::compact(&read))),
                Err(said) => failures.push(format!("{first}: {said:?}")),
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
