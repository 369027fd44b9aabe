//! One unit for each item, into which its quantities and prices in all sheets are converted.

use super::{Fact, Facts};
use crate::formats::grid::Raw;
use crate::formats::number;
use crate::import::columns::{Layout, Trust};
use crate::import::dialogue::{Dialogue, Question, Weight};
use crate::import::doubts::{CAPACITY_FOR, MINIMUM_IN, WORKING_WEEK};
use crate::import::subject::{DEMAND, Named, Subject};
use crate::import::values::{Amount, Datum, Measure, Per, is_no_quote, times};
use crate::import::words::units::Size;
use crate::import::words::{is_listed, simplified};
use crate::scenario::{Order, Table, Unit};
use crate::text::{exact, quoted};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// The fields that count an item, and those of them that are terms of an offer.
const QUANTITIES: [&str; 9] = [
    "units",
    "per_product",
    "on_hand",
    "min_stock",
    "reserved",
    "on_order",
    "demand",
    "returns",
    "batch_units",
];
const TERMS: [&str; 4] = ["min_units", "max_units", "break_units", "pack_units"];
const FOR_EACH: [&str; 3] = ["unit_cost", "price_breaks", "co2_kg"];

/// A unit as a cell has it.
#[derive(Clone, Debug)]
struct Counted {
    /// `Other` for a word that Relot does not know, such as "tin".
    size: Size,
    text: Rc<str>,
}

impl Counted {
    fn of(text: &str) -> Self {
        let said = Measure::of(text);
        let size = match (said.per, said.size, said.number) {
            _ if is_listed(text, "set,sets,kit,kits,e,no,nr,ea,un,1") => Size::PIECE,
            _ if is_listed(text, "in") => Size::Metres(0.0254),
            _ if text == "C" => Size::Units(100.0),
            (Some(Per::Size(size)), None, _) => size,
            // "20/box".
            (_, None | Some(Size::Pack | Size::Other), Some(count)) if count > 0.0 => Size::Units(count),
            (None, Some(size), Some(count)) if count > 0.0 && said.remarks.is_empty() => size.times(count),
            (None, Some(size), None) if said.remarks.is_empty() => size.times(said.scale.unwrap_or(1.0)),
            _ => Size::Other,
        };
        let size = if said.size == Some(Size::Pack) && size == Size::Other { Size::Pack } else { size };
        Self { size, text: text.into() }
    }

    fn from(size: Size) -> Self {
        let text = size.in_base_unit().map_or("pack".into(), |(unit, count)| {
            if count == 1.0 { unit.into() } else { format!("{} {unit}", exact(count)) }
        });
        Self { size, text: text.into() }
    }

    fn base(&self) -> Option<&'static str> {
        self.size.in_base_unit().map(|base| base.0)
    }

    /// How many of `other` it is, if that follows from their names.
    fn in_units_of(&self, other: &Counted) -> Option<f64> {
        match self.size.in_base_unit().zip(other.size.in_base_unit()) {
            Some((own, other)) => (own.0 == other.0).then(|| times(own.1, 1.0 / other.1)),
            None => (simplified(&self.text).trim_end_matches(['s', 'e'])
                == simplified(&other.text).trim_end_matches(['s', 'e']))
            .then_some(1.0),
        }
    }
}

/// The units that the sheets have for one item.
#[derive(Default)]
struct Stated {
    in_bill: Option<Counted>,
    in_stock: Option<Counted>,
    in_demand: Option<Counted>,
    in_prices: Option<Counted>,
    weight_kg: Option<f64>,
}

impl Stated {
    /// The bill says what kind of unit it is. Of that kind, the stock's own is the one to plan in.
    fn own(&self) -> Option<Counted> {
        let is_a_unit = |unit: &&Counted| {
            unit.size != Size::Pack
                || self.in_prices.as_ref().is_some_and(|other| other.in_units_of(unit).is_some())
                    && self.in_bill.is_none()
        };
        let kind = self
            .in_bill
            .as_ref()
            .or(self.in_stock.as_ref().filter(is_a_unit))
            .or(self.in_demand.as_ref().filter(|unit| unit.base().is_some()))?;
        let Some(base) = kind.base() else { return Some(kind.clone()) };
        let alike = [&self.in_stock, &self.in_prices, &self.in_bill, &self.in_demand]
            .into_iter()
            .flatten()
            .find(|unit| unit.base() == Some(base))?;
        let is_large = alike.size.in_base_unit().is_some_and(|own| own.1 > 1.0);
        (base != "pieces").then(|| if is_large { Counted::of(base) } else { alike.clone() })
    }
}

