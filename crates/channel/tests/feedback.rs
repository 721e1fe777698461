//! Every way for up to five devices to idle, listen or transmit, against the
//! rules of §1.1.

use elect_channel::*;

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Idle,
    Listen,
    Transmit,
}

/// `rule` gives the feedback to (transmitters, listeners) when 0, 1 and 2 or
/// more transmit.
fn check<M: Model>(sent: fn(M::Sent) -> Option<Feedback>, rule: [(&str, &str); 3]) {
    for n in 1..=5 {
        for pattern in 0..3_u32.pow(n) {
            let choices: Vec<_> = (0..n)
                .map(|i| {
                    [Choice::Idle, Choice::Listen, Choice::Transmit]
                        [(pattern / 3_u32.pow(i) % 3) as usize]
                })
                .collect();
            let options = Options {
                max_events: 9,
                ..Options::default()
            };
            let execution = simulate(
                choices.iter().zip(100..),
                options,
                async |radio: &Radio<M>, (choice, message)| match choice {
                    Choice::Idle => None,
                    Choice::Listen => Some(radio.listen(Round::new(3)).await),
                    Choice::Transmit => sent(radio.transmit(Round::new(3), message).await),
                },
            )
            .unwrap();

            let senders: Vec<_> = (100..)
                .zip(&choices)
                .filter(|(_, c)| **c == Choice::Transmit)
                .collect();
            let (to_transmitter, to_listener) = rule[senders.len().min(2)];
            for (device, choice) in choices.iter().enumerate() {
                let word = match choice {
                    Choice::Idle => "nothing",
                    Choice::Listen => to_listener,
                    Choice::Transmit => to_transmitter,
                };
                let expected = match word {
                    "silence" => Some(Feedback::Silence),
                    "collision" => Some(Feedback::Collision),
                    "message" => Some(Feedback::Message(senders[0].0)),
                    _ => None,
                };
                assert_eq!(
                    execution.results[device],
                    Some(expected),
                    "{} pattern {pattern}",
                    M::NAME
                );
                assert_eq!(execution.energy[device], u64::from(*choice != Choice::Idle));
                let traced = execution.events.iter().find(|event| event.device == device);
                assert_eq!(traced.is_some(), *choice != Choice::Idle);
                assert_eq!(traced.and_then(|event| event.feedback), expected);
            }
        }
    }
}

#[test]
fn strong_cd() {
    check::<StrongCd>(
        Some,
        [
            ("", "silence"),
            ("message", "message"),
            ("collision", "collision"),
        ],
    );
}

#[test]
fn sender_cd() {
    check::<SenderCd>(
        Some,
        [
            ("", "silence"),
            ("message", "message"),
            ("silence", "silence"),
        ],
    );
}

#[test]
fn receiver_cd() {
    check::<ReceiverCd>(
        |()| None,
        [
            ("", "silence"),
            ("nothing", "message"),
            ("nothing", "collision"),
        ],
    );
}

#[test]
fn no_cd() {
    check::<NoCd>(
        |()| None,
        [
            ("", "silence"),
            ("nothing", "message"),
            ("nothing", "silence"),
        ],
    );
}
