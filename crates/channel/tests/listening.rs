//! `listen_in` is a plain loop of listens, whatever short cuts the engine takes.

use elect_channel::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A step of a device's script. Its rounds are gaps from the round before.
#[derive(Clone, Debug)]
enum Step {
    Transmit(u128),
    /// Listens, and gives up after hearing so many sounds.
    Listen(Vec<u128>, usize),
    /// Listens, and transmits this many rounds after each sound.
    Answer(Vec<u128>, u128),
    Echo(Vec<u128>),
}

type Heard = Vec<(Round, Feedback)>;

fn rounds_after(start: Round, gaps: &[u128]) -> Vec<Round> {
    let mut round = start;
    let mut rounds = Vec::new();
    for &gap in gaps {
        round += gap;
        rounds.push(round);
    }
    rounds
}

/// With `is_plain`, it uses only `listen` and `transmit`.
async fn follow<M: Model>(radio: &Radio<M>, script: &[Step], is_plain: bool) -> Heard {
    let (mut now, mut log) = (Round::ZERO, Vec::new());
    for step in script {
        let (gaps, patience, answer) = match step {
            &Step::Transmit(gap) => {
                now += gap;
                radio.transmit(now, now.get()).await;
                continue;
            }
            Step::Listen(gaps, patience) => (gaps, *patience, None),
            Step::Answer(gaps, delay) => (gaps, usize::MAX, Some(*delay)),
            Step::Echo(gaps) => (gaps, usize::MAX, Some(1)),
        };
        let rounds = rounds_after(now, gaps);
        now = rounds
            .last()
            .map_or(now, |&last| last + answer.unwrap_or(0));
        let is_echo = matches!(step, Step::Echo(_));
        if is_echo && !is_plain {
            radio
                .listen_in(rounds.iter().copied())
                .echo_messages()
                .await;
            continue;
        }
        let mut listening = radio.listen_in(rounds.iter().copied());
        let mut remaining = rounds.iter().copied();
        for sounds in 1.. {
            let next = if is_plain {
                next_heard(radio, &mut remaining).await
            } else {
                listening.next_heard().await
            };
            let Some((round, heard)) = next else { break };
            if !is_echo {
                log.push((round, heard));
            }
            if let Some(delay) = answer.filter(|_| !is_echo || heard.is_message()) {
                radio.transmit(round + delay, 0).await;
            }
            if sounds == patience {
                now = round;
                break;
            }
        }
    }
    log
}

async fn next_heard<M: Model>(
    radio: &Radio<M>,
    rounds: &mut impl Iterator<Item = Round>,
) -> Option<(Round, Feedback)> {
    for round in rounds {
        let heard = radio.listen(round).await;
        if heard != Feedback::Silence {
            return Some((round, heard));
        }
    }
    None
}

/// Everything that an execution tells. `None` for a fault.
fn observe<M: Model>(scripts: &[Vec<Step>], options: Options, is_plain: bool) -> Option<String> {
    let execution = simulate(scripts, options, async |radio: &Radio<M>, script| {
        follow(radio, script, is_plain).await
    });
    Some(format!("{:?}", execution.ok()?))
}

/// Mostly small, so that devices meet. A few span more than a watch can hold.
fn gap(least: u128) -> impl Strategy<Value = u128> {
    prop_oneof![200 => least..5, 2 => Just(5000), 1 => Just(1 << 32)]
}

fn step(least_gap: u128) -> impl Strategy<Value = Step> {
    let gaps = move |least| prop::collection::vec(gap(least), 0..12);
    prop_oneof![
        4 => gap(1).prop_map(Step::Transmit),
        1 => (gaps(least_gap.min(1)), 1..4_usize).prop_map(|(gaps, patience)| Step::Listen(gaps, patience)),
        1 => (gaps(least_gap), 1..=3 - least_gap.min(2)).prop_map(|(gaps, delay)| Step::Answer(gaps, delay)),
        1 => gaps(least_gap).prop_map(Step::Echo),
    ]
}

/// With a `least_gap` below 2, some devices ask for rounds that have passed.
fn scripts(least_gap: u128) -> impl Strategy<Value = Vec<Vec<Step>>> {
    prop::collection::vec(prop::collection::vec(step(least_gap), 0..24), 1..6)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn energy_sounds_and_traces_are_those_of_the_plain_loop(
        scripts in scripts(2),
        cut in prop_oneof![1..150_u128, Just(u128::MAX)],
        max_events in prop_oneof![4 => Just(0), 1 => Just(1000)],
    ) {
        let options = Options { max_rounds: Round::new(cut), max_events, ..Options::default() };
        let plain = observe::<NoCd>(&scripts, options, true);
        prop_assert!(plain.is_some());
        prop_assert_eq!(observe::<NoCd>(&scripts, options, false), plain);
        prop_assert_eq!(
            observe::<StrongCd>(&scripts, options, false),
            observe::<StrongCd>(&scripts, options, true)
        );
    }

    #[test]
    fn a_round_that_has_passed_is_a_fault_as_in_the_plain_loop(
        scripts in prop_oneof![scripts(0), scripts(1)],
        cut in 1..60_u128,
    ) {
        let options = Options { max_rounds: Round::new(cut), ..Options::default() };
        prop_assert_eq!(
            observe::<StrongCd>(&scripts, options, false),
            observe::<StrongCd>(&scripts, options, true)
        );
    }
}