pub struct Units {
    /// An item that is missing is counted in pieces.
    own: HashMap<Rc<str>, Counted>,
    stated: HashMap<Rc<str>, Stated>,
    by_text: HashMap<Rc<str>, Counted>,
    /// Of a period, or until a single order is due.
    period_days: Option<f64>,
    has_calendar: bool,
}

impl Units {
    /// `earlier` are those that the open scenario is counted in.
    pub fn new(
        all: &[Facts],
        earlier: Option<&BTreeMap<String, String>>,
        is_open: &dyn Fn(&str) -> bool,
        order: &Order,
    ) -> Self {
        let (period_days, has_calendar) = (order.period_days.or(order.due_days), order.periods.is_some());
        let mut units = Self {
            own: HashMap::new(),
            stated: HashMap::new(),
            by_text: HashMap::new(),
            period_days,
            has_calendar,
        };
        for facts in all.iter().filter(|facts| !facts.is_own()) {
            for fact in &facts.rows {
                let in_header = ["units", "per_product", "on_hand"]
                    .iter()
                    .find_map(|key| fact.get(key)?.amount()?.size)
                    .map(Counted::from);
                let per = fact.get("unit_cost").and_then(|price| price.amount()?.per).map(Counted::from);
                let unit = in_header
                    .or(per)
                    .or_else(|| units.of_row(fact))
                    .filter(|_| fact.number("factor").is_none_or(|factor| factor == 1.0));
                let weight = fact.number("weight_kg").filter(|&kg| kg > 0.0);
                let Some(item) =
                    fact.name(facts.subject.item_key()).filter(|_| unit.is_some() || weight.is_some())
                else {
                    continue;
                };
                let stated = units.stated.entry(item.clone()).or_default();
                stated.weight_kg = stated.weight_kg.or(weight);
                let place = match facts.subject {
                    _ if fact.get("per_product").is_some() => &mut stated.in_bill,
                    Subject::List(Table::Bill) => &mut stated.in_bill,
                    Subject::List(Table::Offers) => &mut stated.in_prices,
                    DEMAND => &mut stated.in_demand,
                    subject if subject.is_a_list_of_items() => &mut stated.in_stock,
                    _ => continue,
                };
                *place = place.take().or(unit);
            }
        }
        let is_settled = |item: &str| earlier.is_some() && is_open(item);
        units.own.extend(
            units
                .stated
                .iter()
                .filter(|(item, _)| !is_settled(item))
                .filter_map(|(item, stated)| Some((item.clone(), stated.own()?))),
        );
        units.own.extend(
            earlier.into_iter().flatten().map(|(item, unit)| (item.as_str().into(), Counted::of(unit))),
        );
        units
    }

    pub fn to_keep(&self) -> BTreeMap<String, String> {
        self.own.iter().map(|(item, unit)| (item.to_string(), unit.text.to_string())).collect()
    }

    fn of_row(&mut self, fact: &Fact) -> Option<Counted> {
        let text = fact.name("unit")?;
        let unit = self.by_text.entry(text.clone()).or_insert_with(|| {
            match is_no_quote(&Raw::Text(text.to_string())) {
                true => Counted::from(Size::PIECE),
                false => Counted::of(text),
            }
        });
        Some(unit.clone())
    }

