//! What each device perceives on an impaired channel, how such a trial is
//! judged, and what it costs in joules.

use std::marker::PhantomData;

use elect_channel::Feedback::{Collision, Message, Silence};
use elect_channel::*;

/// Device `true` transmits in `round`, and the others listen.
struct OneRound<M> {
    round: u128,
    ending: Ending,
    model: PhantomData<M>,
}

fn one_round<M>() -> OneRound<M> {
    OneRound {
        round: 0,
        ending: Ending::Announcement,
        model: PhantomData,
    }
}

impl<M: Model> Protocol for OneRound<M> {
    type Model = M;
    type Own = bool;

    async fn run(&self, radio: &Radio<M>, sends: bool) -> Role {
        if sends {
            radio.transmit(Round::new(self.round), 7).await;
        } else {
            radio.listen(Round::new(self.round)).await;
        }
        Role::leader_if(sends)
    }

    fn ending(&self) -> Ending {
        self.ending
    }
}

fn channel(loss: f64, jamming: f64, stagger: u64, seed: u64) -> Channel {
    let impairments = Impairments {
        loss,
        jamming,
        stagger,
    };
    Channel::new(impairments, &mut Streams::new(seed, "channel").trial(0))
}

fn traced() -> Options {
    Options {
        max_events: 1000,
        ..Options::default()
    }
}

/// What the first and the last of the devices learn.
fn perceived<M: Model>(loss: f64, jamming: f64, sends: &[bool]) -> [Option<Feedback>; 2] {
    let channel = channel(loss, jamming, 0, 1);
    let events = elect_on(&channel, &one_round::<M>(), sends.to_vec(), traced()).events;
    [events[0].feedback, events[sends.len() - 1].feedback]
}

/// A row of the manual's table. `noise` is how a collision sounds.
fn check_model<M: Model>(noise: Feedback, sender_hears: bool) {
    let both = |heard| [sender_hears.then_some(heard), Some(heard)];
    let (lone, two) = ([true, false], [true, true, false]);
    assert_eq!(perceived::<M>(0.0, 0.0, &lone), both(Message(7)));
    assert_eq!(perceived::<M>(1.0, 0.0, &lone), both(Silence));
    assert_eq!(perceived::<M>(1.0, 0.0, &two), both(noise));
    assert_eq!(perceived::<M>(0.0, 1.0, &lone), both(noise));
    assert_eq!(perceived::<M>(1.0, 1.0, &lone), both(noise));
    assert_eq!(perceived::<M>(0.0, 1.0, &[false; 2]), [Some(noise); 2]);
}

#[test]
fn each_model_perceives_loss_and_jamming_as_the_manual_says() {
    check_model::<StrongCd>(Collision, true);
    check_model::<SenderCd>(Silence, true);
    check_model::<ReceiverCd>(Collision, false);
    check_model::<NoCd>(Silence, false);
}

#[test]
fn a_leader_that_somebody_missed_is_not_elected() {
    let mut elected = 0;
    for seed in 0..100 {
        let (channel, sends) = (channel(0.2, 0.0, 0, seed), [true, false, false, false]);
        let election = elect_on(&channel, &one_round::<NoCd>(), sends, traced());
        let lost = election.events.iter().filter(|event| event.lost).count() as u64;
        assert_eq!(election.mishaps.unwrap().uninformed, Some(lost));
        assert_eq!(election.trial.outcome == Outcome::Elected, lost == 0);
        elected += u32::from(lost == 0);
        // Keeping a trace changes nothing.
        let untraced = elect_on(&channel, &one_round::<NoCd>(), sends, Options::default());
        assert_eq!(untraced.trial, election.trial);
    }
    assert!((30..=72).contains(&elected), "{elected}");
}

#[test]
fn a_subroutine_lasts_until_its_latest_device_is_through() {
    let protocol = OneRound::<NoCd> {
        round: 2,
        ending: Ending::Fixed(Round::new(10)),
        ..one_round()
    };
    let election = elect_on(
        &channel(0.0, 0.0, 1000, 1),
        &protocol,
        [true, false],
        traced(),
    );
    let starts = election.mishaps.unwrap().starts;
    assert_ne!(starts[0], starts[1]);
    for event in &election.events {
        assert_eq!(event.round.get(), u128::from(starts[event.device]) + 2);
    }
    let last = u128::from(starts[0].max(starts[1]));
    assert_eq!(election.trial.rounds.get(), last + 10);
    assert_eq!(election.trial.outcome, Outcome::Elected);
}

/// ID 0 announces. The others take it for granted that they hear it.
struct Trusting;

impl Protocol for Trusting {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        if id == 0 {
            radio.transmit(Round::ZERO, 0).await;
            return Role::Leader;
        }
        let mut round = Round::ZERO;
        while !radio.listen(round).await.is_message() {
            match id {
                1 => unreachable!("the leader is always heard"),
                2 => {}
                _ => round += 1,
            }
        }
        Role::Follower
    }
}

#[test]
fn a_panic_or_a_fault_stops_one_device_and_fails_the_trial() {
    let election = elect_on(&channel(1.0, 0.0, 0, 1), &Trusting, [0, 1, 2], traced());
    assert_eq!(election.trial.outcome, Outcome::Failed);
    assert_eq!(election.leader, Some(0));
    let mishaps = election.mishaps.unwrap();
    assert_eq!((mishaps.crashed, mishaps.uninformed), (2, Some(2)));
    let (device, what) = mishaps.first_crash.unwrap();
    assert!(device == 1 && what.contains("always heard"), "{what}");
}

#[test]
fn a_trial_without_end_is_censored_at_the_energy_limit() {
    let mut channel = channel(0.0, 1.0, 0, 1);
    channel.energy_limit = 50;
    let election = elect_on(&channel, &Trusting, [0, 3], Options::default());
    let trial = election.trial;
    assert_eq!(trial.outcome, Outcome::Censored);
    assert_eq!((trial.energy_max, trial.rounds.get()), (50, 50));
    assert!(election.mishaps.unwrap().reached_energy_limit);
}

#[test]
fn joules_are_as_worked_out_by_hand() {
    let protocol = OneRound::<NoCd> {
        round: 999,
        ..one_round()
    };
    let election = elect(&protocol, [true, false, false], Options::default()).unwrap();
    let radio = RadioPower {
        round_ms: 2.0,
        ..RadioPower::CC2420
    };
    let spending = Spending::new(&election, Some(&radio));
    assert_eq!((spending.transmits.max, spending.listens.max), (1, 1));
    assert_eq!(spending.transmits.mean, 1.0 / 3.0);
    assert_eq!(spending.listens.mean, 2.0 / 3.0);
    // At 3 V, 1.998 s at 20 µA are 0.11988 mJ. 2 ms at 17.4 mA add 0.1044 mJ,
    // and at 18.8 mA 0.1128 mJ.
    let millijoules = spending.millijoules.unwrap();
    assert!((millijoules.max - 0.23268).abs() < 1e-12);
    assert!((millijoules.mean - 0.22988).abs() < 1e-12);
}
