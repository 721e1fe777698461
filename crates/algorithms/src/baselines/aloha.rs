//! Slotted ALOHA with n known: the fastest election there is, at the price of
//! knowing n.

use elect_maths::{exp, exp2};

use super::model::{ANY_MODEL, detection};
use super::uniform::Uniform;
use crate::declaration::{Algorithm, ESTIMATE_KEY, Refusal, Settings, Setup};

/// With ñ = n a step elects with probability over 1/e, so only a far wrong
/// estimate lasts this many steps.
const HORIZON: u64 = 4096;

pub(crate) const ALOHA: Algorithm = Algorithm {
    name: "aloha",
    about: "n is known: everyone transmits with probability 1/ñ",
    source: "folklore: slotted ALOHA",
    model: "Sender-CD, Strong-CD or Receiver-CD",
    time: "O(1) expected",
    energy: "as its time",
    keys: &[ESTIMATE_KEY, ANY_MODEL],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let log2_estimate = settings.size(&ESTIMATE_KEY).log2();
    let setup = Setup::uniform(Aloha { log2_estimate }, detection(settings));
    Ok(setup.costing(move |n| rough_steps(n.log2() - log2_estimate)))
}

/// With λ = n/ñ senders expected, a step elects with probability about λe^-λ.
fn rough_steps(log2_senders: f64) -> f64 {
    // Outside this range the horizon comes first anyway.
    let senders = exp2(log2_senders.clamp(-20.0, 5.0));
    (exp(senders) / senders).min(HORIZON as f64)
}

struct Aloha {
    log2_estimate: f64,
}

impl Uniform for Aloha {
    type State = ();

    fn start(&self) {}

    fn exponent(&self, (): &()) -> f64 {
        self.log2_estimate
    }

    fn next(&self, (): (), _: bool) {}

    fn horizon(&self, _: u64) -> u64 {
        HORIZON
    }
}
