//! Fisher's exact test, on whether two samples have one chance of an event.
//!
//! Given the events in both samples together, the number in the first is
//! hypergeometric. Its probabilities are built up from the likeliest number by
//! their ratios, so no factorial can overflow.

/// Probabilities below this share of the greatest are left out. Any smaller and
/// they would lose digits, and could stop shrinking.
const NEGLIGIBLE: f64 = 1e-300;

/// The two-sided p-value, as twice the smaller tail, for so many `events` in so
/// many `trials` of each sample. All four are whole numbers.
pub(super) fn fisher_exact(events: [f64; 2], trials: [f64; 2]) -> f64 {
    let all_events = events[0] + events[1];
    let all_trials = trials[0] + trials[1];
    let likeliest = ((trials[0] + 1.0) * (all_events + 1.0) / (all_trials + 2.0)).floor();
    let mut tails = Tails::around(events[0]);

    // Each ratio becomes 0 at the end of the possible numbers.
    let (mut k, mut weight) = (likeliest, 1.0);
    while weight > NEGLIGIBLE {
        tails.add(k, weight);
        weight *= (all_events - k) * (trials[0] - k);
        k += 1.0;
        weight /= k * (trials[1] - all_events + k);
    }
    let (mut k, mut weight) = (likeliest, 1.0);
    while weight > NEGLIGIBLE {
        weight *= k * (trials[1] - all_events + k);
        k -= 1.0;
        weight /= (all_events - k) * (trials[0] - k);
        tails.add(k, weight);
    }
    (2.0 * tails.at_most.min(tails.at_least) / tails.total).min(1.0)
}

/// Sums of the weights of the numbers on each side of the observed one.
#[derive(Default)]
struct Tails {
    observed: f64,
    at_most: f64,
    at_least: f64,
    total: f64,
}

impl Tails {
    fn around(observed: f64) -> Self {
        Self {
            observed,
            ..Self::default()
        }
    }

    fn add(&mut self, number: f64, weight: f64) {
        if number <= self.observed {
            self.at_most += weight;
        }
        if number >= self.observed {
            self.at_least += weight;
        }
        self.total += weight;
    }
}

#[cfg(test)]
mod tests {
    use super::fisher_exact;

    #[test]
    fn the_p_value_is_twice_the_hypergeometric_tail() {
        for (events, trials, tail) in [
            // The lady tasting tea, with all four cups right and with three.
            ([4.0, 0.0], [4.0, 4.0], 1.0 / 70.0),
            ([1.0, 3.0], [4.0, 4.0], 17.0 / 70.0),
            // Both events among 10 of 1,000 trials.
            ([2.0, 0.0], [10.0, 990.0], 90.0 / 999_000.0),
            ([990.0, 8.0], [990.0, 10.0], 90.0 / 999_000.0),
            ([0.0, 0.0], [50.0, 70.0], 0.5),
        ] {
            let p_value = fisher_exact(events, trials);
            assert!((p_value / (2.0 * tail) - 1.0).abs() < 1e-12, "{events:?}");
        }
    }

    #[test]
    fn the_largest_samples_are_in_reach() {
        assert_eq!(fisher_exact([5e9, 0.0], [5e9, 5e9]), 0.0);
        // So rare an event falls in either sample as a fair coin does.
        let p_value = fisher_exact([10.0, 0.0], [5e9, 5e9]);
        assert!((p_value * 512.0 - 1.0).abs() < 1e-6);
    }
}
