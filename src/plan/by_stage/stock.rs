//! What enters and leaves each stock, period by period.

use super::Plan;
use super::statement::Line;
use crate::network::Network;
use crate::network::by_stage::StockTerms;
use crate::scenario::Material;

/// A product's or a core's stock over one period. A product that is owed is below zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stock {
    pub opening: f64,
    pub entering: f64,
    pub leaving: f64,
}

impl Stock {
    pub fn closing(&self) -> f64 {
        self.opening + self.entering - self.leaving
    }
}

/// Where one component's units come from and go to, over one period.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub new: MaterialBalance,
    pub recycled: MaterialBalance,
    /// The parts that it opens with.
    pub on_hand: f64,
    /// The parts that assembly takes.
    pub taken: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MaterialBalance {
    pub opening: f64,
    /// Without the defects, and with receipts and what cores give.
    pub bought: f64,
    /// To machines, or all that there is if the component is bought ready.
    pub released: f64,
    /// The good parts made of it.
    pub parts: f64,
}

impl MaterialBalance {
    pub fn closing(&self) -> f64 {
        self.opening + self.bought - self.released
    }
}

impl Balance {
    pub fn of(&self, material: Material) -> &MaterialBalance {
        match material {
            Material::New => &self.new,
            Material::Recycled => &self.recycled,
        }
    }

    pub fn parts_made(&self) -> f64 {
        self.new.parts + self.recycled.parts
    }

    pub fn parts_left(&self) -> f64 {
        self.on_hand + self.parts_made() - self.taken
    }

    pub fn material_left(&self) -> f64 {
        self.new.closing() + self.recycled.closing()
    }
}

/// Each list goes period after period.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Stocks {
    pub components: Vec<Balance>,
    pub products: Vec<Stock>,
    pub cores: Vec<Stock>,
    pub holding_cost: f64,
    pub late_cost: f64,
}

impl Stocks {
    pub fn new(network: &Network, plan: &Plan, assembly: &[Line]) -> Self {
        let (mut stocks, products) = (Self::default(), network.product_stocks.len());
        // For each product and period: the starts, and the good products.
        let mut made = vec![(0.0, 0.0); products * network.periods];
        for line in assembly {
            let sums = &mut made[line.period * products + network.pairings[line.row].product];
            *sums = (sums.0 + line.units, sums.1 + line.good);
        }
        for period in 0..network.periods {
            let (made, teardowns) =
                (network.in_period(&made, period), network.in_period(&plan.teardowns, period));
            for (terms, &(_, good)) in network.product_stocks.iter().zip(made) {
                let opening = before(&stocks.products, products).map_or(terms.on_hand, Stock::closing);
                let stock = Stock { opening, entering: good, leaving: terms.given[period] };
                stocks.charge(terms, stock.closing());
                stocks.products.push(stock);
            }
            for (terms, &units) in network.core_stocks.iter().zip(teardowns) {
                let opening = before(&stocks.cores, teardowns.len()).map_or(terms.on_hand, Stock::closing);
                let stock = Stock { opening, entering: terms.given[period], leaving: units as f64 };
                stocks.charge(terms, stock.closing());
                stocks.cores.push(stock);
            }
            for (row, terms) in network.component_stocks.iter().enumerate() {
                let last = before(&stocks.components, network.plant.components.len());
                let [new, recycled] = Material::ALL.map(|material| {
                    let opening =
                        last.map_or(terms.material_on_hand(material), |last| last.of(material).closing());
                    material_flow(network, plan, (row, period), material, opening)
                });
                let taken = network.bill_of[row]
                    .iter()
                    .fold(0.0, |sum, &(product, parts)| sum + parts * made[product].0);
                let balance = Balance {
                    new,
                    recycled,
                    on_hand: last.map_or(terms.on_hand, Balance::parts_left),
                    taken,
                };
                stocks.charge(terms, balance.parts_left() + balance.material_left());
                stocks.components.push(balance);
            }
        }
        stocks
    }

    fn charge(&mut self, terms: &StockTerms, closing: f64) {
        self.holding_cost += terms.holding_cost * closing.max(0.0);
        self.late_cost += terms.late_cost.unwrap_or(0.0) * (-closing).max(0.0);
    }
}

/// The same item's entry in the period before that of the next one, with `count` items a period.
fn before<T>(list: &[T], count: usize) -> Option<&T> {
    list.len().checked_sub(count).map(|position| &list[position])
}

fn material_flow(
    network: &Network,
    plan: &Plan,
    (row, period): (usize, usize),
    material: Material,
    opening: f64,
) -> MaterialBalance {
    let (first_offer, first_route, first_core) = (
        period * network.plant.offers.len(),
        period * network.plant.routes.len(),
        period * network.plant.cores.len(),
    );
    let mut flow = MaterialBalance { opening, ..MaterialBalance::default() };
    for &offer in &network.offers_of[row] {
        let terms = &network.offer_terms[first_offer + offer];
        flow.bought += if terms.material == material {
            terms.good_share * plan.purchases[first_offer + offer] as f64
        } else {
            0.0
        };
    }
    flow.bought += network.component_stocks[row].receipts(material, period);
    for &(core, units) in network.recoveries_of[row].iter().filter(|_| material == Material::Recycled) {
        flow.bought += units * plan.teardowns[first_core + core] as f64;
    }
    if network.plant.components[row].bought_ready() {
        flow.released = opening + flow.bought;
        flow.parts = flow.released;
    }
    for &route in &network.routes_of[row] {
        let units = plan.releases[first_route + route].of(material) as f64;
        flow.released += units;
        flow.parts += network.route_terms[first_route + route].good_share * units;
    }
    flow
}