    /// How many of its item's own unit one of `unit` is. What its name does not tell is asked.
    fn factor(
        &self,
        unit: &Counted,
        fact: &Fact,
        layout: &Layout,
        item: &str,
        dialogue: &mut Dialogue,
    ) -> f64 {
        let own = self.own.get(item);
        if own.is_none()
            && let Size::Units(count) = unit.size
        {
            return count;
        }
        let own = own.cloned().unwrap_or(Counted::from(Size::PIECE));
        let weight = fact
            .number("weight_kg")
            .or(self.stated.get(item).and_then(|stated| stated.weight_kg))
            .filter(|&kg| kg > 0.0);
        let known = unit.in_units_of(&own).or(match (unit.size, own.size) {
            (Size::Pack | Size::Other, _) => fact.number("pack_units").filter(|&units| units > 1.0),
            (Size::Kg(kg), Size::PIECE) => weight.map(|each| kg / each),
            (Size::Units(count), Size::Kg(kg)) => weight.map(|each| count * each / kg),
            _ => None,
        });
        known.unwrap_or_else(|| {
            let topic = format!("unit/{}/{}", item.to_lowercase(), simplified(&unit.text));
            let label = format!(
                "{} is counted in {}, and this row is per {}. How many {} is one of those?",
                quoted(item),
                own.text,
                quoted(&unit.text),
                own.text
            );
            let question = || Question::new(&topic, &label, "").weighing(Weight::FirmDoubt);
            let answer =
                dialogue.ask_about(&topic, question, || layout.cell_in_words(fact, &quoted(&unit.text)));
            let factor = number::typed(&answer, Unit::Units).ok().filter(|&factor| factor > 0.0);
            if factor.is_none() && !answer.is_empty() {
                dialogue.causes.push(layout.cell_in_words(
                    fact,
                    &format!("One {} must be a number above 0, not {}.", quoted(&unit.text), quoted(&answer)),
                ));
            }
            factor.unwrap_or(1.0)
        })
    }

    /// Where an item is in grams in one sheet, a sheet with no unit may mean those or kilograms.
    fn unit_left_unsaid(
        &self,
        fact: &Fact,
        facts: &Facts,
        item: &str,
        dialogue: &mut Dialogue,
    ) -> Option<Counted> {
        let stated = self.stated.get(item).filter(|_| self.own.contains_key(item))?;
        let small = [&stated.in_bill, &stated.in_stock, &stated.in_prices]
            .into_iter()
            .flatten()
            .find(|unit| unit.size.in_base_unit().is_some_and(|base| base.1 < 1.0))?;
        let base = small.base()?;
        let topic = format!("unit/{}/{}", simplified(&small.text), facts.subject.option().0);
        let label = format!(
            "Other sheets have this in {}, and this one has no unit. What are its figures in?",
            small.text
        );
        let question = || {
            Question::new(&topic, &label, base)
                .among([base, &small.text].map(|unit| (unit, unit)))
                .weighing(Weight::Doubt)
        };
        Some(Counted::of(
            &dialogue.ask_about(&topic, question, || facts.layout.cell_in_words(fact, "no unit")),
        ))
    }

    pub fn convert(&mut self, facts: &mut Facts, dialogue: &mut Dialogue) {
        let mut rows = std::mem::take(&mut facts.rows);
        let counts_items =
            facts.subject.keys().first().and_then(|field| facts.subject.named_by(field)) == Some(Named::Item);
        for fact in rows.iter_mut().filter(|_| !facts.is_own()) {
            if counts_items {
                self.convert_quantities(fact, facts, dialogue);
            }
            self.convert_rates(fact, facts.layout, dialogue);
            if facts.subject == Subject::List(Table::Offers) {
                net_price(fact, facts.layout, dialogue);
            }
        }
        facts.rows = rows;
    }

