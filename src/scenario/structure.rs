//! Which row a name stands for, and which item is part of which, through bills, recoveries and substitutes.

use super::{Build, Cell, Fault, Place, Plant, Table};
use crate::text::{listed, quoted};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// A real bill seldom has ten.
const MAX_LEVELS: usize = 50;
const MOST_NAMED: usize = 8;

const TABLES_OF_LINKS: [Table; 3] = [Table::Bill, Table::Recoveries, Table::Substitutes];
const TABLES_WITH_NAMES: [Table; 5] =
    [Table::Products, Table::Components, Table::Cores, Table::Machines, Table::Assemblers];

/// A row. In a network it is what something was compiled from, and serves labels, locks and files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    pub table: Table,
    pub row: usize,
}

impl Origin {
    pub fn cell(self, key: &str) -> Cell {
        Cell::at(self.table, self.row, key)
    }
}

/// The rows that others can name.
pub struct Names<'a> {
    plant: &'a Plant,
    rows: HashMap<(Table, &'a str), usize>,
}

impl<'a> Names<'a> {
    pub fn of(plant: &'a Plant) -> Self {
        let rows = TABLES_WITH_NAMES.into_iter().flat_map(|table| {
            let rows = plant.rows(table);
            (0..rows.count()).rev().map(move |row| ((table, rows.get(row, 0).text()), row))
        });
        Self { plant, rows: rows.collect() }
    }

    /// The rows that have a name, in the order of `tables`.
    pub fn among(&self, tables: &[Table], name: &'a str) -> impl Iterator<Item = Origin> {
        tables.iter().filter_map(move |&table| Some(Origin { table, row: *self.rows.get(&(table, name))? }))
    }

    /// Every row that a reference could mean.
    pub fn candidates(&self, cell: Cell) -> impl Iterator<Item = Origin> {
        self.among(cell.described().kind.tables(), self.plant.get(cell).text())
    }

    /// The row that a reference names.
    pub fn named_by(&self, cell: Cell) -> Option<Origin> {
        self.candidates(cell).next()
    }
}

/// A row of a bill, a recovery or a substitute.
#[derive(Clone, Copy)]
struct Link {
    whole: Origin,
    part: Origin,
    origin: Origin,
}

pub struct Structure {
    /// The longest chain of links down to each item that has any.
    depths: HashMap<Origin, usize>,
}

impl Structure {
    /// Fails on an item that is part of itself, and on too many levels. Rows that name nothing are passed over.
    pub fn of(names: &Names) -> Result<Self, Fault> {
        let links = links(names);
        let parts_of = links.iter().into_group_map_by(|link| link.whole);
        let mut wholes_left = links.iter().counts_by(|link| link.part);
        let mut ready: Vec<Origin> =
            parts_of.keys().copied().filter(|item| !wholes_left.contains_key(item)).collect();
        let mut depths: HashMap<Origin, usize> = HashMap::new();
        while let Some(whole) = ready.pop() {
            let below = depth_in(&depths, whole) + 1;
            for link in parts_of.get(&whole).into_iter().flatten() {
                let depth = depths.entry(link.part).or_default();
                *depth = below.max(*depth);
                let left = wholes_left.entry(link.part).or_default();
                *left -= 1;
                ready.extend((*left == 0).then_some(link.part));
            }
        }
        let is_open = |item: Origin| wholes_left.get(&item).is_some_and(|&left| left > 0);
        let open: Vec<Link> = links.iter().copied().filter(|link| is_open(link.whole)).collect();
        if !open.is_empty() {
            return Err(circle_fault(names.plant, &circle_among(&open)));
        }
        match links.iter().find(|link| depths[&link.part] == MAX_LEVELS + 1) {
            Some(link) => {
                let cause =
                    format!("This is more than {MAX_LEVELS} levels down, and Relot plans with no more.");
                Err(Fault::new(link.place(), cause))
            }
            None => Ok(Self { depths }),
        }
    }

