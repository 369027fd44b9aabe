//! The command line, as a user runs it.
#![cfg(not(target_arch = "wasm32"))]

mod actions;
mod analyses;
mod bad_input;
mod calendars;
mod carbon;
#[cfg(unix)]
mod destinations;
mod exports;
mod formats;
mod inputs;
mod mondays;
mod no_plan;
mod options;
#[cfg(target_os = "linux")]
mod output;
mod planners_sheets;
mod purchase_orders;
mod reference;
mod scripts;
mod shops;
mod snapshots;
mod stability;
mod studies;
mod terms;
mod work;

use serde_json::Value as Json;
use std::io::Write;
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Json {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }
}

fn relot_with(input: &[u8], arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_relot"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may refuse the input before it has read all of it.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn relot(arguments: &[&str]) -> Run {
    relot_with(b"", arguments)
}

/// With time enough for the slowest machine, so that no test depends on the clock.
fn solve(scenario: &Json, flags: &[&str]) -> Run {
    relot_with(
        scenario.to_string().as_bytes(),
        &[&["solve", "-", "--json", "--time-limit", "600"], flags].concat(),
    )
}

fn path(case: &str) -> String {
    format!("{}/{case}.json", if case.starts_with("paper-") { "static/examples" } else { "tests/cases" })
}

fn case(name: &str) -> Json {
    serde_json::from_slice(&std::fs::read(path(name)).unwrap()).unwrap()
}

fn paper() -> Json {
    case("paper-as-run")
}

fn number(value: &Json) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}
