//! A table of results, in a card.

use super::pager::{Key, use_pager};
use crate::report::sheets::{Entry, Sheet};
use crate::ui::shared::Shared;
use crate::ui::workers::export;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub sheet: Shared<Sheet>,
    /// For each row, the label and action of its button, if it has one.
    #[prop_or_default]
    pub buttons: Vec<Option<(String, Callback<MouseEvent>)>>,
    #[prop_or_default]
    pub note: AttrValue,
}

#[component]
pub fn SheetView(Props { sheet, note, buttons }: &Props) -> Html {
    let pager =
        use_pager(sheet.rows.len(), sheet.header.len(), Rc::as_ptr(&sheet.0) as usize, &|row, column| {
            match sheet.rows[row].get(column) {
                Some(Entry::Text(text) | Entry::Date(text)) => Key::Text(text),
                Some(Entry::Number(number, _) | Entry::Change(number, _) | Entry::Share(number)) => {
                    Key::Number(*number)
                }
                Some(Entry::Empty) | None => Key::Text(""),
            }
        });
    let text_columns = sheet.text_columns();
    let for_saving = sheet.clone();
    let mut group = None;
    let rows = pager.rows().map(|row| {
        let entries = &sheet.rows[row];
        // A name that heads several rows is drawn once, and stays there for screen readers.
        let repeats = text_columns > 1 && group.replace(&entries[0]) == Some(&entries[0]);
        html! {
            <tr class={repeats.then_some("repeats")}>
                for (column, entry) in entries.iter().enumerate() {
                    <td class={(column >= text_columns).then_some("number")}><span title={(column < text_columns).then(|| entry.shown())}>{entry.shown()}</span></td>
                }
                if let Some(button) = buttons.get(row) {
                    <td class="number">if let Some((label, onclick)) = button { <button class="link" onclick={onclick}>{label}</button> }</td>
                }
            </tr>
        }
    });
    html! {
        <section class="card sheet" aria-label={sheet.title.clone()}>
            <div class="card-head">
                <div><h3>{&sheet.title}</h3>if !note.is_empty() { <p>{note}</p> }</div>
                <span class="downloads">
                    {pager.search(&sheet.title.to_lowercase())}
                    {export::table_links(&sheet.title, move || Sheet::clone(&for_saving))}
                </span>
            </div>
            <div class="scroller">
                <table>
                    <thead>
                        <tr>{for sheet.header.iter().enumerate().map(|(column, name)| pager.heading(column, classes!((column >= text_columns).then_some("number")), name.into()))}if !buttons.is_empty() { <td /> }</tr>
                    </thead>
                    <tbody>{for rows}</tbody>
                </table>
            </div>
            {pager.pages()}
        </section>
    }
}
