//! Whole protocols, and the judge of their elections.

use crate::{Event, Execution, Fault, Mishaps, Model, Options, Radio, Round, simulate};

/// An identifier in 0..N, in the deterministic model.
pub type Id = u128;

/// What a device believes itself to be at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The leader.
    Leader,
    /// Not the leader.
    Follower,
}

impl Role {
    /// [`Role::Leader`] if `leads`.
    pub fn leader_if(leads: bool) -> Self {
        if leads { Self::Leader } else { Self::Follower }
    }

    /// Whether this is [`Role::Leader`].
    pub fn leads(self) -> bool {
        self == Self::Leader
    }
}

/// How a protocol ends, and so what counts as success.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A full election (§1.1): in the last round the one leader transmits and
    /// all others listen.
    Announcement,
    /// A subroutine that takes this many rounds. One device must lead; the
    /// others need not know.
    Fixed(Round),
}

/// The code that every device runs. `self` is the common knowledge, and must
/// not change in a trial.
pub trait Protocol: Send + Sync + 'static {
    /// The feedback that the protocol relies on.
    type Model: Model;
    /// What sets one device apart: [`Coins`](crate::Coins) or an [`Id`].
    type Own;

    /// One device's whole life.
    fn run(&self, radio: &Radio<Self::Model>, own: Self::Own) -> impl Future<Output = Role>;

    /// How the protocol ends.
    fn ending(&self) -> Ending {
        Ending::Announcement
    }

    /// Where an endless schedule is cut off. A trial still running then is
    /// censored.
    fn horizon(&self) -> Round {
        Round::HORIZON
    }
}

/// The judge's verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exactly one leader, and the ending that the protocol promises.
    Elected,
    /// It ended otherwise.
    Failed,
    /// It was cut off before it ended.
    Censored,
}

impl Outcome {
    /// The word in the `outcome` column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Elected => "elected",
            Self::Failed => "failed",
            Self::Censored => "censored",
        }
    }
}

/// The measurements of one trial. For a censored one they cover only the rounds
/// that were run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trial {
    /// The verdict.
    pub outcome: Outcome,
    /// Devices that ended as leader.
    pub leaders: u64,
    /// Time, idle rounds included.
    pub rounds: Round,
    /// Iterations or repetitions begun, where the protocol has them.
    pub iterations: Option<u64>,
    /// The most non-idle rounds of any device: the paper's energy.
    pub energy_max: u64,
    /// The average over all devices.
    pub energy_mean: f64,
    /// The leader's energy, if there is exactly one leader.
    pub energy_leader: Option<u64>,
    /// IDs given out, where the protocol reports them.
    pub ids_assigned: Option<u64>,
}

/// A judged execution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Election {
    /// What was measured.
    pub trial: Trial,
    /// The position of the leader, if there is exactly one.
    pub leader: Option<usize>,
    /// The recorded actions.
    pub events: Vec<Event>,
    /// `None` on a perfect channel.
    #[doc(hidden)]
    pub mishaps: Option<Box<Mishaps>>,
    /// Each device's non-idle rounds, and those of them in which it
    /// transmitted.
    pub(crate) energy: Vec<u64>,
    pub(crate) transmissions: Vec<u64>,
}

/// Runs `protocol` on one device for each of `devices`, and judges the result.
pub fn elect<P: Protocol>(
    protocol: &P,
    devices: impl IntoIterator<Item = P::Own>,
    options: Options,
) -> Result<Election, Fault> {
    let options = Options {
        max_rounds: options.max_rounds.min(protocol.horizon()),
        ..options
    };
    let execution = simulate(devices, options, async |radio, own| {
        protocol.run(radio, own).await
    })?;
    let length = match protocol.ending() {
        Ending::Announcement => None,
        Ending::Fixed(stated) if execution.rounds > stated => {
            return Err(Fault::Overrun {
                stated,
                used: execution.rounds,
            });
        }
        Ending::Fixed(stated) => Some(stated),
    };
    let facts = Facts {
        length,
        limit: options.max_rounds,
        crashed: 0,
    };
    Ok(judge(execution, &facts))
}

/// What the judge needs beside an execution.
pub(crate) struct Facts {
    /// The fixed length of a subroutine. `None` for a full election.
    pub length: Option<Round>,
    /// A trial that has not ended by this round is censored.
    pub limit: Round,
    /// Devices that stopped against their will.
    pub crashed: u64,
}

pub(crate) fn judge(execution: Execution<Role>, facts: &Facts) -> Election {
    let roles = &execution.results;
    let leaders = roles.iter().flatten().filter(|role| role.leads()).count();
    let leader = if leaders == 1 {
        roles.iter().position(|&role| role == Some(Role::Leader))
    } else {
        None
    };
    let (rounds, ends_well) = match facts.length {
        None => (execution.rounds, execution.announcer == leader),
        Some(length) => (length, true),
    };
    let cut_off = roles.contains(&None) || rounds > facts.limit || rounds == Round::HORIZON;
    let outcome = if cut_off {
        Outcome::Censored
    } else if leader.is_some() && ends_well && facts.crashed == 0 {
        Outcome::Elected
    } else {
        Outcome::Failed
    };
    let energy = &execution.energy;
    let trial = Trial {
        outcome,
        leaders: leaders as u64,
        rounds: if cut_off { facts.limit } else { rounds },
        iterations: execution.iterations,
        energy_max: energy.iter().copied().max().unwrap_or(0),
        energy_mean: energy.iter().sum::<u64>() as f64 / energy.len().max(1) as f64,
        energy_leader: leader.map(|leader| energy[leader]),
        ids_assigned: execution.ids_assigned,
    };
    Election {
        trial,
        leader,
        events: execution.events,
        mishaps: None,
        energy: execution.energy,
        transmissions: execution.transmissions,
    }
}
