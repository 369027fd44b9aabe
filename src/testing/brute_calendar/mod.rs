//! Every plan of a tiny calendar, by trying each size of each lot in turn. Plans that come to the same stocks
//! are merged. It reads the tables and not the network, so that it also tests the compile step and the checker.

mod books;
mod lots;
mod tables;

use super::brute_force::TOLERANCE;
use crate::fuzzy::{Goal, Objectives};
use crate::scenario::Plant;
use std::collections::BTreeMap;
use tables::{Item, Station, Tables};

/// Stands in for a blank limit. It is past every minimum and price break of the tiny scenarios.
pub const BLANK_LIMIT: f64 = 7.0;
/// Plans in the making, over one whole listing.
const MOST_PLANS: usize = 60_000;

/// What a plan, or a part of one, comes to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub late: f64,
    pub under_minimum: f64,
    pub objectives: Objectives,
}

impl Outcome {
    fn costing(cost: f64) -> Self {
        Self { objectives: Objectives { cost, ..Objectives::default() }, ..Self::default() }
    }

    fn plus(self, other: Self) -> Self {
        let (a, b) = (self.objectives, other.objectives);
        let lead_time = a.lead_time.max(b.lead_time);
        Self {
            late: self.late + other.late,
            under_minimum: self.under_minimum + other.under_minimum,
            objectives: Objectives { cost: a.cost + b.cost, co2: a.co2 + b.co2, lead_time },
        }
    }

    /// The less short wins, unless the other may yet be the only one to stay under a cap on CO₂.
    fn beats(&self, other: &Self, may_reach_cap: bool) -> bool {
        let is_as_good = |goal: Goal| self.objectives[goal] <= other.objectives[goal];
        let differences = [self.late - other.late, self.under_minimum - other.under_minimum];
        match differences.into_iter().find(|difference| difference.abs() > TOLERANCE) {
            Some(difference) => difference < 0.0 && (!may_reach_cap || is_as_good(Goal::Co2)),
            None => Goal::ALL.into_iter().all(is_as_good),
        }
    }

    fn join(self, unbeaten: &mut Vec<Self>, may_reach_cap: bool) {
        if !unbeaten.iter().any(|other| other.beats(&self, may_reach_cap)) {
            unbeaten.retain(|other| !self.beats(other, may_reach_cap));
            unbeaten.push(self);
        }
    }
}

/// What a plan keeps count of, for each period.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Account {
    /// Products, parts or cores, with all that has gone to demand so far still among them.
    Stock(Item),
    NewMaterial(Item),
    RecycledMaterial(Item),
    /// Of the stock.
    RecycledParts(Item),
    TakenByBuilds(Item),
    /// The recycled parts beyond the least share. It is kept in period 0.
    RecycledToSpare,
    Load(Station),
    Starts(Station),
    /// By the family's place among the station's.
    IsSetUp(Station, usize),
    IsOrderedFrom(usize),
    Spent(usize),
}

/// So much more on an account in a period.
type Entry = (Account, usize, f64);

/// In order and in billionths, so that equal states compare equal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State(Vec<((usize, Account), i64)>);

impl State {
    fn get(&self, account: Account, period: usize) -> f64 {
        self.0.iter().find(|line| line.0 == (period, account)).map_or(0.0, |line| line.1 as f64 / 1e9)
    }

    fn add(&mut self, (account, period, amount): Entry) {
        let amount = (amount * 1e9).round() as i64;
        match self.0.binary_search_by_key(&(period, account), |line| line.0) {
            _ if amount == 0 => {}
            Ok(at) if self.0[at].1 == -amount => _ = self.0.remove(at),
            Ok(_) if matches!(account, Account::IsSetUp(..) | Account::IsOrderedFrom(_)) => {}
            Ok(at) => self.0[at].1 += amount,
            Err(at) => self.0.insert(at, ((period, account), amount)),
        }
    }

