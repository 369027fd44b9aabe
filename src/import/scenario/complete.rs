//! What the files leave unsaid. With no machines, parts are bought ready and assembly is free. Once a plant has
//! products, what a single order had in their place gives way: its demand, its due date and its parts list.

use super::Writer;
use crate::import::dialogue::some_names;
use crate::import::doubts::PARTS_LIST;
use crate::import::subject::Subject::List;
use crate::scenario::{BillLine, Cell, Place, Plant, Table, UNCERTAINTY_FIELDS, Value};
use crate::text::{self, quoted};
use itertools::Itertools;
use std::collections::HashSet;

fn names_in(plant: &Plant, table: Table, key: &str) -> HashSet<String> {
    plant.cells(table, key).map(|cell| plant.get(cell).text().into()).collect()
}

impl Writer<'_, '_> {
    pub(super) fn complete(&mut self) {
        if !self.is_whole() {
            self.count_added_parts();
            if !self.draft.plant.products.is_empty() {
                self.settle_demand();
                self.clear_order();
                self.make_bill();
            }
        }
        self.settle_shop_floor();
        self.pass_on_to_builds();
        self.close_on_days_off();
        if !self.is_whole() {
            self.mention_loose_ends();
        }
    }

    /// Of the rows that the files have, those whose names pass the test.
    fn imported(&self, table: Table, test: impl Fn(&String) -> bool) -> Vec<String> {
        self.draft.imported(table).map(|row| self.draft.plant.row_name(table, row)).filter(test).collect()
    }

    fn has_sheet(&self, table: Table) -> bool {
        self.with_subject(List(table)).next().is_some()
    }

    /// A part that only a price list or a routing names is not in the product, if a parts list says what is.
    fn count_added_parts(&mut self) {
        let listed: HashSet<&str> = self
            .with_subject(List(Table::Components))
            .flat_map(|facts| &facts.rows)
            .map(|fact| fact.text("name"))
            .collect();
        let draft = &mut self.draft;
        let is_added = |&row: &usize| {
            row >= draft.parts_before
                && !listed.contains(&*draft.plant.components[row].name)
                && draft.plant.components[row].per_product.is_none()
        };
        let added = draft
            .imported(Table::Components)
            .filter(|_| draft.plant.bill.is_empty())
            .filter(is_added)
            .collect_vec();
        let has_a_list = draft.parts_before > 0 || !listed.is_empty();
        added
            .iter()
            .filter(|_| has_a_list)
            .for_each(|&row| draft.plant.components[row].per_product = Some(0.0));
        let how_many = if has_a_list {
            "none in a product, since the parts list does not have them"
        } else {
            "one of each in a product"
        };
        self.dialogue.warn_about(
            &format!("Added to the components, with {how_many}"),
            added.iter().map(|&row| &draft.plant.components[row].name),
        );
    }

    /// The only product takes the order's demand. Others have none until a sheet gives it.
    fn settle_demand(&mut self) {
        let cell = |row| Cell::at(Table::Products, row, "demand");
        let draft = &mut self.draft;
        let lacking = draft
            .imported(Table::Products)
            .filter(|&row| {
                draft.plant.get(cell(row)) == Value::Absent && !draft.faulty.contains(&Place::Cell(cell(row)))
            })
            .collect_vec();
        let plant = &mut draft.plant;
        let names = lacking.iter().map(|&row| plant.products[row].name.clone()).collect_vec();
        if let ([only], Some(demand), [name]) = (&mut plant.products[..], plant.order.demand, &names[..]) {
            (only.demand, plant.order.demand) = (Some(demand), None);
            return self.dialogue.notes.push(format!(
                "The order’s demand of {} is now that of {}.",
                text::exact(demand),
                quoted(name)
            ));
        }
        lacking.iter().for_each(|&row| plant.products[row].demand = Some(0.0));
        match draft.is_new && names.len() == plant.products.len() {
            _ if !self.dialogue.causes.is_empty() => {}
            true => self.dialogue.causes.push(format!(
                "No sheet gives the demand for {}. Add one with a column “Demand”, or with dates.",
                some_names(names)
            )),
            false => self.dialogue.warn_about("Nothing gives a demand for these, so it is 0", names),
        }
    }

