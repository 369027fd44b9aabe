//! The open scenario as a link or a file, with or without its plan.

use crate::editor::Work;
use crate::editor::state::{PlanState, Shown, Verdict};
use crate::formats::{json, link};
use crate::plan::NamedPlan;
use crate::scenario::Scenario;
use crate::text;
use crate::ui::browser::{self, address};
use crate::ui::widgets::notice::Notice;
use wasm_bindgen_futures::spawn_local;

/// Some chat programs cut a message here.
const SAFE_LINK_LENGTH: usize = 2000;

pub fn save_json(scenario: &Scenario, plan: Option<&NamedPlan>) {
    browser::download(&scenario.plant.order.name, "json", json::pretty_carrying(scenario, plan).as_bytes());
}

pub fn share(work: &Work, state: &PlanState) {
    let write = |plan: Option<&NamedPlan>| link::write_carrying(&address::whole(), &work.scenario, plan);
    let plan = state.current().map(Shown::named);
    let (mut link, mut holds) = (write(plan.as_ref()), if plan.is_some() { " and this plan" } else { "" });
    // A proven plan is found again from the scenario alone, so it gives way where that makes the link short enough.
    if link.len() > SAFE_LINK_LENGTH && state.verdict == Verdict::Proven && !state.is_carried {
        let shorter = write(None);
        if shorter.len() <= SAFE_LINK_LENGTH {
            (link, holds) = (shorter, "");
        }
    }
    let (copied, scenario, has_drafts) =
        (browser::copy(&link), work.scenario.clone(), !work.drafts.is_empty());
    spawn_local(async move {
        let length = text::whole(link.len() as f64);
        let notice = match copied.await {
            false => Notice::lasting("The browser would not copy the link. Copy it from here.").showing(link),
            true if link.len() > SAFE_LINK_LENGTH => Notice::lasting(format!(
                "Link copied. At {length} characters it is too long for some chat programs, so the file is safer."
            ))
            .offering("Save the file", (move |()| save_json(&scenario, plan.as_ref())).into()),
            true if has_drafts => {
                Notice::lasting("Link copied. Fields whose text cannot be read have their earlier values in it.")
            }
            true => Notice::passing(format!("Link copied. It holds the whole scenario{holds}.")),
        };
        notice.show();
    });
}
