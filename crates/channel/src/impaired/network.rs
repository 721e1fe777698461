//! The main loop on an impaired channel. Here each device has a clock of its
//! own and hears a round in its own way, so the loop takes no short cuts.

use std::pin::Pin;

use super::{Channel, Mishaps, catch_quietly};
use crate::model::sealed::Sent;
use crate::radio::Next;
use crate::wakeups::Wakeups;
use crate::{
    Action, Ending, Event, Execution, Fault, Feedback, Labels, Model, Options, Radio, Role, Round,
};

/// A device's code. Its type is erased, so that this loop is compiled once for
/// each model and not for each protocol.
pub(super) type Program<'a> = Pin<Box<dyn Future<Output = Role> + 'a>>;

/// What [`Network::run`] gives. Its rounds are on the common clock.
pub(super) struct Run {
    pub execution: Execution<Role>,
    pub mishaps: Mishaps,
    /// How many others received each device's last transmission.
    pub reached: Vec<u32>,
    /// The round at which the trial is censored, if it has not ended by then.
    pub limit: Round,
}

pub(super) struct Network<'a, M> {
    radio: &'a Radio<M>,
    channel: &'a Channel,
    /// The protocol's, which each device reads on its own clock.
    ending: Ending,
    horizon: Round,
    programs: Vec<Program<'a>>,
    /// Each device's next action.
    actions: Vec<Action>,
    /// Each device's labels; empty unless a trace is kept.
    labels: Vec<Labels>,
    wakeups: Box<Wakeups>,
    run: Run,
}

/// A round as it is on the air, before any device loses a message.
struct Air {
    round: Round,
    sound: Feedback,
    is_jammed: bool,
    /// The device whose message got through.
    sender: Option<u32>,
}

impl<'a, M: Model> Network<'a, M> {
    pub fn new(
        radio: &'a Radio<M>,
        programs: Vec<Program<'a>>,
        channel: &'a Channel,
        ending: Ending,
        horizon: Round,
    ) -> Self {
        let n = programs.len();
        let mishaps = Mishaps {
            starts: channel.starts().take(n).collect(),
            uninformed: None,
            crashed: 0,
            first_crash: None,
            reached_energy_limit: false,
        };
        Self {
            radio,
            channel,
            ending,
            horizon,
            programs,
            actions: vec![Action::Listen; n],
            labels: radio.blank_labels(n),
            wakeups: Wakeups::new(n),
            run: Run {
                execution: Execution::new(n),
                mishaps,
                reached: vec![0; n],
                limit: Round::HORIZON,
            },
        }
    }

    pub fn run(mut self, options: Options) -> Run {
        self.run.limit = options.max_rounds;
        for device in 0..self.programs.len() as u32 {
            self.resume(device, Round::ZERO);
        }
        let mut awake = Vec::new();
        while let Some(round) = self.wakeups.pop(&mut awake).map(Round::new) {
            if round >= self.run.limit {
                break;
            }
            if self.is_any_spent(&awake) {
                self.run.mishaps.reached_energy_limit = true;
                self.run.limit = round;
                break;
            }
            let is_traced = self.run.execution.events.len() < options.max_events;
            if is_traced {
                awake.sort_unstable();
            }
            let air = self.superpose(round, &awake, options.silent);
            self.play(&air, &awake, is_traced);
        }
        self.wakeups.recycle();
        self.run.execution.take_notes(self.radio);
        self.run
    }

    fn is_any_spent(&self, awake: &[u32]) -> bool {
        let energy = &self.run.execution.energy;
        let mut awake = awake.iter();
        awake.any(|&device| energy[device as usize] >= self.channel.energy_limit)
    }

