//! A subproblem with lots of any size, and each undecided fixed cost spread over its lot's range.
//! That is a linear programme of two rows (good units, material), solved here by sorting.

use super::blend;
use crate::solver::model::{Range, SLACK};

/// Amounts this small are round-off.
const DUST: f64 = 1e-9;

/// A lot at the current prices.
#[derive(Clone, Copy)]
pub struct Term {
    pub rate: f64,
    pub unit: f64,
    pub fixed: f64,
    pub min: f64,
    pub recycled: bool,
}

impl Term {
    pub fn value(&self, units: f64) -> f64 {
        if units > 0.0 { self.fixed + self.unit * units } else { 0.0 }
    }

    /// Roughly what the relaxation saves by using an undecided lot only in part.
    pub fn unpaid(&self, units: f64, high: f64) -> f64 {
        let under_minimum =
            if units < self.min { 1e-300 + 0.1 * self.unit * units.min(self.min - units) } else { 0.0 };
        self.fixed * (1.0 - units / high) + under_minimum
    }
}

/// One way to make the good units: what it costs before material, and the material that it takes.
#[derive(Default)]
struct Making {
    units: Vec<f64>,
    value: f64,
    material: f64,
}

#[derive(Default)]
pub struct Relaxation {
    /// The solution of the last solve.
    pub units: Vec<f64>,
    pub new_part_price: f64,
    makers: usize,
    /// Each lot's price a unit, with its spread fixed cost.
    slopes: Vec<f64>,
    /// Each lot's price a good unit, which orders it.
    keys: Vec<f64>,
    /// The makers, then the supplies, each from the cheapest.
    order: Vec<usize>,
    /// The material that each supply can add, in that order.
    steps: Vec<(usize, f64)>,
    /// The material that the lower ends of the ranges provide.
    base: f64,
    /// The fixed costs of the lots that must be used.
    paid: f64,
    frugal: Making,
    cheap: Making,
    trial: Making,
}

impl Relaxation {
    pub fn reset(&mut self, makers: usize, lots: usize, new_part_price: f64) {
        (self.makers, self.new_part_price) = (makers, new_part_price);
        for values in [&mut self.units, &mut self.slopes, &mut self.keys] {
            values.resize(lots, 0.0);
        }
        self.order.clear();
        self.order.extend(0..lots);
    }

    /// The least value within `ranges`, or nothing if the good units cannot be made.
    pub fn solve(&mut self, terms: &[Term], ranges: &[Range], need: f64) -> Option<f64> {
        (self.base, self.paid) = (2.0 * SLACK, 0.0);
        for (index, (term, range)) in terms.iter().zip(ranges).enumerate() {
            let undecided = range.low == 0.0 && range.high > 0.0;
            self.slopes[index] =
                term.unit + if undecided && term.fixed > 0.0 { term.fixed / range.high } else { 0.0 };
            self.paid += if range.low > 0.0 { term.fixed } else { 0.0 };
            if index >= self.makers {
                self.keys[index] = self.slopes[index] / term.rate;
                self.base += term.rate * range.low;
            }
        }
        sort(&mut self.order[self.makers..], &self.keys);
        self.steps.clear();
        let open = self.order[self.makers..].iter().filter(|&&index| ranges[index].high > ranges[index].low);
        self.steps
            .extend(open.map(|&index| (index, terms[index].rate * (ranges[index].high - ranges[index].low))));
        self.solve_again(terms, ranges, need)
    }

    /// As the last solve, for narrower ranges of makers that were already decided.
    pub fn solve_again(&mut self, terms: &[Term], ranges: &[Range], need: f64) -> Option<f64> {
        self.units.iter_mut().zip(ranges).for_each(|(units, range)| *units = range.low);
        let mut missing = self.choose_making(terms, ranges, need)? - self.base;
        for &(index, material) in &self.steps {
            if missing <= DUST {
                break;
            }
            let range = ranges[index];
            self.units[index] =
                if missing >= material { range.high } else { range.low + missing / terms[index].rate };
            missing -= material;
        }
        if self.new_part_price > 0.0 {
            return Some(
                self.paid
                    + blend::solve(
                        terms,
                        self.makers,
                        ranges,
                        &self.slopes,
                        (need, self.new_part_price),
                        &mut self.units,
                    )?,
            );
        }
        Some(self.paid + self.units.iter().zip(&self.slopes).map(|(units, slope)| units * slope).sum::<f64>())
    }

