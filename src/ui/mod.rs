//! The page, in folders by what the user sees. [`app::App`] owns the state. Every other part draws its
//! props and reports through callbacks of its own, and none imports the app.

mod app;
mod browser;
mod calendar;
mod chart;
mod explore;
mod form;
mod goals;
mod header;
mod import;
mod kept;
mod method;
mod orders;
mod panel;
mod plan;
mod printout;
mod result;
mod settings;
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
        return crate::worker::run_order_planner();
    }
    wasm_bindgen_futures::spawn_local(async {
        storage::start().await;
        app::start().await;
    });
}
