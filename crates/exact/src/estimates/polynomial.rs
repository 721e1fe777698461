//! Polynomials and power series, as lists of coefficients from the constant up.

use super::wide::Wide;

/// A power of a polynomial whose constant is positive, up to `degree`.
pub(super) fn power<const N: usize>(
    base: &[Wide<N>],
    exponent: u64,
    degree: usize,
) -> Vec<Wide<N>> {
    let monic = scaled(base, base[0].reciprocal());
    let slope = scaled(&derivative(&monic), Wide::whole(exponent));
    solve(&monic, slope, base[0].pow(exponent), degree)
}

/// The series y, up to `degree`, with y′/y = `above`/`below` and y(0) =
/// `start`. `below` has the constant 1, and at most one term more than `above`.
pub(super) fn solve<const N: usize>(
    below: &[Wide<N>],
    mut above: Vec<Wide<N>>,
    start: Wide<N>,
    degree: usize,
) -> Vec<Wide<N>> {
    let mut series = Vec::with_capacity(degree + 1);
    series.push(start);
    for n in 1..=degree {
        // n y_n = Σ (above_(a−1) − (n − a) below_a) y_(n−a), and `above` holds
        // the brackets.
        let sum = last_of_product(&above, &series);
        for (bracket, &step) in above.iter_mut().zip(&below[1..]).take(n) {
            *bracket = *bracket - step;
        }
        series.push(sum.over(n as u64));
    }
    series
}

pub(super) fn scaled<const N: usize>(polynomial: &[Wide<N>], factor: Wide<N>) -> Vec<Wide<N>> {
    polynomial.iter().map(|&term| term * factor).collect()
}

pub(super) fn derivative<const N: usize>(polynomial: &[Wide<N>]) -> Vec<Wide<N>> {
    let terms = (1..).zip(&polynomial[1..]);
    terms.map(|(degree, term)| term.times(degree)).collect()
}

pub(super) fn product<const N: usize>(first: &[Wide<N>], second: &[Wide<N>]) -> Vec<Wide<N>> {
    let mut product = Vec::new();
    for degree in 0..first.len() + second.len() - 1 {
        let last = degree.min(second.len() - 1);
        product.push(last_of_product(&first[degree - last..], &second[..=last]));
    }
    product
}

/// Multiplies in place by a `factor` whose constant is 1, keeping the degree.
fn multiply_by_monic<const N: usize>(polynomial: &mut [Wide<N>], factor: &[Wide<N>]) {
    if factor.len() == 1 {
        return;
    }
    for degree in (1..polynomial.len()).rev() {
        let from_lower = last_of_product(&factor[1..], &polynomial[..degree]);
        polynomial[degree] = polynomial[degree] + from_lower;
    }
}

/// The coefficient of their product at the degree of `second`.
pub(super) fn last_of_product<const N: usize>(first: &[Wide<N>], second: &[Wide<N>]) -> Wide<N> {
    Wide::dot(first.iter().zip(second.iter().rev()))
}

/// Entry r is the coefficient of z^(d − r) in `start` · `factor`^r, where d is
/// the degree of `start`. The constant of `factor` is 1.
pub(super) fn diagonal<const N: usize>(
    mut start: Vec<Wide<N>>,
    factor: &[Wide<N>],
) -> Vec<Wide<N>> {
    // Baby steps and giant steps: `start` is multiplied only by every
    // `stride`-th power. This stride makes the two kinds cost the same.
    let degree = start.len() - 1;
    let stride = match factor.len() {
        0..4 => 1,
        terms => (degree / (6 * terms).isqrt()).max(1),
    };
    let mut small_powers = Vec::new();
    let mut giant = vec![Wide::whole(1)];
    for _ in 0..stride {
        small_powers.push(giant.clone());
        giant.resize((giant.len() + factor.len() - 1).min(degree + 1), Wide::ZERO);
        multiply_by_monic(&mut giant, factor);
    }
    let mut entries = vec![start[degree]];
    for r in 1..=degree {
        start.pop();
        if r % stride == 0 {
            multiply_by_monic(&mut start, &giant);
        }
        entries.push(last_of_product(&small_powers[r % stride], &start));
    }
    entries
}
