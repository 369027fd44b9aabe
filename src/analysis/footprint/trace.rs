//! Follows a plan's CO₂ and cost along the network's flows. Each stock has one average over the whole plan.

use super::burden::{Burden, Source};
use super::costs;
use super::units::{self, Unit};
use crate::network::{Flow, ItemId, Network, Per, RecipeId, Run, Stage, Stock, StockId, TOLERANCE};
use crate::plan::CheckedPlan;
use crate::scenario::Material;

/// The share of a unit that is recycled or recovered.
#[derive(Clone, Copy, Default)]
pub struct Reuse {
    pub by_weight: f64,
    pub by_pieces: f64,
}

impl Reuse {
    fn of(material: Material) -> Self {
        let share = f64::from(material == Material::Recycled);
        Self { by_weight: share, by_pieces: share }
    }
}

/// All that enters a stock.
#[derive(Clone, Copy, Default)]
pub struct Intake {
    /// Good ones.
    pub units: f64,
    burden: Burden,
    /// Summed over the units.
    reuse: Reuse,
}

impl Intake {
    fn add(&mut self, units: f64, burden: Burden, reuse: Reuse) {
        self.units += units;
        self.burden += burden;
        self.reuse.by_weight += units * reuse.by_weight;
        self.reuse.by_pieces += units * reuse.by_pieces;
    }

    fn share_of_a_unit(&self) -> f64 {
        if self.units > 0.0 { 1.0 / self.units } else { 0.0 }
    }

    pub fn average(&self) -> Burden {
        self.burden * self.share_of_a_unit()
    }

    pub fn average_reuse(&self) -> Reuse {
        let (Reuse { by_weight, by_pieces }, share) = (self.reuse, self.share_of_a_unit());
        Reuse { by_weight: by_weight * share, by_pieces: by_pieces * share }
    }
}

pub struct Trace<'a> {
    pub network: &'a Network,
    pub plan: &'a CheckedPlan,
    pub units: Per<ItemId, Unit>,
    pub intakes: Per<StockId, Intake>,
    /// By all that is on hand, on order or in progress.
    pub brought_in: Burden,
    pub scrapped: Burden,
    /// What scrapping costs, less what it fetches.
    pub scrap_fees: f64,
}

impl<'a> Trace<'a> {
    pub fn of(network: &'a Network, plan: &'a CheckedPlan) -> Self {
        let mut trace = Self {
            network,
            plan,
            units: units::of_all_items(network),
            intakes: network.stocks.map(|_| Intake::default()),
            brought_in: Burden::default(),
            scrapped: Burden::default(),
            scrap_fees: 0.0,
        };
        trace.bring_in();
        trace.buy();
        let costs = costs::of_runs(network, plan.statement());
        for &run in network.along_the_flow().into_iter().flat_map(|item| &network.items[item].runs) {
            let all_starts: f64 = network.runs[run].recipes.iter().map(|&recipe| trace.starts(recipe)).sum();
            for &recipe in &network.runs[run].recipes {
                if trace.starts(recipe) > 0.0 {
                    trace.run(recipe, costs[run] * trace.starts(recipe) / all_starts);
                }
            }
        }
        trace
    }

    /// In all periods.
    pub fn starts(&self, recipe: RecipeId) -> f64 {
        self.plan.lots().runs.of(recipe).sum()
    }

    pub fn intake_of(&self, item: ItemId) -> &Intake {
        &self.intakes[self.network.items[item].stock]
    }

    fn bring_in(&mut self) {
        let network = self.network;
        let mut without_an_offer = network.stocks.map(Stock::all_sure);
        for (row, &stock) in network.open_order_stocks.iter().enumerate() {
            if let Some(burden) = self.on_its_offer(row) {
                without_an_offer[stock] -= network.plant.open_orders[row].units();
                self.intakes[stock].burden += burden;
            }
        }
        for (id, stock) in network.stocks.iter() {
            let intake = &mut self.intakes[id];
            if without_an_offer[id] > TOLERANCE {
                intake.burden += self.units[stock.item].in_stock * without_an_offer[id];
            }
            for material in Material::ALL {
                let units =
                    stock.receipts.iter().chain([&stock.opening]).map(|units| units[material as usize]).sum();
                intake.add(units, Burden::default(), Reuse::of(material));
            }
            self.brought_in += intake.burden;
        }
    }

