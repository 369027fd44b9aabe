//! The whole model's linear relaxation, with cuts, and the bound that it proves.
//!
//! Lead time is a maximum, which a linear programme hardly feels, so its range is divided into *bands*, and
//! each is solved with the deliveries that it allows. A solve for a weighted sum of cost and CO₂ gives a
//! plane that no plan of that band, or of a quicker one, is below. No plan has a higher level than the best
//! point above its band's planes, whatever the curves and the operator.

use super::cuts::Separator;
use super::totals::least_of_totals;
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::lp::{Ending, Lp};
use crate::solver::calendar::model::Model;
use crate::solver::calendar::planes::Plane;
use crate::solver::range::Range;
use crate::solver::target::Target;

/// Rounds of cuts end once so many in a row gain less than this share of the precision that is asked for.
const IDLE_ROUNDS: usize = 2;
const LEAST_GAIN_OF_A_ROUND: f64 = 0.15;
/// A precision that takes no cuts at all.
pub const WITHOUT_CUTS: f64 = f64::INFINITY;
/// Weights closer than this are not worth a solve between them.
const FINEST_WEIGHT: f64 = 0.004;

/// The longest delivery that is allowed, and the share of the objective that is cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    pub days: f64,
    pub weight: f64,
}

/// One solve of the relaxation.
#[derive(Clone, Copy)]
pub struct Sample {
    /// The share of the objective that is cost.
    pub weight: f64,
    pub plane: Plane,
    /// With the band's longest lead time.
    pub point: Objectives,
    /// What its cuts were made for.
    precision: f64,
}

#[derive(Clone, Default)]
struct Band {
    days: Range,
    samples: Vec<Sample>,
    is_infeasible: bool,
}

pub struct Relaxation<'a> {
    network: &'a Network,
    model: &'a Model,
    pub lp: Lp,
    /// Made when cuts are first wanted.
    separator: Option<Separator>,
    /// From the quickest.
    bands: Vec<Band>,
    /// No solution has less, and none has more.
    pub floor: Objectives,
    pub far: Objectives,
    /// What the programme is set to.
    setting: Option<Setting>,
    /// What its solve has proven so far, if that was interrupted.
    unfinished: Option<Plane>,
    /// Planes of every band that take no solve.
    of_totals: Vec<Plane>,
}

impl<'a> Relaxation<'a> {
    pub fn new(network: &'a Network, model: &'a Model, target: &Target) -> Self {
        let most = model
            .variables
            .iter()
            .map(|variable| if variable.cost < 0.0 { 0.0 } else { variable.range.high });
        let mut far = model.objectives(most, model.lead_times_around(target.caps.lead_time).0);
        (far.cost, far.co2) = ((far.cost + 1.0).min(target.caps.cost), (far.co2 + 1.0).min(target.caps.co2));
        let bands = vec![Band {
            days: Range::up_to(far.lead_time),
            samples: Vec::new(),
            is_infeasible: model.is_contradictory,
        }];
        Self {
            network,
            model,
            lp: model.lp(),
            separator: None,
            bands,
            floor: model.floor(),
            far,
            setting: None,
            unfinished: None,
            of_totals: Vec::new(),
        }
    }

    /// The weighted sum, as a plane through zero.
    pub fn weighted(target: &Target, weight: f64) -> Plane {
        let [cost, co2] = target.rates();
        Plane { cost: weight * cost, co2: (1.0 - weight) * co2, constant: 0.0 }
    }

    pub fn first_weight(target: &Target) -> f64 {
        match target.rates() {
            [_, 0.0] => 1.0,
            [0.0, _] => 0.0,
            _ => 0.5,
        }
    }

    /// Gives a rough bound at once.
    pub fn bound_by_totals(&mut self, target: &Target, weight: f64) {
        let weights = Self::weighted(target, weight);
        self.of_totals
            .push(Plane { constant: -least_of_totals(self.network, self.model, weights), ..weights });
    }

    /// Lets no delivery take longer than `days`, and no rule be broken.
    pub fn restrict(lp: &mut Lp, model: &Model, days: f64) {
        for (index, (range, variable)) in
            model.ranges_within(days).into_iter().zip(&model.variables).enumerate()
        {
            let range = if variable.role.is_breach() { Range::only(0.0) } else { range };
            if lp.range(index) != range {
                lp.expect_changes();
                lp.set_range(index, range);
            }
        }
    }

    pub fn costs(model: &Model, plane: Plane) -> Vec<f64> {
        model.variables.iter().map(|variable| plane.slope(variable)).collect()
    }

