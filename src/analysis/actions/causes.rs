//! A shortfall with its causes, in a planner's words.

use super::{Kind, Message, Situation};
use crate::network::{Activity, Network, StockId};
use crate::plan::Shortfall;
use crate::plan::bottlenecks::{Bottlenecks, Cause};
use crate::report::shortfalls::{self, Spell};
use crate::text;
use itertools::Itertools;
use std::collections::HashSet;

const MOST_NAMED: usize = 2;

pub struct Traced {
    /// The causes at a spell's end come first, since they say why it lasts.
    pub spells: Vec<(Spell, Vec<Cause>)>,
    /// The stocks and periods that any of them waits for.
    pub scarce: HashSet<(StockId, usize)>,
}

pub fn trace(Situation { network, plan, .. }: Situation) -> Traced {
    let mut by_kind =
        Shortfall::ALL.map(|kind| Bottlenecks::new(network, plan.lots(), plan.statement(), kind));
    let with_causes = |spell: Spell| {
        let (stock, bottlenecks) = (network.items[spell.first.item].stock, &mut by_kind[spell.kind as usize]);
        let periods = (spell.first.period..=spell.last_period).rev();
        let causes = periods
            .filter_map(|period| bottlenecks.ways_to_more(stock, period).err())
            .flatten()
            .unique()
            .collect();
        (spell, causes)
    };
    let spells = shortfalls::spells(&plan.all_lacks(network)).into_iter().map(with_causes).collect();
    Traced { spells, scarce: by_kind.iter().flat_map(Bottlenecks::scarce).collect() }
}

impl Cause {
    fn in_any_period(self) -> Self {
        match self {
            Cause::Locked(activity, _) => Cause::Locked(activity, 0),
            Cause::Full(resource, _) => Cause::Full(resource, 0),
            Cause::AtMaximum(offer, _) => Cause::AtMaximum(offer, 0),
            Cause::LeadTime(offer, _) => Cause::LeadTime(offer, 0),
            Cause::UsedUp(_) | Cause::Duration(_) => self,
        }
    }

    fn in_words(self, network: &Network) -> String {
        let when = |period: usize| network.plant.period_in_words(period);
        match self {
            Cause::Locked(activity, period) => {
                format!("you have locked {} in {}", network.name(activity), when(period))
            }
            Cause::Full(resource, period) => {
                format!("{} is full in {}", network.resource_title(resource), when(period))
            }
            Cause::AtMaximum(offer, _) => {
                format!("{} is at its limit for {}", network.seller(offer), network.goods(offer))
            }
            Cause::LeadTime(offer, period) => {
                let days = text::days(network.terms[(period, offer)].least_days());
                format!("{} takes {days} from {}", network.goods(offer), network.seller(offer))
            }
            Cause::UsedUp(stock) => {
                let item = network.stocks[stock].item;
                match network.items[item].is_taken_apart {
                    true => format!("too few of {} come back", network.item_name(item)),
                    false => format!("{} runs out, and nothing supplies more", network.item_name(item)),
                }
            }
            Cause::Duration(run) => {
                format!(
                    "{} cannot be ready before {}",
                    network.name(Activity::Run(run)),
                    when(network.runs[run].delay)
                )
            }
        }
    }
}

pub fn message(situation: Situation, spell: &Spell, causes: &[Cause]) -> Message {
    let (network, item) = (situation.network, situation.network.item_name(spell.first.item));
    let (kind, state) = match spell.kind {
        Shortfall::Late => (Kind::Late, "late".into()),
        Shortfall::UnderMinimum => {
            (Kind::UnderMinimum, format!("under its minimum of {}", text::amount(spell.first.minimum)))
        }
    };
    let until = match situation.start_of(spell.last_period + 1) {
        _ if spell.is_never_delivered(network) => ", and is still owed when the calendar ends".into(),
        Some(date) if spell.last_period + 1 < network.periods => format!(", until {}", text::day(date)),
        _ => String::new(),
    };
    let named: Vec<String> = causes
        .iter()
        .unique_by(|cause| cause.in_any_period())
        .map(|cause| cause.in_words(network))
        .take(MOST_NAMED)
        .collect();
    let why = match &named[..] {
        [] if spell.first.is_priced => ". The plan pays its late cost rather than supply it sooner".into(),
        [] => ". It competes with other needs, unless a longer search ends it".into(),
        named => format!(": {}", named.join(", and ")),
    };
    let sentence = format!("{item} is {state} by {} {}{until}{why}.", spell.size(), spell.when(network));
    Message::new(kind, item, text::to_decimals(spell.most_units, 6), sentence)
        .on(situation.start_of(spell.first.period))
}