    /// From the cheapest good unit, as of the last solve.
    pub fn supplies_in_order(&self) -> &[usize] {
        &self.order[self.makers..]
    }

    fn material_cheaper_than(&self, price: f64) -> f64 {
        let cheaper = self.steps.iter().take_while(|&&(index, _)| self.keys[index] < price);
        self.base + cheaper.map(|(_, material)| material).sum::<f64>()
    }

    /// Sets the makers' units and returns the material that they take. The best making lies between a
    /// frugal one and a cheap one; they close in on it, by the price of material at which they tie.
    fn choose_making(&mut self, terms: &[Term], ranges: &[Range], need: f64) -> Option<f64> {
        self.make(terms, ranges, need, None)?;
        std::mem::swap(&mut self.frugal, &mut self.trial);
        if self.frugal.material > self.material_cheaper_than(f64::INFINITY) + DUST {
            return None;
        }
        let mut cheap_share = 0.0;
        let has_choice = ranges[..self.makers].iter().filter(|range| range.low < range.high).count() > 1;
        if has_choice {
            self.make(terms, ranges, need, Some(0.0))?;
            std::mem::swap(&mut self.cheap, &mut self.trial);
        }
        while has_choice && self.cheap.material - self.frugal.material > DUST {
            let spread = self.cheap.material - self.frugal.material;
            let price = ((self.frugal.value - self.cheap.value) / spread).max(0.0);
            let supplied = self.material_cheaper_than(price);
            self.make(terms, ranges, need, Some(price))?;
            let tie = self.frugal.value + price * self.frugal.material;
            if self.trial.value + price * self.trial.material >= tie * (1.0 - 1e-13) {
                cheap_share = ((supplied - self.frugal.material) / spread).clamp(0.0, 1.0);
                break;
            }
            let replaced = if self.trial.material > supplied { &mut self.cheap } else { &mut self.frugal };
            std::mem::swap(replaced, &mut self.trial);
        }
        // Makings that take the same material differ in value alone.
        if has_choice
            && self.cheap.material - self.frugal.material <= DUST
            && self.cheap.value < self.frugal.value
        {
            cheap_share = 1.0;
        }
        for index in 0..self.makers {
            let frugal = self.frugal.units[index];
            self.units[index] = if cheap_share > 0.0 {
                frugal + cheap_share * (self.cheap.units[index] - frugal)
            } else {
                frugal
            };
        }
        Some(self.units[..self.makers].iter().sum())
    }

    /// Fills `trial` with the cheapest making at a price of material, or without one the most frugal.
    fn make(
        &mut self,
        terms: &[Term],
        ranges: &[Range],
        need: f64,
        material_price: Option<f64>,
    ) -> Option<()> {
        let trial = &mut self.trial;
        trial.units.clear();
        let mut missing = need;
        for (index, term) in terms[..self.makers].iter().enumerate() {
            self.keys[index] =
                material_price.map_or(-term.rate, |price| (self.slopes[index] + price) / term.rate);
            trial.units.push(ranges[index].low);
            missing -= term.rate * ranges[index].low;
        }
        sort(&mut self.order[..self.makers], &self.keys);
        for &index in &self.order[..self.makers] {
            if missing <= DUST {
                break;
            }
            let (rate, range) = (terms[index].rate, ranges[index]);
            trial.units[index] = (range.low + missing / rate).min(range.high);
            missing -= rate * (range.high - range.low);
        }
        trial.material = trial.units.iter().sum();
        trial.value = trial.units.iter().zip(&self.slopes).map(|(units, slope)| units * slope).sum();
        (missing <= DUST).then_some(())
    }
}

fn sort(order: &mut [usize], keys: &[f64]) {
    order.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
}
