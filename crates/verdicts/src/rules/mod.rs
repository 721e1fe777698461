//! The rules, one module for each kind of claim.
//!
//! | module | key of a check | the claim |
//! |---|---|---|
//! | [`law`] | `law` | metric = a + b·law |
//! | [`order`] | `within` | metric = O(formula) |
//! | [`bound`] | `at_most`, `at_least` | a bound at every point |
//! | [`finiteness`] | either, with `"infinity"` | a mean is finite, or infinite |
//! | [`coverage`] | `between` | a bracket holds at a share of the points |
//! | [`lead`] | `below` | one series is less than another |
//! | [`agreement`] | `same_across` | some points have one distribution |
//! | [`computation`] | `agrees_with` | the trials fit what was computed |
//!
//! No rule uses another. Each has a `judge` that ends in a
//! [`Finding`](crate::Finding). It must be inconclusive wherever it could not
//! have contradicted the claim: on no points, on nulls, on too few trials.
//!
//! A new rule is a new module here, a key in `elect-report`'s
//! `experiment/rule.rs`, and a row in docs/experiments.md.

pub mod agreement;
pub mod bound;
pub mod computation;
pub mod coverage;
pub mod finiteness;
pub mod law;
pub mod lead;
pub mod order;
mod significance;
