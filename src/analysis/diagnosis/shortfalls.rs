//! Where a plant with products, cores or a calendar first falls short, and what would make up for it.

use super::Reason;
use super::causes::{days_rounded_up, quickest_offer};
use super::trials::Trials;
use super::words::{mended, stated};
use crate::network::{ItemId, Network, Stage};
use crate::plan::TOLERANCE;
use crate::plan::statement::Statement;
use crate::scenario::{Cell, Edit, Table};
use crate::solver::{Deadline, Lack, Meter, Scarce, Status, nearest_plan, relaxed_lacks};
use crate::text::{self, amount};
use itertools::Itertools;

const ONLY_IN_WHOLE_LOTS: &str =
    "No one machine or part is proven short, but no plan fits in whole lots with their set-ups.";
const MOST_CAUSES: usize = 3;
const MOST_CHANGES_NAMED: usize = 2;
/// Whole lots and set-ups take more than the relaxation says. These shares more are tried in turn.
const MARGINS: [f64; 5] = [0.0, 0.01, 0.05, 0.25, 1.0];

struct Shortfall {
    of: Scarce,
    /// The periods in which it is short, each with the capacity that it would need, or the units that are missing by then.
    periods: Vec<(usize, f64)>,
}

/// Nothing if there is a plan but for the CO₂ cap and the recycled share. Every change that is offered has a checked plan.
pub async fn explain(
    network: &Network,
    trials: &Trials<'_>,
    deadline: Deadline,
    meter: &Meter,
) -> Vec<Reason> {
    let no_limits = Edit::Set(
        ["co2_cap_kg", "co2_target_kg", "min_recycled_share"]
            .map(|key| (Cell::at(Table::Order, 0, key), None))
            .into(),
    );
    let Some(unlimited) = network.edited(&no_limits) else { return Vec::new() };
    let causes = of_relaxation(network, &relaxed_lacks(&unlimited, deadline).await);
    // Rounding alone would otherwise be blamed, where only a limit is at fault.
    let has_limits = network.co2_cap.is_finite() || network.min_recycled_share > 0.0;
    if causes.is_empty() && has_limits && trials.try_edit(&no_limits).await.err() != Some(Status::Infeasible)
    {
        return Vec::new();
    }
    let mut plan = None;
    for margin in MARGINS.into_iter().filter(|_| !causes.is_empty()) {
        let eased: Vec<Shortfall> = causes.iter().map(|cause| cause.with_margin(network, margin)).collect();
        let edit = Edit::All(vec![no_limits.clone(), edit_for(network, &eased)]);
        plan = trials.try_edit(&edit).await.ok().map(|plan| plan.lots().clone());
        if plan.is_some() || deadline.is_past() {
            break;
        }
    }
    if plan.is_none() {
        plan = nearest_plan(&unlimited, deadline).await.inspect(|plan| trials.keep(plan));
    }
    meter.stops_at(deadline);
    let changes = plan.as_ref().map_or(Vec::new(), |plan| of_plan(network, &Statement::new(network, plan)));
    let mut reasons: Vec<Reason> =
        causes.iter().take(MOST_CAUSES).map(|cause| stated(cause.cause(network))).collect();
    if causes.len() > MOST_CAUSES {
        reasons.push(stated(format!("In all, {} machines, assemblers or items fall short.", causes.len())));
    }
    let edit = edit_for(network, &changes);
    if !changes.is_empty() && trials.plan_for(&Edit::All(vec![no_limits, edit.clone()])).is_some() {
        // What one plan lacks is a way out, and no proof of a cause.
        reasons.extend(causes.is_empty().then(|| stated(ONLY_IN_WHOLE_LOTS.into())));
        let words = text::first_few(
            changes.iter().map(|change| change.change(network)),
            MOST_CHANGES_NAMED,
            "more change",
        );
        let sentence = format!("There is a plan with {}", text::listed(&words));
        reasons.push(match trials.plan_for(&edit).is_some() || trials.try_edit(&edit).await.is_ok() {
            true => mended(sentence + ".", label(&changes), edit),
            false => stated(sentence + ", leaving aside the CO₂ cap and the recycled share."),
        });
    }
    reasons
}

/// The earliest first. `figure` is also given a period.
fn find(network: &Network, figure: &dyn Fn(Scarce, usize) -> Option<f64>) -> Vec<Shortfall> {
    let all = network
        .machines_and_assemblers()
        .map(Scarce::Capacity)
        .chain(network.products().chain(network.components()).map(Scarce::Parts));
    let of_one = |of| {
        let periods: Vec<_> =
            (0..network.periods).filter_map(|period| Some((period, figure(of, period)?))).collect();
        (!periods.is_empty()).then_some(Shortfall { of, periods })
    };
    all.filter_map(of_one).sorted_by_key(|shortfall| shortfall.periods[0].0).collect()
}

fn whole_above(parts: f64) -> f64 {
    (parts - TOLERANCE / 2.0).ceil()
}

/// To the decimals that [`amount`] shows.
fn load_above(load: f64) -> f64 {
    text::rounded(load - TOLERANCE / 2.0, if load < 1000.0 { -2 } else { 0 }, f64::ceil)
}

fn of_relaxation(network: &Network, lacks: &[Lack]) -> Vec<Shortfall> {
    find(network, &|of, period| {
        let own = lacks.iter().filter(|lack| lack.of == of);
        let lack = own.clone().find(|lack| lack.period == period)?;
        Some(match of {
            Scarce::Parts(_) => {
                whole_above(own.filter(|lack| lack.period <= period).map(|lack| lack.amount).sum())
            }
            Scarce::Capacity(resource) => {
                load_above(network.resources[resource].capacity[period] + lack.amount)
            }
        })
    })
}

