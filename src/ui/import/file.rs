//! A file that is picked or dropped.

use super::Request;
use crate::editor::examples;
use crate::formats::carried::Opened;
use crate::formats::import::{Choices, Outcome, Preview, Target};
use crate::formats::{self, Refusal, workbook};
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst;
use crate::worker::analyst::{Bytes, Job, Reply};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// A scenario is opened, and any other cells go to the import that is `under_way`, or to a new one.
pub fn open_file(
    file: web_sys::File,
    under_way: Option<Rc<Request>>,
    onopen: Callback<Opened>,
    onimport: Callback<Request>,
) {
    spawn_local(async move {
        let title = format!("{} did not open. Nothing has changed.", text::quoted(&file.name()));
        if let Err(refusal) = open(file, under_way, &title, onopen, onimport).await {
            Notice::refusal(&title, refusal).show();
        }
    });
}

async fn open(
    file: web_sys::File,
    under_way: Option<Rc<Request>>,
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
    let job = match under_way.filter(|request| request.takes_files) {
        Some(request) if is_workbook || is_text_table => {
            onimport.emit(Request::clone(&request).with_file(file));
            return Ok(());
        }
        _ if is_workbook || is_text_table => Job::Import(vec![(name, packed)], Choices::default()),
        _ => Job::ReadFile(packed),
    };
    match analyst::fetch(&examples::blank(), job).await {
        Some(Reply::Scenario(opened)) => match opened.scenario.validate() {
            Ok(_) => onopen.emit(*opened),
            Err(faults) => Notice::refusal(title, Refusal::of(&opened.scenario, &faults))
                .offering("Open it and mend them here", onopen.reform(move |()| Opened::clone(&opened)))
                .show(),
        },
        Some(Reply::Preview(preview)) => match preview.outcome {
            Ok(ref outcome) if preview.is_template => open_whole(&preview, outcome, &onopen),
            Err(refusal) if preview.sheets.is_empty() && preview.questions.is_empty() => return Err(refusal),
            _ => onimport.emit(Request::new(Target::Either, Some(file))),
        },
        Some(Reply::Refused(refusal)) => return Err(refusal),
        _ => return Err(Refusal::because(analyst::UNAVAILABLE)),
    }
    Ok(())
}

/// A scenario that opens with no preview says here what was left out or assumed.
fn open_whole(preview: &Preview, outcome: &Outcome, onopen: &Callback<Opened>) {
    onopen.emit(Opened::new(outcome.scenario.clone(), None));
    let (summary, details) = (outcome.summary.as_str(), [&preview.warnings[..], &preview.notes].concat());
    if details.is_empty() { Notice::passing(summary) } else { Notice::lasting(summary).listing(details) }
        .show();
}
