//! What is late or under its minimum, in a planner's words.

use super::sheets::{Entry, Sheet};
use crate::network::Network;
use crate::plan::{CheckedPlan, Lack, Shortfall, Shortfalls};
use crate::sorting::Sort;
use crate::text;
use itertools::Itertools;

const MOST_NAMED: usize = 3;
/// A figure this near to its bound shows the same.
const SHOWN_ALIKE: f64 = 0.005;

/// Periods in a row in which one item falls short in one way.
pub struct Spell {
    pub kind: Shortfall,
    pub first: Lack,
    pub last_period: usize,
    pub most_units: f64,
}

/// What is late comes first, and within each kind the earliest.
pub fn spells(lacks: &[Lack]) -> Vec<Spell> {
    let mut spells = Vec::new();
    for kind in Shortfall::ALL {
        let own: Vec<Lack> = lacks.iter().copied().filter(|lack| lack.units(kind) > 0.0).collect();
        spells.extend(own.chunk_by(|a, b| a.item == b.item && a.period + 1 == b.period).map(|run| Spell {
            kind,
            first: run[0],
            last_period: run[run.len() - 1].period,
            most_units: run.iter().map(|lack| lack.units(kind)).fold(0.0, f64::max),
        }));
    }
    spells.sort_on(|spell| (spell.kind as usize, spell.first.period));
    spells
}

impl Spell {
    /// "in week 3", or "in weeks 1 to 3".
    pub fn when(&self, network: &Network) -> String {
        let (noun, first, last) = (network.plant.period_noun(), self.first.period + 1, self.last_period + 1);
        if first == last { format!("in {noun} {first}") } else { format!("in {noun}s {first} to {last}") }
    }

    /// "up to 4", or "4" for one period.
    pub fn size(&self) -> String {
        let prefix = if self.first.period == self.last_period { "" } else { "up to " };
        format!("{prefix}{}", text::amount(self.most_units))
    }

    /// Whether units are still owed when the calendar ends.
    pub fn is_never_delivered(&self, network: &Network) -> bool {
        self.kind == Shortfall::Late && self.last_period + 1 == network.periods
    }
}

/// "Pump late, 5 items under minimum". Nothing if the plan falls short of nothing.
pub fn headline(network: &Network, plan: &CheckedPlan) -> Option<String> {
    let lacks = Some(plan.lacks(network)).filter(|lacks| !lacks.is_empty())?;
    let clause = |kind: Shortfall| {
        let items: Vec<_> =
            lacks.iter().filter(|lack| lack.units(kind) > 0.0).map(|lack| lack.item).dedup().collect();
        match items[..] {
            [] => None,
            [item] => Some(format!("{} {}", network.item_name(item), kind.title().to_lowercase())),
            _ => Some(format!("{} items {}", items.len(), kind.title().to_lowercase())),
        }
    };
    Some(Shortfall::ALL.into_iter().filter_map(clause).join(", "))
}

/// For each kind of shortfall that the plan has, its title, a colon and two sentences. `least` are the bounds.
pub fn in_words(network: &Network, plan: &CheckedPlan, least: Shortfalls) -> Vec<String> {
    let spells = spells(&plan.lacks(network));
    let sentence = |kind: Shortfall| {
        let own: Vec<&Spell> = spells.iter().filter(|spell| spell.kind == kind).collect();
        let words = |spell: &&Spell| {
            let end = if spell.is_never_delivered(network) { " (still owed at the end)" } else { "" };
            format!(
                "{} by {} {}{end}",
                network.item_name(spell.first.item),
                spell.size(),
                spell.when(network)
            )
        };
        let more = (own.len() > MOST_NAMED).then(|| format!("and {} more", own.len() - MOST_NAMED));
        let named: Vec<String> = own.iter().take(MOST_NAMED).map(words).chain(more).collect();
        (!own.is_empty())
            .then(|| format!("{}: {}. {}", kind.title(), named.join("; "), certainty(plan, least, kind)))
    };
    Shortfall::ALL.into_iter().filter_map(sentence).collect()
}

/// Whether another plan could fall less short.
fn certainty(plan: &CheckedPlan, least: Shortfalls, kind: Shortfall) -> String {
    let (found, least) = (plan.shortfalls()[kind], least[kind]);
    let unless_later = if kind == Shortfall::UnderMinimum && plan.shortfalls().late > 0.0 {
        " without being later"
    } else {
        ""
    };
    match (found - least) / found {
        _ if found == 0.0 => "The late cost of that is in the plan’s cost.".into(),
        _ if found - least <= SHOWN_ALIKE.min(1e-3 * found) => format!("No plan does better{unless_later}."),
        0.99.. => "A better plan is not ruled out.".into(),
        share => format!("No plan can cut that by more than {}%{unless_later}.", (100.0 * share).ceil()),
    }
}

/// Such as "late −3", for each figure that differs by as much as is shown of it.
pub fn changes(before: Shortfalls, after: Shortfalls) -> impl Iterator<Item = String> {
    Shortfall::ALL.into_iter().filter_map(move |kind| {
        let change = after[kind] - before[kind];
        let sign = if change < 0.0 { "−" } else { "+" };
        (change.abs() >= SHOWN_ALIKE)
            .then(|| format!("{} {sign}{}", kind.title().to_lowercase(), text::trimmed(change.abs(), 2)))
    })
}

/// What a bound on the aim holds among, to follow "of the best".
pub fn among(plan: &CheckedPlan) -> &'static str {
    if plan.shortfalls().are_none() { "" } else { " with these shortfalls" }
}

/// With a row for each item and period.
pub fn sheet(network: &Network, plan: &CheckedPlan) -> Sheet {
    let units = |units: f64| if units > 0.0 { Entry::amount(units) } else { Entry::Empty };
    let mut lacks = plan.lacks(network);
    lacks.sort_on(|lack| (lack.owed == 0.0, lack.period));
    let rows = lacks.iter().map(|lack| {
        let names = [network.item_name(lack.item), &network.plant.period_name(lack.period)];
        super::sheets::row(&names, [lack.owed, lack.under, lack.minimum].map(units))
    });
    Sheet::new("Late or under minimum", &["Item", "Period", "Owed", "Under minimum by", "Minimum"], rows)
}
