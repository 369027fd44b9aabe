//! A share link holds the whole scenario in its fragment: `v1.`, then the scenario file as a zlib
//! stream, in URL-safe Base64. The stream's checksum tells a damaged link from a good one.
//! Attachments may follow, each after a full stop and packed in the same way.

use super::carried::{self, Opened};
use super::{MAX_FILE_BYTES, Refusal, json};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;

const VERSION: u32 = 1;
/// How a fragment starts once a mail or chat program has escaped its `#`.
const ESCAPED_START: &str = "%23v1.";
/// The longest address that Firefox opens.
pub const MAX_LENGTH: usize = 1 << 20;
pub const MAX_ATTACHMENTS: usize = 4;

const ZLIB_HEADER_BYTES: usize = 2;
const EMPTY_DEFLATE_BLOCK: [u8; 5] = [0, 0, 0, 0xff, 0xff];

pub fn write(page_address: &str, scenario: &Scenario) -> String {
    write_carrying(page_address, scenario, None)
}

pub fn write_carrying(page_address: &str, scenario: &Scenario, plan: Option<&NamedPlan>) -> String {
    let page = &page_address[..fragment_start(page_address).unwrap_or(page_address.len())];
    format!("{page}#v{VERSION}.{}", packed(&json::compact_carrying(&scenario.without_imports(), plan)))
}

/// A link with more than [`MAX_ATTACHMENTS`] opens, but they are refused.
pub fn with_attachments(link: String, texts: &[String]) -> String {
    texts.iter().fold(link, |link, text| link + "." + &packed(text))
}

/// Ends in a letter or a digit, since mail programs take a last `-` or `_` for punctuation.
pub(super) fn packed(text: &str) -> String {
    let mut stream = compress_to_vec_zlib(text.as_bytes(), 9);
    if BASE64_URL_SAFE_NO_PAD.encode(&stream).ends_with(['-', '_']) {
        // Only a whole number of Base64's groups can end so, and five more bytes are not.
        stream.splice(ZLIB_HEADER_BYTES..ZLIB_HEADER_BYTES, EMPTY_DEFLATE_BLOCK);
    }
    BASE64_URL_SAFE_NO_PAD.encode(stream)
}

pub fn looks_like_one(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('<');
    ["http://", "https://", "file://", "#", ESCAPED_START].iter().any(|start| text.starts_with(start))
}

fn fragment_start(address: &str) -> Option<usize> {
    [address.find('#'), address.find(ESCAPED_START)].into_iter().flatten().min()
}

/// From the `#` on, and without what mail programs add: breaks of line, marks of quotation, and a sentence's end.
pub fn fragment_of(address: &str) -> Option<String> {
    let decoded = percent_decode_str(&address[fragment_start(address)?..]).decode_utf8_lossy();
    let mut fragment: String = decoded.chars().filter(|&c| !c.is_whitespace() && c != '>').collect();
    let is_foreign = |c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_');
    fragment.truncate(fragment.trim_end_matches(is_foreign).len());
    Some(fragment).filter(|fragment| !fragment.is_empty())
}

/// Reads a link, or its fragment alone.
pub fn read(link: &str) -> Result<Opened, Refusal> {
    carried::read_json(&unpack(link)?)
}

/// The scenario file in a link.
pub fn unpack(link: &str) -> Result<String, Refusal> {
    unpacked(payload(link)?.split('.').next().unwrap_or_default(), MAX_FILE_BYTES)
}

pub fn attachments(link: &str) -> Result<Vec<String>, Refusal> {
    let mut texts: Vec<String> = Vec::new();
    for part in payload(link)?.split('.').skip(1) {
        if texts.len() == MAX_ATTACHMENTS {
            return Err(Refusal::because(format!(
                "This link has more than the {MAX_ATTACHMENTS} attachments that Relot opens."
            )));
        }
        let room = MAX_FILE_BYTES - texts.iter().map(String::len).sum::<usize>();
        texts.push(unpacked(part, room)?);
    }
    Ok(texts)
}

fn damaged() -> Refusal {
    Refusal::because(
        "This link is cut short or damaged. Ask for the whole link, or for the scenario as a file.",
    )
}

