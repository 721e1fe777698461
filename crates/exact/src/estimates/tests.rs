//! Checks against independent truth.
