//! The parts of a zipped workbook, and a walk through those that are XML.

use super::damaged;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{Cursor, Read, copy, sink};
use zip::ZipArchive;

const MAX_UNPACKED_BYTES: u64 = 100 << 20;
const MAX_PARTS: usize = 2_000;

pub const HAS_PASSWORD: &str = "The workbook has a password. Save a copy without one.";

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

/// A program that zips as it goes may give a part other flags or another time in its own header than in the
/// directory. Spreadsheets open such files, and the `zip` crate does not.
pub fn with_headers_agreeing(bytes: &[u8]) -> Cow<'_, [u8]> {
    /// The first byte of the flags, and the time and date, in a part's own header. The directory has them 2 later.
    const OFFSETS: [usize; 5] = [6, 10, 11, 12, 13];
    let mut mended = Cow::Borrowed(bytes);
    let Ok(archive) = ZipArchive::new(Cursor::new(bytes)) else { return mended };
    for part in (0..archive.len()).filter_map(|index| archive.by_index_data(index).ok()) {
        for offset in OFFSETS {
            let [own, listed] = [part.header_start(), part.central_header_start() + 2]
                .map(|start| (start as usize).saturating_add(offset));
            if bytes.get(own).zip(bytes.get(listed)).is_some_and(|(own, listed)| own != listed) {
                mended.to_mut()[listed] = bytes[own];
            }
        }
    }
    mended
}

impl<'a> Archive<'a> {
    /// Unpacks every part into nothing, since the sizes that an archive declares can be false.
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut left = MAX_UNPACKED_BYTES;
        for index in 0..archive.len() {
            left -= copy(&mut archive.by_index(index).map_err(damaged)?.take(left), &mut sink())
                .map_err(damaged)?;
            if left == 0 || index >= MAX_PARTS {
                let most = MAX_UNPACKED_BYTES >> 20;
                return Err(format!(
                    "The workbook unpacks to more than the {most} MB or {MAX_PARTS} parts that Relot opens."
                ));
            }
        }
        Ok(Self(archive))
    }

    pub fn has(&self, path: &str) -> bool {
        self.0.index_for_name(path).is_some()
    }

    /// Empty if there is no such part.
    pub fn part(&mut self, path: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        let _ = self.0.by_name(path).map(|mut part| part.read_to_end(&mut bytes));
        bytes
    }

    /// The paths of the parts that the workbook's own part refers to, by their ids.
    pub fn targets(&mut self, workbook_part: &str) -> HashMap<String, String> {
        let mut targets = HashMap::new();
        walk(&self.part(&format!("xl/_rels/{workbook_part}.rels")), &mut |node| {
            if let Node::Open("Relationship", tag) = node
                && let (Some(id), Some(target)) = (tag.get("Id"), tag.get("Target"))
            {
                targets.insert(id, target.strip_prefix('/').map_or(format!("xl/{target}"), String::from));
            }
        });
        targets
    }
}

/// Names come without their prefixes.
pub enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name).map(|number| number.parse().unwrap_or(u32::MAX))
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

/// Whether it came to the end without a mistake.
pub fn walk(xml: &[u8], visit: &mut dyn FnMut(Node)) -> bool {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event() {
            Ok(Event::Start(start)) => visit(Node::Open(start.local_name().as_ref(), Tag(&start))),
            Ok(Event::End(end)) => visit(Node::Close(end.local_name().as_ref())),
            Ok(Event::Text(text)) => visit(Node::Text(&text.xml10_content())),
            Ok(Event::GeneralRef(reference)) => {
                if let Ok(Some(character)) = reference.resolve_char_ref() {
                    visit(Node::Text(&character.to_string()));
                }
            }
            Ok(Event::Eof) => return true,
            Err(_) => return false,
            Ok(_) => {}
        }
    }
}
