//! Standard output and standard error that take nothing.

use crate::path;
use std::fs::File;
use std::process::Command;

fn relot(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_relot"));
    command.args(arguments);
    command
}

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

#[test]
fn a_full_standard_output_is_an_error() {
    let file = path("handful");
    for arguments in [&["fit", &file][..], &["solve", &file], &["link", &file], &["schema"], &["--help"]] {
        let run = relot(arguments).stdout(full_disk()).output().unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert_eq!(run.status.code(), Some(2), "{arguments:?}");
        assert!(said.contains("error: Cannot write to standard output: No space left"), "{said}");
    }
}

#[test]
fn a_full_standard_error_is_an_error() {
    let file = path("handful");
    for arguments in
        [&["fit", &file][..], &["solve", &file, "--work"], &["solve", "missing.json"], &["slove"]]
    {
        assert_eq!(
            relot(arguments).stderr(full_disk()).output().unwrap().status.code(),
            Some(2),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = relot(&["schema"]).stdout(writer).output().unwrap();
    assert_eq!((run.status.code(), run.stderr), (Some(0), Vec::new()));
}