    fn superpose(&self, round: Round, awake: &[u32], silent: bool) -> Air {
        let (mut senders, mut last) = (0, None);
        for &device in awake {
            if let Action::Transmit(message) = self.actions[device as usize] {
                senders += 1;
                last = Some((device, message));
            }
        }
        let is_jammed = self.channel.jams(round);
        let collides = is_jammed || senders > 1;
        let (sound, sender) = match last {
            _ if silent => (Feedback::Silence, None),
            _ if collides && M::DETECTS_COLLISIONS => (Feedback::Collision, None),
            Some((device, message)) if !collides => (Feedback::Message(message), Some(device)),
            _ => (Feedback::Silence, None),
        };
        Air {
            round,
            sound,
            is_jammed,
            sender,
        }
    }

    /// Tells each of the `awake` devices what it heard, and files its next
    /// action.
    fn play(&mut self, air: &Air, awake: &[u32], is_traced: bool) {
        let mut receivers = 0;
        for &device in awake {
            let index = device as usize;
            let action = self.actions[index];
            let transmits = action != Action::Listen;
            let perceives = !transmits || M::Sent::INFORMED;
            let lost = perceives && air.sender.is_some() && self.channel.loses(air.round, device);
            let feedback = if lost { Feedback::Silence } else { air.sound };

            let execution = &mut self.run.execution;
            execution.energy[index] += 1;
            if transmits {
                execution.transmissions[index] += 1;
                self.run.reached[index] = 0;
            } else if feedback.is_message() {
                receivers += 1;
            }
            if is_traced {
                execution.events.push(Event {
                    round: air.round,
                    device: index,
                    action,
                    feedback: perceives.then_some(feedback),
                    labels: self.labels[index].clone(),
                    jammed: air.is_jammed,
                    lost,
                });
            }
            let own_round = air.round.get() - u128::from(self.run.mishaps.starts[index]);
            self.radio.tell(Round::new(own_round), feedback);
            self.resume(device, Round::new(own_round) + 1);
        }
        self.run.execution.rounds = air.round + 1;
        self.run.execution.announcer = None;
        if let Some(sender) = air.sender {
            self.run.reached[sender as usize] = receivers;
            if receivers as usize + 1 == self.programs.len() {
                self.run.execution.announcer = Some(sender as usize);
            }
        }
    }

    /// Runs a device's code up to its next action, which may be in the round
    /// `earliest` of its own clock, or later.
    fn resume(&mut self, device: u32, earliest: Round) {
        let index = device as usize;
        match self.poll(index, earliest) {
            Ok(Next::Ends(role)) => self.run.execution.results[index] = Some(role),
            Ok(Next::Acts(own_round)) => {
                let start = u128::from(self.run.mishaps.starts[index]);
                if own_round >= self.horizon {
                    self.run.limit = self.run.limit.min(self.horizon + start);
                }
                self.actions[index] = self.radio.action();
                self.wakeups.push(device, (own_round + start).get());
            }
            Err(what) => {
                self.radio.requests.set(0);
                self.run.execution.results[index] = Some(Role::Follower);
                self.run.mishaps.crashed += 1;
                self.run.mishaps.first_crash.get_or_insert((index, what));
            }
        }
    }

    /// A protocol may rely on feedback that this channel does not give. So a
    /// panic or a fault is no bug here, and only stops the one device.
    fn poll(&mut self, index: usize, earliest: Round) -> Result<Next<Role>, String> {
        let (radio, program) = (self.radio, self.programs[index].as_mut());
        radio.swap_labels(&mut self.labels, index);
        let next = catch_quietly(|| radio.run_to_next_action(program, earliest));
        radio.swap_labels(&mut self.labels, index);
        let next = next.map_err(|message| format!("it panicked: {message}"))?;
        match (next, self.ending) {
            (Ok(Next::Acts(round)), Ending::Fixed(stated))
                if round >= stated && round < self.horizon =>
            {
                let used = round + 1;
                Err(Fault::Overrun { stated, used }.to_string())
            }
            (next, _) => next.map_err(|fault| fault.to_string()),
        }
    }
}
