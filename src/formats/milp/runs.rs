//! An item's runs in one period, with their batches, set-ups, loads and locks.

use super::programme::{Sum, Var};
use super::rules::Builder;
use crate::network::{Activity, FamilyId, ItemId, RecipeId, Run, RunId, Stage, TOLERANCE};
use crate::scenario::Table;

impl Builder<'_> {
    pub fn runs(&mut self, id: ItemId) {
        let network = self.network;
        let mut lots: Vec<(RecipeId, Sum)> =
            network.items[id].runs.iter().flat_map(|&run| self.run(run)).collect();
        let takes = |recipe: RecipeId| (&network.recipes[recipe].takes, network.run_of(recipe).stage);
        let are_alike = |lot: &(RecipeId, Sum)| {
            takes(lot.0) == takes(lots[0].0) && network.run_of(lot.0).batch_units == 1.0
        };
        // Where all take the same, solvers do far better with their total to branch on.
        if lots.len() > 1 && lots.iter().all(are_alike) {
            let given = network.given_name(network.items[id].origin);
            let name = given.map_or("starts".into(), |name| self.name("starts", id.index(), &[name]));
            let total = self.programme.whole(&name, self.limits.of[(self.period, id)].starts.ceil());
            let first = lots[0].0;
            self.programme.equal(
                &format!("total_{name}"),
                lots.into_iter().map(|lot| lot.1).sum::<Sum>(),
                total,
            );
            lots = vec![(first, total.into())];
        }
        for (recipe, units) in lots {
            let (flows, stage) = takes(recipe);
            for flow in flows {
                let movements = &mut self.accounts[flow.stock].movements[self.period];
                movements.taken += flow.units * units.clone();
                if stage == Stage::Assembly {
                    movements.assembled += flow.units * units.clone();
                }
            }
        }
    }

    /// Returns the units of each recipe.
    fn run(&mut self, id: RunId) -> Vec<(RecipeId, Sum)> {
        let (network, period) = (self.network, self.period);
        let run @ &Run {
            origin,
            stage,
            item,
            ref recipes,
            ref gives,
            delay,
            ref loads,
            family,
            batch_units,
            setup_cost,
            unit_cost,
            co2_kg,
            good_share,
            locks: _,
        } = &network.runs[id];
        if !network.ends_in_time(period, id) {
            return Vec::new();
        }
        let [lot_role, setup_role] = match stage {
            Stage::Teardown => ["teardown", "setup_core"],
            Stage::Scrapping => ["scrap", "setup_scrap"],
            Stage::Machining => ["run", "setup"],
            Stage::Substitution => ["substitute", "setup_substitute"],
            Stage::Assembly => ["start", "open"],
        };
        // An assembler's row may be the number of a build's too, and a long name is cut.
        let row = if origin.table == Table::Assemblers {
            origin.row + network.plant.builds.len()
        } else {
            origin.row
        };
        let own_name = self.name("", row, &network.key(Activity::Run(id)));
        let shared_lock = run.resource().and_then(|resource| network.resources[resource].lock(period));
        let wanted = (self.limits.of[(period, item)].good / good_share).max(shared_lock.unwrap_or(0.0));
        let fitting = (network.most_units_alone(period, id, TOLERANCE) / batch_units).round();
        let most = run
            .lock(period)
            .map_or(fitting.min((wanted / batch_units).ceil()), |units| (units / batch_units).round());

        let mut lots = Vec::new();
        for &recipe in recipes {
            let material = network.recipes[recipe].material.filter(|_| stage == Stage::Machining);
            let role = material.map_or(lot_role.into(), |material| format!("{lot_role}_{}", material.key()));
            let role = if batch_units == 1.0 { role } else { format!("batches_{role}") };
            lots.push((recipe, batch_units * self.programme.whole(&(role + &own_name), most)));
        }
        let units: Sum = lots.iter().map(|lot| lot.1.clone()).sum();
        self.totals.cost += unit_cost * units.clone();
        self.totals.co2 += co2_kg * units.clone();
        let has_setup = setup_cost > 0.0 || loads.iter().any(|load| load.setup > 0.0);
        let setup_name = format!("{setup_role}{own_name}");
        let setup =
            has_setup.then(|| self.switch(&setup_name, units.clone(), batch_units * most, setup_cost));
        for load in loads {
            self.loads[(period + load.offset, load.resource)] +=
                load.per_unit * units.clone() + load.setup * setup.into_iter().sum::<Sum>();
        }
        if let Some((setup, family)) = setup.zip(family) {
            self.share_set_up(&setup_name, setup, family);
        }
        if let Some(resource) = run.resource() {
            self.units[resource] += units.clone();
        }
        for flow in gives {
            for (recipe, lot) in &lots {
                let movements = &mut self.accounts[flow.stock].movements[period + delay];
                movements.give(flow.units * lot.clone(), setup, network.recipes[*recipe].material);
            }
        }
        self.lock(&format!("lock_{lot_role}{own_name}"), units, run.lock(period));
        lots
    }

    /// Moves the family's part of a run's set-up to a binary that its runs share.
    fn share_set_up(&mut self, name: &str, setup: Var, id: FamilyId) {
        let family = self.network.families[id];
        let mut change = -1.0 * setup;
        let shared = self.families[id].unwrap_or_else(|| {
            let name = self.name("family", id.index(), &[self.network.resource_name(family.resource)]);
            let shared = self.programme.binary(&name);
            change += shared;
            *self.families[id].insert(shared)
        });
        self.programme.at_most(&format!("family_of_{name}"), setup, shared);
        self.totals.cost += family.setup_cost * change.clone();
        self.loads[(self.period, family.resource)] += family.setup_time * change;
    }
}
