//! A supplier's fee is paid once for all its offers, which ties subproblems together as in facility location.
//!
//! A node has decided a fee, or else divides it among the offers, each of which pays its share if it is used.
//! No plan pays more in shares than in fees, so every division gives a true bound. Dual ascent finds a good
//! one, by giving the fee to the offers that would be used in spite of it.

use super::column::Column;
use super::master::Mix;
use super::model::{COST, Model};
use super::pricing::Pricer;
use super::probe::Probe;
use super::subproblem::Subproblem;
use crate::network::Network;
use crate::solver::range::Range;
use crate::solver::tolerances::LEAST_WEIGHT;
use crate::sorting::Sort;

/// Passes of the ascent over all fees. Later ones gain little, since they know only the columns at hand.
const PASSES: usize = 3;

#[derive(Clone)]
pub struct SupplierFee {
    pub cost: f64,
    /// The subproblem and the position of each of the supplier's offers.
    lots: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    Undecided,
    Paid,
    /// Nothing is bought from the supplier.
    Avoided,
}

/// How a node stands to each of the model's fees.
#[derive(Clone)]
pub struct Fees {
    pub decisions: Vec<Decision>,
    /// For each of a fee's lots. They sum to the fee at most.
    shares: Vec<Vec<f64>>,
}

/// What a mix leaves unpaid of a fee.
pub struct Unpaid {
    pub fee: usize,
    /// In money.
    pub amount: f64,
    /// The most weight that any of the supplier's offers has in the mix.
    pub usage: f64,
}

impl SupplierFee {
    pub fn gather(network: &Network, subproblems: &[Subproblem]) -> Vec<Self> {
        let mut fees = network.suppliers.map(|supplier| Self { cost: supplier.fee, lots: Vec::new() });
        for (index, subproblem) in subproblems.iter().enumerate() {
            for (position, lot) in subproblem.lots.iter().enumerate() {
                lot.fee_of.into_iter().for_each(|supplier| fees[supplier].lots.push((index, position)));
            }
        }
        fees.values().filter(|fee| !fee.lots.is_empty()).cloned().collect()
    }
}

impl Fees {
    /// In equal shares, but for those that a commitment or a lock makes sure of.
    pub fn new(model: &Model) -> Self {
        let is_forced =
            |&(subproblem, lot): &(usize, usize)| model.subproblems[subproblem].lots[lot].allowed.low > 0.0;
        let decision = |fee: &SupplierFee| {
            if fee.lots.iter().any(is_forced) { Decision::Paid } else { Decision::Undecided }
        };
        let shares = |fee: &SupplierFee| vec![fee.cost / fee.lots.len() as f64; fee.lots.len()];
        let (decisions, shares) = model.fees.iter().map(|fee| (decision(fee), shares(fee))).unzip();
        Self { decisions, shares }
    }

    /// `model` with the shares among the fixed costs, and with the offers of avoided suppliers closed.
    pub fn charged_to(&self, model: &Model) -> Model {
        let mut charged = model.clone();
        for ((fee, decision), shares) in model.fees.iter().zip(&self.decisions).zip(&self.shares) {
            for (&(subproblem, position), share) in fee.lots.iter().zip(shares) {
                let lot = &mut charged.subproblems[subproblem].lots[position];
                match decision {
                    Decision::Undecided => lot.fixed_cost += share,
                    Decision::Avoided => lot.allowed = lot.allowed.within(Range::up_to(0.0)),
                    Decision::Paid => {}
                }
            }
            if let (Decision::Paid, Some(assembly)) = (decision, charged.subproblems.last_mut()) {
                assembly.base_cost += fee.cost;
            }
        }
        charged
    }

    fn undecided(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.decisions.len()).filter(|&fee| self.decisions[fee] == Decision::Undecided)
    }
}

/// The undecided fees of the suppliers that a mix buys from, unless its shares pay them in full.
pub fn unpaid(probe: &Probe, mix: &Mix) -> Vec<Unpaid> {
    let of_fee = |fee: usize| {
        let (mut usage, mut paid) = (0.0_f64, 0.0);
        for (&(subproblem, lot), share) in probe.model.fees[fee].lots.iter().zip(&probe.fees.shares[fee]) {
            let weight = probe.usage(mix, subproblem, lot);
            (usage, paid) = (usage.max(weight), paid + weight * share);
        }
        let cost = probe.model.fees[fee].cost;
        let amount = cost - paid;
        (usage > 0.0 && amount > LEAST_WEIGHT * cost).then_some(Unpaid { fee, amount, usage })
    };
    probe.fees.undecided().filter_map(of_fee).collect()
}

