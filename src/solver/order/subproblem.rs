//! One component, or assembly. Every subproblem has the same shape: *makers* turn material into good
//! units, and *supplies* provide the material.
//!
//! | subproblem | makers | supplies |
//! | --- | --- | --- |
//! | a component that is machined | its routes | its offers |
//! | a component that is bought ready | its offers | none, and material is free |
//! | assembly | the assemblers | one, which stands for the starts that the components allow |

use crate::scenario::Material;
use crate::solver::lot::Lot;
use crate::solver::range::Range;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF, UNIT_ROUND_OFF, UNLIMITED};
use crate::sorting::Sort;

#[derive(Clone, Copy, Debug)]
pub enum Output {
    Parts { per_start: f64, on_hand: f64, is_bought_ready: bool },
    Products(f64),
}

/// What a subproblem must make, for some number of starts.
#[derive(Clone, Copy)]
pub struct Need {
    pub good: f64,
    /// The parts that assembly takes, from stock too.
    pub taken: f64,
}

/// The material that makers take: in all, and of each kind for those that take no other.
#[derive(Clone, Copy, Default)]
pub struct Intake {
    pub total: f64,
    /// New, then recycled.
    pub only: [f64; 2],
}

/// A *position* in a subproblem is that of a lot, or past the lots, that of a family's total.
#[derive(Clone, Debug)]
pub struct Subproblem {
    /// Makers first, then supplies.
    pub lots: Vec<Lot>,
    pub makers: usize,
    pub output: Output,
    /// Lots that are substitutes for each other. The search splits on their total, since a split on one
    /// would only move units to the next.
    pub families: Vec<Vec<usize>>,
    /// Pairs of twins. The search looks only at plans in which the first is no smaller than the second.
    pub twins: Vec<(usize, usize)>,
    /// The makers in the order in which they get recycled material: those that take no other, and then
    /// from the highest yield.
    pub recyclers: Vec<usize>,
    /// Whether there is a minimum recycled share for its parts to count towards.
    pub counts_new_parts: bool,
    /// Whether some maker takes one material only.
    pub is_restricted: bool,
    /// A cost that every plan of it has.
    pub base_cost: f64,
}

impl Subproblem {
    pub fn new(lots: Vec<Lot>, makers: usize, output: Output) -> Self {
        let (mut families, mut twins) = (Vec::new(), Vec::new());
        for stage in [0..makers, makers..lots.len()] {
            for first in stage.clone() {
                let substitutes =
                    || stage.clone().filter(|&other| lots[first].is_substitute_for(&lots[other]));
                if substitutes().next() == Some(first) && substitutes().nth(1).is_some() {
                    families.push(substitutes().collect());
                }
                let twin = substitutes().find(|&other| other > first && lots[first].is_twin_of(&lots[other]));
                twins.extend(twin.map(|twin| (first, twin)));
            }
        }
        let mut recyclers: Vec<usize> =
            (0..makers).filter(|&maker| lots[maker].material != Some(Material::New)).collect();
        recyclers.sort_with(|&a, &b| {
            lots[b].is_recycled().cmp(&lots[a].is_recycled()).then(lots[b].rate.total_cmp(&lots[a].rate))
        });
        let is_restricted = lots[..makers].iter().any(|lot| lot.material.is_some());
        Self {
            lots,
            makers,
            output,
            families,
            twins,
            recyclers,
            counts_new_parts: false,
            is_restricted,
            base_cost: 0.0,
        }
    }

    pub fn is_bought_ready(&self) -> bool {
        matches!(self.output, Output::Parts { is_bought_ready: true, .. })
    }

    /// The positions of the lots that are bought.
    pub fn purchases(&self) -> std::ops::Range<usize> {
        match self.output {
            Output::Parts { is_bought_ready: true, .. } => 0..self.makers,
            Output::Parts { .. } => self.makers..self.lots.len(),
            Output::Products(_) => 0..0,
        }
    }

    /// The lot at a position, or for a family's total, its first.
    pub fn lot_at(&self, position: usize) -> &Lot {
        self.lots.get(position).unwrap_or_else(|| &self.lots[self.families[position - self.lots.len()][0]])
    }

    /// At the fewest of `starts`.
    pub fn need(&self, starts: Range) -> Need {
        match self.output {
            Output::Parts { per_start, on_hand, .. } => {
                let taken = per_start * starts.low - SLACK;
                Need { good: (taken - on_hand).max(-SLACK), taken }
            }
            Output::Products(demand) => Need { good: demand - SLACK, taken: 0.0 },
        }
    }

