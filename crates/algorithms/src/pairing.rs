//! The O(N)-time, O(log log N)-energy Sender-CD election that §5 cites: a reconstruction after
//! Chang, Kopelowitz, Pettie, Wang and Zhan, arXiv 1609.08486.

use elect_channel::{Id, Message, Radio, Role, Round, SenderCd};

use crate::catalogue::{Algorithm, ID_SPACE, IDS, Setup};
use crate::numbers::ceil_log2;
use crate::tournament::survives_level;
use crate::{Announced, Contest, Tournament};

pub(crate) const PAIRING: Algorithm = Algorithm {
    name: "pairing",
    about: "deterministic: devices merge into groups whose members share the work",
    source: "cited in §5; a reconstruction",
    model: "Sender-CD",
    time: "O(N)",
    energy: "O(log log N)",
    keys: &[ID_SPACE, IDS],
    build: |settings| {
        let pairing = Pairing::over(settings.id_space()?);
        let setup = Setup::with_ids(Announced(pairing), settings)?;
        Ok(setup
            .fact("phases", pairing.steps)
            .costing(move |_| f64::from(3 * pairing.steps + 4)))
    },
};

/// Devices form groups, of size 1 at first. In each phase a group searches the tree of IDs for a
/// partner and merges with it, or drops out. Its members share the search, so phase i costs each
/// O(1 + log log N / 2^i). Groups of log N members then play the tournament, one level a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pairing {
    /// log log N tournament levels, which shrink the ID space enough to pay for the phases' rounds.
    opening: Tournament,
    /// The bits of an ID after the opening.
    bits: u32,
    /// ⌈log bits⌉: the steps of one search, and also the number of phases.
    steps: u32,
}

/// A device's place in a group.
#[derive(Clone, Copy)]
struct Member {
    group: Id,
    rank: u32,
}

/// Among the groups that still search with this one, it is alone in `id >> low` but not in
/// `id >> high`.
#[derive(Clone, Copy)]
struct Search {
    low: u32,
    high: u32,
}

impl Search {
    fn to_message(self) -> Message {
        Message::from(self.low) << 32 | Message::from(self.high)
    }

    fn from_message(message: Message) -> Self {
        Self {
            low: (message >> 32) as u32,
            high: message as u32,
        }
    }
}

impl Pairing {
    /// The most that any device can spend.
    pub fn energy_cap(&self) -> u64 {
        let phases: u32 = (0..self.steps)
            .map(|phase| self.tasks().div_ceil(1 << phase) + 3)
            .sum();
        (self.opening.levels() + phases + 3).into()
    }

    /// The check for a lone group, the search steps, and the merger.
    fn tasks(&self) -> u32 {
        self.steps + 2
    }

    /// A stretch with one round for each ID.
    fn stretch(&self) -> Round {
        Round::new(1 << self.bits)
    }

    /// Each task has a stretch for its own work and one for passing on the result. The merger's work
    /// takes both, so a phase ends with one more.
    fn task_start(&self, phase_start: Round, task: u32) -> Round {
        phase_start + self.stretch() * (2 * task).into()
    }

    fn phase_rounds(&self) -> Round {
        self.task_start(Round::ZERO, self.tasks()) + self.stretch()
    }

