//! The examples in the release's own documentation, each as a test.

#[test]
fn channel() -> Result<(), elect_channel::Fault> {
use elect_channel::*;
use rand::RngExt;

/// Everyone transmits with probability 1/4 until somebody is heard.
struct Shout;

impl Protocol for Shout {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        let mut round = Round::ZERO;
        loop {
            if coins.random_bool(0.25) {
                if radio.transmit(round, 0).await.is_message() {
                    return Role::Leader;
                }
            } else if radio.listen(round).await.is_message() {
                return Role::Follower;
            }
            round += 1;
        }
    }
}

let mut coins = Streams::new(7, "example").trial(0);
let trial = elect(&Shout, deal_coins(&mut coins, 5), Options::default())?.trial;
assert_eq!(trial.outcome, Outcome::Elected);
assert_eq!(Round::new(trial.energy_max.into()), trial.rounds);
Ok(())
}

#[test]
fn round() {
use elect_channel::Round;
assert_eq!(Round::new(1 << 100) * (1 << 100) + 1, Round::HORIZON);
}

#[test]
fn algorithms() -> Result<(), elect_channel::Fault> {
use elect_algorithms::{Contest, Tournament};
use elect_channel::{Options, Role, Round, simulate};

let tournament = Tournament::over(16);
let run = simulate([9, 4, 13], Options::default(), async |radio, id| {
    tournament.compete(radio, Round::new(1000), id).await
})?;
assert_eq!(run.results[1], Some(Role::Leader));
assert_eq!(run.energy, [4, 4, 3]);
Ok(())
}

#[test]
fn catalogue() -> Result<(), Box<dyn std::error::Error>> {
use elect_algorithms::catalogue::find;
use elect_channel::{Options, Outcome, Streams};

let setup = find("las-vegas-no-cd").unwrap().setup(&100.into(), &[("constants", "lean")])?;
let election = setup.run(100, &mut Streams::new(1, "example").trial(0), Options::default())?;
assert_eq!(election.trial.outcome, Outcome::Elected);
Ok(())
}

#[test]
fn size() {
use elect_algorithms::Size;
let size = |text: &str| text.parse::<Size>().unwrap();
assert_eq!(size("1e6"), size("10^6"));
assert_eq!(size("4^2^19").to_string(), "2^2^20");
assert_eq!(size("2^2^20").log2(), 1_048_576.0);
}

#[test]
fn uniform() -> Result<(), Box<dyn std::error::Error>> {
use elect_algorithms::baselines::{Detection, Uniform};
use elect_algorithms::catalogue::{Algorithm, Setup};
use elect_channel::{Options, Outcome, Streams};

/// Halves the probability after a collision, and doubles it after silence.
struct Backoff;

impl Uniform for Backoff {
    type State = u32;

    fn start(&self) -> u32 {
        1
    }

    fn exponent(&self, &level: &u32) -> f64 {
        level.into()
    }

    fn next(&self, level: u32, collided: bool) -> u32 {
        if collided { level + 1 } else { level.saturating_sub(1) }
    }
}

const BACKOFF: Algorithm = Algorithm {
    name: "backoff",
    about: "halves the probability after a collision, and doubles it after silence",
    source: "folklore",
    model: "Strong-CD",
    time: "O(log n) expected",
    energy: "as its time",
    keys: &[],
    build: |_| Ok(Setup::uniform(Backoff, Detection::StrongCd)),
};

let setup = BACKOFF.setup(&100.into(), &[])?;
let election = setup.run(100, &mut Streams::new(1, "example").trial(0), Options::default())?;
assert_eq!(election.trial.outcome, Outcome::Elected);
Ok(())
}

#[test]
fn cohort() -> Result<(), Box<dyn std::error::Error>> {
use elect_algorithms::{Size, catalogue::find};
use elect_channel::{Outcome, Round, Streams};
use elect_cohort::Cohort;

let n: Size = "2^2^40".parse()?;
let setup = find("las-vegas-no-cd").unwrap().setup(&n, &[("constants", "lean")])?;
let cohort = Cohort::new(&setup, &n, Round::HORIZON)?;
let trial = cohort.run(&mut Streams::new(1, "example").trial(0))?;
assert_eq!(trial.outcome, Outcome::Elected);
assert!(trial.iterations >= Some(40) && cohort.neglected() < 1e-9);
Ok(())
}

#[expect(dead_code, reason = "it need only compile")]
mod runner {
    const MINE: elect::algorithms::catalogue::Algorithm = elect::algorithms::catalogue::CATALOGUE[0];
    fn main() -> std::process::ExitCode {
        elect::main(&[MINE])
    }
}
