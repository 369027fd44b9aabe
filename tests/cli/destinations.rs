//! The files that commands write, and those that they must not write over.

use crate::{Run, path, relot, relot_with};
use rust_xlsxwriter::{Note, Workbook, Worksheet, XlsxError};
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    fn with(&self, name: &str, bytes: &[u8]) -> String {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    fn count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

fn assert_done(run: Run) {
    assert_eq!(run.status, 0, "{}", run.err);
}

fn assert_kept(file: &str, arguments: &[&str], cause: &str) {
    let before = fs::read(file).unwrap();
    let run = relot(arguments);
    assert!(run.status == 2 && run.err.contains(cause), "{cause} is not in {}", run.err);
    assert_eq!(fs::read(file).unwrap(), before);
}

fn mode(file: &str) -> u32 {
    fs::metadata(file).unwrap().permissions().mode() & 0o777
}

#[test]
fn a_destination_is_checked_before_the_scenario_is_read() {
    let folder = Folder::new();
    fs::create_dir(folder.path("folder.xlsx")).unwrap();
    fs::set_permissions(folder.with("kept.xlsx", b""), Permissions::from_mode(0o444)).unwrap();
    let cases = [
        ("plan.xls", "The name must end in"),
        ("missing/plan.xlsx", "there is no folder"),
        ("folder.xlsx", "it is a folder"),
        ("kept.xlsx", "it is read-only"),
    ];
    for (name, cause) in cases {
        for command in [&["solve", "-", "--out"][..], &["fit", "-"], &["convert", "-"]] {
            let run = relot(&[command, &[&folder.path(name)]].concat());
            assert!(run.status == 2 && run.err.contains(name) && run.err.contains(cause), "{}", run.err);
        }
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let folder = Folder::new();
    let out = folder.with("plant.json", b"old");
    let with_small_files = r#"trap "" XFSZ; ulimit -f 1; exec "$@""#;
    let command = [env!("CARGO_BIN_EXE_relot"), "convert", &path("paper-as-run"), &out];
    let run = Command::new("sh").args(["-c", with_small_files, "sh"]).args(command).output().unwrap();
    assert_eq!(run.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&run.stderr).contains("plant.json: Cannot write it"));
    assert_eq!(fs::read(out).unwrap(), b"old");
    assert_eq!(folder.count(), 1);
}

#[test]
fn links_are_followed_and_permissions_are_kept() {
    let folder = Folder::new();
    let private = folder.with("private.json", b"old");
    let usual_mode = mode(&private);
    fs::set_permissions(&private, Permissions::from_mode(0o640)).unwrap();
    for (target, expected_mode) in [("private.json", 0o640), ("new.json", usual_mode)] {
        let link = folder.path(&format!("to-{target}"));
        symlink(target, &link).unwrap();
        assert_done(relot(&["convert", &path("handful"), &link]));
        assert!(fs::symlink_metadata(link).unwrap().is_symlink());
        assert!(fs::read_to_string(folder.path(target)).unwrap().contains("\"format\": 1"));
        assert_eq!(mode(&folder.path(target)), expected_mode);
    }
    assert_eq!(folder.count(), 4);
}

#[test]
fn a_pipe_is_written_to_as_it_is() {
    let folder = Folder::new();
    let pipe = folder.path("pipe.json");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn({
        let pipe = pipe.clone();
        || fs::read_to_string(pipe).unwrap()
    });
    assert_done(relot(&["convert", &path("handful"), &pipe]));
    assert!(!fs::metadata(pipe).unwrap().is_file());
    assert!(reader.join().unwrap().contains("\"format\": 1"));
}

#[test]
fn what_was_read_is_not_written_over_with_less() {
    let folder = Folder::new();
    let plant = folder.with("plant.xlsx", include_bytes!("../frozen/workbook-v1.xlsx"));
    let alias = folder.path("alias.xlsx");
    symlink(&plant, &alias).unwrap();
    assert_kept(&plant, &["solve", &plant, "--out", &alias], "would lose the scenario");
    let import = format!("offers={plant}");
    assert_kept(
        &plant,
        &["convert", &path("handful"), &plant, "--import", &import],
        "the list that is imported",
    );

    let planned = folder.with("planned.json", include_bytes!("../frozen/scenario-with-plan-v1.json"));
    assert_kept(&planned, &["fit", &planned, &planned], "would lose the plan that it carries");
    let planners = folder.with("planners.xlsx", include_bytes!("../inputs/starters.xlsx"));
    assert_kept(&planners, &["convert", &planners, &planners], "would lose the sheet");
}

type Addition = fn(&mut Workbook) -> Result<&mut Worksheet, XlsxError>;

fn small_workbook(add: Addition) -> Result<Vec<u8>, XlsxError> {
    let sheets = [
        ("Order", "Field,Value\nDemand (products),10\nDue in (days),5"),
        ("Components", "Name,Bought ready\nGear,yes"),
        ("Offers", "Component,Supplier,Unit cost ($)\nGear,Alder,2"),
    ];
    let mut book = Workbook::new();
    for (name, cells) in sheets {
        let sheet = book.add_worksheet().set_name(name)?;
        for (row, line) in (0..).zip(cells.lines()) {
            sheet.write_row(row, 0, line.split(','))?;
        }
    }
    add(&mut book)?;
    book.save_to_buffer()
}

#[test]
fn a_workbook_with_anything_of_the_users_own_is_not_written_over() {
    let additions: [(Addition, &str); 6] = [
        (|book| book.add_worksheet().set_name("Notes")?.write(0, 0, "Call Alder"), "the sheet “Notes”"),
        (|book| book.worksheet_from_name("Offers")?.write(0, 3, "Buyer"), "the column “Buyer” of “Offers”"),
        (
            |book| book.worksheet_from_name("Offers")?.write(4, 0, "Call Alder."),
            "the totals or remarks of “Offers”",
        ),
        (|book| book.worksheet_from_name("Order")?.write(4, 0, "Call Alder."), "row 5 of “Order”"),
        (|book| book.worksheet_from_name("Offers")?.insert_note(1, 2, &Note::new("Old")), "its comments"),
        (
            |book| {
                Ok(book
                    .worksheet_from_name("Offers")?
                    .write_formula(1, 2, "1+1")?
                    .set_formula_result(1, 2, "2"))
            },
            "its formulas",
        ),
    ];
    let folder = Folder::new();
    for (addition, lost) in additions {
        let book = folder.with("book.xlsx", &small_workbook(addition).unwrap());
        assert_kept(&book, &["fit", &book, &book], &format!("would lose {lost}."));
    }
}

#[test]
fn relots_own_files_are_rewritten_in_place() {
    let folder = Folder::new();
    let files = [
        "scenario-v1.json",
        "workbook-v1.xlsx",
        "workbook-v1-resaved.xlsx",
        "workbook-v1-terms-resaved.xlsx",
        "calendar-v1.xlsx",
    ];
    for name in files {
        let file = folder.with(name, &fs::read(format!("tests/frozen/{name}")).unwrap());
        let list = b"Supplier,Order cost\nMade up,77\n";
        assert_done(relot_with(list, &["convert", &file, &file, "--import", "suppliers=-"]));
        assert_done(relot(&["convert", &file, &file]));
        assert_done(relot(&["convert", &file, &folder.path("read.json")]));
        assert!(
            fs::read_to_string(folder.path("read.json"))
                .unwrap()
                .contains(r#"{"name":"Made up","order_cost":77}"#)
        );
    }
    for file in ["plant.json", "plant.xlsx"].map(|name| folder.path(name)) {
        assert_done(relot(&["convert", "tests/inputs/part-codes.json", &file]));
        assert_done(relot(&["fit", &file, &file]));
        assert!(relot(&["solve", &file, "--json"]).json()["fitted_goals"].is_null());
    }
}
