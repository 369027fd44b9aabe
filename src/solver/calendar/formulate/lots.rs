//! The variables of runs and purchases, with their switches.

use super::{Builder, Terms};
use crate::network::by_stage::RunTerms;
use crate::solver::calendar::model::{Determines, NO_ITEM, Piece, Place, Role};
use crate::solver::lot::{Load, Lot, Tier};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// A run of no more than `most` units, with a piece for each of `places`. Returns its load.
    pub(super) fn run(
        &mut self,
        (item, role): (usize, Role),
        terms: &RunTerms,
        most: f64,
        places: &[Place],
    ) -> Terms {
        let capacity = if self.overloads && role != Role::Teardown { f64::INFINITY } else { terms.capacity };
        let lot = Lot::run(0, &RunTerms { capacity, ..*terms }, Some(0));
        let (most, load) =
            (terms.locked_units.unwrap_or(most.min(lot.allowed.high)), lot.load.unwrap_or_default());
        self.model.is_contradictory |= lot.allowed.low > 0.0 && places.is_empty();
        if most < 1.0 || places.is_empty() {
            return Terms::new();
        }
        let has_setup = lot.fixed_cost > 0.0 || load.setup > 0.0;
        let switch = has_setup
            .then(|| self.variable(Role::Switch, item as u32, Range::up_to(1.0), [lot.fixed_cost, 0.0], 1.0));
        let mut units = Terms::new();
        for &place in places {
            let extra =
                self.variable(role, item as u32, Range::up_to(most), [lot.cost, lot.co2], self.sizes[item]);
            self.model.items[item].pieces[self.period].push(Piece {
                place,
                switch,
                base: 0.0,
                extra,
                fee: None,
                pack: 1.0,
                rate: lot.rate,
            });
            units.push((extra, 1.0));
        }
        switch.into_iter().for_each(|switch| self.at_most([&units[..], &[(switch, -most)]].concat(), 0.0));
        if terms.locked_units.is_some() {
            self.row(units.clone(), lot.allowed, Determines::default());
        }
        let Load { per_unit, setup, .. } = load;
        units
            .into_iter()
            .map(|(extra, _)| (extra, per_unit))
            .chain(switch.map(|switch| (switch, setup)))
            .collect()
    }

    /// One piece for each price tier, of which one at most is used.
    pub(super) fn purchase(&mut self, item: usize, row: usize, most_good: f64) -> Terms {
        let (index, due) =
            (self.period * self.network.plant.offers.len() + row, self.network.due_days(self.period) + SLACK);
        let lot = self.model.offers[index].clone();
        let is_excused = self.network.plant.has_calendar()
            && self.network.offer_terms[index].locked_units.is_none()
            && lot.days(lot.min) > due;
        let is_forced = lot.allowed.low > 0.0 && !is_excused;
        self.model.offers[index].allowed.low = if is_forced { lot.allowed.low } else { 0.0 };
        let sizes =
            Range { low: lot.allowed.low.max(lot.min), high: lot.allowed.high.min(lot.arriving_by(due)) };
        let (enough, tiers) = (
            lot.units_for(most_good).max(sizes.low),
            [&[Tier { from: 0.0, cost: lot.cost }], &lot.tiers[..]].concat(),
        );
        let sizes = sizes.within(Range::up_to(lot.largest_useful(most_good)));
        let (mut good, mut switches) = (Terms::new(), Terms::new());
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
            let switch =
                has_switch.then(|| self.variable(Role::Switch, item as u32, Range::up_to(1.0), opening, 1.0));
            let role = if lot.pack > 1.0 { Role::Packs } else { Role::Purchase };
            let extra = self.variable(
                role,
                item as u32,
                Range::up_to(high - base),
                [tier.cost, lot.co2],
                (self.sizes[item] / lot.pack).max(1.0),
            );
            switch
                .filter(|_| high > base)
                .into_iter()
                .for_each(|switch| self.at_most(vec![(extra, 1.0), (switch, base - high)], 0.0));
            let fee = lot.fee_of.map(|supplier| self.fee(supplier));
            let piece = Piece {
                place: Place::Purchase(index),
                switch,
                base,
                extra,
                fee,
                pack: lot.pack,
                rate: lot.rate,
            };
            self.model.items[item].pieces[self.period].push(piece);
            good.extend(piece.good(1.0));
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
        good
    }

    fn fee(&mut self, supplier: usize) -> u32 {
        self.fees[supplier].unwrap_or_else(|| {
            let fee = self.variable(
                Role::Fee,
                NO_ITEM,
                Range::up_to(1.0),
                [self.network.plant.suppliers[supplier].order_cost(), 0.0],
                1.0,
            );
            *self.fees[supplier].insert(fee)
        })
    }
}
