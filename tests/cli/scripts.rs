//! The script that the docs show.

use std::path::Path;
use std::process::Command;

const PAGE: &str = include_str!("../../docs/scripts.md");

fn block(language: &str) -> &'static str {
    PAGE.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_python_example_prints_what_the_docs_say() {
    assert_eq!(block("python"), include_str!("../../docs/example.py"), "docs/scripts.md has another copy");
    let own = Path::new(env!("CARGO_BIN_EXE_relot")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others))).unwrap();
    let run = Command::new("python3")
        .arg("docs/example.py")
        .env("PATH", path)
        .output()
        .expect("this test needs python3");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    assert_eq!(String::from_utf8(run.stdout).unwrap(), block("text"));
    // The 300 recycled housings that there are, 200 new ones, and 1,000 seals.
    assert!(block("text").starts_with("optimal: $17,800, 3,400 kg"));
}
