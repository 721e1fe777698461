//! `lavault` and `monte-carlo-log-star`.

use elect_algorithms::plan::{Calls, LogStar};
use elect_channel::{NoCd, Options, Outcome, Radio, Role, Round, Streams, Trial, simulate};
use elect_maths::{powi, square};

use crate::support::{assert_frequency, assert_mean, count_where, setup, trials};

/// Two devices on a silent channel for 2^60 rounds.
fn in_silence(algorithm: &str, keys: &[(&'static str, &str)]) -> Vec<Trial> {
    let setup = setup(algorithm, 2, keys);
    let streams = Streams::new(1, algorithm);
    let options = Options {
        silent: true,
        max_rounds: Round::new(1 << 60),
        ..Options::default()
    };
    let mut trials = Vec::new();
    for number in 0..4000 {
        let election = setup.run(2, &mut streams.trial(number), options);
        let trial = election.unwrap().trial;
        assert_eq!(trial.outcome, Outcome::Censored);
        assert_eq!(trial.rounds, options.max_rounds);
        trials.push(trial);
    }
    trials
}

/// The chance that an iteration of `lavault` with so many slots elects one of
/// two devices. It does if exactly one of them hears the other.
fn lavault_succeeds(waking: &str, slots: i32) -> f64 {
    let mut expected_hearings = 0.0;
    let mut first_never_hears = 1.0;
    let mut neither_hears = 1.0;
    for slot in 1..=slots {
        // In slot k, one given device hears the other with probability 4^-k /
        // 4.
        let hears = powi(0.25, slot + 1);
        expected_hearings += 2.0 * hears;
        first_never_hears *= 1.0 - hears;
        neither_hears *= 1.0 - 2.0 * hears;
    }
    if waking == "once" {
        expected_hearings
    } else {
        2.0 * (first_never_hears - neither_hears)
    }
}

#[test]
fn two_devices_of_lavault_succeed_with_the_exact_chance() {
    for waking in ["independent", "once"] {
        let trials = trials("lavault", 2, &[("alpha", "2"), ("waking", waking)], 100_000);
        let mut running = 1.0;
        for iteration in 1..=6 {
            running *= 1.0 - lavault_succeeds(waking, 1 << iteration);
            let longer = count_where(&trials, |trial| trial.iterations > Some(iteration));
            assert_frequency(longer, trials.len(), running, waking);
        }
    }
}

#[test]
fn lavault_spends_its_exact_energy_in_silence() {
    // Iterations 1 to 58 end within 2^60 rounds, and so do the slots of the
    // next.
    let mut energy = 1.0;
    for slots in (1..=58).map(|iteration| 1_u64 << iteration) {
        let awake = (1..=slots.min(60) as i32).map(|slot| powi(0.5_f64, slot));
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

/// The chance that both of two devices draw instance j, their calls differ, and
/// at least one hears the other.
fn log_star_succeeds(j: i32) -> f64 {
    let joins = f64::from(j) * powi(0.5, j + 1);
    let slots = f64::from(4 * j);
    let calls_differ = 1.0 - 1.0 / slots;
    let one_hears = 1.0 - square(1.0 - 1.0 / (slots - 1.0));
    joins * joins * calls_differ * one_hears
}

#[test]
fn two_devices_of_log_star_reach_the_first_checkpoint_with_the_exact_chance() {
    let trials = trials("monte-carlo-log-star", 2, &[], 200_000);
    let at_first = count_where(&trials, |trial| trial.iterations == Some(1));
    assert_frequency(
        at_first,
        trials.len(),
        (1..=4).map(log_star_succeeds).sum(),
        "first checkpoint",
    );
}

#[test]
fn winners_that_the_tournament_cannot_part_do_not_both_lead() {
    let setup = setup("monte-carlo-log-star", 2, &[]);
    let checkpoint = setup.plan::<LogStar>().unwrap().checkpoints[1];
    for (instances, expected) in [([5, 13], 0), ([5, 6], 1), ([7, 8], 1)] {
        // Each instance has a winner, and a device that echoed its call.
        let mut devices = Vec::new();
        for instance in instances {
            let call = Some((instance, 0));
            devices.push(Calls {
                won: call,
                echoed: None,
            });
            devices.push(Calls {
                won: None,
                echoed: call,
            });
        }
        let execution = simulate(
            devices,
            Options::default(),
            async |radio: &Radio<NoCd>, calls| checkpoint.settle(radio, calls).await,
        );
        let roles = execution.unwrap().results;
        let leaders = roles.iter().filter(|&&role| role == Some(Role::Leader));
        assert_eq!(leaders.count(), expected, "{instances:?}");
    }
}
