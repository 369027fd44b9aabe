//! Has the analyst price the plan on show. While a search goes on, each answer is followed by a question on the latest plan.

use crate::analysis::actions::Priced;
use crate::editor::state::Shown;
use crate::ui::shared::Shared;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::remote::News;
use crate::ui::workspace::Workspace;
use crate::worker::analyst::{Job, Reply};
use std::rc::Rc;
use time::Date;
use yew::prelude::*;

#[derive(Default)]
struct Pricing {
    asked: Option<(Shown, Date)>,
    pending: Option<Pending>,
    found: Option<Shared<Priced>>,
}

/// Nothing until the first answer for this plant.
#[hook]
pub fn use_priced(workspace: &Workspace, today: Date) -> Option<Shared<Priced>> {
    let (pricing, redraw) = (use_mut_ref(Pricing::default), use_force_update());
    let wanted = workspace.state.current().cloned().map(|shown| (shown, today));
    let is_same_plant =
        |(asked, wanted): (&(Shown, Date), &(Shown, Date))| Rc::ptr_eq(&asked.0.network, &wanted.0.network);
    if !pricing.borrow().asked.as_ref().zip(wanted.as_ref()).is_some_and(is_same_plant) {
        pricing.take();
    }
    let (found, scenario) = (pricing.borrow().found.clone(), workspace.work.scenario.clone());
    use_effect(move || {
        let mut own = pricing.borrow_mut();
        let Some((shown, _)) = wanted.as_ref().filter(|_| own.pending.is_none() && own.asked != wanted)
        else {
            return;
        };
        let pricing = Rc::downgrade(&pricing);
        let listener = move |news| {
            let Some(pricing) = pricing.upgrade() else { return };
            let found =
                if let News::Reply(Reply::Priced(priced), _) = news { priced } else { Priced::default() };
            let mut own = pricing.borrow_mut();
            (own.pending, own.found) = (None, Some(Shared::new(found)));
            drop(own);
            redraw.force_update();
        };
        let job = Job::Price(shown.plan.lots().clone(), today.to_julian_day());
        own.pending = Some(analyst::ask(&scenario, job, listener.into()));
        own.asked = wanted;
    });
    found
}
