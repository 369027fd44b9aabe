//! Search, sorting and pages for a table of any length. Only one page of rows is ever drawn.

use crate::sorting::Sort;
use crate::text;
use crate::ui::browser::value_of;
use std::cmp::Ordering;
use std::rc::Rc;
use yew::prelude::*;

const PAGE: usize = 25;

#[derive(Clone, Default, PartialEq)]
struct View {
    search: String,
    /// The column, and whether it is descending.
    sort: Option<(usize, bool)>,
    page: usize,
}

pub enum Key<'a> {
    Text(&'a str),
    Number(f64),
}

impl Key<'_> {
    fn compare(&self, other: &Key) -> Ordering {
        match (self, other) {
            (Key::Text(a), Key::Text(b)) => text::natural_order(a, b),
            (Key::Number(a), Key::Number(b)) => a.total_cmp(b),
            (Key::Text(_), _) => Ordering::Less,
            (Key::Number(_), _) => Ordering::Greater,
        }
    }
}

pub struct Pager {
    view: UseStateHandle<View>,
    order: Rc<Vec<usize>>,
    count: usize,
    per_page: usize,
}

/// The order is made anew only when `version` changes, so that a row does not move while it is edited.
#[hook]
pub fn use_pager<'a>(
    count: usize,
    columns: usize,
    version: usize,
    key: &dyn Fn(usize, usize) -> Key<'a>,
) -> Pager {
    let view = use_state_eq(View::default);
    let order = use_memo((view.search.to_lowercase(), view.sort, count, version), |(search, sort, ..)| {
        let texts = |row: usize| {
            (0..columns)
                .filter_map(|column| if let Key::Text(text) = key(row, column) { Some(text) } else { None })
                .collect::<Vec<_>>()
        };
        let matches = |&row: &usize| {
            search.trim().is_empty() || texts(row).join(" ").to_lowercase().contains(search.trim())
        };
        let mut order: Vec<usize> = (0..count).filter(matches).collect();
        if let Some((column, descending)) = sort.filter(|&(column, _)| column < columns) {
            order.sort_with(|&a, &b| {
                if descending {
                    key(b, column).compare(&key(a, column))
                } else {
                    key(a, column).compare(&key(b, column))
                }
            });
        }
        order
    });
    Pager { view, order, count, per_page: PAGE }
}

impl Pager {
    /// For rows that are each a grid or a chart.
    pub fn by(self, per_page: usize) -> Self {
        Self { per_page, ..self }
    }

    fn page(&self) -> usize {
        self.view.page.min(self.order.len().saturating_sub(1) / self.per_page)
    }

    /// Every row that the search finds, as they are sorted.
    pub fn order(&self) -> &Rc<Vec<usize>> {
        &self.order
    }

    /// How many of those come before this page.
    pub fn skipped(&self) -> usize {
        self.page() * self.per_page
    }

    /// Turns to the page with a position in that order.
    pub fn onturn(&self) -> Callback<usize> {
        let (view, per_page) = (self.view.clone(), self.per_page);
        Callback::from(move |position| view.set(View { page: position / per_page, ..View::clone(&view) }))
    }

    /// Ends any search and sorting, and turns to the page with a row.
    pub fn onreveal(&self) -> Callback<usize> {
        let (view, per_page) = (self.view.setter(), self.per_page);
        Callback::from(move |row| view.set(View { page: row / per_page, ..View::default() }))
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.order.iter().copied().skip(self.page() * self.per_page).take(self.per_page)
    }

    fn going_to(&self, view: View) -> Callback<MouseEvent> {
        let setter = self.view.setter();
        Callback::from(move |_| setter.set(view.clone()))
    }

    pub fn heading(&self, column: usize, class: Classes, content: Html) -> Html {
        let (state, arrow, next) = match self.view.sort.filter(|sort| sort.0 == column) {
            None => (None, "", Some((column, false))),
            Some((_, false)) => (Some("ascending"), " ↑", Some((column, true))),
            Some((_, true)) => (Some("descending"), " ↓", None),
        };
        html! {
            <th scope="col" {class} aria-sort={state}>
                <button onclick={self.going_to(View { sort: next, page: 0, ..View::clone(&self.view) })}>{content}{arrow}</button>
            </th>
        }
    }

    pub fn search(&self, what: &str) -> Html {
        let view = self.view.clone();
        let oninput =
            move |event: InputEvent| view.set(View { search: value_of(&event), page: 0, sort: view.sort });
        html! {
            if self.count > self.per_page / 2 || !self.view.search.is_empty() {
                <input type="search" placeholder="Search" aria-label={format!("Search {what}")} value={self.view.search.clone()} {oninput} />
            }
        }
    }

    pub fn pages(&self) -> Html {
        let (page, found) = (self.page(), self.order.len());
        let turn = |page: usize| self.going_to(View { page, ..View::clone(&self.view) });
        let last = found.min((page + 1) * self.per_page);
        html! {
            if found == 0 && self.count > 0 {
                <p class="pages">{"No row matches."}</p>
            } else if found > self.per_page {
                <p class="pages">
                    {format!("{}–{} of {}", text::whole((page * self.per_page + 1) as f64), text::whole(last as f64), text::whole(found as f64))}
                    <button disabled={page == 0} onclick={turn(page.saturating_sub(1))}>{"Previous"}</button>
                    <button disabled={last == found} onclick={turn(page + 1)}>{"Next"}</button>
                </p>
            }
        }
    }
}