    fn take(&mut self, account: Account, period: usize) -> f64 {
        let amount = self.get(account, period);
        self.add((account, period, -amount));
        amount
    }

    /// Nothing if it takes what is not there.
    fn after(&self, choice: &Choice) -> Option<Self> {
        let is_there = |&(account, period, amount): &Entry| {
            amount >= 0.0 || self.get(account, period) + amount >= -TOLERANCE
        };
        choice.entries.iter().all(is_there).then(|| {
            let mut next = self.clone();
            choice.entries.iter().for_each(|&entry| next.add(entry));
            next
        })
    }
}

/// One size of one lot.
#[derive(Default)]
struct Choice {
    entries: Vec<Entry>,
    outcome: Outcome,
}

struct Plans {
    states: BTreeMap<State, Vec<Outcome>>,
    co2_cap: f64,
    count: usize,
}

impl Plans {
    /// Goes on from each state in each way that `ways` gives. Nothing once there are too many plans.
    fn branch<Ways>(&mut self, ways: impl Fn(State) -> Ways) -> Option<()>
    where
        Ways: IntoIterator<Item = (State, Outcome)>,
    {
        for (state, reached) in std::mem::take(&mut self.states) {
            for (next, added) in ways(state) {
                self.count += reached.len();
                let unbeaten = self.states.entry(next).or_default();
                let outcomes = reached.iter().map(|before| before.plus(added));
                for outcome in outcomes.filter(|outcome| outcome.objectives.co2 <= self.co2_cap + TOLERANCE) {
                    outcome.join(unbeaten, self.co2_cap.is_finite());
                }
            }
            (self.count <= MOST_PLANS).then_some(())?;
        }
        self.states.retain(|_, unbeaten| !unbeaten.is_empty());
        Some(())
    }
}

/// The plans that no other beats outright, which are all as short as each other. Nothing if there are too many
/// to list quickly.
pub fn unbeaten_plans(plant: &Plant) -> Option<Vec<Outcome>> {
    let tables = Tables::of(plant);
    let states = [(State::default(), vec![Outcome::default()])].into();
    let mut plans =
        Plans { states, co2_cap: plant.order.co2_cap_kg().min(plant.order.co2_target_kg()), count: 0 };
    for period in 0..tables.periods {
        let (lots, books) = (tables.lots(period), tables.books(period));
        // To close each book as soon as no lot can write in it keeps the states few.
        let last_lots: Vec<usize> = (books.iter())
            .map(|book| {
                let is_in_book = |entry: &Entry| entry.1 == period && book.accounts.contains(&entry.0);
                let writes = |lot: &Vec<Choice>| lot.iter().flat_map(|size| &size.entries).any(is_in_book);
                lots.iter().rposition(writes).unwrap_or(0)
            })
            .collect();
        for (place, lot) in lots.iter().enumerate() {
            let closing = books.iter().zip(&last_lots).filter(|(_, last)| **last == place);
            let closing: Vec<_> = closing.map(|(book, _)| &book.close).collect();
            let with = |state: &State, choice: &Choice| {
                let mut next = state.after(choice)?;
                let outcome = closing
                    .iter()
                    .try_fold(choice.outcome, |sum, close| Some(sum.plus(close(&mut next)?)))?;
                Some((next, outcome))
            };
            plans.branch(|state| lot.iter().filter_map(move |choice| with(&state, choice)))?;
        }
    }
    let mut unbeaten = Vec::new();
    for (state, outcomes) in plans.states {
        if state.get(Account::RecycledToSpare, 0) >= -TOLERANCE {
            outcomes.into_iter().for_each(|outcome| outcome.join(&mut unbeaten, false));
        }
    }
    Some(unbeaten)
}

/// The objectives alone, for plants that may not fall short.
pub fn brute_force_calendar(plant: &Plant) -> Option<Vec<Objectives>> {
    Some(unbeaten_plans(plant)?.iter().map(|outcome| outcome.objectives).collect())
}
