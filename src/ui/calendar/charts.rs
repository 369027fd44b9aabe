//! Each item's stock over time, and each machine's load against its capacity.

use super::grid::{period_label, period_title};
use crate::analysis::report::figure::{Figure, Ink, Mark, Scale, Shape, Span};
use crate::editor::state::Shown;
use crate::network::Network;
use crate::plan::records::{self, Item, Role, is_full};
use crate::plan::sheets::{Entry, Sheet};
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

fn stock_chart(Shown { network, plan, .. }: &Shown, item: Item) -> Figure {
    let closing = item
        .record(network, plan)
        .into_iter()
        .find(|series| series.role == Role::Closing)
        .map_or(Vec::new(), |series| series.values);
    let (stocks, ink) = match item.table {
        Table::Products => (&network.product_stocks, Ink::Purple),
        Table::Cores => (&network.core_stocks, Ink::Green),
        _ => (&network.component_stocks, Ink::Blue),
    };
    let minimums = &stocks[item.row].min_stock;
    let has_minimum = minimums.iter().any(|&least| least > 0.0);
    let limits: Vec<f64> = minimums.iter().map(|&least| if has_minimum { least } else { f64::NAN }).collect();
    let mut figure = bars(network, item.name(network), ["Closing stock", "Minimum"], &closing, &limits, ink);
    let late: Vec<_> = closing.iter().enumerate().filter(|(_, units)| **units <= -0.05).collect();
    figure.shapes.extend(
        late.iter()
            .map(|&(period, &units)| Shape::Mark((period as f64 + 1.0, units), Ink::Amber, Mark::Cross)),
    );
    let notes = [
        has_minimum.then_some("The line is its minimum."),
        (!late.is_empty()).then_some("A cross marks what is late."),
    ];
    figure.note = [Some(&*format!("A {}.", item.table.row_noun()))]
        .into_iter()
        .chain(notes)
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
    figure
}

fn load_chart(Shown { network, plan, .. }: &Shown, (table, row): (Table, usize)) -> Figure {
    let statement = plan.by_stage();
    let at = |list: &[f64], period| network.in_period(list, period)[row];
    let of_period = |period| match table {
        Table::Machines => (at(&statement.machine_loads, period), at(&network.machine_capacities, period)),
        Table::Assemblers => {
            (at(&statement.assembler_loads, period), at(&network.assembler_capacities, period))
        }
        _ => (
            network.in_period(&statement.cores, period)[row].leaving,
            network.in_period(&network.teardown_terms, period)[row].capacity,
        ),
    };
    let (loads, capacities): (Vec<f64>, Vec<f64>) = (0..network.periods).map(of_period).unzip();
    let (name, unit) = match table {
        Table::Machines => (
            network.plant.row_name(table, row),
            format!("Load ({})", network.plant.machines[row].capacity_unit().key()),
        ),
        Table::Assemblers => (network.plant.row_name(table, row), "Load".into()),
        _ => (format!("Teardown of {}", network.plant.row_name(table, row)), "Cores".into()),
    };
    let mut figure = bars(network, &name, [&unit, "Capacity"], &loads, &capacities, Ink::Blue);
    let full: Vec<usize> =
        (0..network.periods).filter(|&period| is_full(loads[period], capacities[period])).collect();
    figure.shapes.extend(
        full.iter()
            .map(|&period| Shape::Mark((period as f64 + 1.0, loads[period]), Ink::Amber, Mark::Diamond)),
    );
    figure.note = match full.len() {
        0 if capacities.iter().all(|capacity| capacity.is_infinite()) => "It has no limit.".into(),
        0 => "The line is its capacity. It is never full.".into(),
        count => format!(
            "The line is its capacity. It is full in {}, marked ◆.",
            text::counted(count, network.plant.period_noun())
        ),
    };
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
    let items = records::items(&shown.network);
    let names: Vec<String> = items.iter().map(|item| item.name(&shown.network).into()).collect();
    use_charts(&names, "items", &|row| stock_chart(shown, items[row]))
}

#[component]
pub fn Loads(Props { shown }: &Props) -> Html {
    let of = |table: Table| (0..shown.network.plant.rows(table).count()).map(move |row| (table, row));
    let stations: Vec<_> =
        [Table::Machines, Table::Assemblers, Table::Cores].into_iter().flat_map(of).collect();
    let names: Vec<String> =
        stations.iter().map(|&(table, row)| shown.network.plant.row_name(table, row)).collect();
    use_charts(&names, "machines", &|row| load_chart(shown, stations[row]))
}
