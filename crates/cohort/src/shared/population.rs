//! The n devices of one trial, in as little detail as the trial needs.
//!
//! Every device is in one of three states, and only moves down this list:
//!
//! - A *stranger* has joined no live part. Strangers are only counted.
//! - A member of a [`Class`] has joined one, and what it spent there is known.
//! - A *known* device has its whole energy drawn, up to the present.
//!
//! A stranger that joins a live part is a *newcomer* until that period ends.
//! What all devices spend alike is not counted here.

use elect_channel::Coins;
use elect_maths::draws::binomial;
use elect_maths::ln;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::background::Background;
use super::headcount::Headcount;

/// Devices that were followed in one period only, and spent the same there.
/// What they spent in all other periods has not been drawn.
struct Class {
    count: u64,
    period: usize,
    energy: u64,
}

/// Some of the devices that are followed in a period.
#[derive(Default)]
pub(crate) struct Followed {
    /// Their indices in [`Population::known`].
    pub known: Vec<usize>,
    pub newcomers: u64,
}

impl Followed {
    pub fn count(&self) -> u64 {
        self.known.len() as u64 + self.newcomers
    }
}

/// The energy of all n devices.
pub(crate) struct Energy {
    pub max: u64,
    /// Energy that was never drawn enters this by its expectation.
    pub mean: f64,
}

pub(crate) struct Population<'a> {
    headcount: Headcount,
    background: &'a Background,
    /// How many devices are no longer strangers.
    ever_followed: u64,
    classes: Vec<Class>,
    /// The energy of each known device.
    pub known: Vec<u64>,
}

impl<'a> Population<'a> {
    pub fn new(headcount: Headcount, background: &'a Background) -> Self {
        Self {
            headcount,
            background,
            ever_followed: 0,
            classes: Vec::new(),
            known: Vec::new(),
        }
    }

    fn strangers(&self) -> f64 {
        self.headcount.counted - self.ever_followed as f64
    }

    /// Draws who joins the live part of `period`, `crowd` devices on average,
    /// and charges the other known devices for the period.
    ///
    /// The known devices that join are given in random order.
    pub fn draw_joiners(&mut self, coins: &mut Coins, period: usize, crowd: f64) -> Followed {
        let joining = (crowd / self.headcount.counted).min(1.0);
        let mut joiners = Vec::new();
        if !self.known.is_empty() {
            let cost = self.background.of_period(period);
            for (device, energy) in self.known.iter_mut().enumerate() {
                if joining > 0.0 && coins.random::<f64>() < joining {
                    joiners.push(device);
                } else {
                    *energy += cost.draw(coins);
                }
            }
        }
        let known_before = self.known.len();
        self.make_class_members_known(coins, period, joining);
        joiners.extend(known_before..self.known.len());
        joiners.shuffle(coins);
        let newcomers = binomial(coins, self.strangers(), joining);
        self.ever_followed += newcomers;
        Followed {
            known: joiners,
            newcomers,
        }
    }

    /// Makes every device known, with its energy over the first `periods`.
    /// Gives them all.
    pub fn make_all_known(&mut self, coins: &mut Coins, periods: usize) -> Vec<usize> {
        self.make_class_members_known(coins, periods, 1.0);
        let strangers = self.strangers() as u64;
        if strangers > 0 {
            let past = self.background.sum(periods, None);
            self.known.extend((0..strangers).map(|_| past.draw(coins)));
            self.ever_followed += strangers;
        }
        (0..self.known.len()).collect()
    }

    /// Makes each member of a class known with probability `chance`, with its
    /// energy over the first `periods`.
    fn make_class_members_known(&mut self, coins: &mut Coins, periods: usize, chance: f64) {
        for class in &mut self.classes {
            let taken = binomial(coins, class.count as f64, chance);
            if taken > 0 {
                let past = self.background.sum(periods, Some(class.period));
                for _ in 0..taken {
                    self.known.push(class.energy + past.draw(coins));
                }
                class.count -= taken;
            }
        }
        self.classes.retain(|class| class.count > 0);
    }

    /// Makes one of the newcomers of `period` known, with nothing yet spent in
    /// that period. Gives its index.
    pub fn make_newcomer_known(&mut self, coins: &mut Coins, period: usize) -> usize {
        let past = self.background.sum(period + 1, Some(period));
        self.known.push(past.draw(coins));
        self.known.len() - 1
    }

    /// Puts the other newcomers of `period` into classes. They are counted by
    /// what they spent in it.
    pub fn add_classes(&mut self, period: usize, newcomers_by_energy: &[u64]) {
        for (energy, &count) in newcomers_by_energy.iter().enumerate() {
            if count > 0 {
                self.classes.push(Class {
                    count,
                    period,
                    energy: energy as u64,
                });
            }
        }
    }

    /// The energy over the first `periods`. Each class has its maximum drawn at
    /// once, and so do the strangers.
    pub fn draw_energy(&self, coins: &mut Coins, periods: usize) -> Energy {
        let background = self.background;
        let mut max = self.known.iter().copied().max().unwrap_or(0);
        let mut total = self.known.iter().sum::<u64>() as f64;
        for class in &self.classes {
            let count = class.count as f64;
            let elsewhere = background.sum(periods, Some(class.period));
            max = max.max(class.energy + elsewhere.draw_max(coins, ln(count)));
            let mean_elsewhere = background.mean(periods, Some(class.period));
            total += count * (class.energy as f64 + mean_elsewhere);
        }
        let share_of_strangers = self.strangers() / self.headcount.counted;
        if share_of_strangers > 0.0 {
            let ln_strangers = self.headcount.ln_n + ln(share_of_strangers);
            max = max.max(background.draw_max(coins, periods, ln_strangers));
        }
        let mean = total / self.headcount.n + share_of_strangers * background.mean(periods, None);
        Energy { max, mean }
    }
}
