//! The price of a CO₂ target against its baseline, in a planner's words.

use super::shortfalls;
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfalls};
use crate::scenario::{Asked, Baseline, Scenario};
use crate::solver::Steadiness;
use crate::text;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A search that leaves less than this share of its figure open has as good as proven it.
pub const GAP_THAT_MATTERS: f64 = 1e-3;
/// A price is a small difference of large costs. Past these shares of it, the gaps make it "about" so much, and then a range.
const SHARE_OF_AN_EXACT_PRICE: f64 = 0.005;
const SHARE_OF_A_PRICE_THAT_MATTERS: f64 = 0.1;
/// Both proofs' gaps together, as a share of the cost.
const GAP_OF_PROOFS: f64 = 2.02e-4;
/// Half of the least that is shown of money or of CO₂.
const UNSEEN: f64 = 0.005;
const KG_A_TONNE: f64 = 1000.0;
const MOST_NAMED: usize = 3;

/// The cheapest plan that was found under a target.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cheapest {
    pub objectives: Objectives,
    /// Proven.
    pub least_cost: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Price {
    pub baseline: Arc<Baseline>,
    pub asked: Asked,
    /// The percentage that was asked for before orders were placed.
    pub paused_change: Option<f64>,
    /// More than was asked for, if no plan was found for that.
    pub target_kg: f64,
    /// Proven, among the plans that deliver no less.
    pub least_co2: f64,
    pub cheapest: Cheapest,
    /// Of the plan on show. It is dearer than the cheapest if other goals are on, or if it holds still.
    pub shown: Objectives,
    pub has_other_goals: bool,
    pub shortfalls: Shortfalls,
    /// Whether the plan on show buys on an offer that gives no CO₂.
    pub has_estimated_co2: bool,
    pub currency: String,
}

/// What two searches leave open of the difference between their costs.
#[derive(Clone, Copy, Debug)]
pub struct ExtraCost {
    pub found: f64,
    pub range: [f64; 2],
    /// The size of the costs.
    pub among: f64,
}

impl ExtraCost {
    fn width(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    pub fn is_exact(&self) -> bool {
        self.width() <= (SHARE_OF_AN_EXACT_PRICE * self.found.abs()).max(UNSEEN)
    }

    /// Whether a reader must be told the range.
    pub fn is_open(&self) -> bool {
        self.width()
            > (SHARE_OF_A_PRICE_THAT_MATTERS * self.found.abs())
                .max(GAP_OF_PROOFS * self.among.abs())
                .max(UNSEEN)
    }

    /// "about ", unless the figure is exact.
    pub fn hedge(&self) -> &'static str {
        if self.is_exact() { "" } else { "about " }
    }

    /// "between $5 and $9".
    pub fn range_in_words(&self, currency: &str) -> String {
        let [least, most] = self.range.map(|end| text::money(text::to_decimals(end, 2), currency));
        if self.range[0].is_finite() {
            format!("between {least} and {most}")
        } else {
            format!("at most {most}")
        }
    }
}

impl Cheapest {
    /// Of a search for the least cost. One that holds lots still has found a cheaper plan on its way.
    pub fn of(plan: &CheckedPlan, steadiness: Option<&Steadiness>, least_cost: Option<f64>) -> Self {
        let free =
            steadiness.map(|held| held.free_objectives).filter(|free| free.cost < plan.objectives().cost);
        Self { objectives: free.unwrap_or(*plan.objectives()), least_cost }
    }
}

impl Price {
    /// Nothing unless the scenario has a target and its baseline.
    pub fn new(
        scenario: &Scenario,
        (network, plan): (&Network, &CheckedPlan),
        cheapest: Cheapest,
        least_co2: f64,
    ) -> Option<Self> {
        Some(Self {
            baseline: scenario.target.baseline.clone()?,
            asked: scenario.asked_target()?,
            paused_change: scenario.target.paused_change,
            target_kg: scenario.plant.order.co2_target_kg?,
            least_co2,
            cheapest,
            shown: *plan.objectives(),
            has_other_goals: !scenario.goals.operator.has_only_cost_on(),
            shortfalls: plan.shortfalls(),
            has_estimated_co2: plan.statement().has_estimated_co2(network),
            currency: network.currency().into(),
        })
    }