    fn convert_quantities(&mut self, fact: &mut Fact, facts: &Facts, dialogue: &mut Dialogue) {
        let (layout, item) = (facts.layout, fact.name(facts.subject.item_key()).cloned().unwrap_or_default());
        let is_counted = |key: &str| QUANTITIES.contains(&key) || FOR_EACH.contains(&key);
        let needs_a_unit = |datum: &Datum| {
            datum.amount().is_some_and(|amount| amount.number != 0.0 && amount.size.or(amount.per).is_none())
        };
        let is_of_a_flow =
            facts.subject.is_a_flow() || facts.subject.field().is_some_and(|field| is_counted(field.key));
        let is_needed = fact.values.iter().any(|value| is_counted(value.0) && needs_a_unit(&value.1))
            || is_of_a_flow && fact.amounts.iter().any(|amount| needs_a_unit(&amount.1));
        let stated = fact.take("factor").and_then(|factor| factor.number()).filter(|&factor| factor > 0.0);
        let unit = self.of_row(fact).filter(|unit| !matches!(unit.size, Size::Minutes(_)));
        let unit = unit
            .or_else(|| is_needed.then(|| self.unit_left_unsaid(fact, facts, &item, dialogue)).flatten())
            .filter(|_| is_needed);
        let of_row = stated
            .or_else(|| Some(self.factor(unit.as_ref()?, fact, layout, &item, dialogue)))
            .unwrap_or(1.0);
        if of_row != 1.0 {
            dialogue.note_row(
                &layout.label,
                "Converted into the unit that its item is counted in",
                fact.line,
            );
        }
        let is_a_pack = stated.is_none()
            && unit.as_ref().is_some_and(|unit| unit.base().is_none_or(|base| base == "pieces"));
        let has_terms = ["min_units", "break_units"]
            .iter()
            .any(|key| fact.number(key).is_some_and(|units| units > 1.0 && units % of_row != 0.0));
        let counts_packs = |dialogue: &mut Dialogue| {
            has_terms
                && dialogue.settle(&MINIMUM_IN, || layout.cell_in_words(fact, &quoted(fact.text("unit"))))
                    == "packs"
        };
        let of_terms = if is_a_pack && of_row != 1.0 && !counts_packs(dialogue) { 1.0 } else { of_row };
        if of_row == 1.0
            && fact
                .values
                .iter()
                .map(|value| &value.1)
                .chain(fact.amounts.iter().map(|amount| &amount.1))
                .all(|datum| !matches!(datum, Datum::Measured(_) | Datum::PriceBreaks(_)))
        {
            return;
        }
        let before = fact.part(&["weight_kg", "pack_units", facts.subject.item_key()]);
        let own_key = facts
            .subject
            .field()
            .map_or("", |field| if is_of_a_flow && field.is_a_flow() { "units" } else { field.key });
        let data = fact
            .values
            .iter_mut()
            .map(|value| (value.0, &mut value.1))
            .chain(fact.amounts.iter_mut().map(|amount| (own_key, &mut amount.1)));
        for (key, datum) in data {
            let Some(amount) = datum.amount() else { continue };
            let mut of = |size: Option<Size>, unsaid: f64| {
                size.map_or(unsaid, |size| {
                    self.factor(&Counted::from(size), &before, layout, &item, dialogue)
                })
            };
            let converted = match key {
                "pack_units" if is_a_pack => Amount {
                    number: times(amount.number, of(amount.size.filter(|&size| size != Size::Pack), 1.0)),
                    size: None,
                    ..amount
                },
                _ if TERMS.contains(&key) => {
                    Amount { number: times(amount.number, of(amount.size, of_terms)), size: None, ..amount }
                }
                _ if QUANTITIES.contains(&key) => {
                    Amount { number: times(amount.number, of(amount.size, of_row)), size: None, ..amount }
                }
                "co2_kg" => Amount {
                    number: times(amount.number, 1.0 / of(amount.per, of_terms)),
                    per: None,
                    ..amount
                },
                "weight_kg" | "stock_co2_kg" => {
                    Amount { number: times(amount.number, 1.0 / of(amount.per, 1.0)), per: None, ..amount }
                }
                // "Per 100" in its header has said what the price is for.
                _ if FOR_EACH.contains(&key)
                    && amount.per == Some(Size::PIECE)
                    && (is_a_pack || unit.is_none())
                    && stated.is_none() =>
                {
                    Amount { per: None, ..amount }
                }
                _ if FOR_EACH.contains(&key) => Amount {
                    number: times(
                        amount.number,
                        1.0 / of(amount.per.filter(|&per| per != Size::PIECE), of_row),
                    ),
                    per: None,
                    ..amount
                },
                _ => continue,
            };
            datum.set_amount(converted);
            if let Datum::PriceBreaks(breaks) = datum {
                breaks.0.iter_mut().for_each(|step| step.from_units = times(step.from_units, of_terms));
            }
        }
        // What is bought in a unit of its own comes in whole ones.
        if stated > Some(1.0)
            && facts.subject == Subject::List(Table::Offers)
            && fact.number("pack_units").is_none()
        {
            fact.set("pack_units", Datum::Number(of_row));
        }
    }

