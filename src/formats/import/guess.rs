//! What each sheet of a workbook that follows no template seems to hold.

use super::periods::{PeriodSheet, Shape, Subject};
use super::proposal::Purpose;
use super::sources::Sheet;
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Grid;
use crate::formats::tables::words::{self, has_name, mentions};
use crate::formats::tables::{Header, KnownNames, Lexicon, Rank, Role, is_same_name};
use crate::scenario::{Plant, Table};

/// Enough of a column's cells to tell whose names they are.
const CELLS_EXAMINED: usize = 200;

/// How well a sheet's header and name fit a table. Nothing if they give no reason to think of it.
fn fit(grid: &Grid, lexicon: &Lexicon) -> Option<usize> {
    let (table, header) = (lexicon.table?, Header::find(grid, lexicon));
    let has = |field: &usize| header.roles().any(|role| role == Role::Field(*field));
    let (fields, is_named) = (0..lexicon.fields.len(), is_named(grid, table));
    let (found, mut missing) = (
        fields.clone().filter(has).count(),
        fields.filter(|field| lexicon.fields[*field].is_required() && !has(field)).count(),
    );
    // Suppliers or quantities across the top stand for columns that are not there.
    let has_numbers = |column: &usize| {
        grid.lines[header.end..]
            .iter()
            .take(5)
            .any(|line| line.shown(*column).contains(|c: char| c.is_ascii_digit()))
    };
    let unknown = (0..header.headings.len())
        .filter(|&column| header.headings[column].found.is_none())
        .filter(has_numbers)
        .count();
    let is_a_matrix = lexicon.price().is_some_and(|price| has(&0) && !has(&price) && unknown > 1)
        && (is_named || grid.delimiter.is_some());
    missing = if is_a_matrix { 0 } else { missing };
    let score = (4 * found + 6 * usize::from(is_named) + 2 * usize::from(is_a_matrix))
        .saturating_sub(3 * missing + 3 * usize::from(!has(&0)));
    (found > 1 || found == 1 && (is_named || is_a_matrix || grid.delimiter.is_some())).then_some(score)
}

fn likeliest(grid: &Grid, lexicons: &[Lexicon]) -> Option<Table> {
    let fits = lexicons.iter().filter_map(|lexicon| Some((fit(grid, lexicon)?, lexicon.table?)));
    fits.rev().max_by_key(|fit| fit.0).map(|fit| fit.1)
}

/// A sheet under the header that one table would give it.
struct Seen<'a> {
    grid: &'a Grid,
    header: Header,
}

impl<'a> Seen<'a> {
    fn as_table(grid: &'a Grid, table: Table) -> Self {
        Self { grid, header: Header::find(grid, &Lexicon::of_whole_table(table, "")) }
    }

    /// The best rank of a column for the role.
    fn rank(&self, role: Role) -> Option<Rank> {
        self.header
            .headings
            .iter()
            .filter_map(|heading| heading.found.as_ref())
            .filter(|found| found.role == role)
            .map(|found| found.rank)
            .max()
    }

    fn has(&self, field: usize) -> bool {
        self.rank(Role::Field(field)).is_some()
    }

    fn texts(&self, column: usize) -> impl Iterator<Item = String> + '_ {
        self.grid.lines[self.header.end..]
            .iter()
            .filter_map(move |line| line.get(column))
            .take(CELLS_EXAMINED)
            .map(|raw| raw.shown())
    }

    fn of_field(&self, field: usize) -> impl Iterator<Item = String> + '_ {
        self.header.with_role(Role::Field(field)).flat_map(|column| self.texts(column))
    }

    /// Whether at least one in `parts` of some column's cells are among the names.
    fn has_column_of(&self, names: &KnownNames, parts: usize) -> bool {
        (0..self.header.headings.len()).any(|column| {
            let known = self.texts(column).filter(|text| names.has(text)).count();
            known > 0 && parts * known >= self.texts(column).count()
        })
    }

    fn has_across(&self, names: &KnownNames) -> bool {
        let header = &self.grid.lines[self.header.start..self.header.end];
        header
            .iter()
            .flat_map(|line| &line.cells)
            .any(|cell| names.has(cell.1.shown().trim_start_matches("Qty ")))
    }
}

fn is_named(grid: &Grid, table: Table) -> bool {
    mentions(&grid.name, words::sheet_names(table))
}

fn is_a_price_list(grid: &Grid) -> bool {
    let seen = Seen::as_table(grid, Table::Offers);
    let has = |key| Table::Offers.column(key).is_some_and(|field| seen.has(field));
    has("unit_cost") && has("supplier") || is_named(grid, Table::Offers)
}

