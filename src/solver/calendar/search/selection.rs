//! Which neighbourhood to try next. Each kind grows while its searches come to their end and shrinks when they
//! do not, and those that have gained most for their work are tried most.

use super::neighbourhood::Neighbourhood;
use crate::network::Network;
use crate::solver::calendar::dice::Dice;
use crate::solver::calendar::model::{Model, Role};
use crate::solver::calendar::solution::Solution;

/// Lots this many periods either side may change their size, to make room for those that are switched.
const MARGIN: usize = 3;
/// A long window gets more, since its lots are far apart.
const MARGIN_A_PERIOD: f64 = 0.7;
const FIRST_SWITCHES: f64 = 24.0;
const TURNS_A_HARD_REPAIR: usize = 6;
const MOST_GROWTH_OF_A_REPAIR: usize = 10;
const SWITCHES_A_DIFFERENCE: f64 = 5.0;
/// What a kind has gained and spent fades by this at each of its turns.
const FADING: f64 = 0.93;
/// The share of the work that all kinds get alike.
const EXPLORATION: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Components over many periods.
    Components,
    /// Items that share a machine, an assembler or a supplier, over a few.
    Sharing,
    /// Products and cores, with the sizes of their components' lots.
    Products,
    /// A product or a core, with its components.
    Family,
    /// Many items over a few periods.
    Window,
    /// As many items over as many periods as can be, but only where the relaxation differs.
    Differences,
}

struct Record {
    kind: Kind,
    /// How many switches it frees.
    switches: f64,
    gain: f64,
    work: f64,
    /// Its work so far, each part over the share that it was due.
    used: f64,
}

pub struct Selection<'a> {
    model: &'a Model,
    dice: Dice,
    records: Vec<Record>,
    /// By item: the switches in a usual period, the items next to it in the flow, and those that it shares with.
    switches: Vec<f64>,
    linked: Vec<Vec<usize>>,
    groups: Vec<Vec<usize>>,
    /// Components wait their turn here.
    queue: Vec<(usize, usize)>,
    last: usize,
    /// Of the last solution, and how often it has not fallen.
    breach: f64,
    failed_repairs: usize,
    is_repairing: bool,
}

impl<'a> Selection<'a> {
    pub fn new(network: &Network, model: &'a Model) -> Self {
        let is_switch = |&&index: &&u32| model.variables[index as usize].role == Role::Switch;
        let counts = model.items.iter().map(|item| item.decisions.iter().filter(is_switch).count());
        let switches: Vec<f64> = counts.map(|count| count as f64 / model.periods as f64).collect();
        let first = model.heads;
        let mut linked = vec![Vec::new(); model.items.len()];
        let mut groups: Vec<Vec<usize>> = network
            .resources
            .values()
            .map(|resource| resource.runs.iter().map(|&run| network.runs[run].item.index()).collect())
            .collect();
        let mut of_suppliers = network.suppliers.map(|_| Vec::new());
        for (id, item) in network.items.iter() {
            for (other, _) in network.users_of(id).into_iter().chain(network.sources_of(id)) {
                linked[other.index()].push(id.index());
                linked[id.index()].push(other.index());
            }
            let fees = item.offers.iter().filter_map(|&offer| network.offers[offer].fee_of);
            fees.for_each(|supplier| of_suppliers[supplier].push(id.index()));
        }
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.extend(of_suppliers.values().cloned());
        groups.retain(|group| group.len() > 1);
        let has_switches = |items: std::ops::Range<usize>| switches[items].iter().any(|&count| count > 0.0);
        let kinds = [
            (Kind::Components, has_switches(first..switches.len())),
            (Kind::Sharing, !groups.is_empty()),
            (Kind::Products, has_switches(0..first)),
            (Kind::Family, true),
            (Kind::Window, true),
            (Kind::Differences, true),
        ];
        let record = |(kind, _)| Record { kind, switches: FIRST_SWITCHES, gain: 0.0, work: 1.0, used: 0.0 };
        let records = kinds.into_iter().filter(|kind| kind.1).map(record).collect();
        Self {
            model,
            dice: Dice::default(),
            records,
            switches,
            linked,
            groups,
            queue: Vec::new(),
            last: 0,
            breach: 0.0,
            failed_repairs: 0,
            is_repairing: false,
        }
    }

    /// The leading `items` that have no more than `switches` in a period between them, and one at least.
    fn leading(&self, mut items: Vec<usize>, switches: f64) -> Vec<usize> {
        let sums =
            items.iter().scan(0.0, |sum, &item| Some(std::mem::replace(sum, *sum + self.switches[item])));
        items.truncate(sums.take_while(|&before| before < switches).count().max(1));
        items
    }

