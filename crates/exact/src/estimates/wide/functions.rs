//! Powers, the reciprocal and the exponential of a wide float.

use super::{Wide, scaled};

impl<const N: usize> Wide<N> {
    pub fn pow(self, mut exponent: u64) -> Self {
        let (mut power, mut factor) = (Self::whole(1), self);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power * factor;
            }
            exponent >>= 1;
            factor = factor * factor;
        }
        power
    }

    /// 1 over this positive number, by Newton's method.
    pub fn reciprocal(self) -> Self {
        let one = Self::whole(1);
        let mut guess = Self::real(1.0 / self.limbs[N - 1].max(1) as f64);
        guess.exponent += 64 - self.exponent;
        // Each step doubles the 50 bits that a float gives.
        for _ in 0..N.ilog2() + 2 {
            guess = guess + guess * (one - self * guess);
        }
        // With r = 1 − self · guess, the truth is guess / (1 − r).
        guess.error = 0.0;
        let residue = one - self * guess;
        let share = residue.to_f64().abs() + residue.radius();
        guess.error = if share < 0.25 {
            scaled(2.0 * share, Self::BITS)
        } else {
            f64::INFINITY
        };
        guess
    }

    /// e to this power: Taylor's series of a small part of it, then squarings.
    pub fn exp(mut self) -> Self {
        // It balances the terms against the squarings.
        const SMALL_BITS: i64 = 16;
        let halvings = (self.exponent + SMALL_BITS).max(0);
        self.exponent -= halvings;
        let mut power = Self::whole(1);
        for order in (1..=Self::BITS / SMALL_BITS).rev() {
            power = Self::whole(1) + (power * self).over(order as u64);
        }
        // The terms left out are less than the last place.
        power.error += 1.0;
        for _ in 0..halvings {
            power = power * power;
        }
        power
    }
}
