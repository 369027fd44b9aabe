//! The page's parts for products, cores and calendars. Only the binary `calendar` holds them.

mod charts;
mod form;
mod grid;
mod inputs;
mod order_now;
mod picture;
mod plan;
mod records;
mod roll;
mod studies;
mod timeline;
mod worth;

use super::browser::dates;
use super::extension::{self, Calendars, PanelProps};
use super::view::{Analysis, Tab, View};
use crate::analysis::summary;
use crate::editor::Work;
use crate::editor::calendar::{self, moves};
use crate::editor::state::{PlanState, Shown};
use crate::plan::sheets::{self, Sheet};
use crate::plan::{CheckedPlan, Plan};
use crate::scenario::{Cell, Network};
use crate::solver::Settings;
use gloo::utils::{document, head};
use yew::prelude::*;

/// More would run off a sheet of paper.
const PERIODS_A_SHEET: usize = 13;

pub fn install() {
    if let Ok(style) = document().create_element("style") {
        style.set_text_content(Some(include_str!("../../../static/styles/calendar.css")));
        let _ = head().append_child(&style);
    }
    extension::install(&Parts);
}

struct Parts;

impl Calendars for Parts {
    fn panel(&self, props: PanelProps) -> Option<Html> {
        let at_rest = || PanelProps { workspace: props.at_rest.clone(), ..props.clone() };
        Some(match (props.view.tab(), props.view) {
            (Tab::Plan, _) => html! { <plan::PlanView ..props /> },
            (Tab::Scenario, _) => html! { <form::Form ..at_rest() /> },
            (Tab::Orders, _) => html! { <order_now::OrderNow ..at_rest() /> },
            (Tab::Risk, _) => html! { <studies::Risk ..props.at_rest /> },
            (_, View::Analysis(Analysis::Overrides)) => html! { <studies::Overrides ..at_rest() /> },
            _ => return None,
        })
    }

    fn view_of(&self, cell: Cell) -> Option<View> {
        inputs::pane_of(cell).map(View::Calendar)
    }

    fn over_several_weeks(&self, work: &Work) -> (Work, Vec<String>) {
        calendar::over_several_weeks(work, dates::today())
    }

    fn start(&self, state: &PlanState, network: &Network, work: &Work) -> (Settings, Option<Plan>) {
        let before =
            state.shown.as_ref().filter(|shown| shown.network.has_calendar() == network.has_calendar());
        (
            Settings::for_a_calendar(network),
            before.map(|before| moves::carried_over(before, network, work.closed_periods)),
        )
    }

    fn moves(&self, before: &Shown, now: &Shown, most: usize) -> (Vec<String>, usize) {
        let moves = moves::moves(before, now);
        (moves.iter().take(most).map(|lot| lot.in_words(&now.network)).collect(), moves.len())
    }

    fn gap_in_words(&self, Shown { network, goals, plan, .. }: &Shown, bound: f64) -> Option<String> {
        summary::gap_in_words(goals, plan.objectives(), bound, &network.order.currency)
    }

    fn sheets(&self, network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
        let in_parts = |sheet: Sheet| {
            let leading = sheet.header.iter().position(|name| *name == network.period_name(0));
            leading.map_or(vec![sheet.clone()], |leading| sheet.split_across(leading, PERIODS_A_SHEET))
        };
        sheets::by_period(network, plan).into_iter().flat_map(in_parts).collect()
    }
}
