//! What is computed of one point.

use elect_channel::Round;

use crate::interval::Interval;
use crate::lone::LoneBounds;
use crate::tail::Tail;
use crate::worst_repetitions::Bracket;

/// A value is given only if both its bounds are within this share of it.
pub const TOLERANCE: f64 = 1e-6;

/// What is known of one algorithm at one n. `None` is "not computed".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Computed {
    /// The expected time. Both ends are infinite if it is, and only the high
    /// end if it is not known to be finite.
    pub mean: Option<Interval>,
    /// The chance of electing nobody, or of never halting.
    pub failure: Option<Interval>,
    /// P(T > t).
    pub tail: Tail,
    /// The repetitions that the worst set of IDs needs on a random table.
    pub worst_repetitions: Bracket,
    /// What any schedule can do under the promise of `decay-ladder`.
    pub lone: Option<LoneBounds>,
}

impl Computed {
    /// A subroutine that always takes `rounds`. Its time has no tail.
    pub(crate) fn fixed_length(rounds: Round, failure: Interval) -> Self {
        Self {
            mean: Some(Interval::of_rounds(rounds)),
            failure: Some(failure),
            ..Self::default()
        }
    }

    /// The expected time, if it is known to within [`TOLERANCE`].
    pub fn rounds_expected(&self) -> Option<f64> {
        self.mean?.value_within(TOLERANCE)
    }

    /// The chance of failing, if it is known to within [`TOLERANCE`].
    pub fn failure_probability(&self) -> Option<f64> {
        self.failure?.value_within(TOLERANCE)
    }
}
