//! The keys within `constants`, such as `listens`.
//!
//! As a rule `constants` is one parameter, and `lean` or `paper` says it all.
//! Where a user sweeps sets of their own, its keys are parameters in its place.

use elect_tables::numbers::CONSTANT_NAMES;
use elect_tables::point::CONSTANTS;

use super::labels::distinct_settings;
use super::observation::Observation;

/// `points`, with the keys within `constants` as parameters if they are swept.
/// They stay one parameter if that is among the columns `named` by the user.
pub fn with_swept_constants(points: &[Observation], named: &[String]) -> Vec<Observation> {
    let all: Vec<&Observation> = points.iter().collect();
    let apart = are_swept(&all) && !named.iter().any(|name| name == CONSTANTS);
    let mut points = points.to_vec();
    for point in &mut points {
        point.has_constants_apart = apart;
    }
    points
}

/// The parameters of the points of one algorithm, for series that vary `along`
/// some columns. If one is a key within `constants`, the others stay fixed.
pub(super) fn parameters_along<'a>(own: &[&'a Observation], along: &[String]) -> Vec<&'a str> {
    let is_along_a_constant = along.iter().any(|key| own[0].is_within_constants(key));
    let apart = own[0].has_constants_apart || (is_along_a_constant && are_swept(own));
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
        CONSTANT_NAMES.contains(&column) && !self.parameters_with(false).any(|key| key == column)
    }
}
