//! The safety margin that gives an order the chance that is asked for.

use super::runs::margin_of_error;
use super::{Question, Shortfalls, simulate, without_a_plan};
use crate::network::{Network, OfferId};
use crate::plan::CheckedPlan;
use crate::scenario::{Cell, Edit, Scenario, Table};
use crate::solver::{Aim, Meter, Settings, Solver, Status};
use crate::text;
use std::sync::Arc;

const MOST_ROUNDS: u64 = 32;
/// Of extra purchases. Each trial doubles it.
const LEAST_EXTRA_SHARE: f64 = 1.0 / 256.0;

/// A plan with a safety margin, and a simulation of it that had no part in choosing the margin.
pub struct Safeguarded {
    pub margin: f64,
    /// Where the plant can make no larger margin: the purchases that are locked at more than the margin needs.
    pub locks: Vec<(OfferId, f64)>,
    pub scenario: Scenario,
    pub network: Network,
    pub plan: CheckedPlan,
    pub confirmation: Shortfalls,
}

struct Search<'a> {
    scenario: &'a Scenario,
    target: f64,
    settings: Settings,
    seed: u64,
    meter: &'a Meter,
}

enum Trial {
    Enough(Box<Safeguarded>),
    /// With the products that it lacks.
    TooLittle(Box<CheckedPlan>, f64),
    NoPlan(Status),
}

/// Plans for more than the demand, which puts slack in every stage, until a share `target` of the runs fill the order.
pub async fn safeguard(
    scenario: &Scenario,
    target: f64,
    settings: Settings,
    seed: u64,
    meter: &Meter,
) -> Result<Safeguarded, String> {
    let mut search = Search { scenario, target, settings, seed, meter };
    let (mut margin, mut too_small, mut too_large) = (0.0, None, None);
    for round in 0..MOST_ROUNDS {
        let wanted = match search.trial(margin, Vec::new()).await? {
            Trial::Enough(found) => return Ok(*found),
            Trial::TooLittle(plan, missing) => {
                too_small = Some((margin, plan));
                margin + missing.ceil().max(1.0 + (round / 3) as f64)
            }
            Trial::NoPlan(status) => too_large.insert((margin, status)).0,
        };
        let low = too_small.as_ref().map_or(0.0, |(margin, _)| *margin);
        margin = match too_large {
            Some((high, status)) if high - low <= 1.0 => {
                let found =
                    if let Some((_, plan)) = too_small { search.buy_more(low, &plan).await? } else { None };
                return found.ok_or_else(|| without_a_plan("a margin of at least", high, status));
            }
            Some((high, _)) if wanted >= high => low.midpoint(high).floor(),
            _ => wanted,
        };
    }
    Err("No margin that reaches it was found.".into())
}

impl Search<'_> {
    async fn trial(&mut self, margin: f64, locks: Vec<(OfferId, f64)>) -> Result<Trial, String> {
        let mut scenario = self.scenario.clone();
        edit(margin, &locks).apply(Arc::make_mut(&mut scenario.plant));
        let network =
            scenario.validate().map_err(|_| "The margin that this takes is too large to plan for.")?;
        let solver = Solver::new(&network, Aim::Compromise(scenario.goals.clone()), self.settings);
        let answer = solver.metered(self.meter).solve().await;
        let Some(plan) = answer.plan else { return Ok(Trial::NoPlan(answer.status)) };
        let shortfalls =
            async |seed| simulate(&network, &plan, Question::WITHOUT_SPREADS, seed).await.shortfalls();
        self.seed = self.seed.wrapping_add(2);
        let trial = shortfalls(self.seed.wrapping_sub(1)).await;
        // Aiming a little past the target keeps the confirmation from failing by luck alone.
        let missing = trial.quantile(self.target + margin_of_error(self.target, trial.0.len()));
        if missing <= 0.0 {
            let confirmation = shortfalls(self.seed).await;
            if confirmation.chance_of_filling() >= self.target {
                return Ok(Trial::Enough(
                    Safeguarded { margin, locks, scenario, network, plan, confirmation }.into(),
                ));
            }
        }
        Ok(Trial::TooLittle(plan.into(), missing))
    }

    /// Defects in what is bought can be covered though no more can be made.
    async fn buy_more(&mut self, margin: f64, plan: &CheckedPlan) -> Result<Option<Safeguarded>, String> {
        let Ok(network) = self.scenario.validate() else { return Ok(None) };
        let shares = std::iter::successors(Some(LEAST_EXTRA_SHARE), |share| {
            Some(2.0 * share).filter(|&share| share <= 1.0)
        });
        for share in shares {
            let larger =
                plan.statement().purchases.iter().filter(|line| line.good < line.units).filter_map(|line| {
                    let terms = &network.terms[(0, line.id)];
                    let units =
                        terms.in_packs(line.units * (1.0 + share)).min(terms.most_units(network.due_days[0]));
                    (units > line.units && terms.locked_units.is_none()).then_some((line.id, units))
                });
            let locks: Vec<_> = larger.collect();
            if locks.is_empty() {
                break;
            }
            if let Trial::Enough(found) = self.trial(margin, locks).await? {
                return Ok(Some(*found));
            }
        }
        Ok(None)
    }
}

fn edit(margin: f64, locks: &[(OfferId, f64)]) -> Edit {
    let margin = (Cell::at(Table::Order, 0, "safety_margin"), Some(margin).filter(|&margin| margin > 0.0));
    Edit::Set(
        [margin]
            .into_iter()
            .chain(locks.iter().map(|&(offer, units)| (offer.origin().cell("locked_units"), Some(units))))
            .collect(),
    )
}

impl Safeguarded {
    pub fn edit(&self) -> Edit {
        edit(self.margin, &self.locks)
    }

    /// A sentence after a space, or nothing if the margin alone does it.
    pub fn locks_in_words(&self) -> String {
        let locks = self
            .locks
            .iter()
            .map(|&(offer, units)| format!("{} at {}", self.network.offer_name(offer), text::units(units)));
        match text::first_few(locks, 3, "other purchase") {
            locks if locks.is_empty() => String::new(),
            locks => format!(
                " No larger margin has a plan, so this also locks {}, to cover defects.",
                text::listed(&locks)
            ),
        }
    }
}
