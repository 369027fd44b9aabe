use super::*;
use crate::scenario::PriceBreak;

fn file(rest: &str) -> String {
    format!(r#"{{"format": 1, "demand": 1, "due_days": 1, "components": [{{"name": "Gear"}}], {rest}}}"#)
}

#[test]
fn the_most_offers_with_the_most_breaks_are_read() {
    let breaks: Vec<String> = (1..=20).map(|step| format!("[{step},{}]", 30 - step)).collect();
    let breaks = breaks.join(",");
    let offer = |row| {
        format!(r#"{{"component":"Gear","supplier":"{row}","unit_cost":30,"price_breaks":[{breaks}]}}"#)
    };
    let offers: Vec<String> = (0..Table::Offers.max_rows()).map(offer).collect();
    let plant = read(&file(&format!(r#""offers": [{}]"#, offers.join(",")))).unwrap().plant;
    assert_eq!(plant.offers.len(), 50_000);
    assert_eq!(plant.offers[49_999].price_breaks[19], PriceBreak { from_units: 20.0, unit_cost: 10.0 });
}

#[test]
fn no_one_part_of_a_file_may_be_vast() {
    let vast = format!("[{}0]", "0,".repeat(1_200_000));
    for place in
        [r#""name": X"#, r#""offers": X"#, r#""offers": [{"unit_cost": X}]"#, r#""plan": {"releases": X}"#]
    {
        let refusal = read(&file(&place.replace('X', &vast))).unwrap_err();
        assert_eq!(refusal.0, ["The file has more values than any scenario that Relot can plan."], "{place}");
    }
    let in_a_text = file(r#""offers": [{"$serde_json::private::RawValue": "[0]"}]"#);
    assert!(read(&in_a_text).unwrap_err().0[0].contains("a reserved name at line 1"));
}

#[test]
fn a_mistake_of_syntax_in_a_row_has_its_line_in_the_file() {
    let refusal = read(&file("\n\"offers\": [\n{},\n{\"unit_cost\": 1,}]")).unwrap_err();
    assert_eq!(refusal.0, ["This is not valid JSON: trailing comma at line 4 column 17."]);
}

#[test]
fn a_repeated_field_is_named_once_with_the_value_that_counts() {
    let rest = r#""offers": [{}, {"unit_cost": 1, "unit_cost": 2}], "offers": [], "d\u0065mand": 2, "demand": 3,
        "goals": {"cost": {"off": true, "off": false}}"#;
    let (scenario, warnings) = read_with_warnings(&file(rest)).unwrap();
    assert_eq!((scenario.plant.order.demand, scenario.plant.offers.len()), (Some(3.0), 0));
    let warning =
        |place, taken| format!("{place}: This is given more than once. The last is taken, which is {taken}.");
    assert_eq!(
        warnings,
        [warning("offers", "a list"), warning("demand", "3"), warning("goals, cost, off", "false")]
    );
}
