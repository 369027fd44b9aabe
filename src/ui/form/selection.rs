//! Makes a table of inputs act like a spreadsheet: keys move between its cells, and ranges of them are
//! selected, copied, pasted and filled. Each cell has its position in `data-at`.

use crate::editor::range::{Cells, Paste, Position, Range};
use crate::text;
use crate::ui::browser;
use crate::ui::widgets::notice::Notice;
use crate::ui::workspace::Workspace;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

const KEYS: &str =
    "Arrows, Enter and Tab move; Shift selects; Ctrl+C, V and D copy, paste and fill down; F2 edits.";

pub fn attribute((row, column): Position) -> String {
    format!("{row} {column}")
}

pub fn position_of(element: Option<Element>) -> Option<Position> {
    let at = element?.closest("[data-at]").ok()??.get_attribute("data-at")?;
    let (row, column) = at.split_once(' ')?;
    row.parse().ok().zip(column.parse().ok())
}

/// Scrolls to a cell, and returns its input if it is on the page.
fn show(position: Position) -> Option<Element> {
    let cell = document().query_selector(&format!("[data-at='{}']", attribute(position))).ok()??;
    browser::show_whole(&cell);
    cell.first_element_child()
}

/// Returns whether the cell is on the page.
fn focus(position: Position) -> bool {
    let Some(control) = show(position) else { return false };
    let _ = control.unchecked_ref::<HtmlElement>().focus();
    control.dyn_ref::<HtmlInputElement>().into_iter().for_each(HtmlInputElement::select);
    true
}

/// The text input with the focus, if that is where it is.
fn focused_text() -> Option<HtmlInputElement> {
    document().active_element()?.dyn_into::<HtmlInputElement>().ok().filter(|input| input.type_() == "text")
}

/// Sideways arrows move the caret until it is at the text's edge. With all of the text selected, they leave at once.
fn caret_may_leave(is_forward: bool) -> bool {
    let Some(input) = focused_text() else { return true };
    let (start, end) = (input.selection_start().ok().flatten(), input.selection_end().ok().flatten());
    let (at_start, at_end) = (start == Some(0), end == Some(input.value().encode_utf16().count() as u32));
    (at_start && at_end) || (start == end && if is_forward { at_end } else { at_start })
}

#[derive(Clone)]
pub struct Selection {
    pub workspace: Workspace,
    pub grid: Rc<dyn Cells>,
    /// The buttons after each row's cells, which the arrows reach too.
    row_buttons: usize,
    /// Absent while it is the one cell with the focus.
    pub range: UseStateHandle<Option<Range>>,
    /// Turns to the page with this row.
    pub onturn: Callback<usize>,
    /// Takes a pasted list to the import, if the cells are of a kind that it reads.
    onlist: Option<Callback<String>>,
}

#[hook]
pub fn use_selection(
    workspace: &Workspace,
    grid: Rc<dyn Cells>,
    row_buttons: usize,
    onturn: Callback<usize>,
    onlist: Option<Callback<String>>,
) -> Selection {
    let selection = Selection {
        workspace: workspace.clone(),
        grid,
        row_buttons,
        range: use_state_eq(|| None),
        onturn,
        onlist,
    };
    let for_clipboard = selection.clone();
    use_effect(move || {
        let listeners = ["copy", "cut", "paste"].map(|name| {
            let (selection, options) =
                (for_clipboard.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&document(), name, options, move |event| {
                _ = selection.on_clipboard(event)
            })
        });
        move || drop(listeners)
    });
    selection
}

impl Selection {
    pub fn hint(&self) -> Html {
        let selected = self.range.map(|range| {
            text::counted(range.rows().count() * range.columns().count(), "cell") + " selected. "
        });
        html! { <p class="hint keys"><b role="status">{selected}</b>{KEYS}</p> }
    }

    fn current(&self) -> Option<Range> {
        let focused = position_of(document().active_element())?;
        Some(self.range.unwrap_or(Range::at(focused)))
    }

    fn select(&self, range: Range) {
        self.range.set((range.anchor != range.head).then_some(range));
    }

    fn go_to(&self, position: Position) {
        self.range.set(None);
        if !focus(position) {
            self.onturn.emit(position.0);
            Timeout::new(0, move || _ = focus(position)).forget();
        }
    }

