//! A [`Uniform`] protocol as the cohort engine and the exact computation read
//! it: step by step, with no devices.

use std::fmt;
use std::sync::Arc;

use elect_channel::Round;
use elect_numbers::Size;

use super::cursor::{Cursor, UniformCursor};
use super::{Detection, Uniform, UniformStep};
use crate::baselines::decay_ladder::LadderPlan;
use crate::baselines::horizon::size_bits;

/// What is known of all of a protocol's steps, which no finite number of them
/// can show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UniformShape {
    /// Nothing.
    Unknown,
    /// The exponents 1, 2, …, `cycle`, over and over.
    Decay {
        /// The steps of one cycle.
        cycle: u64,
    },
    /// The exponents of a ladder, over and over.
    Ladder(LadderPlan),
    /// Each exponent i = 1, 2, …, `repeats`·i times.
    Sweep {
        /// C.
        repeats: u64,
    },
    /// A [`Search`](crate::baselines::Search), and then its exponent for good.
    SearchAndStay,
    /// A search, and then one up at a collision and one down at silence.
    SearchAndWalk,
}

/// A [`Uniform`] protocol with its type hidden.
#[derive(Clone)]
pub struct UniformPlan {
    pub(super) protocol: Arc<dyn AnyUniform>,
    pub(super) detection: Detection,
    pub(super) shape: UniformShape,
}

impl UniformPlan {
    /// Its model.
    pub fn detection(&self) -> Detection {
        self.detection
    }

    /// What is known of it.
    pub fn shape(&self) -> UniformShape {
        self.shape
    }

    /// A cursor at its first step.
    pub fn start(&self) -> Box<dyn UniformCursor<'_> + '_> {
        self.protocol.cursor()
    }

    /// The length of an election that succeeds in step number `steps`.
    pub fn rounds(&self, steps: u64) -> Round {
        self.detection.rounds(steps)
    }

    /// The rounds after which a trial of `n` devices is censored.
    pub fn horizon(&self, n: &Size) -> Round {
        self.rounds(self.horizon_steps(n))
    }

    /// The same in steps.
    pub fn horizon_steps(&self, n: &Size) -> u64 {
        self.protocol.horizon(size_bits(n))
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
    fn cursor(&self) -> Box<dyn UniformCursor<'_> + '_>;
    fn for_each_step(&self, play: &mut dyn FnMut(UniformStep) -> Option<bool>);
}

impl<U: Uniform> AnyUniform for U {
    fn horizon(&self, size_bits: u64) -> u64 {
        Uniform::horizon(self, size_bits)
    }

    fn cursor(&self) -> Box<dyn UniformCursor<'_> + '_> {
        Box::new(Cursor::at_start(self))
    }

    fn for_each_step(&self, play: &mut dyn FnMut(UniformStep) -> Option<bool>) {
        let mut state = self.start();
        while let Some(collided) = play(UniformStep::of(self, &state)) {
            state = self.next(state, collided);
        }
    }
}
