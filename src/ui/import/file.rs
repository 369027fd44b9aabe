//! Files that are picked or dropped.

use super::{File, Request};
use crate::formats::carried::Opened;
use crate::formats::{self, Refusal};
use crate::import::{self, Outcome, Preview, Target};
use crate::scenario::Scenario;
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst;
use crate::worker::analyst::{Bytes, Job, Reply};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// Smaller files are read before a notice of their progress could be.
const BYTES_THAT_TAKE_TIME: usize = 100_000;

pub struct Opening {
    pub open: Scenario,
    pub under_way: Option<Rc<Request>>,
    pub onopen: Callback<Opened>,
    pub onimport: Callback<Request>,
}

impl Opening {
    /// A scenario is opened, and any other cells go to the import that is under way, or to a new one.
    pub fn start(self, files: Vec<web_sys::File>) {
        spawn_local(async move {
            let names: Vec<String> = files.iter().map(|file| text::quoted(&file.name())).collect();
            let title = format!("{} did not open. Nothing has changed.", text::listed(&names));
            if let Err(refusal) = self.open(files, &title).await {
                Notice::refusal(&title, refusal).show();
            }
        });
    }

    async fn open(self, picked: Vec<web_sys::File>, title: &str) -> Result<(), Refusal> {
        let size = picked.iter().map(|file| file.size()).sum::<f64>() as usize;
        formats::check_size(size)?;
        let (mut files, count): (Vec<File>, usize) = (Vec::new(), picked.len());
        for file in picked {
            let name = file.name();
            let bytes = gloo::file::futures::read_as_bytes(&file.into()).await;
            let bytes = bytes
                .map_err(|error| Refusal::because(format!("The browser could not read it: {error}.")))?;
            match (import::File { name: &name, bytes: &bytes }).holds_cells() {
                true => files.push((name, Shared::new(Bytes::pack(&bytes)))),
                false if count == 1 => return self.open_scenario(Bytes::pack(&bytes), title).await,
                false => {
                    return Err(Refusal::because(format!(
                        "{} is no workbook or CSV file. Open it by itself.",
                        text::quoted(&name)
                    )));
                }
            }
        }
        if let Some(request) = self.under_way.filter(|request| request.takes_files) {
            self.onimport.emit(files.into_iter().fold(Request::clone(&request), Request::with_file));
            return Ok(());
        }
        let request = Request::new(Target::Either, files);
        let onprogress = move |step: String| {
            if size > BYTES_THAT_TAKE_TIME {
                Notice::passing(step).show()
            }
        };
        let Some(Reply::Preview(preview)) =
            analyst::fetch_showing(&self.open, request.job(&self.open), onprogress).await
        else {
            return Err(Refusal::because(analyst::UNAVAILABLE));
        };
        match preview.outcome {
            Ok(ref outcome) if preview.is_template => open_whole(&preview, outcome, &self.onopen),
            Err(refusal) if preview.sheets.is_empty() && preview.questions.is_empty() => return Err(refusal),
            _ => self.onimport.emit(Request {
                previewed: Some((Shared(self.open.plant), Shared::new(*preview))),
                ..request
            }),
        }
        Ok(())
    }

    async fn open_scenario(self, bytes: Bytes, title: &str) -> Result<(), Refusal> {
        match analyst::fetch(&Scenario::blank(), Job::ReadFile(bytes)).await {
            Some(Reply::Scenario(opened)) => match opened.scenario.validate() {
                Ok(_) => self.onopen.emit(*opened),
                Err(faults) => Notice::refusal(title, Refusal::of(&opened.scenario, &faults))
                    .offering(
                        "Open it and mend them here",
                        self.onopen.reform(move |()| Opened::clone(&opened)),
                    )
                    .show(),
            },
            Some(Reply::Refused(refusal)) => return Err(refusal),
            _ => return Err(Refusal::because(analyst::UNAVAILABLE)),
        }
        Ok(())
    }
}

/// A scenario that opens with no preview says here what was left out or assumed.
fn open_whole(preview: &Preview, outcome: &Outcome, onopen: &Callback<Opened>) {
    onopen.emit(Opened::new(outcome.scenario.clone(), None));
    let (summary, details) =
        (outcome.summary.as_str(), [&preview.left_out[..], &preview.warnings, &preview.notes].concat());
    if details.is_empty() { Notice::passing(summary) } else { Notice::lasting(summary).listing(details) }
        .show();
}
