//! A file that is picked or dropped.

use super::{File, Opened, Request};
use crate::editor::examples;
use crate::formats::import::{Choices, Outcome, Preview, Target};
use crate::formats::{self, Refusal, workbook};
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst;
use crate::worker::analyst::{Bytes, Job, Reply};
use std::cell::RefCell;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

thread_local! {
    /// An import that is waiting for files, and takes any that holds cells.
    pub(super) static WAITING: RefCell<Option<Callback<File>>> = const { RefCell::new(None) };
}

/// A scenario is opened, and any other cells go to the import.
pub fn open_file(file: web_sys::File, onopen: Callback<Opened>, onimport: Callback<Request>) {
    spawn_local(async move {
        let title = format!("{} did not open. Nothing has changed.", text::quoted(&file.name()));
        if let Err(refusal) = open(file, &title, onopen, onimport).await {
            Notice::refusal(&title, refusal).show();
        }
    });
}

async fn open(
    file: web_sys::File,
    title: &str,
    onopen: Callback<Opened>,
    onimport: Callback<Request>,
) -> Result<(), Refusal> {
    formats::check_size(file.size() as usize)?;
    let name = file.name();
    let bytes = gloo::file::futures::read_as_bytes(&file.into()).await;
    let bytes =
        bytes.map_err(|error| Refusal::because(format!("The browser could not read it: {error}.")))?;
    let is_text_table =
        [".csv", ".tsv", ".txt", ".xls"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending));
    let (is_workbook, packed) = (workbook::looks_like_one(&bytes), Bytes::pack(&bytes));
    let file = (name.clone(), Shared::new(packed.clone()));
    let job = match WAITING.with_borrow(Option::clone) {
        Some(import) if is_workbook || is_text_table => {
            import.emit(file);
            return Ok(());
        }
        _ if is_workbook || is_text_table => Job::Import(vec![(name, packed)], Choices::default()),
        _ => Job::ReadFile(packed),
    };
    match analyst::fetch(&examples::blank(), job).await {
        Some(Reply::Scenario(scenario, plan)) => {
            let opened = Opened { scenario, plan };
            match opened.scenario.validate() {
                Ok(_) => onopen.emit(opened),
                Err(faults) => Notice::refusal(title, Refusal::of(&opened.scenario, &faults))
                    .offering("Open it and mend them here", onopen.reform(move |()| opened.clone()))
                    .show(),
            }
        }
        Some(Reply::Preview(preview)) => match preview.outcome {
            Ok(ref outcome) if preview.is_template => open_whole(&preview, outcome, &onopen),
            Err(refusal) if preview.sheets.is_empty() && preview.questions.is_empty() => return Err(refusal),
            _ => onimport.emit(Request { target: Target::Either, file: Some(file), field: "" }),
        },
        Some(Reply::Refused(refusal)) => return Err(refusal),
        _ => return Err(Refusal::because(analyst::UNAVAILABLE)),
    }
    Ok(())
}

/// A scenario that opens with no preview says here what was left out or assumed.
fn open_whole(preview: &Preview, outcome: &Outcome, onopen: &Callback<Opened>) {
    onopen.emit(Opened { scenario: outcome.scenario.clone(), plan: None });
    let (summary, details) = (outcome.summary.as_str(), [&preview.warnings[..], &preview.notes].concat());
    if details.is_empty() { Notice::passing(summary) } else { Notice::lasting(summary).listing(details) }
        .show();
}
