//! The most that one config may ask for. docs/configs.md lists these limits.

use elect_messages::Error;

use crate::document::Place;

/// Each point is a file of its own, and a row of a summary that is read whole.
pub(crate) const MAX_POINTS: usize = 10_000;

/// For one point, and for a whole config. It is hours of the cheapest trials,
/// so more is likely a typo, and a part's name has room for only eleven digits.
pub(crate) const MAX_TRIALS: u64 = 10_000_000_000;

/// The device engine holds every device in memory, at up to 2 kB each.
pub(crate) const MAX_DEVICES: u128 = 1 << 22;

pub(crate) fn too_many_points(place: Place<'_>) -> Error {
    place.error(format!(
        "a config may have {MAX_POINTS} points; sweep fewer values, or split the file"
    ))
}
