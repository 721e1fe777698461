//! What the rules that make statistical tests share.

/// The chance that a true claim is contradicted, over all its tests. It is
/// small since every run of the experiments makes several such claims.
pub(super) const FALSE_ALARM_RATE: f64 = 1e-4;

/// The usual least sample for a t-test. If this many trials all have one value,
/// other values have a chance below 10%, with 95% confidence.
pub(super) const LEAST_TRIALS: u64 = 30;
