//! The open scenario as a link or a file, with or without its plan.

use super::App;
use crate::editor::Work;
use crate::editor::planning::Event;
use crate::editor::state::{PlanState, Shown, Verdict};
use crate::formats::{self, Refusal, json, link};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use crate::text;
use crate::ui::browser::{self, address, dates};
use crate::ui::settings::Setting;
use crate::ui::studies::compare::PinsOnShow;
use crate::ui::view::{Analysis, View};
use crate::ui::widgets::notice::Notice;
use wasm_bindgen_futures::spawn_local;

/// Some chat programs cut a message here.
const SAFE_LINK_LENGTH: usize = 2000;

pub fn save_json(scenario: &Scenario, plan: Option<&NamedPlan>) {
    let file = json::pretty_carrying(scenario, plan);
    match formats::check_written(file.len()) {
        Ok(()) => browser::download(&scenario.plant.order.name, "json", file.as_bytes()),
        Err(cause) => Notice::refusal("The file was not written.", Refusal::because(cause)).show(),
    }
}

/// A file or a link can hold only what has been read. `lead` says what has been done.
pub fn warning_of_mistakes(lead: &str, work: &Work, state: &PlanState) -> Option<Notice> {
    let unread = if work.drafts.is_empty() {
        ""
    } else {
        " A field whose text cannot be read has its earlier value in it."
    };
    let listed = Refusal::listing(state.faults.iter().map(|fault| fault.on_page(&work.scenario.plant)));
    // The blank scenario is saved as a template.
    (!state.faults.is_empty() && !work.scenario.plant.components.is_empty()).then(|| {
        let mistakes = text::counted(state.faults.len(), "mistake");
        Notice::refusal(&format!("{lead}, but the scenario has {mistakes}.{unread}"), listed)
    })
}

impl App {
    pub(super) fn share(&mut self) {
        // Or the search would go on to other orders than the link has.
        let state = self.planning.state();
        if state.verdict == Verdict::Searching && state.current().is_some() && !state.is_carried {
            self.plan(Event::Stop);
        }
        let work = self.editor.work();
        let plan = self.planning.state().current().map(Shown::named);
        let (link, holds_plan) = self.link(plan.as_ref());
        let length = text::whole(link.len() as f64);
        let scenario = work.scenario.clone();
        let save = move |()| save_json(&scenario, plan.as_ref());
        if link.len() > link::MAX_LENGTH {
            return Notice::lasting(format!(
                "A link would have {length} characters, which browsers refuse. Send the file instead."
            ))
            .offering("Save the file", save.into())
            .show();
        }
        let copied = browser::copy(&link);
        let warning = warning_of_mistakes("Link copied", work, self.planning.state());
        spawn_local(async move {
            let notice = match (copied.await, warning) {
                (false, _) => Notice::lasting("The browser would not copy the link. Copy it from here.").showing(link),
                (true, Some(warning)) => warning,
                _ if link.len() > SAFE_LINK_LENGTH => Notice::lasting(format!(
                    "Link copied. At {length} characters it is too long for some chat programs, so the file is safer."
                ))
                .offering("Save the file", save.into()),
                _ if holds_plan => Notice::passing("Link copied. It holds the whole scenario and this plan."),
                _ => Notice::passing("Link copied. It holds the whole scenario."),
            };
            notice.show();
        });
    }

    /// With whether it holds the plan.
    fn link(&self, plan: Option<&NamedPlan>) -> (String, bool) {
        let (view, scenario) = (self.navigation.view(), &self.editor.work().scenario);
        let mut settings = self.navigation.settings().clone();
        if view == View::Orders && scenario.plant.order.start_date.is_empty() {
            settings.change(vec![(Setting::OrderDate, Some(dates::to_input(self.order_date())))]);
        }
        let pins = self.kept.get::<PinsOnShow>().filter(|_| view == View::Analysis(Analysis::Compare));
        let pins: Vec<String> = pins.iter().flat_map(|pins| &pins.0).map(|pin| pin.write()).collect();
        let page = address::with_query(&settings.query(view));
        let write = |plan| link::with_attachments(link::write_carrying(&page, scenario, plan), &pins);
        let whole = write(plan);
        // A single order's proven plan is found again from the scenario alone, so it gives way where that
        // makes the link short enough.
        let state = self.planning.state();
        let is_found_again =
            state.verdict == Verdict::Proven && !state.is_carried && scenario.plant.is_single_order();
        let limit = [link::MAX_LENGTH, SAFE_LINK_LENGTH]
            .into_iter()
            .find(|&limit| is_found_again && whole.len() > limit);
        match limit.and_then(|limit| Some(write(None)).filter(|shorter| shorter.len() <= limit)) {
            Some(shorter) => (shorter, false),
            None => (whole, plan.is_some()),
        }
    }
}
