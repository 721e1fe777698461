//! S_j, the expected number of j-sets of slots that are all assigned.
//!
//! docs/calibration.md derives the formula. A polynomial is a list of
//! coefficients, and z marks a slot of the set that a device listens on.

use super::phase::{Crowd, Phase};
use super::wide::Wide;

/// S_j for one crowd, in about 3 · j · listens products.
pub(super) fn moment<const N: usize>(phase: Phase, crowd: Crowd, j: usize) -> Wide<N> {
    let one = Wide::whole(1);
    let mut other = other_device::<N>(phase, j);
    let (choices, others) = match crowd {
        Crowd::Poisson(mean) => {
            let mean = Wide::real(mean);
            let all_clear = (mean * (other[0] - one)).exp();
            let slope = scaled(&derivative(&other), mean);
            (mean.pow(j as u64), solve(&[one], slope, all_clear, j))
        }
        Crowd::Binomial { devices, joining } => {
            if joining == 1.0 && other[0].is_zero() {
                // The recurrence would divide by 0.
                return Row::new(phase, j).moment(devices, falling(devices, j));
            }
            let joining = Wide::real(joining);
            other = scaled(&other, joining);
            other[0] = other[0] + (one - joining);
            let choices = falling(devices, j) * joining.pow(j as u64);
            (choices, power(&other, devices - j as u64, j))
        }
    };
    let mut covered = Wide::ZERO;
    for (&by_callers, &by_others) in callers(phase, j).iter().zip(others.iter().rev()) {
        covered = covered + by_callers * by_others;
    }
    covered * choices * distinct_slots(phase, j)
}

/// All of S_j that does not depend on the size of a fixed crowd. It costs j/6
/// times as much as [`moment`], and each size then costs j additions.
pub(super) struct Row<const N: usize> {
    j: u64,
    /// The chance that a device neither calls nor listens in the set.
    clear: Wide<N>,
    /// Entry r is the weight of r listeners besides the callers, over `clear`^r
    /// unless that is 0.
    weights: Vec<Wide<N>>,
}

impl<const N: usize> Row<N> {
    pub fn new(phase: Phase, j: usize) -> Self {
        let other = other_device::<N>(phase, j);
        let clear = other[0];
        let mut covered = callers(phase, j);
        let mut factor = distinct_slots(phase, j);
        let mut weights = vec![covered[j] * factor];
        if let Some(&one_slot) = other.get(1) {
            let listener = scaled(&other[1..], one_slot.reciprocal());
            let mut step = one_slot;
            if !clear.is_zero() {
                step = step * clear.reciprocal();
            }
            for r in 1..=j {
                covered.pop();
                multiply_by_monic(&mut covered, &listener);
                factor = (factor * step).over(r as u64);
                weights.push(covered[j - r] * factor);
            }
        }
        let j = j as u64;
        Self { j, clear, weights }
    }

    /// S_j for exactly `devices`, who have `choices` of j callers in order.
    pub fn moment(&self, devices: u64, choices: Wide<N>) -> Wide<N> {
        let others = devices - self.j;
        if self.clear.is_zero() {
            // Every other device is a listener.
            return match self.weights.get(others as usize) {
                Some(&weight) => weight * choices * falling(others, others as usize),
                None => Wide::ZERO,
            };
        }
        let mut sum = Wide::ZERO;
        for r in (0..=others.min(self.j)).rev() {
            sum = sum.times(others - r) + self.weights[r as usize];
        }
        sum * choices * self.clear.pow(others)
    }
}

/// Entry a is the chance that a device listens on a given a slots of the set
/// and on no other of it, over a!, if it has `free` slots outside the set.
fn listening<const N: usize>(phase: Phase, free: u64, j: usize) -> Vec<Wide<N>> {
    let listens = phase.listens() as usize;
    let mut ways = vec![Wide::ZERO; listens.min(j) + 1];
    ways[0] = Wide::whole(1).over(phase.slots() - 1).pow(listens as u64);
    for listen in 1..=listens {
        for a in (1..=listen.min(j)).rev() {
            ways[a] = ways[a].times(free + a as u64) + ways[a - 1];
        }
        ways[0] = ways[0].times(free);
    }
    ways
}

