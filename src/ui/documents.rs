//! Where the open scenario comes from and goes to: examples, files, links and the browser's storage.

use super::app::Msg;
use super::shelf::{self, Shelf};
use super::{Send, browser};
use crate::editor::examples::{self, Example};
use crate::editor::{Action, Field, Work, stored};
use crate::formats::{json, link};
use crate::scenario::{Cell, Scenario, Table};
use crate::text;
use crate::ui::widgets::notice::Notice;
pub use crate::worker::analyst::Export;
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

/// What can be done to stored work, by its key.
#[derive(Clone)]
pub enum Chore {
    Copy(String),
    Rename(String, String),
    Delete(String),
    /// With the text that was deleted.
    Restore(String, String),
    Download(String),
}

impl From<Chore> for Msg {
    fn from(chore: Chore) -> Self {
        Msg::Tidy(chore)
    }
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
        let example = shelf::noted_example().and_then(|position| Example::ALL.get(position).copied());
        let sources = [
            browser::fragment().map(|_| Source::Link),
            example.map(Source::Example),
            shelf::latest().map(Source::Stored),
        ];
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
                    .offering("Download it", self.send.on(Chore::Download(key.clone())))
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
            let before = self.open_key().map(String::from).filter(|key| shelf::raw(key).is_some());
            self.is_unsaved = !self.shelf.save(work);
            if before.is_some_and(|before| self.open_key() != Some(&before)) {
                self.send.now(Msg::Tell(Notice::lasting("Another tab has changed this scenario too. Both versions are kept, under Your scenarios.")));
            }
            if !self.is_unsaved {
                browser::clear_fragment();
            }
        }
    }

    pub fn tidy(&mut self, chore: Chore) {
        let renamed = |key: &str, name: &str| stored::renamed(&shelf::raw(key)?, name, js_sys::Date::now());
        let to_store = match chore {
            Chore::Rename(key, name) if self.open_key() == Some(&key) => {
                let actions =
                    [Action::Type(Field::Cell(Cell::at(Table::Order, 0, "name")), name), Action::LetGo];
                return actions
                    .into_iter()
                    .map(Msg::Edit)
                    .chain([Msg::Store])
                    .for_each(|message| self.send.now(message));
            }
            Chore::Rename(key, name) => renamed(&key, &name).map(|text| (key, text)),
            Chore::Copy(key) => {
                let name = shelf::raw(&key)
                    .as_deref()
                    .and_then(stored::heading)
                    .map(|heading| heading.name + " copy");
                name.and_then(|name| renamed(&key, &name))
                    .map(|text| (shelf::new_key(shelf::WORK_PREFIX), text))
            }
            Chore::Delete(key) => {
                let undo = Chore::Restore(key.clone(), shelf::raw(&key).unwrap_or_default());
                shelf::remove(&key);
                return self.send.now(Msg::Tell(
                    Notice::lasting("The scenario is deleted.")
                        .offering("Undo the deletion", self.send.on(undo)),
                ));
            }
            Chore::Restore(key, text) => {
                self.send.now(Msg::Dismiss);
                Some((key, text))
            }
            Chore::Download(key) => {
                return browser::download(&key, "txt", shelf::raw(&key).unwrap_or_default().as_bytes());
            }
        };
        if !to_store.is_some_and(|(key, text)| shelf::put(&key, &text)) {
            self.send.now(Msg::Tell(Notice::problem(
                "That could not be stored. The browser’s storage may be full or blocked.",
            )));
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
                    Notice::lasting(text).offering("Save the file", send.on(Msg::SaveJson))
                }
                true if left_out => Notice::lasting(
                    "Link copied. Fields whose text cannot be read have their earlier values in it.",
                ),
                true => Notice::passing("Link copied. It holds the whole scenario."),
            };
            send.now(Msg::Tell(notice));
        });
    }
}

pub fn save_json(scenario: &Scenario) {
    browser::download(&scenario.plant.order.name, "json", json::pretty(scenario).as_bytes());
}
