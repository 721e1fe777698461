//! Many like instances, held as one. A list can have 2^100 instances, but from
//! some estimate on they all have the same capacity.

use elect_channel::{Coins, Id, Model, Radio, Round};
use elect_maths::exp2;
use rand::RngExt;

use crate::paper::s3_0_estimate::Instance;

/// Instances that differ only in their estimate, which doubles from each to the
/// next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Batch {
    /// log ñ of the first instance.
    pub exponent: u128,
    /// How many instances there are.
    pub count: u128,
    /// The first one's position in the list of pairs: the ID that its leader
    /// takes.
    pub position: Id,
    /// What each instance does.
    pub instance: Instance,
    /// The first round, counted from the start of all the instances.
    pub(super) start: Round,
    joining: f64,
}

impl Batch {
    /// `count` instances from the estimate 2^`exponent` up, not yet placed in
    /// time.
    pub(super) fn new(instance: Instance, exponent: u128, count: u128, position: Id) -> Self {
        let joining = instance.crowd() * exp2(-(exponent as f64)) * halving_sum(count);
        Self {
            exponent,
            count,
            position,
            instance,
            start: Round::ZERO,
            joining,
        }
    }

    /// The probability that a device joins one of these instances.
    pub fn joining(&self) -> f64 {
        self.joining
    }

    /// The length of all its instances.
    pub(crate) fn rounds(&self) -> Round {
        self.instance.rounds() * self.count
    }

    /// The first round of the instance at `index`.
    pub(super) fn start_of(&self, index: u128) -> Round {
        self.start + self.instance.rounds() * index
    }

    /// The first `count` instances and the rest. Either may be empty.
    ///
    /// # Panics
    /// If it has fewer than `count`.
    pub fn split(&self, count: u128) -> (Self, Self) {
        assert!(count <= self.count, "the batch has too few instances");
        (self.slice(0, count), self.slice(count, self.count - count))
    }

    fn slice(&self, skip: u128, count: u128) -> Self {
        let mut slice = Self::new(
            self.instance,
            self.exponent + skip,
            count,
            self.position + skip,
        );
        slice.start = self.start_of(skip);
        slice
    }

    /// Which instance a joining device picks. Each is half as likely as the one
    /// before.
    pub(super) fn pick(&self, coins: &mut Coins) -> u128 {
        let mut index = 0;
        while self.count > 1 && coins.random() {
            index += 1;
        }
        // Wrapping round keeps the ratios.
        index % self.count
    }

    /// Names the instance at `index` in a trace.
    #[inline]
    pub(super) fn label<M: Model>(&self, radio: &Radio<M>, index: u128, repetition: u64) {
        match self.instance.repetitions() {
            Some(2..) => radio.label_part(format_args!(
                "ñ = 2^{}, repetition {repetition}",
                self.exponent
            )),
            _ => radio.label_part(format_args!("ñ = 2^{}", self.exponent + index)),
        }
    }
}

/// 1 + 1/2 + 1/4 + …, to `count` terms.
pub fn halving_sum(count: u128) -> f64 {
    2.0 - exp2(1.0 - count as f64)
}