    fn clear_order(&mut self) {
        let plant = &mut self.draft.plant;
        let of_uncertainty = UNCERTAINTY_FIELDS.iter().flat_map(|kind| kind.1).map(|field| field.1);
        let of_a_calendar = ["due_days", "production_days"].into_iter().filter(|_| plant.has_calendar());
        let cells = ["demand", "safety_margin"]
            .into_iter()
            .chain(of_a_calendar)
            .chain(of_uncertainty)
            .map(|key| Cell::at(Table::Order, 0, key));
        let cells = cells.filter(|&cell| plant.get(cell) != Value::Absent).collect_vec();
        let cleared = cells
            .iter()
            .map(|&cell| format!("{} {}", cell.described().label, plant.shown(cell)))
            .collect_vec();
        cells.into_iter().for_each(|cell| plant.set(cell, Value::Absent));
        self.dialogue.warnings.extend((!cleared.is_empty()).then(|| {
            format!("These belong to a single order, and are no longer used: {}.", text::listed(&cleared))
        }));
    }

    fn make_bill(&mut self) {
        let has_bill = !self.draft.plant.bill.is_empty() || self.has_sheet(Table::Bill);
        let (plant, dialogue) = (&mut self.draft.plant, &mut *self.dialogue);
        if has_bill {
            let given =
                plant.cells(Table::Components, "per_product").filter(|cell| self.draft.given.contains(cell));
            let what = "The bill says what goes into each product, so the quantity in the parts list is not used for";
            dialogue.warn_about(what, given.map(|cell| &plant.components[cell.row].name));
        } else {
            let names = || some_names(plant.products.iter().map(|product| &product.name));
            let is_for_the_first = self.draft.is_new
                && plant.products.len() > 1
                && dialogue.settle(&PARTS_LIST, names) == "first";
            let products = &plant.products[..if is_for_the_first { 1 } else { plant.products.len() }];
            let parts =
                plant.components.iter().filter(|component| component.per_product() > 0.0).collect_vec();
            if let Some(fault) = Table::Bill.check_size(products.len() * parts.len()) {
                return dialogue.causes.push(format!("Bill: {}", fault.cause));
            }
            let lines = products.iter().cartesian_product(&parts);
            plant.bill = lines
                .map(|(product, part)| BillLine {
                    product: product.name.clone(),
                    component: part.name.clone(),
                    units: Some(part.per_product()),
                    ..BillLine::default()
                })
                .collect();
            dialogue.warn_about(
                "The parts list is taken as the bill of",
                products.iter().filter(|_| !parts.is_empty()).map(|product| &product.name),
            );
        }
        plant.components.iter_mut().for_each(|component| component.per_product = None);
    }

    /// In a whole scenario, an empty sheet means what it says.
    fn settle_shop_floor(&mut self) {
        let adds_freely = self.draft.is_new || self.earlier.is_some();
        let is_open = |table: Table| {
            adds_freely
                && !self.draft.plant.components.is_empty()
                && !(self.is_whole() && self.has_sheet(table))
        };
        let (may_buy_ready, may_assemble_free, has_routes) =
            (is_open(Table::Routes), is_open(Table::Assemblers), self.has_sheet(Table::Routes));
        let (draft, dialogue) = (&mut self.draft, &mut *self.dialogue);
        let [routed, offered, parents, built] = [
            (Table::Routes, "component"),
            (Table::Offers, "component"),
            (Table::Bill, "product"),
            (Table::Builds, "product"),
        ]
        .map(|(table, key)| names_in(&draft.plant, table, key));
        let (mut now_routed, mut now_ready, mut overruled) = (Vec::new(), Vec::new(), Vec::new());
        for (row, part) in draft.plant.components.iter_mut().enumerate() {
            let is_given = draft.given.contains(&Cell::at(Table::Components, row, "bought_ready"));
            let is_only_made = parents.contains(&part.name) && !offered.contains(&part.name);
            match (routed.contains(&part.name), part.bought_ready()) {
                (true, true) if has_routes && !is_given => {
                    part.bought_ready = None;
                    now_routed.push(part.name.clone());
                }
                (false, false) if may_buy_ready && !is_only_made => {
                    part.bought_ready = Some(true);
                    overruled.extend(is_given.then(|| part.name.clone()));
                    now_ready.push(part.name.clone());
                }
                _ => {}
            }
        }
        dialogue.warn_about("No longer bought ready, since they now have a route", now_routed);
        match draft.plant.machines.is_empty() {
            _ if now_ready.is_empty() || !draft.plant.builds.is_empty() && routed.is_empty() => {}
            true => dialogue.warnings.push(
                "There are no machines, so every part is bought ready. Machines can be added later.".into(),
            ),
            false => dialogue.warn_about("Bought ready, since they have no route", now_ready),
        }
        dialogue.warn_about(
            "The plan has no cost for machining these, which the list says are not ready",
            overruled,
        );
        let all_have_builds = !built.is_empty()
            && parents.is_subset(&built)
            && draft.plant.products.iter().all(|product| built.contains(&product.name));
        if may_assemble_free && draft.plant.assemblers.is_empty() && !all_have_builds {
            let name = if draft.find(Table::Machines, &["Assembly"]).is_some() {
                "Other assembly"
            } else {
                "Assembly"
            };
            draft.append(Table::Assemblers, &[name]);
            dialogue.warnings.push("There is no assembler, so assembly is free and has no limit.".into());
        }
    }