fn holds_recoveries(grid: &Grid) -> bool {
    let seen = Seen::as_table(grid, Table::Recoveries);
    let has_amounts = seen.has(2) || seen.rank(Role::Rate).is_some();
    let is_headed = seen.rank(Role::Field(0)) > Some(Rank::Loose) && seen.has(1) && has_amounts;
    let is_of_machines = Seen::as_table(grid, Table::Routes).rank(Role::Field(1)) > Some(Rank::Loose);
    let is_of_cores = seen.has(0)
        && !seen.has(1)
        && Seen::as_table(grid, Table::Cores)
            .header
            .roles()
            .filter(|role| matches!(role, Role::Field(_)))
            .count()
            > 1;
    (is_headed || is_named(grid, Table::Recoveries) && (seen.has(0) || seen.has(1)) && !is_of_cores)
        && !is_of_machines
        && !is_a_price_list(grid)
}

/// The products and cores of the plant, and of the sheets that are known so far.
struct Names {
    products: KnownNames,
    cores: KnownNames,
    /// Those of the price lists.
    bought: KnownNames,
}

impl Names {
    /// The tables of products and cores. Their words are common in a single order's sheets too, so their names
    /// must show it.
    fn table_of(&self, grid: &Grid) -> Option<Table> {
        let is_stock = mentions(&grid.name, words::STOCK_SHEETS);
        if !self.products.is_empty() {
            let (builds, bill) = (Seen::as_table(grid, Table::Builds), Seen::as_table(grid, Table::Bill));
            if builds.has(1)
                && builds.has_column_of(&self.products, 2)
                && !bill.has(2)
                && !builds.of_field(0).any(|name| self.bought.has(&name))
            {
                return Some(Table::Builds);
            }
            let titles = grid.lines[..bill.header.start].iter().map(|line| line.in_words());
            let mut captions = titles.chain([grid.name.clone()]);
            let is_of_one = captions.any(|caption| self.products.iter().any(|name| has_name(&caption, name)))
                && !is_a_price_list(grid);
            let names_parts = bill.header.roles().filter(|role| matches!(role, Role::Field(0 | 1))).count()
                > 1
                && !is_stock;
            let is_headed = bill.rank(Role::Field(0)) > Some(Rank::Loose)
                && bill.rank(Role::Field(1)) > Some(Rank::Loose)
                && !is_a_price_list(grid);
            let has_pairs = names_parts
                && (is_headed
                    || bill.has_column_of(&self.products, if is_named(grid, Table::Bill) { 10 } else { 2 }));
            let has_levels =
                bill.rank(Role::Level).is_some() && bill.has_column_of(&self.products, CELLS_EXAMINED);
            let is_across = bill.has_across(&self.products)
                || is_named(grid, Table::Bill) && bill.has_column_of(&self.products, 2) && !bill.has(2);
            if is_across || bill.has(1) && bill.has(2) && (has_pairs || is_of_one || has_levels) {
                return Some(Table::Bill);
            }
        }
        let (products, cores) = (Seen::as_table(grid, Table::Products), Seen::as_table(grid, Table::Cores));
        let says_cores =
            is_named(grid, Table::Cores) || cores.rank(Role::Field(0)) > Some(Rank::Loose) && !is_stock;
        let says_products =
            is_named(grid, Table::Products) || products.rank(Role::Field(0)) > Some(Rank::Loose);
        if says_cores && !self.cores.is_empty() && cores.has(0) && !is_a_price_list(grid) {
            return Some(Table::Cores);
        }
        (products.has(0)
            && !is_named(grid, Table::Bill)
            && products.has_column_of(&self.products, if says_products { 2 } else { 1 })
            && !is_a_price_list(grid))
        .then_some(Table::Products)
    }
}

/// A list of products with the demand for each, as for one order of several.
fn products_in_demand(grid: &Grid) -> Vec<String> {
    let seen = Seen::as_table(grid, Table::Products);
    let has_demand = Table::Products.column("demand").is_some_and(|field| {
        seen.rank(Role::Field(field)) > Some(Rank::Loose)
            || seen.has(field) && mentions(&grid.name, "demand,forecast,order")
    });
    seen.of_field(0).filter(|_| has_demand).collect()
}

