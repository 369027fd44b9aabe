//! What the page needs for products, cores and calendars. The first download has the interface alone. The
//! binary `calendar` is the same page with an implementation, and takes over when one is needed.

use super::form::Revealed;
use super::printout::Matter;
use super::view::View;
use super::workspace::Workspace;
use crate::editor::Work;
use crate::editor::examples::Example;
use crate::editor::state::{PlanState, Shown};
use crate::plan::sheets::{self, Sheet};
use crate::plan::{CheckedPlan, Plan};
use crate::scenario::{Cell, Network, Plant};
use crate::solver::Settings;
use std::cell::OnceCell;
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
    pub onimport: Callback<super::import::Request>,
    pub onprint: Callback<Matter>,
    /// Ends the search, so that the plan on show stays.
    pub onstop: Callback<()>,
    pub onextend: Callback<()>,
}

pub trait Calendars {
    /// Nothing for a view that a single order's part draws as well.
    fn panel(&self, props: PanelProps) -> Option<Html>;
    /// The grid that holds a cell's values by period.
    fn view_of(&self, cell: Cell) -> Option<View>;
    /// With sentences on what became of what.
    fn over_several_weeks(&self, work: &Work) -> (Work, Vec<String>);
    /// For a solve at rest, and the plan to start it from.
    fn start(&self, state: &PlanState, network: &Network, work: &Work) -> (Settings, Option<Plan>);
    /// The lots that differ, in words, and how many they are in all.
    fn moves(&self, before: &Shown, now: &Shown, most: usize) -> (Vec<String>, usize);
    fn gap_in_words(&self, shown: &Shown, bound: f64) -> Option<String>;
    fn sheets(&self, network: &Network, plan: &CheckedPlan) -> Vec<Sheet>;
}

thread_local! {
    static CALENDARS: OnceCell<&'static dyn Calendars> = const { OnceCell::new() };
}

pub fn install(calendars: &'static dyn Calendars) {
    CALENDARS.with(|installed| _ = installed.set(calendars));
}

pub fn installed() -> Option<&'static dyn Calendars> {
    CALENDARS.with(|installed| installed.get().copied())
}

/// Nothing for a single order.
pub fn calendars(plant: &Plant) -> Option<&'static dyn Calendars> {
    installed().filter(|_| !plant.is_single_order())
}

pub fn is_lacking_for(plant: &Plant) -> bool {
    installed().is_none() && !plant.is_single_order()
}

/// A plan of either kind as tables.
pub fn plan_sheets(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    match calendars(network) {
        Some(calendars) => calendars.sheets(network, plan),
        None => sheets::of_plan(network, plan).into_list(),
    }
}
