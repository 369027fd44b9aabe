//! The words that planners and their systems use, all in this folder. Lists are set apart by commas, and are compared
//! in the form that [`simplified`] gives.

pub mod cells;
pub mod headers;
pub mod sheets;
pub mod units;

/// Without case, spaces and marks. "/" and "#" count as the words that they stand for.
pub fn simplified(name: &str) -> String {
    // Every word of every list passes here, and nearly all are plain.
    if name.bytes().any(|byte| !byte.is_ascii() || b"/#".contains(&byte)) {
        return simplified_chars(name).collect();
    }
    let mut plain = name.to_ascii_lowercase();
    plain.retain(|c| c.is_ascii_alphanumeric());
    plain
}

fn simplified_chars(name: &str) -> impl Iterator<Item = char> + '_ {
    let spelt_out = |(at, c): (usize, char)| match c {
        '₂' => "2",
        '/' => "per",
        '#' => "no",
        _ => &name[at..at + c.len_utf8()],
    };
    name.char_indices()
        .map(spelt_out)
        .flat_map(str::chars)
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

pub fn is_listed(text: &str, list: &str) -> bool {
    let text = simplified(text);
    !text.is_empty() && list.split(',').any(|listed| simplified_chars(listed).eq(text.chars()))
}

/// In lower case. "QtyOnHand" has three.
pub fn words_of(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    for c in text.replace('₂', "2").chars() {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(c);
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn has_entry(text: &str, list: &str, ending: &str) -> bool {
    let spaced = format!(" {} ", words_of(text).join(" "));
    let is_at = |entry: &str, at: usize| {
        spaced[..at].ends_with(' ') && spaced[at + entry.len()..].starts_with(ending)
    };
    list.split(',')
        .any(|entry| !entry.is_empty() && spaced.match_indices(entry).any(|found| is_at(entry, found.0)))
}

/// Whether `text` has a whole word or phrase of `list`.
pub fn has_word(text: &str, list: &str) -> bool {
    has_entry(text, list, " ")
}

/// Whether a word or phrase of `text` starts with one in `list`.
pub fn mentions(text: &str, list: &str) -> bool {
    has_entry(text, list, "")
}

/// Whether `text` has a name in it, and not as a part of a longer word.
pub fn has_name(text: &str, name: &str) -> bool {
    let (text, name) = (text.to_lowercase(), name.to_lowercase());
    let is_whole = |at: usize| {
        !text[..at].ends_with(char::is_alphanumeric)
            && !text[at + name.len()..].starts_with(char::is_alphanumeric)
    };
    !name.is_empty() && text.match_indices(&name).any(|found| is_whole(found.0))
}

/// The words of a header before any brackets.
pub fn stem(header: &str) -> &str {
    header.split(['(', '[', '（']).next().unwrap_or(header)
}

/// Whether two names are the same but for case, marks between words, and something in brackets.
pub fn is_same_name(name: &str, own: &str) -> bool {
    simplified(stem(name)) == simplified(own)
}
