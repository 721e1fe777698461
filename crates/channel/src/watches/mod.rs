//! The engine's side of [`Listening`](crate::Listening): who listens in which
//! round, without being run for it.
//!
//! A *watch* is the rounds that one device has handed over. Its last round is an
//! *alarm* in the engine's queue. The others go into a [`Table`], which is read
//! only when a round has a sound. So a silent listen costs one insertion, and its
//! energy is counted when the device next hears something or wakes.

mod table;

use std::num::NonZeroU32;
use std::ops::Range;

use crate::Round;
use table::{Listen, Table};

/// The table has room for at least this many listens of each device. It is
/// rebuilt when it is full, and this spares the paper's constants that.
const LEAST_ROOM_A_DEVICE: usize = 32;

/// Tells a watch from the earlier ones of its device.
pub(crate) type Ticket = NonZeroU32;

/// What the engine does when a round of a watch has a sound. In the last round
/// it always wakes the device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reaction {
    #[default]
    Wake,
    /// It has the device transmit in the next round, if the sound is a message.
    Echo,
}

#[derive(Clone, Debug, Default)]
struct Watch {
    /// The round of its alarm. The others are less than 2^32 before it.
    last: u128,
    /// `None` once the alarm has gone off.
    ticket: Option<Ticket>,
    /// The numbers of its listens whose energy is not yet counted.
    unpaid: Range<u32>,
    /// Whether the device is waiting on it now, and not doing something else.
    is_waiting: bool,
    reaction: Reaction,
}

impl Watch {
    /// The whole number of a round of this watch.
    fn round_of(&self, listen: &Listen) -> u128 {
        self.last - u128::from((self.last as u32).wrapping_sub(listen.round))
    }
}

/// The default declines every watch.
#[derive(Debug, Default)]
pub(crate) struct Watches {
    /// How many devices may have one.
    devices: usize,
    /// One for each device, or none before the first watch.
    watches: Vec<Watch>,
    table: Table,
    /// The alarms in the queue. Of n devices, device d's has the number n + d.
    alarms: usize,
    tickets_issued: u32,
}

// What a device asks for.
impl Watches {
    pub fn decline_more(&mut self) {
        self.devices = 0;
    }

    /// Has `device` wait for `rounds`, of which there are at `most` so many.
    /// `None` if it is declined.
    pub fn begin(
        &mut self,
        device: u32,
        rounds: impl Iterator<Item = Round>,
        most: usize,
        reaction: Reaction,
    ) -> Option<Ticket> {
        if !self.make_room(device, most) {
            return None;
        }
        let ticket = Ticket::new(self.tickets_issued.checked_add(1)?)?;
        let least_gap = if reaction == Reaction::Echo { 2 } else { 1 };
        let (unpaid, last) = self.table.add(device, rounds, least_gap)?;
        self.watches[device as usize] = Watch {
            last,
            ticket: Some(ticket),
            unpaid,
            is_waiting: true,
            reaction,
        };
        self.tickets_issued += 1;
        self.alarms += 1;
        Some(ticket)
    }

    /// Whether the watch with this `ticket` has rounds to come.
    #[inline]
    pub fn has(&self, device: u32, ticket: Ticket) -> bool {
        self.watches[device as usize].ticket == Some(ticket)
    }

    /// Has `device` wait again, and gives its next round.
    #[inline]
    pub fn resume(&mut self, device: u32, ticket: Ticket) -> Option<Round> {
        let watch = &mut self.watches[device as usize];
        if watch.ticket != Some(ticket) {
            return None;
        }
        watch.is_waiting = true;
        let next = self.table.get(&watch.unpaid).first();
        Some(Round::new(
            next.map_or(watch.last, |listen| watch.round_of(listen)),
        ))
    }

    /// Whether `device` can have a watch of so many `listens`.
    fn make_room(&mut self, device: u32, listens: usize) -> bool {
        if self.devices == 0 {
            return false;
        }
        self.watches.resize_with(self.devices, Watch::default);
        // An alarm cannot be taken back, so a watch that was given up blocks the
        // next until its last round.
        if self.watches[device as usize].ticket.is_some() {
            return false;
        }
        if !self.table.has_room(listens) {
            self.rebuild(listens);
        }
        self.table.has_room(listens)
    }

