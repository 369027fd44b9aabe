//! Moves units to the latest period in which they cost no more, against the flow.

use super::{Surplus, may_change};
use crate::network::{Flow, Network, OfferId, RecipeId, units_in};
use crate::plan::statement::Purchase;
use crate::plan::{CheckedPlan, Plan, Room, TOLERANCE};
use crate::scenario::Material;
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq)]
pub enum Deferred {
    AllLots,
    Purchases,
}

struct Deferring<'a> {
    network: &'a Network,
    plan: Plan,
    surplus: Surplus,
    /// With no more overtime.
    room: Room,
    lead_time: f64,
}

impl CheckedPlan {
    /// Runs that move may change the recycled share, so it must be checked again.
    pub fn deferred(&self, network: &Network, lots: Deferred) -> Plan {
        let loads = &self.statement().loads;
        let mut deferring = Deferring {
            network,
            plan: self.lots().clone(),
            surplus: Surplus::of(network, self),
            room: Room::of(network, |period, id| {
                (network.resources[id].capacity[period] - loads[(period, id)]).max(0.0)
            }),
            lead_time: self.objectives().lead_time,
        };
        // The last lots first, since they make room for those before them.
        let moves = (0..network.periods)
            .rev()
            .flat_map(|from| (from + 1..network.periods).rev().map(move |to| [from, to]));
        for item in network.along_the_flow().into_iter().rev().map(|item| &network.items[item]) {
            let runs = item.runs.iter().filter(|_| lots == Deferred::AllLots);
            for (&recipe, periods) in
                runs.flat_map(|&run| &network.runs[run].recipes).cartesian_product(moves.clone())
            {
                deferring.move_run(recipe, periods);
            }
            for (&offer, periods) in item.offers.iter().cartesian_product(moves.clone()) {
                deferring.move_purchase(offer, periods);
            }
        }
        deferring.plan
    }
}

impl Deferring<'_> {
    fn move_run(&mut self, recipe: RecipeId, [from, to]: [usize; 2]) {
        let (network, id) = (self.network, self.network.recipes[recipe].run);
        let (run, takes) = (&network.runs[id], &network.recipes[recipe].takes);
        let holding = |flows: &[Flow]| -> f64 {
            flows.iter().map(|flow| flow.units * network.stocks[flow.stock].holding_cost).sum()
        };
        if self.plan.runs[(from, recipe)] == 0.0
            || !network.ends_in_time(to, id)
            || ![from, to].iter().all(|&period| may_change(network, period, run))
            || holding(takes) > holding(&run.gives)
        {
            return;
        }
        let batches_of = |units: f64| (units / run.batch_units).round();
        let [early, late] = [from, to].map(|period| batches_of(self.plan.run_units(network, period, id)));
        let between = from + run.delay..to + run.delay;
        let batches = (self.surplus.needless_units(&run.gives, between.clone()) / run.batch_units)
            .floor()
            .min(batches_of(self.plan.runs[(from, recipe)]))
            .min(self.room.fitting(run, to, late) - late);
        let adds_a_setup = late == 0.0 && (batches < early || run.family.is_some());
        if batches <= 0.0 || adds_a_setup && run.setup_cost > 0.0 {
            return;
        }
        // A family's set-up may stay behind, so the time that it takes there is not free again.
        if run.family.is_none() {
            self.room.resize(run, from, early, early - batches);
        }
        self.room.resize(run, to, late, late + batches);
        for (period, change) in [(from, -batches), (to, batches)] {
            let units = &mut self.plan.runs[(period, recipe)];
            *units = units_in(batches_of(*units) + change, run.batch_units);
        }
        self.surplus.add(&run.gives, between, -batches * run.batch_units);
        self.surplus.add(takes, from..to, batches * run.batch_units);
    }

    fn move_purchase(&mut self, id: OfferId, [from, to]: [usize; 2]) {
        let (network, offer) = (self.network, &self.network.offers[id]);
        let [early, late] = [from, to].map(|period| self.plan.purchases[(period, id)]);
        let [terms, later_terms] = [from, to].map(|period| &network.terms[(period, id)]);
        let is_tied_to_its_period = terms.locked_units.or(later_terms.locked_units).is_some()
            || offer
                .fee_of
                .is_some_and(|supplier| late == 0.0 || network.suppliers[supplier].min_order_value > 0.0)
            || offer.material == Material::Recycled && network.min_recycled_share > 0.0;
        if early == 0.0 || is_tied_to_its_period {
            return;
        }
        let (gives, pack) = ([Flow { stock: offer.into, units: terms.good_share }], terms.pack_units);
        let room = later_terms.most_units(network.due_days[to].min(self.lead_time)) - late;
        let most = self.surplus.needless_units(&gives, from..to).min(room + TOLERANCE * pack.min(1.0));
        let packs_of = |units: f64| (units / pack).round();
        let packs = match most >= early && !terms.is_forced() {
            true => packs_of(early),
            false => (most / pack).floor().min(packs_of(early) - packs_of(terms.least_units())),
        };
        let moved = [packs_of(early) - packs, packs_of(late) + packs].map(|packs| units_in(packs, pack));
        let cost = |sizes: [f64; 2]| -> f64 {
            let lots = [from, to].into_iter().zip(sizes).filter(|lot| lot.1 > 0.0);
            lots.map(|(period, units)| Purchase::purchase(network, period, id, units).cost).sum()
        };
        if packs > 0.0
            && moved[1] >= later_terms.min_units
            && cost(moved) <= cost([early, late]) * (1.0 + 4.0 * f64::EPSILON)
        {
            [self.plan.purchases[(from, id)], self.plan.purchases[(to, id)]] = moved;
            self.surplus.add(&gives, from..to, -packs * pack);
        }
    }
}
