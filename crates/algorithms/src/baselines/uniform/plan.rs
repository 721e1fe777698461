//! A [`Uniform`] protocol as the cohort engine reads it: step by step, with no
//! devices.

use std::fmt;
use std::sync::Arc;

use elect_channel::Round;
use elect_numbers::Size;

use super::{Detection, Uniform, UniformStep};
use crate::baselines::horizon::size_bits;

/// A [`Uniform`] protocol with its type hidden.
#[derive(Clone)]
pub struct UniformPlan {
    pub(super) protocol: Arc<dyn AnyUniform>,
    pub(super) detection: Detection,
}

impl UniformPlan {
    /// Its model.
    pub fn detection(&self) -> Detection {
        self.detection
    }

    /// The length of an election that succeeds in step number `steps`.
    pub fn rounds(&self, steps: u64) -> Round {
        self.detection.rounds(steps)
    }

    /// The rounds after which a trial of `n` devices is censored.
    pub fn horizon(&self, n: &Size) -> Round {
        self.rounds(self.protocol.horizon(size_bits(n)))
    }

    /// Hands each step to `play`, which tells whether it sounded like a
    /// collision, or gives `None` to stop.
    pub fn for_each_step(&self, mut play: impl FnMut(UniformStep) -> Option<bool>) {
        self.protocol.for_each_step(&mut play);
    }
}

impl fmt::Debug for UniformPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UniformPlan")
            .field("detection", &self.detection)
            .finish_non_exhaustive()
    }
}

/// A [`Uniform`] without its type of state, so that it can be a trait object.
pub(super) trait AnyUniform: Send + Sync {
    fn horizon(&self, size_bits: u64) -> u64;
    fn for_each_step(&self, play: &mut dyn FnMut(UniformStep) -> Option<bool>);
}

impl<U: Uniform> AnyUniform for U {
    fn horizon(&self, size_bits: u64) -> u64 {
        Uniform::horizon(self, size_bits)
    }

    fn for_each_step(&self, play: &mut dyn FnMut(UniformStep) -> Option<bool>) {
        let mut state = self.start();
        while let Some(collided) = play(UniformStep::of(self, &state)) {
            state = self.next(state, collided);
        }
    }
}
