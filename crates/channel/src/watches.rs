//! The engine's side of [`Listening`](crate::Listening): who listens in which
//! round, without being run for it.
//!
//! A *watch* is the rounds that one device has handed over. Its last round is an
//! *alarm* in the engine's queue. The others go into a hash table, which is
//! read only when a round has a sound. So a silent listen costs one insertion,
//! and is paid for when the device next wakes.

use std::num::NonZeroU32;

use crate::Round;

/// Tells a watch from the earlier ones of its device.
pub(crate) type Ticket = NonZeroU32;

/// Ends a chain of the table.
const END: u32 = u32::MAX;
/// The table is read far less often than it is written, so its chains may be
/// this long when it is full.
const LISTENS_A_CHAIN: usize = 2;
/// At first it has room for this many listens of each device.
const FIRST_ROOM_A_DEVICE: usize = 32;
/// Listens are numbered in 32 bits. Past this many, watches are declined.
const MOST_ROOM: usize = 1 << 31;

/// The most that the engine takes for a device whose watches have so many
/// `rounds` on average. That is while the table is rebuilt, and there are two.
pub fn bytes_to_watch(rounds: u64) -> u64 {
    /// The watch, and its alarm in the queue.
    const FIXED: u64 = 64;
    let room = (2 * rounds).max(FIRST_ROOM_A_DEVICE as u64);
    let a_listen = 2 * size_of::<Listen>() + size_of::<u32>();
    FIXED + room * a_listen as u64
}

/// What the engine does when a round of a watch has a sound. In the last round
/// it always wakes the device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reaction {
    #[default]
    Wake,
    /// It has the device transmit in the next round, if the sound is a message.
    Echo,
}

impl Reaction {
    /// How far apart the rounds must be.
    fn least_gap(self) -> u128 {
        match self {
            Self::Wake => 1,
            Self::Echo => 2,
        }
    }
}

/// One round of a watch.
#[derive(Clone, Copy, Debug)]
struct Listen {
    /// The low 32 bits of the round.
    round: u32,
    device: u32,
    /// The next in its chain.
    next: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Watch {
    /// The round of its alarm. The others are less than 2^32 before it.
    last: u128,
    /// `None` once the alarm has gone off.
    ticket: Option<Ticket>,
    /// The device's listens that are not yet paid for are `first..end`.
    first: u32,
    end: u32,
    /// Whether the device is waiting on it now, and not doing something else.
    is_waiting: bool,
    reaction: Reaction,
}

impl Watch {
    /// The whole number of a round of this watch.
    fn round_of(&self, listen: &Listen) -> u128 {
        self.last - u128::from((self.last as u32).wrapping_sub(listen.round))
    }

    fn holds(&self, listen: u32) -> bool {
        (self.first..self.end).contains(&listen)
    }
}

/// The default declines every watch.
#[derive(Debug, Default)]
pub(crate) struct Watches {
    /// How many devices may have one.
    devices: usize,
    /// One for each device, or none before the first watch.
    watches: Vec<Watch>,
    /// Those of each watch stand together, in the order of their rounds.
    listens: Vec<Listen>,
    /// The first listen of each chain.
    chains: Vec<u32>,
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
        let first = self.listens.len();
        let Some(last) = self.append(device, rounds, reaction.least_gap()) else {
            self.listens.truncate(first);
            return None;
        };
        self.link_from(first);
        self.watches[device as usize] = Watch {
            last,
            ticket: Some(ticket),
            first: first as u32,
            end: self.listens.len() as u32,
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
        Some(Round::new(if watch.first < watch.end {
            watch.round_of(&self.listens[watch.first as usize])
        } else {
            watch.last
        }))
    }
}

// The table.
impl Watches {
    /// Whether `device` can have a watch of so many `listens`.
    fn make_room(&mut self, device: u32, listens: usize) -> bool {
        if self.devices == 0 {
            return false;
        }
        self.watches.resize(self.devices, Watch::default());
        // An alarm cannot be taken back, so a watch that was given up blocks the
        // next until its last round.
        if self.watches[device as usize].ticket.is_some() {
            return false;
        }
        if self.listens.len() + listens > self.room() {
            self.rebuild(listens);
        }
        self.listens.len() + listens <= self.room()
    }

    fn room(&self) -> usize {
        self.chains.len() * LISTENS_A_CHAIN
    }