    pub fn next(&mut self, solution: &Solution, has_relaxation: bool) -> Neighbourhood {
        let model = self.model;
        self.last = (0..self.records.len())
            .filter(|&index| has_relaxation || self.records[index].kind != Kind::Differences)
            .min_by(|&a, &b| self.records[a].used.total_cmp(&self.records[b].used))
            .unwrap_or(0);
        let Record { kind, switches, .. } = self.records[self.last];
        let switches = if kind == Kind::Differences { SWITCHES_A_DIFFERENCE * switches } else { switches };
        let (mut centre, short) =
            (self.dice.below(model.periods), (3 + self.dice.below(4)).min(model.periods) as f64);
        // A breach that resists may give way once the rest is better.
        self.is_repairing = solution.breach > 0.0
            && (self.failed_repairs < MOST_GROWTH_OF_A_REPAIR || self.dice.below(TURNS_A_HARD_REPAIR) == 0);
        let breaches: Vec<usize> = (0..model.variables.len())
            .filter(|&index| {
                self.is_repairing && model.variables[index].role.is_breach() && solution.values[index] > 0.0
            })
            .collect();
        let (items, switches_a_period) = match kind {
            _ if !breaches.is_empty() => {
                let breach = breaches[self.dice.below(breaches.len())];
                centre = (model.variables[breach].period as usize).saturating_sub(self.dice.below(3));
                let (own, beside) =
                    (model.variables[breach].item as usize, self.dice.shuffled(model.items_beside(breach)));
                let others = beside.into_iter().filter(|&item| item != own);
                (
                    (own < model.items.len()).then_some(own).into_iter().chain(others).collect(),
                    // What one item cannot mend takes ever more of them.
                    FIRST_SWITCHES * (1.0 + (self.dice.below(1 + self.failed_repairs) as f64)) / short,
                )
            }
            Kind::Components => {
                if self.queue.is_empty() {
                    let turns = (model.heads..model.items.len())
                        .filter(|&item| self.switches[item] > 0.0)
                        .flat_map(|item| {
                            let step = ((0.7 * switches / self.switches[item]) as usize)
                                .clamp(2, model.periods.max(2));
                            (centre % step..model.periods.max(step))
                                .step_by(step)
                                .map(move |period| (item, period))
                        });
                    self.queue = self.dice.shuffled(turns);
                }
                let (item, period) = self.queue.pop().unwrap_or_default();
                let others =
                    self.dice.shuffled((model.heads..model.items.len()).filter(|&other| other != item));
                centre = period;
                ([vec![item], others].concat(), switches / model.periods as f64)
            }
            Kind::Sharing => {
                let group = self.dice.below(self.groups.len());
                (self.dice.shuffled(self.groups[group].clone()), switches / short)
            }
            Kind::Products => (self.dice.shuffled(0..model.heads), switches / (2.0 * short)),
            Kind::Family | Kind::Differences => {
                let head = self.dice.below(model.heads);
                let family = [vec![head], self.dice.shuffled(self.linked[head].clone())].concat();
                let others = self.dice.shuffled((0..model.items.len()).filter(|item| !family.contains(item)));
                ([family, others].concat(), switches / short)
            }
            Kind::Window => (self.dice.shuffled(0..model.items.len()), switches / short.min(3.0)),
        };
        let switches = if breaches.is_empty() { switches } else { switches_a_period * short };
        self.failed_repairs = if solution.breach > 0.0 && solution.breach >= self.breach {
            (self.failed_repairs + 1).min(MOST_GROWTH_OF_A_REPAIR)
        } else {
            0
        };
        self.breach = solution.breach;
        let mut switching = self.leading(items, switches_a_period);
        switching.sort_unstable();
        switching.dedup();
        let length = ((switches / switching.iter().map(|&item| self.switches[item]).sum::<f64>().max(0.1))
            as usize)
            .max(2)
            .min(model.periods);
        let first = centre.saturating_sub(length / 2).min(model.periods - length);
        let margin = MARGIN.max((length as f64 * MARGIN_A_PERIOD) as usize);
        Neighbourhood {
            resizing: self.resizing(&switching),
            switching,
            follows_relaxation: kind == Kind::Differences && !self.is_repairing,
            is_a_repair: self.is_repairing,
            kick: None,
            switch_periods: first..first + length,
            size_periods: first.saturating_sub(margin)..model.periods.min(first + length + margin),
        }
    }

    /// One of the neighbourhood's switches that are on.
    pub fn any_switch_on(&mut self, neighbourhood: &Neighbourhood, solution: &Solution) -> Option<u32> {
        let items = neighbourhood.switching.iter().map(|&item| &self.model.items[item]);
        let pieces =
            items.flat_map(|item| item.pieces[neighbourhood.switch_periods.clone()].iter().flatten());
        let on: Vec<u32> = pieces
            .filter_map(|piece| piece.switch)
            .filter(|&switch| solution.values[switch as usize] > 0.0)
            .collect();
        on.get(self.dice.below(on.len())).copied()
    }

    /// The parts of the items among `switching` through all levels, and then the products and cores that have
    /// no component that is held.
    fn resizing(&self, switching: &[usize]) -> Vec<usize> {
        let (first, mut is_free) = (self.model.heads, vec![false; self.model.items.len()]);
        switching.iter().for_each(|&item| is_free[item] = true);
        for item in 0..is_free.len() {
            if is_free[item] {
                self.linked[item].iter().filter(|&&part| part > item).for_each(|&part| is_free[part] = true);
            }
        }
        for item in 0..first {
            is_free[item] |= !self.linked[item].is_empty()
                && self.linked[item].iter().all(|&component| is_free[component]);
        }
        (0..is_free.len()).filter(|item| is_free[*item] && !switching.contains(item)).collect()
    }

    /// Of the neighbourhood that was chosen last.
    pub fn report(&mut self, gain: f64, work: u64, is_exhausted: bool) {
        if self.is_repairing {
            return;
        }
        let all = self.switches.iter().sum::<f64>() * self.model.periods as f64;
        let record = &mut self.records[self.last];
        (record.gain, record.work) = (FADING * record.gain + gain, FADING * record.work + work as f64);
        let growth = match (is_exhausted, gain > 0.0) {
            (false, _) => 0.85,
            (true, false) => 1.1,
            (true, true) => 1.0,
        };
        record.switches = (growth * record.switches).clamp(10.0, 2.0 * all.max(10.0));
        let own = record.gain / record.work;
        let total: f64 = self.records.iter().map(|record| record.gain / record.work).sum();
        let even = 1.0 / self.records.len() as f64;
        self.records[self.last].used += work as f64
            / (EXPLORATION * even + (1.0 - EXPLORATION) * if total > 0.0 { own / total } else { even });
    }
}