    pub fn extra_cost(&self) -> ExtraCost {
        let (cost, baseline) = (self.cheapest.objectives.cost, &self.baseline);
        let least =
            self.cheapest.least_cost.unwrap_or(f64::NEG_INFINITY).min(cost) - baseline.objectives.cost;
        // A cap never makes the cheapest plan cheaper.
        let is_searched = baseline.least_cost < baseline.objectives.cost;
        let range = [if is_searched { least.max(0.0) } else { least }, cost - baseline.least_cost];
        ExtraCost { found: cost - baseline.objectives.cost, range, among: cost }
    }

    fn kg_saved(&self) -> f64 {
        self.baseline.objectives.co2 - self.cheapest.objectives.co2
    }

    /// Nothing if no CO₂ is saved.
    pub fn per_tonne(&self) -> Option<f64> {
        (self.kg_saved() > UNSEEN).then(|| self.extra_cost().found / self.kg_saved() * KG_A_TONNE)
    }

    pub fn asked_kg(&self) -> f64 {
        self.asked.in_kg(Some(&self.baseline)).unwrap_or(self.target_kg)
    }

    pub fn is_the_nearest(&self) -> bool {
        self.target_kg > self.asked_kg()
    }

    fn money(&self, amount: f64) -> String {
        // A large amount is shown whole, and rounding it twice could set it one apart from the table of changes.
        let size = amount.abs();
        text::money(if size < 1000.0 { text::to_decimals(size, 2) } else { size }, &self.currency)
    }

    fn baseline_name(&self) -> String {
        text::shortened(&self.baseline.name, 60)
    }

    /// "−20% CO₂", of what the plan reaches.
    pub fn cut(&self) -> String {
        match self.baseline.objectives.co2 {
            co2 if co2 > 0.0 => {
                format!("{}% CO₂", text::signed(-100.0 * self.kg_saved() / co2, 1).trim_end_matches(".0"))
            }
            _ => "0% CO₂".into(),
        }
    }

    /// "+$1,607", or "≈ +$1,607" if the true price may be far from that.
    pub fn figure(&self) -> String {
        let extra = self.extra_cost().found;
        let doubt = if self.extra_cost().is_open() { "≈ " } else { "" };
        format!("{doubt}{}{}", if extra <= -UNSEEN { "−" } else { "+" }, self.money(extra))
    }

    /// In money, in percent and for each tonne.
    pub fn sentence(&self) -> String {
        let (extra, baseline) = (self.extra_cost(), self.baseline_name());
        let co2 = match self.kg_saved() {
            saved if saved > UNSEEN => format!("{} less CO₂ than", kg(saved)),
            saved if saved < -UNSEEN => format!("{} more CO₂ than", kg(-saved)),
            _ if self.baseline.objectives.co2 == 0.0 && self.rests_on_an_estimate() => {
                return "There is no CO₂ to save yet: the offers that are bought from give no figures."
                    .into();
            }
            _ if extra.found.abs() < UNSEEN => {
                return format!("The target costs nothing: {baseline} meets it.");
            }
            _ => "The same CO₂ as".into(),
        };
        let share = Some(self.baseline.objectives.cost).filter(|&cost| cost > 0.0).map(|cost| {
            let percent = 100.0 * extra.found / cost;
            text::signed(percent, if percent.abs() < 1.0 { 2 } else { 1 }) + "%"
        });
        let per_tonne = self.per_tonne().filter(|&price| price > 0.0).map(|price| {
            format!("{} a tonne", self.money(if price >= 100.0 { price.round() } else { price }))
        });
        let rates = share.into_iter().chain(per_tonne).collect::<Vec<_>>().join(", or ");
        let cost = match extra.found {
            more if more >= UNSEEN => format!("{}{} more", extra.hedge(), self.money(more)),
            less if less <= -UNSEEN => format!("{}{} less", extra.hedge(), self.money(less)),
            _ => return format!("{co2} {baseline} costs {}the same.", extra.hedge()),
        };
        let estimate = if self.rests_on_an_estimate() { " Part of the CO₂ is an estimate." } else { "" };
        format!("{co2} {baseline} costs {cost}{}{rates}.{estimate}", if rates.is_empty() { "" } else { ": " })
    }

    pub fn rests_on_an_estimate(&self) -> bool {
        self.has_estimated_co2 || self.baseline.sums.iter().any(|sum| sum.co2_is_estimate)
    }

