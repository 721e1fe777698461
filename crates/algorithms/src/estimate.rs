//! Leader election given an estimate of n: §3, `lem:basic_alg2`.

use std::fmt;

use elect_channel::{Coins, Ending, Model, NoCd, Protocol, Radio, Role, Round};
use rand::RngExt;

use crate::calibration::{Choice, EXACT_BITS, calibrate, worst_failure};
use crate::catalogue::{Algorithm, CONSTANTS, ESTIMATE_KEY, Fallback, Key, Kind, Refusal, Setup};
use crate::{Basic, Constants, Size, Unreachable, announce};

const FAILURE: Key = Key {
    name: "failure",
    symbol: "f",
    about: "the most that the chance of electing nobody may be, if ñ/2 < n ≤ ñ",
    kind: Kind::Real {
        above: 0.0,
        below: 1.0,
    },
    fallback: Fallback::Text("0.25"),
};

pub(crate) const ESTIMATE: Algorithm = Algorithm {
    name: "estimate",
    about: "given an estimate of n: a sample of the devices runs `basic`, or all repeat it",
    source: "§3, lem:basic_alg2",
    model: "No-CD",
    time: "O(log 1/f)",
    energy: "O(1 + log(1/f)/ñ); O(log(1/f)/ñ) expected",
    keys: &[ESTIMATE_KEY, FAILURE, CONSTANTS],
    build: |settings| {
        let (constants, failure) = (settings.constants(), settings.real(&FAILURE));
        let estimate = Estimate::new(constants, settings.size(&ESTIMATE_KEY), failure)
            .map_err(|error| Refusal::new(&FAILURE, error))?;
        let instance = estimate.instance;
        let calibration = if -elect_maths::log2(failure) <= EXACT_BITS {
            format!(
                "{:.3e}",
                worst_failure(constants, instance.choice, estimate.estimate.to_f64())
            )
        } else {
            "extrapolated".into()
        };
        let energy = 0.5 + estimate.joining * instance.rough_energy();
        Ok(Setup::randomized(estimate.clone())
            .fact("instance", instance)
            .fact("rounds", instance.rounds())
            .fact("true failure at the worst n in (ñ/2, ñ]", calibration)
            .costing(move |_| energy)
            .planned(estimate))
    },
};

/// What the devices that join an instance do: `basic` once, or several times with announcements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    basic: Basic,
    choice: Choice,
    sampling: f64,
}

impl Instance {
    pub(crate) fn calibrated(
        constants: Constants,
        estimate: f64,
        bits: f64,
    ) -> Result<Self, Unreachable> {
        let choice = calibrate(constants, estimate, bits)?;
        let (Choice::Sample { capacity } | Choice::Repeat { capacity, .. }) = choice;
        Ok(Self {
            basic: Basic::new(constants, capacity),
            choice,
            sampling: constants.sampling(),
        })
    }

    /// The run of the basic algorithm.
    pub fn basic(&self) -> &Basic {
        &self.basic
    }

    /// C, if all devices join and repeat. `None` if a sample joins.
    pub fn repetitions(&self) -> Option<u64> {
        match self.choice {
            Choice::Sample { .. } => None,
            Choice::Repeat { times, .. } => Some(times),
        }
    }

    /// The crowd to expect, as a multiple of n/ñ.
    pub fn crowd(&self) -> f64 {
        self.basic.capacity() as f64
            * if self.repetitions().is_some() {
                1.0
            } else {
                self.sampling
            }
    }

    /// The fixed length.
    pub fn rounds(&self) -> Round {
        self.repetitions().map_or(self.basic.rounds(), |times| {
            (self.basic.rounds() + 1) * times.into()
        })
    }

    pub(crate) fn rough_energy(&self) -> f64 {
        self.repetitions().map_or(1.0, |times| times as f64) * (self.basic.rough_energy() + 0.5)
    }

    /// A joining device's part. `begin` is told the number of each repetition.
    pub(crate) async fn run<M: Model>(
        &self,
        radio: &Radio<M>,
        mut start: Round,
        coins: &mut Coins,
        begin: impl Fn(u64),
    ) -> Role {
        for repetition in 1..=self.repetitions().unwrap_or(1) {
            begin(repetition);
            let role = self.basic.run(radio, start, coins).await;
            start += self.basic.rounds();
            // Without an announcement, two repetitions could elect two leaders.
            if self.repetitions().is_none() || announce(radio, start, role).await.is_some() {
                return role;
            }
            start += 1;
        }
        Role::Follower
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.choice {
            Choice::Sample { capacity } => write!(f, "sampled, n′ = {capacity}"),
            Choice::Repeat { capacity, times } => {
                write!(f, "all join, n′ = {capacity}, C = {times}")
            }
        }
    }
}

/// Elects at most one leader in fixed time. If ñ/2 < n ≤ ñ, it elects none with probability at most f.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    estimate: Size,
    instance: Instance,
    joining: f64,
}

impl Estimate {
    /// The cheapest election for the estimate ñ ≥ 2 and the failure probability 0 < f < 1.
    pub fn new(constants: Constants, estimate: &Size, failure: f64) -> Result<Self, Unreachable> {
        let instance =
            Instance::calibrated(constants, estimate.to_f64(), -elect_maths::log2(failure))?;
        Ok(Self {
            estimate: estimate.clone(),
            instance,
            joining: instance.crowd() / estimate.to_f64(),
        })
    }

    /// ñ.
    pub fn estimate(&self) -> &Size {
        &self.estimate
    }

    /// What the joining devices run.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }
}

impl Protocol for Estimate {
    type Model = NoCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
        radio.begin_iteration(1);
        if !coins.random_bool(self.joining) {
            return Role::Follower;
        }
        let begin = |repetition| {
            radio.begin_iteration(repetition);
            radio.label_part(format_args!("repetition {repetition}"));
        };
        self.instance
            .run(radio, Round::ZERO, &mut coins, begin)
            .await
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.instance.rounds())
    }
}
