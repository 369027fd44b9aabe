//! A plant on its way between the page and a worker: each table a list of rows, without their blanks.
//! Rows have the shape that they have in a file, where a list by period stands in its own field.

use super::rows::Rows;
use super::{Plant, PriceBreak, Table, Value};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

struct TableOf<'a>(&'a Plant, Table);
struct RowOf<'a>(&'a Plant, Table, usize);

impl Serialize for Plant {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Table::ALL.map(|table| (table, TableOf(self, table))))
    }
}

impl Serialize for TableOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0.rows(self.1).count()).map(|row| RowOf(self.0, self.1, row)))
    }
}

impl Serialize for RowOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &RowOf(plant, table, row) = self;
        let fields =
            table.columns().iter().zip(0..).map(|(of, column)| (of.key, plant.rows(table).get(row, column)));
        serializer.collect_map(fields.filter(|field| field.1 != Value::Absent))
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Value::Text(text) => serializer.serialize_str(text),
            Value::Number(number) => serializer.serialize_f64(number),
            Value::Flag(flag) => serializer.serialize_bool(flag),
            Value::PriceBreaks(breaks) => breaks.serialize(serializer),
            Value::ByPeriod(values) => values.serialize(serializer),
            Value::Absent => serializer.serialize_none(),
        }
    }
}

impl<'de> Deserialize<'de> for Plant {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(PlantVisitor)
    }
}

struct PlantVisitor;

impl<'de> Visitor<'de> for PlantVisitor {
    type Value = Plant;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("tables")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut tables: A) -> Result<Plant, A::Error> {
        let mut plant = Plant::default();
        while let Some(table) = tables.next_key()? {
            tables.next_value_seed(Destination { rows: plant.rows_mut(table), table, column: None })?;
            plant.rows_mut(table).shrink();
        }
        Ok(plant)
    }
}

/// Takes a table's list of rows, one row, or with `column` one field of the last row.
struct Destination<'a> {
    rows: &'a mut dyn Rows,
    table: Table,
    column: Option<usize>,
}

impl Destination<'_> {
    fn at(&mut self, column: Option<usize>) -> Destination<'_> {
        Destination { rows: self.rows, table: self.table, column }
    }

    fn set<E: Error>(self, value: Value) -> Result<(), E> {
        let cell = self.rows.count().checked_sub(1).zip(self.column);
        cell.map(|(row, column)| self.rows.set(row, column, value)).ok_or_else(|| E::custom("a stray value"))
    }
}

impl<'de> DeserializeSeed<'de> for Destination<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Destination<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("rows")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        let Some(column) = self.column else {
            while items.next_element_seed(self.at(None))?.is_some() {}
            return Ok(());
        };
        let list = SeqAccessDeserializer::new(items);
        if self.table.columns()[column].varies {
            self.set(Value::ByPeriod(&Vec::<Option<f64>>::deserialize(list)?))
        } else {
            self.set(Value::PriceBreaks(&Vec::<PriceBreak>::deserialize(list)?))
        }
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<(), A::Error> {
        self.rows.append();
        while let Some(key) = fields.next_key()? {
            let column = self.table.column(key);
            fields.next_value_seed(self.at(column))?;
        }
        Ok(())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.set(Value::Text(text))
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<(), E> {
        self.set(Value::Flag(flag))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<(), E> {
        self.set(Value::Number(number))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_and_every_blank_arrives() {
        for seed in 0..200 {
            let plant = [crate::testing::tiny_scenario_with_terms, crate::testing::tiny_calendar]
                [seed as usize % 2](seed)
            .0
            .plant;
            let arrived: Plant = serde_json::from_str(&serde_json::to_string(&plant).unwrap()).unwrap();
            assert_eq!(arrived, *plant, "seed {seed}");
        }
    }
}
