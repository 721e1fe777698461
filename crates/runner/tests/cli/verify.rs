//! `elect::verify`: what it passes, and the broken things that it must catch.

use elect::algorithms::Size;
use elect::algorithms::catalogue::{
    Algorithm, CATALOGUE, ESTIMATE_KEY, Sampler, Settings, Setup, Unsupported,
};
use elect::channel::{Coins, Fault, NoCd, Outcome, Protocol, Radio, Role, Round, Trial};
use elect::rand::RngExt;

#[path = "../../examples/lottery.rs"]
#[expect(dead_code, reason = "its `main` is run as a program of its own")]
mod lottery;

#[path = "../../examples/volunteer.rs"]
#[expect(dead_code, reason = "its `main` is run as a program of its own")]
mod volunteer;

use volunteer::{Crowd, VOLUNTEER};

#[test]
fn every_algorithm_passes_the_shared_tests() {
    for algorithm in CATALOGUE.iter().chain([&lottery::LOTTERY, &VOLUNTEER]) {
        elect::verify(algorithm).unwrap();
    }
}

#[test]
fn the_shared_tests_catch_a_second_leader() {
    struct Rash;

    impl Protocol for Rash {
        type Model = NoCd;
        type Own = Coins;

        async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
            let role = Role::leader_if(coins.random_bool(0.01));
            elect::algorithms::announce(radio, Round::ZERO, role).await;
            role
        }
    }

    let rash = Algorithm {
        build: |_| Ok(Setup::randomized(Rash)),
        ..lottery::LOTTERY
    };
    assert!(elect::verify(&rash).unwrap_err().contains("2 leaders"));
}

/// Alters a trial, given the limit on its rounds and some coins.
type Damage = fn(&mut Trial, Round, &mut Coins);

/// The sampler of `volunteer`, with each trial damaged.
struct Damaged {
    sound: Crowd,
    max_rounds: Round,
    damage: Damage,
}

impl Sampler for Damaged {
    fn sample(&self, coins: &mut Coins) -> Result<Trial, Fault> {
        let mut trial = self.sound.sample(coins)?;
        (self.damage)(&mut trial, self.max_rounds, coins);
        Ok(trial)
    }

    fn neglected(&self) -> f64 {
        0.0
    }
}

fn with_damage(settings: &Settings, damage: Damage) -> Setup {
    let chance = 1.0 / settings.size(&ESTIMATE_KEY).to_f64();
    let setup = (VOLUNTEER.build)(settings).unwrap();
    setup.with_sampler(move |n: &Size, max_rounds| {
        Ok(Damaged {
            sound: Crowd::new(n, chance, max_rounds)?,
            max_rounds,
            damage,
        })
    })
}

/// What `verify` says of `volunteer` with that damage.
macro_rules! verify_with {
    ($damage:expr) => {
        elect::verify(&Algorithm {
            build: |settings| Ok(with_damage(settings, $damage)),
            ..VOLUNTEER
        })
    };
}

fn censor(trial: &mut Trial, max_rounds: Round) {
    *trial = Trial {
        outcome: Outcome::Censored,
        leaders: 0,
        energy_leader: None,
        rounds: max_rounds,
        ..*trial
    };
}

#[track_caller]
fn assert_caught(verdict: Result<(), String>, complaint: &str) {
    let error = verdict.unwrap_err();
    assert!(error.contains(complaint), "{error}");
}

#[test]
fn a_sampler_that_censors_trials_is_caught() {
    verify_with!(|_, _, _| {}).unwrap();
    let complaint = "share of trials censored";
    assert_caught(
        verify_with!(|trial, limit, _| censor(trial, limit)),
        complaint,
    );
    let most = verify_with!(|trial, limit, coins| {
        if coins.random_bool(0.9) {
            censor(trial, limit);
        }
    });
    assert_caught(most, complaint);
    let the_longest = verify_with!(|trial, limit, _| {
        if trial.rounds > Round::new(16) {
            censor(trial, limit);
        }
    });
    assert_caught(the_longest, complaint);
}

#[test]
fn a_sampler_that_censors_a_round_early_is_caught() {
    let verdict = verify_with!(|trial, limit, _| {
        if trial.rounds == limit {
            censor(trial, limit);
        }
    });
    assert_caught(verdict, "with max_rounds = ");
}

#[test]
fn a_sampler_that_gets_any_measurement_wrong_is_caught() {
    assert_caught(
        verify_with!(|trial, _, _| trial.energy_max += 1),
        "energy_max",
    );
    assert_caught(
        verify_with!(|trial, _, _| trial.energy_mean *= 1.2),
        "energy_mean",
    );
    assert_caught(
        verify_with!(|trial, _, _| trial.energy_mean = f64::NAN),
        "energy_mean",
    );
    assert_caught(
        verify_with!(|trial, _, _| trial.energy_leader = None),
        "energy_leader",
    );
    assert_caught(
        verify_with!(|trial, _, _| trial.iterations = Some(0)),
        "iterations",
    );
    let a_round_short =
        verify_with!(|trial, _, _| trial.rounds = Round::new(trial.rounds.get() - 1));
    assert_caught(a_round_short, "rounds");
    let failing = verify_with!(|trial, _, coins| {
        if trial.outcome == Outcome::Elected && coins.random_bool(0.05) {
            trial.outcome = Outcome::Failed;
        }
    });
    assert_caught(failing, "share of trials failed");
}

#[test]
fn a_sampler_that_refuses_every_small_size_does_not_pass_untested() {
    let shy =
        Algorithm {
            build: |settings| {
                let setup = (VOLUNTEER.build)(settings)?;
                Ok(setup
                    .with_sampler(|_, _| Err::<Crowd, _>(Unsupported::Other("only huge n".into()))))
            },
            ..VOLUNTEER
        };
    assert_caught(elect::verify(&shy), "could not be compared");
}
