//! Protocols in which everyone transmits with one probability.
//!
//! Such a protocol implements [`Uniform`], and nothing else. [`device`] makes
//! of it the code that each device runs, and [`plan`] hands its steps to the
//! cohort engine. The exact computation explores it with a [`cursor`].

mod cursor;
mod device;
mod plain;
mod plan;

use std::sync::Arc;

use elect_channel::{Round, SenderCd, StrongCd};

use super::horizon::DEVICE_ENGINE_BITS;
use crate::declaration::Setup;
pub use cursor::UniformCursor;
use device::{Direct, Echoed};
pub use plan::{UniformPlan, UniformShape};

/// By default a trial may go this many steps past log n, which leaves a long
/// tail to a protocol that takes O(log n).
const SPARE_STEPS: u64 = 4096;

/// A protocol made of steps. In a step every device transmits with the same
/// probability, and otherwise listens. The first device to transmit alone is
/// the leader.
///
/// All devices learn the same from a step, so they share one state, and
/// [`Setup::uniform`] can run the protocol on both engines. No device ever
/// sleeps: its energy is the number of rounds.
///
/// ```
/// use elect_algorithms::baselines::{Detection, Uniform};
/// use elect_algorithms::catalogue::{Algorithm, Setup};
/// use elect_channel::{Options, Outcome, Streams};
///
/// /// Halves the probability after a collision, and doubles it after silence.
/// struct Backoff;
///
/// impl Uniform for Backoff {
///     type State = u32;
///
///     fn start(&self) -> u32 {
///         1
///     }
///
///     fn exponent(&self, &level: &u32) -> f64 {
///         level.into()
///     }
///
///     fn next(&self, level: u32, collided: bool) -> u32 {
///         if collided { level + 1 } else { level.saturating_sub(1) }
///     }
/// }
///
/// const BACKOFF: Algorithm = Algorithm {
///     name: "backoff",
///     about: "halves the probability after a collision, and doubles it after silence",
///     source: "folklore",
///     model: "Strong-CD",
///     time: "O(log n) expected",
///     energy: "as its time",
///     keys: &[],
///     build: |_| Ok(Setup::uniform(Backoff, Detection::StrongCd)),
/// };
///
/// let setup = BACKOFF.setup(&100.into(), &[])?;
/// let mut coins = Streams::new(1, "example").trial(0);
/// let election = setup.run(100, &mut coins, Options::default())?;
/// assert_eq!(election.trial.outcome, Outcome::Elected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Uniform: Send + Sync + 'static {
    /// What every device remembers.
    type State;

    /// The state in the first step.
    fn start(&self) -> Self::State;

    /// Each device transmits with probability 2^-exponent. Any number from 0 to
    /// infinity will do; another is a bug, and panics.
    fn exponent(&self, state: &Self::State) -> f64;

    /// The state after a step that elected nobody. In Sender-CD a collision
    /// sounds like silence, so `collided` is always false.
    fn next(&self, state: Self::State, collided: bool) -> Self::State;

    /// The steps after which a trial is censored, for up to 2^`size_bits`
    /// devices. This is the experimenter's patience, and no device acts on it.
    /// `size_bits` is ⌈log n⌉, but at least 32.
    fn horizon(&self, size_bits: u64) -> u64 {
        size_bits.saturating_add(SPARE_STEPS)
    }

    /// The iteration, counted from 1, if the protocol has iterations.
    fn iteration(&self, _state: &Self::State) -> Option<u64> {
        None
    }

    /// The name of the stage in traces.
    fn stage(&self, _state: &Self::State) -> &'static str {
        "contend"
    }

    /// A number for the state. Two states may share one only if they have the
    /// same exponents from there on, whatever the feedback.
    ///
    /// With collision detection, the expected time can be computed only if
    /// equal states can be told. A state that is `()`, a `bool`, a `u8` to
    /// `u64`, a `usize`, an `i32`, an `i64`, an `f64`, or a pair of such
    /// numbers needs nothing here. The engines never call it.
    fn state_id(&self, _state: &Self::State) -> Option<u128> {
        None
    }
}

/// The model in which a [`Uniform`] protocol runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detection {
    /// A step is one round, and collisions sound like silence.
    SenderCd,
    /// A step is one round.
    StrongCd,
    /// A step is two rounds, the second an echo that tells the senders the
    /// result. The leader then announces itself in one more round.
    ReceiverCd,
}

impl Detection {
    /// The length of an election that succeeds in step number `steps`.
    fn rounds(self, steps: u64) -> Round {
        let steps = Round::new(steps.into());
        if self == Self::ReceiverCd {
            steps * 2 + 1
        } else {
            steps
        }
    }
}

impl Setup {
    /// For a [`Uniform`] protocol, which then runs on both engines.
    pub fn uniform(protocol: impl Uniform, detection: Detection) -> Self {
        Self::uniform_of_shape(protocol, detection, UniformShape::Unknown)
    }

    /// For one whose whole future is known to the exact computation.
    pub(super) fn uniform_of_shape(
        protocol: impl Uniform,
        detection: Detection,
        shape: UniformShape,
    ) -> Self {
        let protocol = Arc::new(protocol);
        let shared = Arc::clone(&protocol);
        let horizon = detection.rounds(protocol.horizon(DEVICE_ENGINE_BITS));
        let setup = match detection {
            Detection::SenderCd => Self::randomized(Direct::<_, SenderCd>::new(shared, horizon)),
            Detection::StrongCd => Self::randomized(Direct::<_, StrongCd>::new(shared, horizon)),
            Detection::ReceiverCd => Self::randomized(Echoed {
                protocol: shared,
                horizon,
            }),
        };
        setup.planned(UniformPlan {
            protocol,
            detection,
            shape,
        })
    }
}

/// One step, as both engines see it.
#[derive(Clone, Copy, Debug)]
pub struct UniformStep {
    /// See [`Uniform::exponent`].
    pub exponent: f64,
    /// See [`Uniform::iteration`].
    pub iteration: Option<u64>,
    /// See [`Uniform::stage`].
    pub stage: &'static str,
}

impl UniformStep {
    fn of<U: Uniform>(protocol: &U, state: &U::State) -> Self {
        let exponent = protocol.exponent(state);
        assert!(exponent >= 0.0, "2^-({exponent}) is not a probability");
        Self {
            exponent,
            iteration: protocol.iteration(state),
            stage: protocol.stage(state),
        }
    }
}
