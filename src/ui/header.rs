use super::Send;
use super::app::Msg;
use super::browser::{self, on_key};
use super::documents::{Export, Source};
use crate::editor::Action;
use crate::editor::examples::Example;
use crate::ui::widgets::icon::{Icon, icon, icon_button};
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub can_undo: bool,
    pub can_redo: bool,
}

#[component]
pub fn Header(Props { send, can_undo, can_redo }: &Props) -> Html {
    let for_files = send.clone();
    let picked = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let file = input.files().and_then(|files| files.get(0));
        // Or the same file, mended, could not be picked twice running.
        input.set_value("");
        file.into_iter().for_each(|file| for_files.now(Msg::OpenFile(file)));
    };
    html! {
        <header>
            <h1><img src="icon.svg" alt="" width="26" height="26" />{"Relot"}</h1>
            <p class="tagline">{"A remanufacturing planner: what to buy, machine and assemble, balancing cost, CO₂ and lead time."}</p>
            <div class="tools">
                {icon_button(Icon::Undo, "Undo", !can_undo, send.on(Action::Undo))}
                {icon_button(Icon::Redo, "Redo", !can_redo, send.on(Action::Redo))}
                <Menu label="Scenarios">
                    <button onclick={send.on(Msg::ShowLibrary(true))}>{"Your scenarios…"}</button>
                    <button onclick={send.on(Msg::Open(Source::Blank))}>{"Start from blank"}</button>
                    <button onclick={|_| browser::pick_file()}>{"Open a file…"}<small>{"A workbook, JSON or CSV. You can also drop it on the page."}</small></button>
                    <button onclick={send.on(Msg::Export(Export::Workbook))}>{"Save as a workbook"}<small>{"It is also the template for your own data."}</small></button>
                    <button onclick={send.on(Msg::SaveJson)}>{"Save as JSON"}</button>
                    <h2>{"Examples"}</h2>
                    for example in Example::ALL {
                        <button onclick={send.on(Msg::Open(Source::Example(example)))}>
                            {example.title()}<small>{example.note()}</small>
                        </button>
                    }
                </Menu>
                <button class="primary" data-testid="share" onclick={send.on(Msg::Share)}>{icon(Icon::Link)}{"Share"}</button>
                <input id={browser::PICKER_ID} type="file" hidden=true aria-label="Scenario file" onchange={picked} />
            </div>
        </header>
    }
}

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: &'static str,
    pub children: Html,
}

#[component]
pub fn Menu(MenuProps { label, children }: &MenuProps) -> Html {
    let is_open = use_state_eq(|| false);
    let opener = use_node_ref();
    let close = {
        let (is_open, opener) = (is_open.setter(), opener.clone());
        Callback::from(move |()| {
            is_open.set(false);
            let _ = opener.cast::<HtmlElement>().map(|opener| opener.focus());
        })
    };
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <div class="menu" onkeydown={on_key("Escape", close.clone())}>
            <button ref={opener} aria-expanded={is_open.to_string()} onclick={toggle}>{*label}{icon(Icon::Down)}</button>
            if *is_open {
                <div class="backdrop" onclick={close.reform(|_| ())} />
                <div class="items" onclick={close.reform(|_| ())}>
                    {children.clone()}
                </div>
            }
        </div>
    }
}
