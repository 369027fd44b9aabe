//! The page, in folders by what the user sees. [`app::App`] owns the state. Every other part draws its
//! props and reports through callbacks of its own, and none imports the app.

mod app;
mod browser;
mod chart;
mod form;
mod goals;
mod header;
mod import;
mod orders;
mod plan;
mod printout;
mod result;
mod shared;
mod storage;
mod studies;
mod tabs;
mod view;
mod widgets;
mod workers;
mod workspace;

pub fn run() {
    if web_sys::window().is_none() {
        return crate::worker::run_planner();
    }
    wasm_bindgen_futures::spawn_local(async {
        storage::start().await;
        let first = shared::Shared::new(app::first_document().await);
        let root = gloo::utils::document().get_element_by_id("app").expect("index.html has the element");
        root.set_text_content(None);
        yew::Renderer::<app::App>::with_root_and_props(root, app::Props { first }).render();
    });
}
