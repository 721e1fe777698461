//! Whole numbers of N limbs of 64 bits, least significant first.

/// The most limbs. With more, the error of a wide float would not fit an `f64`.
pub const MOST_LIMBS: usize = 15;

pub(super) fn joined(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// For at most 64 · N `bits`.
#[inline(always)]
pub(super) fn shifted_down<const N: usize>(limbs: &[u64; N], bits: usize) -> [u64; N] {
    let padded = [*limbs, [0; N], [0; N]];
    let kept = &padded.as_flattened()[bits / 64..][..=N];
    std::array::from_fn(|i| (joined(kept[i + 1], kept[i]) >> (bits % 64)) as u64)
}

/// Adds in place, and tells whether that overflowed.
#[inline(always)]
pub(super) fn add<const N: usize>(sum: &mut [u64; N], other: &[u64; N]) -> bool {
    let mut carry = false;
    for (limb, &part) in sum.iter_mut().zip(other) {
        (*limb, carry) = limb.carrying_add(part, carry);
    }
    carry
}

/// Leaves the size of the difference, and tells whether it is negative.
#[inline(always)]
pub(super) fn subtract<const N: usize>(difference: &mut [u64; N], other: &[u64; N]) -> bool {
    let mut is_negative = false;
    for (limb, &part) in difference.iter_mut().zip(other) {
        (*limb, is_negative) = limb.borrowing_sub(part, is_negative);
    }
    if is_negative {
        let mut carry = true;
        for limb in difference {
            (*limb, carry) = (!*limb).carrying_add(0, carry);
        }
    }
    is_negative
}

/// The upper half of a product, too low by less than N + 1. Only the lowest
/// `used` limbs of `first` may be other than 0.
#[inline(always)]
pub(super) fn upper_product<const N: usize>(
    first: &[u64; N],
    second: &[u64; N],
    used: usize,
) -> [u64; N] {
    // It keeps one more limb below, for the carries.
    let mut upper = [0_u64; MOST_LIMBS + 1];
    for (i, limb) in first.iter().enumerate() {
        if i == used {
            break;
        }
        let mut carry = 0;
        for (total, &factor) in upper.iter_mut().zip(&second[N - 1 - i..]) {
            (*total, carry) = limb.carrying_mul_add(factor, *total, carry);
        }
        upper[i + 1] = carry;
    }
    std::array::from_fn(|i| upper[i + 1])
}
