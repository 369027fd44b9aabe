//! The input for a cell, by its kind.

use crate::analysis::remarks;
use crate::editor::{Action, Field};
use crate::network::Network;
use crate::scenario::{Cell, Kind, Origin, Plant, Table, Value};
use crate::text;
use crate::ui::widgets::select::Select;
use crate::ui::widgets::text_field::{TextField, fault_note};
use crate::ui::workspace::Workspace;
use itertools::Itertools;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// Past this many names, a list that narrows as one types is quicker to use, and to draw.
pub const MOST_IN_A_SELECT: usize = 30;

pub fn list_id(tables: &[Table]) -> String {
    tables.iter().fold("names".into(), |id, table| id + "-" + table.key())
}

/// Of the rows that a reference may name.
pub fn names<'a>(plant: &'a Plant, tables: &'a [Table]) -> impl Iterator<Item = &'a str> {
    tables.iter().flat_map(move |&table| {
        (0..plant.rows(table).count()).map(move |row| plant.rows(table).get(row, 0).text())
    })
}

fn estimated_holding_cost(network: &Network, cell: Cell) -> Option<f64> {
    network.plant.order.holding_rate.filter(|_| cell.described().key == "holding_cost")?;
    Some(network.stock_of(network.item_at(Origin { table: cell.table, row: cell.row })?).holding_cost)
}

/// What the cell means while it is blank.
fn placeholder(workspace: &Workspace, cell: Cell) -> String {
    let (described, network) = (cell.described(), workspace.state.current().map(|shown| &shown.network));
    match network.and_then(|network| network.terms.values().nth(cell.row)) {
        Some(terms) if cell.table == Table::Offers && described.key == "co2_kg" => {
            format!("est. {}", text::trimmed(terms.co2_kg, 4))
        }
        _ if let Some(cost) = network.and_then(|network| estimated_holding_cost(network, cell)) => {
            format!("est. {}", text::trimmed(cost, 4))
        }
        _ if described.is_required() => "required".into(),
        _ => described.blank_in_words(),
    }
}

pub fn cell(workspace: &Workspace, cell: Cell, label: String) -> Html {
    let (field, plant, onedit) = (Field::Cell(cell), &workspace.work.scenario.plant, &workspace.onedit);
    let (kind, text, fault) = (cell.described().kind, workspace.text_of(field), workspace.fault_of(field));
    let blank = cell.described().blank_in_words();
    let mut options: Vec<String> = match kind {
        Kind::Flag => {
            let onchange = onedit.reform(move |event: Event| {
                Action::Tick(cell, event.target_unchecked_into::<HtmlInputElement>().checked())
            });
            let (fault_id, note) = fault_note(field, &fault);
            return html! {
                <>
                    <input type="checkbox" id={field.path()} aria-label={label} aria-describedby={fault_id} checked={plant.get(cell) == Value::Flag(true)} {onchange} />
                    {note}
                </>
            };
        }
        Kind::Choice(words) => {
            let other = (!words.contains(&blank.as_str())).then(|| blank.clone());
            other.into_iter().chain(words.iter().map(|&word| word.to_owned())).collect()
        }
        Kind::Reference(tables) if names(plant, tables).nth(MOST_IN_A_SELECT).is_none() => {
            let none = (!cell.described().is_required()).then(|| blank.clone());
            none.into_iter().chain(names(plant, tables).unique().map(String::from)).collect()
        }
        _ => {
            let list = if let Kind::Reference(tables) = kind {
                Some(AttrValue::from(list_id(tables)))
            } else {
                None
            };
            let placeholder = Some(AttrValue::from(placeholder(workspace, cell)));
            let remark = remarks::on(plant, cell).map(AttrValue::from);
            return html! { <TextField {onedit} {field} {label} {text} {fault} {list} {placeholder} {remark} is_number={kind.unit().is_some()} /> };
        }
    };
    let text = if text.is_empty() { blank } else { text.to_string() };
    let chosen = options.iter().position(|option| *option == text).unwrap_or_else(|| {
        options.push(text);
        options.len() - 1
    });
    let (mut names, (fault_id, note)) = (options.clone(), fault_note(field, &fault));
    if matches!(kind, Kind::Reference(_)) && !cell.described().is_required() {
        names[0].clear();
    }
    if matches!(kind, Kind::Choice(_)) {
        options.iter_mut().for_each(|word| *word = word.replace('_', " "));
    }
    let onchoose = onedit.reform(move |index: usize| Action::Enter(vec![(field, names[index].clone())]));
    html! { <><Select id={field.path()} {label} {options} {chosen} {onchoose} {fault_id} />{note}</> }
}
