use crate::{case, paper, path, relot, relot_with, solve};
use serde_json::Value as Json;

fn converted_to_json(source: &str) -> Json {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    let run = relot(&["convert", source, out.to_str().unwrap()]);
    assert_eq!(run.status, 0, "{}", run.err);
    serde_json::from_slice(&std::fs::read(out).unwrap()).unwrap()
}

#[test]
fn a_link_holds_the_whole_scenario() {
    for name in ["paper-as-run", "small-coins", "plant"] {
        let link = relot(&["link", &path(name)]).out;
        assert_eq!(converted_to_json(link.trim()), converted_to_json(&path(name)), "{name}");
    }
    let link = relot(&["link", &path("handful"), "--page", "https://example.org/relot/"]).out;
    assert!(link.starts_with("https://example.org/relot/#v1."));
    assert_eq!(relot(&["solve", link.trim(), "--json"]).out, solve(&case("handful"), &[]).out);
}

#[test]
fn a_file_or_a_link_that_carries_a_plan_opens_and_is_solved_afresh() {
    let link = include_str!("../frozen/link-with-plan-v1.txt").trim();
    for source in ["tests/frozen/scenario-with-plan-v1.json", link] {
        let run = relot(&["solve", source, "--json"]);
        assert_eq!(run.json()["plan"]["purchases"][0]["supplier"], "Yard");
        assert!(run.err.contains("The plan that comes with this scenario is not used"), "{}", run.err);
    }
}

#[test]
fn a_field_that_is_given_twice_opens_with_a_warning() {
    let run = relot(&["solve", "tests/inputs/key-twice.json", "--json"]);
    assert_eq!(run.json()["objectives"]["cost"], 300.0);
    assert_eq!(
        run.err,
        "warning: tests/inputs/key-twice.json: offers, row 1 “Frame from Alder (new)”, unit_cost: \
         This is given more than once. The last is taken, which is 1.\n"
    );
}

#[test]
fn a_link_that_is_too_long_for_a_browser_is_printed_with_a_warning() {
    let page = format!("https://example.org/{}", "a".repeat(100_000));
    let mut scenario = paper();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random_name = || (0..200).map(|_| rng.alphanumeric()).collect::<String>();
    scenario["suppliers"] = (0..5000).map(|_| serde_json::json!({"name": random_name()})).collect();
    let run = relot_with(scenario.to_string().as_bytes(), &["link", "-", "--page", &page]);
    assert!(run.status == 0 && run.out.len() > 1_048_576, "{}", run.err);
    assert!(run.err.contains("browsers may refuse one of more than 1,048,576"), "{}", run.err);
}

#[test]
fn a_cut_link_says_so() {
    let link = relot(&["link", &path("paper-as-run")]).out;
    let run = relot(&["solve", &link[..link.len() - 4]]);
    assert!(run.status == 2 && run.err.contains("cut short or damaged"));
}

#[test]
fn files_workbooks_and_links_of_format_1_open_whole() {
    let frozen: Json = serde_json::from_str(include_str!("../frozen/scenario-v1.json")).unwrap();
    assert_eq!(converted_to_json("tests/frozen/scenario-v1.json"), frozen);
    for workbook in ["workbook-v1", "workbook-v1-resaved"] {
        assert_eq!(converted_to_json(&format!("tests/frozen/{workbook}.xlsx")), frozen, "{workbook}");
    }
    assert_eq!(converted_to_json(include_str!("../frozen/link-v1.txt").trim()), frozen);
    let calendar: Json = serde_json::from_str(include_str!("../frozen/calendar-v1.json")).unwrap();
    for file in [
        "tests/frozen/calendar-v1.json",
        "tests/frozen/calendar-v1.xlsx",
        include_str!("../frozen/calendar-link-v1.txt").trim(),
    ] {
        assert_eq!(converted_to_json(file), calendar, "{file}");
    }
    let shop: Json = serde_json::from_str(include_str!("../frozen/shop-v1.json")).unwrap();
    for file in [
        "tests/frozen/shop-v1.json",
        "tests/frozen/shop-v1.xlsx",
        include_str!("../frozen/shop-link-v1.txt").trim(),
    ] {
        assert_eq!(converted_to_json(file), shop, "{file}");
    }
    let decided: Json = serde_json::from_str(include_str!("../frozen/decided-v1.json")).unwrap();
    for file in ["tests/frozen/decided-v1.json", "tests/frozen/decided-v1.xlsx"] {
        assert_eq!(converted_to_json(file), decided, "{file}");
    }
    let target: Json = serde_json::from_str(include_str!("../frozen/target-v1.json")).unwrap();
    for file in [
        "tests/frozen/target-v1.json",
        "tests/frozen/target-v1.xlsx",
        include_str!("../frozen/target-link-v1.txt").trim(),
    ] {
        assert_eq!(converted_to_json(file), target, "{file}");
    }
}

