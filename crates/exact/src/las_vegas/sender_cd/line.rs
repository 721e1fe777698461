//! The capacity of a large estimate's instance, at any confidence c.
//!
//! Above 12 bits the calibration takes it from a straight line, and rounds up.
//! It refuses an instance with too many slots, which no schedule asks for. Past
//! the schedule, the algorithm is taken to go on along that line, with a phase
//! II that makes a leader of any IDs.

use elect_algorithms::{Constants, Instance, Instances, Pairs};

/// All estimates from 2 to this power up have the same instance, as long as its
/// capacity is far below them.
pub(super) const LARGE_EXPONENT: u32 = 64;

/// The least even confidence that is extrapolated. §5.2 asks a large estimate
/// only for even ones.
pub(super) const FIRST_EXTRAPOLATED: u32 = 14;

/// The slope is measured between the first pair of these confidences that the
/// constants can reach. The further apart they are, the less rounding matters.
const MEASURED: [[u32; 2]; 2] = [[44, 60], [FIRST_EXTRAPOLATED, 16]];

/// Bounds on capacity/c.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub constants: Constants,
    /// It holds from [`FIRST_EXTRAPOLATED`] up.
    pub least_per_bit: f64,
    /// It holds for every c ≥ 1.
    pub most_per_bit: f64,
}

impl Line {
    /// `None` if the constants cannot reach the confidences that measure it.
    pub fn new(constants: Constants) -> Option<Self> {
        let mut pairs = MEASURED.into_iter();
        pairs.find_map(|pair| Self::through(constants, pair))
    }

    fn through(constants: Constants, [near, far]: [u32; 2]) -> Option<Self> {
        let capacity_at = |c| Some(large_instance(constants, c)?.basic().capacity() as f64);
        let (at_near, at_far) = (capacity_at(near)?, capacity_at(far)?);
        // The capacity is flat up to the confidence at which the line starts.
        if at_near == capacity_at(FIRST_EXTRAPOLATED - 1)? {
            return None;
        }
        let width = f64::from(far - near);
        // Each capacity was rounded up by less than 1.
        let least_slope = (at_far - at_near - 1.0) / width;
        let most_slope = (at_far - at_near + 1.0) / width;
        // Along a line, capacity/c is least at one of the ends.
        let at_first = at_far - 1.0 - most_slope * f64::from(far - FIRST_EXTRAPOLATED);
        let at_ends = (at_first / f64::from(FIRST_EXTRAPOLATED)).min(least_slope);
        Some(Self {
            constants,
            least_per_bit: at_ends.max(0.0),
            most_per_bit: at_near + most_slope,
        })
    }
}

/// The instances for the single estimate 2^`exponent`, if it can be calibrated.
pub(super) fn lone_instance(
    constants: Constants,
    exponent: u128,
    confidence: u32,
) -> Option<Instances> {
    let pairs = Pairs {
        first: exponent,
        last: exponent,
        confidence,
    };
    Instances::new(constants, &[pairs]).ok()
}

/// The instance that all large estimates have at this confidence.
pub(super) fn large_instance(constants: Constants, confidence: u32) -> Option<Instance> {
    let instances = lone_instance(constants, LARGE_EXPONENT.into(), confidence)?;
    Some(instances.groups().first()?.batches.first()?.instance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_capacity_lies_within_the_bounds() {
        for constants in [Constants::LEAN, Constants::PAPER] {
            let lines = MEASURED.map(|pair| Line::through(constants, pair).unwrap());
            for confidence in 1..600 {
                let instance = large_instance(constants, confidence).unwrap();
                let per_bit = instance.basic().capacity() as f64 / f64::from(confidence);
                for line in lines {
                    assert!(per_bit <= line.most_per_bit);
                    assert!(confidence < FIRST_EXTRAPOLATED || line.least_per_bit <= per_bit);
                }
            }
        }
    }
}
