//! A table with the periods across, whose fields act like a spreadsheet's. A row is drawn again only when it
//! has changed, and has no listeners of its own, so that a year of weeks stays smooth.

use crate::editor::{Action, Field};
use crate::scenario::{Cell, Plant};
use crate::text;
use crate::ui::browser::{dates, value_of};
use crate::ui::form::selection::{Selection, attribute, position_of};
use std::ops::RangeInclusive;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// "Week".
pub fn period_title(plant: &Plant) -> String {
    let (first, rest) = plant.period_noun().split_at(1);
    first.to_uppercase() + rest
}

/// "Week 3", or without a calendar, a word for the whole order.
pub fn period_label(plant: &Plant, period: usize) -> String {
    if plant.has_calendar() { format!("{} {}", period_title(plant), period + 1) } else { "Order".into() }
}

pub fn first_day(plant: &Plant, period: usize) -> Option<String> {
    plant.date_after(plant.first_day_of(period)).map(dates::in_short)
}

#[derive(Clone, PartialEq)]
pub struct Figure {
    pub text: String,
    pub class: Option<&'static str>,
}

/// What makes a row's figures fields.
#[derive(Clone, PartialEq)]
pub struct Editable {
    cell: Cell,
    /// Among the grid's rows of fields.
    position: usize,
    name: String,
    selected: Option<RangeInclusive<usize>>,
}

#[derive(Properties, PartialEq)]
pub struct RowProps {
    pub heading: AttrValue,
    #[prop_or_default]
    pub detail: AttrValue,
    #[prop_or_default]
    pub class: &'static str,
    pub figures: Vec<Figure>,
    #[prop_or_default]
    pub editable: Option<Editable>,
}

/// A row of `selection`'s grid, with `name` for screen readers.
pub fn fields(selection: &Selection, position: usize, name: String) -> Option<(Vec<Figure>, Editable)> {
    let Selection { workspace, grid, range, .. } = selection;
    let cell = grid.field((position, 0))?.cell()?;
    let figure = |period: usize| {
        let field = Field::Period(cell, period);
        let typed =
            workspace.typed.as_ref().filter(|typed| typed.0 == field).map(|typed| typed.1.to_string());
        let class = match workspace.work.drafts.get(&field) {
            Some(_) => Some("invalid"),
            None => workspace
                .work
                .in_period(cell, period)
                .filter(|_| cell.described().key == "locked_units")
                .map(|_| "locked"),
        };
        let shown = Some(workspace.work.shown_in(field)).filter(|text| !text.is_empty());
        let planned = || grid.planned((position, period)).map(text::units);
        Figure { text: typed.or(shown).or_else(planned).unwrap_or_default(), class }
    };
    let selected = range.filter(|range| range.rows().contains(&position)).map(|range| range.columns());
    Some(((0..grid.size().1).map(figure).collect(), Editable { cell, position, name, selected }))
}

#[component]
pub fn Row(RowProps { heading, detail, class, figures, editable }: &RowProps) -> Html {
    let blank = editable.as_ref().map(|editable| AttrValue::from(editable.cell.described().blank_in_words()));
    let figure = |(period, Figure { text, class }): (usize, &Figure)| {
        let Some(Editable { cell, position, name, selected }) = editable else {
            return html! { <td class={*class}>{text}</td> };
        };
        let is_selected = selected.as_ref().is_some_and(|periods| periods.contains(&period));
        html! {
            <td class={classes!(*class, is_selected.then_some("selected"))} data-at={attribute((*position, period))}>
                <input type="text" id={Field::Period(*cell, period).path()} data-field="" inputmode="decimal" autocomplete="off"
                    aria-label={format!("{name} {}", period + 1)} aria-invalid={(*class == Some("invalid")).then_some("true")}
                    title={(*class == Some("locked")).then_some("Locked")} placeholder={&blank} value={text.clone()} />
            </td>
        }
    };
    html! {
        <tr class={*class}>
            <th scope="row" title={heading}><span>{heading}</span>if !detail.is_empty() { <small>{detail}</small> }</th>
            {for figures.iter().enumerate().map(figure)}
        </tr>
    }
}

/// `plant` gives the columns their dates.
pub fn view(selection: &Selection, plant: &Plant, label: &'static str, rows: Html) -> Html {
    let (grid, onedit) = (selection.grid.clone(), selection.workspace.onedit.clone());
    let periods = grid.size().1;
    let oninput = move |event: InputEvent| {
        if let Some(field) = position_of(event.target_dyn_into()).and_then(|position| grid.field(position)) {
            onedit.emit(Action::Type(field, value_of(&event)));
        }
    };
    // Typing replaces a figure, as in a spreadsheet.
    let onfocusin = |event: FocusEvent| event.target_dyn_into().iter().for_each(HtmlInputElement::select);
    html! {
        <>
            <div class="scroller by-period" tabindex="0" role="group" aria-label={label}>
                <table style={format!("--periods:{periods}")} {oninput} {onfocusin} onfocusout={selection.workspace.on(Action::LetGo)}>
                    <thead>
                        <tr>
                            <td />
                            for period in 0..periods {
                                <th scope="col">{period_label(plant, period)}<small>{first_day(plant, period)}</small></th>
                            }
                        </tr>
                    </thead>
                    {selection.body(rows)}
                </table>
            </div>
            {selection.hint()}
        </>
    }
}
