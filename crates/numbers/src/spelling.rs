//! The one form in which a size prints. Stored points are found by these names,
//! so they must never change.

use elect_maths::{exp2, log2};
use num_bigint::BigUint;
use num_traits::One;

use crate::number::EXACT_BITS;

/// Numbers of up to this many bits have at most ten digits, which are easy
/// enough to read.
const ALWAYS_DECIMAL_BITS: u64 = 32;

/// 2^`exponent`, as a tower if its top reads back exactly from three decimal
/// places.
pub(crate) fn spell_power(exponent: f64) -> String {
    let top = (log2(exponent) * 1000.0).round() / 1000.0;
    let is_tower = exp2(top) == exponent && (exponent > EXACT_BITS || exponent.fract() != 0.0);
    if is_tower {
        format!("2^2^{top}")
    } else {
        format!("2^{exponent}")
    }
}

/// The shortest of `123`, `3*2^40`, `25*10^29`, `2^64+1` and `2^64-1`, and the
/// first in that order among equals.
pub(crate) fn spell_whole(whole: &BigUint) -> String {
    let decimal = whole.to_string();
    if whole.bits() <= ALWAYS_DECIMAL_BITS {
        return decimal;
    }
    let significant = decimal.trim_end_matches('0');
    let tens = (decimal.len() - significant.len()) as u64;
    let twos = whole.trailing_zeros().unwrap_or(0);
    let top_bit = whole.bits() - 1;
    let power_below = BigUint::one() << top_bit;
    let mut forms = vec![
        decimal.clone(),
        multiple(&(whole >> twos).to_string(), 2, twos),
        multiple(significant, 10, tens),
        format!("2^{top_bit}+{}", whole - &power_below),
    ];
    // The parser subtracts only from a power that it keeps exactly.
    if top_bit < EXACT_BITS as u64 {
        let power_above = power_below << 1_u32;
        forms.push(format!("2^{}-{}", top_bit + 1, power_above - whole));
    }
    forms.into_iter().min_by_key(String::len).unwrap_or(decimal)
}

fn multiple(factor: &str, base: u32, exponent: u64) -> String {
    if factor == "1" {
        format!("{base}^{exponent}")
    } else {
        format!("{factor}*{base}^{exponent}")
    }
}
