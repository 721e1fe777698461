use elect_algorithms::baselines::{Detection, Uniform};
use elect_algorithms::catalogue::Setup;
use elect_channel::{Options, Outcome, Round, Streams, Trial};

use crate::support::{assert_frequency, assert_mean, setup, trials};

fn rounds(trials: &[Trial]) -> impl Iterator<Item = f64> {
    assert!(trials.iter().all(|trial| trial.outcome == Outcome::Elected));
    trials.iter().map(|trial| trial.rounds.get() as f64)
}

/// The chances of silence and of one sender.
fn odds(n: usize, exponent: i32) -> (f64, f64) {
    let p = elect_maths::powi(0.5_f64, exponent);
    (
        elect_maths::powi(1.0 - p, n as i32),
        n as f64 * p * elect_maths::powi(1.0 - p, n as i32 - 1),
    )
}

#[test]
fn aloha_has_its_exact_mean() {
    for n in [2, 3, 50] {
        let mean = elect_maths::powi(1.0 - 1.0 / n as f64, 1 - n as i32);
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
        let (mut running, mut in_cycle) = (1.0, 0.0);
        for exponent in 1..=cycle {
            in_cycle += running;
            running *= 1.0 - odds(n, exponent).1;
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
fn the_sweep_never_halts_with_its_exact_chance() {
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
        let horizon = (Round::new(4656 * repeats), Some(96));
        assert!(
            censored
                .iter()
                .all(|trial| (trial.rounds, trial.iterations) == horizon)
        );
    }
}

/// The chance that a search lasts over `steps` more, summed over all that it can hear.
fn outlasts(n: usize, walks: bool, low: i32, high: Option<i32>, steps: u32) -> f64 {
    if steps == 0 {
        return 1.0;
    }
    let at = |exponent: i32| (exponent - 1, Some(exponent));
    let (exponent, after_silence, after_collision) = match high {
        None => (
            (2 * low).max(1),
            (low, Some((2 * low).max(1))),
            ((2 * low).max(1), None),
        ),
        Some(high) if high - low > 1 => {
            let middle = (low + high) / 2;
            (middle, (low, Some(middle)), (middle, Some(high)))
        }
        Some(found) if walks => (found, at((found - 1).max(1)), at(found + 1)),
        Some(found) => (found, at(found), at(found)),
    };
    let (silence, lone) = odds(n, exponent);
    let then = |(low, high)| outlasts(n, walks, low, high, steps - 1);
    silence * then(after_silence) + (1.0 - silence - lone) * then(after_collision)
}

#[test]
fn the_searches_have_their_exact_tails() {
    for (algorithm, walks) in [("willard", false), ("nakano-olariu", true)] {
        for n in [2, 40] {
            let trials = trials(algorithm, n, &[], 20_000);
            for steps in 1..=16 {
                let longer = trials
                    .iter()
                    .filter(|t| t.rounds.get() > steps.into())
                    .count();
                let chance = outlasts(n, walks, 0, None, steps);
                assert_frequency(longer, trials.len(), chance, algorithm);
            }
        }
    }
}

#[test]
fn echoes_give_receiver_cd_the_run_of_strong_cd() {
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
            let run = |setup: &Setup| {
                setup
                    .run(
                        n,
                        &mut Streams::new(1, algorithm).trial(trial),
                        Options::default(),
                    )
                    .unwrap()
            };
            let (strong, echoed) = (run(&strong), run(&echoed));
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