    /// Drops the listens that are paid for. It leaves the table at most half
    /// full with so many `more`, so that this is seldom needed.
    fn rebuild(&mut self, more: usize) {
        let unpaid: usize = self.watches.iter().map(|watch| watch.unpaid.len()).sum();
        let room = (2 * (unpaid + more)).max(LEAST_ROOM_A_DEVICE * self.devices);
        let mut table = Table::with_room(room.min(Table::MOST_ROOM));
        for watch in &mut self.watches {
            watch.unpaid = table.copy(self.table.get(&watch.unpaid));
        }
        self.table = table;
    }
}

// What the engine asks for.
impl Watches {
    /// For so many `devices`, unless they and their alarms cannot be numbered in
    /// 32 bits.
    pub fn new(devices: usize) -> Self {
        let fits = devices < u32::MAX as usize / 2;
        Self {
            devices: if fits { devices } else { 0 },
            ..Self::default()
        }
    }

    /// Whether no device has a watch.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.alarms == 0
    }

    /// The number in the queue that stands for all the echoes of a round.
    pub fn echo_alarm(&self) -> u32 {
        2 * self.watches.len() as u32
    }

    /// The round of the alarm of `device`.
    pub fn last_round(&self, device: u32) -> u128 {
        self.watches[device as usize].last
    }

    /// Puts its device in place of each alarm in `awake`, or drops the alarm if
    /// the device has given its watch up. That of the echoes is dropped too.
    #[inline]
    pub fn answer_alarms(&mut self, awake: &mut Vec<u32>, energy: &mut [u64]) {
        awake.retain_mut(|entry| {
            let Some(device) = entry.checked_sub(self.watches.len() as u32) else {
                return true;
            };
            let Some(watch) = self.watches.get_mut(device as usize).map(std::mem::take) else {
                return false;
            };
            self.alarms -= 1;
            if watch.is_waiting {
                energy[device as usize] += watch.unpaid.len() as u64;
            }
            *entry = device;
            watch.is_waiting
        });
    }

    /// Finds the devices that listen in `round`, which has a sound, and counts
    /// the silent rounds before it.
    ///
    /// Those that are to be run join `awake`, and pay for this round there. The
    /// others pay here, and join `echoers` if the sound `is_message`.
    #[inline]
    pub fn find_listeners(
        &mut self,
        (round, is_message): (u128, bool),
        energy: &mut [u64],
        awake: &mut Vec<u32>,
        echoers: &mut Vec<u32>,
    ) {
        for (number, listen) in self.table.find(round as u32) {
            let device = listen.device;
            let watch = &mut self.watches[device as usize];
            if !(watch.is_waiting
                && watch.unpaid.contains(&number)
                && watch.round_of(listen) == round)
            {
                continue;
            }
            let mut paid = number - watch.unpaid.start;
            watch.unpaid.start = number + 1;
            if watch.reaction == Reaction::Wake {
                watch.is_waiting = false;
                awake.push(device);
            } else {
                paid += 1;
                echoers.extend(is_message.then_some(device));
            }
            energy[device as usize] += u64::from(paid);
        }
    }

    /// When an execution is cut off at the round `limit`, the waiting devices pay
    /// for their rounds before it. Gives the latest of those.
    pub fn settle(&self, limit: u128, energy: &mut [u64]) -> Option<u128> {
        let mut latest = None;
        for watch in self.watches.iter().filter(|watch| watch.is_waiting) {
            for listen in self.table.get(&watch.unpaid) {
                let round = watch.round_of(listen);
                if round < limit {
                    energy[listen.device as usize] += 1;
                    latest = latest.max(Some(round));
                }
            }
        }
        latest
    }
}

/// The most that the engine takes for a device whose watches have so many
/// `rounds` on average. That is while the table is rebuilt, and there are two.
pub fn bytes_to_watch(rounds: u64) -> u64 {
    /// The watch, and its alarm in the queue.
    const FIXED: u64 = 64;
    let room = (2 * rounds).max(LEAST_ROOM_A_DEVICE as u64);
    FIXED + 2 * room * Table::BYTES_A_LISTEN as u64
}
