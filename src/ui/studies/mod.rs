//! The analyses. Each is a few controls above a study's report.

pub mod carbon;
mod chosen;
pub mod compare;
pub mod figure;
pub mod operator;
pub mod overrides;
mod report;
pub mod risk;
pub mod sweep;

use super::view::View;
pub use report::{front, study};
use yew::prelude::*;

pub fn choice(view: View, title: &'static str, current: View, onshow: &Callback<View>) -> Html {
    html! { <button aria-pressed={(view == current).to_string()} onclick={onshow.reform(move |_| view)}>{title}</button> }
}
