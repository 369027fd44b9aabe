//! Closes a calendar's first periods, as its plan has them, and adds as many at the end.

use super::booking::tidy;
use crate::editor::periods::{is_event, lists};
use crate::editor::state::Shown;
use crate::editor::{Field, Work};
use crate::fuzzy::{Goal, Objectives};
use crate::network::{Activity, Network, PerPeriod, Stage};
use crate::plan::Plan;
use crate::plan::purchase_orders::{self, Goods, PurchaseOrder};
use crate::plan::statement::{Line, Statement};
use crate::scenario::{Material, Scenario, Table, Value};
use crate::text;
use itertools::Itertools;
use time::Date;

const MOST_NAMED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub struct Closing {
    pub periods: usize,
    /// Whether every order that the plan proposes has been placed. If not, only the lines that were accepted have.
    pub places_all: bool,
}

impl Closing {
    /// A planner who has printed or marked any order has said which were placed, and no one has placed those of
    /// periods that passed unseen.
    pub fn usual(Shown { network, plan, .. }: &Shown, periods: usize) -> Self {
        let is_placed_now = purchase_orders::placed_now(network, plan.statement());
        let mut lines = plan.statement().purchases.iter().filter(|line| is_placed_now(line));
        let has_decided = lines
            .any(|line| network.lock_by_hand(line.period, Activity::Purchase(line.id)).is_some())
            || network.plant.open_orders.iter().any(|order| network.plant.is_freshly_placed(order));
        Self { periods, places_all: periods == 1 && !has_decided }
    }
}

pub struct Roll {
    pub work: Work,
    /// The stock on hand, for the planner to correct.
    pub stock: Vec<Field>,
    /// What the added periods repeat of those before them, for the planner to confirm.
    pub repeated: Vec<Field>,
    /// The purchases that the plan proposes and that no one has accepted.
    pub undecided: usize,
    periods: usize,
    on_the_way: usize,
    runs_under_way: usize,
    behind: Vec<String>,
    /// The open orders that have joined the stock.
    received: Vec<String>,
    /// The cost and the CO₂ that have left the plan.
    spent: Line,
    /// Of the plan before, and the products that it makes.
    totals: (Objectives, f64),
}

/// `shown` must be the plan of `work`.
pub fn roll_forward(work: &Work, shown: &Shown, closing: Closing) -> Roll {
    let made = Line::total(shown.plan.statement().runs_of(&shown.network, Stage::Assembly)).good;
    let mut roll = Roll {
        work: work.clone(),
        stock: Vec::new(),
        repeated: Vec::new(),
        undecided: 0,
        periods: 0,
        on_the_way: 0,
        runs_under_way: 0,
        behind: Vec::new(),
        received: Vec::new(),
        spent: Line::default(),
        totals: (*shown.plan.objectives(), made),
    };
    let mut lots = shown.plan.lots().clone();
    for _ in 0..closing.periods {
        let Some(later) = roll.close_a_period(lots, closing.places_all) else { break };
        lots = later;
    }
    roll
}

impl Roll {
    /// What was carried over, in sentences.
    pub fn notes(&self) -> Vec<String> {
        let are =
            |count: usize, noun: &str| text::counted(count, noun) + if count == 1 { " is" } else { " are" };
        let place = match self.work.scenario.plant.date_after(0.0) {
            Some(_) => "Orders placed",
            None => "Open orders, Returns or In progress, and off any limit of its offer",
        };
        let on_the_way = format!("{} still on the way, under {place}.", are(self.on_the_way, "purchase"));
        let under_way = format!(
            "{} still under way. The output is under In progress, or Open orders for a teardown, and any later step’s time is off its machine’s capacity.",
            are(self.runs_under_way, "run")
        );
        let notes =
            [(self.on_the_way > 0).then_some(on_the_way), (self.runs_under_way > 0).then_some(under_way)];
        let received = self.received.iter().unique().collect_vec();
        let more = (received.len() > MOST_NAMED).then(|| format!("{} more", received.len() - MOST_NAMED));
        let named = received.into_iter().take(MOST_NAMED).cloned().chain(more).collect_vec();
        let received = (!named.is_empty()).then(|| {
            format!(
                "The stock includes {}. If one has not come, cancel this and give it a later date first.",
                text::listed(&named)
            )
        });
        received.into_iter().chain(notes.into_iter().flatten()).chain(self.behind.iter().cloned()).collect()
    }

