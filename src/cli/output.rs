//! Standard output and standard error. What cannot be written to either makes the command fail.

use super::tables::printable;
use std::io::{self, ErrorKind, Write, stderr, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

/// The work goes on after a lost line, so that a full log does not cost the result.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

pub fn has_failed() -> bool {
    HAS_FAILED.load(Ordering::Relaxed)
}

/// A reader such as `head` may close the pipe early, which is no failure.
fn failure(written: io::Result<()>) -> Option<io::Error> {
    let error = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe)?;
    HAS_FAILED.store(true, Ordering::Relaxed);
    Some(error)
}

fn finish_printing(written: io::Result<()>) {
    if let Some(cause) = failure(written.and_then(|()| stdout().flush())) {
        error(&format!("Cannot write to standard output: {cause}."));
    }
}

pub fn print(text: &str) {
    finish_printing(writeln!(stdout(), "{text}"));
}

/// Help, the version, or a mistake in the arguments.
pub fn usage(message: &clap::Error) {
    if message.use_stderr() {
        failure(message.print());
    } else {
        finish_printing(message.print());
    }
}

/// On standard error, with its control characters and with no end of line.
pub fn draw(text: &str) {
    failure(stderr().write_all(text.as_bytes()));
}

/// One line on standard error.
pub fn say(line: &str) {
    draw(&(printable(line) + "\n"));
}

pub fn note(sentence: &str) {
    say(&format!("note: {sentence}"));
}

pub fn warning(sentence: &str) {
    say(&format!("warning: {sentence}"));
}

pub fn error(sentence: &str) {
    say(&format!("error: {sentence}"));
}
