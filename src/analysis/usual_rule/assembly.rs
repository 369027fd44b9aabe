//! The rule's first step: each product's net need, on the cheapest assemblers with room.

use super::{Period, ROUND_OFF, Shortage, load_of, run_price, units_for, units_within};
use crate::scenario::Table;

impl Period<'_> {
    /// Of the products that may wait, only `share_of_waiting` of the need is started.
    pub(super) fn assemble(&mut self, share_of_waiting: f64) -> Result<(), Shortage> {
        let (network, terms) = (self.network, self.own(&self.network.assembler_terms));
        // What each locked assembler has still to start.
        let mut owed = self.own(&network.assembler_locks).to_vec();
        let mut free = vec![Vec::new(); network.product_stocks.len()];
        for (row, pairing) in network.pairings.iter().enumerate() {
            match terms[row].locked_units {
                Some(units) => self.start(row, units, &mut owed),
                None => free[pairing.product].push(row),
            }
        }
        let mut products: Vec<usize> = (0..free.len()).collect();
        let urgency = |product: usize| (self.may_wait(product), free[product].len());
        products.sort_by_key(|&product| urgency(product));

        for product in products {
            let assembler = |row: usize| network.pairings[row].assembler;
            let need = network.product_stocks[product].min_stock[self.index] - self.stocks.products[product];
            let mut need = need * if self.may_wait(product) { share_of_waiting } else { 1.0 };
            // A locked assembler runs anyway.
            let price = |row: usize| owed[assembler(row)].map_or(run_price(&terms[row], need), |_| -1.0);
            free[product].sort_by(|&a, &b| price(a).total_cmp(&price(b)));
            for &row in &free[product] {
                let room = units_within(self.assembler_room[assembler(row)], &terms[row], 0);
                let units = units_for(need, terms[row].good_share).min(room);
                let units = units.min(owed[assembler(row)].unwrap_or(units));
                self.start(row, units, &mut owed);
                need -= units * terms[row].good_share;
            }
            if need > ROUND_OFF && !self.may_wait(product) {
                let cause = match free[product].iter().find(|&&row| owed[assembler(row)].is_none()) {
                    Some(&row) => self.over_capacity(Table::Assemblers, assembler(row)),
                    None => format!("No assembler is free for {}", network.product_name(product)),
                };
                return Err(Shortage { cause, crowded_out: None });
            }
        }
        for row in free.into_iter().flatten() {
            let assembler = network.pairings[row].assembler;
            let room = units_within(self.assembler_room[assembler], &terms[row], self.lots.starts[row]);
            self.start(row, owed[assembler].unwrap_or(0.0).min(room), &mut owed);
        }
        Ok(())
    }

    fn start(&mut self, row: usize, units: f64, owed: &mut [Option<f64>]) {
        let (pairing, terms) = (self.network.pairings[row], &self.own(&self.network.assembler_terms)[row]);
        self.assembler_room[pairing.assembler] -= load_of(units, terms, self.lots.starts[row]);
        self.lots.starts[row] += units as u64;
        self.stocks.products[pairing.product] += units * terms.good_share;
        owed[pairing.assembler] = owed[pairing.assembler].map(|owed| (owed - units).max(0.0));
    }
}
