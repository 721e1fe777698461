//! What a real radio spends, in joules. The paper counts only awake rounds.

use crate::{Election, Round};

/// A radio's power in each of its three states, and the length of a round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadioPower {
    /// While it transmits, in milliwatts.
    pub transmit_mw: f64,
    /// While it listens.
    pub listen_mw: f64,
    /// In every other round.
    pub sleep_mw: f64,
    /// In milliseconds.
    pub round_ms: f64,
}

impl RadioPower {
    /// The CC2420 at 3 V: 17.4 mA to transmit at 0 dBm, 18.8 mA to listen, and
    /// 20 µA powered down. At its 250 kbit/s, a round of 1 ms holds a framed
    /// [`Message`](crate::Message) and the turn from listening to transmitting.
    pub const CC2420: Self = Self {
        transmit_mw: 52.2,
        listen_mw: 56.4,
        sleep_mw: 0.06,
        round_ms: 1.0,
    };

    /// What a device spends in a trial of so many `rounds`.
    fn millijoules(&self, transmits: f64, listens: f64, rounds: Round) -> f64 {
        let sleeps = rounds.get() as f64 - transmits - listens;
        let milliwatt_rounds =
            transmits * self.transmit_mw + listens * self.listen_mw + sleeps * self.sleep_mw;
        // A milliwatt for a millisecond is a microjoule.
        milliwatt_rounds * self.round_ms / 1000.0
    }
}

/// The greatest and the mean of something, over the devices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OverDevices<T> {
    /// The most of any device.
    pub max: T,
    /// The average.
    pub mean: f64,
}

/// The devices' energy in one trial, by what it was spent on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spending {
    /// Rounds of transmitting.
    pub transmits: OverDevices<u64>,
    /// Rounds of listening.
    pub listens: OverDevices<u64>,
    /// Both, and sleep, on a given radio.
    pub millijoules: Option<OverDevices<f64>>,
}

impl Spending {
    /// Adds up the devices of `election`.
    pub fn new(election: &Election, radio: Option<&RadioPower>) -> Self {
        let rounds = election.trial.rounds;
        let (mut most_transmits, mut most_listens, mut most_millijoules) = (0, 0, 0.0_f64);
        let (mut all_transmits, mut all_listens) = (0, 0);
        for (&energy, &transmits) in election.energy.iter().zip(&election.transmissions) {
            let listens = energy - transmits;
            most_transmits = most_transmits.max(transmits);
            most_listens = most_listens.max(listens);
            all_transmits += transmits;
            all_listens += listens;
            if let Some(radio) = radio {
                let spent = radio.millijoules(transmits as f64, listens as f64, rounds);
                most_millijoules = most_millijoules.max(spent);
            }
        }
        let n = election.energy.len().max(1) as f64;
        let (transmits, listens) = (all_transmits as f64 / n, all_listens as f64 / n);
        Self {
            transmits: OverDevices {
                max: most_transmits,
                mean: transmits,
            },
            listens: OverDevices {
                max: most_listens,
                mean: listens,
            },
            millijoules: radio.map(|radio| OverDevices {
                max: most_millijoules,
                // Rounding must not lift the mean of equal devices past them.
                mean: most_millijoules.min(radio.millijoules(transmits, listens, rounds)),
            }),
        }
    }
}
