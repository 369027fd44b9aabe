//! The Plan tab.

use super::app::Msg;
use super::documents::Export;
use super::{Send, Shared, browser};
use crate::editor::board::{Outlook, Shown, Verdict};
use crate::plan::sheets::{self, Sheet};
use crate::ui::widgets::sheet::SheetView;
use crate::worker::analyst::PlanFile;
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

const CALM_MS: u32 = 200;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub outlook: Outlook,
}

/// The plan on show, but while it keeps changing, a few times a second at most. Laying out the tables
/// at every move would take the time that the curves need.
#[hook]
fn use_calmed(outlook: &Outlook) -> Option<Shown> {
    let (drawn, timer, redraw) = (use_mut_ref(|| None::<Shown>), use_mut_ref(|| None), use_force_update());
    let is_moving = outlook.verdict == Verdict::Searching && drawn.borrow().is_some();
    if *drawn.borrow() != outlook.shown && (!is_moving || timer.borrow().is_none()) {
        drawn.replace(outlook.shown.clone());
        let ended = Rc::downgrade(&timer);
        timer.replace(Some(Timeout::new(CALM_MS, move || {
            ended.upgrade().into_iter().for_each(|timer: Rc<RefCell<Option<Timeout>>>| drop(timer.take()));
            redraw.force_update();
        })));
    }
    drawn.borrow().clone()
}

#[component]
pub fn PlanView(Props { send, outlook }: &Props) -> Html {
    let shown = use_calmed(outlook);
    let shown = shown.as_ref();
    let sheets = use_memo(shown.map(|shown| Shared(shown.plan.clone())), |_| {
        shown.map(|shown| {
            sheets::of_plan(&shown.network, &shown.plan)
                .into_list()
                .into_iter()
                .map(|sheet| Shared::new(sheet))
                .collect::<Vec<_>>()
        })
    });
    let Some([stages, lots @ ..]) = sheets.as_deref() else {
        return html! { <p class="card empty">{"What to buy, machine and assemble shows here once there is a plan."}</p> };
    };
    let (disabled, is_searching) = (outlook.out_of_date, outlook.verdict == Verdict::Searching);
    let export = |file: PlanFile| {
        let outlook = outlook.clone();
        send.with(move |_| {
            let plan = outlook.shown.as_ref().map(|shown| shown.plan.lots().clone());
            Msg::Export(Export::Plan {
                file,
                plan: plan.unwrap_or_default(),
                certainty: outlook.certainty().unwrap_or_default(),
                day: (js_sys::Date::now() / 864e5) as i32 + 2_440_588,
            })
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
                <button {disabled} onclick={export(PlanFile::Workbook)}>{"Plan as a workbook"}</button>
                <button {disabled} onclick={export(PlanFile::Csv)}>{"Plan as CSV"}</button>
                <button onclick={print}>{"Print the report"}</button>
            </div>
            <SheetView sheet={stages.clone()} note={format!("{share} of the parts that go into assembly are recycled. Good and scrapped units are what the yields lead you to expect.")} />
            for sheet in lots { <LotsView key={sheet.title.clone()} {is_searching} sheet={sheet.clone()} /> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct LotsProps {
    sheet: Shared<Sheet>,
    is_searching: bool,
}

/// A table that is out of view waits for the search to end.
#[component]
fn LotsView(LotsProps { sheet, is_searching }: &LotsProps) -> Html {
    let (node, drawn) = (use_node_ref(), use_mut_ref(|| sheet.clone()));
    let is_in_view = browser::use_is_in_view(&node);
    if is_in_view || !is_searching {
        drawn.replace(sheet.clone());
    }
    html! { <div ref={node}><SheetView sheet={drawn.borrow().clone()} /></div> }
}
