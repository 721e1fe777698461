//! Slotted ALOHA with n known: the fastest election there is, at the price of knowing n.

use super::Uniform;
use super::model::{ANY_MODEL, detection};
use crate::catalogue::{Algorithm, ESTIMATE_KEY, Setup};

const HORIZON: u64 = 4096;

pub(crate) const ALOHA: Algorithm = Algorithm {
    name: "aloha",
    about: "n is known: everyone transmits with probability 1/ñ",
    source: "folklore: slotted ALOHA",
    model: "Sender-CD, Strong-CD or Receiver-CD",
    time: "O(1) expected",
    energy: "as its time",
    keys: &[ESTIMATE_KEY, ANY_MODEL],
    build: |settings| {
        let log2_estimate = settings.size(&ESTIMATE_KEY).log2();
        Ok(
            Setup::uniform(Aloha { log2_estimate }, detection(settings)).costing(move |n| {
                let senders = elect_maths::exp2((n.log2() - log2_estimate).clamp(-20.0, 5.0));
                (elect_maths::exp(senders) / senders).min(HORIZON as f64)
            }),
        )
    },
};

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
