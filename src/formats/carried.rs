//! A scenario file or a link, with the plan that it may carry in its field `plan`.

use super::{Refusal, check_size, decode, json, link};
use crate::plan::NamedPlan;
use crate::scenario::{Scenario, read_date};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use time::Date;

#[derive(Deserialize)]
struct Carrier {
    plan: Option<NamedPlan>,
}

/// The scenario may still have mistakes, and the plan has yet to be checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opened {
    pub scenario: Scenario,
    pub plan: Option<NamedPlan>,
    pub warnings: Vec<String>,
}

impl Opened {
    pub fn new(scenario: Scenario, plan: Option<NamedPlan>) -> Self {
        Self { scenario, plan, warnings: Vec::new() }
    }
}

/// Reads a scenario file, or a file that holds a link.
pub fn read(bytes: &[u8]) -> Result<Opened, Refusal> {
    check_size(bytes.len())?;
    let text = decode::to_text(bytes)?;
    if link::looks_like_one(text.trim()) { link::read(&text) } else { read_json(&text) }
}

pub fn read_json(text: &str) -> Result<Opened, Refusal> {
    let (scenario, warnings) = json::read_with_warnings(text)?;
    Ok(Opened { scenario, plan: plan_in(text)?, warnings })
}

/// `text` is a file that has been read as a scenario.
pub fn plan_in(text: &str) -> Result<Option<NamedPlan>, Refusal> {
    if !text.contains("\"plan\"") {
        return Ok(None);
    }
    let carrier: Carrier = serde_json::from_str(text).map_err(|error| {
        Refusal::because(format!("plan: This is not a plan as Relot writes it: {error}."))
    })?;
    Ok(carrier.plan)
}

/// The plan of an answer, or of a file or a link that carries one, with the day on which its calendar starts.
pub fn last_plan(bytes: &[u8]) -> Result<(NamedPlan, Option<Date>), Refusal> {
    #[derive(Deserialize)]
    struct Answer {
        #[serde(rename = "status")]
        _status: IgnoredAny,
        start_date: Option<String>,
    }
    check_size(bytes.len())?;
    let text = decode::to_text(bytes)?;
    let (plan, start) = match serde_json::from_str::<Answer>(&text) {
        Ok(answer) => (plan_in(&text)?, answer.start_date.and_then(|date| read_date(&date))),
        Err(_) => read(bytes).map(|opened| (opened.plan, opened.scenario.plant.date_after(0.0)))?,
    };
    let cause = "It has no plan. Give what solve --json prints, or a scenario that is saved with its plan.";
    Ok((plan.ok_or_else(|| Refusal::because(cause))?, start))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = include_str!("../../tests/frozen/scenario-with-plan-v1.json");

    #[test]
    fn the_plan_is_read_from_a_link_and_from_a_file_in_any_encoding() {
        let opened = read(FILE.as_bytes()).unwrap();
        let network = opened.scenario.validate().unwrap();
        let lots = opened.plan.as_ref().unwrap().resolve(&network).unwrap();
        assert_eq!(lots, crate::testing::plan_of(&network, &[100, 0], &[100]));
        let in_utf16: Vec<u8> = FILE.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&in_utf16[..], include_bytes!("../../tests/frozen/link-with-plan-v1.txt")] {
            assert_eq!(read(bytes), Ok(opened.clone()));
        }
    }

    #[test]
    fn a_plans_whole_numbers_may_have_a_decimal_point() {
        let with = |lot: &str| {
            read(FILE.replace("\"units\":100", lot).as_bytes()).map(|opened| opened.plan.unwrap())
        };
        assert_eq!(
            with(r#""units":100.0,"period":2.0"#).unwrap(),
            with(r#""units":100,"period":2"#).unwrap()
        );
        assert_eq!(read(FILE.replace("_units\":100", "_units\":1e2").as_bytes()), read(FILE.as_bytes()));
        let refusal = with(r#""units":1,"period":100.5"#).unwrap_err();
        assert!(refusal.0[0].contains("100.5 is not a whole number from 0 up at line 25"));
    }

    #[test]
    fn a_plan_that_cannot_be_read_is_refused_with_its_line() {
        let refusal = read(FILE.replace("\"units\":100", "\"units\":-1").as_bytes()).unwrap_err();
        assert!(refusal.0[0].starts_with("plan: ") && refusal.0[0].contains("line 25"), "{refusal:?}");
    }
}