fn of_plan(network: &Network, statement: &Statement) -> Vec<Shortfall> {
    find(network, &|of, period| match of {
        Scarce::Parts(item) => {
            let least = if network.allows_shortfalls { 0.0 } else { network.stock_of(item).minimum[period] };
            let missing = least - statement.balance(network, period, item).held();
            (missing > TOLERANCE).then(|| whole_above(missing))
        }
        Scarce::Capacity(resource) => {
            let load =
                statement.loads[(period, resource)] - network.resources[resource].overtime[period].most;
            (load > network.resources[resource].capacity[period] + TOLERANCE).then(|| load_above(load))
        }
    })
}

fn edit_for(network: &Network, shortfalls: &[Shortfall]) -> Edit {
    Edit::All(shortfalls.iter().map(|shortfall| shortfall.edit(network)).collect())
}

fn label(changes: &[Shortfall]) -> String {
    match changes {
        [Shortfall { of: Scarce::Parts(_), .. }] => "Add the stock".into(),
        [_] => "Raise the capacity".into(),
        _ => format!("Make these {} changes", changes.len()),
    }
}

impl Shortfall {
    fn most(&self) -> f64 {
        self.periods.iter().map(|period| period.1).fold(0.0, f64::max)
    }

    /// Nothing for a component, and for no limit.
    fn capacity(&self, network: &Network, period: usize) -> Option<f64> {
        let Scarce::Capacity(resource) = self.of else { return None };
        Some(network.resources[resource].capacity[period]).filter(|capacity| capacity.is_finite())
    }

    /// A machine gets its margin in every period, since each has set-ups that the relaxation pays only in part.
    fn with_margin(&self, network: &Network, margin: f64) -> Self {
        let figure = |period: usize| {
            let own = self.periods.iter().find(|own| own.0 == period).map(|own| own.1);
            match self.of {
                Scarce::Parts(_) => own.map(|parts| parts + (margin * parts.max(100.0)).ceil()),
                Scarce::Capacity(_) => {
                    own.or(self.capacity(network, period)).map(|load| load * (1.0 + margin))
                }
            }
        };
        let periods = (0..network.periods).filter_map(|period| Some((period, figure(period)?))).collect();
        Self { periods, ..*self }
    }

    fn edit(&self, network: &Network) -> Edit {
        match self.of {
            Scarce::Parts(item) => {
                let cell = network.opening_cell(network.items[item].stock);
                Edit::Set(vec![(cell, Some(network.plant.get(cell).number().unwrap_or(0.0) + self.most()))])
            }
            Scarce::Capacity(resource) => {
                let mut capacities: Vec<_> =
                    (0..network.periods).map(|period| self.capacity(network, period)).collect();
                self.periods.iter().for_each(|&(period, load)| capacities[period] = Some(load));
                Edit::of_periods(network.resources[resource].origin.cell("capacity"), capacities)
            }
        }
    }

    fn cause(&self, network: &Network) -> String {
        let (period, figure) = self.periods[0];
        let when = network.when(period);
        match self.of {
            Scarce::Parts(item) => {
                let noun = if network.items[item].level == 0 { "unit" } else { "part" };
                let (name, parts) = (network.item_name(item), text::counted(figure as usize, noun));
                format!("{name} is {parts} short{when}: {}.", why_parts_lack(network, item, period))
            }
            Scarce::Capacity(resource) => {
                let (name, capacity) =
                    (network.resource_name(resource), network.resources[resource].capacity[period]);
                let [short, needed, capacity] = [figure - capacity, figure, capacity].map(amount);
                let has_overtime = network.resources[resource].overtime[period].most > 0.0;
                let besides = if has_overtime { " besides its overtime" } else { "" };
                format!(
                    "{name} is short of capacity{when} by {short}: it needs {needed}{besides}, and has {capacity}."
                )
            }
        }
    }

    fn change(&self, network: &Network) -> String {
        let resource = match self.of {
            Scarce::Parts(item) => {
                return format!("{} more of {} on hand", amount(self.most()), network.item_name(item));
            }
            Scarce::Capacity(resource) => resource,
        };
        let name = network.resource_name(resource);
        if let [(period, load)] = self.periods[..] {
            return format!("{name}’s capacity at {}{}", amount(load), network.when(period));
        }
        let rises =
            self.periods.iter().map(|&(period, load)| load - network.resources[resource].capacity[period]);
        format!(
            "{name}’s capacity up to {} higher in {} periods",
            amount(rises.fold(0.0, f64::max)),
            self.periods.len()
        )
    }
}

fn why_parts_lack(network: &Network, id: ItemId, period: usize) -> String {
    let item = &network.items[id];
    let least_delay = item.runs.iter().map(|&run| network.runs[run].delay).min();
    let is_built = item.runs.iter().any(|&run| network.runs[run].stage == Stage::Assembly);
    // Material must be there when its run starts.
    let start = period.checked_sub(least_delay.filter(|_| !item.is_bought_ready()).unwrap_or(0));
    match (quickest_offer(network, id), start) {
        (offer, _) if least_delay > Some(period) && (offer.is_none() || !item.is_bought_ready()) => {
            format!("none that is started now is ready before period {}", least_delay.unwrap_or(0) + 1)
        }
        _ if is_built => "too few can be built in time".into(),
        _ if item.runs.is_empty() && !item.is_bought_ready() => {
            "it has no route, and is not bought ready".into()
        }
        (None, _) if network.sources_of(id).next().is_some() => {
            "it has no offer, and cores give too few".into()
        }
        (None, _) => "it has no offer".into(),
        (Some(line), Some(start)) if line.days > network.due_days[start] + TOLERANCE => {
            format!("its quickest offer takes {}", days_rounded_up(line.days))
        }
        _ => "its offers cannot bring enough in time".into(),
    }
}
