//! The statistical checks reject what they should.

use std::iter::repeat_n;

use crate::support::{assert_frequency, assert_mean};

#[test]
#[should_panic(expected = "too rough")]
fn one_wild_value_does_not_hide_a_wrong_mean() {
    assert_mean(repeat_n(7.0, 10_000).chain([1e19]), 3.0, "wild");
}

#[test]
#[should_panic(expected = "NaN")]
fn no_values_have_no_mean() {
    assert_mean([].into_iter(), 3.0, "empty");
}

#[test]
#[should_panic(expected = "no trials")]
fn no_trials_have_no_frequency() {
    assert_frequency(0, 0, 0.5, "empty");
}

#[test]
#[should_panic(expected = "were expected")]
fn a_frequency_off_by_a_tenth_is_caught() {
    assert_frequency(5500, 10_000, 0.5, "biased");
}