    /// Each item is deeper than all that it is part of.
    pub fn depth(&self, item: Origin) -> usize {
        depth_in(&self.depths, item)
    }
}

/// A component is below the products even if no bill takes it.
fn depth_in(depths: &HashMap<Origin, usize>, item: Origin) -> usize {
    depths.get(&item).copied().unwrap_or(usize::from(item.table == Table::Components))
}

impl Link {
    fn place(self) -> Place {
        Place::Cell(Cell { table: self.origin.table, row: self.origin.row, column: 1 })
    }
}

fn links(names: &Names) -> Vec<Link> {
    let of_table = |table: Table| {
        (0..names.plant.rows(table).count()).filter_map(move |row| {
            let [whole, part] = [0, 1].map(|column| names.named_by(Cell { table, row, column }));
            Some(Link { whole: whole?, part: part?, origin: Origin { table, row } })
        })
    };
    TABLES_OF_LINKS.into_iter().flat_map(of_table).collect()
}

/// Each of the links' wholes is the part of another, so going up must come round. The circle goes down.
fn circle_among(links: &[Link]) -> Vec<Link> {
    let above: HashMap<Origin, Link> = links.iter().map(|link| (link.part, *link)).collect();
    let (mut seen, mut item) = (HashSet::new(), links[0].whole);
    while seen.insert(item) {
        item = above[&item].whole;
    }
    let mut circle = vec![above[&item]];
    while circle[circle.len() - 1].whole != item {
        circle.push(above[&circle[circle.len() - 1].whole]);
    }
    circle.reverse();
    let first = circle.iter().position_min_by_key(|link| link.origin).unwrap_or(0);
    circle.rotate_left(first);
    circle
}

fn circle_fault(plant: &Plant, circle: &[Link]) -> Fault {
    let name = |item: Origin| quoted(&plant.row_name(item.table, item.row));
    let in_words = |link: &Link| {
        let verb = match link.origin.table {
            Table::Bill => "is built from",
            Table::Recoveries => "gives",
            _ => "may be replaced by",
        };
        let Origin { table, row } = link.origin;
        format!("{} {verb} {} ({} {})", name(link.whole), name(link.part), table.row_noun(), row + 1)
    };
    let mut steps: Vec<String> = circle.iter().take(MOST_NAMED).map(in_words).collect();
    steps.extend(
        (circle.len() > MOST_NAMED).then(|| format!("{} more rows lead back", circle.len() - MOST_NAMED)),
    );
    let are_one = circle.len() == 2 && circle.iter().all(|link| link.origin.table == Table::Substitutes);
    let advice = if are_one {
        " Two parts that stand for each other are one item, so give them one name."
    } else {
        ""
    };
    let cause = format!("{} is part of itself: {}.{advice}", name(circle[0].whole), listed(&steps));
    Fault::new(circle[circle.len() - 1].place(), cause)
}

impl Plant {
    /// A product or a sub-assembly with no row of the builds runs on every assembler. These are the rows that say so.
    pub fn implied_builds(&self) -> Vec<Build> {
        let products: HashSet<&String> = self.products.iter().map(|product| &product.name).collect();
        let billed: HashSet<&String> = self.bill.iter().map(|line| &line.product).collect();
        let with_rows: HashSet<&String> = self.builds.iter().map(|build| &build.product).collect();
        let components = self.components.iter().map(|component| &component.name);
        let sub_assemblies = components.filter(|name| billed.contains(name) && !products.contains(name));
        let built = self.products.iter().map(|product| &product.name).chain(sub_assemblies);
        let pairs = built.filter(|name| !with_rows.contains(name)).cartesian_product(&self.assemblers);
        let row = |(product, assembler): (&String, &super::Assembler)| Build {
            product: product.clone(),
            assembler: assembler.name.clone(),
            ..Build::default()
        };
        pairs.map(row).collect()
    }
}
