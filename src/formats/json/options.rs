//! The optional fields that are objects with a `kind`: a goal's shape, the operator, and uncertain demand.

use super::read::{Object, Reader, TOP, expected, given, one_of};
use super::write::number;
use crate::fuzzy::{Goal, Method, Operator, Shape};
use crate::scenario::{Cell, Place, Plant, Table, UNCERTAINTY_FIELDS, Value};
use serde_json::{Value as Json, json};

pub fn shape(shape: Shape) -> Json {
    match shape {
        Shape::Exponential(s) => json!({"kind": "exponential", "s": number(s)}),
        Shape::Hyperbolic => json!({"kind": "hyperbolic"}),
    }
}

pub fn operator(operator: &Operator) -> Option<Json> {
    let weights: Object =
        Goal::ALL.into_iter().map(|goal| (goal.key().to_owned(), number(operator.weights[goal]))).collect();
    let mut object = json!({"kind": operator.method.key(), "weights": weights});
    if operator.method == Method::Compensatory || operator.gamma != Operator::default().gamma {
        object["gamma"] = number(operator.gamma);
    }
    (*operator != Operator { off: operator.off, ..Operator::default() }).then_some(object)
}

/// Work with mistakes must be stored too, so a field that has been emptied is written as null.
pub fn uncertainty(plant: &Plant) -> Option<Json> {
    let (kind, fields) = UNCERTAINTY_FIELDS[plant.uncertainty_kind()?];
    let values = fields.iter().map(|&(key, column)| {
        (key.to_owned(), plant.get(Cell::at(Table::Order, 0, column)).number().map_or(Json::Null, number))
    });
    Some(Json::Object([("kind".to_owned(), json!(kind))].into_iter().chain(values).collect()))
}

/// An object being read, and how its faults begin.
struct Within<'a> {
    fields: &'a Object,
    place: Place,
    name: &'static str,
}

impl Reader {
    /// The object and the position of its kind among `kinds`. Nothing if it is absent or at fault.
    fn kinded<'a>(
        &mut self,
        field: Option<&'a Json>,
        place: Place,
        name: &'static str,
        kinds: &[&str],
    ) -> Option<(Within<'a>, usize)> {
        let field = given(field)?;
        let kind = kinds.iter().position(|kind| field["kind"] == *kind);
        if kind.is_none() {
            let cause = expected(&one_of(kinds), field.get("kind"));
            self.note(place, format!("{name}, kind: {cause}"));
        }
        Some((Within { fields: field.as_object()?, place, name }, kind?))
    }

    fn number_in(&mut self, within: &Within, key: &str) -> Option<f64> {
        let number = within.fields.get(key).and_then(Json::as_f64);
        if number.is_none() {
            self.note(
                within.place,
                format!("{}, {key}: {}", within.name, expected("a number", within.fields.get(key))),
            );
        }
        number
    }

    pub(super) fn shape(&mut self, goal: Goal, field: Option<&Json>) -> Option<Shape> {
        let (within, kind) =
            self.kinded(field, Place::Curve(goal), "shape", &["exponential", "hyperbolic"])?;
        self.refuse_unknown(within.place, within.fields, ["kind", "s"][..2 - kind].iter().copied());
        Some(if kind == 0 { Shape::Exponential(self.number_in(&within, "s")?) } else { Shape::Hyperbolic })
    }

    pub(super) fn operator(&mut self, field: Option<&Json>) -> Option<Operator> {
        let (within, kind) = self.kinded(field, TOP, "operator", &Method::ALL.map(Method::key))?;
        self.refuse_unknown(TOP, within.fields, ["kind", "weights", "gamma"].into_iter());
        let mut operator = Operator { method: Method::ALL[kind], ..Operator::default() };
        if operator.method == Method::Compensatory || within.fields.contains_key("gamma") {
            operator.gamma = self.number_in(&within, "gamma")?;
        }
        if let Some(weights) = within.fields.get("weights") {
            let within = Within {
                fields: self.object(Place::Operator, Some(weights))?,
                name: "operator, weights",
                ..within
            };
            self.refuse_unknown(Place::Operator, within.fields, Goal::ALL.map(Goal::key).into_iter());
            for goal in Goal::ALL {
                operator.weights[goal] = self.number_in(&within, goal.key())?;
            }
        }
        Some(operator)
    }

    pub(super) fn uncertainty(&mut self, field: Option<&Json>) {
        let Some((within, kind)) =
            self.kinded(field, TOP, "demand_uncertainty", &UNCERTAINTY_FIELDS.map(|kind| kind.0))
        else {
            return;
        };
        let fields = UNCERTAINTY_FIELDS[kind].1;
        self.refuse_unknown(TOP, within.fields, fields.iter().map(|field| field.0).chain(["kind"]));
        for &(key, column) in fields.iter().filter(|field| within.fields.get(field.0) != Some(&Json::Null)) {
            let value = Value::from(self.number_in(&within, key));
            self.plant.set(Cell::at(Table::Order, 0, column), value);
        }
    }
}
