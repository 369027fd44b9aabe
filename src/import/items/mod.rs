//! The fourth stage: one list of items and resources for all sheets. What each is follows from where it stands.

mod spelling;
mod within;

pub use spelling::unify_names;
pub use within::name_items_by_codes;

use super::columns::Trust;
use super::dialogue::{Dialogue, Weight, some_names, topic};
use super::doubts::UNBILLED;
use super::facts::{Fact, Facts};
use super::subject::Subject::{ByPeriod, List};
use super::subject::{DEMAND, Named, RETURNS};
use super::words::{mentions, sheets};
use crate::scenario::{Attribute, Plant, Table};
use crate::text::{self, quoted};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// An item master has thousands of items that no product here needs. A few are kept, for the planner to use later.
const MOST_UNNEEDED: usize = 200;

type Names = HashSet<Rc<str>>;

/// The names that some of the sheets have in one field.
fn names_in(all: &[Facts], is_of: impl Fn(&Facts) -> bool, key: &str) -> Names {
    all.iter()
        .filter(|facts| is_of(facts))
        .flat_map(Facts::counting)
        .filter_map(|fact| fact.name(key).cloned())
        .collect()
}

/// Those in demand: the plant's products, and what the sheets ask for.
pub fn in_demand(all: &[Facts], plant: &Plant) -> Names {
    let gives_demand = |facts: &Facts| {
        facts.subject == DEMAND
            || facts.subject == List(Table::Products)
                && (facts.layout.has("demand") || facts.layout.context.trust != Trust::Guessed)
    };
    let mut names = names_in(all, gives_demand, "name");
    names.extend(plant.products.iter().map(|product| product.name.as_str().into()));
    names
}

/// Where the names stand, in the plant and in the sheets.
struct Standing {
    demanded: Names,
    parents: Names,
    parts: Names,
    cores: Names,
    offered: Names,
    recovered: Names,
    listed_products: Names,
    routed_on: Names,
    assembling: Names,
}

impl Standing {
    fn of(all: &[Facts], plant: &Plant) -> Self {
        let of = |table: Table, key: &str| {
            let mut names = names_in(all, |facts| facts.subject == List(table), key);
            names.extend(plant.cells(table, key).map(|cell| plant.get(cell).text().into()));
            names
        };
        let mut parts = of(Table::Bill, "component");
        parts.extend(of(Table::Substitutes, "substitute"));
        parts.extend(names_in(
            all,
            |facts| facts.layout.has("per_product") && facts.subject == List(Table::Components),
            "name",
        ));
        let mut cores = of(Table::Recoveries, "core");
        cores.extend(names_in(
            all,
            |facts| facts.subject == RETURNS || facts.subject.table() == Table::Cores,
            "name",
        ));
        let mut assembling = of(Table::Builds, "assembler");
        assembling.extend(names_in(all, |facts| facts.subject.table() == Table::Assemblers, "name"));
        let is_headed_so = |facts: &Facts| {
            facts
                .layout
                .column("name")
                .is_some_and(|index| mentions(&facts.layout.columns[index].name, sheets::ASSEMBLY))
        };
        assembling.extend(names_in(
            all,
            |facts| facts.subject.table() == Table::Machines && is_headed_so(facts),
            "name",
        ));
        Self {
            demanded: in_demand(all, plant),
            parents: of(Table::Bill, "product"),
            parts,
            cores,
            offered: of(Table::Offers, "component"),
            recovered: of(Table::Recoveries, "component"),
            listed_products: of(Table::Products, "name"),
            routed_on: &of(Table::Routes, "machine") | &of(Table::Steps, "machine"),
            assembling,
        }
    }

