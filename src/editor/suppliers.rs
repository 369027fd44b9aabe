//! A supplier is a name in the offers and the open orders, and may have a row of its own too. A new name reaches all.

use super::Work;
use crate::scenario::{Cell, Value};

impl Work {
    pub(super) fn sells(&self, supplier: &str) -> bool {
        self.scenario.plant.offers.iter().any(|offer| offer.supplier == supplier)
    }

    /// If the new name has a row already, that row's fee holds.
    pub(super) fn rename_supplier(&mut self, old: &str, new: &str) {
        if new.is_empty() {
            return;
        }
        let plant = self.plant();
        let has_row = plant.suppliers.iter().any(|supplier| supplier.name == new);
        let in_table = plant.suppliers.iter_mut().map(|supplier| &mut supplier.name).filter(|_| !has_row);
        let in_orders = plant.open_orders.iter_mut().flat_map(|order| &mut order.supplier);
        for name in plant.offers.iter_mut().map(|offer| &mut offer.supplier).chain(in_orders).chain(in_table)
        {
            if name == old {
                new.clone_into(name);
            }
        }
    }

    /// A new name on a supplier's only offer is that supplier's new name, so its fee goes along.
    pub(super) fn change_supplier_of(&mut self, offer: Cell, name: &str) {
        let plant = &self.scenario.plant;
        let old = plant.get(offer).text().to_owned();
        let has_row = plant.suppliers.iter().any(|supplier| supplier.name == old);
        let is_renamed = has_row && !self.sells(name);
        self.set(offer, Value::Text(name));
        if is_renamed && !self.sells(&old) {
            self.rename_supplier(&old, name);
        }
    }
}
