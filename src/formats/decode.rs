//! Text from bytes, in the encodings that editors and spreadsheets save.

use super::Refusal;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub fn to_text(bytes: &[u8]) -> Result<Cow<'_, str>, Refusal> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, _, is_damaged) = encoding.decode(bytes);
    if is_damaged || (encoding == WINDOWS_1252 && !looks_western(bytes)) {
        return Err(Refusal::because(
            "Its text is not UTF-8, UTF-16 or Windows-1252, so names would be garbled. Save it as UTF-8.",
        ));
    }
    Ok(text)
}

/// Any bytes pass for Windows-1252. But Western text has none of its unassigned bytes, no long runs of
/// accented letters, no signs such as ¥ or ¶ that open words, and little that is also good UTF-8.
fn looks_western(bytes: &[u8]) -> bool {
    let has_unassigned = bytes.iter().any(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d));
    let has_long_run = bytes.windows(4).any(|run| run.iter().all(|&byte| byte >= 0x80 && byte != 0xa0));
    let has_odd_opening = bytes
        .windows(2)
        .any(|pair| "¤¥¦¨¬¯¶¸¹".contains(char::from(pair[0])) && pair[1].is_ascii_alphabetic());
    let good_utf8: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let bad_utf8 = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    !(has_unassigned || has_long_run || has_odd_opening) && good_utf8 < bad_utf8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_code_pages_are_refused_and_not_garbled() {
        for (encoding, name) in [
            (encoding_rs::BIG5, "台南,1"),
            (encoding_rs::WINDOWS_1251, "Завод,1"),
            (encoding_rs::SHIFT_JIS, "工場エース,1"),
        ] {
            assert!(to_text(&encoding.encode(name).0).is_err(), "{name}");
        }
        let western = "Größe;São João;12,50\u{a0}€;£5;«Été»;½in;Acme®Pro";
        assert_eq!(to_text(&WINDOWS_1252.encode(western).0).unwrap(), western);
    }
}
