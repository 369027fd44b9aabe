//! The plan's tables. Laying them out at every move of a drag would take the time that the curves need.

use crate::editor::changes;
use crate::editor::state::Shown;
use crate::report::sheets::{self, Sheet};
use crate::text;
use crate::ui::browser;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// While the plan keeps changing, tables that are in view follow this often, and others wait for it to rest.
const PAUSE_MS: u32 = 300;

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub shown: Shown,
    pub before: Option<Shown>,
    pub is_searching: bool,
    /// They wait for the end of a drag, which the picture shows.
    pub is_held: bool,
}

#[component]
pub fn Tables(props: &Props) -> Html {
    let (node, redraw) = (use_node_ref(), use_force_update());
    let is_in_view = browser::use_is_in_view(&node);
    let (drawn, pause) = (use_mut_ref(|| None::<(Props, Html)>), use_mut_ref(|| None));
    let may_draw = !props.is_searching || (!props.is_held && is_in_view && pause.borrow().is_none());
    let is_due = |(old, _): &(Props, Html)| {
        may_draw && (!Rc::ptr_eq(&old.shown.plan, &props.shown.plan) || old.before != props.before)
    };
    if drawn.borrow().as_ref().is_none_or(is_due) {
        drawn.replace(Some((props.clone(), tables(props))));
        let ended = Rc::downgrade(&pause);
        pause.replace(Some(Timeout::new(PAUSE_MS, move || {
            ended.upgrade().into_iter().for_each(|pause: Rc<RefCell<Option<Timeout>>>| drop(pause.take()));
            redraw.force_update();
        })));
    }
    html! { <div class={classes!("stack", props.is_held.then_some("held"))} ref={node}>{drawn.borrow().as_ref().map(|(_, tables)| tables.clone())}</div> }
}

fn tables(Props { shown, before, .. }: &Props) -> Html {
    let share = text::percent(shown.plan.recycled_share());
    let changed = changes::as_a_sheet(before.as_ref(), shown);
    let table = |(index, sheet): (usize, Sheet)| {
        let note = match index {
            0 => format!(
                "{share} of the parts that go into assembly are recycled. Good and scrapped units are what the yields lead you to expect."
            ),
            _ => String::new(),
        };
        html! { <SheetView key={sheet.title.clone()} sheet={Shared::new(sheet.clone())} {note} /> }
    };
    sheets::of_plan(&shown.network, &shown.plan).into_iter().chain(changed).enumerate().map(table).collect()
}
