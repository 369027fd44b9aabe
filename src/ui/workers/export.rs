//! Files that the analyst writes, and the browser then downloads.

use super::analyst;
use crate::formats::csv::Style;
use crate::report::sheets::Sheet;
use crate::scenario::Scenario;
use crate::ui::browser;
use crate::ui::widgets::notice::Notice;
use crate::ui::workspace::Workspace;
use crate::worker::analyst::{Export, Job, PlanFile, Reply};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

pub fn download(scenario: Scenario, export: Export) {
    spawn_local(async move {
        let (stem, ending) = export.file_name(&scenario);
        match analyst::fetch(&scenario, Job::Export(export)).await {
            Some(Reply::File(bytes)) => browser::download(&stem, ending, &bytes.unpack()),
            Some(Reply::Refused(refusal)) => Notice::refusal("The file was not written.", refusal).show(),
            _ => Notice::problem(analyst::UNAVAILABLE).show(),
        }
    });
}

/// That of the browser's language, which the user's spreadsheet is likely to share.
pub fn csv_style() -> Style {
    let language = gloo::utils::window().navigator().language().unwrap_or("en".into());
    if String::from(js_sys::Number::from(0.5).to_locale_string(&language)).contains(',') {
        Style::Comma
    } else {
        Style::Point
    }
}

/// The workbook comes first, since no spreadsheet can misread it.
pub fn table_links(title: &str, sheet: impl Fn() -> Sheet + Clone + 'static) -> Html {
    let link = |name: &'static str, export: fn(Sheet) -> Export| {
        let sheet = sheet.clone();
        let onclick = move |_| download(Scenario::blank(), export(sheet()));
        html! { <button class="link" aria-label={format!("{title} as {name}")} {onclick}>{name}</button> }
    };
    html! { <>{link("Workbook", Export::Sheet)}{link("CSV", |sheet| Export::Csv(sheet, csv_style()))}</> }
}

/// `date` is today, for the purchase orders.
pub fn plan_button(label: &'static str, file: PlanFile, workspace: &Workspace, date: time::Date) -> Html {
    let (disabled, Workspace { work, state, .. }) = (workspace.state.current().is_none(), workspace.clone());
    let onclick = move |_| {
        if let Some((shown, certainty)) = state.current().zip(state.certainty()) {
            let (plan, day) = (shown.plan.lots().clone(), date.to_julian_day());
            download(work.scenario.clone(), Export::Plan { file: file.clone(), plan, certainty, day });
        }
    };
    html! { <button {disabled} {onclick}>{label}</button> }
}
