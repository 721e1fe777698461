//! The baselines in which no device ever sleeps, against their exact
//! distributions.

use elect_algorithms::baselines::{Detection, Uniform};
use elect_algorithms::catalogue::Setup;
use elect_channel::{Options, Outcome, Round, Streams, Trial};
use elect_maths::powi;

use crate::support::{assert_frequency, assert_mean, count_where, setup, trials};

fn rounds(trials: &[Trial]) -> impl Iterator<Item = f64> {
    assert!(trials.iter().all(|trial| trial.outcome == Outcome::Elected));
    trials.iter().map(|trial| trial.rounds.get() as f64)
}

/// The chance that none of `n` devices sends, with probability 2^-`exponent`
/// each.
fn silence(n: usize, exponent: i32) -> f64 {
    powi(1.0 - powi(0.5, exponent), n as i32)
}

/// The chance that exactly one sends.
fn lone(n: usize, exponent: i32) -> f64 {
    n as f64 * powi(0.5, exponent) * silence(n - 1, exponent)
}

#[test]
fn aloha_has_its_exact_mean() {
    for n in [2, 3, 50] {
        let mean = powi(1.0 - 1.0 / n as f64, 1 - n as i32);
        assert_mean(rounds(&trials("aloha", n, &[], 20_000)), mean, "aloha");
    }
}

#[test]
fn decay_has_its_exact_mean() {
    for (n, n_max, cycle) in [
        (2, "2", 1),
        (5, "5", 3),
        (20, "1000", 10),
        (2, "2^100", 100),
    ] {
        let mut running = 1.0;
        let mut in_cycle = 0.0;
        for exponent in 1..=cycle {
            in_cycle += running;
            running *= 1.0 - lone(n, exponent);
        }
        let trials = trials("decay", n, &[("n_max", n_max)], 20_000);
        assert_mean(rounds(&trials), in_cycle / (1.0 - running), n_max);
    }
}

#[test]
fn halving_has_prodingers_means() {
    for (n, mean) in (2..).zip([2.0, 7.0 / 3.0, 8.0 / 3.0, 133.0 / 45.0, 16.0 / 5.0]) {
        assert_mean(rounds(&trials("halving", n, &[], 40_000)), mean, "halving");
    }
}

#[test]
fn monte_carlo_sweep_never_halts_with_its_exact_chance() {
    for (repeats, chance, count) in [(1, 0.0267277, 30_000), (2, 0.000714370, 300_000)] {
        let trials = trials(
            "monte-carlo-sweep",
            2,
            &[("repeats", &repeats.to_string())],
            count,
        );
        let censored: Vec<_> = trials
            .iter()
            .filter(|t| t.outcome == Outcome::Censored)
            .collect();
        assert_frequency(censored.len(), trials.len(), chance, "never halts");
        for trial in censored {
            assert_eq!(trial.rounds, Round::new(4656 * repeats));
            assert_eq!(trial.iterations, Some(96));
        }
    }
}

/// What a search knows of the least silent exponent: it is above `low`, and at
/// most `high` once a silence was heard.
#[derive(Clone, Copy)]
struct Known {
    low: i32,
    high: Option<i32>,
}

impl Known {
    const NOTHING: Self = Self { low: 0, high: None };

    fn exponent(self) -> i32 {
        match self.high {
            None => (2 * self.low).max(1),
            Some(high) if high - self.low > 1 => (self.low + high) / 2,
            Some(found) => found,
        }
    }

    /// After one more step. Once the exponent is found, it moves only if the
    /// protocol `walks`.
    fn after(mut self, collided: bool, walks: bool) -> Self {
        let tried = self.exponent();
        let is_found = self.high == Some(self.low + 1);
        if is_found && walks {
            let next = if collided {
                tried + 1
            } else {
                (tried - 1).max(1)
            };
            self.low = next - 1;
            self.high = Some(next);
        } else if !is_found && collided {
            self.low = tried;
        } else if !is_found {
            self.high = Some(tried);
        }
        self
    }
}

/// The chance that a search lasts over `steps` more, summed over all that it
/// can hear.
fn outlasts(n: usize, walks: bool, known: Known, steps: u32) -> f64 {
    if steps == 0 {
        return 1.0;
    }
    let silence = silence(n, known.exponent());
    let collision = 1.0 - silence - lone(n, known.exponent());
    silence * outlasts(n, walks, known.after(false, walks), steps - 1)
        + collision * outlasts(n, walks, known.after(true, walks), steps - 1)
}

#[test]
fn the_searches_have_their_exact_tails() {
    for (algorithm, walks) in [("willard", false), ("nakano-olariu", true)] {
        for n in [2, 40] {
            let trials = trials(algorithm, n, &[], 20_000);
            for steps in 1..=16 {
                let longer = count_where(&trials, |trial| trial.rounds.get() > steps.into());
                let chance = outlasts(n, walks, Known::NOTHING, steps);
                assert_frequency(longer, trials.len(), chance, algorithm);
            }
        }
    }
}

#[test]
fn echoes_give_receiver_cd_the_election_of_strong_cd() {
    for (algorithm, n) in [
        ("willard", 2),
        ("willard", 9),
        ("nakano-olariu", 2),
        ("nakano-olariu", 3),
    ] {
        let [strong, echoed] = ["Strong-CD", "Receiver-CD"].map(|model| {
            let setup = setup(algorithm, n, &[("model", model)]);
            assert_eq!(setup.model(), model);
            setup
        });
        for trial in 0..2000 {
            let coins = Streams::new(1, algorithm).trial(trial);
            let options = Options::default();
            let strong = strong.run(n, &mut coins.clone(), options).unwrap();
            let echoed = echoed.run(n, &mut coins.clone(), options).unwrap();
            assert_eq!(
                (echoed.trial.outcome, echoed.leader),
                (Outcome::Elected, strong.leader)
            );
            assert_eq!(echoed.trial.rounds, strong.trial.rounds * 2 + 1);
        }
    }
}

#[test]
#[should_panic(expected = "is not a probability")]
fn an_exponent_that_is_no_probability_is_a_bug() {
    struct Broken;
    impl Uniform for Broken {
        type State = ();
        fn start(&self) {}
        fn exponent(&self, (): &()) -> f64 {
            f64::NAN
        }
        fn next(&self, (): (), _: bool) {}
    }
    let setup = Setup::uniform(Broken, Detection::SenderCd);
    let _ = setup.run(
        2,
        &mut Streams::new(1, "broken").trial(0),
        Options::default(),
    );
}