    /// Nothing if the target is the one that was asked for.
    pub fn out_of_reach(&self) -> Option<String> {
        let asked = match self.asked {
            Asked::Change(_) => self.asked.as_typed(),
            Asked::Kg(amount) => kg(amount),
        };
        let nearest = format!(
            "the nearest{}, {}",
            if self.is_at_the_least_co2() { "" } else { " found" },
            kg(self.target_kg)
        );
        let hint = match self.asked {
            Asked::Kg(amount) if amount > 0.0 && amount <= 100.0 && self.target_kg > 10.0 * amount => {
                format!(" For a percentage, write −{}%.", text::exact(amount))
            }
            _ => String::new(),
        };
        self.is_the_nearest().then(|| match self.asked_kg() < self.least_co2 {
            true => {
                format!("{asked} is out of reach without delivering less, so the target is {nearest}.{hint}")
            }
            false => format!("No plan was found for {asked}, so the target is {nearest}.{hint}"),
        })
    }

    /// Whether a longer search for the baseline, or for the least CO₂, could change it much.
    pub fn rests_on_short_searches(&self) -> bool {
        let Baseline { objectives, least_cost, .. } = &*self.baseline;
        objectives.cost - least_cost > GAP_THAT_MATTERS * objectives.cost.abs()
            || self.is_the_nearest() && !self.is_at_the_least_co2()
    }

    fn is_at_the_least_co2(&self) -> bool {
        self.target_kg - self.least_co2 <= GAP_THAT_MATTERS * self.target_kg
    }

    /// What else a reader must know to trust the price.
    pub fn caveats(&self) -> Vec<String> {
        let (extra, baseline) = (self.extra_cost(), self.baseline_name());
        let open = extra.is_open().then(|| {
            format!(
                "The searches ended early, so the true price is {}.",
                extra.range_in_words(&self.currency)
            )
        });
        let (own, other) = (self.shortfalls, self.baseline.shortfalls());
        let way = |own: f64, other: f64| if own < other { "less" } else { "more" };
        let short =
            shortfalls::changes(other, own).next().map(|_| match (own.late - other.late).abs() > UNSEEN {
                true => format!("It is {} late than {baseline}.", way(own.late, other.late)),
                false => format!(
                    "Its stocks are {} under their minimums than with {baseline}.",
                    way(own.under_minimum, other.under_minimum)
                ),
            });
        let placed = self.paused_change.map(|change| {
            format!(
                "This prices only what is still to do. Your {} included orders that are now placed.",
                Asked::Change(change).as_typed()
            )
        });
        [placed, self.added_apart(), open, short, self.without_figures()].into_iter().flatten().collect()
    }

    /// What the baseline buys with no CO₂ figure, and with nothing to estimate one from.
    fn without_figures(&self) -> Option<String> {
        let sums = self.baseline.sums.iter().filter(|sum| sum.co2_is_estimate && sum.co2 == 0.0);
        let items = sums.map(|sum| &sum.item).unique().map(|item| text::shortened(item, 30));
        let names = text::first_few(items, MOST_NAMED, "other");
        (!names.is_empty() && self.baseline.objectives.co2 > 0.0)
            .then(|| format!("With no CO₂ figure, and so counted as 0 kg: {}.", text::listed(&names)))
    }

    fn added_apart(&self) -> Option<String> {
        let change = |goal: Goal| self.shown[goal] - self.cheapest.objectives[goal];
        let gains = [Goal::Co2, Goal::LeadTime].into_iter().filter(|&goal| change(goal) < -UNSEEN);
        let gains: Vec<String> = gains
            .map(|goal| format!("{} less {}", text::objective(goal, -change(goal), ""), goal.noun()))
            .collect();
        let gains = if gains.is_empty() { String::new() } else { format!(", for {}", text::listed(&gains)) };
        let cause =
            if self.has_other_goals { "your other goals add" } else { "keeping lots as they were adds" };
        (change(Goal::Cost) >= UNSEEN).then(|| {
            format!("Apart from that, {cause} {} to this plan{gains}.", self.money(change(Goal::Cost)))
        })
    }

    /// The sentence, and all that goes with it.
    pub fn in_full(&self) -> Vec<String> {
        self.out_of_reach().into_iter().chain([self.sentence()]).chain(self.caveats()).collect()
    }
}

fn kg(amount: f64) -> String {
    text::objective(Goal::Co2, text::to_decimals(amount, 2), "")
}
