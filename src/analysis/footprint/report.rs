//! Footprints as tables, a chart, and the rules that they rest on.

use super::units::has_a_bill;
use super::{Basis, Burden, Footprint, Footprints, OfOne, Source};
use crate::fuzzy::Goal;
use crate::network::ItemId;
use crate::report::Block;
use crate::report::figure::{Breadth, Figure, Ink, Scale, Side, Span};
use crate::report::sheets::{self, Entry, Sheet};
use crate::text;
use itertools::Itertools;

const MOST_CHARTED: usize = 12;
const MOST_NAMED: usize = 4;
const RULES_TITLE: &str = "What the footprints rest on";

const SCOPE: &str = "A footprint covers materials and the plant’s own work, and rests on your figures.";
const RULES: [&str; 3] = [
    "Each stock has one average over the whole plan, and good units carry the defects. A core that comes back carries \
    nothing (the cut-off rule), and a teardown is shared among its parts by weight, or else by value or by pieces.",
    "Cost is traced in the same way: a supplier’s fee by the value of the goods, and shared set-ups and overtime by time. \
    What is on hand or on order costs nothing, as in the plan. Holding, lateness and scrap values stand apart.",
    "Stock on hand counts as new, unless you list it as recycled. “All new” has every part from its cheapest new offer.",
];

impl Source {
    fn ink(self) -> Ink {
        match self {
            Source::NewParts => Ink::Blue,
            Source::RecycledParts => Ink::Green,
            Source::Teardown => Ink::Amber,
            Source::OwnWork => Ink::Purple,
            Source::Stock => Ink::Grey,
        }
    }
}

/// To a hundredth, and finer where that would hide it.
fn kg(amount: f64) -> Entry {
    if amount != 0.0 && amount.abs() < 0.1 { Entry::Number(amount, 4) } else { Entry::amount(amount) }
}

fn estimated_share(burden: &Burden) -> Entry {
    if burden.is_incomplete() { Entry::text("incomplete") } else { Entry::Share(burden.estimated_share()) }
}

