//! S_j, the expected number of j-sets of slots that are all assigned.
//!
//! docs/calibration.md derives the formula. In its polynomials, z marks a slot
//! of the set that a device listens on.

use super::phase::{Crowd, Phase};
use super::polynomial::{derivative, diagonal, last_of_product, power, product, scaled, solve};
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
                return Row::new(phase, j).moment(crowd);
            }
            let joining = Wide::real(joining);
            other = scaled(&other, joining);
            other[0] = other[0] + (one - joining);
            let choices = falling(devices, j) * joining.pow(j as u64);
            (choices, power(&other, devices - j as u64, j))
        }
    };
    last_of_product(&callers(phase, j), &others) * choices * distinct_slots(phase, j)
}

/// All of S_j that does not depend on the crowd. It costs about j² · √listens
/// products, and each crowd then costs j.
pub(super) struct Row<const N: usize> {
    j: u64,
    /// The chance that a device neither calls nor listens in the set.
    clear: Wide<N>,
    /// Entry r is the weight of r listeners besides the callers. It is divided
    /// by `clear`^r unless that is 0, which saves a fixed crowd all products.
    weights: Vec<Wide<N>>,
}

impl<const N: usize> Row<N> {
    pub fn new(phase: Phase, j: usize) -> Self {
        let other = other_device::<N>(phase, j);
        let clear = other[0];
        let callers = callers(phase, j);
        let mut factor = distinct_slots(phase, j);
        let mut weights = vec![callers[j] * factor];
        if let Some(&one_slot) = other.get(1) {
            let listener = scaled(&other[1..], one_slot.reciprocal());
            let mut step = one_slot;
            if !clear.is_zero() {
                step = step * clear.reciprocal();
            }
            for (r, &covered) in (1..).zip(&diagonal(callers, &listener)[1..]) {
                factor = (factor * step).over(r);
                weights.push(covered * factor);
            }
        }
        let j = j as u64;
        Self { j, clear, weights }
    }

    /// S_j, for a crowd that can have j devices.
    pub fn moment(&self, crowd: Crowd) -> Wide<N> {
        let one = Wide::whole(1);
        let divisor = if self.clear.is_zero() {
            one
        } else {
            self.clear
        };
        match crowd {
            Crowd::Poisson(mean) => {
                let mean = Wide::real(mean);
                let step = mean * divisor;
                let mut sum = Wide::ZERO;
                for &weight in self.weights.iter().rev() {
                    sum = sum * step + weight;
                }
                sum * mean.pow(self.j) * (mean * (self.clear - one)).exp()
            }
            Crowd::Binomial { devices, joining } if joining < 1.0 => {
                let joining = Wide::real(joining);
                let stays_clear = one - joining + joining * self.clear;
                let step = joining * divisor * stays_clear.reciprocal();
                let others = devices - self.j;
                let sum = self.by_listeners(others, Some(step)) * stays_clear.pow(others);
                sum * falling(devices, self.j as usize) * joining.pow(self.j)
            }
            Crowd::Binomial { devices, .. } if self.clear.is_zero() => {
                // Every other device is a listener.
                match self.weights.get((devices - self.j) as usize) {
                    Some(&weight) => weight * falling(devices, devices as usize),
                    None => Wide::ZERO,
                }
            }
            Crowd::Binomial { devices, .. } => {
                let others = devices - self.j;
                let sum = self.by_listeners(others, None) * self.clear.pow(others);
                sum * falling(devices, self.j as usize)
            }
        }
    }

    /// The sum over r of the weight, times the choices of r from `others` in
    /// order, times `step`^r.
    fn by_listeners(&self, others: u64, step: Option<Wide<N>>) -> Wide<N> {
        let mut sum = Wide::ZERO;
        for r in (0..=others.min(self.weights.len() as u64 - 1)).rev() {
            if let Some(step) = step {
                sum = sum * step;
            }
            sum = sum.times(others - r) + self.weights[r as usize];
        }
        sum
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
    // As many factors at once as fit a word.
    let mut word: u64 = 1;
    for i in 0..j as u64 {
        word = word.checked_mul(n - i).unwrap_or_else(|| {
            product = product.times(word);
            n - i
        });
    }
    product.times(word)
}
