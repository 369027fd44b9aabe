//! The plan as a grid for each product, core and component. Typing over a lot locks it.

use super::grid::{self, Figure, Row};
use crate::editor::Work;
use crate::editor::calendar::grid::PeriodGrid;
use crate::editor::state::Shown;
use crate::network::{ItemId, Stage};
use crate::plan::records::{self, Role, Series};
use crate::scenario::Table;
use crate::text;
use crate::ui::form::selection::use_selection;
use crate::ui::widgets::pager::{Key, use_pager};
use crate::ui::workspace::Workspace;
use std::rc::Rc;
use yew::prelude::*;

/// A page holds as many items as have about this many periods between them.
const PERIODS_A_PAGE: usize = 110;
/// What rounds to zero is not owed.
const LEAST_SHOWN: f64 = 0.005;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    /// It may be out of date, as it is right after a lock.
    pub shown: Shown,
}

/// Whether the plan's lots are still the work's rows.
fn is_in_step(work: &Work, Shown { network, closed_periods, .. }: &Shown) -> bool {
    let plant = &work.scenario.plant;
    let is_same = |table: Table| plant.rows(table).count() == network.plant.rows(table).count();
    let builds = network.runs.values().filter(|run| run.stage == Stage::Assembly).count();
    let builds_match = is_same(Table::Builds) || plant.builds.len() == builds;
    (work.periods(), work.closed_periods) == (network.periods, *closed_periods)
        && builds_match
        && [Table::Components, Table::Offers, Table::Routes, Table::Assemblers, Table::Products, Table::Cores]
            .into_iter()
            .all(is_same)
}

fn decimals(units: f64) -> usize {
    match units {
        ..10.0 => 2,
        ..1000.0 => 1,
        _ => 0,
    }
}

fn figures(Series { role, values, .. }: &Series) -> Vec<Figure> {
    let figure = |&value: &f64| match text::trimmed(value.abs(), decimals(value.abs())) {
        text if value <= -LEAST_SHOWN && *role == Role::Closing => {
            Figure { text: format!("▲ {text} late"), class: Some("late") }
        }
        text if value <= -LEAST_SHOWN => Figure { text: format!("−{text}"), class: None },
        text => Figure { text, class: (value < LEAST_SHOWN).then_some("nil") },
    };
    values.iter().map(figure).collect()
}

#[component]
pub fn Records(Props { workspace, shown }: &Props) -> Html {
    let network = &*shown.network;
    let pager = use_pager(network.items.len(), 1, 0, &|row, _| Key::Text(network.item_name(ItemId::at(row))));
    let pager = pager.by((PERIODS_A_PAGE / network.periods).clamp(1, 12));
    let page: Vec<_> = pager
        .rows()
        .map(ItemId::at)
        .map(|item| (item, records::of_item(network, &shown.plan, item)))
        .collect();

    let lots = page.iter().flat_map(|(_, record)| record).filter(|_| is_in_step(&workspace.work, shown));
    let (cells, planned) = lots
        .filter_map(|series| {
            if let Role::Lot(Some(lock)) = series.role { Some((lock, series.values.clone())) } else { None }
        })
        .unzip();
    let selection = use_selection(
        workspace,
        Rc::new(PeriodGrid { cells, periods: network.periods, planned }),
        0,
        Callback::noop(),
        None,
    );

    let (mut rows, mut positions) = (Vec::new(), 0..);
    for (item, record) in &page {
        let (name, table) = (network.item_name(*item), network.items[*item].origin.table);
        rows.push(html! {
            <tr class="item"><th scope="row" title={name.to_owned()}><span>{name}</span><small>{network.description(*item).unwrap_or(table.row_noun())}</small></th><td colspan={network.periods.to_string()} /></tr>
        });
        for series in record {
            let (class, position) = match series.role {
                Role::Opening => ("opening", None),
                Role::Lot(lock) => ("lot", lock.and_then(|_| positions.next())),
                Role::Enters => ("enters", None),
                Role::Leaves => ("leaves", None),
                Role::Closing => ("closing", None),
                Role::Aside => ("aside", None),
            };
            let label = || format!("{name}: {}, {}", series.label, network.plant.period_noun());
            let (figures, editable) =
                match position.and_then(|position| grid::fields(&selection, position, label())) {
                    Some((mut figures, editable)) => {
                        figures
                            .iter_mut()
                            .filter(|figure| figure.text == "0")
                            .for_each(|figure| figure.class = figure.class.or(Some("nil")));
                        (figures, Some(editable))
                    }
                    None => (figures(series), None),
                };
            rows.push(html! { <Row heading={series.label.clone()} {class} {figures} {editable} /> });
        }
    }
    html! {
        <section class="card" aria-label="Stock and lots">
            <div class="card-head">
                <p>{"Type over a lot to lock it, and clear it to set it free. A purchase stands where it arrives."}</p>
                {pager.search("items")}
                {pager.pages()}
            </div>
            {grid::view(&selection, &network.plant, "Stock and lots by period", rows.into_iter().collect())}
        </section>
    }
}
