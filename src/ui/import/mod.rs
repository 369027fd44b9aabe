//! Files and pasted cells on their way into a scenario. The analyst reads them; this only draws what it says.

mod file;
mod panel;
mod questions;

pub use file::open_file;

use crate::formats::import::Target;
use crate::plan::NamedPlan;
use crate::scenario::{Plant, Scenario, Table};
use crate::ui::shared::Shared;
use crate::worker::analyst::Bytes;
use std::rc::Rc;
use yew::prelude::*;

/// Of the element that takes the focus when an import starts.
pub const ID: &str = "import";

/// The name of a file or of a box to paste in, and its content.
type File = (String, Shared<Bytes>);

/// An import that is under way.
#[derive(Clone, PartialEq)]
pub struct Request {
    target: Target,
    file: Option<File>,
    /// The key of the field whose grid it was started in, or nothing.
    field: &'static str,
}

impl Request {
    pub fn into_table(table: Table) -> Self {
        Self { target: Target::Table(table), file: None, field: "" }
    }

    pub fn pasted_into(table: Table, cells: &str) -> Self {
        Self {
            file: Some(("Pasted cells".into(), Shared::new(Bytes::pack(cells.as_bytes())))),
            ..Self::into_table(table)
        }
    }

    pub fn for_field(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    pub fn own_plant() -> Self {
        Self { target: Target::NewPlant, file: None, field: "" }
    }

    /// Another import starts without the choices made for this one.
    fn identity(&self) -> String {
        let table = if let Target::Table(table) = self.target { table.key() } else { "" };
        format!("{table} {}", self.file.as_ref().map_or(0, |file| Rc::as_ptr(&file.1.0) as usize))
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
    html! { <div><panel::Panel key={props.request.identity()} ..props.clone() /></div> }
}
