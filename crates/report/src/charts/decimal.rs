//! Sizes that were typed in decimal, and the ticks that they get.

use elect_figures::Tick;
use elect_maths::exp2;

use super::notation::superscripted;

/// A float holds sizes up to about 2^1024, and an axis needs room past them.
const MOST_BITS: f64 = 1000.0;

/// Up to here a size may have been typed digit by digit. A larger one that is
/// not round came from a power.
const TYPED_UP_TO_BITS: f64 = 32.0;

/// A size with at most this many digits before its zeros is round.
const ROUND_DIGITS: usize = 3;

/// More sizes than this are a range, which round ticks serve better.
const MOST_TICKS: usize = 8;

/// This many powers of ten are enough to read the sizes between them by.
const ENOUGH_DECADES: usize = 3;

/// From 10^5 on, zeros are hard to count.
const MOST_PLAIN_DIGITS: usize = 5;

/// Whether the sizes with these `exponents`, which are distinct and ascending,
/// were typed in decimal. The last one of a range is typed, so it decides.
pub(super) fn are_decimal(exponents: &[f64]) -> bool {
    let Some(&last) = exponents.last() else {
        return false;
    };
    let powers_of_two = exponents.iter().filter(|bits| bits.fract() == 0.0).count();
    if last > MOST_BITS || 2 * powers_of_two > exponents.len() {
        return false;
    }
    let size = exp2(last);
    let is_beside_a_power = (size - exp2(last.round())).abs() < 1.5;
    !is_beside_a_power && (last <= TYPED_UP_TO_BITS || scientific(size).0.len() <= ROUND_DIGITS)
}

/// Ticks at the sizes with these `exponents`, if they are few.
pub(super) fn ticks(exponents: &[f64]) -> Vec<Tick> {
    if exponents.len() > MOST_TICKS {
        return Vec::new();
    }
    let mut sizes: Vec<f64> = exponents.iter().map(|&bits| exp2(bits)).collect();
    let mut decades = sizes.clone();
    decades.retain(|&size| scientific(size).0 == "1");
    if decades.len() >= ENOUGH_DECADES {
        sizes = decades;
    }
    let is_long = |&size: &f64| scientific(size).1 >= MOST_PLAIN_DIGITS as i32;
    let has_powers = sizes.iter().any(is_long);
    let mut ticks = Vec::new();
    for value in sizes {
        let (digits, power) = scientific(value);
        let label = if is_long(&value) || (has_powers && digits == "1" && power > 1) {
            superscripted(&times_ten(value))
        } else {
            format!("{value:.0}")
        };
        ticks.push(Tick { value, label });
    }
    ticks
}

/// As in 1.5×10^34.
pub(super) fn times_ten(value: f64) -> String {
    let (digits, power) = scientific(value);
    match digits.split_at(1) {
        ("1", "") => format!("10^{power}"),
        (first, "") => format!("{first}×10^{power}"),
        (first, rest) => format!("{first}.{rest}×10^{power}"),
    }
}

/// The digits of a positive `value` without their last zeros, and its power of
/// ten. A size that went through its logarithm is still right in ten digits.
fn scientific(value: f64) -> (String, i32) {
    let text = format!("{value:.9e}").replace('.', "");
    let (digits, power) = text.split_once('e').unwrap_or((&text, "0"));
    let digits = digits.trim_end_matches('0');
    (digits.into(), power.parse().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use elect_maths::log2;

    use super::{are_decimal, ticks};

    fn exponents(sizes: &[f64]) -> Vec<f64> {
        sizes.iter().copied().map(log2).collect()
    }

    #[test]
    fn sizes_keep_the_base_that_they_were_typed_in() {
        for (sizes, is_decimal) in [
            (&[10.0, 100.0, 1000.0][..], true),
            (&[2.0, 37.0, 10009.0], true),
            (&[1e3, 1e100], true),
            (&[16.0, 256.0, 4096.0], false),
            (&[16.0, 256.0, 4096.0, 1e4], false),
            (&[10.0, 100.0, 1023.0], false),
            (&[23.0, 1.234_567e30], false),
        ] {
            assert_eq!(are_decimal(&exponents(sizes)), is_decimal, "{sizes:?}");
        }
        assert!(!are_decimal(&[10.5, 5000.5]));
    }

    #[test]
    fn a_few_sizes_are_their_own_ticks() {
        for (sizes, labels) in [
            (&[10.0, 30.0, 100.0, 500.0, 1000.0][..], "10 100 1000"),
            (&[12.0, 75.0, 640.0], "12 75 640"),
            (&[100.0, 2500.0, 2.5e6], "10^{2} 2500 2.5×10^{6}"),
        ] {
            let ticks = ticks(&exponents(sizes));
            let written: Vec<&str> = ticks.iter().map(|tick| tick.label.as_str()).collect();
            assert_eq!(written.join(" "), labels);
        }
    }
}
