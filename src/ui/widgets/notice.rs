//! One message at a time, at the foot of the window, and under it what has been deleted. Any part of the page may show one.

use super::icon::{Icon, icon, icon_button};
use crate::formats::Refusal;
use crate::text;
use crate::ui::browser::once;
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

const PASSING_MS: u32 = 4000;

thread_local! {
    static CURRENT: RefCell<Option<Notice>> = const { RefCell::new(None) };
    /// Each with its name, and what brings it back. No other notice takes their place.
    static DELETED: RefCell<Vec<(String, Callback<()>)>> = const { RefCell::new(Vec::new()) };
    /// Draws the bar again.
    static REDRAW: RefCell<Callback<()>> = RefCell::default();
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tone {
    #[default]
    Passing,
    Lasting,
    Problem,
}

#[derive(Clone, Default)]
pub struct Notice {
    tone: Tone,
    text: Rc<str>,
    details: Vec<String>,
    to_copy: Option<AttrValue>,
    offers: Vec<(AttrValue, Callback<()>)>,
    /// Its offer is about the latest edit, as an undo is, and would be wrong after another.
    ends_with_an_edit: bool,
}

/// The same words said again are a new notice.
impl PartialEq for Notice {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.text, &other.text)
    }
}

impl Notice {
    pub fn passing(text: impl Into<Rc<str>>) -> Self {
        Self { text: text.into(), ..Self::default() }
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

    pub fn listing(self, details: Vec<String>) -> Self {
        Self { details, ..self }
    }

    pub fn offering(mut self, label: impl Into<AttrValue>, action: Callback<()>) -> Self {
        self.offers.push((label.into(), action));
        self
    }

    pub fn offering_until_an_edit(self, label: &'static str, undo: Callback<()>) -> Self {
        Self { ends_with_an_edit: true, ..self.offering(label, undo) }
    }

    pub fn showing(self, to_copy: String) -> Self {
        Self { to_copy: Some(to_copy.into()), ..self }
    }

    /// In place of the notice before.
    pub fn show(self) {
        replace(Some(self));
    }
}

pub fn dismiss() {
    replace(None);
}

pub fn withdraw_after_an_edit() {
    if CURRENT.with_borrow(|notice| notice.as_ref().is_some_and(|notice| notice.ends_with_an_edit)) {
        dismiss();
    }
}

fn replace(notice: Option<Notice>) {
    CURRENT.set(notice);
    redraw();
}

pub fn offer_to_restore(name: String, restore: Callback<()>) {
    change_deleted(|deleted| deleted.push((name, restore)));
}

fn change_deleted(change: impl FnOnce(&mut Vec<(String, Callback<()>)>)) {
    DELETED.with_borrow_mut(change);
    redraw();
}

fn redraw() {
    REDRAW.with_borrow(Callback::clone).emit(());
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Present while the work is in memory alone.
    pub ondownload: Option<Callback<()>>,
}

#[component]
pub fn NoticeBar(Props { ondownload }: &Props) -> Html {
    let (notice, redraw) = (CURRENT.with_borrow(Option::clone), use_force_update());
    REDRAW.set(Callback::from(move |()| redraw.force_update()));
    use_effect_with(notice.clone(), move |notice| {
        let is_passing = notice.as_ref().is_some_and(|notice| notice.tone == Tone::Passing);
        let timeout = is_passing.then(|| Timeout::new(PASSING_MS, dismiss));
        move || drop(timeout)
    });
    html! {
        <div class="notices" aria-live="polite">
            if let Some(ondownload) = ondownload {
                <div class="notice problem" role="alert">
                    {icon(Icon::Warning)}
                    <div>{"The browser’s storage is full or blocked, so this work will be gone when the page closes."}</div>
                    <button onclick={ondownload.reform(|_| ())}>{"Download it"}</button>
                </div>
            }
            if let Some(notice) = &notice {
                {view(notice)}
            }
            {deleted()}
        </div>
    }
}

fn deleted() -> Html {
    let deleted = DELETED.with_borrow(Vec::clone);
    let button = |(name, restore): (String, Callback<()>)| {
        let onclick = move |_| {
            change_deleted(|deleted| deleted.retain(|other| other.1 != restore));
            restore.emit(());
        };
        html! { <button onclick={once(onclick.into())}>{format!("Bring back {}", text::quoted(&name))}</button> }
    };
    html! {
        if !deleted.is_empty() {
            <div class="notice deleted" role="status">
                {icon(Icon::Check)}
                <div><p>{"Deleted."}</p>{for deleted.into_iter().map(button)}</div>
                {icon_button(Icon::Close, "Dismiss, and leave deleted", false, Callback::from(|_| change_deleted(Vec::clear)))}
            </div>
        }
    }
}

fn view(notice: &Notice) -> Html {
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
                for (label, action) in &notice.offers {
                    <button onclick={once(action.reform(|_| ()))}>{label}</button>
                }
            </div>
            {icon_button(Icon::Close, "Dismiss", false, Callback::from(|_| dismiss()))}
        </div>
    }
}