    /// Solves for the band that ends at `days`, with cuts while they gain enough for `precision`, and notes what that proves.
    pub async fn solve(
        &mut self,
        target: &Target,
        clock: &mut Clock,
        setting: Setting,
        precision: f64,
    ) -> Result<Option<Sample>, OutOfTime> {
        let Setting { days, weight } = setting;
        let objective = Self::weighted(target, weight);
        self.unfinished = None;
        let costs = Self::costs(self.model, objective);
        if self.setting.replace(setting) != Some(setting) {
            Self::restrict(&mut self.lp, self.model, days);
            self.lp.set_costs(&costs, true);
        }
        let (mut before, mut values, mut is_exact) = (f64::NEG_INFINITY, vec![0.0; costs.len()], false);
        let mut has_restarted = false;
        let (band, mut idle_rounds) = (self.bands.partition_point(|band| band.days.high < days), 0);
        loop {
            let Ok(ending) = clock.solve(&mut self.lp, f64::INFINITY).await else {
                self.unfinished = Some(Plane { constant: -self.lp.bound(), ..objective });
                return Err(OutOfTime);
            };
            if ending == Ending::Infeasible && self.lp.is_proven_infeasible() {
                self.bands[..=band].iter_mut().for_each(|band| band.is_infeasible = true);
                return Ok(None);
            }
            if ending != Ending::Optimal && !std::mem::replace(&mut has_restarted, true) {
                self.lp.restart();
                continue;
            }
            let (point, bound) = (self.model.objectives(self.lp.values(), days), self.lp.bound());
            let value = objective.at(&point);
            let mut cuts = Vec::new();
            idle_rounds =
                if value - before > LEAST_GAIN_OF_A_ROUND * precision { 0 } else { idle_rounds + 1 };
            if ending == Ending::Optimal && precision < WITHOUT_CUTS && idle_rounds < IDLE_ROUNDS {
                let (network, model) = (self.network, self.model);
                let all = || Separator::new(network, model, 0..model.items.len(), &|_| None);
                let separator = self.separator.get_or_insert_with(all);
                let is_averaged = before.is_finite() && idle_rounds == 0;
                cuts = separator.cuts_near(
                    &mut values,
                    self.lp.values().enumerate(),
                    is_averaged,
                    0..model.periods,
                );
                clock.work += 5 * values.len() as u64;
            }
            let samples = &mut self.bands[band].samples;
            let known = samples
                .extract_if(.., |other| other.weight == weight)
                .map(|other| other.plane.constant)
                .fold(-bound, f64::min);
            let plane = Plane { constant: known, ..objective };
            let sample = Sample {
                weight,
                plane,
                point,
                precision: if cuts.is_empty() { precision } else { WITHOUT_CUTS },
            };
            samples.push(sample);
            if !cuts.is_empty() {
                self.lp.drop_slack_rows(self.model.rows.len());
                cuts.iter().for_each(|cut| self.lp.add_row(&cut.terms, cut.range));
                before = value;
            } else if value - bound > LEAST_GAIN_OF_A_ROUND * precision
                && !std::mem::replace(&mut is_exact, true)
            {
                self.lp.set_costs(&costs, false);
            } else {
                return Ok(Some(Sample { plane: Plane { constant: -bound, ..objective }, ..sample }));
            }
        }
    }

    /// A band's planes are those of every band that allows as much.
    fn planes(&self, band: usize) -> Vec<Plane> {
        let is_set_wider = self
            .setting
            .zip(self.bands.get(band))
            .is_some_and(|(setting, band)| setting.days >= band.days.high);
        let samples = self.bands[band..].iter().flat_map(|band| &band.samples);
        samples
            .map(|sample| sample.plane)
            .chain(self.unfinished.filter(|_| is_set_wider))
            .chain(self.of_totals.iter().copied())
            .collect()
    }

    pub fn planes_within(&self, days: f64) -> Vec<Plane> {
        self.planes(self.bands.partition_point(|band| band.days.high < days))
    }

    /// The band's highest level, and where it is, if plans are `loss` dearer and dirtier than the relaxation.
    fn promise(&self, target: &Target, band: usize, lead_time: f64, loss: f64) -> (f64, Objectives) {
        let mut planes = self.planes(band);
        planes.iter_mut().for_each(|plane| plane.constant *= 1.0 + loss);
        let corner = Objectives { lead_time, ..self.floor };
        // Caps are rows of the relaxation, so a loss cannot take a plan past them.
        let far =
            Objectives { cost: self.far.cost * (1.0 + loss), co2: self.far.co2 * (1.0 + loss), ..self.far };
        target.best_beyond(&planes, &corner, &far, 0.05 * target.gap_at(0.0))
    }

