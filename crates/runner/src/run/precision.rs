//! Optional stopping. It looks at the rows in order and only at fixed counts, so where it stops does
//! not depend on threads or restarts.

use elect_channel::Outcome;

use super::slots;
use crate::store::{Inventory, PartKey};
use crate::summary::Moments;

/// Fewer trials could miss a rare, costly iteration and show a falsely narrow interval.
const FIRST_LOOK: u64 = 256;

/// How many trials to have next: the first look at which the 95% interval of the mean `energy_max`
/// is within `precision` of the mean, or else the first look past the stored rows.
pub(super) fn target(inventory: &Inventory, key: PartKey, precision: f64, most: u64) -> u64 {
    let (mut look, mut moments) = (FIRST_LOOK, Moments::default());
    for slot in slots(0..most) {
        for row in inventory.rows(key, &slot) {
            if row.outcome == Outcome::Censored {
                return most;
            }
            moments.add(row.energy_max as f64);
            if moments.count == look {
                if moments
                    .half_width()
                    .is_some_and(|half| half <= precision * moments.mean)
                {
                    return look;
                }
                look += look / 2;
            }
        }
        if moments.count < slot.end {
            break;
        }
    }
    look.min(most)
}
