//! Round numbers. Schedules grow doubly exponentially, so these have 128 bits
//! and never wrap.

use std::fmt;
use std::ops::{Add, AddAssign, Mul};

/// A round, counted from 0, or a number of rounds.
///
/// Arithmetic sticks at [`Round::HORIZON`] and never wraps. No round at the
/// horizon is ever played: a trial that gets there is censored.
///
/// ```
/// use elect_channel::Round;
/// assert_eq!(Round::new(1 << 100) * (1 << 100) + 1, Round::HORIZON);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Round(u128);

impl Round {
    /// The first round, or no time.
    pub const ZERO: Self = Self(0);
    /// 2^128 − 1, which stands for every round from there on.
    pub const HORIZON: Self = Self(u128::MAX);

    /// The round with this number.
    #[inline]
    pub const fn new(number: u128) -> Self {
        Self(number)
    }

    /// The round's number.
    #[inline]
    pub const fn get(self) -> u128 {
        self.0
    }
}

impl Add for Round {
    type Output = Self;
    #[inline]
    fn add(self, rounds: Self) -> Self {
        self + rounds.0
    }
}

impl Add<u128> for Round {
    type Output = Self;
    #[inline]
    fn add(self, rounds: u128) -> Self {
        Self(self.0.saturating_add(rounds))
    }
}

impl<T> AddAssign<T> for Round
where
    Self: Add<T, Output = Self>,
{
    #[inline]
    fn add_assign(&mut self, rounds: T) {
        *self = *self + rounds;
    }
}

impl Mul<u128> for Round {
    type Output = Self;
    #[inline]
    fn mul(self, times: u128) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl fmt::Display for Round {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
