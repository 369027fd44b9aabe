//! Starts the page, and hands it over to the binary that knows calendars. That one is a program of its own,
//! so the open work crosses as the text that storage would hold.

use super::document::{Document, Source};
use super::{App, Props};
use crate::editor::state::Shown;
use crate::editor::stored;
use crate::ui::browser::{self, address};
use crate::ui::shared::Shared;
use crate::ui::storage;
use crate::ui::widgets::notice::{self, Notice};
use crate::ui::workers::{analyst, remote};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Array, Function, Object, Promise, Reflect};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::AppHandle;

/// The window's property that holds the function which starts the other page.
const TAKE_OVER: &str = "relotTakeOver";

thread_local! {
    static RUNNING: Cell<Option<AppHandle<App>>> = const { Cell::new(None) };
}

#[wasm_bindgen]
extern "C" {
    fn import(address: &str) -> Promise;
}

/// With `extends`, it turns the work into a calendar at once.
pub fn start(first: Document, extends: bool) {
    // A fresh element has none of an earlier page's listeners.
    let old = document().get_element_by_id("app").expect("index.html has the element");
    let root: web_sys::Element = old.clone_node().unwrap_throw().unchecked_into();
    old.replace_with_with_node_1(&root).unwrap_throw();
    let props = Props { first: Shared::new(first), extends };
    RUNNING.set(Some(yew::Renderer::<App>::with_root_and_props(root, props).render()));
}

/// Fetches and starts the other binary, and gives its function that takes over.
pub async fn load() -> Option<Function> {
    let module = JsFuture::from(import(&remote::address("calendar.js"))).await.ok()?;
    let (start, options) = (Reflect::get(&module, &"default".into()).ok()?, Object::new());
    Reflect::set(&options, &"module_or_path".into(), &remote::address("calendar_bg.wasm").into()).ok()?;
    let started = start.unchecked_ref::<Function>().call1(&JsValue::NULL, &options).ok()?;
    JsFuture::from(started.unchecked_into::<Promise>()).await.ok()?;
    Some(Reflect::get(&window(), &TAKE_OVER.into()).ok()?.unchecked_into())
}

impl App {
    pub(super) fn hand_over(&self, take_over: Function, extends: bool) {
        self.saving.before_leaving();
        let state = self.planning.state();
        let plan =
            self.unchecked_plan.clone().or(state.current().filter(|_| state.is_carried).map(Shown::named));
        let work = stored::write(self.editor.work(), plan.as_ref(), 0.0);
        let example = self.example.map(|example| (example as usize).to_string());
        let texts =
            [work, self.saving.key().or(example).unwrap_or_default()].into_iter().chain(notice::lines());
        let texts: Array = texts.map(JsValue::from).collect();
        // Not from within the page's own update.
        Timeout::new(0, move || {
            RUNNING.take().into_iter().for_each(AppHandle::destroy);
            analyst::close();
            take_over.call2(&JsValue::NULL, &texts, &extends.into()).unwrap_throw();
        })
        .forget();
    }
}

pub fn offer_to_take_over() {
    let take_over = |texts: Array, extends: bool| {
        let mut texts = texts.iter().filter_map(|text| text.as_string()).collect::<Vec<_>>().into_iter();
        spawn_local(async move {
            storage::start().await;
            let (work, plan) =
                stored::read(&texts.next().unwrap_throw()).expect("what this build has written");
            let key = texts.next().unwrap_throw();
            let source = match (Source::example_at(&key), address::fragment(), storage::get(&key).await) {
                (Some(example), ..) => example,
                (_, Some(fragment), _) => Source::Link(fragment),
                (.., Some(text)) => Source::Stored(key, text),
                _ => Source::New,
            };
            if let Some(text) = texts.next() {
                Notice::lasting(text).listing(texts.collect()).show();
            }
            start(Document { work, plan, source }, extends);
            browser::keep_calendar_for_offline().await;
        });
    };
    let take_over = Closure::<dyn Fn(Array, bool)>::new(take_over).into_js_value();
    Reflect::set(&window(), &TAKE_OVER.into(), &take_over).unwrap_throw();
}