    /// One phase. Gives the device's new place, or else its final role.
    async fn phase(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        phase: u32,
        member: Member,
    ) -> Result<Member, Role> {
        let Member { group, rank } = member;
        let merger = self.tasks() - 1;
        let relay = |task| {
            self.task_start(start, task) + self.stretch() * (1 + u128::from(task == merger)) + group
        };
        let share = self.tasks().div_ceil(1 << phase);
        let own_tasks = rank * share..self.tasks().min((rank + 1) * share);
        // Silence where a message is due means that the group is out, or has its leader.
        let receive = async |round| radio.listen(round).await.message().ok_or(Role::Follower);

        let mut search = Search {
            low: 0,
            high: self.bits,
        };
        let mut merged = None;
        for task in own_tasks.clone() {
            if task == own_tasks.start && task > 0 {
                search = Search::from_message(receive(relay(task - 1)).await?);
            }
            let task_start = self.task_start(start, task);
            if task == 0 {
                if radio.transmit(task_start, 0).await.is_message() {
                    return Err(Role::Leader);
                }
            } else if task < merger {
                search = narrow(radio, task_start, group, search).await;
            } else {
                merged = Some(
                    merge(radio, task_start, group, search)
                        .await
                        .ok_or(Role::Follower)?,
                );
            }
            if task + 1 == own_tasks.end && phase > 0 {
                radio
                    .transmit(relay(task), merged.unwrap_or(search.to_message()))
                    .await;
            }
        }
        let merged = match merged {
            Some(merged) => merged,
            None => receive(relay(merger)).await?,
        };
        Ok(Member {
            group: merged,
            rank: if merged == group {
                rank
            } else {
                rank + (1 << phase)
            },
        })
    }

    /// The tournament between groups: the member of rank r plays level r.
    async fn play_off(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        Member { group, rank }: Member,
    ) -> Role {
        let relay = |level| self.task_start(start, level) + self.stretch() + group;
        if rank >= self.bits || (rank > 0 && !radio.listen(relay(rank - 1)).await.is_message()) {
            return Role::Follower;
        }
        let survives = survives_level(radio, self.task_start(start, rank), group >> rank).await;
        let is_last = rank + 1 == self.bits;
        if survives && !is_last {
            radio.transmit(relay(rank), 0).await;
        }
        Role::leader_if(survives && is_last)
    }
}

/// The ancestor of `id` at `height` in the tree of IDs, numbered by an in-order walk.
fn node(id: Id, height: u32) -> u128 {
    (id >> height << height) + (1 << (height - 1))
}

/// One step of the binary search: is the group alone under the middle node of its range?
async fn narrow(radio: &Radio<SenderCd>, start: Round, group: Id, search: Search) -> Search {
    let middle = search.low.midpoint(search.high);
    if middle == search.low {
        return search;
    }
    if radio
        .transmit(start + node(group, middle), 0)
        .await
        .is_message()
    {
        Search {
            low: middle,
            ..search
        }
    } else {
        Search {
            high: middle,
            ..search
        }
    }
}

/// Meets the only group that can be under the same node. Gives the lower of their two IDs.
async fn merge(
    radio: &Radio<SenderCd>,
    start: Round,
    group: Id,
    Search { low, high }: Search,
) -> Option<Id> {
    let call = start + 2 * node(group, high);
    if group >> low & 1 == 0 {
        radio.transmit(call, group).await;
        radio.listen(call + 1).await.message()
    } else {
        let partner = radio.listen(call).await.message()?;
        radio.transmit(call + 1, partner).await;
        Some(partner)
    }
}

impl Contest for Pairing {
    type Model = SenderCd;

    fn over(id_space: u128) -> Self {
        let opening = Tournament::opening(id_space, ceil_log2(ceil_log2(id_space).into()));
        let bits = ceil_log2(opening.space_after(opening.levels()));
        Self {
            opening,
            bits,
            steps: ceil_log2(bits.into()),
        }
    }

    fn rounds(&self) -> Round {
        self.task_start(
            self.opening.rounds() + self.phase_rounds() * self.steps.into(),
            self.bits,
        )
    }

    async fn compete(&self, radio: &Radio<SenderCd>, mut start: Round, id: Id) -> Role {
        radio.label_step("pairing");
        let role = self.opening.run(radio, start, id).await;
        if !role.leads() || self.bits == 0 {
            return role;
        }
        start += self.opening.rounds();
        let mut member = Member {
            group: id >> self.opening.levels(),
            rank: 0,
        };
        for phase in 0..self.steps {
            member = match self.phase(radio, start, phase, member).await {
                Ok(member) => member,
                Err(role) => return role,
            };
            start += self.phase_rounds();
        }
        self.play_off(radio, start, member).await
    }
}
