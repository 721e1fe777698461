//! Gamma draws, by Marsaglia and Tsang's method of cubing a normal draw.

use rand::distr::Open01;
use rand::{Rng, RngExt};

use super::{exponential, normal};
use crate::ln;

/// 1 − SQUEEZE·x⁴ lies below the chance of accepting the normal draw x, so most
/// draws are accepted without a logarithm.
const SQUEEZE: f64 = 0.0331;

/// A draw from the gamma distribution with scale 1: for a whole `shape`, the
/// sum of that many exponential draws.
///
/// # Panics
///
/// If `shape` is below 1.
pub fn gamma(coins: &mut impl Rng, shape: f64) -> f64 {
    assert!(shape >= 1.0, "the shape {shape} is below 1");
    if shape == 1.0 {
        return exponential(coins);
    }
    let centre = shape - 1.0 / 3.0;
    let spread = 1.0 / (9.0 * centre).sqrt();
    loop {
        let x = normal(coins);
        let root = 1.0 + spread * x;
        if root <= 0.0 {
            continue;
        }
        let (cube, x2) = (root * root * root, x * x);
        let uniform: f64 = coins.sample(Open01);
        if uniform < 1.0 - SQUEEZE * x2 * x2
            || ln(uniform) < 0.5 * x2 + centre * (1.0 - cube + ln(cube))
        {
            return centre * cube;
        }
    }
}
