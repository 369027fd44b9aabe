//! The limits that can be eased, and trials of how far each must move for a plan to exist.

use crate::fuzzy::Goal;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Cell, Network, Plant, Table, Value};
use crate::solver::{Aim, Settings, Solver, Status};
use std::rc::Rc;
use web_time::Instant;

/// A limit this far out holds nothing back.
const WIDE_OPEN: f64 = 1e14;

#[derive(Clone, Copy, Debug)]
pub struct Lever {
    pub cell: Cell,
    pub now: f64,
    /// The value at which it holds nothing back.
    open: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub lever: Lever,
    pub to: f64,
    /// One step less is proven not to do.
    pub least: bool,
}

impl Lever {
    pub fn key(&self) -> &'static str {
        self.cell.described().key
    }

    pub fn is_demand(&self) -> bool {
        self.key() == "demand"
    }

    /// Days move in hundredths, shares in thousandths, and all else in whole units.
    fn steps_a_unit(&self) -> f64 {
        match self.key() {
            "due_days" => 100.0,
            "min_recycled_share" => 1000.0,
            _ => 1.0,
        }
    }

    /// The value that is just enough for a plan.
    fn needed_by(&self, network: &Network, plan: &CheckedPlan) -> f64 {
        let (lots, row) = (plan.lots(), self.cell.row);
        match (self.cell.table, self.key()) {
            (_, "due_days") => plan.objectives().lead_time,
            (_, "co2_cap_kg") => plan.objectives().co2,
            (Table::Machines, _) => {
                let routes =
                    lots.releases.iter().zip(&network.machine_of).filter(|&(_, &machine)| machine == row);
                routes.map(|(release, _)| release.total() as f64).sum()
            }
            (Table::Assemblers, _) => lots.starts[row] as f64,
            (_, "max_units") => lots.purchases[row] as f64,
            _ => self.open,
        }
    }
}

impl Move {
    /// Changes to the order come first, and then the smaller share of the present value.
    pub fn rank(&self) -> f64 {
        let size = (self.to - self.lever.now).abs() / self.to.max(self.lever.now);
        size + if self.lever.cell.table == Table::Order { 0.0 } else { 1.0 }
    }
}

pub fn all(plant: &Plant) -> Vec<Lever> {
    let columns = [
        (Table::Order, "due_days", WIDE_OPEN),
        (Table::Order, "co2_cap_kg", 1e30),
        (Table::Order, "demand", 1.0),
        (Table::Order, "min_recycled_share", 0.0),
        (Table::Machines, "capacity", WIDE_OPEN),
        (Table::Assemblers, "capacity", WIDE_OPEN),
        (Table::Offers, "max_units", WIDE_OPEN),
        (Table::Offers, "min_units", 0.0),
    ];
    let is_locked = |cell: Cell| {
        Table::LOTS.contains(&cell.table)
            && plant.get(Cell::at(cell.table, cell.row, "locked_units")) != Value::Absent
    };
    let levers = columns.into_iter().flat_map(|(table, key, open)| {
        let cells = (0..plant.rows(table).count()).map(move |row| Cell::at(table, row, key));
        cells
            .filter(|&cell| !is_locked(cell))
            .filter_map(move |cell| Some(Lever { cell, now: plant.get(cell).number()?, open }))
    });
    levers
        .filter(|lever| if lever.open > 1.0 { lever.now < lever.open } else { lever.now > lever.open })
        .collect()
}

enum Trial {
    Plan(Network, Box<CheckedPlan>),
    NoPlan,
    OutOfTime,
}

pub struct Bench<'a> {
    network: &'a Network,
    started: Instant,
    seconds: f64,
}

impl<'a> Bench<'a> {
    pub fn new(network: &'a Network, seconds: f64) -> Self {
        Self { network, started: Instant::now(), seconds }
    }

    /// One hard trial must not take the time of all the others.
    fn seconds_a_trial(&self) -> f64 {
        (self.seconds - self.started.elapsed().as_secs_f64()).min(self.seconds / 5.0)
    }

