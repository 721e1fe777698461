//! Follows the chance of still running from one announcement to the next, and
//! gathers the mean and the tail.

use elect_channel::Round;
use elect_maths::exp2;

use crate::computed::Computed;
use crate::interval::Interval;
use crate::tail::{DEEPEST_LOG2, Tail};

/// The chance of still running is followed this many bits below the tail's
/// depth, so that the step that crosses that depth is mostly known too. Times
/// the 2^128 rounds of a schedule, what is left adds nothing to a mean.
const SPARE_BITS: f64 = 32.0;

/// No greater failure is negligible, however unlikely it is to be reached. This
/// is far below 1/`growth`, so the sum over later iterations still converges.
const MOST_NEGLIGIBLE: f64 = 1e-12;

/// What is at most this share of the mean need only be bounded.
const NEGLIGIBLE_SHARE: f64 = 1e-12;

/// What is known of a run up to some round.
pub(super) struct Survival {
    /// That round: t.
    rounds: Round,
    /// P(T > t).
    running: Interval,
    /// The mean of min(T, t).
    mean: Interval,
    tail: Tail,
}

impl Survival {
    pub fn new() -> Self {
        Self {
            rounds: Round::ZERO,
            running: Interval::ONE,
            mean: Interval::ZERO,
            tail: Tail::default(),
        }
    }

    /// If the next failure is below this, it need not be known any better.
    pub fn negligible(&self) -> f64 {
        (exp2(DEEPEST_LOG2 - SPARE_BITS) / self.running.high).min(MOST_NEGLIGIBLE)
    }

    /// Goes on to an announcement that ends the run after `rounds`, unless it
    /// is silent, which has the chance `failure`.
    pub fn announce(&mut self, rounds: Round, failure: Interval) {
        self.announce_unlisted(rounds, failure);
        self.tail.push(rounds, self.running);
    }

    /// The same for one that is all but sure to be silent, and so makes no step
    /// in the tail.
    pub fn announce_unlisted(&mut self, rounds: Round, failure: Interval) {
        let stretch = Round::new(rounds.get() - self.rounds.get());
        self.pass(Interval::of_rounds(stretch), failure);
        self.rounds = rounds;
    }

    /// Goes through a stretch in which a run spends `rounds` on average, and
    /// which elects nobody with the chance `failure`. No announcement may
    /// follow.
    pub fn pass(&mut self, rounds: Interval, failure: Interval) {
        self.mean = self.mean + self.running * rounds;
        self.running = (self.running * failure).capped_at(1.0);
    }

    /// Whether a run gets this far with a chance below the tail's depth.
    pub fn is_deep_enough(&self) -> bool {
        self.running.high < exp2(DEEPEST_LOG2)
    }

    /// Whether the mean is as good as known, if a run that has got here takes
    /// `rest` more rounds on average.
    pub fn can_neglect(&self, rest: Interval) -> bool {
        (self.running * rest).high <= NEGLIGIBLE_SHARE * self.mean.low
    }

    /// Ends the sum. A run that has got here takes `rest` more rounds on
    /// average, and never halts with the chance `endless`.
    ///
    /// `rest` may be [`Interval::INFINITE`] only if a run can get here.
    pub fn finish(self, rest: Interval, endless: Interval) -> Computed {
        let mean = if rest == Interval::INFINITE {
            // The low end of `running` may have underflowed.
            rest
        } else {
            self.mean + self.running * rest
        };
        Computed {
            mean: Some(mean),
            failure: Some(self.running * endless),
            tail: self.tail,
            ..Computed::default()
        }
    }
}
