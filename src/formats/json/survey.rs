//! A first pass over a file, which keeps none of its values. It finds mistakes of syntax and fields that are
//! given twice, and makes sure that no part is too large to be read.

use super::repeats::{Repeats, Step};
use super::{IMPORTED, PLAN};
use crate::formats::Refusal;
use crate::scenario::Table;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value as Json};
use std::borrow::Cow;
use std::fmt;

/// In one row, or in all the rest of a file, where a row counts as one. Each takes far more room in memory than
/// its comma takes in the file.
const MOST_VALUES_AT_ONCE: usize = 1_200_000;
/// An object with more names has some that Relot does not know.
const MOST_KEYS_COMPARED: usize = 64;
/// serde_json takes the text under this name for more JSON, which would go uncounted.
const RESERVED_KEY: &str = "$serde_json::private::RawValue";

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Default)]
pub struct Survey<'a> {
    path: Vec<Step<'a>>,
    values: usize,
    pub repeats: Repeats<'a>,
}

pub fn not_json(error: serde_json::Error) -> Refusal {
    Refusal::because(format!("This is not valid JSON: {error}."))
}

impl<'a> Survey<'a> {
    pub fn of(text: &'a str) -> Result<Self, Refusal> {
        let mut survey = Self::default();
        let mut parser = serde_json::Deserializer::from_str(text);
        match survey.deserialize(&mut parser).and_then(|outline| parser.end().map(|()| outline)) {
            Ok(Json::Object(_)) => Ok(survey),
            Ok(_) => Err(Refusal::because("This is not a Relot scenario: it must be one JSON object.")),
            Err(_) if survey.values > MOST_VALUES_AT_ONCE => {
                Err(Refusal::because("The file has more values than any scenario that Relot can plan."))
            }
            Err(error) => Err(not_json(error)),
        }
    }

    /// Of a table, of a plan's lots, or of an import's sources.
    fn is_at_a_row(&self) -> bool {
        match &self.path[..] {
            [Step::Key(key), Step::Index(_)] => Table::list_named(key).is_some(),
            [Step::Key(key), Step::Key(_), Step::Index(_)] => key == PLAN || key == IMPORTED,
            _ => false,
        }
    }
}

/// Gives a value's outline: a list or an object comes back empty.
impl<'a> DeserializeSeed<'a> for &mut Survey<'a> {
    type Value = Json;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Json, D::Error> {
        self.values += 1;
        if self.values > MOST_VALUES_AT_ONCE {
            return Err(D::Error::custom("too many values"));
        }
        let around_the_row = self.is_at_a_row().then(|| std::mem::take(&mut self.values));
        let outline = parser.deserialize_any(&mut *self)?;
        self.values = around_the_row.unwrap_or(self.values);
        Ok(outline)
    }
}

impl<'a> Visitor<'a> for &mut Survey<'a> {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(number.into())
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Json, A::Error> {
        for index in 0.. {
            self.path.push(Step::Index(index));
            let element = list.next_element_seed(&mut *self)?;
            self.path.pop();
            if element.is_none() {
                break;
            }
        }
        Ok(Json::Array(Vec::new()))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Json, A::Error> {
        let mut keys = Vec::new();
        while let Some(Key(key)) = object.next_key()? {
            if key == RESERVED_KEY {
                return Err(A::Error::custom("a reserved name"));
            }
            let is_repeated = keys.contains(&key);
            if !is_repeated && keys.len() < MOST_KEYS_COMPARED {
                keys.push(key.clone());
            }
            self.path.push(Step::Key(key));
            if is_repeated {
                self.repeats.forget_within(&self.path);
            }
            let outline = object.next_value_seed(&mut *self)?;
            if is_repeated {
                self.repeats.add(&self.path, &outline);
            }
            self.path.pop();
        }
        Ok(Json::Object(Map::new()))
    }
}