    /// From so much a day, a week or a year to so much a period.
    fn convert_rates(&self, fact: &mut Fact, layout: &Layout, dialogue: &mut Dialogue) {
        let days_a_week = fact.take("days_a_week").and_then(|days| days.number());
        let efficiency =
            fact.take("efficiency").and_then(|share| share.number()).filter(|&share| share > 0.0);
        let place = || format!("{}, row {}", layout.label, fact.line);
        let is_in_doubt =
            layout.context.trust == Trust::Guessed && self.period_days > Some(1.0) && self.has_calendar;
        if let Some((_, Datum::Measured(amount))) =
            fact.values.iter_mut().find(|value| value.0 == "capacity" && is_in_doubt)
            && let Amount { size: Some(Size::Minutes(each)), per: None, number, .. } = **amount
            && (1.0..=24.0 * 60.0).contains(&(number * each))
        {
            let doubt = if number * each < 60.0 { CAPACITY_FOR.proposing("stations") } else { CAPACITY_FOR };
            match dialogue.settle(&doubt, || {
                format!("{}: {} {}", place(), exact(number), if each < 60.0 { "min" } else { "h" })
            }) {
                "day" => amount.per = Some(Size::Days(1.0)),
                "stations" => {
                    (amount.number, amount.per) = (number * 8.0 * 60.0 / each, Some(Size::Days(1.0)))
                }
                _ => {}
            }
        }
        let mut lacking = None;
        for (key, datum) in &mut fact.values {
            let Datum::Measured(amount) = datum else { continue };
            let Some(Size::Days(days)) = amount.per else { continue };
            let mut worked = || {
                days_a_week.unwrap_or_else(|| dialogue.settle(&WORKING_WEEK, place).parse().unwrap_or(5.0))
            };
            let factor = match (days, self.period_days) {
                (_, None) => *lacking.insert(1.0),
                (30.0, Some(28.0..=31.0)) => 1.0,
                (1.0, Some(period)) if period > 1.0 && *key != "holding_cost" => period / 7.0 * worked(),
                (7.0, Some(1.0)) if *key != "holding_cost" => 1.0 / worked(),
                (_, Some(period)) => period / days,
            };
            *datum =
                Amount { number: times(amount.number, factor), per: None, ..Amount::clone(amount) }.into();
        }
        fact.faults.extend(lacking.map(|_| {
            ("", "It has a figure for a span of time, and the plant has no period or due date yet.".into())
        }));
        if let Some((capacity, efficiency)) = fact.get_mut("capacity").zip(efficiency) {
            capacity.scale(efficiency);
        }
    }
}

/// After its discount, and without tax.
fn net_price(fact: &mut Fact, layout: &Layout, dialogue: &mut Dialogue) {
    let discount = fact.take("discount").and_then(|discount| discount.number()).unwrap_or(0.0);
    let said = fact.text("tax_included");
    let is_included = said.split([' ', '(', ',']).next().is_some_and(|word| {
        !word.is_empty() && number::flag(word) != Ok(false) && !is_listed(word, "excl,excluded,net,ex")
    });
    let tax = is_included.then(|| {
        let percent = |text: &str| {
            text.trim_matches(|c: char| !c.is_ascii_digit())
                .replace(',', ".")
                .parse::<f64>()
                .ok()
                .filter(|&percent| (1.0..100.0).contains(&percent))
        };
        percent(fact.text("tax_rate"))
            .or_else(|| percent(said).filter(|_| said.contains('%')))
            .unwrap_or_else(|| {
                let question = || {
                    Question::new(
                        "unit/tax",
                        "This price includes VAT or another tax. How many percent is that?",
                        "0",
                    )
                    .weighing(Weight::Doubt)
                };
                percent(
                    &dialogue.ask_about("unit/tax", question, || layout.cell_in_words(fact, &quoted(said))),
                )
                .unwrap_or(0.0)
            })
    });
    let factor = (1.0 - discount) / (1.0 + tax.unwrap_or(0.0) / 100.0);
    if factor != 1.0 {
        dialogue.note_row(&layout.label, "The price is taken after its discount, and without tax", fact.line);
        fact.values
            .iter_mut()
            .filter(|value| ["unit_cost", "price_breaks"].contains(&value.0))
            .for_each(|value| value.1.scale(factor));
    }
}
