//! The adapter for a sampler that comes with its protocol.

use elect_algorithms::catalogue::Sampler;
use elect_channel::{Coins, Fault, Outcome, Round, Trial};

use super::prepare;
use crate::{Cohort, Unsupported};

const TEN_ROUNDS: Trial = Trial {
    outcome: Outcome::Elected,
    leaders: 1,
    rounds: Round::new(10),
    iterations: None,
    energy_max: 3,
    energy_mean: 2.5,
    energy_leader: Some(3),
    ids_assigned: None,
};

/// Gives [`TEN_ROUNDS`], whatever `max_rounds` is.
struct Heedless {
    neglected: f64,
}

impl Sampler for Heedless {
    fn sample(&self, _: &mut Coins) -> Result<Trial, Fault> {
        Ok(TEN_ROUNDS)
    }

    fn neglected(&self) -> f64 {
        self.neglected
    }
}

/// `aloha` has a built-in sampler too, which must give way.
fn cohort(neglected: f64, max_rounds: u128) -> Result<Cohort, Unsupported> {
    let (setup, n) = prepare("aloha", "5", &[]);
    let setup = setup.with_sampler(move |_, _| Ok(Heedless { neglected }));
    Cohort::new(&setup, &n, Round::new(max_rounds))
}

#[test]
fn its_trials_and_its_neglected_probability_are_passed_on() {
    for neglected in [0.0, 1e-12, 1.0] {
        let cohort = cohort(neglected, 10).unwrap();
        assert_eq!(cohort.neglected(), neglected);
        assert_eq!(cohort.run(&mut Coins::new(1)), Ok(TEN_ROUNDS));
    }
}

#[test]
fn a_trial_past_max_rounds_is_a_fault() {
    let cohort = cohort(0.0, 9).unwrap();
    let fault = cohort.run(&mut Coins::new(1)).unwrap_err();
    assert_eq!(
        fault.to_string(),
        "its sampler gave a trial of 10 rounds, which it must censor at max_rounds = 9"
    );
    assert_eq!(cohort.trace(&mut Coins::new(1)).err(), Some(fault));
}

#[test]
fn a_neglected_probability_that_is_no_probability_is_refused() {
    for neglected in [f64::NAN, -1e-300, 1.5, f64::INFINITY] {
        let Err(Unsupported::Other(reason)) = cohort(neglected, 10) else {
            panic!("{neglected} was accepted");
        };
        assert!(
            reason.contains(&format!("gives {neglected} as")),
            "{reason}"
        );
    }
}
