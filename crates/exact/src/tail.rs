//! The tail P(T > t) of the time, as the steps of a staircase.

use elect_channel::Round;
use elect_maths::log2;

use crate::interval::Interval;

/// A tail ends with its first step below 2 to this power.
pub const DEEPEST_LOG2: f64 = -256.0;

/// A step is kept only if its probability is known to within this share, which
/// makes its logarithm right to four decimal places.
const STEP_TOLERANCE: f64 = 1e-4;

/// A longer tail is thinned, so that a sweep of many points stays a small file.
/// A tail that falls by a tenth at each step still has them all.
const MOST_STEPS: usize = 2048;

/// P(T > `rounds`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TailStep {
    /// A length that the election can have.
    pub rounds: Round,
    /// The logarithm of the chance that it is longer.
    pub log2_above: f64,
    /// Whether that is only an upper bound. Just the last step can be, and it
    /// is then below [`DEEPEST_LOG2`].
    pub is_upper_bound: bool,
}

/// Steps by rising time. Each is right as it stands, but steps between two of
/// them may be left out, and so may all after the last.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tail {
    steps: Vec<TailStep>,
    /// Whether a step below [`DEEPEST_LOG2`] has been offered.
    is_deep_enough: bool,
    /// Whether a step was not known closely enough. The tail ends there, since
    /// a gap would say that the election cannot have that length.
    is_cut_short: bool,
}

impl Tail {
    /// The steps.
    pub fn steps(&self) -> &[TailStep] {
        &self.steps
    }

    /// Whether it needs no more steps.
    pub(crate) fn is_deep_enough(&self) -> bool {
        self.is_deep_enough
    }

    /// Offers the next step: P(T > `rounds`) lies in `above`.
    pub(crate) fn push(&mut self, rounds: Round, above: Interval) {
        if self.is_deep_enough || rounds == Round::HORIZON {
            return;
        }
        self.is_deep_enough = log2(above.high) < DEEPEST_LOG2;
        let value = above.value_within(STEP_TOLERANCE);
        // Without its last fall, a tail would seem to stay level for ever. So a
        // bound stands in for that one step.
        self.is_cut_short |= value.is_none() && !self.is_deep_enough;
        if self.is_cut_short {
            return;
        }
        // Rounding must not make the tail rise.
        let before = self.steps.last().map_or(0.0, |step| step.log2_above);
        let log2_above = log2(value.unwrap_or(above.high)).min(before);
        if self.steps.len() == MOST_STEPS {
            self.thin();
        }
        self.steps.push(TailStep {
            rounds,
            log2_above,
            is_upper_bound: value.is_none(),
        });
    }

    /// Drops up to half of the steps: those that a logarithmic chart would miss
    /// least.
    fn thin(&mut self) {
        let mut sizes: Vec<(f64, usize)> = Vec::new();
        for (index, three) in (1..).zip(self.steps.windows(3)) {
            let [before, step, after] = [three[0], three[1], three[2]];
            let fall = before.log2_above - step.log2_above;
            let width = log2(after.rounds.get() as f64 / step.rounds.get() as f64);
            // The area that the chart would gain, relative to the depth.
            sizes.push((fall * width / (1.0 - step.log2_above), index));
        }
        sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut is_dropped = vec![false; self.steps.len()];
        for &(_, index) in &sizes[..sizes.len() / 2] {
            // Never two neighbours at once, so that no long stretch is emptied.
            is_dropped[index] = !is_dropped[index - 1] && !is_dropped[index + 1];
        }
        let mut marks = is_dropped.into_iter();
        self.steps.retain(|_| marks.next() == Some(false));
    }
}

#[cfg(test)]
mod tests {
    use elect_maths::powf;

    use super::*;

    /// The logarithms that are kept of `steps`.
    fn kept(steps: [Interval; 3]) -> Vec<f64> {
        let mut tail = Tail::default();
        for (rounds, above) in (1..).zip(steps) {
            tail.push(Round::new(rounds), above);
        }
        tail.steps().iter().map(|step| step.log2_above).collect()
    }

    #[test]
    fn a_tail_ends_once_it_is_deep_enough_or_would_be_a_guess() {
        let [half, deep, deeper] =
            [-1.0, -300.0, -400.0].map(|log2| Interval::exactly(powf(2.0, log2)));
        assert_eq!(kept([half, deep, deeper]), [-1.0, -300.0]);
        assert_eq!(kept([half, Interval::around(0.25, 0.01), deep]), [-1.0]);
    }

    #[test]
    fn a_fall_too_deep_to_compute_is_kept_as_a_bound() {
        let mut tail = Tail::default();
        tail.push(Round::new(1), Interval::ONE);
        tail.push(Round::new(2), Interval::at_most(powf(2.0, -400.0)));
        let steps = tail
            .steps()
            .iter()
            .map(|step| (step.log2_above, step.is_upper_bound));
        assert!(steps.eq([(0.0, false), (-400.0, true)]));
    }

    #[test]
    fn a_long_tail_is_thinned_evenly_on_a_logarithmic_chart() {
        let mut tail = Tail::default();
        for t in 1..=200_000_u32 {
            tail.push(Round::new(t.into()), Interval::exactly(1.0 / f64::from(t)));
        }
        let times: Vec<u128> = tail.steps().iter().map(|step| step.rounds.get()).collect();
        assert!(times.len() <= MOST_STEPS && times.last() == Some(&200_000));
        assert!(times[..10].iter().copied().eq(1..=10));
        assert!(
            times
                .windows(2)
                .all(|two| two[1] <= two[0] + 1 + two[0] / 4),
            "{times:?}"
        );
    }
}
