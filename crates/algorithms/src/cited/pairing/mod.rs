//! The O(N)-time, O(log log N)-energy Sender-CD election that §5 cites: a
//! reconstruction after Chang, Kopelowitz, Pettie, Wang and Zhan, arXiv
//! 1609.08486.
//!
//! Devices merge into *teams*, which the source calls groups. A phase is a list
//! of tasks, which a team's members share out and do in turn: the check for a
//! lone team, the halvings of a [`Search`], and the merger. Each member relays
//! its result to the next.

mod search;

use elect_channel::{Id, Message, Radio, Role, Round, SenderCd};
use elect_numbers::ceil_log2;

use super::tournament::{Tournament, survives_level};
use crate::contest::{Announced, Contest};
use crate::declaration::{Algorithm, ID_SPACE, IDS, Setup};
use search::Search;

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
            .fact("phases", pairing.phases)
            .costing(move |_| f64::from(3 * pairing.phases + 4)))
    },
};

/// Devices form teams, of size 1 at first. In each phase a team searches the
/// tree of IDs for a partner and merges with it, or drops out. Its members
/// share the search, so phase i costs each O(1 + log log N / 2^i). Teams of log
/// N members then play the tournament, one level a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pairing {
    /// log log N tournament levels, which shrink the ID space enough to pay for
    /// the phases' rounds.
    opening: Tournament,
    /// The bits of an ID after the opening: at most 121.
    bits: u32,
    /// ⌈log bits⌉: the number of phases, and also the halvings of one search.
    phases: u32,
}

/// A device's place in a team.
#[derive(Clone, Copy)]
struct Member {
    team: Id,
    rank: u32,
}

impl Pairing {
    /// The size of a device's state, for a protocol that boxes it.
    pub(crate) const BYTES: u64 = 480;

    /// The most that any device can spend.
    pub fn energy_cap(&self) -> u64 {
        let mut energy = self.opening.levels();
        for phase in 0..self.phases {
            // Besides its tasks, a member receives and relays once, and either
            // merges in two rounds or hears of the merger.
            energy += self.tasks_each(phase) + 3;
        }
        // In the play-off it receives, plays and relays.
        (energy + 3).into()
    }

    /// The check for a lone team, the halvings, and the merger.
    fn tasks(&self) -> u32 {
        self.phases + 2
    }

    /// The last task.
    fn merger(&self) -> u32 {
        self.tasks() - 1
    }

    /// The most tasks of one member, in a team of 2^`phase`.
    fn tasks_each(&self, phase: u32) -> u32 {
        self.tasks().div_ceil(1 << phase)
    }

    /// A stretch with one round for each ID.
    fn stretch(&self) -> Round {
        Round::new(1 << self.bits)
    }

    /// Each task has a stretch for its own work and one for passing on the
    /// result. The merger's work takes both, so a phase ends with one more.
    fn task_start(&self, phase_start: Round, task: u32) -> Round {
        phase_start + self.stretch() * (2 * task).into()
    }

    /// The round in which a team passes on the result of a task.
    fn relay(&self, phase_start: Round, task: u32, team: Id) -> Round {
        let stretches_of_work = if task == self.merger() { 2 } else { 1 };
        self.task_start(phase_start, task) + self.stretch() * stretches_of_work + team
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
        let Member { team, rank } = member;
        let first_task = rank * self.tasks_each(phase);
        let end_task = self.tasks().min(first_task + self.tasks_each(phase));

        let mut search = Search::over(self.bits);
        let mut merged = None;
        for task in first_task..end_task {
            if task == first_task && task > 0 {
                let relayed = receive(radio, self.relay(start, task - 1, team)).await?;
                search = Search::from_message(relayed, self.bits).ok_or(Role::Follower)?;
            }
            let task_start = self.task_start(start, task);
            if task == 0 {
                let is_last_team = radio.transmit(task_start, 0).await.is_message();
                if is_last_team {
                    return Err(Role::Leader);
                }
            } else if task < self.merger() {
                search = search.narrow(radio, task_start, team).await;
            } else {
                merged = search.merge(radio, task_start, team).await;
                if merged.is_none() {
                    return Err(Role::Follower);
                }
            }
            // In phase 0 a team is one device, with nobody to relay to.
            if task + 1 == end_task && phase > 0 {
                let result = merged.unwrap_or(search.to_message());
                radio.transmit(self.relay(start, task, team), result).await;
            }
        }
        let merged = match merged {
            Some(merged) => merged,
            None => receive(radio, self.relay(start, self.merger(), team)).await?,
        };
        // With late starts, a message may be another round's.
        if merged >> self.bits != 0 {
            return Err(Role::Follower);
        }
        // The members of the higher team line up behind those of the lower.
        let rank = if merged == team {
            rank
        } else {
            rank + (1 << phase)
        };
        Ok(Member { team: merged, rank })
    }

    /// The tournament between teams: the member of rank r plays level r, if it
    /// hears that its team survived the level before.
    async fn play_off(&self, radio: &Radio<SenderCd>, start: Round, member: Member) -> Role {
        let Member { team, rank } = member;
        if rank >= self.bits {
            return Role::Follower;
        }
        if rank > 0 {
            let relayed = radio
                .listen(self.play_off_relay(start, rank - 1, team))
                .await;
            if !relayed.is_message() {
                return Role::Follower;
            }
        }
        if !survives_level(radio, self.task_start(start, rank), team >> rank).await {
            return Role::Follower;
        }
        if rank + 1 == self.bits {
            return Role::Leader;
        }
        radio
            .transmit(self.play_off_relay(start, rank, team), 0)
            .await;
        Role::Follower
    }

    /// The levels of the play-off are laid out like tasks, with no merger.
    fn play_off_relay(&self, start: Round, level: u32, team: Id) -> Round {
        self.task_start(start, level) + self.stretch() + team
    }
}

/// Silence where a message is due means that the team is out, or has its
/// leader.
async fn receive(radio: &Radio<SenderCd>, round: Round) -> Result<Message, Role> {
    radio.listen(round).await.message().ok_or(Role::Follower)
}

impl Contest for Pairing {
    type Model = SenderCd;

    fn over(id_space: u128) -> Self {
        let log_log_space = ceil_log2(ceil_log2(id_space).into());
        let opening = Tournament::opening(id_space, log_log_space);
        let bits = ceil_log2(opening.space_after(opening.levels()));
        Self {
            opening,
            bits,
            phases: ceil_log2(bits.into()),
        }
    }

    fn rounds(&self) -> Round {
        let play_off = self.opening.rounds() + self.phase_rounds() * self.phases.into();
        self.task_start(play_off, self.bits)
    }

    async fn compete(&self, radio: &Radio<SenderCd>, mut start: Round, id: Id) -> Role {
        radio.label_step("pairing");
        let role = self.opening.run(radio, start, id).await;
        if !role.leads() || self.bits == 0 {
            return role;
        }
        start += self.opening.rounds();
        let mut member = Member {
            team: id >> self.opening.levels(),
            rank: 0,
        };
        for phase in 0..self.phases {
            member = match self.phase(radio, start, phase, member).await {
                Ok(member) => member,
                Err(role) => return role,
            };
            start += self.phase_rounds();
        }
        self.play_off(radio, start, member).await
    }
}
