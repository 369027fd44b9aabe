//! Text from bytes, in the encodings that editors and spreadsheets save.

use super::Refusal;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::*;
use std::borrow::Cow;

/// With fewer bytes outside ASCII, the detector's choice among readings that all look right is luck.
const ENOUGH_TO_DETECT: usize = 24;
const BYTES_EXAMINED: usize = 1 << 18;

const CODE_PAGES: [(&Encoding, &str); 14] = [
    (WINDOWS_1252, "Western European"),
    (WINDOWS_1250, "Central European"),
    (WINDOWS_1251, "Cyrillic"),
    (WINDOWS_1253, "Greek"),
    (WINDOWS_1254, "Turkish"),
    (WINDOWS_1257, "Baltic"),
    (WINDOWS_1255, "Hebrew"),
    (WINDOWS_1256, "Arabic"),
    (WINDOWS_874, "Thai"),
    (SHIFT_JIS, "Japanese"),
    (GBK, "Simplified Chinese"),
    (BIG5, "Traditional Chinese"),
    (EUC_KR, "Korean"),
    (MACINTOSH, "Western European, Mac"),
];

/// The letters outside ASCII of languages with Latin letters. A word that mixes them is garbled.
const ALPHABETS: [&str; 17] = [
    "àâæçéèêëîïôœùûüÿ",
    "äöüßé",
    "áéíñóúüºª",
    "áâãàçéêíóôõúºª",
    "àèéìíïòóúç",
    "æøåé",
    "åäöéšž",
    "áðéíóúýþæö",
    "õäöüšž",
    "áčďéěíňóřšťúůýžäľĺôŕ",
    "ąćęłńóśźż",
    "áéíóöőúüű",
    "čćđšž",
    "ăâîşţ",
    "çğıi̇öşüâ",
    "ąčęėįšųūž",
    "āčēģīķļņšūž",
];

pub enum Decoded<'a> {
    Unicode(Cow<'a, str>),
    /// The bytes do not say which. Absent if it cannot be told.
    CodePage(Option<&'static Encoding>),
}

pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, Refusal> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => return Ok(Decoded::CodePage(detect(bytes))),
    };
    match encoding.decode(bytes) {
        (text, _, false) => Ok(Decoded::Unicode(text)),
        _ => Err(Refusal::because("Its text is damaged, so names would be garbled. Save it again as UTF-8.")),
    }
}

pub const UNKNOWN_CODE_PAGE: &str = "Its text is not UTF-8, and does not show which code page it is in, so names could be garbled. Save it as UTF-8.";

pub fn to_text(bytes: &[u8]) -> Result<Cow<'_, str>, Refusal> {
    match decode(bytes)? {
        Decoded::Unicode(text) => Ok(text),
        Decoded::CodePage(encoding) => encoding
            .and_then(|encoding| in_code_page(bytes, encoding))
            .ok_or(Refusal::because(UNKNOWN_CODE_PAGE)),
    }
}

pub fn in_code_page<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Option<Cow<'a, str>> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
}

/// The lines that are not plain ASCII, or the first of them in a large file.
fn telling_lines(bytes: &[u8]) -> Vec<u8> {
    let (lines, mut kept) = (bytes.split_inclusive(|byte| b"\r\n".contains(byte)), Vec::new());
    for line in lines.filter(|line| !line.is_ascii()) {
        kept.extend(line);
        if kept.len() > BYTES_EXAMINED {
            break;
        }
    }
    kept
}

/// Each code page that the bytes can be in, with its name and a word as it would read.
pub fn readings(bytes: &[u8], detected: Option<&'static Encoding>) -> Vec<(&'static Encoding, String)> {
    let (lines, mut pages) = (telling_lines(bytes), CODE_PAGES.to_vec());
    pages.extend(
        detected
            .filter(|&page| CODE_PAGES.iter().all(|known| known.0 != page))
            .map(|page| (page, page.name())),
    );
    let reading = |(encoding, name): (&'static Encoding, &str)| {
        let text = in_code_page(&lines, encoding)?;
        let field = text.split([',', ';', '\t', '|', '\n', '"']).find(|field| !field.is_ascii())?;
        Some((
            encoding,
            format!("{name}: {}", crate::text::quoted(&crate::text::shortened(field.trim(), 24))),
        ))
    };
    pages.into_iter().filter_map(reading).collect()
}

