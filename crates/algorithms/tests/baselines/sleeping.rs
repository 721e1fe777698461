//! `lavault` and `monte-carlo-log-star`.

use elect_algorithms::plan::{LogStar, Standing};
use elect_channel::{Options, Outcome, Role, Round, Streams, Trial, simulate};

use crate::support::{assert_frequency, assert_mean, setup, trials};

/// Two devices on a silent channel for 2^60 rounds.
fn in_silence(algorithm: &str, keys: &[(&'static str, &str)]) -> Vec<Trial> {
    let (setup, streams) = (setup(algorithm, 2, keys), Streams::new(1, algorithm));
    let options = Options {
        silent: true,
        max_rounds: Round::new(1 << 60),
        ..Options::default()
    };
    let run = |trial| {
        setup
            .run(2, &mut streams.trial(trial), options)
            .unwrap()
            .trial
    };
    let trials: Vec<Trial> = (0..4000).map(run).collect();
    assert!(
        trials
            .iter()
            .all(|t| (t.outcome, t.rounds) == (Outcome::Censored, options.max_rounds))
    );
    trials
}

#[test]
fn two_devices_of_lavault_succeed_with_the_exact_chance() {
    // In slot k, one given device hears the other with probability 4^-k / 4.
    let hears = |slots: i32| (1..=slots).map(|slot| elect_maths::powi(0.25_f64, slot + 1));
    let none = |slots, devices: f64| hears(slots).map(|p| 1.0 - devices * p).product::<f64>();
    for waking in ["independent", "once"] {
        let trials = trials("lavault", 2, &[("alpha", "2"), ("waking", waking)], 100_000);
        let mut running = 1.0;
        for iteration in 1..=6 {
            let slots = 1 << iteration;
            running *= match waking {
                "once" => 1.0 - 2.0 * hears(slots).sum::<f64>(),
                _ => 1.0 - 2.0 * (none(slots, 1.0) - none(slots, 2.0)),
            };
            let longer = trials
                .iter()
                .filter(|trial| trial.iterations > Some(iteration))
                .count();
            assert_frequency(longer, trials.len(), running, waking);
        }
    }
}

#[test]
fn lavault_spends_its_exact_energy_in_silence() {
    // Iterations 1 to 58 end within 2^60 rounds, and so do the slots of the next.
    let mut energy = 1.0;
    for slots in (1..=58).map(|iteration| 1_u64 << iteration) {
        let awake = (1..=slots.min(60) as i32).map(|slot| elect_maths::powi(0.5_f64, slot));
        let never_sends: f64 = awake.clone().map(|p| 1.0 - p / 2.0).product();
        energy += awake.sum::<f64>() + (1.0 - never_sends) + 1.0;
    }
    let trials = in_silence("lavault", &[("alpha", "2")]);
    assert_mean(
        trials.iter().map(|trial| trial.energy_mean),
        energy,
        "lavault",
    );
}

#[test]
fn log_star_spends_its_exact_energy_in_silence() {
    // Three checkpoints, and one instance in expectation, which costs 3.
    let trials = in_silence("monte-carlo-log-star", &[]);
    assert_mean(
        trials.iter().map(|trial| trial.energy_mean),
        6.0,
        "log-star",
    );
}

#[test]
fn two_devices_of_log_star_reach_the_first_checkpoint_with_the_exact_chance() {
    // Both draw instance j, their calls differ, and at least one hears the other.
    let succeeds = |j: i32| {
        let (joins, slots) = (
            f64::from(j) * elect_maths::powi(0.5_f64, j + 1),
            f64::from(4 * j),
        );
        joins * joins * (1.0 - 1.0 / slots) * (1.0 - elect_maths::square(1.0 - 1.0 / (slots - 1.0)))
    };
    let trials = trials("monte-carlo-log-star", 2, &[], 200_000);
    let at_first = trials
        .iter()
        .filter(|trial| trial.iterations == Some(1))
        .count();
    assert_frequency(
        at_first,
        trials.len(),
        (1..=4).map(succeeds).sum(),
        "first checkpoint",
    );
}

#[test]
fn winners_that_the_tournament_cannot_part_do_not_both_lead() {
    let setup = setup("monte-carlo-log-star", 2, &[]);
    let Some(plan) = setup.plan::<LogStar>() else {
        panic!("no plan")
    };
    for (instances, leaders) in [([5, 13], 0), ([5, 6], 1), ([7, 8], 1)] {
        let standings = instances.into_iter().flat_map(|instance| {
            let call = Some((instance, 0));
            [
                Standing {
                    won: call,
                    echoed: None,
                },
                Standing {
                    won: None,
                    echoed: call,
                },
            ]
        });
        let settle = async |radio: &_, standing| plan.checkpoints[1].settle(radio, standing).await;
        let run = simulate(standings, Options::default(), settle).unwrap();
        assert_eq!(
            run.results
                .iter()
                .filter(|&&role| role == Some(Role::Leader))
                .count(),
            leaders
        );
    }
}
