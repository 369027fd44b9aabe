//! An earlier plan on the rows and periods of the present plant, and the lots in which the two differ.

use crate::editor::state::Shown;
use crate::plan::purchase_orders::is_placed_now;
use crate::plan::{Plan, Release};
use crate::scenario::{Network, Table};
use crate::{sort, text};
use std::collections::HashMap;

/// For each stage, the names of its lots in one period.
fn lot_keys(network: &Network) -> [Vec<Vec<&str>>; 4] {
    let of = |table: Table| (0..network.rows(table).count()).map(|row| network.row_key(table, row)).collect();
    let pairings = network.pairings.iter();
    let assembly = pairings.map(|pairing| {
        vec![network.product_name(pairing.product), &network.assemblers[pairing.assembler].name]
    });
    [of(Table::Offers), of(Table::Routes), assembly.collect(), of(Table::Cores)]
}

/// For each lot, its place among the earlier ones. It goes by its names, or by its place if it has been renamed.
fn earlier_places(earlier: &[Vec<&str>], now: &[Vec<&str>]) -> Vec<Option<usize>> {
    let named: HashMap<_, _> = earlier.iter().zip(0..).collect();
    let places: Vec<Option<usize>> = now.iter().map(|key| named.get(key).copied()).collect();
    let is_in_step = places.iter().enumerate().all(|(place, was)| was.is_none_or(|was| was == place));
    if is_in_step && earlier.len() == now.len() { (0..now.len()).map(Some).collect() } else { places }
}

/// The plan `before` for `network`, whose work has `closed_periods`. It need not be valid there. Purchases that
/// a roll has turned into receipts are left out.
pub fn carried_over(before: &Shown, network: &Network, closed_periods: usize) -> Plan {
    let (mut lots, shift) =
        (before.plan.lots().clone(), closed_periods as isize - before.closed_periods as isize);
    for line in before
        .plan
        .statement()
        .purchases
        .iter()
        .filter(|line| shift > 0 && is_placed_now(&before.network, line))
    {
        lots.purchases[line.period * before.network.offers.len() + line.row] = 0;
    }
    let (earlier, now) = (lot_keys(&before.network), lot_keys(network));
    let sources = |stage: usize| {
        let (places, count) = (earlier_places(&earlier[stage], &now[stage]), earlier[stage].len());
        let periods = (0..network.periods)
            .map(|period| period.checked_add_signed(shift).filter(|&was| was < before.network.periods));
        periods
            .flat_map(|period| places.iter().map(move |&place| Some(period? * count + place?)))
            .collect::<Vec<_>>()
    };
    let units = |stage: usize, lots: &[u64]| {
        sources(stage).into_iter().map(|at| at.map_or(0, |at| lots[at])).collect()
    };
    Plan {
        purchases: units(0, &lots.purchases),
        releases: sources(1)
            .into_iter()
            .map(|at| at.map_or(Release::default(), |at| lots.releases[at]))
            .collect(),
        starts: units(2, &lots.starts),
        teardowns: units(3, &lots.teardowns),
    }
}

pub struct Move {
    pub period: usize,
    /// "Buy new Impeller from Foundry".
    pub lot: String,
    pub from: f64,
    pub to: f64,
}

impl Move {
    pub fn in_words(&self, network: &Network) -> String {
        let when = if network.has_calendar() {
            format!(", {} {}", network.period_noun(), self.period + 1)
        } else {
            String::new()
        };
        format!("{}{when}: {} → {}", self.lot, text::whole(self.from), text::whole(self.to))
    }
}

/// The earliest first, and within a period the largest.
pub fn moves(before: &Shown, now: &Shown) -> Vec<Move> {
    let totals = |plan: &Plan| {
        let releases = plan.releases.iter().map(|release| release.total()).collect();
        [plan.purchases.clone(), releases, plan.starts.clone(), plan.teardowns.clone()]
    };
    let (from, to) =
        (totals(&carried_over(before, &now.network, now.closed_periods)), totals(now.plan.lots()));
    let mut moves = Vec::new();
    for (stage, keys) in lot_keys(&now.network).iter().enumerate() {
        for (at, (&from, &to)) in
            from[stage].iter().zip(&to[stage]).enumerate().filter(|(_, (from, to))| from != to)
        {
            let lot = match (stage, &keys[at % keys.len()][..]) {
                (_, [component, supplier, material]) => format!("Buy {material} {component} from {supplier}"),
                (1, [component, machine]) => format!("Run {component} on {machine}"),
                (_, [product, assembler]) => format!("Start {product} on {assembler}"),
                (_, core) => format!("Tear down {}", core.concat()),
            };
            moves.push(Move { period: at / keys.len(), lot, from: from as f64, to: to as f64 });
        }
    }
    let size = |lot: &Move| (lot.to - lot.from).abs();
    sort::by(&mut moves, |a, b| a.period.cmp(&b.period).then(size(b).total_cmp(&size(a))));
    moves
}
