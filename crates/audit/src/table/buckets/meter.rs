//! The share of a search that is done, though its end is not known beforehand.

use std::sync::{Mutex, PoisonError};

/// Up to this share the meter trusts its estimate. From there it slows down, so
/// that it never reaches 1.
const TRUSTED: f64 = 0.8;

pub(super) struct Meter<'a> {
    progress: &'a (dyn Fn(f64) + Sync),
    /// Work is counted in repetitions, summed over the passes of the pool.
    expected: f64,
    done: Mutex<f64>,
}

impl<'a> Meter<'a> {
    pub fn new(progress: &'a (dyn Fn(f64) + Sync), expected: f64) -> Self {
        Self {
            progress,
            expected,
            done: Mutex::new(0.0),
        }
    }

    pub fn count_pass(&self, repetitions: usize) {
        // Held during the call, so that shares arrive in order.
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += repetitions as f64;
        let share = *done / self.expected;
        (self.progress)(share.min(1.0 - (1.0 - TRUSTED) * TRUSTED / share.max(TRUSTED)));
    }
}
