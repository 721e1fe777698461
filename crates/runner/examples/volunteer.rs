//! `elect`, with one more protocol and a cohort sampler for it.

use elect::algorithms::catalogue::{Algorithm, ESTIMATE_KEY, Sampler, Setup, Unsupported};
use elect::algorithms::{Size, announce};
use elect::channel::{Coins, Fault, Outcome, Protocol, Radio, Role, Round, SenderCd, Trial};
use elect::maths::binomial;
use elect::rand::RngExt;

pub(crate) const VOLUNTEER: Algorithm = Algorithm {
    name: "volunteer",
    about: "about one device calls out, and leads if it is alone",
    source: "an example",
    model: "Sender-CD",
    time: "O(1) expected",
    energy: "O(1) expected",
    keys: &[ESTIMATE_KEY],
    build: |settings| {
        let chance = 1.0 / settings.size(&ESTIMATE_KEY).to_f64();
        let setup = Setup::randomized(Volunteer { chance });
        Ok(setup.with_sampler(move |n, max_rounds| Crowd::new(n, chance, max_rounds)))
    },
};

/// With a good estimate, a trial is this long with probability below 2^-300.
const HORIZON: Round = Round::new(1000);

/// An iteration is two rounds: the calls, and an announcement.
struct Volunteer {
    chance: f64,
}

impl Protocol for Volunteer {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        let mut start = Round::ZERO;
        loop {
            let is_alone =
                coins.random_bool(self.chance) && radio.transmit(start, 0).await.is_message();
            if let Some(role) = announce(radio, start + 1, Role::leader_if(is_alone)).await {
                return role;
            }
            start += 2;
        }
    }

    fn horizon(&self) -> Round {
        HORIZON
    }
}

/// Follows only the devices that have called. All the others are alike, so it is
/// enough to draw how many of them call next.
pub(crate) struct Crowd {
    n: f64,
    chance: f64,
    cutoff: Round,
}

impl Crowd {
    pub(crate) fn new(n: &Size, chance: f64, max_rounds: Round) -> Result<Self, Unsupported> {
        if n.log2() > 1000.0 {
            return Err(Unsupported::TooMany(1000));
        }
        if n.to_f64() * chance > 10.0 {
            return Err(Unsupported::Other(
                "too many would call; raise `estimate`".into(),
            ));
        }
        Ok(Self {
            n: n.to_f64(),
            chance,
            cutoff: max_rounds.min(HORIZON),
        })
    }

    /// Adds one iteration to the `calls` of each device that has ever called, and
    /// gives those that called now.
    fn call(&self, calls: &mut Vec<u64>, coins: &mut Coins) -> Vec<usize> {
        let followed = calls.len();
        let mut callers: Vec<usize> = (0..followed)
            .filter(|_| coins.random_bool(self.chance))
            .collect();
        let newcomers = binomial(coins, self.n - followed as f64, self.chance);
        calls.resize(followed + newcomers as usize, 0);
        callers.extend(followed..calls.len());
        for &caller in &callers {
            calls[caller] += 1;
        }
        callers
    }
}

impl Sampler for Crowd {
    fn sample(&self, coins: &mut Coins) -> Result<Trial, Fault> {
        let mut calls = Vec::new();
        let mut leader = None;
        // Every device is awake for each announcement.
        let mut announcements = 0;
        let mut rounds = Round::ZERO;
        while leader.is_none() && rounds + 2 <= self.cutoff {
            if let [alone] = self.call(&mut calls, coins)[..] {
                leader = Some(alone);
            }
            announcements += 1;
            rounds += 2;
        }
        let (outcome, rounds) = match leader {
            Some(_) => (Outcome::Elected, rounds),
            None => (Outcome::Censored, self.cutoff),
        };
        Ok(Trial {
            outcome,
            leaders: leader.is_some().into(),
            rounds,
            iterations: None,
            energy_max: announcements + calls.iter().max().unwrap_or(&0),
            energy_mean: announcements as f64 + calls.iter().sum::<u64>() as f64 / self.n,
            energy_leader: leader.map(|leader| announcements + calls[leader]),
            ids_assigned: None,
        })
    }

    fn neglected(&self) -> f64 {
        0.0
    }
}

fn main() -> std::process::ExitCode {
    elect::main(&[VOLUNTEER])
}
