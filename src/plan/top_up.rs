//! Adds to a plan what it falls short of, as far as there is a way, and changes no lot that it need not.

use super::bottlenecks::{Bottlenecks, Way};
use super::statement::{Balance, Line, Statement};
use super::{Plan, Room, Shortfall, TOLERANCE};
use crate::network::{Network, OfferId, RecipeId, StockId, units_in};
use crate::task::pause;
use itertools::Itertools;

/// A statement takes as long as the plant is large, so it makes as many as have this many lots and stocks between them.
const CELLS_STATED: usize = 4_000_000;
/// On prices. A new lot is a new line for the planner, and a slower supplier than any so far costs the plan its lead time.
const RELUCTANCE_TO_ADD_A_LOT: f64 = 1.25;
const RELUCTANCE_TO_WAIT: f64 = 1000.0;

/// Units that a stock lacks at the end of a period.
#[derive(Clone, Copy)]
struct Need {
    stock: StockId,
    period: usize,
    units: f64,
}

struct Topping<'a> {
    network: &'a Network,
    kind: Shortfall,
    statements_left: usize,
}

impl Plan {
    /// It need not be valid, and the result must be checked. No run may end after the calendar.
    pub async fn topped_up(mut self, network: &Network) -> Plan {
        let statements_left = CELLS_STATED / (network.lot_count() + network.periods * network.stocks.len());
        let mut topping = Topping { network, kind: Shortfall::Late, statements_left };
        let mut statement = Statement::new(network, &self);
        // Parts that runs lack come before demand, since without them there is no plan.
        let stocks =
            network.along_the_flow().into_iter().flat_map(|item| network.items[item].stocks().collect_vec());
        for (kind, (period, stock)) in
            Shortfall::ALL.into_iter().cartesian_product((0..network.periods).cartesian_product(stocks))
        {
            topping.kind = kind;
            let mut most = f64::INFINITY;
            loop {
                let lack = kind.level(network, period, stock) - statement.balances[(period, stock)].closing();
                // A plan may pay a late cost on purpose.
                let is_by_choice = !network.counts_as_late(period, stock)
                    && statement.balances[(period, stock)].held() > -TOLERANCE;
                if lack <= TOLERANCE || most < 1.0 || is_by_choice {
                    break;
                }
                let need = Need { stock, period, units: lack.min(most) };
                if Bottlenecks::new(network, &self, &statement, kind).ways_to_more(stock, period).is_err() {
                    break;
                }
                match topping.meeting(&self, &statement, need) {
                    Some(met) => (self, statement) = met,
                    None => most = (need.units / 2.0).floor(),
                }
                pause().await;
            }
        }
        self
    }
}

