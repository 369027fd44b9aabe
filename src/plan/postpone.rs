//! Where a plan may be late, a run that lacks inputs waits for them.

use super::statement::Statement;
use super::{Plan, Room, TOLERANCE};
use crate::network::{Network, Per, PerPeriod, RunId, StockId, units_in};

/// Less than the checker's tolerance, so that inputs that count as there pass it.
const ROUND_OFF: f64 = 0.45 * TOLERANCE;

struct Postponing<'a> {
    network: &'a Network,
    /// What enters each stock, from purchases and from the runs so far.
    entering: PerPeriod<StockId, f64>,
    /// Of the period at hand, before what enters in it. Demand gets only what runs leave.
    stocks: Per<StockId, f64>,
    waiting: Per<RunId, f64>,
    room: Room,
}

impl Plan {
    /// No run may end after the calendar.
    pub fn postpone_what_lacks_inputs(&mut self, network: &Network) {
        let statement = Statement::new(network, self);
        let mut entering = PerPeriod::from_fn(network.periods, &network.stocks, |period, id| {
            network.stocks[id].sure(period)
        });
        for line in &statement.purchases {
            entering[(line.period, network.offers[line.id].into)] += line.good;
        }
        let room = Room::of(network, |period, id| {
            network.resources[id].most_load(period) - statement.loads[(period, id)]
        });
        let (stocks, waiting) = (network.stocks.map(|_| 0.0), network.runs.map(|_| 0.0));
        let mut postponing = Postponing { network, entering, stocks, waiting, room };
        let along_the_flow = network.along_the_flow();
        for period in 0..network.periods {
            for &run in along_the_flow.iter().flat_map(|&item| &network.items[item].runs) {
                postponing.start(self, period, run);
            }
            network.stocks.ids().for_each(|id| postponing.stocks[id] += postponing.entering[(period, id)]);
        }
    }
}

impl Postponing<'_> {
    /// With its planned batches and those that wait, as far as there are inputs and room.
    fn start(&mut self, plan: &mut Plan, period: usize, id: RunId) {
        let network = self.network;
        let run = &network.runs[id];
        let batches_of = |units: f64| (units / run.batch_units).round();
        let planned = batches_of(plan.run_units(network, period, id));
        let wanted = planned + self.waiting[id];
        if wanted == 0.0 || !network.ends_in_time(period, id) {
            return;
        }
        let is_locked =
            run.lock(period).or(run.resource().and_then(|place| network.resources[place].lock(period)));
        let most = self.room.fitting(run, period, planned);
        let allowed = if is_locked.is_some() { planned } else { wanted.min(most.max(planned)) };

        let mut batches: Vec<f64> = run.recipes.iter().map(|_| 0.0).collect();
        for keeps_to_plan in [true, false] {
            for (position, &recipe) in run.recipes.iter().enumerate() {
                let takes = &network.recipes[recipe].takes;
                let there = takes.iter().map(|flow| {
                    (self.stocks[flow.stock] + self.entering[(period, flow.stock)] + ROUND_OFF)
                        / flow.units
                        / run.batch_units
                });
                let wish =
                    if keeps_to_plan { batches_of(plan.runs[(period, recipe)]) } else { f64::INFINITY };
                let more =
                    there.fold(wish, f64::min).min(allowed - batches.iter().sum::<f64>()).floor().max(0.0);
                takes.iter().for_each(|flow| self.stocks[flow.stock] -= flow.units * run.batch_units * more);
                batches[position] += more;
            }
        }
        for (&recipe, &batches) in run.recipes.iter().zip(&batches) {
            plan.runs[(period, recipe)] = units_in(batches, run.batch_units);
        }
        let started: f64 = batches.iter().sum();
        for flow in &run.gives {
            self.entering[(period + run.delay, flow.stock)] += flow.units * run.batch_units * started;
        }
        self.room.resize(run, period, planned, started);
        self.waiting[id] = wanted - started;
    }
}
