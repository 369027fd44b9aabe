//! Any titles as names that a spreadsheet takes for its sheets.

/// In units of UTF-16.
const LONGEST: usize = 31;
/// Excel keeps this name for itself.
const RESERVED: &str = "history";

pub fn sheet_names<'a>(titles: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for title in titles {
        let is_taken = |name: &str| {
            let name = name.to_lowercase();
            name == RESERVED || names.iter().any(|other| other.to_lowercase() == name)
        };
        let mut name = fitted(title, LONGEST);
        let mut number = 1;
        while is_taken(&name) {
            number += 1;
            let suffix = format!(" ({number})");
            name = fitted(title, LONGEST - suffix.len()) + &suffix;
        }
        names.push(name);
    }
    names
}

fn fitted(title: &str, room: usize) -> String {
    let words = title.split(|c: char| c.is_whitespace() || c.is_control() || "*?:[]\\/".contains(c));
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    while name.encode_utf16().count() > room {
        name.pop();
    }
    match name.trim_matches(['\'', ' ']) {
        "" => "Sheet".into(),
        name => name.into(),
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::workbook::{grids, sheets};
    use crate::report::sheets::Sheet;

    #[test]
    fn any_title_gives_a_sheet() {
        let cases = [
            ("Cost: new/recycled [kg]?", "Cost new recycled kg"),
            ("What each limit costs, and what it would save", "What each limit costs, and what"),
            ("what each limit costs, and what else", "what each limit costs, and (2)"),
            ("'Plan'", "Plan"),
            ("", "Sheet"),
            ("*", "Sheet (2)"),
            ("History", "History (2)"),
            (&"🔩".repeat(20), &"🔩".repeat(15)),
        ];
        let bytes = sheets(&cases.map(|(title, _)| Sheet::new(title, &["a"], []))).unwrap();
        let names: Vec<String> =
            grids(&bytes, Default::default()).unwrap().into_iter().map(|grid| grid.name).collect();
        assert_eq!(names, cases.map(|case| case.1));
    }
}
