//! How much of a mean time lies in trials too rare for a sample to hold.

use elect_exact::Computed;
use elect_maths::statistics::{Moments, Z_95};
use elect_maths::{exp2, square};

/// The rounds by which the mean of `sample` may fall short for want of them. It
/// is infinite unless the true mean is known to be finite, and `None` if no
/// mean is `computed`.
pub(super) fn unseen_rounds(computed: &Computed, sample: &Moments) -> Option<f64> {
    let mean = computed.mean?.high;
    let steps = computed.tail.steps();
    if steps.is_empty() {
        return Some((mean - sample.mean).max(0.0));
    }
    // One sample in 50 has no trial of an event with this chance.
    let rare = (square(Z_95) / sample.count as f64).min(1.0);
    let (mut seen, mut before, mut chance) = (0.0, 0.0, 1.0);
    for step in steps {
        if chance < rare {
            break;
        }
        let rounds = step.rounds.get() as f64;
        seen += chance * (rounds - before);
        (before, chance) = (rounds, exp2(step.log2_above));
    }
    Some((mean - seen).max(0.0))
}
