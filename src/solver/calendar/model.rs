//! A calendar as a mixed-integer programme. [`super::formulate`] writes it; this is what it is made of.

use super::lp::{Lists, Lp, Row};
use super::scope::Scope;
use crate::fuzzy::Objectives;
use crate::network::{Network, OfferId, PerPeriod, RecipeId, ResourceId, StockId};
use crate::plan::Shortfalls;
use crate::scenario::Material;
use crate::solver::lot::Lot;
use crate::solver::range::Range;

/// For a variable that items share.
pub const NO_ITEM: u32 = u32::MAX;

/// The whole variables come first, in the order to round them in.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Role {
    /// 1 if a lot is used.
    Switch,
    /// 1 if what lots share is paid: a supplier's fee, or a family's set-up.
    Fee,
    Run,
    /// Packs or batches of several units each.
    Packs,
    Purchase,
    /// A stock, what it owes or is under its minimum, or overtime.
    Stock,
    /// A component's recycled parts that count towards the share, or that are left to count later.
    Counted,
    /// By how much a rule is broken. It is zero in a plan, and lets a search pass through what is not one.
    Breach(Breach),
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Breach {
    Capacity(ResourceId),
    Stock(StockId),
    /// A cap on cost, CO₂ or a shortfall, the recycled share, or a minimum order value.
    Limit,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub role: Role,
    pub range: Range,
    /// Its typical size.
    pub size: f64,
    pub cost: f64,
    pub co2: f64,
    pub item: u32,
    pub period: u32,
}

/// The variable that a row determines once the lots are known.
#[derive(Clone, Copy, Default)]
pub struct Determines {
    /// A stock, or the recycled parts that count.
    pub variable: Option<u32>,
    /// What makes up for a stock below its least, or for a sum past its limit, as far as the rules allow.
    pub allowance: Option<u32>,
    /// What makes up for the rest.
    pub breach: Option<u32>,
}

/// One period of a stock that may owe its demand while it keeps units for later runs.
#[derive(Clone, Copy)]
pub struct Backlog {
    pub balance_row: usize,
    pub owed: u32,
    pub demand: f64,
}

/// A lot's place in a plan, with its period.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Purchase((usize, OfferId)),
    Run((usize, RecipeId)),
}

/// A lot of the plan, or one price tier of a purchase. It is `base` if its switch is on, and `extra` more.
#[derive(Clone, Copy)]
pub struct Piece {
    pub slot: Slot,
    pub switch: Option<u32>,
    pub base: f64,
    pub extra: u32,
    pub fee: Option<u32>,
    /// The scenario's units, and the good ones, in each of the piece's.
    pub pack: f64,
    pub rate: f64,
}

/// The variables of an item's lots and stocks, by period.
#[derive(Default)]
pub struct Item {
    pub pieces: Vec<Vec<Piece>>,
    /// Of its finished units.
    pub stock: Vec<u32>,
    /// What it owes, and the parts that a breach brings. Each is empty if there can be none.
    pub owed: Vec<u32>,
    pub from_nowhere: Vec<u32>,
    /// By how much it is under its minimum, in the periods in which it may be.
    pub under: Vec<Option<u32>>,
    /// Empty unless runs take from what it may owe.
    pub backlogs: Vec<Backlog>,
    /// Its materials that can be had, and by period the variable of each.
    pub materials: Vec<StockId>,
    pub material: Vec<Vec<u32>>,
    /// All that a plan decides for it.
    pub decisions: Vec<u32>,
}

#[derive(Default)]
pub struct Model {
    pub periods: usize,
    pub scope: Scope,
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
    pub determines: Vec<Determines>,
    pub rows_of: Lists,
    pub items: Vec<Item>,
    /// The terms of each shortfall, in their order.
    pub shortfalls: [Vec<(u32, f64)>; 2],
    /// How many items are of level 0, which come first. The others supply them.
    pub heads: usize,
    pub offers: PerPeriod<OfferId, Lot>,
    /// A committed lot has no size that its terms allow.
    pub is_contradictory: bool,
}

impl Role {
    pub fn is_whole(self) -> bool {
        self <= Role::Purchase
    }

    pub fn is_binary(self) -> bool {
        self <= Role::Fee
    }

    pub fn is_breach(self) -> bool {
        matches!(self, Role::Breach(_))
    }
}

impl Piece {
    /// Its units, times `factor`.
    pub fn times(&self, factor: f64) -> impl Iterator<Item = (u32, f64)> + use<> {
        let base = self.switch.filter(|_| self.base > 0.0).map(|switch| (switch, factor * self.base));
        base.into_iter().chain([(self.extra, factor)])
    }

