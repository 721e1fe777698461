//! The balls-into-bins experiment of `lem:good_bins_one_ball`, as a protocol.
//!
//! A device is a ball and a round is a bin. The `ids_assigned` column counts
//! the good bins with exactly one ball, and a tournament among those balls
//! makes it an election.

use elect_channel::{Coins, Ending, Protocol, Radio, Role, Round, SenderCd};
use num_traits::ToPrimitive;
use rand::RngExt;

use crate::cited::tournament::Tournament;
use crate::contest::Contest;
use crate::declaration::{Algorithm, Fallback, Key, Kind, Refusal, Settings, Setup};

const BINS: Key = Key {
    name: "bins",
    symbol: "N",
    about: "the number of bins",
    kind: Kind::Count {
        min: 2,
        max: 1 << 32,
    },
    fallback: Fallback::Required,
};

const GOOD: Key = Key {
    name: "good",
    symbol: "α",
    about: "⌈αN⌉ bins are good",
    kind: Kind::Real {
        above: 0.0,
        below: 1.0,
    },
    fallback: Fallback::Text("0.5"),
};

const BARRED: Key = Key {
    name: "barred",
    symbol: "γ",
    about: "⌊γN⌋ of the good bins are barred to every device",
    kind: Kind::Real {
        above: 0.0,
        below: 1.0,
    },
    fallback: Fallback::Text("0.1"),
};

pub(crate) const GOOD_BINS: Algorithm = Algorithm {
    name: "good-bins",
    about: "each device picks a bin, and one alone in a good bin takes it as its ID",
    source: "§3, lem:good_bins_one_ball",
    model: "Sender-CD",
    time: "O(N)",
    energy: "1 + log N",
    keys: &[BINS, GOOD, BARRED],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let good = share_of_bins(settings, &GOOD, f64::ceil)?;
    let barred = share_of_bins(settings, &BARRED, f64::floor)?;
    let good_share = settings.real(&GOOD);
    if settings.real(&BARRED) >= good_share {
        let reason = format!("no good bin is left; give less than good = {good_share}");
        return Err(Refusal::new(&BARRED, reason));
    }
    let protocol = GoodBins {
        bins: settings.count(&BINS),
        good,
        barred,
        tournament: Tournament::over(good.into()),
    };
    let plan = GoodBinsPlan {
        allowed: protocol.bins - barred,
        good: good.saturating_sub(barred),
        rounds: protocol.rounds(),
    };
    Ok(Setup::randomized(protocol)
        .planned(plan)
        .fact("good bins", good)
        .fact("barred bins", barred)
        .costing(|_| 2.0))
}

/// The bins times the value of `key`, rounded by `round` unless that is whole.
///
/// A float would make 0.07 · 100 a little over 7, and round it up to 8.
fn share_of_bins(settings: &Settings, key: &Key, round: fn(f64) -> f64) -> Result<u64, Refusal> {
    let bins = settings.count(&BINS);
    if let Some(whole) = settings.decimal(key)?.whole_multiple(&bins.into())
        && let Some(exact) = whole.to_u64()
    {
        return Ok(exact);
    }
    Ok(round(settings.real(key) * bins as f64) as u64)
}

/// The experiment, without the barred bins.
#[derive(Clone, Copy, Debug)]
pub struct GoodBinsPlan {
    /// The bins that a device may pick.
    pub allowed: u64,
    /// The good ones among them.
    pub good: u64,
    /// The length of a trial.
    pub rounds: Round,
}

/// The bins below `good` are good. Those below `barred` are barred to all
/// devices alike, which takes away only good bins and crowds the devices into
/// the rest.
struct GoodBins {
    bins: u64,
    good: u64,
    barred: u64,
    tournament: Tournament,
}

impl GoodBins {
    fn rounds(&self) -> Round {
        Round::new(self.bins.into()) + self.tournament.rounds()
    }
}

impl Protocol for GoodBins {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        radio.label_stage("throw");
        let bin = coins.random_range(self.barred..self.bins);
        let is_alone = radio.transmit(Round::new(bin.into()), 0).await.is_message();
        let has_id = is_alone && bin < self.good;
        radio.note_id(has_id);
        if !has_id {
            return Role::Follower;
        }
        radio.label_stage("tournament");
        self.tournament
            .run(radio, Round::new(self.bins.into()), bin.into())
            .await
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.rounds())
    }
}
