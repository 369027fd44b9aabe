//! Files and pasted cells on their way into a scenario.

mod file;
mod table;

pub use file::open_file;

use crate::plan::NamedPlan;
use crate::scenario::{Plant, Scenario, Table};
use crate::ui::shared::Shared;
use crate::worker::analyst::Bytes;
use std::rc::Rc;
use yew::prelude::*;

/// Of the element that takes the focus when an import starts.
pub const ID: &str = "import";

/// An import that is under way.
#[derive(Clone, PartialEq)]
pub struct Request {
    /// Absent if it is to be told from the columns.
    table: Option<Table>,
    /// A file's name and its content, or nothing until cells are pasted.
    file: Option<(String, Shared<Bytes>)>,
}

impl Request {
    pub fn into_table(table: Table) -> Self {
        Self { table: Some(table), file: None }
    }

    /// Another import starts without the choices made for this one.
    fn identity(&self) -> String {
        format!("{:?} {:?}", self.table.map(Table::key), self.file.as_ref().map(|file| Rc::as_ptr(&file.1.0)))
    }
}

/// A scenario to open in place of the present one, with the plan that its file carries.
#[derive(Clone)]
pub struct Opened {
    pub scenario: Scenario,
    pub plan: Option<NamedPlan>,
}

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub scenario: Shared<Scenario>,
    pub request: Request,
    /// Replaces the plant as one step of undo, closes the import, and shows the table.
    pub onapply: Callback<(Table, Rc<Plant>)>,
    pub onopen: Callback<Opened>,
    pub onclose: Callback<()>,
}

#[component]
pub fn Import(props: &Props) -> Html {
    html! { <div><table::TableImport key={props.request.identity()} ..props.clone() /></div> }
}