    pub fn units(&self, values: &[f64]) -> f64 {
        values[self.extra as usize] + self.switch.map_or(0.0, |switch| self.base * values[switch as usize])
    }
}

impl Model {
    /// Without costs.
    pub fn lp(&self) -> Lp {
        let mut lp = Lp::new(self.variables.iter().map(|variable| (variable.range, variable.size)));
        self.rows.iter().for_each(|row| lp.add_row(&row.terms, row.range));
        lp
    }

    /// With a value for each variable.
    pub fn objectives(&self, values: impl Iterator<Item = f64>, lead_time: f64) -> Objectives {
        let mut point = Objectives { lead_time, ..Objectives::default() };
        for (variable, value) in self.variables.iter().zip(values) {
            point.cost += variable.cost * value;
            point.co2 += variable.co2 * value;
        }
        point
    }

    pub fn shortfalls_of(&self, values: &[f64]) -> Shortfalls {
        let sum = |terms: &Vec<(u32, f64)>| terms.iter().map(|term| term.1 * values[term.0 as usize]).sum();
        let [late, under_minimum] = self.shortfalls.each_ref().map(sum);
        Shortfalls { late, under_minimum }
    }

    /// No solution has less. Only scrap can take cost below zero.
    pub fn floor(&self) -> Objectives {
        let gains =
            self.variables.iter().map(|variable| if variable.cost < 0.0 { variable.range.high } else { 0.0 });
        Objectives { cost: self.objectives(gains, 0.0).cost, ..Objectives::default() }
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.items.iter().flat_map(|item| item.pieces.iter().flatten())
    }

    /// The pieces that fill a stock in a period, each with the good units of one of its own and what they count as.
    pub fn inflows<'a>(
        &'a self,
        network: &'a Network,
        period: usize,
        id: StockId,
    ) -> impl Iterator<Item = (&'a Piece, f64, Option<Material>)> {
        let stock = &network.stocks[id];
        let bought = self.items[stock.item.index()].pieces[period].iter().filter_map(move |piece| {
            let Slot::Purchase((_, offer)) = piece.slot else { return None };
            let offer = &network.offers[offer];
            (offer.into == id).then_some((piece, piece.rate, Some(offer.material)))
        });
        let made = stock.filled_by.iter().flat_map(move |&(run, units)| {
            let piece = move |&recipe: &RecipeId| {
                let piece = self.piece(network, period.checked_sub(network.runs[run].delay)?, recipe)?;
                Some((piece, piece.pack * units, network.recipes[recipe].material))
            };
            network.runs[run].recipes.iter().filter_map(piece)
        });
        bought.chain(made)
    }

    /// Nothing if the recipe can have no units then.
    pub fn piece(&self, network: &Network, period: usize, recipe: RecipeId) -> Option<&Piece> {
        let pieces = &self.items[network.run_of(recipe).item.index()].pieces[period];
        pieces.iter().rfind(|piece| piece.slot == Slot::Run((period, recipe)))
    }

    /// With the suppliers' fees.
    pub fn switch_count(&self) -> usize {
        self.variables.iter().filter(|variable| variable.role.is_binary()).count()
    }

    pub fn purchases(&self) -> impl Iterator<Item = (&Piece, &Lot)> {
        self.pieces().filter_map(|piece| {
            if let Slot::Purchase(lot) = piece.slot { Some((piece, &self.offers[lot])) } else { None }
        })
    }

    /// Each variable's range if no delivery takes longer than `days`. A committed lot's may then be empty.
    pub fn ranges_within(&self, days: f64) -> Vec<Range> {
        let mut ranges: Vec<Range> = self.variables.iter().map(|variable| variable.range).collect();
        for (piece, lot) in self.purchases() {
            let most = lot.arriving_by(days);
            ranges[piece.extra as usize].high =
                ranges[piece.extra as usize].high.min((most - piece.base).max(0.0));
            if let Some(switch) = piece.switch.filter(|_| most < piece.base.max(1.0)) {
                ranges[switch as usize].high = 0.0;
            }
        }
        ranges
    }

    /// The longest lead time that a plan can have up to `days`, and the shortest past it.
    pub fn lead_times_around(&self, days: f64) -> (f64, f64) {
        let (mut below, mut above) = (0.0_f64, f64::INFINITY);
        for (piece, lot) in self.purchases() {
            let (least, most) =
                (piece.base.max(1.0), piece.base + self.variables[piece.extra as usize].range.high);
            let arriving = lot.arriving_by(days).min(most);
            if arriving >= least {
                below = below.max(lot.days(arriving));
            }
            if arriving < most {
                above = above.min(lot.days((arriving + 1.0).max(least)));
            }
        }
        (below, above)
    }
}
