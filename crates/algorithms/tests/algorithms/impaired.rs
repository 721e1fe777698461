//! The algorithms under loss, jamming and stagger, against closed forms.

use elect_algorithms::catalogue::{CATALOGUE, Fallback, Ids, Setup, Value, find};
use elect_channel::{Channel, Election, Impairments, Options, Outcome, Spending, Streams, Trial};
use elect_maths::powf;
use rayon::prelude::*;

use crate::support::{assert_frequency, assert_mean, count_outcome, count_where, setup};

/// Enough to catch a rate that is wrong by a twentieth of itself.
const TRIALS: u64 = 40_000;

fn impaired(loss: f64, jamming: f64, stagger: u64) -> Impairments {
    Impairments {
        loss,
        jamming,
        stagger,
    }
}

fn election(setup: &Setup, n: usize, impairments: Impairments, number: u64) -> Election {
    let mut channel = Channel::new(impairments, &mut Streams::new(1, "channel").trial(number));
    channel.energy_limit = 2000;
    let mut coins = Streams::new(1, "devices").trial(number);
    let election = setup.run_on(&channel, n, &mut coins, Options::default());
    election.unwrap()
}

fn trials(setup: &Setup, n: usize, impairments: Impairments) -> Vec<Trial> {
    let numbers = (0..TRIALS).into_par_iter();
    numbers
        .map(|number| election(setup, n, impairments, number).trial)
        .collect()
}

#[test]
fn jamming_slows_aloha_by_the_share_of_rounds_that_it_takes() {
    for model in ["Sender-CD", "Strong-CD"] {
        let aloha = setup("aloha", 4, &[("model", model)]);
        let trials = trials(&aloha, 4, impaired(0.0, 0.3, 0));
        assert_eq!(count_outcome(&trials, Outcome::Elected), trials.len());
        let elects = 0.7 * powf(0.75, 3.0);
        let at_once = count_where(&trials, |trial| trial.rounds.get() == 1);
        assert_frequency(at_once, trials.len(), elects, model);
        let times = trials.iter().map(|trial| trial.rounds.get() as f64);
        assert_mean(times, 1.0 / elects, model);
    }
}

/// It begins anew if all n devices lose the first lone message, its sender
/// among them. Otherwise it elects only if none does.
#[test]
fn under_loss_aloha_elects_only_if_everybody_hears() {
    for (n, loss) in [(2, 0.5), (4, 0.2), (16, 0.05)] {
        let trials = trials(&setup("aloha", n, &[]), n, impaired(loss, 0.0, 0));
        let elects = powf(1.0 - loss, n as f64) / (1.0 - powf(loss, n as f64));
        let elected = count_outcome(&trials, Outcome::Elected);
        assert_frequency(elected, trials.len(), elects, "elected");
    }
}

/// A device gets an ID if it calls alone, exactly one other hears that, and it
/// hears the echo.
#[test]
fn phase_one_gives_out_the_expected_number_of_ids_under_loss() {
    let (n, slots, loss) = (12.0, 16.0, 0.3);
    let basic = setup("basic", 12, &[("capacity", "16"), ("constants", "lean")]);
    let alone = powf(1.0 - 1.0 / slots, n - 1.0);
    let hears = (1.0 - loss) / (slots - 1.0);
    let one_hears = (n - 1.0) * hears * powf(1.0 - hears, n - 2.0);
    let trials = trials(&basic, 12, impaired(loss, 0.0, 0));
    let ids = trials
        .iter()
        .map(|trial| trial.ids_assigned.unwrap() as f64);
    assert_mean(ids, n * alone * one_hears * (1.0 - loss), "IDs");
}

/// ID 0 transmits in its rounds 0 and 1, and ID 1 yields if it hears that in
/// its own round 0. So it must start with ID 0, or one round after it.
#[test]
fn two_devices_with_a_stagger_elect_only_if_they_start_together() {
    let tournament = find("tournament").unwrap();
    let settings = tournament.settings(&2.into(), |key| match key.name {
        "ids" => Some(Value::Ids(Ids::List(vec![0, 1]))),
        _ => Some(Value::Size(2.into())),
    });
    let setup = (tournament.build)(&settings.unwrap()).unwrap();
    let trials = trials(&setup, 2, impaired(0.0, 0.0, 3));
    let elected = count_outcome(&trials, Outcome::Elected);
    assert_frequency(elected, trials.len(), 4.0 / 16.0, "elected");
    let two_lead = count_where(&trials, |trial| trial.leaders == 2);
    assert_frequency(two_lead, trials.len(), 9.0 / 16.0, "two leaders");
    // The later of two starts from 0 to 3 has the mean 34/16.
    let times = trials.iter().map(|trial| trial.rounds.get() as f64);
    assert_mean(times, 2.0 + 34.0 / 16.0, "time");
}

/// Every algorithm in each of its models, for `n` devices.
fn every_setup(n: usize) -> Vec<(&'static str, Setup)> {
    let mut setups = Vec::new();
    for algorithm in CATALOGUE {
        let mut keys = Vec::new();
        for key in algorithm.keys {
            if key.fallback == Fallback::Required {
                keys.push((key.name, if key.name == "id_space" { "256" } else { "16" }));
            }
        }
        let size = (n as u128).into();
        setups.push((algorithm.name, algorithm.setup(&size, &keys).unwrap()));
        for model in ["Strong-CD", "Receiver-CD"] {
            let keys = [&keys[..], &[("model", model)]].concat();
            if let Ok(setup) = algorithm.setup(&size, &keys) {
                setups.push((algorithm.name, setup));
            }
        }
    }
    setups
}

#[test]
fn no_algorithm_crashes_and_a_harmless_channel_changes_no_trial() {
    let channels = [
        impaired(0.3, 0.0, 0),
        impaired(0.0, 0.5, 0),
        impaired(0.0, 1.0, 0),
        impaired(0.0, 0.0, 1),
        impaired(0.0, 0.0, 5),
        impaired(0.05, 0.05, 40),
    ];
    let n = 12;
    every_setup(n).par_iter().for_each(|(name, setup)| {
        for number in 0..20 {
            for impairments in channels {
                let mishaps = election(setup, n, impairments, number).mishaps.unwrap();
                assert_eq!(mishaps.first_crash, None, "{name}, {impairments:?}");
            }
            let harmless = election(setup, n, Impairments::default(), number);
            let mut coins = Streams::new(1, "devices").trial(number);
            let perfect = setup.run(n, &mut coins, Options::default()).unwrap();
            assert_eq!(harmless.trial, perfect.trial, "{name}");
            assert_eq!(
                Spending::new(&harmless, None),
                Spending::new(&perfect, None)
            );
        }
    });
}
