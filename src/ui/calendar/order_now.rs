//! The Orders tab: what must be ordered and made in the first period, and the way on to the next.

use super::grid::period_label;
use super::roll::{Corrections, RollForward};
use crate::editor::changes;
use crate::editor::state::Verdict;
use crate::plan::purchase_orders;
use crate::report::sheets;
use crate::ui::browser::dates;
use crate::ui::orders::{self, Cards};
use crate::ui::panel::PanelProps;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use yew::prelude::*;

#[component]
pub fn OrderNow(PanelProps { workspace, date, kept, on, .. }: &PanelProps) -> Html {
    let state = &workspace.state;
    let Some(shown) = state.current() else {
        return html! { <p class="card empty">{"What to order now shows here once there is a plan."}</p> };
    };
    let (network, date) = (&shown.network, purchase_orders::first_day(&shown.network, *date));
    let orders = Shared::new(purchase_orders::of_plan(network, &shown.plan, date));
    // What is printed, or rolled forward, must stay the plan.
    let (stop, print) = (on.stop.clone(), on.print.clone());
    let onprint = Callback::from(move |matter| {
        stop.emit(());
        print.emit(matter);
    });
    let begin_roll = {
        let (stop, kept, work) = (on.stop.clone(), kept.clone(), workspace.work.clone());
        move |_| {
            stop.emit(());
            kept.keep(Corrections::new(&work));
        }
    };
    let noun = network.plant.period_noun();
    let corrections = kept.get::<Corrections>().filter(|corrections| corrections.fit(&workspace.work));
    let is_rolling = corrections.is_some();
    let has_rolled = state.before.as_ref().is_some_and(|before| before.closed_periods < shown.closed_periods);
    let scope = match network.plant.has_calendar() {
        true => format!(" These would come too late if they were placed after this {noun}."),
        false => String::new(),
    };
    html! {
        <>
            if let Some(corrections) = corrections {
                <RollForward workspace={workspace.clone()} shown={shown.clone()} corrections={Shared(corrections)} kept={kept.clone()} />
            }
            <section class="card controls" aria-label="Order now">
                <div class="lead">
                    <h3>{"Order now"}<small>{format!(" {}, from {}", period_label(&network.plant, 0), dates::in_words(date))}</small></h3>
                    if orders.is_empty() {
                        <p><b>{"Nothing needs to be ordered yet."}</b></p>
                    } else {
                        <p><b>{orders::total(&orders, workspace.currency())}</b>{scope}</p>
                    }
                    if state.verdict == Verdict::Searching && !state.is_carried { <p>{"The search may still change them. Printing ends it."}</p> }
                </div>
                {orders::buttons(workspace, &orders, date, &onprint)}
                if network.plant.has_calendar() { <button disabled={is_rolling} onclick={begin_roll}>{"Roll forward…"}</button> }
            </section>
            <div class="columns now">
                <div class="stack" hidden={orders.is_empty()}><Cards network={Shared(network.clone())} orders={orders.clone()} {date} {onprint} /></div>
                <div class="stack">
                    for sheet in sheets::work_of_first_period(network, &shown.plan) { <SheetView sheet={Shared::new(sheet)} /> }
                </div>
            </div>
            if let Some(sheet) = changes::as_a_sheet(state.before.as_ref().filter(|_| has_rolled), shown) {
                <SheetView sheet={Shared::new(sheet)} note={format!("What has moved since the roll forward. The last {noun} is new.")} />
            }
        </>
    }
}
