//! A bill in any shape becomes lines that each have a parent, a part, and the parts in one parent.

use super::{Fact, Facts};
use crate::formats::grid::Raw;
use crate::import::columns::is_an_outline_number;
use crate::import::dialogue::Dialogue;
use crate::import::doubts::{BATCH, EXTENDED};
use crate::import::values::Datum;
use crate::import::words::headers::MAY_BE_EXTENDED;
use crate::import::words::mentions;
use crate::text::exact;
use std::collections::HashMap;
use std::rc::Rc;

/// The product of a bill that names none.
const UNNAMED: &str = "Product";

/// From "2", or "..2" as exports indent it. A spreadsheet turns ".1" into 0.1.
fn level(text: &str) -> Option<usize> {
    text.strip_prefix("0.")
        .unwrap_or(text)
        .trim_start_matches(['.', '*', '-', '_', ' ', 'L', '>'])
        .trim_end_matches('.')
        .parse()
        .ok()
}

/// A row above the present one that the next may be a part of.
struct Parent {
    depth: usize,
    name: Rc<str>,
    line: usize,
    /// As the row has it: in the top product, or in its own parent.
    units: f64,
    is_left_out: bool,
    is_top: bool,
}

impl Facts<'_> {
    /// How deep each row lies: by a column of levels, by one column for each level, or by its indentation.
    fn depths(&mut self) -> Option<Vec<Option<usize>>> {
        let layout = self.layout;
        let part = layout.column("component");
        match layout.with_key("level")[..] {
            [] => {
                let part = part?;
                let leading = |fact: &Fact| {
                    fact.text("component").chars().take_while(|c| ".·>-– ".contains(*c)).count()
                };
                let depths: Vec<usize> =
                    self.rows.iter().map(|fact| layout.line_of(fact).indent(part) + leading(fact)).collect();
                (!layout.has("product") && depths.iter().any(|&depth| depth > depths[0])).then_some(())?;
                for fact in &mut self.rows {
                    let name: String = fact.text("component").chars().skip(leading(fact)).collect();
                    fact.set("component", Datum::Text(name.into()));
                }
                Some(depths.into_iter().map(Some).collect())
            }
            [column] => {
                let text = |fact: &Fact| layout.line_of(fact).shown(column);
                let is_an_outline = self.rows.iter().any(|fact| is_an_outline_number(&text(fact)));
                let depth = |text: String| match text.as_str() {
                    "0" => Some(0),
                    _ if is_an_outline => Some(text.trim_end_matches(['.', '0']).matches('.').count() + 1)
                        .filter(|_| text.starts_with(|c: char| c.is_ascii_digit())),
                    _ => level(&text),
                };
                Some(self.rows.iter().map(text).map(depth).collect())
            }
            ref stairs => {
                let step = |fact: &Fact| {
                    stairs.iter().rposition(|&column| layout.line_of(fact).get(column).is_some())
                };
                let depths: Vec<Option<usize>> = self.rows.iter().map(step).collect();
                for (fact, depth) in self.rows.iter_mut().zip(&depths).filter(|_| part.is_none()) {
                    let name =
                        depth.and_then(|depth| layout.line_of(fact).get(stairs[depth])).map(Raw::shown);
                    fact.set("component", Datum::Text(name.unwrap_or_default().into()));
                }
                Some(depths)
            }
        }
    }

    /// Before any names are compared, since their dots and dashes may be the indentation.
    pub(super) fn read_levels(&mut self) {
        let depths = self.depths().into_iter().flatten();
        self.rows.iter_mut().zip(depths).for_each(|(fact, depth)| {
            fact.set("level", depth.map_or(Datum::Blank, |depth| Datum::Number(depth as f64)))
        });
    }

    /// `is_a_product` tells the names that are in demand.
    pub fn resolve_levels(&mut self, is_a_product: &dyn Fn(&str) -> bool, dialogue: &mut Dialogue) {
        if self.is_own() {
            return;
        }
        let depth = |fact: &mut Fact| Some(fact.take("level")?.number().map(|depth| depth as usize));
        let depths: Option<Vec<Option<usize>>> = self.rows.iter_mut().map(depth).collect();
        let is_extended = self.layout.has("extended_units")
            || depths.as_ref().is_some_and(|depths| self.may_be_extended(depths, dialogue));
        self.rows.iter_mut().for_each(|fact| fact.rename("extended_units", "units"));
        self.place_under_parents(depths, is_a_product, is_extended);
        self.scale_to_one_parent(dialogue);
    }

    /// Only if every quantity is a multiple of its parent's, and the headers are those of an explosion.
    fn may_be_extended(&self, depths: &[Option<usize>], dialogue: &mut Dialogue) -> bool {
        let layout = self.layout;
        let hints = ["units", "level"]
            .iter()
            .filter_map(|key| layout.column(key))
            .any(|index| mentions(&layout.columns[index].name, MAY_BE_EXTENDED));
        let mut above: Vec<(usize, f64)> = Vec::new();
        let mut example = None;
        for (fact, depth) in self.rows.iter().zip(depths).filter(|_| hints) {
            let (depth, units) = (depth.unwrap_or(0), fact.number("units").unwrap_or(1.0));
            above.truncate(above.partition_point(|own| own.0 < depth));
            match above.last() {
                Some(&(1.., of_parent))
                    if of_parent > 1.0 && units.fract() == 0.0 && units % of_parent != 0.0 =>
                {
                    return false;
                }
                Some(&(1.., of_parent)) if of_parent != 1.0 => example = example.or(Some((fact, of_parent))),
                _ => {}
            }
            above.push((depth, units));
        }
        example.is_some_and(|(fact, of_parent)| {
            let cell = || {
                layout.cell_in_words(
                    fact,
                    &format!(
                        "{} under a parent of {}",
                        exact(fact.number("units").unwrap_or(1.0)),
                        exact(of_parent)
                    ),
                )
            };
            dialogue.settle(&EXTENDED, cell) == "top"
        })
    }

    /// A sub-assembly's parts count once, however often an exploded bill lists it.
    fn place_under_parents(
        &mut self,
        depths: Option<Vec<Option<usize>>>,
        is_a_product: &dyn Fn(&str) -> bool,
        is_extended: bool,
    ) {
        let has_parents = self.layout.gives("product");
        let least = depths.iter().flatten().flatten().copied().min().unwrap_or(0);
        let has_one_top = depths.as_ref().is_some_and(|depths| {
            depths.len() > 1 && depths[0] == Some(least) && !depths[1..].contains(&Some(least))
        });
        let is_numbered = self.layout.with_key("level").len() == 1;
        let is_single_order = self.rows.first().is_some_and(|first| first.name("product").is_none());
        let mut above: Vec<Parent> = Vec::new();
        // Where each item was last listed as a part, and under which of its listings each of its lines first came.
        let mut listed: HashMap<Rc<str>, (usize, f64)> = HashMap::new();
        let mut first_listing: HashMap<(Rc<str>, Rc<str>), usize> = HashMap::new();
        let mut lines = Vec::with_capacity(self.rows.len());
        for (at, mut fact) in std::mem::take(&mut self.rows).into_iter().enumerate() {
            let name = fact.name("component").cloned().unwrap_or_default();
            let units = fact.number("units");
            let is_its_own_parent = fact.name("product") == Some(&name) && (depths.is_some() || !has_parents);
            let depth = depths.as_ref().map_or(Some(1), |depths| depths[at]);
            let is_top = match depth {
                _ if has_parents => is_its_own_parent || depth == Some(0) && fact.name("product").is_none(),
                None => is_a_product(&name),
                Some(_) if depths.is_none() => is_a_product(&name) && units.is_none_or(|_| at == 0),
                Some(depth) => {
                    depth == least
                        && (is_a_product(&name)
                            || depth == 0 && (is_numbered || is_single_order)
                            || has_one_top && is_single_order)
                }
            };
            let Some(depth) = is_top.then_some(0).or(depth.map(|depth| depth + 1)) else {
                fact.faults.push(("Level", "Must be a whole number.".into()));
                lines.push(fact);
                continue;
            };
            above.truncate(above.partition_point(|own| own.depth < depth));
            let stated = fact.name("product").filter(|_| has_parents).cloned();
            let (parent, listing, of_parent) = match (stated, above.last()) {
                _ if is_top => (name.clone(), 0, 1.0),
                (Some(stated), Some(top)) if top.is_top && top.name == stated => {
                    (stated, top.line, top.units)
                }
                (Some(stated), _) if depths.is_none() || listed.contains_key(&stated) => {
                    let (listing, of_parent) = listed.get(&stated).copied().unwrap_or((0, 1.0));
                    (stated, listing, if is_extended { of_parent } else { 1.0 })
                }
                (_, Some(own)) => {
                    fact.is_left_out |= own.is_left_out;
                    (own.name.clone(), own.line, if own.is_top || is_extended { own.units } else { 1.0 })
                }
                (stated, None) => {
                    (stated.or(fact.name("product").cloned()).unwrap_or(UNNAMED.into()), 0, 1.0)
                }
            };
            let units_or_one = units.filter(|&units| units > 0.0).unwrap_or(1.0);
            above.push(Parent {
                depth,
                name: name.clone(),
                line: fact.line,
                units: units_or_one,
                is_left_out: fact.is_left_out,
                is_top,
            });
            if is_top || fact.is_left_out {
                continue;
            }
            listed.insert(name.clone(), (fact.line, units_or_one));
            if *first_listing.entry((parent.clone(), name)).or_insert(listing) != listing {
                continue;
            }
            match fact.get_mut("units") {
                Some(Datum::Blank) => fact.faults.push(("Parts in a product", "The cell is empty.".into())),
                Some(units) => units.scale(1.0 / of_parent),
                None => {}
            }
            fact.set("product", Datum::Text(parent));
            lines.push(fact);
        }
        self.rows = lines;
    }

    /// From the parts for a batch, before scrap, to those that one parent takes.
    fn scale_to_one_parent(&mut self, dialogue: &mut Dialogue) {
        let layout = self.layout;
        let header = |key: &str| layout.column(key).map_or("", |index| &layout.columns[index].name);
        let is_for_the_batch =
            mentions(header("units"), "batch") || !mentions(header("base_units"), "batch,lot");
        let is_for_one = !is_for_the_batch && mentions(header("units"), "qty per,quantity per,per ");
        for fact in &mut self.rows {
            let mut number = |key: &str| fact.take(key).and_then(|datum| datum.number());
            let (base, scrap, good) = (number("base_units"), number("scrap"), number("yield"));
            let base = base.filter(|&base| base > 0.0 && base != 1.0 && !is_for_one).filter(|&base| {
                is_for_the_batch
                    || dialogue
                        .settle(&BATCH, || layout.cell_in_words(fact, &format!("a batch of {}", exact(base))))
                        == "whole"
            });
            let good = good.filter(|&good| good > 0.0);
            for (applies, note) in [
                (base.is_some(), "The quantity is divided by the base quantity"),
                (scrap > Some(0.0) || good.is_some_and(|good| good < 1.0), "Scrap is added to the quantity"),
            ] {
                if applies {
                    dialogue.note_row(&layout.label, note, fact.line);
                }
            }
            if let Some(units) = fact.get_mut("units") {
                units.scale((1.0 + scrap.unwrap_or(0.0)) / base.unwrap_or(1.0) / good.unwrap_or(1.0));
            }
        }
    }
}
