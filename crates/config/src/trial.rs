//! The coins of a point's trials, and one trial on the device engine.

use elect_channel::{Channel, Coins, Election, Fault, Options, Streams};

use crate::point::Point;

/// On an impaired channel a trial may never end, and rounds are no measure of
/// the work, since sleep is skipped. So without `max_rounds` it is censored once
/// a device needs more energy than this, which few elections do that end at all.
const LEAST_ENERGY_LIMIT: u64 = 4096;

/// The limit is at least this many times the energy of the same trial on a
/// perfect channel, so that it cuts off no protocol for being costly as such.
const TIMES_PERFECT_ENERGY: u64 = 8;

/// The coins of every trial of one point.
pub struct PointCoins<'a> {
    point: &'a Point,
    devices: Streams,
    channel: Streams,
}

impl<'a> PointCoins<'a> {
    /// Under this `seed`.
    pub fn new(seed: u64, point: &'a Point) -> Self {
        let name = point.coins_name();
        Self {
            point,
            devices: Streams::new(seed, &name),
            channel: Streams::new(seed, &format!("channel of {name}")),
        }
    }

    /// The coins that the devices or a sampler get in trial `number`.
    pub fn trial(&self, number: u64) -> Coins {
        self.devices.trial(number)
    }

    /// Runs trial `number` on the device engine, and records its first
    /// `max_events` actions.
    pub fn run_devices(&self, number: u64, max_events: usize) -> Result<Election, Fault> {
        let (request, setup) = (&self.point.request, &self.point.setup);
        let options = Options {
            max_events,
            ..request.options()
        };
        if request.impairments.is_perfect() {
            return setup.run(self.point.devices(), &mut self.trial(number), options);
        }
        if request.max_rounds.is_some() {
            return self.run_impaired(number, options, u64::MAX);
        }
        let election = self.run_impaired(number, options, LEAST_ENERGY_LIMIT)?;
        let mishaps = election.mishaps.as_ref();
        if mishaps.is_some_and(|mishaps| mishaps.reached_energy_limit) {
            let n = self.point.devices();
            let perfect = setup.run(n, &mut self.trial(number), request.options())?;
            let limit = TIMES_PERFECT_ENERGY * perfect.trial.energy_max;
            if limit > LEAST_ENERGY_LIMIT {
                return self.run_impaired(number, options, limit);
            }
        }
        Ok(election)
    }

    fn run_impaired(&self, number: u64, options: Options, limit: u64) -> Result<Election, Fault> {
        let point = self.point;
        let mut channel = Channel::new(point.request.impairments, &mut self.channel.trial(number));
        channel.energy_limit = limit;
        let mut coins = self.trial(number);
        (point.setup).run_on(&channel, point.devices(), &mut coins, options)
    }
}
