//! Cuts lots down to what demand, later runs and minimum stocks need.

use super::{Surplus, may_change};
use crate::network::{Flow, Network, OfferId, RunId, units_in};
use crate::plan::{CheckedPlan, Plan};
use crate::sorting::Sorted;
use itertools::Itertools;

struct Trimming<'a> {
    network: &'a Network,
    plan: Plan,
    surplus: Surplus,
}

impl CheckedPlan {
    /// It may break a recycled share or a minimum order value, and so must be checked again.
    pub fn without_surplus(&self, network: &Network) -> Plan {
        let mut trimming =
            Trimming { network, plan: self.lots().clone(), surplus: Surplus::of(network, self) };
        for item in network.along_the_flow().into_iter().rev().map(|item| &network.items[item]) {
            for (period, &run) in (0..network.periods).rev().cartesian_product(&item.runs) {
                trimming.cut_run(period, run);
            }
            let price = |lot: &(usize, OfferId)| network.terms[*lot].unit_cost;
            let purchases = (0..network.periods).rev().cartesian_product(item.offers.iter().copied());
            purchases
                .sorted_with(|a, b| price(b).total_cmp(&price(a)))
                .for_each(|lot| trimming.cut_purchase(lot));
        }
        trimming.plan
    }
}

impl Trimming<'_> {
    fn cut_run(&mut self, period: usize, id: RunId) {
        let (network, run) = (self.network, &self.network.runs[id]);
        for &recipe in run.recipes.iter().filter(|_| may_change(network, period, run)) {
            let (units, from_its_end) =
                (self.plan.runs[(period, recipe)], period + run.delay..network.periods);
            let needless = self.surplus.needless_units(&run.gives, from_its_end.clone());
            let batches = (units / run.batch_units).round() - (needless / run.batch_units).floor();
            let left = units_in(batches.max(0.0), run.batch_units);
            self.plan.runs[(period, recipe)] = left;
            self.surplus.add(&run.gives, from_its_end, left - units);
            self.surplus.add(&network.recipes[recipe].takes, period..network.periods, units - left);
        }
    }

    fn cut_purchase(&mut self, lot @ (period, offer): (usize, OfferId)) {
        let (network, terms, units) = (self.network, &self.network.terms[lot], self.plan.purchases[lot]);
        if units == 0.0 || terms.locked_units.is_some() {
            return;
        }
        let gives = [Flow { stock: network.offers[offer].into, units: terms.good_share }];
        let needed = units - self.surplus.needless_units(&gives, period..network.periods);
        let packs = (needed / terms.pack_units).ceil().max((terms.least_units() / terms.pack_units).round());
        let left = if needed > 0.0 || terms.is_forced() { units_in(packs, terms.pack_units) } else { 0.0 };
        self.plan.purchases[lot] = left;
        self.surplus.add(&gives, period..network.periods, left - units);
    }
}
