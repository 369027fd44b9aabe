//! The props of what a tab shows.

use super::form::Revealed;
use super::import;
use super::printout::Matter;
use super::view::View;
use super::workspace::Workspace;
use crate::editor::examples::Example;
use yew::prelude::*;

#[derive(Properties, PartialEq, Clone)]
pub struct PanelProps {
    pub view: View,
    pub workspace: Workspace,
    /// The workspace, or during a drag what it was as that began.
    pub at_rest: Workspace,
    pub example: Option<Example>,
    /// Of the purchase orders, unless the calendar has dates.
    pub date: time::Date,
    pub revealed: Revealed,
    pub onshow: Callback<View>,
    pub onimport: Callback<import::Request>,
    pub onprint: Callback<Matter>,
    /// Ends the search, so that the plan on show stays.
    pub onstop: Callback<()>,
    pub onextend: Callback<()>,
}
