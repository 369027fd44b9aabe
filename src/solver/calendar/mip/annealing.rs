//! Simulated annealing on the switches. With all of them held the programme needs no cuts, and a move takes a
//! few pivots.

use super::Mip;
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::dice::Dice;
use crate::solver::calendar::model::Role;
use crate::solver::range::Range;

/// In periods: the most that shift together, and how far apart the parts of any other move may be.
const LONGEST_BLOCK: usize = 12;
const REACH: u32 = 3;
/// What drawing a move takes, in the operations that the simplex method counts.
const WORK_A_MOVE: usize = 30;

#[derive(Clone, Copy)]
struct Switch {
    position: usize,
    item: u32,
    period: u32,
    is_on: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Add,
    Drop,
    /// By another lot of the same item, up to so many periods away.
    Replace(u32),
    /// By one period.
    Shift,
}

/// Each as often as it is to be drawn.
const CHANGES: [Change; 10] = {
    use Change::{Add, Drop, Replace, Shift};
    [Add, Drop, Replace(0), Replace(0), Replace(2), Shift, Shift, Shift, Shift, Shift]
};

/// By period.
struct Switches(Vec<Switch>);

impl Switches {
    /// Any switch that `is_wanted`, up to `reach` periods from `period`.
    fn any_near(
        &self,
        dice: &mut Dice,
        period: u32,
        reach: u32,
        is_wanted: impl Fn(&Switch) -> bool,
    ) -> Option<usize> {
        let first = self.0.partition_point(|switch| switch.period + reach < period);
        let near = (first..self.0.len()).take_while(|&at| self.0[at].period <= period + reach);
        let wanted: Vec<usize> = near.filter(|&at| is_wanted(&self.0[at])).collect();
        wanted.get(dice.below(wanted.len())).copied()
    }

    /// The same lot's switch in the next period, or in the one before.
    fn shifted(&self, at: usize, is_later: bool) -> Option<usize> {
        let Switch { item, period, .. } = self.0[at];
        let of = |period: u32| {
            let first = self.0.partition_point(|switch| switch.period < period);
            (first..self.0.len())
                .take_while(move |&at| self.0[at].period == period)
                .filter(move |&at| self.0[at].item == item)
        };
        // Counted from the last, since slow offers, which have no switch at first, come before the routes.
        let from_last = of(period).filter(|&other| other > at).count();
        let others: Vec<usize> = of(if is_later { period + 1 } else { period.checked_sub(1)? }).collect();
        others.into_iter().rev().nth(from_last).filter(|&other| !self.0[other].is_on)
    }

    /// The switches to flip. Mostly one lot changes, and sometimes two that are near, or a whole block.
    fn any_move(&self, dice: &mut Dice) -> Vec<usize> {
        let (period, is_later, mut flips) =
            (self.0[dice.below(self.0.len())].period, dice.below(2) == 0, Vec::new());
        if dice.below(8) == 0 {
            let block = period..=period + dice.below(LONGEST_BLOCK) as u32;
            for at in (0..self.0.len()).filter(|&at| self.0[at].is_on && block.contains(&self.0[at].period)) {
                flips.extend(self.shifted(at, is_later).into_iter().flat_map(|to| [at, to]));
            }
            return flips;
        }
        for _ in 0..1 + dice.below(2) {
            let change = CHANGES[dice.below(CHANGES.len())];
            let is_wanted = |switch: &Switch| switch.is_on != (change == Change::Add);
            let Some(at) = self.any_near(dice, period, REACH, is_wanted) else { continue };
            let Switch { item, period, .. } = self.0[at];
            let other = match change {
                Change::Add | Change::Drop => None,
                Change::Replace(reach) => {
                    self.any_near(dice, period, reach, |switch| switch.item == item && !switch.is_on)
                }
                Change::Shift => self.shifted(at, is_later),
            };
            if !flips.contains(&at) && other.is_none_or(|other| !flips.contains(&other)) {
                flips.extend(other.into_iter().chain([at]));
            }
        }
        flips
    }
}

impl Mip<'_> {
    fn set(&mut self, switch: &Switch) {
        self.lp.set_range(switch.position, Range::only(f64::from(switch.is_on)));
    }

    fn flip(&mut self, switches: &mut Switches, flips: &[usize]) {
        for &at in flips {
            let switch = &mut switches.0[at];
            switch.is_on = !switch.is_on;
            self.set(switch);
        }
    }

    /// Starts from the switches in `values`, and ends with them held at the best that it has seen. At first, a
    /// move that loses `heat`, over the number of switches that are on, is taken about one time in three.
    pub async fn anneal(
        &mut self,
        clock: &mut Clock,
        dice: &mut Dice,
        values: &[f64],
        (heat, work): (f64, u64),
    ) -> Result<(), OutOfTime> {
        let switch = |&(position, _): &(usize, Role)| {
            let index = self.variables[position] as usize;
            let variable = &self.model.variables[index];
            Switch { position, item: variable.item, period: variable.period, is_on: values[index] > 0.0 }
        };
        let is_free =
            |pair: &&(usize, Role)| pair.1 == Role::Switch && self.lp.range(pair.0) == Range::up_to(1.0);
        let mut switches = Switches(self.whole.iter().filter(is_free).map(switch).collect());
        switches.0.iter().for_each(|switch| self.set(switch));
        if switches.0.is_empty() || !self.holds(clock, f64::INFINITY).await? {
            return Ok(());
        }
        let heat = heat / switches.0.iter().filter(|switch| switch.is_on).count().max(1) as f64;
        let (mut present, last) = (self.lp.objective(), clock.work + work);
        let mut best = (present, switches.0.clone());
        while clock.work < last {
            let (flips, left) = (switches.any_move(dice), (last - clock.work) as f64 / work as f64);
            clock.spend(WORK_A_MOVE).await?;
            if flips.is_empty() {
                continue;
            }
            self.flip(&mut switches, &flips);
            if self.holds(clock, present - heat * left * libm::log(dice.share())).await? {
                present = self.lp.objective();
                if present < best.0 {
                    best = (present, switches.0.clone());
                }
            } else {
                self.flip(&mut switches, &flips);
            }
        }
        best.1.iter().for_each(|switch| self.set(switch));
        Ok(())
    }
}
