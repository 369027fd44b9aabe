//! A calendar as a mixed-integer programme. [`super::formulate`] writes it; this is what it is made of.

use super::lp::{Lists, Lp, Row};
use crate::fuzzy::Objectives;
use crate::network::{Network, OfferId, PerPeriod, RecipeId, ResourceId, StockId};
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
    /// 1 if a supplier's fee is paid.
    Fee,
    Run,
    /// Of several units each, and of one.
    Packs,
    Purchase,
    Stock,
    /// A component's recycled parts that count towards the share.
    Counted,
    /// By how much a rule is broken. It is zero in a plan, and lets a search pass through what is not one.
    Breach(Breach),
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Breach {
    Capacity(ResourceId),
    Stock(StockId),
    /// A cap on cost or CO₂, or the recycled share.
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
    /// What makes up for a stock below its least, or for a sum past its limit: products owed, or a breach.
    pub otherwise: Option<u32>,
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
    /// Products owed, or parts that a breach brings. Empty if there can be none.
    pub shortfall: Vec<u32>,
    /// Its materials that can be had, and by period the variable of each.
    pub materials: Vec<StockId>,
    pub material: Vec<Vec<u32>>,
    /// All that a plan decides for it.
    pub decisions: Vec<u32>,
}

#[derive(Default)]
pub struct Model {
    pub periods: usize,
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
    pub determines: Vec<Determines>,
    pub rows_of: Lists,
    pub items: Vec<Item>,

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

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.items.iter().flat_map(|item| item.pieces.iter().flatten())
    }

    /// The pieces of a period that fill a stock, each with the good units of one of its own and what they count as.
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
                Some((self.piece(network, period, recipe)?, units, network.recipes[recipe].material))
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
