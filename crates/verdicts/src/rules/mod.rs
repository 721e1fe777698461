//! The rules, one module for each kind of claim.
//!
//! | module | key of a check | the claim |
//! |---|---|---|
//! | [`law`] | `law` | metric = a + b·law |
//! | [`order`] | `within` | metric = O(formula) |
//! | [`bound`] | `at_most`, `at_least` | a bound at every point |
//! | [`agreement`] | `same_across` | some points have one distribution |
//!
//! No rule uses another. Each has a `judge` that ends in a
//! [`Finding`](crate::Finding). It must be inconclusive wherever it could not
//! have contradicted the claim: on no points, on nulls, on too few trials.
//!
//! A new rule is a new module here, a key in `elect-report`'s
//! `experiment/check.rs`, and a row in docs/claims.md.

pub mod agreement;
pub mod bound;
pub mod law;
pub mod order;
