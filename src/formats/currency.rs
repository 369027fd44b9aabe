//! Currencies, by their signs, codes and names.

use std::collections::HashMap;
use std::sync::LazyLock;

/// A code with its signs and names. A sign that several share means the first of them, unless the
/// scenario or a header names another.
const CURRENCIES: [(&str, &str); 48] = [
    ("USD", "$ US$ $US U$ dollar dollars"),
    ("EUR", "€ euro euros"),
    ("GBP", "£ sterling pounds"),
    ("JPY", "¥ 円 JP¥ yen"),
    ("CNY", "¥ 元 CN¥ RMB yuan renminbi"),
    ("TWD", "NT$ $ 元 圓 NTD"),
    ("CAD", "C$ CA$ CAN$ $"),
    ("AUD", "A$ AU$ $"),
    ("NZD", "NZ$ $"),
    ("SGD", "S$ $"),
    ("HKD", "HK$ $"),
    ("MXN", "MX$ Mex$ $ pesos"),
    ("BRL", "R$ reais"),
    ("ARS", "$"),
    ("CLP", "$"),
    ("COP", "$"),
    ("CHF", "Fr SFr francs"),
    ("SEK", "kr kronor"),
    ("NOK", "kr kroner"),
    ("DKK", "kr kroner"),
    ("ISK", "kr"),
    ("PLN", "zł zloty"),
    ("CZK", "Kč"),
    ("HUF", "Ft forint"),
    ("RON", "lei"),
    ("BGN", "лв"),
    ("RSD", ""),
    ("TRY", "₺ TL"),
    ("RUB", "₽ руб"),
    ("UAH", "₴ грн"),
    ("KZT", "₸"),
    ("INR", "₹ Rs rupees"),
    ("PKR", "Rs ₨"),
    ("BDT", "৳"),
    ("KRW", "₩ 원 won"),
    ("THB", "฿ baht"),
    ("VND", "₫"),
    ("IDR", "Rp"),
    ("MYR", "RM"),
    ("PHP", "₱"),
    ("ILS", "₪"),
    ("AED", ""),
    ("SAR", ""),
    ("QAR", ""),
    ("EGP", "E£"),
    ("ZAR", "R"),
    ("NGN", "₦"),
    ("KES", "KSh"),
];

/// The rest of ISO 4217, but for those that are words too. These count only in capitals.
const OTHER_CODES: &str = "AFN AMD ANG AOA AWG AZN BAM BBD BHD BIF BMD BND BOB BSD BTN BWP BYN BZD CDF CNH CRC CVE DJF DOP DZD \
    ERN ETB FJD GEL GHS GMD GNF GTQ GYD HNL HRK HTG IQD IRR JMD JOD KGS KHR KMF KWD KYD LAK LBP LKR LRD LSL LYD MAD \
    MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MZN NAD NIO NPR OMR PAB PEN PGK PYG RWF SBD SCR SDG SLE SOS SRD SSP SYP \
    SZL TJS TMT TND TTD TZS UGX UYU UZS VES VUV WST XAF XCD XOF XPF YER ZMW ZWG";

/// The word before a name that several currencies share, as in "Canadian dollars".
const NATIONS: [(&str, &str); 16] = [
    ("us", "USD"),
    ("canadian", "CAD"),
    ("australian", "AUD"),
    ("zealand", "NZD"),
    ("singapore", "SGD"),
    ("kong", "HKD"),
    ("taiwan", "TWD"),
    ("mexican", "MXN"),
    ("swiss", "CHF"),
    ("swedish", "SEK"),
    ("norwegian", "NOK"),
    ("danish", "DKK"),
    ("japanese", "JPY"),
    ("chinese", "CNY"),
    ("british", "GBP"),
    ("indian", "INR"),
];

/// The currency that two words in lower case name together.
pub fn of_nation(nation: &str, name: &str) -> Option<String> {
    let is_a_name = ["dollar", "peso", "franc", "kron", "crown", "yen", "yuan", "pound", "rupee"]
        .iter()
        .any(|start| name.starts_with(start));
    let known = NATIONS.iter().find(|known| known.0 == nation).map(|known| known.1.into());
    known.or_else(|| nation.ends_with("an").then(|| format!("{nation} {name}"))).filter(|_| is_a_name)
}

/// Whether a cell holds a currency and can be nothing else, as "RM" or "Ft" can.
pub fn is_unmistakable(text: &str) -> bool {
    text.chars().count() <= 3
        && is_known(text)
        && (looks_like_a_code(text) || text.chars().any(is_sign))
        && !text.contains(|c: char| c.is_ascii_digit())
}

/// The codes that `mark` can stand for, the likeliest first.
fn codes(mark: &str) -> impl Iterator<Item = &'static str> {
    static BY_NAME: LazyLock<HashMap<String, Vec<&str>>> = LazyLock::new(|| {
        let mut by_name = HashMap::<String, Vec<&str>>::new();
        for (code, names) in CURRENCIES {
            for name in names.split_whitespace().chain([code]) {
                by_name.entry(name.to_lowercase()).or_default().push(code);
            }
        }
        by_name
    });
    BY_NAME.get(&mark.trim().trim_end_matches('.').to_lowercase()).into_iter().flatten().copied()
}

pub fn is_sign(c: char) -> bool {
    "$£¥元円圓฿৳원".contains(c) || ('\u{20a0}'..='\u{20cf}').contains(&c)
}

pub fn is_known(mark: &str) -> bool {
    codes(mark).next().is_some()
        || looks_like_a_code(mark) && OTHER_CODES.contains(mark)
        || mark.chars().count() <= 4 && mark.chars().any(is_sign)
}

pub fn looks_like_a_code(word: &str) -> bool {
    word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Whether an amount with `mark` is in `currency`: "$" is in Canadian dollars, but "CAD" is not in "$".
pub fn is_in(mark: &str, currency: &str) -> bool {
    mark.trim().eq_ignore_ascii_case(currency.trim())
        || codes(currency).next().is_some_and(|own| codes(mark).any(|code| code == own))
}

/// The one name under which a currency's rate is asked for.
pub fn code(mark: &str) -> String {
    codes(mark).next().map_or_else(|| mark.trim().to_uppercase(), String::from)
}
