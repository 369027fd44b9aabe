//! Makes an earlier plan's lots keep the locks, terms and capacities of today's plant, whatever that leaves short.

use super::statement::Statement;
use super::{Plan, TOLERANCE};
use crate::network::{Network, OfferTerms, units_in};
use itertools::Itertools;

impl Plan {
    pub fn conform_to(&mut self, network: &Network) {
        for period in 0..network.periods {
            for offer in network.offers.ids() {
                let units = &mut self.purchases[(period, offer)];
                *units = within_terms(&network.terms[(period, offer)], *units, network.due_days[period]);
            }
            for (id, run) in network.runs.iter() {
                let [new, recycled] = self.by_material(network, period, id);
                let units = run.lock(period).unwrap_or(new + recycled);
                let batches = |units: f64| {
                    units_in((units / run.batch_units - TOLERANCE).ceil().max(0.0), run.batch_units)
                };
                let units = if network.ends_in_time(period, id) { batches(units) } else { 0.0 };
                self.set_run(network, period, id, units, batches(recycled).min(units));
            }
        }
        self.unload(network);
    }

    /// The last runs give way first.
    fn unload(&mut self, network: &Network) {
        let mut loads = Statement::new(network, self).loads;
        for (period, (id, recipe)) in (0..network.periods).cartesian_product(network.recipes.iter().rev()) {
            let run = &network.runs[recipe.run];
            for load in run.loads.iter().filter(|load| load.per_unit > 0.0 && run.lock(period).is_none()) {
                let (units, loaded) = (self.runs[(period, id)], period + load.offset);
                if units == 0.0 {
                    break;
                }
                let excess =
                    loads[(loaded, load.resource)] - network.resources[load.resource].most_load(loaded);
                if excess > TOLERANCE {
                    let batches =
                        ((units - excess / load.per_unit) / run.batch_units + TOLERANCE).floor().max(0.0);
                    let left = units_in(batches, run.batch_units);
                    run.loads.iter().for_each(|own| {
                        loads[(period + own.offset, own.resource)] -= own.per_unit * (units - left)
                    });
                    self.runs[(period, id)] = left;
                }
            }
        }
    }
}

fn within_terms(terms: &OfferTerms, units: f64, due_days: f64) -> f64 {
    if let Some(locked) = terms.locked_units {
        return locked;
    }
    let wanted =
        if units > 0.0 || terms.is_forced() { terms.in_packs(units).max(terms.least_units()) } else { 0.0 };
    match wanted.min(terms.most_units(due_days)) {
        allowed if allowed + TOLERANCE < terms.least_units() => 0.0,
        allowed => units_in((allowed / terms.pack_units).round(), terms.pack_units),
    }
}
