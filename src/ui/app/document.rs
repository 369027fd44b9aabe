//! Where an open scenario comes from: an example, a file, a link, or the browser's storage.

use crate::editor::examples::Example;
use crate::editor::{Work, stored};
use crate::formats::pin::Pin;
use crate::formats::{Refusal, link};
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
    /// With its fragment, and the pinned plans that come with it.
    Link(String, Vec<Pin>),
    /// With its key and its text.
    Stored(String, String),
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
        Self::new(Scenario::blank(), None)
    }

    pub fn example(example: Example) -> Self {
        Self { source: Source::Example(example), ..Self::new(example.scenario(), None) }
    }

    /// The user is told of one that does not open.
    fn from_link(fragment: String) -> Option<Self> {
        let read = || -> Result<Self, Refusal> {
            let opened = link::read(&fragment)?;
            let pins =
                link::attachments(&fragment)?.iter().map(|text| Pin::read(text)).collect::<Result<_, _>>()?;
            Ok(Self {
                source: Source::Link(fragment.clone(), pins),
                ..Self::new(opened.scenario, opened.plan)
            })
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

/// A scenario that the address has led to, and the visit that it belongs to.
#[derive(Clone)]
pub struct Arrival {
    pub document: Document,
    pub visit: String,
}

impl Arrival {
    /// What was last open in this entry of the history, or else its link.
    pub async fn by_address() -> Option<Self> {
        let (visit, fragment) = (address::visit(), address::fragment());
        let noted = match visit.as_deref().and_then(storage::open_in_visit) {
            Some(key) => noted(key).await,
            None => None,
        };
        let document = noted.or_else(|| Document::from_link(fragment?))?;
        Some(Self { document, visit: visit.unwrap_or_else(|| storage::new_key("")) })
    }

    /// Failing that, the latest work, or else the paper's case.
    pub async fn first() -> Self {
        // A tab that has shown nothing but the paper's case takes up what other tabs have done since.
        let has_its_own = address::fragment().is_some() || storage::has_latest_of_its_own();
        if has_its_own && let Some(arrival) = Self::by_address().await {
            return arrival;
        }
        let visit = address::visit().unwrap_or_else(|| storage::new_key(""));
        for key in storage::latest_keys() {
            if let Some(document) = noted(key).await {
                return Self { document, visit };
            }
        }
        Self { document: Document::example(Example::PaperAsRun), visit }
    }
}

/// An example is noted by its position, in the place of a key.
async fn noted(key: String) -> Option<Document> {
    match key.parse::<usize>() {
        Ok(position) => Example::ALL.get(position).copied().map(Document::example),
        Err(_) => Document::from_storage(key).await,
    }
}
