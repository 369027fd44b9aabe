//! An earlier plan on the rows and periods of the present plant, and what a drag or an edit has changed.

use super::state::Shown;
use crate::fuzzy::{Goal, Objectives};
use crate::network::{Activity, Network, Stage};
use crate::plan::purchase_orders::placed_now;
use crate::plan::{Plan, Shortfalls};
use crate::report::sheets::{Entry, Layout, Sheet};
use crate::report::shortfalls;
use crate::sorting::Sort;
use crate::text;
use std::collections::{HashMap, HashSet};

pub struct LotChange<'a> {
    /// The plant that has the lot's row: the earlier one if the row is gone.
    network: &'a Network,
    activity: Activity,
    period: usize,
    from: f64,
    to: f64,
}

impl LotChange<'_> {
    fn lot(&self) -> String {
        match self.activity {
            Activity::Purchase(offer) if Layout::of(self.network) == Layout::ByPeriod => {
                format!("Buy {} from {}", self.network.goods_with_material(offer), self.network.seller(offer))
            }
            activity => self.network.instruction(activity),
        }
    }
}

/// Such as "cost +$1,200", for each shortfall and objective that differs by as much as is shown of it.
pub fn differences((objectives, short): (&Objectives, Shortfalls), now: &Shown) -> Vec<String> {
    let difference = |goal: Goal| {
        let (from, to) = (objectives[goal], now.plan.objectives()[goal]);
        let amount = |value: f64| text::objective(goal, value, now.network.currency());
        let sign = if to < from { "−" } else { "+" };
        (amount(from) != amount(to)).then(|| format!("{} {sign}{}", goal.noun(), amount((to - from).abs())))
    };
    shortfalls::changes(short, now.plan.shortfalls())
        .chain(Goal::ALL.into_iter().filter_map(difference))
        .collect()
}

/// Each activity with the one that it was, if any. It goes by its names, or by its place if it has been renamed.
fn counterparts(before: &Network, now: &Network) -> Vec<(Activity, Activity)> {
    if std::ptr::eq(before, now) {
        return now.activities().map(|activity| (activity, activity)).collect();
    }
    let of_stage = |stage: Option<Stage>| {
        let [earlier, present] = [before, now].map(|network| {
            network.activities().filter(|&activity| network.stage(activity) == stage).collect::<Vec<_>>()
        });
        let named: HashMap<_, _> = earlier.iter().map(|&activity| (before.key(activity), activity)).collect();
        let by_name = present.iter().map(|&activity| named.get(&now.key(activity)).copied());
        let is_in_step = earlier.len() == present.len()
            && by_name.clone().zip(&earlier).all(|(was, at)| was.is_none_or(|was| was == *at));
        let pairs = by_name
            .enumerate()
            .filter_map(|(at, was)| Some((present[at], if is_in_step { earlier[at] } else { was? })));
        pairs.collect::<Vec<_>>()
    };
    [None].into_iter().chain(Stage::ALL.map(Some)).flat_map(of_stage).collect()
}

/// The plan `before` for `network`, whose work has `closed_periods`. It need not be valid there. Purchases that
/// a roll has turned into open orders are left out. Nothing if only one of the two counts in periods.
pub fn carried_over(before: &Shown, network: &Network, closed_periods: usize) -> Option<Plan> {
    (before.network.period_number(0) == network.period_number(0)).then_some(())?;
    let (mut lots, shift) =
        (before.plan.lots().clone(), closed_periods as isize - before.closed_periods as isize);
    // As at each move of a drag.
    if std::ptr::eq(&*before.network, network) {
        return Some(lots);
    }
    let is_placed_now = placed_now(&before.network, before.plan.statement());
    for line in before.plan.statement().purchases.iter().filter(|line| shift > 0 && is_placed_now(line)) {
        lots.purchases[(line.period, line.id)] = 0.0;
    }
    let (mut plan, counterparts) = (Plan::empty(network), counterparts(&before.network, network));
    for period in 0..network.periods {
        let Some(then) = period.checked_add_signed(shift).filter(|&then| then < before.network.periods)
        else {
            continue;
        };
        for &pair in &counterparts {
            match pair {
                (Activity::Purchase(offer), Activity::Purchase(was)) => {
                    plan.purchases[(period, offer)] = lots.purchases[(then, was)]
                }
                (Activity::Run(run), Activity::Run(was)) => {
                    let [new, recycled] = lots.by_material(&before.network, then, was);
                    plan.set_run(network, period, run, new + recycled, recycled);
                }
                _ => {}
            }
        }
    }
    Some(plan)
}

/// The earliest first, and then the largest. One order's go stage by stage. Nothing if the two cannot be compared.
pub fn lots<'a>(before: &'a Shown, now: &'a Shown) -> Option<Vec<LotChange<'a>>> {
    let (network, mut changes) = (&*now.network, Vec::new());
    let earlier = carried_over(before, network, now.closed_periods)?;
    for (period, activity) in
        (0..network.periods).flat_map(|period| network.activities().map(move |activity| (period, activity)))
    {
        let [from, to] = [&earlier, now.plan.lots()].map(|plan| plan.units(network, period, activity));
        changes.extend((from != to).then_some(LotChange { network, activity, period, from, to }));
    }
    if before.closed_periods == now.closed_periods && !std::ptr::eq(&*before.network, network) {
        let kept: HashSet<Activity> =
            counterparts(&before.network, network).into_iter().map(|pair| pair.1).collect();
        for line in
            before.plan.statement().lots(&before.network).iter().filter(|line| !kept.contains(&line.id))
        {
            changes.push(LotChange {
                network: &before.network,
                activity: line.id,
                period: line.period,
                from: line.units,
                to: 0.0,
            });
        }
    }
    let is_by_stage = Layout::of(network) == Layout::OneOrder;
    let group =
        |change: &LotChange| (change.period, change.network.stage(change.activity).filter(|_| is_by_stage));
    let size = |change: &LotChange| (change.to - change.from).abs();
    changes.sort_with(|a, b| group(a).cmp(&group(b)).then(size(b).total_cmp(&size(a))));
    Some(changes)
}

/// Nothing if no lot has changed.
pub fn as_a_sheet(before: Option<&Shown>, now: &Shown) -> Option<Sheet> {
    let first_column = usize::from(Layout::of(&now.network) == Layout::OneOrder);
    let row = |change: LotChange| {
        let names = [change.network.plant.period_name(change.period), change.lot()].map(Entry::Text);
        let units = [
            Entry::units(change.from),
            Entry::units(change.to),
            Entry::units(change.to - change.from).with_sign(),
        ];
        [&names[first_column..], &units].concat()
    };
    let changes = lots(before?, now).filter(|changes| !changes.is_empty())?;
    let header = &["Period", "Lot", "Before", "Now", "Change"][first_column..];
    Some(Sheet::new("Since the plan before", header, changes.into_iter().map(row)))
}
