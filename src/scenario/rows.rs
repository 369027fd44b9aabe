//! Rows of any table, read and written by the position of a column.

use super::{Attribute, Blank, CapacityUnit, Material, Order, PriceBreak, Value, WhenShort};
use std::borrow::Cow;
use std::sync::Arc;

/// A field's type. Setting a value of another type leaves it blank.
pub trait Field {
    /// In a new row.
    fn initial(blank: Blank) -> Self
    where
        Self: Sized;
    fn get(&self) -> Value<'_>;
    fn set(&mut self, value: Value);
}

impl Field for String {
    fn initial(blank: Blank) -> Self {
        if let Blank::Means(value) = blank { value.text().into() } else { String::new() }
    }

    fn get(&self) -> Value<'_> {
        Value::Text(self)
    }

    fn set(&mut self, value: Value) {
        value.text().clone_into(self);
    }
}

impl Field for Option<String> {
    fn initial(_: Blank) -> Self {
        None
    }

    fn get(&self) -> Value<'_> {
        self.as_deref().map_or(Value::Absent, Value::Text)
    }

    fn set(&mut self, value: Value) {
        *self = Some(value.text()).filter(|text| !text.is_empty()).map(String::from);
    }
}

impl Field for Vec<PriceBreak> {
    fn initial(_: Blank) -> Self {
        Vec::new()
    }

    fn get(&self) -> Value<'_> {
        if self.is_empty() { Value::Absent } else { Value::PriceBreaks(self) }
    }

    fn set(&mut self, value: Value) {
        *self = if let Value::PriceBreaks(breaks) = value { breaks.into() } else { Vec::new() };
    }
}

impl<S: Scalar> Field for Option<S> {
    fn initial(_: Blank) -> Self {
        None
    }

    fn get(&self) -> Value<'_> {
        self.map_or(Value::Absent, S::to_value)
    }

    fn set(&mut self, value: Value) {
        *self = S::from_value(value);
    }
}

/// A number, a flag or a choice.
pub trait Scalar: Copy + Default {
    fn to_value(self) -> Value<'static>;
    fn from_value(value: Value) -> Option<Self>;

    /// A required field is blank only in a plant with mistakes, and then reads as zero.
    fn meant_by(blank: Blank) -> Self {
        if let Blank::Means(value) = blank { Self::from_value(value) } else { None }.unwrap_or_default()
    }
}

impl Scalar for f64 {
    fn to_value(self) -> Value<'static> {
        Value::Number(self)
    }

    fn from_value(value: Value) -> Option<Self> {
        value.number()
    }
}

impl Scalar for bool {
    fn to_value(self) -> Value<'static> {
        Value::Flag(self)
    }

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Flag(flag) = value { Some(flag) } else { None }
    }
}

impl Scalar for Material {
    fn to_value(self) -> Value<'static> {
        Value::Text(self.key())
    }

    fn from_value(value: Value) -> Option<Self> {
        Self::from_key(value.text())
    }
}

macro_rules! choices {
    ($($name:ident),*) => {$(
        impl Scalar for $name {
            fn to_value(self) -> Value<'static> {
                Value::Text(self.key())
            }

            fn from_value(value: Value) -> Option<Self> {
                Self::ALL.into_iter().find(|choice| choice.key() == value.text())
            }
        }
    )*};
}

choices!(CapacityUnit, WhenShort);

/// The lists of one row, by column.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByPeriod(Vec<(usize, Arc<[Option<f64>]>)>);

pub trait Record: Clone + Default {
    const COLUMNS: &'static [Attribute];
    fn field(&self, column: usize) -> &dyn Field;
    fn field_mut(&mut self, column: usize) -> &mut dyn Field;
    fn by_period(&self) -> &ByPeriod;
    fn by_period_mut(&mut self) -> &mut ByPeriod;

    /// With each list's value for one period in its field. The lists must be long enough.
    fn in_period(&self, period: usize) -> Cow<'_, Self> {
        let mut record = Cow::Borrowed(self);
        for (column, values) in &self.by_period().0 {
            record.to_mut().field_mut(*column).set(values[period].into());
        }
        record
    }
}

impl ByPeriod {
    fn get(&self, column: usize) -> Option<Value<'_>> {
        self.0.iter().find(|list| list.0 == column).map(|list| Value::ByPeriod(&list.1))
    }

    fn set(&mut self, column: usize, value: Value) {
        self.0.retain(|list| list.0 != column);
        if let Value::ByPeriod(values) = value {
            self.0.insert(self.0.partition_point(|list| list.0 < column), (column, values.into()));
        }
    }
}

/// A table of any record type.
pub trait Rows {
    fn count(&self) -> usize;
    fn get(&self, row: usize, column: usize) -> Value<'_>;
    fn set(&mut self, row: usize, column: usize, value: Value);
    /// Whether any row has a value in that column or a later one.
    fn has_any_from(&self, _column: usize) -> bool {
        false
    }
    fn append(&mut self) {}
    /// Puts a copy of a row right after it.
    fn duplicate(&mut self, _row: usize) {}
    fn delete(&mut self, _row: usize) {}
    /// Frees the room that appending has left.
    fn shrink(&mut self) {}
}

impl<R: Record> Rows for Vec<R> {
    fn count(&self) -> usize {
        self.len()
    }

    fn get(&self, row: usize, column: usize) -> Value<'_> {
        self[row].by_period().get(column).unwrap_or_else(|| self[row].field(column).get())
    }

    fn set(&mut self, row: usize, column: usize, value: Value) {
        self[row].field_mut(column).set(value);
        self[row].by_period_mut().set(column, value);
    }

    fn has_any_from(&self, first: usize) -> bool {
        (first..R::COLUMNS.len())
            .any(|column| (0..self.len()).any(|row| Rows::get(self, row, column) != Value::Absent))
    }

    fn append(&mut self) {
        self.push(R::default());
    }

    fn duplicate(&mut self, row: usize) {
        self.insert(row + 1, self[row].clone());
    }

    fn delete(&mut self, row: usize) {
        self.remove(row);
    }

    fn shrink(&mut self) {
        self.shrink_to_fit();
    }
}

/// The order always has its one row.
impl Rows for Order {
    fn count(&self) -> usize {
        1
    }

    fn get(&self, _row: usize, column: usize) -> Value<'_> {
        self.field(column).get()
    }

    fn set(&mut self, _row: usize, column: usize, value: Value) {
        self.field_mut(column).set(value);
    }
}
