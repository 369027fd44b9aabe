//! A share link holds the whole scenario in its fragment: `v1.`, then the scenario file as a zlib
//! stream, in URL-safe Base64. The stream's checksum tells a damaged link from a good one.

use super::carried::{self, Opened};
use super::{MAX_FILE_BYTES, Refusal, json};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const VERSION: u32 = 1;

pub fn write(page_address: &str, scenario: &Scenario) -> String {
    write_carrying(page_address, scenario, None)
}

pub fn write_carrying(page_address: &str, scenario: &Scenario, plan: Option<&NamedPlan>) -> String {
    let packed = compress_to_vec_zlib(json::compact_carrying(scenario, plan).as_bytes(), 9);
    let page = page_address.split('#').next().unwrap_or_default();
    format!("{page}#v{VERSION}.{}", BASE64_URL_SAFE_NO_PAD.encode(packed))
}

pub fn looks_like_one(text: &str) -> bool {
    ["http://", "https://", "file://", "#"].iter().any(|start| text.starts_with(start))
}

/// Reads a link, or its fragment alone.
pub fn read(link: &str) -> Result<Opened, Refusal> {
    carried::read_json(&unpack(link)?)
}

/// The scenario file in a link.
pub fn unpack(link: &str) -> Result<String, Refusal> {
    let damaged = || {
        Refusal::because(
            "This link is cut short or damaged. Ask for the whole link, or for the scenario as a file.",
        )
    };
    let (_, fragment) = link
        .split_once('#')
        .ok_or_else(|| Refusal::because("This link holds no scenario: the part from # on is missing."))?;
    // Mail programs wrap long links, and sentences end them with a full stop.
    let fragment: String = fragment.split_whitespace().collect();
    let (version, payload) =
        fragment.trim_end_matches(['.', ',', ')', '>']).split_once('.').ok_or_else(damaged)?;
    match version.strip_prefix('v').and_then(|version| version.parse::<u32>().ok()) {
        Some(VERSION) => {}
        Some(newer) if newer > VERSION => {
            return Err(Refusal::because("This link is from a newer version of Relot."));
        }
        _ => return Err(damaged()),
    }
    let packed = BASE64_URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    let unpacked =
        decompress_to_vec_zlib_with_limit(&packed, MAX_FILE_BYTES).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => Refusal::because(format!(
                "This link unpacks to more than the {} MB that Relot opens.",
                MAX_FILE_BYTES >> 20
            )),
            _ => damaged(),
        })?;
    String::from_utf8(unpacked).map_err(|_| damaged())
}
