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
fn a_cut_link_says_so() {
    let link = relot(&["link", &path("paper-as-run")]).out;
    let run = relot(&["solve", &link[..link.len() - 4]]);
    assert!(run.status == 2 && run.err.contains("cut short or damaged"));
}

#[test]
fn files_and_links_of_format_1_open_whole() {
    let frozen: Json = serde_json::from_str(include_str!("../frozen/scenario-v1.json")).unwrap();
    assert_eq!(converted_to_json("tests/frozen/scenario-v1.json"), frozen);
    assert_eq!(converted_to_json(include_str!("../frozen/link-v1.txt").trim()), frozen);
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
