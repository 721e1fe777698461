//! What the tests of the baselines share.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, find};
use elect_exact::{Computed, compute};
use elect_maths::{exp, exp2, ln_1p};

pub type Keys<'a> = &'a [(&'static str, &'a str)];

pub fn point(name: &str, n: &str, keys: Keys) -> (Setup, Size) {
    let n: Size = n.parse().unwrap();
    (find(name).unwrap().setup(&n, keys).unwrap(), n)
}

pub fn computed(name: &str, n: &str, keys: Keys) -> Computed {
    let (setup, n) = point(name, n, keys);
    compute(&setup, &n)
}

#[track_caller]
pub fn mean(name: &str, n: &str, keys: Keys) -> f64 {
    computed(name, n, keys).rounds_expected().unwrap()
}

/// P(T > `rounds`), which must be a step of the tail.
#[track_caller]
pub fn above(computed: &Computed, rounds: u128) -> f64 {
    let mut steps = computed.tail.steps().iter();
    let step = steps.find(|step| step.rounds.get() == rounds);
    exp2(step.unwrap().log2_above)
}

/// The logarithm of the tail's last step.
pub fn depth(computed: &Computed) -> f64 {
    computed.tail.steps().last().unwrap().log2_above
}

#[track_caller]
pub fn assert_near(ours: f64, truth: f64, share: f64) {
    let is_near = (ours - truth).abs() <= share * truth.abs();
    assert!(is_near, "{ours:e} is not {truth:e}");
}

/// The chances of silence and of a lone sender, straight from the binomial.
pub fn silence_and_lone(n: f64, exponent: f64) -> (f64, f64) {
    let p = exp2(-exponent);
    (exp(n * ln_1p(-p)), n * p * exp((n - 1.0) * ln_1p(-p)))
}