    /// `rolled` is its work with any corrections. The added demand is taken to come to what the plan's products do on average.
    pub fn with_totals_moved(&self, rolled: &Work) -> Scenario {
        let added_periods = rolled.periods().saturating_sub(self.periods)..rolled.periods();
        let cells = rolled.scenario.plant.cells(Table::Products, "demand").collect_vec();
        let added: f64 = added_periods
            .cartesian_product(cells)
            .filter_map(|(period, cell)| rolled.in_period(cell, period))
            .sum();
        let (totals, made) = self.totals;
        let shift = |goal: Goal, spent: f64| {
            let shift = totals[goal] * added / made.max(added).max(1.0) - spent;
            // It is an estimate, and has no more digits than one.
            text::rounded(shift, text::magnitude(totals[goal].abs().max(1.0)) - 3, f64::round)
        };
        let mut scenario = rolled.scenario.clone();
        scenario.move_totals(shift(Goal::Cost, self.spent.cost), shift(Goal::Co2, self.spent.co2));
        scenario
    }

    /// Returns what is left of the plan, a period earlier. Nothing if the work has mistakes.
    fn close_a_period(&mut self, mut lots: Plan, places_all: bool) -> Option<Plan> {
        let before = self.work.clone();
        self.place_orders(&self.work.scenario.validate().ok()?, &mut lots, places_all);
        let network = &self.work.scenario.validate().ok()?;
        lots.postpone_what_lacks_inputs(network);
        let statement = Statement::new(network, &lots);
        self.spent = self.spent.plus(statement.runs.iter().filter(|line| line.period == 0));
        // Holding and lateness are small beside the rest, and are taken to be even.
        self.spent.cost += (statement.holding_cost + statement.late_cost) / network.periods as f64;

        self.periods += 1;
        self.work.closed_periods += 1;
        self.work.scenario.resume_percentage();
        if let Some(start) = network.plant.date_after(network.end_days[0]) {
            self.work.plant().order.start_date = start.to_string();
        }
        let received =
            network.plant.open_orders.iter().zip(&network.open_orders).filter(|order| *order.1 == Some(0));
        self.received
            .extend(received.map(|(order, _)| order.reference.as_ref().unwrap_or(&order.item).clone()));
        let mut periods = network.open_orders.iter();
        self.work.plant().open_orders.retain(|_| periods.next() != Some(&Some(0)));
        self.shift_lists(&before);
        self.keep_runs_going(network, &statement);
        self.carry_stock(network, &statement);

        let next = |period: usize| Some(period + 1).filter(|&next| next < network.periods);
        Some(Plan {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |period, id| {
                next(period).map_or(0.0, |next| lots.purchases[(next, id)])
            }),
            runs: PerPeriod::from_fn(network.periods, &network.recipes, |period, id| {
                next(period).map_or(0.0, |next| lots.runs[(next, id)])
            }),
        })
    }

    /// What has not been placed leaves the plan too, since it is now too late for it.
    fn place_orders(&mut self, network: &Network, lots: &mut Plan, places_all: bool) {
        let first_day = purchase_orders::first_day(network, Date::MIN);
        for order in purchase_orders::of_plan(network, &Statement::new(network, lots), first_day) {
            let is_accepted =
                |goods: &Goods| network.lock_by_hand(goods.period, Activity::Purchase(goods.offer)).is_some();
            self.undecided += order.goods().filter(|goods| !is_accepted(goods)).count();
            order.goods().for_each(|goods| lots.purchases[(goods.period, goods.offer)] = 0.0);
            let lines =
                order.lines.iter().filter(|line| places_all || line.goods.as_ref().is_some_and(is_accepted));
            let placed = PurchaseOrder { lines: lines.cloned().collect(), ..order.clone() };
            self.on_the_way += placed.goods().filter(|goods| goods.period > 0).count();
            self.spent.cost += placed.lines.iter().map(|line| line.amount).sum::<f64>();
            self.spent.co2 += placed
                .goods()
                .map(|goods| goods.units * network.terms[(goods.period, goods.offer)].co2_kg)
                .sum::<f64>();
            self.work.book(network, &placed, lots);
        }
    }

    /// Runs that have started and end later still give their output, and their steps still take their time.
    fn keep_runs_going(&mut self, network: &Network, statement: &Statement) {
        let started =
            statement.runs.iter().filter(|line| line.period == 0 && network.runs[line.id].delay > 0);
        self.runs_under_way = started.clone().count();
        for line in started {
            let run = &network.runs[line.id];
            for flow in &run.gives {
                if network.items[run.item].is_taken_apart {
                    self.work.expect(
                        network,
                        (flow.stock, Material::Recycled),
                        run.delay - 1,
                        flow.units * line.units,
                    );
                } else {
                    let cell = network.items[run.item].origin.cell("in_progress");
                    self.work.change(cell, run.delay - 1, |units| Some(tidy(units + line.good)));
                }
            }
            for load in run.loads.iter().filter(|load| load.offset > 0) {
                let resource = &network.resources[load.resource];
                let mut left = load.of(line.units);
                for (key, limit) in [
                    ("capacity", resource.capacity[load.offset]),
                    ("max_overtime", resource.overtime[load.offset].most),
                ] {
                    if left > 0.0 && limit > 0.0 && limit.is_finite() {
                        self.work.change(resource.origin.cell(key), load.offset - 1, |room| {
                            let rest = tidy(room - left);
                            left = tidy(left - room);
                            Some(rest)
                        });
                    } else if limit > 0.0 {
                        break;
                    }
                }
            }
        }
    }

    /// The added period goes by the work as it was `before`, and so repeats nothing of what is carried over.
    fn shift_lists(&mut self, before: &Work) {
        let last = self.work.periods() - 1;
        let plant = self.work.scenario.plant.clone();
        let receipts = [
            (Table::Components, "receipts"),
            (Table::Components, "recycled_receipts"),
            (Table::Components, "in_progress"),
            (Table::Products, "in_progress"),
        ];
        let receipts = receipts.into_iter().flat_map(|(table, key)| plant.cells(table, key));
        // An open order in every period is no reason to expect one more.
        let even_receipts = receipts.filter(|&cell| plant.get(cell).number() > Some(0.0));
        let forecasts = [(Table::Products, "demand"), (Table::Cores, "returns")];
        let mut repeated =
            forecasts.into_iter().flat_map(|(table, key)| plant.cells(table, key)).collect_vec();
        for cell in lists(&plant).into_iter().chain(even_receipts) {
            let (mut values, own) = (self.work.by_period(cell), before.by_period(cell));
            values.push(match cell.described().key {
                "capacity" | "max_overtime" | "min_units" | "max_units" => ordinary(&own),
                "demand" | "returns" => own[last],
                _ => own[last].filter(|_| !is_event(cell)),
            });
            values.remove(0);
            self.work.set_by_period(cell, values);
            repeated.extend((!is_event(cell)).then_some(cell));
        }
        let added = (last + 1).saturating_sub(self.periods)..=last;
        self.repeated = repeated
            .into_iter()
            .cartesian_product(added)
            .map(|(cell, period)| Field::Period(cell, period))
            .collect();
    }

    fn carry_stock(&mut self, network: &Network, statement: &Statement) {
        self.stock.clear();
        self.behind.clear();
        for (id, item) in network.items.iter() {
            for stock in item.stocks() {
                let cell = network.opening_cell(stock);
                let units = tidy(statement.balances[(0, stock)].held());
                self.work.set(cell, (units > 0.0).then_some(units).into());
                self.stock.push(Field::Cell(cell));
            }
            // What is bought ready has its material among its parts by now.
            if item.level > 0 && item.is_bought_ready() {
                ["new_material", "recycled_material"]
                    .into_iter()
                    .for_each(|key| self.work.set(item.origin.cell(key), Value::Absent));
            }
            // A plan that has lost its orders owes even where no plan may.
            let balance = statement.balance(network, 0, id);
            let owed = tidy(balance.owed.max(-balance.closing()).min(balance.demand));
            if owed > 0.0 {
                self.work.change(item.origin.cell("demand"), 0, |demand| Some(tidy(demand + owed)));
                let (units, name) = (text::amount(owed), network.item_name(id));
                self.behind.push(format!("{name} is {units} behind, which is added to its first demand."));
            }
        }
    }
}

/// The commonest value, and of several the largest, so that a holiday is not repeated. A blank is no limit.
fn ordinary(values: &[Option<f64>]) -> Option<f64> {
    let merit = |value: &Option<f64>| {
        (values.iter().filter(|other| *other == value).count(), value.unwrap_or(f64::INFINITY).to_bits())
    };
    values.iter().copied().max_by_key(merit).flatten()
}
