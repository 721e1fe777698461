//! The engine's bookkeeping, its judge, and what it does with a broken
//! protocol.

use std::collections::BTreeMap;

use elect_channel::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Rounds in which to transmit (`true`) or listen, and the role to claim at the
/// end.
type Script = (Vec<(u128, bool)>, Role);

struct Scripted(Ending);

impl Protocol for Scripted {
    type Model = NoCd;
    type Own = Script;

    async fn run(&self, radio: &Radio<NoCd>, (actions, role): Script) -> Role {
        for (round, transmits) in actions {
            if transmits {
                radio.transmit(Round::new(round), 0).await;
            } else {
                radio.listen(Round::new(round)).await;
            }
        }
        role
    }

    fn ending(&self) -> Ending {
        self.0
    }
}

fn leader(actions: &[(u128, bool)]) -> Script {
    (actions.to_vec(), Role::Leader)
}

fn follower(actions: &[(u128, bool)]) -> Script {
    (actions.to_vec(), Role::Follower)
}

fn run(ending: Ending, max_rounds: Round, scripts: &[Script]) -> Result<Trial, Fault> {
    let options = Options {
        max_rounds,
        ..Options::default()
    };
    Ok(elect(&Scripted(ending), scripts.to_vec(), options)?.trial)
}

fn fixed(rounds: u128) -> Ending {
    Ending::Fixed(Round::new(rounds))
}

fn full_election(scripts: &[Script]) -> Trial {
    run(Ending::Announcement, Round::HORIZON, scripts).unwrap()
}

#[test]
fn idle_rounds_count_as_time_but_not_as_energy() {
    let last = (1 << 100) + 5;
    let trial = full_election(&[
        leader(&[(last, true)]),
        follower(&[(5, false), ((1 << 64) + 5, true), (last, false)]),
    ]);
    assert_eq!(trial.outcome, Outcome::Elected);
    assert_eq!(trial.rounds, Round::new(last + 1));
    assert_eq!(
        (trial.energy_max, trial.energy_mean, trial.energy_leader),
        (3, 2.0, Some(1))
    );
}

#[test]
fn the_judge_rejects_every_wrong_ending() {
    let (speaks, listens) = ([(4, true)], [(4, false)]);
    for (fault, leaders, scripts) in [
        ("no leader", 0, vec![follower(&speaks), follower(&listens)]),
        (
            "no leader or speaker",
            0,
            vec![follower(&listens), follower(&listens)],
        ),
        ("two leaders", 2, vec![leader(&speaks), leader(&listens)]),
        (
            "another speaks",
            1,
            vec![leader(&listens), follower(&speaks)],
        ),
        (
            "a collision",
            1,
            vec![leader(&speaks), follower(&speaks), follower(&listens)],
        ),
        (
            "one sleeps",
            1,
            vec![leader(&speaks), follower(&listens), follower(&[(3, false)])],
        ),
        (
            "one goes on",
            1,
            vec![leader(&speaks), follower(&[(4, false), (5, false)])],
        ),
    ] {
        let trial = full_election(&scripts);
        assert_eq!(
            (trial.outcome, trial.leaders),
            (Outcome::Failed, leaders),
            "{fault}"
        );
        assert_eq!(trial.energy_leader.is_some(), leaders == 1, "{fault}");
    }
}

#[test]
fn a_subroutine_takes_its_stated_time_and_needs_no_announcement() {
    let scripts = [leader(&[(2, true)]), follower(&[])];
    let trial = run(fixed(10), Round::HORIZON, &scripts).unwrap();
    assert_eq!(
        (trial.outcome, trial.rounds),
        (Outcome::Elected, Round::new(10))
    );
    assert_eq!(
        run(fixed(10), Round::new(9), &scripts).unwrap().outcome,
        Outcome::Censored
    );
    assert!(matches!(
        run(fixed(2), Round::HORIZON, &scripts),
        Err(Fault::Overrun { .. })
    ));
}

