//! Lots that serve one need, and the other ways in which they could meet it for no more cost or CO₂.

use super::{Step, rank_of};
use crate::network::Activity;
use crate::plan::statement::Line;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF};
use crate::sorting::Sort;

/// Sets of lots grow as a power, so a group with very many is searched only in part.
const MOST_SETS: usize = 200;

pub struct Lot {
    pub activity: Activity,
    pub units: u64,
    pub good_share: f64,
    pub pack: f64,
    /// In whole packs, if it is used at all.
    pub least: f64,
    pub most: f64,
    /// Committed, or locked above zero.
    pub is_required: bool,
}

pub struct Group<'a> {
    /// In the order of their rows.
    pub lots: Vec<Lot>,
    /// The good units that the next stage takes.
    pub need: f64,
    /// For units above zero.
    pub line: &'a dyn Fn(Activity, f64) -> Line,
}

impl Group<'_> {
    /// The preferred sizes, if they are not the present ones.
    pub fn preferred(&self) -> Option<Step> {
        let present: Vec<u64> = self.lots.iter().map(|lot| lot.units).collect();
        let total = self.total(&present);
        let is_as_good = |sizes: &Vec<u64>| {
            let other = self.total(sizes);
            other.cost <= total.cost * (1.0 + SUM_ROUND_OFF) && other.co2 <= total.co2 * (1.0 + SUM_ROUND_OFF)
        };
        // More than is needed may be bought to reach a price break.
        let amounts = [self.need, total.good];
        let others = (self.sets(&present).into_iter())
            .flat_map(|set| amounts.map(|amount| self.filled(&set, amount)))
            .flatten();
        let best = others.filter(is_as_good).min_by_key(|sizes| rank_of(sizes.clone()))?;
        (rank_of(best.clone()) < rank_of(present))
            .then(|| self.lots.iter().map(|lot| lot.activity).zip(best).collect())
    }

    fn total(&self, sizes: &[u64]) -> Line {
        let used = self.lots.iter().zip(sizes).filter(|(_, units)| **units > 0);
        Line::total(&used.map(|(lot, &units)| (self.line)(lot.activity, units as f64)).collect::<Vec<_>>())
    }

    /// Of lots to use, by position: the present ones, and then others from the smallest set up.
    fn sets(&self, present: &[u64]) -> Vec<Vec<usize>> {
        let positions = 0..self.lots.len();
        let used: Vec<usize> = positions.clone().filter(|&at| present[at] > 0).collect();
        let is_free = |&at: &usize| !self.lots[at].is_required && self.lots[at].least <= self.lots[at].most;
        let free: Vec<usize> = positions.clone().filter(is_free).collect();
        let required: Vec<usize> = positions.filter(|&at| self.lots[at].is_required).collect();
        let mut sets = vec![required.clone()];
        let mut next = 0;
        while sets.len() < MOST_SETS && sets.get(next).is_some_and(|set| set.len() < used.len()) {
            let set = sets[next].clone();
            let last = set[required.len()..].last().copied();
            sets.extend(free.iter().filter(|&&at| Some(at) > last).map(|&at| [&set[..], &[at]].concat()));
            next += 1;
        }
        sets.push(used);
        sets
    }

    /// Each lot of the set at its least, and the rest of `amount` from those that waste the fewest units.
    fn filled(&self, set: &[usize], amount: f64) -> Option<Vec<u64>> {
        let mut set = set.to_vec();
        set.sort_with(|&a, &b| self.lots[b].good_share.total_cmp(&self.lots[a].good_share).then(a.cmp(&b)));
        let mut lacking =
            amount - set.iter().map(|&at| self.lots[at].good_share * self.lots[at].least).sum::<f64>();
        let mut sizes = vec![0; self.lots.len()];
        for at in set {
            let Lot { good_share, pack, least, most, .. } = self.lots[at];
            let more = (pack * ((lacking - SLACK) / good_share / pack).ceil()).min(most - least).max(0.0);
            sizes[at] = (least + more) as u64;
            lacking -= good_share * more;
        }
        (lacking <= SLACK).then_some(sizes)
    }
}
