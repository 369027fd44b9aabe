//! The plan that a scenario file or a link may carry, in its field `plan`.

use super::{Refusal, link};
use crate::plan::NamedPlan;
use serde::Deserialize;

#[derive(Deserialize)]
struct Carrier {
    plan: Option<NamedPlan>,
}

/// `bytes` are a file or a link that has been read as a scenario. The plan has yet to be checked.
pub fn plan_in(bytes: &[u8]) -> Result<Option<NamedPlan>, Refusal> {
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches('\u{feff}').trim();
    if link::looks_like_one(text) { plan_in_file(&link::unpack(text)?) } else { plan_in_file(text) }
}

fn plan_in_file(text: &str) -> Result<Option<NamedPlan>, Refusal> {
    if !text.starts_with('{') || !text.contains("\"plan\"") {
        return Ok(None);
    }
    let carrier: Carrier = serde_json::from_str(text).map_err(|error| {
        Refusal::because(format!("plan: This is not a plan as Relot writes it: {error}."))
    })?;
    Ok(carrier.plan)
}
