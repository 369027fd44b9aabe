use crate::formats::milp::{self, Dialect};
use crate::formats::{self, MAX_FILE_BYTES, Refusal, json, link};
use crate::scenario::{Network, Scenario};
use crate::task;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

/// Opens a file, a link or standard input, and validates it.
pub fn open(source: &str) -> Result<(Scenario, Network), Refusal> {
    if link::looks_like_one(source) && !Path::new(source).exists() {
        return validated(link::read(source)?);
    }
    let bytes = read_bytes(source).map_err(|error| Refusal::because(format!("Cannot read it: {error}.")));
    let opened = bytes.and_then(|bytes| validated(formats::read(&bytes)?));
    opened
        .map_err(|Refusal(causes)| Refusal(causes.iter().map(|cause| format!("{source}: {cause}")).collect()))
}

fn validated(scenario: Scenario) -> Result<(Scenario, Network), Refusal> {
    let network = scenario.validate().map_err(|faults| Refusal::of(&scenario, &faults))?;
    Ok((scenario, network))
}

/// Reads no more than it takes to know that a file is too large.
fn read_bytes(source: &str) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if source == "-" { Box::new(io::stdin()) } else { Box::new(File::open(source)?) };
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn save(scenario: &Scenario, network: &Network, out: &Path) -> Result<(), Refusal> {
    let model = |dialect| task::finish(milp::write(network, &scenario.goals, dialect)).into_bytes();
    let ending = out.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    let bytes = match ending.as_deref() {
        Some("json") => json::pretty(scenario).into_bytes(),
        Some("lp") => model(Dialect::Lp),
        Some("mps") => model(Dialect::Mps),
        _ => {
            return Err(Refusal::because(format!(
                "{}: The name must end in .json, .lp or .mps.",
                out.display()
            )));
        }
    };
    fs::write(out, bytes)
        .map_err(|error| Refusal::because(format!("{}: Cannot write it: {error}.", out.display())))
}
