//! One witness, where a device has a coin for each slot.
//!
//! The slots are then independent. A device that is the only listener to hear
//! in several slots is still one witness.

use super::Successes;
use crate::baselines::bounds::{UNDERFLOW, within};
use crate::baselines::chances::Devices;
use crate::interval::Interval;

/// The slots that are followed, from the first that is not jammed. They end
/// over 40 past log n.
const LIVE_SLOTS: u64 = 53;
/// A witness in a later slot needs two devices awake in it, which has a chance
/// below Σ λ²/2 < 2^-80.
const LATER_WITNESS: f64 = 1e-24;

pub(super) fn successes(devices: Devices) -> Successes {
    // Half of those who are awake send, so this slot still has jammed senders.
    let first = devices.first_live().saturating_sub(2);
    let half = Interval::exactly(0.5);
    let one_device = within(devices.inverse, devices.inverse * f64::EPSILON);
    let mut one_witness = Interval::whole(first.into()) * UNDERFLOW;
    let mut no_witness = one_witness.complement();
    let mut chances = vec![one_witness];
    for slot in first + 1..=first + LIVE_SLOTS + 2 {
        let awake = devices.chances(slot as f64);
        let senders = devices.chances(slot as f64 + 1.0);
        // No lone sender, or one with nobody else awake.
        let unheard = senders.lone.complement() + awake.lone * half;
        let heard_by_one = awake.pair * half;
        one_witness =
            one_witness * (unheard + heard_by_one * one_device) + no_witness * heard_by_one;
        no_witness = no_witness * unheard;
        chances.push(one_witness);
    }
    chances.push(Interval::outward(
        one_witness.low - LATER_WITNESS,
        one_witness.high + LATER_WITNESS,
    ));
    Successes { first, chances }
}
