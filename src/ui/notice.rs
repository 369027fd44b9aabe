//! One message at a time, under the header.

use super::Send;
use super::app::Msg;
use super::icon::{Icon, icon, icon_button};
use crate::formats::Refusal;
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

const PASSING_MS: u32 = 4000;

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Passing,
    Lasting,
    Problem,
}

#[derive(Clone)]
pub struct Notice {
    tone: Tone,
    text: Rc<str>,
    details: Vec<String>,
    to_copy: Option<AttrValue>,
    offer: Option<(&'static str, Box<Msg>)>,
}

/// The same words said again are a new notice.
impl PartialEq for Notice {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.text, &other.text)
    }
}

impl Notice {
    pub fn passing(text: impl Into<Rc<str>>) -> Self {
        Self { tone: Tone::Passing, text: text.into(), details: Vec::new(), to_copy: None, offer: None }
    }

    pub fn lasting(text: impl Into<Rc<str>>) -> Self {
        Self { tone: Tone::Lasting, ..Self::passing(text) }
    }

    pub fn problem(text: impl Into<Rc<str>>) -> Self {
        Self { tone: Tone::Problem, ..Self::passing(text) }
    }

    pub fn refusal(title: &str, Refusal(details): Refusal) -> Self {
        Self { details, ..Self::problem(title) }
    }

    pub fn offering(self, label: &'static str, message: Msg) -> Self {
        Self { offer: Some((label, Box::new(message))), ..self }
    }

    pub fn showing(self, to_copy: String) -> Self {
        Self { to_copy: Some(to_copy.into()), ..self }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub notice: Option<Notice>,
    pub is_unsaved: bool,
}

#[component]
pub fn NoticeBar(Props { send, notice, is_unsaved }: &Props) -> Html {
    let dismiss = send.on(Msg::Dismiss);
    use_effect_with(notice.clone(), move |notice| {
        let is_passing = notice.as_ref().is_some_and(|notice| notice.tone == Tone::Passing);
        let timeout = is_passing.then(|| Timeout::new(PASSING_MS, move || dismiss.emit(())));
        move || drop(timeout)
    });
    html! {
        <div class="notices" aria-live="polite">
            if *is_unsaved {
                <div class="notice problem" role="alert">
                    {icon(Icon::Warning)}
                    <div>{"The browser’s storage is full or blocked, so this work will be gone when the page closes."}</div>
                    <button onclick={send.on(Msg::SaveJson)}>{"Download it"}</button>
                </div>
            }
            if let Some(notice) = notice {
                {view(send, notice)}
            }
        </div>
    }
}

fn view(send: &Send, notice: &Notice) -> Html {
    let is_problem = notice.tone == Tone::Problem;
    let select = |event: FocusEvent| event.target_unchecked_into::<web_sys::HtmlInputElement>().select();
    html! {
        <div class={classes!("notice", is_problem.then_some("problem"))} role={if is_problem { "alert" } else { "status" }}>
            {icon(if is_problem { Icon::Warning } else { Icon::Check })}
            <div>
                <p>{&*notice.text}</p>
                if !notice.details.is_empty() {
                    <ul tabindex="0">for detail in &notice.details { <li>{detail}</li> }</ul>
                }
                if let Some(text) = &notice.to_copy {
                    <input type="text" readonly=true aria-label="Link" value={text} onfocus={select} />
                }
                if let Some((label, message)) = &notice.offer {
                    <button onclick={send.on(Msg::clone(message))}>{*label}</button>
                }
            </div>
            {icon_button(Icon::Close, "Dismiss", false, send.on(Msg::Dismiss))}
        </div>
    }
}
