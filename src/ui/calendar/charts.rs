//! Each item's stock over time, and each machine's load against its capacity.

use super::grid::{period_label, period_title};
use crate::editor::state::Shown;
use crate::network::{ItemId, Network, Resource, ResourceId};
use crate::plan::records::is_full;
use crate::report::figure::{Figure, Ink, Mark, Scale, Shape, Span};
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::Table;
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::studies::figure::FigureView;
use crate::ui::widgets::pager::{Key, use_pager};
use yew::prelude::*;

const CHARTS_A_PAGE: usize = 6;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub shown: Shown,
}

/// Bars for `values` under a stepped line for `limits`, where those are finite.
fn bars(
    network: &Network,
    title: &str,
    names: [&str; 2],
    values: &[f64],
    limits: &[f64],
    ink: Ink,
) -> Figure {
    let limit = |limit: f64| if limit.is_finite() { Entry::amount(limit) } else { Entry::Empty };
    let rows = (0..network.periods).map(|period| {
        vec![
            Entry::Text(network.plant.period_name(period)),
            Entry::amount(values[period]),
            limit(limits[period]),
        ]
    });
    let across =
        Scale::amounts(Span { low: 0.4, high: network.periods as f64 + 0.6 }, period_title(&network.plant));
    let up = Scale::amounts(Span::of(values.iter().chain(limits).copied().chain([0.0, 1.0])), names[0]);
    let mut figure = Figure::new(Sheet::new(title, &["Period", names[0], names[1]], rows), across, up);
    figure.height = 200;
    for (period, (&value, &limit)) in values.iter().zip(limits).enumerate() {
        let middle = period as f64 + 1.0;
        let of_limit = if limit.is_finite() {
            format!(", {} {}", names[1].to_lowercase(), text::amount(limit))
        } else {
            String::new()
        };
        let words =
            format!("{}: {}{of_limit}", period_label(&network.plant, period), text::trimmed(value, 1));
        figure.bar((middle - 0.36, 0.0), (middle + 0.36, value), ink, words);
    }
    let steps: Vec<_> = limits
        .iter()
        .enumerate()
        .flat_map(|(period, &limit)| [0.5, 1.5].map(|edge| (period as f64 + edge, limit)))
        .collect();
    let runs = steps.split(|spot| !spot.1.is_finite()).filter(|run| !run.is_empty());
    figure.shapes.extend(runs.map(|run| Shape::Line(run.to_vec(), Ink::Strong)));
    figure
}

fn stock_chart(Shown { network, plan, .. }: &Shown, item: ItemId) -> Figure {
    let closing: Vec<f64> =
        (0..network.periods).map(|period| plan.statement().all_stock(network, period, item)[1]).collect();
    let (table, minimums) = (network.items[item].origin.table, &network.stock_of(item).minimum);
    let ink = match table {
        Table::Products => Ink::Purple,
        Table::Cores => Ink::Green,
        _ => Ink::Blue,
    };
    let has_minimum = minimums.iter().any(|&least| least > 0.0);
    let limits: Vec<f64> = minimums.iter().map(|&least| if has_minimum { least } else { f64::NAN }).collect();
    let mut figure =
        bars(network, network.item_name(item), ["Closing stock", "Minimum"], &closing, &limits, ink);
    let late: Vec<_> = closing.iter().enumerate().filter(|(_, units)| **units <= -0.05).collect();
    figure.shapes.extend(
        late.iter()
            .map(|&(period, &units)| Shape::Mark((period as f64 + 1.0, units), Ink::Amber, Mark::Cross)),
    );
    let notes = [
        has_minimum.then_some("The line is its minimum."),
        (!late.is_empty()).then_some("A cross marks what is late."),
    ];
    figure.note = [Some(&*format!("A {}.", table.row_noun()))]
        .into_iter()
        .chain(notes)
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
    figure
}

fn load_chart(Shown { network, plan, .. }: &Shown, id: ResourceId) -> Figure {
    let (Resource { origin, capacity: capacities, .. }, name) =
        (&network.resources[id], network.resource_name(id));
    let loads: Vec<f64> = plan.statement().loads.of(id).copied().collect();
    let (name, unit) = match origin.table {
        Table::Machines => (name.into(), format!("Load ({})", network.capacity_unit(*origin).key())),
        Table::Assemblers => (name.into(), "Load".into()),
        _ => (format!("Teardown of {name}"), "Cores".into()),
    };
    let mut figure = bars(network, &name, [&unit, "Capacity"], &loads, capacities, Ink::Blue);
    let full: Vec<usize> =
        (0..network.periods).filter(|&period| is_full(loads[period], capacities[period])).collect();
    figure.shapes.extend(
        full.iter()
            .map(|&period| Shape::Mark((period as f64 + 1.0, loads[period]), Ink::Amber, Mark::Diamond)),
    );
    let overtime: f64 =
        (0..network.periods).map(|period| plan.statement().overtime(network, period, id)).sum();
    figure.note = match full.len() {
        0 if capacities.iter().all(|capacity| capacity.is_infinite()) => "It has no limit.".into(),
        0 => "The line is its capacity. It is never full.".into(),
        count => format!(
            "The line is its capacity. It is full in {}, marked ◆.",
            text::counted(count, network.plant.period_noun())
        ),
    };
    if overtime > 0.0 {
        figure.note += &format!(" What is past the line is overtime, {} in all.", text::trimmed(overtime, 1));
    }
    figure
}

#[hook]
fn use_charts(names: &[String], what: &str, chart: &dyn Fn(usize) -> Figure) -> Html {
    let pager = use_pager(names.len(), 1, 0, &|row, _| Key::Text(&names[row])).by(CHARTS_A_PAGE);
    html! {
        <>
            <div class="report">for row in pager.rows() { <FigureView figure={Shared::new(chart(row))} /> }</div>
            if names.len() > CHARTS_A_PAGE { <div class="card-foot">{pager.search(what)}{pager.pages()}</div> }
        </>
    }
}

#[component]
pub fn StockCharts(Props { shown }: &Props) -> Html {
    let names: Vec<String> =
        shown.network.items.ids().map(|item| shown.network.item_name(item).into()).collect();
    use_charts(&names, "items", &|row| stock_chart(shown, ItemId::at(row)))
}

#[component]
pub fn Loads(Props { shown }: &Props) -> Html {
    let names: Vec<String> =
        shown.network.resources.ids().map(|id| shown.network.resource_name(id).into()).collect();
    use_charts(&names, "machines", &|row| load_chart(shown, ResourceId::at(row)))
}