    /// The band that promises most, among equals the slowest, which has the most plans.
    fn best_band(&self, target: &Target, loss: f64) -> Option<(usize, f64, Objectives)> {
        let open = (0..self.bands.len()).filter(|&band| !self.bands[band].is_infeasible);
        let promises = open.map(|band| (band, self.promise(target, band, self.bands[band].days.low, loss)));
        promises
            .map(|(band, (level, point))| (band, level, point))
            .filter(|best| best.1.is_finite())
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// No plan has a higher level. Minus infinity if there is no plan.
    pub fn bound(&self, target: &Target) -> f64 {
        self.best_band(target, 0.0).map_or(f64::NEG_INFINITY, |best| best.1)
    }

    /// One solve that makes the best band's promise more exact, unless it is within `precision` already.
    /// In that case it returns the lead time and the weight to look for plans with.
    pub async fn refine(
        &mut self,
        target: &Target,
        clock: &mut Clock,
        loss: f64,
        (precision, of_cuts): (f64, f64),
    ) -> Result<Option<Setting>, OutOfTime> {
        if let Some(setting) = self.setting.filter(|_| self.unfinished.is_some()) {
            return self.solve(target, clock, setting, of_cuts).await.map(|_| None);
        }
        let Some((index, level, best)) = self.best_band(target, loss) else { return Ok(None) };
        let Band { days, ref samples, .. } = self.bands[index];
        let scaled = |sample: &Sample| Objectives {
            cost: sample.point.cost * (1.0 + loss),
            co2: sample.point.co2 * (1.0 + loss),
            lead_time: days.low,
        };
        let level_of = |sample: &Sample| target.level(&scaled(sample));
        let nearest =
            |samples: &[Sample]| samples.iter().copied().max_by(|a, b| level_of(a).total_cmp(&level_of(b)));
        let known = self.bands[index..].iter().find_map(|band| nearest(&band.samples));
        let mut weight = known.map_or(Self::first_weight(target), |sample| sample.weight);

        // Its weight lies between those of the samples on either side of the best point.
        let (mut dearer, mut cheaper) = (None::<Sample>, None::<Sample>);
        for &sample in samples {
            let (side, is_nearer): (_, fn(f64, f64) -> bool) = if scaled(&sample).cost > best.cost {
                (&mut dearer, |new, old| new > old)
            } else {
                (&mut cheaper, |new, old| new < old)
            };
            *side = side.filter(|old| !is_nearer(sample.weight, old.weight)).or(Some(sample));
        }
        let mut reached = nearest(samples).map_or(f64::NEG_INFINITY, |sample| level_of(&sample));
        if let (Some(dearer), Some(cheaper)) = (dearer, cheaper) {
            let (from, to) = (scaled(&cheaper), scaled(&dearer));
            let share = (best.cost - from.cost) / (to.cost - from.cost);
            reached = reached.max(target.level(&Objectives {
                cost: best.cost,
                co2: from.co2 + share * (to.co2 - from.co2),
                ..from
            }));
            weight = cheaper.weight + share * (dearer.weight - cheaper.weight);
        }
        let between = Range {
            low: dearer.map_or(0.0, |sample| sample.weight),
            high: cheaper.map_or(1.0, |sample| sample.weight),
        };
        let by_weight = if target.rates().contains(&0.0) || between.high - between.low < FINEST_WEIGHT {
            0.0
        } else {
            level - reached
        };
        let by_days =
            if days.low < days.high { level - self.promise(target, index, days.high, loss).0 } else { 0.0 };

        let (days, weight) = if let Some(loose) =
            samples.iter().find(|sample| sample.precision / 4.0 > of_cuts && by_days <= precision)
        {
            (days.high, loose.weight)
        } else if by_days > precision && (by_days >= by_weight || samples.is_empty()) {
            (self.split(target, index, loss), weight)
        } else if samples.is_empty() {
            (days.high, weight)
        } else if by_weight > precision {
            let middle = between.low.midpoint(between.high);
            let end = if dearer.is_none() { 0.0 } else { 1.0 };
            (
                days.high,
                if dearer.and(cheaper).is_none() && between.high - between.low < 0.2 { end } else { middle },
            )
        } else {
            return Ok(Some(Setting { days: days.high, weight }));
        };
        self.solve(target, clock, Setting { days, weight }, of_cuts).await?;
        Ok(None)
    }

    /// Splits a band where its lead time starts to hold the level down by much, and returns where the first part ends.
    fn split(&mut self, target: &Target, index: usize, loss: f64) -> f64 {
        let days = self.bands[index].days;
        let point = self.promise(target, index, days.low, loss).1;
        let level = |lead_time: f64| target.level(&Objectives { lead_time, ..point });
        let (wanted, mut at) = (0.8 * level(days.low) + 0.2 * level(days.high), days);
        for _ in 0..20 {
            let middle = at.low.midpoint(at.high);
            *(if level(middle) >= wanted { &mut at.low } else { &mut at.high }) = middle;
        }
        let width = days.high - days.low;
        let (below, above) =
            self.model.lead_times_around(at.low.clamp(days.low + 0.25 * width, days.low + 0.9 * width));
        let (below, above) = if below < days.high {
            (below.max(days.low), above.min(days.high))
        } else {
            (days.low, days.high)
        };
        self.bands[index].days.low = above;
        self.bands.insert(index, Band { days: Range { low: days.low, high: below }, ..Band::default() });
        below
    }
}