#[test]
fn a_workbook_with_a_real_plants_terms_opens_whole_and_without_a_word() {
    let frozen: Json = serde_json::from_str(include_str!("../frozen/workbook-v1-terms.json")).unwrap();
    for workbook in ["terms", "terms-resaved"].map(|name| format!("tests/frozen/workbook-v1-{name}.xlsx")) {
        assert_eq!(converted_to_json(&workbook), frozen, "{workbook}");
        assert_eq!(relot(&["link", &workbook]).err, "");
    }
    assert_eq!(relot(&["link", "tests/frozen/workbook-v1.xlsx"]).err, "");
}

#[test]
fn json_opens_in_the_encodings_that_editors_save() {
    let text = paper().to_string().replace("Machine 1", "Fräse");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let windows: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in
        [format!("\u{feff}{text}").into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), windows]
    {
        assert_eq!(
            relot_with(&bytes, &["solve", "-", "--json"]).json()["plan"]["releases"][0]["machine"],
            "Fräse"
        );
    }
}

#[test]
fn a_table_is_imported_from_csv() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json").display().to_string();
    let run = relot_with(
        b"Name;Yield\nMachine 3;92,5%\n",
        &["convert", &path("paper-as-run"), &out, "--import", "machines=-"],
    );
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(converted_to_json(&out)["machines"][2]["yield"], 0.925);
}

#[test]
fn levels_survive_a_workbook_and_take_a_list_of_steps() {
    const LEVELS: &str = "tests/inputs/levels.json";
    let folder = tempfile::tempdir().unwrap();
    let [workbook, out] =
        ["levels.xlsx", "out.json"].map(|name| folder.path().join(name).display().to_string());
    assert_eq!(relot(&["convert", LEVELS, &workbook]).status, 0);
    assert_eq!(converted_to_json(&workbook), converted_to_json(LEVELS));

    let run =
        relot_with(b"item,days\nDrive,2\nDrive,1\n", &["convert", &workbook, &out, "--import", "steps=-"]);
    assert!(run.err.contains("Steps: 2 rows added."), "{}", run.err);
    assert_eq!(converted_to_json(&out)["steps"][6], serde_json::json!({"item": "Drive", "days": 1}));
}

#[test]
fn the_plan_is_written_with_numbers_as_numbers_and_names_as_text() {
    use calamine::{Data, Reader, Xlsx, open_workbook};
    let (folder, scenario) =
        (tempfile::tempdir().unwrap(), paper().to_string().replace("Recycler 1", "=1+1"));
    let [workbook, table] =
        ["plan.xlsx", "plan.csv"].map(|name| folder.path().join(name).display().to_string());
    let answers = [&workbook, &table]
        .map(|out| relot_with(scenario.as_bytes(), &["solve", "-", "--json", "--out", out]).json());

    let mut book: Xlsx<_> = open_workbook(&workbook).unwrap();
    assert_eq!(
        book.sheet_names(),
        [
            "Summary",
            "Orders by supplier",
            "Machine releases",
            "Assembly",
            "Stages",
            "Machine loads",
            "Stock and left over",
            "Purchase orders"
        ]
    );
    let orders = book.worksheet_range("Orders by supplier").unwrap();
    let units = answers[0]["plan"]["purchases"][6]["units"].as_f64().unwrap();
    assert_eq!((&orders[(1, 0)], &orders[(1, 3)]), (&Data::String("=1+1".into()), &Data::Float(units)));
    assert!(book.worksheet_formula("Orders by supplier").unwrap().is_empty());
    assert!(
        std::fs::read_to_string(table)
            .unwrap()
            .contains(&format!("Purchases,'=1+1,Component 1,recycled,{units},"))
    );
}

#[test]
fn part_codes_stay_text_in_csv_of_either_style() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("plan.csv").display().to_string();
    let written = |flags: &[&str]| {
        let run = relot(&[&["solve", "tests/inputs/part-codes.json", "--out", &out], flags].concat());
        assert_eq!(run.status, 0, "{}", run.err);
        std::fs::read_to_string(&out).unwrap()
    };
    let with_points = written(&[]);
    for code in ["00123", "12E3", "1234567890123456789", "1-2", "MAR1"] {
        assert!(with_points.contains(&format!(r#"Purchases,S,"=""{code}""",new,10,"#)), "{with_points}");
    }
    assert!(with_points.contains("Purchases,S,x;'=1+1,new,10,") && with_points.contains(",1.125,"));
    let with_commas = written(&["--decimal", "comma"]);
    assert!(with_commas.contains("Purchases;S;\"x;'=1+1\";new;10;") && with_commas.contains(";1,125;"));
}