fn detect(bytes: &[u8]) -> Option<&'static Encoding> {
    let lines = telling_lines(bytes);
    let count_in = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
    let good_utf8: usize = lines.utf8_chunks().map(|chunk| count_in(chunk.valid())).sum();
    if good_utf8 >= lines.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return None;
    }
    let sound = |encoding| in_code_page(&lines, encoding).filter(|text| looks_right(text));
    let western = sound(WINDOWS_1252);
    let is_plainly_western = western.as_deref().is_some_and(has_letters_in_western_places);
    if is_plainly_western
        && western
            .as_deref()
            .is_some_and(|text| text.chars().all(|c| c.is_ascii() || "£€¥¢Ø°\u{a0}".contains(c)))
    {
        return Some(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&lines, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let is_enough = lines.iter().filter(|byte| !byte.is_ascii()).count() >= ENOUGH_TO_DETECT;
    match sound(guess) {
        None => (guess.is_single_byte() && is_plainly_western).then_some(WINDOWS_1252),
        text if text == western => (is_enough || is_plainly_western).then_some(WINDOWS_1252),
        text => {
            let has_no_rival =
                || CODE_PAGES.iter().all(|page| sound(page.0).is_none() || sound(page.0) == text);
            (is_enough || has_no_rival()).then_some(guess)
        }
    }
}

/// Where Windows-1252 has these letters, its neighbours have others, such as ř, ő and ş. A short text is
/// Western only if each stands where Western languages put it.
fn has_letters_in_western_places(text: &str) -> bool {
    let chars: Vec<char> = format!(" {text} ").to_lowercase().chars().collect();
    let is_vowel = |c: char| "aeiouyáéíóú".contains(c);
    let is_consonant = |c: char| c.is_ascii_alphabetic() && !is_vowel(c);
    chars.windows(3).all(|run| match (run[0], run[1], run[2]) {
        (_, 'þ' | 'ð' | 'ý' | 'ò' | 'ì' | 'ù' | 'û', _) => false,
        (_, 'õ', after) => after == 'e',
        (_, 'ã', after) => "oe".contains(after) || !after.is_alphabetic(),
        (_, 'ø', after) => !is_vowel(after) || after == 'y',
        (before, 'ë' | 'ï', _) => is_vowel(before),
        (_, 'ñ', after) => is_vowel(after),
        (_, 'æ', after) => is_consonant(after),
        (before, 'è', after) => before.is_alphabetic() && is_consonant(after) && !"kn".contains(after),
        (_, 'ê', after) => "tlnmvs".contains(after),
        _ => true,
    })
}

/// Any bytes pass for most code pages. But in the wrong one, words get signs and capitals inside them, and
/// letters that no one language has.
fn looks_right(text: &str) -> bool {
    let is_latin = |c: char| c.is_alphabetic() && c < '\u{250}';
    let is_wide = |c: char| c >= '\u{2e80}';
    let word_is_sound = |word: &str| {
        let letters: Vec<char> = word.chars().collect();
        let marked =
            word.to_lowercase().replace(|c: char| c.is_ascii() || "µø".contains(c) && letters.len() < 3, "");
        let has_stray_capital = letters.windows(3).any(|run| {
            !run[1].is_ascii() && run[1].is_uppercase() && (run[0].is_lowercase() || run[2].is_lowercase())
        });
        !has_stray_capital
            && if letters.iter().copied().all(is_latin) {
                let has_plain_letters = word.bytes().any(|byte| byte.is_ascii()) || letters.len() < 2;
                has_plain_letters
                    && ALPHABETS.iter().any(|alphabet| marked.chars().all(|c| alphabet.contains(c)))
            } else {
                !letters.iter().copied().any(is_latin) || letters.iter().all(|&c| c.is_ascii() || is_wide(c))
            }
    };
    let chars: Vec<char> = text.chars().collect();
    let is_sign =
        |c: char| !c.is_ascii() && !c.is_alphanumeric() && !is_wide(c) && !"\u{a0}’´–—®™·×°".contains(c);
    let has_sign_in_word = chars.windows(3).any(|run| {
        let opens_word = "¤¥£¦¨¬¯¶¸¹³¼¾±".contains(run[1]) && run[2].is_alphabetic();
        opens_word || (is_sign(run[1]) || run[1] == '³') && run[0].is_alphabetic() && run[2].is_alphabetic()
    });
    let is_unassigned = |c: char| !c.is_ascii() && c.is_control() || ('\u{e000}'..='\u{f8ff}').contains(&c);
    let is_mostly_signs = |run: &[char]| {
        run.iter().all(|&c| !c.is_ascii() && c < '\u{100}' && c != '\u{a0}')
            && run.iter().any(|&c| !is_latin(c))
    };
    !has_sign_in_word
        && !chars.iter().copied().any(is_unassigned)
        && !chars.windows(3).any(is_mostly_signs)
        && text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_ascii()).all(word_is_sound)
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [(&Encoding, &str); 10] = [
        (
            WINDOWS_1252,
            "Müller|Größe|São João|Søren Ærø|Peña|Société Générale|£5|12,50\u{a0}€|Ø 20|«Été»|Acme®Pro",
        ),
        (WINDOWS_1250, "Dvořák Kovárna|Łódź|Wałbrzych|Győr|Čelik|Plzeň|Śląsk|Třinec|Częstochowa"),
        (WINDOWS_1251, "Завод|Уралмаш|ООО Вектор|Подшипник|Вал|Северный металл"),
        (WINDOWS_1253, "Αθήνα|Μέταλλα Ελλάδος|Χάλυβας|Ρουλεμάν"),
        (WINDOWS_1254, "Şahin Döküm|Yıldız|Doğan Çelik|Işık Makina"),
        (WINDOWS_1257, "Šiaulių gamykla|Rīgas rūpnīca|Klaipėda"),
        (SHIFT_JIS, "山田|工場エース|東京精密|株式会社さくら|鈴木製作所"),
        (GBK, "宁波铸造|上海|轴承|东风零部件有限公司"),
        (BIG5, "台南|大同齒輪|軸承|高雄鋼鐵股份有限公司"),
        (EUC_KR, "현대|부산정밀|베어링|대한금속 주식회사"),
    ];

    fn list(names: &str) -> String {
        names.split('|').fold("Part,Vendor,Price\n".into(), |list, name| list + "Frame," + name + ",8\n")
    }

    #[test]
    fn a_name_is_read_right_or_refused_and_never_garbled() {
        let is_wrong =
            |encoding: &'static Encoding, name: &str| match to_text(&encoding.encode(&list(name)).0) {
                Ok(read) => read != list(name),
                Err(_) => encoding == WINDOWS_1252,
            };
        let wrong = NAMES.map(|(encoding, names)| {
            names.split('|').filter(|name| is_wrong(encoding, name)).collect::<Vec<_>>()
        });
        assert_eq!(wrong.concat(), [""; 0]);
    }

    #[test]
    fn a_longer_list_is_read() {
        for (encoding, names) in NAMES {
            let text = list(&[names; 4].join("|"));
            assert_eq!(to_text(&encoding.encode(&text).0).as_deref(), Ok(&*text));
        }
    }
}