/// `plant` is the one that the sheets go into. Values by period count only if it has a calendar, or gets one.
/// What is `given` for a sheet holds, and tells about the others.
pub fn purposes(
    sheets: &[Sheet],
    given: &[Option<Purpose>],
    plant: &Plant,
    takes_hidden: bool,
) -> Vec<Purpose> {
    let is_a_copy = |grid: &Grid| {
        grid.name.contains('(')
            && sheets
                .iter()
                .any(|other| !other.grid.name.contains('(') && is_same_name(&grid.name, &other.grid.name))
    };
    let grids: Vec<Option<&Grid>> = sheets
        .iter()
        .map(|sheet| Some(&sheet.grid).filter(|grid| (takes_hidden || !grid.is_hidden) && !is_a_copy(grid)))
        .collect();
    let lexicons = Table::OF_AN_ORDER.map(|table| Lexicon::of_table(table, &plant.order.currency));
    let plain: Vec<Option<Table>> = grids.iter().map(|grid| likeliest((*grid)?, &lexicons)).collect();
    let shapes: Vec<Option<Shape>> = (0..sheets.len())
        .map(|at| Shape::find(given[at].map(|_| &sheets[at].grid).or(grids[at])?, false))
        .collect();
    let as_by_period = |at: usize| {
        let subject = match given[at] {
            Some(Purpose::ByPeriod(subject)) => subject,
            Some(_) => return None,
            None => Subject::of(shapes[at].as_ref()?, plant)?,
        };
        Some(PeriodSheet::new(shapes[at].clone()?, subject, plant, &|_| false, &Dialogue::default()))
    };
    let mut by_period: Vec<Option<PeriodSheet>> = (0..sheets.len()).map(as_by_period).collect();

    // What a price list has is bought, and is no product in demand.
    let mut bought = KnownNames::default();
    let price_lists = (0..sheets.len()).filter(|&at| {
        plain[at] == Some(Table::Offers)
            && by_period[at].is_none()
            && is_a_price_list(&sheets[at].grid)
            && !mentions(&sheets[at].grid.name, "sales,selling,customer")
    });
    for seen in price_lists.map(|at| Seen::as_table(&sheets[at].grid, Table::Offers)) {
        // Some systems call the part a material.
        let fields = ["component", "material"].into_iter().filter_map(|key| Table::Offers.column(key));
        fields.flat_map(|field| seen.of_field(field)).for_each(|name| bought.add(&name));
    }
    let (own_products, own_parts) =
        (KnownNames::of(plant, Table::Products), KnownNames::of(plant, Table::Components));
    let are_parts = |names: &[String]| {
        2 * names
            .iter()
            .filter(|name| !own_products.has(name) && (bought.has(name) || own_parts.has(name)))
            .count()
            > names.len()
    };
    for sheet in &mut by_period {
        sheet.take_if(|sheet| sheet.subject.is_demand() && are_parts(&sheet.items()));
    }
    let has_calendar = plant.has_calendar()
        || by_period.iter().flatten().any(|sheet| sheet.subject.is_demand() && sheet.has_several_periods());
    let mut names = Names { products: own_products, cores: KnownNames::of(plant, Table::Cores), bought };
    for sheet in by_period.iter().flatten().filter(|_| has_calendar) {
        match sheet.subject.table {
            Table::Products => sheet.items().iter().for_each(|name| names.products.add(name)),
            Table::Cores => sheet.items().iter().for_each(|name| names.cores.add(name)),
            _ => {}
        }
    }
    let is_free = |&at: &usize| {
        grids[at].is_some()
            && given[at] != Some(Purpose::LeftOut)
            && (by_period[at].is_none() || !has_calendar)
    };
    let recoveries: Vec<usize> =
        (0..sheets.len()).filter(is_free).filter(|&at| holds_recoveries(&sheets[at].grid)).collect();
    recoveries.iter().for_each(|&at| {
        Seen::as_table(&sheets[at].grid, Table::Recoveries)
            .of_field(0)
            .for_each(|name| names.cores.add(&name))
    });
    let tables = |names: &Names| -> Vec<Option<Table>> {
        let table = |at: usize| {
            if recoveries.contains(&at) { Some(Table::Recoveries) } else { names.table_of(&sheets[at].grid) }
        };
        (0..sheets.len()).map(|at| Some(at).filter(is_free).and_then(table)).collect()
    };
    let mut further = tables(&names);
    if names.products.is_empty() {
        // Several products in one order need a bill that names them.
        let lists = (0..sheets.len())
            .filter(|at| is_free(at) && !recoveries.contains(at))
            .map(|at| products_in_demand(&sheets[at].grid));
        lists
            .filter(|list| list.len() > 1 && !list.iter().any(|name| names.bought.has(name)))
            .collect::<Vec<_>>()
            .into_iter()
            .flatten()
            .for_each(|name| names.products.add(&name));
        further = Some(tables(&names))
            .filter(|tables| tables.contains(&Some(Table::Bill)) && tables.contains(&Some(Table::Products)))
            .unwrap_or(further);
    }
    let purpose = |at: usize| {
        let grid = &sheets[at].grid;
        // An order for a product is no parts list, and a record of the past no price list, whatever their columns.
        let is_dated = shapes[at].as_ref().is_some_and(|shape| {
            shape.is_of_the_past()
                || by_period[at]
                    .as_ref()
                    .is_some_and(|sheet| sheet.subject.is_demand() || !shape.across.is_empty())
        });
        let is_all_there_is = sheets.len() == 1 || grid.delimiter.is_some();
        match &by_period[at] {
            Some(sheet)
                if has_calendar || is_all_there_is && is_dated && sheet.subject.table != Table::Offers =>
            {
                Purpose::ByPeriod(sheet.subject)
            }
            _ if is_dated
                && !is_all_there_is
                && (has_calendar || plain.iter().filter(|&&other| other == plain[at]).count() > 1) =>
            {
                Purpose::LeftOut
            }
            _ => further[at]
                .or(plain[at])
                .or(is_all_there_is.then_some(Table::Offers))
                .map_or(Purpose::LeftOut, Purpose::Table),
        }
    };
    (0..sheets.len()).map(|at| given[at].unwrap_or_else(|| purpose(at))).collect()
}
