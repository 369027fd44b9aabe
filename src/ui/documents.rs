//! Where the open scenario comes from and goes to: examples, files, links and the browser's storage.

use super::app::Msg;
use super::notice::Notice;
use super::shelf::{self, Shelf};
use super::{Send, analyst, browser};
use crate::editor::Work;
use crate::editor::examples::{self, Example};
use crate::formats::{self, Refusal, json, link};
use crate::scenario::Scenario;
use crate::text;
pub use crate::worker::analyst::Export;
use crate::worker::analyst::{Bytes, Job, Reply};
use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;

const SAVE_DELAY_MS: u32 = 300;
/// Some chat programs cut a message here.
const SAFE_LINK_LENGTH: usize = 2000;

#[derive(Clone)]
pub enum Source {
    Example(Example),
    Blank,
    Stored(String),
    /// The link in the page's address.
    Link,
    /// A file that has been read.
    Loaded(Scenario),
}

pub struct Documents {
    send: Send,
    shelf: Shelf,
    pending_save: Option<Timeout>,
    /// The latest changes are in memory alone.
    pub is_unsaved: bool,
    /// The example that the open work still is.
    pub example: Option<Example>,
}

impl Documents {
    pub fn new(send: Send) -> Self {
        Self { send, shelf: Shelf::default(), pending_save: None, is_unsaved: false, example: None }
    }

    pub fn open_key(&self) -> Option<&str> {
        self.shelf.open_key()
    }

    /// A link if there is one, or else the latest work, or else the paper's case.
    pub fn open_first(&mut self) -> Work {
        let sources = [browser::fragment().map(|_| Source::Link), shelf::latest().map(Source::Stored)];
        let fallback = Source::Example(Example::PaperAsRun);
        sources
            .into_iter()
            .flatten()
            .chain([fallback])
            .find_map(|source| self.open(source))
            .expect("an example always opens")
    }

    /// If it cannot be opened, the user is told and nothing changes.
    pub fn open(&mut self, source: Source) -> Option<Work> {
        let work = match &source {
            Source::Example(example) => Ok(example.scenario().into()),
            Source::Blank => Ok(examples::blank().into()),
            Source::Loaded(scenario) => Ok(scenario.clone().into()),
            Source::Link => link::read(&browser::fragment()?)
                .map(Work::from)
                .map_err(|refusal| Notice::refusal("The link did not open.", refusal)),
            Source::Stored(key) => self.shelf.open(key).ok_or_else(|| {
                Notice::problem("This stored scenario cannot be read. It is kept as it is.")
                    .offering("Download it", Msg::DownloadStored(key.clone()))
            }),
        };
        let work = work.map_err(|notice| self.send.now(Msg::Tell(notice))).ok()?;
        self.example = if let Source::Example(example) = source { Some(example) } else { None };
        if !matches!(source, Source::Stored(_)) {
            self.shelf.close();
        }
        if !matches!(source, Source::Link) {
            browser::clear_fragment();
        }
        self.is_unsaved = false;
        Some(work)
    }

    pub fn save_soon(&mut self) {
        let save = self.send.on(Msg::Store);
        self.pending_save = Some(Timeout::new(SAVE_DELAY_MS, move || save.emit(())));
        // A reload takes the address as it is now, and would open the link again without the change.
        if browser::fragment().is_some() && !self.is_unsaved {
            self.send.now(Msg::Store);
        }
    }

    /// Stores the work if a change is waiting for that.
    pub fn save_now(&mut self, work: &Work) {
        if self.pending_save.take().is_some() {
            self.is_unsaved = !self.shelf.save(work);
            if !self.is_unsaved {
                browser::clear_fragment();
            }
        }
    }

    pub fn share(&self, work: &Work) {
        let link = link::write(&browser::address(), &work.scenario);
        let (copied, send) = (browser::copy(&link), self.send.clone());
        let left_out = !work.drafts.is_empty();
        spawn_local(async move {
            let length = text::whole(link.len() as f64);
            let notice = match copied.await {
                false => {
                    Notice::lasting("The browser would not copy the link. Copy it from here.").showing(link)
                }
                true if link.len() > SAFE_LINK_LENGTH => {
                    let text = format!(
                        "Link copied. At {length} characters it is too long for some chat programs, so the file is safer."
                    );
                    Notice::lasting(text).offering("Save the file", Msg::SaveJson)
                }
                true if left_out => Notice::lasting(
                    "Link copied. Fields whose text cannot be read have their earlier values in it.",
                ),
                true => Notice::passing("Link copied. It holds the whole scenario."),
            };
            send.now(Msg::Tell(notice));
        });
    }

    pub fn export(&self, scenario: Scenario, export: Export) {
        let send = self.send.clone();
        spawn_local(async move {
            let (stem, ending) = export.file_name(&scenario);
            match analyst::fetch(&scenario, Job::Export(export.clone())).await {
                Some(Reply::File(bytes)) => browser::download(stem, ending, &bytes.unpack()),
                _ => send.now(Msg::Tell(Notice::problem(analyst::UNAVAILABLE))),
            }
        });
    }

    pub fn read_file(&self, file: web_sys::File) {
        let send = self.send.clone();
        spawn_local(async move {
            let title = format!("{} did not open. Nothing has changed.", text::quoted(&file.name()));
            send.now(match read(file).await.map(|scenario| (scenario.validate(), scenario)) {
                Ok((Ok(_), scenario)) => Msg::Open(Source::Loaded(scenario)),
                Ok((Err(faults), scenario)) => {
                    let notice = Notice::refusal(&title, Refusal::of(&scenario, &faults));
                    Msg::Tell(
                        notice.offering("Open it and mend them here", Msg::Open(Source::Loaded(scenario))),
                    )
                }
                Err(refusal) => Msg::Tell(Notice::refusal(&title, refusal)),
            });
        });
    }
}

async fn read(file: web_sys::File) -> Result<Scenario, Refusal> {
    formats::check_size(file.size() as usize)?;
    let bytes = gloo::file::futures::read_as_bytes(&file.into()).await;
    let bytes =
        bytes.map_err(|error| Refusal::because(format!("The browser could not read it: {error}.")))?;
    match analyst::fetch(&examples::blank(), Job::ReadFile(Bytes::pack(&bytes))).await {
        Some(Reply::Scenario(scenario)) => Ok(scenario),
        Some(Reply::Refused(refusal)) => Err(refusal),
        _ => Err(Refusal::because(analyst::UNAVAILABLE)),
    }
}

pub fn save_json(scenario: &Scenario) {
    browser::download(&scenario.plant.order.name, "json", json::pretty(scenario).as_bytes());
}
