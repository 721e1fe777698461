//! `elect` as later releases may be, for the tests of revisions. It has one
//! more protocol, `flip`, whose code depends on the variable `RELEASE`:
//!
//! | `RELEASE` | `flip` | its revision |
//! |---|---|---|
//! | `today` | calls on heads | the current one |
//! | `edited` | calls on tails | the same, by mistake |
//! | `redrawn` | calls on tails | 101, with the same distribution |
//! | `corrected` | calls half as often | 102, with another |
//!
//! Under `edited`, `lottery` has changed too. Under `namesakes`, `flip` has keys
//! with the names of columns that came later.

use elect::algorithms::announce;
use elect::algorithms::catalogue::{Algorithm, Fallback, Key, Kind, Setup};
use elect::channel::{Coins, Protocol, Radio, Role, Round, SenderCd};
use elect::rand::RngExt;
use elect_config::{Change, History, Revision};

#[rustfmt::skip]
#[path = "../released/programs/lottery.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod lottery;

const FUTURE: [Revision; 2] = [
    Revision {
        number: 101,
        change: Change::Draws,
        algorithms: Some(&["flip"]),
        concerns: |_, _| true,
        what: "it calls on tails",
    },
    Revision {
        number: 102,
        change: Change::Distribution,
        algorithms: Some(&["flip"]),
        concerns: |_, _| true,
        what: "it called too often",
    },
];

const FLIP: Algorithm = Algorithm {
    name: "flip",
    keys: &[],
    build: |_| Ok(Setup::randomized(Flip::of_release())),
    ..lottery::LOTTERY
};

const NAMESAKES: [Key; 3] = [
    key("listens", Kind::Word(&["always", "never"])),
    key("n_value", Kind::Count { min: 0, max: 9 }),
    key("budget", Kind::Size),
];

const fn key(name: &'static str, kind: Kind) -> Key {
    Key {
        name,
        symbol: name,
        about: "it changes nothing",
        kind,
        fallback: Fallback::Required,
    }
}

struct Flip {
    /// A device calls if its uniform number is in this range.
    calls_on: std::ops::Range<f64>,
}

fn release() -> String {
    std::env::var("RELEASE").expect("the test names a release")
}

impl Flip {
    fn of_release() -> Self {
        let calls_on = match &*release() {
            "today" => 0.0..0.5,
            "edited" | "redrawn" => 0.5..1.0,
            _ => 0.75..1.0,
        };
        Self { calls_on }
    }
}

impl Protocol for Flip {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        let mut start = Round::ZERO;
        loop {
            let is_alone = self.calls_on.contains(&coins.random())
                && radio.transmit(start, 0).await.is_message();
            if let Some(role) = announce(radio, start + 1, Role::leader_if(is_alone)).await {
                return role;
            }
            start += 2;
        }
    }
}

fn main() -> std::process::ExitCode {
    let (lottery, revisions) = match &*release() {
        "namesakes" => {
            return elect::main(&[Algorithm {
                keys: &NAMESAKES,
                ..FLIP
            }]);
        }
        "today" => (lottery::LOTTERY, 0),
        "edited" => (
            Algorithm {
                build: |_| {
                    Ok(Setup::randomized(Flip {
                        calls_on: 0.0..0.05,
                    }))
                },
                ..lottery::LOTTERY
            },
            0,
        ),
        "redrawn" => (lottery::LOTTERY, 1),
        _ => (lottery::LOTTERY, 2),
    };
    let history = [History::RELEASED.0, &FUTURE[..revisions]].concat();
    elect::main_with(&[lottery, FLIP], &[], History(history.leak()))
}