    /// A product's own name may be that of its core too.
    fn tables_of_item(&self, name: &str) -> Vec<Table> {
        let is_core = self.cores.contains(name);
        let is_part = self.parts.contains(name)
            || !is_core && (self.recovered.contains(name) && !self.demanded.contains(name));
        let is_resold =
            self.offered.contains(name) && !self.parents.contains(name) && !self.parents.is_empty();
        let is_listed = self.listed_products.contains(name)
            && !self.demanded.is_empty()
            && !self.offered.contains(name)
            && !is_core;
        let is_product = !is_part
            && (self.demanded.contains(name) && !is_resold || self.parents.contains(name) || is_listed);
        let tables = [
            (is_part || !is_product && !is_core, Table::Components),
            (is_product, Table::Products),
            (is_core, Table::Cores),
        ];
        tables.into_iter().filter(|table| table.0).map(|table| table.1).collect()
    }

    fn table_of_resource(&self, name: &str) -> Table {
        let assembles = self.assembling.contains(name) || mentions(name, sheets::ASSEMBLY);
        if assembles && !self.routed_on.contains(name) { Table::Assemblers } else { Table::Machines }
    }
}

pub struct Items {
    /// For each name, the tables that have it or will.
    tables: HashMap<Rc<str>, Vec<Table>>,
    standing: Standing,
    /// Whether the plant has products, and is no single order of one.
    pub has_products: bool,
}

impl Items {
    /// `adds_names` unless the user says otherwise.
    pub fn settle(all: &mut Vec<Facts>, plant: &Plant, adds_names: bool, dialogue: &mut Dialogue) -> Self {
        within::flatten_a_single_orders_bill(all, plant);
        within::take_out_substitutes(all, dialogue);
        within::drop_bills_of_what_is_bought(all, dialogue);
        let mut items =
            Self { tables: HashMap::new(), standing: Standing::of(all, plant), has_products: false };
        for &table in Named::ALL.iter().flat_map(|named| named.tables()) {
            plant.cells(table, "name").for_each(|cell| items.add(plant.get(cell).text().into(), table));
        }
        items.leave_out_unneeded(all, dialogue);
        items.ask_about_unbilled(all, dialogue);
        for facts in all.iter() {
            items.add_own_rows(facts);
        }
        for facts in all.iter_mut() {
            items.admit(facts, plant, adds_names, dialogue);
        }
        items.has_products = items.tables.values().any(|tables| tables.contains(&Table::Products));
        within::take_out_offers(all, &items, dialogue);
        items
    }

    fn add(&mut self, name: Rc<str>, table: Table) {
        let tables = self.tables.entry(name).or_default();
        tables.extend((!tables.contains(&table)).then_some(table));
    }

    /// The first of the tables that has the name.
    pub fn table_of(&self, name: &str, among: &[Table]) -> Option<Table> {
        let own = self.tables.get(name)?;
        among.iter().copied().find(|table| own.contains(table))
    }

    /// Whether it is built from parts.
    pub fn is_made(&self, name: &str) -> bool {
        self.standing.parents.contains(name) || self.table_of(name, &[Table::Products]).is_some()
    }

    /// A name that is new goes where it stands, if the field can name that table.
    fn add_where_it_stands(&mut self, name: &Rc<str>, among: &[Table], trust: Trust, is_own_list: bool) {
        let mut tables = match Named::of(among[0]) {
            _ if trust != Trust::Guessed && is_own_list => vec![among[0]],
            Some(Named::Item) => self.standing.tables_of_item(name),
            Some(Named::Resource) => vec![self.standing.table_of_resource(name)],
            _ => vec![among[0]],
        };
        tables.extend((!tables.iter().any(|table| among.contains(table))).then_some(among[0]));
        tables.into_iter().for_each(|table| self.add(name.clone(), table));
    }