    fn edited(&self, edits: impl IntoIterator<Item = (Cell, Value<'static>)>) -> Option<Network> {
        (self.seconds_a_trial() > 0.0).then_some(())?;
        let mut plant = Plant::clone(self.network);
        edits.into_iter().for_each(|(cell, value)| plant.set(cell, value));
        Network::new(Rc::new(plant)).ok()
    }

    async fn try_network(&self, network: Option<Network>) -> Trial {
        let Some(network) = network else { return Trial::OutOfTime };
        let answer = Solver::for_any_plan(&network, self.seconds_a_trial()).solve().await;
        match answer.plan {
            Some(plan) => Trial::Plan(network, Box::new(plan)),
            None if answer.status == Status::Infeasible => Trial::NoPlan,
            None => Trial::OutOfTime,
        }
    }

    fn with_values(&self, values: &[(Cell, f64)]) -> Option<Network> {
        self.edited(values.iter().map(|&(cell, value)| (cell, Value::Number(value))))
    }

    async fn has_plan_with_open(&self, levers: &[Lever]) -> bool {
        matches!(self.try_network(self.with_values(&opened(levers))).await, Trial::Plan(..))
    }

    pub async fn has_plan_with_optional(&self, offers: &[usize]) -> bool {
        let edits = offers.iter().map(|&row| (Cell::at(Table::Offers, row, "committed"), Value::Flag(false)));
        matches!(self.try_network(self.edited(edits)).await, Trial::Plan(..))
    }

    /// Locks whose release gives a plan, and of which none can be spared.
    pub async fn locks_to_release(&self) -> Option<Vec<Cell>> {
        let mends = async |locks: &[Cell]| {
            matches!(
                self.try_network(self.edited(locks.iter().map(|&cell| (cell, Value::Absent)))).await,
                Trial::Plan(..)
            )
        };
        Some(self.fewest(self.network.locks(), mends).await).filter(|locks| !locks.is_empty())
    }

    /// Drops ever smaller runs of `needed` for as long as the rest still mends. Empty if even all of it does not.
    async fn fewest<T: Copy>(&self, mut needed: Vec<T>, mends: impl AsyncFn(&[T]) -> bool) -> Vec<T> {
        if needed.is_empty() || !mends(&needed).await {
            return Vec::new();
        }
        let mut size = needed.len();
        while size > 1 {
            size = size.div_ceil(2);
            let mut start = 0;
            while start < needed.len() && self.seconds_a_trial() > 0.0 {
                let without = [&needed[..start], &needed[needed.len().min(start + size)..]].concat();
                if mends(&without).await { needed = without } else { start += size }
            }
        }
        needed
    }

    /// Halves the group for as long as opening a half gives a plan, so thousands of levers take few trials.
    pub async fn that_mend_alone(&self, levers: &[Lever], most: usize) -> Vec<Lever> {
        let (mut groups, mut found) = (vec![levers], Vec::new());
        while let Some(group) = groups.pop().filter(|_| found.len() < most) {
            match group {
                _ if group.is_empty() || !self.has_plan_with_open(group).await => {}
                [lever] => found.push(*lever),
                _ => groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]),
            }
        }
        found
    }

    /// Bisects between the lever's present value and an open one, which must give a plan with `others` set.
    pub async fn least_move(&self, lever: Lever, others: &[(Cell, f64)]) -> Move {
        let with = |value: f64| self.with_values(&[others, &[(lever.cell, value)]].concat());
        let rises = lever.open > lever.now;
        let in_steps = |value: f64| ((value - TOLERANCE / 2.0) * lever.steps_a_unit()).ceil();
        if lever.key() == "co2_cap_kg"
            && let Some(network) = with(lever.open)
        {
            // Near the least CO₂ every trial is as hard as finding it.
            let settings = Settings { gap: 1e-7, seconds: self.seconds_a_trial() };
            let answer = Solver::new(&network, Aim::Minimize(Goal::Co2), settings)
                .without_second_phase()
                .solve()
                .await;
            let to = answer.plan.map_or(lever.open, |plan| in_steps(plan.objectives().co2));
            return Move { lever, to, least: answer.status == Status::Optimal };
        }
        let now = lever.now * lever.steps_a_unit();
        let (mut fails, mut works) = (if rises { now.floor() } else { now.ceil() }, in_steps(lever.open));
        let (mut trial, mut least) = (works, true);
        while (works - fails).abs() > 1.0 {
            match self.try_network(with(trial / lever.steps_a_unit())).await {
                Trial::Plan(network, plan) if rises => {
                    works = trial.min(in_steps(lever.needed_by(&network, &plan)).max(fails + 1.0))
                }
                Trial::Plan(..) => works = trial,
                Trial::NoPlan => fails = trial,
                Trial::OutOfTime => (fails, least) = (trial, false),
            }
            trial = fails.midpoint(works).floor();
        }
        Move { lever, to: works / lever.steps_a_unit(), least }
    }

    /// Levers that give a plan together and of which none can be spared, each moved no more than it must.
    pub async fn least_moves_together(&self, levers: &[Lever]) -> Vec<Move> {
        let needed = self
            .fewest(levers.to_vec(), async |levers: &[Lever]| self.has_plan_with_open(levers).await)
            .await;
        let (mut values, mut moves) = (opened(&needed), Vec::new());
        for (index, &lever) in needed.iter().enumerate() {
            let least = self.least_move(lever, &values).await;
            values[index].1 = least.to;
            moves.push(least);
        }
        // Out of time, the levers are left wide open, which is no advice.
        if self.seconds_a_trial() > 0.0 { moves } else { Vec::new() }
    }
}

fn opened(levers: &[Lever]) -> Vec<(Cell, f64)> {
    levers.iter().map(|lever| (lever.cell, lever.open)).collect()
}
