//! Leader election given an estimate of n: §3, `lem:basic_alg2`.

use elect_channel::{Coins, Ending, NoCd, Protocol, Radio, Role, Round};
use elect_maths::log2;
use elect_numbers::Size;
use rand::RngExt;

use super::calibration::{COMPUTED_BITS, Unreachable, worst_failure};
use super::instance::Instance;
use crate::declaration::{
    Algorithm, CONSTANTS, Constants, ESTIMATE_KEY, Fallback, Key, Kind, Refusal, Settings, Setup,
};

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
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let constants = settings.constants();
    let failure = settings.real(&FAILURE);
    let estimate = settings.size(&ESTIMATE_KEY);
    let protocol = Estimate::new(constants, estimate, failure)
        .map_err(|error| Refusal::new(&FAILURE, error))?;
    let instance = protocol.instance;
    let true_failure = if -log2(failure) <= COMPUTED_BITS {
        let worst = worst_failure(constants, instance.choice(), estimate.to_f64());
        format!("{worst:.3e}")
    } else {
        "extrapolated".into()
    };
    let energy = 0.5 + protocol.joining * instance.rough_energy();
    Ok(Setup::randomized(protocol.clone())
        .fact("instance", instance)
        .fact("rounds", instance.rounds())
        .fact("true failure at the worst n in (ñ/2, ñ]", true_failure)
        .costing(move |_| energy)
        .allocating(constants.bytes_of_phase_one())
        .planned(protocol))
}

/// Elects at most one leader in fixed time. If ñ/2 < n ≤ ñ, it elects none with
/// probability at most f.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    estimate: Size,
    instance: Instance,
    /// The probability that a device joins.
    joining: f64,
}

impl Estimate {
    /// The cheapest election for the estimate ñ ≥ 2 and the failure probability
    /// 0 < f < 1.
    pub fn new(constants: Constants, estimate: &Size, failure: f64) -> Result<Self, Unreachable> {
        let bits = -log2(failure);
        let instance = Instance::calibrated(constants, estimate.to_f64(), bits)?;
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
        self.instance
            .run(radio, Round::ZERO, &mut coins, |repetition| {
                radio.begin_iteration(repetition);
                radio.label_part(format_args!("repetition {repetition}"));
            })
            .await
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.instance.rounds())
    }
}
