//! Files and pasted cells on their way into a scenario. The analyst reads them; this only draws what it says.

mod file;
mod panel;
mod questions;

pub use file::open_file;
pub use panel::Import;

use crate::formats::dialogue::topic;
use crate::formats::import::Target;
use crate::scenario::Table;
use crate::ui::shared::Shared;
use crate::worker::analyst::Bytes;

/// Of the element that takes the focus when an import starts.
pub const ID: &str = "import";

/// The name of a file or of a box to paste in, and its content.
type File = (String, Shared<Bytes>);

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
}

impl Request {
    fn new(target: Target, file: Option<File>) -> Self {
        Self {
            target,
            takes_files: file.is_none(),
            files: file.into_iter().collect(),
            pasted: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn into_table(table: Table) -> Self {
        Self::new(Target::Table(table), None)
    }

    pub fn pasted_into(table: Table, cells: &str) -> Self {
        Self::new(
            Target::Table(table),
            Some(("Pasted cells".into(), Shared::new(Bytes::pack(cells.as_bytes())))),
        )
    }

    /// `key` is that of the field whose grid it is started in.
    pub fn for_field(self, key: &str) -> Self {
        self.answering(topic::FIELD.into(), key.into())
    }

    pub fn own_plant() -> Self {
        Self::new(Target::NewPlant, None)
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
        self
    }

    fn sources(&self) -> Vec<(String, Bytes)> {
        let files = self.files.iter().map(|(name, bytes)| (name.clone(), Bytes::clone(bytes)));
        let pasted = self.pasted.iter().filter(|(_, text)| !text.trim().is_empty());
        files.chain(pasted.map(|(name, text)| ((*name).to_owned(), Bytes::pack(text.as_bytes())))).collect()
    }
}