/// Better shares for the probe's prices. It adds the columns that it looks at to the pool.
pub fn divide_anew(probe: &mut Probe, pricer: &mut Pricer) -> Fees {
    let (model, mut fees, price) = (probe.model.clone(), Fees::clone(&probe.fees), probe.prices[COST]);
    let undecided: Vec<usize> = fees.undecided().collect();
    // In money, by subproblem and column.
    let mut values: Vec<Vec<f64>> = (model.subproblems.iter().zip(&probe.pool))
        .map(|(subproblem, columns)| {
            columns.iter().map(|column| column.priced(subproblem, &probe.prices) / price).collect()
        })
        .collect();
    for &fee in &undecided {
        for (&(index, lot), &share) in model.fees[fee].lots.iter().zip(&fees.shares[fee]) {
            let [without, with] = least_values(probe, &values, index, lot);
            // Past these, the offer's share would be the whole fee or none of it.
            let (side, enough) = match with <= without {
                true => (Range::up_to(0.0), without.min(with - share + model.fees[fee].cost)),
                false => (Range::from(model.subproblems[index].lots[lot].min), with.min(without + share)),
            };
            let (subproblem, mut ranges) = (&model.subproblems[index], probe.ranges[index].clone());
            ranges[lot] = ranges[lot].within(side);
            let need = subproblem.need(probe.starts);
            if let Some(units) =
                pricer.price(subproblem, need, &ranges, &probe.prices, price * enough, probe.effort).better
            {
                let column = Column::new(subproblem, need, units);
                values[index].push(column.priced(subproblem, &probe.prices) / price);
                probe.pool[index].push(column);
            }
        }
    }
    for &fee in undecided.iter().cycle().take(PASSES * undecided.len()) {
        let SupplierFee { cost, ref lots } = model.fees[fee];
        let regret = |(&(index, lot), share): (&(usize, usize), &f64)| {
            let [without, with] = least_values(probe, &values, index, lot);
            if with.is_finite() { (without - with + share).min(2.0 * cost) } else { f64::NEG_INFINITY }
        };
        let regrets: Vec<f64> = lots.iter().zip(&fees.shares[fee]).map(regret).collect();
        let Some(shares) = shares_by(&regrets, cost) else { continue };
        for ((&(index, lot), new), old) in lots.iter().zip(&shares).zip(&fees.shares[fee]) {
            let columns = values[index].iter_mut().zip(&probe.pool[index]);
            let users = columns.filter(|(_, column)| column.units[lot] > 0.0);
            users.for_each(|(value, _)| *value += new - old);
        }
        fees.shares[fee] = shares;
    }
    fees
}

/// Of a subproblem's columns without a lot, and of those with it.
fn least_values(probe: &Probe, values: &[Vec<f64>], subproblem: usize, lot: usize) -> [f64; 2] {
    let mut least = [f64::INFINITY; 2];
    for (column, &value) in probe.pool[subproblem].iter().zip(&values[subproblem]) {
        let side = &mut least[usize::from(column.units[lot] > 0.0)];
        *side = side.min(value);
    }
    least
}

/// Shares of `fee` that leave every offer that pays one the same regret: what its subproblem would lose
/// without it, less its share. Nothing if no offer is of any use.
fn shares_by(regrets: &[f64], fee: f64) -> Option<Vec<f64>> {
    let mut highest: Vec<f64> = regrets.iter().copied().filter(|regret| regret.is_finite()).collect();
    highest.sort_with(|a, b| b.total_cmp(a));
    let (mut sum, mut left) = (0.0, *highest.first()? - fee);
    for (regret, payers) in highest.iter().zip(1..) {
        sum += regret;
        left = left.max((sum - fee) / f64::from(payers));
    }
    let mut shares: Vec<f64> = regrets.iter().map(|regret| (regret - left).max(0.0)).collect();
    // Regrets can be so much larger than the fee that round-off would charge more than it.
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share *= fee / total.max(fee));
    Some(shares)
}

#[cfg(test)]
mod tests {
    use super::shares_by;

    #[test]
    fn a_fee_goes_to_the_offers_that_would_be_missed_most() {
        assert_eq!(shares_by(&[30.0, 2.0, 20.0, f64::NEG_INFINITY], 20.0), Some(vec![15.0, 0.0, 5.0, 0.0]));
        assert_eq!(shares_by(&[4.0, -2.0, -50.0], 10.0), Some(vec![8.0, 2.0, 0.0]));
        assert_eq!(shares_by(&[f64::NEG_INFINITY], 10.0), None);
    }
}
