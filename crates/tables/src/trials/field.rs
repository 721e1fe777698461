//! How each type of field in a row becomes a column, and is read back.

use std::borrow::Cow;

use elect_channel::Outcome;
use num_traits::ToPrimitive;

use crate::column::{Content, Values};

/// A type that a column can hold.
pub(super) trait Storable: Copy + PartialEq {
    fn to_values(values: impl Iterator<Item = Option<Self>>) -> Values<'static>;

    /// `None` if that row is null, or holds no such value.
    fn get(values: &Values<'_>, row: usize) -> Option<Self>;
}

/// The type of a field: a [`Storable`], or an `Option` of one if it may be
/// null.
pub(super) trait Field: Copy + PartialEq {
    type Value: Storable;

    fn to_option(self) -> Option<Self::Value>;

    /// `None` if the value is null, and may not be.
    fn from_option(value: Option<Self::Value>) -> Option<Self>;
}

/// The column that one field of some rows makes.
pub(super) fn content<F: Field>(fields: impl Iterator<Item = F>, varies: bool) -> Content {
    let values = fields.map(F::to_option);
    if varies {
        Content::Varied(F::Value::to_values(values))
    } else {
        Content::Same(F::Value::to_values(values.take(1)).cell(0))
    }
}

/// One row's field. `None` if it is missing, and may not be.
#[inline]
pub(super) fn read<F: Field>(values: &Values<'_>, row: usize) -> Option<F> {
    F::from_option(F::Value::get(values, row))
}

/// A numeric field as a float.
#[inline]
pub(super) fn number<F: Field<Value: ToPrimitive>>(field: F) -> Option<f64> {
    field.to_option()?.to_f64()
}

impl<T: Storable> Field for T {
    type Value = T;

    fn to_option(self) -> Option<T> {
        Some(self)
    }

    fn from_option(value: Option<T>) -> Option<T> {
        value
    }
}

impl<T: Storable> Field for Option<T> {
    type Value = T;

    fn to_option(self) -> Self {
        self
    }

    fn from_option(value: Self) -> Option<Self> {
        Some(value)
    }
}

/// For the types that a variant of [`Values`] holds as they are.
macro_rules! storable_as {
    ($type:ty, $variant:ident) => {
        impl Storable for $type {
            fn to_values(values: impl Iterator<Item = Option<Self>>) -> Values<'static> {
                Values::$variant(values.collect())
            }

            #[inline]
            fn get(values: &Values<'_>, row: usize) -> Option<Self> {
                match values {
                    Values::$variant(values) => *values.get(row)?,
                    _ => None,
                }
            }
        }
    };
}

storable_as!(i64, Int);
storable_as!(f64, Real);
storable_as!(bool, Flag);

impl Storable for u32 {
    fn to_values(values: impl Iterator<Item = Option<Self>>) -> Values<'static> {
        i64::to_values(values.map(|value| value.map(i64::from)))
    }

    #[inline]
    fn get(values: &Values<'_>, row: usize) -> Option<Self> {
        i64::get(values, row)?.try_into().ok()
    }
}

impl Storable for Outcome {
    fn to_values(values: impl Iterator<Item = Option<Self>>) -> Values<'static> {
        Values::Text(
            values
                .map(|outcome| Some(Cow::from(outcome?.name())))
                .collect(),
        )
    }

    #[inline]
    fn get(values: &Values<'_>, row: usize) -> Option<Self> {
        let Values::Text(words) = values else {
            return None;
        };
        let word = words.get(row)?.as_deref()?;
        [Self::Elected, Self::Failed, Self::Censored]
            .into_iter()
            .find(|outcome| outcome.name() == word)
    }
}
