//! The printed report: the result, the curves, the whole plan, and all that it assumes.

use crate::analysis::assumptions;
use crate::editor::state::{PlanState, Shown};
use crate::fuzzy::{Goal, Shape};
use crate::report::price::Price;
use crate::report::sheets::{self, Entry, Sheet};
use crate::report::{shortfalls, summary};
use crate::scenario::{Cell, Plant, Table, Value};
use crate::text;
use crate::ui::chart::{self, Frame};
use yew::prelude::*;

pub fn view(
    state: &PlanState,
    shown @ Shown { network, goals, plan, .. }: &Shown,
    price: Option<Price>,
) -> Html {
    let (objectives, currency) = (plan.objectives(), network.currency());
    let curve = |goal: Goal| {
        let points = goals[goal].points.iter().map(|point| {
            format!("{} at {}", text::amount(point.value), text::rough_percent(point.satisfaction))
        });
        let shape = goals[goal].shape.map(|shape| match shape {
            Shape::Exponential(s) => format!("exponential with s = {}", text::trimmed(s, 2)),
            Shape::Hyperbolic => "hyperbolic".into(),
        });
        let off = goals.operator.off[goal].then(|| "switched off".to_owned());
        let picture =
            chart::curve::for_print(goal, &goals[goal], Frame::new(230, 170), currency, objectives[goal]);
        html! { <figure>{chart::embedded(picture)}<small>{points.chain(shape).chain(off).collect::<Vec<_>>().join("; ")}</small></figure> }
    };
    let results = [sheets::goals(network, goals, plan)].into_iter().chain(sheets::for_a_page(network, plan));
    let chance = state
        .chance
        .filter(|_| network.plant.is_single_order())
        .map(|chance| format!("It fills the order {} of the time", text::rough_percent(chance)));
    let sentences =
        [shown.satisfaction().and(summary::own_score(goals, objectives)), state.certainty(), chance]
            .into_iter()
            .flatten()
            .map(|words| words + ". ");
    html! {
        <article class="printout">
            <h1>{&network.plant.order.name}</h1>
            if state.out_of_date { <p class="alarm">{"This plan is for the scenario as it was before its latest changes."}</p> }
            for sentence in shortfalls::in_words(network, plan, state.least_shortfalls) { <p class="alarm">{sentence}</p> }
            if let Some(price) = &price {
                <p class="headline">{price.in_full().join(" ")}</p>
            }
            if let Some(satisfaction) = shown.satisfaction().filter(|_| price.is_none() || !shown.is_for_a_price()) {
                <p class="headline">{format!("Overall satisfaction {}", text::percent(satisfaction))}</p>
                <p>{for sentences}{summary::what_limits(goals, objectives, currency)}</p>
                <div class="curves">{for Goal::ALL.map(curve)}</div>
            }
            else { <p>{state.certainty()}</p> }
            {for results.map(|sheet| table(&sheet))}
            <h2>{"Assumptions"}</h2>
            <p>{"Yields and defect rates are taken as exact. Balance: "}{goals.operator.method.explanation()}</p>
            for note in assumptions::notes(network, goals, Some(plan)) { <p>{note}</p> }
            {for Table::ALL.into_iter().filter(|&of| network.plant.rows(of).count() > 0).map(|of| table(&inputs(&network.plant, of)))}
        </article>
    }
}

/// Without the columns that no row fills.
fn inputs(plant: &Plant, table: Table) -> Sheet {
    let (rows, cell) = (0..plant.rows(table).count(), |row, column| Cell { table, row, column });
    let columns: Vec<usize> = (0..table.columns().len())
        .filter(|&column| rows.clone().any(|row| plant.get(cell(row, column)) != Value::Absent))
        .collect();
    let header: Vec<&str> = columns.iter().map(|&column| table.columns()[column].label).collect();
    Sheet::new(
        table.title(),
        &header,
        rows.map(|row| {
            columns
                .iter()
                .map(|&column| Entry::Text(plant.shown(cell(row, column)).replace(" units", "")))
                .collect()
        }),
    )
}

pub(super) fn table(sheet: &Sheet) -> Html {
    let text_columns = sheet.text_columns();
    let class = move |column: usize| (column >= text_columns).then_some("number");
    html! {
        <>
            <h3>{&sheet.title}</h3>
            <table>
                <thead><tr>for (column, name) in sheet.header.iter().enumerate() { <th class={class(column)}>{name}</th> }</tr></thead>
                <tbody>
                    for row in &sheet.rows { <tr>for (column, entry) in row.iter().enumerate() { <td class={class(column)}>{entry.shown()}</td> }</tr> }
                </tbody>
            </table>
        </>
    }
}
