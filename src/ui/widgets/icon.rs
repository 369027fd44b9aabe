//! Line icons on a grid of 20.

use crate::ui::browser::once;
use yew::prelude::*;

#[derive(Clone, Copy)]
pub enum Icon {
    Undo,
    Redo,
    Link,
    Down,
    Back,
    Copy,
    Close,
    Plus,
    Check,
    Warning,
}

pub fn icon(icon: Icon) -> Html {
    let path = match icon {
        Icon::Undo => "M7 4 3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
        Icon::Redo => "m13 4 4 4-4 4m4-4H8a4 4 0 0 0 0 8h3",
        Icon::Link => "M8 12l4-4M9 5.5l1-1a3.9 3.9 0 0 1 5.5 5.5l-1 1M11 14.5l-1 1A3.9 3.9 0 0 1 4.5 10l1-1",
        Icon::Down => "m6 8 4 4 4-4",
        Icon::Back => "m12 5-5 5 5 5",
        Icon::Copy => "M7 7h9v9H7zM4 13V4h9",
        Icon::Close => "m5 5 10 10M15 5 5 15",
        Icon::Plus => "M10 4v12M4 10h12",
        Icon::Check => "m4 10.5 4 4 8-9",
        Icon::Warning => "M10 3 2 17h16zM10 8v4m0 2.3v.2",
    };
    html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={path} /></svg> }
}

/// A button that shows an icon alone.
pub fn icon_button(
    shown: Icon,
    label: impl Into<AttrValue>,
    disabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    let label = label.into();
    html! { <button class="bare" aria-label={&label} title={&label} {disabled} {onclick}>{icon(shown)}</button> }
}

/// For any button that takes something away. The next thing then moves under the pointer, and must stay.
pub fn delete_button(label: impl Into<AttrValue>, disabled: bool, onclick: Callback<MouseEvent>) -> Html {
    icon_button(Icon::Close, label, disabled, once(onclick))
}
