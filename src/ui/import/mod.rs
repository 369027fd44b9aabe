//! Files and pasted cells on their way into a scenario. The analyst reads them; this only draws what it says.

mod file;
mod panel;
mod questions;
mod sources;

pub use file::Opening;
pub use panel::Import;
pub use sources::Sources;

use crate::import::{Choices, Manner, Preview, Target, topic};
use crate::scenario::{Plant, Scenario, Table};
use crate::ui::browser::{dates, settings};
use crate::ui::shared::Shared;
use crate::worker::analyst::{Bytes, Job};
use std::sync::Arc;

/// Of the element that takes the focus when an import starts.
pub const ID: &str = "import-title";
const REMEMBERED_KEY: &str = "relot.columns";

/// The name of a file or of a box to paste in, and its content.
type File = (String, Shared<Bytes>);
type SharedPlant = Shared<Plant, Arc<Plant>>;

/// An import that is under way, with all that has been given to it.
#[derive(Clone, PartialEq)]
pub struct Request {
    target: Target,
    files: Vec<File>,
    /// The text of each box, by its name.
    pasted: Vec<(&'static str, String)>,
    answers: Vec<(String, String)>,
    /// Whether it was started empty, and so takes the files that are then picked or dropped.
    takes_files: bool,
    /// What the files gave when they were first looked at, and the plant that was open then.
    previewed: Option<(SharedPlant, Shared<Preview>)>,
}

impl Request {
    fn new(target: Target, files: Vec<File>) -> Self {
        Self {
            target,
            takes_files: files.is_empty(),
            files,
            previewed: None,
            pasted: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn into_table(table: Table) -> Self {
        Self::new(Target::Table(table), Vec::new())
    }

    pub fn pasted_into(table: Table, cells: &str) -> Self {
        Self::new(
            Target::Table(table),
            vec![("Pasted cells".into(), Shared::new(Bytes::pack(cells.as_bytes())))],
        )
    }

    /// `key` is that of the field whose grid it is started in.
    pub fn for_field(self, key: &str) -> Self {
        self.answering(topic::FIELD.into(), key.into())
    }

    pub fn own_plant() -> Self {
        Self::new(Target::NewPlant, Vec::new())
    }

    /// A plant is made of several files, and a table of one.
    fn with_file(mut self, file: File) -> Self {
        self.files.retain(|other| self.target == Target::NewPlant && other.0 != file.0);
        self.files.push(file);
        self
    }

    fn with_pasted(mut self, name: &'static str, text: String) -> Self {
        self.pasted.retain(|other| other.0 != name);
        self.pasted.push((name, text));
        self
    }

    fn answering(mut self, topic: String, answer: String) -> Self {
        self.answers.retain(|other| other.0 != topic);
        self.answers.push((topic, answer));
        self.previewed = None;
        self
    }

    fn job(&self, open: &Scenario) -> Job {
        let files = self.files.iter().map(|(name, bytes)| (name.clone(), Bytes::clone(bytes)));
        let pasted = self.pasted.iter().filter(|(_, text)| !text.trim().is_empty());
        let pasted = pasted.map(|(name, text)| ((*name).to_owned(), Bytes::pack(text.as_bytes())));
        let choices = Choices {
            target: self.target,
            manner: Manner::Page,
            answers: self.answers.clone(),
            remembered: settings::get(REMEMBERED_KEY).unwrap_or_default(),
            imported: open.imported.clone(),
            today: dates::today().to_string(),
        };
        Job::Import(files.chain(pasted).collect(), choices)
    }
}
