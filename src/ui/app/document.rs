//! Where an open scenario comes from: an example, a file, a link, or the browser's storage.

use crate::editor::examples::{self, Example};
use crate::editor::{Work, stored};
use crate::formats::{Refusal, carried, json, link};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use crate::ui::browser::{self, address};
use crate::ui::storage;
use crate::ui::widgets::notice::Notice;

#[derive(Clone)]
pub enum Source {
    Example(Example),
    /// A blank, a file or a pin, which is nowhere else until it is stored.
    New,
    /// With its fragment.
    Link(String),
    /// With its key and its text.
    Stored(String, String),
}

impl Source {
    /// A tab remembers an example by its position, in the place of a key.
    pub fn example_at(key: &str) -> Option<Self> {
        Example::ALL.get(key.parse::<usize>().ok()?).copied().map(Source::Example)
    }
}

#[derive(Clone)]
pub struct Document {
    pub work: Work,
    /// It has yet to be checked.
    pub plan: Option<NamedPlan>,
    pub source: Source,
}

impl Document {
    pub fn new(scenario: Scenario, plan: Option<NamedPlan>) -> Self {
        Self { work: scenario.into(), plan, source: Source::New }
    }

    pub fn blank() -> Self {
        Self::new(examples::blank(), None)
    }

    pub fn example(example: Example) -> Self {
        Self { source: Source::Example(example), ..Self::new(example.scenario(), None) }
    }

    /// The user is told of one that does not open.
    pub fn from_link(fragment: String) -> Option<Self> {
        let read = || -> Result<Self, Refusal> {
            let file = link::unpack(&fragment)?;
            let opened = Self::new(json::read(&file)?, carried::plan_in(&file)?);
            Ok(Self { source: Source::Link(fragment.clone()), ..opened })
        };
        read().map_err(|refusal| Notice::refusal("The link did not open.", refusal).show()).ok()
    }

    /// The user is told of one that cannot be read.
    pub async fn from_storage(key: String) -> Option<Self> {
        let text = storage::get(&key).await?;
        let Some((work, plan)) = stored::read(&text) else {
            let download = move |()| browser::download(&key, "txt", text.as_bytes());
            Notice::problem("This stored scenario cannot be read. It is kept as it is.")
                .offering("Download it", download.into())
                .show();
            return None;
        };
        Some(Self { work, plan, source: Source::Stored(key, text) })
    }
}

/// A link if there is one, or else the latest work, or else the paper's case.
pub async fn first_document() -> Document {
    if let Some(linked) = address::fragment().and_then(Document::from_link) {
        return linked;
    }
    for key in storage::latest_keys() {
        if let Some(Source::Example(example)) = Source::example_at(&key) {
            return Document::example(example);
        } else if let Some(stored) = Document::from_storage(key).await {
            return stored;
        }
    }
    Document::example(Example::PaperAsRun)
}