    fn mention_loose_ends(&mut self) {
        let (plant, is_new) = (&self.draft.plant, self.draft.is_new);
        let of = |table, key| names_in(plant, table, key);
        let (parents, parts, offered, giving) = (
            of(Table::Bill, "product"),
            of(Table::Bill, "component"),
            of(Table::Offers, "component"),
            of(Table::Recoveries, "core"),
        );
        let busy =
            &(&of(Table::Routes, "machine") | &of(Table::Steps, "machine")) | &of(Table::Builds, "assembler");
        let used = &(&parts | &of(Table::Substitutes, "substitute")) | &parents;
        let part = |name: &str| {
            self.draft.find(Table::Components, &[name]).map(|row| Cell::at(Table::Components, row, "demand"))
        };
        let is_needed = |name: &String| {
            if parts.is_empty() {
                part(name).is_some_and(|cell| plant.components[cell.row].per_product() > 0.0)
            } else {
                parts.contains(name)
            }
        };
        let is_in_demand = |name: &String| {
            self.draft
                .find(Table::Products, &[name])
                .is_some_and(|row| plant.products[row].demand != Some(0.0))
        };
        let unbilled = self.imported(Table::Products, |name| {
            is_in_demand(name) && !parents.contains(name) && !offered.contains(name)
        });
        let has_no_bill = is_new
            && !unbilled.is_empty()
            && !plant.components.is_empty()
            && self.imported(Table::Products, |name| is_in_demand(name) && parents.contains(name)).is_empty();
        let untimed = self.draft.assembly_minutes.keys().filter(|&name| {
            !plant.builds.iter().any(|build| build.assembler == *name && build.time_per_unit.is_some())
        });
        let mut causes = untimed
            .map(|name| {
                format!(
                    "The capacity of {} is a time, and no build says how long a product takes on it.",
                    quoted(name)
                )
            })
            .collect_vec();
        if self.dialogue.causes.is_empty() {
            causes.extend(has_no_bill.then(|| {
                format!(
                    "The bill has none of the products in demand: {}. Are they named alike in both sheets?",
                    some_names(&unbilled)
                )
            }));
            causes.extend(
                (plant.products.is_empty() && plant.has_calendar())
                    .then(|| "Products: A calendar needs one with a demand, and no row gives any.".into()),
            );
        }
        let warnings = [
            ("The bill has no line for these, so they need no parts", unbilled),
            (
                "The bill has these in no product, so they are not needed",
                self.imported(Table::Components, |name| {
                    is_new
                        && !parts.is_empty()
                        && !used.contains(name)
                        && part(name).is_some_and(|cell| plant.get(cell) == Value::Absent)
                }),
            ),
            (
                "No recovery says what comes out of these cores, so they are not torn down",
                self.imported(Table::Cores, |name| !giving.contains(name)),
            ),
            (
                "No work is routed to these, so their capacity limits nothing",
                self.imported(Table::Machines, |name| is_new && plant.has_calendar() && !busy.contains(name)),
            ),
            (
                "No price list has an offer for",
                self.imported(Table::Components, |name| {
                    is_new && is_needed(name) && !offered.contains(name) && !parents.contains(name)
                }),
            ),
        ];
        let rewritten: HashSet<&String> =
            self.draft.imported(Table::Bill).map(|row| &plant.bill[row].product).collect();
        let is_left = |row: &usize| {
            rewritten.contains(&plant.bill[*row].product)
                && !self.draft.origins.contains_key(&(Table::Bill, *row))
        };
        let left = (0..plant.bill.len())
            .filter(|_| !self.removes_others && self.earlier.is_none())
            .filter(is_left)
            .map(|row| plant.row_name(Table::Bill, row));
        self.dialogue.warn_about(
            "The bill keeps these lines of the same products, unless other rows are removed",
            left,
        );
        warnings.into_iter().for_each(|(what, names)| self.dialogue.warn_about(what, names));
        self.dialogue.causes.extend(causes);
    }
}
