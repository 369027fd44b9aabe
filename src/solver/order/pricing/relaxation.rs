//! A subproblem with lots of any size, each valued by its [`Term`]. If new and recycled material can stand
//! for each other, that is a linear programme of two rows (good units, material), solved here by sorting.

use super::by_material;
use super::simplex::Simplex;
use super::terms::Term;
use crate::solver::order::subproblem::{Need, Subproblem};
use crate::solver::range::Range;
use crate::solver::tolerances::{TIE, UNIT_ROUND_OFF};

/// The work of a solve for each maker, in the steps of a [`super::cover::Budget`]: by sorting, and by pivots.
const STEPS_TO_SORT: isize = 2;
const STEPS_TO_PIVOT: isize = 8;

/// What is being priced.
pub struct Question<'a> {
    pub subproblem: &'a Subproblem,
    pub need: Need,
    pub new_part_price: f64,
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
    /// Whether that solution is known to attain the bound.
    pub is_optimal: bool,
    /// The work that it took.
    pub steps: isize,
    makers: usize,
    simplex: Simplex,
    /// Each lot's price a good unit, which orders it.
    keys: Vec<f64>,
    /// The makers, then the supplies, each from the cheapest.
    ranking: Vec<usize>,
    /// The material that each supply can add, in that order.
    supplies: Vec<(usize, f64)>,
    /// The material that the lower ends of the ranges provide.
    base: f64,
    /// The sum of the terms' bases.
    paid: f64,
    frugal: Making,
    cheap: Making,
    trial: Making,
}

impl Relaxation {
    pub fn reset(&mut self, subproblem: &Subproblem) {
        self.makers = subproblem.makers;
        self.units.resize(subproblem.lots.len(), 0.0);
        self.keys.resize(subproblem.lots.len(), 0.0);
        self.ranking.clear();
        self.ranking.extend(0..subproblem.lots.len());
    }

    /// The least value within `ranges`, or nothing if the good units cannot be made.
    pub fn solve(&mut self, question: &Question, terms: &[Term], ranges: &[Range]) -> Option<f64> {
        (self.base, self.paid) =
            (2.0 * question.subproblem.base_material(), terms.iter().map(|term| term.base).sum());
        for (index, (term, range)) in terms.iter().zip(ranges).enumerate().skip(self.makers) {
            self.keys[index] = term.slope / term.rate;
            self.base += term.rate * range.low;
        }
        sort(&mut self.ranking[self.makers..], &self.keys);
        self.supplies.clear();
        let open =
            self.ranking[self.makers..].iter().filter(|&&index| ranges[index].high > ranges[index].low);
        self.supplies
            .extend(open.map(|&index| (index, terms[index].rate * (ranges[index].high - ranges[index].low))));
        self.solve_again(question, terms, ranges)
    }

    /// As the last solve, for narrower ranges of makers that were already decided.
    pub fn solve_again(&mut self, question: &Question, terms: &[Term], ranges: &[Range]) -> Option<f64> {
        let Question { subproblem, need, new_part_price } = *question;
        (self.is_optimal, self.steps) = (true, STEPS_TO_SORT * self.makers as isize);
        if new_part_price == 0.0 {
            self.sort_out(terms, ranges, need.good)?;
            let has_own_material = || {
                let (only, material) =
                    (subproblem.intake(&self.units).only, subproblem.material(&self.units));
                only[0] <= material[0] && only[1] <= material[1]
            };
            if !subproblem.is_restricted || has_own_material() {
                return Some(
                    self.paid
                        + self.units.iter().zip(terms).map(|(units, term)| units * term.slope).sum::<f64>(),
                );
            }
        }
        self.steps += STEPS_TO_PIVOT * self.makers as isize;
        let solved = by_material::solve(
            &mut self.simplex,
            subproblem,
            (terms, ranges),
            need,
            new_part_price,
            &mut self.units,
        )?;
        self.is_optimal = solved.is_optimal;
        Some(self.paid + solved.bound)
    }

    /// Sets the best units, if any material will do for any maker.
    fn sort_out(&mut self, terms: &[Term], ranges: &[Range], need: f64) -> Option<()> {
        self.units.iter_mut().zip(ranges).for_each(|(units, range)| *units = range.low);
        let mut missing = self.choose_making(terms, ranges, need)? - self.base;
        for &(index, material) in &self.supplies {
            if missing <= UNIT_ROUND_OFF {
                break;
            }
            let range = ranges[index];
            self.units[index] =
                if missing >= material { range.high } else { range.low + missing / terms[index].rate };
            missing -= material;
        }
        Some(())
    }

    /// From the cheapest good unit, as of the last solve.
    pub fn supplies_in_order(&self) -> &[usize] {
        &self.ranking[self.makers..]
    }

    fn material_cheaper_than(&self, price: f64) -> f64 {
        let cheaper = self.supplies.iter().take_while(|&&(index, _)| self.keys[index] < price);
        self.base + cheaper.map(|(_, material)| material).sum::<f64>()
    }

    /// Sets the makers' units and returns the material that they take. The best making lies between a
    /// frugal one and a cheap one; they close in on it, by the price of material at which they tie.
    fn choose_making(&mut self, terms: &[Term], ranges: &[Range], need: f64) -> Option<f64> {
        self.make(terms, ranges, need, None)?;
        std::mem::swap(&mut self.frugal, &mut self.trial);
        if self.frugal.material > self.material_cheaper_than(f64::INFINITY) + UNIT_ROUND_OFF {
            return None;
        }
        let mut cheap_share = 0.0;
        let has_choice = ranges[..self.makers].iter().filter(|range| range.low < range.high).count() > 1;
        if has_choice {
            self.make(terms, ranges, need, Some(0.0))?;
            std::mem::swap(&mut self.cheap, &mut self.trial);
        }
        while has_choice && self.cheap.material - self.frugal.material > UNIT_ROUND_OFF {
            let spread = self.cheap.material - self.frugal.material;
            let price = ((self.frugal.value - self.cheap.value) / spread).max(0.0);
            let supplied = self.material_cheaper_than(price);
            self.make(terms, ranges, need, Some(price))?;
            let tie = self.frugal.value + price * self.frugal.material;
            if self.trial.value + price * self.trial.material >= tie * (1.0 - TIE) {
                cheap_share = ((supplied - self.frugal.material) / spread).clamp(0.0, 1.0);
                break;
            }
            let replaced = if self.trial.material > supplied { &mut self.cheap } else { &mut self.frugal };
            std::mem::swap(replaced, &mut self.trial);
        }
        // Makings that take the same material differ in value alone.
        if has_choice
            && self.cheap.material - self.frugal.material <= UNIT_ROUND_OFF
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
            self.keys[index] = material_price.map_or(-term.rate, |price| (term.slope + price) / term.rate);
            trial.units.push(ranges[index].low);
            missing -= term.rate * ranges[index].low;
        }
        sort(&mut self.ranking[..self.makers], &self.keys);
        for &index in &self.ranking[..self.makers] {
            if missing <= UNIT_ROUND_OFF {
                break;
            }
            let (rate, range) = (terms[index].rate, ranges[index]);
            trial.units[index] = (range.low + missing / rate).min(range.high);
            missing -= rate * (range.high - range.low);
        }
        trial.material = trial.units.iter().sum();
        trial.value = trial.units.iter().zip(terms).map(|(units, term)| units * term.slope).sum();
        (missing <= UNIT_ROUND_OFF).then_some(())
    }
}

fn sort(ranking: &mut [usize], keys: &[f64]) {
    ranking.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
}
