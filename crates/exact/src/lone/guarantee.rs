//! A chance of a lone transmission that one pass of a ladder has at every n.
//!
//! The range of log n is cut into cells. Within one, the logarithm of a round's
//! chance is at least its chord, and the round's hazard is convex and rising in
//! that logarithm. So the hazards sum to at least a straight line.

use elect_algorithms::baselines::{Ladder, Promise};
use elect_maths::{exp, exp_m1, ln_1p};

use super::{LIVE_LOG2_SENDERS, ROUNDING, Toss, live};

/// The line then falls short of a chance near 1/4 by under a part in 2000.
const CELLS_AN_OCTAVE: f64 = 32.0;

pub(super) fn least_chance(promise: Promise, ladder: Ladder) -> f64 {
    let exponents = (0..ladder.rounds).map(|round| ladder.exponent_of(round));
    let tosses: Vec<Toss> = exponents.map(Toss::new).collect();
    let cells = (promise.octaves() * CELLS_AN_OCTAVE).ceil().max(1.0);
    let edge = |cell: u32| promise.log2_least + promise.octaves() * f64::from(cell) / cells;
    let mut hazard = f64::INFINITY;
    for cell in 0..cells as u32 {
        hazard = hazard.min(least_hazard(&tosses, edge(cell), edge(cell + 1)));
    }
    (-exp_m1(-hazard)).next_down().max(0.0)
}

/// A low bound on −ln P(no lone transmission), for log n from `start` to `end`.
/// Leaving rounds out only lowers it.
fn least_hazard(tosses: &[Toss], start: f64, end: f64) -> f64 {
    let exponents = end - LIVE_LOG2_SENDERS.end..start - LIVE_LOG2_SENDERS.start;
    let (mut at_middle, mut rise) = (0.0, 0.0);
    for toss in live(tosses, |toss| toss.exponent, exponents) {
        let (at_start, at_end) = (toss.ln_lone(start), toss.ln_lone(end));
        let lone = exp(at_start.midpoint(at_end));
        at_middle -= ln_1p(-lone);
        rise += (at_end - at_start) * lone / (1.0 - lone);
    }
    at_middle * (1.0 - ROUNDING) - rise.abs() / 2.0
}
