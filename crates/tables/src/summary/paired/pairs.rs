//! The pairs of trials of two points, tallied in bounded memory, and the
//! interval of their mean difference.

use elect_maths::square;
use elect_maths::statistics::{Moments, Z_95, student};

/// The values of one quantity in some pairs of trials.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pairs {
    /// At the point, and at its baseline.
    pub sides: [Moments; 2],
    differences: Moments,
    /// The least difference and the greatest.
    extremes: Option<(f64, f64)>,
    /// The pairs whose difference is not 0.
    differing: u64,
    /// Whether some value is null, or only a lower bound.
    is_incomplete: bool,
}

impl Pairs {
    pub fn add(&mut self, ours: Option<f64>, theirs: Option<f64>) {
        let (Some(ours), Some(theirs)) = (ours, theirs) else {
            self.is_incomplete = true;
            return;
        };
        let difference = ours - theirs;
        self.sides[0].add(ours);
        self.sides[1].add(theirs);
        self.differences.add(difference);
        self.reach(difference);
        self.differing += u64::from(difference != 0.0);
    }

    pub fn merge(&mut self, other: &Self) {
        self.sides[0].merge(other.sides[0]);
        self.sides[1].merge(other.sides[1]);
        self.differences.merge(other.differences);
        if let Some((least, most)) = other.extremes {
            self.reach(least);
            self.reach(most);
        }
        self.differing += other.differing;
        self.is_incomplete |= other.is_incomplete;
    }

    fn reach(&mut self, difference: f64) {
        let (least, most) = self.extremes.unwrap_or((difference, difference));
        self.extremes = Some((least.min(difference), most.max(difference)));
    }

    /// The mean difference. To leave out the pairs in which it is unknown would
    /// leave out the longest trials, so then there is none.
    pub fn mean(&self) -> Option<f64> {
        (!self.is_incomplete && self.differences.count > 0).then_some(self.differences.mean)
    }

    /// How far from the mean a difference too rare to have been seen is taken
    /// to lie: as far as any that was seen, as two independent trials do, and,
    /// while few pairs differ at all, by the values themselves. `None` if
    /// neither point shows any spread.
    pub fn rare_difference(&self) -> Option<f64> {
        let [ours, theirs] = self.sides;
        let unpaired = (square(ours.deviation()?) + square(theirs.deviation()?)).sqrt();
        let (least, most) = self.extremes?;
        let seen = (most - self.differences.mean).max(self.differences.mean - least);
        let untried = ours.mean.max(theirs.mean) / square(1.0 + self.differing as f64);
        (unpaired > 0.0).then_some(seen.max(unpaired).max(untried))
    }

    /// Half the 95% interval of the mean.
    ///
    /// Pairing often makes most differences 0, and Student's interval is then
    /// far too narrow, or has no width. So the variance counts z² more pairs
    /// that lie `rare` from the mean, as Wilson's interval does for a share.
    pub fn half_width(&self, rare: f64) -> f64 {
        let count = self.differences.count as f64;
        let squares = count * square(self.differences.deviation().unwrap_or(0.0));
        student(Z_95, count) * (squares + square(Z_95 * rare)).sqrt() / count
    }
}

#[cfg(test)]
mod tests {
    use elect_maths::powi;

    use super::*;

    const PAIRS: u32 = 200;

    /// The first `differing` pairs are 1 and 0, and the rest are both 0.
    fn with_ones(differing: u32) -> Pairs {
        let mut pairs = Pairs::default();
        for index in 0..PAIRS {
            pairs.add(Some(f64::from(index < differing)), Some(0.0));
        }
        pairs
    }

    /// Student's interval alone covers 18% at the first of these chances.
    #[test]
    fn a_rare_difference_is_covered() {
        let samples: Vec<Pairs> = (0..=PAIRS).map(with_ones).collect();
        for thousandths in 1..500 {
            let chance = f64::from(thousandths) / 1000.0;
            let (mut covered, mut binomial) = (0.0, powi(1.0 - chance, PAIRS as i32));
            for (ones, pairs) in (0..).zip(&samples) {
                if (pairs.mean().unwrap() - chance).abs() <= pairs.half_width(1.0) {
                    covered += binomial;
                }
                binomial *= f64::from(PAIRS - ones) / f64::from(ones + 1) * chance / (1.0 - chance);
            }
            assert!(covered > 0.945, "{covered} at {chance}");
        }
    }

    #[test]
    fn equal_pairs_leave_room_for_a_rare_one_that_differs_by_the_mean() {
        let mut pairs = Pairs::default();
        for value in [99.0, 101.0, 100.0] {
            assert_eq!(pairs.rare_difference().is_some(), value == 100.0);
            pairs.add(Some(value), Some(value));
        }
        assert_eq!(pairs.rare_difference(), Some(100.0));
        assert_eq!(with_ones(0).rare_difference(), None);
    }

    #[test]
    fn merging_is_adding() {
        let (mut whole, mut halves) = (Pairs::default(), [Pairs::default(); 2]);
        for (index, ours) in [3.0, 1.0, 1.0, 40.0, 2.0, 1.0].into_iter().enumerate() {
            whole.add(Some(ours), Some(1.0));
            halves[index / 3].add(Some(ours), Some(1.0));
        }
        let [mut merged, mut second] = halves;
        merged.merge(&second);
        assert_eq!((merged.extremes, merged.differing), (Some((0.0, 39.0)), 3));
        assert!((merged.half_width(1.0) - whole.half_width(1.0)).abs() < 1e-12);
        second.add(None, Some(1.0));
        merged.merge(&second);
        assert_eq!(merged.mean(), None);
    }
}
