use super::{editor, field};
use crate::editor::range::{self, Cells, Grid, Range};
use crate::editor::{Action, Editor};
use crate::scenario::Table;
use std::rc::Rc;

fn grid(table: Table, rows: &[usize], keys: &[&str]) -> Grid {
    let columns = keys.iter().map(|key| table.column(key).unwrap()).collect();
    Grid { table, rows: Rc::new(rows.into()), columns }
}

fn paste(editor: &mut Editor, grid: &Grid, at: (usize, usize), text: &str) {
    editor.apply(grid.pasted(editor.work(), Range::at(at), text).unwrap().0);
}

#[test]
fn the_clipboard_keeps_blank_cells_and_quotes() {
    assert_eq!(range::cells_of("105\r\n\r\n185\r\n"), [["105"], [""], ["185"]]);
    assert_eq!(range::cells_of("\"a\n\"\"b\"\"\"\t3\" bolt\t\n"), [["a\n\"b\"", "3\" bolt", ""]]);
    assert_eq!(range::cells_of("\"A\" frame\t\"é"), [["\"A\" frame", "\"é"]]);
    assert_eq!(range::cells_of(""), [[""]]);
}

#[test]
fn a_paste_follows_the_rows_as_they_are_shown_and_is_one_step() {
    let (mut editor, grid) =
        (editor(), grid(Table::Offers, &[5, 0, 2], &["material", "unit_cost", "committed"]));
    let before = editor.work().clone();
    paste(&mut editor, &grid, (0, 0), "Recycled\t105\tno\nnew\t155\tyes\nused\tlots\tyes\n");
    let whole = Range { anchor: (2, 2), head: (0, 0) };
    assert_eq!(grid.copied(editor.work(), whole), "recycled\t105\tno\nnew\t155\tyes\nused\tlots\tyes\n");
    assert_eq!(
        (editor.work().scenario.plant.offers[5].unit_cost, editor.work().drafts.len()),
        (Some(105.0), 2)
    );
    editor.apply(Action::Undo);
    assert_eq!(editor.work(), &before);
}

#[test]
fn a_paste_adds_rows_but_never_drops_a_cell() {
    let (mut editor, all) = (editor(), grid(Table::Assemblers, &[1, 0], &["name", "capacity"]));
    assert!(all.pasted(editor.work(), Range::at((0, 1)), "1\t2").is_err());
    let searched = grid(Table::Assemblers, &[1], &["name"]);
    assert!(searched.pasted(editor.work(), Range::at((0, 0)), "A\nB").is_err());
    paste(&mut editor, &all, (1, 0), "East\t10\nWest\t20\nNorth\t30");
    let names: Vec<&str> =
        editor.work().scenario.plant.assemblers.iter().map(|row| row.name.as_str()).collect();
    assert_eq!(names, ["East", "Assembler 2", "West", "North"]);
}

#[test]
fn filling_down_copies_the_first_row() {
    let (mut editor, grid) = (editor(), grid(Table::Machines, &[2, 1, 0], &["yield"]));
    editor.apply(grid.filled_down(editor.work(), Range { anchor: (0, 0), head: (2, 0) }));
    assert!(editor.work().scenario.plant.machines.iter().all(|machine| machine.r#yield == Some(0.9)));
}

#[test]
fn a_suppliers_name_carries_through_both_ways() {
    let mut editor = editor();
    let names = |editor: &Editor| {
        let plant = &editor.work().scenario.plant;
        [plant.suppliers[0].name.clone(), plant.offers[0].supplier.clone(), plant.offers[3].supplier.clone()]
    };
    editor.apply(Action::AddRow(Table::Suppliers));
    editor.apply(Action::Type(field(Table::Suppliers, 0, "name"), "Mill".into()));
    assert_eq!(names(&editor), ["Mill", "Mill", "Supplier 2"]);
    editor.apply(Action::RenameSupplier("Mill".into(), "Forge".into()));
    assert_eq!(names(&editor), ["Forge", "Forge", "Supplier 2"]);
    editor.apply(Action::Type(field(Table::Suppliers, 0, "name"), "Supplier 2".into()));
    assert_eq!(names(&editor), ["Supplier 2", "Forge", "Supplier 2"]);

    editor.apply(Action::Type(field(Table::Offers, 0, "supplier"), "Solo".into()));
    editor.apply(Action::Type(field(Table::Suppliers, 0, "name"), "Solo".into()));
    editor.apply(Action::Type(field(Table::Offers, 0, "supplier"), "Solo Ltd".into()));
    assert_eq!(names(&editor), ["Solo Ltd", "Solo Ltd", "Supplier 2"]);
}