impl Topping<'_> {
    /// With all that the added lots need in turn. Nothing if another stock would fall short for it.
    fn meeting(&mut self, plan: &Plan, before: &Statement, goal: Need) -> Option<(Plan, Statement)> {
        let (network, mut plan, mut statement) = (self.network, plan.clone(), before.clone());
        loop {
            let need = |((period, stock), balance): ((usize, StockId), &Balance)| {
                let was = before.balances[(period, stock)].closing();
                let is_the_goal = (period, stock) == (goal.period, goal.stock);
                let least = if is_the_goal {
                    was + goal.units
                } else {
                    was.min(self.kind.level(network, period, stock))
                };
                Some(Need { stock, period, units: least - balance.closing() })
                    .filter(|need| need.units > TOLERANCE / 2.0)
            };
            let Some(need) = statement.balances.iter().find_map(need) else { return Some((plan, statement)) };
            self.statements_left = self.statements_left.checked_sub(1)?;
            let ways = Bottlenecks::new(network, &plan, &statement, self.kind)
                .ways_to_more(need.stock, need.period)
                .ok()?;
            let sized = ways.into_iter().filter_map(|way| {
                let (units, price) = match way {
                    Way::Buy(period, offer) => self.purchase(&plan, &statement, (period, offer), need),
                    Way::Make(period, recipe) => self.run(&plan, &statement, (period, recipe), need)?,
                };
                Some((way, units, price))
            });
            match sized.min_by(|a, b| a.2.total_cmp(&b.2))? {
                (Way::Buy(period, offer), units, _) => plan.purchases[(period, offer)] = units,
                (Way::Make(period, recipe), units, _) => plan.runs[(period, recipe)] = units,
            }
            statement = Statement::new(network, &plan);
        }
    }

    /// The lot's new size, and the price of each unit that it then gives to the need.
    fn purchase(
        &self,
        plan: &Plan,
        statement: &Statement,
        lot @ (period, offer): (usize, OfferId),
        need: Need,
    ) -> (f64, f64) {
        let (network, terms, before) = (self.network, &self.network.terms[lot], plan.purchases[lot]);
        let is_in_the_delivery = |line: &Line<OfferId>| {
            line.period == period && network.offers[line.id].fee_of == network.offers[offer].fee_of
        };
        let new_supplier =
            network.offers[offer].fee_of.filter(|_| !statement.purchases.iter().any(is_in_the_delivery));
        let (fee, least_value) = new_supplier
            .map_or((0.0, 0.0), |id| (network.suppliers[id].fee, network.suppliers[id].min_order_value));
        let least = terms
            .least_units()
            .max(least_value / terms.prices().fold(f64::INFINITY, f64::min).max(TOLERANCE));
        let wanted = terms
            .in_packs((before + need.units / terms.good_share).max(least))
            .max(before + terms.pack_units);
        let units = units_in(
            (wanted.min(terms.most_units(network.due_days[period])) / terms.pack_units).round(),
            terms.pack_units,
        );
        let cost =
            |units: f64| if units > 0.0 { Line::purchase(network, period, offer, units).cost } else { 0.0 };
        let is_slowest = statement.purchases.iter().all(|line| line.days < terms.days_for(units))
            && !statement.purchases.is_empty();
        let price =
            self.price(cost(units) - cost(before) + fee, (units - before) * terms.good_share, period, need);
        (units, price * Self::reluctance(before) * if is_slowest { RELUCTANCE_TO_WAIT } else { 1.0 })
    }

    fn run(
        &self,
        plan: &Plan,
        statement: &Statement,
        lot @ (period, recipe): (usize, RecipeId),
        need: Need,
    ) -> Option<(f64, f64)> {
        let (network, id) = (self.network, self.network.recipes[recipe].run);
        let (run, before) = (&network.runs[id], plan.run_units(network, period, id));
        let each = run.gives.iter().find(|flow| flow.stock == need.stock)?.units;
        let room = Room::of(network, |period, id| {
            network.resources[id].most_load(period) - statement.loads[(period, id)]
        });
        let planned = (before / run.batch_units).round();
        let batches = ((need.units - TOLERANCE / 4.0) / each / run.batch_units)
            .ceil()
            .min(room.fitting(run, period, planned) - planned);
        let added = Some(batches * run.batch_units).filter(|&added| added > 0.0)?;
        let inputs: f64 = network.recipes[recipe]
            .takes
            .iter()
            .map(|flow| flow.units * network.stocks[flow.stock].value)
            .sum();
        let cost = added * (run.unit_cost + inputs) + if before == 0.0 { run.setup_cost } else { 0.0 };
        let units = units_in((plan.runs[lot] / run.batch_units).round() + batches, run.batch_units);
        Some((units, self.price(cost, added * each, period + run.delay, need) * Self::reluctance(before)))
    }

    fn price(&self, cost: f64, good: f64, ready: usize, need: Need) -> f64 {
        let holding = self.network.stocks[need.stock].holding_cost * good * (need.period - ready) as f64;
        (cost + holding).max(0.0) / good.min(need.units)
    }

    fn reluctance(units_before: f64) -> f64 {
        if units_before > 0.0 { 1.0 } else { RELUCTANCE_TO_ADD_A_LOT }
    }
}