    /// A list adds its rows with no question.
    fn add_own_rows(&mut self, facts: &Facts) {
        let (List(table), Some(field)) =
            (facts.subject, facts.subject.keys().first().filter(|field| field.key == "name"))
        else {
            return;
        };
        let trust = facts.layout.context.trust;
        let among = if trust == Trust::Own || trust == Trust::Aimed && table != Table::Components {
            &[table]
        } else {
            facts.subject.tables_named_by(field)
        };
        for name in facts.rows.iter().filter_map(|fact| fact.name("name")) {
            if self.table_of(name, among).is_none() {
                self.add_where_it_stands(name, among, trust, true);
            }
        }
    }

    /// Adds the names that a sheet refers to and the plant lacks, or leaves their rows out, or refuses them.
    fn admit(&mut self, facts: &mut Facts, plant: &Plant, adds_names: bool, dialogue: &mut Dialogue) {
        let (subject, trust, label) = (facts.subject, facts.layout.context.trust, facts.label());
        let refers =
            |field: &&Attribute| matches!(subject.named_by(field), Some(Named::Item | Named::Resource));
        for field in
            subject.table().columns().iter().filter(|field| subject.is_of_its_table(field.key)).filter(refers)
        {
            let among = match subject {
                ByPeriod(table, _) if trust == Trust::Own && field.key == "name" => &[table],
                _ => subject.tables_named_by(field),
            };
            let is_unknown = |fact: &Fact| {
                fact.name(field.key)
                    .is_some_and(|name| !name.is_empty() && self.table_of(name, among).is_none())
            };
            let mut seen = HashSet::new();
            let mut unknown: Vec<Rc<str>> = facts
                .rows
                .iter()
                .filter(|fact| is_unknown(fact))
                .filter_map(|fact| fact.name(field.key).cloned())
                .collect();
            unknown.retain(|name| seen.insert(name.clone()));
            // A sub-assembly is explained by its own lines.
            let is_built = |name: &mut Rc<str>| {
                trust != Trust::Own
                    && self.standing.parents.contains(name)
                    && self.standing.parts.contains(name)
            };
            for name in unknown.extract_if(.., is_built).collect::<Vec<_>>() {
                self.add(name, Table::Components);
            }
            if unknown.is_empty() {
                continue;
            }
            let had_none = plant.rows(among[0]).count() == 0;
            let mut options =
                [("ask", "stop at them"), ("add", "add them"), ("skip", "leave their rows out")];
            options.rotate_left(usize::from(trust != Trust::Own && (adds_names || had_none)));
            let weight = if had_none || adds_names { Weight::Setting } else { Weight::Choice };
            let is_unknown = |fact: &Fact| {
                fact.name(field.key)
                    .is_some_and(|name| seen.contains(name) && self.table_of(name, among).is_none())
            };
            match dialogue.choose(
                topic::UNKNOWN_NAMES,
                "Names that the plant does not have",
                &options,
                weight,
            ) {
                "add" if subject.keys().len() == 1 || !subject.is_by_period() => {
                    let is_own_list = subject.is_by_period() && among[0] == Table::Cores;
                    unknown.iter().for_each(|name| self.add_where_it_stands(name, among, trust, is_own_list));
                    if !had_none {
                        dialogue
                            .warnings
                            .push(format!("{label}: New to the plant: {}.", some_names(&unknown)));
                    }
                }
                "skip" => facts.leave_out_if(dialogue, |fact, _| {
                    is_unknown(fact)
                        .then(|| format!("since the plant does not have {}", some_names(&unknown)))
                }),
                _ => {
                    // As validation words it.
                    let nouns: Vec<&str> = among
                        .iter()
                        .take(if subject.table().may_repeat_keys() { 3 } else { 1 })
                        .map(|table| table.row_noun())
                        .collect();
                    for fact in facts.rows.iter_mut().filter(|fact| is_unknown(fact)) {
                        let cause = format!(
                            "There is no {} named {}.",
                            text::alternatives(&nouns),
                            quoted(fact.text(field.key))
                        );
                        fact.faults.push((if subject.is_by_period() { "" } else { field.label }, cause));
                    }
                }
            }
        }
    }

