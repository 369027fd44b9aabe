//! Facts about one table that stand within a sheet for another: the prices in a bill, or a part's substitute.

use super::spelling::respell;
use super::{Items, Names, in_demand, names_in};
use crate::import::columns::Trust;
use crate::import::dialogue::Dialogue;
use crate::import::doubts::{MUTUAL, STANDARD_COST};
use crate::import::facts::{Fact, Facts};
use crate::import::subject::Named;
use crate::import::subject::Subject::List;
use crate::import::values::Datum;
use crate::import::words::{cells, is_listed};
use crate::scenario::{Plant, Table};
use crate::text::{exact, quoted};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const TERMS: [&str; 7] =
    ["supplier", "unit_cost", "currency", "lead_days", "min_units", "pack_units", "co2_kg"];
/// Who sells a part that has a cost and no supplier.
const UNNAMED_SUPPLIER: &str = "Usual supplier";

fn is_a_bill(facts: &Facts) -> bool {
    facts.subject == List(Table::Bill)
}

/// A bill or a routing may have a number of its own, which the list of items gives to one item or to several.
pub fn name_items_by_codes(all: &mut [Facts]) {
    for (code, table, key) in
        [("bill_code", Table::Bill, "product"), ("routing_code", Table::Routes, "component")]
    {
        let items = all
            .iter()
            .flat_map(|facts| &facts.rows)
            .filter_map(|fact| Some((fact.name(code)?.clone(), fact.name("name")?.clone())));
        let by_code = items.unique().into_group_map();
        for facts in all.iter_mut().filter(|facts| facts.subject == List(table) && !by_code.is_empty()) {
            for fact in std::mem::take(&mut facts.rows) {
                let Some(items) = by_code.get(fact.text(key)) else {
                    facts.rows.push(fact);
                    continue;
                };
                for item in items {
                    let mut own = fact.clone();
                    own.set(key, Datum::Text(item.clone()));
                    facts.rows.push(own);
                }
            }
        }
    }
}

/// One level under one product, with no demand by product, is the parts list of a single order.
pub fn flatten_a_single_orders_bill(all: &mut [Facts], plant: &Plant) {
    let has_one_parent = names_in(all, is_a_bill, "product").len() == 1;
    if !has_one_parent || !in_demand(all, plant).is_empty() {
        return;
    }
    for facts in
        all.iter_mut().filter(|facts| is_a_bill(facts) && facts.layout.context.trust == Trust::Guessed)
    {
        facts.subject = List(Table::Components);
        for fact in &mut facts.rows {
            fact.take("product");
            fact.rename("component", "name");
            fact.rename("units", "per_product");
        }
    }
}

pub fn take_out_substitutes(all: &mut Vec<Facts>, dialogue: &mut Dialogue) {
    let mut found = Vec::new();
    for facts in all
        .iter_mut()
        .filter(|facts| facts.subject != List(Table::Substitutes) && facts.layout.has("substitute"))
    {
        let key = facts.subject.item_key();
        let pair = |fact: &mut Fact| {
            let mut pair = fact.part(&[key, "substitute"]);
            fact.take("substitute");
            pair.rename(key, "component");
            Some(pair).filter(|pair| {
                pair.name("substitute").is_some_and(|name| {
                    !is_listed(name, cells::NO_VALUE) && name.contains(char::is_alphanumeric)
                })
            })
        };
        let pairs = facts
            .rows
            .iter_mut()
            .filter_map(pair)
            .unique_by(|pair| pair.key(Table::Substitutes).join("\n"))
            .collect();
        found.push(facts.of(List(Table::Substitutes), pairs));
    }
    all.extend(found.into_iter().filter(|facts| !facts.rows.is_empty()));
    merge_mutual_substitutes(all, dialogue);
}

