use super::{editor, field};
use crate::analysis::{assumptions, remarks};
use crate::editor::range::{self, Cells, Grid, Paste, Range};
use crate::editor::{Action, Editor};
use crate::scenario::{Cell, Table};
use crate::testing::quotes;
use serde_json::json;
use std::rc::Rc;

fn grid(table: Table, rows: &[usize], keys: &[&str]) -> Grid {
    let columns = keys.iter().map(|key| table.column(key).unwrap()).collect();
    Grid { table, rows: Rc::new(rows.into()), columns }
}

pub fn paste(editor: &mut Editor, grid: &impl Cells, at: (usize, usize), text: &str) {
    let Ok(Paste::Entered { action, .. }) = grid.pasted(editor.work(), Range::at(at), text) else {
        panic!("{text}")
    };
    editor.apply(*action);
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

#[test]
fn a_list_whose_names_would_move_goes_to_the_import_under_a_header() {
    let (editor, rows): (_, Vec<usize>) = (editor(), (0..12).collect());
    let offers =
        grid(Table::Offers, &rows, &["component", "supplier", "material", "unit_cost", "order_cost"]);
    let list = |at, text: &str| match offers.pasted(editor.work(), Range::at(at), text).unwrap() {
        Paste::ForImport(list) => list.lines().next().map(String::from),
        Paste::Entered { .. } => None,
    };
    assert_eq!(
        list((0, 0), "Part\tVendor\tPrice\nComponent 1\tSupplier 1\t9").unwrap(),
        "Part\tVendor\tPrice"
    );
    assert_eq!(list((0, 0), "Component 2\tSupplier 2\t9").unwrap(), "Component\tSupplier\tUnit cost ($)");
    assert_eq!(
        list((0, 0), "Supplier 1\tComponent 1\tnew\t9").unwrap(),
        "Supplier\tComponent\tMaterial\tUnit cost ($)"
    );
    assert_eq!(list((0, 3), "Component 1\tSupplier 1\t9").unwrap(), "Component\tSupplier\tUnit cost ($)");
    assert_eq!(list((0, 0), "Component 1\tSupplier 1\tnew\t9"), None);
    assert_eq!(list((0, 3), "9\t50\n8\t60"), None);
}

#[test]
fn a_break_that_raises_the_price_and_a_blank_lead_time_are_remarked_on() {
    let offers = json!([{"unit_cost": 10, "price_breaks": [[7, 150]], "lead_days": 9}, {"unit_cost": 11}]);
    let (scenario, network) = quotes(100, &offers);
    let remark = "From 7 units the price rises from $10.00 to $150.00. The units come first, as in 150: 7.";
    assert_eq!(remarks::on(&network.plant, Cell::at(Table::Offers, 0, "price_breaks")).unwrap(), remark);
    let notes = assumptions::notes(&network, &scenario.goals, None);
    assert!(
        notes[0].starts_with("No lead time is given for “Shaft from Supplier 2 (new)”")
            && notes[1].ends_with(remark)
    );
}

#[test]
fn copied_names_stay_text_in_a_spreadsheet_and_paste_back_as_they_were() {
    let (mut editor, grid) = (editor(), grid(Table::Machines, &[0, 1, 2], &["name", "capacity"]));
    paste(&mut editor, &grid, (0, 0), "00123\t1200\n=A1\t5\nx;=1+1\t6");
    let (work, all) = (editor.work().clone(), Range { anchor: (0, 0), head: (2, 1) });
    let copied = grid.copied(&work, all);
    assert_eq!(copied, "=\"00123\"\t1200\n'=A1\t5\nx;'=1+1\t6\n");
    paste(&mut editor, &grid, (0, 0), &copied);
    assert_eq!(editor.work(), &work);
}
