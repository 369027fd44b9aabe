//! The bar at the top, and the list of stored scenarios that it opens.

pub mod library;
mod menu;

use super::browser;
use super::widgets::icon::{Icon, icon, icon_button};
use crate::editor::examples::Example;
use menu::Menu;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Clone, Copy)]
pub enum Command {
    Undo,
    Redo,
    PlanOwnPlant,
    PlanOverWeeks,
    ShowLibrary,
    StartBlank,
    PickFile,
    SaveWorkbook,
    SaveJson,
    SaveWithPlan,
    OpenExample(Example),
    Share,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub can_undo: bool,
    pub can_redo: bool,
    pub has_plan: bool,
    pub has_calendar: bool,
    pub oncommand: Callback<Command>,
    pub onfile: Callback<Vec<web_sys::File>>,
}

#[component]
pub fn Header(Props { can_undo, can_redo, has_plan, has_calendar, oncommand, onfile }: &Props) -> Html {
    let onfile = onfile.clone();
    let picked = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let files = input.files().and_then(browser::files_in);
        // Or the same file, mended, could not be picked twice running.
        input.set_value("");
        files.into_iter().for_each(|files| onfile.emit(files));
    };
    let on = |command: Command| oncommand.reform(move |_: MouseEvent| command);
    let item = |command: Command, title: &'static str, note: &'static str| {
        let disabled = matches!(command, Command::SaveWithPlan) && !has_plan;
        html! { <button {disabled} onclick={on(command)}>{title}if !note.is_empty() { <small>{note}</small> }</button> }
    };
    html! {
        <header>
            <h1><img src="icon.svg" alt="" width="26" height="26" />{"Relot"}</h1>
            <p class="tagline">{"A remanufacturing planner: what to buy, machine and assemble, balancing cost, CO₂ and lead time."}</p>
            <div class="tools">
                {icon_button(Icon::Undo, "Undo", !can_undo, on(Command::Undo))}
                {icon_button(Icon::Redo, "Redo", !can_redo, on(Command::Redo))}
                <Menu label="Scenarios">
                    {item(Command::ShowLibrary, "Your scenarios…", "")}
                    {item(Command::StartBlank, "Start from blank", "")}
                    if !has_calendar { {item(Command::PlanOverWeeks, "Plan over several weeks", "Turns this order into a calendar, with products and returned cores.")} }
                    {item(Command::PickFile, "Open a file…", "A workbook, JSON or CSV. You can also drop it on the page.")}
                    {item(Command::SaveWorkbook, "Save as a workbook", "It is also the template for your own data.")}
                    {item(Command::SaveJson, "Save as JSON", "")}
                    {item(Command::SaveWithPlan, "Save with its plan", "JSON that shows a colleague these very orders.")}
                    <h2>{"Examples"}</h2>
                    for example in Example::IN_THE_MENU { {item(Command::OpenExample(example), example.title(), example.note())} }
                </Menu>
                <button data-testid="share" onclick={on(Command::Share)}>{icon(Icon::Link)}{"Share"}</button>
                <input id={browser::PICKER_ID} type="file" multiple=true hidden=true aria-label="Scenario file" onchange={picked} />
            </div>
            <button class="primary" onclick={on(Command::PlanOwnPlant)}>{"Plan your own plant"}</button>
        </header>
    }
}