/// What follows the version.
fn payload(link: &str) -> Result<String, Refusal> {
    let fragment = fragment_of(link)
        .ok_or_else(|| Refusal::because("This link holds no scenario: the part from # on is missing."))?;
    let (version, payload) = fragment.split_once('.').ok_or_else(damaged)?;
    match version.strip_prefix("#v").and_then(|version| version.parse::<u32>().ok()) {
        Some(VERSION) => Ok(payload.into()),
        Some(newer) if newer > VERSION => {
            Err(Refusal::because("This link is from a newer version of Relot."))
        }
        _ => Err(damaged()),
    }
}

/// Older links may have lost a last `-` or `_`. The checksum tells which.
pub(super) fn unpacked(part: &str, most_bytes: usize) -> Result<String, Refusal> {
    for ending in ["", "-", "_"] {
        let Ok(stream) = BASE64_URL_SAFE_NO_PAD.decode([part, ending].concat()) else { continue };
        match decompress_to_vec_zlib_with_limit(&stream, most_bytes) {
            Ok(bytes) => return String::from_utf8(bytes).map_err(|_| damaged()),
            Err(error) if error.status == TINFLStatus::HasMoreOutput => {
                return Err(Refusal::because(format!(
                    "This link unpacks to more than the {} MB that Relot opens.",
                    MAX_FILE_BYTES >> 20
                )));
            }
            Err(_) => {}
        }
    }
    Err(damaged())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::paper;

    const PAGE: &str = "https://example.org/?view=orders";

    #[test]
    fn a_link_opens_as_mail_programs_and_browsers_pass_it_on() {
        let scenario = paper().0;
        let link = write(PAGE, &scenario);
        let endings =
            [" ", ">", "%20", "%3E", "%3e%0D%0A", ").", "\u{a0}", "%22"].map(|ending| link.clone() + ending);
        let wrapped = format!("{}\r\n> {}", &link[..72], &link[72..]);
        for passed_on in endings.into_iter().chain([format!(" <{link}>"), link.replace('#', "%23"), wrapped])
        {
            assert_eq!(fragment_of(&passed_on).as_deref(), Some(&link[PAGE.len()..]));
            assert_eq!(carried::read(passed_on.as_bytes()).unwrap().scenario, scenario);
        }
        assert_eq!(write(&link.replace('#', "%23"), &scenario), link);
        assert_eq!(
            [PAGE, "https://example.org/#", "https://example.org/%23a"].map(fragment_of),
            [None, None, None]
        );
    }

    #[test]
    fn a_dropped_last_sign_is_restored_and_new_links_end_in_none() {
        let mut dropped = String::new();
        for text in (0..3000).map(|number| format!("{number} {}", "z".repeat(number % 50))) {
            let older = BASE64_URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), 9));
            let Some(cut) = older.strip_suffix(['-', '_']) else { continue };
            dropped += &older[cut.len()..];
            assert_eq!(unpack(&format!("#v1.{cut}")).as_ref(), Ok(&text));

            let new = packed(&text);
            assert!(new.ends_with(|c: char| c.is_ascii_alphanumeric()), "{new}");
            let stream = BASE64_URL_SAFE_NO_PAD.decode(new).unwrap();
            assert_eq!(miniz_oxide::inflate::decompress_to_vec_zlib(&stream).unwrap(), text.as_bytes());
        }
        assert!(dropped.contains('-') && dropped.contains('_'));
    }

    #[test]
    fn attachments_travel_beside_the_scenario() {
        let scenario = paper().0;
        let texts = ["{\"a\": 1}", "", "台南", "d", "e"].map(String::from);
        for count in 0..=MAX_ATTACHMENTS {
            let link = with_attachments(write(PAGE, &scenario), &texts[..count]) + ".%20";
            assert_eq!(attachments(&link).unwrap(), texts[..count]);
            assert_eq!(read(&link).unwrap().scenario, scenario);
        }
        let too_many = with_attachments(write(PAGE, &scenario), &texts);
        assert!(attachments(&too_many).unwrap_err().0[0].contains("more than the 4 attachments"));

        let whole = with_attachments(write(PAGE, &scenario), &texts[..1]);
        let cut = &whole[..whole.len() - 4];
        assert_eq!(attachments(cut), Err(damaged()));
        assert_eq!(read(cut).unwrap().scenario, scenario);
    }
}
