//! The number of devices, in the forms that the arithmetic needs.

use std::f64::consts::LN_2;

use elect_algorithms::Size;

/// More devices than this are counted as this many, each likelier to join in
/// proportion. That keeps the count within a float. It changes a binomial draw
/// by less than the chance of joining, which for a crowd of 2^26 is 2^-74.
const MAX_COUNTED: f64 = (1_u128 << 100) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Headcount {
    /// n, or infinity if it is too large for a float.
    pub n: f64,
    /// n, up to [`MAX_COUNTED`]: the number of trials in a binomial draw.
    pub counted: f64,
    pub ln_n: f64,
}

impl Headcount {
    pub fn new(n: &Size) -> Self {
        Self {
            n: n.to_f64(),
            counted: n.to_f64().min(MAX_COUNTED),
            ln_n: n.log2() * LN_2,
        }
    }
}
