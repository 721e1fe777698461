//! The macros that turn the list of trial columns into code.
//!
//! A run writes millions of rows a second, so a row is a plain struct. These
//! write that struct, and all that must go through its fields one by one.

/// Declares `Row`, and the module `names`. Each entry is
/// `name: Type = value;`, under a doc comment that gives its meaning.
///
/// `, if absent VALUE` before the `;` gives the value of rows that were stored
/// before there was such a column.
macro_rules! trial_columns {
    (
        from $source:ident { $($known:ident),* };
        $(
            $(#[doc = $meaning:literal])+
            $name:ident: $type:ty = $value:expr $(, if absent $absent:expr)?;
        )*
    ) => {
        /// A trial as it is stored.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[allow(rustdoc::broken_intra_doc_links, reason = "the links are the manual's")]
        pub struct Row {
            $( $(#[doc = $meaning])+ pub $name: $type, )*
        }

        /// The name of each column, so that a mistyped one does not compile.
        #[expect(non_upper_case_globals, reason = "each is named as its column is")]
        pub mod names {
            $( $(#[doc = $meaning])+ pub const $name: &str = stringify!($name); )*
        }

        /// The meaning of each column, by name.
        #[cfg(test)]
        pub(crate) const MEANINGS: &[(&str, &str)] = &[$( (names::$name, concat!($($meaning),+)) ),*];

        impl Row {
            /// `None` if a count does not fit its column.
            #[inline]
            pub fn new($source { $($known),* }: $source<'_>) -> Option<Self> {
                Some(Self { $( $name: $value, )* })
            }

            /// The names of the columns, in order.
            pub const NAMES: &[&str] = &[$( names::$name ),*];

            /// `rows` as columns, by name and in order.
            pub fn to_columns(rows: &[Self]) -> Vec<(&'static str, $crate::Content)> {
                // Whether each varies. The rows outgrow the cache, so one pass
                // finds that for all columns.
                $( let mut $name = false; )*
                for row in rows {
                    $( $name |= row.$name != rows[0].$name; )*
                }
                vec![$(
                    (names::$name, field::content(rows.iter().map(|row| row.$name), $name))
                ),*]
            }

            /// `height` rows, from the values of each column by name. `None` if
            /// a value is missing that every row must have.
            pub fn from_columns<'a>(
                height: usize,
                column: impl Fn(&str) -> $crate::Values<'a>,
            ) -> Option<Vec<Self>> {
                $( let $name = column(names::$name); )*
                let mut rows = Vec::with_capacity(height);
                for row in 0..height {
                    rows.push(Self {
                        $( $name: field::read(&$name, row)$(.or(Some($absent)))??, )*
                    });
                }
                Some(rows)
            }
        }
    };
}

/// A `Metric` for each of the named fields of `Row`.
macro_rules! metrics {
    ($($name:ident),* $(,)?) => {
        &[$( Metric { name: names::$name, value: |row| field::number(row.$name) } ),*]
    };
}

pub(super) use {metrics, trial_columns};
