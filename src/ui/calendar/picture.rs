//! The calendar at a glance: a column for each period, of the material that is bought and that cores give.
//! A drag changes only the boxes' heights and a few figures.

use super::grid::{first_day, period_label};
use crate::network::{Network, Stage};
use crate::plan::CheckedPlan;
use crate::plan::records::is_full;
use crate::scenario::Material;
use crate::text;
use crate::ui::shared::Shared;
use yew::prelude::*;

const SOURCES: [(&str, &str); 3] =
    [("new", "Bought new"), ("recycled", "Bought recycled"), ("cores", "From cores")];
/// More columns than this have no room for figures, and only some get a label.
const MOST_LABELLED: usize = 10;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub network: Shared<Network>,
    pub plan: Shared<CheckedPlan>,
}

/// For each period, the units from each of [`SOURCES`].
fn material(network: &Network, plan: &CheckedPlan) -> Vec<[f64; 3]> {
    let mut units = vec![[0.0; 3]; network.periods];
    for line in &plan.statement().purchases {
        units[line.period][network.offers[line.id].material as usize] += line.units;
    }
    for line in plan.statement().runs_of(network, Stage::Teardown) {
        let run = &network.runs[line.id];
        let parts =
            run.gives.iter().filter(|flow| !network.items[network.stocks[flow.stock].item].is_taken_apart);
        units[line.period + run.delay][2] += line.units * parts.map(|flow| flow.units).sum::<f64>();
    }
    units
}

/// The items that are late in a period, and the machines and assemblers that are full.
fn warnings<'a>(network: &'a Network, plan: &CheckedPlan, period: usize) -> [Vec<&'a str>; 2] {
    let statement = plan.statement();
    let late = network.items.ids().filter(|&item| statement.balance(network, period, item).owed >= 0.05);
    let full = network
        .machines_and_assemblers()
        .filter(|&id| is_full(statement.loads[(period, id)], network.resources[id].capacity[period]));
    [late.map(|item| network.item_name(item)).collect(), full.map(|id| network.resource_name(id)).collect()]
}

#[component]
pub fn Picture(Props { network, plan }: &Props) -> Html {
    let units = material(network, plan);
    let tallest = units.iter().map(|period| period.iter().sum()).fold(1.0, f64::max);
    let (every, mut has_late) = (network.periods.div_ceil(MOST_LABELLED), false);
    let sells = |material| network.offers.values().any(|offer| offer.material == material);
    let has_source = [sells(Material::New), sells(Material::Recycled), !network.plant.cores.is_empty()];
    let has_limits = network
        .machines_and_assemblers()
        .flat_map(|id| &network.resources[id].capacity)
        .any(|capacity| capacity.is_finite());
    let mut columns = Vec::new();
    for (period, units) in units.iter().enumerate() {
        let [late, full] = warnings(network, plan, period);
        has_late |= !late.is_empty();
        let mut words: Vec<String> = SOURCES
            .iter()
            .zip(units)
            .map(|((_, name), &units)| format!("{name} {}", text::whole(units)))
            .collect();
        words.extend(
            [("Late", &late), ("Full", &full)]
                .iter()
                .filter(|(_, names)| !names.is_empty())
                .map(|(what, names)| format!("{what}: {}", text::listed(names))),
        );
        let words =
            AttrValue::from(format!("{}. {}.", period_label(&network.plant, period), words.join(". ")));
        let piece = |((class, _), &units): (&(&'static str, &str), &f64)| {
            html! { <i class={*class} hidden={units == 0.0} style={format!("height:{:.1}%", 100.0 * units / tallest)}>if every == 1 && units > 0.14 * tallest { {text::whole(units)} }</i> }
        };
        columns.push(html! {
            <div class="period" role="img" title={&words} aria-label={&words}>
                <div class="pile">{for SOURCES.iter().zip(units).map(piece)}</div>
                <div class="flags">if !late.is_empty() { <b class="late">{"▲"}</b> }if !full.is_empty() { <b class="full">{"◆"}</b> }</div>
                if period % every == 0 { <small>{first_day(&network.plant, period).unwrap_or_else(|| period_label(&network.plant, period))}</small> }
            </div>
        });
    }
    html! {
        <figure class="card picture" data-testid="plan-picture" aria-label="Material by period">
            <figcaption>
                <h3>{"Material"}if network.plant.has_calendar() { {" by "}{network.plant.period_noun()} }</h3>
                for (source, (class, name)) in SOURCES.into_iter().enumerate().filter(|&(source, _)| has_source[source]) {
                    <span class={classes!("key", class)}>{name}{" "}<b>{text::whole(units.iter().map(|units| units[source]).sum())}</b></span>
                }
                if has_limits { <span class="flag"><b class="full">{"◆"}</b>{" A machine is full"}</span> }
                if has_late { <span class="flag"><b class="late">{"▲"}</b>{" Late"}</span> }
            </figcaption>
            <div class={classes!("calendar", (every > 1).then_some("dense"))}>{for columns}</div>
        </figure>
    }
}