    /// Returns whether the key was the table's.
    fn press(&self, event: &KeyboardEvent) -> Option<()> {
        let (range, key) =
            (self.current().filter(|_| !event.alt_key() && !event.is_composing())?, browser::key_of(event));
        let (has_shift, has_control) = (event.shift_key(), event.ctrl_key() || event.meta_key());
        let (last_row, last_column) = (self.grid.size().0.checked_sub(1)?, self.grid.size().1 - 1);
        let extends = has_shift && key.starts_with("Arrow");
        let (row, column) = if extends { range.head } else { range.anchor };
        let (step, is_range) = (if has_control { usize::MAX / 2 } else { 1 }, self.range.is_some());
        let last_reached = if extends || has_control { last_column } else { last_column + self.row_buttons };
        if extends && range.anchor.1 > last_column {
            return None;
        }
        let target = match key.as_str() {
            "ArrowUp" => (row.saturating_sub(step), column),
            "ArrowDown" => (last_row.min(row + step), column),
            "ArrowLeft" if is_range || caret_may_leave(false) => (row, column.saturating_sub(step)),
            "ArrowRight" if is_range || caret_may_leave(true) => (row, last_reached.min(column + step)),
            _ if column > last_column => return None,
            "Enter" => (if has_shift { row.saturating_sub(1) } else { last_row.min(row + 1) }, column),
            "Tab" if has_shift && column > 0 => (row, column - 1),
            "Tab" if has_shift => (row.checked_sub(1)?, last_column),
            "Tab" if column < last_column => (row, column + 1),
            "Tab" if row < last_row => (row + 1, 0),
            _ => return self.act(&key, has_control, range),
        };
        if extends {
            self.select(Range { head: target, ..range });
            show(target);
        } else {
            self.go_to(target);
        }
        Some(())
    }

    fn act(&self, key: &str, has_control: bool, range: Range) -> Option<()> {
        let Workspace { work, onedit, .. } = &self.workspace;
        match key {
            "d" | "D" if has_control => onedit.emit(self.grid.filled_down(work, range)),
            "Delete" | "Backspace" if self.range.is_some() => onedit.emit(self.grid.cleared(range)),
            "Escape" => self.range.set(None),
            "F2" => focused_text()?.set_selection_range(u32::MAX, u32::MAX).ok()?,
            _ => return None,
        }
        Some(())
    }

    /// For a copy, a cut or a paste anywhere in the document, since a browser sends those of a select to the body.
    fn on_clipboard(&self, event: &Event) -> Option<()> {
        let (range, clipboard) =
            (self.current().filter(|_| !event.default_prevented())?, browser::clipboard(event)?);
        let Workspace { work, onedit, .. } = &self.workspace;
        let is_within_text = self.range.is_none() && focused_text().is_some();
        self.grid.field(range.anchor)?;
        if event.type_() == "paste" {
            let text = clipboard.get_data("text/plain").ok().filter(|text| !text.is_empty())?;
            let is_one_line = !text.contains(['\t', '\n', '\r']) && self.grid.block_of(&text)[0].len() == 1;
            (!is_within_text || !is_one_line).then_some(())?;
            self.paste(range, &text);
        } else {
            (!is_within_text).then_some(())?;
            clipboard.set_data("text/plain", &self.grid.copied(work, range)).ok()?;
            if event.type_() == "cut" {
                onedit.emit(self.grid.cleared(range));
            }
        }
        event.prevent_default();
        Some(())
    }

    fn paste(&self, range: Range, text: &str) {
        let refuse = |cause: &str| Notice::problem(format!("Nothing was pasted. {cause}")).show();
        match (self.grid.pasted(&self.workspace.work, range, text), &self.onlist) {
            (Ok(Paste::Entered { action, covered, remark }), _) => {
                self.workspace.onedit.emit(*action);
                self.select(if covered.anchor == range.anchor { covered } else { range });
                if let Some(remark) = remark {
                    Notice::lasting(remark).show();
                }
            }
            (Ok(Paste::ForImport(list)), Some(onlist)) => onlist.emit(list),
            (Ok(Paste::ForImport(_)), None) => refuse("This grid takes figures alone, without headings."),
            (Err(cause), _) => refuse(&cause),
        }
    }

    /// A press with Shift extends the range, and so does moving on with the button held.
    fn point(&self, event: &MouseEvent) -> Option<()> {
        let head = position_of(event.target_dyn_into()).filter(|&head| self.grid.field(head).is_some())?;
        let is_press = event.type_() == "mousedown";
        if is_press && !event.shift_key() && event.button() == 0 {
            self.range.set(None);
        } else if event.buttons() == 1 {
            let anchor = self.current()?.anchor;
            self.select(Range { anchor, head });
            if is_press && anchor != head {
                event.prevent_default();
            }
        }
        Some(())
    }

    pub fn body(&self, rows: Html) -> Html {
        let (for_keys, for_mouse, range) = (self.clone(), self.clone(), self.range.setter());
        let onkeydown = move |event: KeyboardEvent| {
            for_keys.press(&event).into_iter().for_each(|()| event.prevent_default())
        };
        let point = Callback::from(move |event: MouseEvent| _ = for_mouse.point(&event));
        // The focus also returns to the anchor from another window, where the user has been copying.
        let onfocusin = {
            let range = self.range.clone();
            move |event: FocusEvent| {
                range.set(range.filter(|range| Some(range.anchor) == position_of(event.target_dyn_into())))
            }
        };
        html! {
            <tbody {onkeydown} onmousedown={&point} onmouseover={&point} oninput={move |_| range.set(None)} {onfocusin}>
                {rows}
            </tbody>
        }
    }
}
