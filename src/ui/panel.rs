//! The props of what a tab shows.

use super::import;
use super::kept::Kept;
use super::printout::Matter;
use super::settings::{Changes, Setting, Settings};
use super::view::View;
use super::workspace::Workspace;
use crate::editor::examples::Example;
use crate::formats::carried::Opened;
use crate::scenario::Cell;
use yew::prelude::*;

#[derive(Properties, PartialEq, Clone)]
pub struct PanelProps {
    pub view: View,
    pub settings: Settings,
    pub kept: Kept,
    pub workspace: Workspace,
    /// The example that the scenario still is.
    pub example: Option<Example>,
    /// Today, unless a link of an earlier release names another day for a single order.
    pub date: time::Date,
    pub revealed: Revealed,
    /// Changes whenever the browser's storage has.
    pub storage_revision: usize,
    pub on: Requests,
}

/// What a tab may ask of the app.
#[derive(Clone, PartialEq)]
pub struct Requests {
    pub show: Callback<View>,
    pub set: Callback<Changes>,
    pub import: Callback<import::Request>,
    pub open: Callback<Opened>,
    /// In the same view.
    pub open_example: Callback<Example>,
    pub print: Callback<Matter>,
    /// Ends the search, so that the plan on show stays.
    pub stop: Callback<()>,
    /// Gives up holding still.
    pub let_lots_move: Callback<()>,
    /// To plan over several weeks.
    pub extend: Callback<()>,
    pub note_storage: Callback<()>,
}

impl Requests {
    pub fn setting(&self, setting: Setting) -> Callback<String> {
        self.set.reform(move |value| vec![(setting, Some(value))])
    }
}

/// The cell that the user was last sent to.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Revealed {
    pub cell: Option<Cell>,
    /// Tells a second request for the same cell from the first.
    serial: usize,
}

impl Revealed {
    pub fn moved_to(self, cell: Cell) -> Self {
        Self { cell: Some(cell), serial: self.serial + 1 }
    }
}