impl Footprints<'_> {
    /// To follow another sentence. Empty if the plan starts with nothing.
    pub fn remark_on_cost(&self) -> &'static str {
        let brought_in = &self.ledger.brought_in;
        if brought_in.co2() > 0.0 || brought_in.is_incomplete() {
            " Its cost leaves out what is on hand or on order."
        } else {
            ""
        }
    }

    pub fn blocks(&self) -> Vec<Block> {
        let note = format!(
            "For one of each.{} “Estimated” is the share of its CO₂ that rests on Relot’s estimates.",
            self.remark_on_cost()
        );
        let mut blocks = vec![Block::sheet(self.table(usize::MAX), note)];
        blocks.extend(self.chart().map(Block::Figure));
        blocks.push(Block::sheet(
            self.by_part(),
            "What each part on the bill brings to one product. Its assembly, and finished products in stock, make up the rest.",
        ));
        blocks.push(Block::sheet(
            self.ledger_sheet(),
            "The first two rows together are where the others come from.",
        ));
        blocks.push(Block::text(RULES_TITLE, self.rules()));
        blocks
    }

    pub fn for_a_workbook(&self) -> Vec<Sheet> {
        let rules = Sheet::new(
            "What they rest on",
            &[RULES_TITLE],
            self.rules().into_iter().map(|rule| vec![Entry::Text(rule)]),
        );
        vec![self.table(usize::MAX), self.by_source(), self.by_part(), self.ledger_sheet(), rules]
    }

    fn name(&self, footprint: &Footprint) -> &str {
        self.network.item_name(footprint.product)
    }

    fn made(&self) -> impl Iterator<Item = (&Footprint, &OfOne)> + Clone {
        self.products.iter().filter_map(|footprint| Some((footprint, footprint.of_one.as_ref()?)))
    }

    /// Those that carry most of the CO₂ that is delivered, in the order of their rows.
    fn largest(&self, most: usize) -> Vec<&Footprint> {
        let total = |footprint: &Footprint| {
            footprint.of_one.as_ref().map_or(-1.0, |one| one.burden.co2() * footprint.delivered)
        };
        let largest = self.products.iter().sorted_by(|a, b| total(b).total_cmp(&total(a))).take(most);
        largest.sorted_by_key(|footprint| footprint.product).collect()
    }

    /// With the `most` products that carry most.
    pub fn table(&self, most: usize) -> Sheet {
        let row = |footprint: &Footprint| {
            let figures = footprint.of_one.as_ref().map(|one| {
                let basis = if one.reused_by == Basis::Weight { "weight" } else { "pieces" };
                [
                    kg(one.burden.co2()),
                    estimated_share(&one.burden),
                    Entry::amount(one.burden.cost),
                    Entry::Share(one.reused_share),
                    Entry::text(basis),
                    kg(one.all_new.co2_kg),
                    kg(one.avoided_kg()),
                ]
            });
            let figures = figures.unwrap_or([const { Entry::Empty }; 7]);
            sheets::row(
                &[self.name(footprint)],
                [Entry::units(text::to_decimals(footprint.delivered, 2))].into_iter().chain(figures),
            )
        };
        let cost = sheets::heading(Goal::Cost, self.network.currency());
        let [all_new, avoided] = match self.made().any(|(_, one)| one.all_new.is_estimated) {
            true => ["All new (kg, est.)", "Avoided (kg, est.)"],
            false => ["All new (kg)", "Avoided (kg)"],
        };
        let header =
            ["Product", "Delivered", "CO₂ (kg)", "Estimated", &cost, "Reused", "By", all_new, avoided];
        Sheet::new("Footprints", &header, self.largest(most).into_iter().map(row))
    }

    fn by_source(&self) -> Sheet {
        let header =
            ["Product"].into_iter().chain(Source::ALL.map(Source::title)).chain(["Estimated"]).collect_vec();
        let rows = self.made().map(|(footprint, one)| {
            let figures = Source::ALL.map(|source| kg(one.burden.co2_from(source)));
            sheets::row(&[self.name(footprint)], figures.into_iter().chain([estimated_share(&one.burden)]))
        });
        Sheet::new("Where the kg come from", &header, rows)
    }

    fn by_part(&self) -> Sheet {
        let rows = self.made().flat_map(|(footprint, one)| {
            let parts = one.parts.iter().sorted_by(|a, b| b.1.co2().total_cmp(&a.1.co2()));
            parts.map(|(&part, burden)| {
                sheets::row(
                    &[self.name(footprint), self.network.item_name(part)],
                    [kg(burden.co2()), estimated_share(burden)],
                )
            })
        });
        Sheet::new("By part", &["Product", "Part", "CO₂ (kg)", "Estimated"], rows)
    }

    fn ledger_sheet(&self) -> Sheet {
        let ledger = &self.ledger;
        let row = |name: &str, burden: Burden| {
            sheets::row(
                &[name],
                [Entry::amount(burden.co2()), estimated_share(&burden), Entry::amount(burden.cost)],
            )
        };
        let apart = Burden::new(Source::OwnWork, 0.0, ledger.cost_apart);
        let rows = [
            row("The plan", ledger.of_the_plan),
            row("On hand, on order or in progress", ledger.brought_in),
            row("In products delivered", ledger.in_products),
            row("In spares delivered", ledger.in_spares),
            row("Left in stock", ledger.left_in_stock),
            row("Scrapped", ledger.scrapped),
            row("Holding, lateness and scrap values", apart),
        ];
        let cost = sheets::heading(Goal::Cost, self.network.currency());
        Sheet::new("Where it all goes", &["Where", "CO₂ (kg)", "Estimated", &cost], rows)
    }

    fn chart(&self) -> Option<Figure> {
        let charted = self
            .largest(MOST_CHARTED)
            .into_iter()
            .filter_map(|own| Some((self.name(own), own.of_one.as_ref()?.burden)))
            .collect_vec();
        let most =
            charted.iter().map(|product| product.1.co2()).reduce(f64::max).filter(|&most| most > 0.0)?;
        let count = charted.len() as u32;
        let across = Scale::amounts(Span::of([0.0, most]), "CO₂ in one product (kg)");
        let mut figure = Figure::new(self.by_source(), across, Scale::unmarked(count.into()));
        (figure.height, figure.breadth) = (110 + 48 * count, Breadth::Full);
        if self.products.len() > MOST_CHARTED {
            figure.note = format!("The {MOST_CHARTED} products that carry most. The downloads have all.");
        }
        let sources = Source::ALL
            .into_iter()
            .filter(|&source| charted.iter().any(|product| product.1.co2_from(source) > 0.0));
        figure.legend = sources.clone().map(|source| (source.ink(), source.title().into())).collect();
        for ((name, burden), top) in charted.iter().zip((1..=count).rev().map(f64::from)) {
            let estimated = match burden.estimated_share() {
                _ if burden.is_incomplete() => ", incomplete".into(),
                0.0 => String::new(),
                share => format!(", {} estimated", text::rough_percent(share)),
            };
            figure.label(
                (0.0, top - 0.22),
                format!("{name}: {} kg{estimated}", text::amount(burden.co2())),
                Side::Right,
            );
            let mut left = 0.0;
            for source in sources.clone().filter(|&source| burden.co2_from(source) > 0.0) {
                let kg = burden.co2_from(source);
                let words = format!("{name}. {}: {} kg", source.title(), text::amount(kg));
                figure.bar((left, top - 0.45), (left + kg, top - 0.85), source.ink(), words);
                left += kg;
            }
        }
        Some(figure)
    }

    pub fn rules(&self) -> Vec<String> {
        let network = self.network;
        let estimated = match self.ledger.in_products.estimated_share() {
            0.0 if self.ledger.in_products.is_incomplete() => "Some of those are missing.".into(),
            0.0 => "None of the products’ CO₂ is an estimate.".into(),
            share => format!(
                "{} of the products’ CO₂ is an estimate: stock with no figure of its own takes its item’s highest new offer’s, or its \
                bill’s, and an offer with none its highest rival’s.",
                text::rough_percent(share.max(0.001))
            ),
        };
        let named = |items: &mut dyn Iterator<Item = ItemId>| {
            let names = text::first_few(
                items.map(|item| text::shortened(network.item_name(item), 30)),
                MOST_NAMED,
                "other",
            );
            (!names.is_empty()).then(|| text::listed(&names))
        };
        let is_by_pieces = self.made().any(|(_, one)| one.reused_by == Basis::Pieces);
        let is_weighed = |&part: &ItemId| network.items[part].weight_kg.is_some();
        let is_unweighed = |&part: &ItemId| {
            !is_weighed(&part) && !has_a_bill(network, part) && !network.stock_of(part).taken_by.is_empty()
        };
        let has_more_than_new = self.made().any(|(_, one)| one.avoided_kg() <= -0.005);
        let remarks = [
            named(&mut self.without_co2.iter().copied()).map(|names| {
                format!("“Incomplete”: there is no CO₂ figure for some of {names}, which counts as 0 kg.")
            }),
            has_more_than_new.then(|| {
                "What is avoided is below 0 where the cheapest new parts would emit less than the plan’s."
                    .into()
            }),
            named(
                &mut self
                    .made()
                    .flat_map(|(_, one)| one.all_new.without_a_new_offer.iter().copied())
                    .unique(),
            )
            .map(|names| {
                format!("There is no new offer for {names}, so “all new” has the plan’s own figure there.")
            }),
            named(&mut network.components().filter(is_unweighed).filter(|_| is_by_pieces))
                .map(|names| format!("No weight is given for {names}, so reuse is counted by pieces there.")),
            named(&mut network.components().filter(is_weighed).filter(|&part| has_a_bill(network, part)))
                .map(|names| {
                    format!(
                        "The weight of {names} is not used, since a sub-assembly weighs what its bill does."
                    )
                }),
        ];
        [format!("{SCOPE} {estimated}")]
            .into_iter()
            .chain(RULES.map(String::from))
            .chain(remarks.into_iter().flatten())
            .collect()
    }
}
