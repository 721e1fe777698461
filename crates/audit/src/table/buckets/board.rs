//! A set's crowds in the first repetitions, and what each further visit costs.
//!
//! The cost of a visit is what it adds to the weighted number of slots that are
//! expected to end up won.

use super::draws::Slot;
use super::outlook::{Crowd, Outlook};

const WON: Crowd = Crowd {
    callers: 1,
    listeners: 1,
};

/// A slot's weight starts here and grows by one at a time. Faster growth undoes
/// more than it mends.
const FIRST_WEIGHT: i32 = 8;
/// Costs are read through a window that holds every possible [`Slot`], which
/// spares the search's innermost loop a bounds check.
const WINDOW: usize = Slot::MAX as usize + 1;

/// The cost of one visit, by its slot.
pub(super) type Costs = [i32; WINDOW];

pub(super) struct Board {
    stride: usize,
    /// A repetition's cells: its slots, and one for repeated listens, which
    /// stays empty and costs nothing.
    cells: usize,
    outlook: Outlook,
    crowds: Vec<Crowd>,
    weights: Vec<i32>,
    call_costs: Vec<i32>,
    listen_costs: Vec<i32>,
    /// The slots that the set wins.
    pub won: usize,
}

impl Board {
    /// For the empty set. Its costs are 0 until it is given an outlook.
    pub fn new(slots: usize, stride: usize, repetitions: usize) -> Self {
        let cells = slots + 1;
        let mut weights = vec![FIRST_WEIGHT; cells * repetitions];
        for repetition in weights.chunks_exact_mut(cells) {
            repetition[slots] = 0;
        }
        Self {
            stride,
            cells,
            outlook: Outlook::default(),
            crowds: vec![Crowd::default(); weights.len()],
            call_costs: vec![0; weights.len() + WINDOW],
            listen_costs: vec![0; weights.len() + WINDOW],
            weights,
            won: 0,
        }
    }

    pub fn set_outlook(&mut self, outlook: Outlook) {
        self.outlook = outlook;
        for cell in 0..self.crowds.len() {
            self.price(cell);
        }
    }

    #[inline]
    fn price(&mut self, cell: usize) {
        let (crowd, weight) = (self.crowds[cell], self.weights[cell]);
        self.call_costs[cell] = self.outlook.cost(crowd, 0) * weight;
        self.listen_costs[cell] = self.outlook.cost(crowd, 1) * weight;
    }

    pub fn join(&mut self, row: &[Slot]) {
        self.count(row, 1);
    }

    pub fn leave(&mut self, row: &[Slot]) {
        self.count(row, -1);
    }

    fn count(&mut self, row: &[Slot], devices: i16) {
        for (repetition, visits) in row.chunks_exact(self.stride).enumerate() {
            for (index, &slot) in visits.iter().enumerate() {
                if usize::from(slot) == self.cells - 1 {
                    continue;
                }
                let cell = repetition * self.cells + usize::from(slot);
                let crowd = &mut self.crowds[cell];
                self.won -= usize::from(*crowd == WON);
                *crowd = crowd.plus(index, devices);
                self.won += usize::from(*crowd == WON);
                self.price(cell);
            }
        }
    }

    /// Makes each slot that is won count for more from now on.
    pub fn weigh_won_slots(&mut self) {
        for cell in 0..self.crowds.len() {
            if self.crowds[cell] == WON {
                self.weights[cell] += 1;
                self.price(cell);
            }
        }
    }

    /// The cost of each slot, for a row's visit with this number.
    #[inline]
    pub fn costs(&self, visit: usize) -> &Costs {
        let costs = match visit % self.stride {
            0 => &self.call_costs,
            _ => &self.listen_costs,
        };
        costs[visit / self.stride * self.cells..]
            .first_chunk()
            .expect("costs end with a spare window")
    }

    /// What the set would save if this row of it left.
    pub fn saving(&self, row: &[Slot]) -> i64 {
        let mut saving = 0;
        for (repetition, visits) in row.chunks_exact(self.stride).enumerate() {
            for (index, &slot) in visits.iter().enumerate() {
                let cell = repetition * self.cells + usize::from(slot);
                let crowd = self.crowds[cell];
                let cost = self.outlook.cost(crowd.plus(index, -1), index);
                saving += i64::from(cost * self.weights[cell]);
            }
        }
        saving
    }

    /// The cost of a row's joining.
    pub fn cost(&self, row: &[Slot]) -> i64 {
        let mut cost = 0;
        for (visit, &slot) in row.iter().enumerate() {
            cost += i64::from(self.costs(visit)[usize::from(slot)]);
        }
        cost
    }
}
