//! Each command's JSON on the reference cases, against the answers in `tests/snapshots`. A change that is meant
//! renews them: `RELOT_RENEW=1 cargo test --test cli snapshots`.

use crate::{path, relot};
use serde_json::Value as Json;

/// Sums in another order differ by less than this share.
const ROUND_OFF: f64 = 1e-9;

/// The first place at which two answers differ. Fields must come in the same order.
fn difference(frozen: &Json, now: &Json) -> Option<String> {
    match (frozen, now) {
        (Json::Object(frozen), Json::Object(now)) if frozen.keys().eq(now.keys()) => {
            frozen.iter().find_map(|(key, value)| Some(format!(".{key}{}", difference(value, &now[key])?)))
        }
        (Json::Array(frozen), Json::Array(now)) if frozen.len() == now.len() => {
            (0..now.len()).find_map(|at| Some(format!("[{at}]{}", difference(&frozen[at], &now[at])?)))
        }
        (Json::Number(a), Json::Number(b)) if a.is_f64() && b.is_f64() => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            ((a - b).abs() > ROUND_OFF * a.abs().max(1.0)).then(|| format!(" was {a}, and is {b}"))
        }
        _ => (frozen != now).then(|| format!(" was {frozen}, and is {now}")),
    }
}

fn assert_frozen(command: &str, case: &str, flags: &[&str]) {
    let answer = relot(&[&[command, &path(case), "--json", "--patience", "1000"], flags].concat()).json();
    let file = format!("tests/snapshots/{command}-{case}.json");
    if std::env::var_os("RELOT_RENEW").is_some() {
        std::fs::write(&file, format!("{answer}\n")).unwrap();
    }
    let frozen = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
    assert_eq!(difference(&frozen, &answer), None, "{file}");
}

#[test]
fn single_orders_get_their_frozen_plans() {
    let cases = "paper-as-run paper-as-printed bent-curves demand-too-high due-too-soon handful huge-capacities \
        plant plateau recycled-only small small-coins whole-trucks terms-few terms-small terms-plant";
    cases.split_whitespace().for_each(|case| assert_frozen("solve", case, &[]));
}

#[test]
fn calendars_get_their_frozen_plans() {
    for case in ["range", "month", "workshop", "quarter"] {
        assert_frozen("solve", case, &["--time-limit", "0.5"]);
    }
}

#[test]
fn questions_about_a_single_order_get_their_frozen_answers() {
    for case in ["paper-as-run", "terms-few"] {
        ["payoff", "front", "why"].into_iter().for_each(|command| assert_frozen(command, case, &[]));
        assert_frozen("risk", case, &["--fill", "0.9"]);
    }
    assert_frozen("sweep", "paper-as-run", &["--vary", "demand", "--values", "6000,+10%,90000"]);
}

#[test]
fn questions_about_a_calendar_get_their_frozen_answers() {
    for command in ["payoff", "front", "why"] {
        assert_frozen(command, "month", &["--time-limit", "0.2", "--budget", "2"]);
    }
    assert_frozen("risk", "month", &["--time-limit", "0.2", "--fill", "0.8"]);
    assert_frozen("sweep", "month", &["--time-limit", "0.2", "--vary", "co2_cap_kg", "--values", "900000"]);
}

#[test]
fn an_answer_says_whether_the_clock_has_stopped_it() {
    let within =
        |patience| relot(&["solve", &path("month"), "--json", "--time-limit", "0.2", "--patience", patience]);
    assert_eq!(within("0").json()["stopped_by_clock"], true);
    let first = within("1000");
    assert_eq!((&first.json()["status"], first.json().get("stopped_by_clock")), (&"feasible".into(), None));
    assert_eq!(first.out, within("1000").out);
}
