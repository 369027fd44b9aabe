//! The page's parts for products, cores and calendars.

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

use super::panel::PanelProps;
use super::view::{Analysis, Tab, View};
use yew::prelude::*;

/// Nothing for a view that a single order's part draws as well.
pub fn panel(props: PanelProps) -> Option<Html> {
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
