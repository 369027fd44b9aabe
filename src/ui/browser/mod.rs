//! Small dealings with the browser.

pub mod address;
pub mod dates;
pub mod settings;

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    ClipboardEvent, DataTransfer, Element, Event, HtmlAnchorElement, HtmlElement, HtmlInputElement,
    IntersectionObserver, IntersectionObserverEntry, ResizeObserver,
};
use yew::prelude::*;

pub fn download(name: &str, ending: &str, bytes: &[u8]) {
    let stem: Vec<String> = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect();
    let stem: String = stem.join("-").chars().take(80).collect();
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some("application/octet-stream")));
    let anchor: HtmlAnchorElement = document().create_element("a").unwrap_throw().unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(&format!("{}.{ending}", if stem.is_empty() { "relot" } else { &stem }));
    anchor.click();
    // The download starts later, and needs the address until it has.
    Timeout::new(60_000, move || drop(url)).forget();
}

/// Starts at once, since browsers allow it only during the click. It fails on pages that are not secure.
pub fn copy(text: &str) -> impl Future<Output = bool> + use<> {
    let clipboard = window().navigator().clipboard();
    let promise = (!clipboard.is_undefined()).then(|| JsFuture::from(clipboard.write_text(text)));
    async move {
        match promise {
            Some(promise) => promise.await.is_ok(),
            None => false,
        }
    }
}

/// The clipboard of a copy, a cut or a paste.
pub fn clipboard(event: &Event) -> Option<DataTransfer> {
    event.dyn_ref::<ClipboardEvent>()?.clipboard_data()
}

pub const PICKER_ID: &str = "file-picker";

pub fn pick_file() {
    document()
        .get_element_by_id(PICKER_ID)
        .into_iter()
        .for_each(|picker| picker.unchecked_into::<HtmlElement>().click());
}

/// Nothing if there are none.
pub fn files_in(list: web_sys::FileList) -> Option<Vec<web_sys::File>> {
    (list.length() > 0).then(|| (0..list.length()).filter_map(|index| list.get(index)).collect())
}

/// Pages that are not secure have no service workers, and work online only.
pub fn keep_for_offline() {
    let workers = window().navigator().service_worker();
    if !workers.is_undefined() {
        let registering = JsFuture::from(workers.register("./offline.js"));
        wasm_bindgen_futures::spawn_local(async { drop(registering.await) });
    }
}

/// The text of the input or select that an event is about.
pub fn value_of(event: &Event) -> String {
    let value = event.target().and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// A pick from a list of suggestions is a key event with no key. A shortcut goes by the key's place on a
/// keyboard that has no Latin letters.
pub fn key_of(event: &KeyboardEvent) -> String {
    let read = |name: &str| {
        js_sys::Reflect::get(event, &name.into()).ok().and_then(|text| text.as_string()).unwrap_or_default()
    };
    let key = read("key");
    let is_a_shortcut = !key.is_ascii() && (event.ctrl_key() || event.meta_key());
    read("code").strip_prefix("Key").filter(|_| is_a_shortcut).map_or(key, str::to_lowercase)
}

/// Takes a double click for one. Its second click would land on whatever has moved under the pointer.
pub fn once(onclick: Callback<MouseEvent>) -> Callback<MouseEvent> {
    Callback::from(move |event: MouseEvent| {
        if event.detail() <= 1 {
            onclick.emit(event);
        }
    })
}

pub fn on_key(key: &'static str, callback: Callback<()>) -> impl Fn(KeyboardEvent) {
    move |event| {
        if key_of(&event) == key {
            callback.emit(());
        }
    }
}

#[wasm_bindgen]
extern "C" {
    type Scrollable;
    #[wasm_bindgen(method, js_name = scrollIntoView)]
    fn scroll_into_view(this: &Scrollable, options: &JsValue);
}

/// Scrolls as little as it takes. Focus alone leaves an element half hidden.
pub fn show_whole(element: &Element) {
    let options = js_sys::JSON::parse(r#"{"block":"nearest","inline":"nearest"}"#).unwrap_throw();
    element.unchecked_ref::<Scrollable>().scroll_into_view(&options);
}

/// Leaves the focus where it is if that is inside the element. In a field, typing then replaces the text.
pub fn focus(id: &str) {
    let lacks_focus = |element: &Element| element.matches(":focus-within") != Ok(true);
    if let Some(element) = document().get_element_by_id(id).filter(lacks_focus) {
        if let Ok(Some(details)) = element.closest("details") {
            let _ = details.set_attribute("open", "");
        }
        let _ = element.unchecked_ref::<HtmlElement>().focus();
        if let Some(input) = element.dyn_ref::<HtmlInputElement>() {
            input.select();
        }
    }
}

/// Focuses an element once it has been drawn. On a busy machine, Yew spreads a drawing over several tasks.
pub fn focus_soon(id: String) {
    const MOST_TASKS: usize = 10;
    wasm_bindgen_futures::spawn_local(async move {
        for _ in 0..MOST_TASKS {
            TimeoutFuture::new(0).await;
            if document().get_element_by_id(&id).is_some() {
                return focus(&id);
            }
        }
    });
}

/// Centres an element in a parent that scrolls sideways, without moving the page.
pub fn scroll_sideways_to(id: &str) {
    let Some(element) = document().get_element_by_id(id) else { return };
    if let Some(parent) = element.parent_element() {
        let left = element.unchecked_ref::<HtmlElement>().offset_left();
        parent.set_scroll_left(left + (element.client_width() - parent.client_width()) / 2);
    }
}

/// Has the next tab start at its top, if the last one was scrolled under the tabs.
pub fn scroll_back_to_panel() {
    let edges = |selector| Some(document().query_selector(selector).ok()??.get_bounding_client_rect());
    if let Some((tabs, panel)) = edges(".tab-bar").zip(edges("#panel")) {
        window().scroll_by_with_x_and_y(0.0, (panel.top() - tabs.bottom()).min(0.0));
    }
}

/// An element's width and height in pixels, kept up to date. Zero until they are known.
#[hook]
pub fn use_size(node: &NodeRef) -> (u32, u32) {
    let size = use_state_eq(|| (0, 0));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element: Element = node.cast().unwrap_throw();
        let measured = element.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            setter.set((measured.client_width() as u32, measured.client_height() as u32))
        });
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).unwrap_throw();
        observer.observe(&element);
        move || {
            observer.disconnect();
            drop(on_resize);
        }
    });
    *size
}

/// Whether any of an element is in the window, kept up to date. It counts as in view until it has been drawn.
#[hook]
pub fn use_is_in_view(node: &NodeRef) -> bool {
    let is_in_view = use_state_eq(|| true);
    let setter = is_in_view.setter();
    use_effect_with((node.clone(), node.get().is_some()), move |(node, _)| {
        let on_change = Closure::<dyn Fn(js_sys::Array)>::new(move |changes: js_sys::Array| {
            setter.set(changes.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting())
        });
        let observer = IntersectionObserver::new(on_change.as_ref().unchecked_ref()).unwrap_throw();
        node.cast().into_iter().for_each(|element| observer.observe(&element));
        move || {
            observer.disconnect();
            drop(on_change);
        }
    });
    *is_in_view
}
