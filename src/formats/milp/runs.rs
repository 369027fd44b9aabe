//! An item's runs in one period, with their set-ups, loads and locks.

use super::programme::{Sum, Var};
use super::rules::Builder;
use crate::network::{Activity, ItemId, RecipeId, Run, RunId, Stage, TOLERANCE};

impl Builder<'_> {
    pub fn runs(&mut self, id: ItemId) {
        let network = self.network;
        let mut lots: Vec<(RecipeId, Var)> =
            network.items[id].runs.iter().flat_map(|&run| self.run(run)).collect();
        let takes = |lot: &(RecipeId, Var)| &network.recipes[lot.0].takes;
        // Where all take the same, solvers do far better with their total to branch on.
        if lots.len() > 1 && lots.iter().all(|lot| takes(lot) == takes(&lots[0])) {
            let given = network.given_name(network.items[id].origin);
            let name = given.map_or("starts".into(), |name| self.name("starts", id.index(), &[name]));
            let total = self.programme.whole(&name, self.limits[(self.period, id)].starts);
            self.programme.equal(&format!("total_{name}"), lots.iter().map(|lot| lot.1).sum::<Sum>(), total);
            lots = vec![(lots[0].0, total)];
        }
        for lot in &lots {
            takes(lot).iter().for_each(|flow| self.accounts[flow.stock].take(flow.units * lot.1));
        }
    }

    /// Returns the lot of each recipe.
    fn run(&mut self, id: RunId) -> Vec<(RecipeId, Var)> {
        let (network, period) = (self.network, self.period);
        let run @ &Run {
            origin,
            stage,
            item,
            ref recipes,
            ref gives,
            ref loads,
            setup_cost,
            unit_cost,
            co2_kg,
            good_share,
            locks: _,
        } = &network.runs[id];
        let [lot_role, setup_role] = match stage {
            Stage::Teardown => ["teardown", "setup_core"],
            Stage::Machining => ["run", "setup"],
            Stage::Assembly => ["start", "open"],
        };
        let own_name = self.name("", origin.row, &network.key(Activity::Run(id)));
        let wanted = (self.limits[(period, item)].good / good_share)
            .ceil()
            .max(network.resources[run.resource()].lock(period).unwrap_or(0.0));
        let most = run.lock(period).unwrap_or(network.most_units_alone(period, id, TOLERANCE).min(wanted));

        let mut lots = Vec::new();
        for &recipe in recipes {
            let material = network.recipes[recipe].material.filter(|_| stage == Stage::Machining);
            let role = material.map_or(lot_role.into(), |material| format!("{lot_role}_{}", material.key()));
            lots.push((recipe, self.programme.whole(&(role + &own_name), most)));
        }
        let units: Sum = lots.iter().map(|lot| lot.1).sum();
        self.totals.cost += unit_cost * units.clone();
        self.totals.co2 += co2_kg * units.clone();
        let has_setup = setup_cost > 0.0 || loads.iter().any(|load| load.setup > 0.0);
        let setup = has_setup
            .then(|| self.switch(&format!("{setup_role}{own_name}"), units.clone(), most, setup_cost));
        for load in loads {
            self.loads[load.resource] +=
                load.per_unit * units.clone() + load.setup * setup.into_iter().sum::<Sum>();
            self.units[load.resource] += units.clone();
        }
        for flow in gives {
            for &(recipe, lot) in &lots {
                self.accounts[flow.stock].give(flow.units * lot, setup, network.recipes[recipe].material);
            }
        }
        self.lock(&format!("lock_{lot_role}{own_name}"), units, run.lock(period));
        lots
    }
}
