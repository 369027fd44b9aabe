//! The Plan tab.

use super::sheet::SheetView;
use super::{Same, Send};
use crate::editor::board::Outlook;
use crate::plan::sheets;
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
    html! {
        <div class={classes!("stack", outlook.out_of_date.then_some("stale"))}>
            <SheetView {send} sheet={stages} note="Good and scrapped units are what the yields and defect rates lead you to expect." />
            <SheetView {send} sheet={purchases} />
            <SheetView {send} sheet={releases} />
            <SheetView {send} sheet={assembly} />
        </div>
    }
}
