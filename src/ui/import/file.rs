//! A file that is picked or dropped.

use super::{Opened, Request};
use crate::editor::examples;
use crate::formats::{self, Refusal, carried};
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst;
use crate::worker::analyst::{Bytes, Job, Reply};
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

enum Content {
    Scenario(Opened),
    Table(Request),
}

/// A scenario is opened, and a single table goes to the import.
pub fn open_file(file: web_sys::File, onopen: Callback<Opened>, onimport: Callback<Request>) {
    spawn_local(async move {
        let title = format!("{} did not open. Nothing has changed.", text::quoted(&file.name()));
        match read(file).await {
            Ok(Content::Table(request)) => onimport.emit(request),
            Ok(Content::Scenario(opened)) => match opened.scenario.validate() {
                Ok(_) => onopen.emit(opened),
                Err(faults) => Notice::refusal(&title, Refusal::of(&opened.scenario, &faults))
                    .offering("Open it and mend them here", onopen.reform(move |()| opened.clone()))
                    .show(),
            },
            Err(refusal) => Notice::refusal(&title, refusal).show(),
        }
    });
}

async fn read(file: web_sys::File) -> Result<Content, Refusal> {
    formats::check_size(file.size() as usize)?;
    let name = file.name();
    let bytes = gloo::file::futures::read_as_bytes(&file.into()).await;
    let bytes =
        bytes.map_err(|error| Refusal::because(format!("The browser could not read it: {error}.")))?;
    if [".csv", ".tsv", ".txt"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending)) {
        let file = Some((name, Shared::new(Bytes::pack(&bytes))));
        return Ok(Content::Table(Request { table: None, file }));
    }
    match analyst::fetch(&examples::blank(), Job::ReadFile(Bytes::pack(&bytes))).await {
        Some(Reply::Scenario(scenario)) => {
            Ok(Content::Scenario(Opened { scenario, plan: carried::plan_in(&bytes)? }))
        }
        Some(Reply::Refused(refusal)) => Err(refusal),
        _ => Err(Refusal::because(analyst::UNAVAILABLE)),
    }
}
