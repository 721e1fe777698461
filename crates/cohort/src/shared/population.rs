//! The n devices of one trial, in as little detail as the trial needs.

use std::f64::consts::LN_2;

use elect_algorithms::Size;
use elect_channel::Coins;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::background::Background;
use crate::step::MAX_COUNTED;
use elect_maths::draws::binomial;

/// The number of devices, in the forms that the arithmetic needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Headcount {
    /// n, or infinity.
    pub n: f64,
    /// n, up to [`MAX_COUNTED`].
    pub counted: f64,
    pub ln_n: f64,
}

impl Headcount {
    pub fn new(n: &Size) -> Self {
        Self {
            n: n.to_f64(),
            counted: n.to_f64().min(MAX_COUNTED),
            ln_n: n.log2() * LN_2,
        }
    }
}

/// Devices that joined a live instance in one step only, and spent the same there. What they spent
/// in all other steps has not been drawn.
struct Class {
    count: u64,
    step: usize,
    energy: u64,
}

/// Every device is a *stranger*, who has joined no live instance; in a [`Class`]; or *known*, with
/// its energy drawn up to the present. What all devices spend alike is not counted here.
pub(crate) struct Population<'a> {
    headcount: Headcount,
    background: &'a Background,
    /// The devices that are not strangers.
    touched: u64,
    classes: Vec<Class>,
    /// The energy of each known device.
    pub known: Vec<u64>,
}

impl<'a> Population<'a> {
    pub fn new(headcount: Headcount, background: &'a Background) -> Self {
        Self {
            headcount,
            background,
            touched: 0,
            classes: Vec::new(),
            known: Vec::new(),
        }
    }

    fn strangers(&self) -> f64 {
        self.headcount.counted - self.touched as f64
    }

    /// Draws who joins a live instance of `step`, `crowd` devices on average, and charges the other
    /// known devices for the step.
    ///
    /// Gives the known devices that join, in random order, and the number of strangers.
    pub fn recruit(&mut self, coins: &mut Coins, step: usize, crowd: f64) -> (Vec<usize>, u64) {
        let joining = (crowd / self.headcount.counted).min(1.0);
        let mut joiners = Vec::new();
        if !self.known.is_empty() {
            let cost = self.background.of_step(step);
            for (device, energy) in self.known.iter_mut().enumerate() {
                if joining > 0.0 && coins.random::<f64>() < joining {
                    joiners.push(device);
                } else {
                    *energy += cost.draw(coins);
                }
            }
        }
        let known_before = self.known.len();
        self.take_from_classes(coins, step, joining);
        joiners.extend(known_before..self.known.len());
        joiners.shuffle(coins);
        let newcomers = binomial(coins, self.strangers(), joining);
        self.touched += newcomers;
        (joiners, newcomers)
    }

    /// Makes every device known, with its energy over the first `steps`.
    pub fn meet_everyone(&mut self, coins: &mut Coins, steps: usize) {
        self.take_from_classes(coins, steps, 1.0);
        let strangers = self.strangers() as u64;
        if strangers > 0 {
            let past = self.background.sum(steps, None);
            self.known.extend((0..strangers).map(|_| past.draw(coins)));
            self.touched += strangers;
        }
    }

    fn take_from_classes(&mut self, coins: &mut Coins, steps: usize, chance: f64) {
        self.classes.retain_mut(|class| {
            let taken = binomial(coins, class.count as f64, chance);
            if taken > 0 {
                let past = self.background.sum(steps, Some(class.step));
                self.known
                    .extend((0..taken).map(|_| class.energy + past.draw(coins)));
            }
            class.count -= taken;
            class.count > 0
        });
    }

    /// Makes one of the newcomers of `step` known, with nothing yet spent in that step.
    pub fn meet_newcomer(&mut self, coins: &mut Coins, step: usize) -> usize {
        self.known
            .push(self.background.sum(step + 1, Some(step)).draw(coins));
        self.known.len() - 1
    }

    /// Files the other newcomers of `step`, counted by what they spent in it.
    pub fn file_newcomers(&mut self, step: usize, by_energy: &[u64]) {
        let classes = (0..).zip(by_energy).map(|(energy, &count)| Class {
            count,
            step,
            energy,
        });
        self.classes.extend(classes.filter(|class| class.count > 0));
    }

    /// The largest energy over the first `steps`, and the mean. Energy that was never drawn enters the
    /// mean by its expectation.
    pub fn energy(&self, coins: &mut Coins, steps: usize) -> (u64, f64) {
        let background = self.background;
        let mut max = self.known.iter().copied().max().unwrap_or(0);
        let mut total = self.known.iter().sum::<u64>() as f64;
        for class in &self.classes {
            let hole = Some(class.step);
            let most = background
                .sum(steps, hole)
                .draw_max(coins, elect_maths::ln(class.count as f64));
            max = max.max(class.energy + most);
            total += class.count as f64 * (class.energy as f64 + background.mean(steps, hole));
        }
        let share_of_strangers = self.strangers() / self.headcount.counted;
        if share_of_strangers > 0.0 {
            max = max.max(background.draw_max(
                coins,
                steps,
                self.headcount.ln_n + elect_maths::ln(share_of_strangers),
            ));
        }
        (
            max,
            total / self.headcount.n + share_of_strangers * background.mean(steps, None),
        )
    }
}