/// The polynomial of a device that must call outside the set.
fn other_device<const N: usize>(phase: Phase, j: usize) -> Vec<Wide<N>> {
    let outside = phase.slots() - j as u64;
    if outside == 0 {
        return vec![Wide::ZERO];
    }
    let calls_outside = Wide::whole(outside).over(phase.slots());
    scaled(&listening(phase, outside - 1, j), calls_outside)
}

/// The polynomial of the j callers, h^j · exp(−z h′/h), up to degree j.
fn callers<const N: usize>(phase: Phase, j: usize) -> Vec<Wide<N>> {
    let outside = phase.slots() - j as u64;
    let h = listening::<N>(phase, outside, j);
    if outside == 0 {
        // Each listens on just one slot, so they form a derangement.
        let mut deranged = Wide::whole(1);
        for i in (1..=j as u64).rev() {
            deranged = Wide::whole(1) - deranged.over(i);
        }
        let mut polynomial = vec![Wide::ZERO; j];
        polynomial.push(h[1].pow(j as u64) * deranged);
        return polynomial;
    }
    // Its logarithmic derivative is (h · (j h′ − (z h′)′) + z h′²) / h².
    let start = h[0].pow(j as u64);
    let h = scaled(&h, h[0].reciprocal());
    let slope = derivative(&h);
    let mut bracket = slope.clone();
    for (degree, coefficient) in bracket.iter_mut().enumerate() {
        *coefficient = coefficient.times((j - degree - 1) as u64);
    }
    let mut above = product(&h, &bracket);
    for (total, part) in above[1..].iter_mut().zip(product(&slope, &slope)) {
        *total = *total + part;
    }
    solve(&product(&h, &h), above, start, j)
}

/// The chance that j calls fall in distinct slots.
fn distinct_slots<const N: usize>(phase: Phase, j: usize) -> Wide<N> {
    falling(phase.slots(), j) * Wide::whole(1).over(phase.slots()).pow(j as u64)
}

/// n (n − 1) ⋯ (n − j + 1).
fn falling<const N: usize>(n: u64, j: usize) -> Wide<N> {
    let mut product = Wide::whole(1);
    for i in 0..j as u64 {
        product = product.times(n - i);
    }
    product
}

/// A power of a polynomial whose constant is positive, up to `degree`.
fn power<const N: usize>(base: &[Wide<N>], exponent: u64, degree: usize) -> Vec<Wide<N>> {
    let monic = scaled(base, base[0].reciprocal());
    let slope = scaled(&derivative(&monic), Wide::whole(exponent));
    solve(&monic, slope, base[0].pow(exponent), degree)
}

/// The series y, up to `degree`, with y′/y = `above`/`below` and y(0) = `start`.
/// `below` has the constant 1, and at most one term more than `above`.
fn solve<const N: usize>(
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
        let mut sum = Wide::ZERO;
        for (&bracket, &earlier) in above.iter().zip(series.iter().rev()) {
            sum = sum + bracket * earlier;
        }
        for (bracket, &step) in above.iter_mut().zip(&below[1..]).take(n) {
            *bracket = *bracket - step;
        }
        series.push(sum.over(n as u64));
    }
    series
}

fn scaled<const N: usize>(polynomial: &[Wide<N>], factor: Wide<N>) -> Vec<Wide<N>> {
    polynomial.iter().map(|&term| term * factor).collect()
}

fn derivative<const N: usize>(polynomial: &[Wide<N>]) -> Vec<Wide<N>> {
    let terms = (1..).zip(&polynomial[1..]);
    terms.map(|(degree, term)| term.times(degree)).collect()
}

fn product<const N: usize>(first: &[Wide<N>], second: &[Wide<N>]) -> Vec<Wide<N>> {
    let mut product = vec![Wide::ZERO; first.len() + second.len() - 1];
    for (degree, &factor) in first.iter().enumerate() {
        for (total, &term) in product[degree..].iter_mut().zip(second) {
            *total = *total + factor * term;
        }
    }
    product
}

/// Multiplies in place by a `factor` whose constant is 1, keeping the degree.
fn multiply_by_monic<const N: usize>(polynomial: &mut [Wide<N>], factor: &[Wide<N>]) {
    if factor.len() == 1 {
        return;
    }
    for degree in (1..polynomial.len()).rev() {
        let mut sum = polynomial[degree];
        for (&term, &lower) in factor[1..].iter().zip(polynomial[..degree].iter().rev()) {
            sum = sum + term * lower;
        }
        polynomial[degree] = sum;
    }
}