    /// Writes the range of each position for a plan with `starts`, delivered within `days`. No range goes past
    /// what can be of use, which keeps a typed capacity of 999999999 out of the arithmetic.
    pub fn ranges(&self, starts: Range, days: f64, ranges: &mut Vec<Range>) {
        let (makers, supplies) = self.lots.split_at(self.makers);
        // Stock counts as new, so a recycled share can call for parts in its place.
        let good = if self.counts_new_parts { self.need(starts).taken } else { self.need(starts).good };
        let range = |lot: &Lot, good: f64| {
            lot.allowed
                .within(Range::up_to(lot.largest_useful(good).min(lot.arriving_by(days))))
                .skipping_to(lot.min)
        };
        ranges.clear();
        ranges.extend(makers.iter().map(|lot| range(lot, good)));
        if let Output::Products(_) = self.output {
            ranges.push(Range::only(starts.high));
        } else {
            let forced: f64 = makers.iter().map(|lot| lot.allowed.low).sum();
            let material = forced + makers.iter().map(|lot| lot.units_for(good)).fold(0.0, f64::max);
            ranges.extend(supplies.iter().map(|lot| range(lot, material)));
        }
        ranges.extend(self.families.iter().map(|_| Range::ANY));
    }

    /// Narrows `ranges` by what each says of the others: between twins, and from lots to their family.
    pub fn propagate(&self, ranges: &mut [Range]) {
        for &(first, second) in &self.twins {
            ranges[second] = ranges[second].within(Range::up_to(ranges[first].high));
        }
        for &(first, second) in self.twins.iter().rev() {
            ranges[first] = ranges[first].within(Range::from(ranges[second].low));
        }
        for (family, position) in self.families.iter().zip(self.lots.len()..) {
            let sum = |end: fn(Range) -> f64| family.iter().map(|&lot| end(ranges[lot])).sum();
            ranges[position] =
                ranges[position].within(Range { low: sum(|range| range.low), high: sum(|range| range.high) });
        }
    }

    /// `units` of the lots, and then each family's total.
    pub fn with_totals<'a>(&'a self, units: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let totals = self.families.iter().map(|family| family.iter().map(|&lot| units[lot]).sum());
        units[..self.lots.len()].iter().copied().chain(totals)
    }

    /// The parts in assembly that are new, once `recycled` units of material have gone to the makers.
    pub fn new_parts(&self, need: Need, units: &[f64], mut recycled: f64) -> f64 {
        if !self.counts_new_parts {
            return 0.0;
        }
        let made = self.recyclers.iter().map(|&maker| {
            let units = units[maker].min(recycled);
            recycled -= units;
            self.lots[maker].rate * units
        });
        (need.taken - made.sum::<f64>()).max(0.0)
    }

    /// The same, with the recycled material that `units` provide.
    pub fn new_parts_of(&self, need: Need, units: &[f64]) -> f64 {
        if self.counts_new_parts { self.new_parts(need, units, self.material(units)[1].floor()) } else { 0.0 }
    }

    /// Whether the most whole units of material fall short even at the best yield. A relaxation misses
    /// this by a fraction of a unit, and a search would try every way to share out the makers.
    pub fn lacks_material(&self, need: Need, ranges: &[Range]) -> bool {
        let best_rate = self.lots[..self.makers].iter().map(|lot| lot.rate).fold(0.0, f64::max);
        let [new, recycled] =
            self.material_from(ranges.iter().map(|range| range.high * (1.0 + SUM_ROUND_OFF)));
        best_rate * (new.floor() + recycled.floor()) * (1.0 + SUM_ROUND_OFF) + UNIT_ROUND_OFF < need.good
    }

    pub fn intake(&self, units: &[f64]) -> Intake {
        let mut intake = Intake::default();
        for (lot, &units) in self.lots[..self.makers].iter().zip(units) {
            intake.total += units;
            if lot.material.is_some() {
                intake.only[usize::from(lot.is_recycled())] += units;
            }
        }
        intake
    }

    /// What there is of each material before anything is bought.
    pub fn base_material(&self) -> f64 {
        if self.is_bought_ready() { UNLIMITED } else { SLACK }
    }

    /// The units of new and of recycled material that `units` provide, before rounding down.
    pub fn material(&self, units: &[f64]) -> [f64; 2] {
        self.material_from(units.iter().copied())
    }

    fn material_from(&self, units: impl Iterator<Item = f64>) -> [f64; 2] {
        let mut material = [self.base_material(); 2];
        for (lot, units) in self.lots.iter().zip(units).skip(self.makers) {
            material[usize::from(lot.is_recycled())] += lot.rate * units;
        }
        material
    }
}

impl Intake {
    /// For each material, how much more of it alone would cover both its own makers and the total. Each
    /// is rounded down by itself, so what one lacks depends on the other's whole units.
    pub fn missing(&self, material: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|kind| self.only[kind].max(self.total - material[1 - kind].floor()) - material[kind])
    }
}