    /// Adds all of `rounds` but the last, and gives that. `None` if they do not
    /// rise by `least_gap`, or lie too far apart.
    fn append(
        &mut self,
        device: u32,
        mut rounds: impl Iterator<Item = Round>,
        least_gap: u128,
    ) -> Option<u128> {
        let first = rounds.next()?.get();
        let mut last = first;
        // All the gaps less the least, ORed together. One that is too small
        // wraps round, and so shows in the high bits as one too large does.
        let mut slack = 0;
        self.listens.extend(rounds.map(|round| {
            let before = std::mem::replace(&mut last, round.get());
            slack |= last.wrapping_sub(before).wrapping_sub(least_gap);
            Listen {
                round: before as u32,
                device,
                next: END,
            }
        }));
        let span = last.checked_sub(first)?;
        (slack | span <= u32::MAX.into()).then_some(last)
    }

    /// Puts the listens from number `first` on into their chains.
    fn link_from(&mut self, first: usize) {
        for (number, listen) in (first as u32..).zip(&mut self.listens[first..]) {
            let chain = chain_of(listen.round, self.chains.len());
            listen.next = std::mem::replace(&mut self.chains[chain], number);
        }
    }

    /// Drops the listens that are over. It leaves the table at most half full
    /// with so many `more`, so that this is seldom needed.
    fn rebuild(&mut self, more: usize) {
        let unpaid = self.watches.iter().map(|watch| watch.end - watch.first);
        let wanted = 2 * (unpaid.sum::<u32>() as usize + more);
        let least = FIRST_ROOM_A_DEVICE * self.watches.len();
        let room = wanted.max(least).min(MOST_ROOM);
        self.chains.clear();
        self.chains.resize(room.div_ceil(LISTENS_A_CHAIN), END);
        let fresh = Vec::with_capacity(self.room());
        let old = std::mem::replace(&mut self.listens, fresh);
        for watch in &mut self.watches {
            let unpaid = &old[watch.first as usize..watch.end as usize];
            watch.first = self.listens.len() as u32;
            self.listens.extend_from_slice(unpaid);
            watch.end = self.listens.len() as u32;
        }
        self.link_from(0);
    }
}

/// Fibonacci hashing, which spreads rounds of any regular spacing.
#[inline]
fn chain_of(round: u32, chains: usize) -> usize {
    let mixed = u64::from(round.wrapping_mul(0x9E37_79B9));
    (mixed.wrapping_mul(chains as u64) >> u32::BITS) as usize
}

// What the engine asks for.
impl Watches {
    /// For so many `devices`, if they and their alarms can be numbered.
    pub fn new(devices: usize) -> Self {
        Self {
            devices: if devices < END as usize / 2 {
                devices
            } else {
                0
            },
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
                energy[device as usize] += u64::from(watch.end - watch.first);
            }
            *entry = device;
            watch.is_waiting
        });
    }

    /// Hands each device that listens in `round` to `react`. It pays for the
    /// silent rounds before, but not yet for this one.
    #[inline]
    pub fn find_listeners(
        &mut self,
        round: u128,
        energy: &mut [u64],
        mut react: impl FnMut(u32, Reaction, &mut u64),
    ) {
        let mut number = self.chains[chain_of(round as u32, self.chains.len())];
        // `END` is past the last listen, so the bounds check also ends the chain.
        while let Some(listen) = self.listens.get(number as usize) {
            if listen.round == round as u32 {
                let watch = &mut self.watches[listen.device as usize];
                if watch.is_waiting && watch.holds(number) && watch.round_of(listen) == round {
                    let energy = &mut energy[listen.device as usize];
                    *energy += u64::from(number - watch.first);
                    watch.first = number + 1;
                    watch.is_waiting = watch.reaction == Reaction::Echo;
                    react(listen.device, watch.reaction, energy);
                }
            }
            number = listen.next;
        }
    }

    /// When an execution is cut off at the round `limit`, the waiting devices pay
    /// for their rounds before it. Gives the latest of those.
    pub fn settle(&self, limit: u128, energy: &mut [u64]) -> Option<u128> {
        let mut latest = None;
        for watch in self.watches.iter().filter(|watch| watch.is_waiting) {
            for listen in &self.listens[watch.first as usize..watch.end as usize] {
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
