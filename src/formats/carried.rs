//! The plan that a scenario file or a link may carry, in its field `plan`.

use super::{Refusal, decode, link};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use serde::Deserialize;

#[derive(Deserialize)]
struct Carrier {
    plan: Option<NamedPlan>,
}

/// A scenario file or a link, with its plan. That has yet to be checked.
pub fn read(bytes: &[u8]) -> Result<(Scenario, Option<NamedPlan>), Refusal> {
    let (scenario, text) = (super::read(bytes)?, decode::to_text(bytes)?);
    let plan =
        if link::looks_like_one(text.trim()) { plan_in(&link::unpack(&text)?) } else { plan_in(&text) };
    Ok((scenario, plan?))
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

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = include_str!("../../tests/frozen/scenario-with-plan-v1.json");

    #[test]
    fn the_plan_is_read_from_a_link_and_from_a_file_in_any_encoding() {
        let (scenario, plan) = read(FILE.as_bytes()).unwrap();
        let lots = plan.as_ref().unwrap().resolve(&scenario.validate().unwrap()).unwrap();
        assert_eq!((lots.purchases, lots.starts), (vec![100, 0], vec![100]));
        let in_utf16: Vec<u8> = FILE.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&in_utf16[..], include_bytes!("../../tests/frozen/link-with-plan-v1.txt")] {
            assert_eq!(read(bytes), Ok((scenario.clone(), plan.clone())));
        }
    }

    #[test]
    fn a_plan_that_cannot_be_read_is_refused_with_its_line() {
        let refusal = read(FILE.replace("\"units\":100", "\"units\":-1").as_bytes()).unwrap_err();
        assert!(refusal.0[0].starts_with("plan: ") && refusal.0[0].contains("line 25"), "{refusal:?}");
    }
}
