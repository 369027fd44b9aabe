//! The variables of runs and purchases, with their switches.

use super::{Builder, Terms};
use crate::network::{FamilyId, OfferId, RecipeId, RunId, SupplierId};
use crate::solver::calendar::model::{Determines, Piece, Role, Slot};
use crate::solver::lot::{Lot, Tier};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// One piece for each recipe whose material can be had.
    pub(super) fn run(&mut self, id: RunId) {
        let (network, period) = (self.network, self.period);
        let run = &network.runs[id];
        let (is_taken_apart, end) = (network.items[run.item].is_taken_apart, period + run.delay);
        if !network.ends_in_time(period, id) {
            return;
        }
        let may_overload = self.model.scope.overloads && !is_taken_apart;
        let room = if may_overload { f64::INFINITY } else { network.most_units_alone(period, id, SLACK) };
        let lot = Lot::run(network, period, id, room);
        let useful = match is_taken_apart {
            true => ((self.caps.of[(period, run.item)].good + SLACK) / lot.pack).floor(),
            false => lot.units_for(self.caps.of[(end, run.item)].good),
        };
        let most = useful.clamp(lot.allowed.low, lot.allowed.high);
        let can_be_fed = |&recipe: &RecipeId| {
            network.recipes[recipe].takes.iter().all(|flow| self.has_balance(flow.stock))
        };
        let recipes: Vec<RecipeId> = run.recipes.iter().copied().filter(can_be_fed).collect();
        self.model.is_contradictory |= lot.allowed.low > 0.0 && recipes.is_empty();
        if most < 1.0 || recipes.is_empty() {
            return;
        }
        let has_setup = lot.fixed_cost > 0.0 || run.loads.iter().any(|load| load.setup > 0.0);
        let family = run.family.filter(|_| has_setup).map(|id| (self.family(id), network.families[id]));
        let own_cost = lot.fixed_cost - family.map_or(0.0, |family| family.1.setup_cost);
        let switch = has_setup.then(|| self.binary(Role::Switch, Some(run.item), [own_cost, 0.0]));
        let mut units = Terms::new();
        for recipe in recipes {
            let extra = self.packs(Role::Run, run.item, most, [lot.cost, lot.co2], lot.pack);
            let piece = Piece {
                slot: Slot::Run((period, recipe)),
                switch,
                base: 0.0,
                extra,
                fee: family.map(|family| family.0),
                pack: lot.pack,
                rate: lot.rate,
            };
            self.model.items[run.item.index()].pieces[period].push(piece);
            units.push((extra, 1.0));
        }
        if let Some(switch) = switch {
            self.at_most([&units[..], &[(switch, -most)]].concat(), 0.0);
        }
        if let Some((switch, (shared, _))) = switch.zip(family) {
            self.at_most(vec![(switch, 1.0), (shared, -1.0)], 0.0);
        }
        for (position, load) in run.loads.iter().enumerate() {
            let own_time =
                load.setup - family.filter(|_| position == 0).map_or(0.0, |family| family.1.setup_time);
            let terms = units.iter().map(|&(extra, _)| (extra, lot.pack * load.per_unit));
            let terms = terms.chain(switch.map(|switch| (switch, own_time)));
            self.loads[(period + load.offset, load.resource)].extend(terms);
        }
        if run.lock(period).is_some() {
            self.row(units, lot.allowed, Determines::default());
        }
    }

    /// One piece for each price tier, of which one at most is used.
    pub(super) fn purchase(&mut self, offer: OfferId) {
        let (period, item) = (self.period, self.network.offers[offer].item);
        let lot = self.model.offers[(period, offer)].clone();
        let worth_buying = self.caps.worth_buying(period, offer) / lot.pack * lot.rate;
        let most_good = self.caps.of[(period, item)].bought.max(worth_buying);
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
            let extra = self.packs(Role::Purchase, item, high - base, [tier.cost, lot.co2], lot.pack);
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
            if let Some(supplier) = lot.fee_of {
                self.order_values[supplier].extend(piece.times(tier.cost));
            }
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

    fn family(&mut self, id: FamilyId) -> u32 {
        self.families[id].unwrap_or_else(|| {
            let family = self.network.families[id];
            let switch = self.binary(Role::Fee, None, [family.setup_cost, 0.0]);
            self.loads[(self.period, family.resource)].push((switch, family.setup_time));
            *self.families[id].insert(switch)
        })
    }

    fn fee(&mut self, supplier: SupplierId) -> u32 {
        self.fees[supplier].unwrap_or_else(|| {
            let fee = self.binary(Role::Fee, None, [self.network.suppliers[supplier].fee, 0.0]);
            *self.fees[supplier].insert(fee)
        })
    }
}
