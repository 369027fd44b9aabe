//! The variables of runs and purchases, with their switches.

use super::{Builder, Terms};
use crate::network::{OfferId, RecipeId, RunId, SupplierId};
use crate::solver::calendar::model::{Determines, Piece, Role, Slot};
use crate::solver::lot::{Lot, Tier};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// One piece for each recipe whose material can be had.
    pub(super) fn run(&mut self, id: RunId) {
        let (network, period) = (self.network, self.period);
        let run = &network.runs[id];
        let may_overload = self.overloads && !network.items[run.item].is_taken_apart;
        let room = if may_overload { f64::INFINITY } else { network.most_units_alone(period, id, SLACK) };
        let lot = Lot::run(network, period, id, room);
        let most = run
            .lock(period)
            .unwrap_or((self.caps[(period, run.item)].good / lot.rate).ceil().min(lot.allowed.high));
        let can_be_fed = |&recipe: &RecipeId| {
            network.recipes[recipe].takes.iter().all(|flow| self.has_balance(flow.stock))
        };
        let recipes: Vec<RecipeId> = run.recipes.iter().copied().filter(can_be_fed).collect();
        self.model.is_contradictory |= lot.allowed.low > 0.0 && recipes.is_empty();
        if most < 1.0 || recipes.is_empty() {
            return;
        }
        let has_setup = lot.fixed_cost > 0.0 || run.loads.iter().any(|load| load.setup > 0.0);
        let switch = has_setup.then(|| self.binary(Role::Switch, Some(run.item), [lot.fixed_cost, 0.0]));
        let mut units = Terms::new();
        for recipe in recipes {
            let extra = self.amount(Role::Run, run.item, Range::up_to(most), [lot.cost, lot.co2]);
            let piece = Piece {
                slot: Slot::Run((period, recipe)),
                switch,
                base: 0.0,
                extra,
                fee: None,
                pack: 1.0,
                rate: lot.rate,
            };
            self.model.items[run.item.index()].pieces[period].push(piece);
            units.push((extra, 1.0));
        }
        if let Some(switch) = switch {
            self.at_most([&units[..], &[(switch, -most)]].concat(), 0.0);
        }
        for load in &run.loads {
            let terms = units.iter().map(|&(extra, _)| (extra, load.per_unit));
            self.loads[load.resource].extend(terms.chain(switch.map(|switch| (switch, load.setup))));
        }
        if run.lock(period).is_some() {
            self.row(units, lot.allowed, Determines::default());
        }
    }

    /// One piece for each price tier, of which one at most is used.
    pub(super) fn purchase(&mut self, offer: OfferId) {
        let (period, item) = (self.period, self.network.offers[offer].item);
        let lot = self.model.offers[(period, offer)].clone();
        let most_good = self.caps[(period, item)].bought;
        let is_forced = lot.allowed.low > 0.0;
        let in_time = lot.arriving_by(self.network.due_days[period] + SLACK);
        let sizes = Range { low: lot.allowed.low.max(lot.min), high: lot.allowed.high.min(in_time) };
        let enough = lot.units_for(most_good).max(sizes.low);
        let tiers = [&[Tier { from: 0.0, cost: lot.cost }], &lot.tiers[..]].concat();
        let sizes = sizes.within(Range::up_to(lot.largest_useful(most_good)));
        let mut switches = Terms::new();
        let has_switch =
            is_forced || lot.fixed_cost > 0.0 || lot.fee_of.is_some() || sizes.low > 1.0 || tiers.len() > 1;
        for (position, tier) in tiers.iter().enumerate() {
            let end = tiers.get(position + 1).map_or(f64::INFINITY, |next| next.from - 1.0);
            let Range { low, high } =
                sizes.within(Range { low: tier.from, high: end.min(enough.max(tier.from)) });
            if low > high {
                continue;
            }
            let base = if low > 1.0 || is_forced { low } else { 0.0 };
            let opening = [lot.fixed_cost + base * tier.cost, base * lot.co2];
            let switch = has_switch.then(|| self.binary(Role::Switch, Some(item), opening));
            let role = if lot.pack > 1.0 { Role::Packs } else { Role::Purchase };
            let extra = self.variable(
                role,
                Some(item),
                Range::up_to(high - base),
                [tier.cost, lot.co2],
                (self.sizes[item] / lot.pack).max(1.0),
            );
            if let Some(switch) = switch.filter(|_| high > base) {
                self.at_most(vec![(extra, 1.0), (switch, base - high)], 0.0);
            }
            let fee = lot.fee_of.map(|supplier| self.fee(supplier));
            let piece = Piece {
                slot: Slot::Purchase((period, offer)),
                switch,
                base,
                extra,
                fee,
                pack: lot.pack,
                rate: lot.rate,
            };
            self.model.items[item.index()].pieces[period].push(piece);
            switches.extend(switch.map(|switch| (switch, 1.0)));
        }
        self.model.is_contradictory |= is_forced && switches.is_empty();
        if is_forced {
            self.row(switches.clone(), Range::only(1.0), Determines::default());
        }
        match lot.fee_of.filter(|_| !switches.is_empty()).map(|supplier| self.fee(supplier)) {
            Some(fee) => self.at_most([&switches[..], &[(fee, -1.0)]].concat(), 0.0),
            None if switches.len() > 1 => self.at_most(switches, 1.0),
            None => {}
        }
    }

    fn fee(&mut self, supplier: SupplierId) -> u32 {
        self.fees[supplier].unwrap_or_else(|| {
            let fee = self.binary(Role::Fee, None, [self.network.suppliers[supplier].fee, 0.0]);
            *self.fees[supplier].insert(fee)
        })
    }
}
