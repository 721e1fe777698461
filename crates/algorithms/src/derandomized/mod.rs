//! The deterministic election of §3.2: `lem:basic_alg2` with a table in place of coins.

use elect_channel::{Id, NoCd, Protocol, Radio, Role, Round, Streams};

use crate::catalogue::{Algorithm, CONSTANTS, ESTIMATE_KEY, ID_SPACE, IDS, Setup, TABLE_SEED};
use crate::{Basic, announce};

pub(crate) const DERANDOMIZED: Algorithm = Algorithm {
    name: "derandomized",
    about: "deterministic, given an estimate of n: repeats `basic` with coins from a table",
    source: "§3.2",
    model: "No-CD",
    time: "O(n log(N/n))",
    energy: "O(log(N/n))",
    keys: &[ID_SPACE, ESTIMATE_KEY, IDS, TABLE_SEED, CONSTANTS],
    build: |settings| {
        let capacity = settings.size(&ESTIMATE_KEY).to_f64() as u64;
        let basic = Basic::new(settings.constants(), capacity);
        let table = Streams::new(settings.count(&TABLE_SEED), "derandomized");
        Setup::with_ids(Derandomized { basic, table }, settings)
    },
};

struct Derandomized {
    basic: Basic,
    table: Streams,
}

impl Protocol for Derandomized {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        let (mut row, mut start) = (self.table.row(id), Round::ZERO);
        for repetition in 1.. {
            radio.begin_iteration(repetition);
            let role = self.basic.run(radio, start, &mut row).await;
            start += self.basic.rounds();
            if let Some(role) = announce(radio, start, role).await {
                return role;
            }
            start += 1;
        }
        Role::Follower
    }
}
