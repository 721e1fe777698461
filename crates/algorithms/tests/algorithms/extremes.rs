//! The largest inputs that the public API admits. A result must be right, or
//! stop at the horizon, or panic with its own message. It must not depend on
//! `overflow-checks`.

use elect_algorithms::baselines::Uniform;
use elect_algorithms::plan::{LogStar, NoCdPlan};
use elect_algorithms::{
    Announced, Basic, Constants, Contest, Dense, FewDevices, Instances, Pairing, Pairs, Partitions,
    Tournament,
};
use elect_channel::{
    Coins, Options, Outcome, Radio, Round, SenderCd, Trial, deal_coins, elect, simulate,
};

use crate::support::setup;

/// An election among the lowest ID and the two highest.
fn at_both_ends<C: Contest>(id_space: u128) -> Trial {
    let ids = [0, id_space - 2, id_space - 1];
    let election = elect(&Announced(C::over(id_space)), ids, Options::default());
    election.unwrap().trial
}

fn instances(ranges: &[(u128, u128)]) -> Instances {
    let mut list = Vec::new();
    for &(first, last) in ranges {
        list.push(Pairs {
            first,
            last,
            confidence: 2,
        });
    }
    Instances::new(Constants::LEAN, &list).unwrap()
}

#[test]
fn every_contest_elects_in_the_largest_space_that_a_config_can_give() {
    assert_eq!(
        at_both_ends::<Tournament>(1 << 120).outcome,
        Outcome::Elected
    );
    assert_eq!(at_both_ends::<Dense>(1 << 120).outcome, Outcome::Elected);
    assert_eq!(at_both_ends::<Pairing>(1 << 120).outcome, Outcome::Elected);
}

#[test]
fn every_contest_is_censored_where_its_rounds_run_out() {
    for trial in [
        at_both_ends::<Tournament>(u128::MAX),
        at_both_ends::<Dense>(u128::MAX),
        at_both_ends::<Pairing>(u128::MAX),
    ] {
        assert_eq!(trial.outcome, Outcome::Censored);
        assert_eq!(trial.rounds, Round::HORIZON);
    }
}

#[test]
fn a_tournament_can_have_128_levels() {
    // Level l takes 2^(127 − l) + 1 rounds, and the last takes one.
    let trial = at_both_ends::<Tournament>((1 << 127) + 1);
    assert_eq!(trial.outcome, Outcome::Elected);
    assert_eq!(trial.rounds, Round::new((1 << 127) + 128));
}

#[test]
fn an_announcement_past_the_horizon_is_never_played() {
    let few_devices = FewDevices::new(1 << 127);
    assert_eq!(few_devices.rounds(), Round::HORIZON);
    let execution = simulate(
        [Coins::new(1)],
        Options::default(),
        async |radio: &Radio<SenderCd>, mut coins| {
            few_devices.run(radio, Round::ZERO, &mut coins).await
        },
    );
    assert_eq!(execution.unwrap().results, [None]);
}

#[test]
fn the_largest_partitions_are_censored() {
    let partitions = Partitions::new(u128::MAX, u128::MAX, 0);
    assert!(partitions.bad_table_bound() < 1e-6);
    let election = elect(&partitions, [0, u128::MAX - 1], Options::default());
    assert_eq!(election.unwrap().trial.outcome, Outcome::Censored);
}

#[test]
fn the_slots_of_basic_stop_at_the_largest_u64() {
    for constants in [Constants::PAPER, Constants::LEAN] {
        let basic = Basic::new(constants, u64::MAX);
        assert_eq!(basic.slots(), u64::MAX);
        assert!(basic.rounds() > Round::new(1 << 65));
        let mut coins = Coins::new(1);
        let election = elect(&basic, deal_coins(&mut coins, 3), Options::default());
        assert_eq!(election.unwrap().trial.rounds, basic.rounds());
    }
}

#[test]
fn the_longest_list_of_instances_is_counted_exactly() {
    let longest = instances(&[(1, u128::MAX - 1), (9, 9)]);
    assert_eq!(longest.count(), u128::MAX);
    assert_eq!(longest.rounds(), Round::HORIZON);
}

#[test]
#[should_panic(expected = "too many instances")]
fn a_longer_list_of_instances_panics() {
    instances(&[(1, u128::MAX - 1), (9, 10)]);
}

#[test]
#[should_panic(expected = "log ñ is too large")]
fn the_largest_exponent_panics() {
    instances(&[(u128::MAX, u128::MAX)]);
}

#[test]
#[should_panic(expected = "too few instances")]
fn a_batch_cannot_be_split_past_its_end() {
    instances(&[(20, 22)]).groups()[0].batches[0].split(4);
}

#[test]
fn a_schedule_rises_until_just_short_of_the_horizon() {
    let setup = setup("las-vegas-no-cd", 2, &[("constants", "lean")]);
    let schedule = setup.plan::<NoCdPlan>().unwrap();
    let mut end = Round::ZERO;
    for iteration in schedule.iterations() {
        assert!(iteration.start == end && iteration.end > end);
        end = iteration.end;
    }
    assert!(Round::new(1 << 126) < end && end < Round::HORIZON);
}

#[test]
#[should_panic(expected = "no such instance")]
fn log_star_has_no_slots_past_its_last_instance() {
    let setup = setup("monte-carlo-log-star", 2, &[]);
    setup.plan::<LogStar>().unwrap().slots(u64::MAX);
}

#[test]
fn the_default_horizon_of_a_uniform_protocol_saturates() {
    struct Half;
    impl Uniform for Half {
        type State = ();
        fn start(&self) {}
        fn exponent(&self, (): &()) -> f64 {
            1.0
        }
        fn next(&self, (): (), _: bool) {}
    }
    assert_eq!(Half.horizon(u64::MAX), u64::MAX);
}