    /// What an open order carries if it needs no estimate: a core that has been bought, or goods ordered from a plan.
    fn on_its_offer(&self, row: usize) -> Option<Burden> {
        let (network, order) = (self.network, &self.network.plant.open_orders[row]);
        let item = &network.items[network.stocks[network.open_order_stocks[row]].item];
        (item.is_taken_apart || order.placed_on.is_some() && item.stock_co2_kg.is_none()).then_some(())?;
        let (period, offer) = network.open_orders[row].zip(network.offer_of_open_order(row))?;
        let terms = &network.terms[(period, offer)];
        let burden = Burden::new(Source::Stock, terms.co2_kg * order.units() / terms.good_share, 0.0);
        Some(if network.offers[offer].is_co2_estimated { burden.estimated() } else { burden })
    }

    fn buy(&mut self) {
        let (network, statement) = (self.network, self.plan.statement());
        for line in &statement.purchases {
            let offer = &network.offers[line.id];
            let is_new = offer.material == Material::New && !network.items[offer.item].is_taken_apart;
            let burden =
                Burden::new(if is_new { Source::NewParts } else { Source::RecycledParts }, line.co2, 0.0);
            let burden = if offer.is_co2_estimated { burden.estimated() } else { burden };
            self.intakes[offer.into].add(line.good, burden, Reuse::of(offer.material));
        }
        for (offer, cost) in costs::of_offers(network, statement).iter() {
            self.intakes[network.offers[offer].into].burden.cost += cost;
        }
    }

    /// Passes on what a recipe takes, with the run's own CO₂ and `cost`. All that it takes has been traced.
    fn run(&mut self, recipe: RecipeId, cost: f64) {
        let (run, takes, starts) =
            (self.network.run_of(recipe), &self.network.recipes[recipe].takes, self.starts(recipe));
        let mut burden = takes.iter().fold(Burden::default(), |sum, flow| {
            sum + self.intakes[flow.stock].average() * (flow.units * starts)
        });
        let (source, reuse) = match run.stage {
            Stage::Scrapping => {
                self.scrap_fees += cost;
                return self.scrapped += burden;
            }
            Stage::Teardown => (Source::Teardown, Reuse::of(Material::Recycled)),
            Stage::Machining | Stage::Substitution | Stage::Assembly => {
                (Source::OwnWork, self.reuse_among(takes))
            }
        };
        burden += Burden::new(source, run.co2_kg * starts, cost);
        if run.gives.is_empty() {
            self.scrapped += burden;
        }
        for (flow, share) in run.gives.iter().zip(self.shares_of_outputs(run)) {
            self.intakes[flow.stock].add(flow.units * starts, burden * share, reuse);
        }
    }

    fn unit_in(&self, flow: &Flow) -> &Unit {
        &self.units[self.network.stocks[flow.stock].item]
    }

    fn shares_by_weight(&self, flows: &[Flow]) -> Option<Vec<f64>> {
        shares(flows, |flow| self.unit_in(flow).weight_kg)
    }

    fn shares_of_outputs(&self, Run { gives, .. }: &Run) -> Vec<f64> {
        self.shares_by_weight(gives)
            .or_else(|| shares(gives, |flow| Some(self.network.stocks[flow.stock].value)))
            .or_else(|| shares(gives, |_| Some(1.0)))
            .unwrap_or_default()
    }

    fn reuse_among(&self, takes: &[Flow]) -> Reuse {
        let mean = |shares: Vec<f64>, of: fn(Reuse) -> f64| {
            takes
                .iter()
                .zip(shares)
                .fold(0.0, |sum, (flow, share)| sum + share * of(self.intakes[flow.stock].average_reuse()))
        };
        let by_pieces = shares(takes, |flow| Some(self.unit_in(flow).pieces))
            .map_or(0.0, |shares| mean(shares, |reuse| reuse.by_pieces));
        let by_weight =
            self.shares_by_weight(takes).map_or(by_pieces, |shares| mean(shares, |reuse| reuse.by_weight));
        Reuse { by_weight, by_pieces }
    }
}

/// Of each flow, by a size of its units. Nothing if one has no size, or they come to nothing.
fn shares(flows: &[Flow], size: impl Fn(&Flow) -> Option<f64>) -> Option<Vec<f64>> {
    let sizes: Vec<f64> = flows.iter().map(|flow| Some(flow.units * size(flow)?)).collect::<Option<_>>()?;
    let total: f64 = sizes.iter().sum();
    (total > 0.0).then(|| sizes.iter().map(|size| size / total).collect())
}
