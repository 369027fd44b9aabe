//! A file's top level, with its tables left as text until their turn comes.

use super::read::Object;
use super::{IMPORTED, PLAN};
use crate::scenario::Table;
use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

#[derive(Default)]
pub struct Document<'a> {
    /// All but the tables, the plan and what is kept of imports.
    pub fields: Object,
    pub imported: Option<&'a RawValue>,
    tables: [Option<&'a RawValue>; Table::ALL.len()],
}

impl<'a> Document<'a> {
    pub fn table(&self, table: Table) -> Option<&'a str> {
        self.tables[table as usize].map(RawValue::get)
    }
}

impl<'a> Deserialize<'a> for Document<'a> {
    fn deserialize<D: Deserializer<'a>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Document<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(key) = object.next_key::<String>()? {
            match Table::list_named(&key) {
                Some(table) => self.tables[table as usize] = Some(object.next_value()?),
                None if key == PLAN => _ = object.next_value::<IgnoredAny>()?,
                None if key == IMPORTED => self.imported = object.next_value()?,
                None => _ = self.fields.insert(key, object.next_value()?),
            }
        }
        Ok(self)
    }
}
