//! The keys within `constants`, such as `listens`.
//!
//! As a rule `constants` is one parameter, and `lean` or `paper` says it all.
//! Where a user sweeps sets of their own, its keys are parameters in its place.
//! So are those of a swept [`radio`].

use elect_tables::numbers::CONSTANT_NAMES;
use elect_tables::point::{CONSTANTS, RADIO};

use super::labels::distinct_settings;
use super::observation::Observation;
use super::radio;

/// Whether the keys within each of these are parameters in its place.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Apart {
    pub constants: bool,
    pub radio: bool,
}

/// `points`, with the keys within `constants` or `radio` as parameters if they
/// are swept. Either stays whole if it is among the columns `named` by the user.
pub fn with_swept_constants(points: &[Observation], named: &[String]) -> Vec<Observation> {
    let all: Vec<&Observation> = points.iter().collect();
    let is_named = |key: &str| named.iter().any(|name| name == key);
    let apart = Apart {
        constants: are_swept(&all) && !is_named(CONSTANTS),
        radio: radio::are_swept(&all) && !is_named(RADIO),
    };
    let mut points = points.to_vec();
    for point in &mut points {
        point.apart = apart;
    }
    points
}

/// The parameters of the points of one algorithm, for series that vary `along`
/// some columns. If one is a key within `constants` or `radio`, the others
/// there stay fixed.
pub(super) fn parameters_along<'a>(own: &[&'a Observation], along: &[String]) -> Vec<&'a str> {
    let is_along_a_constant = along.iter().any(|key| own[0].is_within_constants(key));
    let is_along_the_radio = along
        .iter()
        .any(|key| own[0].words_within_radio(key).is_some());
    let mut apart = own[0].apart;
    apart.constants |= is_along_a_constant && are_swept(own);
    apart.radio |= is_along_the_radio && own.iter().any(|point| point.has_radio());
    own[0].parameters_with(apart).collect()
}

/// Whether `points` have several sets of constants, and not only named ones.
fn are_swept(points: &[&Observation]) -> bool {
    let can_be_apart = |point: &&Observation| {
        let mut names = CONSTANT_NAMES.iter();
        names.all(|name| point.is_within_constants(name))
    };
    points.iter().any(|point| point.has_own_constants())
        && distinct_settings(points, CONSTANTS) > 1
        && points.first().is_some_and(can_be_apart)
}

impl Observation {
    /// Whether it has constants other than `lean` and `paper`.
    pub(super) fn has_own_constants(&self) -> bool {
        !matches!(self.text(CONSTANTS), "" | "lean" | "paper")
    }

    /// Whether `column` holds a key within `constants`. A user's own key may
    /// have taken its name.
    pub fn is_within_constants(&self, column: &str) -> bool {
        CONSTANT_NAMES.contains(&column)
            && !self
                .parameters_with(Apart::default())
                .any(|key| key == column)
    }
}