/// Two parts that stand for each other are one item.
fn merge_mutual_substitutes(all: &mut [Facts], dialogue: &mut Dialogue) {
    let mut pairs: HashSet<[Rc<str>; 2]> = HashSet::new();
    let mut merged: HashMap<Rc<str>, Rc<str>> = HashMap::new();
    for facts in all.iter_mut().filter(|facts| facts.subject == List(Table::Substitutes) && !facts.is_own()) {
        let layout = facts.layout;
        facts.leave_out_if(dialogue, |fact, dialogue| {
            let (part, substitute) = (fact.name("component")?.clone(), fact.name("substitute")?.clone());
            if !pairs.contains(&[substitute.clone(), part.clone()]) {
                pairs.insert([part, substitute]);
                return None;
            }
            let cell = || {
                format!("{}, row {}: {} and {}", layout.label, fact.line, quoted(&substitute), quoted(&part))
            };
            if dialogue.settle(&MUTUAL, cell) == "merge" {
                let kept = merged.get(&substitute).unwrap_or(&substitute).clone();
                dialogue.note(format!("{} is planned as {}.", quoted(&part), quoted(&kept)));
                merged.insert(part, kept);
            }
            Some("as the reverse of an earlier substitute".into())
        });
    }
    for facts in all.iter_mut().filter(|_| !merged.is_empty()) {
        for fact in &mut facts.rows {
            let Some(old) =
                fact.name(facts.subject.item_key()).filter(|name| merged.contains_key(*name)).cloned()
            else {
                continue;
            };
            // Its stock is another place of the one item's, and its offers are apart from the other's.
            fact.set("location", Datum::Text(old.clone()));
            fact.values.retain(|value| value.0 != "description");
            if facts.subject == List(Table::Offers) {
                fact.set("supplier", Datum::Text(format!("{} ({old})", fact.text("supplier")).into()));
            }
        }
        respell(facts, Named::Item, &merged);
        if facts.subject == List(Table::Substitutes) {
            facts.rows.retain(|fact| fact.text("component") != fact.text("substitute"));
        }
    }
}

/// An item that is marked as bought, and has a price, is not built, though its parts are listed.
pub fn drop_bills_of_what_is_bought(all: &mut [Facts], dialogue: &mut Dialogue) {
    let marked = all.iter().flat_map(|facts| {
        facts
            .rows
            .iter()
            .filter(|fact| fact.name("sourcing").is_some_and(|word| is_listed(word, cells::BOUGHT)))
            .filter_map(|fact| fact.name(facts.subject.item_key()))
    });
    let bought = &marked.cloned().collect::<Names>()
        & &names_in(all, |facts| facts.subject == List(Table::Offers), "component");
    for facts in all.iter_mut().filter(|facts| is_a_bill(facts) && !bought.is_empty()) {
        facts.leave_out_if(dialogue, |fact, _| {
            bought.contains(fact.text("product")).then(|| "as the parts of something that is bought".into())
        });
    }
}

/// A price beside a part is its offer, unless a price list has the part.
pub fn take_out_offers(all: &mut Vec<Facts>, items: &Items, dialogue: &mut Dialogue) {
    let listed = names_in(all, |facts| facts.subject == List(Table::Offers), "component");
    let standing = &items.standing;
    let mut found = Vec::new();
    for facts in all.iter_mut().filter(|facts| {
        matches!(facts.subject, List(Table::Components | Table::Bill)) && facts.layout.has("unit_cost")
    }) {
        let (layout, key) = (facts.layout, facts.subject.item_key());
        let mut offers = Vec::new();
        for fact in &mut facts.rows {
            let mut offer = fact.part(&[&TERMS[..], &[key, "unit", "factor", "weight_kg"]].concat());
            let name = fact.name(key).cloned().unwrap_or_default();
            fact.values.retain(|value| !["supplier", "unit_cost"].contains(&value.0));
            fact.faults
                .retain(|fault| fault.0 != "Unit cost" || !listed.contains(&name) && !items.is_made(&name));
            let Some(price) = offer
                .number("unit_cost")
                .filter(|&price| price > 0.0 && !listed.contains(&name) && !items.is_made(&name))
            else {
                continue;
            };
            if offer.name("supplier").is_none() {
                let is_wanted = (standing.parts.contains(&name) || standing.parts.is_empty())
                    && ![&standing.offered, &standing.recovered, &standing.cores]
                        .iter()
                        .any(|names| names.contains(&name));
                if !is_wanted
                    || layout.context.trust != Trust::Guessed
                    || dialogue.settle(&STANDARD_COST, || layout.cell_in_words(fact, &exact(price))) != "buy"
                {
                    continue;
                }
                offer.set("supplier", Datum::Text(UNNAMED_SUPPLIER.into()));
            }
            offer.rename(key, "component");
            offers.push(offer);
        }
        if offers.is_empty() {
            let names = ["supplier", "unit_cost"]
                .into_iter()
                .filter_map(|key| layout.column(key))
                .map(|index| &layout.columns[index].name);
            dialogue
                .warn_about(&format!("{}: Not used, since prices come from the offers", layout.label), names);
        } else {
            found.push(facts.of(List(Table::Offers), offers));
        }
    }
    all.extend(found);
}