#[test]
fn censoring_cuts_exactly_after_max_rounds() {
    let scripts = [leader(&[(0, false), (9, true)]), follower(&[(9, false)])];
    let whole = run(Ending::Announcement, Round::new(10), &scripts).unwrap();
    assert_eq!(whole.outcome, Outcome::Elected);
    let cut = run(Ending::Announcement, Round::new(9), &scripts).unwrap();
    assert_eq!(
        (cut.outcome, cut.rounds, cut.energy_max),
        (Outcome::Censored, Round::new(9), 1)
    );
}

#[test]
fn a_round_past_the_horizon_censors_and_does_not_wrap() {
    let far = (Round::new(1 << 127) * 2 + 7).get();
    let trial = full_election(&[leader(&[(far, true)]), follower(&[(far, false)])]);
    assert_eq!((trial.outcome, trial.energy_max), (Outcome::Censored, 0));
}

#[test]
fn a_device_cannot_act_twice_in_a_round_or_in_the_past() {
    for again in [7, 6] {
        let result = run(
            Ending::Announcement,
            Round::HORIZON,
            &[leader(&[(7, true), (again, false)])],
        );
        assert_eq!(
            result,
            Err(Fault::RoundPassed {
                asked: Round::new(again),
                now: Round::new(7)
            })
        );
    }
}

#[test]
fn a_device_cannot_listen_for_free() {
    let two_at_once = simulate([()], Options::default(), async |radio: &Radio<NoCd>, ()| {
        let (first, second) = (radio.listen(Round::ZERO), radio.listen(Round::new(1)));
        (first.await, second.await)
    });
    assert_eq!(two_at_once.unwrap_err(), Fault::NotOneAction);
    let stuck = simulate([()], Options::default(), async |_: &Radio<NoCd>, ()| {
        std::future::pending::<()>().await;
    });
    assert_eq!(stuck.unwrap_err(), Fault::NotOneAction);
}

#[test]
fn labels_belong_to_the_device_that_set_them() {
    let options = Options {
        max_events: 99,
        ..Options::default()
    };
    let execution = simulate(0..2, options, async |radio: &Radio<NoCd>, device| {
        radio.label_stage(device);
        radio.label_step("first");
        radio.listen(Round::new(device)).await;
        radio.label_part("second");
        radio.listen(Round::new(device + 2)).await;
    });
    let labels: Vec<_> = execution
        .unwrap()
        .events
        .iter()
        .map(|event| event.labels.join("/"))
        .collect();
    assert_eq!(labels, ["0//first", "1//first", "0/second/", "1/second/"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Rounds are drawn near a few powers of two, so that they collide at every
    /// level of the queue.
    #[test]
    fn the_engine_matches_a_round_by_round_reading(
        scripts in prop::collection::vec(
            prop::collection::btree_map(
                (0..3_u128, prop::sample::select(vec![0, 5, 6, 12, 63, 64, 125]), 0..3_u128)
                    .prop_map(|(high, shift, low)| (high << shift) + low),
                any::<bool>(),
                0..12,
            ),
            1..8,
        )
    ) {
        let mut senders: BTreeMap<u128, Vec<u128>> = BTreeMap::new();
        for (device, script) in (0..).zip(&scripts) {
            for (&round, _) in script.iter().filter(|(_, transmits)| **transmits) {
                senders.entry(round).or_default().push(device);
            }
        }
        let execution = simulate((0..).zip(&scripts), Options::default(), async |radio: &Radio<StrongCd>, (device, script)| {
            let mut heard = Vec::new();
            for (&round, &transmits) in script {
                if transmits {
                    heard.push(radio.transmit(Round::new(round), device).await);
                } else {
                    heard.push(radio.listen(Round::new(round)).await);
                }
            }
            heard
        }).unwrap();
        for (device, script) in scripts.iter().enumerate() {
            let expected: Vec<_> = script.keys().map(|round| match senders.get(round).map(Vec::as_slice) {
                None => Feedback::Silence,
                Some(&[sender]) => Feedback::Message(sender),
                Some(_) => Feedback::Collision,
            }).collect();
            prop_assert_eq!(execution.results[device].as_ref(), Some(&expected));
            prop_assert_eq!(execution.energy[device], script.len() as u64);
        }
    }
}
