//! The Plan tab.

use super::app::Msg;
use super::documents::Export;
use super::sheet::SheetView;
use super::{Same, Send};
use crate::editor::board::Outlook;
use crate::plan::{Plan, sheets};
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub outlook: Outlook,
}

#[component]
pub fn PlanView(Props { send, outlook }: &Props) -> Html {
    let shown = outlook.shown.as_ref();
    let sheets = use_memo(shown.map(|shown| Same(shown.plan.clone())), |_| {
        shown.map(|shown| sheets::of_plan(&shown.network, &shown.plan).map(|sheet| Same(Rc::new(sheet))))
    });
    let Some([stages, purchases, releases, assembly]) = Option::clone(&sheets) else {
        return html! { <p class="card empty">{"What to buy, machine and assemble shows here once there is a plan."}</p> };
    };
    let disabled = outlook.out_of_date;
    let export = |of: fn(Plan, String) -> Export| {
        let outlook = outlook.clone();
        send.with(move |_| {
            let plan = outlook.shown.as_ref().map(|shown| shown.plan.lots().clone());
            Msg::Export(of(plan.unwrap_or_default(), outlook.certainty().unwrap_or_default()))
        })
    };
    // From a timer, so that the report has been drawn.
    let print = {
        let send = send.clone();
        move |_| {
            send.now(Msg::Printing(true));
            Timeout::new(0, || drop(gloo::utils::window().print())).forget();
        }
    };
    let share = crate::text::percent(shown.map_or(0.0, |shown| shown.plan.recycled_share()));
    html! {
        <div class={classes!("stack", outlook.out_of_date.then_some("stale"))}>
            <div class="controls">
                <button {disabled} onclick={export(Export::PlanWorkbook)}>{"Plan as a workbook"}</button>
                <button {disabled} onclick={export(|plan, _| Export::PlanCsv(plan))}>{"Plan as CSV"}</button>
                <button onclick={print}>{"Print the report"}</button>
            </div>
            <SheetView {send} sheet={stages} note={format!("{share} of the parts that go into assembly are recycled. Good and scrapped units are what the yields lead you to expect.")} />
            <SheetView {send} sheet={purchases} />
            <SheetView {send} sheet={releases} />
            <SheetView {send} sheet={assembly} />
        </div>
    }
}
