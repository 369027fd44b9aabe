//! The bill by its levels, as it is being typed. It may hold mistakes, and even a circle.

use crate::scenario::{Cell, Names, Origin, Plant, Table};
use crate::sorting::Sort;
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Default)]
pub struct BillTree {
    /// Of each product and sub-assembly, with the units in one.
    parts: BTreeMap<Origin, Vec<(Origin, Option<f64>)>>,
    /// Where an item comes from, such as "bought" or "recovered".
    sources: HashMap<Origin, Vec<String>>,
}

impl BillTree {
    pub fn of(plant: &Plant) -> Self {
        let (names, mut tree) = (Names::of(plant), Self::default());
        let named = |table, row, key| names.named_by(Cell::at(table, row, key));
        for (row, line) in plant.bill.iter().enumerate() {
            if let (Some(whole), Some(part)) =
                (named(Table::Bill, row, "product"), named(Table::Bill, row, "component"))
            {
                tree.parts.entry(whole).or_default().push((part, line.units));
            }
        }
        let ways = [
            (Table::Builds, "product", "built"),
            (Table::Routes, "component", "machined"),
            (Table::Offers, "component", "bought"),
            (Table::Recoveries, "component", "recovered"),
        ];
        let with_bills = tree.parts.keys().map(|&whole| (Some(whole), "built".to_owned()));
        let of_tables = ways.into_iter().flat_map(|(table, key, way)| {
            (0..plant.rows(table).count()).map(move |row| (named(table, row, key), way.to_owned()))
        });
        let substitutes = plant.substitutes.iter().enumerate().map(|(row, line)| {
            (named(Table::Substitutes, row, "component"), format!("replaced by {}", line.substitute))
        });
        for (item, way) in with_bills.chain(of_tables).chain(substitutes) {
            let Some(known) = item.map(|item| tree.sources.entry(item).or_default()) else { continue };
            if !known.contains(&way) {
                known.push(way);
            }
        }
        tree
    }

    /// The items with a bill that are in no other: the products first.
    pub fn roots(&self) -> Vec<Origin> {
        let inner: HashSet<Origin> = self.parts.values().flatten().map(|part| part.0).collect();
        let mut roots: Vec<Origin> =
            self.parts.keys().copied().filter(|whole| !inner.contains(whole)).collect();
        roots.sort_on(|root| root.table != Table::Products);
        roots
    }

    pub fn parts_of(&self, whole: Origin) -> &[(Origin, Option<f64>)] {
        self.parts.get(&whole).map_or(&[], Vec::as_slice)
    }

    pub fn sources_of(&self, item: Origin) -> &[String] {
        self.sources.get(&item).map_or(&[], Vec::as_slice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::examples::Example;

    #[test]
    fn a_cartridge_hangs_under_its_turbo_and_has_its_own_parts() {
        let plant = Example::Turbos.scenario().plant;
        let (tree, name) = (BillTree::of(&plant), |item: Origin| plant.row_name(item.table, item.row));
        let roots = tree.roots();
        assert_eq!(roots.len(), plant.products.len());
        let cartridge = tree.parts_of(roots[0])[0].0;
        let parts: Vec<String> = tree.parts_of(cartridge).iter().map(|part| name(part.0)).collect();
        assert_eq!(name(cartridge), "CHRA-S");
        assert_eq!(parts, ["SW-S", "CW-S", "BH-S", "KIT-S"]);
        assert_eq!(tree.sources_of(cartridge), ["built"]);
        assert_eq!(tree.sources_of(tree.parts_of(cartridge)[0].0), ["bought", "recovered"]);
    }
}