    /// All that is in demand or in the plant, and all that goes into it or gives parts for it.
    fn needed(&self, all: &[Facts]) -> Names {
        let mut links: HashMap<&str, Vec<&Rc<str>>> = HashMap::new();
        let pairs = [
            (Table::Bill, "product", "component"),
            (Table::Substitutes, "component", "substitute"),
            (Table::Recoveries, "component", "core"),
            (Table::Recoveries, "core", "component"),
        ];
        for (table, from, to) in pairs {
            for fact in all.iter().filter(|facts| facts.subject == List(table)).flat_map(|facts| &facts.rows)
            {
                links.entry(fact.text(from)).or_default().extend(fact.name(to));
            }
        }
        let mut needed: Names = self.tables.keys().chain(&self.standing.demanded).cloned().collect();
        needed.extend(names_in(all, |facts| facts.layout.has("per_product"), "name"));
        let mut open: Vec<Rc<str>> = needed.iter().cloned().collect();
        while let Some(name) = open.pop() {
            open.extend(
                links
                    .remove(&*name)
                    .into_iter()
                    .flatten()
                    .filter(|&part| needed.insert(part.clone()))
                    .cloned(),
            );
        }
        needed
    }

    fn leave_out_unneeded(&mut self, all: &mut [Facts], dialogue: &mut Dialogue) {
        let is_of_items = |facts: &Facts| {
            facts.layout.context.trust == Trust::Guessed
                && facts.subject.keys().first().and_then(|field| facts.subject.named_by(field))
                    == Some(Named::Item)
        };
        let says_what_is_needed = !self.standing.parts.is_empty()
            && (self.standing.parents.is_empty()
                || !self.standing.demanded.is_disjoint(&self.standing.parents));
        if !says_what_is_needed || !all.iter().any(is_of_items) {
            return;
        }
        let needed = self.needed(all);
        let first = |facts: &Facts, fact: &Fact| {
            fact.name(facts.subject.keys()[0].key).filter(|name| !needed.contains(*name)).cloned()
        };
        let unneeded: Names = all
            .iter()
            .filter(|facts| is_of_items(facts))
            .flat_map(|facts| facts.rows.iter().filter_map(|fact| first(facts, fact)))
            .collect();
        let options = [("skip", "leave them out"), ("keep", "keep them")];
        if unneeded.len() <= MOST_UNNEEDED
            || dialogue.choose("unneeded", "Items that nothing in demand needs", &options, Weight::Setting)
                == "keep"
        {
            return;
        }
        for facts in all.iter_mut().filter(|facts| is_of_items(facts)) {
            let key = facts.subject.keys()[0].key;
            facts.leave_out_if(dialogue, |fact, _| {
                unneeded.contains(fact.text(key)).then(|| "since nothing in demand needs the item".into())
            });
        }
        self.standing.parts.retain(|part| needed.contains(part));
    }

    /// Such a product would be made of nothing, which is seldom meant.
    fn ask_about_unbilled(&mut self, all: &mut [Facts], dialogue: &mut Dialogue) {
        let Standing { parents, parts, offered, demanded, .. } = &self.standing;
        let is_unbilled = |name: &str| {
            ![parents, parts, offered].iter().any(|names| names.contains(name))
                && !self.tables.contains_key(name)
        };
        for facts in all
            .iter_mut()
            .filter(|facts| facts.subject == DEMAND && !facts.is_own() && !demanded.is_disjoint(parents))
        {
            let layout = facts.layout;
            facts.leave_out_if(dialogue, |fact, dialogue| {
                let is_in_doubt = is_unbilled(fact.text("name"))
                    && fact.amounts.iter().any(|amount| amount.1.number() > Some(0.0));
                let cell = || format!("{}: {}", layout.label, quoted(fact.text("name")));
                (is_in_doubt && dialogue.settle(&UNBILLED, cell) == "skip")
                    .then(|| "as having no bill".into())
            });
        }
    }
}
